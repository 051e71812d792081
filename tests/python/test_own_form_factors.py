"""A user's own form factors: NumPy functions, data files, covariances, and plugins by path."""

import json
import re
import subprocess

import numpy as np
import pytest
import swage

TAU = "B0barD*+Tau-Nu"
POINT = {"BtoCTauNu:S_qRlL": 0.3 - 0.2j, "BtoCTauNu:V_qRlL": 0.1j}
MY_SET = """\
prefix: BtoD*
name: MyFit
form: CLN
constants: {F1: 0.9}
parameters: [RhoSq, R1, R2]
central: [1.12, 1.27, 0.85]
errors: [0.02, 0.03, 0.02]
correlation: [[1, 0.5, -0.8], [0.5, 1, -0.7], [-0.8, -0.7, 1]]
arxiv: hep-ph/9712417
"""
COVARIANCE = np.array([[1, 0.5, -0.8], [0.5, 1, -0.7], [-0.8, -0.7, 1]]) * np.outer(
    [0.02, 0.03, 0.02], [0.02, 0.03, 0.02])


@pytest.fixture(autouse=True)
def forget_what_was_added(monkeypatch):
    for name in "functions", "_objects", "_sets":
        monkeypatch.setattr(swage._plugins, name, {})


def card_with(**schemes):
    new = {scheme: {"BD*": name} for scheme, name in schemes.items()}
    return {"FormFactors": {"NumeratorSchemes": new, "Denominator": {"BD*": "ISGW2"}},
            "Histograms": {"q2": {"Axes": [{"Of": "q2", "Bins": 3, "Range": [3, 11]}]}}}


def MyCLN(w, M, m, r, RhoSq=1.207, F1=0.908, R1=1.401, R2=0.854, R0=1.15):
    """CLN in NumPy."""
    z, x = (np.sqrt(w + 1) - np.sqrt(2)) / (np.sqrt(w + 1) + np.sqrt(2)), w - 1
    h = F1 * (1 - 8 * RhoSq * z + (53 * RhoSq - 15) * z**2 - (231 * RhoSq - 91) * z**3)
    quarks = (M + m) - 0.26 / np.pi * (4 / 3 * (M + m) + np.log(0.29) * (M - m)) - 2 * 0.48
    R0 = R0 - 0.11 * x + 0.01 * x**2
    return {"h_A1": h, "R1": R1 - 0.12 * x + 0.05 * x**2, "R2": R2 + 0.11 * x - 0.06 * x**2,
            "R0": R0, "h_P": (M + m) * h * R0 / quarks}


@pytest.mark.parametrize("threads", [1, 2])
def test_cln_as_a_function_gives_the_built_in_weights(demo_events, threads):
    swage.parametrization("BtoD*", basis="ratios")(MyCLN)
    result = swage.reweight(card_with(Own="MyCLN", Built="CLN"), demo_events, POINT,
                            threads=threads, options="{BtoD*MyCLN: {R1: 1.3}, BtoD*CLN: {R1: 1.3}}")
    np.testing.assert_allclose(result.weights["Own"], result.weights["Built"], 1e-12)
    assert result.run.rate(TAU, "Own") == pytest.approx(result.run.rate(TAU, "Built"), 1e-12, 0)


def test_a_function_can_be_varied_and_be_the_form_of_a_set(events):
    swage.parametrization("BtoD*", basis="ratios")(MyCLN)
    run = swage.reweight(card_with(Own="MyCLN", Built="CLNVar"), events,
                         options={"BtoD*MyCLN": {"Vary": ["R2"]}}).run
    own, built = (run.histogram("q2", scheme, {f"BtoD*{name}:delta_R2": 0.2}).values()
                  for scheme, name in (("Own", "MyCLN"), ("Built", "CLNVar")))
    np.testing.assert_allclose(own, built, 1e-8)
    errors = [swage.predict(TAU, "MyFitVar", card=MY_SET.replace("CLN", form)).errors["R"]
              for form in ("CLN", "MyCLN")]
    assert errors[1] == pytest.approx(errors[0], 1e-7)
    with pytest.warns(swage.SwageWarning, match="T_qLlL is set, but has no effect"):
        swage.rate(TAU, "MyCLN", {"BtoCTauNu:T_qLlL": 0.1})


@pytest.mark.parametrize("prefix, name, vertex, bases", [
    ("BtoD*", "BLPR", TAU, ["components", "helicity", "hqet", "ratios", "bgl"]),
    ("BtoD", "BLPR", "B0barD+Tau-Nu", ["components", "helicity", "hqet"]),
    ("BtoRho", "BSZ", "B0barRho+Tau-Nu", ["helicity", "hqet", "ratios", "bgl"]),
    ("LbtoLc", "BLRS", "Lb0Lc+Tau-Nu", ["helicity"])])
