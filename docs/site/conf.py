"""Sphinx's settings for the manual. `./dev docs` gathers the pages and runs it."""

import os
import re
from typing import Any

project = "Swage"
release = os.environ["SWAGE_VERSION"]
root_doc = "index"

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
highlight_language = "none"

# Docstrings mark code with single backticks, and the optional packages need not be installed.
default_role = "code"
autodoc_default_options = {"members": True, "undoc-members": True, "member-order": "bysource"}
autodoc_mock_imports = ["awkward", "jax", "pyarrow", "pyhf", "uproot"]

html_theme = "furo"
html_title = "Swage"
html_show_copyright = False
html_copy_source = False

# Formulas are set by a copy of KaTeX, so that the site needs no network.
html_static_path = ["_static"]
html_css_files = ["katex/katex.min.css"]
html_js_files = ["katex/katex.min.js", "katex/contrib/auto-render.js"]
mathjax_path = "formulas.js"


def as_plain_text(_app: Any, _what: str, _name: str, _object: Any, _options: Any,
                  lines: list[str]) -> None:
    """Docstrings are plain text, in which an indented block is an example."""
    marked: list[str] = []
    in_example = in_list = False
    for line in lines:
        if line.startswith("    ") and not in_example:
            marked += ["", "::", ""]
        in_example = line.startswith("    ") or (in_example and not line)
        parts = line.split("`")
        parts[::2] = [re.sub(r"([*|]|_\b)", r"\\\1", part) for part in parts[::2]]
        # The further lines of a list's item keep their indentation.
        in_list = line.startswith("- ") or (in_list and line.startswith("  "))
        text = "`".join(parts)
        marked.append(line if in_example else text if in_list else text.lstrip())
    lines[:] = marked


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", as_plain_text)
