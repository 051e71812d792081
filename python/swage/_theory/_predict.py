"""Predictions without events: rates, their ratio, asymmetries and angular coefficients."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _classes, _rates
from .._common import Array, finite_array, unknown
from .._ffi import PathLike, check, lib
from .._handle import Card, Handle, Point
from ..errors import InvalidError, UnknownError
from . import _decay, _quadrature
from ._decay import Decay

MAIN = ("rate", "R", "A_FB", "P_l", "F_L")
_NODES = 10


@dataclasses.dataclass(frozen=True, eq=False)
class Prediction:
    """The observables of one vertex. `p.R` and `p["R"]` are the same, and `p.errors["R"]` is its
    error. Each is a number, or an array over bins or points; None if it does not apply.

    `rate` is in GeV and lacks |V_cb|² or |V_ub|²; at points of q² it is dΓ/dq². `J_over_rate` has
    the twelve J of a vector hadron, or else a, b and c; `p["J_1s"]` is one of them.
    """

    vertex: str
    form_factors: _classes.Facts | None  # as `swage.parametrizations` describes the class
    q2: Array  # the edges of the bins, or the points
    is_differential: bool
    variations: tuple[str, ...]
    values: dict[str, Any]  # by observable
    changes: dict[str, Array]  # [variation], then as the values: the derivatives by the shifts

    def __getitem__(self, name: str) -> Any:
        if name not in self.values and name not in MAIN:
            raise unknown("observable", name, self.values)
        return self.values.get(name)

    rate = property(lambda self: self["rate"])
    R = property(lambda self: self["R"])
    A_FB = property(lambda self: self["A_FB"])
    P_l = property(lambda self: self["P_l"])
    F_L = property(lambda self: self["F_L"])
    J_over_rate = property(lambda self: self._nested(self.values.get)["J_over_rate"])

    def _nested(self, of: Callable[[str], Any]) -> dict[str, Any]:
        return {**{name: of(name) for name in MAIN},
                "J_over_rate": {name[2:]: of(name) for name in self.values if name not in MAIN}}

    @property
    def has_errors(self) -> bool:
        """False for a class without variations, and for one whose shifts are no errors."""
        return self.form_factors is not None and _classes.has_errors(self.form_factors)

    def error(self, name: str) -> Any:
        """The form factors' part, to first order; None without `has_errors`."""
        if self[name] is None or not self.has_errors:
            return None
        return np.sqrt(np.square(self.changes[name]).sum(axis=0))[()]

    @property
    def errors(self) -> dict[str, Any]:
        """With the keys of `to_dict`."""
        return self._nested(self.error)

    def covariance(self, *names: str) -> Array:
        """Of these observables, or of all in the order of `values`. Bins count fastest."""
        if not self.has_errors:
            raise InvalidError("this prediction has no errors: its class needs a covariance")
        for name in names:
            if self[name] is None:
                raise InvalidError(f"{name} does not apply to {self.vertex}")
        rows = np.concatenate([self.changes[name].reshape(len(self.variations), -1)
                               for name in names or self.values], axis=1)
        return np.asarray(rows.T @ rows)

    def kept(self, name: str) -> Array:
        """The share of an observable's error that the first 1, 2, ... variations have."""
        total = np.sqrt(np.cumsum(np.square(self.changes[name]), axis=0))
        whole = total[-1:]
        return np.asarray(np.divide(total, whole, out=np.ones_like(total), where=whole > 0))

    def to_dict(self) -> dict[str, Any]:
        """What `swage predict --format json` prints."""
        known = self.form_factors or {}
        result = {"vertex": self.vertex, "form_factors": known.get("key"), "q2": self.q2,
                  "differential": self.is_differential, **self._nested(self.values.get),
                  "errors": self.errors, "errors_from": known.get("source"),
                  "notes": known.get("notes", [])}
        if self.has_errors:
            result["covariance"] = {"of": list(self.values), "matrix": self.covariance()}
        return dict(plain(result))


def plain(value: Any) -> Any:
    """For JSON, which has neither arrays nor NaN."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (np.ndarray, np.generic)):
        return plain(value.tolist())
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _quotient(above: Array, below: Array) -> Array:
    """Of two arrays [bin][the value, then its derivatives]. It is NaN where nothing decays."""
    with np.errstate(divide="ignore", invalid="ignore"):
        value = np.where(below[:, :1] != 0, above[:, :1] / below[:, :1], np.nan)
        return np.concatenate([value, (above[:, 1:] - value * below[:, 1:]) / below[:, :1]], axis=1)


@dataclasses.dataclass
class _Integrator:
    handle: Handle
    point: Any
    name: str | None
    q2: Array
    is_differential: bool

    def _rules(self, decay: Decay) -> list[_quadrature.Rule]:
        least, most = decay.q2_range
        if not self.is_differential:
            return [_quadrature.in_q2(low, high, least, most, _NODES)
                    for low, high in zip(self.q2, self.q2[1:])]
        inside = [np.array([q2] if least < q2 < most else []) for q2 in self.q2.ravel()]
        return [(nodes, np.ones_like(nodes)) for nodes in inside]

    def __call__(self, decay: Decay) -> dict[str, Array] | None:
        """The densities in each bin or at each point; None if all lie outside the decay's range."""
        rules = self._rules(decay)
        nodes, weights = _quadrature.join(rules)
        if not len(nodes):
            return None
        owners = np.repeat(np.arange(len(rules)), [len(rule[0]) for rule in rules])
        sums = {}
        for key, values in _decay.densities(self.handle, self.point, decay, self.name,
                                            nodes).items():
            if not np.isfinite(values).all():
                raise InvalidError(f"the rate of {decay.name} is not finite; check the "
                                   "coefficients and options")
            sums[key] = np.zeros((len(rules), values.shape[1]))
            np.add.at(sums[key], owners, weights[:, None] * values)
        return sums


