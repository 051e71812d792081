"""From simulated events to a fitted coefficient, with two checks of the fit and a figure.

    PYTHONPATH=$(swage config --pythondir) python3 toys.py \\
        "$(swage config --demodir)/dst-tau-isgw2.hepmc.gz" fit.png
"""

import gzip
import pathlib
import re
import sys
import tempfile

import numpy as np
from matplotlib.figure import Figure

import swage
import swage.plot
from swage.fit import Channel, Constraint, Likelihood, Sample

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"
TRUTH = {RE: 0.1, IM: 0.05, "N": 5000}
SLOPE_ERROR = 0.1
TOYS = 300
CARD = pathlib.Path(__file__).with_name("card.yml")


def with_mirror_images(events):
    """A run of the events and their reflections, which the Standard Model makes as often.

    Neither q2 nor cos_theta_v can tell the sign of an imaginary part, but the fluctuations of a
    small sample would seem to. A mirror image cancels them.
    """
    text = gzip.decompress(pathlib.Path(events).read_bytes()).decode()
    with tempfile.NamedTemporaryFile("w") as mirror:
        mirror.write(re.sub(r"(?m)^(P \S+ \S+ \S+ )(-?)",  # up to the sign of px
                            lambda match: match[1] + ("" if match[2] else "-"), text))
        mirror.flush()
        return swage.reweight(CARD, [events, mirror.name]).run


def model(run, floating):
    """The shape follows the parameters, and the yield is free."""
    shape = run.template("fit", "Nominal", floating, normalization="sum")
    return Likelihood(Channel([Sample(shape, "N")]), [Constraint(SLOPE, 0, SLOPE_ERROR)])


def toy_pulls(run, seed=1):
    """Of a real coefficient."""
    likelihood, rng = model(run, [RE, SLOPE]), np.random.default_rng(seed)
    fits = [likelihood.toy({RE: TRUTH[RE], "N": TRUTH["N"]}, rng).fit() for _ in range(TOYS)]
    if not all(fit.valid for fit in fits):
        sys.exit("a toy's fit is not valid")
    return np.array([(fit.values[RE] - TRUTH[RE]) / fit.errors[RE] for fit in fits])


def draw_regions(panel, asimov, result):
    """The likelihood on a grid, with the yield and the slope fitted at each point."""
    xs, ys = np.linspace(-0.02, 0.16, 61), np.linspace(-0.14, 0.18, 49)
    minuit = asimov.minuit(result.values, fixed=[RE, IM])
    minuit.strategy = 0

    def profile(*point):
        minuit.values[RE, IM] = point
        return minuit.migrad().fval - result.minimum

    heights = np.array([[profile(x, y) for x in xs] for y in ys])
    regions = panel.contourf(xs, ys, heights, [-1, 2.30, 6.18], colors=["#4A9BCB", "#C2DDEE"])
    best, = panel.plot(result.values[RE], result.values[IM], "o", color="white", mec="black")
    truth, = panel.plot(TRUTH[RE], TRUTH[IM], "+", color=swage.plot.COLORS[1], ms=12, mew=1.5)
    standard, = panel.plot(0, 0, "*", color="black", ms=9)
    panel.legend([*regions.legend_elements()[0], best, truth, standard],
                 ["68%", "95%", "fit", "truth", "Standard Model"],
                 frameon=False, fontsize="small", ncol=3, loc="upper left")
    panel.set(xlabel="Re $C_T$", ylabel="Im $C_T$", title="Asimov data, 5000 events")
    panel.locator_params(nbins=5)


def draw_pulls(panel, pulls):
    edges, x = np.linspace(-4, 4, 21), np.linspace(-4, 4, 200)
    panel.hist(pulls, edges, color="#4A9BCB",
               label=f"mean {pulls.mean():+.2f}, width {pulls.std(ddof=1):.2f}")
    panel.plot(x, len(pulls) * (edges[1] - edges[0]) * np.exp(-x * x / 2) / np.sqrt(2 * np.pi),
               color="black", linewidth=1.2, label="unit Gaussian")
    panel.set(xlabel="pull of a real $C_T$", ylabel="toys / bin", xlim=(-4, 4),
              ylim=(0, 1.25 * panel.get_ylim()[1]), title=f"{len(pulls)} Poisson toys")
    panel.legend(frameon=False, fontsize="small", loc="upper left")


def main(events, picture):
    run = swage.reweight(CARD, events).run

    asimov = model(with_mirror_images(events), [RE, IM, SLOPE]).asimov(TRUTH)
    result = asimov.fit()
    print(result)

    pulls = toy_pulls(run)
    print(f"pulls of {TOYS} toys: mean {pulls.mean():.3f} +- {TOYS ** -0.5:.3f}, "
          f"width {pulls.std(ddof=1):.3f} +- {(2 * TOYS) ** -0.5:.3f}")

    figure = Figure(figsize=(12, 3.9), constrained_layout=True)
    left, middle, right = figure.subfigures(1, 3)
    points = {"Standard Model": {}, "$C_T = 0.1 + 0.05i$": {RE: TRUTH[RE], IM: TRUTH[IM]},
              "$C_T = 0.25$": {RE: 0.25}}
    swage.plot.spectra(run, points=points, axes="q2", band={SLOPE: SLOPE_ERROR},
                       normalization="sum", figure=left)
    left.axes[0].set_title(r"One sample of $B \to D^* \tau \nu$, reweighted")
    draw_regions(middle.subplots(), asimov, result)
    draw_pulls(right.subplots(), pulls)
    swage.plot.save(figure, picture)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
