"""From the sources to a plugin of one's own, outside the checkout: by git, and by the tarball.

These builds check the packaging, so they are not optimized, and share objects through ccache."""

import os
import pathlib
import shutil
import subprocess
import tarfile

import pytest

TOP = pathlib.Path(__file__).resolve().parents[2]
JOBS = f"-j{len(os.sched_getaffinity(0))}"
NO_AUTOTOOLS = ["ACLOCAL=false", "AUTOCONF=false", "AUTOMAKE=false"]

pytestmark = pytest.mark.skipif(not (TOP / ".git").exists(), reason="this is no git clone")


def git_files(*flags):
    listed = subprocess.check_output(["git", "ls-files", "-z", *flags], cwd=TOP, text=True)
    return {name for name in listed.split("\0") if name and os.path.lexists(TOP / name)}


@pytest.fixture(scope="module")
def install(tmp_path_factory):
    """install(user, sources) does so in the usual way, and returns what configure said."""
    cache = {"CCACHE_DIR": str(tmp_path_factory.mktemp("ccache"))}
    compiler = "CC=ccache gcc" if shutil.which("ccache") else "CC=gcc"

    def usual_way(user, sources, *settings):
        build = sources / "build"
        build.mkdir(exist_ok=True)
        done = user.run("../configure", f"--prefix={user.prefix}", compiler, "CFLAGS=-O0",
                        *settings, cwd=build, env=cache)
        user.run("make", JOBS, cwd=build, env=cache)
        user.run("make", "install", cwd=build, env=cache)
        return done

    return usual_way


@pytest.fixture(scope="module")
def clone(new_user, tmp_path_factory):
    """A clone of a repository that holds the work tree as it is now, after autoreconf."""
    user, origin = new_user(None), tmp_path_factory.mktemp("origin")
    for name in git_files("--cached", "--others", "--exclude-standard"):
        (origin / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(TOP / name, origin / name, follow_symlinks=False)
    user.run("git", "init", cwd=origin)
    user.run("git", "add", "--force", ".", cwd=origin)
    user.run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit",
             "-m", "Snapshot", cwd=origin)
    user.run("git", "clone", f"file://{origin}", "swage")
    user.run("autoreconf", "-i", cwd=user.home / "swage")
    return user.home / "swage"


@pytest.fixture(scope="module")
def from_git(new_user, tmp_path_factory, install, clone):
    user = new_user(tmp_path_factory.mktemp("from-git") / "prefix")
    assert install(user, clone).stderr == ""
    assert user.run("git", "status", "--short", cwd=clone).stdout == ""
    return user


@pytest.fixture(scope="module")
def tarball(from_git, clone):
    from_git.run("make", "dist", "GZIP_ENV=--fast", cwd=clone / "build")
    return next((clone / "build").glob("swage-*.tar.gz"))


@pytest.fixture(scope="module")
def from_tarball(new_user, tmp_path_factory, install, tarball):
    """With no autotools and no C++; afterwards the sources are deleted, and the prefix is moved."""
    folder = tmp_path_factory.mktemp("from-tarball")
    user = new_user(folder / "prefix")
    user.run("tar", "xf", tarball, cwd=folder)
    sources = next(folder.glob("swage-*"))
    user.env["CONFIG_SHELL"] = "/bin/sh"
    install(user, sources, "CXX=no", *NO_AUTOTOOLS)
    shutil.rmtree(sources)
    user.prefix = user.prefix.rename(folder / "elsewhere")
    return user


def stamps(prefix):
    return {path: path.lstat().st_mtime_ns for path in prefix.rglob("*")}


