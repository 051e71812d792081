"""Dask. Each scenario is a script of its own, in which no process can use more than loopback."""

import json
import os
import pathlib
import subprocess
import sys

import numpy as np
import pytest
import swage
import swage.cluster
from event_tables import split
from numpy.testing import assert_allclose, assert_array_equal

FILES = 10

# As sitecustomize, it is in the workers too. It stops the call, and notes it for the test.
GUARD = """\
import os, sys

def guard(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto"):
        address = arguments[1]
        if isinstance(address, tuple):
            with open(os.path.join(os.path.dirname(__file__), "addresses"), "a") as log:
                print(repr(address[0]), file=log)
            if address[0] != "127.0.0.1":
                raise RuntimeError(f"{event} to {address}")

sys.addaudithook(guard)
"""


@pytest.fixture(scope="module")
def folder(card, events, tmp_path_factory):
    """The card, its events in several files, and what cluster_script.py makes of them."""
    folder = tmp_path_factory.mktemp("cluster")
    start, texts, end = split(events)
    for index in range(FILES):
        (folder / f"{index}.hepmc").write_text(start + "".join(texts[index::FILES]) + end)
    (folder / "card.yml").write_text(card)
    (folder / "sitecustomize.py").write_text(GUARD)
    package = pathlib.Path(swage.__file__).parents[1]
    done = subprocess.run([sys.executable, pathlib.Path(__file__).with_name("cluster_script.py")],
                          cwd=folder,
                          env={**os.environ, "PYTHONPATH": f"{folder}:{package}", "TMPDIR": folder},
                          capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.parametrize("name", ["default", "killed"])
def test_two_workers_give_the_single_runs_result(folder, run, name):
    path = folder / f"{name}.swage"
    inputs = swage.info(path, verify=True)["inputs"]
    assert [pathlib.Path(entry["name"]).stem for entry in inputs] == list(map(str, range(FILES)))
    # The paths in a card, as of decay files, are relative to this name.
    assert swage.info(path)["cards"][0]["name"] == str(folder / "card.yml")
    point = {"BtoCTauNu:T_qLlL": 0.1 - 0.2j, "BtoD*BLPRVar:delta_RhoSq": 0.3}
    found, expected = (r.histogram("fit", "Nominal", point) for r in (swage.load(path), run))
    assert_allclose(found.values(), expected.values(), rtol=1e-12)
    assert_allclose(found.variances(), expected.variances(), rtol=1e-12)
    assert_array_equal(found.entries(), expected.entries())

    report = json.loads((folder / "report.json").read_text())[name]
    done, files, events = np.transpose(report["progress"])
    assert done.tolist() == list(range(1, FILES + 1)) and set(files) == {FILES}
    assert events[-1] == report["ok"] == 200


def test_the_killed_worker_lost_results_that_were_made_again(folder):
    assert json.loads((folder / "report.json").read_text())["killed"]["repeated"] > 0
    assert (folder / "killed.swage").read_bytes() == (folder / "default.swage").read_bytes()


def test_a_missing_file_saves_nothing(folder):
    assert "missing.hepmc" in json.loads((folder / "report.json").read_text())["error"]
    assert not (folder / "error.swage").exists()


def test_a_task_that_kills_its_workers_is_named_and_leaves_nothing(folder):
    assert f"reweight {folder}/deadly" in json.loads((folder / "report.json").read_text())["deadly"]
    assert not list(folder.glob("swage-*"))


def test_only_loopback_is_used(folder):
    assert set((folder / "addresses").read_text().split()) == {"'127.0.0.1'"}


def test_mistakes_are_found_before_a_cluster_starts(card, events, tmp_path):
    (tmp_path / "link").symlink_to(events)
    for files, output, message in (([events, tmp_path / "link"], tmp_path / "out", "twice"),
                                   ([events], tmp_path / "link", "also an input"),
                                   ([events], tmp_path / "no/folder", "no/folder")):
        with pytest.raises(swage.SwageError, match=message):
            swage.cluster.reweight(card, files, output, client=object())
    with pytest.raises(swage.InvalidError, match="needs {name}"):
        swage.cluster.reweight(card, [events, "b"], "out", weights_file="w.csv", client=object())
