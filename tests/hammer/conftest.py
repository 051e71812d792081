"""The installed package `hammer`, and a guard against errors that are only logged."""

import json
import os
import pathlib
import subprocess
import sys

import pytest

if "SWAGE_TEST_PREFIX" in os.environ:
    os.environ.pop("SWAGE_PLUGIN_PATH", None)
    sys.path.insert(0, subprocess.check_output(
        [pathlib.Path(os.environ["SWAGE_TEST_PREFIX"], "bin/swage"), "config",
         "--hammer-pythondir"], text=True).strip())


@pytest.fixture
def log(capsys):
    """log() gives what has been logged since the last call. An error that is left over fails."""
    yield lambda: capsys.readouterr().out
    assert "ERROR" not in capsys.readouterr().out


@pytest.fixture(params=["camelCase", "snake_case"])
def new(request, log, tmp_path, monkeypatch):
    """new() gives a Hammer object, whose methods are called in one of the two spellings."""
    import hammer
    from both_apis import SnakeCase

    monkeypatch.chdir(tmp_path)
    return hammer.Hammer if request.param == "camelCase" else lambda: SnakeCase(hammer.Hammer())


@pytest.fixture(scope="session")
def hammer_file(extra_data):
    """A file that Hammer 1 wrote, and its bins at three points."""
    folder = extra_data / "compat/files"
    expected = json.loads((folder / "hammer.expected.json").read_text())["contractions"]
    assert len(expected) == 3
    return folder / "hammer.dat", expected
