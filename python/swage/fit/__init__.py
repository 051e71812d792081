"""Binned fits of templates, with exact derivatives. Minos's errors and hard cases need iminuit.

    signal = Sample(run.template("fit", "Nominal", floating, normalization="sum"), scale="N")
    result = Likelihood([Channel([signal, Sample(background)], data)]).fit()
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
