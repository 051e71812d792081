"""The bases in which papers give form factors, and the maps to and from Swage's components.

Each map is a plain formula, so it also takes complex numbers, which gives exact derivatives.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._common import unknown

COMPONENTS = "components"
Values = Sequence[Any]


class Recoil(NamedTuple):
    """The masses of the parent and of the hadron, and q²."""

    M: Any
    m: Any
    q2: Any

    @property
    def w(self) -> Any:
        return (self.M ** 2 + self.m ** 2 - self.q2) / (2 * self.M * self.m)

    @property
    def r(self) -> Any:
        return self.m / self.M

    @property
    def kallen(self) -> Any:
        return ((self.M + self.m) ** 2 - self.q2) * ((self.M - self.m) ** 2 - self.q2)


Map = Callable[[Recoil, Values], Values]


@dataclasses.dataclass(frozen=True)
class Basis:
    """Its names are those of the V and A currents, of the densities, and of the tensor current."""

    groups: tuple[tuple[str, ...], ...]
    from_components: Map
    to_components: Map

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for group in self.groups for name in group)

    def then(self, other: Basis) -> Basis:
        """The basis whose maps `other` gives in terms of this one."""
        return Basis(other.groups,
                     lambda k, F: other.from_components(k, self.from_components(k, F)),
                     lambda k, F: self.to_components(k, other.to_components(k, F)))


def _groups(text: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(group.split()) for group in text.split("|"))


def _basis(names: str, from_components: Map, to_components: Map) -> Basis:
    return Basis(_groups(names), from_components, to_components)


def _reordered(components: Sequence[str], names: str) -> Basis:
    order = names.replace("|", " ").split()
    return _basis(names, lambda _, F: [F[components.index(name)] for name in order],
                  lambda _, F: [F[order.index(name)] for name in components])


# ---- A pseudoscalar hadron ----

_PSEUDOSCALAR = ("f_S", "f_0", "f_+", "f_T")


def _to_pseudoscalar_hqet(k: Recoil, F: Values) -> Values:
    f_S, f_0, f_plus, f_T = F
    M, m, root = k.M, k.m, np.sqrt(k.M * k.m)
    f_minus = (f_0 - f_plus) * (M * M - m * m) / k.q2
    return (((M + m) * f_plus + (M - m) * f_minus) / (2 * root),
            ((M - m) * f_plus + (M + m) * f_minus) / (2 * root),
            f_S / (root * (k.w + 1)), 2 * root * f_T)


def _from_pseudoscalar_hqet(k: Recoil, h: Values) -> Values:
    h_plus, h_minus, h_S, h_T = h
    M, m, root = k.M, k.m, np.sqrt(k.M * k.m)
    return (root * (k.w + 1) * h_S,
            root * ((k.w + 1) * h_plus / (M + m) - (k.w - 1) * h_minus / (M - m)),
            ((M + m) * h_plus - (M - m) * h_minus) / (2 * root), h_T / (2 * root))


_PSEUDOSCALAR_BASES = {
    COMPONENTS: _reordered(_PSEUDOSCALAR, "f_0 f_+ | f_S | f_T"),
    "helicity": _basis("f_+ f_0 | f_S | f_T", lambda k, F: (F[2], F[1], F[0], (k.M + k.m) * F[3]),
                       lambda k, F: (F[2], F[1], F[0], F[3] / (k.M + k.m))),
    "hqet": _basis("h_+ h_- | h_S | h_T", _to_pseudoscalar_hqet, _from_pseudoscalar_hqet),
}

# ---- A vector hadron ----

_VECTOR = ("a_0", "f", "g", "a_-", "a_+", "a_T0", "a_T-", "a_T+")
_LIGHT_VECTOR = ("A_P", "V", "A_0", "A_1", "A_12", "T_1", "T_2", "T_23")
_HELICITY_NAMES = "V A0 A1 A12 | A_P | T1 T2 T23"


def _to_vector_hqet(k: Recoil, F: Values) -> Values:
    a_0, f, g, a_minus, a_plus, a_T0, a_Tminus, a_Tplus = F
    M, m, root = k.M, k.m, np.sqrt(k.M * k.m)
    return (f / (root * (k.w + 1)), -root * (a_plus + a_minus) / k.r, root * (a_minus - a_plus),
            2 * root * g, -a_0 * M / root, -((M - m) * a_Tminus + (M + m) * a_Tplus) / (2 * root),
            -((M + m) * a_Tminus + (M - m) * a_Tplus) / (2 * root), 2 * root * M * a_T0)


def _from_vector_hqet(k: Recoil, h: Values) -> Values:
    A1, A2, A3, V, P, T1, T2, T3 = h
    M, m, root = k.M, k.m, np.sqrt(k.M * k.m)
    return (-root / M * P, root * (k.w + 1) * A1, V / (2 * root), (A3 - k.r * A2) / (2 * root),
            -(A3 + k.r * A2) / (2 * root), T3 / (2 * root * M),
            ((M - m) * T1 - (M + m) * T2) / (2 * root), ((M - m) * T2 - (M + m) * T1) / (2 * root))


def _to_ratios(k: Recoil, h: Values) -> Values:
    A1, A2, A3, V = h[:4]
    R0 = ((k.w + 1) * A1 - (k.w - k.r) * A3 - (1 - k.w * k.r) * A2) / ((1 + k.r) * A1)
    return (A1, V / A1, (A3 + k.r * A2) / A1, R0, *h[4:])


def _from_ratios(k: Recoil, R: Values) -> Values:
    A1, R1, R2, R0 = R[:4]
    A2 = A1 * (k.w + 1 - (k.w - k.r) * R2 - (1 + k.r) * R0) * k.M ** 2 / k.q2
    return (A1, A2, A1 * R2 - k.r * A2, A1 * R1, *R[4:])


def _to_vector_helicity(k: Recoil, F: Values) -> Values:
    a_0, f, g, a_minus, a_plus, a_T0, a_Tminus, a_Tplus = F
    M, m, q2, D = k.M, k.m, k.q2, k.M ** 2 - k.m ** 2
    T2, T3 = -a_Tplus - q2 * a_Tminus / D, D * a_T0 + a_Tminus
    T23 = ((M + m) * (M * M + 3 * m * m - q2) * T2 - k.kallen * T3 / (M - m)) / (8 * M * m * m)
    return ((M + m) * g, (f + D * a_plus + q2 * a_minus) / (2 * m), f / (M + m),
            ((D - q2) * f + k.kallen * a_plus) / (16 * M * m * m), a_0, -a_Tplus, T2, T23)


def _from_vector_helicity(k: Recoil, F: Values) -> Values:
    V, A0, A1, A12, A_P, T1, T2, T23 = F
    M, m, q2, D = k.M, k.m, k.q2, k.M ** 2 - k.m ** 2
    f, pole = (M + m) * A1, (T1 - T2) / q2
    a_plus = (16 * M * m * m * A12 - (D - q2) * f) / k.kallen
    T3_over_D = ((M * M + 3 * m * m - q2) * T2 - 8 * M * m * m * T23 / (M + m)) / k.kallen
    return (A_P, f, V / (M + m), (2 * m * A0 - f - D * a_plus) / q2, a_plus, T3_over_D - pole,
            D * pole, -T1)


_HQET = _basis("h_A1 h_A2 h_A3 h_V | h_P | h_T1 h_T2 h_T3", _to_vector_hqet, _from_vector_hqet)
_RATIOS = _basis("h_A1 R1 R2 R0 | h_P | h_T1 h_T2 h_T3", _to_ratios, _from_ratios)
_HELICITY = _basis(_HELICITY_NAMES, _to_vector_helicity, _from_vector_helicity)
_BGL = _basis(
    "g f F1 F2 | A_P | T1 T2 T23",
    lambda k, F: (2 * F[0] / (k.M + k.m), (k.M + k.m) * F[2], 8 * k.M * k.m * F[3], 2 * F[1],
                  *F[4:]),
    lambda k, F: ((k.M + k.m) * F[0] / 2, F[3] / 2, F[1] / (k.M + k.m), F[2] / (8 * k.M * k.m),
                  *F[4:]))

_VECTOR_BASES = {COMPONENTS: _reordered(_VECTOR, "f g a_- a_+ | a_0 | a_T0 a_T- a_T+"),
                 "helicity": _HELICITY, "hqet": _HQET, "ratios": _HQET.then(_RATIOS),
                 "bgl": _HELICITY.then(_BGL)}

_LIGHT = _reordered(_LIGHT_VECTOR, "V A_0 A_1 A_12 | A_P | T_1 T_2 T_23")
_LIGHT_AS_HEAVY = _LIGHT.then(Basis((), _from_vector_helicity, _to_vector_helicity))
_LIGHT_VECTOR_BASES = {
    COMPONENTS: _LIGHT, "helicity": dataclasses.replace(_LIGHT, groups=_groups(_HELICITY_NAMES)),
    "hqet": _LIGHT_AS_HEAVY.then(_HQET), "ratios": _LIGHT_AS_HEAVY.then(_HQET).then(_RATIOS),
    "bgl": _LIGHT.then(_BGL)}

# ---- A baryon of spin 1/2 ----

_BARYON = ("h_S", "h_P", "f_1", "f_2", "f_3", "g_1", "g_2", "g_3", "h_1", "h_2", "h_3", "h_4")


def _to_baryon_helicity(k: Recoil, F: Values) -> Values:
    M, m, w = k.M, k.m, k.w

    def undo(u: Any, v: Any) -> tuple[Any, Any]:
        """The a and b for which (u, v) is X(a, b)."""
        return m * u + M * v, (M - m * w) * u + (M * w - m) * v

    h_S, h_P, f_1, f_2, f_3, g_1, g_2, g_3, h_1, h_2, h_3, h_4 = F
    f, g, h = undo(f_2, f_3), undo(g_2, g_3), undo(h_2, h_3)
    return (f_1 + f[0] * (w + 1) / (M + m), f_1 + f[1] / (M - m), f_1,
            g_1 - g[0] * (w - 1) / (M - m), g_1 - g[1] / (M + m), g_1, h_S, h_P,
            h_1 - h_2 + h_3 - (w + 1) * h_4, h_1 - h[1] / (M + m), h_1,
            h_1 - h[0] * (w - 1) / (M - m))


def _from_baryon_helicity(k: Recoil, F: Values) -> Values:
    M, m, w = k.M, k.m, k.w

    def X(a: Any, b: Any) -> tuple[Any, Any]:
        return (M * b - (M * w - m) * a) / k.q2, ((M - m * w) * a - m * b) / k.q2

    f_plus, f_0, f_perp, g_plus, g_0, g_perp, h_S, h_P, h_plus, h_perp, ht_plus, ht_perp = F
    h_2, h_3 = X((ht_plus - ht_perp) * (M - m) / (w - 1), (ht_plus - h_perp) * (M + m))
    return (h_S, h_P,
            f_perp, *X((f_plus - f_perp) * (M + m) / (w + 1), (f_0 - f_perp) * (M - m)),
            g_perp, *X((g_perp - g_plus) * (M - m) / (w - 1), (g_perp - g_0) * (M + m)),
            ht_plus, h_2, h_3, (ht_plus - h_2 + h_3 - h_plus) / (w + 1))


_BARYON_BASES = {
    COMPONENTS: _reordered(_BARYON, "f_1 f_2 f_3 g_1 g_2 g_3 | h_S h_P | h_1 h_2 h_3 h_4"),
    "helicity": _basis("f_+ f_0 f_perp g_+ g_0 g_perp | h_S h_P | h_+ h_perp ht_+ ht_perp",
                       _to_baryon_helicity, _from_baryon_helicity),
}

_BASES: dict[tuple[str, ...], dict[str, Basis]] = {
    _PSEUDOSCALAR: _PSEUDOSCALAR_BASES, _VECTOR: _VECTOR_BASES,
    _LIGHT_VECTOR: _LIGHT_VECTOR_BASES, _BARYON: _BARYON_BASES}


def bases(components: Sequence[str]) -> dict[str, Basis]:
    """The bases of a transition, which is known by its components. In one that has no others, each
    component is a group of its own after an empty first one, so any of them may be left out."""
    own = _reordered(components, "|" + "|".join(components))
    return _BASES.get(tuple(components), {COMPONENTS: own})


def find(prefix: str, components: Sequence[str], name: str) -> Basis:
    known = bases(components)
    if name not in known:
        raise unknown(f"basis of {prefix} (it has {', '.join(known)})", name, known)
    return known[name]
