"""The card of `swage fit`. docs/fits.md has its keys."""

from __future__ import annotations

import dataclasses
from pathlib import Path

import numpy as np

from .._ffi import PathLike
from .._handle import Point
from ..errors import InvalidError
from ._card_channels import ChannelReader, Keys, members, optional, read_point
from ._constraint import Constraint
from ._formula import Formula, can_be_name
from ._likelihood import Likelihood, Limits
from ._minimize import check_fixed
from ._result import FitResult
from ._yaml import Node

_SECTIONS = ("Channels", "Parameters", "Constraints", "Derived", "Point", "TemplateErrors", "Minos",
             "Truth", "Seed")


@dataclasses.dataclass(frozen=True)
class FitCard:
    """A likelihood, and how to minimize it."""

    likelihood: Likelihood
    start: dict[str, float]
    limits: Limits
    fixed: list[str]
    minos: bool
    truth: dict[str, float] | None = None  # of every parameter, if the card makes its own data
    seed: int | None = None
    inputs: tuple[Path, ...] = ()  # the card and the files that it names

    def fit(self) -> FitResult:
        return self.likelihood.fit(self.start, limits=self.limits, fixed=self.fixed,
                                   minos=self.minos)


class _Settings:
    """What the section Parameters says."""

    def __init__(self, nodes: Keys) -> None:
        self.start: dict[str, float] = {}
        self.limits: dict[str, tuple[float | None, float | None]] = {}
        self.fixed: list[str] = []
        self.constraints: list[Constraint] = []
        for name, node in nodes.items():
            self._add(name, node)

    def _add(self, name: str, node: Node) -> None:
        if not can_be_name(name):
            raise node.error("this is a formula, and not the name of a parameter")
        keys = node.mapping(("Start", "Limits", "Fixed", "Constraint"))
        if "Start" in keys:
            self.start[name] = keys["Start"].number()
        if "Limits" in keys:
            low, high = (None if side.is_empty else side.number() for side in keys["Limits"].pair())
            self.limits[name] = low, high
        if optional(keys, "Fixed", Node.flag):
            self.fixed.append(name)
        if "Constraint" in keys:
            mean, sigma = map(Node.number, keys["Constraint"].pair())
            with keys["Constraint"].here():
                self.constraints.append(Constraint(name, mean, sigma))


def _constraint_keys(node: Node) -> Keys:
    keys = node.mapping(("Of", "Mean", "Sigma", "Covariance"))
    if "Of" not in keys:
        raise node.error("a constraint needs Of, with the names of its parameters")
    return keys


def _constraint(node: Node, reader: ChannelReader) -> Constraint:
    keys = _constraint_keys(node)
    with node.here():
        return Constraint(reader.spelled_out(keys["Of"].texts()),
                          keys["Mean"].numbers() if "Mean" in keys else 0,
                          optional(keys, "Sigma", Node.numbers),
                          covariance=optional(keys, "Covariance", reader.matrix))


def _definitions(nodes: Keys, declared: list[str]) -> dict[str, Formula]:
    """Each derived result may use those before it."""
    definitions: dict[str, Formula] = {}
    for name, node in nodes.items():
        if not can_be_name(name):
            raise node.error("this is a formula, and not the name of a result")
        with node.here():
            definitions[name] = Formula(node.text(), declared, definitions)
    return definitions


def _with_own_data(likelihood: Likelihood, node: Node, settings: _Settings,
                   seed: int | None) -> tuple[Likelihood, dict[str, float]]:
    """The likelihood with Asimov or toy data, and the truth of all its parameters."""
    given = {name: settings.start[name] for name in settings.fixed if name in settings.start}
    given.update((name, value.number()) for name, value in node.mapping().items())
    with node.here():
        truth = dict(zip(likelihood.parameters, likelihood.vector(given).tolist()))
        return (likelihood.asimov(truth) if seed is None
                else likelihood.toy(truth, np.random.default_rng(seed))), truth


def _read(root: Node, path: Path, point: Point, seed: int | None, for_toys: bool) -> FitCard:
    card = root.mapping(_SECTIONS)
    parameters = members(card, "Parameters")
    settings = _Settings(parameters)
    listed = [node for node in optional(card, "Constraints", Node.items) or [] if not node.is_empty]
    declared = [*parameters, *(name for node in listed
                               for name in _constraint_keys(node)["Of"].texts())]
    derived = _definitions(members(card, "Derived"), declared)
    reader = ChannelReader(path.parent, declared, {**read_point(card), **point}, derived)
    channels = [reader.channel(name, node, with_data="Truth" not in card)
                for name, node in members(card, "Channels").items()]
    if reader.unused:
        with card.get("Point", root).here():
            raise InvalidError(f"no run file has the parameters of {min(reader.unused)}")
    for name, node in parameters.items():
        if reader.spelled_out([name]) != [name]:
            raise node.error("this is a class; to constrain all its shifts, write "
                             f"'Constraints: [{{Of: [{name}]}}]'")
    likelihood = Likelihood(
        channels, [*(_constraint(node, reader) for node in listed), *settings.constraints],
        template_errors=bool(optional(card, "TemplateErrors", Node.flag)), derived=derived)
    for name, node in parameters.items():
        with node.here():
            likelihood.indices([name])
            check_fixed(likelihood, settings.start, [name] if name in settings.fixed else [])
    seed, truth = optional(card, "Seed", Node.whole) if seed is None else seed, None
    if "Truth" in card:
        likelihood, truth = _with_own_data(likelihood, card["Truth"], settings, seed)
    elif seed is not None and not for_toys:
        raise card.get("Seed", root).error("a seed is for toy data, which need Truth")
    return FitCard(likelihood, settings.start, settings.limits, settings.fixed,
                   bool(optional(card, "Minos", Node.flag)), truth, seed, (path, *reader.inputs))


def read_card(path: PathLike, point: Point | None = None, seed: int | None = None, *,
              for_toys: bool = False) -> FitCard:
    """`point` fixes parameters that do not float, after the card's Point. `seed` replaces Seed.
    With `for_toys`, a card that has Data may have a seed too, for the toys that follow its fit."""
    root = Node.read(path)
    with root.here():
        return _read(root, Path(path), point or {}, seed, for_toys)
