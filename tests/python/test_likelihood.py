"""The likelihood against its definition and central differences, and what fits give back."""

import pickle
import runpy

import numpy as np
import pytest
import swage
from numpy.testing import assert_allclose
from scipy import optimize, stats
from swage.fit import Channel, Constraint, FitResult, Likelihood, Sample

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"
TRUTH = {RE: 0.1, IM: 0.05, SLOPE: 0.1, "N": 3000, "mu": 1.2, "b": 0.8, "other slope": -0.1}


def combined(run, template_errors):
    """Two channels with all kinds of samples, and parameters that they share."""
    floating = [RE, IM, SLOPE]
    first = Channel([
        Sample(run.template("fit", "Nominal", floating, normalization="sum"), "N"),
        Sample(np.full((4, 3), 20.0), "b", variances=np.full((4, 3), 30.0)),
        Sample(run.histogram("fit", "Check"), [2, "b", "mu"])], mask=np.arange(12) != 5)
    second = Channel([
        Sample(run.template("fit", "Nominal", floating, normalization="rates"), [5, "mu"],
               rename={SLOPE: "other slope"}),
        Sample(np.ones((4, 3)))])
    constraints = [Constraint([SLOPE, "other slope"], covariance=[[0.04, 0.01], [0.01, 0.02]]),
                   Constraint("b", 1, 0.1)]
    return Likelihood([first, second], constraints, template_errors=template_errors)


def test_the_value_is_the_poisson_likelihood_ratio(run):
    likelihood = combined(run, False).toy(TRUTH, 1)
    x = {**TRUTH, RE: 0.2}
    expected = 0
    for channel, mean in zip(likelihood.channels, likelihood.expected(x)):
        n = channel.data[channel.mask]
        expected -= 2 * (stats.poisson.logpmf(n, mean[channel.mask])
                         - stats.poisson.logpmf(n, n)).sum()
    for constraint in likelihood.constraints:
        gauss = stats.multivariate_normal(constraint.mean, constraint.root @ constraint.root.T)
        expected -= 2 * (gauss.logpdf([x[name] for name in constraint.names])
                         - gauss.logpdf(constraint.mean))
    assert likelihood(x) == pytest.approx(expected, rel=1e-10)
    assert pickle.loads(pickle.dumps(likelihood))(x) == likelihood(x)


@pytest.mark.parametrize("n, mu, variance", [(10, 14, 6), (3, 0.5, 4), (0, 5, 2), (0, 1, 3),
                                             (4, -1, 2), (7, 5, 1e-12)])
def test_barlow_beeston_lite_is_the_profile(n, mu, variance):
    def full(nu):
        return (2 * (stats.poisson.logpmf(n, n) - stats.poisson.logpmf(n, nu))
                + (nu - mu) ** 2 / variance)

    best = optimize.minimize_scalar(full, bounds=(0, 50), method="bounded",
                                    options={"xatol": 1e-12})
    likelihood = Likelihood(Channel([Sample([mu], "s", variances=[variance])], [n]),
                            template_errors=True)
    assert likelihood([1]) == pytest.approx(full(mu) if variance < 1e-9 else best.fun, rel=1e-8)
    assert likelihood.grad([1]) == pytest.approx(
        (likelihood([1 + 1e-5]) - likelihood([1 - 1e-5])) / 2e-5, abs=1e-6)


@pytest.mark.parametrize("template_errors", [False, True])
def test_the_gradient_is_exact(run, template_errors):
    likelihood = combined(run, template_errors).toy(TRUTH, 2)
    x = likelihood.vector(TRUTH) * 1.1
    for step, slope, *rows in zip(np.diag(1e-5 * x), likelihood.grad(x), *likelihood.jacobians(x)):
        width = 2 * step.sum()
        assert slope == pytest.approx((likelihood(x + step) - likelihood(x - step)) / width, 1e-6)
        for row, up, down in zip(rows, *map(likelihood.expected, (x + step, x - step))):
            assert_allclose(row, (up - down) / width, atol=1e-6 * np.abs(row).max())


