"""What the plugins provide, without events: parametrizations, form factors and rates."""

from __future__ import annotations

import dataclasses
import itertools
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _classes, _rates
from ._common import Array, doubles, real_array, unknown
from ._ffi import c_text, c_texts, check, ffi, lib, take_text
from ._handle import Card, Handle, Point, parameter_value
from ._plugins import with_plugins
from ._theory import _bases
from .errors import InvalidError

_SCHEME = "swage rate"


def plugins() -> dict[str, Any]:
    """The plugins and all that they provide, under the keys that <swage/run.h> lists."""
    with with_plugins() as handle:
        return dict(json.loads(take_text(lib.swage_describe_plugins, handle.run)))


def parametrizations(prefix: str | None = None) -> list[dict[str, Any]]:
    """Describes each form-factor class: its `prefix`, `name`, `plugin`, `help`, `cite` and
    `variations`, where its `errors` come from, and the rest that <swage/theory.h> lists."""
    with with_plugins() as handle:
        prefixes = handle.names(lib.SWAGE_LIST_PREFIXES)
        if prefix is not None and prefix not in prefixes:
            raise unknown("prefix", prefix, prefixes)
        return [_classes.facts(handle, chosen, name) for chosen in prefixes
                if prefix in (None, chosen)
                for name in handle.names(lib.SWAGE_LIST_PARAMETRIZATIONS, chosen)]


@dataclasses.dataclass(frozen=True, eq=False)
class FormFactors:
    """`ff["name"]` is one component. Each array has the shape of q2 in its last axes."""

    components: tuple[str, ...]
    variations: tuple[str, ...]
    values: NDArray[Any]  # [component], at the point's shifts
    changes: NDArray[Any]  # [component][variation], for a unit shift from the central values
    q2: Array | None = None
    w: Array | None = None  # None unless there is one hadron
    facts: _classes.Facts | None = None  # as `parametrizations` describes the class

    def _index(self, component: str) -> int:
        if component not in self.components:
            raise unknown("component", component, self.components)
        return self.components.index(component)

    def __getitem__(self, component: str) -> Any:
        return self.values[self._index(component)]

    @property
    def has_errors(self) -> bool:
        """False for a class without variations, and for one whose shifts are no errors."""
        return self.facts is not None and _classes.has_errors(self.facts)

    def _deviations(self) -> NDArray[Any]:
        if not self.facts or not self.has_errors:
            raise InvalidError("this class has no errors; take one with a covariance")
        return self.changes[:, :len(self.facts["variations"])]

    @property
    def errors(self) -> Array:
        """With the shape of `values`. InvalidError without `has_errors`."""
        return np.asarray(np.sqrt(np.square(np.abs(self._deviations())).sum(axis=1)))

    def error(self, component: str) -> Any:
        return self.errors[self._index(component)]

    @property
    def covariance(self) -> NDArray[Any]:
        """Of `values.ravel()`."""
        rows = np.moveaxis(self._deviations(), 1, 0).reshape(-1, self.values.size)
        return np.asarray(rows.T @ rows.conj())


def form_factors(prefix: str, name: str, q2: ArrayLike | None = None, point: Point | None = None,
                 *, w: ArrayLike | None = None, basis: str = _bases.COMPONENTS,
                 s1: ArrayLike | None = None, s2: ArrayLike | None = None,
                 masses: Sequence[float] = (), pdg: Sequence[int] = (),
                 options: Card | None = None, card: Card | None = None) -> FormFactors:
    """Evaluates a class such as ("BtoD*", "BGLVar") at one q² or w, or an array of them, in GeV.

    `basis` is "components", or one that papers use: "helicity" (V, A0, A1, A12), "hqet" (h_A1,
    h_V), "ratios" (h_A1, R1, R2) or "bgl" (g, f, F1, F2). Transitions to three hadrons also need
    `s1` and `s2`. `pdg` and `masses` are those of the parent and its daughter hadrons; the default
    is the prefix's first mode, with the table's masses.
    """
    with with_plugins() as handle:
        handle.need_plugins()
        handle.read(card, "card")
        handle.read(options, "options")
        found = form_factors_in(handle, prefix, name, q2, point, w=w, basis=basis, s1=s1, s2=s2,
                                masses=masses, pdg=pdg)
        lib.swage_check_options(handle.run, c_texts([prefix + name]), 1)
        return found


