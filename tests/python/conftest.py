"""The installed package, and the demo's events reweighted once for all tests."""

import pytest

CARD = """\
FormFactors:
  NumeratorSchemes:
    Nominal: {BD*: BLPRVar}
    Check: {BD*: CLN}
  Denominator: {BD*: ISGW2}
WCSpecializations:
  LQ:
    BtoCTauNu: {Coords: [g], Origin: {SM: 1}, g: {S_qLlL: 1, T_qLlL: 0.125}}
Histograms:
  fit:
    Axes: [{Of: q2, Edges: [3, 5, 7, 9, 11]}, {Of: e_l, Edges: [0, 0.5, 1, 2.5]}]
    Errors: true
  flow:
    Axes: [{Of: q2, Edges: [5, 7, 9]}, {Of: cos_theta_v, Bins: 3, Range: [-0.5, 1]}]
    Flow: true
  leptoquark:
    Axes: [{Of: q2, Edges: [3, 5, 7, 9, 11]}]
    Specialize: LQ
  Total Sum of Weights: ~
"""


@pytest.fixture(scope="session")
def card():
    return CARD


@pytest.fixture(scope="session")
def events(data):
    """200 decays B -> D* tau nu."""
    return data / "samples/dst-tau-isgw2.hepmc.gz"


@pytest.fixture(scope="session")
def demo_events(prefix):
    """2000 of them."""
    return prefix / "share/swage/demo/dst-tau-isgw2.hepmc.gz"


@pytest.fixture(scope="session")
def run_file(card, events, tmp_path_factory):
    import swage

    path = tmp_path_factory.mktemp("run") / "run.swage"
    swage.reweight(card, events).run.save(path)
    return path


@pytest.fixture(scope="session")
def run(run_file):
    import swage

    return swage.load(run_file)