@pytest.mark.parametrize("way", ["from_git", "from_tarball"])
def test_from_installing_to_reweighting_with_a_plugin(request, way):
    user = request.getfixturevalue(way)
    before = stamps(user.prefix)
    demo = pathlib.Path(user.config("demodir"))
    assert user.run(demo / "run").stdout.count("$ swage eval demo.swage") == 2
    assert sum(user.json("eval", "demo.swage", "--histogram=q2", "--scheme=BLPR")["n"]) == 2000

    # The formula becomes an exponential, and a second plugin keeps the template's.
    for name in ("Expo", "Pole"):
        user.swage("new-plugin", name)
    source = user.home / "Expo/plugin.c"
    old, new = "pow(2 / (w + 1), 2 * p->rho2)", "exp(-p->rho2 * (w - 1))"
    assert old in source.read_text()
    source.write_text(source.read_text().replace(old, new))
    for name in ("Expo", "Pole"):
        user.run("make", "check", "install", cwd=user.home / name)
    assert "Expo" in user.swage("list").stdout

    events = demo / "dst-tau-isgw2.hepmc.gz"
    card = "FormFactors: {NumeratorSchemes: {Mine: {BD*: Expo}}, Denominator: {BD*: Pole}}"
    weights = user.weights(card, events)
    # Their squared ratio falls from 1 at zero recoil to 0.93 at w = 1.355, the tau's limit.
    assert len(weights) == 2000 and 0.92 < min(weights) < 0.94 and 0.999 < max(weights) <= 1

    def rate(*flags):
        return user.json("rate", "B0barD*+Tau-Nu", "Expo", *flags)["rate"]

    vary = "--set=BtoD*Expo: {Vary: [Norm, RhoSq], VaryErrors: [0.091, 0.01]}"
    norm, slope = "--shift=BtoD*Expo:delta_Norm=1", "--shift=BtoD*Expo:delta_RhoSq=1"
    central = rate()
    assert 3e-12 < central < 5e-12
    assert rate(vary, norm) / central == pytest.approx(1.1**2)
    assert rate(vary, slope) / central - 1 == pytest.approx(
        rate("--set=BtoD*Expo: {RhoSq: 1.31}") / central - 1, rel=0.01)
    assert user.weights(card, events, vary, norm) == pytest.approx([1.1**2 * w for w in weights])

    assert stamps(user.prefix) == before


def test_the_tarball_has_the_files_of_the_repository_and_nothing_built(tarball):
    with tarfile.open(tarball) as archive:
        shipped = {entry.name.partition("/")[2] for entry in archive if not entry.isdir()}
    assert sorted(git_files() - shipped) == []
    extra = {name.partition("/")[0] for name in shipped - git_files("--cached", "--others",
                                                                    "--exclude-standard")}
    assert extra == {"Makefile.in", "aclocal.m4", "build-aux", "configure", "m4"}


def test_uninstall_leaves_only_the_plugins_of_others(from_git, clone, tmp_path):
    staged = tmp_path / from_git.prefix.relative_to("/")
    from_git.run("make", "install", f"DESTDIR={tmp_path}", cwd=clone / "build")
    (staged / "lib/swage/plugins/theirs.so").touch()
    from_git.run("make", "uninstall", f"DESTDIR={tmp_path}", cwd=clone / "build")
    left = {path for path in staged.rglob("*") if not path.is_dir() or path.name == "swage"}
    assert left == {staged / "lib/swage", staged / "lib/swage/plugins/theirs.so"}


def test_the_core_builds_without_plugins(from_git, clone, new_user, tmp_path):
    # The copy keeps its objects: make compiles again any that included a file of plugins/.
    sources = shutil.copytree(clone, tmp_path / "swage", symlinks=True)
    shutil.rmtree(sources / "plugins")
    (sources / "plugins").mkdir()
    (sources / "plugins/module.mk").touch()
    user = new_user(tmp_path / "prefix")
    user.run("make", JOBS, "install", f"prefix={user.prefix}", cwd=sources / "build")
    listed = user.swage("list", "--format=json")
    assert listed.stdout.split() == ["[]"]
    assert user.config("plugindir") in listed.stderr
