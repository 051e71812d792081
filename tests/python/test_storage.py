"""`Errors: central` and `Float`, against sums that are taken event by event."""

import gzip
import pickle
import warnings

import numpy as np
import pytest
import swage
from numpy.testing import assert_allclose

CLASS = "BtoD*BLPRVar"
SHIFTS = {f"{CLASS}:delta_RhoSq": 0.7, f"{CLASS}:delta_eta1": -0.4}
TENSOR = {"BtoCTauNu:T_qLlL": 0.2 - 0.1j}
ALL = {f"BtoCTauNu:{name}": complex(*pair) for name, pair in zip(
    "S_qLlL S_qRlL V_qLlL V_qRlL T_qLlL S_qLlR S_qRlR V_qLlR V_qRlR T_qRlR".split(),
    np.random.default_rng(5).normal(0, 0.4, (10, 2)))}
TOTAL = "Total Sum of Weights"


def card_with(options=None, **histogram):
    axes = [{"Of": "q2", "Edges": [0, 7, 12]}, {"Of": "e_l", "Edges": [0, 0.8, 3]}]
    return {"FormFactors": {"NumeratorSchemes": {"N": {"BD*": "BLPRVar"}},
                            "Denominator": {"BD*": "ISGW2"}},
            "Options": options or {},
            "Histograms": {"h": {"Axes": axes, **histogram}, TOTAL: histogram}}


def direct(events, point, options=None):
    """The sum of the weights and of their squares."""
    weights = swage.reweight(card_with(options), events, point).weights["N"]
    return weights.sum(), (weights ** 2).sum()


def sums(run, point, name="h"):
    histogram = run.histogram(name, point=point)
    return histogram.values().sum(), histogram.variances().sum()


@pytest.mark.parametrize("options", [{}, {"Swage": {"Normalize": True}}])
def test_central_is_exact_in_the_coefficients_and_ignores_shifts(demo_events, options):
    run = swage.reweight(card_with(options, Errors="central"), demo_events).run
    unshifted = direct(demo_events, ALL, options)
    assert_allclose(sums(run, ALL), unshifted, rtol=1e-10)
    shifted = direct(demo_events, {**ALL, **SHIFTS}, options)
    assert abs(shifted[1] / unshifted[1] - 1) > 1e-3
    assert_allclose(sums(run, {**ALL, **SHIFTS}), (shifted[0], unshifted[1]), rtol=1e-10)

    floating = ["BtoCTauNu:T_qLlL:re", *SHIFTS]
    template = pickle.loads(pickle.dumps(run.template("h", floating=floating, point=ALL)))
    x = [ALL["BtoCTauNu:T_qLlL"].real, *SHIFTS.values()]
    assert_allclose([template.values(x).sum(), template.variances(x).sum()],
                    (shifted[0], unshifted[1]), rtol=1e-10)
    slopes = template.variances_jacobian(x)
    assert slopes[0].all() and not slopes[1:].any()


def test_exact_squares_after_folding(demo_events):
    card = card_with(Errors=True)
    del card["Histograms"]["h"]
    run = swage.reweight(card, demo_events).run
    for point in {}, SHIFTS, {**ALL, **SHIFTS}:
        assert_allclose(sums(run, point, TOTAL), direct(demo_events, point), rtol=1e-11)


@pytest.mark.parametrize("errors", [True, "central"])
@pytest.mark.parametrize("free, point", [
    ([CLASS], SHIFTS), (["BtoCTauNu"], ALL), ([], {}),
    (["BtoCTauNu:T_qLlL", *SHIFTS], {**TENSOR, **SHIFTS}),
    (["BtoCTauNu:T_qRlR:im"], {"BtoCTauNu:T_qRlR": 0.3j})])
def test_float_through_files_merges_and_templates(events, tmp_path, errors, free, point):
    expected = direct(events, point)
    if errors == "central":
        coefficients = {name: value for name, value in point.items() if name not in SHIFTS}
        expected = expected[0], direct(events, coefficients)[1]
    run = swage.reweight(card_with(Errors=errors, Float=free), events).run
    assert_allclose(sums(run, point), expected, rtol=1e-10)
    run.save(tmp_path / "a.swage")
    swage.reweight(card_with(Errors=errors, Float=free[::-1]), events).run.save(tmp_path / "b")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the same input twice
        swage.merge(tmp_path / "sum.swage", [tmp_path / "a.swage", tmp_path / "b"])
        merged = swage.load(tmp_path / "sum.swage")
    assert_allclose(sums(merged, point), 2 * np.array(expected), rtol=1e-10)
    floating = [name for name in point if name in SHIFTS]
    template = merged.template("h", floating=floating, point=point)
    assert_allclose([template.values(template.start).sum(),
                     template.variances(template.start).sum()], 2 * np.array(expected), rtol=1e-10)


