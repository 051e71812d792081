"""The events of a HepMC3 file of B -> D* (D pi, D gamma) tau (mu nu nu) nu, as text and columns."""

import gzip

import numpy as np

STEMS = ["B", "Dst", "D", "soft", "tau", "mu", "nu_mu", "nu_tau", "nu"]
PARENTS = [-1, 0, 1, 1, 0, 4, 4, 4, 0]

SECTION = {"Units": "GeV", "Momentum": {"E": "_E", "px": "_X", "py": "_Y", "pz": "_Z"},
           "Code": "$_ID",
           "Particles": {stem: {"From": STEMS[parent]} if parent >= 0 else {}
                         for stem, parent in zip(STEMS, PARENTS)}}


def split(path):
    """The text before the events, that of each event, and that after them."""
    with gzip.open(path, "rt") as file:
        text, end, _ = file.read().partition("HepMC::Asciiv3-END_EVENT_LISTING\n")
    start, *events = text.rstrip("\n").split("\nE ")
    return start + "\n", [f"E {event}\n" for event in events], end


def read_columns(path):
    """Those that SECTION describes."""
    fields = np.array([[line.split()[3:8] for line in event.splitlines() if line.startswith("P ")]
                       for event in split(path)[1]], dtype=float)
    return {stem + suffix: fields[:, i, j].astype(float if j else np.int32)
            for i, stem in enumerate(STEMS)
            for j, suffix in enumerate(["_ID", "_X", "_Y", "_Z", "_E"])}
