"""Named sets, observables and WCxf, against tests/data/reference/theory.json."""

import json
from pathlib import Path

import numpy as np
import pytest
import swage

DATA = Path(__file__).resolve().parents[1] / "data"
REFERENCE = json.loads((DATA / "reference/theory.json").read_text())
SETS = sorted(path.stem for path in (DATA / "sets").glob("*.json"))

# The parent and the hadron of each prefix, and what its rate has for isospin.
MODES = {"BtoD": ("B0bar", "D+"), "BtoD*": ("B0bar", "D*+"), "BstoDs": ("Bs0bar", "Ds+"),
         "BstoDs*": ("Bs0bar", "Ds*+"), "BctoJpsi": ("Bc-", "Jpsi"), "LbtoLc": ("Lb0", "Lc+"),
         "BtoPi": ("B0bar", "Pi+"), "BstoK": ("Bs0bar", "K+"), "BtoRho": ("B0bar", "Rho+"),
         "BtoOmega": ("B-", "Omega")}
OTHER_NAMES = {"fT": "f_T", "f+": "f_+", "f0": "f_0", "Vt": "f_0", "V0": "f_+", "Vp": "f_perp",
               "At": "g_0", "A0": "g_+", "Ap": "g_perp", "T0": "h_+", "Tp": "h_perp",
               "T50": "ht_+", "T5p": "ht_perp"}


def published(stem):
    return json.loads((DATA / "sets" / f"{stem}.json").read_text())


def point_of(coefficients):
    return {name: complex(*value) for name, value in coefficients.items()}


def predict_set(stem, lepton, point=None, name=None, **keywords):
    found = published(stem)
    parent, hadron = MODES[found["prefix"]]
    masses = {parent: found["masses"][0], hadron: found["masses"][1], "Tau-": 1.77686,
              "Mu-": 0.1056583745}
    return swage.predict(f"{parent}{hadron}{lepton}-Nu", name or found["name"] + "Var", point,
                         options={"Masses": masses}, **keywords)


def test_all_fifteen_are_there():
    assert len(SETS) == 15
    assert {entry["key"] for entry in swage.parametrizations() if entry["form"]} == {
        published(stem)["prefix"] + published(stem)["name"] + var
        for stem in SETS for var in ("", "Var")}


@pytest.mark.parametrize("stem", SETS)
def test_a_set_has_the_form_factors_and_errors_of_its_source(stem):
    found, case = published(stem), REFERENCE["sets"][stem]
    q2 = [point["q2"] for point in case["points"]]
    own = {**found, "name": "Own"}
    own.pop("directions", None)  # so the core derives them from the covariance
    for name, tolerance in (found["name"], 2e-2 if "directions" in found else 1e-2), ("Own", 1e-2):
        plain, varied = (swage.form_factors(found["prefix"], name + var, q2, card=own,
                                            masses=case["masses"]) for var in ("", "Var"))
        assert list(plain.components) == case["components"]
        np.testing.assert_array_equal(plain.values, varied.values)
        np.testing.assert_allclose(plain.values.T, [p["values"] for p in case["points"]], 1e-9)
        np.testing.assert_allclose(varied.errors.T, [p["errors"] for p in case["points"]],
                                   tolerance)


@pytest.mark.parametrize("stem", [stem for stem in SETS if "directions" not in published(stem)])
def test_the_shifts_are_independent_and_of_one_sigma(stem):
    """They give the covariance that the published one does, through the derivatives."""
    found = published(stem)
    prefix, name = found["prefix"], found["name"]
    own, q2 = {**found, "name": "Own"}, np.linspace(1, 9.5, 5)
    slopes = swage.form_factors(prefix, name, q2, options={prefix + name: {
        "Vary": found["parameters"]}}).changes.swapaxes(0, 1).reshape(len(found["parameters"]), -1)
    expected = slopes.T @ np.array(found["covariance"]) @ slopes
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    for varied in name + "Var", "OwnVar":
        covariance = swage.form_factors(prefix, varied, q2, card=own).covariance
        assert (np.abs(covariance - expected) <= 1e-5 * scale).all()


