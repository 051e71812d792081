"""Columns in memory, as the real uproot, awkward and pyarrow give them, and histograms for hist."""

import awkward as ak
import numpy as np
import pyarrow as pa
import pytest
import swage
import uproot
from ntuple_files import HISTOGRAM, LHCB, LHCB_TREE, card_of
from numpy.testing import assert_allclose, assert_array_equal

RADIATIVE_CARD = """
FormFactors: {NumeratorSchemes: {N: {BD*: BGL}}, Denominator: {BD*: CLN}}
Columns:
  Momentum: {E: _E, px: _X, py: _Y, pz: _Z}
  Particles:
    B: {Code: -511}
    D: {From: B, Code: 413}
    mu: {From: B, Code: 13}
    nu: {From: B, Code: -14}
  Photons: {Stem: g, Mother: g_mother}
"""
RADIATIVE_WEIGHT = 0.86554056


@pytest.fixture
def radiative():
    """Three rows with the event of plugins/amplitudes/README.md."""
    momenta = {"B": (6.991045, 0.999999, -2.0, 4.0), "D": (3.194485, 0.997034, 1.006634, 2.038676),
               "mu": (1.481780, 0.118802, -1.401758, 0.453286),
               "nu": (1.950901, -0.260367, -1.275490, 1.453048),
               "g": ([0.363879], [0.144530], [-0.329386], [0.054990])}
    return {"g_mother": [[511]] * 3, **{f"{name}_{part}": [x] * 3 for name, p in momenta.items()
                                        for part, x in zip("EXYZ", p)}}


def test_photons_in_every_form(radiative):
    records, table = ak.Array(radiative), pa.table(radiative)
    regular = {name: ak.to_regular(records[name]) if name[0] == "g" else records[name]
               for name in records.fields}
    for events in (radiative, records, records[1:], records[[2, 0]], regular, table, table[1:],
                   pa.concat_tables([table, table]), ak.to_arrow_table(records), table.to_pandas()):
        assert_allclose(swage.reweight(RADIATIVE_CARD, events).weights["N"], RADIATIVE_WEIGHT,
                        rtol=1e-8)


@pytest.mark.parametrize("form", [ak.Array, pa.table])
@pytest.mark.parametrize("name, cell", [("mu_X", None), ("g_E", None), ("g_E", [None])])
def test_a_cell_that_is_none_fails_its_row(radiative, form, name, cell):
    radiative[name][1] = cell
    with pytest.warns(swage.SwageWarning, match=f"1 failed.*{name}"):
        weights = swage.reweight(RADIATIVE_CARD, form(radiative)).weights["N"]
    assert_allclose(weights, [RADIATIVE_WEIGHT, np.nan, RADIATIVE_WEIGHT], rtol=1e-8)


@pytest.mark.parametrize("form", [ak.Array, pa.table])
@pytest.mark.parametrize("name, cell", [("mu_X", "a"), ("mu_X", [1.0]), ("mu_X", {"x": 1.0}),
                                        ("g_E", 1.0), ("g_E", [[1.0]]), ("g_E", ["a"])])
def test_a_column_of_another_form_is_named(radiative, form, name, cell):
    with pytest.raises(swage.InvalidError, match=f"column '{name}'"):
        swage.reweight(RADIATIVE_CARD, form({**radiative, name: [cell] * 3}))


def test_what_uproot_gives_by_default():
    tree, run = uproot.open(LHCB)[LHCB_TREE], swage.Run(card_of("lhcb", HISTOGRAM))
    expected = swage.reweight(card_of("lhcb"), tree.arrays(library="np")).weights["BLPR"]
    parts = [run.reweight(chunk).weights["BLPR"] for chunk in tree.iterate(step_size=128)]
    assert_array_equal(np.concatenate(parts), expected)
    assert_allclose(run.histogram().to_hist().sum(), expected.sum())
