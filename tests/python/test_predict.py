"""Predictions without events, against rates, reweighted samples, and each other."""

import itertools
import subprocess

import numpy as np
import pytest
import swage

TAU, MUON = "B0barD*+Tau-Nu", "B0barD*+Mu-Nu"
COEFFICIENTS = {"V_qRlL": -0.2 + 0.4j, "S_qLlL": 0.3 - 0.2j, "T_qLlL": 0.06 + 0.09j,
                "V_qLlR": 0.2j, "S_qRlR": 0.3, "T_qRlR": 0.05}
POINT = {f"BtoCTauNu:{name}": value for name, value in COEFFICIENTS.items()}


def angular_functions(c, v, chi):
    """The f_i of the twelve J."""
    s, sv, c2 = np.sqrt(1 - c * c), np.sqrt(1 - v * v), 2 * c * c - 1
    return {"1s": sv ** 2, "1c": v ** 2, "2s": sv ** 2 * c2, "2c": v ** 2 * c2,
            "3": (sv * s) ** 2 * np.cos(2 * chi), "4": 4 * sv * v * s * c * np.cos(chi),
            "5": 2 * sv * v * s * np.cos(chi), "6s": sv ** 2 * c, "6c": v ** 2 * c,
            "7": 2 * sv * v * s * np.sin(chi), "8": 4 * sv * v * s * c * np.sin(chi),
            "9": (sv * s) ** 2 * np.sin(2 * chi)}


def semileptonic_vertices():
    """Each transition's first vertex with a tau, and a class that has all its currents."""
    classes = sorted((c for c in swage.parametrizations() if not c["problem"]),
                     key=lambda known: len(known["coefficients"]))
    names, found = {known["prefix"]: known["name"] for known in classes}, {}
    for amplitude in swage.plugins()["amplitudes"]:
        for signature in amplitude["signatures"]:
            if len(signature["vertex"]) == 4 and 15 in signature["vertex"][1:] \
                    and signature["transition"] in names and signature["space"]:
                found.setdefault(signature["transition"], signature)
    return [(entry["vertex"], names[prefix], entry["space"]) for prefix, entry in found.items()]


@pytest.mark.filterwarnings("ignore::swage.SwageWarning")
def test_every_vertex_has_the_rate_of_the_rate_plugin():
    vertices = semileptonic_vertices()
    assert len(vertices) >= 20
    for vertex, name, space in vertices:
        point = {f"{space}:{key}": value for key, value in COEFFICIENTS.items()}
        p = swage.predict(vertex, name, point)
        assert p.rate == pytest.approx(swage.rate(vertex, name, point), rel=1e-7, abs=0), vertex
        assert -1 < p.P_l < 1 and -0.75 < p.A_FB < 0.75
        if "a" in p.J_over_rate:
            assert 2 * (p["J_a"] + p["J_c"] / 3) == pytest.approx(1)
            assert p["J_b"] == pytest.approx(p.A_FB)


def test_charges_bins_and_ranges_agree():
    whole = swage.predict(TAU, "BLPR", POINT)
    assert swage.predict("B0D*-Tau+Nu", "BLPR", POINT).values == whole.values
    for bins in (swage.predict(TAU, "BLPR", POINT, q2=[0, 3, 4, 7.5, 10.6, 12]),
                 swage.predict(TAU, "BLPR", POINT, w=[1, 1.01, 1.2, 2])):
        assert bins.rate.sum() == pytest.approx(whole.rate, rel=1e-10, abs=0)
        assert np.nansum(bins.rate * bins.P_l) / whole.rate == pytest.approx(whole.P_l)
    assert bins.rate[0] < bins.rate[1] / 10  # in the order of w
    electron = swage.predict("B0barD*+E-Nu", "BLPR")
    assert electron.rate == pytest.approx(swage.rate("B0barD*+E-Nu", "BLPR"), rel=1e-7, abs=0)
    assert electron.P_l == pytest.approx(-1, abs=1e-5) and electron.R == swage.predict(
        TAU, "BLPR").R


