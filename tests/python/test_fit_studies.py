"""Formulas, systematics, chi-squared channels, the minimizer, scans and toys."""

import json
import pickle

import numpy as np
import pytest
import swage
import swage.plot
from numpy.testing import assert_allclose
from scipy import stats
from swage.fit import Channel, Constraint, FitResult, Formula, Likelihood, Sample, read_card

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"
AXES = [{"Of": "q2", "Bins": 5, "Range": [3.2, 10.7]},
        {"Of": "cos_theta_v", "Bins": 4, "Range": [-1, 1]},
        {"Of": "cos_theta_l", "Bins": 4, "Range": [-1, 1]}]


@pytest.fixture(scope="module")
def large(demo_events):
    return swage.reweight({
        "FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar"}, "XP": {"BD*": "BLPRXPVar"}},
                        "Denominator": {"BD*": "ISGW2"}},
        "Histograms": {"fit": {"Axes": AXES, "Errors": "central", "Float": [
            "BtoCTauNu:T_qLlL", "BtoD*BLPRVar", "BtoD*BLPRXPVar"]},
            **{axis["Of"]: {"Axes": [axis], "Errors": True, "Float": ["BtoCTauNu:T_qLlL", SLOPE]}
               for axis in AXES}}}, demo_events).run


def two_yields():
    """Each bin measures one yield, so the results are known."""
    return Likelihood(Channel([Sample([1.0, 0], "N * f"), Sample([0, 1.0], "N * (1 - f)")],
                              [300, 700]), derived={"N_1": "N * f", "odds": "N_1 / (N - N_1)"})


def assert_exact_derivatives(likelihood, x):
    for step, slope, *rows in zip(np.diag(1e-5 * x), likelihood.grad(x), *likelihood.jacobians(x)):
        width = 2 * step.sum()
        assert slope == pytest.approx((likelihood(x + step) - likelihood(x - step)) / width, 1e-5)
        for row, up, down in zip(rows, *map(likelihood.expected, (x + step, x - step))):
            assert_allclose(row, (up - down) / width, atol=1e-6 * np.abs(row).max())


def test_formulas():
    formula = Formula(f"-2*{SLOPE}^2 / sqrt('a b') + exp(c)**c - atan2(c, 1e-1) * abs(log(c))",
                      [SLOPE])
    assert formula.names == (SLOPE, "a b", "c")

    def direct(s, a, c):
        return -2 * s ** 2 / a ** 0.5 + np.exp(c) ** c - np.arctan2(c, 0.1) * abs(np.log(c))

    x = np.array([-0.3, 2, 0.7])
    value, gradient = formula.at(x)
    assert value == pytest.approx(direct(*x), rel=1e-14)
    assert_allclose(gradient, [(direct(*x + h) - direct(*x - h)) / 2e-6 for h in 1e-6 * np.eye(3)],
                    rtol=1e-7)
    with pytest.raises(swage.InvalidError, match="no finite value and slope at .*a b = -2"):
        formula.at(-x)
    with pytest.raises(swage.LimitError):
        for _ in range(20):
            formula = Formula("a * a", definitions={"a": formula})


def test_derived_results_and_correlations():
    result = two_yields().fit()
    assert result.valid and result.values == pytest.approx({"N": 1000, "f": 0.3}, rel=1e-4)
    assert result.errors == pytest.approx({"N": 1000 ** 0.5, "f": (0.21 / 1000) ** 0.5}, rel=1e-4)
    assert result.derived["N_1"] == pytest.approx((300, 300 ** 0.5), rel=1e-4)
    assert result.derived["odds"].error == pytest.approx(3 / 7 * (1 / 300 + 1 / 700) ** 0.5, 1e-4)
    assert_allclose(result.correlation, np.eye(2), atol=1e-4)
    assert result.p_value is None
    assert_allclose(np.array(result.minuit.errors), list(result.errors.values()), rtol=1e-3)


@pytest.mark.parametrize("bins", [2, 3, 12, 5001])
def test_the_goodness_of_fit(bins):
    result = Likelihood(Channel([Sample(np.ones(bins), "N")])).toy({"N": 50}, 1).fit()
    assert result.p_value == pytest.approx(stats.chi2.sf(result.minimum, bins - 1), rel=1e-9)


def test_a_shape_systematic_passes_through_its_histograms():
    nominal, up, down = np.array([[10.0, 20, 0], [12, 19, 1], [9, 24, 0]])
    likelihood = Likelihood(Channel([Sample(nominal, systematics={"tilt": (up, down)})], nominal))
    for alpha, expected in (0, nominal), (1, up), (-1, down), (2, 2 * up - nominal):
        assert_allclose(likelihood.expected([alpha])[0], expected, atol=1e-13)
    masked = Likelihood(Channel(likelihood.channels[0].samples, up, mask=[1, 1, 1]))
    assert masked([1]) == pytest.approx(1)  # its constraint alone


