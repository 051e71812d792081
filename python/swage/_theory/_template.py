"""A template of partial widths in bins of q² or w and the angles, for fits without a simulation.

The nodes of a quadrature are weighted as events of pure phase space, so the library fills the
histogram and makes the template, as it does for a sample.
"""

from __future__ import annotations

import dataclasses
import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _classes, _rates
from .._common import Array, doubles, finite_array, unknown
from .._ffi import MACROS, PathLike, c_text, c_texts, check, ffi, kept_text, lib, take_text, text
from .._handle import Card, Handle, Point
from .._template import Template
from ..errors import InvalidError
from . import _decay, _quadrature
from ._decay import Decay
from ._quadrature import Rule

_HISTOGRAM = "prediction"
_ANGLES = {"cos_theta_l": (-1.0, 1.0), "cos_theta_v": (-1.0, 1.0), "chi": (0.0, math.pi),
           "chi_signed": (-math.pi, math.pi)}
_NODES, _EVENTS_AT_ONCE, _MOST_EVENTS = 4, 4096, 10 ** 9

# The rotations of a tetrahedron. Their mean is that over all rotations, for a hadron of spin 1.
_TETRAHEDRON = np.array([np.roll(np.diag([a, b, a * b]), shift, axis=0) for shift in range(3)
                         for a in (1.0, -1.0) for b in (1.0, -1.0)])


def _read_axes(decay: Decay, axes: Mapping[str, ArrayLike]) -> dict[str, Array]:
    """The edges of each axis. A number stands for that many equal bins over the whole range."""
    M, m = decay.masses[0], decay.masses[decay.hadron]
    ranges = {"q2": decay.q2_range, "w": (1.0, (M * M + m * m - decay.q2_range[0]) / (2 * M * m)),
              **_ANGLES}
    edges = {}
    for name, given in axes.items():
        if name not in ranges:
            raise unknown("axis of a prediction", name, ranges)
        is_count = isinstance(given, (int, np.integer)) and given > 0
        edges[name] = (np.linspace(*ranges[name], given + 1) if is_count  # type: ignore
                       else finite_array(given, name))
        if edges[name].ndim != 1 or len(edges[name]) < 2 or not (np.diff(edges[name]) > 0).all():
            raise InvalidError(f"the axis {name} takes a number of bins, or increasing edges")
    if not edges or {"q2", "w"} <= edges.keys() or {"chi", "chi_signed"} <= edges.keys():
        raise InvalidError("give at least one axis; of q2 and w only one, and one of the two chi")
    return edges


def _bins(edges: Mapping[str, Array], name: str) -> list[tuple[float, float]]:
    """The parts of an angle's bins that lie in its range, or that range if it has no axis."""
    clipped = np.clip(edges.get(name, np.array(_ANGLES[name])), *_ANGLES[name])
    return [(low, high) for low, high in zip(clipped, clipped[1:]) if low < high]


def _cosine_rule(edges: Mapping[str, Array], name: str) -> Rule:
    """Unless all three angles are binned, the rate is quadratic in each cosine."""
    if len(edges.keys() & _ANGLES) < 3:
        return _quadrature.join([_quadrature.gauss(*ends, 2) for ends in _bins(edges, name)])
    angles, weights = _quadrature.join([_quadrature.in_angle(math.acos(high), math.acos(low), True)
                                        for low, high in _bins(edges, name)])
    return np.cos(angles), weights


def _chi_rule(edges: Mapping[str, Array]) -> Rule:
    bins = _bins(edges, "chi" if "chi" in edges else "chi_signed")
    if "chi" in edges:
        bins += [(-high, -low) for low, high in bins]
    return _quadrature.join([_quadrature.in_angle(*ends, False) for ends in bins])


def _q2_rule(decay: Decay, edges: Mapping[str, Array]) -> Rule:
    ends = decay.q2_of(edges["w"][::-1]) if "w" in edges else edges.get("q2", decay.q2_range)
    return _quadrature.join([_quadrature.in_q2(low, high, *decay.q2_range, _NODES)
                             for low, high in zip(ends, ends[1:])])


