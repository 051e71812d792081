"""Passes over events that end halfway."""

import gzip
import os
import signal
import subprocess
import sys
import threading

import pytest
import swage

CARD = """\
FormFactors: {NumeratorSchemes: {New: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}
Histograms: {q2: {Axes: [{Of: q2, Bins: 4, Range: [3, 11]}]}}
"""


def test_a_part_of_a_bad_file_does_not_pass_for_whole(events, demo_events, tmp_path):
    (tmp_path / "cut.hepmc").write_bytes(gzip.open(demo_events).read()[:-5000])
    run = swage.Run(CARD)
    run.reweight(events)
    with pytest.raises(swage.SwageError, match="cannot open"):
        run.reweight(tmp_path / "missing.hepmc")
    assert run.histogram().entries().sum() == 200  # that pass had added nothing

    with pytest.raises(swage.SwageError):
        run.reweight(tmp_path / "cut.hepmc")
    for use in (run.histogram, lambda: run.save(tmp_path / "part.swage"),
                lambda: run.template("q2", "New", floating=["BtoCTauNu:T_qLlL:re"])):
        with pytest.raises(swage.SwageError, match="only a part of an input.*cut.hepmc"):
            use()
    assert not (tmp_path / "part.swage").exists()


@pytest.mark.parametrize("has_writer", [True, False])
def test_ctrl_c_ends_a_stalled_read(events, tmp_path, has_writer):
    """Nothing ever closes the pipe, so the call returns only if the signal ends it."""
    os.mkfifo(tmp_path / "pipe")
    if has_writer:
        sink = os.open(tmp_path / "pipe", os.O_RDWR)
        os.write(sink, gzip.open(events).read()[:20000])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    run = swage.Run(CARD)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        run.reweight(tmp_path / "pipe")
    signal.signal(signal.SIGINT, before)
    if has_writer:
        os.close(sink)


def test_a_named_pipe_is_read_once_its_writer_comes(events, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Timer(0.3, (tmp_path / "pipe").write_bytes, [events.read_bytes()]).start()
    assert swage.reweight(CARD, tmp_path / "pipe").summary.ok == 200


def test_saving_does_not_replace_events(run, events, tmp_path):
    (tmp_path / "a.gz").write_bytes(events.read_bytes())
    with pytest.raises(swage.SwageError, match="a file of events"):
        run.save(tmp_path / "a.gz")


def test_a_library_at_a_relative_path_finds_its_plugins_after_chdir(prefix, command):
    script = ("import os, swage; os.chdir('/'); "
              "print(swage.Run('FormFactors: {NumeratorSchemes: {A: {BD: CLN}}}').schemes)")
    env = {**command.env, "SWAGE_LIBRARY": "lib/libswage.so.1",
           "PYTHONPATH": command("config", "--pythondir").stdout.strip()}
    assert subprocess.check_output([sys.executable, "-c", script], cwd=prefix, env=env,
                                   text=True) == "('A',)\n"
