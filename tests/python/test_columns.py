"""Columns in memory, from NumPy and pandas. tests/conda has those of awkward and pyarrow."""

import numpy as np
import pandas as pd
import pytest
import swage
import yaml
from event_tables import SECTION, read_columns
from numpy.testing import assert_allclose, assert_array_equal

POINT = {"BtoCTauNu:T_qLlL": 0.1 - 0.2j}
SCHEMES = {"NumeratorSchemes": {"New": {"BD*": "BLPR"}}, "Denominator": {"BD*": "ISGW2"}}
CARD = {"FormFactors": SCHEMES, "Columns": SECTION}


@pytest.fixture(scope="module")
def columns(events):
    return read_columns(events)


def weights(table, card=CARD):
    return swage.reweight(card, table, POINT).weights["New"]


def test_columns_give_the_weights_of_the_file(columns, events):
    expected = weights(columns)
    assert_allclose(expected, weights(events), rtol=1e-8)
    frame = pd.DataFrame({**columns, "label": "text", 7: 0})
    for table in (frame, frame.to_records(), frame.convert_dtypes(),
                  {name: values.tolist() for name, values in columns.items()},
                  {name: values.astype(">f8") for name, values in columns.items()},
                  {name: np.repeat(values, 2)[::2] for name, values in columns.items()}):
        assert_array_equal(weights(table), expected)
    assert_array_equal(weights(frame[::-1]), expected[::-1])
    same = {name: np.broadcast_to(values[0], 3) for name, values in columns.items()}
    assert_array_equal(weights(same), [expected[0]] * 3)


def test_chunks_fill_a_histogram_of_a_column(columns):
    run = swage.Run({**CARD, "Histograms": {"h": {"Axes": [{"Of": "row", "Edges": [0, 50, 200]}]}}})
    table = {**columns, "row": np.arange(200)}
    assert set(run.columns) == set(table)
    parts = [run.reweight({name: values[rows] for name, values in table.items()}).weights["New"]
             for rows in (slice(50), slice(0), slice(50, None))]
    assert_allclose(run.histogram().values(), [parts[0].sum(), parts[2].sum()])


@pytest.mark.parametrize("missing", [
    lambda values, bad: np.where(bad, np.nan, values),
    lambda values, bad: pd.Series(values, dtype="Float64").mask(bad),
    lambda values, bad: np.ma.array(values, mask=bad)])
def test_a_missing_cell_fails_its_event(columns, missing):
    with pytest.warns(swage.SwageWarning, match="1 failed"):
        result = swage.reweight(CARD, {**columns, "mu_X": missing(columns["mu_X"],
                                                                  np.arange(200) == 7)})
    assert list(result.reasons) == np.flatnonzero(~result.ok).tolist() == [7]
    assert np.flatnonzero(np.isnan(result.weights["New"])).tolist() == [7]


def test_bad_columns(columns):
    for cells, message in ((columns["mu_X"][:-1], "'mu_X' has 199 rows"),
                           (np.zeros((200, 2)), "'mu_X'.*shape"), (["a"] * 200, "'mu_X'.*numbers"),
                           (np.zeros(200, complex), "'mu_X'.*complex"), (1.0, "'mu_X'")):
        with pytest.raises(swage.InvalidError, match=message):
            weights({**columns, "mu_X": cells})
    with pytest.raises(swage.SwageError, match="mu_X"):
        weights({name: values for name, values in columns.items() if name != "mu_X"})
    with pytest.raises(swage.StateError, match="Columns"):
        weights(columns, {"FormFactors": SCHEMES})


def test_jagged_photons(columns):
    """Every third muon has radiated two photons along its direction."""
    counts = 2 * (np.arange(200) % 3 == 0)
    offsets = np.append(0, counts.cumsum())
    table, flat = dict(columns), {"g_mother": np.repeat(columns["tau_ID"], counts)}
    for part in "EXYZ":
        flat[f"g_{part}"] = np.repeat(0.05 * columns[f"mu_{part}"], counts)
        table[f"mu_{part}"] = columns[f"mu_{part}"] * (1 - 0.05 * counts)
    card = {**CARD, "Columns": {**SECTION, "Photons": {"Stem": "g", "Mother": "$_mother"}}}

    def lists(values):
        return [row.tolist() for row in np.split(values, offsets[1:-1])]

    def objects(values):
        return np.array(np.split(values, offsets[1:-1]), dtype=object)

    def padded(values):
        return np.array([row or [0, 0] for row in lists(values)])

    found = [weights({**table, **{name: form(values) for name, values in flat.items()}}, card)
             for form in (lists, objects, padded, lambda v: pd.Series(objects(v)))]
    for other in found[1:]:
        assert_array_equal(other, found[0])
    assert_allclose(found[0][counts == 0], weights(columns)[counts == 0], rtol=1e-12)
    assert np.isfinite(found[0]).all()
    with pytest.warns(swage.SwageWarning, match="momentum is not conserved"):
        weights(table)


@pytest.mark.filterwarnings("ignore::swage.SwageWarning")
def test_lhcb_ntuple_as_uproot_gives_it(prefix, extra_data):
    card = yaml.safe_load((prefix / "share/swage/cards/lhcb-ntuple.yml").read_text())
    path = extra_data / "samples/lhcb-ntuple.csv.gz"
    frame = pd.read_csv(path, float_precision="round_trip")
    for name in frame.select_dtypes(exclude="number"):
        frame[name] = [np.array(cell.split(";"), float) for cell in frame[name]]
    from_file, from_frame = swage.reweight(card, path), swage.reweight(card, frame)
    assert from_frame.summary.ok > 2900
    assert_array_equal(from_frame.outcomes, from_file.outcomes)
    assert_allclose(from_frame.weights["BLR"], from_file.weights["BLR"], rtol=1e-6)
