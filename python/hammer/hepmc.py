"""Events of HepMC 2 text files, with their barcodes and vertices.

To reweight a whole file, of any version, swage.reweight is far faster.
"""

from __future__ import annotations

import dataclasses
import gzip
import io
import math
import os
from collections.abc import Iterable, Iterator
from dataclasses import field


@dataclasses.dataclass
class FourMomentum:
    px: float = 0.0
    py: float = 0.0
    pz: float = 0.0
    e: float = 0.0

    def mass2(self) -> float:
        return self.e**2 - self.px**2 - self.py**2 - self.pz**2

    def mass(self) -> float:
        return math.sqrt(max(self.mass2(), 0))

    def p(self) -> float:
        return math.hypot(self.px, self.py, self.pz)

    def to_vector(self) -> list[float]:
        return [self.e, self.px, self.py, self.pz]

    def __add__(self, v: FourMomentum) -> FourMomentum:
        return FourMomentum(self.px + v.px, self.py + v.py, self.pz + v.pz, self.e + v.e)

    def __sub__(self, v: FourMomentum) -> FourMomentum:
        return FourMomentum(self.px - v.px, self.py - v.py, self.pz - v.pz, self.e - v.e)


@dataclasses.dataclass
class FourPosition:
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    t: float = 0.0

    def distance(self, other: FourPosition | None = None) -> float:
        """In space, from another position or from the origin."""
        step = self - (other or FourPosition())
        return math.hypot(step.x, step.y, step.z)

    def to_vector(self) -> list[float]:
        return [self.t, self.x, self.y, self.z]

    def __add__(self, v: FourPosition) -> FourPosition:
        return FourPosition(self.x + v.x, self.y + v.y, self.z + v.z, self.t + v.t)

    def __sub__(self, v: FourPosition) -> FourPosition:
        return FourPosition(self.x - v.x, self.y - v.y, self.z - v.z, self.t - v.t)


Position = FourPosition


@dataclasses.dataclass(eq=False)
class Particle:
    """The vertex codes are keys of Event.vertices, or 0 for none."""

    pdg: int = 0
    status_code: int = 0
    p: FourMomentum = field(default_factory=FourMomentum)
    start_vertex_code: int = 0
    end_vertex_code: int = 0

    def start_vertex(self, event: Event | None = None) -> Vertex | None:
        return event.vertices.get(self.start_vertex_code) if event else None

    def end_vertex(self, event: Event | None = None) -> Vertex:
        """For a stable particle, it is a vertex without children, which counts as false."""
        found = event.vertices.get(self.end_vertex_code) if event else None
        return Vertex() if found is None else found


@dataclasses.dataclass(eq=False)
class Vertex:
    pos: FourPosition = field(default_factory=FourPosition)
    parents: set[int] = field(default_factory=set)
    children: set[int] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.parents, self.children = set(self.parents), set(self.children)

    def __bool__(self) -> bool:
        return bool(self.parents or self.children)

    def add_parents(self, parents: Iterable[int] = ()) -> None:
        self.parents.update(parents)

    def add_children(self, children: Iterable[int] = ()) -> None:
        self.children.update(children)

    def in_particles(self, event: Event | None = None) -> list[Particle]:
        return [event.particles[barcode] for barcode in sorted(self.parents)] if event else []

    def out_particles(self, event: Event | None = None) -> list[Particle]:
        return [event.particles[barcode] for barcode in sorted(self.children)] if event else []

    def distance(self, other: Vertex | None = None) -> float:
        """In space; 0 without another vertex."""
        return 0.0 if other is None else self.pos.distance(other.pos)


@dataclasses.dataclass
class Event:
    """Particles are kept by barcode, and vertices by minus the barcode."""

    number: int = 0
    process_id: int = 0
    weights: list[float] = field(default_factory=list)
    units: list[str] = field(default_factory=lambda: ["GEV", "MM"])
    cross_section: list[float] = field(default_factory=list)  # and its error
    particles: dict[int, Particle] = field(default_factory=dict)
    vertices: dict[int, Vertex] = field(default_factory=dict)


class _Builder:
    """An event, from its lines."""

    def __init__(self, words: list[str]) -> None:
        if len(words) < 13:
            raise ValueError("it is not the start of a HepMC 2 event")
        first = 13 + int(words[11])  # the weights follow the states of the random generator
        weights = [float(words[first + i]) for i in range(int(words[first - 1]))]
        self._event = Event(int(words[1]), int(words[6]), weights)
        self._n_vertices = int(words[8])
        self._vertex = self._orphans = self._particles_due = 0

    def add(self, words: list[str]) -> None:
        event = self._event
        if words[0] == "U":
            event.units = [words[1], words[2]]
        elif words[0] == "C":
            event.cross_section = [float(words[1]), float(words[2])]
        elif words[0] == "V":
            self._vertex, self._orphans = -int(words[1]), int(words[7])
            self._particles_due += self._orphans + int(words[8])
            event.vertices[self._vertex] = Vertex(FourPosition(*map(float, words[3:7])))
        elif words[0] == "P":  # those that come from no vertex are listed first
            start = self._vertex if self._orphans <= 0 else 0
            self._orphans -= 1
            self._particles_due -= 1
            event.particles[int(words[1])] = Particle(
                int(words[2]), int(words[8]), FourMomentum(*map(float, words[3:7])), start,
                -int(words[11]))

    def finish(self) -> Event:
        event = self._event
        if self._particles_due or len(event.vertices) != self._n_vertices:
            raise ValueError(f"event {event.number} lacks vertices or particles")
        for barcode, particle in event.particles.items():
            if (start := particle.start_vertex(event)) is not None:
                start.children.add(barcode)
            particle.end_vertex(event).parents.add(barcode)
        return event


def _read(file: io.BufferedReader) -> Iterator[Event]:
    builder, number = None, 0
    with file:
        lines = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
        try:
            for number, line in enumerate(lines, 1):
                words = line.decode(errors="replace").split()
                if words[:1] == ["E"]:
                    if builder:
                        yield builder.finish()
                    builder = _Builder(words)
                elif words and builder:
                    builder.add(words)
            if builder:
                yield builder.finish()
        except (ValueError, IndexError, EOFError) as error:
            problem = "it is cut short" if isinstance(error, IndexError) else error
            raise ValueError(f"{file.name}, line {number}: {problem}") from None


class HepMCParser:
    """The file may be compressed with gzip. A malformed one raises ValueError."""

    def __init__(self, filename: str | os.PathLike[str]) -> None:
        self._events = _read(open(filename, "rb"))

    def read_event(self) -> Event | None:
        """None at the end."""
        return next(self._events, None)

    def __iter__(self) -> Iterator[Event]:
        return self._events
