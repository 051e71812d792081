"""Swage reweights simulated semileptonic b-hadron decays to any Wilson coefficients and form
factors.

    result = swage.reweight("card.yml", "events.hepmc.gz")
    result.weights["Nominal"]
    result.run.histogram("q2", point={"BtoCTauNu:T_qLlL": 0.2}).values()

The modules swage.fit, swage.plot and swage.cluster are imported on their own, since they need
iminuit, matplotlib and Dask.
"""

from . import _ffi, pyhf, wcxf
from ._events import Outcome, Summary
from ._histogram import Axis, Histogram
from ._physics import FormFactors, form_factors, parametrizations, plugins, rate
from ._plugins import load_plugin
from ._polynomial import Polynomial, Rational
from ._result import Reweighted
from ._run import Run, info, load, merge, reweight
from ._template import Template
from ._theory._parametrization import parametrization
from ._theory._predict import Prediction, predict
from ._theory._template import predict_template
from .errors import (CancelledError, FileError, InvalidError, LimitError, MismatchError,
                     NoMemoryError, StateError, SwageError, SwageWarning, UnknownError)

__version__ = _ffi.text(_ffi.lib.swage_version())

__all__ = [
    "Axis", "CancelledError", "FileError", "FormFactors", "Histogram", "InvalidError", "LimitError",
    "MismatchError", "NoMemoryError", "Outcome", "Polynomial", "Prediction", "Rational",
    "Reweighted", "Run", "StateError", "Summary", "SwageError", "SwageWarning", "Template",
    "UnknownError", "form_factors", "info", "load", "load_plugin", "merge", "parametrization",
    "parametrizations", "plugins", "predict", "predict_template", "pyhf", "rate", "reweight",
    "wcxf",
]