def _ratio_of_leptons(integrate: _Integrator, decay: Decay, rate: Array,
                      spaces: set[str]) -> Array | None:
    """Γ(τ)/Γ(μ), if both decays have an amplitude. It adds their spaces to `spaces`."""
    rates = []
    for flavour in _decay.TAU, _decay.MUON:
        try:
            other = _decay.describe(integrate.handle.run, decay.with_lepton(flavour))
        except UnknownError:
            return None
        spaces.add(other.space)
        sums = {"rate": rate} if other == decay else integrate(other)
        rates.append(sums["rate"] if sums else np.zeros_like(rate))
    return _quotient(*rates)


def _edges(decay: Decay, q2: ArrayLike | None, w: ArrayLike | None) -> Array:
    if q2 is None and w is None:
        return np.array([0, decay.q2_range[1]])
    what = "q2" if w is None else "w"
    edges = finite_array(q2 if w is None else w, what)  # type: ignore[arg-type]
    if edges.ndim != 1 or len(edges) < 2 or not (np.diff(edges) > 0).all():
        raise InvalidError(f"{what} takes a range, or the increasing edges of bins; for the "
                           "differential rate at points of q2, use at=")
    return edges if w is None else np.asarray(decay.q2_of(edges[::-1]))


def predict(vertex: _rates.Vertex, name: str | None = None, point: Point | None = None, *,
            q2: ArrayLike | None = None, w: ArrayLike | None = None, at: ArrayLike | None = None,
            options: Card | None = None, card: Card | None = None,
            plugins: Iterable[PathLike] = ()) -> Prediction:
    """The observables of a decay to a hadron, a lepton and a neutrino, with the class `name`.

        p = swage.predict("B0barD*+Tau-Nu", "HPQCD2023Var")
        p.R, p.errors["R"]

    `q2` is a range in GeV², or the edges of bins, and `w` the same in w; the default is the whole
    range. `at` gives values of q² instead, for differential observables. R is the rate with a τ
    over that with a μ in the same range, each with the coefficients of its own space.
    """
    if sum(given is not None for given in (q2, w, at)) > 1:
        raise InvalidError("give one of q2, w and at")
    with _decay.set_up(vertex, name, card, options, plugins) as (handle, decay):
        check(lib.swage_start(handle.run))
        return predict_in(handle, decay, name, point, q2=q2, w=w, at=at)


def predict_in(handle: Handle, decay: Decay, name: str | None, point: Point | None, *,
               q2: ArrayLike | None = None, w: ArrayLike | None = None,
               at: ArrayLike | None = None) -> Prediction:
    """`predict` in a run that _decay.set_up has made."""
    known = _classes.facts(handle, decay.prefix, name) if name else None
    places = _edges(decay, q2, w) if at is None else finite_array(at, "at")
    with handle.point(point) as chosen:
        integrate = _Integrator(handle, chosen, name, places, at is not None)
        sums = integrate(decay)
        if sums is None:
            raise InvalidError(f"{decay.name} has q2 from {decay.q2_range[0]:.6g} to "
                               f"{decay.q2_range[1]:.6g} GeV^2, and nothing was asked for in there")
        rate, spaces = sums.pop("rate"), {decay.space}
        ratio = _ratio_of_leptons(integrate, decay, rate, spaces)
        _decay.warn_if_idle(handle, chosen, known, spaces)
    if known:
        _classes.warn_of_identity(known)
    rows = {"rate": rate, **({} if ratio is None else {"R": ratio}),
            **{key: _quotient(values, rate) for key, values in sums.items()}}
    shape = places.shape if at is not None else () if len(places) == 2 else (len(places) - 1,)
    order = slice(None, None, 1 if w is None else -1)
    return Prediction(
        decay.name, known, places if w is None else places[::-1], at is not None,
        tuple(known["variations"] if known else ()),
        {key: row[order, 0].reshape(shape)[()] for key, row in rows.items()},
        {key: row[order, 1:].T.reshape(row.shape[1] - 1, *shape) for key, row in rows.items()})
