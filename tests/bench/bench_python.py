"""Templates and columns through Python. bench.h describes the environment."""

import pathlib
import sys

import numpy as np
import swage
from swage._ffi import check, ffi, lib
from timing import SAMPLE, heading, measure, row

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "python"))
from event_tables import PARENTS, SECTION, STEMS, read_columns  # noqa: E402

BINS, EVENTS, BLOCK, REPEATS = 5848, 100_000, 256, 51


def card(name):
    return {"FormFactors": {"NumeratorSchemes": {"New": {"BD*": name}},
                            "Denominator": {"BD*": "ISGW2"}}, "Columns": SECTION}


def bench_template(sample):
    table = {name: np.resize(values, 4 * BINS) for name, values in sample.items()}
    table["bin"] = np.arange(4 * BINS) % BINS
    histograms = {"h": {"Axes": [{"Of": "bin", "Bins": BINS, "Range": [0, BINS]}]}}
    run = swage.reweight({**card("BGLVar"), "Histograms": histograms}, table).run
    template = run.template(floating=[f"BtoD*BGLVar:{name}"
                                      for name in run.parameters["BtoD*BGLVar"]])
    assert len(template.parameters) == 10 and template.entries.all()

    # The same quadratic, as users of Hammer cache it.
    c, b = template.values(np.zeros(10)), np.ascontiguousarray(template.jacobian(np.zeros(10)).T)
    q = np.ascontiguousarray((template.jacobian(np.eye(10)).T - b[:, :, None]) / 2)
    d = np.linspace(-1e-3, 1e-3, 10)

    def with_numpy():
        return c + b @ d + np.einsum("bij,i,j->b", q, d, d)

    np.testing.assert_allclose(template.values(d), with_numpy(), rtol=1e-8)
    ours, theirs = measure(REPEATS, 50, lambda: template.values(d), with_numpy)
    row("template, 5848 bins x 10 shifts, against einsum", 1 / ours, 1 / theirs, "/s", ">=", 6)


def bench_columns(sample):
    """The block API takes events of one decay chain, so both sides get such."""
    codes = np.stack([sample[f"{stem}_ID"] for stem in STEMS], axis=1)
    same = (codes == codes[0]).all(axis=1)
    table = {name: np.resize(values[same], EVENTS) for name, values in sample.items()}
    momenta = np.ascontiguousarray(np.transpose(
        [[table[f"{stem}_{part}"] for part in "EXYZ"] for stem in STEMS], (2, 0, 1)))
    run, weights = swage.Run(card("BLPR")), np.empty(EVENTS)
    result = ffi.new("swage_batch **")
    check(lib.swage_batch_new(run._handle.run, result))
    batch = result[0]
    pdg, parents = (ffi.new("int32_t[]", array) for array in (codes[0].tolist(), PARENTS))
    blocks = [(len(momenta[i:i + BLOCK]), ffi.from_buffer("double[]", momenta[i:]),
               ffi.from_buffer("double[]", weights[i:])) for i in range(0, EVENTS, BLOCK)]

    def with_blocks():
        for n, block, out in blocks:
            lib.swage_batch_clear(batch)
            check(lib.swage_batch_add_events(batch, n, pdg, parents, len(STEMS), block, ffi.NULL)
                  or lib.swage_batch_compute(batch)
                  or lib.swage_batch_weights(batch, ffi.NULL, b"New", ffi.NULL, out))

    def with_columns():
        return run.reweight(table, threads=1).weights["New"]

    with_blocks()
    np.testing.assert_allclose(with_columns(), weights, rtol=1e-10)
    ours, theirs = measure(REPEATS, 1, with_columns, with_blocks)
    row("columns to weights, against the block API", 1e6 * ours / EVENTS, 1e6 * theirs / EVENTS,
        "us/event", "<=", 1.3)
    lib.swage_batch_free(batch)


if __name__ == "__main__":
    heading("Python")
    columns = read_columns(SAMPLE)
    bench_template(columns)
    bench_columns(columns)