def test_errors_follow_the_shifts():
    key, step = "BtoD*JLQCD2023Var:delta_e", 1e-4
    at = {key + "1": 0.5, "BtoCTauNu:S_qRlL": 0.2j}
    p = swage.predict(TAU, "JLQCD2023Var", at, q2=[4, 7, 10])
    up, down = (swage.predict(TAU, "JLQCD2023Var", {**at, key + "2": x}, q2=[4, 7, 10])
                for x in (step, -step))
    for name in "rate", "R", "P_l", "J_5":
        np.testing.assert_allclose(p.changes[name][1], (up[name] - down[name]) / (2 * step), 1e-6)
    covariance = p.covariance("R", "F_L")
    np.testing.assert_allclose(np.sqrt(np.diag(covariance)), [*p.errors["R"], *p.errors["F_L"]])


def test_the_first_variations_serve():
    for name in "FNALMILC2021Var", "JLQCD2023Var", "HPQCD2023Var":
        whole = swage.predict(TAU, name)
        few = swage.predict(TAU, name, options={"BtoD*" + name: {"Keep": 8}})
        assert len(few.variations) == 8
        assert few.errors["R"] / whole.errors["R"] == pytest.approx(whole.kept("R")[7])
        assert few.errors["R"] > 0.95 * whole.errors["R"]


def test_a_reweighted_sample_has_the_same_moments(demo_events):
    """Its D* -> D gamma are left out, since their angular distribution is another."""
    card = {"Processes": {"Include": [["BD*TauNu", "D*DPi"]]},
            "FormFactors": {"NumeratorSchemes": {"New": {"BD*": "HPQCD2023"}},
                            "Denominator": {"BD*": "ISGW2"}}}
    names = ["q2", "cos_theta_l", "cos_theta_v", "chi_signed"]
    result = swage.reweight(card, demo_events, POINT, observables=names)
    weights = result.weights["New"][result.ok]
    q2, c, v, chi = (result.observables(name)[result.ok] for name in names)
    p, f = swage.predict(TAU, "HPQCD2023", POINT), angular_functions(c, v, chi)
    moments = {"A_FB": np.sign(c), "F_L": (5 * v * v - 1) / 2, "J_6s": (3 - 5 * v * v) * c,
               **{f"J_{i}": 25 / 8 * f[i] for i in "3489"}, **{f"J_{i}": 2.5 * f[i] for i in "57"}}
    expected = {**p.values, "low": swage.predict(TAU, "HPQCD2023", POINT, q2=[0, 7]).rate / p.rate}
    pulls = []
    for name, values in {**moments, "low": 1.0 * (q2 < 7)}.items():
        mean = np.average(values, weights=weights)
        pulls.append((mean - expected[name]) * weights.sum()
                     / np.linalg.norm(weights * (values - mean)))
    pulls.append((weights.mean() - p.rate / swage.rate(TAU, "ISGW2"))
                 / (weights.std() / np.sqrt(len(weights))))
    assert np.abs(pulls).max() < 3.5 and np.mean(np.square(pulls)) < 2, pulls


def test_a_template_is_the_angular_distribution_in_bins():
    """The template is made of events, and the J of amplitudes, so they share little."""
    axes = {"q2": [4, 6, 11], "cos_theta_l": [-1, 0.2, 1], "cos_theta_v": [-0.9, -0.1, 0.5],
            "chi_signed": [-3, -1, 0.5, np.pi]}
    floating = ["BtoCTauNu:T_qLlL:im", "BtoD*HPQCD2023Var:delta_e2"]
    template = swage.predict_template(TAU, "HPQCD2023Var", axes, floating, POINT)
    p = swage.predict(TAU, "HPQCD2023Var", {**POINT, floating[0]: -0.3, floating[1]: 1.5},
                      q2=axes["q2"])
    x, w = np.polynomial.legendre.leggauss(10)
    expected = np.zeros(template.shape)
    ends = [np.arccos(axes["cos_theta_l"]), np.arccos(axes["cos_theta_v"]), axes["chi_signed"]]
    for index in itertools.product(*map(range, template.shape[1:])):
        spans = [(edges[i], edges[i + 1]) for edges, i in zip(ends, index)]
        l, v, chi = np.meshgrid(*((a + b + (b - a) * x) / 2 for a, b in spans), indexing="ij")
        measure = np.einsum("i,j,k", *(abs(b - a) * w / 2 for a, b in spans))
        for name, f in angular_functions(np.cos(l), np.cos(v), chi).items():
            expected[(slice(None), *index)] += (9 / (32 * np.pi) * p.rate * p.J_over_rate[name]
                                                * np.sum(measure * np.sin(l) * np.sin(v) * f))
    np.testing.assert_allclose(template.values([-0.3, 1.5]), expected, 1e-7)


