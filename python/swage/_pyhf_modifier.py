"""The modifier of the type "swage": the two classes that pyhf asks of a custom modifier.

It multiplies a sample by a template's rational form over its nominal bins. It uses only the
operations of pyhf's backend, so JAX and others can differentiate and compile it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ._common import finite_array, need, place
from ._polynomial import Polynomial
from .errors import InvalidError, MismatchError

TYPE, FORMAT = "swage", 1


class _Monomials:
    """A saved polynomial. Its monomials are products of entries of (1, all the model's parameters),
    since the derivative of a power can be NaN at 0."""

    def __init__(self, saved: dict[str, Any], places: list[int], n_bins: int) -> None:
        coefficients = finite_array(saved["coefficients"], "a polynomial").reshape(-1, n_bins)
        exponents = np.array(saved["exponents"], np.int64).reshape(len(coefficients), len(places))
        polynomial = Polynomial(("",) * len(places), exponents, coefficients)
        self._factors = np.array([0, *(1 + place for place in places)])[polynomial.factors]
        self._coefficients = coefficients

    def prepare(self, backend: Any) -> None:
        self._tensors = (backend.astensor(self._factors, dtype="int"),
                         backend.astensor(self._coefficients))

    def at(self, backend: Any, columns: Any) -> Any:
        """`columns` is [1 + parameter][point], and the result is [point][bin]."""
        factors, coefficients = self._tensors
        monomials = backend.product(backend.gather(columns, factors), axis=1)
        return backend.einsum("mp,mb->pb", monomials, coefficients)


class _Factor:
    """What multiplies one sample in one channel."""

    def __init__(self, data: dict[str, Any], config: Any) -> None:
        places = [config.par_slice(parameter["name"]).start for parameter in data["parameters"]]
        nominal = finite_array(data["nominal"], "the nominal bins")
        self._fractions = [(_Monomials(fraction["numerator"], places, len(nominal)),
                            [_Monomials(saved, places, 1) for saved in fraction["denominators"]])
                           for fraction in data["fractions"]]
        self._unit_sum = bool(data["unit_sum"])
        self._is_empty = (nominal == 0).astype(np.float64)
        self._inverse = (1 - self._is_empty) / (nominal + self._is_empty)

    def prepare(self, backend: Any) -> None:
        self._tensors = backend.astensor(self._inverse), backend.astensor(self._is_empty)
        for numerator, denominators in self._fractions:
            for polynomial in numerator, *denominators:
                polynomial.prepare(backend)

    def at(self, backend: Any, columns: Any) -> Any:
        values = 0
        for numerator, denominators in self._fractions:
            fraction = numerator.at(backend, columns)
            for denominator in denominators:
                fraction = fraction / denominator.at(backend, columns)
            values = values + fraction
        if self._unit_sum:
            values = values / backend.reshape(backend.sum(values, axis=1), (-1, 1))
        inverse, is_empty = self._tensors
        return values * inverse + is_empty


def _joined(known: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    """Samples share a parameter by name. It has the bounds of all, and the constraint of any."""
    if known["constraint"] and other["constraint"] and known["constraint"] != other["constraint"]:
        raise MismatchError(f"two samples have different constraints on {known['name']}")
    leader = other if other["constraint"] else known
    low, high = max(known["bounds"][0], other["bounds"][0]), min(known["bounds"][1],
                                                                 other["bounds"][1])
    if not low < high:
        raise MismatchError(f"the bounds that two samples have for {known['name']} do not overlap")
    return {**leader, "bounds": [low, high], "init": min(max(leader["init"], low), high)}


def _requirement(parameter: dict[str, Any]) -> dict[str, Any]:
    wanted = {"paramset_type": "unconstrained", "n_parameters": 1, "is_scalar": True,
              "inits": (parameter["init"],), "bounds": (tuple(parameter["bounds"]),),
              "fixed": False}
    if parameter["constraint"]:
        mean, sigma = parameter["constraint"]
        wanted.update(paramset_type="constrained_by_normal", auxdata=(mean,), sigmas=(sigma,))
    return wanted


class Builder:
    """Collects the modifier's data from the specification, and declares its parameters."""

    is_shared = True

    def __init__(self, config: Any) -> None:
        self.config = config
        self.required_parsets: dict[str, list[dict[str, Any]]] = {}
        self._parameters: dict[str, dict[str, Any]] = {}
        self._data: dict[tuple[str, str, str], dict[str, Any]] = {}

    def append(self, key: str, channel: str, sample: str, modifier: dict[str, Any] | None,
               defined: dict[str, Any] | None) -> None:
        """pyhf calls this for every channel and sample, with None where it has no such modifier."""
        if not modifier or not defined:
            return
        data = self._data[key, sample, channel] = modifier["data"]
        with place(f"the sample {sample} in the channel {channel}"):
            if not isinstance(data, dict) or data.get("format") != FORMAT:
                raise InvalidError("its modifier is damaged, or needs a later release of Swage")
            if len(data["nominal"]) != len(defined["data"]):
                raise MismatchError(f"it has {len(defined['data'])} bins, and its template has "
                                    f"{len(data['nominal'])}")
            for parameter in data["parameters"]:
                name = parameter["name"]
                self._parameters[name] = _joined(self._parameters.get(name, parameter), parameter)
                self.required_parsets[name] = [_requirement(self._parameters[name])]

    def finalize(self) -> dict[tuple[str, str, str], dict[str, Any]]:
        return self._data


class Applier:
    """Gives the factors of all samples, as [modifier][sample][point][bin of any channel]."""

    name, op_code = TYPE, "multiplication"

    def __init__(self, modifiers: list[tuple[str, str]], pdfconfig: Any,
                 builder_data: dict[tuple[str, str, str], dict[str, Any]],
                 batch_size: int | None = None) -> None:
        self._keys = [f"{kind}/{name}" for name, kind in modifiers]
        self._samples, self._points = pdfconfig.samples, batch_size or 1
        self._widths = {channel: pdfconfig.channel_nbins[channel] for channel in pdfconfig.channels}
        self._factors = {where: _Factor(data, pdfconfig) for where, data in builder_data.items()}
        self._prepare()
        need("pyhf", "python3-pyhf").events.subscribe("tensorlib_changed")(self._prepare)

    def _prepare(self) -> None:
        for factor in self._factors.values():
            factor.prepare(need("pyhf", "python3-pyhf").get_backend()[0])

    def apply(self, pars: Any) -> Any:
        if not self._factors:
            return None
        backend = need("pyhf", "python3-pyhf").get_backend()[0]
        columns = backend.concatenate([
            backend.ones((1, self._points)),
            backend.einsum("pn->np", backend.reshape(pars, (self._points, -1)))])

        def row(key: str, sample: str) -> Any:
            return backend.concatenate([
                self._factors[key, sample, channel].at(backend, columns)
                if (key, sample, channel) in self._factors else backend.ones((self._points, width))
                for channel, width in self._widths.items()], axis=1)

        return backend.stack([backend.stack([row(key, sample) for sample in self._samples])
                              for key in self._keys])
