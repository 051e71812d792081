"""Four-momenta."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, overload

from ._errors import Error, RangeError
from ._spelling import BothSpellings


def _divide(a: float, b: float) -> float:
    if b == 0:
        raise Error("division by zero")
    return a / b


class _Number(float):
    """A number that may also be called, so that both `p.px` and `p.px()` work."""

    def __call__(self) -> float:
        return float(self)


class _Component:
    def __init__(self, index: int) -> None:
        self._index = index

    def __get__(self, owner: FourMomentum, _: object = None) -> _Number:
        if owner is None:
            return self
        return _Number(owner._v[self._index])

    def __set__(self, owner: FourMomentum, value: float) -> None:
        owner._v[self._index] = float(value)


class FourMomentum(BothSpellings):
    E = e = _Component(0)
    px, py, pz = _Component(1), _Component(2), _Component(3)
    __array_ufunc__ = None  # a NumPy number times this is not to become an array

    def __init__(self, e: Any = 0, px: float = 0, py: float = 0, pz: float = 0) -> None:
        """The first may also be a sequence of all four."""
        if hasattr(e, "__len__"):
            e, px, py, pz = e
        self._v = [float(e), float(px), float(py), float(pz)]

    @staticmethod
    def fromPM(px: float, py: float, pz: float, m: float) -> FourMomentum:
        return FourMomentum(math.hypot(px, py, pz, m), px, py, pz)

    @staticmethod
    def fromPtEtaPhiM(pt: float, eta: float, phi: float, m: float) -> FourMomentum:
        return FourMomentum.fromPM(pt * math.cos(phi), pt * math.sin(phi), pt * math.sinh(eta), m)

    @staticmethod
    def fromEtaPhiME(eta: float, phi: float, m: float, E: float) -> FourMomentum:
        if E <= m:
            raise RangeError("the energy must be above the mass")
        pt = math.sqrt(E * E - m * m) / math.cosh(eta)
        return FourMomentum.fromPtEtaPhiM(pt, eta, phi, m).setE(E)

    @staticmethod
    def fromRoot(v: Any) -> FourMomentum:
        return FourMomentum(v.E(), v.Px(), v.Py(), v.Pz())

    def _with(self, index: int, value: float) -> FourMomentum:
        self._v[index] = float(value)
        return self

    def setE(self, value: float) -> FourMomentum:
        return self._with(0, value)

    def setPx(self, value: float) -> FourMomentum:
        return self._with(1, value)

    def setPy(self, value: float) -> FourMomentum:
        return self._with(2, value)

    def setPz(self, value: float) -> FourMomentum:
        return self._with(3, value)

    def pVec(self) -> list[float]:
        return self._v[1:]

    def p2(self) -> float:
        return dot(self.pVec(), self.pVec())

    def p(self) -> float:
        return math.sqrt(self.p2())

    def pt(self) -> float:
        return math.hypot(self.px, self.py)

    def dot(self, other: FourMomentum) -> float:
        return self.e * other.e - dot(self.pVec(), other.pVec())

    def mass2(self) -> float:
        return self.dot(self)

    def mass(self) -> float:
        if self.mass2() < -0.001:
            raise Error("the squared mass is negative")
        return math.sqrt(abs(self.mass2()))

    def theta(self) -> float:
        return math.atan2(self.pt(), self.pz)

    def phi(self) -> float:
        return math.atan2(self.py + 0.0, self.px + 0.0)  # not -0, so that it is in (-pi, pi]

    def eta(self) -> float:
        if not self.pz:
            return 0.0
        return math.asinh(self.pz / self.pt()) if self.pt() else math.copysign(math.inf, self.pz)

    def rapidity(self) -> float:
        """Along the momentum, not along z."""
        return math.acosh(max(self.gamma(), 1.0))

    def gamma(self) -> float:
        return _divide(self.e, self.mass())

    def beta(self) -> float:
        return _divide(self.p(), self.e)

    def boostVector(self) -> list[float]:
        return [_divide(x, self.e) for x in self.pVec()]

    def PFlip(self) -> FourMomentum:
        return (-self).setE(self.e)

    def boostToRestFrameOf(self, frame: FourMomentum | Sequence[float]) -> FourMomentum:
        """In place. The frame is given by a momentum or a velocity."""
        velocity = frame.boostVector() if isinstance(frame, FourMomentum) else frame
        v2, vp = dot(velocity, velocity), dot(velocity, self.pVec())
        if not v2 < 1:
            raise RangeError("a frame must be slower than light")
        g = 1 / math.sqrt(1 - v2)
        along = g * (g * vp / (g + 1) - self.e)
        self._v = [g * (self.e - vp), *(x + along * v for x, v in zip(self.pVec(), velocity))]
        return self

    def boostFromRestFrameOf(self, frame: FourMomentum) -> FourMomentum:
        return self.boostToRestFrameOf(frame.PFlip())

    def __add__(self, other: FourMomentum) -> FourMomentum:
        return FourMomentum(*(a + b for a, b in zip(self, other)))

    def __sub__(self, other: FourMomentum) -> FourMomentum:
        return self + -other

    def __neg__(self) -> FourMomentum:
        return self * -1

    @overload
    def __mul__(self, other: float) -> FourMomentum: ...

    @overload
    def __mul__(self, other: FourMomentum) -> float: ...

    def __mul__(self, other: float | FourMomentum) -> FourMomentum | float:
        if isinstance(other, FourMomentum):
            return self.dot(other)
        return FourMomentum(*(x * other for x in self))

    def __rmul__(self, other: float) -> FourMomentum:
        return self * other

    def __truediv__(self, other: float) -> FourMomentum:
        return FourMomentum(*(x / other for x in self))

    __matmul__ = dot

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FourMomentum) and self._v == other._v

    def __len__(self) -> int:
        return 4

    def __iter__(self) -> Iterator[float]:
        return iter(self._v)

    def __getitem__(self, index: int) -> float:
        return self._v[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return FourMomentum, tuple(self)

    def __repr__(self) -> str:
        return f"FourMomentum{tuple(self)}"


def dot(a: Any, b: Any) -> float:
    """Of two four-momenta, or of two sequences of three numbers."""
    if isinstance(a, FourMomentum):
        return a.dot(b)
    return float(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


def costheta(a: Sequence[float], b: Sequence[float]) -> float:
    return min(max(_divide(dot(a, b), math.sqrt(dot(a, a) * dot(b, b))), -1.0), 1.0)


def boostToRestFrameOf(p: FourMomentum, *frame: Any) -> FourMomentum:
    """A copy. The frame is given by a momentum, a velocity, or that one's three components."""
    return FourMomentum(p).boostToRestFrameOf(frame[0] if len(frame) == 1 else frame)


def angle(a: FourMomentum, b: FourMomentum) -> float:
    return math.acos(costheta(a.pVec(), b.pVec()))


def deltaEta(a: FourMomentum, b: FourMomentum) -> float:
    return abs(a.eta() - b.eta())


def deltaPhi(a: FourMomentum, b: FourMomentum) -> float:
    """As in Hammer, it is not reduced to [0, pi]."""
    return abs(a.phi() - b.phi())


def deltaR(a: FourMomentum, b: FourMomentum) -> float:
    return math.hypot(deltaEta(a, b), deltaPhi(a, b))


def epsilon(a: FourMomentum, b: FourMomentum, c: FourMomentum, d: FourMomentum) -> float:
    """Minus the determinant of the four rows (E, px, py, pz)."""
    def volume(u: FourMomentum, v: FourMomentum, w: FourMomentum) -> float:
        return dot(u.pVec(), [v[j] * w[k] - v[k] * w[j] for j, k in ((2, 3), (3, 1), (1, 2))])

    return (b.e * volume(a, c, d) - a.e * volume(b, c, d)
            + d.e * volume(a, b, c) - c.e * volume(a, b, d))
