"""The links of the docs lead somewhere. tests/conda/test_manual.py runs their examples."""

import pathlib
import re

TOP = pathlib.Path(__file__).resolve().parents[2]


def anchors(page):
    titles = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_somewhere():
    pages = [TOP / "README.md", TOP / "CONTRIBUTING.md"]
    for folder in ("core", "docs", "include", "plugins", "python", "share"):
        pages += (TOP / folder).rglob("*.md")
    broken = []
    for page in pages:
        for path, anchor in re.findall(r"\]\(([\w./-]*\.\w+|[\w./-]*/|)(?:#([^)]+))?\)",
                                       page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.relative_to(TOP)}: {path}#{anchor}")
    assert len(pages) > 20 and not broken, broken


def test_the_readme_lists_every_page():
    readme = (TOP / "README.md").read_text()
    assert not [page.name for page in (TOP / "docs").glob("*.md")
                if f"(docs/{page.name})" not in readme]


def test_the_code_names_pages_that_exist():
    named = set()
    for folder in ("cli", "core", "include", "plugins", "python", "scripts", "share"):
        for file in (TOP / folder).rglob("*"):
            if file.suffix in (".c", ".h", ".hh", ".py", ".sh", ".awk", ".yml"):
                found = re.findall(r"docs/([\w-]+)\.md|'swage manual ([a-z][\w-]+)'",
                                   file.read_text())
                named |= {path or page for path, page in found}
    assert "input" in named
    assert not named - {page.stem for page in (TOP / "docs").glob("*.md")}
