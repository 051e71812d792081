"""The contents of bins, from the files that a fit card may name. A file's first bytes tell its
kind, and its name does not."""

from __future__ import annotations

import csv
import gzip
import io
import json
import re
import zlib
from pathlib import Path

import numpy as np

from .._common import finite_array, need, unknown
from .._ffi import c_text, lib
from .._histogram import Binning
from ..errors import FileError, InvalidError, LimitError, SwageError
from ._contents import Contents, contents_of
from ._json_bins import from_json
from ._text_bins import from_text

_MOST_BYTES = 256 << 20
_OTHER_FILES = {b"PK\x03\x04": "a zip archive or a workbook; save the bins as CSV, JSON or .npy",
                b"\x89HDF": "an HDF5 file; save the bins as CSV, JSON or .npy",
                b"PAR1": "a Parquet file; save the bins as CSV, JSON or .npy"}


def split_name(path: Path) -> tuple[Path, str | None]:
    """The file and the histogram of FILE:NAME."""
    found = re.fullmatch(r"(.*?\.(?:root|json|json\.gz)):(.+)", str(path), re.IGNORECASE)
    return (Path(found[1]), found[2]) if found and not path.exists() else (path, None)


def _decode(content: bytes) -> str:
    """UTF-16 and UTF-32 are known by their mark or their zeros. Other bytes that are not UTF-8 can
    only be in comments and headings, where they do no harm."""
    encoding = json.detect_encoding(content)
    text = content.decode(encoding, "replace")
    if re.search(r"[\0-\x08\x0e-\x19\x1b-\x1f]", text):
        raise InvalidError("it is not text, JSON, .npy or ROOT")
    if text.lstrip().startswith("HepMC::"):
        raise InvalidError("it holds events; a fit needs their counts in bins")
    return text.lstrip("\ufeff")


def _from_root(path: Path, name: str | None, binning: Binning | None) -> Contents:
    with open(path, "rb") as stream, need("uproot", "python3-uproot").open(stream) as file:
        names = file.keys(filter_classname="TH[123]?", cycle=False)
        if name is not None and name not in file:
            raise unknown("histogram", name, names)
        if name is None and len(names) != 1:
            raise InvalidError(f"it has {len(names)} histograms" + (
                f"; choose one, as in {path.name}:{names[0]}" if names else ""))
        histogram = file[name or names[0]]
        if not hasattr(histogram, "kind"):
            raise InvalidError(f"{name} is not a histogram")
        return contents_of(histogram, binning, "it")


def _from_bytes(content: bytes, name: str | None, binning: Binning | None) -> Contents:
    if content.startswith(b"\x93NUMPY"):
        return Contents(finite_array(np.load(io.BytesIO(content), allow_pickle=False), "it"))
    for start, kind in _OTHER_FILES.items():
        if content.startswith(start):
            raise InvalidError(f"it is {kind}")
    text = _decode(content)
    bare = re.sub(r"(?m)^\s*```.*$", "", text).replace("\xa0", " ").rstrip("\x1a")
    if not bare.lstrip().startswith(("{", "[")):
        return from_text(text, binning)
    try:
        saved = json.loads(bare, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InvalidError(f"line {error.lineno} is not valid JSON: {error.msg}") from None
    return from_json(saved, name, binning)


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise InvalidError("a key comes twice")
    return found


def _read(path: Path, name: str | None, binning: Binning | None) -> Contents:
    with open(path, "rb") as file:
        start = file.peek(4)[:4]
        if start == b"root":
            return _from_root(path, name, binning)
        source = gzip.GzipFile(fileobj=file) if start.startswith(b"\x1f\x8b") else file
        content = source.read(_MOST_BYTES + 1)
    if len(content) > _MOST_BYTES:
        raise LimitError(f"it has over {_MOST_BYTES >> 20} MiB; is this a file of events?")
    if path.is_file() and lib.swage_identify_file(c_text(path)):
        raise InvalidError("it is a run file; name it as a sample's Run, or save its bins with "
                           "'swage eval --format uhi'")
    return _from_bytes(content, name, binning)


def read_bins(path: Path, binning: Binning | None) -> Contents:
    """The bins of FILE or FILE:NAME. Where it names its axes, they must be the binning's."""
    path, name = split_name(path)
    try:
        return _read(path, name, binning)
    except InvalidError as error:
        reason = str(error)
    except SwageError as error:
        raise type(error)(f"{path}: {error}") from None
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror or str(error)[:200]}") from None
    except KeyError as error:
        reason = f"it lacks the key {error}"
    except (AttributeError, EOFError, IndexError, OverflowError, RecursionError, TypeError,
            ValueError, csv.Error, zlib.error) as error:
        reason = f"it is malformed ({str(error)[:200]})"
    raise InvalidError(f"{path} does not hold the contents of bins: {reason}")