@pytest.mark.parametrize("vertex, name, axes, more", [
    ("B0barD+Mu-Nu", "HPQCD2015", {"w": 7, "cos_theta_l": 2}, {}),
    ("B0barD*+E-Nu", "CLN", {"chi": 3, "cos_theta_v": 2}, {}),
    (MUON, "CLN", {"cos_theta_v": 4}, {"hadron_decay": "D*DGamma"}),
    (MUON, "CLN", {"q2": 3}, {"options": {"Hammer": {"Units": "MeV"}}}),
    ("B0barPi+Mu-Nu", "FLAG2024", {"q2": 13}, {}),
    ("B-Rho0Tau-Nu", "BSZ2015", {"q2": 2}, {}),
    ("B-OmegaMu-Nu", "BSZ2015", {"cos_theta_l": 2}, {}),
    ("Bc-JpsiTau-Nu", "HPQCD2025", {"cos_theta_v": 3, "chi_signed": 2}, {}),
    ("Lb0Lc+Tau-Nu", "DLM2015", {"w": 1, "cos_theta_l": 2}, {})])
def test_the_bins_of_a_template_add_up_to_the_rate(vertex, name, axes, more):
    values, p = swage.predict_template(vertex, name, axes, **more).values([]), swage.predict(
        vertex, name)
    assert values.sum() == pytest.approx(p.rate, rel=1e-7, abs=0)
    if "cos_theta_l" in axes:
        backward, forward = values.reshape(-1, 2).sum(axis=0)
        assert (forward - backward) / p.rate == pytest.approx(p.A_FB, abs=1e-7)


def test_asimov_spectra_give_back_vcb_and_the_shifts():
    """The data come from the J of `predict`, and the covariance from a histogram in all four."""
    from swage.fit import Channel, Likelihood, Sample
    shifts = {f"BtoD*FNALMILC2021Var:delta_e{i + 1}": x for i, x in enumerate([0.8, -1.2, 0.5, 1])}
    vcb, scale, bins = 0.0405, 1e20, {"w": 5, "cos_theta_l": 5, "cos_theta_v": 4, "chi": 4}
    cells = scale * vcb ** 2 * swage.predict_template(
        MUON, "FNALMILC2021Var", bins, point=shifts).values([])
    projections = np.concatenate([np.equal.outer(np.arange(n), index.ravel())
                                  for n, index in zip(cells.shape, np.indices(cells.shape))])
    templates = [swage.predict_template(MUON, "FNALMILC2021Var", {axis: n}, shifts)
                 for axis, n in bins.items()]
    data = projections @ cells.ravel()
    np.testing.assert_allclose(data[:5], scale * vcb ** 2 * swage.predict(
        MUON, "FNALMILC2021Var", shifts, w=templates[0].axes[0].edges).rate, 1e-7)
    channel = Channel([Sample(templates, f"{scale} * Vcb * Vcb")], data,
                      covariance=(projections * cells.ravel()) @ projections.T)
    result = Likelihood(channel).fit({"Vcb": 0.042})
    assert result.valid and 1e-5 < result.errors["Vcb"] < 1e-3
    for name, truth in {"Vcb": vcb, **shifts}.items():
        assert abs(result.values[name] - truth) < 0.02 * result.errors[name]


def test_a_third_party_vertex(prefix, command, tmp_path):
    plugin, source = tmp_path / "etac.so", prefix / "share/swage/examples/plugins/transition.c"
    subprocess.run(["cc", "-shared", "-fPIC", *command("config", "--cflags").stdout.split(), source,
                    "-o", plugin], check=True)
    more = {"plugins": [plugin], "options": {"Masses": {"Bc+": 6.27447}}}
    p = swage.predict("Bc-EtacTau-Nu", "Pole", **more)
    assert p.R == pytest.approx(1.264273e-12 / 4.546155e-12, rel=1e-6) and p.F_L is None
    template = swage.predict_template("Bc-EtacTau-Nu", "Pole", {"q2": 3}, **more)
    assert template.values([]).sum() == pytest.approx(1.264273e-12, rel=1e-6, abs=0)