def test_a_combined_fit_and_the_cost_of_the_templates_errors(run, tmp_path):
    asimov = combined(run, False).asimov(TRUTH)
    fixed = {"start": {IM: 0.05}, "fixed": [IM], "limits": {"mu": (0, None)}}
    plain = asimov.fit(**fixed, minos=True)
    wider = combined(run, True).asimov(TRUTH).fit(**fixed)
    assert plain.valid and wider.valid and plain.ndof == 23 + 3 - 6 and plain.errors[IM] == 0
    free = [name for name in asimov.parameters if name != IM]
    places = np.ix_(*[asimov.indices(free)] * 2)
    expected = np.sqrt(np.linalg.inv(asimov.information(TRUTH)[places]).diagonal())
    assert_allclose([plain.errors[name] for name in free], expected, rtol=0.02)
    for name in free:
        assert abs(plain.values[name] - TRUTH[name]) < 0.02 * plain.errors[name]
        assert plain.intervals[name][0] < 0 < plain.intervals[name][1]
    assert wider.errors["N"] > 2 * plain.errors["N"]
    plain.save(tmp_path / "result.json")
    assert FitResult.load(tmp_path / "result.json").to_dict() == plain.to_dict()


def test_a_negative_mean_is_finite_and_leads_back():
    likelihood = Likelihood(Channel([Sample([1.0, 1.0], "s")], [3, 0]))
    assert np.isfinite(likelihood([-1])) and likelihood.grad([-1]) < 0
    assert likelihood([-1]) > likelihood([0]) > likelihood([1e-3])


def test_mistakes(run):
    template = run.template("fit", "Nominal", [RE, "BtoCMuNu:T_qLlL:re"])
    flow = run.template("flow", "Nominal", [RE])
    for message, call in [
        ("shape of the data", lambda: Channel([Sample(template)], np.ones((3, 4)))),
        ("negative", lambda: Channel([Sample([1.0])], [-1])),
        ("not finite", lambda: Channel([Sample([1.0])], [np.nan])),
        ("differ in shape", lambda: Channel([Sample(template), Sample(flow)])),
        ("Errors: true", lambda: Likelihood(Channel([Sample(flow)]), template_errors=True)),
        ("positive sigma", lambda: Constraint("a", 0, -1)),
        ("did you mean 'N'", lambda: Likelihood(Channel([Sample([1.0], "N")]), [Constraint("Nx")])),
        ("has no data", lambda: Likelihood(Channel([Sample([1.0], "N")])).fit()),
        ("nothing is expected", lambda: Likelihood(Channel([Sample([1, 0], "N")], [1, 1])).fit()),
        ("depends on BtoCMuNu", lambda: Likelihood(Channel([Sample(template)])).asimov().fit()),
        ("outside its limits", lambda: Likelihood(Channel([Sample([1.0], "N")], [1])).fit(
            {"N": 5}, limits={"N": (0, 2)})),
    ]:
        with pytest.raises(swage.SwageError, match=message):
            call()


@pytest.fixture(scope="module")
def example(prefix, demo_events):
    """The names of toys.py, and the run that it makes."""
    folder = prefix / "share/swage/examples/fit"
    return runpy.run_path(folder / "toys.py"), swage.reweight(folder / "card.yml", demo_events).run


@pytest.mark.parametrize("sign, mirrored", [(1, False), (-1, False), (1, True)])
def test_asimov_data_are_fitted_back(example, demo_events, sign, mirrored):
    names, run = example
    run = names["with_mirror_images"](demo_events) if mirrored else run
    result = names["model"](run, [RE, IM, SLOPE]).asimov({RE: 0.1, IM: sign * 0.05, "N": 5e3}).fit()
    assert result.valid
    assert abs(result.values[RE] - 0.1) < 1e-3 and abs(abs(result.values[IM]) - 0.05) < 1e-3


def test_pulls_of_300_toys(example):
    names, run = example
    pulls = names["toy_pulls"](run)
    assert len(pulls) == 300
    assert abs(pulls.mean()) < 3 / np.sqrt(300)
    assert abs(pulls.std(ddof=1) - 1) < 3 / np.sqrt(600)
