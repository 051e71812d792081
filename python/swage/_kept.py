"""The run file in which a run keeps its events, over any number of passes."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from typing import Any

from ._ffi import PathLike, c_text, check, ffi, lib
from ._log import warn
from .errors import StateError


def _state(path: PathLike) -> tuple[object, ...]:
    """What changes if the file is replaced."""
    about = os.stat(path)
    return about.st_dev, about.st_ino, about.st_size, about.st_mtime_ns


class KeptEvents:
    """A run file lists all inputs of its run, and has their histograms. So it must have all their
    events too, or new bins made from it would lack some."""

    def __init__(self) -> None:
        self._passes = 0
        self._path, self._passes_kept = "", 0  # the file that was written last
        self._written: tuple[object, ...] = ()
        self._open: Any = None  # the writer that stays open for several passes

    @contextlib.contextmanager
    def writer(self, run: Any, path: PathLike | None) -> Iterator[Any]:
        """Around each pass. It gives the `swage_writer *` for its events, or None."""
        if path is not None and self._open:
            raise StateError("keep_events does not go with keeping_events")
        with contextlib.ExitStack() as stack:
            yield self._open if path is None else stack.enter_context(self._file(run, path))
            self._passes += 1

    @contextlib.contextmanager
    def staying_open(self, run: Any, path: PathLike) -> Iterator[None]:
        if self._open:
            raise StateError("the run is keeping its events already")
        with self._file(run, path) as self._open:
            try:
                yield
            finally:
                self._open = None

    def _copy_earlier(self, writer: Any, path: str) -> int:
        """Returns the number of passes whose events the new file starts with."""
        if path != self._path or not os.path.isfile(path) or _state(path) != self._written:
            return 0
        check(lib.swage_writer_copy_events(writer, c_text(path)))
        return self._passes_kept

    @contextlib.contextmanager
    def _file(self, run: Any, path: PathLike) -> Iterator[Any]:
        writer, real = ffi.new("swage_writer **"), os.path.realpath(path)
        check(lib.swage_writer_open(c_text(path), writer))
        try:
            lacking = self._passes - self._copy_earlier(writer[0], real)
            yield writer[0]
            check(lib.swage_writer_finish(writer[0], run))
        finally:
            lib.swage_writer_free(writer[0])
        if os.path.isfile(real):
            self._path, self._written = real, _state(real)
            self._passes_kept = self._passes - lacking
        if lacking:
            warn(f"{os.fsdecode(path)} lacks the events of {lacking} of the run's {self._passes} "
                 "calls of reweight, though its histograms and its list of inputs have them. Keep "
                 "all calls' events in one file, or make a new run for each file")
