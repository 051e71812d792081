"""Other decays with the masses of given ones, and the variables in which they are compared.

Momenta are arrays whose last axis is (E, px, py, pz).
"""

from __future__ import annotations

import dataclasses

import numpy as np

from .._common import Array

_CHARGED_LEPTONS, _NEUTRINOS, _TAU, _LEAST_HADRON = (11, 13, 15), (12, 14, 16), 15, 100


def dot(a: Array, b: Array) -> Array:
    product: Array = a[..., 0] * b[..., 0] - (a[..., 1:] * b[..., 1:]).sum(axis=-1)
    return product


def mass(p: Array) -> Array:
    root: Array = np.sqrt(np.maximum(dot(p, p), 0))
    return root


def _boost(p: Array, frame: Array, sign: int) -> Array:
    m = mass(frame)
    energy = (frame[..., 0] * p[..., 0] + sign * (frame[..., 1:] * p[..., 1:]).sum(axis=-1)) / m
    along = sign * (p[..., 0] + energy) / (frame[..., 0] + m)
    return np.concatenate([energy[..., None], p[..., 1:] + along[..., None] * frame[..., 1:]], -1)


def at_rest(p: Array, frame: Array) -> Array:
    """p in the rest frame of `frame`."""
    return _boost(p, frame, -1)


def _unit(vector: Array) -> Array:
    unit: Array = vector / np.maximum(np.linalg.norm(vector, axis=-1, keepdims=True), 1e-300)
    return unit


def _direction(p: Array, frame: Array) -> Array:
    return _unit(at_rest(p, frame)[..., 1:])


def _cosine(a: Array, b: Array) -> Array:
    cosine: Array = np.clip((a * b).sum(axis=-1), -1, 1)
    return cosine


def _azimuth(a: Array, b: Array, axis: Array) -> Array:
    """The angle about an axis between two vectors, from 0 to pi."""
    angle: Array = np.arccos(_cosine(_unit(np.cross(axis, a)), _unit(np.cross(axis, b))))
    return angle


def _breakup(parent: Array, first: Array, second: Array) -> Array:
    """The momentum of two daughters, from the three masses."""
    product = (parent ** 2 - (first + second) ** 2) * (parent ** 2 - (first - second) ** 2)
    momentum: Array = np.sqrt(np.maximum(product, 0)) / (2 * parent)
    return momentum


def _rotated(p: Array, quaternion: Array) -> Array:
    twice = 2 * np.cross(quaternion[..., 1:], p[..., 1:])
    turned = p[..., 1:] + quaternion[..., :1] * twice + np.cross(quaternion[..., 1:], twice)
    return np.concatenate([np.broadcast_to(p[..., :1], (*turned.shape[:-1], 1)), turned], -1)


def _split(parent: Array, first: Array, second: Array,
           random: np.random.Generator) -> tuple[Array, Array]:
    """An isotropic decay to two masses."""
    k = _breakup(mass(parent), first, second)
    vector = k[..., None] * _unit(random.normal(size=(*k.shape, 3)))
    p = _boost(np.concatenate([np.hypot(k, first)[..., None], vector], -1), parent, 1)
    return p, parent - p


