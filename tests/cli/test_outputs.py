"""No output replaces what it must not, and no state of the streams or the file system loses one."""

import fcntl
import gzip
import os
import shlex
import shutil
import signal
import subprocess
import time

import pytest

CARD = """\
FormFactors: {NumeratorSchemes: {New: {BD*: BLPR}}, Denominator: {BD*: ISGW2}}
Histograms: {q2: {Axes: [{Of: q2, Bins: 4, Range: [3, 11]}]}}
"""

TABLE_CARD = """\
FormFactors: {NumeratorSchemes: {New: {BD: BLPR}}, Denominator: {BD: CLN}}
Columns:
  Momentum: {E: E, px: x, py: y, pz: z}
  Particles: {B: {Code: -511}, D: {From: B, Code: 411}, m: {From: B, Code: 13},
              n: {From: B, Code: -14}}
"""

TABLE = """\
BE,Bx,By,Bz,DE,Dx,Dy,Dz,mE,mx,my,mz,nE,nx,ny,nz
5.27964,0,0,0,2.21323704,-0.60573987,-1.00035616,-0.18760025,\
2.11485686,0.85101506,1.91826695,0.23975231,0.9515461,-0.2452752,-0.91791079,-0.05215206
"""

# What LD_PRELOAD puts in the place of the C library's calls, to imitate a file system.
LACKING = {
    "links": "int linkat(void) { errno = EPERM; return -1; }",
    "fsync": "int fsync(void) { errno = EOPNOTSUPP; return -1; }",
    "unnamed files": """
        #include <linux/fcntl.h>
        int openat(int, const char *, int, ...);
        int open(const char *path, int flags, int mode) {
            if ((flags & O_TMPFILE) != O_TMPFILE)
                return openat(AT_FDCWD, path, flags, mode);
            errno = EOPNOTSUPP;
            return -1;
        }""",
}


@pytest.fixture
def here(tmp_path, monkeypatch, sample):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "card.yml").write_text(CARD)
    sample.write(tmp_path / "a.hepmc", sample.events[:20])
    sample.write(tmp_path / "b.hepmc", sample.events[20:50])
    return tmp_path


def entries(command, path):
    command("info", path, "--verify")
    return sum(command.json("eval", path)["n"])


