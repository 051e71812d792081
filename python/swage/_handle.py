"""A C run: its lifetime, its cards and its points."""

from __future__ import annotations

import cmath
import contextlib
import itertools
import json
import numbers
import os
import threading
from collections.abc import Iterator, Mapping
from typing import Any, Union

import numpy as np

from ._common import only
from ._ffi import PathLike, c_text, check, ffi, lib, text
from ._log import Log
from .errors import InvalidError, StateError

# A path, YAML text, or the same as dicts and lists.
Card = Union[PathLike, Mapping[str, Any]]

# Values by "GROUP:NAME", or by "GROUP:NAME:re" and "GROUP:NAME:im".
Point = Mapping[str, complex]


class FileText(str):
    """The text of a card that was read from `path`, to which the paths in it are relative."""

    path: str


def _plain(value: object) -> object:
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    raise InvalidError(f"a card cannot hold {value!r}")


def card_text(card: Card) -> str | None:
    """The YAML that a card is given as; None if it is the path of a file."""
    if isinstance(card, Mapping):
        return json.dumps(card, default=_plain, ensure_ascii=False)  # JSON is YAML
    if isinstance(card, str) and ("\n" in card or (": " in card and not os.path.exists(card))):
        return card
    return None


def parse_complex(value: str) -> complex:
    """As the command's flags spell it: 0.1, -0.2i or 0.1-0.2i."""
    try:
        return complex(value.replace("i", "j"))
    except ValueError:
        raise InvalidError(f"'{value}' is not a number; write it like 0.1-0.2i") from None


