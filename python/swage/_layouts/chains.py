"""Layouts with a set of columns for each particle of one decay chain, as LHCb's tuples, RapidSim
and flat trees of CMS have. Their names do not say what decays to what, but their momenta do."""

from __future__ import annotations

import dataclasses
import re
from typing import Any, NamedTuple

import numpy as np

from .._common import Array
from .guess import LEPTONS, NEUTRINOS, TAU, Guess, Sample, guess_unit, is_b_hadron, usual_code


class _Style(NamedTuple):
    layout: str
    momentum: dict[str, str]  # suffixes; E and m may be missing in the file
    codes: tuple[str, ...]  # suffixes; without one, the particles' names tell
    ids: tuple[str, ...]


_LHCB = ("LHCb, with one decay chain", ("_TRUEID", "_ID"), ("runNumber", "eventNumber"))
_STYLES = (
    _Style(_LHCB[0], {"E": "_TRUEP_E", "px": "_TRUEP_X", "py": "_TRUEP_Y", "pz": "_TRUEP_Z"},
           *_LHCB[1:]),
    _Style(_LHCB[0], {"E": "_TRUEENERGY", "px": "_TRUEPX", "py": "_TRUEPY", "pz": "_TRUEPZ"},
           *_LHCB[1:]),
    _Style("RapidSim", {"E": "_E_TRUE", "px": "_PX_TRUE", "py": "_PY_TRUE", "pz": "_PZ_TRUE",
                        "m": "_M_TRUE"}, (), ("nEvent",)),
    _Style("a flat tree", {"pt": "_pt", "eta": "_eta", "phi": "_phi", "m": "_m"},
           ("_pdgid", "_pdgId"), ("run", "luminosityBlock", "event")))

# RapidSim's names, without the ending that tells a particle from its antiparticle. The code is that
# of the positive one, or of the neutral one without a b for "bar".
_CHARGED = {"B": 521, "Bc": 541, "D": 411, "Dst": 413, "Ds": 431, "Dsst": 433, "K": 321, "pi": 211,
            "rho": 213, "p": 2212, "Lambdac": 4122, "e": -11, "mu": -13, "tau": -15}
_NEUTRAL = {"B0": 511, "Bs0": 531, "Lambdab0": 5122, "D0": 421, "Dst0": 423, "K0": 311, "KS": 310,
            "pi0": 111, "rho0": 113, "omega": 223, "phi": 333, "Jpsi": 443, "gamma": 22, "nue": 12,
            "numu": 14, "nutau": 16}

_ROWS = 100
_MOST_CANDIDATES = 16
_BALANCE = 0.02  # of the parent's momentum, in the median, which lost photons may take


def _code_of_name(stem: str) -> int:
    """0 if the name is unknown."""
    name = re.sub(r"_\d+$", "", stem)
    if name[:-1] in _CHARGED and name[-1] in "pm":
        return _CHARGED[name[:-1]] * (1 if name[-1] == "p" else -1)
    return _NEUTRAL.get(name) or -_NEUTRAL.get(re.sub(r"^antim?|b$", "", name), 0)


@dataclasses.dataclass(eq=False)
class _Particle:
    stem: str
    columns: dict[str, str]  # the suffixes of its momentum
    code: int  # without its sign, if it has a column
    code_suffix: str
    momentum: Array  # [row][x, y, z]
    mass: float  # 0 if it is not stored
    daughters: list[_Particle] = dataclasses.field(default_factory=list)


def _read_particle(sample: Sample, style: _Style, stem: str, cells: dict[str, Array]) -> _Particle:
    columns = {key: suffix for key, suffix in style.momentum.items() if stem + suffix in cells}
    part = {key: np.nan_to_num(cells[stem + suffix][:_ROWS]) for key, suffix in columns.items()}
    if "pt" in part:
        momentum = part["pt"][:, None] * np.stack(
            [np.cos(part["phi"]), np.sin(part["phi"]), np.sinh(part["eta"].clip(-20, 20))], 1)
    else:
        momentum = np.stack([part["px"], part["py"], part["pz"]], 1)
    squares = (part["m"] ** 2 if "m" in part else
               part["E"] ** 2 - (momentum ** 2).sum(1) if "E" in part else np.zeros(len(momentum)))
    squares = squares[momentum.any(1)]
    suffix = next((suffix for suffix in style.codes if sample.has(stem + suffix)), "")
    return _Particle(stem, columns,
                     usual_code(cells[stem + suffix]) if suffix else _code_of_name(stem), suffix,
                     momentum, max(0, np.median(squares)) ** 0.5 if len(squares) else 0.0)


def _read_particles(sample: Sample, style: _Style) -> list[_Particle]:
    needed = [suffix for key, suffix in style.momentum.items() if key not in ("E", "m")]
    stems = [stem for stem in sample.stems(needed[0])
             if sample.has(*(stem + suffix for suffix in needed))
             and ("pt" not in style.momentum or sample.present(*(stem + s for s in style.codes)))]
    if len(stems) < 3:
        return []
    suffixes = (*style.momentum.values(), *style.codes)
    cells = sample.read(sample.present(*(stem + suffix for stem in stems for suffix in suffixes)))
    return [_read_particle(sample, style, stem, cells) for stem in stems]