def test_derivatives_through_all_layers(large):
    floating = [RE, IM, SLOPE]
    central = large.template("fit", "New", floating, normalization="sum")
    nominal, tilt = central.values(central.start), np.linspace(0.8, 1.3, 80).reshape(5, 4, 4)
    joined = [large.template(name, "New", names, normalization="rates")
              for name, names in (("q2", floating), ("cos_theta_v", [SLOPE, RE]))]
    model = Likelihood([
        Channel([Sample(central, "N * (1 - f)", systematics={"a": (nominal * tilt, nominal / tilt),
                                                             "b": (nominal * tilt ** 2, nominal)}),
                 Sample(np.full(nominal.shape, 1 / 80), ["N", "f"], variances=np.full(80, 1e-6))]),
        Channel([Sample(joined, "sqrt(N) / 100")])], template_errors=True)
    truth = {RE: 0.1, IM: 0.05, SLOPE: 0.1, "N": 3e4, "f": 0.2, "a": 0.4, "b": -1.3}
    assert model.contributions(truth)[0][0].sum() == pytest.approx(24000, rel=1e-12)
    toy = pickle.loads(pickle.dumps(model.toy(truth, 1)))
    assert_exact_derivatives(toy, 1.1 * toy.vector(truth))


def test_central_errors_keep_their_relative_size(large):
    template = large.template("fit", "New", [RE, SLOPE])
    likelihood = Likelihood(Channel([Sample(template)]), template_errors=True)
    assert_allclose(likelihood.variances([0.1, 0])[0], template.variances([0.1, 0]))
    assert_allclose(likelihood.variances([0.1, 0.3])[0] * template.values([0.1, 0]) ** 2,
                    template.variances([0.1, 0]) * template.values([0.1, 0.3]) ** 2)


def test_a_singular_covariance_of_projections(large):
    """Three projections of the same events share their sum, so two of their bins tell nothing."""
    names = [axis["Of"] for axis in AXES]
    counts = 1e4 * large.histogram("fit", "New", normalization="sum").values()
    projections = np.concatenate([np.eye(80).reshape(5, 4, 4, 80).sum(axis=others)
                                  for others in ((1, 2), (0, 2), (0, 1))])
    covariance = projections * counts.ravel() @ projections.T
    sample = Sample([large.template(name, "New", [RE], normalization="sum") for name in names], "N")
    model = Likelihood(Channel([sample], covariance=covariance))
    toy = model.toy({RE: 0.05, "N": 1e4}, 3)
    result = toy.fit()
    assert result.valid and result.ndof == 11 - 2

    kept = np.delete(np.arange(13), [8, 12])
    residuals = (toy.channels[0].data - toy.expected(result.values)[0])[kept]
    assert result.minimum == pytest.approx(
        residuals @ np.linalg.solve(covariance[np.ix_(kept, kept)], residuals), rel=1e-9)
    assert result.errors["N"] == pytest.approx(100, rel=1e-3)
    assert_exact_derivatives(toy, np.array([0.1, 9000]))
    swage.plot.fit_result(FitResult._from_dict(result.to_dict()))

    rounded = covariance.round(0)
    with pytest.raises(swage.InvalidError, match="negative eigenvalue.*give its rank"):
        Channel([sample], covariance=rounded)
    again = Likelihood(Channel([sample], toy.channels[0].data, covariance=rounded, rank=11)).fit()
    assert again.minimum == pytest.approx(result.minimum, rel=0.01)


def test_limits_and_inseparable_parameters():
    channel = Channel([Sample([1.0, 1.0], "b"), Sample([1.0, 0], "s")], [40, 60])
    result = Likelihood(channel).fit(limits={"s": (0, None)})
    assert result.valid and result.values == pytest.approx({"b": 50, "s": 0}, abs=0.01)
    assert "s is at its limit" in str(result)
    result = Likelihood(Channel([Sample([1.0, 2.0], "N * f")], [40, 60])).fit()
    assert not result.valid and "cannot tell N, f apart" in str(result)


def test_large_toys_are_valid_in_few_calls(large):
    shifts = [f"BtoD*BLPRXPVar:{name}" for name in large.parameters["BtoD*BLPRXPVar"]]
    sample = Sample(large.template("fit", "XP", shifts, normalization="sum"), "N")
    model = Likelihood(Channel([sample]), [Constraint(shifts, 0, 0.1)])
    results = [model.toy({"N": 1e7}, seed).fit() for seed in range(10)]
    assert all(result.valid and result.calls < 150 for result in results)
    minuit = results[8].minuit
    assert minuit.valid and minuit.fval == pytest.approx(results[8].minimum, abs=1e-3)


