"""What all figures share: styles, labels, panels, and the parts of a histogram that they show."""

from __future__ import annotations

import contextlib
import dataclasses
import importlib.util
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Union

import numpy as np

from ._common import Array, need, unknown
from ._histogram import Axis, Binning
from .errors import InvalidError

Axes = Union[Sequence[Union[int, str]], int, str, None]

# The palette of Okabe and Ito, which stays distinct with colour blindness.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

_LABELS = {"q2": r"$q^2$ [GeV$^2$]", "e_l": r"$E_\ell$ [GeV]", "w": r"$w$",
           "m2_miss": r"$m^2_\mathrm{miss}$ [GeV$^2$]", "cos_theta_l": r"$\cos\theta_\ell$",
           "cos_theta_v": r"$\cos\theta_V$", "chi": r"$\chi$", "chi_signed": r"$\chi$"}
_FONT_SIZE = 10  # that the sizes of figures are meant for
_DECADES = 5  # that a logarithmic scale shows at most


def _matplotlib(module: str = "") -> Any:
    return need(f"matplotlib{module}", "python3-matplotlib")


def _style_settings(name: str) -> dict[str, Any]:
    """Of one of matplotlib's styles, or of mplhep's if that is installed."""
    styles = dict(_matplotlib(".style").library)
    has_mplhep = importlib.util.find_spec("mplhep") is not None
    if name not in styles and has_mplhep:
        theirs = vars(importlib.import_module("mplhep").style)
        styles.update((key, value) for key, value in theirs.items()
                      if isinstance(value, dict) and not key.startswith("_"))
    if name not in styles:
        error = unknown("style", name, styles)
        raise error if has_mplhep else type(error)(
            f"unknown style: '{name}'; those of the experiments need the Python module mplhep")
    return {**styles[name], "figure.autolayout": False}


def as_text(text: str) -> str:
    """A label that cannot be set as mathematics is shown as it was typed."""
    try:
        if "$" in text:
            _matplotlib(".mathtext").MathTextParser("path").parse(text)
        return text
    except ValueError:
        return text.replace("$", r"\$")


@dataclasses.dataclass
class Look:
    """How a figure is drawn. `labels` replaces the names of axes, samples, channels, curves and
    parameters."""

    labels: Mapping[str, str] | None = None
    log: bool = False
    title: str | None = None
    style: str | None = None

    def label(self, name: str) -> str:
        return as_text((self.labels or {}).get(name, name))

    def axis_label(self, axis: Axis) -> str:
        if axis.name in (self.labels or {}):
            return self.label(axis.name)
        return as_text(_LABELS.get(axis.name.removeprefix("truth:"), axis.name or "bin"))

    def check_labels(self, names: Sequence[str]) -> None:
        for name in self.labels or ():
            if name not in names:
                raise unknown("name to label", name, names)

    @contextlib.contextmanager
    def drawing(self, figure: Any, size: tuple[float, float]) -> Iterator[Any]:
        """Gives the figure to draw into, while the style is in force. A new figure grows with the
        style's letters, and is made without pyplot, which would need a display and keep it."""
        settings = _style_settings(self.style) if self.style else {}
        with _matplotlib().rc_context(settings):
            if figure is None:
                letters = _matplotlib(".font_manager").FontProperties(
                    size=_matplotlib().rcParams["axes.labelsize"]).get_size_in_points()
                zoom = max(letters / _FONT_SIZE, 1) ** 0.75
                figure = _matplotlib(".figure").Figure(figsize=np.multiply(size, zoom),
                                                       constrained_layout=True)
                figure.swage_settings = settings, zoom  # fonts are looked up when it is saved
            if self.title:
                figure.suptitle(as_text(self.title), size=_matplotlib().rcParams["axes.labelsize"])
            yield figure


@dataclasses.dataclass(frozen=True)
class View:
    """What one panel shows: an axis, with the others summed. With `cut`, which is another axis and
    one of its bins, only that slice is summed."""

    binning: Binning
    index: int
    cut: tuple[int, int] | None = None

    @property
    def axis(self) -> Axis:
        return self.binning.axes[self.index]

    def of(self, bins: Array) -> Array:
        """The spectrum of some bins. Further axes may come first."""
        if self.cut:
            axis, index = self.cut
            bins = np.take(bins, [index + self.binning.flow], axis - len(self.binning.axes))
        return self.binning.spectrum(bins, self.index)

    def caption(self, look: Look) -> str:
        if not self.cut:
            return ""
        axis = self.binning.axes[self.cut[0]]
        name, _, unit = look.axis_label(axis).rpartition(" [")
        if not (name and unit.endswith("]") and name.count("$") % 2 == 0):
            name, unit = look.axis_label(axis), ""
        low, high = axis[self.cut[1]]
        return f"{low:.4g} < {name} < {high:.4g} {unit[:-1]}".rstrip()


