"""A sample of 200 decays B -> D* tau nu, a card for it, and the run file that they give."""

import csv
import gzip
import io
import shutil

import numpy as np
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
  q2:
    Axes: [{Of: q2, Edges: [3, 5, 7, 9, 11]}]
    Errors: true
  fit:
    Axes:
      - {Of: q2, Edges: [5, 7, 9]}
      - {Of: e_l, Bins: 3, Range: [0.2, 1.4]}
    Flow: true
    Collapse: false
    Projections: {spectrum: [q2]}
  leptoquark:
    Axes: [{Of: q2, Edges: [3, 5, 7, 9, 11]}]
    Specialize: LQ
    Errors: specialized
    Fix: {BtoD*BLPRVar: {delta_RhoSq: 0.2}}
  Total Sum of Weights: ~
"""


class Sample:
    """The events of a HepMC3 file, each as its text."""

    def __init__(self, path):
        self.path = path
        text, self.end, _ = gzip.open(path, "rt").read().partition(
            "HepMC::Asciiv3-END_EVENT_LISTING\n")
        self.start, *events = text.split("\nE ")
        self.events = ["E " + event.rstrip("\n") + "\n" for event in events]

    def write(self, path, events):
        path.write_text(self.start + "\n" + "".join(events) + self.end)
        return path

    def q2(self):
        """From the first two particles, which are the B and the D*."""
        lines = [[line.split() for line in event.splitlines() if line.startswith("P ")]
                 for event in self.events]
        p = np.array([[fields[4:8] for fields in event[:2]] for event in lines], dtype=float)
        q = p[:, 0] - p[:, 1]
        return q[:, 3] ** 2 - (q[:, :3] ** 2).sum(axis=1)


@pytest.fixture(scope="session")
def sample(data):
    return Sample(data / "samples" / "dst-tau-isgw2.hepmc.gz")


@pytest.fixture(scope="session")
def card(tmp_path_factory):
    path = tmp_path_factory.mktemp("card") / "card.yml"
    path.write_text(CARD)
    return path


@pytest.fixture(scope="session")
def run_file(command, card, sample):
    path = card.with_name("run.swage")
    command("reweight", card, sample.path, "-o", path)
    return path


@pytest.fixture(scope="session")
def weights(command):
    """weights(card, events, flags...) gives each scheme's weights, of events that are all ok."""
    def reweight(*arguments, **options):
        output = command("reweight", *arguments, "--weights", "-", **options).stdout
        header, *rows = csv.reader(io.StringIO(output))
        assert header[:2] == ["event", "status"]
        assert [row[:2] for row in rows] == [[str(i), "ok"] for i in range(len(rows))]
        return dict(zip(header[2:], np.array([row[2:] for row in rows], dtype=float).T))

    return reweight


@pytest.fixture
def no_plugins(prefix, tmp_path, command):
    """The command, from a copy of the installation whose plugin folder is empty."""
    moved = tmp_path / "prefix"
    shutil.copytree(prefix / "bin", moved / "bin")
    shutil.copytree(prefix / "lib", moved / "lib", symlinks=True,
                    ignore=shutil.ignore_patterns("plugins", "python*"))
    (moved / "lib" / "swage" / "plugins").mkdir(parents=True)
    bare = type(command)(moved / "bin" / "swage", tmp_path)
    bare.env["LD_LIBRARY_PATH"] = str(moved / "lib")
    return bare