def test_a_held_parameter_is_refused(events, tmp_path):
    run = swage.reweight(card_with(Float=["BtoCTauNu:T_qLlL", f"{CLASS}:delta_RhoSq"]), events).run
    for name in "BtoCTauNu:S_qLlL", f"{CLASS}:delta_eta1":
        with pytest.raises(swage.StateError, match=name.replace("*", r"\*") + " held at 0"):
            run.histogram("h", point={name: 0.1})
    with pytest.raises(swage.StateError, match="S_qRlL held at 0: add that to its Float"):
        run.template("h", floating=["BtoCTauNu:S_qRlL:im"])
    with pytest.raises(swage.UnknownError, match="cannot float 'BtoCTauNu:T_qLL'.*T_qLlL"):
        swage.Run(card_with(Float=["BtoCTauNu:T_qLL"]))
    with pytest.raises(swage.StateError, match="are fixed"):
        swage.Run(card_with(Float=[CLASS], Fix={CLASS: {"delta_RhoSq": 1}}))
    run.save(tmp_path / "a.swage")
    assert swage.info(tmp_path / "a.swage")["histograms"][0]["float"][0] == "BtoCTauNu:T_qLlL"
    swage.reweight(card_with(Float=[CLASS]), events).run.save(tmp_path / "b.swage")
    with pytest.raises(swage.MismatchError, match="Float differ"):
        swage.merge(tmp_path / "sum.swage", [tmp_path / "a.swage", tmp_path / "b.swage"])


def test_floating_a_class_that_no_scheme_uses(events):
    with pytest.warns(swage.SwageWarning, match=r"'h' floats BtoD\*CLNVar, which no scheme uses"):
        swage.reweight(card_with(Float=["BtoD*CLNVar:delta_RhoSq"]), events)


def test_float_within_a_specialization(events):
    card = card_with(Errors="central", Float=["BtoCTauNu", f"{CLASS}:delta_RhoSq"], Specialize="LQ")
    card["WCSpecializations"] = {"LQ": {"BtoCTauNu": {
        "Coords": ["g"], "Origin": {"SM": 1}, "g": {"T_qLlL": 1}}}}
    run = swage.reweight(card, events).run
    assert_allclose(sums(run, {"BtoCTauNu@LQ:g": 0.2 - 0.1j}), direct(events, TENSOR), rtol=1e-10)


TWO_B = {"FormFactors": {"NumeratorSchemes": {"N": {"BD": "BLPRVar", "BD*": "BLPRVar"}},
                         "Denominator": {"BD": "CLN", "BD*": "CLN"}}}


def test_float_with_two_decays(data):
    events, point = data / "samples/y4s-both-cln.hepmc.gz", {**SHIFTS, "BtoDBLPRVar:delta_eta1": 1}
    histogram = {"Errors": "central", "Float": [CLASS, "BtoDBLPRVar"]}
    done = swage.reweight({**TWO_B, "Histograms": {TOTAL: histogram}}, events, point)
    central = swage.reweight(TWO_B, events)
    assert_allclose(sums(done.run, point, TOTAL), (done.weights["N"][done.ok].sum(),
                                                   (central.weights["N"][done.ok] ** 2).sum()),
                    rtol=1e-10)


def repeated(path, times, folder):
    (folder / "many.hepmc").write_bytes(gzip.decompress(path.read_bytes()) * times)
    return folder / "many.hepmc"


def test_a_dear_histogram_names_its_remedy(data, events, tmp_path):
    card = card_with(Errors=True)
    del card["Histograms"][TOTAL]
    many = repeated(events, 21, tmp_path)
    with pytest.warns(swage.SwageWarning, match="squared.*MB.* s for each.*Errors: central"):
        swage.reweight(card, many)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        swage.reweight(card_with(Errors="central"), many)
    card = {**TWO_B, "Histograms": {"h": {"Axes": [{"Of": "q2", "Bins": 12, "Range": [0, 12]}]}}}
    with pytest.warns(swage.SwageWarning, match=r"its sums of weights.*Float: \[BtoD.*, BtoD.*\]"):
        swage.reweight(card, repeated(data / "samples/y4s-both-cln.hepmc.gz", 70, tmp_path))


def test_a_file_with_thousands_of_schemes_can_be_read(tmp_path):
    schemes = {f"S{i}": {"BD*": f"BLPR_{i}"} for i in range(3500)}
    swage.Run({"FormFactors": {"NumeratorSchemes": schemes}}).save(tmp_path / "run.swage")
    assert swage.load(tmp_path / "run.swage").schemes == tuple(schemes)


def test_earlier_releases_must_refuse_these_files(events, tmp_path):
    """They pass over a field with an odd tag, and would misread the bins."""
    swage.reweight(card_with(Errors="central", Float=[CLASS]), events).run.save(tmp_path / "run")
    content = bytes([1, 1, 1, len(CLASS)]) + CLASS.encode()
    in_definitions_and_series = 4
    assert (tmp_path / "run").read_bytes().count(
        bytes([60, len(content)]) + content) == in_definitions_and_series
