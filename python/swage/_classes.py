"""What is known of form-factor classes: their sources, their errors, currents and scale."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from ._ffi import c_text, lib, take_text
from ._handle import Handle
from ._log import warn
from .errors import SwageError

# An object of swage_describe_classes, whose keys <swage/theory.h> lists.
Facts = dict[str, Any]


def facts(handle: Handle, prefix: str, name: str) -> Facts:
    return dict(json.loads(take_text(lib.swage_describe_classes, handle.run, c_text(prefix),
                                     c_text(name)))[0])


def in_use(handle: Handle) -> list[Facts]:
    """Of the classes that the run's schemes name."""
    return list(json.loads(take_text(lib.swage_describe_classes, handle.run, c_text(None),
                                     c_text(None))))


def has_errors(known: Facts) -> bool:
    """Whether a shift of 1 is one standard deviation."""
    return known["errors"] in ("published", "given")


def warn_of_identity(known: Facts) -> None:
    if known["errors"] == "identity":
        option = "Covariance" if known["name"].partition("_")[0].endswith("Var") else "VaryErrors"
        warn(f"{known['key']} has no errors, only the identity matrix: a shift of 1 moves its "
             f"parameter by 1. Give it the option {option}, or take a named set from "
             f"'swage list {known['prefix']}'")


def origin(known: Facts) -> str:
    """Where the errors of a class come from, in a few words for a legend."""
    if known["errors"] == "identity":
        return "unit shifts, not errors"
    papers = ", ".join(f"arXiv:{number}" for number in known["arxiv"])
    return papers if known["errors"] == "published" and papers else str(known["source"])


def band_origin(handle: Handle, sizes: Iterable[tuple[str, float]]) -> str:
    """For the legend of the band that these shifts make. It warns if they are no errors."""
    try:
        with handle:
            classes = {known["key"]: known for known in in_use(handle)}
    except SwageError as error:  # a file is drawn even if the installed plugins do not suit it
        warn(f"where the band's errors come from is not known: {error}")
        return ""
    labels = {}
    for name, size in sizes:
        key = name.partition(":")[0]
        if key in classes and size == 1 and key not in labels:
            warn_of_identity(classes[key])
            labels[key] = f"{classes[key]['name']}: {origin(classes[key])}"
    return "".join(f"\n({label})" for label in labels.values())
