"""Fixtures for the tests that use Swage from outside: as a user, with no Swage variable set."""

import json
import os
import shutil
import subprocess

import pytest


class User:
    """Runs programs in a home of its own, and knows of one installation."""

    def __init__(self, home, prefix):
        self.home, self.prefix = home, prefix
        self.env = {"PATH": os.environ["PATH"], "HOME": str(home), "LC_ALL": "C.UTF-8"}

    def run(self, *words, cwd=None, env=None, status=0):
        done = subprocess.run(
            list(map(str, words)), cwd=cwd or self.home, env={**self.env, **(env or {})},
            stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=3000)
        assert done.returncode == status, f"{words}\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
        return done

    def swage(self, *words, **options):
        return self.run(self.prefix / "bin/swage", *words, **options)

    def json(self, *words, **options):
        return json.loads(self.swage(*words, "--format", "json", **options).stdout)

    def config(self, item):
        return self.swage("config", f"--{item}").stdout.strip()

    def weights(self, card, events, *flags, **options):
        """The first scheme's weights; every event must be ok."""
        (self.home / "card.yml").write_text(card)
        output = self.swage("reweight", "card.yml", events, "--weights", "-", *flags, **options)
        rows = [line.split(",") for line in output.stdout.splitlines()[1:]]
        assert {row[1] for row in rows} == {"ok"}
        return [float(row[2]) for row in rows]

    def build_plugin(self, source, path, *edits, flags=()):
        """Compiles a source of share/swage after replacing each (old, new) in it."""
        text = (self.prefix / "share/swage" / source).read_text()
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".c").write_text(text)
        self.run("cc", "-shared", "-fPIC", *flags, self.config("cflags"), "-o", path,
                 path.with_suffix(".c"), "-lm")
        return path


@pytest.fixture(scope="session")
def new_user(tmp_path_factory):
    """new_user(prefix) gives a User with an empty home."""
    return lambda prefix: User(tmp_path_factory.mktemp("user"), prefix)


@pytest.fixture(scope="session")
def moved(prefix, tmp_path_factory):
    """The installation, away from where it was installed."""
    return shutil.copytree(prefix, tmp_path_factory.mktemp("moved") / "swage", symlinks=True)


@pytest.fixture
def user(new_user, moved):
    return new_user(moved)
