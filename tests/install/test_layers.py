"""The lint step's check that includes point downward."""

import pathlib
import subprocess

import pytest

CHECK = pathlib.Path(__file__).resolve().parents[2] / "scripts/includes.awk"


@pytest.mark.parametrize("path, header, complaint", [
    ("core/engine/a.c", '"settings/point.h"', None),
    ("core/settings/a.c", '"run/log.h"', None),
    ("core/settings/a.c", '"engine/rates.h"', "points upward"),
    ("core/settings/a.c", "<histogram/histogram.h>", "points upward"),
    ("core/engine/a.c", '"run/provenance.h"', "points upward"),
    ("core/registry/a.c", '"run/run.h"', "points upward"),
    ("core/tensor/a.c", '"event/tree.h"', "points upward"),
    ("core/base/a.c", '"../io/stream.h"', "by its path"),
    ("core/other/a.c", '"base/text.h"', "has no layer"),
    ("cli/a.c", '"../core/base/text.h"', "only the core"),
])
def test_the_direction_of_includes(tmp_path, path, header, complaint):
    (tmp_path / path).parent.mkdir(parents=True)
    (tmp_path / path).write_text(f"#include <stdio.h>\n#include {header}\n")
    done = subprocess.run(["awk", "-f", CHECK, path], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == (1 if complaint else 0)
    assert not complaint or (done.stdout.startswith(f"{path}:2:") and complaint in done.stdout)
