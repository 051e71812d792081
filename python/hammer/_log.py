"""Named loggers that write to standard output."""

from __future__ import annotations

import enum
import sys
import threading
import time
from collections.abc import Mapping
from typing import ClassVar

from ._spelling import BothSpellings


class LogLevel(enum.IntEnum):
    TRACE = 0
    DEBUG = 10
    INFO = 20
    WARN = 30
    WARNING = 30
    ERROR = 40
    CRITICAL = 50
    ALWAYS = 50


class _Setting:
    """A number for all names that start with a given one. The latest that fits holds."""

    def __init__(self, default: int) -> None:
        self._values = {"": default}

    def set(self, start: str, value: int) -> None:
        self._values = {**{k: v for k, v in self._values.items() if k != start}, start: value}

    def of(self, name: str) -> int:
        return next(v for k, v in reversed(self._values.items()) if name.startswith(k))


class Log(BothSpellings):
    """The library's own messages come from "Hammer.Swage"."""

    TRACE, DEBUG, INFO, WARN, ERROR, CRITICAL = range(0, 60, 10)
    WARNING, ALWAYS = WARN, CRITICAL

    _logs: ClassVar[dict[str, Log]] = {}
    _levels, _caps = _Setting(INFO), _Setting(10)
    _shown = {"timestamp": False, "level": True, "name": True, "colors": True}
    _guard = threading.RLock()

    def __init__(self, name: str) -> None:
        self._name = name
        self._warnings = 0

    @staticmethod
    def getLog(name: str) -> Log:
        return Log._logs.setdefault(name, Log(name))

    @staticmethod
    def setLevel(name: str, level: int) -> None:
        Log._levels.set(name, level)

    @staticmethod
    def setLevels(levels: Mapping[str, int]) -> None:
        for name, level in sorted(dict(levels).items()):
            Log.setLevel(name, level)

    @staticmethod
    def setWarningMaxCount(name: str, count: int) -> None:
        Log._caps.set(name, count)

    @staticmethod
    def resetWarningCounters() -> None:
        for log in list(Log._logs.values()):
            log._warnings = 0

    @staticmethod
    def setShowTimestamp(value: bool = True) -> None:
        Log._shown["timestamp"] = value

    @staticmethod
    def setShowLevel(value: bool = True) -> None:
        Log._shown["level"] = value

    @staticmethod
    def setShowLoggerName(value: bool = True) -> None:
        Log._shown["name"] = value

    @staticmethod
    def setUseColors(value: bool = True) -> None:
        Log._shown["colors"] = value

    @staticmethod
    def guard() -> threading.RLock:
        """Hold it to keep other threads' lines out."""
        return Log._guard

    def getLevel(self) -> int:
        return Log._levels.of(self._name)

    def isActive(self, level: int) -> bool:
        return level >= self.getLevel()

    def log(self, level: int, message: str) -> None:
        if not self.isActive(level):
            return
        with Log._guard:
            self._warnings += level == Log.WARN
            if level != Log.WARN or self._warnings <= Log._caps.of(self._name):
                line = (self._heading(level) + message).encode(errors="replace").decode()
                print(line, flush=True)

    def trace(self, message: str) -> None:
        self.log(Log.TRACE, message)

    def debug(self, message: str) -> None:
        self.log(Log.DEBUG, message)

    def info(self, message: str) -> None:
        self.log(Log.INFO, message)

    def warn(self, message: str) -> None:
        self.log(Log.WARN, message)

    def error(self, message: str) -> None:
        self.log(Log.ERROR, message)

    def _heading(self, level: int) -> str:
        index = min(max(level // 10, 0), 5)
        parts = {"name": f"{self._name}: ", "level": f"{LogLevel(10 * index).name}  ",
                 "timestamp": time.strftime("%Y-%m-%d %H:%M:%S  ")}
        heading = "".join(part for key, part in parts.items() if Log._shown[key])
        if Log._shown["colors"] and sys.stdout.isatty():
            return f"\033[{(36, 34, 32, 33, 31, 31)[index]}m{heading}\033[0m"
        return heading
