"""Files of weights in ROOT's and Parquet's formats, and one for each input."""

import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import swage
import uproot
from ntuple_files import (HISTOGRAM, LHCB, LHCB_TREE, NTUPLES, RIGHT, SCHEMES, TENSOR, belle2_frame,
                          card_of, read_weights, write_card, write_tree)
from numpy.testing import assert_allclose, assert_array_equal

IDS = "  ID: [__event__, __MCDecayString__, __weight__]\n"


def test_root_reads_the_output_as_a_friend(command, tmp_path):
    import ROOT
    command("reweight", NTUPLES / "lhcb.yml", LHCB, "--weights", tmp_path / "friend.root")
    with ROOT.TFile.Open(str(LHCB)) as file:
        tree = file.Get(LHCB_TREE)
        tree.AddFriend(f"w={LHCB_TREE}", str(tmp_path / "friend.root"))
        n = tree.Draw("w.BLPR", "w.status == 0 && w.eventNumber == eventNumber", "goff")
        weights = np.array([tree.GetV1()[i] for i in range(n)])
    assert_allclose(weights, RIGHT["lhc_sm"], rtol=6e-5)


@pytest.fixture
def spoilt(tmp_path):
    """A Parquet file whose row 7 fails, and whose row 9 has no accepted decay."""
    frame = belle2_frame()
    frame.loc[7, "B_mcE"] = np.nan
    frame.loc[9, [name for name in frame if name.startswith("B_d")]] = np.nan
    frame["__event__"] = frame["__event__"].astype(np.uint64) + np.uint64(2**63 + 1)
    frame.to_parquet(tmp_path / "in.parquet")
    return frame


@pytest.mark.filterwarnings("ignore::swage.SwageWarning")
@pytest.mark.parametrize("suffix", [".root", ".parquet", ".csv.gz"])
def test_each_row_has_its_status_and_its_ids(command, tmp_path, spoilt, suffix):
    card = write_card(tmp_path, card_of("belle2", IDS + TENSOR))
    command("reweight", card, tmp_path / "in.parquet", "--weights", tmp_path / f"w{suffix}")
    written = read_weights(tmp_path / f"w{suffix}")
    for events in tmp_path / "in.parquet", spoilt:
        result = swage.reweight(card, events, weights_file=tmp_path / f"python{suffix}")
        pd.testing.assert_frame_equal(read_weights(tmp_path / f"python{suffix}"), written,
                                      check_dtype=suffix != ".csv.gz")
    for name, values in result.columns.items():
        assert_array_equal(written[name], values)
    assert np.isnan(written["BLPR"][7]) and result.outcomes[7] == swage.Outcome.FAILED
    for name in "__event__", "__MCDecayString__", "__weight__":
        assert written[name].tolist() == spoilt[name].tolist()
    if suffix == ".csv.gz":
        assert written["status"][7] == f"failed: {result.reasons[7]}"
        return
    assert written["__event__"].dtype == np.uint64 and written["__weight__"].dtype == np.float64
    assert_array_equal(written["status"], result.outcomes)
    assert {row: why for row, why in written["reason"].items() if why} == result.reasons


def test_hepmc_and_csv_inputs_get_these_formats_too(command, data, tmp_path):
    events = data / "samples/dst-tau-isgw2.hepmc.gz"
    card = write_card(tmp_path, SCHEMES.replace("{BLPR:", "{status: {BD*: CLN}, a/b:"))
    command("reweight", card, events, "--weights", tmp_path / "w.root")
    written = uproot.open(tmp_path / "w.root")["weights"].arrays(library="np")
    assert list(written) == ["status", "reason", "scheme_status", "a_b"]
    assert_allclose(written["a_b"], RIGHT["belle2_sm"][:200], rtol=1e-9)

    ids = {"count": np.arange(300), "large": np.full(300, 2**64 - 1), "real": np.arange(300) / 4,
           "code": ["007"] * 300}
    belle2_frame().assign(**ids).to_csv(tmp_path / "t.csv", index=False)
    swage.reweight(card_of("belle2", f"  ID: [{', '.join(ids)}]\n"), tmp_path / "t.csv",
                   weights_file=tmp_path / "w.parquet")
    pd.testing.assert_frame_equal(read_weights(tmp_path / "w.parquet")[list(ids)],
                                  pd.DataFrame(ids))


