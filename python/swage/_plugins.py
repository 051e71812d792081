"""The plugins of this process: the installed ones, and those that its Python code has added."""

from __future__ import annotations

import atexit
import contextlib
import hashlib
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ._ffi import PathLike, c_text, check, ffi, lib
from ._handle import Handle
from ._log import warn
from .errors import FileError

# What every new run gets besides the installed plugins: shared objects by their real path, then
# parametrizations by their class, then sets by their path, since each may build on those before.
_objects: dict[str, None] = {}
functions: dict[str, Callable[[Handle], None]] = {}
_sets: dict[str, None] = {}

_lock = threading.Lock()
_builds: dict[str, dict[bytes, str]] = {}  # for each path, the file that has each of its contents
_stamps: dict[tuple[str, int], int] = {}  # when each file in the plugin folders was modified


def _is_set(path: str) -> bool:
    return path.lower().endswith((".yml", ".yaml", ".json"))


def _current_build(path: str) -> str:
    """The library loads a file anew that has been replaced, but not one that has been overwritten
    in place. So a plugin that has been rebuilt is loaded from a copy."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    digest = hashlib.sha256(content).digest()
    with _lock:
        builds = _builds.setdefault(path, {})
        if not builds:
            builds[digest] = path
        elif digest not in builds or builds[digest] == path and len(builds) > 1:
            folder = tempfile.mkdtemp(prefix="swage-")
            atexit.register(shutil.rmtree, folder, ignore_errors=True)
            builds[digest] = os.path.join(folder, os.path.basename(path))
            Path(builds[digest]).write_bytes(content)
        return builds[digest]


def _warn_of_overwritten(handle: Handle) -> None:
    for folder in handle.names(lib.SWAGE_LIST_PLUGIN_FOLDERS):
        with contextlib.suppress(OSError), os.scandir(folder) as entries:
            for entry in entries:
                if not entry.name.endswith(".so"):
                    continue
                stamp = entry.stat().st_mtime_ns
                if _stamps.setdefault((entry.path, entry.stat().st_ino), stamp) != stamp:
                    warn(f"{entry.path} may have been overwritten in place, which a run that has "
                         "it loaded cannot follow; if one exists, restart Python. Replace a plugin "
                         "with 'install' or 'mv', and not with 'cp'")


def load(handle: Handle, more: Iterable[PathLike] = ()) -> None:
    """Gives a new run its plugins. Those that are named by a path win over the installed ones."""
    named = [more] if isinstance(more, (str, os.PathLike)) else more
    paths = dict.fromkeys([*(os.path.realpath(path) for path in named), *_objects, *_sets])
    for path in paths:
        if not _is_set(path):
            check(lib.swage_load_plugin(handle.run, c_text(_current_build(path))))
    check(lib.swage_load_plugins(handle.run, ffi.NULL))
    _warn_of_overwritten(handle)
    for add in list(functions.values()):
        add(handle)
    for path in filter(_is_set, paths):
        handle.read(Path(path), "card")


@contextlib.contextmanager
def with_plugins(more: Iterable[PathLike] = ()) -> Iterator[Handle]:
    """A run for one question."""
    handle = Handle()
    with handle:
        load(handle, more)
        yield handle


def load_plugin(path: PathLike) -> None:
    """Adds a plugin to all runs and predictions that this process makes from now on.

    `path` is a shared object, or a set of form factors in a .yml or .json file. Each new run reads
    the file as it is then, so it may be rebuilt or edited in between.
    """
    real = os.path.realpath(path)
    with with_plugins([real]):
        (_sets if _is_set(real) else _objects)[real] = None
