"""Runs: reweighting, histograms, templates and rates, and the files that hold them."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Union

import numpy as np

from . import _pickling, _plugins, _rates
from ._common import Array, doubles, only, unknown
from ._event_template import chunks_of, finish_builder, new_builder
from ._events import Pass, Progress
from ._ffi import PathLike, c_text, c_texts, check, ffi, kept_text, lib, take_text, text
from ._handle import Card, Handle, Point, choose_specialization
from ._histogram import Binning, Histogram
from ._kept import KeptEvents
from ._log import Log, warn
from ._result import Results, Reweighted
from ._tables.columns import Columns, column_names, needs, table_for
from ._tables.sheet import Names, Points, Variations, Wanted, new_sheet
from ._tables.weights_file import output_paths
from ._template import Template
from .errors import InvalidError, StateError

Paths = Union[PathLike, Iterable[PathLike]]
Events = Union[Paths, Columns]
Normalization = Literal["default", "none", "rates", "sum"]

_NORMALIZATIONS = {name: getattr(lib, f"SWAGE_NORMALIZE_{name.upper()}")
                   for name in ("default", "none", "rates", "sum")}


class Run:
    """Settings, histograms and rates. `swage.load` gives a saved one.

    `card` is a run card, and `options` an option card that is applied after it. Each is a path,
    YAML text or a dict. `plugins` are paths, as `swage.load_plugin` takes them, for this run alone.

    A `point` is a dict such as {"BtoCTauNu:T_qLlL": 0.1 - 0.2j, "BtoD*BLPRVar:delta_RhoSq": 0.3}.
    What it leaves out is as the cards set it: by default, the Standard Model with zero shifts.
    A `histogram`, `scheme` or `specialization` may be left out if there is only one to choose.
    """

    def __init__(self, card: Card, options: Card | None = None, *,
                 plugins: Iterable[PathLike] = ()) -> None:
        self._start(card, options, None, plugins)

    def _open(self, is_loaded: bool) -> None:
        self._handle, self._is_loaded = Handle(), is_loaded
        self._tried: set[tuple[str | None, ...]] = set()  # parameters, for whether they are idle
        self._kept = KeptEvents()

    def _start(self, card: Card, options: Card | None, saved_events: PathLike | None,
               plugins: Iterable[PathLike] = ()) -> None:
        self._open(is_loaded=False)
        with self._handle as run:
            _plugins.load(self._handle, plugins)
            if saved_events is None:
                self._handle.need_plugins()
            else:  # they bring their settings, so that the card needs only its histograms
                check(lib.swage_load_file(run, c_text(saved_events), b"", False))
            self._handle.read(card, "card")
            self._handle.read(options, "options")
            check(lib.swage_start(run))

    @property
    def schemes(self) -> tuple[str, ...]:
        with self._handle:
            return self._handle.names(lib.SWAGE_LIST_SCHEMES)

    @property
    def histograms(self) -> tuple[str, ...]:
        with self._handle:
            return self._handle.names(lib.SWAGE_LIST_HISTOGRAMS)

    @property
    def parameters(self) -> dict[str, tuple[str, ...]]:
        """The names of the coefficients, coordinates and shifts of each group."""
        with self._handle:
            return {group: self._handle.names(lib.SWAGE_LIST_PARAMETERS, group)
                    for group in self._handle.names(lib.SWAGE_LIST_PARAMETER_GROUPS)}

    @property
    def columns(self) -> list[str]:
        """The columns that `reweight` reads, so that no others need be loaded."""
        with self._handle as run:
            return list(needs(run))

    def citations(self) -> str:
        """BibTeX for the amplitudes, form factors and rates that were used."""
        with self._handle as run:
            return take_text(lib.swage_citations, run, False)

    def decay_table(self) -> dict[str, list[dict[str, Any]]]:
        """The lines of each particle and alias, as the Denominator's decay files leave them."""
        with self._handle as run:
            return dict(json.loads(take_text(lib.swage_describe_decay_table, run)))

    def save(self, path: PathLike) -> None:
        """Writes a run file, which appears whole or not at all."""
        with self._handle as run:
            protect_inputs(path, [], run)
            check(lib.swage_save_file(run, c_text(path)))

    def _check_takes_events(self) -> None:
        if self._is_loaded:
            raise StateError("a loaded run takes no more events; reweight them anew, and merge")
        if not self.schemes:
            raise InvalidError("the card has no scheme to reweight to; it needs FormFactors: "
                               "NumeratorSchemes")

    def reweight(self, events: Events, point: Point | None = None, *, weights: bool = True,
                 specialization: str | None = None, threads: int | None = None,
                 progress: Progress | None = None, keep_events: PathLike | None = None,
                 weights_file: PathLike | None = None, points: Points = (),
                 variations: Variations = (), weights_of: Names = (),
                 observables: Names = ()) -> Reweighted:
        """Adds events to the histograms, and gives their weights at a point.

        `events` is a path, several paths, or columns that the card's `Columns` describes: a dict of
        arrays, a DataFrame, an awkward array or an Arrow table. A ROOT file may be given as
        FILE:TREE. Without `weights`, memory does not grow with the input. `weights_file` is written
        as by the command's --weights. `progress` gets the events so far and the fraction done, a
        few times a second. `keep_events` names a run file to write, with these events and those
        that earlier calls have kept in it. If an input fails halfway, the histograms hold a part of
        it, and can then neither be evaluated nor saved. By default there is a thread for each
        processor, and the results do not depend on their number. An exception in `progress`, or
        Ctrl-C, ends the call.

        The last four arguments add to the card's `Output`, in the same pass: further `points` by
        name; classes whose `variations` each get an up and a down weight; decays of the event whose
        own weights are wanted; and truth `observables`, such as "q2" or "Bsig:w".
        """
        if not isinstance(point, (Mapping, type(None))):
            raise InvalidError("point is one dict; give several points as points={NAME: point}")
        self._check_takes_events()
        names = column_names(events)
        paths = path_list(events) if names is None else []
        handle, wanted = self._handle, Wanted(points, variations, weights_of, observables)
        with handle as run, handle.point(point) as at, contextlib.ExitStack() as stack:
            outputs = _check_outputs(run, paths, keep_events, weights_file)
            sheet = stack.enter_context(self._sheet(at, specialization, wanted)
                                        if weights or outputs else contextlib.nullcontext())
            writer = stack.enter_context(self._kept.writer(run, keep_events))
            results = Results(keeps=weights)
            job = Pass(run, sheet, results.take, threads, progress, writer)
            stack.enter_context(results.writing(job, outputs, paths, None if paths else events))
            if names is None:
                job.over_files(paths, reads_ids=bool(outputs))
            else:
                job.over_table(table_for(run, events, names))  # type: ignore[arg-type]
            if handle.failures:  # before any file is finished
                lib.swage_mark_incomplete(run, b"a form-factor function has raised an exception")
                handle.raise_failure()
            if sheet:
                lib.swage_sheet_check(sheet)
            else:
                lib.swage_check_point(run, at)
        if job.summary.failed:
            warn(str(job.summary))
        return results.finish(self, job)

    @contextlib.contextmanager
    def keeping_events(self, path: PathLike) -> Iterator[None]:
        """Keeps the events of all calls of `reweight` within it in one run file, which is written
        at its end. For many chunks that is faster than `keep_events`, which copies the earlier."""
        with contextlib.ExitStack() as stack:
            with self._handle as run:
                protect_inputs(path, [], run)
                stack.enter_context(self._kept.staying_open(run, path))
            yield
            with self._handle:
                stack.close()

    def _sheet(self, point: Any, specialization: str | None, wanted: Wanted) -> Any:
        """For `with`: a `swage_sheet *`."""
        return new_sheet(self._handle, point, self._weight_specialization(point, specialization),
                         wanted)

    def _weight_specialization(self, point: Any, chosen: str | None) -> str:
        handle = self._handle
        available = (("",) if handle.is_on("Hammer", "CalcGeneralWeights")
                     else handle.names(lib.SWAGE_LIST_WEIGHT_SPECIALIZATIONS))
        specialized = handle.specialized_groups()
        groups = handle.moved(point, specialized)
        chosen = choose_specialization(groups, chosen, available)
        for group in groups:
            if group.partition("@")[2] not in ("", chosen) or f"{group}@{chosen}" in specialized:
                warn(f"the parameters of {group} have no effect "
                     + (f"within the specialization {chosen}" if chosen else "on general results"))
        return chosen

    def _scheme(self, scheme: str | None) -> str:
        if scheme is not None:
            return scheme
        return only("scheme", self._handle.names(lib.SWAGE_LIST_SCHEMES))

    @contextlib.contextmanager
    def _query(self, histogram: str | None, scheme: str | None, point: Point | None,
               specialization: str | None, normalization: str, group: int,
               floating: Sequence[str] = ()) -> Iterator[tuple[Any, Any, Any]]:
        """Gives the C run, query and point."""
        if normalization not in _NORMALIZATIONS:
            raise unknown("normalization", normalization, _NORMALIZATIONS)
        handle = self._handle
        with handle as run, handle.point(point) as at:
            if histogram is None:
                histogram = only("histogram", handle.names(lib.SWAGE_LIST_HISTOGRAMS))
            groups = handle.moved(at, handle.specialized_groups())
            groups += [name.partition(":")[0] for name in floating if "@" in name]
            chosen = choose_specialization(
                groups, specialization,
                handle.names(lib.SWAGE_LIST_HISTOGRAM_SPECIALIZATIONS, histogram))
            members = {"histogram": kept_text(histogram), "scheme": kept_text(self._scheme(scheme)),
                       "specialization": kept_text(chosen), "group": group,
                       "normalization": _NORMALIZATIONS[normalization]}
            query = ffi.new("swage_histogram_query *", members)
            yield run, query, at
            for parameter in point or ():
                key = (histogram, scheme, chosen, parameter)
                if key not in self._tried and not any(n.startswith(parameter) for n in floating):
                    with handle.taken_back(at, parameter) as other:
                        if other:
                            self._tried.add(key)
                            _warn_if_idle(run, query, parameter, at, other)

    def histogram(self, histogram: str | None = None, scheme: str | None = None,
                  point: Point | None = None, *, specialization: str | None = None,
                  normalization: Normalization = "default", group: int = 0) -> Histogram:
        """A histogram at one point. For many points, a template is faster.

        `normalization` is "none"; "rates", for the old over the new rates; "sum", for a sum of 1;
        or "default", which follows the option Normalize. `group` counts from 1, and 0 adds all.
        """
        with self._query(histogram, scheme, point, specialization, normalization,
                         group) as (run, query, at):
            binning, name = _describe(run, query), text(query.histogram)
            sum_w, entries = np.empty(binning.shape), np.empty(binning.shape, np.uint64)

            def evaluate(sum_w2: Array | None) -> Array | None:
                check(lib.swage_evaluate_histogram(run, query, at, doubles(sum_w), doubles(sum_w2),
                                                   ffi.from_buffer("uint64_t[]", entries)))
                return sum_w2

            try:
                sum_w2 = evaluate(np.empty(binning.shape))
            except StateError:  # the squares were not kept
                sum_w2 = evaluate(None)
        if not all(np.isfinite(sums).all() for sums in (sum_w, sum_w2) if sums is not None):
            raise InvalidError("a bin is not finite; check the size of the coefficients and shifts")
        return Histogram(name, binning, sum_w, sum_w2, entries)

    def template(self, histogram: str | None = None, scheme: str | None = None,
                 floating: Iterable[str] = (), point: Point | None = None, *,
                 specialization: str | None = None, normalization: Normalization = "default",
                 group: int = 0) -> Template:
        """A histogram as a function of real parameters, such as "BtoCTauNu:T_qLlL:re" and
        "BtoD*BLPRVar:delta_RhoSq". All others are fixed at `point`. The rest is as in `histogram`.
        """
        names = [floating] if isinstance(floating, str) else list(floating)
        with self._query(histogram, scheme, point, specialization, normalization, group,
                         names) as (run, query, at):
            result = ffi.new("swage_template **")
            check(lib.swage_template_new(run, query, at, c_texts(names), len(names), result))
            return Template(result[0])

    def event_template(self, events: Events | Iterable[Columns], scheme: str | None = None,
                       floating: Iterable[str] = (), point: Point | None = None, *,
                       specialization: str | None = None, normalization: Normalization = "default",
                       threads: int | None = None, progress: Progress | None = None) -> Template:
        """A template with one bin for each input event, whose value is the event's weight.

        `events` is as for `reweight`, or an iterator over chunks of columns. The other arguments
        are as for `template` and `reweight`. An event that fails has the value 0, and 0 `entries`.
        The run's histograms stay as they are.
        """
        self._check_takes_events()
        if normalization not in _NORMALIZATIONS:
            raise unknown("normalization", normalization, _NORMALIZATIONS)
        names, handle = [floating] if isinstance(floating, str) else list(floating), self._handle
        with handle as run, handle.point(point) as at:
            implied = {name.partition(":")[0].partition("@")[2] for name in names} - {""}
            chosen = self._weight_specialization(
                at, min(implied) if implied and specialization is None else specialization)
            members = {"scheme": kept_text(self._scheme(scheme)),
                       "specialization": kept_text(chosen),
                       "normalization": _NORMALIZATIONS[normalization]}
            with new_builder(run, members, at, names) as builder:
                for chunk in chunks_of(events):
                    job = Pass(run, None, lambda rows: None, threads, progress, None, builder)
                    if (columns := column_names(chunk)) is None:
                        job.over_files(path_list(chunk))
                    else:
                        job.over_table(table_for(run, chunk, columns))
                    if handle.failures:
                        handle.raise_failure()
                    if job.summary.failed:
                        warn(str(job.summary))
                lib.swage_check_point(run, at)
                return finish_builder(builder)

    def groups(self, histogram: str | None = None, scheme: str | None = None, *,
               specialization: str | None = None) -> dict[int, list[tuple[int, ...]]]:
        """The event IDs in each group of a histogram. An event ID is the IDs of its processes."""
        with self._query(histogram, scheme, None, specialization, "default", 0) as (run, query, _):
            ids, n = ffi.new("swage_event_id **"), ffi.new("size_t *")
            check(lib.swage_histogram_groups(run, query, n))
            found = {}
            for query.group in range(1, n[0] + 1):
                check(lib.swage_histogram_event_ids(run, query, ids, n))
                found[query.group] = [tuple(ids[0][i].processes[p] for p in range(ids[0][i].n))
                                      for i in range(n[0])]
            return found

    def _widths(self, vertices: list[list[int]] | None, scheme: str | None, point: Point | None,
                specialization: str | None) -> dict[str, float]:
        with self._handle as run, self._handle.point(point) as at:
            found = _rates.widths(
                run, at, vertices or list(_rates.known_vertices(run)), self._scheme(scheme),
                self._weight_specialization(at, specialization),
                compute=bool(vertices) and not self._is_loaded)
            lib.swage_check_point(run, at)
            return found

    def rate(self, vertex: _rates.Vertex, scheme: str | None = None, point: Point | None = None, *,
             specialization: str | None = None) -> float:
        """A partial width in GeV, without |V_cb|² or |V_ub|². The input scheme is "Denominator"."""
        found = self._widths(_rates.expand(vertex, self._handle.run), scheme, point, specialization)
        return _rates.common_width(vertex, found)

    def rates(self, scheme: str | None = None, point: Point | None = None, *,
              specialization: str | None = None) -> dict[str, float]:
        """The widths of all vertices that the run has met."""
        return self._widths(None, scheme, point, specialization)

    def __getstate__(self) -> tuple[bytes, dict[str, complex]]:
        """A run is pickled as its file, so it comes back as a loaded one."""
        return _pickling.to_state(self)

    def __setstate__(self, state: tuple[bytes, dict[str, complex]]) -> None:
        self._open(is_loaded=True)
        _pickling.restore(self, *state)

    def __repr__(self) -> str:
        return f"<Run: schemes {list(self.schemes)}, histograms {list(self.histograms)}>"


