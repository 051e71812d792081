"""A run as the bytes of its file, for pickle."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from ._ffi import c_text, check, lib
from ._log import collect

if TYPE_CHECKING:
    from ._run import Run


def to_state(run: Run) -> tuple[bytes, dict[str, complex]]:
    """The bytes, and the values that the cards have given to parameters, which loading drops."""
    with tempfile.TemporaryDirectory(prefix="swage-") as folder:
        run.save(Path(folder, "run.swage"))
        content = Path(folder, "run.swage").read_bytes()
    with run._handle as pointer:
        return content, run._handle.changes(lib.swage_run_point(pointer, lib.SWAGE_NUMERATOR))


def restore(run: Run, content: bytes, point: dict[str, complex]) -> None:
    """Fills an empty run. Loading would warn that it drops the point."""
    with tempfile.TemporaryDirectory(prefix="swage-") as folder, collect(), run._handle as pointer:
        Path(folder, "run.swage").write_bytes(content)
        check(lib.swage_load_file(pointer, c_text(Path(folder, "run.swage")), c_text(None), False))
        with run._handle.point(point) as at:
            check(lib.swage_point_copy(lib.swage_run_point(pointer, lib.SWAGE_NUMERATOR), at))