def views(binning: Binning, axes: Axes, slices: int | str | None) -> list[View]:
    """One for each chosen axis; or, with `slices`, one for each of these and each slice."""
    sliced = None if slices is None else binning.index(slices)
    if axes is None:
        chosen = [index for index in range(len(binning.axes)) if index != sliced]
    else:
        chosen = list(map(binning.index, [axes] if isinstance(axes, (int, str)) else axes))
    if not chosen or sliced in chosen:
        raise InvalidError("slices of one axis need another axis to show")
    if sliced is None:
        return [View(binning, index) for index in chosen]
    return [View(binning, index, (sliced, bin))
            for index in chosen for bin in range(len(binning.axes[sliced]))]


class Grid:
    """The places of n panels, in rows. A few slices fill a row, so that each axis has its own."""

    def __init__(self, n: int, first: View | None = None) -> None:
        slices = len(first.binning.axes[first.cut[0]]) if first and first.cut else 0
        self._columns = min(n, slices if 1 < slices <= 5 else 4 if slices else 3)
        self._rows = -(-n // self._columns)
        self.size = 1 + 4.2 * self._columns, 4.4 * self._rows
        self._used = 0
        self._cells: Any = None

    def _next(self, figure: Any) -> tuple[int, int]:
        if self._cells is None:
            self._cells = figure.add_gridspec(2 * self._rows, self._columns,
                                              height_ratios=[3, 1] * self._rows)
        self._used += 1
        return divmod(self._used - 1, self._columns)

    def single(self, figure: Any) -> Any:
        row, column = self._next(figure)
        return figure.add_subplot(self._cells[2 * row:2 * row + 2, column])

    def pair(self, figure: Any, view: View, look: Look, below: str) -> tuple[Any, Any]:
        """A panel with a small one below it."""
        row, column = self._next(figure)
        top = figure.add_subplot(self._cells[2 * row, column])
        bottom = figure.add_subplot(self._cells[2 * row + 1, column], sharex=top)
        top.tick_params(labelbottom=False)
        bottom.set(xlabel=look.axis_label(view.axis), ylabel=below, xlim=view.axis.edges[[0, -1]])
        bottom.locator_params(axis="x", nbins=6)
        return top, bottom


def ratio(values: Array, reference: Array) -> Array:
    result = np.full(values.shape, np.nan)
    np.divide(values, reference, out=result, where=reference != 0)
    return result


def height(axis: Axis, what: str) -> tuple[Array, str]:
    """What to divide by, and the label: unequal bins show a density."""
    if np.allclose(axis.widths, axis.widths[0], rtol=1e-6, atol=0):
        return np.ones(len(axis)), f"{what} / bin"
    return axis.widths, f"{what} / bin width"


def legend(panel: Any, entries: Sequence[tuple[Any, str]], **options: Any) -> None:
    """Lists every entry. matplotlib itself would leave out a label that starts with _."""
    box = panel.legend([handle for handle, _ in entries], ["entry"] * len(entries), frameon=False,
                       fontsize=0.85 * panel.xaxis.label.get_size(), labelspacing=0.3, **options)
    for text, (_, label) in zip(box.get_texts(), entries):
        text.set_text(label)


def finish(top: Any, look: Look, shown: Sequence[Array],
           entries: Sequence[tuple[Any, str]]) -> None:
    """Sets the range for the heights that are shown, and leaves room for a legend above them."""
    heights, columns = np.concatenate([[0], *shown]), 1 + (len(entries) > 3)
    high, filled = heights.max() or 1, max(0.94 - 0.075 * -(-len(entries) // columns), 0.4)
    if look.log:
        low = 0.5 * max(heights[heights > 0].min(initial=high), high / 10 ** _DECADES)
        top.set_ylim(low, low * (high / low) ** (1 / filled))
        top.set_yscale("log")
    else:
        top.set_ylim(1.1 * heights.min(), high / filled)
    if entries:
        legend(top, entries, loc="upper left", ncol=columns, columnspacing=1)