def two_masses(handle: Handle, prefix: str, masses: Sequence[float],
               pdg: Sequence[int]) -> tuple[float, float] | None:
    """Of the parent and the hadron, in the run's unit; None unless there is one hadron."""
    transitions = json.loads(take_text(lib.swage_describe_plugins, handle.run))["transitions"]
    mode = next((entry["modes"][0] for entry in transitions if entry["prefix"] == prefix), ())
    if len(mode) != 2:
        return None
    if len(masses) == 2:
        return masses[0], masses[1]
    M, m = (lib.swage_mass(handle.run, code) / lib.swage_unit(handle.run)
            for code in (pdg if len(pdg) == 2 else mode))
    return M, m


def _recoil(pair: tuple[float, float] | None, q2: ArrayLike | None, w: ArrayLike | None) -> Any:
    if (q2 is None) == (w is None):
        raise InvalidError("give either q2 or w")
    if q2 is not None:
        return real_array(q2, "an invariant")
    if w is None or pair is None:
        raise InvalidError("w is defined for transitions to one hadron; give q2")
    return pair[0] ** 2 + pair[1] ** 2 - 2 * pair[0] * pair[1] * real_array(w, "w")


def form_factors_in(handle: Handle, prefix: str, name: str, q2: ArrayLike | None,
                    point: Point | None, *, w: ArrayLike | None = None,
                    basis: str = _bases.COMPONENTS, s1: ArrayLike | None = None,
                    s2: ArrayLike | None = None, masses: Sequence[float] = (),
                    pdg: Sequence[int] = ()) -> FormFactors:
    """`form_factors` in a run that has its plugins and options."""
    if (s1 is None) != (s2 is None):
        raise InvalidError("s1 and s2 go together")
    known, pair = _classes.facts(handle, prefix, name), two_masses(handle, prefix, masses, pdg)
    components = handle.names(lib.SWAGE_LIST_COMPONENTS, prefix)
    chosen = _bases.find(prefix, components, basis)
    given = [_recoil(pair, q2, w), *(real_array(x, "an invariant") for x in (s1, s2)
                                     if x is not None)]
    invariants = np.stack(np.broadcast_arrays(*given), axis=-1)
    if not invariants.size:
        raise InvalidError("q2 is empty")
    asked = invariants[..., 0].copy()
    if pair and basis != _bases.COMPONENTS:
        invariants[..., 0] = _off_the_ends(*pair, asked)
    members = {"n_invariants": len(given), "unit": lib.swage_unit(handle.run),
               "pdg": ffi.new("int32_t[]", list(pdg)) if len(pdg) else ffi.NULL,
               "masses": ffi.new("double[]", list(masses)) if len(masses) else ffi.NULL,
               "n_pdg": len(pdg), "n_masses": len(masses)}
    query = ffi.new("swage_ff_query *", members)
    rows = _evaluate_with_poles(handle.run, prefix, name, query, invariants)
    with handle.point(point) as query.point:
        for group in {parameter.partition(":")[0] for parameter in point or ()}:
            if group != prefix + name:
                raise InvalidError(f"{group} has no effect on {prefix}{name}")
        shifted = (_evaluate_with_poles(handle.run, prefix, name, query, invariants)
                   if handle.moved(query.point, [prefix + name]) else rows)
    values, changes = shifted[:, 0], rows[:, 1:]
    if pair and basis != _bases.COMPONENTS:
        components = chosen.names
        values, changes = _in_basis(chosen, _bases.Recoil(*pair, invariants[..., 0]), values, rows)
    shifts = known["variations"]
    products = map("*".join, itertools.combinations_with_replacement(shifts, 2))
    return FormFactors(components, (*shifts, *products)[:changes.shape[1]], values, changes, asked,
                       _bases.Recoil(*pair, asked).w if pair else None, known)


def _evaluate_with_poles(run: Any, prefix: str, name: str, query: Any,
                         invariants: Array) -> NDArray[Any]:
    """At q² = 0 a variation of a component with a pole can be 0/0. The limit is taken then."""
    try:
        return evaluate(run, prefix, name, query, invariants)
    except InvalidError:
        if invariants.shape[-1] > 1 or invariants.all():
            raise
    near, nearer = (evaluate(run, prefix, name, query,
                             np.where(invariants == 0, q2 / query.unit ** 2, invariants))
                    for q2 in (2e-5, 1e-5))
    is_pole = (np.abs(nearer) > 1.5 * np.abs(near)) & (np.abs(nearer) > 1e-2)
    return np.where(is_pole, np.copysign(np.inf, nearer.real), 2 * nearer - near)


