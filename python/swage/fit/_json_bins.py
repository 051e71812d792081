"""Bins from JSON: a bare list, a histogram in the schema of UHI, or what `swage eval` writes."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._common import Array, finite_array, only, unknown
from .._histogram import Binning
from ..errors import InvalidError, LimitError
from ._contents import Contents, GivenAxis, on_axes

_MOST_BINS = 1 << 26
_COUNTING, _AVERAGING = ("int", "double", "weighted"), ("mean", "weighted_mean")


def _array(saved: dict[str, Any], key: str) -> Array:
    if isinstance(saved[key], str):
        raise InvalidError(f"its {key} are in another file, as within UHI's zip format; save the "
                           "histogram as plain JSON")
    return finite_array(saved[key], f"'{key}'")


def _counted(n: Any) -> int:
    if not isinstance(n, (int, float)) or not 0 < n <= _MOST_BINS or n != int(n):
        raise InvalidError(f"an axis cannot have {str(n)[:40]} bins")
    return int(n)


def _uhi_axis(axis: dict[str, Any]) -> GivenAxis:
    """A category has no edges, so each of its bins gets the width 1, from its number if the
    categories count upward."""
    name = str((axis.get("metadata") or {}).get("name", ""))
    kind = axis.get("type", "variable" if "edges" in axis else "regular")
    if kind == "regular":
        edges = np.linspace(axis["lower"], axis["upper"], _counted(axis["bins"]) + 1)
    elif kind == "variable":
        edges = _array(axis, "edges")
    elif kind in ("boolean", "category_int", "category_str"):
        labels = [0, 1] if kind == "boolean" else axis["categories"]
        edges = np.arange(_counted(len(labels)) + 1.0)
        if kind == "category_int":
            if labels != list(range(labels[0], labels[0] + len(labels))):
                raise InvalidError(f"the categories of its axis {name} do not count upward, so "
                                   "they are not bins of a number")
            edges += labels[0]
        return GivenAxis(name, edges, False, bool(axis.get("flow")))
    else:
        raise InvalidError(f"it has an axis of the unknown type '{str(kind)[:40]}'")
    if edges.ndim != 1 or len(edges) < 2 or not (np.diff(edges) > 0).all():
        raise InvalidError("the edges of an axis must be a list of increasing numbers")
    return GivenAxis(name, edges, bool(axis["underflow"]), bool(axis["overflow"]))


def _dense(storage: dict[str, Any], key: str, shape: tuple[int, ...]) -> Array:
    """A storage without values is empty. One with an index lists only some of its bins."""
    if "values" not in storage:
        return np.zeros(shape)
    values = _array(storage, key)
    if "index" not in storage:
        return values.reshape(shape) if values.shape == (math.prod(shape),) else values
    index = _array(storage, "index")
    if values.ndim != 1 or index.shape != (len(shape), len(values)):
        raise InvalidError(f"its index needs one list for each axis, as long as its {key}")
    if ((index != np.floor(index)) | (index < 0) | (index >= np.array(shape)[:, None])).any():
        raise InvalidError("its index names a bin that the axes do not have")
    flat = np.ravel_multi_index(tuple(index.astype(np.int64)), shape)
    if len(np.unique(flat)) < len(values):
        raise InvalidError("its index names a bin twice")
    dense = np.zeros(shape)
    dense.flat[flat] = values
    return dense


def _from_uhi(saved: dict[str, Any], binning: Binning | None) -> Contents:
    if saved.get("uhi_schema", 1) != 1:
        raise InvalidError(f"it has version {repr(saved['uhi_schema'])[:40]} of UHI's schema, and "
                           "Swage reads version 1")
    storage = saved["storage"]
    kind = storage.get("type", "weighted" if "variances" in storage else "double")
    if kind in _AVERAGING:
        raise InvalidError(f"its storage is '{kind}', which holds means and not counts")
    if kind not in _COUNTING:
        raise InvalidError(f"it has a storage of the unknown type '{str(kind)[:40]}'")
    axes = list(map(_uhi_axis, saved["axes"]))
    shape = tuple(len(axis.edges) - 1 + axis.underflow + axis.overflow for axis in axes)
    if math.prod(shape) > _MOST_BINS:
        raise LimitError(f"it has over {_MOST_BINS} bins")
    has_variances = kind == "weighted" or "variances" in storage
    return on_axes(axes, _dense(storage, "values", shape),
                   _dense(storage, "variances", shape) if has_variances else None, binning)


def _from_eval(saved: dict[str, Any], binning: Binning | None) -> Contents:
    shape, edges = saved["shape"], saved["edges"]
    flow = shape[0] != len(edges[0]) - 1
    axes = [GivenAxis(str(name), finite_array(own, "'edges'"), flow, flow)
            for name, own in zip(saved.get("axes", [""] * len(edges)), edges)]
    variances = None if saved.get("sum_w2") is None else _array(saved, "sum_w2").reshape(shape)
    return on_axes(axes, _array(saved, "sum_w").reshape(shape), variances, binning)


def from_json(saved: Any, name: str | None, binning: Binning | None) -> Contents:
    """`name` chooses among the histograms of a file."""
    if isinstance(saved, dict) and (name or not ("sum_w" in saved or "storage" in saved)):
        if name and name not in saved:
            raise unknown("histogram", name, saved)
        if not name and len(saved) > 1:
            raise InvalidError(f"it has {len(saved)} histograms; choose one, as in "
                               f"FILE.json:{next(iter(saved))[:40]}")
        saved = saved[name or only("histogram", list(saved))]
    elif name:
        raise InvalidError(f"it is one list, without a histogram called '{name}'")
    if not isinstance(saved, dict):
        return Contents(finite_array(saved, "it"))
    return _from_eval(saved, binning) if "sum_w" in saved else _from_uhi(saved, binning)
