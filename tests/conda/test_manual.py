"""Every command and card of the manual works when a reader follows its page."""

import pathlib
import subprocess
import sys

import pytest

TOP = pathlib.Path(__file__).resolve().parents[2]
PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]

# What some pages promise that their commands print.
PROMISED = {
    "tutorial.md": ["2000 ok", "has no effect with BtoD*CLN", "Bernlochner:2017jka"],
    "c-api.md": ["Standard Model: 0.9845\n"],
    "python.md": ["2000 events: 2000 ok, 0 unmatched, 0 failed"],
    "fits.md": ["degrees of freedom True"],
    "README.md": ["300 ok"],
    "lhcb.md": ["300 ok", "tensor = 0.100 +- 0.007"],
    "belle2.md": ["300 ok", "scalar = 0.30 +- 0.17"],
    "cms.md": ["300 ok", "0.10000  0.00663"],
    "checking.md": ["63.0356", "agrees with the denominator: p = 0.24"],
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_following_a_page(command, prefix, tmp_path, page):
    env = {**command.env, "PATH": f"{prefix}/bin:{command.env['PATH']}", "MPLBACKEND": "Agg",
           "XDG_DATA_HOME": str(tmp_path / "home"),
           "PYTHONPATH": command("config", "--pythondir").stdout.strip()}
    done = subprocess.run([sys.executable, TOP / "tests/conda/follow_page.py", page],
                          cwd=tmp_path, env=env, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout[-4000:]
    assert [words for words in PROMISED.get(page.name, []) if words not in done.stdout] == []
