"""Going through a sample, and putting each of its decays among candidates."""

from __future__ import annotations

import collections
import contextlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._common import Array
from .._events import Pass
from .._ffi import check as check_status
from .._ffi import ffi, lib, take_text
from .._handle import Card
from .._run import Events, Run, path_list
from .._tables.columns import column_names, table_for
from ..errors import CancelledError, InvalidError
from ._kinematics import Chain
from ._result import Check, DecayCheck, Distribution
from ._statistics import Comparison, moments

MOST_EVENTS = 20000  # by default

_CANDIDATES = 48  # for each decay, the real one among them
_MOST_PARTICLES = 4096
_BINS = 10
_RANGES = {"cos_theta_l": (-1, 1), "cos_theta_v": (-1, 1), "chi": (0, np.pi),
           "cos_theta_h": (-1, 1), "phi_h": (0, np.pi)}
_PARTICLE = np.dtype([("p", float, 4), ("pdg", np.int32), ("parent", np.int32)])
_DELIVER = dict(ffi.typeof("swage_reweight_request").fields)["deliver"].type

# The codes, the parents, and which particles an amplitude takes.
Shape = tuple[tuple[int, ...], tuple[int, ...], tuple[bool, ...]]


class _Collector(Pass):
    """Keeps, for each kind of decay, the variables and chances of all candidates."""

    def __init__(self, run: Any, most_events: int, random: np.random.Generator) -> None:
        super().__init__(run, None, lambda rows: None, 1, None, None)
        self.events = self.failed = 0
        self.kinds: dict[str, list[dict[str, Array]]] = collections.defaultdict(list)
        self._most_events, self._random = most_events, random
        self._base_weight: float | None = None

    def _call(self, call: Callable[[Any, Any], int]) -> None:
        deliver = ffi.callback(_DELIVER, self._deliver)

        def with_batches(request: Any, summary: Any) -> int:
            request.deliver = deliver
            return call(request, summary)

        super()._call(with_batches)

    def _deliver(self, _context: Any, batch: Any, _progress: Any, _result: Any) -> bool:
        try:
            shapes = collections.defaultdict(list)
            for shape, place, momenta in self._decays(batch):
                shapes[shape].append((place, momenta))
            for shape, decays in shapes.items():
                if chain := Chain.find(*shape):
                    self._add(batch, chain, *zip(*decays))
        except BaseException as error:
            self._error = self._error or error
        return self._goes_on() and self.events < self._most_events

    def _decays(self, batch: Any) -> Iterator[tuple[Shape, tuple[int, int], Array]]:
        particles, n = ffi.new("swage_particle **"), ffi.new("size_t *")
        used = ffi.new("bool[]", _MOST_PARTICLES)
        for event in range(min(lib.swage_batch_size(batch), self._most_events - self.events)):
            self.events += 1
            if lib.swage_batch_outcome(batch, event, ffi.NULL) == lib.SWAGE_EVENT_FAILED:
                self.failed += 1
                continue
            self._check_unweighted(lib.swage_batch_base_weight(batch, event))
            for process in range(lib.swage_batch_processes(batch, event, ffi.NULL, 0)):
                check_status(lib.swage_batch_tree(batch, event, process, particles, n, used,
                                                  _MOST_PARTICLES))
                tree = np.frombuffer(ffi.buffer(particles[0], n[0] * _PARTICLE.itemsize), _PARTICLE)
                shape = tuple(tree["pdg"].tolist()), tuple(tree["parent"].tolist())
                yield (*shape, tuple(used[0:n[0]])), (event, process), tree["p"]

    def _check_unweighted(self, weight: float) -> None:
        if self._base_weight not in (None, weight):
            raise InvalidError(f"the check needs unweighted events, but event {self.events - 1} "
                               f"has the weight {weight:g} and the first {self._base_weight:g}")
        self._base_weight = weight

    def _add(self, batch: Any, chain: Chain, places: tuple[tuple[int, int], ...],
             momenta: tuple[Array, ...]) -> None:
        candidates = chain.candidates(np.array(momenta), _CANDIDATES, self._random)
        squares = np.empty(candidates.shape[:2])
        for place, own, values in zip(places, candidates, squares):
            check_status(lib.swage_batch_denominators(
                batch, *place, ffi.from_buffer("double[]", own), _CANDIDATES,
                ffi.from_buffer("double[]", values)))
        density = squares * chain.phase_space(candidates)
        variables = chain.variables(candidates)
        variables["rank"] = _ranks(squares)
        variables["chance"] = density / np.maximum(density.sum(axis=1, keepdims=True), 1e-300)
        self.kinds[self._name(chain)].append(
            {name: values.astype(np.float32) for name, values in variables.items()})

    def _name(self, chain: Chain) -> str:
        """The decay with a negative lepton, and which of its daughters have no decay to look at."""
        codes = [chain.codes[i] for i in (chain.parent, chain.hadron, chain.lepton, chain.neutrino)]
        if codes[2] < 0:
            codes = [lib.swage_conjugate(code) for code in codes]
        name = take_text(lib.swage_run_vertex_string, self.run, codes, len(codes))
        has_spin = {chain.hadron: abs(codes[1]) % 10 > 1, chain.lepton: abs(codes[2]) == 15}
        summed = [word for word, i in (("hadron", chain.hadron), ("tau", chain.lepton))
                  if has_spin[i] and i not in chain.daughters]
        return f"{name} ({' and '.join(summed)} spin summed)" if summed else name


