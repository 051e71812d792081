"""The package finds its library however it is installed, and imports little."""

import pathlib
import shutil
import subprocess
import sys

import pytest
import swage

SOURCE = pathlib.Path(__file__).resolve().parents[2]

REPORT = """\
import sys, swage
assert swage.parametrizations("BtoD*")
assert not {"iminuit", "matplotlib", "pandas", "scipy", "yaml", "dask"} & set(sys.modules)
print(swage.__file__, *{line.split()[-1] for line in open("/proc/self/maps") if "libswage" in line})
"""


def find(package, **env):
    """The folders of the package and of the library."""
    done = subprocess.run([sys.executable, "-c", REPORT], capture_output=True, text=True,
                          env={"PYTHONPATH": str(package), "OPENBLAS_NUM_THREADS": "1",
                               "PATH": "", **{name: str(value) for name, value in env.items()}})
    if done.returncode:
        raise ImportError(done.stderr)
    module, library = map(pathlib.Path, done.stdout.split())
    return module.parents[1], library.parent


def test_a_moved_prefix(prefix, tmp_path):
    libdir = shutil.copytree(prefix / "lib", tmp_path / "moved/lib", symlinks=True)
    package = libdir / "swage/python"
    assert find(package, PATH=prefix / "bin") == (package, libdir)


@pytest.mark.parametrize("by_sdist", [False, True])
def test_pip(prefix, tmp_path, by_sdist):
    for folder in "python", "include/swage":
        shutil.copytree(SOURCE / folder, tmp_path / "source" / folder,
                        copy_function=shutil.copyfile)
    for folder in (tmp_path / "source").glob("**/"):
        folder.chmod(0o755)
    source = tmp_path / "source/python"
    if by_sdist:
        subprocess.run([sys.executable, "-c", "import setuptools.build_meta as m, sys; "
                        "m.build_sdist(sys.argv[1])", tmp_path], cwd=source, check=True)
        (source,) = tmp_path.glob("swage-*.tar.gz")
        shutil.rmtree(tmp_path / "source")
    target, libdir = tmp_path / "site", prefix / "lib"
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-build-isolation",
                    "--no-index", "--no-deps", "--no-compile", "--no-cache-dir",
                    "--disable-pip-version-check", "--target", target, source],
                   check=True)

    def files(package):
        return {path.relative_to(package) for path in package.rglob("*")
                if path.is_file() and path.suffix != ".pyc"}

    assert files(target / "swage") == files(libdir / "swage/python/swage")
    assert (target / f"swage-{swage.__version__}.dist-info").is_dir()
    assert find(target, PATH=prefix / "bin") == (target, libdir)
    assert find(target, PATH=pathlib.Path(shutil.which("pkg-config")).parent,
                PKG_CONFIG_PATH=libdir / "pkgconfig") == (target, libdir)
    assert find(target, SWAGE_LIBRARY=libdir / "libswage.so") == (target, libdir)
    with pytest.raises(ImportError, match="put the installed command 'swage' on PATH"):
        find(target, SWAGE_LIBRARY=tmp_path / "libswage.so")