def _products(handle: Handle, decay: Decay, wanted: _rates.Vertex | None,
              has_angles: bool) -> list[int]:
    """What the hadron decays to; nothing if the vertex is weighted without that."""
    signatures = [(entry["kind"], signature)
                  for entry in json.loads(take_text(lib.swage_describe_plugins,
                                                    handle.run))["amplitudes"]
                  for signature in entry["signatures"]
                  if sorted(signature["vertex"]) == sorted(decay.codes)]
    if not has_angles and any(kind == "vertex" for kind, _ in signatures):
        return []
    hadron = decay.codes[decay.hadron]
    choices = [signature["products"] for _, signature in signatures
               if signature["through"] and signature["vertex"][signature["through"]] == hadron
               and (len(signature["products"]) == 2 or not has_angles)]
    if not choices or not decay.is_to_vector:
        raise InvalidError("cos_theta_v and chi need a vector meson that decays to two particles, "
                           f"which {decay.name} does not have")
    if wanted is None:  # the usual angular distribution is that of a decay to pseudoscalars
        return list(min(choices, key=lambda codes: any(abs(code) < 100 for code in codes)))
    for codes, choice in itertools.product(_rates.expand(wanted, handle.run), choices):
        for charge in codes, [lib.swage_conjugate(code) for code in codes]:
            if charge[0] == hadron and sorted(charge[1:]) == sorted(choice):
                return list(choice)
    raise InvalidError(f"no amplitude covers {wanted} after {decay.name}; there are "
                       + ", ".join(_rates.spell([hadron, *choice], handle.run)
                                   for choice in choices))


def _at_rest(mass: float, masses: Array) -> Array:
    """[product][E px py pz]: a decay with equal momenta in a plane, the first along z."""
    if masses.min() < 0 or masses.sum() >= mass:
        raise InvalidError("the hadron cannot decay with these masses")
    low, high = 0.0, mass
    for _ in range(60):
        k = (low + high) / 2
        low, high = (k, high) if np.hypot(masses, k).sum() < mass else (low, k)
    angles = 2 * math.pi * np.arange(len(masses)) / len(masses)
    return np.stack([np.hypot(masses, k), k * np.sin(angles), 0 * angles, k * np.cos(angles)], 1)


def _orientations(handle: Handle, decay: Decay, products: list[int],
                  rules: tuple[Rule, Rule] | None) -> tuple[Array, Array]:
    """[node][product][E px py pz] in the hadron's rest frame, and weights whose whole sum is 1."""
    if not products:
        return np.zeros((1, 0, 4)), np.ones(1)
    rest = _at_rest(decay.masses[decay.hadron],
                    np.array([lib.swage_mass(handle.run, code) for code in products]))
    if rules is None:
        vectors, weights = np.einsum("nij,pj->npi", _TETRAHEDRON, rest[:, 1:]), np.full(12, 1 / 12)
    else:
        cosines, chis = np.meshgrid(rules[0][0], rules[1][0], indexing="ij")
        vectors = _decay.daughter_direction(cosines, chis).reshape(-1, 1, 3) * rest[:, 3:]
        weights = np.outer(rules[0][1], rules[1][1]).ravel() / (4 * math.pi)
    energies = np.broadcast_to(rest[:, :1], (*vectors.shape[:2], 1))
    return np.concatenate([energies, vectors], axis=2), weights


def _along_z(p: Array, velocity: Array) -> Array:
    """Boosts [event][particle][4] from rest to each event's four-velocity, which is along z."""
    gamma, u = velocity[:, None, 0], velocity[:, None, 3]
    return np.stack([gamma * p[..., 0] + u * p[..., 3], p[..., 1], p[..., 2],
                     u * p[..., 0] + gamma * p[..., 3]], axis=-1)