def _describe(run: Any, query: Any) -> Binning:
    described = ffi.new("swage_histogram_info *")
    check(lib.swage_describe_histogram(run, query.histogram, described))
    return Binning.from_c(described, run)


def _warn_if_idle(run: Any, query: Any, parameter: str, *points: Any) -> None:
    """It may be of another decay or scheme, fixed, specialized away, or lack form factors."""
    sums = np.empty((2, *_describe(run, query).shape))
    for point, sum_w in zip(points, sums):
        if lib.swage_evaluate_histogram(run, query, point, doubles(sum_w), ffi.NULL, ffi.NULL):
            return
    if sums.any() and np.abs(sums[0] - sums[1]).max() <= 1e-14 * np.abs(sums).max():
        warn(f"{parameter} has no effect on the histogram {text(query.histogram)} in the scheme "
             f"{text(query.scheme)}")


def _check_outputs(run: Any, inputs: list[PathLike], keep_events: PathLike | None,
                   weights_file: PathLike | None) -> list[str]:
    """Returns the paths of the files of weights."""
    outputs = [] if weights_file is None else output_paths(
        os.fsdecode(weights_file), [os.fsdecode(path) for path in inputs])
    if keep_events is not None:
        protect_inputs(keep_events, inputs, run)
    for path in outputs:
        protect_inputs(path, inputs, run)
        if keep_events is not None and os.path.realpath(path) == os.path.realpath(keep_events):
            raise InvalidError("keep_events and weights_file name the same file")
        if lib.swage_identify_file(c_text(path)):
            raise InvalidError(f"the output {path} is a run file, and would be lost; choose "
                               "another name")
    return outputs


