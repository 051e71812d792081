"""EvtGen's own main decay file and particle table, read where they are installed."""

import os
import pathlib
import sys

import numpy as np
import pytest

import swage

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from decay_samples import Sample, card, check_generic, weights  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore:.*(polarization|have no amplitude)")


@pytest.fixture(scope="module")
def share():
    return pathlib.Path(os.environ["CONDA_PREFIX"], "share/EvtGen")


@pytest.mark.parametrize("name, n_lines", [("DECAY.DEC", 7000), ("DECAY_2010.DEC", 7000)])
def test_the_main_files_are_read_whole(share, name, n_lines):
    table = swage.Run(card(share / name)).decay_table()
    lines = [line for lines in table.values() for line in lines]
    assert len(lines) > n_lines and not any(line["unknown"] for line in lines)
    with_table = card({"DecayFile": share / name, "ParticleTable": share / "evt.pdl"})
    assert swage.Run(with_table).decay_table() == table


def test_the_main_file_as_the_denominator(share, data):
    """It has ISGW2 for B -> D* tau nu, as the sample does."""
    events, scheme = data / "samples/dst-tau-isgw2.hepmc.gz", {"BD*": "CLN"}
    np.testing.assert_allclose(weights(events, share / "DECAY.DEC", scheme),
                               weights(events, {"BD*": "ISGW2"}, scheme), rtol=1e-10)


def test_a_generic_sample(share, extra_data):
    sample = Sample(extra_data / "generators/samples", "generic")
    found = weights(sample.events, share / "DECAY.DEC")
    check_generic(sample, found)
    np.testing.assert_allclose(found, weights(sample.events, sample.files), rtol=1e-12)
