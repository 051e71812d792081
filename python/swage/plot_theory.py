"""Figures of form factors and of predictions, with their bands. They need matplotlib.

Each function draws a new Figure, or into the one that it is given. `swage.plot.save` writes it.
`style` is one of matplotlib or of mplhep.
"""

from __future__ import annotations

import contextlib
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from . import _classes
from ._common import unknown
from ._figure import COLORS, Look
from ._physics import FormFactors
from ._theory._predict import MAIN, Prediction
from .errors import InvalidError

__all__ = ["form_factors", "predictions"]

_Q2 = r"$q^2$ [GeV$^2$]"
_OBSERVABLES = {"R": r"$R(q^2)$", "A_FB": r"$A_\mathrm{FB}$", "P_l": r"$P_\ell$", "F_L": r"$F_L$"}
_LINES = ("-", "--", "-.", ":")


def _label(name: str) -> str:
    """Of a form factor such as h_A1, A12 or f_perp; other names stay as they are."""
    match = re.fullmatch(r"(ht|[A-Za-z])_?([A-Za-z]?[0-9]*[+-]?|perp)", name)
    if not match:
        return name.replace("$", r"\$")
    letter = r"\tilde h" if match[1] == "ht" else match[1]
    index = match[2].replace("perp", r"\perp")
    return f"${letter}_{{{index}}}$" if index else f"${letter}$"


@contextlib.contextmanager
def _panels(figure: Any, look: Look, labels: Sequence[str], x_label: str) -> Iterator[list[Any]]:
    """The legend goes above the first panel, where it hides nothing."""
    if not labels:
        raise InvalidError("there is nothing to draw")
    columns = 2 if len(labels) == 4 else min(len(labels), 3)
    rows = -(-len(labels) // columns)
    with look.drawing(figure, (1 + 3.8 * columns, 0.8 + 3 * rows)) as figure:
        panels = [figure.add_subplot(rows, columns, index + 1, xlabel=x_label, ylabel=label)
                  for index, label in enumerate(labels)]
        yield panels
        panels[0].legend(frameon=False, fontsize="small", loc="lower left", bbox_to_anchor=(0, 1),
                         borderaxespad=0.2)


def _draw(panel: Any, number: int, x: Any, values: Any, errors: Any, label: str) -> None:
    color = COLORS[number % len(COLORS)]
    panel.plot(x, values, _LINES[number % len(_LINES)], color=color, linewidth=1.5, label=label)
    if errors is not None:
        panel.fill_between(x, values - errors, values + errors, color=color, alpha=0.22,
                           linewidth=0)
    panel.margins(x=0)


def _legend_entry(known: _classes.Facts | None, label: str | None) -> str:
    if known is None:
        return label or ""
    band = f"±1σ from {_classes.origin(known)}" if _classes.has_errors(known) else "no errors"
    return f"{label or known['name']} ({band})"


def _labelled(curves: Any) -> list[tuple[str | None, Any]]:
    pairs = list(curves.items()) if isinstance(curves, Mapping) else [(None, c) for c in curves]
    if not pairs:
        raise InvalidError("there is nothing to draw")
    return pairs


def form_factors(curves: Iterable[FormFactors] | Mapping[str, FormFactors], *, against: str = "w",
                 components: Sequence[str] | None = None, figure: Any = None,
                 title: str | None = None, style: str | None = None) -> Any:
    """Draws what `swage.form_factors` has given for several classes, `against` "w" or "q2".

    There is a panel for each of `components`; by default for each that no class lacks. A class has
    a band if it has errors.
    """
    pairs = _labelled(curves)
    if against not in ("w", "q2"):
        raise unknown("axis", against, ("w", "q2"))
    if any(np.ndim(getattr(ff, against)) != 1 for _, ff in pairs):
        raise InvalidError(f"each class must be evaluated at a list of {against}")
    names = components or [name for name in pairs[0][1].components
                           if all(np.any(ff[name]) for _, ff in pairs)]
    with _panels(figure, Look(None, False, title, style), [_label(name) for name in names],
                 "$w$" if against == "w" else _Q2) as panels:
        for number, (label, ff) in enumerate(pairs):
            if ff.facts:
                _classes.warn_of_identity(ff.facts)
            for name, panel in zip(names, panels):
                _draw(panel, number, getattr(ff, against), np.real(ff[name]),
                      ff.error(name) if ff.has_errors else None, _legend_entry(ff.facts, label))
    return panels[0].figure


def predictions(curves: Iterable[Prediction] | Mapping[str, Prediction], *,
                observables: Sequence[str] | None = None, figure: Any = None,
                title: str | None = None, style: str | None = None) -> Any:
    """Draws what `swage.predict(..., at=q2)` has given for several classes or points."""
    pairs = _labelled(curves)
    if not all(p.is_differential and p.q2.ndim == 1 for _, p in pairs):
        raise InvalidError("each prediction must be made at a list of q2, with at=")
    names = observables or [name for name in MAIN if all(p[name] is not None for _, p in pairs)]
    for name, (_, prediction) in itertools.product(names, pairs):
        if prediction[name] is None:
            raise InvalidError(f"{name} does not apply to {prediction.vertex}")
    power = math.floor(math.log10(max(np.max(p.rate) for _, p in pairs) or 1))
    labels = {**_OBSERVABLES, "rate": rf"$d\Gamma/dq^2\,/\,|V_{{qb}}|^2$ [$10^{{{power}}}$/GeV]"}
    with _panels(figure, Look(None, False, title, style),
                 [labels.get(name, _label(name)) for name in names], _Q2) as panels:
        for number, (label, prediction) in enumerate(pairs):
            for name, panel in zip(names, panels):
                unit = 10.0 ** power if name == "rate" else 1
                _draw(panel, number, prediction.q2, prediction[name] / unit,
                      prediction.error(name) / unit if prediction.has_errors else None,
                      _legend_entry(prediction.form_factors, label))
    return panels[0].figure
