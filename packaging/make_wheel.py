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

# crc32_z, of zlib 1.2.9, rules out the older policies.
POLICY = f"manylinux_2_27_{platform.machine()}"


def run_module(*words: object, **options: dict[str, str]) -> None:
    env = {**os.environ, **options.get("env", {})}
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True, env=env)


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


def licence_folder(library: Path) -> tuple[str, Path]:
    """The name of the conda package that a bundled library is from, and its licences."""
    name = re.sub(r"-[0-9a-f]{8}(?=[.-])", "", library.name, count=1)  # auditwheel adds a digest
    for path in Path(sys.prefix, "conda-meta").glob("*.json"):
        package = json.loads(path.read_text())
        if f"lib/{name}" in package["files"]:
            for folder in (Path(package["extracted_package_dir"], "info/licenses"),
                           Path(sys.prefix, "share/licenses", package["name"])):
                if folder.is_dir():
                    return package["name"], folder
    sys.exit(f"no licence was found for {library.name}")


def add_licences(tree: Path, sources: Path, cjson: Path) -> None:
    licences = only(tree, "*.dist-info") / "licenses"
    (licences / "cjson").mkdir(parents=True)
    shutil.copy(sources / "COPYING", licences)
    shutil.copy(cjson / "LICENSE", licences / "cjson")
    for library in (tree / "swage.libs").iterdir():
        if not library.name.startswith("libcjson"):
            name, folder = licence_folder(library)
            shutil.copytree(folder, licences / name, dirs_exist_ok=True)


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
                   only(linux, "*.whl"), env={"LD_LIBRARY_PATH": f"{prefix}/lib"})
        tree = unpack(only(repaired, "*.whl"), repaired / "tree")
        add_licences(tree, sources, cjson)
        run_module("wheel", "pack", "--dest-dir", output, tree)


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