class Handle:
    """`with handle as run` gives the `swage_run *` to one thread at a time."""

    def __init__(self) -> None:
        result = ffi.new("swage_run **")
        check(lib.swage_run_new(result))
        self.run = ffi.gc(result[0], lib.swage_run_free)
        self._log = Log()
        self._log.listen(self.run)
        self._lock = threading.RLock()
        self._busy = False
        self.kept: list[object] = []  # what the C run points to
        self.failures: list[BaseException] = []  # of Python functions that the C run has called

    def __enter__(self) -> Any:
        self._lock.acquire()
        if self._busy:
            self._lock.release()
            raise StateError("a run cannot be used from its own callback")
        self._busy = True
        return self.run

    def __exit__(self, *exception: object) -> None:
        self._busy = False
        try:
            self.raise_failure()
            self._log.flush()
        finally:
            self._lock.release()

    def raise_failure(self) -> None:
        """The library sees only NaN from a function that failed, so its own errors say less."""
        if self.failures:
            failure = self.failures[0]
            self.failures.clear()
            raise failure

    def names(self, which: int, of: str | None = None) -> tuple[str, ...]:
        found = (lib.swage_name(self.run, which, c_text(of), i) for i in itertools.count())
        return tuple(map(text, itertools.takewhile(bool, found)))

    def is_on(self, group: str, name: str) -> bool:
        value = ffi.new("swage_value *")
        check(lib.swage_get_option(self.run, c_text(group), c_text(name), value, ffi.NULL,
                                   ffi.NULL))
        return bool(value.numbers[0])

    def need_plugins(self) -> None:
        if not self.names(lib.SWAGE_LIST_PREFIXES):
            folders = ", ".join(self.names(lib.SWAGE_LIST_PLUGIN_FOLDERS))
            raise StateError(f"no plugins with amplitudes were found; looked in {folders}. "
                             "Install them, or name their folder in SWAGE_PLUGIN_PATH")

    def read(self, card: Card | None, kind: str) -> None:
        """`kind` is "card" or "options"."""
        if card is None:
            return
        if (yaml := card_text(card)) is not None:
            name = card.path if isinstance(card, FileText) else kind
            check(getattr(lib, f"swage_read_{kind}_text")(self.run, c_text(yaml), c_text(name)))
        else:
            assert not isinstance(card, Mapping)
            check(getattr(lib, f"swage_read_{kind}")(self.run, c_text(card)))

    @contextlib.contextmanager
    def _new_point(self) -> Iterator[Any]:
        result = ffi.new("swage_point **")
        check(lib.swage_point_new(self.run, result))
        try:
            yield result[0]
        finally:
            lib.swage_point_free(result[0])

    @contextlib.contextmanager
    def point(self, values: Point | None, base: Any = None) -> Iterator[Any]:
        """A `swage_point *`: the base, or else the numerator's, with these values changed."""
        base = base or lib.swage_run_point(self.run, lib.SWAGE_NUMERATOR)
        with self._new_point() as point:
            check(lib.swage_point_copy(point, base))
            for name, value in (values or {}).items():
                _set(point, name, value)
            yield point

    def specialized_groups(self) -> list[str]:
        """Each SPACE@NAME, and its SPACE."""
        if not self.names(lib.SWAGE_LIST_SPECIALIZATIONS):
            return []
        groups = [group for group in self.names(lib.SWAGE_LIST_PARAMETER_GROUPS) if "@" in group]
        return list(dict.fromkeys([*groups, *(group.partition("@")[0] for group in groups)]))

    def moved(self, point: Any, groups: list[str]) -> list[str]:
        """Those of the groups that differ from the Standard Model with zero shifts."""
        with self._new_point() as standard:
            return [group for group in groups
                    if any(parameter_value(point, group, name)
                           != parameter_value(standard, group, name)
                           for name in self.names(lib.SWAGE_LIST_PARAMETERS, group))]

    def changes(self, point: Any) -> dict[str, complex]:
        """All values of the groups that differ from the Standard Model with zero shifts."""
        return {f"{group}:{name}": parameter_value(point, group, name)
                for group in self.moved(point, list(self.names(lib.SWAGE_LIST_PARAMETER_GROUPS)))
                for name in self.names(lib.SWAGE_LIST_PARAMETERS, group)}

    def taken_back(self, point: Any, parameter: str) -> Any:
        """For `with`: a copy of a point in which one parameter is as in the Standard Model, or None
        if it is so already."""
        group, name = parameter.split(":")[:2]
        with self._new_point() as standard:
            value = parameter_value(standard, group, name)
        if value == parameter_value(point, group, name):
            return contextlib.nullcontext()
        return self.point({f"{group}:{name}": value}, point)


def choose_specialization(groups: list[str], chosen: str | None, available: tuple[str, ...]) -> str:
    """The one that is chosen, or whose coordinates are among the groups in use, or the only one
    that is available. "" is the general case."""
    if chosen is not None:
        return chosen
    implied = sorted({group.partition("@")[2] for group in groups} - {""})
    if not implied and (not available or "" in available):
        return ""
    return only("specialization", implied or available)


def parameter_value(point: Any, group: str, name: str) -> complex:
    value = ffi.new("swage_complex *")
    check(lib.swage_point_get(point, c_text(group), c_text(name), value))
    return complex(value.re, value.im)


def _set(point: Any, parameter: str, value: complex) -> None:
    group, _, name = str(parameter).partition(":")
    name, _, part = name.partition(":")
    if not name or part not in ("", "re", "im"):
        raise InvalidError(f"'{parameter}' is not a parameter; write it like 'BtoCTauNu:T_qLlL', "
                           "'BtoCTauNu:T_qLlL:im' or 'BtoD*BLPRVar:delta_RhoSq'")
    if not isinstance(value, numbers.Number) or not cmath.isfinite(value) or (part and value.imag):
        raise InvalidError(f"{parameter} cannot be {value!r}")
    z = complex(value)
    if part:
        old = parameter_value(point, group, name)
        z = complex(z.real, old.imag) if part == "re" else complex(old.real, z.real)
    check(lib.swage_point_set(point, c_text(group), c_text(name), z.real, z.imag))
