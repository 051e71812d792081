"""The manual's two code flows as programs that have only the folder of `hammer` on their path."""

import json
import os
import pathlib
import re
import subprocess
import sys

import pytest
import swage
from both_apis import SAMPLES, near, snake_case

EVENTS = SAMPLES / "lhc-dst-tau-isgw2.hepmc.gz"
CARD = """\
FormFactors: {NumeratorSchemes: {Scheme1: {BD*: BLPRVar}}, Denominator: {BD*: ISGW2}}
Histograms: {q2: {Axes: [{Of: q2, Bins: 4, Range: [3, 11]}], Errors: true}}
Options: {Repairs: {EnergyFromMass: false}}
"""
# What a program for the Cython binding has instead, apart from names in snake case.
CYTHON = [("from hammer import", "from hammer.hammerlib import"), (".p()", ".p"),
          ("[4], False, [[3e6, 11e6]]", "BinSizes([4]), False, BinRanges([(3e6, 11e6)])"),
          ("import Four", "import BinRanges, BinSizes, Four"), ("chr(", "("),
          ("IOBuffer()", "IOBuffer(RecordType.UNDEFINED)"), ("sumWi2", "sum_wi2")]


def for_cython(source):
    for old, new in CYTHON:
        source = source.replace(old, new)
    return re.sub(r"(?<=\.)[a-z]+[A-Z]\w*", lambda name: snake_case(name[0]), source)


@pytest.mark.parametrize("spell", [str, for_cython], ids=["camelCase", "snake_case"])
def test_initialization_and_analysis(command, tmp_path, spell):
    env = {"PATH": os.defpath, "HOME": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1",
           "PYTHONPATH": command("config", "--hammer-pythondir").stdout.strip()}
    for name in "initialize.py", "analyze.py":
        source = pathlib.Path(__file__).with_name("programs") / name
        (tmp_path / name).write_text(spell(source.read_text()))
        output = subprocess.check_output([sys.executable, name, EVENTS], cwd=tmp_path, env=env)
    found = json.loads(output)

    point = {"BtoCTauNu:T_qLlL": 0.1 + 0.2j, "BtoD*BLPRVar:delta_RhoSq": 0.3}
    expected = swage.reweight(CARD, EVENTS, point)
    histogram = expected.run.histogram(point=point)
    assert found["weights"] == near(list(expected.weights["Scheme1"]))
    assert found["sums"] == near(list(histogram.values()))
    assert found["squares"] == near(list(histogram.variances()))
    assert found["rate"] == near(1000 * expected.run.rate("B0D*-TauNu", "Scheme1", point))
