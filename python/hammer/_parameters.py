"""Wilson coefficients and form-factor shifts: the run's, and each thread's own."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping
from typing import Any, Union

from ._calls import c_text, ffi, lib, logged, require, result
from ._cython import decoded
from ._log import Log
from ._session import Names, Session, WTerm, counted

# Some values by name, as a dict or as pairs, or all of them in order.
Values = Union[Mapping[str, complex], Iterable[Any]]

# Real and imaginary parts, as swage_complex has them.
Numbers = list[tuple[float, float]]


def split(values: Values) -> tuple[list[str] | None, Numbers]:
    """The names, if there are any, and the numbers."""
    items = list(values.items() if isinstance(values, Mapping) else values)
    named = all(isinstance(item, (list, tuple)) and isinstance(item[0], (str, bytes))
                for item in items)
    numbers = [complex(item[1] if named else item) for item in items]
    names = [decoded(item[0]) for item in items] if named else None
    return names, [(z.real, z.imag) for z in numbers]


def _accepted(status: int) -> bool:
    """An unknown name is a warning."""
    return logged(status, Log.WARN if status == lib.SWAGE_UNKNOWN else Log.ERROR)


def _assign(point: Any, group: str, values: tuple[list[str] | None, Numbers]) -> bool:
    names, numbers = values
    if names is None:
        return _accepted(lib.swage_point_set_all(point, c_text(group), numbers, len(numbers)))
    for name, parts in zip(names, numbers):
        _accepted(lib.swage_point_set(point, c_text(group), c_text(name), *parts))
    return True


class _Local(threading.local):
    def __init__(self) -> None:
        self.groups: dict[str, Numbers] = {}


class Parameters(Session):
    def __init__(self) -> None:
        super().__init__()
        self._local = _Local()

    def setWilsonCoefficients(self, process: str, values: Values,
                              what: int = WTerm.NUMERATOR) -> None:
        parts = split(values)
        for point in self._points_to_change(process, what):
            _assign(point, process, parts)

    def setWilsonCoefficientsLocal(self, process: str, values: Values) -> None:
        """For the calling thread. Names that are left out have the Standard Model's values."""
        if numbers := self._complete(process, values):
            self._local.groups[process] = numbers

    def resetWilsonCoefficients(self, process: str, what: int = WTerm.NUMERATOR) -> None:
        for point in self._points_to_change(process, what):
            _accepted(lib.swage_point_reset(point, c_text(process)))

    def retrieveWilsonCoefficients(self, process: str,
                                   what: int = WTerm.NUMERATOR) -> dict[str, complex]:
        side = WTerm(what) or WTerm.NUMERATOR
        return self._values_at(lib.swage_run_point(self._run, side), process)

    def setFFEigenvectors(self, process: str, group: str, values: Values) -> None:
        self.setWilsonCoefficients(process + group, self._padded(process + group, values))

    def setFFEigenvectorsLocal(self, process: str, group: str, values: Values) -> None:
        self.setWilsonCoefficientsLocal(process + group, self._padded(process + group, values))

    def resetFFEigenvectors(self, process: str, group: str) -> None:
        self.resetWilsonCoefficients(process + group)

    def retrieveFFEigenvectors(self, process: str, group: str) -> dict[str, float]:
        values = self.retrieveWilsonCoefficients(process + group)
        return {name: value.real for name, value in values.items()}

    def renameFFEigenvectors(self, process: str, group: str, names: Names) -> None:
        _accepted(lib.swage_rename_variations(self._run, c_text(process + group), *counted(names)))

    def _padded(self, group: str, values: Values) -> Values:
        """Version 1 takes the shifts that a list lacks at its end as 0."""
        if isinstance(values, Mapping):
            return values
        items = list(values)
        is_list = bool(items) and not isinstance(items[0], (list, tuple))
        while is_list and lib.swage_name(self._run, lib.SWAGE_LIST_PARAMETERS, c_text(group),
                                         len(items)):
            items.append(0)
        return items

    def _new_point(self) -> Any:
        return ffi.gc(result("swage_point *", lib.swage_point_new, self._run), lib.swage_point_free)

    def _point(self) -> Any:
        """The run's values under the calling thread's local ones."""
        shared = lib.swage_run_point(self._run, lib.SWAGE_NUMERATOR)
        if not self._local.groups:
            return shared
        point = self._new_point()
        require(lib.swage_point_copy(point, shared))
        for group, numbers in self._local.groups.items():
            _assign(point, group, (None, numbers))
        return point

    def _points_to_change(self, group: str, what: int) -> list[Any]:
        """A global setter also ends the calling thread's local values of its group."""
        sides = [WTerm(what)] if what else [WTerm.NUMERATOR, WTerm.DENOMINATOR]
        if WTerm.NUMERATOR in sides:
            self._local.groups.pop(group, None)
        return [lib.swage_run_point(self._run, side) for side in sides]

    def _values_at(self, point: Any, group: str) -> dict[str, complex]:
        values, z = {}, ffi.new("swage_complex *")
        for name in self._names(lib.SWAGE_LIST_PARAMETERS, group):
            require(lib.swage_point_get(point, c_text(group), c_text(name), z))
            values[name] = complex(z.re, z.im)
        return values

    def _complete(self, group: str, values: Values) -> Numbers:
        """All values of a group, or none if they are refused."""
        point = self._new_point()
        if not _assign(point, group, split(values)):
            return []
        return split(self._values_at(point, group))[1]
