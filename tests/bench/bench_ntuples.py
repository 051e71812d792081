"""ROOT files, and many points in one pass. bench.h describes the environment. It needs uproot, so
run it as PYTHON=$CONDA_PREFIX/bin/python ./dev bench ntuples."""

import importlib.util
import os
import pathlib
import subprocess
import sys
import tempfile
import warnings

import numpy as np
import swage
from timing import PREFIX, figure, heading, measure, row

DATA = pathlib.Path(__file__).resolve().parents[1] / "data/ntuples"
TREE, ROWS, BASKET, REPEATS = "TupleB0/DecayTree", 1_000_000, 10_000, 3
CARD = ((DATA / "lhcb.yml").read_text()
        + "Histograms: {q2: {Axes: [{Of: q2, Bins: 12, Range: [0, 12]}]}}\n")

READ = "import sys, uproot; uproot.open(sys.argv[1]).arrays(sys.argv[2:])"
# getrusage would count the memory that the parent had when it started the process.
REWEIGHT = ("import re, sys, swage; swage.reweight(*sys.argv[1:], weights=False); "
            r"print(int(re.search(r'VmHWM:\s*(\d+)', open('/proc/self/status').read())[1]) / 1024)")


def stir(sample, random):
    """A basket of the sample's rows, each turned and boosted along the beam. So they compress as
    badly as real ones. Momenta are rounded to 0.01 MeV, and energies follow from the mass."""
    rows = sample[random.integers(len(sample), size=BASKET)]
    columns = {name: rows[name] if rows[name].ndim > 1 else rows[name].to_numpy()
               for name in rows.fields}
    turn, boost = np.exp(2j * np.pi * random.random(BASKET)), random.uniform(-0.3, 0.3, BASKET)
    for stem in [name[:-1] for name in rows.fields if name.endswith("E") and rows[name].ndim == 1]:
        e, x, y, z = (columns[stem + part] for part in "EXYZ")
        across, squared_mass = (x + 1j * y) * turn, np.maximum(e**2 - x**2 - y**2 - z**2, 0)
        p = np.round([across.real, across.imag, z * np.cosh(boost) + e * np.sinh(boost)], 2)
        columns.update(zip((stem + part for part in "EXYZ"),
                           (np.sqrt(squared_mass + (p**2).sum(0)), *p)))
    return columns


def write_ntuple(path, names, rows):
    """With ZLIB 1, as LHCb's files have."""
    sample = uproot.open(DATA / "lhcb.root")[TREE].arrays([*names, "runNumber", "eventNumber"])
    random = np.random.default_rng(1)
    with uproot.recreate(path, compression=uproot.ZLIB(1)) as file:
        tree = file.mktree(TREE, {name: sample[name].type.content for name in sample.fields})
        for _ in range(rows // BASKET):
            tree.extend(stir(sample, random))


def bench_reading(path, card, names):
    def read():
        with uproot.open(path, array_cache=None) as file:
            file[TREE].arrays(names)

    def reweight():
        assert swage.reweight(card, path, weights=False).summary.ok == ROWS

    times = measure(REPEATS, 1, reweight, read)
    row("10^6 LHCb rows to a histogram, against uproot's read", *times, "s", "<=", 1.5)
    command = [PREFIX / "bin/swage", "reweight", card, path, "-o", path.with_suffix(".swage")]
    options = {"check": True, "stderr": subprocess.DEVNULL,
               "env": {**os.environ, "SWAGE_PYTHON": sys.executable}}
    times = measure(
        REPEATS, 1, lambda: subprocess.run(command, **options),
        lambda: subprocess.run([sys.executable, "-c", READ, f"{path}:{TREE}", *names], **options),
        lambda: subprocess.run([*command, "--weights", path.with_name("w.root")], **options))
    row("the same by the command, against a script", *times[:2], "s", "<=", 1.5)
    figure("the command, with a friend tree too", times[2], "s")


def bench_memory(large, small, card):
    peaks = [float(subprocess.run([sys.executable, "-W", "ignore", "-c", REWEIGHT, card, path],
                                  check=True, capture_output=True).stdout)
             for path in (large, small)]
    row("peak memory for 10^6 rows, against 10^5", *peaks, "MB", "<=", 1.1)


def bench_points(path, names):
    columns = uproot.open(path)[TREE].arrays(names)
    for normalize in False, True:
        run = swage.Run(CARD.replace("BD*: BLPR", "BD*: BGLVar").partition("Histograms")[0],
                        {"Swage": {"Normalize": normalize}})
        steps = {"BtoD*BGLVar": 1e-3}
        assert len(run.reweight(columns[:1], variations=steps).columns) == 21
        times = measure(2 * REPEATS + 1, 1, lambda: run.reweight(columns, variations=steps),
                        lambda: run.reweight(columns))
        row(f"21 {'normalized ' * normalize}points for 10^5 rows, against one", *times, "s", "<=",
            3)


def main():
    with tempfile.TemporaryDirectory() as folder:
        large, small, card = (pathlib.Path(folder, name) for name in ("a.root", "b.root", "c.yml"))
        card.write_text(CARD)
        names = swage.Run(card).columns
        write_ntuple(small, names, ROWS // 10)
        bench_points(small, names)
        write_ntuple(large, names, ROWS)
        bench_memory(large, small, card)
        bench_reading(large, card, names)


if __name__ == "__main__":
    heading("Ntuples")
    if importlib.util.find_spec("uproot"):
        import uproot
        warnings.simplefilter("ignore", DeprecationWarning)
        main()
    else:
        print(f"skipped: {sys.executable} has no uproot; name another Python in PYTHON")
