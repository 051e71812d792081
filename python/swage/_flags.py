"""The flags that the C program has checked and handed over."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable

from . import wcxf
from ._classes import Facts
from ._handle import parse_complex
from .errors import InvalidError


class BadUsage(Exception):
    pass


def read_point(settings: Iterable[str]) -> dict[str, complex]:
    point = {}
    for setting in settings:
        name, _, value = setting.strip().rpartition("=")
        try:
            point[name] = parse_complex(value)
        except InvalidError:
            name = ""
        if ":" not in name:
            raise BadUsage(f"cannot read '{setting}'; write it like BtoCTauNu:T_qLlL=0.1-0.2i")
    return point


class Flags:
    """Each is "name=value"."""

    def __init__(self, settings: list[str]) -> None:
        self._settings = [setting.partition("=")[::2] for setting in settings]

    def all(self, *names: str) -> list[str]:
        return [value for name, value in self._settings if name in names]

    def last(self, name: str) -> str | None:
        return next(reversed(self.all(name)), None)

    def refuse(self, names: Iterable[str], reason: str) -> None:
        for name in names:
            if self.all(name):
                raise BadUsage(f"--{name} {reason}")

    def _number(self, name: str) -> float | None:
        try:
            return float(self.all(name)[-1]) if self.all(name) else None
        except ValueError:
            raise BadUsage(f"--{name} takes a number, not '{self.last(name)}'") from None

    def point(self, classes: Callable[[], list[Facts]]) -> dict[str, complex]:
        """That of --wcxf, --wc and --shift. `classes` gives those that the point is for."""
        if not self.all("wcxf"):
            self.refuse(("wcxf-scale", "eta-ew"), "goes with --wcxf")
        point = {}
        for path in self.all("wcxf"):
            values, summary = wcxf.read_for(path, classes(), self._number("wcxf-scale"),
                                            self._number("eta-ew"))
            print(f"swage: {summary}", file=sys.stderr)
            point.update(values)
        return {**point, **read_point(self.all("wc", "shift"))}
