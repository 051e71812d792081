"""Hammer's Python interface, over Swage's C API.

Every method has its C++ name, as in Hammer's cppyy binding, and the same in snake case, as in its
Cython binding. Streams are binary Python files. docs/hammer.md has what differs.
"""

from . import hepmc, pdg
from ._errors import (Error, IndexLabelError, InitializationError, NumericalError, PhaseSpaceError,
                      RangeError)
from ._events import PAction
from ._histograms import BinContents, BinEdges, BinRanges, BinSizes, EventUIDGroup
from ._io import HistoInfo, IOBuffer, IOBuffers, RecordType, RootIOBuffer
from ._log import Log, LogLevel
from ._momentum import (FourMomentum, angle, boostToRestFrameOf, costheta, deltaEta, deltaPhi,
                        deltaR, dot, epsilon)
from ._pid import PID
from ._process import Particle, Process
from ._rates import IntList
from ._records import Records as _Records
from ._session import WTerm


class Hammer(_Records):
    """A run and its present event."""

    def initRun(self) -> None:
        """Empties the histograms and forgets the rates, so load those after it."""
        self._start()
        self._local.groups.clear()


def version() -> str:
    """That of the interface. swage.__version__ is the library's."""
    return "2.0.0"


set_log_level = Log.setLevel
set_log_levels = Log.setLevels
set_log_show_timestamp = Log.setShowTimestamp
set_log_show_level = Log.setShowLevel
set_log_show_logger_name = Log.setShowLoggerName
set_log_use_colors = Log.setUseColors
set_log_warning_max_count = Log.setWarningMaxCount
reset_log_warning_counters = Log.resetWarningCounters

__all__ = [
    "BinContents", "BinEdges", "BinRanges", "BinSizes", "Error", "EventUIDGroup", "FourMomentum",
    "Hammer", "HistoInfo", "IOBuffer", "IOBuffers", "IndexLabelError", "InitializationError",
    "IntList", "Log", "LogLevel", "NumericalError", "PAction", "PID", "Particle", "PhaseSpaceError",
    "Process", "RangeError", "RecordType", "RootIOBuffer", "WTerm", "angle", "boostToRestFrameOf",
    "costheta", "deltaEta", "deltaPhi", "deltaR", "dot", "epsilon", "hepmc", "pdg",
    "reset_log_warning_counters", "set_log_level", "set_log_levels", "set_log_show_level",
    "set_log_show_logger_name", "set_log_show_timestamp", "set_log_use_colors",
    "set_log_warning_max_count", "version",
]
