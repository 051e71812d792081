"""`swage predict`, and `swage ff` for more than one class at one point."""

from __future__ import annotations

import csv
import json
import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _classes, _physics, _plugins
from .._common import Array
from .._ffi import c_text, c_texts, check, lib
from .._flags import BadUsage, Flags
from .._handle import Handle
from .._log import warn
from .._physics import FormFactors
from .._run import protect_inputs
from . import _bases, _decay, _predict
from ._predict import Prediction, plain

_PLOTTED, _MOST_POINTS, _ENOUGH = 60, 100_000, 0.99
Row = Sequence[Any]


def _numbers(flags: Flags, name: str, of_bins: bool = False) -> Array | None:
    """Reads X, LOW:HIGH[:N] with N bins or points, or three or more edges with commas."""
    found: list[float] = []
    for setting in flags.all(name):
        try:
            numbers = [float(part) for part in setting.split(":" if ":" in setting else ",")]
            if ":" in setting:
                low, high, n = numbers if len(numbers) > 2 else [*numbers, 1 if of_bins else 21]
                if not (low < high and n == int(n) and 2 - of_bins <= n <= _MOST_POINTS):
                    raise ValueError
                numbers = np.linspace(low, high, int(n) + of_bins).tolist()
            if not np.isfinite(numbers).all() or "," in setting and not (of_bins and numbers[2:]):
                raise ValueError
        except (ValueError, OverflowError):
            raise BadUsage(f"--{name} cannot be '{setting}'; write it like 4.5:10 or 4.5:10:6, "
                           "with a point for decimals") from None
        found += numbers
    if of_bins and len(flags.all(name)) > 1:
        raise BadUsage(f"give --{name} once, with commas between the edges of the bins")
    return np.array(found) if found else None


