"""Time and storage for each event, which docs/large-samples.md carries over to large samples."""

import gzip
import os
import pathlib
import subprocess

import yaml
from timing import PREFIX, SAMPLE, figure, heading, measure

SCRATCH = pathlib.Path(os.environ["SWAGE_BENCH_SCRATCH"])
IN_SAMPLE, COPIES, SHARDS, REPEATS = 2000, 100, 1000, 3
AXES = [{"Of": "q2", "Bins": 4, "Range": [3, 11]}, {"Of": "e_l", "Bins": 5, "Range": [0, 2]},
        {"Of": "m2_miss", "Bins": 5, "Range": [0, 10]}]
JOBS = {"all coefficients, squared weights": ("BLPR", {"Errors": True}),
        "all coefficients x shifts": ("BLPRVar", {}),
        "one coordinate x shifts, squared weights": ("BLPRVar", {"Errors": True,
                                                                 "Specialize": ["Tensor"]})}


def swage(*arguments):
    subprocess.run([PREFIX / "bin/swage", *arguments], check=True, capture_output=True, cwd=SCRATCH)


def write_card(name, parametrization, histogram):
    card = {"FormFactors": {"NumeratorSchemes": {"New": {"BD*": parametrization}},
                            "Denominator": {"BD*": "ISGW2"}},
            "Histograms": {"h": {"Axes": AXES, **histogram}}}
    if "Specialize" in histogram:
        card["WCSpecializations"] = {"Tensor": {"BtoCTauNu": {"Coords": ["g"], "g": {"T_qLlL": 1}}}}
    (SCRATCH / name).write_text(yaml.safe_dump(card))


def size_of(name):
    return (SCRATCH / name).stat().st_size


def bench_times():
    def job(index, events):
        return lambda: swage("reweight", f"{index}.yml", events, "-j", "1", "-o", f"{index}.swage")

    *plain, packed = measure(REPEATS, 1, *(job(i, "large.hepmc") for i in range(len(JOBS))),
                             job(0, "large.hepmc.gz"))
    heading("swage reweight into 100 bins, for each event")
    for name, seconds in [*zip(JOBS, plain), ("the first, from a gzip file", packed)]:
        figure(name, 1e6 * seconds / (COPIES * IN_SAMPLE), "us")


def bench_storage():
    swage("reweight", "1.yml", SAMPLE, "--weights", "weights.csv", "-o", "plain.swage")
    swage("reweight", "1.yml", SAMPLE, "--keep-events", "-o", "events.swage")
    heading("Storage")
    figure("an event as text", size_of("large.hepmc") / (COPIES * IN_SAMPLE), "B")
    figure("with gzip", size_of(SAMPLE) / IN_SAMPLE, "B")
    figure("in the weights file", size_of("weights.csv") / IN_SAMPLE, "B")
    figure("kept, with shifts", (size_of("events.swage") - size_of("plain.swage")) / IN_SAMPLE, "B")
    for index, name in enumerate(JOBS):
        figure(f"run file: {name}", size_of(f"{index}.swage") / 1e6, "MB")
    seconds, = measure(1, 1, lambda: swage("merge", "-o", "sum.swage", *SHARDS * ["1.swage"]))
    figure(f"merging {SHARDS} of the second", seconds, "s")


if __name__ == "__main__":
    # Gzip files, like HepMC files, can be joined end to end.
    (SCRATCH / "large.hepmc.gz").write_bytes(COPIES * SAMPLE.read_bytes())
    (SCRATCH / "large.hepmc").write_bytes(COPIES * gzip.decompress(SAMPLE.read_bytes()))
    for number, settings in enumerate(JOBS.values()):
        write_card(f"{number}.yml", *settings)
    bench_times()
    bench_storage()
    (SCRATCH / "large.hepmc").unlink()
