"""Help, mistakes in the arguments, and what happens without plugins."""

import os
import subprocess

import pytest

COMMANDS = ["reweight", "eval", "merge", "info", "list", "options", "ff", "rate", "cite"]


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(command, name):
    assert f"\n  {name} " in command("--help").stdout
    text = command(name, "--help").stdout
    assert text.startswith(f"Usage: swage {name} ")
    assert f"Example:\n  swage {name}" in text
    assert max(map(len, text.splitlines())) <= 100
    assert command("help", name).stdout == text


def test_version(command):
    assert command("--version").stdout.startswith("swage 1.")


@pytest.mark.parametrize("arguments, words", [
    ("", "Commands:"),
    ("reweigth", "did you mean 'reweight'"),
    ("reweight card", "too few arguments"),
    ("reweight card events --wieghts w", "did you mean '--weights'"),
    ("reweight card events -output w", "did you mean '--output'"),
    ("reweight card events --weights", "needs a value"),
    ("reweight card events --weights --strict", "needs a value"),
    ("reweight card events --strict=yes", "takes no value"),
    ("reweight card events -j0", "whole number"),
    ("reweight card events -j -2", "whole number"),
    ("reweight card events --keep-events", "-o RUN"),
    ("reweight card events -o out --weights ./out", "the same file"),
    ("eval a b", "unexpected argument: 'b'"),
    ("eval a --format xml", "table, json, csv, uhi"),
    ("merge a b", "-o"),
    ("ff BtoD CLN", "--q2"),
    ("ff BtoD CLN --q2 1,5", "point for decimals"),
    ("ff BtoD CLN --q2 nan", "one number"),
    ("ff BtoD CLN --q2 1 --pdg 511,1.5", "PDG codes"),
    ("ff Tauto3Pi RCT --q2 1 --s1 1", "go together"),
    ("ff BtoD CLNVar --q2 1 --shift BtoDCLNVar:delta_G1=1i", "write it like"),
    *[(f"rate BDMuNu CLN --wc {wc}", "write it like") for wc in (
        "SM=1", "BtoCMuNu:SM", "BtoCMuNu:SM=", "BtoCMuNu:SM=0,1", "BtoCMuNu:SM=1+2",
        "BtoCMuNu:SM=1i+2i", "BtoCMuNu:SM=inf", "BtoCMuNu:SM=(1")],
])
def test_bad_usage(command, arguments, words, tmp_path):
    done = command(*arguments.split(), status=2, cwd=tmp_path)
    assert words in done.stderr
    assert done.stdout == ""


def test_a_failed_write_to_standard_output(command):
    with open("/dev/full", "w") as full:
        assert "No space left" in command("options", status=1, stdout=full).stderr
        assert "No space left" in command("--version", status=1, stdout=full).stderr


def test_without_plugins(no_plugins, card, sample, tmp_path):
    done = no_plugins("list", "--format", "json", env={"SWAGE_PLUGIN_PATH": str(tmp_path / "mine")})
    assert done.stdout.strip() == "[]"
    for folder in "mine", "swage/plugins", "prefix/lib/swage/plugins":
        assert str(tmp_path / folder) in done.stderr
    done = no_plugins("reweight", card, sample.path, "-o", tmp_path / "out", status=1)
    assert "no plugins" in done.stderr and str(tmp_path / "prefix") in done.stderr
    assert not (tmp_path / "out").exists()


def test_no_thread_starts_before_the_events(command, tmp_path):
    """The command waits for its card, so its threads and processors can be looked at."""
    fifo = tmp_path / "card"
    os.mkfifo(fifo)
    with subprocess.Popen([command.program, "cite", fifo], env=command.env,
                          stderr=subprocess.DEVNULL) as process:
        with open(fifo, "w"):
            assert len(os.listdir(f"/proc/{process.pid}/task")) == 1
            assert os.sched_getaffinity(process.pid) == os.sched_getaffinity(0)
