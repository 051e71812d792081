"""What the plugins provide, without events: parametrizations, form factors and rates."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _rates
from ._common import doubles, real_array, unknown
from ._ffi import c_text, c_texts, check, ffi, lib, take_text
from ._handle import Card, Handle, Point
from .errors import InvalidError

_SCHEME = "swage.rate"


@contextlib.contextmanager
def _with_plugins() -> Iterator[Handle]:
    handle = Handle()
    with handle as run:
        check(lib.swage_load_plugins(run, ffi.NULL))
        yield handle


def plugins() -> dict[str, Any]:
    """The plugins and all that they provide, under the keys that <swage/run.h> lists."""
    with _with_plugins() as handle:
        return dict(json.loads(take_text(lib.swage_describe_plugins, handle.run)))


def parametrizations(prefix: str | None = None) -> list[dict[str, Any]]:
    """The `prefix`, `name`, `plugin`, `help`, `cite` and `variations` of each form-factor class."""
    found = plugins()["parametrizations"]
    chosen = [entry for entry in found if prefix in (None, entry["prefix"])]
    if prefix is not None and not chosen:
        raise unknown("prefix", prefix, {entry["prefix"] for entry in found})
    return chosen


@dataclasses.dataclass(frozen=True, eq=False)
class FormFactors:
    """`ff["name"]` is one component. Each array has the shape of q2 in its last axes."""

    components: tuple[str, ...]
    variations: tuple[str, ...]
    values: NDArray[Any]  # [component], at the point's shifts
    changes: NDArray[Any]  # [component][variation], for a unit shift from the central values

    def __getitem__(self, component: str) -> Any:
        if component not in self.components:
            raise unknown("component", component, self.components)
        return self.values[self.components.index(component)]


def form_factors(prefix: str, name: str, q2: ArrayLike, point: Point | None = None, *,
                 s1: ArrayLike | None = None, s2: ArrayLike | None = None,
                 masses: Sequence[float] = (), pdg: Sequence[int] = (),
                 options: Card | None = None) -> FormFactors:
    """Evaluates a class such as ("BtoD*", "BGLVar") at one q² or an array of them, in GeV.

    Transitions to three hadrons also need `s1` and `s2`. `pdg` and `masses` are those of the parent
    and its daughter hadrons; the default is the prefix's first mode, with the table's masses.
    """
    if (s1 is None) != (s2 is None):
        raise InvalidError("s1 and s2 go together")
    given = [real_array(x, "an invariant") for x in (q2, s1, s2) if x is not None]
    invariants = np.stack(np.broadcast_arrays(*given), axis=-1)
    if not invariants.size:
        raise InvalidError("q2 is empty")
    with _with_plugins() as handle:
        handle.need_plugins()
        handle.read(options, "options")
        members = {"n_invariants": len(given), "unit": lib.swage_unit(handle.run),
                   "pdg": ffi.new("int32_t[]", list(pdg)) if len(pdg) else ffi.NULL,
                   "masses": ffi.new("double[]", list(masses)) if len(masses) else ffi.NULL,
                   "n_pdg": len(pdg), "n_masses": len(masses)}
        query = ffi.new("swage_ff_query *", members)
        rows = _evaluate(handle.run, prefix, name, query, invariants)
        with handle.point(point) as query.point:
            for group in {parameter.partition(":")[0] for parameter in point or ()}:
                if group != prefix + name:
                    raise InvalidError(f"{group} has no effect on {prefix}{name}")
            shifted = (_evaluate(handle.run, prefix, name, query, invariants)
                       if handle.moved(query.point, [prefix + name]) else rows)
        shifts = handle.names(lib.SWAGE_LIST_PARAMETERS, prefix + name)
        products = map("*".join, itertools.combinations_with_replacement(shifts, 2))
        return FormFactors(handle.names(lib.SWAGE_LIST_COMPONENTS, prefix),
                           (*shifts, *products)[:rows.shape[1] - 1], shifted[:, 0], rows[:, 1:])


def _evaluate(run: Any, prefix: str, name: str, query: Any,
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
    transition = _rates.spell([codes[0], *(code for code in codes[1:] if abs(code) >= 100)])
    return int(lib.swage_add_to_scheme(run, c_text(_SCHEME), c_texts([transition]), c_texts([name]),
                                       1))


def rate(vertex: _rates.Vertex, name: str | None = None, point: Point | None = None, *,
         options: Card | None = None) -> float:
    """A partial width in GeV, without |V_cb|² or |V_ub|²: `rate("B0barD*+Tau-Nu", "BLPR")`.

    `name` is the parametrization, if the vertex has form factors.
    """
    with _with_plugins() as handle:
        handle.need_plugins()
        run, vertices = handle.run, _rates.expand(vertex)
        check(lib.swage_add_to_scheme(run, c_text(_SCHEME), ffi.NULL, ffi.NULL, 0))
        # A string without charges also stands for decays that no current mediates.
        mediated = [codes for codes in vertices if any(abs(code) >= 100 for code in codes[1:])
                    and _choose_class(run, codes, "") == lib.SWAGE_OK]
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
            lib.swage_check_point(run, at)
    return _rates.common_width(vertex, found)