def test_toys_draw_the_templates():
    simulated = np.array([5, 27, 45, 68, 79, 86, 65, 25.0])
    model = Likelihood(Channel([Sample(simulated, "N", variances=simulated)]), template_errors=True,
                       derived={"total": "400 * N"})
    toys = model.toys({"N": 11.5}, 200, seed=1, processes=2)
    assert toys.valid.all() and toys.truth["total"] == 4600
    assert abs(toys.pulls["N"].mean()) < 3 / 200 ** 0.5
    assert abs(toys.pulls["N"].std() - 1) < 3 / 400 ** 0.5
    assert toys.p_value(stats.chi2.median(7)) == pytest.approx(0.5, abs=0.11)
    assert (model.toys({"N": 11.5}, 5, seed=1, processes=1).minima == toys.minima[:5]).all()


def test_scans_against_the_likelihood_and_minos():
    likelihood = two_yields()
    result, grid = likelihood.fit(minos=True), np.linspace(0.25, 0.35, 21)
    scan = likelihood.scan({"f": grid})
    assert_allclose(scan.heights, [likelihood({"N": 1000, "f": f}) for f in grid], atol=1e-4)
    (low, high), = scan.intervals()
    assert (low - 0.3, high - 0.3) == pytest.approx(result.intervals["f"], rel=5e-3)
    assert scan.intervals(100) == [(None, None)]
    both = likelihood.scan({"N": [950, 1000, 1100], "f": grid})
    assert both.heights[2, 3] == pytest.approx(likelihood([1100, grid[3]]), abs=1e-5)


def test_pulls_and_band_with_template_errors():
    simulated = np.array([5, 27, 45, 68, 79, 86, 65, 25.0])
    data = np.array([61, 313, 563, 808, 891, 899, 758, 307.0])
    sample = Sample(simulated, "N", variances=simulated, name="_signal")
    result = Likelihood(Channel([sample], data), template_errors=True).fit()
    n = result.values["N"]
    top, pulls = swage.plot.fit_result(result, labels={"data": r"$\Dst$"}).axes
    assert_allclose(pulls.patches[0].get_data().values,
                    (data - n * simulated) / np.sqrt(n * simulated + n * n * simulated))
    band = top.collections[-1].get_paths()[0].vertices[:, 1]
    assert band.max() == pytest.approx(n * (86 + 86 ** 0.5))
    assert [text.get_text() for text in top.get_legend().get_texts()] == [
        r"\$\Dst\$", "_signal", "template error"]


def test_slices(large):
    histogram = large.histogram("fit", "New")
    result = Likelihood(Channel([Sample(histogram, "N")], histogram)).fit()
    figure = swage.plot.fit_result(result, axes="cos_theta_l", slices="cos_theta_v", log=True)
    for index, top in enumerate(figure.axes[::2]):
        assert_allclose(top.patches[0].get_data().values, histogram.values()[:, index].sum(axis=0),
                        rtol=1e-4)
    assert index == 3 and top.get_yscale() == "log"
    assert top.get_title() == r"0.5 < $\cos\theta_V$ < 1"
    top = swage.plot.spectra(large, "fit", "New", axes=2, slices="q2").axes[2]
    assert_allclose(top.patches[0].get_data().values, histogram.values()[1].sum(axis=0))


def test_the_command(command, large, tmp_path):
    large.save(tmp_path / "run.swage")
    np.savetxt(tmp_path / "covariance.txt", 400 * np.eye(9))
    card = tmp_path / "fit.yml"
    card.write_text(f"""\
Parameters: {{{RE}: {{}}, f: {{Limits: [0, 1]}}}}
Derived: {{N_D*: N * (1 - f), R(D*): N_D* / 1e4 + 0 * {RE}}}
Channels:
  counts:
    Samples:
      signal: {{Run: run.swage, Histogram: q2, Scheme: New, Yield: N_D*,
               Systematics: {{model: {{Up: {{Point: {{{SLOPE}: 0.1}}}}, Down: {{Scheme: XP}}}}}}}}
      $\\Dst$ fakes: {{Values: [1, 0, 0, 0, 0], Yield: N * f}}
  spectra:
    Covariance: covariance.txt
    Samples: {{all: {{Run: run.swage, Histogram: [q2, cos_theta_l], Scheme: New, Yield: N_D*}}}}
Truth: {{N: 1e4, f: 0.2, {RE}: 0.05}}
""")
    text = command("fit", card, "--scan", "f=0.18:0.22:9", "--contour=N=9e3:11e3:3,f=0.1:0.3:3",
                   "--toys=4", "-j2", "--correlations", "-o", tmp_path / "result.json",
                   "--plot", tmp_path / "fit.svg", "--log", "--label=signal=tau").stdout
    for words in "R(D*)", "scan of f", "4 of 4 toys", "correlations", "by the toys":
        assert words in text
    assert "tau" in (tmp_path / "fit.svg").read_text()
    result = FitResult.load(tmp_path / "result.json")
    assert json.dumps(result.to_dict()) + "\n" == (tmp_path / "result.json").read_text()
    assert result.derived["R(D*)"].value == pytest.approx(0.8, abs=1e-4)
    assert result.derived == pytest.approx(read_card(card).fit().derived)
    assert len(swage.plot.studies(result).axes) == 2 + 6
    assert "write it like" in command("fit", card, "--scan=f=1", status=2).stderr