@dataclasses.dataclass
class _Nodes:
    """All combinations of nodes in q², in cos θ_l and in the hadron's decay."""

    decay: Decay
    products: list[int]
    q2: Rule
    cosines: Rule
    orientations: tuple[Array, Array]

    def batches(self, run: Any, scale: float) -> Iterator[Any]:
        """Each is computed, and lasts until the next."""
        shape = len(self.q2[0]), len(self.cosines[0]), len(self.orientations[0])
        if not 0 < math.prod(shape) <= _MOST_EVENTS:
            raise InvalidError("the bins lie outside the range of the decay, or are too many")
        codes = [*self.decay.codes, *self.products]
        parents = [-1, 0, 0, 0, *[self.decay.hadron] * len(self.products)]
        result = ffi.new("swage_batch **")
        check(lib.swage_batch_new(run, result))
        with ffi.gc(result[0], lib.swage_batch_free) as batch:
            for first in range(0, math.prod(shape), _EVENTS_AT_ONCE):
                last = min(first + _EVENTS_AT_ONCE, math.prod(shape))
                momenta, weights = self._events(*np.unravel_index(np.arange(first, last), shape))
                lib.swage_batch_clear(batch)
                check(lib.swage_batch_add_events(
                    batch, len(weights), codes, parents, len(codes),
                    doubles(momenta / lib.swage_unit(run)), doubles(scale * weights)))
                check(lib.swage_batch_compute(batch))
                yield batch

    def _events(self, q: Any, lepton: Any, orientation: Any) -> tuple[Array, Array]:
        decay, q2 = self.decay, self.q2[0][q]
        p = decay.momenta(q2, self.cosines[0][lepton])
        products = _along_z(self.orientations[0][orientation],
                            p[:, decay.hadron] / decay.masses[decay.hadron])
        weights = (decay.phase_space(q2) * self.q2[1][q] * self.cosines[1][lepton]
                   * self.orientations[1][orientation])
        return np.concatenate([p, products], axis=1), weights


def _weights(batch: Any, point: Any) -> Array:
    weights, reason = np.empty(lib.swage_batch_size(batch)), ffi.new("char **")
    check(lib.swage_batch_weights(batch, point, c_text(_decay.SCHEME), ffi.NULL, doubles(weights)))
    for event in (*np.flatnonzero(np.isnan(weights))[:1], 0):
        if lib.swage_batch_outcome(batch, int(event), reason) != lib.SWAGE_EVENT_OK:
            raise InvalidError("a point of the quadrature has no weight: "
                               + (text(reason[0]) if reason[0] else "the card's Processes lack it"))
    return weights


def _calibrate(handle: Handle, point: Any, decay: Decay, name: str | None,
               products: list[int]) -> float:
    """A weight over pure phase space is |M|² times a constant, which this finds at one q²."""
    q2 = np.array([sum(decay.q2_range) / 2])
    nodes = _Nodes(decay, products, (q2, np.ones(1)), _quadrature.gauss(-1, 1, 2),
                   _orientations(handle, decay, products, None))
    total = sum(_weights(batch, point).sum() for batch in nodes.batches(handle.run, 1))
    if not total > 0:
        raise InvalidError(f"the rate of {decay.name} is 0 at this point; start from another")
    return float(_decay.densities(handle, point, decay, name, q2)["rate"][0, 0] / total)


def _defining_daughter_first(products: list[int]) -> list[int]:
    """The angles are those of the daughter with the largest code, and of two the positive one."""
    return sorted(products, key=lambda code: (abs(code), lib.swage_three_charge(code)),
                  reverse=True)


