"""Reweighting a list of files on a Dask cluster: a task for each file, and a tree of merges.

Tasks hand run files to each other as bytes, and a file of weights appears whole or not at all. So
when Dask repeats the tasks of a worker that has died, no file is lost or counted twice.

The merges take four files at a time, in a tree that the list fixes, and tasks leave no temporary
files. The card goes to the workers as text, and the result comes back to the caller. The workers
need the package, the library and the plugins. A file that cannot be read ends the job with its
message, and so does one whose task kills every worker that tries it. A path that is in the list
twice is an error, and a copy under another name a warning.

Debian has the package `distributed` as python3-distributed.
"""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from . import _log
from ._common import need, write_file
from ._events import Summary
from ._ffi import PathLike, c_text, check, ffi, lib
from ._handle import Card, FileText, Point, card_text
from ._run import Paths, merge, path_list, protect_inputs, run_for
from ._tables.ntuples import identify, is_url
from ._tables.weights_file import output_paths
from .errors import FileError, InvalidError, StateError

__all__ = ["local_client", "reweight"]

_FAN_IN = 4
_LOOPBACK = "127.0.0.1"


@contextlib.contextmanager
def local_client(workers: int | None = None) -> Iterator[Any]:
    """A client of a new cluster of processes, which listens on loopback only and has no dashboard.

    By default there is one worker for each processor. The workers import the calling script, so
    that needs `if __name__ == "__main__":`.
    """
    distributed = need("distributed", "python3-distributed")
    if workers is None:
        workers = need("dask.system", "python3-distributed").CPU_COUNT
    if workers < 1:
        raise InvalidError(f"a cluster needs a worker, not {workers}")
    # Without a host, Dask asks for the route to an outside address. And its servers answer HTTP on
    # every interface unless they get an address, which LocalCluster takes to mean a dashboard.
    local: dict[str, Any] = {
        "host": _LOOPBACK, "protocol": "tcp://", "dashboard": False,
        "dashboard_address": f"{_LOOPBACK}:0"}
    with tempfile.TemporaryDirectory(prefix="swage-") as folder:
        # Dask cannot spill the library's memory, and would only restart a task that needs it.
        worker = {"cls": distributed.Nanny, "options": {
            **local, "nthreads": 1, "memory_limit": 0, "local_directory": folder,
            "silence_logs": 40}}
        with distributed.SpecCluster(
                {number: worker for number in range(workers)}, silence_logs=40,
                scheduler={"cls": distributed.Scheduler, "options": {**local, "port": 0}},
        ) as cluster, distributed.Client(cluster, set_as_default=False) as client:
            yield client


@dataclasses.dataclass(frozen=True)
class _Part:
    """The sum of some of the files."""

    files: tuple[int, ...]
    content: bytes
    summary: Summary
    warnings: tuple[str, ...]


@contextlib.contextmanager
def _nameless_files(n: int) -> Iterator[list[str]]:
    """The paths of n empty files, which are gone even if this process is killed."""
    with contextlib.ExitStack() as stack:
        yield [f"/dev/fd/{stack.enter_context(tempfile.TemporaryFile()).fileno()}"
               for _ in range(n)]


def _reweight_file(card: str, options: str | None, arguments: dict[str, Any], index: int,
                   path: str) -> _Part:
    with _log.collect() as warnings, _nameless_files(1) as (saved,):
        run = run_for(card, options, [path])
        summary = run.reweight(path, weights=False, **arguments).summary
        run.save(saved)
        # The failed events are reported once, for all files.
        return _Part((index,), Path(saved).read_bytes(), summary,
                     tuple(warning for warning in warnings if warning != str(summary)))


def _merge_parts(*parts: _Part) -> _Part:
    with _log.collect() as warnings, _nameless_files(len(parts) + 1) as (merged, *paths):
        for path, part in zip(paths, parts):
            write_file(path, part.content)
        merge(merged, paths)
        earlier = [warning for part in parts for warning in part.warnings]
        return _Part(sum((part.files for part in parts), ()), Path(merged).read_bytes(),
                     sum((part.summary for part in parts), Summary()),
                     tuple(dict.fromkeys(earlier + warnings)))


def _count_events(part: _Part) -> int:
    return part.summary.events


def _as_text(card: Card) -> str:
    """Workers need not see the card's file. The line break marks it as text."""
    if (text := card_text(card)) is not None:
        return text if text.endswith("\n") else text + "\n"
    try:
        content = Path(str(card)).read_bytes()
    except OSError as error:
        raise FileError(f"cannot read {card}: {error.strerror}") from None
    wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = content.decode("utf-16" if wide else "utf-8", "surrogateescape")
    from_file = FileText(text if text.endswith("\n") else text + "\n")
    from_file.path = os.path.abspath(str(card))
    return from_file


