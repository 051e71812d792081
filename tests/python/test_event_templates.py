"""Templates with a bin for each event, and runs that are pickled."""

import pickle
import warnings

import numpy as np
import pytest
import swage
from event_tables import SECTION, STEMS, read_columns
from numpy.testing import assert_allclose, assert_array_equal

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"
pytestmark = pytest.mark.filterwarnings("ignore:.*has no effect with BtoD.CLN")
CARD = {"FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar"}},
                        "Denominator": {"BD*": "ISGW2"}}, "Columns": SECTION}


@pytest.fixture(scope="module")
def columns(events):
    return read_columns(events)


def assert_weights(template, run, events, scheme, point=None):
    x = np.random.default_rng(1).normal(0, 0.2, len(template.parameters))
    right = run.reweight(events, {**(point or {}), **dict(zip(template.parameters, x))})
    assert_allclose(template.values(x), np.nan_to_num(right.weights[scheme]), rtol=1e-11)
    return x


@pytest.mark.parametrize("many", [False, True])
def test_weights_and_their_derivatives(card, events, many):
    """Few parameters give a matrix, and many leave the events as factors."""
    run, point = swage.Run(card), {"BtoCTauNu:S_qRlL": 0.1j}
    floating = [RE, IM, SLOPE]
    if many:
        floating = [RE, "BtoCTauNu:V_qRlL:im", "BtoCTauNu:S_qLlL:re",
                    *(f"BtoD*BLPRVar:{name}" for name in run.parameters["BtoD*BLPRVar"])]
    template = run.event_template(events, "Nominal", floating, point)
    assert template.shape == (200,) and template.entries.all()
    assert not run.histogram("fit", "Nominal").entries().any()
    x = assert_weights(template, run, events, "Nominal", point)
    step, slopes = 1e-6 * np.eye(len(x)), np.linspace(-1, 1, 200)
    jacobian = template.jacobian(x)
    assert_allclose(jacobian, (template.values(x + step) - template.values(x - step)) / 2e-6,
                    atol=1e-7 * np.abs(jacobian).max())
    assert_allclose(template.gradient(x, slopes), jacobian @ slopes, rtol=1e-9)
    assert_allclose(template.polynomial()(x), template.values(x), rtol=1e-10)


def test_coordinates_of_a_specialization(card, events):
    run = swage.Run(card)
    assert_weights(run.event_template([events], "Nominal", "BtoCTauNu@LQ:g:re"), run, events,
                   "Nominal")


def test_two_decays_normalized_by_rates_and_unmatched_events(data):
    run = swage.Run({"FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar"}},
                                     "Denominator": {"BD*": "CLN"}},
                     "Processes": {"Include": [["BD*MuNu"], ["BD*ENu"]]},
                     "Options": {"Swage": {"Normalize": True}}})
    events = [data / f"samples/{name}.hepmc.gz" for name in ("y4s-both-cln", "bs-k-mu-isgw2")]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        template = run.event_template(events, floating=["BtoCMuNu:T_qLlL:re", SLOPE], threads=2)
        x = assert_weights(template, run, events, "New")
    assert template.is_normalized and (template.values(x)[200:] == 1).all()
    assert_allclose(template.rational()(x), template.values(x), rtol=1e-11)


def test_chunks_and_failed_events(columns):
    """The events fill more than one of the library's own chunks."""
    table = {name: np.resize(values, 40000) for name, values in columns.items()}
    table[f"{STEMS[1]}_X"][[5, 39000]] = np.nan
    chunks = ({name: values[first:first + 15000] for name, values in table.items()}
              for first in range(0, 40000, 15000))
    run = swage.Run(CARD)
    with pytest.warns(swage.SwageWarning) as caught:
        template = run.event_template(chunks, floating=[RE, SLOPE])
        x = assert_weights(template, run, table, "New")
    assert any("2 of the 40000 events have no weight" in str(w.message) for w in caught)
    assert np.flatnonzero(template.entries == 0).tolist() == [5, 39000]
    assert_allclose(template.polynomial()(x), template.values([x, x])[1], rtol=1e-11)
    assert_allclose(template.gradient(x, np.ones(40000)), template.jacobian(x).sum(axis=1))


def test_more_events_than_an_axis_can_have(columns):
    """Nearly all rows are of a decay without an amplitude, which are quick."""
    chunk = {name: np.resize(values, 1 << 16) for name, values in columns.items()}
    run = swage.Run({**CARD, "Processes": {"Include": ["BD*MuNu"]}})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        template = run.event_template([chunk] * 17, floating=RE)
    assert template.shape == (17 << 16,)
    assert (pickle.loads(pickle.dumps(template)).values([0.1]) == 1).all()


def test_mistakes(run, card, events):
    with pytest.raises(swage.StateError, match="loaded run"):
        run.event_template(events, "Nominal")
    with pytest.raises(swage.UnknownError, match="did you mean 'Nominal'"):
        swage.Run(card).event_template(events, "Nomina")
    with pytest.raises(swage.InvalidError, match="add :re or :im"):
        swage.Run(card).event_template(events, "Nominal", "BtoCTauNu:T_qLlL")


def test_a_result_is_pickled_with_its_run(card, events):
    result = swage.reweight(card, events, options={"BtoCTauNu": {"T_qLlL": [0.1, 0.2]}})
    copy = pickle.loads(pickle.dumps(result))
    assert_array_equal(copy.weights["Nominal"], result.weights["Nominal"])
    for point in None, {SLOPE: 0.3}:
        assert_array_equal(*(run.histogram("fit", "Nominal", point, normalization="rates").values()
                             for run in (copy.run, result.run)))


def test_to_numpy(run):
    histogram = run.histogram("flow", "Nominal").project("q2")
    values, edges = histogram.to_numpy(flow=True)
    assert edges.tolist() == [-np.inf, 5, 7, 9, np.inf]
    assert values.sum() == histogram.values(True).sum()
    assert_array_equal(histogram.to_numpy()[0], values[1:-1])
