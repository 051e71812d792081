"""`swage fit` and `swage plot`. The C program has checked the flags, and has their help."""

from __future__ import annotations

import dataclasses
import json
import os
import signal
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from . import plot
from ._common import unknown
from ._ffi import c_text, lib
from ._handle import Point, parse_complex
from ._run import load, protect_inputs
from .errors import InvalidError, SwageError, SwageWarning
from .fit import FitCard, FitResult, Scan, Toys, read_card

_SCAN_POINTS, _CONTOUR_POINTS, _MOST_POINTS, _REACH = 41, 25, 10000, 3.5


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


def _look(flags: _Flags) -> dict[str, Any]:
    """The keywords that all figures take."""
    labels = {}
    for setting in flags.all("label"):
        name, equals, text = setting.partition("=")
        if not equals:
            raise _BadUsage(f"--label cannot be '{setting}'; write it like 'q2=$q^2$'")
        labels[name] = text
    return {"labels": labels, "title": flags.last("title"), "style": flags.last("style")}


def _panels(flags: _Flags) -> dict[str, Any]:
    """The keywords of the figures that show bins."""
    return {"axes": flags.all("axis") or None, "slices": flags.last("slices"),
            "log": bool(flags.all("log")), **_look(flags)}


def _span(setting: str) -> tuple[str, list[float]]:
    """The name and the numbers of NAME[=LOW:HIGH[:POINTS]]."""
    name, equals, span = setting.strip().partition("=")
    try:
        numbers = [float(number) for number in span.split(":")] if equals else []
    except ValueError:
        numbers = [0]
    if numbers and not (len(numbers) in (2, 3) and -np.inf < numbers[0] < numbers[1] < np.inf
                        and all(n.is_integer() and 2 <= n <= _MOST_POINTS for n in numbers[2:])):
        raise _BadUsage(f"cannot scan '{setting}'; write it like ratio, ratio=0.2:0.4, or "
                        "ratio=0.2:0.4:41 with the number of points")
    return name, numbers


def _scan_spans(flags: _Flags) -> list[dict[str, list[float]]]:
    contours = [dict(map(_span, setting.split(","))) for setting in flags.all("contour")]
    if any(len(spans) != 2 for spans in contours):
        raise _BadUsage("--contour needs two parameters, with a comma between them")
    return [*(dict([_span(setting)]) for setting in flags.all("scan")), *contours]


def _scan(setup: FitCard, result: FitResult, spans: dict[str, list[float]]) -> Scan:
    """By default a parameter goes some errors to each side, within its limits."""
    grids = {}
    for name, numbers in spans.items():
        if not numbers:
            value, reach = result.values[name], _REACH * result.errors[name]
            low, high = setup.limits.get(name, (None, None))
            if reach == 0:
                raise InvalidError(f"{name} has no error, so give its range: {name}=LOW:HIGH")
            numbers = [max(value - reach, -np.inf if low is None else low),
                       min(value + reach, np.inf if high is None else high)]
        usual = _SCAN_POINTS if len(spans) == 1 else _CONTOUR_POINTS
        grids[name] = np.linspace(numbers[0], numbers[1], int([*numbers, usual][2]))
    return setup.likelihood.scan(grids, result.values, limits=setup.limits, fixed=setup.fixed)


def _toys(setup: FitCard, result: FitResult, flags: _Flags) -> Toys | None:
    """They are drawn at the card's Truth, or else at the fitted values."""
    if not flags.all("toys"):
        return None
    return setup.likelihood.toys(setup.truth or result.values, int(flags.last("toys") or 0),
                                 seed=setup.seed or 0, limits=setup.limits, fixed=setup.fixed,
                                 processes=int(flags.last("threads") or 0) or None)


def _read_fit(card: str, flags: _Flags, outputs: list[str]) -> FitCard:
    if len({os.path.realpath(path) for path in outputs}) < len(outputs):
        raise _BadUsage("the result and each picture need files of their own")
    if not flags.all("plot"):
        flags.refuse(("axis", "slices", "log"), "needs --plot")
    if not flags.all("plot", "plot-studies"):
        flags.refuse(("label", "title", "style"), "needs --plot")
    if not flags.all("scan", "contour", "toys"):
        flags.refuse(["plot-studies"], "needs --scan, --contour or --toys")
    if not flags.all("toys"):
        flags.refuse(["threads"], "needs --toys")
    seed = flags.last("seed")
    setup = read_card(card, _point(flags.all("wc", "shift")), int(seed) if seed else None,
                      for_toys=bool(flags.all("toys")))
    for path in outputs:
        protect_inputs(path, setup.inputs)
    return dataclasses.replace(setup, minos=setup.minos or bool(flags.all("minos")))


def _fit(card: str, flags: _Flags) -> int:
    output, picture, studies = map(flags.last, ("output", "plot", "plot-studies"))
    scans, panels = _scan_spans(flags), _panels(flags)
    setup = _read_fit(card, flags, list(filter(None, (output, picture, studies))))
    for name in (name for spans in scans for name in spans):
        if name not in setup.likelihood.parameters:
            raise unknown("parameter to scan", name, setup.likelihood.parameters)
    result = setup.fit()
    try:  # a study that fails must not take the fit with it
        for spans in scans:
            result = result.with_studies((*result.scans, _scan(setup, result, spans)), None)
        result = result.with_studies(result.scans, _toys(setup, result, flags))
    finally:
        tables = [result.correlation_table()] if flags.all("correlations") else []
        print(json.dumps(result.to_dict()) if flags.last("format") == "json"
              else "\n\n".join([str(result), *tables]), flush=True)
        if output:
            result.save(output)
    if picture:
        plot.save(plot.fit_result(result, **panels), picture)
    if studies:
        plot.save(plot.studies(result, **_look(flags)), studies)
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
    output = flags.last("output") or ""
    protect_inputs(output, [path])
    if not lib.swage_identify_file(c_text(path)) and _is_json(path):
        flags.refuse(("histogram", "scheme", "specialization", "point", "wc", "shift", "band",
                      "normalize", "unit-sum"), "is for run files, not for the result of a fit")
        result = FitResult.load(path)
        if flags.all("studies"):
            flags.refuse(("axis", "slices", "log"), "does not go with --studies")
        plot.save(plot.studies(result, **_look(flags)) if flags.all("studies")
                  else plot.fit_result(result, **_panels(flags)), output)
        return 0
    flags.refuse(["studies"], "is for the result of a fit")
    curves = [flags.all("wc", "shift"), *(point.split(",") for point in flags.all("point"))]
    points: dict[str, Point] = {"Standard Model": {}}
    for settings in filter(None, curves):
        label = _label(settings)
        points[", ".join(settings) if label in points else label] = _point(settings)
    if flags.all("unit-sum"):
        flags.refuse(["normalize"], "does not go with --unit-sum")
    figure = plot.spectra(
        load(path, flags.last("histogram")), flags.last("histogram"), flags.last("scheme"), points,
        band=_band(flags.all("band")), specialization=flags.last("specialization"),
        normalization=("sum" if flags.all("unit-sum") else "rates" if flags.all("normalize")
                       else "default"), **_panels(flags))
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
