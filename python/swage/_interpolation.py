"""HistFactory's usual way from a histogram to its variations, which pyhf calls code4p."""

from __future__ import annotations

from ._common import Array


def blend(alpha: float, rise: Array, fall: Array) -> tuple[Array, Array]:
    """The change of the bins at `alpha`, and its derivative. `rise` is the change at +1 and `fall`
    that at -1.

    Beyond 1 it is linear. Within, it is alpha (rise - fall) / 2 + b (rise + fall) / 2, where
    b = (15 alpha^2 - 10 alpha^4 + 3 alpha^6) / 8 meets |alpha| with two continuous derivatives.
    """
    odd, even, square = (rise - fall) / 2, (rise + fall) / 2, alpha * alpha
    if square < 1:
        bend = square * (15 + square * (3 * square - 10)) / 8
        slope = alpha * (30 + square * (18 * square - 40)) / 8
    else:
        bend, slope = abs(alpha), 1.0 if alpha > 0 else -1.0
    return alpha * odd + bend * even, odd + slope * even
