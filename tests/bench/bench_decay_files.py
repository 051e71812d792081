"""Decay files against the equal card written by hand. bench.h describes the environment."""

import gzip
import os
import pathlib

import numpy as np
import swage
from timing import SAMPLE, heading, measure, row

SCRATCH = pathlib.Path(os.environ["SWAGE_BENCH_SCRATCH"])
COPIES, REPEATS = 25, 11
LINES = """Decay B0
  1 D*- tau+ nu_tau ISGW2;
Enddecay
CDecay anti-B0
Decay B+
  1 anti-D*0 tau+ nu_tau ISGW2;
Enddecay
CDecay B-
Decay D*-
  1 anti-D0 pi- VSS;  1 D- pi0 VSS;  1 D- gamma VSP_PWAVE;
Enddecay
CDecay D*+
Decay D*0
  1 D0 pi0 VSS;  1 D0 gamma VSP_PWAVE;
Enddecay
CDecay anti-D*0
Decay tau+
  1 mu+ nu_mu anti-nu_tau TAULNUNU;  1 e+ nu_e anti-nu_tau TAULNUNU;
  1 pi+ anti-nu_tau TAUSCALARNU;
Enddecay
CDecay tau-
End
"""


def card(denominator):
    return {"FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPR"}},
                            "Denominator": denominator}}


def bench_events():
    """Each job makes its run, and so reads the decay file too."""
    events, lines = SCRATCH / "events.hepmc", SCRATCH / "events.dec"
    events.write_bytes(gzip.decompress(SAMPLE.read_bytes()) * COPIES)
    lines.write_text(LINES)
    jobs = [lambda old=old: swage.Run(card(old)).reweight(events, threads=1).weights["New"]
            for old in ({"DecayFile": str(lines)}, {"BD*": "ISGW2"})]
    np.testing.assert_allclose(jobs[0](), jobs[1](), rtol=1e-9)
    row("DecayFile against a card by hand", *measure(REPEATS, 1, *jobs), "s", "<=", 1.2)


def bench_main_file():
    main = pathlib.Path(os.environ.get("CONDA_PREFIX", ""), "share/EvtGen/DECAY.DEC")
    if not main.exists():
        print("EvtGen's DECAY.DEC is not in CONDA_PREFIX, so its reading is not timed.")
        return
    whole, bare = measure(REPEATS, 1, lambda: swage.Run(card({"DecayFile": str(main)})),
                          lambda: swage.Run(card({"BD*": "ISGW2"})))
    row("reading EvtGen's DECAY.DEC", whole - bare, 0.2, "s", "<=", 1)


heading("Decay files")
bench_events()
bench_main_file()