def test_each_basis_leads_there_and_back(prefix, name, vertex, bases):
    q2 = np.array([1.0, 6.0, 10.0])
    expected = swage.form_factors(prefix, name, q2)
    for basis in bases:
        given = swage.form_factors(prefix, name, q2, basis=basis)
        swage.parametrization(prefix, name="Copy", basis=basis)(lambda q2: {
            key: np.interp(q2, given.q2, given[key]) for key in given.components})
        np.testing.assert_allclose(swage.form_factors(prefix, "Copy", q2).values, expected.values,
                                   1e-10)
        assert swage.rate(vertex, "Copy") > 0


def test_the_bases_have_the_numbers_of_the_papers():
    ratios = swage.form_factors("BtoD*", "CLN", w=1, basis="ratios")
    assert ratios.values[:4] == pytest.approx([0.908, 1.401, 0.854, 1.15], 1e-6)
    own = {"BtoD*wPolynomial": {"hA2": [0.1, 0.2], "hT3": [0.3], "hT2": [-0.2]}}
    hqet = swage.form_factors("BtoD*", "wPolynomial", w=1.5, basis="hqet", options=own)
    assert [hqet[key] for key in ("h_A1", "h_A2", "h_V", "h_T1", "h_T2", "h_T3")] == pytest.approx(
        [0.5, 0.2, 0.5, 0.5, -0.2, 0.3])
    M, m = 5.28, 2.01
    bgl = swage.form_factors("BtoD*", "BGL", w=[1], basis="bgl", masses=(M, m))
    assert bgl["F1"] == pytest.approx((M - m) * bgl["f"], 1e-6)
    limit = {"BtoDBLPR": {"as": 0, "la": 0}}
    assert swage.form_factors("BtoD", "BLPR", w=1, basis="hqet", options=limit).values == \
        pytest.approx([1, 0, 1, 1], abs=1e-6)


@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_reaches_the_caller(demo_events, tmp_path, threads):
    @swage.parametrization("BtoD*", basis="ratios")
    def Broken(w, M, m, r):
        if (w > 1.3).any():
            raise ZeroDivisionError("too far")
        return MyCLN(w, M, m, r)

    run = swage.Run(card_with(Own="Broken"))
    with pytest.raises(ZeroDivisionError, match="too far"):
        run.reweight(demo_events, threads=threads, weights_file=tmp_path / "weights.csv")
    assert not list(tmp_path.iterdir())
    for call in (lambda: swage.rate(TAU, "Broken"), lambda: swage.predict(TAU, "Broken"),
                 lambda: swage.form_factors("BtoD*", "Broken", 1)):
        with pytest.raises(ZeroDivisionError):
            call()


@pytest.mark.parametrize("keywords, function, message", [
    ({"name": "CLN"}, MyCLN, "has a class CLN already"),
    ({"name": "my_cln"}, MyCLN, "letters and digits"),
    ({"basis": "hqett"}, MyCLN, "did you mean 'hqet'"),
    ({"Rho": 1}, MyCLN, "did you mean"),
    ({"name": "A"}, lambda w, slope: {}, "slope needs a default"),
    ({"name": "A"}, lambda w: (w, w), "must return a dict"),
    ({"name": "A"}, lambda w: {"h_A1": w, "R1": 1, "R2": 1}, "does not return R0"),
    ({"name": "A"}, lambda w: {"hA1": w}, "did you mean 'h_A1'")])
def test_bad_functions(keywords, function, message):
    with pytest.raises(swage.SwageError, match=message):
        swage.parametrization("BtoD*", **{"basis": "ratios", **keywords})(function)


def test_lists_and_flags_are_options():
    @swage.parametrization("BtoD", basis="helicity", a=[0.7, 0.05], scale=4.8)
    def Series(q2, a, doubled=False):
        f = np.polynomial.polynomial.polyval(q2, a) * (1 + doubled)
        return {"f_+": f, "f_0": f, "f_S": 1}

    options = {"BtoDSeries": {"a": [1, 0, 0.25], "doubled": True}}
    assert swage.form_factors("BtoD", "Series", 2)["f_+"] == pytest.approx(0.8)
    assert swage.form_factors("BtoD", "Series", 2, options=options)["f_0"] == pytest.approx(4)
    assert swage.wcxf.scale_of("BtoD", "Series") == 4.8


def test_a_rebuilt_plugin_is_loaded_anew(prefix, command, tmp_path):
    source = (prefix / "share/swage/examples/plugins/transition.c").read_text()
    plugin, runs = tmp_path / "etac.so", []
    card = {"FormFactors": {"NumeratorSchemes": {"Own": {"BcEtac": "Pole"}}}}
    for text in source, source.replace("= 0.6 /", "= 1.2 /"):
        plugin.unlink(missing_ok=True)
        subprocess.run(["cc", "-shared", "-fPIC", *command("config", "--cflags").stdout.split(),
                        "-xc", "-", "-o", plugin], input=text, text=True, check=True)
        runs.append(swage.Run(card, plugins=[plugin]))
    old, new = (run.rate("Bc-EtacTau-Nu") for run in runs)
    assert new / old == pytest.approx(4)
    with pytest.raises(swage.UnknownError):
        swage.form_factors("BctoEtac", "Pole", 0)
    swage.load_plugin(plugin)
    assert swage.form_factors("BctoEtac", "Pole", 0)["f_+"] == 1.2
    with pytest.raises(swage.UnknownError, match="unknown section"):
        swage.Run({**card, "Plugins": [str(plugin)]})


