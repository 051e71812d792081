"""What the tests of ROOT and Parquet files share."""

import io
import pathlib

import numpy as np
import pandas as pd
import uproot

NTUPLES = pathlib.Path(__file__).resolve().parents[1] / "data/ntuples"
LHCB, LHCB_TREE = NTUPLES / "lhcb.root", "TupleB0/DecayTree"
RIGHT = pd.read_csv(NTUPLES / "weights.csv")
SCHEMES = "FormFactors: {NumeratorSchemes: {BLPR: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}\n"
TENSOR = "Output: {Points: {tensor: {BtoCTauNu:T_qLlL: 0.2}}}\n"
HISTOGRAM = "Histograms: {q2: {Axes: [{Of: q2, Bins: 4, Range: [0, 12]}]}}\n"


def card_of(name, more=""):
    return (NTUPLES / f"{name}.yml").read_text() + more


def write_card(folder, text):
    (folder / "card.yml").write_text(text)
    return folder / "card.yml"


def read_weights(source):
    """The text of a CSV file, or the path of a file in any format, as a DataFrame."""
    if isinstance(source, str):
        return pd.read_csv(io.StringIO(source), float_precision="round_trip")
    if source.suffix == ".parquet":
        return pd.read_parquet(source)
    if source.suffix != ".root":
        return pd.read_csv(source, float_precision="round_trip")
    with uproot.open(source) as file:
        (tree,) = [file[path] for path, kind in file.classnames().items() if kind == "TTree"]
        return pd.DataFrame(tree.arrays(library="np"))


def write_tree(path, columns, tree="ntuple", basket=100):
    columns = {name: np.asarray(cells) for name, cells in columns.items()}
    with uproot.recreate(path) as file:
        written = file.mktree(tree, {name: cells.dtype for name, cells in columns.items()})
        for start in range(0, len(next(iter(columns.values()))), basket):
            written.extend({name: cells[start:start + basket] for name, cells in columns.items()})
    return path


def belle2_frame():
    return pd.read_parquet(NTUPLES / "belle2.parquet")
