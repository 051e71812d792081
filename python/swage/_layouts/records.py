"""Layouts with a whole event record in each row."""

from __future__ import annotations

from .guess import Guess, Sample


def nanoaod(sample: Sample) -> Guess | None:
    if not sample.has("GenPart_pdgId", "GenPart_genPartIdxMother", "GenPart_pt"):
        return None
    guess = Guess("CMS NanoAOD", {"Layout": "NanoAOD"})
    guess.add_ids(sample, ["run", "luminosityBlock", "event"])
    guess.mention_weight(sample, "genWeight")
    return guess


def edm4hep(sample: Sample) -> Guess | None:
    stems = [stem for stem in sample.stems(".daughters_begin") if sample.has(f"{stem}.PDG")]
    if not stems:
        return None
    guess = Guess("EDM4hep", {"Layout": "EDM4hep", "Record": {"Stem": stems[0]}})
    if len(stems) > 1:
        guess.doubts.append(f"Of the collections {', '.join(stems)}, the first is taken for the "
                            "generator's record.")
    return guess
