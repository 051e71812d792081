"""Hammer's exceptions."""


class Error(RuntimeError):
    pass


class IndexLabelError(Error):
    pass


class RangeError(Error):
    pass


class NumericalError(Error):
    pass


class PhaseSpaceError(Error):
    pass


class InitializationError(Error):
    pass