def path_list(paths: Any) -> list[PathLike]:
    found = [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)
    if not found:
        raise InvalidError("the list of files is empty")
    return [os.fsdecode(path) for path in found]


def protect_inputs(output: PathLike, inputs: Iterable[PathLike], run: Any = None) -> None:
    """Refuses an output that is one of the inputs or holds events. `run` is a C run, whose cards
    are protected too, and whose `Columns` tell which tables are events."""
    paths = list(inputs)
    with Handle() as empty:
        check(lib.swage_check_output(run or empty, c_text(output), c_texts(paths), len(paths)))


def run_for(card: Card, options: Card | None, paths: list[PathLike]) -> Run:
    """A run for these inputs, which may be run files with saved events."""
    saved = paths and all(lib.swage_identify_file(c_text(path)) for path in paths)
    run = Run.__new__(Run)
    run._start(card, options, paths[0] if saved else None)
    return run


def reweight(card: Card, events: Events, point: Point | None = None, *,
             options: Card | None = None, weights: bool = True, specialization: str | None = None,
             threads: int | None = None, progress: Progress | None = None,
             keep_events: PathLike | None = None, weights_file: PathLike | None = None,
             points: Points = (), variations: Variations = (), weights_of: Names = (),
             observables: Names = ()) -> Reweighted:
    """`Run(card, options).reweight(events, ...)`, except that it is an error if no event is ok.
    The result's `run` has the histograms."""
    paths = path_list(events) if column_names(events) is None else []
    result = run_for(card, options, paths).reweight(
        paths or events, point, weights=weights, specialization=specialization, threads=threads,
        progress=progress, keep_events=keep_events, weights_file=weights_file, points=points,
        variations=variations, weights_of=weights_of, observables=observables)
    result.summary.need_ok()
    return result


def load(paths: Paths, histogram: str | None = None) -> Run:
    """Loads a run file or a file that Hammer saved, or adds several. It needs no plugins.
    If a histogram is named, no other is read."""
    loaded = Run.__new__(Run)
    loaded._open(is_loaded=True)
    with loaded._handle as run:
        for index, path in enumerate(path_list(paths)):
            check(lib.swage_load_file(run, c_text(path), c_text(histogram), index > 0))
    return loaded


def merge(output: PathLike, inputs: Paths) -> None:
    """Adds run files bin by bin, in little memory. The output may be one of them."""
    paths, log = path_list(inputs), Log()
    check(lib.swage_merge_files(c_text(output), c_texts(paths), len(paths), log.function,
                                log.context))
    log.flush()


def info(path: PathLike, verify: bool = False) -> dict[str, Any]:
    """What a run file holds and what made it. With `verify`, every record is read and checked.
    The keys are those that <swage/files.h> lists for swage_describe_file."""
    return dict(json.loads(take_text(lib.swage_describe_file, c_text(path), verify)))