@pytest.mark.parametrize("stem", [stem for stem in SETS if "other_code" in REFERENCE["sets"][stem]])
def test_the_helicity_basis_is_that_of_other_codes(stem):
    found, other = published(stem), REFERENCE["sets"][stem]["other_code"]
    for point in other["points"]:
        ff = swage.form_factors(found["prefix"], found["name"], point["q2"], basis="helicity",
                                masses=found["masses"])
        for name in point.keys() - {"q2"}:
            ours = ff[name if name in ff.components else OTHER_NAMES[name]]
            assert ours == pytest.approx(point[name], 1e-9 + 1.05 * other["max_relative_deviation"])


@pytest.mark.parametrize("stem", SETS)
def test_a_set_predicts_the_reference_values(stem):
    case, tau, muon = REFERENCE["sets"][stem], predict_set(stem, "Tau"), predict_set(stem, "Mu")
    isospin = 2 if "Omega" in stem else 1
    ours = {"R": (tau, "R", 1), "Gamma_mu": (muon, "rate", isospin), "P_tau": (tau, "P_l", 1),
            "F_L_tau": (tau, "F_L", 1), "A_FB_tau": (tau, "A_FB", 1)}
    for key, (value, error) in case["sm"].items():
        prediction, name, factor = ours[key]
        assert factor * prediction[name] == pytest.approx(value, rel=1e-6, abs=0)
        assert factor * prediction.errors[name] == pytest.approx(
            error, rel=2e-2 if "directions" in published(stem) else 1e-2, abs=0)
    for other in case.get("new_physics", ()):
        assert predict_set(stem, "Tau", point_of(other["coefficients"])).rate == pytest.approx(
            other["Gamma_tau"], rel=1e-6, abs=0)


def assert_observables(prediction, expected, index=()):
    assert np.asarray(prediction.rate)[index] == pytest.approx(expected["rate"], rel=1e-7, abs=0)
    assert (prediction.F_L is None) == ("F_L" not in expected)
    assert prediction.J_over_rate.keys() == expected["J_over_rate"].keys()
    wanted = {name: expected[name] for name in ("A_FB", "P_l", "F_L") if name in expected}
    wanted.update({"J_" + name: value for name, value in expected["J_over_rate"].items()})
    for name, value in wanted.items():
        assert np.asarray(prediction[name])[index] == pytest.approx(value, abs=1e-7), name


@pytest.mark.parametrize("case", REFERENCE["observables"],
                         ids=lambda case: f"{case['vertex']}-{case['point']}")
def test_observables(case):
    arguments = case["vertex"], case["form_factors"], point_of(case["coefficients"])
    whole = swage.predict(*arguments)
    assert_observables(whole, case["integrated"])
    if "R_with_SM_muon" in case:
        assert whole.R == pytest.approx(case["R_with_SM_muon"], rel=1e-7)
    assert_observables(swage.predict(*arguments, q2=case["bin"]["q2"]), case["bin"])
    differential = swage.predict(*arguments, at=[point["q2"] for point in case["differential"]])
    for index, point in enumerate(case["differential"]):
        assert_observables(differential, point, index)


@pytest.mark.parametrize("case", REFERENCE["wcxf"]["translations"])
def test_wcxf_translations(case):
    point = swage.wcxf.read(case["wcxf"], scale=case["target_scale"], eta_ew=case["eta_EW"])
    assert {name: value for name, value in point.items() if value} == pytest.approx(
        point_of(case["coefficients"]), rel=1e-8)


@pytest.mark.parametrize("case", REFERENCE["wcxf"]["running"])
def test_wcxf_running(case):
    scales = case["from_scale"], case["to_scale"]
    assert list(map(swage.wcxf.alpha_s, scales)) == pytest.approx(case["alpha_s"], rel=1e-8)
    assert swage.wcxf.running(*scales) == pytest.approx(
        {"V": 1, "S": case["scalar"], "T": case["tensor"]}, rel=1e-8)


@pytest.mark.parametrize("case", REFERENCE["wcxf"]["rates"])
def test_wcxf_gives_the_rates_of_flavio(case):
    point = swage.wcxf.read(case["wcxf"], scale=case["wcxf"]["scale"], eta_ew=case["eta_EW"])
    new, standard = (swage.rate(case["vertex"], case["form_factors"], at, options=case["options"])
                     for at in (point, {}))
    assert new / standard == pytest.approx(case["rate_over_SM"], rel=1e-9)
