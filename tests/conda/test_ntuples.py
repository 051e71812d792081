"""ROOT and Parquet files as inputs, read by the real uproot and pyarrow."""

import os
import subprocess
import sys

import awkward as ak
import numpy as np
import pandas as pd
import pytest
import swage
import uproot
from ntuple_files import (HISTOGRAM, LHCB, LHCB_TREE, NTUPLES, RIGHT, SCHEMES, TENSOR, belle2_frame,
                          card_of, read_weights, write_card, write_tree)
from numpy.testing import assert_allclose, assert_array_equal

NANOAOD = SCHEMES + "Columns: {Layout: NanoAOD}\n"

# The input, its card, the right weights, and the median and the largest relative deviation from
# them, for the Standard Model and for the tensor. Each limit is what the columns give as NumPy
# arrays, rounded to the digits that are written here.
LHCB_LIMITS, BELLE2_LIMITS = "2e-6 5e-5 7e-5 4e-3", "8e-6 6e-4 6e-6 3e-3"
PRECISE_LIMITS = "3e-5 1.2e-3 6e-5 6e-3"
INPUTS = {
    f"lhcb.root:{LHCB_TREE}": (card_of("lhcb"), "lhc", LHCB_LIMITS),
    "lhcb.root:MCDecayTreeTuple/MCDecayTree": (card_of("lhcb-mc"), "lhc", LHCB_LIMITS),
    "belle2.root": (card_of("belle2"), "belle2", BELLE2_LIMITS),
    "belle2.parquet": (card_of("belle2"), "belle2", BELLE2_LIMITS),
    "rapidsim.root": (card_of("rapidsim"), "lhc", "2e-6 9e-6 2e-6 2e-5"),
    "nanoaod-precise.root": (NANOAOD, "lhc", PRECISE_LIMITS),
    "nanoaod-rntuple.root": (NANOAOD, "lhc", PRECISE_LIMITS),
    "nanoaod.root": (NANOAOD, "lhc", "1.6e-3 1.8e-2 2.2e-2 7.4e-1"),
    "nanoaod-pruned.root": (NANOAOD, "undecayed", "1.3e-3 2.6e-2 4e-3 9.4e-2"),
}


def check_deviations(name, standard, tensor):
    _, right, limits = INPUTS[name]
    found = [measure(np.abs(weights / RIGHT[f"{right}_{point}"].to_numpy() - 1))
             for weights, point in ((standard, "sm"), (tensor, "tensor"))
             for measure in (np.median, np.max)]
    for deviation, limit in zip(found, limits.split()):
        assert float(f"{deviation:.{int('.' in limit)}e}") <= float(limit), (found, limits)


@pytest.mark.parametrize("name", INPUTS)
def test_the_command_gives_the_right_weights(command, tmp_path, name):
    card = write_card(tmp_path, INPUTS[name][0] + TENSOR)
    done = command("reweight", card, NTUPLES / name, "--weights", "-", "--strict")
    assert "300 events: 300 ok, 0 unmatched, 0 failed" in done.stderr
    assert "Deprecation" not in done.stderr
    weights = read_weights(done.stdout)
    check_deviations(name, weights["BLPR"].to_numpy(), weights["BLPR_tensor"].to_numpy())
    assert_array_equal(swage.reweight(card, NTUPLES / name).at("tensor")["BLPR"],
                       weights["BLPR_tensor"])


@pytest.mark.parametrize("name, layout", [
    (f"lhcb.root:{LHCB_TREE}", "LHCb"), ("lhcb.root:MCDecayTreeTuple/MCDecayTree", "LHCb"),
    ("belle2.root", "Belle II"), ("rapidsim.root", "RapidSim"), ("nanoaod.root", "NanoAOD")])
def test_info_writes_a_card_that_runs(command, name, layout):
    card = command("info", NTUPLES / name).stdout
    assert layout in card and "300 events, 300 b-hadron decays" in card and "a guess" in card
    result = swage.reweight(card + TENSOR, NTUPLES / name)
    assert result.summary.ok == 300
    check_deviations(name, result.weights["Nominal"], result.at("tensor")["Nominal"])


def test_info_lists_the_trees(command, tmp_path):
    found = command.json("info", LHCB, "--first", 10)
    assert [(table["tree"], table["rows"]) for table in found["tables"]] == [
        (LHCB_TREE, 300), ("MCDecayTreeTuple/MCDecayTree", 300)]
    assert found["events"] == 10 and any("mu_TRUEID" in guess for guess in found["guesses"])
    text = command("info", write_tree(tmp_path / "other.root", {"x": [1.0], "y": [2]})).stdout
    assert "No layout is known" in text and "x, y" in text


