"""Small things that the modules share."""

from __future__ import annotations

import contextlib
import difflib
import importlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._ffi import PathLike, c_text, check, ffi, lib
from .errors import InvalidError, SwageError, UnknownError

Array = NDArray[np.float64]


def doubles(array: Array | None) -> Any:
    """A contiguous array as a `double *` argument."""
    return ffi.NULL if array is None else ffi.from_buffer("double[]", array)


def real_array(values: ArrayLike, what: str) -> Array:
    """Contiguous float64. NumPy's own conversion would drop imaginary parts and parse text."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InvalidError(f"{what} has rows of different lengths") from None
    if array.dtype.kind not in "fiub":
        raise InvalidError(f"{what} must hold real numbers, not {array.dtype}")
    return np.asarray(array, np.float64, order="C")


def finite_array(values: ArrayLike, what: str) -> Array:
    array = real_array(values, what)
    if not np.isfinite(array).all():
        raise InvalidError(f"{what} has a number that is not finite")
    return array


def unknown(kind: str, name: object, known: Iterable[str]) -> UnknownError:
    """The error for a misspelt name, worded as the library's."""
    nearest = difflib.get_close_matches(str(name), list(known), 1, 0)
    hint = f"; did you mean '{nearest[0]}'?" if nearest else ""
    return UnknownError(f"unknown {kind}: '{name}'{hint}")


def only(kind: str, names: Sequence[str]) -> str:
    """The name that need not be given because there is no other."""
    if len(names) != 1:
        raise InvalidError(f"choose a {kind}: {', '.join(names)}" if names
                           else f"the run has no {kind}")
    return names[0]


@contextlib.contextmanager
def place(where: object) -> Iterator[None]:
    """Starts the message of an error with where it arose."""
    try:
        yield
    except SwageError as error:
        raise type(error)(f"{where}: {error}") from None


def need(module: str, debian: str) -> Any:
    """Imports an optional dependency, or says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs the Python module {module}: install it with pip, or as "
                          f"Debian's {debian} ({error})") from None


def write_file(path: PathLike, content: bytes) -> None:
    """The file appears whole or not at all."""
    output = ffi.new("swage_output **")
    check(lib.swage_output_open(c_text(path), output))
    try:
        check(lib.swage_output_write(output[0], content, len(content)))
        check(lib.swage_output_commit(output[0]))
    finally:
        lib.swage_output_free(output[0])
