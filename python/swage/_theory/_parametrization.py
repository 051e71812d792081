"""Parametrizations that are NumPy functions, given to the library as plugins in memory."""

from __future__ import annotations

import dataclasses
import functools
import hashlib
import inspect
import json
import marshal
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import cffi
import numpy as np

from .. import _ffi, _plugins
from .._common import finite_array, unknown
from .._ffi import c_text, check, lib, take_text
from .._handle import Handle
from ..errors import InvalidError
from . import _bases

Function = TypeVar("Function", bound=Callable[..., Mapping[str, Any]])

_KINEMATICS = ("q2", "w", "M", "m", "r", "masses", "s")
_SLOT = 16  # bytes of the parameter struct for each option, which the largest kind fills
_BLOCK = 16


@functools.lru_cache(maxsize=None)
def _abi() -> Any:
    """The declarations of <swage/plugin.h>, which nothing else needs."""
    header = (_ffi.header_folder() / "plugin.h").read_text(encoding="utf-8").replace("\\\n", "")
    constants = re.findall(r"(?m)^#define \w+ \d+$", header)
    abi = cffi.FFI()
    abi.cdef("\n".join(constants) + "\n" + _ffi.declarations(header))
    return abi


def _read_options(function: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The function's arguments that are no kinematics, with their defaults."""
    options: dict[str, Any] = {}
    arguments = inspect.signature(function).parameters
    for name in given:
        if name not in arguments or name in _KINEMATICS:
            raise unknown("option of the function", name, set(arguments) - set(_KINEMATICS))
    for name, argument in arguments.items():
        if name in _KINEMATICS:
            continue
        value = given.get(name, argument.default)
        if value is argument.empty:
            raise InvalidError(f"the argument {name} needs a default, since it is none of "
                               f"{', '.join(_KINEMATICS)}")
        options[name] = value if isinstance(value, bool) else finite_array(value, name)
        if np.ndim(options[name]) > 1:
            raise InvalidError(f"{name} must be a number, a flag or a list of numbers")
    return options


@dataclasses.dataclass
class _Parametrization:
    function: Callable[..., Mapping[str, Any]]
    prefix: str
    name: str
    options: dict[str, Any]
    components: tuple[str, ...]
    is_complex: bool
    basis: _bases.Basis
    is_singular: bool  # whether the way to the components may be 0/0 at zero recoil
    scale: float
    cite: str
    given: frozenset[str] = frozenset()  # the names that the function returns
    zeros: int = 0

    def __post_init__(self) -> None:
        self._wanted = [name for name in inspect.signature(self.function).parameters
                        if name in _KINEMATICS]

    def call(self, kinematics: Mapping[str, Any], options: Mapping[str, Any]) -> Mapping[str, Any]:
        result = self.function(**{name: kinematics[name] for name in self._wanted}, **options)
        if not isinstance(result, Mapping):
            raise InvalidError(f"{self.name} must return a dict of {', '.join(self.basis.names)}")
        if self.given and result.keys() != self.given:
            raise InvalidError(f"{self.name} must return the same form factors in every call")
        return result

    def try_out(self, masses: list[float]) -> None:
        """Learns which currents the function has, from one call in the middle of the range."""
        M, hadrons = np.full(2, masses[0]), np.array([[mass] * 2 for mass in masses[1:]])
        m = hadrons[0] if len(hadrons) else np.zeros(2)
        q2 = (M - m) ** 2 / 2
        w = _bases.Recoil(M, m, q2).w if len(hadrons) == 1 else np.ones(2)
        kinematics = dict(q2=q2, w=w, M=M, m=m, r=m / M, masses=hadrons, s=0 * hadrons + q2 / 2)
        self.given = frozenset(self.call(kinematics, {
            name: value if np.ndim(value) or isinstance(value, bool) else float(value)
            for name, value in self.options.items()}))
        for name in self.given - set(self.basis.names):
            raise unknown(f"form factor of this basis ({', '.join(self.basis.names)})", name,
                          self.basis.names)
        own_groups = _bases.bases(self.components)[_bases.COMPONENTS].groups
        for index, (group, own) in enumerate(zip(self.basis.groups, own_groups)):
            missing = [name for name in group if name not in self.given]
            if missing and (index == 0 or len(missing) < len(group)):
                raise InvalidError(f"{self.name} does not return {', '.join(missing)}; a form "
                                   "factor that vanishes must be given as 0")
            if missing:
                self.zeros |= sum(1 << self.components.index(name) for name in own)

    def _options_at(self, parameters: Any) -> dict[str, Any]:
        abi, options = _abi(), {}
        for index, (name, default) in enumerate(self.options.items()):
            member = abi.cast("char *", parameters) + index * _SLOT
            if np.ndim(default):
                reals = abi.cast("swage_reals *", member)
                options[name] = np.array(abi.unpack(reals.values, reals.n) if reals.n else [])
            else:
                kind = "bool *" if isinstance(default, bool) else "double *"
                options[name] = abi.cast(kind, member)[0]
        return options

    def evaluate(self, parameters: Any, recoil: Any, rows: Any) -> None:
        """Writes the components of a block's events to `rows`."""
        def read(pointer: Any, count: int = 1) -> Any:
            block = np.frombuffer(_abi().buffer(pointer, 8 * _BLOCK * count) if count else b"")
            return block.reshape(count, _BLOCK)[:, :recoil.n].copy()

        M, m, q2, w = (read(row)[0] for row in (recoil.M, recoil.m, recoil.q2, recoil.w))
        if self.is_singular and (at_rest := np.abs(w - 1) < 1e-9).any():
            w[at_rest] = 1 + 1e-6
            q2[at_rest] = (M * M + m * m - 2 * M * m * w)[at_rest]
        kinematics = dict(q2=q2, w=w, M=M, m=m, r=m / M)
        if "masses" in self._wanted or "s" in self._wanted:
            kinematics["masses"] = read(recoil.masses, recoil.n_hadrons)
            kinematics["s"] = read(recoil.s, recoil.n_hadrons if recoil.n_hadrons > 1 else 0)
        point = _bases.Recoil(M.copy(), m.copy(), q2.copy())
        result = self.call(kinematics, self._options_at(parameters))
        with np.errstate(divide="ignore", invalid="ignore"):
            values = self.basis.to_components(point, [result.get(name, 0.0)
                                                      for name in self.basis.names])
        for index, value in enumerate(values):
            if self.is_complex:
                rows[2 * index, :recoil.n], rows[2 * index + 1, :recoil.n] = (np.real(value),
                                                                              np.imag(value))
            elif np.iscomplexobj(value):
                raise InvalidError(f"{self.name} returns complex numbers, and the form factors of "
                                   f"{self.prefix} are real")
            else:
                rows[index, :recoil.n] = value
        rows[:, recoil.n:] = rows[:, :1]

    def add_to(self, handle: Handle) -> None:
        descriptor = _Descriptor(self, handle.failures)
        handle.kept.append(descriptor)
        address = int(_abi().cast("uintptr_t", descriptor.plugin))
        check(lib.swage_add_plugin(handle.run, _ffi.ffi.cast("struct swage_plugin *", address),
                                   c_text(f"the Python function {self.function.__qualname__}")))


class _Descriptor:
    """The C structs of a parametrization for one run, which gets the function's exceptions."""

    def __init__(self, source: _Parametrization, failures: list[BaseException]) -> None:
        abi = _abi()
        self._kept: list[Any] = []
        sizes = {name: abi.sizeof("swage_plugin_sizes" if name == "size" else f"swage_{name}")
                 for name, _ in abi.typeof("swage_plugin_sizes").fields}
        papers = [{"key": self._text(f"arXiv:{number}"), "arxiv": self._text(number)}
                  for number in source.cite.split()]
        types = [self._type(source, failures), abi.NULL]
        self.plugin = self._new("swage_plugin *", {
            "abi": 1, "sizes": self._new("swage_plugin_sizes *", sizes),
            "name": self._text(f"function {source.name}"),
            "version": self._text(_digest(source.function)),
            "form_factors": self._new("swage_ff_type *[]", types),
            "citations": self._new("swage_citation[]", papers), "n_citations": len(papers)})

    def _new(self, kind: str, value: Any) -> Any:
        self._kept.append(_abi().new(kind, value))
        return self._kept[-1]

    def _text(self, text: str) -> Any:
        return self._new("char[]", c_text(text))

    def _option(self, index: int, name: str, default: Any) -> dict[str, Any]:
        kind = "FLAG" if isinstance(default, bool) else "LIST" if np.ndim(default) else "REAL"
        numbers = np.ravel(default).astype(float).tolist()
        return {"name": self._text(name), "offset": index * _SLOT, "rows": 1,
                "type": _abi().typeof("swage_option_type").relements[f"SWAGE_OPTION_{kind}"],
                "defaults": self._new("double[]", numbers), "columns": len(numbers),
                "help": self._text("an argument of the function")}

    def _type(self, source: _Parametrization, failures: list[BaseException]) -> Any:
        abi = _abi()
        n_rows = len(source.components) * (2 if source.is_complex else 1)

        def prepare(_parameters: Any, setup: Any) -> Any:
            setup.zeros = source.zeros
            return abi.NULL

        def evaluate(parameters: Any, recoil: Any, out: Any) -> None:
            """After an exception, events fail at once until the library's call has returned."""
            rows = np.frombuffer(abi.buffer(out, 8 * _BLOCK * n_rows)).reshape(n_rows, _BLOCK)
            try:
                if not failures:
                    return source.evaluate(parameters, recoil, rows)
            except BaseException as error:
                failures.append(error)
            rows[:] = np.nan

        kinds = dict(abi.typeof("swage_ff_type").fields)
        functions = {"prepare": prepare, "evaluate": evaluate, "scale": lambda _: source.scale}
        callbacks = {name: abi.callback(kinds[name].type, f) for name, f in functions.items()}
        self._kept.append(callbacks)
        options = [self._option(index, *item) for index, item in enumerate(source.options.items())]
        summary = (inspect.getdoc(source.function) or "a Python function").partition("\n")[0]
        return self._new("swage_ff_type *", {
            "name": self._text(source.name), "help": self._text(summary),
            "cite": self._text(" ".join(f"arXiv:{number}" for number in source.cite.split())),
            "rows": self._new("swage_ff_row[]", [{"prefix": self._text(source.prefix)}]),
            "n_rows": 1, "options": self._new("swage_option[]", options), "n_options": len(options),
            "parameters_size": _SLOT * (len(options) + 1), **callbacks})


def _digest(function: Callable[..., Any]) -> str:
    """Stands for a version in run files, so that they tell an edited function from the old one."""
    try:
        code = inspect.getsource(function).encode()
    except (OSError, TypeError):
        code = marshal.dumps(getattr(function, "__code__", None))
    return hashlib.sha256(code).hexdigest()[:16]


def _transition(prefix: str, name: str) -> tuple[dict[str, Any], list[float]]:
    """The transition and the masses of its first mode, if the name is free in it."""
    with _plugins.with_plugins() as handle:
        handle.need_plugins()
        known = json.loads(take_text(lib.swage_describe_plugins, handle.run))
        transitions = {entry["prefix"]: entry for entry in known["transitions"]}
        if prefix not in transitions:
            raise unknown("prefix", prefix, transitions)
        if (name in handle.names(lib.SWAGE_LIST_PARAMETRIZATIONS, prefix)
                and prefix + name not in _plugins.functions):
            raise InvalidError(f"{prefix} has a class {name} already; choose another with name=")
        masses = [lib.swage_mass(handle.run, code) for code in transitions[prefix]["modes"][0]]
    return transitions[prefix], masses


def parametrization(prefix: str, *, name: str | None = None, basis: str = _bases.COMPONENTS,
                    scale: float | None = None, arxiv: str = "",
                    **options: Any) -> Callable[[Function], Function]:
    """Makes a NumPy function a form-factor class, in all runs that this process makes from now on.

        @swage.parametrization("BtoD", basis="hqet")
        def Linear(w, slope=1.1):
            return {"h_+": 1 - slope * (w - 1), "h_-": 0}

    The arguments q2, w, M, m and r get arrays in GeV, as do `masses` and `s` with several hadrons.
    All others are the class's options: numbers, lists or flags, whose defaults are the function's
    or given here. It returns a dict of the form factors of `basis`. Those of the scalar or of the
    tensor current may be left out; `scale` is theirs, in GeV. The class has the function's name,
    unless `name` gives another, and takes the place of an earlier function of that name.
    """
    def register(function: Function) -> Function:
        chosen = name or function.__name__
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", chosen):
            raise InvalidError(f"'{chosen}' cannot name a class, which takes letters and digits; "
                               "choose another with name=")
        transition, masses = _transition(prefix, chosen)
        components = tuple(transition["components"])
        source = _Parametrization(
            function, prefix, chosen, _read_options(function, options), components,
            transition["complex"], _bases.find(prefix, components, basis),
            basis in ("helicity", "bgl"), float(scale or 0), arxiv)
        source.try_out(masses)
        _plugins.functions[prefix + chosen] = source.add_to
        return function

    return register