def _check_paths(paths: list[str], outputs: list[PathLike]) -> None:
    """Finds now what would spoil the result at the end."""
    seen = set()
    for path in paths:
        _, file, tree = identify(path)
        if (real := (os.path.realpath(file), tree)) in seen:
            raise InvalidError(f"{path} is in the list of files twice")
        seen.add(real)
    if len({os.path.realpath(output) for output in outputs}) < len(outputs):
        raise InvalidError("output and weights_file name the same file")
    for output in outputs:
        protect_inputs(output, paths)
        trial = ffi.new("swage_output **")
        check(lib.swage_output_open(c_text(output), trial))
        lib.swage_output_free(trial[0])


def _weights_paths(pattern: PathLike | None, paths: list[str]) -> list[str]:
    if pattern is None:
        return []
    outputs = [os.path.abspath(path) for path in output_paths(os.fsdecode(pattern), paths)]
    if len(outputs) != len(paths):
        raise InvalidError("each task writes a file of its own, so weights_file needs {name}, "
                           "{dir} or {n}, as in 'weights/{name}.root'")
    return outputs


def _result(future: Any, work: dict[str, str]) -> Any:
    """`work` says what each task does, by its key."""
    try:
        return future.result()
    except need("distributed", "python3-distributed").KilledWorker as error:
        raise StateError(f"each worker that tried to {work.get(error.task, 'add the results')} has "
                         "died; it may have run out of memory or time") from error


def _show(done: int, files: int, events: int) -> None:
    print(f"\r{done} of {files} files, {events} events", end="\n" * (done == files), flush=True,
          file=sys.stderr)


def reweight(card: Card, files: Paths, output: PathLike, *, options: Card | None = None,
             client: Any = None, workers: int | None = None, threads: int = 1,
             progress: Callable[[int, int, int], object] | bool | None = None,
             weights_file: PathLike | None = None, point: Point | None = None) -> Summary:
    """Fills the card's histograms with the events of all files, and saves them as a run file.

    `client` is a distributed.Client whose workers have this package and can read the files; the
    default is `local_client(workers)`. Each task uses `threads` threads. `progress` gets the files
    done, all files and the events done; True prints them, which is the default on a terminal.

    `weights_file`, such as "weights/{name}.root", gives each input a file of the weights at `point`
    and of the card's `Output`. The workers write these.

    If any file cannot be read, no run file is saved. The result does not depend on the cluster,
    but for rounding if its machines differ in their processors or their BLAS libraries.
    """
    if client is not None and workers is not None:
        raise InvalidError("workers is for the local cluster, and does not go with a client")
    delayed = need("dask", "python3-distributed").delayed
    as_completed = need("distributed", "python3-distributed").as_completed
    paths = [path if is_url(path) else os.path.abspath(path)
             for path in map(os.fsdecode, path_list(files))]
    weights = _weights_paths(weights_file, paths)
    _check_paths(paths, [output, *weights])
    settings = _as_text(card), None if options is None else _as_text(options)
    if progress is None:
        progress = sys.stderr.isatty()
    report = _show if progress is True else progress

    parts = []
    for index, path in enumerate(paths):
        arguments = {"threads": threads, "point": point,
                     "weights_file": weights[index] if weights else None}
        # Bound with partial, since Dask would take a text among the arguments for a task's key.
        task = functools.partial(_reweight_file, *settings, arguments, index, path)
        parts.append(delayed(task)())
    work = {part.key: f"reweight {path}" for part, path in zip(parts, paths)}
    counts = [delayed(_count_events)(part) for part in parts]
    while len(parts) > 1:
        groups = [parts[i:i + _FAN_IN] for i in range(0, len(parts), _FAN_IN)]
        parts = [delayed(_merge_parts)(*group) if group[1:] else group[0] for group in groups]

    with local_client(workers) if client is None else contextlib.nullcontext(client) as client:
        # Only counts and the root are held, so that a part is freed once it has been merged.
        futures = client.compute([*counts, parts[0]], optimize_graph=False)
        try:
            events = 0
            for done, future in enumerate(as_completed(futures[:-1], loop=client.loop), 1):
                events += _result(future, work)
                if report:
                    report(done, len(paths), events)
            whole: _Part = _result(futures[-1], work)
        finally:
            client.cancel(futures)

    if whole.files != tuple(range(len(paths))):
        raise StateError(f"the cluster has added the files {whole.files}, of {len(paths)}")
    whole.summary.need_ok()
    write_file(output, whole.content)
    for warning in (*whole.warnings, *([str(whole.summary)] if whole.summary.failed else [])):
        _log.warn(warning)
    return whole.summary
