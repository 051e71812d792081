"""Events for the package `hammer`, and the C API as the source of the expected numbers."""

import functools
import pathlib
import re

import hammer
import pytest
from swage._ffi import ffi, lib

SAMPLES = pathlib.Path(__file__).resolve().parents[1] / "data/samples"
CARD = """\
FormFactors:
  NumeratorSchemes: {New: {BD*: BLPR}, Var: {BD*: BGLVar}}
  Denominator: {BD*: ISGW2}
"""
TO_TAU = [511, -413, -15, 16]


def near(expected):
    return pytest.approx(expected, rel=1e-11, abs=0)


def snake_case(name):
    words = re.findall("[123]D|FF|WC|PS|[A-Z]?[a-z]+", name)
    return "_".join(words).lower()


class SnakeCase:
    """Calls add_ff_scheme when it is asked for addFFScheme."""

    def __init__(self, target):
        self.target = target

    def __getattr__(self, name):
        return getattr(self.target, snake_case(name))


def must(status):
    assert status == lib.SWAGE_OK, ffi.string(lib.swage_error())


def new_run():
    place = ffi.new("swage_run **")
    must(lib.swage_run_new(place))
    return place[0]


@functools.cache
def sample(name):
    """Events, each a tuple of trees, each a tuple of (momentum, code, parent)."""
    events = []

    @ffi.callback("bool(void *, const swage_event *)")
    def keep(_, event):
        events.append(tuple(
            tuple((tuple(p.p), p.pdg, p.parent) for p in tree.particles[0:tree.n])
            for tree in event.trees[0:event.n_trees]))
        return True

    with ffi.gc(new_run(), lib.swage_run_free) as run:
        must(lib.swage_read_events(run, bytes(SAMPLES / f"{name}.hepmc.gz"), keep, ffi.NULL))
    return events


def to_tau():
    return sample("dst-tau-isgw2")[0]


def two_decays():
    """An event with a decay to a tau and one to a muon."""
    return to_tau()[0], sample("dst-mu-cln")[0][0]


class Reference:
    """A run of the C API."""

    def __init__(self, card=CARD):
        self.run, place = new_run(), ffi.new("swage_batch **")
        must(lib.swage_load_plugins(self.run, ffi.NULL))
        must(lib.swage_read_card_text(self.run, card.encode(), ffi.NULL))
        must(lib.swage_start(self.run))
        must(lib.swage_batch_new(self.run, place))
        self.batch = place[0]

    def set(self, group, **values):
        point = lib.swage_run_point(self.run, lib.SWAGE_NUMERATOR)
        for name, z in values.items():
            must(lib.swage_point_set(point, group.encode(), name.encode(), z.real, z.imag))
        return self

    def weight(self, event, scheme):
        lib.swage_batch_clear(self.batch)
        must(lib.swage_batch_add_event(self.batch, 1))
        for tree in event:
            must(lib.swage_batch_add_process(self.batch, list(tree), len(tree), ffi.NULL))
        must(lib.swage_batch_compute(self.batch))
        result = ffi.new("double *")
        must(lib.swage_batch_weights(self.batch, ffi.NULL, scheme.encode(), ffi.NULL, result))
        return result[0]

    def rate(self, codes, scheme):
        result = ffi.new("double *")
        must(lib.swage_compute_rate(self.run, codes, len(codes)))
        must(lib.swage_rate(self.run, ffi.NULL, codes, len(codes), scheme.encode(), ffi.NULL,
                            result))
        return result[0]


def process_of(tree):
    process = hammer.Process()
    for momentum, code, _ in tree:
        process.addParticle(hammer.Particle(hammer.FourMomentum(*momentum), code))
    for index in range(len(tree)):
        if daughters := [i for i, particle in enumerate(tree) if particle[2] == index]:
            process.addVertex(index, daughters)
    return process


def start(ham):
    """With the schemes of CARD."""
    ham.addFFScheme("Var", [["BD*", "BGLVar"]])
    ham.addFFScheme("New", {"BD*": "BLPR"})
    ham.setFFInputScheme({"BD*": "ISGW2"})
    ham.initRun()
    return ham


def add(ham, event, weight=1):
    """Starts an event, and gives the IDs of its processes."""
    ham.initEvent(weight)
    return [ham.addProcess(process_of(tree)) for tree in event]


def weigh(ham, event, scheme, specialization=""):
    add(ham, event)
    ham.processEvent()
    return ham.getWeight(scheme, specialization)


def sums(bins):
    return [each.sumWi for each in bins]


def load(ham, records, merge=False):
    """Loads what saveHistogram gives."""
    definition, *contents = records
    name = ham.loadHistogramDefinition(definition, merge)
    assert [ham.loadHistogram(each, merge).name for each in contents] == [name] * len(contents)
