"""Builds the C++ programs of this folder against the installation, and runs their cases."""

import os
import pathlib
import re
import subprocess

import pytest

HERE = pathlib.Path(__file__).resolve().parent
STRICT = "-Wall -Wextra -Werror"
METHODS = ["methods.cc", "records.cc", "types.cc", "version1.cc"]
# These have tests of their own.
SPECIAL = ["initialization_program", "analysis_program", "a_file_of_hammer"]


def cases(*sources):
    text = "".join((HERE / name).read_text() for name in sources)
    return [name for name in re.findall(r"(?m)^CASE\((\w+)\)", text) if name not in SPECIAL]


def run(*words, cwd, **env):
    env = {**os.environ, "SWAGE_TEST_DATA": str(HERE.parent / "data"), **env}
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-6000:]
    return done.stdout


@pytest.fixture(scope="module")
def hammer_prefix(command):
    return command("config", "--hammer-prefix").stdout.strip()


@pytest.fixture(scope="module", params=["g++ with find_package", "clang++ with pkg-config"])
def manual(request, hammer_prefix, tmp_path_factory):
    folder, source = tmp_path_factory.mktemp("manual"), HERE / "manual.cc"
    if request.param.startswith("clang++"):
        flags = run("pkg-config", "--cflags", "--libs", "Hammer", cwd=folder,
                    PKG_CONFIG_PATH=hammer_prefix)
        run("clang++", "-std=c++17", *STRICT.split(), "-o", "manual", source, *flags.split(),
            cwd=folder)
    else:
        (folder / "CMakeLists.txt").write_text(f"""
            cmake_minimum_required(VERSION 3.16)
            project(manual CXX)
            find_package(Hammer REQUIRED)
            add_executable(manual "{source}")
            target_link_libraries(manual PRIVATE Hammer::Hammer)
        """)
        run("cmake", ".", f"-DCMAKE_PREFIX_PATH={hammer_prefix}", cwd=folder, CXX="g++",
            CXXFLAGS=STRICT)
        run("cmake", "--build", ".", cwd=folder)
    return folder / "manual"


@pytest.fixture(scope="module")
def methods(command, tmp_path_factory):
    """Several sources in one program, so the headers must not define anything twice."""
    folder = tmp_path_factory.mktemp("methods")
    flags = command("config", "--hammer-cflags", "--libs").stdout.split()
    run("g++", "-std=c++17", *STRICT.split(), "-fsanitize=address,undefined",
        "-fno-sanitize-recover=all", "-pthread",
        "-o", "methods", *(HERE / name for name in METHODS), *flags, cwd=folder)
    return folder / "methods"


@pytest.mark.parametrize("case", cases("manual.cc"))
def test_the_snippets_of_the_manual(manual, case, tmp_path):
    run(manual, case, cwd=tmp_path)


def test_the_names_that_builds_for_version_1_use(hammer_prefix, command, tmp_path):
    (tmp_path / "main.cc").write_text(
        "#include <swage/swage.h>\n#include <Hammer/Config/HammerConfig.hh>\n"
        "int main() { return !swage_version(); }\n")
    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.16)
        project(old CXX)
        find_package(Hammer 1.4 REQUIRED)
        add_executable(old main.cc)
        target_link_libraries(old Hammer)
        file(WRITE found
            "${HAMMER_VERSION};${HAMMER_INCLUDE_DIR};${HAMMER_LIB_DIR};${HAMMER_DATA_DIR}")
    """)
    run("cmake", ".", f"-DCMAKE_PREFIX_PATH={hammer_prefix}", cwd=tmp_path, CXX="g++")
    run("cmake", "--build", ".", cwd=tmp_path)
    version, headers, libraries, data = (tmp_path / "found").read_text().split(";")
    assert version == "2.0.0" and pathlib.Path(data, "demo").is_dir()
    names = "-lHammerTools -lHammerBase -lHammerCore -lFormFactors -lAmplitudes -lRates".split()
    run("g++", "main.cc", f"-I{headers}", f"-L{libraries}", *names, "-o", "made", cwd=tmp_path)
    run("./made", cwd=tmp_path, LD_LIBRARY_PATH=command("config", "--libdir").stdout.strip())


def test_initialization_and_analysis(manual, command, tmp_path):
    run(manual, "initialization_program", cwd=tmp_path)
    run(manual, "analysis_program", cwd=tmp_path)
    assert "q2VsEmu" in command("info", tmp_path / "DemoSave.dat", "--verify").stdout


@pytest.mark.parametrize("case", cases(*METHODS))
def test_methods(methods, case, tmp_path):
    run(methods, case, cwd=tmp_path)


def test_a_file_of_hammer(methods, hammer_file, tmp_path):
    path, points = hammer_file
    (tmp_path / "hammer.dat").symlink_to(path)
    (tmp_path / "points.txt").write_text("".join(
        " ".join(f"{name} ({re},{im})" for name, (re, im) in point["wilson_coefficients"].items())
        + "\n" for point in points))
    run(methods, "a_file_of_hammer", cwd=tmp_path)
    for line, point in zip((tmp_path / "bins.txt").read_text().splitlines(), points, strict=True):
        numbers = list(map(float, line.split()))
        assert numbers[::3] == pytest.approx(point["sumWi"], rel=1e-12, abs=0)
        assert numbers[2::3] == point["n"]
