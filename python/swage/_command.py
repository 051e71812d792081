"""`swage fit` and `swage plot`. The C program has checked the flags, and has their help."""

from __future__ import annotations

import dataclasses
import json
import signal
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

from . import plot
from ._ffi import c_text, lib
from ._handle import Point, parse_complex
from ._run import load, protect_inputs
from .errors import InvalidError, SwageError, SwageWarning
from .fit import FitResult, read_card


class _BadUsage(Exception):
    pass


class _Flags:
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
                raise _BadUsage(f"--{name} {reason}")


def _point(settings: Iterable[str]) -> Point:
    point = {}
    for setting in settings:
        name, _, value = setting.strip().rpartition("=")
        try:
            point[name] = parse_complex(value)
        except InvalidError:
            name = ""
        if ":" not in name:
            raise _BadUsage(f"cannot read '{setting}'; write it like BtoCTauNu:T_qLlL=0.1-0.2i")
    return point


def _label(settings: Iterable[str]) -> str:
    return ", ".join(setting.partition(":")[2].replace("=", " = ") for setting in settings)


def _fit(card: str, flags: _Flags) -> int:
    seed, output, picture = flags.last("seed"), flags.last("output"), flags.last("plot")
    for path in filter(None, (output, picture)):
        protect_inputs(path, [card])
    setup = read_card(card, _point(flags.all("wc", "shift")), int(seed) if seed else None)
    result = dataclasses.replace(setup, minos=setup.minos or bool(flags.all("minos"))).fit()
    print(json.dumps(result.to_dict()) if flags.last("format") == "json" else result, flush=True)
    if output:
        result.save(output)
    if picture:
        plot.save(plot.fit_result(result), picture)
    if not result.valid:
        raise InvalidError("the fit did not reach a minimum with a positive covariance; try other "
                           "starts, constraints, or fewer parameters")
    return 0


def _band(settings: list[str]) -> dict[str, float]:
    band = {}
    for setting in settings:
        name, equals, sigma = setting.partition("=")
        try:
            band[name] = float(sigma) if equals else 1.0
        except ValueError:
            raise _BadUsage(f"--band cannot be '{setting}'; write it like "
                            "'BtoD*BLPRVar:delta_RhoSq=0.1'") from None
    return band


def _plot(path: str, flags: _Flags) -> int:
    output, axes = flags.last("output") or "", flags.all("axis") or None
    protect_inputs(output, [path])
    if not lib.swage_identify_file(c_text(path)) and _is_json(path):
        flags.refuse(("histogram", "scheme", "specialization", "point", "wc", "shift", "band",
                      "normalize", "unit-sum"), "is for run files, not for the result of a fit")
        plot.save(plot.fit_result(FitResult.load(path), axes=axes), output)
        return 0
    curves = [flags.all("wc", "shift"), *(point.split(",") for point in flags.all("point"))]
    points: dict[str, Point] = {"Standard Model": {}}
    for settings in filter(None, curves):
        label = _label(settings)
        points[", ".join(settings) if label in points else label] = _point(settings)
    if flags.all("unit-sum"):
        flags.refuse(["normalize"], "does not go with --unit-sum")
    figure = plot.spectra(
        load(path, flags.last("histogram")), flags.last("histogram"), flags.last("scheme"), points,
        axes=axes, band=_band(flags.all("band")), specialization=flags.last("specialization"),
        normalization=("sum" if flags.all("unit-sum") else "rates" if flags.all("normalize")
                       else "default"))
    plot.save(figure, output)
    return 0


def _is_json(path: str) -> bool:
    if not Path(path).is_file():
        return False
    with open(path, "rb") as file:
        return file.read(256).lstrip().startswith(b"{")


def main(command: str, operand: str, *settings: str) -> int:
    """Returns the exit status."""
    def say(message: object) -> None:
        print(f"swage: {message}", file=sys.stderr)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    warnings.simplefilter("default", SwageWarning)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    try:
        return {"fit": _fit, "plot": _plot}[command](operand, _Flags(list(settings)))
    except _BadUsage as error:
        say(f"error: {error}\nTry 'swage {command} --help'.")
        return 2
    except (SwageError, ImportError, OSError) as error:
        say(f"error: {error}")
        return 1
