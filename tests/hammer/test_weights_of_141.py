"""Weights and rates of a running Hammer 1.4.1, for every class that it has.

Each case says what Swage should give, and which changes restore Hammer's numbers.
"""

import collections
import functools
import gzip
import json
import pathlib

import hammer
import numpy as np
import pytest
from numpy.testing import assert_allclose

DATA = pathlib.Path(__file__).resolve().parents[1] / "data"
REFERENCE = json.loads((DATA / "hammer-1.4.1/weights.json").read_text())
CASES = {case["name"]: case for case in REFERENCE["cases"]}
SWITCHED = ("bsz-tensor-sign", "d1star-decay", "isHQET2", "gkvd-fs", "rho0-omega-e-space")
B_HADRONS = {511, 521, 531, 541, 5122}


def read_version_3(text):
    for lines in (event.splitlines() for event in text.split("\nE ")[1:]):
        particles, daughters, mothers = {}, collections.defaultdict(list), {}
        for words in map(str.split, filter(None, lines)):
            if words[0] == "V":
                mothers[int(words[1])] = json.loads(words[3])[0]
            elif words[0] == "P":
                px, py, pz, e = map(float, words[4:8])
                particles[int(words[1])] = int(words[3]), (e, px, py, pz)
                daughters[mothers.get(int(words[2]), int(words[2]))].append(int(words[1]))
        yield particles, daughters


def read_version_2(path):
    for event in hammer.hepmc.HepMCParser(path):
        yield ({key: (p.pdg, p.p.to_vector()) for key, p in event.particles.items()},
               {key: sorted(p.end_vertex(event).children) for key, p in event.particles.items()})


@functools.cache
def events_of(sample):
    """With the momenta as they stand, which Swage's own reader would repair."""
    text = gzip.open(DATA / "samples" / sample, "rt").read()
    return list(read_version_3(text) if "Asciiv3" in text[:200]
                else read_version_2(DATA / "samples" / sample))


def processes_of(case, event):
    particles, daughters = event

    def add(process, key):
        code, momentum = particles[key]
        index = process.addParticle(hammer.Particle(
            hammer.FourMomentum(*(case.get("scale", 1) * x for x in momentum)), code))
        if daughters[key] and abs(code) not in case.get("undecayed", ()):
            process.addVertex(index, [add(process, each) for each in daughters[key]])
        return index

    for key, (code, _) in particles.items():
        if abs(code) in B_HADRONS and len(daughters[key]) >= 2:
            add(process := hammer.Process(), key)
            yield process
            if case.get("first_process_only"):
                return


def coefficients(case, space):
    values = REFERENCE["wc"][case.get("wc_from", {}).get(space, space)]
    return {name: complex(*z) for name, z in values.items()}


def start(case):
    ham = hammer.Hammer()
    for vertex in case["include"]:
        ham.includeDecay(vertex)
    for name, scheme in case["schemes"].items():
        ham.addFFScheme(name, scheme)
    ham.setFFInputScheme(case["denominator"])
    ham.addPurePSVertices(case.get("flat_numerator", ()), hammer.WTerm.NUMERATOR)
    ham.addPurePSVertices(case.get("flat_denominator", ()), hammer.WTerm.DENOMINATOR)
    ham.setUnits(case["units"])
    for options in case.get("options_before_run", ()):
        ham.setOptions(options)
    ham.initRun()
    for options in case.get("options", ()):
        ham.setOptions(options)
    for space in REFERENCE["wc"] if case.get("denominator_wc") else ():
        values = {name: z.conjugate() / (1 if name == "SM" else 2)
                  for name, z in coefficients(case, space).items()}
        ham.setWilsonCoefficients(space, values, hammer.WTerm.DENOMINATOR)
    return ham


def move_to(ham, case, name):
    point, factors = REFERENCE["points"][name], case.get("shift_factors", {})
    for space in REFERENCE["wc"]:
        ham.resetWilsonCoefficients(space)
        if point.get("wc"):
            ham.setWilsonCoefficients(space, coefficients(case, space))
    for prefix, group in case.get("var_classes", ()):
        ham.resetFFEigenvectors(prefix, group)
        if point.get("shifts"):
            shifts = REFERENCE["shifts"][f"{prefix} {group}"]
            ham.setFFEigenvectors(prefix, group,
                                  {key: x * factors.get(key, 1) for key, x in shifts.items()})


def check_rates(ham, case):
    wanted = case["swage"]

    def check(found, expected, side):
        for vertex, reference in zip(case["vertices"], expected):
            if vertex not in wanted.get("skip_vertices", ()):
                factor = wanted.get("factors", {}).get(vertex, {}).get(side, 1)
                assert_allclose(found(vertex), factor * reference, wanted["rtol"], err_msg=vertex)

    check(ham.getDenominatorRate, case["denominator_rates"], "denominator")
    for point in set(case["points"]) - set(wanted.get("skip_points", ())):
        move_to(ham, case, point)
        for scheme, rates in case["rates"].items():
            check(lambda vertex: ham.getRate(vertex, scheme), rates[point], "numerator")


def check(case):
    ham, found = start(case), collections.defaultdict(list)
    for position in case["events"]:
        ham.initEvent()
        ids = [ham.addProcess(p) for p in processes_of(case, events_of(case["sample"])[position])]
        assert any(ids)
        ham.processEvent()
        for point in case["points"] if "weights" in case else ():
            move_to(ham, case, point)
            for scheme in case["weights"]:
                found[scheme, point].append(ham.getWeight(scheme))
    if "rates" in case:
        return check_rates(ham, case)
    wanted = case["swage"]
    assert len(found) == len(case["schemes"]) * len(case["points"])
    for (scheme, point), weights in found.items():
        expected = wanted.get("factor", 1) * np.array(case["weights"][scheme][point], float)
        if "rtol" in wanted:
            assert_allclose(weights, expected, wanted["rtol"], err_msg=f"{scheme} {point}")
        else:
            assert np.nanmedian(abs(weights / expected - 1)) < wanted["median_below"]


@pytest.mark.parametrize("name", CASES)
def test_with_the_listed_changes(name, log):
    check({**CASES[name], **CASES[name]["swage"].get("changes", {})})


@pytest.mark.parametrize("name", [name for name, case in CASES.items()
                                  if case["swage"].get("cause") in SWITCHED])
def test_one_switch_stands_for_all_options(name, log, monkeypatch):
    monkeypatch.setenv("SWAGE_HAMMER_PHYSICS", "1.4.1")
    check({**CASES[name], "wc_from": CASES[name]["swage"]["changes"].get("wc_from", {})})


def test_without_the_switch_the_broad_state_keeps_its_events(log):
    case = CASES["d1st-mu"]
    schemes = {name: {"BD**1*": scheme["BD**1*"]} for name, scheme in case["schemes"].items()}
    check({**case, "schemes": schemes, "denominator": {"BD**1*": "ISGW2"}})
    assert "add 'D**1*D*Pi: PW' to all schemes" in log()
    with pytest.raises(AssertionError, match="Not equal"):
        check(CASES["rho-l"])
