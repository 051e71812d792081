"""Templates as samples of pyhf models, exact in coefficients and shifts.

    signal = swage.pyhf.sample(template, "signal")
    signal["modifiers"].append({"name": "mu", "type": "normfactor", "data": None})
    model = swage.pyhf.model({"channels": [{"name": "fit", "samples": [signal, background]}]})

A sample is plain JSON and holds the whole template, so a saved specification needs no run file. It
has a modifier of the type "swage", which `model` and `workspace` add to pyhf's own.
"""

from __future__ import annotations

import copy
import functools
import itertools
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._common import Array, finite_array, need, unknown
from ._interpolation import blend
from ._polynomial import Polynomial
from ._pyhf_modifier import FORMAT, TYPE, Applier, Builder
from ._template import Template
from .errors import InvalidError

__all__ = ["PlainSample", "model", "modifier_set", "plain_sample", "sample", "workspace"]

Pairs = Mapping[str, tuple[float, float]]

_REACH = 10.0  # of the default bounds, to each side of the start
_EMPTY = 1e-9  # of the largest bin: what stands for one that is empty at the start only
_RANDOM_POINTS = 200


def _pyhf() -> Any:
    return need("pyhf", "python3-pyhf")


def _renamed(template: Template, rename: Mapping[str, str] | None) -> list[str]:
    for old in rename or ():
        if old not in template.parameters:
            raise unknown("parameter to rename", old, template.parameters)
    return [(rename or {}).get(name, name) for name in template.parameters]


def _parameters(template: Template, names: list[str], constraints: Pairs,
                bounds: Pairs) -> list[dict[str, Any]]:
    for name in *constraints, *bounds:
        if name not in names:
            raise unknown("parameter", name, names)
    parameters = []
    for name, start in zip(names, template.start.tolist()):
        reach, constraint = _REACH, None
        if name in constraints:
            constraint = start, sigma = finite_array(constraints[name], "a constraint").tolist()
            if sigma <= 0:
                raise InvalidError(f"the constraint on {name} needs a positive sigma")
            reach *= sigma
        low, high = map(float, bounds.get(name, (start - reach, start + reach)))
        parameters.append({"name": name, "init": min(max(start, low), high), "bounds": [low, high],
                           "constraint": constraint})
    return parameters


def _saved(polynomial: Polynomial) -> dict[str, Any]:
    coefficients = polynomial.coefficients
    return {"exponents": polynomial.exponents.tolist(),
            "coefficients": coefficients.reshape(len(coefficients), -1).tolist()}


def _staterror(template: Template, name: str | None, scale: float) -> list[dict[str, Any]]:
    if name is None:
        return []
    if not isinstance(name, str):
        raise InvalidError('staterror takes the name of the modifier, such as "mcstat"')
    errors = abs(scale) * np.sqrt(np.maximum(template.variances(template.start), 0))
    return [{"name": name, "type": "staterror", "data": errors.ravel().tolist()}]


def sample(template: Template, name: str, *, scale: float = 1.0, staterror: str | None = None,
           constraints: Pairs | None = None, bounds: Pairs | None = None,
           rename: Mapping[str, str] | None = None) -> dict[str, Any]:
    """A sample for a pyhf specification, whose bins are the template's, flat and row-major.

    Its data are `scale` times the template at its start, and its modifier multiplies them by the
    template's change. The parameters have the template's names, unless `rename` gives others.
    `constraints` gives some of them a Gaussian (mean, sigma), and `bounds` a range (low, high) in
    place of 10 units, or 10 sigma, to each side. `staterror` is the name of a modifier of that
    type to add, with the template's statistical error at its start.
    """
    rational, nominal = template.rational(), template.values(template.start).ravel()
    if not rational.fractions:
        raise InvalidError(f"the template of '{template.name}' is empty")
    # A factor could never fill a bin that starts empty, so such a bin starts just above 0.
    can_fill = np.any([fraction.numerator.coefficients.any(axis=0).ravel()
                       for fraction in rational.fractions], axis=0)
    nominal[can_fill & (nominal == 0)] = _EMPTY * (np.abs(nominal).max() or 1)
    data = {"format": FORMAT, "nominal": nominal.tolist(), "unit_sum": rational.unit_sum,
            "parameters": _parameters(template, _renamed(template, rename), constraints or {},
                                      bounds or {}),
            "fractions": [{"numerator": _saved(fraction.numerator),
                           "denominators": list(map(_saved, fraction.denominators))}
                          for fraction in rational.fractions]}
    own = [{"name": TYPE, "type": TYPE, "data": data}] if template.parameters else []
    return {"name": name, "data": (float(finite_array(scale, "the scale")) * nominal).tolist(),
            "modifiers": own + _staterror(template, staterror, scale)}


def modifier_set() -> dict[str, Any]:
    """pyhf's modifiers and Swage's, for `pyhf.Model(spec, modifier_set=..., validate=False)`."""
    return {**_pyhf().modifiers.histfactory_set, TYPE: (Builder, Applier)}


def _validate(spec: Mapping[str, Any], schema: str, modifiers: Mapping[str, Any]) -> None:
    """pyhf's schema knows its own modifiers only, so it sees the rest of the specification."""
    foreign = set(modifiers) - set(_pyhf().modifiers.histfactory_set)

    def without_foreign(node: Any) -> Any:
        if isinstance(node, Mapping):
            return {key: value if key == "data" else without_foreign(value)
                    for key, value in node.items()}
        if not isinstance(node, list):
            return node
        return [without_foreign(item) for item in node
                if not (isinstance(item, Mapping) and str(item.get("type")) in foreign)]

    _pyhf().schema.validate(without_foreign(spec), schema)


