"""Wilson coefficients from WCxf files (arXiv:1712.05298), as flavio, wilson and EOS write them.

    point = swage.wcxf.read("fit.yml", scale=swage.wcxf.scale_of("BtoD*", "BLPR"))
"""

from __future__ import annotations

import cmath
import json
import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from . import _classes, _plugins
from ._common import place, unknown
from ._ffi import PathLike, c_text, lib, take_text
from ._handle import Card
from ._log import warn
from ._run import Run
from .errors import FileError, InvalidError

__all__ = ["ETA_EW", "alpha_s", "read", "running", "scale_of"]

#: What the Standard Model's coefficient really is, where Swage has 1.
ETA_EW = 1.0066

_OPERATORS = ("V_qLlL", "V_qRlL", "S_qLlL", "S_qRlL", "T_qLlL")
_LEPTONS = {"e": "E", "mu": "Mu", "tau": "Tau"}
_GENERATIONS = {"1": "e", "2": "mu", "3": "tau"}
_LEPTON, _NEUTRINO = "(?P<lepton>e|mu|tau)", "(?P<neutrino>e|mu|tau)"

# The constants with which wilson translates to the bases that lack these factors.
_G_FERMI = 1.1663787e-5
_CKM = {"c": 0.04221, "u": 0.0010703423 - 0.0034581451j}


class _Basis(NamedTuple):
    operators: tuple[str, ...]  # in the order of _OPERATORS
    name: str  # the pattern of a name for b -> q l nu
    sector: str  # and of anything that looks like one


_BASES = {
    "flavio": _Basis(("CVL", "CVR", "CSL", "CSR", "CT"),
                     rf"(?P<operator>\w+)_b(?P<quark>[cu]){_LEPTON}nu{_NEUTRINO}",
                     r".*_b[cu](e|mu|tau).*"),
    "EOS": _Basis(("cVL", "cVR", "cSL", "cSR", "cT"),
                  rf"(?P<quark>[cu])b{_LEPTON}nu{_NEUTRINO}::(?P<operator>\w+)",
                  r"[cu]b(e|mu|tau).*"),
    "JMS": _Basis(("VnueduLL", "VnueduLR", "SnueduRR", "SnueduRL", "TnueduRR"),
                  r"(?P<operator>\wnuedu\w\w)_(?P<neutrino>[123])(?P<lepton>[123])3(?P<quark>[12])",
                  r".nuedu.*_..3.*"),
    "Bern": _Basis(("1", "1p", "5p", "5", "7p"),
                   rf"(?P<operator>\d+p?)(?P<quark>[cu])b{_LEPTON}{_NEUTRINO}",
                   r"\d+p?[cu]b(e|mu|tau).*"),
}


def alpha_s(scale: float) -> float:
    """At three loops with five flavours and no threshold, from α_s(91.1876 GeV) = 0.1185."""
    if not 1 <= scale <= 1e4:
        raise InvalidError(f"coefficients can be run between 1 GeV and 10 TeV, not at {scale} GeV")

    def beta(a: float) -> float:
        return -a * a * (23 / 3 + a * (116 / 3 + a * 9769 / 54))

    steps = 400
    a, h = 0.1185 / (4 * math.pi), 2 * math.log(scale / 91.1876) / steps
    for _ in range(steps):  # Runge and Kutta's method in ln μ²
        k1 = beta(a)
        k2 = beta(a + h * k1 / 2)
        k3 = beta(a + h * k2 / 2)
        a += h * (k1 + 2 * k2 + 2 * k3 + beta(a + h * k3)) / 6
    return 4 * math.pi * a


def running(start: float, end: float) -> dict[str, float]:
    """The factors of QCD on the coefficients of "V", "S" and "T", at leading logarithm."""
    x = alpha_s(end) / alpha_s(start)
    return {"V": 1.0, "S": x ** (12 / 23), "T": x ** (-4 / 23)}


