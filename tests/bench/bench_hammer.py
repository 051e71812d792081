"""One C++ program, built against Hammer 1.4.1 and against Swage's layer, with one compiler.

SWAGE_BENCH_HAMMER names a conda environment with Hammer, which `./dev bench hammer` makes.
"""

import os
import pathlib
import subprocess
import sys

from swage._ffi import check, ffi, lib
from timing import PREFIX, figure, heading, row

SCRATCH = pathlib.Path(os.environ["SWAGE_BENCH_SCRATCH"])
SOURCE = pathlib.Path(__file__).with_name("either_library.cc")
IN_EACH_BIN = 20


def write_events(name):
    lines = []

    @ffi.callback("bool(void *, const swage_event *)")
    def keep(_, event):
        particles = event.trees[0].particles[0:event.trees[0].n]
        lines.append(" ".join([str(len(particles))] + [
            " ".join(map(repr, [p.pdg, p.parent, *p.p])) for p in particles]))
        return True

    run = ffi.new("swage_run **")
    check(lib.swage_run_new(run))
    sample = f"{os.environ['SWAGE_TEST_DATA']}/samples/{name}.hepmc.gz"
    check(lib.swage_read_events(run[0], os.fsencode(sample), keep, ffi.NULL))
    lib.swage_run_free(run[0])
    (SCRATCH / name).write_text("\n".join(lines))
    return SCRATCH / name


def build(environment):
    (compiler,) = environment.glob("bin/*-conda-*-g++")
    libraries = environment / "lib"
    flags = {
        "hammer": [f"-I{environment}/include", "-Wl,--start-group", *libraries.glob("Hammer/*.a"),
                   "-Wl,--end-group", f"-L{libraries}", f"-Wl,-rpath,{libraries}", "-lyaml-cpp",
                   "-lboost_thread", "-lCore", "-lHist", "-lPhysics", "-lMathCore",
                   "-Wl,--allow-shlib-undefined"],
        "swage": subprocess.check_output(
            [PREFIX / "bin/swage", "config", "--hammer-cflags", "--libs"], text=True).split()}
    for name, own in flags.items():
        subprocess.run([compiler, "-std=c++20", "-O2", "-w", SOURCE, "-o", SCRATCH / name, *own],
                       check=True)


def run(program, *arguments):
    """The seconds for an event and for a point, and the sum of the weights."""
    output = subprocess.check_output([SCRATCH / program, *map(str, arguments)], text=True)
    return list(map(float, output.split()[-3:]))


def check_sums(own, other, tolerance):
    if not abs(own / other - 1) < tolerance:
        sys.exit(f"the sums of weights differ: {own} against Hammer's {other}")


def main(environment):
    build(environment)
    to_tau, to_muon = write_events("dst-tau-isgw2"), write_events("dst-mu-cln")
    heading("Hammer 1.4.1 / Swage's layer, one program")

    # Swage repeats the same events, so that its time is long enough to measure.
    other = run("hammer", to_tau, "BLPR", 4000, 8, 0)
    own = run("swage", to_tau, "BLPR", 400000, 8, 0)
    check_sums(own[2] / 100, other[2], 1e-3)  # Hammer has no muon mass in tau -> mu nu nu
    row("an event of B -> D* tau nu, BLPR", other[0] * 1e6, own[0] * 1e6, "us", ">=", 150)

    bins, many_bins = 100, 5848  # Hammer needs a minute and a half to fill the few
    other = run("hammer", to_muon, "BGLVar", bins * IN_EACH_BIN, bins, 20)
    own = run("swage", to_muon, "BGLVar", bins * IN_EACH_BIN, bins, 20000)
    large = run("swage", to_muon, "BGLVar", many_bins * IN_EACH_BIN, many_bins, 2000)
    check_sums(own[2], other[2], 1e-7)
    row("an event of B -> D* mu nu, BGLVar", other[0] * 1e6, large[0] * 1e6, "us", ">=", 5000)
    row(f"new shifts, {bins} bins of {IN_EACH_BIN} events", other[1] * 1e6, own[1] * 1e6, "us",
        ">=", 5000)
    figure(f"Swage alone, {many_bins} such bins", large[1] * 1e6, "us")


if __name__ == "__main__":
    if os.environ.get("SWAGE_BENCH_HAMMER"):
        main(pathlib.Path(os.environ["SWAGE_BENCH_HAMMER"]))
    else:
        print("\nHammer is not compared: that needs micromamba, mamba or conda on the PATH.")
