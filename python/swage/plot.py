"""Figures, with matplotlib: spectra at several points, and the results of fits.

Each function draws a new Figure, or into the Figure or SubFigure that it is given. These keywords
are common to them:

    axes    the axes to show, by name or from 0; by default, each
    slices  an axis in each of whose bins the others are shown, in place of their sum over it
    log     whether the heights have a logarithmic scale
    labels  texts for the names of axes, samples, channels, curves and parameters
    title   a text above the figure
    style   a style of matplotlib or of mplhep, such as "LHCb2"

`labels` also replaces the words "data" and "events", and $...$ in a text is mathematics. The pull
of a bin is (n - mu) / sqrt(mu + V), where V is the templates' own variance if the fit included it.
"""

from __future__ import annotations

import io
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._classes import band_origin
from ._common import Array, finite_array, need, unknown, write_file
from ._ffi import PathLike
from ._figure import COLORS, Axes, Grid, Look, View, finish, height, ratio, views
from ._handle import Point
from ._run import Normalization, Run
from ._template import Template
from .errors import InvalidError
from .fit import FitResult, _drawing

__all__ = ["COLORS", "fit_result", "save", "spectra", "studies"]

_DOTS_PER_INCH = 150


def _limit_ratios(bottom: Any) -> None:
    """Steps count their baseline among their data, so the range would always include 0."""
    steps = [patch.get_data() for patch in bottom.patches]
    ratios = np.concatenate([[0.95, 1.05], *(step.values for step in steps),
                             *(step.baseline for step in steps if step.baseline is not None)])
    low, high = np.nanmin(ratios), np.nanmax(ratios)
    bottom.set_ylim(low - 0.15 * (high - low), high + 0.15 * (high - low))


def _errors_of(run: Run, band: Mapping[str, float]) -> dict[str, float]:
    """A class stands for all of its shifts."""
    groups, errors = run.parameters, {}
    for name, sigma in band.items():
        if ":" not in name and name not in groups:
            raise unknown("class with variations", name, groups)
        names = [name] if ":" in name else [f"{name}:{shift}" for shift in groups[name]]
        errors.update(dict.fromkeys(names, sigma))
    return errors


def _draw_spectra(top: Any, bottom: Any, templates: Mapping[str, Template], sigmas: Array,
                  origin: str, view: View, look: Look, what: str, with_legend: bool) -> None:
    axis, first = view.axis, next(iter(templates.values()))
    widths, label = height(axis, what)
    top.set_ylabel(look.label("events") if "events" in (look.labels or {}) else label)
    reference, entries, shown = view.of(first.values(first.start)), [], []
    for number, (name, template) in enumerate(templates.items()):
        color = ("black", *COLORS)[number % (1 + len(COLORS))]
        values = view.of(template.values(template.start))
        error = np.sqrt(sigmas ** 2 @ view.of(template.jacobian(template.start)) ** 2)
        for panel, unit in (bottom, reference), (top, widths):
            drawn = [(panel.stairs(ratio(values, unit), axis.edges, baseline=None, color=color,
                                   linewidth=1.5, label=look.label(name)), look.label(name))]
            if len(sigmas):
                band = panel.stairs(ratio(values + error, unit), axis.edges, fill=True, color=color,
                                    baseline=ratio(values - error, unit), alpha=0.2, linewidth=0)
                drawn += [] if number else [(band, look.label("form factors") + origin)]
        entries += drawn
        shown += [(values - error) / widths, (values + error) / widths]
    if first.has_variances:
        error = np.sqrt(np.maximum(view.of(first.variances(first.start)), 0))
        top.errorbar(axis.centers, reference / widths, error / widths, fmt="none", color="black",
                     linewidth=1)
        shown.append((reference + error) / widths)
    _limit_ratios(bottom)
    finish(top, look, shown, entries if with_legend else [])


def _caption(panel: Any, *parts: str) -> None:
    panel.set_title(", ".join(filter(None, parts)), size=panel.xaxis.label.get_size())