def _no_repeats(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    result = {}
    for key, value in pairs:
        if key in result:
            raise InvalidError(f"'{key}' is given twice")
        result[key] = value
    return result


def _without_lines(node: list[Any]) -> Any:
    """Of what swage_read_yaml gives. Numbers stay text."""
    if isinstance(node[1], dict):
        return {key: _without_lines(item) for key, item in node[1].items()}
    return list(map(_without_lines, node[1])) if isinstance(node[1], list) else node[1]


def _parse(path: PathLike) -> Any:
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            content = file.read()
    except OSError as error:
        raise FileError(f"cannot read the WCxf file: {error.strerror}") from None
    try:
        return json.loads(content, object_pairs_hook=_no_repeats)
    except (json.JSONDecodeError, RecursionError):
        return _without_lines(json.loads(take_text(lib.swage_read_yaml, c_text(path))))


def _real(value: Any, what: str) -> float:
    try:
        if not isinstance(value, bool) and math.isfinite(number := float(value)):
            return number
    except (TypeError, ValueError, OverflowError):
        pass
    raise InvalidError(f"{what} must be a finite number, not {value!r}")


def _complex(value: Any, name: str) -> complex:
    if isinstance(value, numbers.Complex) and value.imag and cmath.isfinite(value):
        return complex(value)
    if not isinstance(value, Mapping):
        return complex(_real(value.real if isinstance(value, complex) else value, name))
    for part in value.keys() - {"Re", "Im"}:
        raise unknown(f"part of {name}", part, ("Re", "Im"))
    return complex(_real(value.get("Re", 0), name), _real(value.get("Im", 0), name))


def _translate(basis: str, name: str, value: Any) -> tuple[str, complex] | None:
    """Swage's name and the usual normalization; None for another sector."""
    known = _BASES[basis]
    match = re.fullmatch(known.name, name)
    if not match and not re.fullmatch(known.sector, name):
        return None
    if not match or match["operator"] not in known.operators:
        raise InvalidError(f"{name} looks like a coefficient of b -> q l nu, but is none of the "
                           f"basis {basis}, which has {', '.join(known.operators)}")
    lepton, neutrino = (_GENERATIONS.get(part, part) for part in match.group("lepton", "neutrino"))
    quark, x = {"1": "u", "2": "c"}.get(match["quark"], match["quark"]), _complex(value, name)
    if lepton != neutrino:
        if x == 0:
            return None
        raise InvalidError(
            f"{name} has a neutrino of another flavour than its lepton. That is another final "
            "state, which one point cannot hold: its rate adds to the rest, without interference. "
            "Take it out of the file, evaluate it by itself with SM = 0, and add the results")
    if basis == "JMS":
        x = -x.conjugate() * math.sqrt(2) / (4 * _G_FERMI * _CKM[quark])
    elif basis == "Bern":
        x = -x / _CKM[quark]
    operator = _OPERATORS[known.operators.index(match["operator"])]
    return f"Bto{quark.upper()}{_LEPTONS[lepton]}Nu:{operator}", x


def _check(document: Any) -> None:
    if not isinstance(document, Mapping) or not document.keys() >= {"eft", "basis", "scale",
                                                                    "values"}:
        raise InvalidError("a WCxf file has the keys eft, basis, scale and values")
    if document["eft"] != "WET":
        raise InvalidError(f"its eft is {document['eft']}, and Swage takes WET, with five "
                           "flavours; the package wilson can match and run it to that")
    if str(document["basis"]) not in _BASES:
        raise InvalidError(f"its basis is {document['basis']}, and Swage takes "
                           f"{', '.join(_BASES)}; the package wilson can translate it")
    if not isinstance(document["values"] or {}, Mapping):
        raise InvalidError("its values must be a map from names to numbers")


class Coefficients(NamedTuple):
    """What a file has for b -> q l ν, by Swage's names and at the file's scale."""

    scale: float
    values: dict[str, complex]

    def at(self, scales: Mapping[str, float], eta_ew: float) -> dict[str, complex]:
        """The point with each space at its scale. One that has none stays at the file's."""
        if not (eta_ew > 0 and math.isfinite(eta_ew)):
            raise InvalidError(f"eta_ew must be positive, not {eta_ew}")
        factors = {space: running(self.scale, scale) for space, scale in scales.items()}
        point = {}
        for name, value in self.values.items():
            space, _, operator = name.partition(":")
            point[name] = value * factors.get(space, {}).get(operator[0], 1) / eta_ew
        return point

    def scales_for(self, classes: list[_classes.Facts]) -> dict[str, float]:
        """The scale of the classes that each space's scalar and tensor coefficients multiply."""
        scales = {}
        for name, value in self.values.items():
            space, _, operator = name.partition(":")
            users = [known for known in classes if known["problem"]
                     or space in known["spaces"] and operator in known["coefficients"]]
            if value and operator[0] != "V" and (users or not classes):
                scales[space] = _common_scale(users)
        return scales


def coefficients(source: PathLike | Mapping[str, Any]) -> Coefficients:
    where = "WCxf" if isinstance(source, Mapping) else os.fspath(source)
    with place(where):
        document = source if isinstance(source, Mapping) else _parse(source)
        _check(document)
        found = (_translate(document["basis"], str(name), value)
                 for name, value in (document["values"] or {}).items())
        result = Coefficients(_real(document["scale"], "scale"), dict(filter(None, found)))
        alpha_s(result.scale)
    if not any(result.values.values()):
        warn(f"{where} has no coefficient of b -> c l nu or b -> u l nu, so it stands for the "
             "Standard Model")
    return result


def read(source: PathLike | Mapping[str, Any], scale: float | None = None,
         eta_ew: float = ETA_EW) -> dict[str, complex]:
    """The point that a WCxf file describes. `source` is its path, or its content as a dict.

    Scalar and tensor coefficients are run to `scale` in GeV, which must be that of the form
    factors, as `scale_of` gives it. Without one they stay at the file's, with a warning. All
    coefficients are divided by `eta_ew`. Other sectors of the file are left out.
    """
    found = coefficients(source)
    if scale is None and any(value and ":V" not in name for name, value in found.values.items()):
        warn(f"the scalar and tensor coefficients stay at the file's scale, {found.scale:g} GeV; "
             "give that of the form factors, as in scale=swage.wcxf.scale_of(run)")
    spaces = {name.partition(":")[0] for name in found.values}
    return found.at({} if scale is None else dict.fromkeys(spaces, scale), eta_ew)


def read_for(source: PathLike, classes: list[_classes.Facts], scale: float | None,
             eta_ew: float | None) -> tuple[dict[str, complex], str]:
    """For --wcxf: the point at the scale of these classes, unless one is given, and what was done.
    """
    found, factor = coefficients(source), ETA_EW if eta_ew is None else eta_ew
    with place(os.fspath(source)):
        scales = (found.scales_for(classes) if scale is None
                  else {name.partition(":")[0]: scale for name in found.values})
        point = found.at(scales, factor)
    used = {space for known in classes for space in known["spaces"]}
    ends = " and ".join(sorted({f"{end:.4g}" for space, end in scales.items()
                                if space in used or not used}))
    whose = "" if scale is not None else ", the scale of the form factors"
    done = (f"run from {found.scale:g} to {ends} GeV{whose}" if ends
            else f"at {found.scale:g} GeV, of which none that has an effect runs")
    point = {name: value for name, value in point.items() if value}
    return point, (f"{os.fspath(source)}: {len(point)} coefficient{'s' * (len(point) != 1)}, "
                   f"{done}; divided by eta_EW = {factor:g}")


def _common_scale(classes: list[_classes.Facts]) -> float:
    scales = {known["key"]: known["scale"] for known in classes}
    values = [scale for scale in scales.values() if scale]
    if values and len(values) == len(scales) and max(values) - min(values) < 1e-9:
        return float(values[0])
    said = ", ".join(f"{key} has " + (f"{scale:.4g} GeV" if scale else "none that is known")
                     for key, scale in scales.items())
    raise InvalidError("scalar and tensor coefficients must be run to the scale of their form "
                       f"factors, but {said or 'no plugin has these'}. Choose one, with "
                       "--wcxf-scale or scale=")


def classes_of(run: Run, scheme: str | None) -> list[_classes.Facts]:
    if scheme is not None and scheme not in run.schemes:
        raise unknown("scheme", scheme, run.schemes)
    with run._handle:
        return [known for known in _classes.in_use(run._handle)
                if scheme is None or scheme in known["schemes"]]


def scale_of(source: Run | str, name: str | None = None, *, options: Card | None = None) -> float:
    """The scale of the scalar and tensor form factors in GeV: `scale_of(run)`, `scale_of(run,
    scheme)` or `scale_of(prefix, name)`. InvalidError if the classes have several, or none."""
    if isinstance(source, Run):
        classes = classes_of(source, name)
    else:
        with _plugins.with_plugins() as handle:
            handle.read(options, "options")
            classes = [_classes.facts(handle, source, name or "")]
    return _common_scale([known for known in classes if known["problem"]
                          or any(name[:2] in ("S_", "T_") for name in known["coefficients"])])
