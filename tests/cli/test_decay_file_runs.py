"""Decay files with the command: cards, run files, merging and `swage info`."""

import json
import shutil

import numpy as np
import pytest
from decay_samples import Sample, card

import swage

pytestmark = pytest.mark.filterwarnings("ignore:.*(counted twice|have no amplitude)")

Q2 = {"Histograms": {"q2": {"Axes": [{"Of": "q2", "Bins": 4, "Range": [0, 12]}]}}}
SCHEME = {"BD*": "BLPR"}


@pytest.fixture
def job(data, tmp_path, command):
    """Makes a run file of the sample `signal` in a folder, with some change to its user file."""
    sample = Sample(data / "decay-files", "signal")

    def run(name, old="", new="", *flags):
        folder = tmp_path / name
        folder.mkdir()
        for file in sample.files:
            shutil.copy(file, folder)
        user = folder / "signal.dec"
        user.write_text(user.read_text().replace(old, new))
        text = card(["signal-main.dec", "signal.dec"], SCHEME, **Q2,
                    Options={"Swage": {"Normalize": True}})
        (folder / "card.yml").write_text(json.dumps(text))
        command("reweight", folder / "card.yml", sample.events, "-o", folder / "run.swage", *flags)
        return folder / "run.swage"

    run.sample = sample
    return run


def test_a_run_file_needs_no_decay_file(job, command):
    path = job("a", "", "", "--keep-events")
    live = swage.Run(path.parent / "card.yml")
    weights = live.reweight(job.sample.events).weights["New"]
    for file in path.parent.glob("*.dec"):
        file.unlink()
    np.testing.assert_allclose(swage.load(path).histogram().values(), live.histogram().values(),
                               rtol=1e-12)
    again = swage.reweight(Q2, path)
    np.testing.assert_allclose(again.weights["New"], weights, rtol=1e-12)
    np.testing.assert_allclose(again.run.histogram().values(), live.histogram().values(),
                               rtol=1e-12)
    lines = swage.info(path, verify=True)["decay_files"]["lines"]
    assert {"vertex": "B+D*0barNumMu+", "decay": "Sig+ -> SigD*0bar mu+ nu_mu",
            "model": "HQET 0.8 1.33 0.92", "place": "signal.dec:24"} in lines
    assert not any("anti-D0 e+" in line["decay"] for line in lines)
    assert "HQET2 1.35 0.92 1.406 0.853" in command("info", path).stdout


def test_threads_do_not_change_the_file(job):
    one, three = (job(name, "", "", "--threads", n) for name, n in (("a", 1), ("b", 3)))
    assert swage.info(one)["decay_files"]["lines"] == swage.info(three)["decay_files"]["lines"]
    np.testing.assert_array_equal(*(swage.load(path).histogram().values() for path in (one, three)))


def test_shards_merge_only_with_the_same_lines(job, command, tmp_path):
    first, total = job("a"), tmp_path / "sum.swage"
    command("merge", first, job("b", "  0  SigD0", "  0.0  SigD0"), "-o", total)
    np.testing.assert_allclose(swage.load(total).histogram().values(),
                               2 * swage.load(first).histogram().values(), rtol=1e-12)
    done = command("merge", total, job("c", "slope 0.8", "slope 0.9"), "-o", tmp_path / "no.swage",
                   status=1)
    assert "0.9" in done.stderr and "0.8" in done.stderr and "signal.dec:2" in done.stderr


def test_an_output_does_not_replace_a_decay_file(job, command):
    folder = job("a").parent
    done = command("reweight", folder / "card.yml", job.sample.events, "-o", folder / "signal.dec",
                   status=None)
    assert done.returncode and "also an input" in done.stderr


def test_info_shows_the_lines_and_writes_a_card(job, command, tmp_path):
    flags = [word for file in job.sample.files for word in ("--decay-file", file)]
    chains = command.json("info", job.sample.events, *flags)["lines"]
    assert sum(chain["count"] for chain in chains) == len(job.sample.rows["event"])
    assert chains[0]["decays"] == [
        {"vertex": "B+D*0barMu+Num", "place": "signal.dec:24", "model": "HQET 0.8 1.33 0.92",
         "note": None},
        {"vertex": "D*0barD0barPi0", "place": "signal.dec:31", "model": "VSS", "note": None}]
    starter = tmp_path / "card.yml"
    starter.write_text(command("info", job.sample.events, *flags).stdout)
    assert swage.reweight(starter, job.sample.events).summary == swage.Summary(ok=50)
    assert command.json("info", job.sample.events, "--card", starter)["lines"] == chains
    assert "no line fits" in command("info", job.sample.events, *flags[2:3], job.sample.files[0]
                                     .replace("signal-main", "bc")).stdout