def guessed_weights(path):
    """In this process, which spares each case the start of Python."""
    from swage._layouts import describe
    found = describe(str(path))
    return swage.reweight(SCHEMES + found["section"], path).weights["BLPR"], found["guesses"]


@pytest.mark.parametrize("spell", [
    lambda slots, part: ("B_anc", f"B_d{slots}", f"B_g_d{slots}")[len(slots)] + f"_mc{part}",
    lambda slots, part: "".join(f"d{slot}" for slot in slots) + "_" * bool(slots) + f"mc{part}",
    lambda slots, part: "_".join(["genUp4S", part, "0", *slots])])
def test_the_other_aliases_of_belle2_are_recognized(tmp_path, spell):
    frame = belle2_frame().filter(like="_mc").fillna(-9999)
    frame.columns = [spell("".join(filter(str.isdigit, stem)), part)
                     for stem, part in frame.columns.str.split("_mc")]
    frame.to_parquet(tmp_path / "aliases.parquet")
    assert_allclose(guessed_weights(tmp_path / "aliases.parquet")[0], RIGHT["belle2_sm"], rtol=1e-3)


def test_a_chain_without_its_neutrino_is_recognized(tmp_path):
    columns = uproot.open(LHCB)["MCDecayTreeTuple/MCDecayTree"].arrays(library="np")
    kept = {name.replace("_ID", "_TRUEID"): cells for name, cells in columns.items()
            if not name.startswith("nu_")}
    weights, guesses = guessed_weights(write_tree(tmp_path / "chain.root", kept))
    assert any("neutrino" in guess for guess in guesses)
    assert np.median(np.abs(weights / RIGHT["lhc_sm"] - 1)) < 1e-4


def test_a_run_of_several_files_is_as_with_csv(command, tmp_path):
    """The flags, the summary, the histograms and the kept events, over many pieces and threads."""
    frame = pd.concat([belle2_frame().select_dtypes("number").astype(float)] * 9, ignore_index=True)
    frame.loc[[5, 2600], "B_mcE"] = np.nan
    frame.to_csv(tmp_path / "all.csv", index=False)
    write_tree(tmp_path / "a.root", frame[:1500])
    write_tree(tmp_path / "empty.root", frame[:0])
    frame[1500:].to_parquet(tmp_path / "b.parquet", row_group_size=500)
    card = write_card(tmp_path, card_of("belle2", HISTOGRAM))
    flags = "--weights - --wc BtoCTauNu:T_qLlL=0.1i --normalize --keep-events --strict".split()
    from_csv, from_files = (
        command("reweight", card, *inputs, "-o", f"{n}.swage", "-j", n, *flags, status=1,
                cwd=tmp_path)
        for n, inputs in ((1, ["all.csv"]), (3, ["a.root", "empty.root", "b.parquet"])))
    assert "2698 ok, 0 unmatched, 2 failed" in from_files.stderr
    assert (from_files.stdout, from_files.stderr) == (from_csv.stdout, from_csv.stderr)
    assert_allclose(swage.load(tmp_path / "3.swage").histogram().values(),
                    swage.load(tmp_path / "1.swage").histogram().values(), rtol=1e-12)
    inputs = swage.info(tmp_path / "3.swage")["inputs"]
    assert [(entry["name"], entry["ok"]) for entry in inputs] == [
        ("a.root:ntuple", 1499), ("empty.root:ntuple", 0), ("b.parquet", 1199)]
    with pytest.warns(swage.SwageWarning, match="2 failed"):
        assert swage.reweight(HISTOGRAM, tmp_path / "3.swage").summary.events == 2700


def test_a_file_that_is_read_twice_is_noticed(tmp_path):
    for name in "belle2.root", "belle2.parquet":
        (tmp_path / name).write_bytes((NTUPLES / name).read_bytes())
        with pytest.warns(swage.SwageWarning, match="counted twice"):
            swage.reweight(card_of("belle2"), [NTUPLES / name, tmp_path / name])


def test_large_files_are_read_in_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr(swage._tables.ntuples, "_MOST_ROWS", 70)
    monkeypatch.setattr(swage._tables.ntuples, "_LEAST_ROWS", 70)
    frame = belle2_frame().select_dtypes("number")
    with uproot.recreate(tmp_path / "clusters.root") as file:
        parts = [ak.Array(dict(part.items())) for part in (frame[:100], frame[100:])]
        file.mkrntuple("ntuple", parts[0]).extend(parts[1])
    expected = swage.reweight(card_of("belle2"), frame).weights["BLPR"]
    for path in NTUPLES / "belle2.root", NTUPLES / "belle2.parquet", tmp_path / "clusters.root":
        reports = []
        result = swage.reweight(card_of("belle2"), path, progress=lambda *at: reports.append(at))
        assert_array_equal(result.weights["BLPR"], expected)
        assert reports[-1] == (300, 1.0)


