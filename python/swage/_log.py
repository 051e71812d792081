"""The library's messages: warnings become SwageWarning, and the rest go to the logger "swage"."""

from __future__ import annotations

import contextlib
import contextvars
import inspect
import logging
import warnings
from collections.abc import Iterator
from typing import Any

from ._ffi import ffi, lib, text
from .errors import SwageWarning

REPEATS = 10

_logger = logging.getLogger("swage")
_collected: contextvars.ContextVar[list[str] | None] = contextvars.ContextVar("swage", default=None)


def warn(message: str) -> None:
    """Warns at the line of the user's code that called into this package."""
    collected = _collected.get()
    if collected is not None:
        collected.append(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("swage", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SwageWarning, stacklevel=level)


@contextlib.contextmanager
def collect() -> Iterator[list[str]]:
    """Keeps this thread's warnings in a list, to be shown elsewhere."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def _receive(context: Any, level: int, message: Any) -> None:
    if level == lib.SWAGE_WARNING:
        ffi.from_handle(context).append(text(message))
    else:
        _logger.log(level, "%s", text(message))


class Log:
    """Warnings wait here until the C call has returned, since a filter may make them exceptions."""

    function = ffi.callback("swage_log_function", _receive)

    def __init__(self) -> None:
        self._waiting: list[str] = []
        self.context = ffi.new_handle(self._waiting)

    def listen(self, run: Any) -> None:
        level = min(max(_logger.getEffectiveLevel(), lib.SWAGE_DEBUG), lib.SWAGE_WARNING)
        lib.swage_set_log(run, self.function, self.context, level, REPEATS)

    def flush(self) -> None:
        while self._waiting:
            warn(self._waiting.pop(0))
