"""The build of docs/install.md for an account without root, with conda-forge's tools alone."""

import os
import pathlib
import re
import shutil
import subprocess

import pytest

TOP = pathlib.Path(__file__).resolve().parents[2]


def test_the_documented_build(tmp_path):
    tools = os.environ.get("SWAGE_TEST_BUILD_TOOLS")
    if not tools:
        pytest.skip("SWAGE_TEST_BUILD_TOOLS does not name the environment of the build tools")
    cjson = tmp_path / "cjson"
    cjson.mkdir()
    for variable, name in ("includedir", "cjson/cJSON.h"), ("libdir", "libcjson.so.1"):
        folder = subprocess.check_output(["/usr/bin/pkg-config", f"--variable={variable}",
                                          "libcjson"], text=True).strip()
        shutil.copy(f"{folder}/{name}", cjson)
    (cjson / "libcjson.so").symlink_to("libcjson.so.1")

    page = (TOP / "docs/install.md").read_text()
    (line,) = re.findall(r"^\.\./configure (.*--with-cjson(?:.*\\\n)*.*)", page, re.MULTILINE)
    prefix = tmp_path / "prefix"
    script = (f"{TOP}/configure {line} --prefix={prefix} --enable-werror CFLAGS=-O0 CXX=no"
              " --disable-dependency-tracking && make -j2 install")
    env = {"PATH": f"{tools}/bin:/usr/bin:/bin", "CONDA_PREFIX": tools, "HOME": str(tmp_path),
           "CONFIG_SHELL": "/bin/sh"}
    done = subprocess.run(["sh", "-c", script], cwd=tmp_path, env=env, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout[-4000:]

    needed = subprocess.check_output(["ldd", prefix / "bin/swage"], env={}, text=True)
    for name, folder in ("libcjson", cjson), ("libyaml", tools), ("libltdl", tools):
        assert re.search(rf"{name}\S* => {re.escape(str(folder))}/", needed), needed
    shown = subprocess.run([prefix / "share/swage/demo/run"], cwd=tmp_path, text=True,
                           env={"PATH": "/usr/bin:/bin"}, capture_output=True, check=True)
    assert "total  1719.56" in shown.stdout