def test_urls_go_to_uproot_as_they_are():
    expected = swage.reweight(card_of("lhcb"), LHCB).weights["BLPR"]
    for url in f"file://{LHCB}", f"file://{LHCB}:{LHCB_TREE}":
        assert_array_equal(swage.reweight(card_of("lhcb"), url).weights["BLPR"], expected)
    assert swage.reweight(card_of("belle2"), f"file://{NTUPLES}/belle2.parquet").summary.ok == 300


def test_bad_input_is_named(tmp_path):
    content = LHCB.read_bytes()
    (tmp_path / "cut.root").write_bytes(content[:100_000])
    (tmp_path / "cut.parquet").write_bytes((NTUPLES / "belle2.parquet").read_bytes()[:100_000])
    start = uproot.open(LHCB)[LHCB_TREE]["b0_TRUEP_X"].member("fBasketSeek")[0] + 200
    (tmp_path / "hole.root").write_bytes(content[:start] + bytes(100) + content[start + 100:])
    with uproot.recreate(tmp_path / "none.root") as file:
        file["note"] = "text"
    with uproot.recreate(tmp_path / "two.root") as file:
        for name in "one", "other":
            file[name] = uproot.open(LHCB)[LHCB_TREE].arrays(entry_stop=1)
    card = card_of("lhcb")
    for text, path, error, message in (
            (card, f"{LHCB}:DecayTree", swage.UnknownError, f"did you mean '{LHCB_TREE}'"),
            (card.replace("mu_TRUEID", "mu_TRUID"), LHCB, swage.UnknownError,
             f"{LHCB_TREE}: unknown column.*'mu_TRUID'; did you mean 'mu_TRUEID'"),
            (card.replace("mu_TRUEID", "b0_MCTrue_gamma_is_radiative"), LHCB, swage.InvalidError,
             "is_radiative': it must have one number"),
            (card_of("belle2", "  Weight: __MCDecayString__\n"), NTUPLES / "belle2.root",
             swage.InvalidError, "__MCDecayString__': it holds text"),
            (card, tmp_path / "cut.root", swage.FileError, "cut.root: the file is cut short"),
            (card, tmp_path / "cut.parquet", swage.FileError, "cut.parquet: the file is cut short"),
            (card, tmp_path / "hole.root", swage.FileError, "hole.root.*may be damaged"),
            (card, tmp_path / "none.root", swage.InvalidError, "none.root: the file has no tree"),
            (card, tmp_path / "two.root", swage.InvalidError, "several trees.*two.root:one"),
            (card, tmp_path / "no.root:T", swage.FileError, "no.root:T: cannot open"),
            (SCHEMES, LHCB, swage.StateError, "lhcb.root: .*Columns")):
        with pytest.raises(error, match=message):
            swage.reweight(text, path)


def test_the_old_outputs_stay_after_a_damaged_file(command, tmp_path):
    (tmp_path / "cut.root").write_bytes(LHCB.read_bytes()[:100_000])
    card = write_card(tmp_path, card_of("lhcb"))
    swage.reweight(card, LHCB, weights_file=tmp_path / "w.root").run.save(tmp_path / "r.swage")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = command("reweight", card, LHCB, "cut.root", "-o", "r.swage", "--weights", "w.root",
                   status=1, cwd=tmp_path)
    assert "cut.root: the file is cut short" in done.stderr and "Traceback" not in done.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_missing_modules_are_named(command, tmp_path):
    bare = tmp_path / "python"
    bare.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S -E "$@"\n')
    bare.chmod(0o755)
    message = command("reweight", NTUPLES / "lhcb.yml", LHCB, NTUPLES / "belle2.parquet", status=1,
                      env={"SWAGE_PYTHON": str(bare)}).stderr
    assert "pip install uproot awkward pyarrow" in message and "conda install" in message
    script = "import sys, swage; sys.modules['uproot'] = None; swage.reweight(*sys.argv[1:])"
    done = subprocess.run([sys.executable, "-c", script, NTUPLES / "lhcb.yml", LHCB], text=True,
                          env={**os.environ, "PYTHONPATH": os.path.dirname(swage.__path__[0])},
                          capture_output=True)
    assert "ImportError: reading a ROOT file needs the Python module uproot" in done.stderr


def test_info_recognizes_a_layout_in_csv(command, tmp_path):
    belle2_frame().to_csv(tmp_path / "ntuple.csv.gz", index=False)
    card = command("info", tmp_path / "ntuple.csv.gz").stdout
    weights = swage.reweight(card, tmp_path / "ntuple.csv.gz").weights["Nominal"]
    assert_allclose(weights, RIGHT["belle2_sm"], rtol=1e-3)
