"""Particles and decay trees."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from . import pdg
from ._calls import Vertex, expand, ffi, lib, logger
from ._errors import Error
from ._momentum import FourMomentum
from ._spelling import BothSpellings

_NONE = 2**64 - 1

Decay = tuple[int, list[int]]


class _Held(FourMomentum):
    """A copy of a particle's momentum. Calling it gives the momentum itself."""

    def __init__(self, original: FourMomentum) -> None:
        super().__init__(original)
        self._original = original

    def __call__(self) -> FourMomentum:
        return self._original


class _Momentum:
    def __get__(self, particle: Particle, _: object = None) -> _Held:
        if particle is None:
            return self
        return _Held(particle._p)

    def __set__(self, particle: Particle, p: FourMomentum | Sequence[float]) -> None:
        particle.setMomentum(p)


class Particle(BothSpellings):
    """`p` and `momentum` work as properties and as methods."""

    p = momentum = _Momentum()

    def __init__(self, p: FourMomentum | Sequence[float] = (0, 0, 0, 0), pdg: int = 0) -> None:
        self._p = FourMomentum(p)
        self._code = operator.index(pdg)

    @property
    def pdg_id(self) -> int:
        return self._code

    @pdg_id.setter
    def pdg_id(self, code: int) -> None:
        self._code = operator.index(code)

    @staticmethod
    def fromRoot(p: Any, code: int | None = None) -> Particle:
        """From one of ROOT's four-vectors and a code, or from a TParticle."""
        if code is None:
            return Particle((p.Energy(), p.Px(), p.Py(), p.Pz()), p.GetPdgCode())
        return Particle(FourMomentum.fromRoot(p), code)

    def pdgId(self) -> int:
        return self.pdg_id

    def setMomentum(self, p: FourMomentum | Sequence[float]) -> Particle:
        self._p = FourMomentum(p)
        return self

    def setPdgId(self, code: int) -> Particle:
        self.pdg_id = code
        return self

    def __copy__(self) -> Particle:
        return Particle(self._p, self.pdg_id)

    def __repr__(self) -> str:
        return f"Particle({self._p}, {self.pdg_id})"