def _find_daughters(parent: _Particle, candidates: list[_Particle]) -> list[_Particle]:
    """The two or more whose momenta add up to the parent's, or none."""
    rows, n = parent.momentum.any(1), len(candidates)
    if not 2 <= n <= _MOST_CANDIDATES or not rows.any():
        return []
    subsets = np.arange(1 << n)[:, None] >> np.arange(n) & 1
    subsets = subsets[subsets.sum(1) >= 2]
    momenta = np.stack([candidate.momentum[rows][:20] for candidate in candidates])
    own = parent.momentum[rows][:20]
    misses = np.linalg.norm(np.tensordot(subsets, momenta, 1) - own, axis=2)
    misses = np.median(misses / np.linalg.norm(own, axis=1), axis=1)
    if not misses.min() < _BALANCE:
        return []
    return [candidate for candidate, chosen in zip(candidates, subsets[misses.argmin()]) if chosen]


def _assemble(particles: list[_Particle]) -> list[_Particle]:
    """Gives each particle its daughters, the lightest first. Returns those without a parent."""
    free: list[_Particle] = []
    for particle in sorted(particles, key=lambda p: (is_b_hadron(p.code), p.mass)):
        particle.daughters = _find_daughters(particle, free)
        free = [other for other in free if other not in particle.daughters] + [particle]
    return free


def _add_neutrino(head: _Particle, free: list[_Particle], guess: Guess) -> dict[str, Any]:
    """For a head whose daughters do not add up to it. Returns the neutrino that the tree lacks."""
    head.daughters = [other for other in free if not is_b_hadron(other.code)]
    codes = [abs(daughter.code) for daughter in head.daughters]
    leptons = [daughter for daughter in head.daughters if abs(daughter.code) in LEPTONS]
    guess.doubts.append(f"No particles add up to {head.stem}, so all that have no other parent are "
                        "taken for its daughters. Check this with care.")
    if len(leptons) != 1 or set(codes) & set(NEUTRINOS):
        return {}
    lepton = leptons[0]
    guess.doubts.append(f"The neutrino is what {head.stem} lacks in momentum."
                        + ("" if abs(lepton.code) == TAU else
                           " That is wrong if the lepton is from a tau."))
    sign = {"Sign": lepton.stem + lepton.code_suffix} if lepton.code_suffix else {}
    return {f"{head.stem}_neutrino": {"From": head.stem, "Momentum": "Missing", **sign,
                                      "Code": -lepton.code - (1 if lepton.code > 0 else -1)}}


def _describe(particle: _Particle, parent: str, guess: Guess) -> None:
    entry: dict[str, Any] = {"From": parent} if parent else {}
    if not particle.code_suffix:
        entry["Code"] = particle.code
    elif f"${particle.code_suffix}" != guess.section.get("Code"):
        entry["Code"] = particle.stem + particle.code_suffix
    if particle.columns != guess.section["Momentum"]:
        entry["Momentum"] = particle.columns
    guess.section["Particles"][particle.stem] = entry
    if unknown := [d.stem for d in particle.daughters if not d.code and not d.code_suffix]:
        guess.doubts.append(f"{particle.stem} is left undecayed, since the code of "
                            f"{', '.join(unknown)} is unknown. Add its daughters with a Code.")
        return
    for daughter in particle.daughters:
        _describe(daughter, particle.stem, guess)


def _guess(style: _Style, particles: list[_Particle]) -> Guess | None:
    free = _assemble(particles)
    heads = [particle for particle in free if is_b_hadron(particle.code)]
    if not heads:
        return None
    first = heads[0]
    sizes = np.array([first.mass]) if first.mass else np.linalg.norm(first.momentum, axis=1)
    guess = Guess(style.layout, {
        "Units": guess_unit(sizes), "Momentum": first.columns,
        **({"Code": f"${first.code_suffix}"} if first.code_suffix else {}), "Particles": {}})
    guess.doubts.append("Which particle decays to which is read from the first rows' momenta.")
    neutrino = {} if first.daughters or heads[1:] else _add_neutrino(first, free, guess)
    for head in heads:
        _describe(head, "", guess)
    guess.section["Particles"].update(neutrino)
    if left := [p.stem for p in free if p.stem not in guess.section["Particles"]]:
        guess.doubts.append(f"Left out, as no b hadron decays to them: {', '.join(left)}.")
    if not all(particle.code_suffix for particle in particles):
        guess.doubts.append("Codes are taken from the particles' names. If the rows hold both "
                            "charges, the weights are right only for real coefficients.")
    if not neutrino and not any(particle.code == 22 for particle in particles):
        guess.assume_lost_photons("No photon is stored")
    return guess


def named_particles(sample: Sample) -> Guess | None:
    for style in _STYLES:
        if guess := _guess(style, _read_particles(sample, style)):
            guess.add_ids(sample, style.ids)
            return guess
    return None