def model(spec: Mapping[str, Any], **keywords: Any) -> Any:
    """The `pyhf.Model` of a specification that has such samples. The keywords go to pyhf.

    It may also be the specification of a workspace, which gives the model of its measurement.
    """
    if "measurements" in spec:
        return workspace(spec, validate=keywords.pop("validate", True)).model(**keywords)
    modifiers = {**modifier_set(), **(keywords.pop("modifier_set", None) or {})}
    if keywords.pop("validate", True):
        _validate(spec, keywords.get("schema", "model.json"), modifiers)
    if "poi_name" not in keywords:  # older releases of pyhf insist on one that is called mu
        keywords["poi_name"] = "mu" if any(
            modifier["name"] == "mu" for channel in spec["channels"]
            for own in channel["samples"] for modifier in own["modifiers"]) else None
    return _pyhf().Model(copy.deepcopy(dict(spec)), modifier_set=modifiers, validate=False,
                         **keywords)


@functools.cache
def _workspace_class() -> Any:
    base = _pyhf().Workspace

    def start(self: Any, spec: Mapping[str, Any], validate: bool = True, **keywords: Any) -> None:
        if validate:
            _validate(spec, "workspace.json", modifier_set())
        base.__init__(self, spec, validate=False, **keywords)

    def make_model(self: Any, **keywords: Any) -> Any:
        modifiers = {**modifier_set(), **(keywords.pop("modifier_set", None) or {})}
        return base.model(self, **{**keywords, "modifier_set": modifiers, "validate": False})

    return type("Workspace", (base,), {"__init__": start, "model": make_model,
                                       "__reduce__": lambda self: (workspace, (dict(self),))})


def workspace(spec: Mapping[str, Any], *, validate: bool = True) -> Any:
    """A `pyhf.Workspace` that takes such samples, in its `model` and in `combine`."""
    return _workspace_class()(spec, validate)


class PlainSample(NamedTuple):
    """A sample that any HistFactory program reads, and how wrong it is at worst."""

    sample: dict[str, Any]
    #: The largest error of a bin, as a fraction of the larger of its true and its nominal content.
    error: float
    point: dict[str, float]  # where that is, in the template's parameters
    bin: tuple[int, ...]


def _test_points(n: int) -> Iterator[Array]:
    """Within the cube from -1 to 1: along its axes, at the corners of each pair, and at random."""
    unit, rng = np.eye(n), np.random.default_rng(0)
    yield from (length * axis for axis in unit for length in np.linspace(-1, 1, 21))
    for first, second in itertools.combinations(unit, 2):
        yield from (a * first + b * second for a in (-1, 1) for b in (-1, 1))
    yield from rng.choice([-1.0, 1.0], (_RANDOM_POINTS, n))
    yield from rng.uniform(-1, 1, (_RANDOM_POINTS, n))


def plain_sample(template: Template, name: str, steps: Mapping[str, float], *, reach: float = 1.0,
                 scale: float = 1.0, staterror: str | None = None,
                 rename: Mapping[str, str] | None = None) -> PlainSample:
    """An approximation by pyhf's own `histosys`, with the largest error that a search finds.

    Each parameter of `steps` becomes a modifier that counts in these steps from the template's
    start, and has HistFactory's Gaussian constraint of one step. The other parameters stay at the
    start. The error is for the default interpolation, up to `reach` steps in all parameters.
    """
    for parameter, step in steps.items():
        if parameter not in template.parameters:
            raise unknown("parameter", parameter, template.parameters)
        if not (math.isfinite(step) and step > 0):
            raise InvalidError(f"the step of {parameter} must be positive, not {step}")
    if not steps or not (math.isfinite(reach) and reach > 0):
        raise InvalidError("a plain sample needs a step for some parameter, and a positive reach")
    places = [template.parameters.index(parameter) for parameter in steps]
    moves = np.eye(len(template.parameters))[places] * np.array(list(steps.values()))[:, None]
    nominal = template.values(template.start)
    ups, downs = template.values(template.start + moves), template.values(template.start - moves)

    def errors(alphas: Array) -> Array:
        true = template.values(template.start + alphas @ moves)
        plain = nominal + sum(blend(alpha, up - nominal, down - nominal)[0]
                              for alpha, up, down in zip(alphas, ups, downs))
        size = np.maximum(np.abs(true), np.abs(nominal))
        return np.asarray(np.abs(plain - true) / np.where(size > 0, size, 1))

    worst = max((reach * point for point in _test_points(len(steps))),
                key=lambda alphas: float(errors(alphas).max()))
    names = _renamed(template, rename)
    modifiers = [{"name": names[place], "type": "histosys",
                  "data": {"hi_data": (scale * up).ravel().tolist(),
                           "lo_data": (scale * down).ravel().tolist()}}
                 for place, up, down in zip(places, ups, downs)]
    return PlainSample(
        {"name": name, "data": (scale * nominal).ravel().tolist(),
         "modifiers": modifiers + _staterror(template, staterror, scale)},
        float(errors(worst).max()),
        dict(zip(template.parameters, (template.start + worst @ moves).tolist())),
        tuple(map(int, np.unravel_index(errors(worst).argmax(), template.shape))))
