"""Weights as columns of ROOT's RDataFrame, through the header swage/root/dataframe.hh."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ._handle import Card, Point, card_text
from ._pyroot import root_with
from .errors import InvalidError


def define(frame: Any, card: Card, points: Mapping[str, Point] | None = None,
           prefix: str = "") -> Any:
    """Returns the frame with a weight for each scheme, and with `status` and `reason`.

    Each of the named `points` adds the columns SCHEME_NAME, and the card's `Output` adds its own.
    All new names start with `prefix`. The rows are weighted in C++, on all of the frame's threads.
    """
    root = root_with("swage/root/dataframe.hh")
    named = root.swage.Points()
    for name, point in (points or {}).items():
        values = named[name] = root.swage.Point()
        for parameter, value in point.items():
            values[parameter] = complex(value)
        named[name] = values
    text = card_text(card)
    source = os.fsdecode(card) if text is None else text + "\n"  # type: ignore[arg-type]
    try:
        return root.swage.Define(root.RDF.AsRNode(frame), source, named, prefix)
    except root.std.runtime_error as error:
        raise InvalidError(str(error.what()).removeprefix("swage: ")) from None
