"""Timing and the table for the benchmarks in Python, as bench.h has them for those in C."""

import os
import pathlib
import resource
import statistics
import time

PREFIX = pathlib.Path(os.environ["SWAGE_BENCH_PREFIX"])
SAMPLE = PREFIX / "share/swage/demo/dst-tau-isgw2.hepmc.gz"
ROW = "{:52} {:>15} {:>15} {:>7} {:>8}  {}"


def now():
    if os.environ.get("SWAGE_BENCH_CLOCK") != "cpu":
        return time.perf_counter()
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def measure(repeats, calls, *jobs):
    """The median time of each job. They take turns, so that a change of speed meets all alike."""
    times = [[] for _ in jobs]
    for _ in range(1 + repeats):
        for job, own in zip(jobs, times):
            start = now()
            for _ in range(calls):
                job()
            own.append((now() - start) / calls)
    return [statistics.median(own[1:]) for own in times]


def heading(title):
    print("\n" + ROW.format(title, "this", "reference", "ratio", "target", ""), flush=True)


def row(what, value, reference, unit, sign, target):
    ratio = value / reference
    met = ratio <= target if sign == "<=" else ratio >= target
    print(ROW.format(what, f"{value:.4g} {unit}", f"{reference:.4g} {unit}", f"{ratio:.3g}",
                     f"{sign} {target}", "met" if met else "MISSED"), flush=True)


def figure(what, value, unit):
    print(ROW.format(what, f"{value:.4g} {unit}", "", "", "", ""), flush=True)