@dataclasses.dataclass(frozen=True)
class Chain:
    """A semileptonic decay in a tree, by the indices of its particles. Only the particles that
    an amplitude takes count as daughters."""

    codes: tuple[int, ...]
    daughters: dict[int, list[int]]
    parent: int
    hadron: int
    lepton: int
    neutrino: int

    @classmethod
    def find(cls, codes: tuple[int, ...], parents: tuple[int, ...],
             used: tuple[bool, ...]) -> Chain | None:
        """Takes the first decay to one hadron and two leptons that is not below an amplitude."""
        daughters: dict[int, list[int]] = {}
        for index, parent in enumerate(parents):
            if used[index] and parent >= 0 and used[parent]:
                daughters.setdefault(parent, []).append(index)
        for parent, own in daughters.items():
            roles = [[i for i in own if abs(codes[i]) >= _LEAST_HADRON],
                     [i for i in own if abs(codes[i]) in _CHARGED_LEPTONS],
                     [i for i in own if abs(codes[i]) in _NEUTRINOS]]
            is_top = not any(parent in others for others in daughters.values())
            if is_top and len(own) == 3 and all(roles):
                return cls(codes, daughters, parent, *(role[0] for role in roles))
        return None

    def _q2_range(self, p: Array) -> tuple[Array, Array]:
        M, m, m_l = (mass(p[..., i, :]) for i in (self.parent, self.hadron, self.lepton))
        return m_l ** 2, (M - m) ** 2

    def candidates(self, real: Array, n: int, random: np.random.Generator) -> Array:
        """From [decay][particle] to [decay][candidate][particle]. The first of the n candidates is
        the real decay. The others have its masses, a uniform q2, and each decay below turned at
        random in its rest frame."""
        real = real[:, None]
        drawn = np.repeat(real, n - 1, axis=1)
        low, high = self._q2_range(drawn)
        q_mass = np.sqrt(random.uniform(low, np.maximum(low, high)))
        drawn[:, :, self.hadron], q = _split(
            drawn[:, :, self.parent], mass(real[:, :, self.hadron]), q_mass, random)
        drawn[:, :, self.lepton], drawn[:, :, self.neutrino] = _split(
            q, mass(real[:, :, self.lepton]), np.zeros(1), random)
        waiting = [self.hadron, self.lepton]
        for parent in waiting:
            quaternion = _unit(random.normal(size=(*q_mass.shape, 4)))
            for daughter in self.daughters.get(parent, ()):
                turned = _rotated(at_rest(real[:, :, daughter], real[:, :, parent]), quaternion)
                drawn[:, :, daughter] = _boost(turned, drawn[:, :, parent], 1)
                waiting.append(daughter)
        return np.concatenate([real, drawn], axis=1)

    def phase_space(self, p: Array) -> Array:
        """Its density in q2 and the angles, up to a factor of the masses."""
        parent, hadron = p[..., self.parent, :], p[..., self.hadron, :]
        q, m_l = np.maximum(mass(parent - hadron), 1e-9), mass(p[..., self.lepton, :])
        density: Array = _breakup(mass(parent), mass(hadron), q) * np.maximum(1 - (m_l / q) ** 2, 0)
        return density

    def variables(self, p: Array) -> dict[str, Array]:
        """Those that the chain has. `q2_fraction` says where q2 lies in its range."""
        p = at_rest(p, p[..., self.parent, None, :])
        parent, hadron, lepton = (p[..., i, :] for i in (self.parent, self.hadron, self.lepton))
        q, (low, high) = parent - hadron, self._q2_range(p)
        axis = _unit(hadron[..., 1:])
        values = {"q2": dot(q, q), "q2_fraction": np.clip((dot(q, q) - low) / (high - low), 0, 1),
                  "cos_theta_l": -_cosine(_direction(lepton, q), axis)}
        if self.hadron in self.daughters:
            analyzer = self._analyzer(p)
            values["cos_theta_v"] = _cosine(analyzer, axis)
            values["chi"] = _azimuth(lepton[..., 1:], analyzer, axis)
        if self.lepton in self.daughters and abs(self.codes[self.lepton]) == _TAU:
            polarimeter = self._polarimeter(p)
            flight = -_direction(p[..., self.neutrino, :], lepton)
            values["cos_theta_h"] = _cosine(polarimeter, flight)
            values["phi_h"] = _azimuth(_direction(hadron, lepton), polarimeter, flight)
        return values

    def _analyzer(self, p: Array) -> Array:
        """In the hadron's frame: its heaviest daughter, or the normal to the plane of three."""
        own = sorted(self.daughters[self.hadron], reverse=True,
                     key=lambda i: (abs(self.codes[i]), self.codes[i]))
        first, second = (_direction(p[..., i, :], p[..., self.hadron, :]) for i in own[:2])
        return first if len(own) == 2 else _unit(np.cross(first, second))

    def _polarimeter(self, p: Array) -> Array:
        """In the tau's frame. It is exact for leptons and for one or two hadrons; with more, the
        direction of their sum stands in for it."""
        own, tau = self.daughters[self.lepton], p[..., self.lepton, :]
        neutrinos = sorted((i for i in own if abs(self.codes[i]) in _NEUTRINOS),
                           key=lambda i: abs(self.codes[i]))
        visible = [i for i in own if i not in neutrinos]
        if len(neutrinos) == 2:
            return _direction(p[..., neutrinos[0], :], tau)
        if len(visible) == 1:
            visible = self.daughters.get(visible[0], visible)
        k = p[..., neutrinos[0], :]
        if len(visible) != 2:
            return -_direction(k, tau)
        J = p[..., visible[0], :] - p[..., visible[1], :]
        return _direction(2 * dot(J, k)[..., None] * J - dot(J, J)[..., None] * k, tau)