class Process(BothSpellings):
    """A decay tree. Particles that are not below its head are ignored."""

    def __init__(self, other: Process | None = None) -> None:
        self._particles: list[Particle] = [p.__copy__() for p in other._particles] if other else []
        self._decays: dict[int, list[int]] = dict(iter(other)) if other else {}
        self._removed: int = other._removed if other else 0
        self._disabled: bool = other._disabled if other else False

    def __copy__(self) -> Process:
        return Process(self)

    def addParticle(self, particle: Particle) -> int:
        self._particles.append(particle.__copy__())
        return len(self._particles) - 1

    def addVertex(self, parent: int, daughters: Iterable[int]) -> None:
        indices = list(daughters)
        if all(0 <= i < len(self._particles) for i in (parent, *indices)):
            self._decays[parent] = indices
        else:
            logger.error("a vertex has the index of no particle, and is left out")

    def removeVertex(self, parent: int, prune: bool = False) -> None:
        """Without pruning, the daughters join the vertex above."""
        above = self.getParentId(parent)
        if not self.isParent(parent):
            logger.error(f"particle {parent} has no vertex")
        elif prune:
            for daughter in filter(self.isParent, self._decays.pop(parent)):
                self.removeVertex(daughter, True)
        elif above == _NONE:
            logger.error("the first vertex can only be removed by pruning")
        else:
            self._decays[above].extend(self._decays.pop(parent))

    def __iter__(self) -> Iterator[Decay]:
        return ((parent, list(self._decays[parent])) for parent in sorted(self._decays))

    begin = __iter__

    def end(self) -> None:
        """What `find` gives for a particle without a vertex."""

    def find(self, parent: int) -> Decay | None:
        return (parent, self.getDaughtersIds(parent)) if self.isParent(parent) else None

    def isParent(self, index: int) -> bool:
        return index in self._decays

    def numParticles(self, without_photons: bool = False) -> int:
        return len(self._particles) - (self._removed if without_photons else 0)

    def getFirstVertex(self) -> int:
        return min(set(self._decays).difference(*self._decays.values()), default=0)

    def getParentId(self, index: int) -> int:
        return next((parent for parent, daughters in self if index in daughters), _NONE)

    def getDaughtersIds(self, parent: int = 0) -> list[int]:
        if not self.isParent(parent):
            raise Error(f"particle {parent} has no daughters")
        return list(self._decays[parent])

    def getSiblingsIds(self, index: int = 0) -> list[int]:
        return [i for i in self._decays.get(self.getParentId(index), []) if i != index]

    def getParticle(self, index: int) -> Particle:
        if not 0 <= index < len(self._particles):
            raise Error(f"the process has no particle {index}")
        return self._particles[index].__copy__()

    def getParent(self, index: int) -> Particle:
        return self.getParticle(self.getParentId(index))

    def getDaughters(self, parent: int = 0, sorted: bool = False) -> list[Particle]:
        return self._gather(self.getDaughtersIds(parent), parent if sorted else _NONE)

    def getSiblings(self, index: int = 0, sorted: bool = False) -> list[Particle]:
        return self._gather(self.getSiblingsIds(index),
                            self.getParentId(index) if sorted else _NONE)

    def initialize(self) -> bool:
        """Removes the radiative photons. False if the tree is malformed."""
        return self._prepare() is not None and self.getId() != 0

    def disable(self) -> None:
        """The process then has the ID 0, and no event accepts it."""
        self._disabled = True

    def getId(self) -> int:
        """0 if the tree is malformed."""
        tree, id = None if self._disabled else self._flatten(), ffi.new("uint64_t *")
        return 0 if tree is None or lib.swage_process_id(tree, len(tree), id) else int(id[0])

    def fullId(self) -> set[int]:
        return {lib.swage_vertex_id(codes, len(codes))
                for codes in map(self._codes, self._decays) if codes[0] not in codes[1:]}

    def getVertexId(self, vertex: str) -> int:
        parent = self._search(expand(vertex))
        codes = [] if parent is None else self._codes(parent)
        return int(lib.swage_vertex_id(codes, len(codes)))

    def getParticlesByVertex(self, vertex: str | int, daughters: Iterable[int] = ()
                             ) -> tuple[Particle, list[Particle]]:
        """By a vertex string, or by codes, which also find their conjugate."""
        if isinstance(vertex, str):
            parent = self._search(expand(vertex))
        else:
            codes, flip = list(daughters), lib.swage_conjugate
            parent = self._search([(vertex, codes), (flip(vertex), list(map(flip, codes)))])
        if parent is None:
            return Particle(), []
        return self.getParticle(parent), self.getDaughters(parent, True)

    def _gather(self, indices: list[int], parent: int) -> list[Particle]:
        """Sorted if there is a parent: by decreasing size of the code, then its sign first."""
        found = list(map(self.getParticle, indices))
        if parent != _NONE:
            negative = self._particles[parent].pdg_id < 0
            found.sort(key=lambda p: (-abs(p.pdg_id), (p.pdg_id < 0) != negative))
        return found

    def _codes(self, parent: int) -> list[int]:
        return [self._particles[i].pdg_id for i in (parent, *self._decays[parent])]

    def _search(self, vertices: list[Vertex]) -> int | None:
        """By codes, because IDs can collide."""
        present = {}
        for parent in sorted(self._decays, reverse=True):
            head, *daughters = self._codes(parent)
            present[head, tuple(sorted(daughters))] = parent
        keys = ((head, tuple(sorted(daughters))) for head, daughters in vertices)
        return next((present[key] for key in keys if key in present), None)

    def _flatten(self) -> Any:
        """An array of swage_particle; None if a particle is reached twice."""
        parents = [lib.SWAGE_DETACHED] * len(self._particles)
        waiting = [(self.getFirstVertex(), lib.SWAGE_HEAD)] if parents else []
        for index, parent in waiting:
            if parents[index] != lib.SWAGE_DETACHED:
                return None
            parents[index] = parent
            waiting += [(daughter, index) for daughter in self._decays.get(index, [])]
        return ffi.new("swage_particle[]",
                       [(p._p._v, p.pdg_id, i) for p, i in zip(self._particles, parents)])

    def _prepare(self) -> Any:
        """The same without the radiative photons, unless they cannot be removed."""
        tree = self._flatten()
        if tree is None or all(p.pdg_id != pdg.PHOTON for p in self._particles):
            return tree
        if lib.swage_remove_photons(tree, len(tree)):
            return self._flatten()
        for particle, entry in zip(self._particles, tree):
            particle.setMomentum(entry.p)
        for parent, daughters in self:
            if tree[parent].parent != lib.SWAGE_DETACHED:
                self._decays[parent] = [i for i in daughters if tree[i].parent == parent]
                self._removed += len(daughters) - len(self._decays[parent])
        return tree