def test_a_set_is_a_data_file_beside_its_card(events, tmp_path):
    (tmp_path / "my.yml").write_text(MY_SET)
    (tmp_path / "card.yml").write_text(json.dumps(
        {"FormFactorSets": ["my.yml"], **card_with(Own="MyFitVar", Built="CLNVar")}))
    covariance = np.zeros((4, 4))
    covariance[:3, :3] = COVARIANCE
    run = swage.reweight(tmp_path / "card.yml", events, options={"BtoD*CLNVar": {
        "F1": 0.9, "RhoSq": 1.12, "R1": 1.27, "R2": 0.85, "Covariance": covariance}}).run
    run.save(tmp_path / "run.swage")
    loaded, spectra = swage.load(tmp_path / "run.swage"), []
    for scheme, key in ("Own", "BtoD*MyFitVar"), ("Built", "BtoD*CLNVar"):
        assert loaded.parameters[key][:3] == ("delta_e1", "delta_e2", "delta_e3")
        template = loaded.template("q2", scheme, [f"{key}:{s}" for s in loaded.parameters[key]])
        slopes = template.jacobian(template.start)
        spectra.append([template.values(template.start), *slopes.T @ slopes])
    np.testing.assert_allclose(*spectra, 1e-7)
    assert "hep-ph/9712417" in loaded.citations()
    with pytest.raises(swage.InvalidError, match="MyFitVar has none that is known"):
        swage.wcxf.scale_of(loaded, "Own")
    swage.load_plugin(tmp_path / "my.yml")
    assert swage.form_factors("BtoD*", "MyFitVar", w=1, basis="ratios").error("R1") == \
        pytest.approx(0.03)


@pytest.mark.parametrize("old, new, message", [
    ("MyFit", "BGL", "has a class BGL already"), ("MyFit", "My_Fit", "without '_'"),
    ("form: CLN", "form: CLM", ":3: unknown parametrization"), ("CLN", "CLNVar", "without Var"),
    ("F1: 0.9", "F2: 0.9", ":4: .*did you mean"), ("R1, R2]", "R1, R1]", "R1 is named twice"),
    ("R1, R2]", "R1, R3]", ":5: unknown parameter"), (", 0.85]", "]", ":6: .* has 2 numbers"),
    ("[0.5, 1, -0.7]", "[0.5, 1]", ":8: this row"), ("[0.5, 1,", "[0.4, 1,", "not symmetric"),
    ("-0.8", "0.8", "not positive"), ("errors", "error", "did you mean 'errors'"),
    ("[0.02, 0.03", "[0.02, -0.03", "cannot be negative"), ("[[1,", "[[4e-4,", "1 on their"),
    ("name: MyFit\n", "", "needs the key 'name'")])
def test_bad_sets(old, new, message):
    with pytest.raises(swage.SwageError, match=message):
        swage.form_factors("BtoD*", "MyFitVar", 5, card=MY_SET.replace(old, new))


def test_the_covariance_of_a_var_class():
    def errors(**options):
        return swage.form_factors("BtoD", "CLNVar", [2, 9], options={"BtoDCLNVar": options}).errors

    np.testing.assert_allclose(errors(Covariance=COVARIANCE),
                               errors(rgdmatrix=np.linalg.cholesky(COVARIANCE)), 1e-10)
    with pytest.warns(swage.SwageWarning, match="a covariance goes in the option Covariance"):
        errors(rgdmatrix=COVARIANCE)
    for options, message in (({}, "has no errors"), ({"Covariance": np.eye(2)}, "3 parameters"),
                             ({"Covariance": np.eye(3), "rgdmatrix": 2 * np.eye(3)}, "not both"),
                             ({"Covariance": [[1, 0, 0]]}, "is square"),
                             ({"VaryCovariance": np.eye(3)}, "option Covariance")):
        with pytest.raises(swage.SwageError, match=message):
            errors(**options)
    longer = {"ap": [0.9, -8, 49, 0], "a0": [0.78, -3.4, 0], "Covariance": np.eye(7)}
    more = swage.form_factors("BtoD", "BCLVar", 5, options={"BtoDBCLVar": longer})
    assert len(more.variations) == 7 and np.abs(more.changes).sum(axis=0).all()


def test_the_examples_of_the_manual_run(data, capsys):
    text, names = (data.parents[1] / "docs/theory.md").read_text(), {}
    for block in re.findall(r"(?ms)^```python\n(.*?)^```$", text):
        exec(block, names)
    printed = capsys.readouterr().out
    assert re.search(r"Vcb +0\.0(40|399)", printed) and re.search(r"(?m)^0\.25\d* 0\.00", printed)
