"""Takes random valid cards by every route to the same numbers, which must agree.

test_sweep.py runs a few. For many, with the package on PYTHONPATH:

    python3 sweep.py FIRST_SEED END_SEED
"""

import collections
import functools
import gzip
import pathlib
import re
import sys
import tempfile
import warnings

import numpy as np
import yaml

import swage
from random_cards import SAMPLES, Case, Offer
from swage._ffi import ffi, lib, take_text

FOLDER = pathlib.Path(__file__).resolve().parents[1] / "data/samples"
END = "HepMC::Asciiv3-END_EVENT_LISTING\n"

# A valid card may still ask for what its events or bins cannot give. That ends a route.
REFUSALS = re.compile("no event is ok|it has collapsed decays whose rates differ")


@functools.lru_cache(maxsize=None)
def offer():
    """Also keeps a run alive, so that the plugins stay loaded."""
    run, described = swage.Run({}), swage.plugins()
    options = yaml.safe_load(take_text(lib.swage_write_options, run._handle.run, ffi.NULL, 0))
    classes = {prefix: [entry for entry in described["parametrizations"]
                        if entry["prefix"] == prefix]
               for prefixes, _ in SAMPLES.values() for prefix in prefixes}
    return Offer(classes, options, list(options["Amplitudes"])), run


@functools.lru_cache(maxsize=None)
def events_of(sample):
    """The text before the events, and that of each."""
    text = gzip.open(FOLDER / f"{sample}.hepmc.gz", "rt").read().partition(END)[0]
    head, *events = re.split(r"(?m)^(?=E \d)", text)
    return head, events


class Trial:
    """One card. `counts` gets the comparisons and the refusals."""

    def __init__(self, seed, folder, counts):
        self.case, self.folder, self.counts = Case(seed, offer()[0]), pathlib.Path(folder), counts
        head, events = events_of(self.case.sample)
        choose = self.case.random
        events = choose.sample(events, min(len(events), choose.choice([6, 20, 20, 60])))
        cut = choose.randrange(1, len(events))
        for name, part in ("all", events), ("a", events[:cut]), ("b", events[cut:]):
            (self.folder / f"{name}.hepmc").write_text(head + "".join(part) + END)

    def same(self, what, expected, found, tolerance=1e-8):
        self.counts["comparisons"] += 1
        expected, found = np.asarray(expected, float), np.asarray(found, float)
        np.testing.assert_allclose(found, expected, rtol=tolerance, err_msg=what,
                                   atol=tolerance * np.nanmax(np.abs(expected), initial=0))

    def evaluate(self, run, point=None, **more):
        return run.histogram("h", self.case.scheme, self.case.point if point is None else point,
                             specialization=self.case.specialization, **more)

    def reweight(self, card, events, **more):
        return swage.reweight(card, events, self.case.point,
                              specialization=self.case.specialization, **more)

    def same_bins(self, what, run):
        found = self.evaluate(run)
        self.same(what, self.bins.values(True), found.values(True))
        self.same(what + ", entries", self.bins.entries(True), found.entries(True))
        if self.case.histogram["Errors"]:
            self.same(what + ", squares", self.bins.variances(True), found.variances(True))

    def first_pass(self):
        result = self.reweight(self.case.card, self.folder / "all.hepmc", threads=1)
        self.run, self.weights = result.run, result.weights[self.case.scheme]
        assert not result.summary.failed, result.summary
        assert np.isfinite(self.weights).all() and (self.weights >= 0).all()
        self.bins = self.evaluate(self.run)
        assert np.isfinite(self.bins.values(True)).all()
        filled = result.ok | self.case.options["Swage"]["FillUnmatched"]
        if self.bins.entries(True).sum() == filled.sum():  # Otherwise an observable is undefined.
            self.same("sum", self.weights[filled].sum(), self.bins.values(True).sum())
            if self.case.histogram["Errors"]:
                self.same("squares", np.square(self.weights[filled]).sum(),
                          self.bins.variances(True).sum())

    def without_specialization(self):
        card = {key: value for key, value in self.case.card.items()
                if key not in ("Weights", "Histograms", "WCSpecializations")}
        result = swage.reweight(card, self.folder / "all.hepmc", self.case.general_point, threads=1)
        self.same("general weights", self.weights, result.weights[self.case.scheme])

    def reloaded(self):
        self.run.save(self.folder / "run.swage")
        self.same_bins("loaded", swage.load(self.folder / "run.swage"))

    def merged(self):
        shards = [self.folder / f"{name}.swage" for name in "ab"]
        for shard in shards:
            swage.Run(self.case.card).reweight(shard.with_suffix(".hepmc"), weights=False,
                                               threads=2, keep_events=shard)
        whole = self.folder / "merged.swage"
        swage.merge(whole, shards)
        self.same_bins("merged", swage.load(whole))
        self.same_bins("added", swage.load(shards))
        histogram = dict(self.case.histogram)
        if self.case.card.get("Weights", {}).get("General") is False:
            histogram.update(Specialize=["LQ"], General=False)
        again = self.reweight({"Histograms": {"h": histogram}},
                              self.case.random.choice([whole, shards]), threads=2)
        self.same("weights of saved events", self.weights, again.weights[self.case.scheme])
        self.same_bins("bins of saved events", again.run)

    def floating(self):
        """Some real parameters, with their values at the point."""
        free = [name for name in self.case.point if name.partition(":")[0] not in self.case.fixed]
        found = {}
        for name in self.case.random.sample(free, min(len(free),
                                                      self.case.random.choice([0, 1, 3, 6]))):
            value = self.case.point[name]
            found.update(self.case.some([(name + ":re", value.real), (name + ":im", value.imag)],
                                        0.8) if isinstance(value, complex) else {name: value})
        return found

    def template(self):
        normalization = self.case.random.choice(["default", "default", "sum", "rates", "none"])
        floating = self.floating()
        x = np.array(list(floating.values()))
        expected = self.evaluate(self.run, normalization=normalization)
        template = swage.Template.from_bytes(self.run.template(
            "h", self.case.scheme, list(floating), self.case.point,
            specialization=self.case.specialization, normalization=normalization).to_bytes())
        self.same("template", expected.values(True), template.values(x))
        if self.case.histogram["Errors"]:
            self.same("template, squares", expected.variances(True), template.variances(x))
        if floating:
            moved = {**self.case.point, **dict(zip(floating, 1.5 * x))}
            self.same("template, moved",
                      self.evaluate(self.run, moved, normalization=normalization).values(True),
                      template.values(np.array([x, 1.5 * x]))[1])

    def takes(self, route):
        """Returns False if the route is refused for a good reason."""
        try:
            route()
        except swage.SwageError as error:
            if not (reason := REFUSALS.search(str(error))):
                raise
            self.counts[f"refused: {reason[0]}"] += 1
            return False
        return True


def try_card(seed, counts):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", swage.SwageWarning)
        trial = Trial(seed, folder, counts)
        routes = [trial.reloaded, trial.merged, trial.template,
                  *([trial.without_specialization] if trial.case.specialization else [])]
        if trial.takes(trial.first_pass):
            counts["cards to the end"] += all([trial.takes(route) for route in routes])
        counts["cards"] += 1


def main(first, end):
    counts = collections.Counter()
    for seed in range(first, end):
        try:
            try_card(seed, counts)
        except (AssertionError, swage.SwageError) as error:
            counts["findings"] += 1
            print(f"seed {seed}: {type(error).__name__}: {' '.join(str(error).split())[:400]}",
                  flush=True)
    print(dict(counts))
    return int(counts["findings"] > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
