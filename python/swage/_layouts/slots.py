"""Layouts in which a particle has a fixed number of slots for its daughters."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .guess import Guess, Sample, guess_unit, is_b_hadron, usual_code

Particles = dict[str, dict[str, Any]]

_SUFFIXES = {"E": "_E", "px": "_PX", "py": "_PY", "pz": "_PZ"}
_EMPTY_CODES = (-999, -9999)


# ---- LHCb's truth tool for semileptonic decays ----

def _hadron_slots(sample: Sample, b: str) -> Particles:
    particles: Particles = {}
    for stem in sorted(sample.stems("_PE")):
        if re.fullmatch(rf"{re.escape(b)}_TrueHadron_D\d+", stem):
            particles[stem] = {"From": "B"}
        elif (parent := stem.rpartition("_GD")[0]) in particles:
            particles[parent]["DecaysIf"] = "D*"
            particles[stem] = {"From": parent}
    return particles


def _leptons(sample: Sample, b: str) -> dict[str, Any]:
    """The part of the section that has them. Their codes are those beside a negative muon."""
    tau, mu, neutrino = f"{b}_TrueTau", f"{b}_TrueMu", f"{b}_TrueNeutrino"
    direct = {mu: {"From": "B", "Code": "Mu-"}, neutrino: {"From": "B", "Code": "Numbar"}}
    if not sample.has(flag := f"{b}_True_IsTauDecay", f"{tau}_PE"):
        return {"Particles": direct}
    through_tau = {tau: {"From": "B", "Code": "Tau-"}, neutrino: {"From": "B", "Code": "Nutbar"},
                   mu: {"From": tau, "Code": "Mu-"}, f"{tau}NuMu": {"From": tau, "Code": "Numbar"},
                   f"{tau}NuTau": {"From": tau, "Code": "Nut"}}
    return {"Alternatives": {flag: {"true": through_tau, "false": direct}}}


def lhcb(sample: Sample) -> Guess | None:
    heads = [b for b in sample.stems("_TrueHadron_D0_PE")
             if sample.has(f"{b}_TRUEID", f"{b}_TRUEP_E", f"{b}_TrueMu_PE")]
    muons = [f"{stem}_TRUEID" for stem in sample.stems("_TRUEID") if stem.lower().startswith("mu")]
    if not heads or not muons:
        return None
    b, leptons = heads[0], _leptons(sample, heads[0])
    head = {"Stem": f"{b}_TRUEP", "Momentum": {"E": "_E", "px": "_X", "py": "_Y", "pz": "_Z"},
            "Code": f"{b}_TRUEID"}
    guess = Guess("LHCb, with slots for the B's daughters", {
        "Units": "MeV", "Momentum": {**_SUFFIXES, "E": "_PE"}, "Code": "$_ID", "Sign": muons[0],
        "Particles": {"B": head, **_hadron_slots(sample, b), **leptons.pop("Particles", {})},
        **leptons})
    guess.doubts += [
        f"The leptons have no codes. They are taken for muons, with the sign of {muons[0]}.",
        "Of the hadrons, only a D* is decayed, since the slots may lack daughters of the others. "
        "DecaysIf says so."]
    if sample.has(*(f"{b}_MCTrue_gamma{suffix}" for suffix in ("_mother_ID", *_SUFFIXES.values()))):
        guess.section["Photons"] = {"Stem": f"{b}_MCTrue_gamma", "Momentum": _SUFFIXES,
                                    "Mother": "$_mother_ID"}
    else:
        guess.assume_lost_photons("There are no arrays of photons")
    guess.add_ids(sample, ["runNumber", "eventNumber"])
    return guess


# ---- Belle II ----

def _parent_by_aliases(stem: str, stems: list[str]) -> str | None:
    """The styles B_d1_d0, B_g_d10 and d1d0. The head is B, B_anc or has no stem."""
    def place(name: str) -> tuple[str, str]:
        match = re.fullmatch(r"(.*?)(?:_anc|((?:(?:^|_|(?<=\d))(?:g_)*d\d+)*))", name)
        assert match
        return match[1], re.sub(r"\D", "", match[2] or "")

    head, slots = place(stem)
    if not slots:
        return None
    parents = [other for other in stems if place(other) == (head, slots[:-1])]
    # Beside B_anc, the stem B is the match of the reconstructed candidate.
    return max(parents, key=len) if parents else head


def _parent_by_indices(stem: str, _: list[str]) -> str | None:
    """The style genUp4S_PDG_0_1, whose stem is 0_1."""
    return stem.rpartition("_")[0] or None


def _slot_patterns(sample: Sample) -> tuple[list[str], str, Any]:
    """The stems, the pattern of a column with {} for its quantity, and what finds a parent."""
    for name in sample.names:
        if match := re.fullmatch(r"(.+)_PDG_0_0", name):
            start = f"{match[1]}_PDG_"
            stems = [n[len(start):] for n in sample.names if n.startswith(start)]
            return stems, match[1] + "_{}_$", _parent_by_indices
    return sample.stems("_mcPDG") + [""] * sample.has("mcPDG"), "$_mc{}", _parent_by_aliases


def _column(pattern: str, quantity: str, stem: str) -> str:
    name = pattern.format(quantity).replace("$", stem)
    return name if stem else name.lstrip("_")


def _momentum(pattern: str) -> dict[str, str]:
    return {key: pattern.format(key.upper()) for key in _SUFFIXES}


def _is_stored(sample: Sample, pattern: str, stem: str) -> bool:
    return sample.has(*(_column(pattern, key.upper(), stem) for key in _SUFFIXES))


def _head(sample: Sample, pattern: str, stem: str, guess: Guess) -> dict[str, Any]:
    head: dict[str, Any] = {}
    if not stem:  # the names of its columns are the bare quantities
        head = {"Stem": "mc", "Momentum": _momentum("{}"), "Code": "mcPDG"}
    if not _is_stored(sample, pattern, stem):
        head["Momentum"] = "Sum"
        guess.doubts.append(f"{stem or 'The B'} has no momentum, and gets that of its daughters.")
    return head


def _add_slots(particles: Particles, name: str, stem: str, parents: dict[str, str | None]) -> None:
    for slot in (slot for slot, parent in parents.items() if parent == stem):
        if "From" in particles[name]:
            particles[name]["DecaysIf"] = ["D*", "Tau"]
        particles[slot] = {"From": name}
        _add_slots(particles, slot, slot, parents)


def belle2(sample: Sample) -> Guess | None:
    stems, pattern, find_parent = _slot_patterns(sample)
    parents = {stem: find_parent(stem, stems) for stem in stems}
    heads = [stem for stem in stems if parents[stem] is None]
    parents = {stem: up for stem, up in parents.items() if _is_stored(sample, pattern, stem)}
    heads = [stem for stem in heads if stem in parents.values()]
    if not heads:
        return None
    codes = sample.read(_column(pattern, "PDG", stem) for stem in {*heads, *parents})
    empty = [code for code in _EMPTY_CODES if any(code in cells for cells in codes.values())]
    usual = {name: usual_code(cells[~np.isin(cells, empty)]) for name, cells in codes.items()}
    heads = [stem for stem in heads if is_b_hadron(usual[_column(pattern, "PDG", stem)] or 511)]
    if not heads:
        return None
    particles: Particles = {}
    guess = Guess("Belle II", {"Momentum": _momentum(pattern), "Code": pattern.format("PDG"),
                               **({"Empty": empty} if empty else {}), "Particles": particles})
    for stem in heads:
        # A name that is a number would stand for a place in WeightsOf and in an axis.
        name = f"B{stem}" if not stem or stem.isdigit() else stem
        particles[name] = {**({"Stem": stem} if stem.isdigit() else {}),
                           **_head(sample, pattern, stem, guess)}
        _add_slots(particles, name, stem, parents)
    if _is_stored(sample, pattern, heads[0]):
        energy = _column(pattern, "E", heads[0])
        guess.section = {"Units": guess_unit(sample.read([energy])[energy]), **guess.section}
    guess.doubts.append("Below the B, only a D* and a tau are decayed, since the slots may lack "
                        "daughters of the others. DecaysIf says so.")
    guess.add_ids(sample, ["__experiment__", "__run__", "__event__", "__candidate__"])
    guess.mention_weight(sample, "__weight__")
    return guess
