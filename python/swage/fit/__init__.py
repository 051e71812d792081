"""Binned Poisson fits of templates, with the exact gradient. Minimizing needs iminuit.

    signal = Sample(run.template("fit", "Nominal", floating, normalization="sum"), scale="N")
    result = Likelihood([Channel([signal, Sample(background)], data)]).fit()
"""

from ._card import FitCard, read_card
from ._likelihood import Constraint, Likelihood
from ._model import Channel, Sample
from ._result import ChannelResult, FitResult

__all__ = ["Channel", "ChannelResult", "Constraint", "FitCard", "FitResult", "Likelihood", "Sample",
           "read_card"]
