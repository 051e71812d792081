"""Writes the C file of each named set from its published numbers in tests/data/sets.

Run it with an installed Swage on PYTHONPATH, and give it the names of the files to convert. The
directions of a released set must not change, since saved shifts refer to them.
"""

import json
import sys
import textwrap
from pathlib import Path

import numpy as np
import swage

HERE = Path(__file__).resolve().parent
SCALE = 4.18  # of the quark masses that the sets have

DERIVED = ("Its parameters are not the paper's: they are the exact solution through published "
           "values at a few q2.")
TENSOR = ("The scale of its tensor form factors is unverified; that of the scalar ones is "
          "4.18 GeV.")
SPECTATORS = "The correlation between the B and the Bs is not kept."
DIRECTIONS = "It has 30 of 77 directions, which keep at least 98.6% of the error of each h_X."
LATTICE, SUM_RULES = "lattice QCD", "light-cone sum rules"

# By file: the help, the citation keys, and the notes.
SETS = {
    "BtoDstar-FNALMILC2021": (f"{LATTICE}, Fermilab and MILC", "FermilabLattice:2021cdg", [
        "It does not satisfy the constraint at q2 = 0, where A0 is 0.90 of its due."]),
    "BtoDstar-JLQCD2023": (f"{LATTICE}, JLQCD", "Aoki:2023qpa", [
        "One eigenvalue of the rounded correlation matrix, -6e-6, is set to 0."]),
    "BtoDstar-HPQCD2023": (f"{LATTICE}, HPQCD", "Harrison:2023dzh", [
        TENSOR, "The tensor form factors in EOS are 1.030 times these.", DIRECTIONS, SPECTATORS]),
    "BstoDsstar-HPQCD2023": (f"{LATTICE}, HPQCD", "Harrison:2023dzh", [
        TENSOR, DIRECTIONS, SPECTATORS]),
    "BtoD-FNALMILC2015": (f"{LATTICE}, Fermilab and MILC", "Lattice:2015rga", [DERIVED]),
    "BtoD-HPQCD2015": (f"{LATTICE}, HPQCD", "Na:2015kha", [DERIVED]),
    "BstoDs-HPQCD2019": (f"{LATTICE}, HPQCD", "McLean:2019qcx", []),
    "BctoJpsi-HPQCD2020": (f"{LATTICE}, HPQCD, as Hammer has it", "Harrison:2020gvo", [
        "It is a BGL refit, up to 3.5% from the paper's series; prefer HPQCD2025."]),
    "BctoJpsi-HPQCD2025": (f"{LATTICE}, HPQCD", "Harrison:2025yan", [
        DERIVED, TENSOR, "The errors of its observables are 14% to 33% above the paper's."]),
    "LbtoLc-DLM2015": (f"{LATTICE}, Detmold, Lehner and Meinel", "Detmold:2015aaa Datta:2017aue", [
        "It is the first-order fit, without the paper's systematic error from a second fit.",
        TENSOR]),
    "BtoPi-FLAG2024": (f"{LATTICE}, FLAG's average", "FlavourLatticeAveragingGroupFLAG:2024oxs",
                       [DERIVED]),
    "BtoPi-LMvD2021": (f"{SUM_RULES} and {LATTICE}", "Leljak:2021vte", [TENSOR]),
    "BstoK-FLAG2024": (f"{LATTICE}, FLAG's average", "FlavourLatticeAveragingGroupFLAG:2024oxs",
                       [DERIVED]),
    "BtoRho-BSZ2015": (f"{SUM_RULES}, with the whole covariance", "Straub:2015ica", [TENSOR]),
    "BtoOmega-BSZ2015": (f"{SUM_RULES}, with the whole covariance", "Straub:2015ica", [TENSOR]),
}


def effects(published, directions):
    """[direction][form factor and q2], in the basis of the papers and without the densities."""
    own = {key: value for key, value in published.items() if key != "covariance"}
    own.update(name="Own", directions=directions)
    M, m = published["masses"]
    q2 = (np.arange(64) + 0.5) / 64 * (M - m) ** 2
    ff = swage.form_factors(own["prefix"], "OwnVar", q2, basis="helicity", masses=(M, m), card=own)
    wanted = [name not in ("f_S", "A_P", "h_S", "h_P") for name in ff.components]
    return np.moveaxis(ff.changes[wanted], 1, 0).reshape(directions.shape[1], -1)


