"""The card of `swage fit`. docs/fitting.md has its keys."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from .._common import Array, finite_array, need, place, unknown
from .._ffi import PathLike
from .._handle import Point, parse_complex
from .._histogram import Binning
from .._run import Run, load
from ..errors import FileError, InvalidError
from ._data import read_bins
from ._likelihood import Constraint, Likelihood, Limits
from ._model import Channel, Factor, Sample
from ._result import FitResult

_TEMPLATE_KEYS = ("Run", "Histogram", "Scheme", "Specialization", "Group", "Normalize", "Floating",
                  "Point", "Rename")


@dataclasses.dataclass(frozen=True)
class FitCard:
    """A likelihood, and how to minimize it."""

    likelihood: Likelihood
    start: dict[str, float]
    limits: Limits
    fixed: list[str]
    minos: bool

    def fit(self) -> FitResult:
        return self.likelihood.fit(self.start, limits=self.limits, fixed=self.fixed,
                                   minos=self.minos)


def _parse(path: Path) -> Any:
    """Every scalar stays text: YAML 1.1 would take 1e-3 for text, and 010 for 8."""
    yaml = need("yaml", "python3-yaml")

    def mapping(loader: Any, node: Any) -> dict[str, Any]:
        found = {}
        for key, value in node.value:
            if not isinstance(key.value, str) or key.value in found:
                raise InvalidError(f"{path}:{key.start_mark.line + 1}: a key is repeated, or is "
                                   "not a name")
            found[key.value] = loader.construct_object(value, deep=True)
        return found

    loader = type("Loader", (yaml.BaseLoader,), {"construct_mapping": mapping})
    try:
        with open(path, "rb") as file:
            return yaml.load(file, loader)
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from None
    except yaml.YAMLError as error:
        raise InvalidError(f"{path} is not YAML: {' '.join(str(error).split())}") from None


def _mapping(node: Any, keys: Collection[str] | None = None) -> dict[str, Any]:
    if node in (None, "", "~", "null"):
        return {}
    if not isinstance(node, dict):
        raise InvalidError(f"expected keys with values, not {node!r}")
    for key in node:
        if keys is not None and key not in keys:
            raise unknown("key", key, keys)
    return node


def _list(node: Any) -> list[Any]:
    return node if isinstance(node, list) else [node]


def _text(node: Any) -> str:
    if not isinstance(node, str) or not node:
        raise InvalidError(f"expected a name, not {node!r}")
    return node


def _number(node: Any) -> float:
    try:
        if math.isfinite(number := float(node)):
            return number
    except (TypeError, ValueError):
        pass
    raise InvalidError(f"expected a number, not {node!r}")


def _whole(node: Any) -> int:
    if not (isinstance(node, str) and node.isdecimal() and len(node) < 19):
        raise InvalidError(f"expected a whole number, not {node!r}")
    return int(node)


def _numbers(node: Any) -> Array:
    def convert(item: Any) -> Any:
        return [convert(inner) for inner in item] if isinstance(item, list) else _number(item)

    return finite_array(convert(node), "the list")


def _flag(node: Any) -> bool:
    if str(node).lower() not in ("true", "false"):
        raise InvalidError(f"expected true or false, not {node!r}")
    return str(node).lower() == "true"


def _pair(node: Any) -> list[Any]:
    if not isinstance(node, list) or len(node) != 2:
        raise InvalidError(f"expected a list of two, not {node!r}")
    return node


def _limits(node: Any) -> tuple[float | None, float | None]:
    low, high = (None if side in ("~", "null") else _number(side) for side in _pair(node))
    return low, high


def _factors(node: Any) -> list[Factor]:
    return [item if _text(item)[0].isalpha() else _number(item) for item in _list(node)]


def _point(node: Any) -> Point:
    return {name: complex(*map(_number, _pair(value))) if isinstance(value, list)
            else parse_complex(_text(value)) for name, value in _mapping(node).items()}


def _get(node: dict[str, Any], key: str, convert: Any, default: Any = None) -> Any:
    with place(key):
        return convert(node[key]) if key in node else default


class _Reader:
    """Makes the channels. Paths are relative to the card."""

    def __init__(self, folder: Path, parameters: list[str], point: Point) -> None:
        self._folder, self._parameters, self._point = folder, parameters, point
        self._runs: dict[tuple[Any, ...], Run] = {}
        self.unused = {name.partition(":")[0] for name in point}

    def _bins(self, node: Any, binning: Binning | None) -> tuple[Array, Array | None]:
        if isinstance(node, list):
            return _numbers(node), None
        return read_bins(self._folder / _text(node), binning)

    def _template(self, name: str, node: dict[str, Any], scale: list[Factor]) -> Sample:
        files = _get(node, "Run", lambda files: [self._folder / _text(f) for f in _list(files)])
        histogram = _get(node, "Histogram", _text)
        if (key := (histogram, *files)) not in self._runs:
            self._runs[key] = load(files, histogram)
        run = self._runs[key]
        groups = run.parameters
        self.unused -= set(groups)
        rename = {old: _text(new) for old, new in _get(node, "Rename", _mapping, {}).items()}
        floating = _get(node, "Floating", lambda names: list(map(_text, _list(names))), [
            parameter for parameter in dict.fromkeys([*self._parameters, *rename])
            if ":" in parameter and parameter.partition(":")[0] in groups or parameter in rename])
        point = {parameter: value for parameter, value in self._point.items()
                 if parameter.partition(":")[0] in groups}
        normalize = _get(node, "Normalize", _flag)
        if normalize is not None and "Yield" in node:
            raise InvalidError("a Yield fixes the sum, so Normalize does not go with it")
        template = run.template(
            histogram, _get(node, "Scheme", _text), floating,
            {**point, **_get(node, "Point", _point, {})},
            specialization=_get(node, "Specialization", _text),
            group=_get(node, "Group", _whole, 0),
            normalization=("sum" if "Yield" in node else "default" if normalize is None
                           else "rates" if normalize else "none"))
        return Sample(template, scale, name=name, rename=rename)

    def _sample(self, name: str, node: Any, binning: Binning | None) -> Sample:
        node = _mapping(node, (*_TEMPLATE_KEYS, "Values", "Variances", "Scale", "Yield"))
        scale = _get(node, "Scale", _factors, []) + _get(node, "Yield", _factors, [])
        if ("Run" in node) == ("Values" in node):
            raise InvalidError("a sample has either Run or Values")
        for key in ("Variances",) if "Run" in node else _TEMPLATE_KEYS:
            if key in node:
                raise InvalidError(f"{key} does not go with {'Run' if 'Run' in node else 'Values'}")
        if "Run" in node:
            return self._template(name, node, scale)
        values, variances = _get(node, "Values", lambda bins: self._bins(bins, binning))
        variances = _get(node, "Variances", lambda bins: self._bins(bins, binning)[0], variances)
        if binning and values.shape == (math.prod(binning.shape),):
            values = values.reshape(binning.shape)
        total = float(values.sum()) if "Yield" in node else 1.0
        if total <= 0:
            raise InvalidError("the Values of a sample with a Yield need a positive sum")
        return Sample(values / total, scale, name=name,
                      variances=None if variances is None else variances / total ** 2)

    def channel(self, name: str, node: Any, with_data: bool) -> Channel:
        node = _mapping(node, ("Data", "Mask", "Samples"))
        nodes, samples, binning = _get(node, "Samples", _mapping, {}), {}, None
        for key in sorted(nodes, key=lambda key: "Run" not in nodes[key]):  # these give the binning
            with place(key):
                samples[key] = self._sample(key, nodes[key], binning)
            binning = binning or samples[key].binning
        if with_data != ("Data" in node):
            raise InvalidError("it needs Data, unless the card has Truth" if with_data
                               else "Data does not go with the card's Truth, which makes them")
        data, mask = (_get(node, key, lambda bins: self._bins(bins, binning)[0])
                      for key in ("Data", "Mask"))
        return Channel([samples[key] for key in nodes], data, name=name, mask=mask)


def _constraint(node: Any) -> Constraint:
    node = _mapping(node, ("Of", "Mean", "Sigma", "Covariance"))
    return Constraint([_text(name) for name in _list(node.get("Of"))],
                      _get(node, "Mean", _numbers, 0), _get(node, "Sigma", _numbers),
                      covariance=_get(node, "Covariance", _numbers))


def read_card(path: PathLike, point: Point | None = None, seed: int | None = None) -> FitCard:
    """`point` fixes parameters that do not float, after the card's Point. `seed` replaces Seed."""
    card = _parse(Path(path))
    with place(path):
        card = _mapping(card, ("Channels", "Parameters", "Constraints", "Point", "TemplateErrors",
                               "Minos", "Truth", "Seed"))
        parameters = _get(card, "Parameters", _mapping, {})
        constraints = _get(card, "Constraints", lambda nodes: list(map(_constraint, _list(nodes))),
                           [])
        start, limits, fixed = {}, {}, []
        for name, node in parameters.items():
            with place(f"Parameters: {name}"):
                node = _mapping(node, ("Start", "Limits", "Fixed", "Constraint"))
                if "Start" in node:
                    start[name] = _get(node, "Start", _number)
                if "Limits" in node:
                    limits[name] = _get(node, "Limits", _limits)
                if _get(node, "Fixed", _flag):
                    fixed.append(name)
                if "Constraint" in node:
                    constraints.append(_get(node, "Constraint", lambda pair: Constraint(
                        name, *map(_number, _pair(pair)))))
        named = [*parameters, *(name for constraint in constraints for name in constraint.names)]
        reader = _Reader(Path(path).parent, named,
                         {**_get(card, "Point", _point, {}), **(point or {})})
        channels = []
        for name, node in _get(card, "Channels", _mapping, {}).items():
            with place(f"Channels: {name}"):
                channels.append(reader.channel(name, node, with_data="Truth" not in card))
        if reader.unused:
            raise InvalidError(f"no run file has the parameters of {min(reader.unused)}")
        likelihood = Likelihood(channels, constraints,
                                template_errors=_get(card, "TemplateErrors", _flag, False))
        likelihood.indices(parameters)
        seed = _get(card, "Seed", _whole) if seed is None else seed
        if "Truth" in card:
            with place("Truth"):
                truth = {**{name: start[name] for name in fixed if name in start},
                         **{name: _number(x) for name, x in _mapping(card["Truth"]).items()}}
                likelihood = (likelihood.asimov(truth) if seed is None
                              else likelihood.toy(truth, np.random.default_rng(seed)))
        elif seed is not None:
            raise InvalidError("a seed is for toy data, which need Truth")
        return FitCard(likelihood, start, limits, fixed, _get(card, "Minos", _flag, False))
