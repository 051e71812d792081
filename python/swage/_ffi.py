"""The whole C API through cffi, declared by the library's own headers.

`lib` has every function and enum constant, and `MACROS` the texts that the headers #define. Each
call releases the GIL.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Optional, Union

import cffi
# NumPy must load its BLAS first. If the library brought another version under the same name,
# NumPy would get a mixture of the two.
import numpy  # noqa: F401

from . import errors

PathLike = Union[str, "os.PathLike[str]"]

_PACKAGE = Path(__file__).resolve().parent
_LIBRARY = "libswage.so.1"


def header_folder() -> Path:
    """Beside the installed package, or in the source tree."""
    installed = _PACKAGE / "include"
    return installed if installed.is_dir() else _PACKAGE.parents[1] / "include" / "swage"


def _headers() -> str:
    """The text of swage.h and all that it includes, each header once and after those it needs."""
    folder, seen = header_folder(), set()

    def expand(name: str) -> str:
        if name in seen:
            return ""
        seen.add(name)
        source = (folder / name).read_text(encoding="utf-8")
        return re.sub(r"#include <swage/(.*)>", lambda match: expand(match[1]), source)

    return expand("swage.h")


def declarations(headers: str) -> str:
    return re.sub(r"(?ms)/\*.*?\*/|^#ifdef __cplusplus.*?^#endif|^#[^\n]*", "", headers)


def _ask(program: str, *arguments: str) -> Optional[str]:
    """What a program on PATH prints, or None if there is none or it fails."""
    if not shutil.which(program):
        return None
    done = subprocess.run([program, *arguments], stdin=subprocess.DEVNULL, capture_output=True)
    return None if done.returncode else os.fsdecode(done.stdout).rstrip("\n")


def _places() -> Iterator[str]:
    """Where the library may be, the most specific first."""
    yield str(_PACKAGE / "prefix" / "lib" / _LIBRARY)  # in the self-contained wheel
    if _PACKAGE.parts[-3:-1] == ("swage", "python"):  # LIBDIR/swage/python/swage
        yield str(_PACKAGE.parents[2] / _LIBRARY)
    if Path(sys.prefix).resolve() in _PACKAGE.parents and Path(sys.prefix, "conda-meta").is_dir():
        yield os.path.join(sys.prefix, "lib", _LIBRARY)  # in a conda environment
    for question in ("swage", "config", "--libdir"), ("pkg-config", "--variable=libdir", "swage"):
        if folder := _ask(*question):
            yield os.path.join(folder, _LIBRARY)


def _find_library() -> str:
    found = (path for path in _places() if os.path.exists(path))
    path = os.environ.get("SWAGE_LIBRARY", "") or next(found, _LIBRARY)
    return os.path.abspath(path) if os.sep in path else path


def _open_library(path: str) -> Any:
    try:
        return ffi.dlopen(path)
    except OSError as error:
        raise ImportError(
            "the package swage needs Swage's C library: put the installed command 'swage' on PATH, "
            f"or set SWAGE_LIBRARY to the path of {_LIBRARY} ({error})") from None


_source = _headers()
ffi: Any = cffi.FFI()
ffi.cdef(declarations(_source))
LIBRARY = _find_library()  # a path, or the name for the system's loader
lib: Any = _open_library(LIBRARY)
MACROS: dict[str, str] = dict(re.findall(r'(?m)^#define (\w+) "(.*)"', _source))
del _source

_EXCEPTIONS = {
    lib.SWAGE_INVALID: errors.InvalidError,
    lib.SWAGE_UNKNOWN: errors.UnknownError,
    lib.SWAGE_STATE: errors.StateError,
    lib.SWAGE_MISMATCH: errors.MismatchError,
    lib.SWAGE_IO: errors.FileError,
    lib.SWAGE_LIMIT: errors.LimitError,
    lib.SWAGE_NO_MEMORY: errors.NoMemoryError,
    lib.SWAGE_CANCELLED: errors.CancelledError,
}


def check(status: int) -> None:
    """Raises the exception of a status, with the library's message."""
    if status:
        raise _EXCEPTIONS.get(status, errors.SwageError)(text(lib.swage_error()))


def text(pointer: Any) -> str:
    """A C string that stays the library's."""
    return str(ffi.string(pointer).decode("utf-8", "surrogateescape"))


def take_text(function: Any, *arguments: Any) -> str:
    """Calls a function whose last argument gets text for the caller to free."""
    result = ffi.new("char **")
    check(function(*arguments, result))
    return text(ffi.gc(result[0], lib.swage_free))


def c_text(value: Optional[PathLike]) -> Any:
    """A name or path as a `const char *` argument; None is NULL."""
    if value is None:
        return ffi.NULL
    encoded = (value.encode("utf-8", "surrogateescape") if isinstance(value, str)
               else os.fsencode(value))
    if b"\0" in encoded:
        raise errors.InvalidError(f"a NUL character in {encoded[:60]!r}")
    return encoded


def kept_text(value: Optional[PathLike]) -> Any:
    """The same for a member of a struct, which does not keep it alive: the caller must."""
    return ffi.NULL if value is None else ffi.new("char[]", c_text(value))


def c_texts(values: Iterable[PathLike]) -> Any:
    """A pointer to an array of C strings, which keeps both alive."""
    strings = [kept_text(value) for value in values]
    kept = [ffi.new("char *[]", [*strings, ffi.NULL]), strings]
    return ffi.gc(ffi.cast("char **", kept[0]), lambda _: kept.clear())
