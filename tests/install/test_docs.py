"""The docs work when pasted, and their links lead somewhere."""

import pathlib
import re
import shlex
import subprocess
import sys

TOP = pathlib.Path(__file__).resolve().parents[2]


def blocks(page, language):
    text = (TOP / "docs" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def test_the_tutorial_works_when_pasted(command, prefix, tmp_path):
    env = {**command.env, "PATH": f"{prefix}/bin:{command.env['PATH']}", "PYTHON": sys.executable}
    done = subprocess.run(["sh", "-ec", "".join(blocks("tutorial.md", "sh"))], cwd=tmp_path,
                          env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "2000 ok" in done.stderr
    assert "T_qLlL is set, but has no effect with BtoD*CLN in scheme Check" in done.stderr
    assert "Bernlochner:2017jka" in done.stdout


def test_the_example_of_the_c_api_compiles_and_runs(command, tmp_path):
    (tmp_path / "example.c").write_text(blocks("c-api.md", "c")[0])
    flags = shlex.split(command("config", "--cflags", "--libs").stdout)
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "example.c", "-o", "example", *flags],
                   cwd=tmp_path, check=True)
    output = subprocess.check_output([tmp_path / "example"], env=command.env, text=True)
    assert output.startswith("Standard Model: 0.9845\n")


def anchors(page):
    titles = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_somewhere():
    pages = [TOP / "README.md", TOP / "CONTRIBUTING.md"]
    for folder in ("docs", "plugins", "python", "share"):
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