def _print_rows(rows: list[Row], flags: Flags) -> None:
    if flags.last("format") == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows(plain(rows))
        return
    cells = [["" if x is None else x if isinstance(x, str) else f"{x + 0:.6g}" for x in row]
             for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    for first, *rest in cells:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


def _apply_options(handle: Handle, flags: Flags) -> None:
    for setting in flags.all("set"):
        check(lib.swage_read_options_text(handle.run, c_text(setting), b"--set"))


def _save(figure: Any, flags: Flags) -> None:
    from ..plot import save
    protect_inputs(flags.last("plot") or "", flags.all("card", "wcxf"))
    save(figure, flags.last("plot") or "")


def _own_shifts(point: dict[str, complex], key: str, keys: list[str]) -> dict[str, complex]:
    """The point without the shifts of the other classes that are asked for."""
    return {name: value for name, value in point.items()
            if name.partition(":")[0] == key or name.partition(":")[0] not in keys}


# ---- swage predict ----

def _predictions(vertex: str, names: list[str], flags: Flags) -> list[Prediction]:
    where = {name: _numbers(flags, name, name != "at") for name in ("q2", "w", "at")}
    given = [name for name, numbers in where.items() if numbers is not None]
    if len(given) > 1 or (flags.all("plot") and given not in ([], ["at"])):
        raise BadUsage("give one of --q2, --w and --at; only --at goes with --plot")
    if any(edges is not None and len(edges) < 2 for edges in (where["q2"], where["w"])):
        raise BadUsage(f"--{given[0]} takes a range, as in 4:10; for a single q2, use --at")
    with _decay.set_up(vertex, names[0], flags.last("card"), None, ()) as (handle, decay):
        for number, name in enumerate(names[1:]):
            _decay.add_scheme(handle, decay, f"{_decay.SCHEME} {number}", name)
        _apply_options(handle, flags)
        check(lib.swage_start(handle.run))
        decay = _decay.describe(handle.run, list(decay.codes))
        if flags.all("plot") and not given:
            least, most = decay.q2_range
            turn = (np.arange(_PLOTTED) + 0.5) * math.pi / _PLOTTED
            where["at"] = least + (most - least) * (1 - np.cos(turn)) / 2
        keys = [decay.prefix + name for name in names]
        points = [flags.point(lambda: [_classes.facts(handle, decay.prefix, name)] if name else [])
                  for name in names]
        return [_predict.predict_in(handle, decay, name, _own_shifts(point, key, keys), **where)
                for name, key, point in zip(names, keys, points)]


def _places(prediction: Prediction) -> tuple[list[str], list[Row]]:
    if prediction.is_differential:
        return ["q2"], [[q2] for q2 in prediction.q2]
    return ["q2_low", "q2_high"], list(map(sorted, zip(prediction.q2, prediction.q2[1:])))


def _by_bin(prediction: Prediction, names: list[str]) -> list[Row]:
    heading, places = _places(prediction)
    columns = {}
    for name in names:
        columns[name] = np.ravel(prediction[name])
        if prediction.has_errors:
            columns[name + "_error"] = np.ravel(prediction.error(name))
    return [[*heading, *columns],
            *([*place, *row] for place, row in zip(places, zip(*columns.values())))]


def _by_observable(prediction: Prediction) -> list[Row]:
    unit = "dGamma/dq2 in 1/GeV" if prediction.is_differential else "rate/GeV"
    rows: list[Row] = [["observable", "value", "error" if prediction.has_errors else ""]]
    for name, value in prediction.values.items():
        label = unit if name == "rate" else name if name in _predict.MAIN else (
            name.removeprefix("J_") if len(name) == 3 and name[2] in "abc" else name) + "/rate"
        numbers = [None if x is None else np.ravel(x)[0] for x in (value, prediction.error(name))]
        rows.append([label, *(x if x is None or name == "rate" else round(x, 12) for x in numbers)])
    return rows


def _remarks(prediction: Prediction) -> list[str]:
    known = prediction.form_factors
    if not known:
        return []
    if known["errors"] == "identity":
        return []
    if not prediction.has_errors:
        hint = f"; {known['name']}Var has the set's" if known["form"] else ""
        return [f"{known['key']} has no errors{hint}.", *known["notes"]]
    papers = "".join(f", arXiv:{number}" for number in known["arxiv"])
    remarks = [f"Errors: {known['source']}{papers}.", *known["notes"]]
    if known["form"] and prediction.R is not None and np.isfinite(prediction.R).all():
        shares = prediction.kept("R").reshape(len(prediction.variations), -1).min(axis=1)
        count = int(np.argmax(shares >= _ENOUGH)) + 1
        remarks.append(f"{shares[count - 1]:.1%} of the error of R is in the first {count}.")
    return remarks


def predict(vertex: str, flags: Flags) -> int:
    names = flags.all("operand") or [""]
    if len(names) > 1 and not flags.all("plot"):
        raise BadUsage("several parametrizations go with --plot alone")
    found = _predictions(vertex, names, flags)
    first = found[0]
    if flags.all("plot"):
        from ..plot_theory import predictions
        _save(predictions(found, title=flags.last("title"), style=flags.last("style")), flags)
    elif flags.last("format") == "json":
        print(json.dumps(first.to_dict()))
    elif flags.last("format") == "csv":
        _print_rows(_by_bin(first, list(first.values)), flags)
    else:
        main = [name for name in first.values if name in _predict.MAIN]
        _print_rows(_by_observable(first) if np.size(first.rate) == 1 else _by_bin(first, main),
                    flags)
        print("".join(f"\n{remark}" for remark in _remarks(first)))
    return 0


# ---- swage ff ----

def _list_of(flags: Flags, name: str, kind: Any) -> list[Any]:
    try:
        return [kind(part) for part in (flags.last(name) or "").split(",") if part]
    except ValueError:
        raise BadUsage(f"--{name} cannot be '{flags.last(name)}'") from None


def _evaluate(prefix: str, names: list[str], flags: Flags) -> list[FormFactors]:
    q2, w = _numbers(flags, "q2"), _numbers(flags, "w")
    masses, pdg = _list_of(flags, "masses", float), _list_of(flags, "pdg", int)
    if (q2 is not None and w is not None) or (q2 is None and w is None and not flags.all("plot")):
        raise BadUsage("say where to evaluate, with one of --q2 and --w")
    with _plugins.with_plugins() as handle:
        handle.need_plugins()
        handle.read(flags.last("card"), "card")
        _apply_options(handle, flags)
        keys = [_classes.facts(handle, prefix, name)["key"] for name in names]
        has_papers = "helicity" in _bases.bases(handle.names(lib.SWAGE_LIST_COMPONENTS, prefix))
        basis = flags.last("basis") or (
            "helicity" if flags.all("plot") and has_papers else _bases.COMPONENTS)
        if q2 is None and w is None:
            pair = _physics.two_masses(handle, prefix, masses, pdg)
            if not pair:
                raise BadUsage("say where to evaluate, with --q2")
            w = np.linspace(1, _bases.Recoil(*pair, 1e-6 * pair[0] ** 2).w, _PLOTTED)
        lib.swage_check_options(handle.run, c_texts(keys), len(keys))
        point = flags.point(list)
        return [_physics.form_factors_in(
            handle, prefix, name, q2, _own_shifts(point, key, keys), w=w, basis=basis,
            s1=_numbers(flags, "s1"), s2=_numbers(flags, "s2"), masses=masses, pdg=pdg)
            for name, key in zip(names, keys)]


def _chosen(ff: FormFactors, flags: Flags) -> list[str]:
    return _list_of(flags, "only", str) or list(ff.components)


def _ff_rows(found: list[FormFactors], flags: Flags) -> list[Row]:
    """A row for each class and point. A complex component takes two columns."""
    rows: list[Row] = []
    for ff in found:
        columns: dict[str, Any] = {"q2": ff.q2, **({} if ff.w is None else {"w": ff.w})}
        for name in _chosen(ff, flags):
            columns.update({name + "_re": ff[name].real, name + "_im": ff[name].imag}
                           if np.iscomplexobj(ff.values) else {name: ff[name]})
            if any(other.has_errors for other in found):
                columns[name + "_error"] = (ff.error(name) if ff.has_errors
                                            else [None] * len(ff[name]))
        label = ff.facts["name"] if ff.facts else ""
        rows = rows or [["class", *columns]]
        rows += ([label, *row] for row in zip(*columns.values()))
    return rows


def _ff_json(ff: FormFactors, flags: Flags) -> dict[str, Any]:
    known, names = ff.facts or {}, _chosen(ff, flags)
    chosen = [ff.components.index(name) for name in names if ff[name] is not None]
    return {"prefix": known["prefix"], "name": known["name"], "q2": ff.q2, "w": ff.w,
            "components": names, "variations": ff.variations, "values": ff.values[chosen],
            "changes": ff.changes[chosen], "errors": ff.errors[chosen] if ff.has_errors else None,
            "errors_from": known["source"]}


def _warn_of_range(ff: FormFactors) -> None:
    if ff.w is not None and ff.q2 is not None and ((ff.w < 1 - 1e-9).any() or (ff.q2 < 0).any()):
        warn("some points lie outside the physical range, which has q2 >= 0 and w >= 1")


def ff(prefix: str, flags: Flags) -> int:
    found = _evaluate(prefix, flags.all("operand"), flags)
    _warn_of_range(found[0])
    if flags.all("plot"):
        from ..plot_theory import form_factors
        _save(form_factors(found, against="q2" if flags.all("q2") else "w",
                           components=_list_of(flags, "only", str), title=flags.last("title"),
                           style=flags.last("style")), flags)
        if not flags.all("format"):
            return 0
    else:
        for known in filter(None, (each.facts for each in found)):
            _classes.warn_of_identity(known)
    if flags.last("format") == "json":
        objects = [_ff_json(each, flags) for each in found]
        print(json.dumps(plain(objects if len(objects) > 1 else objects[0])))
    else:
        _print_rows(_ff_rows(found, flags), flags)
    return 0
