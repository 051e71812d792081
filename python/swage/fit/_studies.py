"""Many fits of one likelihood: scans of its profile, and toys."""

from __future__ import annotations

import concurrent.futures
import functools
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._common import Array, finite_array
from .._log import warn
from ..errors import InvalidError, StateError
from . import _minimize
from ._newton import TOLERANCE, Problem, confirm, descend
from ._study_results import Scan, Toys

if TYPE_CHECKING:
    from ._likelihood import Likelihood, Limits, Values

__all__ = ["Scan", "Toys", "scan", "toys"]


def _profile(problem: Problem, x: Array) -> tuple[Array, float]:
    """The lowest point from x on, and its value. That is NaN if the search fails."""
    try:
        here, converged = descend(problem, x, problem.free, 10 * TOLERANCE)
        if converged:
            return here.x, here.value
        minimum = confirm(problem, here)
    except InvalidError:  # a formula or a template has no value there
        return x, np.nan
    failed = minimum.covariance is None and minimum.inseparable is None
    return minimum.x, np.nan if failed else minimum.value


def _checked_grids(grids: Mapping[str, ArrayLike], problem: Problem) -> list[Array]:
    if not 1 <= len(grids) <= 2:
        raise InvalidError(f"a scan takes one parameter or two, not {len(grids)}")
    axes = [finite_array(grid, f"the grid of {name}") for name, grid in grids.items()]
    for name, index, axis in zip(grids, problem.likelihood.indices(grids), axes):
        if axis.ndim != 1 or len(axis) < 2 or (np.diff(axis) <= 0).any():
            raise InvalidError(f"the grid of {name} must be a list of increasing numbers")
        if axis[0] < problem.low[index] or axis[-1] > problem.high[index]:
            raise InvalidError(f"the grid of {name} goes beyond its limits")
    return axes


def _inward(cell: tuple[int, ...], center: Any) -> tuple[int, ...]:
    """The neighbour of a cell that is one step nearer to the center."""
    neighbour, way = np.array(cell), center - cell
    longest = np.abs(way).argmax()
    neighbour[longest] += np.sign(way[longest])
    return tuple(neighbour.tolist())


def scan(likelihood: Likelihood, grids: Mapping[str, ArrayLike], start: Values, limits: Limits,
         fixed: Collection[str]) -> Scan:
    """Goes outward from the minimum. Each fit starts where its nearest neighbour has ended."""
    problem, x = _minimize.prepare(likelihood, start, limits, fixed)
    axes, scanned = _checked_grids(grids, problem), likelihood.indices(grids)
    best = _minimize.search(problem, x)
    problem.free[scanned] = False
    values = np.empty([len(axis) for axis in axes])
    center = np.array([np.abs(axis - best.x[i]).argmin() for axis, i in zip(axes, scanned)])
    ends: dict[tuple[int, ...], Array] = {}
    for cell in sorted(np.ndindex(values.shape), key=lambda cell: int(abs(cell - center).sum())):
        x = ends.get(_inward(cell, center), best.x).copy()
        x[scanned] = [axis[i] for axis, i in zip(axes, cell)]
        ends[cell], values[cell] = _profile(problem, x)
    if failed := int(np.isnan(values).sum()):
        warn(f"the fit has failed at {failed} of the {values.size} points of the scan")
    lowest = np.nanmin([best.value, *values.ravel()])
    if lowest < best.value - 0.01:
        warn(f"the scan has found a point that is {best.value - lowest:.3g} below the fit's "
             "minimum; start the fit there")
    return Scan(tuple(grids), tuple(axes), values - lowest)


def _fit_toy(likelihood: Likelihood, truth: Array, limits: Limits, fixed: Collection[str],
             seed: np.random.SeedSequence) -> Array:
    """The minimum, the values and the errors in one row, which is NaN if the fit is not valid."""
    toy = likelihood.toy(truth, np.random.default_rng(seed))
    try:
        result = toy.fit(truth, limits=limits, fixed=fixed)
    except InvalidError:
        result = None
    if not result or not result.valid:
        return np.full(1 + 2 * (len(truth) + len(likelihood.derived)), np.nan)
    derived = result.derived.values()
    return np.array([result.minimum, *result.values.values(), *(own.value for own in derived),
                     *result.errors.values(), *(own.error for own in derived)])


_job: list[Callable[[Any], Array]] = []  # in a worker, which gets the likelihood only once


def _end_with_parent() -> None:
    """A worker would otherwise wait for ever if its parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker(job: Callable[[Any], Array]) -> None:
    _job.append(job)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _work(seed: Any) -> Array:
    return _job[0](seed)


def _in_parallel(job: Callable[[Any], Array], seeds: list[Any], processes: int) -> list[Array]:
    # A forked worker does not import the main script again, which may have no guard against that.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
    with concurrent.futures.ProcessPoolExecutor(processes, context, _start_worker, (job,)) as pool:
        try:
            return list(pool.map(_work, seeds, chunksize=min(len(seeds) // (8 * processes) + 1, 8)))
        except concurrent.futures.BrokenExecutor:
            raise StateError("a process that fits toys has died; it may have run out of memory, "
                             "so use fewer") from None
        finally:
            pool.shutdown(cancel_futures=True)


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def toys(likelihood: Likelihood, truth: Array, n: int, seed: int | None, limits: Limits,
         fixed: Collection[str], processes: int | None) -> Toys:
    if n < 1 or (processes is not None and processes < 1):
        raise InvalidError("the numbers of toys and of processes must be at least 1")
    _minimize.prepare(likelihood.asimov(truth), truth, limits, fixed)  # mistakes are not bad luck
    job = functools.partial(_fit_toy, likelihood, truth, limits, fixed)
    seeds, processes = np.random.SeedSequence(seed).spawn(n), min(processes or _processors(), n)
    rows = np.array(_in_parallel(job, seeds, processes) if processes > 1 else list(map(job, seeds)))
    truths = dict(zip(likelihood.parameters, truth.tolist()))
    for name, formula in likelihood.derived.items():
        truths[name] = formula.at(truth[likelihood.indices(formula.names)])[0]
    return Toys(truths, rows[:, 0], dict(zip(truths, rows.T[1:])),
                dict(zip(truths, rows.T[1 + len(truths):])))
