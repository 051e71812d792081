"""A semileptonic vertex without events: its amplitude, and the angular moments of its rate."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _classes, _physics, _plugins, _rates
from .._common import Array, doubles
from .._ffi import PathLike, c_text, c_texts, check, ffi, lib
from .._handle import Card, Handle, parameter_value
from .._log import warn
from ..errors import InvalidError, UnknownError
from . import _quadrature

SCHEME = "prediction"
MUON, TAU = 13, 15
J_NAMES = ("1s", "1c", "2s", "2c", "3", "4", "5", "6s", "6c", "7", "8", "9")

# Three nodes on each side of 0 integrate the asymmetry, and any moment up to the fifth degree.
_COSINES, _COSINE_WEIGHTS = _quadrature.join([_quadrature.gauss(-1, 0, 3),
                                              _quadrature.gauss(0, 1, 3)])


@dataclasses.dataclass(frozen=True)
class Decay:
    """A parent, a hadron, a charged lepton and a neutrino, as their amplitude lists them."""

    name: str
    codes: tuple[int, ...]
    masses: tuple[float, ...]
    states: tuple[int, ...]
    hadron: int  # these three are indices of the lists above
    lepton: int
    neutrino: int
    prefix: str
    space: str

    @property
    def q2_range(self) -> tuple[float, float]:
        return self.masses[self.lepton] ** 2, max(self.masses[0] - self.masses[self.hadron], 0) ** 2

    @property
    def is_to_vector(self) -> bool:
        return self.states[0] == 1 and self.states[self.hadron] == 3

    def q2_of(self, w: Any) -> Any:
        M, m = self.masses[0], self.masses[self.hadron]
        return M * M + m * m - 2 * M * m * w

    def with_lepton(self, flavour: int) -> list[int]:
        codes = list(self.codes)
        sign = 1 if codes[self.lepton] > 0 else -1
        codes[self.lepton], codes[self.neutrino] = sign * flavour, -sign * (flavour + 1)
        return codes

    def momenta(self, q2: Array, cos_theta_l: Array) -> Array:
        """[..., particle, E px py pz] in the rest frame of q. The hadron flies along -z, and the
        lepton in the plane of x and z."""
        M, m, m_l = (self.masses[leg] for leg in (0, self.hadron, self.lepton))
        q2, cosine = np.broadcast_arrays(q2, cos_theta_l)
        q, p = np.sqrt(q2), np.zeros((*q2.shape, 4, 4))
        k = (q2 - m_l * m_l) / (2 * q)
        p[..., 0, 3] = p[..., self.hadron, 3] = -M * self.recoil(q2) / q
        p[..., self.hadron, 0] = (M * M - m * m - q2) / (2 * q)
        p[..., 0, 0] = p[..., self.hadron, 0] + q
        for leg, sign, energy in (self.lepton, 1, q - k), (self.neutrino, -1, k):
            p[..., leg, 0] = energy
            p[..., leg, 1] = sign * k * np.sqrt(1 - cosine * cosine)
            p[..., leg, 3] = sign * k * cosine
        return p

    def recoil(self, q2: Array) -> Array:
        """The hadron's momentum in the parent's rest frame."""
        M, m = self.masses[0], self.masses[self.hadron]
        return np.asarray(np.sqrt(((M + m) ** 2 - q2) * ((M - m) ** 2 - q2)) / (2 * M))

    def phase_space(self, q2: Array) -> Array:
        """What multiplies the mean of |M|² in dΓ/(dq² d cos θ_l)."""
        return np.asarray(self.recoil(q2) * (1 - self.q2_range[0] / q2)
                          / (256 * math.pi ** 3 * self.masses[0] ** 2))


def _amplitude(run: Any, point: Any, codes: Iterable[int], momenta: Array | None) -> Any:
    result = ffi.new("swage_vertex_amplitude *", {"size": ffi.sizeof("swage_vertex_amplitude")})
    pdg = list(codes)
    check(lib.swage_evaluate_vertex(run, point, pdg, len(pdg), doubles(momenta),
                                    0 if momenta is None else momenta.size // 16, result))
    return result, ffi.gc(result.values, lib.swage_free)


def _is_semileptonic(codes: list[int]) -> bool:
    small = sorted(abs(code) for code in codes[1:] if abs(code) < 100)
    return len(codes) == 4 and small in ([11, 12], [13, 14], [15, 16])


def describe(run: Any, codes: list[int]) -> Decay:
    found, _ = _amplitude(run, ffi.NULL, codes, None)
    ordered = tuple(ffi.unpack(found.pdg, 4))
    masses = tuple(lib.swage_mass(run, code) for code in ordered)
    if min(masses) < 0:
        raise UnknownError(f"the particle table has no mass for {ordered[masses.index(-1)]}")
    neutrino, lepton, hadron = sorted((1, 2, 3), key=lambda leg: (
        abs(ordered[leg]) >= 100, abs(ordered[leg]) % 2))
    prefix, space = (ffi.string(name).decode() if name else ""
                     for name in (found.prefix, found.space))
    return Decay(_rates.spell(list(ordered), run), ordered, masses,
                 tuple(ffi.unpack(found.states, 4)), hadron, lepton, neutrino, prefix, space)


def find(run: Any, vertex: _rates.Vertex) -> Decay:
    """The one decay that a vertex stands for, in either charge."""
    candidates = [codes for codes in _rates.expand(vertex, run) if _is_semileptonic(codes)]
    if not candidates:
        raise InvalidError(f"{vertex} is no decay to one hadron, a charged lepton and a neutrino; "
                           "'swage rate' gives the width of other vertices")
    decays: dict[Decay, None] = {}
    problems = []
    for codes in candidates:
        try:
            decays[describe(run, codes)] = None
        except UnknownError as problem:
            problems.append(problem)
    if not decays:
        raise problems[0]
    if len(decays) > 1:
        raise InvalidError(f"{vertex} stands for several decays; name one of "
                           + ", ".join(decay.name for decay in decays))
    decay = next(iter(decays))
    if decay.q2_range[0] >= decay.q2_range[1]:
        raise InvalidError(f"{decay.name} is closed: the parent is lighter than its daughters")
    return decay


def add_scheme(handle: Handle, decay: Decay, scheme: str, name: str | None) -> None:
    keys = [_rates.spell([decay.codes[0], decay.codes[decay.hadron]], handle.run)] if name else []
    check(lib.swage_add_to_scheme(handle.run, c_text(scheme), c_texts(keys), c_texts([name or ""]),
                                  len(keys)))


@contextlib.contextmanager
def set_up(vertex: _rates.Vertex, name: str | None, card: Card | None, options: Card | None,
           plugins: Iterable[PathLike]) -> Iterator[tuple[Handle, Decay]]:
    """A run, not yet started, whose scheme SCHEME gives the class `name` to the vertex."""
    with _plugins.with_plugins(plugins) as handle:
        handle.need_plugins()
        handle.read(card, "card")
        decay = find(handle.run, vertex)
        if bool(name) != bool(decay.prefix):
            raise InvalidError(f"{decay.name} has form factors: name one of their parametrizations"
                               if decay.prefix else f"{decay.name} has no form factors")
        add_scheme(handle, decay, SCHEME, name)
        handle.read(options, "options")
        yield handle, describe(handle.run, list(decay.codes))  # options may change the masses


def warn_if_idle(handle: Handle, point: Any, known: _classes.Facts | None,
                 spaces: set[str]) -> None:
    """Warns of each parameter that is set, and on which nothing that is predicted depends."""
    groups = list(handle.names(lib.SWAGE_LIST_PARAMETER_GROUPS))
    for group in handle.moved(point, groups):
        if "@" in group:
            raise InvalidError(f"a prediction takes coefficients, not the coordinates of {group}")
        if group not in spaces and not (known and group == known["key"]):
            warn(f"the parameters of {group} have no effect on this prediction")
        elif known and group in spaces:
            for name in handle.names(lib.SWAGE_LIST_PARAMETERS, group):
                if name not in known["coefficients"] and parameter_value(point, group, name):
                    warn(f"{group}:{name} is set, but has no effect with {known['key']}: the form "
                         "factors that it needs are zero there")


def _form_factors(handle: Handle, point: Any, decay: Decay, name: str | None,
                  q2: Array) -> NDArray[Any]:
    """[q²][the value at the point, then the derivative by each shift][component]"""
    if not name:
        return np.ones((len(q2), 1, 1))
    hadrons = ffi.new("int32_t[]", [decay.codes[0], decay.codes[decay.hadron]])
    query = ffi.new("swage_ff_query *", {"n_invariants": 1, "pdg": hadrons, "n_pdg": 2})
    rows = _physics.evaluate(handle.run, decay.prefix, name, query, q2[:, None])
    return np.asarray(np.einsum("cjq,kj->qkc", rows, _physics.shift_matrix(
        handle, point, decay.prefix + name, rows.shape[1])))


@functools.lru_cache(maxsize=None)
def _vector_weights() -> Array:
    """[coefficient][node in cos θ_l][i][j]: what multiplies A_i A_j* in each J.

    A hadron in the state i decays to two pseudoscalars along d with the amplitude d_i. The weights
    are those whose mean over the angular distribution is J / Γ.
    """
    cosines, cosine_weights = _quadrature.gauss(-1, 1, 3)
    c, v, chi = np.meshgrid(_COSINES, cosines, 2 * math.pi / 5 * np.arange(5), indexing="ij")
    s, sv = np.sqrt(1 - c * c), np.sqrt(1 - v * v)
    u_s, u_c, even = 3 - 5 * v * v, 5 * v * v - 1, 3 * c * c - 1
    weights = [u_s * (1 + 5 * c * c) / 8, u_c * (1 + 5 * c * c) / 4, 5 * u_s * even / 8,
               5 * u_c * even / 4, 25 / 8 * (sv * s) ** 2 * np.cos(2 * chi),
               25 / 2 * sv * v * s * c * np.cos(chi), 5 * sv * v * s * np.cos(chi), u_s * c,
               2 * u_c * c, 5 * sv * v * s * np.sin(chi), 25 / 2 * sv * v * s * c * np.sin(chi),
               25 / 8 * (sv * s) ** 2 * np.sin(2 * chi)]
    d = daughter_direction(v, chi)
    return np.asarray(np.einsum("olvx,v,lvxi,lvxj->olij", np.array(weights),
                                3 / 10 * cosine_weights, d, d))


def daughter_direction(cos_theta_v: Array, chi: Array) -> Array:
    """Of the hadron's first daughter in the hadron's rest frame, on the axes of Decay.momenta."""
    sine = np.sqrt(1 - cos_theta_v * cos_theta_v)
    return np.stack([sine * np.cos(chi), -sine * np.sin(chi), -cos_theta_v], axis=-1)


def _polarization(decay: Decay, amplitudes: NDArray[Any]) -> NDArray[Any]:
    """The amplitudes with the lepton's spin index multiplied by twice its helicity."""
    sines = np.sqrt(1 - _COSINES ** 2)
    helicity = np.array([[_COSINES, sines], [sines, -_COSINES]])
    sign = 1 if decay.codes[decay.lepton] > 0 else -1
    return np.asarray(sign * np.einsum("stl,qltho->qlsho", helicity, amplitudes))


