"""A template's polynomial and rational form, against the template itself."""

import gc
import pickle

import numpy as np
import pytest
import swage
from numpy.testing import assert_allclose

RE, IM, SLOPE = "BtoCTauNu:T_qLlL:re", "BtoCTauNu:T_qLlL:im", "BtoD*BLPRVar:delta_RhoSq"
MANY = [RE, IM, "BtoCTauNu:S_qRlL:im", "BtoCTauNu:V_qLlR:re", SLOPE, "BtoD*BLPRVar:delta_eta1"]
TWO_B = ["BtoCMuNu:T_qLlL:re", "BtoCENu:V_qRlL:im", SLOPE, "BtoD*BLPRVar:delta_eta1"]


@pytest.fixture(scope="module")
def two_b(data):
    card = {"FormFactors": {"NumeratorSchemes": {"New": {"BD*": "BLPRVar", "BD": "BLPR"}},
                            "Denominator": {"BD*": "CLN", "BD": "CLN"}},
            "Histograms": {"w": {"Axes": [{"Of": "w", "Bins": 5, "Range": [1, 1.6]}],
                                 "Collapse": False}}}
    return swage.reweight(card, data / "samples/y4s-both-cln.hepmc.gz").run


def assert_same(form, function, n):
    for x in np.random.default_rng(1).normal(0, 0.3, (3, n)):
        assert_allclose(form(x), function(x), rtol=0, atol=1e-13 * np.abs(function(x)).max())


@pytest.mark.parametrize("floating", [[], [RE], [IM, SLOPE], MANY])
def test_values_and_variances(run, floating):
    template = run.template("fit", "Nominal", floating, {"BtoCTauNu:S_qLlL": 0.3 - 0.2j})
    polynomial = template.polynomial()
    monomials = len(polynomial.exponents)
    assert polynomial.exponents.shape == (monomials, len(floating))
    assert polynomial.coefficients.shape == (monomials, 4, 3)
    assert len({tuple(row) for row in polynomial.exponents}) == monomials
    assert_same(polynomial, template.values, len(floating))
    assert_same(template.polynomial(variances=True), template.variances, len(floating))


def test_the_monomials_of_a_complex_coefficient(run):
    polynomial = run.template("fit", "Nominal", [RE, IM]).polynomial()
    assert polynomial.exponents.tolist() == [[0, 0], [1, 0], [0, 1], [2, 0], [0, 2]]
    assert polynomial.factors.tolist() == [[0, 0], [1, 0], [2, 0], [1, 1], [2, 2]]
    constant = polynomial.coefficients[0]
    copy = pickle.loads(pickle.dumps(polynomial))
    del polynomial
    gc.collect()
    assert_allclose([constant, copy([0, 0])], [run.histogram("fit", "Nominal").values()] * 2)


def test_coordinates_of_a_specialization(run):
    template = run.template("leptoquark", "Nominal", ["BtoCTauNu@LQ:g:re", "BtoCTauNu@LQ:g:im"])
    assert_same(template.polynomial(), template.values, 2)


def test_two_varied_decays_are_quartic_in_a_shift(two_b):
    template = two_b.template(floating=TWO_B)
    assert template.polynomial().exponents[:, 2].max() == 4
    assert_same(template.polynomial(), template.values, len(TWO_B))


@pytest.mark.parametrize("normalization", ["rates", "sum"])
def test_a_normalized_template_is_no_polynomial(run, two_b, normalization):
    single = run.template("fit", "Nominal", MANY, normalization=normalization)
    for template in single, two_b.template(floating=TWO_B, normalization=normalization):
        assert template.is_normalized
        with pytest.raises(swage.StateError, match="not a polynomial"):
            template.polynomial()
        rational = template.rational()
        assert not hasattr(rational, "coefficients")
        assert rational.unit_sum == (normalization == "sum")
        assert_same(rational, template.values, len(template.parameters))
    assert_same(single.rational(variances=True), single.variances, len(MANY))


def test_variances_that_were_not_kept(run):
    with pytest.raises(swage.StateError, match="no sums of squared weights"):
        run.template("flow", "Nominal", [RE]).polynomial(variances=True)