def test_blocks_join_up(tmp_path, monkeypatch):
    monkeypatch.setattr(swage._tables.weights_file, "_MOST_ROWS", 1000)
    frame = pd.concat([belle2_frame()] * 9, ignore_index=True).assign(__event__=np.arange(2700))
    for path in tmp_path / "w.root", tmp_path / "w.parquet":
        result = swage.reweight(card_of("belle2", IDS), frame, weights_file=path)
        written = read_weights(path)
        assert_array_equal(written["BLPR"], result.weights["BLPR"])
        assert written["__MCDecayString__"].tolist() == frame["__MCDecayString__"].tolist()
        assert_array_equal(written["__event__"], np.arange(2700))


def test_ids_that_change_their_type_are_not_rounded(tmp_path):
    frame = belle2_frame()
    frame.assign(n=np.int32(1)).to_parquet(tmp_path / "a.parquet")
    frame.assign(n=2**40).to_parquet(tmp_path / "b.parquet")
    with pytest.raises(swage.InvalidError, match="w.root: the ID column 'n'.*int32"):
        swage.reweight(card_of("belle2", "  ID: n\n"), sorted(tmp_path.iterdir()),
                       weights_file=tmp_path / "w.root")
    assert not (tmp_path / "w.root").exists()


@pytest.fixture
def shards(tmp_path):
    frame = belle2_frame().select_dtypes("number")
    for name, rows in ("a", frame[:100]), ("b", frame[:0]), ("c", frame[100:]):
        write_tree(tmp_path / f"{name}.root", rows, f"in/{name}")
    write_card(tmp_path, card_of("belle2", HISTOGRAM))
    return tmp_path


def check_shards(folder):
    parts = [uproot.open(folder / f"{name}-w.root")[f"in/{name}"]["BLPR"].array(library="np")
             for name in "abc"]
    assert list(map(len, parts)) == [100, 0, 200]
    assert_allclose(np.concatenate(parts), RIGHT["belle2_sm"], rtol=1e-3)


def test_each_input_gets_a_file(command, shards):
    command("reweight", "card.yml", "a.root", "b.root", "c.root:in/c", "--weights",
            "{dir}/{name}-w.root", cwd=shards)
    check_shards(shards)


def test_each_input_gets_a_file_on_dask(shards):
    script = ("import json, swage.cluster; print(json.dumps(swage.cluster.reweight('card.yml', "
              "['a.root', 'b.root', 'c.root:in/c'], 'run.swage', weights_file='{name}-w.root', "
              "workers=1).ok))")
    done = subprocess.run([sys.executable, "-c", script], cwd=shards, text=True,
                          capture_output=True,
                          env={**os.environ, "PYTHONPATH": os.path.dirname(swage.__path__[0])})
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == swage.load(shards / "run.swage").histogram().entries().sum()
    check_shards(shards)


def test_no_ntuple_is_replaced(command, shards):
    """As when the name of the output is left out before a pattern."""
    before = (shards / "a.root").read_bytes()
    for flag, other in ("--weights", "c.root"), ("-o", "c.root"), ("--weights", "a.root:in/a"):
        done = command("reweight", "card.yml", flag, "a.root", other, status=1, cwd=shards)
        assert "the output a.root is" in done.stderr
    assert (shards / "a.root").read_bytes() == before
    for _ in range(2):  # a file of weights is replaced, however deep its tree lies
        swage.reweight(shards / "card.yml", shards / "c.root", weights_file=shards / "w.root")


def test_an_output_that_cannot_be_written_is_named(command, shards):
    (shards / "full.root").symlink_to("/dev/full")
    done = command("reweight", "card.yml", "a.root", "--weights", "full.root", status=1, cwd=shards)
    assert "cannot write full.root: No space left" in done.stderr
    with pytest.raises(swage.FileError, match="no/w.parquet"):
        swage.reweight(shards / "card.yml", shards / "a.root", weights_file=shards / "no/w.parquet")
