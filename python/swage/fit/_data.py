"""The contents of bins, from the files that a fit card may name."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np

from .._common import Array, finite_array
from .._histogram import Axis, Binning
from ..errors import FileError, InvalidError, MismatchError


def _from_json(saved: Any, binning: Binning | None) -> tuple[Any, Any]:
    if not isinstance(saved, dict):
        return saved, None
    if "sum_w" in saved:  # swage eval --format json
        values, variances = (None if saved[key] is None else np.reshape(saved[key], saved["shape"])
                             for key in ("sum_w", "sum_w2"))
        edges = saved["edges"]
    else:
        if "storage" not in saved:
            if len(saved) != 1:
                raise InvalidError(f"it must hold one histogram, but has {list(saved)}")
            saved, = saved.values()
        values, variances = saved["storage"]["values"], saved["storage"].get("variances")
        edges = [axis["edges"] if "edges" in axis
                 else np.linspace(axis["lower"], axis["upper"], axis["bins"] + 1)
                 for axis in saved["axes"]]
        if binning and not binning.flow:
            inner = tuple(slice(int(axis["underflow"]), -1 if axis["overflow"] else None)
                          for axis in saved["axes"])
            values, variances = (None if sums is None else np.array(sums)[inner]
                                 for sums in (values, variances))
    if binning and (len(edges) != len(binning.axes) or not all(map(_same, edges, binning.axes))):
        raise MismatchError("its bin edges are not those of the templates")
    return values, variances


def _same(edges: Any, axis: Axis) -> bool:
    return len(edges) == len(axis.edges) and np.allclose(
        edges, axis.edges, rtol=0, atol=1e-6 * axis.widths.min())


def read_bins(path: Path, binning: Binning | None) -> tuple[Array, Array | None]:
    """Values and, if the file has them, variances. The edges in a file must be the binning's."""
    values: Any
    variances = None
    try:
        if path.suffix == ".npy":
            values = np.load(path, allow_pickle=False)
        elif path.suffix == ".json":
            values, variances = _from_json(json.loads(path.read_bytes()), binning)
        else:
            lines = path.read_text(encoding="utf-8-sig").splitlines()
            rows = [row for line in lines if (row := line.split("#")[0].replace(",", " ").split())]
            values = np.array([[float(cell) for cell in row] for row in rows], np.float64)
            values = values.ravel() if 1 in values.shape else values
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from None
    except (InvalidError, MismatchError) as error:
        raise type(error)(f"{path}: {error}") from None
    except (AttributeError, EOFError, LookupError, TypeError, ValueError) as error:
        raise InvalidError(f"{path} does not hold the contents of bins ({error!r})") from None
    return (finite_array(values, str(path)),
            None if variances is None else finite_array(variances, str(path)))
