"""Whole fits, unbinned templates and RooFit. bench.h describes the environment.

The arguments choose among fits, toys, events and roofit; by default all run. The last needs a
Python that has ROOT.
"""

import importlib.util
import pathlib
import sys

import numpy as np
import swage
from swage.fit import Channel, Constraint, Likelihood, Sample
from timing import SAMPLE, figure, heading, measure, row

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "python"))
from event_tables import SECTION, read_columns  # noqa: E402

SHAPE, EVENTS_IN_A_BIN, NEIGHBOURS, TOYS = (17, 43, 8), 40, 50, 200
BINS = int(np.prod(SHAPE))
RE, IM, SCALAR = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoCTauNu:S_qLlL:re"
TRUTH = {RE: 0.05, SCALAR: -0.5, "N": 1e7}


def card(name, **more):
    return {"FormFactors": {"NumeratorSchemes": {"New": {"BD*": name}},
                            "Denominator": {"BD*": "ISGW2"}}, "Columns": SECTION, **more}


def binned_run(sample):
    """Each bin has events that are near each other in q2 and cos_theta_v, as a real one has."""
    truth = swage.Run(card("BLPR")).reweight(sample, observables=["q2", "cos_theta_v"])
    order = np.lexsort([truth.observables("cos_theta_v"), np.floor(truth.observables("q2"))])
    bins = np.repeat(np.arange(BINS), EVENTS_IN_A_BIN)
    chosen = order[bins * (len(order) - NEIGHBOURS) // BINS
                   + np.random.default_rng(1).integers(NEIGHBOURS, size=len(bins))]
    table = {name: values[chosen] for name, values in sample.items()}
    table.update(zip("xyz", np.unravel_index(bins, SHAPE)))
    axes = [{"Of": name, "Bins": n, "Range": [0, n]} for name, n in zip("xyz", SHAPE)]
    histogram = {"Axes": axes, "Errors": "central",
                 "Float": [RE[:-3], SCALAR[:-3], "BtoD*BLPRXPVar"]}
    return swage.reweight(card("BLPRXPVar", Histograms={"fit": histogram}), table,
                          weights=False).run


def shifts_of(run, group):
    return [f"{group}:{name}" for name in run.parameters[group]]


def model(run, template_errors):
    """Two coefficients, ten constrained shifts and a yield."""
    shifts = shifts_of(run, "BtoD*BLPRXPVar")
    template = run.template(floating=[RE, SCALAR, *shifts], normalization="sum")
    return Likelihood(Channel([Sample(template, "N")]), [Constraint(shifts, 0, 0.02)],
                      template_errors=template_errors)


def bench_fits(run):
    """Both start at the Standard Model."""
    plain = model(run, False).toy(TRUTH, 1)
    channel = plain.channels[0]
    full = Likelihood(Channel(channel.samples, channel.data), plain.constraints,
                      template_errors=True)
    results = [full.fit(), plain.fit()]
    assert all(result.valid and len(result.values) == 13 for result in results)
    ours, theirs = measure(3, 1, full.fit, plain.fit)
    row("fit, 5848 bins x 13, template errors on against off", ours, theirs, "s", "<=", 3)
    row("its evaluations of the likelihood", results[0].calls, 1, "", "<=", 150)


def bench_toys(run):
    toys = model(run, True).toys(TRUTH, TOYS, seed=1)
    pulls = np.array(list(toys.pulls.values()))
    row("valid toys of 1e7 events, with template errors", toys.valid.sum(), TOYS, "", ">=", 1)
    means, widths = pulls.mean(axis=1), pulls.std(axis=1, ddof=1)
    figure("the worst mean of their 13 pulls", np.abs(means).max() * TOYS ** 0.5, "sigma")
    figure("the worst width", np.abs(widths - 1).max() * (2 * TOYS) ** 0.5, "sigma")


def bench_events(sample):
    run = swage.Run(card("BLPRVar"))
    chunk = {name: np.resize(values, 100_000) for name, values in sample.items()}
    floating = [RE, IM, *shifts_of(run, "BtoD*BLPRVar")[:3]]
    template = run.event_template([chunk] * 10, floating=floating)
    polynomial, x = template.polynomial(), np.full(5, 0.1)
    monomials = (x ** polynomial.exponents).prod(axis=1)
    np.testing.assert_allclose(template.values(x), monomials @ polynomial.coefficients, rtol=1e-10)
    ours, theirs = measure(11, 1, lambda: template.values(x),
                           lambda: monomials @ polynomial.coefficients)
    row(f"1e6 events, against a product with {len(monomials)} monomials", 1e3 * ours, 1e3 * theirs,
        "ms", "<=", 1.3)


def fixed_workspace(root, histogram):
    """HistFactory's model of one sample with a free yield."""
    factory = root.RooStats.HistFactory
    sample, channel = factory.Sample("s"), factory.Channel("c")
    measurement = factory.Measurement("m")
    sample.SetHisto(histogram.Clone())
    sample.AddNormFactor("mu", 1, 0, 2)
    channel.SetData(histogram.Clone())
    channel.AddSample(sample)
    measurement.SetPOI("mu")
    measurement.AddChannel(channel)
    return factory.HistoToWorkspaceFactoryFast.MakeCombinedModel(measurement)


def bench_roofit(run):
    """Each call moves the yield, and with a template one of its parameters too."""
    root = importlib.import_module("swage.roofit").declare()
    root.RooMsgService.instance().setGlobalKillBelow(root.RooFit.WARNING)
    root.gInterpreter.Declare("""void Move(RooAbsReal &nll, RooRealVar &a, RooRealVar &b, int n) {
        for (int i = 0; i < n; i++) { a.setVal(1 + 1e-5 * i); b.setVal(1e-5 * i); nll.getVal(); }
    }""")
    template = run.template(floating=[RE, IM, *shifts_of(run, "BtoD*BLPRXPVar")[:3]])
    parameters = [root.RooRealVar(f"p{i}", "", 0, -1, 1) for i in range(5)]
    axes = [root.RooRealVar(name, "", 0, 1) for name in "xyz"]
    histogram = swage.roofit.function("seed", template, axes, parameters).histogram()
    floating, fixed = workspaces = [fixed_workspace(root, histogram) for _ in range(2)]
    swage.roofit.attach(floating, "c", "s", template, parameters)
    nlls = [workspace["simPdf"].createNLL(workspace["obsData"]) for workspace in workspaces]
    ours, theirs = measure(9, 1, lambda: root.Move(nlls[0], floating["mu"], floating["p0"], 200),
                           lambda: root.Move(nlls[1], fixed["mu"], parameters[0], 200))
    row("RooFit, 5848 bins x 5, against a fixed histogram", 5 * ours, 5 * theirs, "ms", "<=", 3)


if __name__ == "__main__":
    heading("Fits")
    parts = sys.argv[1:] or ["fits", "toys", "events", "roofit"]
    columns = read_columns(SAMPLE)
    binned = binned_run(columns) if parts != ["events"] else None
    for part in parts:
        if part == "roofit" and not importlib.util.find_spec("ROOT"):
            print("RooFit is left out: this Python has no ROOT")
        else:
            globals()[f"bench_{part}"](columns if part == "events" else binned)
