"""The section Channels of a fit card."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from .._common import Array
from .._handle import Point, parse_complex
from .._histogram import Binning
from .._log import collect, warn
from .._run import Normalization, Run, load
from .._template import Template
from ..errors import InvalidError, SwageError
from ._channel import Channel
from ._contents import Contents
from ._data import read_bins, split_name
from ._formula import Formula, scale_formula
from ._sample import Factor, Sample
from ._yaml import Node

T = TypeVar("T")
Keys = Mapping[str, Node]

_SOURCE_KEYS = ("Run", "Histogram", "Scheme", "Specialization", "Group", "Point")
_TEMPLATE_KEYS = (*_SOURCE_KEYS, "Normalize", "Floating", "Rename")
_SAMPLE_KEYS = (*_TEMPLATE_KEYS, "Values", "Variances", "Scale", "Yield", "Systematics")


def optional(keys: Keys, key: str, convert: Callable[[Node], T]) -> T | None:
    return convert(keys[key]) if key in keys else None


def members(keys: Keys, key: str) -> dict[str, Node]:
    return optional(keys, key, Node.mapping) or {}


def read_point(keys: Keys) -> dict[str, complex]:
    point = {}
    for name, node in members(keys, "Point").items():
        with node.here():
            point[name] = (complex(*map(Node.number, node.pair())) if node.is_list
                           else parse_complex(node.text()[:200]))
    return point


def _idle_coefficients(template: Template, remake: Callable[[list[str]], Template],
                       groups: Mapping[str, tuple[str, ...]]) -> list[str]:
    """The floating coefficients that a template ignores, though it depends on others of their
    space. That is so if its form factors lack a current."""
    def idle(candidate: Template) -> list[str]:
        x = candidate.start + np.random.default_rng(0).uniform(0.01, 0.02, len(candidate.start))
        return [name for name, row in zip(candidate.parameters, candidate.jacobian(x))
                if not row.any()]

    def acts(space: str) -> bool:
        try:
            return not idle(remake([f"{space}:{groups[space][0]}:re"]))
        except SwageError:  # it is held, so the histogram does depend on it
            return True

    if not any(name.endswith((":re", ":im")) for name in template.parameters):
        return []
    names = {name[:-3]: None for name in idle(template) if name.endswith((":re", ":im"))}
    spaces = {space for space in {name.partition(":")[0] for name in names} if acts(space)}
    return [name for name in names if name.partition(":")[0] in spaces]


class ChannelReader:
    """Makes the channels. Paths are relative to the card, and each is noted in `inputs`."""

    def __init__(self, folder: Path, declared: list[str], point: Point,
                 definitions: Mapping[str, Formula]) -> None:
        self._folder, self._declared, self._point = folder, declared, point
        self._definitions = definitions
        self._runs: dict[tuple[Any, ...], Run] = {}
        self._shifts: dict[str, list[str]] = {}  # of each class that the card declares as a whole
        self.inputs: list[Path] = []
        #: The groups of the card's Point that no run file has had so far.
        self.unused = {name.partition(":")[0] for name in point}

    def _path(self, node: Node) -> Path:
        path = self._folder / node.text()
        self.inputs.append(split_name(path)[0])
        return path

    def bins(self, node: Node, binning: Binning | None) -> Contents:
        if node.is_list:
            return Contents(node.numbers())
        with node.here():
            return read_bins(self._path(node), binning)

    def matrix(self, node: Node) -> Array:
        """A covariance, as a number, a list of rows or a file."""
        return node.numbers() if node.as_number() is not None else self.bins(node, None).values

    def spelled_out(self, names: list[str]) -> list[str]:
        """The names, with all its shifts in the place of a class that a run file has had."""
        return [own for name in names for own in self._shifts.get(name, [name])]

    def _run(self, keys: Keys, histogram: str | None) -> Run:
        files = [self._path(node) for node in keys["Run"].items()]
        if (key := (histogram, *files)) not in self._runs:
            with keys["Run"].here():
                self._runs[key] = load(files, histogram)
        self.unused -= set(self._runs[key].parameters)
        return self._runs[key]

    def _template(self, keys: Keys, histogram: str | None, floats: bool) -> Template:
        run = self._run(keys, histogram)
        groups, rename = run.parameters, members(keys, "Rename")
        floating = optional(keys, "Floating", Node.texts)
        self._shifts.update({group: [f"{group}:{name}" for name in groups[group]]
                             for group in self._declared if group in groups})
        if floating is None:
            floating = [name for name in dict.fromkeys([*self.spelled_out(self._declared), *rename])
                        if ":" in name and name.partition(":")[0] in groups or name in rename]
        point = {**{name: value for name, value in self._point.items()
                    if name.partition(":")[0] in groups}, **read_point(keys)}
        normalize = optional(keys, "Normalize", Node.flag)
        if normalize is not None and "Yield" in keys:
            raise keys["Normalize"].error("a Yield fixes the sum, so Normalize does not go with it")
        scheme = optional(keys, "Scheme", Node.text)

        def make(names: list[str], at: Point | None = None,
                 normalization: Normalization = "none") -> Template:
            return run.template(histogram, scheme, names, at, normalization=normalization,
                                specialization=optional(keys, "Specialization", Node.text),
                                group=optional(keys, "Group", Node.whole) or 0)

        template = make(floating if floats else [], point,
                        "sum" if "Yield" in keys else "default" if normalize is None
                        else "rates" if normalize else "none")
        for name in _idle_coefficients(template, make, groups):
            warn(f"{name} has no effect on the histogram {template.name} in the scheme "
                 f"{scheme or run.schemes[0]}, though it floats")
        return template

    def _templates(self, keys: Keys, floats: bool = True) -> list[Template]:
        names: list[str | None] = [*(optional(keys, "Histogram", Node.texts) or ())]
        return [self._template(keys, name, floats) for name in names or [None]]

    def _variation(self, node: Node, keys: Keys, binning: Binning | None) -> Contents:
        """Bins like any others, or keys that replace those of the sample's own template."""
        if not node.is_map:
            return self.bins(node, binning)
        keys = {**keys, **node.mapping(_SOURCE_KEYS)}
        if "Run" not in keys:
            raise node.error("it needs a Run")
        with node.here():
            parts = [template.histogram([]) for template in self._templates(keys, floats=False)]
        values = [part.values(part.binning.flow) for part in parts]
        if len(parts) > 1:
            return Contents(np.concatenate([own.ravel() for own in values]))
        return Contents(values[0], None, parts[0].binning)

    def _systematics(self, keys: Keys, binning: Binning | None) -> dict[str, tuple[Contents, ...]]:
        pairs = {}
        for name, node in members(keys, "Systematics").items():
            sides = node.mapping(("Up", "Down"))
            if len(sides) < 2:
                raise node.error("a systematic needs both Up and Down")
            pairs[name] = tuple(self._variation(sides[side], keys, binning)
                                for side in ("Up", "Down"))
        return pairs

    def _scale(self, keys: Keys, own: list[str]) -> list[Factor]:
        factors: list[Factor] = []
        given = [keys[key] for key in ("Scale", "Yield") if key in keys]
        for node in (item for scale in given for item in scale.items()):
            with node.here():
                factors.append(node.number() if node.as_number() is not None else
                               scale_formula(node.text(), [*self._declared, *own],
                                             self._definitions))
        return factors

    def _fixed(self, contents: Contents, binning: Binning | None, is_yield: bool) -> Contents:
        values, variances = contents.values, contents.variances
        if binning and values.shape == (math.prod(binning.shape),):
            values = values.reshape(binning.shape)
        total = float(values.sum()) if is_yield else 1.0
        if total <= 0:
            raise InvalidError("the Values of a sample with a Yield need a positive sum")
        return Contents(values / total, None if variances is None else variances / total ** 2,
                        contents.binning)

    def _sample(self, name: str, node: Node, binning: Binning | None) -> Sample:
        keys = node.mapping(_SAMPLE_KEYS)
        if ("Run" in keys) == ("Values" in keys):
            raise node.error("a sample has either Run or Values")
        for key in ("Variances",) if "Run" in keys else _TEMPLATE_KEYS:
            if key in keys:
                source = "Run" if "Run" in keys else "Values"
                raise keys[key].error(f"{key} does not go with {source}")
        rename = {old: new.text() for old, new in members(keys, "Rename").items()}
        own = [*rename.values(), *members(keys, "Systematics")]
        shape: Any
        if "Run" in keys:
            templates = self._templates(keys)
            own += [name for template in templates for name in template.parameters]
            shape = templates if len(templates) > 1 else templates[0]
            pairs: Any = self._systematics(keys, getattr(shape, "binning", None))
        else:
            shape = self.bins(keys["Values"], binning)
            if "Variances" in keys:
                shape = shape._replace(variances=self.bins(keys["Variances"], binning).values)
            shape = self._fixed(shape, binning, "Yield" in keys)
            pairs = {name: [self._fixed(side, binning, "Yield" in keys) for side in pair]
                     for name, pair in self._systematics(keys, binning or shape.binning).items()}
        return Sample(shape, self._scale(keys, own), name=name, rename=rename, systematics=pairs)

    def _placed_sample(self, name: str, node: Node, binning: Binning | None) -> Sample:
        """Its errors and its warnings start with its place in the card."""
        with node.here(), collect() as messages:
            sample = self._sample(name, node, binning)
        for message in dict.fromkeys(messages):
            warn(f"{node.place}: {message}")
        return sample

    def channel(self, name: str, node: Node, with_data: bool) -> Channel:
        keys = node.mapping(("Data", "Mask", "Samples", "Covariance", "Rank"))
        nodes, samples, binning = members(keys, "Samples"), {}, None
        for key in sorted(nodes, key=lambda key: "Run" not in nodes[key].mapping()):
            samples[key] = self._placed_sample(key, nodes[key], binning)  # templates give the bins
            binning = binning or samples[key].binning
        if with_data != ("Data" in keys):
            raise node.error("it needs Data, unless the card has Truth" if with_data
                             else "Data does not go with the card's Truth, which makes them")
        data, mask = (self.bins(keys[key], binning).values if key in keys else None
                      for key in ("Data", "Mask"))
        with node.here():
            return Channel([samples[key] for key in nodes], data, name=name, mask=mask,
                           covariance=optional(keys, "Covariance", self.matrix),
                           rank=optional(keys, "Rank", Node.whole))