def _off_the_ends(M: float, m: float, q2: Array) -> Array:
    """Some components are infinite at q² = 0, or 0/0 at w = 1, where a paper's basis is finite."""
    most, margin = (M - m) ** 2, 1e-8 * M * m
    return np.where(np.abs(q2) < margin, margin,
                    np.where(np.abs(q2 - most) < margin, most - margin, q2))


def _in_basis(basis: _bases.Basis, recoil: _bases.Recoil, values: NDArray[Any],
              rows: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """A tiny imaginary step gives the exact derivative, also of a basis that has ratios."""
    step = 1e-30
    with np.errstate(divide="ignore", invalid="ignore"):
        moved = basis.from_components(recoil, list(rows[:, :1] + 1j * step * rows[:, 1:]))
        result = np.array(basis.from_components(recoil, list(values)))
    if not np.isfinite(result).all():
        raise InvalidError("the form factors are not finite in this basis")
    return result, np.imag(moved) / step


def shift_matrix(handle: Handle, point: Any, group: str, n_columns: int) -> Array:
    """What multiplies a class's columns to give its value at a point, then its derivatives."""
    shifts = np.array([parameter_value(point, group, name).real
                       for name in handle.names(lib.SWAGE_LIST_PARAMETERS, group)])
    matrix = np.eye(1 + len(shifts), n_columns)
    matrix[0, 1:1 + len(shifts)] = shifts
    pairs = itertools.combinations_with_replacement(range(len(shifts)), 2)
    for column, (a, b) in zip(range(1 + len(shifts), n_columns), pairs):
        matrix[0, column] = shifts[a] * shifts[b]
        matrix[1 + a, column] += shifts[b]
        matrix[1 + b, column] += shifts[a]
    return matrix


def evaluate(run: Any, prefix: str, name: str, query: Any,
             invariants: NDArray[np.float64]) -> NDArray[Any]:
    """[component][column], and then the shape of q2."""
    result, rows = ffi.new("swage_ff_values *"), []
    for row in np.ascontiguousarray(invariants).reshape(-1, invariants.shape[-1]):
        query.invariants = doubles(row)
        check(lib.swage_form_factors(run, c_text(prefix), c_text(name), query, result))
        size = result.components * result.columns * ffi.sizeof("swage_complex")
        rows.append(np.frombuffer(bytes(ffi.buffer(result.values, size)), np.complex128))
        lib.swage_free(result.values)
    values = np.stack(rows, -1).reshape(result.components, result.columns, *invariants.shape[:-1])
    return values if result.is_complex else values.real.copy()


def _choose_class(run: Any, codes: list[int], name: str) -> int:
    """Gives a class to the transition of a vertex, which is its parent and its daughter hadrons."""
    transition = _rates.spell([codes[0], *(code for code in codes[1:] if abs(code) >= 100)], run)
    return int(lib.swage_add_to_scheme(run, c_text(_SCHEME), c_texts([transition]), c_texts([name]),
                                       1))


def rate(vertex: _rates.Vertex, name: str | None = None, point: Point | None = None, *,
         options: Card | None = None) -> float:
    """A partial width in GeV, without |V_cb|² or |V_ub|²: `rate("B0barD*+Tau-Nu", "BLPR")`.

    `name` is the parametrization, if the vertex has form factors.
    """
    with with_plugins() as handle:
        handle.need_plugins()
        run, vertices = handle.run, _rates.expand(vertex, handle.run)
        check(lib.swage_add_to_scheme(run, c_text(_SCHEME), ffi.NULL, ffi.NULL, 0))
        # A string without charges also stands for decays that no current mediates.
        mediated = [codes for codes in vertices if _choose_class(run, codes, "") == lib.SWAGE_OK]
        if mediated and name is None:
            raise InvalidError(f"{vertex} has form factors: name one of their parametrizations")
        if name is not None and not mediated:
            raise InvalidError(f"no plugin has form factors for {vertex}; if it needs none, leave "
                               f"out '{name}'")
        for codes in mediated:
            check(_choose_class(run, codes, name or ""))
        handle.read(options, "options")
        with handle.point(point) as at:
            found = _rates.widths(run, at, mediated or vertices, _SCHEME, "", compute=True)
            lib.swage_check_options(run, ffi.NULL, 0)
            lib.swage_check_point(run, at)
    return _rates.common_width(vertex, found)