def _ranks(squares: Array) -> Array:
    """The share of the other candidates that have a smaller amplitude, less that with a larger.
    Amplitudes that differ by rounding alone count as equal."""
    smaller = squares[:, None, :] < squares[:, :, None] * (1 - 1e-4)
    ranks: Array = smaller.mean(axis=2) - smaller.mean(axis=1)
    return ranks


def _distribution(values: Array, chances: Array, limits: tuple[float, float]) -> Distribution:
    edges = np.linspace(*limits, _BINS + 1)
    bins = np.digitize(values, edges[1:-1])
    shares = np.array([(chances * (bins == k)).sum(axis=1, dtype=float) for k in range(_BINS)])
    return Distribution(edges, np.bincount(bins[:, 0], minlength=_BINS).astype(float),
                        shares.sum(axis=1), np.sqrt(abs(shares * (1 - shares)).sum(axis=1)))


def _compare(name: str, pieces: list[dict[str, Array]], random: np.random.Generator) -> DecayCheck:
    shared = [key for key in pieces[0] if all(key in piece for piece in pieces)]
    variables = {key: np.concatenate([piece[key] for piece in pieces]) for key in shared}
    chances, functions = variables["chance"], moments(variables)
    comparison = Comparison(np.stack([f for own in functions.values() for f in own], axis=-1),
                            chances, random)
    ends = np.cumsum([len(own) for own in functions.values()])
    p_values = {key: comparison.p_value(slice(end - len(own), end))
                for (key, own), end in zip(functions.items(), ends)}
    ranges = {"q2": (float(variables["q2"].min()), float(variables["q2"].max())), **_RANGES}
    distributions = {key: _distribution(variables[key], chances, limits)
                     for key, limits in ranges.items() if key in variables}
    return DecayCheck(name, len(chances), comparison.p_value(), p_values, distributions)


def check(card: Card, events: Events, *, options: Card | Sequence[Card] = (),
          most_events: int = MOST_EVENTS, seed: int = 0) -> Check:
    """Compares the semileptonic decays of a sample with what the card's denominator predicts.

    `events` is what `Run.reweight` takes, and its first `most_events` are used. They must be
    unweighted and have passed no cut. The masses of resonances and the fractions of the decay
    modes are taken as they are, and so are not checked. `options` is an option card, or several.
    """
    if most_events < 1:
        raise InvalidError(f"the number of events must be at least 1, not {most_events}")
    run, random = Run(card), np.random.default_rng(seed)
    with run._handle as c_run:
        for settings in [options] if isinstance(options, (str, Mapping, os.PathLike)) else options:
            run._handle.read(settings, "options")
        run._handle.read({"Swage": {"DenominatorWeights": True}}, "options")
        collector = _Collector(c_run, most_events, random)
        with contextlib.suppress(CancelledError):  # It has enough events.
            if (names := column_names(events)) is None:
                collector.over_files(path_list(events))
            else:
                collector.over_table(table_for(c_run, events, names))  # type: ignore[arg-type]
    if not collector.kinds:
        raise InvalidError(f"none of the {collector.events} events has a decay to a hadron and two "
                           f"leptons that the card accepts; {collector.failed} of them failed")
    decays = [_compare(name, pieces, random) for name, pieces in collector.kinds.items()]
    return Check(tuple(sorted(decays, key=lambda decay: -decay.decays)), collector.events,
                 collector.failed)
