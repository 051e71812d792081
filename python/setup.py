"""The package reads the C headers when it is imported, so both the wheel and the sdist get them."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist


def copy_headers(root: str) -> None:
    here = Path(__file__).resolve().parent
    source = here / "swage/include"  # in an sdist
    if not source.is_dir():
        source = here.parent / "include/swage"
    target = Path(root, "swage/include")
    target.mkdir(parents=True, exist_ok=True)
    for header in source.glob("*.h"):
        shutil.copyfile(header, target / header.name)


class BuildWithHeaders(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        copy_headers(self.build_lib)


class SdistWithHeaders(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy_headers(base_dir)


setup(cmdclass={"build_py": BuildWithHeaders, "sdist": SdistWithHeaders})
