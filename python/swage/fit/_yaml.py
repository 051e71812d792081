"""A card as nodes that know their place. The library parses it, as it does run cards."""

from __future__ import annotations

import contextlib
import json
import math
import re
from collections.abc import Collection, Iterator
from typing import Any

from .._common import Array, finite_array, unknown
from .._ffi import PathLike, c_text, lib, take_text
from ..errors import InvalidError, SwageError

_FLAGS = {**dict.fromkeys(["true", "yes", "on", "y"], True),
          **dict.fromkeys(["false", "no", "off", "n"], False)}
_SHOWN = 80  # characters of a value


def _hint(text: str) -> str:
    if text.startswith("HepMC::"):
        return "; this is a file of events, not a card"
    if re.match(r"[-+0-9.]+,", text):
        return "; write numbers with a decimal point, not a comma, and lists in [ ]"
    if re.search("[−–]", text):
        return "; write the minus sign as a plain -"
    return "; a colon needs a space after it" if ":" in text else ""


class Node:
    """Each method gives the value in one form, or raises an error that starts with the card's
    name, the line, and the keys that lead there."""

    def __init__(self, file: str, pair: list[Any], trail: tuple[str, ...] = ()) -> None:
        self._file, self._trail = file, trail
        self._line, self._value = pair

    @classmethod
    def read(cls, path: PathLike) -> Node:
        return cls(str(path), json.loads(take_text(lib.swage_read_yaml, c_text(path))))

    @property
    def is_empty(self) -> bool:
        return self._value is None

    @property
    def is_list(self) -> bool:
        return isinstance(self._value, list)

    @property
    def is_map(self) -> bool:
        return isinstance(self._value, dict)

    @property
    def place(self) -> str:
        return ": ".join([f"{self._file}:{self._line}", *self._trail])

    @contextlib.contextmanager
    def here(self) -> Iterator[None]:
        """Gives this place to the errors that have none in the card yet."""
        try:
            yield
        except SwageError as error:
            if re.match(rf"{re.escape(self._file)}:[0-9]+: ", str(error)):
                raise
            raise type(error)(f"{self.place}: {error}") from None

    def error(self, message: str) -> InvalidError:
        return InvalidError(f"{self.place}: {message}")

    def _wrong(self, wanted: str) -> InvalidError:
        if isinstance(self._value, str):
            found = f"'{self._value[:_SHOWN]}'{_hint(self._value)}"
        else:
            found = ("nothing" if self.is_empty else "keys with values" if self.is_map
                     else f"a list of {len(self._value)}")
        return self.error(f"expected {wanted}, not {found}")

    def mapping(self, keys: Collection[str] | None = None) -> dict[str, Node]:
        if not (self.is_map or self.is_empty):
            raise self._wrong("keys with values")
        found = {}
        for key, pair in (self._value or {}).items():
            if keys is not None and key not in keys:
                with Node(self._file, pair, self._trail).here():
                    error = unknown("key", key[:_SHOWN], keys)
                    raise type(error)(f"{error}{_hint(key) if pair[1] is None else ''}")
            step = () if key == "Samples" else (key[:_SHOWN],)
            found[key] = Node(self._file, pair, (*self._trail, *step))
        return found

    def items(self) -> list[Node]:
        """Anything else stands for a list of one."""
        if not self.is_list:
            return [self]
        return [Node(self._file, pair, self._trail) for pair in self._value]

    def pair(self) -> list[Node]:
        if not self.is_list or len(self._value) != 2:
            raise self._wrong("a list of two")
        return self.items()

    def text(self) -> str:
        if not isinstance(self._value, str) or not self._value:
            raise self._wrong("a name")
        return self._value

    def texts(self) -> list[str]:
        return [item.text() for item in self.items()]

    def as_number(self) -> float | None:
        """None if it is something else."""
        try:
            return float(self._value)
        except (TypeError, ValueError):
            return None

    def number(self) -> float:
        number = self.as_number()
        if number is None or not math.isfinite(number):
            raise self._wrong("a number")
        return number

    def whole(self) -> int:
        if not (isinstance(self._value, str) and re.fullmatch("[0-9]{1,18}", self._value)):
            raise self._wrong("a whole number")
        return int(self._value)

    def flag(self) -> bool:
        if not isinstance(self._value, str) or self._value.lower() not in _FLAGS:
            raise self._wrong("true or false")
        return _FLAGS[self._value.lower()]

    def _nested(self) -> Any:
        return [item._nested() for item in self.items()] if self.is_list else self.number()

    def numbers(self) -> Array:
        with self.here():
            return finite_array(self._nested(), "the list")
