"""Keys of a scheme that name the lepton, and keys that give a generator's line."""

import csv
import warnings

import numpy as np
import pytest

import swage

TAU, MUON = "BD*TauNu", "BD*MuNu"


def card(denominator, scheme=None, **more):
    return {"FormFactors": {"NumeratorSchemes": {"New": scheme or {"BD*": "BLPR"}},
                            "Denominator": denominator}, **more}


@pytest.fixture(scope="module")
def events(data):
    """Events with two decays each, to e, mu and tau, and the weights that they must get."""
    with open(data / "decay-files/lepton-key.right.csv") as file:
        right = [float(row["BLPR"]) for row in csv.DictReader(file)]
    return data / "decay-files/lepton-key.hepmc.gz", right


@pytest.mark.parametrize("denominator", [
    {"BD*EllNu": "BGL", TAU: "CLN"},
    {"BD*": "BGL", TAU: "CLN"},
    {"BtoD*": "BGL", "BD*Tau": "CLN"},
    {"BD*": "CLN", "BD*EllNu": "BGL"},
    {"BD*": "ISGW2", "BD*EllNu": "ISGW2", "BD*ENu": "BGL", MUON: "BGL", TAU: "CLN"},
])
def test_the_narrower_key_wins(events, denominator):
    path, right = events
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*has no effect")
        weights = swage.Run(card(denominator)).reweight(path).weights["New"]
    np.testing.assert_allclose(weights, right, rtol=1e-6)


def test_a_lepton_without_a_key_is_an_error(events):
    with pytest.raises(swage.errors.InvalidError, match=r"add 'BD\*(Mu|E)Nu: NAME'"):
        swage.Run(card({TAU: "CLN"})).reweight(events[0])


def test_rates_and_normalization_follow_the_lepton(events):
    def run(scheme, denominator):
        made = swage.Run(card(denominator, scheme), {"Swage": {"Normalize": True}})
        return made, made.reweight(events[0], weights_of=[TAU, MUON])

    mixed, result = run({"BD*": "BLPR", TAU: "ISGW2"}, {"BD*": "BGL", TAU: "CLN"})
    for vertex, new, old in (TAU, "ISGW2", "CLN"), (MUON, "BLPR", "BGL"):
        plain, expected = run({"BD*": new}, {"BD*": old})
        np.testing.assert_allclose(result.weights_of(vertex)["New"],
                                   expected.weights_of(vertex)["New"], rtol=1e-12)
        for scheme in "New", "Denominator":
            rates = [{name: rate for name, rate in each.rates(scheme).items()
                      if vertex[3:-2] in name} for each in (mixed, plain)]
            assert rates[0] and rates[0] == pytest.approx(rates[1], rel=1e-12, abs=0)


def test_a_key_that_never_wins_is_reported():
    with pytest.warns(UserWarning, match=r"'B0D\*: BGL' has no effect in the scheme New"):
        swage.Run(card({"BD*": "CLN"}, {"BD*": "BLPR", "B0D*": "BGL"}))