def spectra(run: Run, histogram: str | None = None, scheme: str | None = None,
            points: Mapping[str, Point] | None = None, *,
            axes: Axes = None, slices: int | str | None = None,
            band: Mapping[str, float] | None = None, specialization: str | None = None,
            normalization: Normalization = "default", figure: Any = None, log: bool = False,
            labels: Mapping[str, str] | None = None, title: str | None = None,
            style: str | None = None) -> Any:
    """Draws the projections of a histogram at labelled points, and their ratios to the first.

    `band` gives the errors of shifts, as {"BtoD*BLPRVar:delta_RhoSq": 0.1}, or of all shifts of a
    class, as {"BtoD*BGLVar": 1}. They are taken as independent, and propagated to first order.
    The legend says where they come from, and a class without errors gives a warning.
    The first point shows the statistical error of the simulation, if that was kept.
    """
    errors = _errors_of(run, band or {})
    sigmas = finite_array(list(errors.values()), "the band")
    origin = band_origin(run._handle, errors.items()) if errors else ""
    templates = {label: run.template(histogram, scheme, errors, point, normalization=normalization,
                                     specialization=specialization)
                 for label, point in (points or {"Standard Model": {}}).items()}
    binning, look = next(iter(templates.values())).binning, Look(labels, log, title, style)
    look.check_labels([*(axis.name for axis in binning.axes), *templates, "events", "form factors"])
    shown = views(binning, axes, slices)
    grid = Grid(len(shown), shown[0])
    with look.drawing(figure, grid.size) as figure:
        for view in shown:
            top, bottom = grid.pair(figure, view, look, "ratio")
            _caption(top, view.caption(look))
            _draw_spectra(top, bottom, templates, sigmas, origin, view, look,
                          "fraction" if normalization == "sum" else "sum of weights",
                          view is shown[0])
    return figure


def _look_for(result: FitResult, look: Look) -> Look:
    names = ["data", "events", "template error", *result.values, *result.derived]
    for channel in result.channels:
        names += [channel.name, *(axis.name for axis in channel.binning.axes),
                  *(name for name, _ in channel.samples)]
    look.check_labels(names)
    return look


def fit_result(result: FitResult, *, axes: Axes = None, slices: int | str | None = None,
               figure: Any = None, log: bool = False, labels: Mapping[str, str] | None = None,
               title: str | None = None, style: str | None = None) -> Any:
    """Draws each channel's projections: the data, the fitted samples in a stack, and the pulls.

    If the fit has included the templates' own error, that is a band, and a part of the pulls. Bins
    that were not fitted are left out.
    """
    look = _look_for(result, Look(labels, log, title, style))
    shown = [(channel, views(channel.binning, axes, slices)) for channel in result.channels]
    grid = Grid(sum(len(own) for _, own in shown), shown[0][1][0])
    with look.drawing(figure, grid.size) as figure:
        for channel, own in shown:
            for view in own:
                top, bottom = grid.pair(figure, view, look, "pull")
                name = look.label(channel.name) if len(shown) > 1 else ""
                _caption(top, name, view.caption(look))
                _drawing.draw_channel(top, bottom, channel, view, look, view is own[0])
    return figure


def studies(result: FitResult, *, figure: Any = None, labels: Mapping[str, str] | None = None,
            title: str | None = None, style: str | None = None) -> Any:
    """Draws a result's scans and contours, and the pulls of its toys."""
    look = _look_for(result, Look(labels, False, title, style))
    pulls = result.toys.pulls if result.toys else {}
    if not result.scans and not pulls:
        raise InvalidError("the result has no scan, contour or valid toy to draw")
    grid = Grid(len(result.scans) + len(pulls))
    with look.drawing(figure, grid.size) as figure:
        for scan in result.scans:
            _drawing.draw_scan(grid.single(figure), scan, result, look)
        for name, own in pulls.items():
            _drawing.draw_toy_pulls(grid.single(figure), name, own, look)
    return figure


def save(figure: Any, path: PathLike) -> None:
    """Writes a figure, whole or not at all. The suffix gives the format, such as .png or .pdf."""
    kind = os.path.splitext(path)[1][1:].lower() or "png"
    if kind not in figure.canvas.get_supported_filetypes():
        raise unknown("kind of picture", kind, figure.canvas.get_supported_filetypes())
    content = io.BytesIO()
    settings, zoom = getattr(figure, "swage_settings", ({}, 1))
    with need("matplotlib", "python3-matplotlib").rc_context(settings):
        figure.savefig(content, format=kind, dpi=_DOTS_PER_INCH / zoom)
    write_file(path, content.getvalue())
