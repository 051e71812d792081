"""What the check has found, as numbers, as text and as a figure."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from .._common import Array
from .._figure import COLORS, Look, finish
from ._statistics import combined

CUTS = "Any cut voids this check, also one at generator level."

_LEVEL = 0.01  # below which the text calls a denominator rejected
_MOST_ROWS = 6  # of the figure

_LABELS = {"q2": r"$q^2$ [GeV$^2$]", "cos_theta_l": r"$\cos\theta_\ell$",
           "cos_theta_v": r"$\cos\theta_V$", "chi": r"$\chi$",
           "cos_theta_h": r"$\cos\theta_h$ of the $\tau$'s polarimeter",
           "phi_h": r"$\phi_h$ of the $\tau$'s polarimeter"}


@dataclasses.dataclass(frozen=True)
class Distribution:
    """A variable's bins. `errors` are those of `observed` - `expected`, if the model is right."""

    edges: Array
    observed: Array
    expected: Array
    errors: Array


@dataclasses.dataclass(frozen=True)
class DecayCheck:
    """One kind of decay, with its charge conjugate. `p_values` has one for each variable."""

    name: str
    decays: int
    p_value: float
    p_values: dict[str, float]
    distributions: dict[str, Distribution]


@dataclasses.dataclass(frozen=True)
class Check:
    """The kinds of decays, the most frequent first, and the number of events that were read."""

    decays: tuple[DecayCheck, ...]
    events: int
    failed: int

    @property
    def p_value(self) -> float:
        """Of all kinds together."""
        return combined([decay.p_value for decay in self.decays])

    def to_dict(self) -> dict[str, Any]:
        return {"p_value": self.p_value, "events": self.events, "failed": self.failed,
                "decays": [{"name": decay.name, "decays": decay.decays, "p_value": decay.p_value,
                            "p_values": decay.p_values} for decay in self.decays]}

    def __str__(self) -> str:
        names = [name for name in (*_LABELS, "density")
                 if any(name in decay.p_values for decay in self.decays)]
        rows = [["decay", "number", "p-value", *names]]
        for decay in self.decays:
            rows.append([decay.name, str(decay.decays), f"{decay.p_value:.2g}",
                         *(f"{decay.p_values[name]:.2g}" if name in decay.p_values else "-"
                           for name in names)])
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        verdict = "does NOT follow" if self.p_value < _LEVEL else "agrees with"
        failed = f", of which {self.failed} failed and are left out" if self.failed else ""
        return "\n".join([*lines, "", f"{self.events} events{failed}. The sample {verdict} the "
                          f"denominator: p = {self.p_value:.2g}.", CUTS])

    def plot(self, *, figure: Any = None, title: str | None = None,
             style: str | None = None) -> Any:
        """Draws a row for each kind of decay, or for the six with the lowest p-values."""
        shown = sorted(self.decays, key=lambda decay: decay.p_value)[:_MOST_ROWS]
        columns = max(len(decay.distributions) for decay in shown)
        look = Look(title=title or f"Sample and denominator: p = {self.p_value:.2g}. {CUTS}",
                    style=style)
        with look.drawing(figure, (1 + 3.3 * max(columns, 2), 0.3 + 3.8 * len(shown))) as figure:
            cells = figure.add_gridspec(2 * len(shown), columns, height_ratios=[3, 1] * len(shown))
            for row, decay in enumerate(shown):
                for column, name in enumerate(decay.distributions):
                    top = figure.add_subplot(cells[2 * row, column])
                    bottom = figure.add_subplot(cells[2 * row + 1, column], sharex=top)
                    _draw(top, bottom, decay, name, look, is_first=column == 0)
        return figure


def _draw(top: Any, bottom: Any, decay: DecayCheck, name: str, look: Look, is_first: bool) -> None:
    bins = decay.distributions[name]
    centres = (bins.edges[1:] + bins.edges[:-1]) / 2
    model = top.stairs(bins.expected, bins.edges, color=COLORS[0], linewidth=1.5)
    sample = top.errorbar(centres, bins.observed, bins.errors, fmt="o", color="black", markersize=3)
    finish(top, look, [bins.observed + bins.errors, bins.expected],
           [(sample, "sample"), (model, "denominator")] if is_first else [])
    caption = f"{decay.name}: p = {decay.p_value:.2g}\n" if is_first else "\n"
    top.set_title(f"{caption}this variable: p = {decay.p_values[name]:.2g}",
                  size=top.xaxis.label.get_size())
    top.tick_params(labelbottom=False)
    pulls = (bins.observed - bins.expected) / np.where(bins.errors > 0, bins.errors, np.inf)
    reach = max(3.5, 1.15 * abs(pulls).max())
    bottom.axhspan(-2, 2, color="0.92", zorder=0)
    bottom.stairs(pulls, bins.edges, fill=True, color="0.4")
    bottom.set(xlabel=_LABELS[name], xlim=bins.edges[[0, -1]], ylim=(-reach, reach))
    if is_first:
        top.set_ylabel("decays / bin")
        bottom.set_ylabel("pull")
