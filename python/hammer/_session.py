"""The run, and its settings. The class Hammer is built from this up, one job to a class."""

from __future__ import annotations

import enum
import itertools
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NoReturn, Union

from . import _pid, _version1
from ._calls import (INPUT_SCHEME, PathLike, c_text, c_texts, ffi, lib, logged, logger, require,
                     result, take_text, text)
from ._cython import decoded
from ._errors import InitializationError
from ._log import Log
from ._spelling import BothSpellings

Names = Union[str, Iterable[str]]
Choices = Union[Mapping[str, str], Iterable[Sequence[str]]]

# The options of the group Swage that give Hammer's behaviour.
BEHAVIOUR = {"Lenient": True, "FillUnmatched": True, "ExtraAmplitudes": False,
             "Bystanders": True,
             "DenominatorWeights": True, "PartialSchemes": True}


class WTerm(enum.IntEnum):
    COMMON = lib.SWAGE_BOTH_SIDES
    NUMERATOR = lib.SWAGE_NUMERATOR
    DENOMINATOR = lib.SWAGE_DENOMINATOR


def listed(names: Names) -> list[str]:
    return list(map(decoded, [names] if isinstance(names, (str, bytes)) else names))


def counted(names: Names) -> tuple[Any, int]:
    """The two arguments that the C API takes for a list of names."""
    found = listed(names)
    return c_texts(found), len(found)


def _forward(context: Any, level: int, message: Any) -> None:
    Log.getLog("Hammer.Swage").log(level, text(message))


_FORWARD = ffi.callback("swage_log_function", _forward)


def _release(run: Any, batch: Any) -> None:
    lib.swage_batch_free(batch)
    lib.swage_run_free(run)


def _write(file: PathLike, content: str) -> None:
    place, data = ffi.new("swage_output **"), c_text(content)
    if logged(lib.swage_output_open(c_text(file), place)):
        with ffi.gc(place[0], lib.swage_output_free) as output:
            if logged(lib.swage_output_write(output, data, len(data))):
                logged(lib.swage_output_commit(output))