def root_of(published):
    """V with V V^T the covariance, or the leading directions that the file has of a large one."""
    if "directions" in published:
        return np.array(published["directions"])
    covariance = np.array(published["covariance"])
    errors = np.sqrt(np.diag(covariance))
    variances, axes = np.linalg.eigh(covariance / np.outer(errors, errors))
    return (errors[:, None] * axes * np.sqrt(np.abs(variances)))[:, variances > 1e-10]


def ordered_directions(published):
    """V U, where U has the eigenvectors of the products of the effects of V."""
    root = root_of(published)
    directions = root @ np.linalg.svd(effects(published, root), full_matrices=False)[0]
    change = effects(published, directions)
    return directions * np.sign(change[np.arange(len(change)), np.abs(change).argmax(axis=1)])


def share_note(published, directions):
    squares = np.square(effects(published, directions)).sum(axis=1)
    shares = np.sqrt(np.cumsum(squares) / squares.sum())
    few, more = (int(np.argmax(shares >= share)) + 1 for share in (0.9, 0.99))
    kept = np.floor(1000 * shares) / 10
    return (f"The first {few} of its {len(shares)} variations {'keeps' if few == 1 else 'keep'} "
            f"{kept[few - 1]:g}% of the form factors' error, and the first {more} keep "
            f"{kept[more - 1]:g}%.")


def values_of(published):
    """Each option as a list of numbers. Empty lists say that there is no tensor current."""
    values = {name: [] if value == [0.0] else np.ravel(value).astype(float).tolist()
              for name, value in published["constants"].items()}
    for parameter, central in zip(published["parameters"], published["central"]):
        name, _, index = parameter.rstrip("]").partition("[")
        numbers = values.setdefault(name, [])
        numbers += [0.0] * (int(index or 0) + 1 - len(numbers))
        numbers[int(index or 0)] = central
    return values


def wrapped(text, indent="    "):
    return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent=indent,
                         break_on_hyphens=False) + "\n"


def c_text(text):
    lines = [piece for line in text.splitlines(True)
             for piece in textwrap.wrap(line.replace("\n", "\\n"), 84, drop_whitespace=False)]
    return "\n        ".join(f'"{line}"' for line in lines)


def write(stem):
    published = json.loads((HERE.parents[2] / "tests/data/sets" / f"{stem}.json").read_text())
    summary, cite, notes = SETS[stem]
    directions = ordered_directions(published)
    notes = [*notes, share_note(published, directions)]
    has_scale = "mb" in published["constants"]
    values = "".join(
        wrapped(f'VALUE("{name}", {", ".join(map(repr, numbers))}),', 10 * " ") if numbers
        else f'    NO_VALUE("{name}"),\n' for name, numbers in values_of(published).items())
    parameters = wrapped(" ".join(f'"{name}",' for name in published["parameters"]))
    rows = "".join(wrapped(" ".join(f"{x:.10g}," for x in row), 8 * " ") for row in directions)
    symbol = stem.lower().replace("-", "_")
    (HERE / f"{symbol}.c").write_text(f'''\
/* Written by generate.py from tests/data/sets/{stem}.json. */
#include "sets.h"

/* clang-format off */
static const swage_ff_value values[] = {{
{values}}};

static const char *const parameters[] = {{
{parameters}}};

static const double directions[{directions.shape[0]} * {directions.shape[1]}] = {{
{rows}}};

const swage_ff_set {symbol} = {{
    .prefix = "{published["prefix"]}", .name = "{published["name"]}", .form = "{published["form"]}",
    .help = "{summary}",
    .cite = "{cite}",
    .notes = {c_text(chr(10).join(notes))},
    .scale = {SCALE if has_scale else 0},
    SET_TABLES,
}};
/* clang-format on */
''')


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        write(Path(argument).stem)
