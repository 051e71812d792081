"""swage reweight: its weights, its summary and its outputs."""

import csv
import io
import json
import os
import pathlib
import pty
import re
import resource
import subprocess

import numpy as np
import pytest

CASES = json.loads((pathlib.Path(__file__).parents[1] / "data/reference/weights.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["sample"])
def test_reference_weights(weights, data, case):
    name = case["sample"]
    inputs = data / "cards" / f"{name}.yml", data / "samples" / f"{name}.hepmc.gz"
    for flags, expected in ([], case["standard_model"]), (case["flags"], case["with_flags"]):
        result = weights(*inputs, *flags)
        assert list(result) == list(expected)
        for scheme, values in expected.items():
            np.testing.assert_allclose(result[scheme][:len(values)], values, rtol=case["rtol"])


def test_summary(command, weights, card, sample):
    w = weights(card, sample.path)["Check"]
    summary = command("reweight", card, sample.path, "--wc", "BtoCTauNu:T_qLlL=0.1").stderr
    assert "200 events: 200 ok, 0 unmatched, 0 failed" in summary
    assert re.search(r"warning: .*T_qLlL.*CLN", summary)
    summary = command("reweight", card, sample.path).stderr
    assert "T_qLlL" not in summary and "\r" not in summary
    numbers = [float(x) for x in re.search(r"^Check (.*)", summary, re.M)[1].split()]
    assert numbers == pytest.approx([w.mean(), w.max(), w.sum() ** 2 / (w ** 2).sum()], rel=1e-3)


def test_threads_change_nothing(command, card, sample, tmp_path):
    events = sample.write(tmp_path / "events.hepmc", sample.events * 15)
    results = []
    for threads in 1, 3:
        out = tmp_path / f"{threads}.swage"
        done = command("reweight", card, events, "-j", threads, "-o", out, "--weights", "-")
        results.append((done.stdout, done.stderr, out.read_bytes()))
    assert results[0] == results[1]


def test_inputs_follow_each_other(weights, card, sample, tmp_path):
    first = sample.write(tmp_path / "first.hepmc", sample.events[:70])
    with open(sample.write(tmp_path / "rest.hepmc", sample.events[70:])) as rest:
        joined = weights(card, first, "-", stdin=rest)
    np.testing.assert_array_equal(joined["Nominal"], weights(card, sample.path)["Nominal"])


def test_options_come_after_the_card(weights, card, sample, tmp_path):
    changed = tmp_path / "card.yml"
    changed.write_text(card.read_text() + "Options: {BtoD*CLN: {RhoSq: 1.8}}")
    plain = weights(card, sample.path)["Check"]
    assert not np.allclose(weights(changed, sample.path)["Check"], plain)
    restored = weights(changed, sample.path, "--set", "BtoD*CLN: {RhoSq: 1.207}")["Check"]
    np.testing.assert_array_equal(restored, plain)


def test_normalize(command, weights, card, sample):
    old, new = (command.json("rate", "B0barD*+Tau-Nu", name)["rate"] for name in ("ISGW2", "CLN"))
    np.testing.assert_allclose(weights(card, sample.path, "--normalize")["Check"],
                               weights(card, sample.path)["Check"] * old / new, rtol=1e-12)


def test_specialization(weights, card, sample):
    general = weights(card, sample.path, "--wc=BtoCTauNu:S_qLlL=0.4-0.8i",
                      "--wc=BtoCTauNu:T_qLlL=0.05-0.1i")["Nominal"]
    for flags in [], ["--specialization", "LQ"]:
        special = weights(card, sample.path, "--wc=BtoCTauNu@LQ:g=0.4-0.8i", *flags)["Nominal"]
        np.testing.assert_allclose(special, general, rtol=1e-12)


def test_statuses(command, card, sample, tmp_path):
    broken = re.sub(r"(\nP 2 \S+ \S+) \S+", r"\1 nan", sample.events[1])
    other = re.sub(r"(\nP 2 \S+ -?)413", r"\g<1>100413", sample.events[2])
    other = re.sub(r" (-?)15 ", r" \g<1>17 ", other)
    other = re.sub(r"\nU .*", r"\g<0>\nW -2.5", other)
    events = sample.write(tmp_path / "events.hepmc", [sample.events[0], broken, other])
    done = command("reweight", card, events, "--weights", "-")
    ok, failed, unmatched = list(csv.reader(io.StringIO(done.stdout)))[1:]
    assert ok[:2] == ["0", "ok"]
    assert failed[1].startswith("failed: ") and failed[2:] == ["", ""]
    assert unmatched == ["2", "unmatched", "-2.5", "-2.5"]
    assert f"1 ok, 1 unmatched, 1 failed\n  1  {failed[1]}\n" in done.stderr
    strict = command("reweight", card, events, "--weights", "-", "--strict", status=1)
    assert strict.stdout == done.stdout and "--strict" in strict.stderr


def test_no_event_is_ok(command, card, sample, tmp_path):
    narrow = tmp_path / "card.yml"
    narrow.write_text(card.read_text() + "Include: [BD*MuNu]")
    done = command("reweight", narrow, sample.path, "-o", tmp_path / "out", status=1)
    assert "200 unmatched" in done.stderr and "no event is ok" in done.stderr
    empty = sample.write(tmp_path / "empty.hepmc", [])
    assert "no event" in command("reweight", card, empty, "-o", tmp_path / "out", status=1).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("old, new, words", [
    ("BLPRVar}\n    Check", "BLRPVar}\n    Check", r"card.yml:3: .*'BLPRVar'"),
    ("Check: {BD*: CLN}", "Check: {BD: CLN}", r"Check.*BtoD\*|BtoD\*.*Check"),
    ("T_qLlL", "T_qLL", r"card.yml:8: .*'T_qLlL'"),
    ("Of: e_l", "Of: E_l", r"'e_l'"),
    ("Histograms:", "Include: [BD*TuaNu]\nHistograms:", r"card.yml:9: .*BD\*TauNu"),
    ("Histograms:", "Options: {BtoD*CLN: {Rhosq: 1}}\nHistograms:", r"card.yml:9: .*'RhoSq'"),
])
def test_mistakes_in_the_card(command, card, sample, tmp_path, old, new, words):
    wrong = tmp_path / "card.yml"
    wrong.write_text(card.read_text().replace(old, new))
    done = command("reweight", wrong, sample.path, "--weights", tmp_path / "out", status=1)
    assert re.search(words, done.stderr), done.stderr
    assert os.listdir(tmp_path) == ["card.yml"]


def test_names_stay_text(command, sample, tmp_path):
    names = ['=1+1', 'a,"b"', "τ"]
    card = tmp_path / "card.yml"
    card.write_text(json.dumps({"FormFactors": {
        "NumeratorSchemes": {name: {"BD*": "CLN"} for name in names},
        "Denominator": {"BD*": "ISGW2"}}}))
    output = command("reweight", card, sample.path, "--weights", "-").stdout
    assert next(csv.reader(io.StringIO(output))) == ["event", "status", "'=1+1", 'a,"b"', "τ"]


def test_a_truncated_input_leaves_the_old_outputs(command, card, sample, tmp_path):
    events = tmp_path / "cut.hepmc"
    text = sample.start + "\n" + "".join(sample.events)[:-200]
    events.write_text(text)
    outputs = tmp_path / "run", tmp_path / "weights"
    for path in outputs:
        path.write_text("old")
    done = command("reweight", card, events, "-o", outputs[0], "--weights", outputs[1], status=1)
    assert re.search(r"cut.hepmc:\d+: ", done.stderr)
    assert [path.read_text() for path in outputs] == ["old", "old"]
    assert len(os.listdir(tmp_path)) == 3


@pytest.mark.parametrize("flag", ["-o", "--weights"])
def test_an_input_is_never_overwritten(command, card, sample, tmp_path, flag):
    events = sample.write(tmp_path / "events.hepmc", sample.events[:5])
    before = events.read_bytes()
    (tmp_path / "link").symlink_to(events)
    for output in card, events, tmp_path / "link":
        assert "also an input" in command("reweight", card, events, flag, output, status=1).stderr
    with open(events) as stream:
        command("reweight", card, "-", flag, events, stdin=stream, status=1)
    assert events.read_bytes() == before


@pytest.mark.parametrize("flag", ["-o", "--weights"])
def test_a_failed_write(command, card, sample, tmp_path, flag):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    out = tmp_path / "out"
    out.write_text("old")
    done = command("reweight", card, sample.path, flag, out, status=1, preexec_fn=limit)
    assert "File too large" in done.stderr
    assert out.read_text() == "old" and os.listdir(tmp_path) == ["out"]
    missing = tmp_path / "no" / "out"
    assert str(missing) in command("reweight", card, sample.path, flag, missing, status=1).stderr


def test_a_closed_pipe_and_a_full_disk(command, card, sample):
    arguments = "reweight", card, sample.path, "--weights", "-"
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe, open("/dev/full", "w") as full:
        assert "Broken pipe" in command(*arguments, status=1, stdout=pipe).stderr
        assert "No space left" in command(*arguments, status=1, stdout=full).stderr


def test_killed_while_it_writes(command, card, sample, tmp_path):
    out = tmp_path / "run"
    out.write_text("old")
    arguments = ["reweight", card, "-", "-j1", "-o", out, "--keep-events", "--weights", "-"]
    events = sample.write(tmp_path / "events.hepmc", sample.events * 40)
    with open(events) as stream, subprocess.Popen(
            [command.program, *arguments], env=command.env, stdin=stream,
            stdout=subprocess.PIPE) as process:
        process.stdout.read(100000)  # the rest of the weights do not fit in the pipe
        process.kill()
    assert process.returncode == -9 and out.read_text() == "old"


def test_progress_on_a_terminal(command, card, sample):
    master, terminal = pty.openpty()
    command("reweight", card, sample.path, stderr=terminal, env={"TERM": "xterm"})
    shown = b""
    while b"failed" not in shown:
        shown += os.read(master, 4096)
    os.close(terminal)
    os.close(master)
    assert re.search(rb"\r\[[# ]+\] +\d+%.*\r\x1b\[K200 events: ", shown, re.S)


def test_saved_events(command, no_plugins, weights, card, sample, run_file, tmp_path):
    plain, saved, again = tmp_path / "plain.yml", tmp_path / "saved", tmp_path / "again"
    plain.write_text(card.read_text().partition("WCSpecializations")[0])
    command("reweight", plain, sample.path, "-o", saved, "--keep-events")
    point = ["--wc=BtoCTauNu:T_qLlL=0.1+0.2i", "--shift=BtoD*BLPRVar:delta_RhoSq=0.3"]
    direct = weights(card, sample.path, *point)["Nominal"]
    np.testing.assert_allclose(weights(card, saved, *point)["Nominal"], direct, rtol=1e-12)
    plain.write_text("WCSpecializations" + card.read_text().partition("WCSpecializations")[2])
    for program in command, no_plugins:
        done = program("reweight", plain, saved, "-o", again, "--weights", "-", *point)
        assert float(done.stdout.splitlines()[1].split(",")[2]) == pytest.approx(direct[0], 1e-12)
        assert "warning" not in done.stderr
        for name in "q2", "fit":
            arguments = "--histogram", name, "--scheme", "Nominal", *point
            rebinned, filled = (command.json("eval", f, *arguments) for f in (again, run_file))
            assert rebinned["n"] == filled["n"]
            np.testing.assert_allclose(rebinned["sum_w"], filled["sum_w"], rtol=1e-12)
