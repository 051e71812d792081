"""Binned fits of templates, with exact derivatives. Minos's errors and hard cases need iminuit.

    signal = Sample(run.template("fit", "Nominal", floating, normalization="sum"), scale="N")
    result = Likelihood([Channel([signal, Sample(background)], data)]).fit()

Data and fixed shapes may be arrays, or histograms of Swage, hist or uproot. A formula is parsed,
and never executed. A channel with a covariance C adds (data - mu)^T C^-1 (data - mu) in place of
its Poisson terms.

With the templates' own errors, a bin's expectation mu is replaced by the nu that minimizes the
bin's term plus (nu - mu)² / V, where V is the scaled sum of squared weights of all samples at that
point. That is Barlow-Beeston lite with a Gaussian constraint, and nu has a closed form. The
gradient includes the change of V. Where mu falls to 0 or below, the function stays finite and
leads back.

The minimum is found by Newton's method, from the exact Jacobian. The covariance is the inverse of
the second derivatives, which are differences of the exact gradient. Minuit takes over if that
fails, and finds Minos's errors.
"""

from ._card import FitCard, read_card
from ._channel import Channel
from ._constraint import Constraint
from ._formula import Formula
from ._likelihood import Likelihood
from ._result import ChannelResult, Estimate, FitResult
from ._sample import Sample
from ._study_results import Scan, Toys

__all__ = ["Channel", "ChannelResult", "Constraint", "Estimate", "FitCard", "FitResult", "Formula",
           "Likelihood", "Sample", "Scan", "Toys", "read_card"]
