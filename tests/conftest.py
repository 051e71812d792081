"""What the pytest suites share: the installed build, and the data that tests read."""

import json
import os
import pathlib
import subprocess
import sys

import pytest

DATA = pathlib.Path(__file__).resolve().parent / "data"

if "SWAGE_TEST_PREFIX" in os.environ:
    os.environ.pop("SWAGE_PLUGIN_PATH", None)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.path.insert(0, subprocess.check_output(
        [pathlib.Path(os.environ["SWAGE_TEST_PREFIX"], "bin/swage"), "config", "--pythondir"],
        text=True).strip())


@pytest.fixture(scope="session")
def prefix():
    """The folder that Swage is installed in."""
    folder = os.environ.get("SWAGE_TEST_PREFIX")
    if not folder:
        pytest.exit("SWAGE_TEST_PREFIX must name an installed Swage; ./dev test sets it", 2)
    return pathlib.Path(folder).resolve()


@pytest.fixture(scope="session")
def data():
    """The folder tests/data."""
    return DATA


@pytest.fixture(scope="session")
def extra_data():
    """The folder of whole samples and third-party files; a test that needs it skips without."""
    folder = os.environ.get("SWAGE_EXTRA_DATA")
    if not folder:
        pytest.skip("SWAGE_EXTRA_DATA is not set")
    return pathlib.Path(folder).resolve()


class Command:
    """The installed `swage`, which sees the installed plugins alone."""

    def __init__(self, program, home):
        self.program = program
        self.env = {**os.environ, "XDG_DATA_HOME": str(home)}
        self.env.pop("SWAGE_PLUGIN_PATH", None)

    def __call__(self, *arguments, status=0, env=None, **options):
        """Runs it and checks its exit status, unless `status` is None."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        done = subprocess.run([self.program, *map(str, arguments)],
                              env={**self.env, **(env or {})}, timeout=300, **options)
        assert status is None or done.returncode == status, done.stderr
        return done

    def json(self, *arguments, format="json", **options):
        def refuse(word):
            raise ValueError(f"{word} is not JSON")

        output = self(*arguments, "--format", format, **options).stdout
        return json.loads(output, parse_constant=refuse)


@pytest.fixture(scope="session")
def command(prefix, tmp_path_factory):
    """command("list", status=0) gives the finished process; command.json("list") its result."""
    return Command(prefix / "bin" / "swage", tmp_path_factory.mktemp("home"))