@pytest.mark.parametrize("arguments, keywords, message", [
    (("BD*TauNu", "BLPR"), {}, "several decays"),
    (("Bc-Tau-Nu", "MSbar"), {}, "no decay to one hadron"),
    ((TAU,), {}, "name one of their parametrizations"),
    ((TAU, "HPQCD2032"), {}, "unknown parametrization.*HPQCD2023"),
    ((TAU, "CLN"), {"q2": [0, 3]}, "has q2 from 3.157"),
    ((TAU, "CLN"), {"q2": [8, 5]}, "increasing edges"),
    ((TAU, "CLN"), {"q2": 5}, "use at="),
    ((TAU, "CLN"), {"q2": [4, 5], "at": 4}, "one of q2, w and at")])
def test_bad_questions(arguments, keywords, message):
    with pytest.raises(swage.SwageError, match=message):
        swage.predict(*arguments, **keywords)


@pytest.mark.parametrize("vertex, axes, message", [
    (TAU, {"e_l": 3}, "unknown axis"), (TAU, {"w": 2, "q2": 2}, "only one"),
    (TAU, {"w": 0}, "number of bins"), (TAU, {"q2": [20, 30]}, "outside the range"),
    ("B0barD+Tau-Nu", {"chi": 3}, "need a vector meson")])
def test_bad_axes(vertex, axes, message):
    with pytest.raises(swage.SwageError, match=message):
        swage.predict_template(vertex, "CLN", axes)


@pytest.mark.parametrize("name, point, message", [
    ("BGLVar", {}, "only the identity"),
    ("JLQCD2023", {"BtoCTauNu:T_qLlL": 0.1}, "no effect with BtoD.JLQCD2023"),
    ("CLN", {"BtoUTauNu:S_qLlL": 0.1}, "BtoUTauNu have no effect"),
    ("CLN", {"BtoD*CLNVar:delta_R1": 0.1}, "CLNVar have no effect")])
def test_warnings(name, point, message):
    with pytest.warns(swage.SwageWarning, match=message):
        assert swage.predict(TAU, name, point).errors["R"] is None


@pytest.mark.filterwarnings("ignore:.*no effect")
def test_one_name_sets_both_light_leptons():
    both = {"BtoCEllNu:V_qLlL": 0.1}
    for vertex in MUON, "B0barD*+E-Nu":
        expected = pytest.approx(1.21 * swage.rate(vertex, "CLN"), rel=1e-12, abs=0)
        assert swage.rate(vertex, "CLN", both) == expected
        assert swage.rate(vertex, "CLN", options="BtoCEllNu: {V_qLlL: [0.1, 0]}") == expected
    assert swage.predict(TAU, "CLN", both).R == pytest.approx(swage.predict(TAU, "CLN").R / 1.21)


@pytest.mark.filterwarnings("ignore:.*no effect")
def test_one_parameter_floats_for_both_light_leptons(data):
    card = {"FormFactors": {"NumeratorSchemes": {"New": {"BPi": "GKvD"}},
                            "Denominator": {"BPi": "ISGW2"}},
            "Histograms": {"q2": {"Axes": [{"Of": "q2", "Bins": 2, "Range": [0, 27]}],
                                  "Float": ["BtoUEllNu:T_qLlL"]}}}
    result = swage.reweight(card, data / "samples/pi-l-isgw2.hepmc.gz",
                            {"BtoUENu:T_qLlL": 0.4, "BtoUMuNu:T_qLlL": 0.4})
    template = result.run.template(floating=["BtoUEllNu:T_qLlL:re"])
    assert template.values([0.4]).sum() == pytest.approx(result.weights["New"].sum(), 1e-12)
    with pytest.raises(swage.InvalidError, match="named twice"):
        result.run.template(floating=["BtoUEllNu:T_qLlL:re", "BtoUMuNu:T_qLlL:re"])


def test_a_card_of_a_sample_gives_only_its_options(data):
    card = {"Processes": {"Include": ["BDMuNu"]}, "Options": {"BctoJpsiHPQCD2025": {"mb": 5}},
            "FormFactors": {"NumeratorSchemes": {"Other": {"BD": "CLN"}},
                            "Denominator": {"DecayFile": str(data / "decay-files/bc.dec")}}}
    arguments, point = ("Bc-JpsiTau-Nu", "HPQCD2025"), {"BtoCTauNu:S_qLlL": 1}
    expected = swage.predict(*arguments, point, options=card["Options"]).rate
    assert swage.predict(*arguments, point, card=card).rate == expected
    template = swage.predict_template(*arguments, {"cos_theta_v": 2}, point=point, card=card)
    assert template.values([]).sum() == pytest.approx(expected, rel=1e-7, abs=0)