class Session(BothSpellings):
    def __init__(self) -> None:
        self._run = result("swage_run *", lib.swage_run_new)
        self._batch = result("swage_batch *", lib.swage_batch_new, self._run)
        weakref.finalize(self, _release, self._run, self._batch).atexit = False
        self._waiting: list[tuple[Callable[..., int], tuple[Any, ...]]] = []
        self._uses_141 = _version1.environment_asks_for_141()
        self._started = self._dropped_broad_decay = False
        Log.resetWarningCounters()
        lib.swage_set_log(self._run, _FORWARD, ffi.NULL, lib.SWAGE_DEBUG, 0)
        for name, on in BEHAVIOUR.items():
            self._set_flag("Swage", name, on)
        require(lib.swage_load_plugins(self._run, ffi.NULL), InitializationError)
        for group, table in _pid.changes.items():
            for code, value in table.items():
                name = take_text(lib.swage_vertex_string, [code], 1)
                logged(lib.swage_set_real(self._run, c_text(group), c_text(name), value))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Hammer object cannot be copied or pickled; save its records")

    def includeDecay(self, names: Names) -> None:
        logged(lib.swage_include(self._run, *counted(names)))

    def forbidDecay(self, names: Names) -> None:
        logged(lib.swage_forbid(self._run, *counted(names)))

    def addPurePSVertices(self, vertices: Names, what: int = WTerm.NUMERATOR) -> None:
        for vertex in sorted(listed(vertices)):
            logged(lib.swage_add_phase_space(self._run, WTerm(what), c_text(vertex)))

    def clearPurePSVertices(self, what: int = WTerm.NUMERATOR) -> None:
        lib.swage_clear_phase_space(self._run, WTerm(what))

    def addFFScheme(self, name: str, schemes: Choices) -> None:
        choices: dict[str, str] = dict(schemes)  # type: ignore[arg-type]
        if name == INPUT_SCHEME or name in self.getFFSchemeNames():
            self.removeFFScheme(name)
        logged(lib.swage_add_to_scheme(self._run, c_text(name), c_texts(choices),
                                       *counted(choices.values())))

    def setFFInputScheme(self, schemes: Choices) -> None:
        self.addFFScheme(INPUT_SCHEME, schemes)

    def removeFFScheme(self, name: str) -> None:
        logged(lib.swage_remove_scheme(self._run, c_text(name)), Log.WARN)

    def getFFSchemeNames(self) -> list[str]:
        return sorted(self._names(lib.SWAGE_LIST_SCHEMES))

    def showAvailableFFParams(self, prefix: str | None = None) -> None:
        known = sorted(self._names(lib.SWAGE_LIST_PREFIXES))
        if prefix is not None and prefix not in known:
            return logger.error(f"no form factors have the prefix '{prefix}'")
        for each in [prefix] if prefix else known:
            names = sorted(self._names(lib.SWAGE_LIST_PARAMETRIZATIONS, each))
            logger.info(f"{each}: {' '.join(names)}")

    def setUnits(self, name: str = "GeV") -> None:
        require(lib.swage_set_units(self._run, c_text(name)))

    def setOptions(self, options: str) -> None:
        self._read(lib.swage_read_options_text, c_text(options), b"setOptions")

    def setHeader(self, options: str) -> None:
        self._read(lib.swage_read_card_text, c_text(options), b"setHeader")

    def readCards(self, file_decays: PathLike, file_options: PathLike) -> None:
        self._read(lib.swage_read_card, c_text(file_decays))
        self._read(lib.swage_read_options, c_text(file_options))

    def saveHeaderCard(self, file_decays: PathLike) -> None:
        _write(file_decays, take_text(lib.swage_write_card, self._run))

    def saveOptionCard(self, file_options: PathLike, use_default: bool = False) -> None:
        def card(group: str | None, defaults: bool) -> str:
            return take_text(lib.swage_write_options, self._run, c_text(group),
                             lib.SWAGE_OPTIONS_DEFAULTS if defaults else 0)

        # Reading the card back must not switch Hammer's behaviour off.
        _write(file_options,
               card(None, use_default).replace(card("Swage", use_default), card("Swage", False)))

    def save_option_card(self, file_options: PathLike, use_default: bool = True) -> None:
        self.saveOptionCard(file_options, use_default)

    def saveReferences(self, file: PathLike) -> None:
        _write(file, take_text(lib.swage_citations, self._run, False))

    def usePhysicsOf141(self) -> None:
        """Not in Hammer: gives the physics of Hammer 1.4.1 wherever an option can, from the next
        initRun on. SWAGE_HAMMER_PHYSICS=1.4.1 in the environment does so for every object."""
        self._uses_141 = True

    use_physics_of_141 = usePhysicsOf141

    def _follow_version(self) -> None:
        if self._uses_141:
            _version1.apply_physics_of_141(self._run)
        elif not _version1.lacks_broad_decay(self._run):
            if self._dropped_broad_decay:
                _version1.switch_broad_decay(self._run, True)
            self._dropped_broad_decay = False
        elif _version1.switch_broad_decay(self._run, False):
            self._dropped_broad_decay = True
            logger.warn("the input scheme has no form factors for the decay of the broad D1*, so "
                        "that decay has no amplitude, as in Hammer 1. To give it one, add "
                        "'D**1*D*Pi: PW' to all schemes")

    def _own_table(self) -> dict[tuple[str, int], float]:
        return {(group, code): look_up(self._run, code)
                for group, look_up in (("Masses", lib.swage_mass), ("Widths", lib.swage_width))
                for name in self._names(lib.SWAGE_LIST_OPTIONS, group)
                if (code := abs(_pid.PID.toPdgCode(name)))}

    def _read(self, function: Callable[..., int], *arguments: Any) -> None:
        """The masses and widths that a card sets also go to PID, for objects made later."""
        before = self._own_table()
        require(function(self._run, *arguments), InitializationError)
        if self._uses_141 and self._started:
            _version1.apply_physics_of_141(self._run)
        for (group, code), value in self._own_table().items() - before.items():
            _pid.changes[group][code] = value

    def _names(self, which: int, of: str | None = None) -> list[str]:
        found = (lib.swage_name(self._run, which, c_text(of), i) for i in itertools.count())
        return list(map(text, itertools.takewhile(bool, found)))

    def _flag(self, group: str, name: str) -> bool:
        value = ffi.new("swage_value *")
        require(lib.swage_get_option(self._run, c_text(group), c_text(name), value, ffi.NULL,
                                     ffi.NULL))
        return bool(value.numbers[0])

    def _set_flag(self, group: str, name: str, value: bool) -> None:
        logged(lib.swage_set_flag(self._run, c_text(group), c_text(name), bool(value)))

    def _when_empty(self, function: Callable[..., int], *arguments: Any) -> None:
        """A change that filled histograms rule out waits until initRun has emptied them."""
        status = function(self._run, *arguments)
        if status == lib.SWAGE_STATE:
            logger.warn(f"{text(lib.swage_error())}; the change waits for the next initRun")
            self._waiting.append((function, arguments))
        else:
            logged(status)

    def _start(self) -> None:
        require(lib.swage_start(self._run), InitializationError)
        self._started = True
        self._follow_version()
        while self._waiting:
            function, arguments = self._waiting.pop(0)
            logged(function(self._run, *arguments))
