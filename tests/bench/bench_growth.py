"""Cards and inputs that must not cost out of proportion: processor times of the command."""

import gzip
import os
import pathlib
import re
import statistics
import subprocess
import sys

from timing import PREFIX, SAMPLE, figure, heading, row

SCRATCH = pathlib.Path(os.environ["SWAGE_BENCH_SCRATCH"])
SAMPLES = pathlib.Path(os.environ["SWAGE_TEST_DATA"], "samples")
SWAGE = PREFIX / "bin/swage"
AXES = "Axes: [{Of: q2, Bins: 8, Range: [3, 11]}]"


def cost(*words):
    """The processor time of a command in seconds, and its peak memory in MB."""
    with subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL, cwd=SCRATCH,
                          stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    if status:
        sys.exit(f"failed: {' '.join(map(str, words))}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def times(repeats, *commands):
    """The median time of each command. They take turns."""
    rounds = [[cost(*words)[0] for words in commands] for _ in range(repeats)]
    return [statistics.median(own) for own in zip(*rounds)]


def write(name, text):
    (SCRATCH / name).write_text(text)
    return name


def reweight(card, events, output="/dev/null"):
    return SWAGE, "reweight", card, events, "-j", 1, "-o", output


def card_for(name, schemes, histogram, more=""):
    return write(name, f"FormFactors:\n  NumeratorSchemes: {{{schemes}}}\n"
                       f"  Denominator: {{BD: CLN, BD*: ISGW2}}\n"
                       f"Histograms: {{q2: {{{AXES}, {histogram}}}}}\n{more}")


def repeated(name, sample, n):
    data = sample.read_bytes()
    with open(SCRATCH / name, "wb") as file:
        for _ in range(n):
            file.write(data)
    return name


def squares():
    heading("The tutorial's histogram, BLPRVar, 200 000 events")
    events = repeated("tau.hepmc.gz", SAMPLE, 100)
    none, central, exact = times(3, *(
        reweight(card_for(f"{errors}.yml", "N: {BD*: BLPRVar}", f"Errors: {errors}"), events)
        for errors in ("false", "central", "true")))
    row("Errors: central / no errors", central, none, "s", "<=", 1.3)
    row("Errors: true / no errors", exact, none, "s", "<=", 15)


def compressed():
    heading("A gzipped HepMC file of 200 000 events")
    events = repeated("tau.hepmc.gz", SAMPLE, 100)
    card = card_for("card.yml", "N: {BD*: BLPR}", "Errors: false")
    own, other = times(5, reweight(card, events), ("gzip", "-t", events))
    row("gzip -t / reweighting into a histogram", other, own, "s", ">=", 2)


def two_decays():
    heading("Both B with BLPRVar, and Float for the shifts")
    card = card_for("two.yml", "N: {BD: BLPRVar, BD*: BLPRVar}",
                    "Float: [BtoDBLPRVar, BtoD*BLPRVar]")
    sample = SAMPLES / "y4s-both-cln.hepmc.gz"
    small = reweight(card, repeated("few.hepmc.gz", sample, 500))
    large = reweight(card, repeated("many.hepmc.gz", sample, 5000))
    # The short runs lie on both sides of each long one, so that they meet the same load.
    rounds = [(cost(*small)[0], *cost(*large), cost(*small)[0]) for _ in range(3)]
    before, many, memory, after = map(statistics.median, zip(*rounds))
    few = (before + after) / 2
    (SCRATCH / "many.hepmc.gz").unlink()
    row("a million events / a tenth of them", many, few, "s", "<=", 12)
    figure("peak memory, at most 100 MB", memory, "MB")


def with_many_ids(n):
    """Events that each have another decay of the D0, and so another ID."""
    head, *events = re.split(r"(?m)^(?=E \d)", gzip.open(SAMPLE, "rt").read())
    meson = re.compile(r"(?m)^P (\d+) \S+ -?421 (\S+) (\S+) (\S+) (\S+)")
    events = [event for event in events[:-1] if meson.search(event)]
    lines = [head]
    for k in range(n):
        first, rest = events[k % len(events)].split("\n", 1)
        vertices, particles = map(int, first.split()[2:4])
        parent, *momentum = meson.search(rest).groups()
        half = " ".join(repr(float(x) / 2) for x in momentum)
        lines += [f"E {k} {vertices + 1} {particles + 2}\n{rest}",
                  f"P {particles + 1} {parent} {100111 + k % 200 * 100000} {half} 0.93 1\n",
                  f"P {particles + 2} {parent} {100113 + k // 200 * 100000} {half} 0.93 1\n"]
    return (card_for("ids.yml", "S0: {BD*: BLPR}", "Collapse: false",
                     "Options: {Repairs: {Interactions: false}}"),
            write(f"ids{n}.hepmc", "".join(lines) + "HepMC::Asciiv3-END_EVENT_LISTING\n"))


def with_many_schemes(n, name="BLPR"):
    schemes = ", ".join(f"S{i}: {{BD*: {name}_{i}}}" for i in range(n))
    options = "".join(f"  BtoD*{name}_{i}: {{RhoSq: {1 + i / n}}}\n" for i in range(n))
    return (card_for(f"schemes{n}.yml", schemes, "Errors: false", f"Options:\n{options}"),
            SAMPLES / "dst-tau-isgw2.hepmc.gz")


def growth(what, inputs, n):
    heading(f"{10 * n} {what} / {n}")

    def commands(size):
        run = f"{size}.swage"
        return {"reweight": reweight(*inputs(size), run),
                "eval": (SWAGE, "eval", run, "--scheme", "S0"),
                "merge": (SWAGE, "merge", "-o", "/dev/null", run, run),
                "info": (SWAGE, "info", run)}

    few, many = commands(n), commands(10 * n)
    for name in few:
        row(name, *times(3, many[name], few[name]), "s", "<=", 15)


PARTS = {"squares": squares, "compressed": compressed, "two": two_decays,
         "ids": lambda: growth("event IDs", with_many_ids, 3000),
         "schemes": lambda: growth("schemes", with_many_schemes, 400),
         "varied": lambda: growth("varied schemes", lambda n: with_many_schemes(n, "CLNVar"), 200)}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
