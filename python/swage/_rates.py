"""Vertices and their partial widths."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, Union

from ._ffi import c_text, check, ffi, lib, take_text
from .errors import InvalidError, UnknownError

# A vertex string, or PDG codes with the parent's first.
Vertex = Union[str, Sequence[int]]


def expand(vertex: Vertex, run: Any = ffi.NULL) -> list[list[int]]:
    """The codes of each decay that a vertex stands for."""
    if not isinstance(vertex, str):
        return [[int(code) for code in vertex]]
    result = ffi.new("int32_t **")
    check(lib.swage_run_expand_vertex(run, c_text(vertex), result))
    memory = ffi.gc(result[0], lib.swage_free)
    codes = (memory[i] for i in itertools.count())
    return list(iter(lambda: list(itertools.takewhile(bool, codes)), []))


def spell(codes: list[int], run: Any = ffi.NULL) -> str:
    return take_text(lib.swage_run_vertex_string, run, codes, len(codes))


def known_vertices(run: Any) -> Iterator[list[int]]:
    n = ffi.new("size_t *")
    for index in itertools.count():
        if not (codes := lib.swage_rate_vertex(run, index, n)):
            return
        if n[0]:
            yield ffi.unpack(codes, n[0])


def widths(run: Any, point: Any, vertices: list[list[int]], scheme: str, specialization: str,
           compute: bool) -> dict[str, float]:
    """Of those vertices that have one. It is an error if none has."""
    found, errors, width = {}, [], ffi.new("double *")
    for codes in vertices:
        try:
            if compute:
                check(lib.swage_compute_rate(run, codes, len(codes)))
            check(lib.swage_rate(run, point, codes, len(codes), c_text(scheme),
                                 c_text(specialization), width))
        except UnknownError as error:
            errors.append(error)
            continue
        if not math.isfinite(width[0]):
            raise InvalidError(f"the width of {spell(codes)} is not finite; check the coefficients "
                               "and options")
        found[spell(codes, run)] = width[0]
    if errors and not found:
        raise errors[0]
    return found


def common_width(vertex: Vertex, found: dict[str, float]) -> float:
    first = next(iter(found.values()))
    if not all(math.isclose(width, first, rel_tol=1e-12) for width in found.values()):
        raise InvalidError(
            f"{vertex} stands for vertices of different widths; name one of {', '.join(found)}")
    return first
