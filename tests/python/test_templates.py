"""Templates against plain histograms and central differences."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import swage
from numpy.testing import assert_allclose, assert_array_equal

FLOATING = ["BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"]
FIXED = {"BtoCTauNu:S_qRlL": 0.3 - 0.1j}
POINTS = np.random.default_rng(1).normal(0, 0.2, (5, 3))


@pytest.fixture(scope="module", params=["none", "rates", "sum"])
def normalization(request):
    return request.param


@pytest.fixture(scope="module")
def template(run, normalization):
    return run.template("fit", "Nominal", FLOATING, FIXED, normalization=normalization)


def test_values_and_variances(run, template, normalization):
    for x, values, variances in zip(POINTS, template.values(POINTS), template.variances(POINTS)):
        expected = run.histogram("fit", "Nominal", {**FIXED, **dict(zip(FLOATING, x))},
                                 normalization=normalization)
        assert_allclose([template.values(x), values], [expected.values()] * 2, rtol=1e-11)
        assert_allclose([template.variances(x), variances], [expected.variances()] * 2, rtol=1e-10)
        assert_array_equal(template.histogram(x).entries(), expected.entries())


def test_derivatives(template):
    x, steps = POINTS[0], 1e-5 * np.eye(3)
    for function, jacobian in ((template.values, template.jacobian(x)),
                               (template.variances, template.variances_jacobian(x))):
        differences = (function(x + steps) - function(x - steps)) / 2e-5
        assert_allclose(jacobian, differences, rtol=0, atol=1e-7 * np.abs(jacobian).max())
    a, b = np.random.default_rng(2).normal(size=(2, 4, 3))
    assert_allclose(template.gradient(x, a, b),
                    (template.jacobian(x) * a + template.variances_jacobian(x) * b).sum((1, 2)))
    assert_allclose(template.gradient(x, a), (template.jacobian(x) * a).sum((1, 2)))


def test_shapes(run):
    template = run.template("flow", "Nominal", floating=FLOATING)
    assert template.parameters == tuple(FLOATING) and not template.start.any()
    assert template.values([0, 0, 0]).shape == template.shape == (4, 5)
    assert template.values([0, 0, 0]).dtype == np.float64
    assert template.jacobian(POINTS[0]).shape == (3, 4, 5)
    assert template.jacobian(POINTS).shape == (5, 3, 4, 5)
    assert template.values(np.empty((0, 3))).shape == (0, 4, 5)
    assert_array_equal(template.values(np.asfortranarray(POINTS)), template.values(POINTS))
    assert_allclose(run.template("flow", "Nominal").values([]), template.values([0, 0, 0]))
    special = run.template("leptoquark", "Nominal", ["BtoCTauNu@LQ:g:im"], {"BtoCTauNu@LQ:g": 1j})
    assert special.start.tolist() == [1]


def test_mistakes(run):
    template = run.template("flow", "Nominal", FLOATING)
    for x in 0, [0, 0], np.zeros((1, 1, 3)), [1j, 0, 0], ["1", "2", "3"], [np.nan, 0, 0]:
        with pytest.raises(swage.InvalidError):
            template.values(x)
    with pytest.raises(swage.InvalidError, match="d_values has the shape"):
        template.gradient([0, 0, 0], np.zeros(3))
    with pytest.raises(swage.StateError):
        template.variances([0, 0, 0])
    with pytest.raises(swage.UnknownError, match="delta_RhoSq"):
        run.template("fit", "Nominal", ["BtoD*BLPRVar:delta_RhoS"])
    with pytest.raises(swage.InvalidError):
        swage.Template.from_bytes(template.to_bytes()[:-1])


def test_pickles_and_threads(run_file):
    template = swage.load(run_file).template("fit", "Nominal", FLOATING, normalization="sum")
    copy = pickle.loads(pickle.dumps(template))
    assert (copy.parameters, copy.axes) == (template.parameters, template.axes)
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(copy.variances, POINTS)),
                           [template.variances(x) for x in POINTS])
