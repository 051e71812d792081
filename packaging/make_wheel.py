"""Makes the self-contained wheel: python make_wheel.py SOURCES PREFIX CJSON OUTPUT

It runs in the conda environment that PREFIX was built in. The wheel is the plain one of
SOURCES/python with the installation PREFIX inside the package, and with the libraries that this
needs and their licences. CJSON is the folder that cJSON was taken from.
"""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# crc32_z, of zlib 1.2.9, rules out the older policies.
POLICY = f"manylinux_2_27_{platform.machine()}"

# Libraries whose terms are not those of the package that they come in.
OWN_TERMS = {"libquadmath": "LGPL-2.1-or-later, whose text is in the folder libltdl"}


def run_module(*words: object, **variables: str) -> None:
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True,
                   env={**os.environ, **variables})


def only(folder: Path, pattern: str) -> Path:
    (found,) = folder.glob(pattern)
    return found


def unpack(wheel: Path, folder: Path) -> Path:
    run_module("wheel", "unpack", "--dest", folder, wheel)
    return only(folder, "*")


def replace_links(prefix: Path) -> None:
    """A wheel has no links. A library's file takes the name that programs load it by, and each name
    that the linker looks for becomes a script that points there."""
    libraries = {link: link.resolve() for link in prefix.rglob("*") if link.is_symlink()}
    loaded = {real: link for link, real in libraries.items() if re.search(r"\.so\.\d+$", link.name)}
    for link, real in libraries.items():
        link.unlink()
        if real not in loaded:
            shutil.copy(real, link)
        elif link != loaded[real]:
            link.write_text(f"INPUT({os.path.relpath(loaded[real], link.parent)})\n")
    for real, link in loaded.items():
        real.rename(link)


def add_installation(tree: Path, prefix: Path, command: Path) -> None:
    shutil.copytree(prefix, tree / "swage/prefix", symlinks=True)
    replace_links(tree / "swage/prefix")
    scripts = tree / f"{tree.name}.data/scripts"
    scripts.mkdir(parents=True)
    shutil.copy(command, scripts / "swage")
    (scripts / "swage").chmod(0o755)
    about = only(tree, "*.dist-info") / "WHEEL"
    text = about.read_text().replace("Root-Is-Purelib: true", "Root-Is-Purelib: false")
    about.write_text(text.replace("-none-any", f"-none-linux_{platform.machine()}"))


def conda_package_of(library: Path) -> dict[str, Any]:
    """The record of the package that a bundled library is from."""
    name = re.sub(r"-[0-9a-f]{8}(?=[.-])", "", library.name, count=1)  # auditwheel adds a digest
    for path in Path(sys.prefix, "conda-meta").glob("*.json"):
        package: dict[str, Any] = json.loads(path.read_text())
        if f"lib/{name}" in package["files"]:
            return package
    sys.exit(f"{library.name} is from no conda package, so its licence is not known")


def licence_files(package: dict[str, Any]) -> list[Path]:
    found = [Path(sys.prefix, name) for name in package["files"] if "share/licenses/" in name]
    found += Path(package["extracted_package_dir"]).glob("info/licenses/*")
    return found or sys.exit(f"the package {package['name']} has no licence file")


def add_licences(tree: Path, sources: Path, cjson: Path) -> None:
    licences = only(tree, "*.dist-info") / "licenses"
    (licences / "cjson").mkdir(parents=True)
    shutil.copy(sources / "COPYING", licences)
    shutil.copy(cjson / "LICENSE", licences / "cjson")
    lines = ["Swage is under COPYING. It comes with these works of others, each with a folder.",
             "", "cjson: MIT"]
    for library in sorted((tree / "swage.libs").iterdir()):
        if library.name.startswith("libcjson"):
            continue
        package = conda_package_of(library)
        terms = OWN_TERMS.get(library.name.partition("-")[0], package["license"])
        lines.append(f"{package['name']} {package['version']} ({library.name}): {terms}")
        (licences / package["name"]).mkdir(exist_ok=True)
        subprocess.run(["cp", "-r", *licence_files(package), licences / package["name"]],
                       check=True)
    (licences / "NOTICE").write_text("\n".join(lines) + "\n")


def main(sources: Path, prefix: Path, cjson: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        plain, linux, repaired = (Path(scratch, name) for name in ("plain", "linux", "repaired"))
        run_module("pip", "wheel", "--no-deps", "--no-build-isolation", "--no-index",
                   "--wheel-dir", plain, sources / "python")
        tree = unpack(only(plain, "*.whl"), plain / "tree")
        add_installation(tree, prefix, sources / "packaging/wheel-command.py")
        linux.mkdir()
        run_module("wheel", "pack", "--dest-dir", linux, tree)

        run_module("auditwheel", "repair", "--plat", POLICY, "--only-plat", "--wheel-dir", repaired,
                   only(linux, "*.whl"), LD_LIBRARY_PATH=f"{prefix}/lib")
        tree = unpack(only(repaired, "*.whl"), repaired / "tree")
        add_licences(tree, sources, cjson)
        run_module("wheel", "pack", "--dest-dir", output, tree)


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
