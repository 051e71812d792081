"""The commands that run in Python. The C program has checked the flags, and has their help."""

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

from . import denominator, plot, wcxf
from ._classes import Facts
from ._common import unknown
from ._ffi import c_text, lib
from ._flags import BadUsage, Flags, read_point
from ._handle import Point
from ._run import load, protect_inputs
from ._theory import _command as _theory_command
from .errors import InvalidError, SwageError, SwageWarning
from .fit import FitCard, FitResult, Scan, Toys, read_card
from .fit._yaml import Node

_SCAN_POINTS, _CONTOUR_POINTS, _MOST_POINTS, _REACH = 41, 25, 10000, 3.5


def _label(settings: Iterable[str]) -> str:
    return ", ".join(setting.partition(":")[2].replace("=", " = ") for setting in settings)


def _look(flags: Flags) -> dict[str, Any]:
    """The keywords that all figures take."""
    labels = {}
    for setting in flags.all("label"):
        name, equals, text = setting.partition("=")
        if not equals:
            raise BadUsage(f"--label cannot be '{setting}'; write it like 'q2=$q^2$'")
        labels[name] = text
    return {"labels": labels, "title": flags.last("title"), "style": flags.last("style")}


def _panels(flags: Flags) -> dict[str, Any]:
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
        raise BadUsage(f"cannot scan '{setting}'; write it like ratio, ratio=0.2:0.4, or "
                       "ratio=0.2:0.4:41 with the number of points")
    return name, numbers


def _scan_spans(flags: Flags) -> list[dict[str, list[float]]]:
    contours = [dict(map(_span, setting.split(","))) for setting in flags.all("contour")]
    if any(len(spans) != 2 for spans in contours):
        raise BadUsage("--contour needs two parameters, with a comma between them")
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


def _toys(setup: FitCard, result: FitResult, flags: Flags) -> Toys | None:
    """They are drawn at the card's Truth, or else at the fitted values."""
    if not flags.all("toys"):
        return None
    return setup.likelihood.toys(setup.truth or result.values, int(flags.last("toys") or 0),
                                 seed=setup.seed or 0, limits=setup.limits, fixed=setup.fixed,
                                 processes=int(flags.last("threads") or 0) or None)


def _classes_of_fit(node: Node, card: str) -> list[Facts]:
    """Those of each sample that a fit card, or a part of it, takes from a run file."""
    if not node.is_map:
        parts = node.items() if node.is_list else []
    elif "Run" not in (keys := node.mapping()):
        parts = list(keys.values())
    else:
        with node.here():
            path = Path(card).parent / keys["Run"].items()[0].text()
            scheme = keys["Scheme"].text() if "Scheme" in keys else None
            return wcxf.classes_of(load(path, ""), scheme)
    return [known for part in parts for known in _classes_of_fit(part, card)]


def _read_fit(card: str, flags: Flags, outputs: list[str]) -> FitCard:
    if len({os.path.realpath(path) for path in outputs}) < len(outputs):
        raise BadUsage("the result and each picture need files of their own")
    if not flags.all("plot"):
        flags.refuse(("axis", "slices", "log"), "needs --plot")
    if not flags.all("plot", "plot-studies"):
        flags.refuse(("label", "title", "style"), "needs --plot")
    if not flags.all("scan", "contour", "toys"):
        flags.refuse(["plot-studies"], "needs --scan, --contour or --toys")
    if not flags.all("toys"):
        flags.refuse(["threads"], "needs --toys")
    seed = flags.last("seed")
    setup = read_card(card, flags.point(lambda: _classes_of_fit(Node.read(card), card)),
                      int(seed) if seed else None, for_toys=bool(flags.all("toys")))
    for path in outputs:
        protect_inputs(path, setup.inputs)
    return dataclasses.replace(setup, minos=setup.minos or bool(flags.all("minos")))


def _fit(card: str, flags: Flags) -> int:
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
            raise BadUsage(f"--band cannot be '{setting}'; write it like "
                           "'BtoD*BLPRVar:delta_RhoSq=0.1'") from None
    return band


def _plot(path: str, flags: Flags) -> int:
    output = flags.last("output") or ""
    protect_inputs(output, [path])
    if not lib.swage_identify_file(c_text(path)) and _is_json(path):
        flags.refuse(("histogram", "scheme", "specialization", "point", "wc", "wcxf", "shift",
                      "band", "normalize", "unit-sum"),
                     "is for run files, not for the result of a fit")
        result = FitResult.load(path)
        if flags.all("studies"):
            flags.refuse(("axis", "slices", "log"), "does not go with --studies")
        plot.save(plot.studies(result, **_look(flags)) if flags.all("studies")
                  else plot.fit_result(result, **_panels(flags)), output)
        return 0
    flags.refuse(["studies"], "is for the result of a fit")
    run = load(path, flags.last("histogram"))
    points: dict[str, Point] = {"Standard Model": {}}
    if point := flags.point(lambda: wcxf.classes_of(run, flags.last("scheme"))):
        parts = [*(Path(file).name for file in flags.all("wcxf")), _label(flags.all("wc", "shift"))]
        points[", ".join(filter(None, parts))] = point
    for settings in (setting.split(",") for setting in flags.all("point")):
        label = _label(settings)
        points[", ".join(settings) if label in points else label] = read_point(settings)
    if flags.all("unit-sum"):
        flags.refuse(["normalize"], "does not go with --unit-sum")
    figure = plot.spectra(
        run, flags.last("histogram"), flags.last("scheme"), points,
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


def _check_denominator(card: str, flags: Flags) -> int:
    picture, files = flags.last("plot"), flags.all("file")
    if picture:
        protect_inputs(picture, [card, *files])
    found = denominator.check(Path(card), files, options=[*flags.all("set")],
                              most_events=int(flags.last("events") or denominator.MOST_EVENTS),
                              seed=int(flags.last("seed") or 0))
    print(json.dumps(found.to_dict()) if flags.last("format") == "json" else found, flush=True)
    if picture:
        plot.save(found.plot(), picture)
    return 0


def main(command: str, operand: str, *settings: str) -> int:
    """Returns the exit status."""
    def say(message: object) -> None:
        print(f"swage: {message}", file=sys.stderr)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    warnings.simplefilter("default", SwageWarning)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    try:
        commands = {"fit": _fit, "plot": _plot, "predict": _theory_command.predict,
                    "ff": _theory_command.ff, "check-denominator": _check_denominator}
        return commands[command](operand, Flags(list(settings)))
    except BadUsage as error:
        say(f"error: {error}\nTry 'swage {command} --help'.")
        return 2
    except (SwageError, ImportError, OSError) as error:
        say(f"error: {error}")
        return 1
