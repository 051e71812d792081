"""Gathers the site's sources in one folder: python gather.py SOURCES FOLDER

The pages keep their paths, so their links hold. The contents follow the README's table of pages,
and the references are made from the C headers and the Python package.
"""

import os
import re
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

KATEX = Path(os.environ.get("KATEX_DIR", "/usr/share/javascript/katex"))
COMMENT = re.compile(r"^/\*(.*?)\*/\n|^((?://[^\n]*\n)+)", re.MULTILINE | re.DOTALL)
BOILERPLATE = re.compile(
    r"^#ifdef __cplusplus\n(?:extern \"C\" \{|\})\n#endif\n|^#ifndef \w+_H+\n#define \w+\n"
    r"|^#include .*\n|^#endif\n\Z", re.MULTILINE)


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def contents(caption: str, pages: Iterable[str], hidden: bool = True) -> str:
    options = f":caption: {caption}\n:hidden:" if hidden else ":maxdepth: 1"
    return "\n```{toctree}\n" + options + "\n\n" + "\n".join(pages) + "\n```\n"


def prose(comment: str) -> str:
    """A comment as Markdown. Its indented lines are examples, and stay as they are."""
    lines = [re.sub(r"^(?: \*|//)? ?", "", line) for line in comment.rstrip().split("\n")]
    if title := re.fullmatch(r"---- (.*) ----", lines[0]):
        return f"## {title[1]}"

    def escaped(line: str) -> str:
        parts = line.split("`")
        parts[::2] = [re.sub(r"([*<\[$_])", r"\\\1", part) for part in parts[::2]]
        return "`".join(parts)

    return "\n".join(line if line.startswith("    ") else escaped(line) for line in lines)


def header_page(name: str, source: str) -> str:
    """Each comment at the margin becomes text, above the declarations that follow it."""
    pieces = COMMENT.split(BOILERPLATE.sub("", source))
    blocks = [f"# `{name}`"]
    for index, piece in enumerate(pieces):
        if piece and piece.strip() and not piece.strip().startswith(("clang-format", "NOLINT")):
            blocks.append(prose(piece) if index % 3 else f"```c++\n{piece.strip()}\n```")
    return "\n\n".join(blocks) + "\n"


def c_reference(sources: Path, folder: Path) -> None:
    headers = sorted((sources / "include/swage").glob("*.h"))
    for header in headers:
        write(folder / f"reference/c/{header.stem}.md",
              header_page(f"swage/{header.name}", header.read_text()))
    write(folder / "reference/c.md", "# The C headers\n\n[The C API](../docs/c-api.md) is the "
          "guide to them.\n"
          + contents("", (f"c/{header.stem}" for header in headers), hidden=False))


def python_reference(sources: Path, folder: Path) -> None:
    package = sources / "python/swage"
    modules = ["swage"] + sorted(
        f"swage.{path.stem}" for path in package.iterdir()
        if path.name[0] != "_" and (path.suffix == ".py" or (path / "__init__.py").exists()))
    for module in modules:
        write(folder / f"reference/python/{module}.rst",
              f"{module}\n{'=' * len(module)}\n\n.. automodule:: {module}\n"
              + ("   :no-undoc-members:\n   :noindex:\n" if module == "swage.errors" else ""))
    write(folder / "reference/python.md", "# The Python package\n\n[Python](../docs/python.md) is "
          "the guide to it.\n"
          + contents("", (f"python/{name}" for name in modules), hidden=False))


def plugin_pages(folder: Path) -> list[str]:
    kinds = {"formfactors": "Form factors", "amplitudes": "Amplitudes", "": "Other plugins"}
    pages = sorted(str(path.relative_to(folder)) for path in (folder / "plugins").rglob("*.md"))
    for kind, title in kinds.items():
        own = [page for page in pages if page.startswith(f"plugins/{kind}")]
        pages = [page for page in pages if page not in own]
        write(folder / f"reference/{kind or 'plugins'}.md",
              f"# {title}\n\nEach page has the formulas, defaults and sources of one plugin.\n"
              + contents("", (f"/{page}" for page in own), hidden=False))
    return [f"reference/{kind or 'plugins'}" for kind in kinds]


def detail_pages(sources: Path, folder: Path) -> str:
    """The pages that stand beside the code of the core and of Hammer's interfaces."""
    pages = [page.relative_to(sources) for top in ("include", "core")
             for page in sorted((sources / top).rglob("README.md"))]
    for page in pages:
        write(folder / page, (sources / page).read_text())
    write(folder / "reference/details.md",
          "# Details\n\nThese pages have the corner cases, and how the core works inside.\n"
          + contents("", (f"/{page}" for page in pages), hidden=False))
    return "reference/details"


def front_page(sources: Path, folder: Path, references: list[str]) -> None:
    readme = (sources / "README.md").read_text()
    parts = [contents(row.split("|")[1].strip().capitalize(),
                      re.findall(r"\]\(([\w/-]+\.md)\)", row))
             for row in readme.partition("## Documentation")[2].splitlines()
             if row.startswith("|") and "](docs/" in row]
    write(folder / "index.md", readme + "".join(parts) + contents("Look up", references))


def main(sources: Path, folder: Path) -> None:
    for name in "docs", "plugins", "share", "packaging":
        shutil.copytree(sources / name, folder / name, ignore=shutil.ignore_patterns("site"))
    for name in "CONTRIBUTING.md", "COPYING", "NEWS":
        shutil.copy(sources / name, folder)
    for page in (folder / "share").rglob("*.md"):
        page.write_text("---\norphan: true\n---\n" + page.read_text())
    shutil.copytree(KATEX, folder / "_static/katex",
                    ignore=shutil.ignore_patterns("*.mjs", "*.ttf"))
    shutil.copy(sources / "docs/site/formulas.js", folder / "_static")
    shutil.copy(sources / "docs/site/conf.py", folder)
    c_reference(sources, folder)
    python_reference(sources, folder)
    front_page(sources, folder, [*plugin_pages(folder), "reference/c", "reference/python",
                                 detail_pages(sources, folder)])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
