"""swage merge and swage info."""

import os
import random
import resource

import pytest
from numpy.testing import assert_allclose

POINT = "--scheme=Nominal", "--wc=BtoCTauNu:T_qLlL=0.1-0.3i", "--shift=BtoD*BLPRVar:delta_eta1=0.2"


def test_shards_add_up_in_any_order(command, card, sample, run_file, tmp_path):
    shards = [tmp_path / f"{i}.swage" for i in range(7)]
    for i, shard in enumerate(shards):
        events = sample.write(tmp_path / f"{i}.hepmc", sample.events[i::7])
        command("reweight", card, events, "-o", shard)
    merged = tmp_path / "merged.swage"
    for seed in range(2):
        random.Random(seed).shuffle(shards)
        assert command("merge", "-o", merged, *shards).stderr == ""
        for name in "q2", "fit":
            total, single = (command.json("eval", path, "--histogram", name, *POINT)
                             for path in (merged, run_file))
            assert total["n"] == single["n"]
            assert_allclose(total["sum_w"], single["sum_w"], rtol=1e-12)
            assert_allclose(total["sum_w2"] or 0, single["sum_w2"] or 0, rtol=1e-12)
    assert "twice" in command("merge", "-o", merged, merged, shards[0]).stderr


@pytest.mark.parametrize("old, new, words", [
    ("Bins: 3", "Bins: 4", "fit"),
    ("BD*: CLN", "BD*: BGL", "Check"),
    ("0.125", "0.25", "LQ"),
    ("Histograms:", "Options: {BtoD*CLN: {RhoSq: 2}}\nHistograms:", "RhoSq"),
])
def test_merge_names_the_difference(command, card, sample, run_file, tmp_path, old, new, words):
    (tmp_path / "card").write_text(card.read_text().replace(old, new))
    command("reweight", tmp_path / "card", sample.path, "-o", tmp_path / "other")
    done = command("merge", "-o", tmp_path / "out", run_file, tmp_path / "other", status=1)
    assert words in done.stderr and not (tmp_path / "out").exists()


def test_a_failed_merge_leaves_the_old_file(command, run_file, tmp_path):
    out = tmp_path / "out"
    out.write_text("old")
    done = command("merge", "-o", out, run_file, status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert "File too large" in done.stderr
    assert out.read_text() == "old" and os.listdir(tmp_path) == ["out"]


def damaged_copies(content):
    draw = random.Random(4)
    places = [0, 5, 12, 40, len(content) - 1, len(content) - 9]
    places += [int(len(content) ** draw.uniform(0.4, 1)) for _ in range(12)]
    for at in places:
        yield content[:at]
        yield content[:at] + bytes([content[at] ^ 1 << draw.randrange(8)]) + content[at + 1:]


def test_damage_is_refused(command, run_file, tmp_path):
    evaluation = "--histogram=q2", "--format=json", *POINT
    clean = command("eval", run_file, *evaluation).stdout
    path, out = tmp_path / "damaged.swage", tmp_path / "out"
    for content in damaged_copies(run_file.read_bytes()):
        path.write_bytes(content)
        assert "damaged.swage" in command("info", path, "--verify", status=1).stderr
        assert "damaged.swage" in command("merge", "-o", out, path, status=1).stderr
        assert not out.exists()
        done = command("eval", path, *evaluation, status=None)
        assert (done.returncode, done.stdout) in [(0, clean), (1, "")]


def test_info_of_a_run_file(command, no_plugins, card, sample, run_file):
    text = command("info", run_file, "--verify").stdout
    plugin = next(c["plugin"] for c in command.json("list", "BtoD*") if c["name"] == "CLN")
    for words in "Nominal", "BLPRVar", "leptoquark", str(card), str(sample.path), "Bins: 3", plugin:
        assert words in text
    assert no_plugins.json("info", run_file) == command.json("info", run_file)


def test_info_of_events(command, sample):
    result = command.json("info", sample.path)
    assert result["events"] == sum(chain["count"] for chain in result["chains"]) == 200
    assert len(result["chains"]) == 3
    assert sum(vertex["count"] for vertex in result["vertices"]
               if vertex["name"].startswith("B0D*-") and vertex["prefix"] == "BtoD*") == 200
    assert command.json("info", sample.path, "--first", 7)["events"] == 7


def test_every_starter_card_works(command, data, tmp_path):
    samples = sorted((data / "samples").glob("*.hepmc.gz"))
    assert len(samples) == 20
    card, out = tmp_path / "card.yml", tmp_path / "run.swage"
    for events in samples:
        card.write_text(command("info", events).stdout)
        summary = command("reweight", card, events, "-o", out).stderr
        assert " ok, 0 unmatched, 0 failed" in summary and "warning" not in summary, events
        counts = command.json("eval", out)["n"]
        assert sum(counts[1:-1]) == int(summary.split()[0]), events
