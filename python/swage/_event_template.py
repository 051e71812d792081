"""Building a template with a bin for each event."""

from __future__ import annotations

import contextlib
import itertools
import os
from collections.abc import Iterable, Iterator
from typing import Any

from ._ffi import c_texts, check, ffi, lib
from ._log import warn
from ._tables.columns import column_names
from ._template import Template


def chunks_of(events: Any) -> Iterable[Any]:
    """What to make passes over: the events themselves, unless they are chunks of columns."""
    if isinstance(events, (str, bytes, os.PathLike)) or column_names(events) is not None:
        return [events]
    rest = iter(events)
    first = list(itertools.islice(rest, 1))
    if first and column_names(first[0]) is not None:
        return itertools.chain(first, rest)
    return [[*first, *rest]]


@contextlib.contextmanager
def new_builder(run: Any, query: dict[str, Any], point: Any, floating: list[str]) -> Iterator[Any]:
    """A `swage_template_builder *`. `query` has the members of a `swage_histogram_query`."""
    result = ffi.new("swage_template_builder **")
    check(lib.swage_template_builder_new(run, ffi.new("swage_histogram_query *", query), point,
                                         c_texts(floating), len(floating), result))
    try:
        yield result[0]
    finally:
        lib.swage_template_builder_free(result[0])


def finish_builder(builder: Any) -> Template:
    result = ffi.new("swage_template **")
    check(lib.swage_template_builder_finish(builder, result))
    template = Template(result[0])
    if without := int((template.entries == 0).sum()):
        warn(f"{without} of the {template.entries.size} events have no weight; their bins are 0, "
             "and so are their entries")
    return template
