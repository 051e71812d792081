"""What Hammer's Cython binding also accepts: bytes for names, and the keywords of version 1.4.1."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])

# Each keyword of 1.4.1, and what it stands for in a method that has no parameter of that name.
_KEYWORDS = {
    "scheme_name": "name", "proc": "process", "proc_id": "id", "buf": "buffer",
    "name_or_names": "names", "values_or_settings": "values", "values": "names",
    "file_handler": "file", "file_refs": "file", "name": "histogram", "data_size": "size",
    "value": "particle", "vertex_id": "parent", "daughter": "index", "particle": "index",
    "id": "index"}


def decoded(value: Any) -> Any:
    return value.decode(errors="surrogateescape") if isinstance(value, bytes) else value


def lenient(method: Method) -> Method:
    own = inspect.signature(method).parameters
    renamed = {old: new for old, new in _KEYWORDS.items()
               if new in own and old not in own}

    @functools.wraps(method)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if keywords:
            keywords = {renamed.get(key, key): decoded(value) for key, value in keywords.items()}
        if bytes in map(type, arguments):
            arguments = tuple(map(decoded, arguments))
        return method(*arguments, **keywords)

    return cast(Method, call)