def shell(command, line, status=0):
    done = subprocess.run(["sh", "-c", f"{shlex.quote(str(command.program))} {line}"],
                          env=command.env, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def file_system(here, lacking):
    (here / "shim.c").write_text(f"#include <errno.h>\n{LACKING[lacking]}\n")
    subprocess.run(["cc", "-w", "-shared", "-fPIC", "shim.c", "-o", "shim.so"], check=True)
    return {"LD_PRELOAD": str(here / "shim.so")}


@pytest.mark.parametrize("flag", ["-o", "--weights"])
@pytest.mark.parametrize("kind", ["hepmc", "hepmc.gz", "csv"])
def test_a_pattern_does_not_make_events_the_output(command, here, flag, kind):
    content = TABLE.encode() if kind == "csv" else (here / "a.hepmc").read_bytes()
    content = gzip.compress(content) if kind.endswith("gz") else content
    if kind == "csv":
        (here / "card.yml").write_text(TABLE_CARD)
    for name in "xy":
        (here / f"in_{name}.{kind}").write_bytes(content)
    done = shell(command, f"reweight card.yml {flag} in_?.{kind}", status=1)
    assert f"in_x.{kind} is a file of events" in done.stderr
    assert (here / f"in_x.{kind}").read_bytes() == content
    for _ in range(2):  # its own earlier output is replaced
        command("reweight", "card.yml", f"in_y.{kind}", flag, "out")


def test_other_outputs_that_would_lose_a_file(command, here):
    command("reweight", "card.yml", "a.hepmc", "-o", "a.swage")
    assert "is a run file" in command("reweight", "card.yml", "a.hepmc", "--weights", "a.swage",
                                      status=1).stderr
    assert "file of events" in command("merge", "-o", "b.hepmc", "a.swage", status=1).stderr
    assert entries(command, "a.swage") == 20


def test_a_merge_keeps_an_output_whose_events_the_sum_lacks(command, here):
    for name in "ab":
        command("reweight", "card.yml", f"{name}.hepmc", "-o", f"{name}.swage")
    for _ in range(2):
        assert command("merge", "-o", "sum", "a.swage", "b.swage").stderr == ""
    assert "a.swage had events that the sum lacks" in shell(command, "merge -o ?.swage").stderr
    assert [entries(command, name) for name in ("a.swage", "a.swage~")] == [30, 20]
    assert not list(here.glob("*.new"))


def test_closed_streams_put_nothing_into_an_output(command, here):
    shell(command, "reweight card.yml a.hepmc a.hepmc -o r.swage --weights w.csv 2>&- <&-")
    assert entries(command, "r.swage") == 40
    assert len((here / "w.csv").read_text().splitlines()) == 41
    shell(command, "merge -o r.swage r.swage r.swage 2>&-")
    assert entries(command, "r.swage") == 80
    done = shell(command, "reweight card.yml a.hepmc --weights - -o r.swage >&-", status=1)
    assert "cannot write to standard output" in done.stderr
    command("info", "r.swage", "--verify")


@pytest.mark.parametrize("words", [["reweight", "card.yml", *["b.hepmc"] * 30, "--weights", "-"],
                                   ["options"]])
def test_a_slow_reader_of_a_non_blocking_pipe_gets_everything(command, here, words):
    source, sink = os.pipe()
    fcntl.fcntl(sink, fcntl.F_SETPIPE_SZ, 4096)
    os.set_blocking(sink, False)
    with subprocess.Popen([command.program, *words], env=command.env, stdout=sink,
                          stderr=subprocess.DEVNULL) as process:
        os.close(sink)
        time.sleep(0.3)
        with open(source) as pipe:
            received = pipe.read()
    assert process.returncode == 0
    assert len(received) > 3 * 4096 and received == command(*words).stdout


@pytest.mark.parametrize("lacking", LACKING)
def test_a_file_system_that_lacks_something(command, here, lacking):
    command("reweight", "card.yml", "b.hepmc", "-o", "plain.swage", "--keep-events")
    (here / "r.swage").write_text("old")
    (here / "r.swage").chmod(0o640)
    command("reweight", "card.yml", "b.hepmc", "-o", "r.swage", "--keep-events",
            env=file_system(here, lacking))
    assert (here / "r.swage").read_bytes() == (here / "plain.swage").read_bytes()
    assert (here / "r.swage").stat().st_mode & 0o777 == 0o640
    assert not list(here.glob(".swage-*"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_temporary_file(command, here, number):
    (here / "elsewhere").mkdir()
    (here / "w.csv").symlink_to("elsewhere/w.csv")
    env = {**command.env, **file_system(here, "unnamed files")}
    with subprocess.Popen([command.program, "reweight", "card.yml", "-", "-o", "r.swage",
                           "--weights", "w.csv"], env=env, stdin=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        while len(list(here.rglob(".swage-*"))) < 2:
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait() == -number
    assert not list(here.rglob(".swage-*")) and not (here / "r.swage").exists()


def test_a_replaced_output_keeps_its_group(command, here):
    others = [100] if os.getuid() == 0 else [g for g in os.getgroups() if g != os.getgid()]
    if not others:
        pytest.skip("this user is in one group only")
    (here / "r.swage").touch()
    shutil.chown(here / "r.swage", group=others[0])
    command("reweight", "card.yml", "a.hepmc", "-o", "r.swage")
    assert (here / "r.swage").stat().st_gid == others[0]


def test_an_empty_shard_can_be_saved_and_merged(command, here, data, sample):
    (here / "card.yml").write_text(CARD + "Processes: {Include: [BD*TauNu]}")
    other, none = data / "samples/d-mu-hqet2.hepmc.gz", sample.write(here / "none.hepmc", [])
    command("reweight", "card.yml", other, "-o", "1.swage", status=1)
    assert not (here / "1.swage").exists()
    for shard, events in enumerate((other, none, "a.hepmc")):
        command("reweight", "card.yml", events, "-o", f"{shard}.swage", "--allow-empty")
    command("merge", "-o", "sum.swage", "0.swage", "1.swage", "2.swage")
    assert command.json("eval", "sum.swage") == command.json("eval", "2.swage")
    assert command.json("info", "sum.swage")["inputs"][0]["unmatched"] == 200


def test_eval_sets_a_plain_coefficient_and_refuses_the_denominators(command, here):
    command("reweight", "card.yml", "a.hepmc", "-o", "r.swage")
    words = ["eval", "r.swage", "--normalize"]
    done = command(*words, "--set", "BtoCTauNu: {T_qLlL: 0.2}")
    assert (done.stdout, done.stderr) == (command(*words, "--wc=BtoCTauNu:T_qLlL=0.2").stdout, "")
    assert "in the bins already" in command(
        *words, "--set", "Denominator: {BtoCTauNu: {T_qLlL: 0.2}}", status=1).stderr