def _add_histogram(handle: Handle, edges: Mapping[str, Array], free: Iterable[str]) -> None:
    names = [kept_text(name) for name in edges]
    axes = [{"of": name, "bins": len(values) - 1, "edges": doubles(values)}
            for name, values in zip(names, edges.values())]
    for old in handle.names(lib.SWAGE_LIST_HISTOGRAMS):
        check(lib.swage_remove_histogram(handle.run, c_text(old)))
    check(lib.swage_add_histogram(handle.run, c_text(_HISTOGRAM), axes, len(axes),
                                  lib.SWAGE_HISTOGRAM_COLLAPSE))
    parameters = list(dict.fromkeys(free))
    check(lib.swage_float_parameters(handle.run, c_text(_HISTOGRAM), c_texts(parameters),
                                     len(parameters)))


def _declare_flat(handle: Handle, decay: Decay, products: list[int]) -> None:
    """A card may describe a sample, of which the nodes must know nothing."""
    run = handle.run
    for scheme in *handle.names(lib.SWAGE_LIST_SCHEMES), MACROS["SWAGE_INPUT_SCHEME"]:
        if scheme != _decay.SCHEME:
            lib.swage_remove_scheme(run, c_text(scheme))  # there may be no input scheme
    lib.swage_clear_processes(run)
    lib.swage_clear_phase_space(run, lib.SWAGE_BOTH_SIDES)
    vertices = [decay.name]
    if products:
        vertices.append(_rates.spell([decay.codes[decay.hadron], *products], run))
    for vertex in vertices:
        check(lib.swage_add_phase_space(run, lib.SWAGE_DENOMINATOR, c_text(vertex)))
    check(lib.swage_set_flag(run, b"Swage", b"Normalize", False))


def predict_template(vertex: _rates.Vertex, name: str | None, axes: Mapping[str, ArrayLike],
                     floating: Iterable[str] = (), point: Point | None = None, *,
                     hadron_decay: _rates.Vertex | None = None, options: Card | None = None,
                     card: Card | None = None, plugins: Iterable[PathLike] = ()) -> Template:
    """The partial width in each bin as a Template, in GeV and without |V_cb|² or |V_ub|².

        swage.predict_template("B0barD*+Mu-Nu", "JLQCD2023Var", {"w": 10},
                               ["BtoD*JLQCD2023Var:delta_e1"])

    `axes` has some of q2 or w, cos_theta_l, cos_theta_v, and chi or chi_signed. Each gets its
    edges, or a number of equal bins. The last two angles are those of `hadron_decay`, by default a
    decay to two pseudoscalars, with a branching ratio of 1. The rest is as in `Run.template`.
    """
    names = [floating] if isinstance(floating, str) else list(floating)
    with _decay.set_up(vertex, name, card, options, plugins) as (handle, decay), \
            handle.point(point) as chosen:
        run, edges = handle.run, _read_axes(decay, axes)
        has_angles = bool(edges.keys() & _ANGLES.keys() - {"cos_theta_l"})
        products = _defining_daughter_first(_products(handle, decay, hadron_decay, has_angles))
        _declare_flat(handle, decay, products)
        moved = handle.moved(chosen, list(handle.names(lib.SWAGE_LIST_PARAMETER_GROUPS)))
        _add_histogram(handle, edges, [*(":".join(n.split(":")[:2]) for n in names), *moved])
        check(lib.swage_start(run))
        _decay.warn_if_idle(handle, chosen, _classes.facts(handle, decay.prefix, name) if name
                            else None, {decay.space})
        rules = (_cosine_rule(edges, "cos_theta_v"), _chi_rule(edges)) if has_angles else None
        nodes = _Nodes(decay, products, _q2_rule(decay, edges), _cosine_rule(edges, "cos_theta_l"),
                       _orientations(handle, decay, products, rules))
        for batch in nodes.batches(run, _calibrate(handle, chosen, decay, name, products)):
            _weights(batch, chosen)
            check(lib.swage_batch_fill(batch))
        members = {"histogram": kept_text(_HISTOGRAM), "scheme": kept_text(_decay.SCHEME)}
        result = ffi.new("swage_template **")
        check(lib.swage_template_new(run, ffi.new("swage_histogram_query *", members), chosen,
                                     c_texts(names), len(names), result))
        return Template(result[0])
