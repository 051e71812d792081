"""Figures, with matplotlib: spectra at several points, and the results of fits.

Each function draws a new Figure, or into the Figure or SubFigure that it is given.
"""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ._common import Array, finite_array, need, unknown, write_file
from ._ffi import PathLike
from ._handle import Point
from ._histogram import Axis, Binning
from ._run import Normalization, Run
from .fit import FitResult

__all__ = ["fit_result", "save", "spectra"]

# The palette of Okabe and Ito, which stays distinct with colour blindness.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

_LABELS = {"q2": r"$q^2$ [GeV$^2$]", "e_l": r"$E_\ell$ [GeV]", "w": r"$w$",
           "m2_miss": r"$m^2_\mathrm{miss}$ [GeV$^2$]", "cos_theta_l": r"$\cos\theta_\ell$",
           "cos_theta_v": r"$\cos\theta_V$", "chi": r"$\chi$", "chi_signed": r"$\chi$"}
_COLUMNS = 3


def _panels(figure: Any, axes: Sequence[Axis], below: str) -> tuple[Any, Iterator[Any]]:
    """The figure, and for each axis a panel with a small one below it."""
    rows, columns = -(-len(axes) // _COLUMNS), min(len(axes), _COLUMNS)
    if figure is None:  # without pyplot, which would need a display and keep every figure
        figure = need("matplotlib.figure", "python3-matplotlib").Figure(
            figsize=(1 + 4.2 * columns, 4.4 * rows), constrained_layout=True)
    grid, pairs = figure.add_gridspec(2 * rows, columns, height_ratios=[3, 1] * rows), []
    for index, axis in enumerate(axes):
        row, column = divmod(index, columns)
        top = figure.add_subplot(grid[2 * row, column])
        bottom = figure.add_subplot(grid[2 * row + 1, column], sharex=top)
        top.tick_params(labelbottom=False)
        bottom.set(xlabel=_LABELS.get(axis.name.removeprefix("truth:"), axis.name or "bin"),
                   ylabel=below, xlim=axis.edges[[0, -1]])
        bottom.locator_params(axis="x", nbins=6)
        pairs.append((top, bottom))
    return figure, iter(pairs)


def _chosen(binning: Binning, axes: Sequence[int | str] | int | str | None) -> list[int]:
    if axes is None:
        return list(range(len(binning.axes)))
    return [binning.index(axis) for axis in ([axes] if isinstance(axes, (int, str)) else axes)]


def _ratio(values: Array, reference: Array) -> Array:
    result = np.full(values.shape, np.nan)
    np.divide(values, reference, out=result, where=reference != 0)
    return result


def _height(axis: Axis, what: str) -> tuple[Array, str]:
    """What to divide by, and the label: unequal bins show a density."""
    if np.allclose(axis.widths, axis.widths[0], rtol=1e-6, atol=0):
        return np.ones(len(axis)), f"{what} / bin"
    return axis.widths, f"{what} / bin width"


def _finish(top: Any, with_legend: bool) -> None:
    """Leaves room for the legend above the curves."""
    low, high = top.dataLim.intervaly
    entries = len(top.get_legend_handles_labels()[1]) if with_legend else 0
    top.set_ylim(min(1.1 * low, 0), high / max(0.94 - 0.07 * entries, 0.4) if high > 0 else 1)
    if entries:
        top.legend(frameon=False, loc="upper left", fontsize="small", labelspacing=0.3)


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


def spectra(run: Run, histogram: str | None = None, scheme: str | None = None,
            points: Mapping[str, Point] | None = None, *,
            axes: Sequence[int | str] | int | str | None = None,
            band: Mapping[str, float] | None = None, specialization: str | None = None,
            normalization: Normalization = "default", figure: Any = None) -> Any:
    """Draws the projections of a histogram at labelled points, and their ratios to the first.

    `band` gives the errors of shifts, as {"BtoD*BLPRVar:delta_RhoSq": 0.1}, or of all shifts of a
    class, as {"BtoD*BGLVar": 1}. They are taken as independent, and propagated to first order.
    The first point shows the statistical error of the simulation, if that was kept.
    """
    errors = _errors_of(run, band or {})
    sigmas = finite_array(list(errors.values()), "the band")
    templates = {label: run.template(histogram, scheme, errors, point, normalization=normalization,
                                     specialization=specialization)
                 for label, point in (points or {"Standard Model": {}}).items()}
    first = next(iter(templates.values()))
    binning, chosen = first.binning, _chosen(first.binning, axes)
    figure, panels = _panels(figure, [binning.axes[index] for index in chosen], "ratio")
    for index, (top, bottom) in zip(chosen, panels):
        axis = binning.axes[index]
        widths, label = _height(axis, "fraction" if normalization == "sum" else "sum of weights")
        top.set_ylabel(label)
        reference = binning.spectrum(first.values(first.start), index)
        for number, (label, template) in enumerate(templates.items()):
            color = ("black", *COLORS)[number % (1 + len(COLORS))]
            values = binning.spectrum(template.values(template.start), index)
            slopes = binning.spectrum(template.jacobian(template.start), index)
            error = np.sqrt(sigmas ** 2 @ slopes ** 2)
            for panel, unit in (top, widths), (bottom, reference):
                panel.stairs(_ratio(values, unit), axis.edges, baseline=None, color=color,
                             linewidth=1.5, label=label)
                if errors:
                    panel.stairs(_ratio(values + error, unit), axis.edges, fill=True, color=color,
                                 baseline=_ratio(values - error, unit), alpha=0.2, linewidth=0,
                                 label=None if number else "form factors")
        if first.has_variances:
            variances = np.maximum(binning.spectrum(first.variances(first.start), index), 0)
            top.errorbar(axis.centers, reference / widths, np.sqrt(variances) / widths, fmt="none",
                         color="black", linewidth=1)
        _limit_ratios(bottom)
        _finish(top, index == chosen[0])
    return figure


def fit_result(result: FitResult, *, axes: Sequence[int | str] | int | str | None = None,
               figure: Any = None) -> Any:
    """Draws each channel's projections: the data, the fitted samples in a stack, and the pulls.

    Bins that were not fitted are left out.
    """
    views = [(channel, index) for channel in result.channels
             for index in _chosen(channel.binning, axes)]
    figure, panels = _panels(figure, [channel.binning.axes[i] for channel, i in views], "pull")
    previous = None
    for (channel, index), (top, bottom) in zip(views, panels):
        axis = channel.binning.axes[index]
        widths, label = _height(axis, "events")
        top.set(ylabel=label, title=channel.name if len(result.channels) > 1 else None)
        data = channel.binning.spectrum(channel.data * channel.mask, index)
        top.errorbar(axis.centers, data / widths, np.sqrt(data) / widths, fmt="o", color="black",
                     markersize=3.5, linewidth=1, label="data", zorder=3)
        total = np.zeros(len(axis))
        for number, (name, values) in reversed(list(enumerate(channel.samples))):
            below, total = total, total + channel.binning.spectrum(values * channel.mask, index)
            top.stairs(total / widths, axis.edges, baseline=below / widths, fill=True, label=name,
                       color=COLORS[number % len(COLORS)], alpha=0.55, linewidth=0)
        pulls = np.nan_to_num(_ratio(data - total, np.sqrt(np.maximum(total, 0))))
        bottom.stairs(pulls, axis.edges, fill=True, color="0.45")
        bottom.axhline(0, color="black", linewidth=0.8)
        reach = max(3, 1.1 * np.abs(pulls).max())
        bottom.set_ylim(-reach, reach)
        _finish(top, channel is not previous)
        previous = channel
    return figure


def save(figure: Any, path: PathLike) -> None:
    """Writes a figure, whole or not at all. The suffix gives the format, such as .png or .pdf."""
    kind = os.path.splitext(path)[1][1:].lower() or "png"
    if kind not in figure.canvas.get_supported_filetypes():
        raise unknown("kind of picture", kind, figure.canvas.get_supported_filetypes())
    content = io.BytesIO()
    figure.savefig(content, format=kind, dpi=150)
    write_file(path, content.getvalue())
