"""The currents for tau -> 3 pi nu and 4 pi nu in whole chains, against Pythia's numbers."""

import numpy as np
import pytest

CARD = """\
FormFactors:
  NumeratorSchemes:
    BLPR: {BD*: BLPR%s}
  Denominator: {BD*: ISGW2%s}
"""
CURRENTS = ", TauPiPiPiPi: Novosibirsk, TauPiPiPi: CLEO"
TENSOR = "--wc=BtoCTauNu:T_qLlL=0.2"


@pytest.fixture
def reweight(weights, data, tmp_path):
    def run(name, numerator, denominator, *flags):
        card = tmp_path / "card.yml"
        card.write_text(CARD % (numerator, denominator))
        return weights(card, data / f"reference/amplitudes/tau-{name}-pions.hepmc", *flags)["BLPR"]

    return run


@pytest.mark.parametrize("name", ["three", "four"])
def test_events_have_their_weights(reweight, data, name):
    right = np.genfromtxt(data / f"reference/amplitudes/tau-{name}-pions.right.csv",
                          delimiter=",", names=True)
    assert reweight(name, CURRENTS, CURRENTS) == pytest.approx(right["sm"], rel=1e-6)
    assert reweight(name, CURRENTS, CURRENTS, TENSOR) == pytest.approx(right["tensor"], rel=1e-6)


def test_four_pions_act_only_where_they_are_named(reweight):
    unknown = reweight("four", "", "", TENSOR)
    other = ", TauPiPiPi: CLEO"
    assert list(reweight("four", other, other, TENSOR)) == list(unknown)
    assert np.all(abs(reweight("four", CURRENTS, CURRENTS, TENSOR) / unknown - 1) > 1e-4)


def test_only_cleo_has_the_neutral_pions(reweight, data):
    text = (data / "reference/amplitudes/tau-three-pions.hepmc").read_text()
    neutral = np.array([sum(line.split()[3:4] == ["111"] for line in event.splitlines()) >= 2
                        for event in text.split("\nE ")[1:]])
    assert 0 < neutral.sum() < len(neutral)
    rct = reweight("three", ", TauPiPiPi: RCT", ", TauPiPiPi: RCT", TENSOR)
    off = reweight("three", ", TauPiPiPi: RCT", ", TauPiPiPi: RCT", TENSOR,
                   "--set", "Amplitudes: {Tauto3PiNu: false}")
    assert list(rct == off) == list(neutral)