def densities(handle: Handle, point: Any, decay: Decay, name: str | None,
              q2: Array) -> dict[str, Array]:
    """dΓ/dq² as "rate", and its product with each other observable.

    Each is [q²][the value, then the derivative by each shift].
    """
    momenta = decay.momenta(q2[:, None], _COSINES)
    found, values = _amplitude(handle.run, point, decay.codes, momenta)
    shape = (len(q2), len(_COSINES), *decay.states, found.hidden, found.components)
    terms = np.frombuffer(ffi.buffer(values, 16 * math.prod(shape)), np.complex128).reshape(shape)
    terms = np.moveaxis(terms, (2 + decay.lepton, 2 + decay.hadron), (2, 3))
    form_factors = _form_factors(handle, point, decay, name, q2)
    # The amplitudes are [q²][cos θ_l][lepton][hadron][other states][value or derivative].
    amplitudes = (terms.reshape(len(q2), -1, found.components) @ form_factors.transpose(0, 2, 1)
                  ).reshape(*terms.shape[:4], -1, form_factors.shape[1])
    measure = np.multiply.outer(decay.phase_space(q2) / decay.states[0], _COSINE_WEIGHTS)
    central = amplitudes[..., 0].conj() * measure[:, :, None, None, None]
    amplitudes[..., 1:] *= 2
    spin_matrix = np.einsum("qlsio,qlsjok->qlijk", central, amplitudes).real
    by_angle = np.einsum("qliik->lqk", spin_matrix)
    result = {"rate": by_angle.sum(axis=0), "A_FB": np.tensordot(np.sign(_COSINES), by_angle, 1)}
    if decay.states[decay.lepton] == 2:
        result["P_l"] = np.einsum("qlsho,qlshok->qk", _polarization(decay, central),
                                  amplitudes).real
    if decay.states[decay.hadron] == 3:
        result["F_L"] = spin_matrix[:, :, 2, 2].sum(axis=1)
    if decay.is_to_vector:
        moments = zip(J_NAMES, np.einsum("olij,qlijk->oqk", _vector_weights(), spin_matrix))
    else:  # the polynomials that pick a, b and c out of a + b cos θ_l + c cos² θ_l
        c = _COSINES
        picks = np.array([(9 - 15 * c * c) / 8, 3 * c / 2, (45 * c * c - 15) / 8])
        moments = zip("abc", np.tensordot(picks, by_angle, 1))
    return dict(itertools.chain(result.items(), (("J_" + key, value) for key, value in moments)))
