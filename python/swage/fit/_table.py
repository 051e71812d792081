"""Results as text for people."""

from __future__ import annotations

import math
from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """The first column is set to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
                     .rstrip() for row in rows)


def decimals(error: float) -> int:
    """How many it takes to show three digits of an error."""
    return min(max(2 - math.floor(math.log10(error)), 0), 20) if error > 0 else 6
