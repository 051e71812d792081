"""The exceptions: one for each status of the C API, each also the built-in that Python expects."""


class SwageError(Exception):
    """The base of all of Swage's exceptions."""


class InvalidError(SwageError, ValueError):
    """A bad argument, card or input file."""


class UnknownError(SwageError, LookupError):
    """A name that stands for nothing."""


class StateError(SwageError, RuntimeError):
    """A call that is not possible at this time."""


class MismatchError(SwageError, ValueError):
    """Things to merge that differ."""


class FileError(SwageError, OSError):
    """A file that cannot be opened, read or written."""


class LimitError(SwageError, ValueError):
    """Past one of the stated limits."""


class NoMemoryError(SwageError, MemoryError):
    """The library ran out of memory."""


class CancelledError(SwageError):
    """A callback ended the call."""


class SwageWarning(UserWarning):
    """A warning of the library, such as a coefficient that has no effect."""
