"""The panels of the figures of fits."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._common import Array
from .._figure import COLORS, Look, View, finish, height, legend, ratio
from ._result import ChannelResult, FitResult
from ._study_results import Scan

# How far -2 ln L rises at 68% and 95%, for one parameter and for two.
_LEVELS = {1: (1.0, 3.841459), 2: (2.278869, 5.991465)}
_SHADES = ("#4A9BCB", "#C2DDEE")


def _data_variances(channel: ChannelResult, view: View) -> Array:
    if channel.covariance is None:
        return view.of(channel.data * channel.mask)
    shape = channel.mask.shape
    half = view.of(channel.covariance.reshape(-1, *shape) * channel.mask)
    return np.maximum(view.of(half.T.reshape(-1, *shape) * channel.mask).diagonal(), 0)


def draw_channel(top: Any, bottom: Any, channel: ChannelResult, view: View, look: Look,
                 with_legend: bool) -> None:
    """The data and the stack of samples, and the pulls below them."""
    axis, is_counted = view.axis, channel.covariance is None
    widths, label = height(axis, "events" if is_counted else "content")
    top.set_ylabel(look.label("events") if "events" in (look.labels or {}) else label)
    data, variances = view.of(channel.data * channel.mask), _data_variances(channel, view)
    points = top.errorbar(axis.centers, data / widths, np.sqrt(variances) / widths, fmt="o",
                          color="black", markersize=0.35 * top.xaxis.label.get_size(), linewidth=1,
                          capsize=0, zorder=3)
    total, entries, shown = np.zeros(len(axis)), [], [(data + np.sqrt(variances)) / widths]
    for number, (name, values) in reversed(list(enumerate(channel.samples))):
        below, total = total, total + view.of(values * channel.mask)
        entries.append((top.stairs(total / widths, axis.edges, baseline=below / widths, fill=True,
                                   color=COLORS[number % len(COLORS)], alpha=0.55, linewidth=0,
                                   zorder=1, label=look.label(name)), look.label(name)))
        shown.append(total / widths)
    entries = [(points, look.label("data")), *reversed(entries)]
    if is_counted:
        variances = np.maximum(total, 0)
    if channel.variances is not None:
        own = view.of(channel.variances * channel.mask)
        error, variances = np.sqrt(own), variances + own
        entries.append((top.fill_between(
            axis.edges, *(np.append(side, side[-1]) for side in (
                (total - error) / widths, (total + error) / widths)), step="post", hatch="/////",
            facecolor="none", edgecolor="0.35", linewidth=0), look.label("template error")))
        shown.append((total + error) / widths)
    _draw_pulls(bottom, np.nan_to_num(ratio(data - total, np.sqrt(variances))), axis.edges)
    finish(top, look, [data / widths, *shown], entries if with_legend else [])


def _draw_pulls(panel: Any, pulls: Array, edges: Array) -> None:
    panel.stairs(pulls, edges, fill=True, color="0.45")
    panel.axhline(0, color="black", linewidth=0.8)
    reach = max(3, 1.1 * np.abs(pulls).max())
    panel.set_ylim(-reach, reach)


def draw_scan(panel: Any, scan: Scan, result: FitResult, look: Look) -> None:
    """The curve of one parameter, or the regions of two."""
    levels = _LEVELS[len(scan.names)]
    panel.set_xlabel(look.label(scan.names[0]))
    panel.locator_params(nbins=5)
    if len(scan.names) == 1:
        panel.plot(scan.grids[0], scan.heights, color=COLORS[0])
        lines = [panel.axhline(level, color="0.45", linewidth=1, linestyle=dashes)
                 for level, dashes in zip(levels, ("--", ":"))]
        panel.set(ylabel=r"$-2\,\Delta\ln L$", xlim=scan.grids[0][[0, -1]], ylim=(0, None))
        legend(panel, list(zip(lines, ("68%", "95%"))), loc="upper center")
        return
    # Near a minimum the root of the height is a cone, which a coarse grid follows better.
    regions = panel.contourf(*scan.grids, np.sqrt(scan.heights.T), [-1, *np.sqrt(levels)],
                             colors=_SHADES)
    best, = panel.plot(*(result.values[name] for name in scan.names), "o", color="white",
                       markeredgecolor="black")
    panel.set_ylabel(look.label(scan.names[1]))
    legend(panel, [*zip(regions.legend_elements()[0], ("68%", "95%")), (best, "fit")], loc="best")


def draw_toy_pulls(panel: Any, name: str, pulls: Array, look: Look) -> None:
    """Pulls beyond the range are in its outer bins."""
    edges, x = np.linspace(-4, 4, 21), np.linspace(-4, 4, 200)
    counts = np.histogram(np.clip(pulls, -4, 4), edges)[0].astype(np.float64)
    gaussian = len(pulls) * (edges[1] - edges[0]) * np.exp(-x * x / 2) / np.sqrt(2 * np.pi)
    entries = [(panel.stairs(counts, edges, fill=True, color=_SHADES[0]),
                f"mean {pulls.mean():+.2f}, width {pulls.std(ddof=min(len(pulls) - 1, 1)):.2f}"),
               (panel.plot(x, gaussian, color="black", linewidth=1.2)[0], "unit Gaussian")]
    panel.set(xlabel=f"pull of {look.label(name)}", ylabel="toys / bin", xlim=(-4, 4))
    finish(panel, Look(), [counts, gaussian], entries)
