"""The tests of this folder leave out no snippet of Hammer's manual, and no method."""

import pathlib
import re

import pytest

HERE = pathlib.Path(__file__).resolve().parent

# The manual's placeholders and typos, and what stands for them in manual.cc.
FILLED_IN = [
    ("...", ""), ("<name>", "q2VsEmu"), ("{-413,-14,13}", "{-413,14,-13}"),
    ('"XtoY","DemoVar"', '"BtoD","BGLVar"'),
    ("<eigmatrix>:[[v11,v12,],[v21,v22,],]", 'apa0matrix:["+matrix+"]'),
    ('"BGL_1"},', '"BGL_1"},{"BD*","BGL"}'), ('"BGL_2"},', '"BGL_2"},{"BD*","BGL"}'),
    ('"BGL_den"},', '"BGL_den"},{"BD*","BGL"}'), ("doubleq2=", "doubleq2=*istream_iterator"),
]


def squeezed(code):
    return re.sub(r"//.*|\s", "", code)


def code_of(path):
    """A source without its comments, its strings and the names of its tests."""
    comment = "#.*" if path.suffix == ".py" else "//.*"
    unused = rf'''(?s:""".*?""")|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|{comment}'''
    return re.sub(rf"{unused}|def test_\w+|CASE\(\w+\)", " ", path.read_text())


@pytest.fixture(scope="module")
def manual_text(extra_data):
    return (extra_data / "manual/hammer-v2-manual.tex").read_text()


def test_every_statement_of_the_manual_is_compiled(manual_text):
    blocks = re.findall(r"(?s)\\begin\{activett\}(.*?)\\end\{activett\}", manual_text)
    statements = ";".join(squeezed(block) for block in blocks if ";" in block)
    for old, new in FILLED_IN:
        statements = statements.replace(old, new)
    source = squeezed((HERE / "manual.cc").read_text())
    assert statements.count(";") > 100
    assert [each for each in statements.split(";") if each not in source] == []


@pytest.mark.parametrize("pattern", ["*.cc", "test_python_*.py"])
def test_every_method_is_called(manual_text, extra_data, pattern):
    table = manual_text[manual_text.index("class API methods"):manual_text.index("{tab:api}\n")]
    rows = " ".join(re.findall(r"(?m)^\w[\w, ]*", table)).replace("operator", "")
    page = (extra_data / "compat/api.md").read_text()
    page = page[page.index("## Hammer\n"):page.index("## General options")]
    code = re.sub(r"\([^()]*\)", "()", " ".join(re.findall(r"`([^`]*)`", page)))
    names = {*re.findall(r"\w+", rows), *re.findall(r"\b[a-z]+[A-Z]\w*|\w+(?=\()", code)}
    paths = [*HERE.glob(pattern), *(HERE.parent / "conda").glob(f"*hammer_root{pattern[-3:]}")]
    paths += [HERE / "both_apis.py"] if pattern.endswith(".py") else []
    words = {word for path in paths for word in re.findall(r"\w+", code_of(path))}
    assert len(names) > 170
    no_methods = {"A", "API", "class", "methods", "eV", "keV"}
    no_methods |= {"rend"} if pattern.endswith(".py") else set()
    assert sorted(names - words - no_methods) == []
