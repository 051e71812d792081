"""Formulas for scales and derived results. They are parsed into a tree, and never executed."""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from .._common import Array, unknown
from ..errors import InvalidError, LimitError

# A number, the name of a parameter, or an operation's name followed by its arguments.
Tree = Any

_MOST_CHARACTERS, _MOST_NODES, _MOST_LEVELS = 1000, 10000, 100

# For each operation: its value, and then its derivative by each argument.
_OPERATORS: dict[str, tuple[Callable[..., Any], ...]] = {
    "Add": (lambda a, b: a + b, lambda a, b: 1, lambda a, b: 1),
    "Sub": (lambda a, b: a - b, lambda a, b: 1, lambda a, b: -1),
    "Mult": (lambda a, b: a * b, lambda a, b: b, lambda a, b: a),
    "Div": (lambda a, b: a / b, lambda a, b: 1 / b, lambda a, b: -a / b / b),
    "Pow": (math.pow, lambda a, b: b * math.pow(a, b - 1),
            lambda a, b: math.pow(a, b) * math.log(a)),
    "UAdd": (lambda a: a, lambda a: 1),
    "USub": (lambda a: -a, lambda a: -1),
}
_FUNCTIONS: dict[str, tuple[Callable[..., Any], ...]] = {
    "sqrt": (math.sqrt, lambda a: 0.5 / math.sqrt(a)),
    "exp": (math.exp, math.exp),
    "log": (math.log, lambda a: 1 / a),
    "abs": (abs, lambda a: math.copysign(1, a)),
    "sin": (math.sin, math.cos),
    "cos": (math.cos, lambda a: -math.sin(a)),
    "atan2": (math.atan2, lambda y, x: x / (x * x + y * y), lambda y, x: -y / (x * x + y * y)),
}
_OPERATIONS = {**_OPERATORS, **_FUNCTIONS}

# What papers and word processors write for Python's operators.
_SPELLINGS = {"^": "**", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "−": "-", "–": "-",
              "²": "**2"}
_SIGNS = re.escape("+-*/(),'\"" + "".join(_SPELLINGS))
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"""(?P<number>{_NUMBER})|(?P<quoted>'[^']+'|"[^"]+")|(?P<sign>\*\*|[{_SIGNS}])
                         |(?P<name>[^\W\d](?:[^\W²]|[.:@])*)""", re.VERBOSE)
# Names such as N_D* and R(D*), which no formula looks like.
_WITH_STAR = re.compile(r"\w*(?:[BDK]s?\*\*?|\([BDK]s?\*\*?\))")
# Words that are joined by hyphens, such as N-sig.
_HYPHENATED = re.compile(r"[^\W\d]\w*(?:-[^\W\d]\w*)+")


def is_plain_name(text: str) -> bool:
    """Whether a text is one name, with nothing in it that could be meant as arithmetic."""
    return bool(_WITH_STAR.fullmatch(text)) or not re.search(
        rf"[{_SIGNS}]|^\s*(?:[0-9.]|$)|\s[0-9]*\.[0-9]", text)


def operands(text: str) -> list[str]:
    """What the operators in a text would act on, if it were a formula."""
    return [piece.strip() for piece in re.split(f"[{_SIGNS}]", text) if piece.strip()]


def can_be_name(text: str) -> bool:
    """Whether a text may be declared as a name: N_D*tau may, and N*0.5 may not."""
    return is_plain_name(text) or ":" in text or not any(
        re.fullmatch(_NUMBER, piece) for piece in operands(text))


class _Parser:
    """Gives each name a placeholder, so that Python's own parser can find the structure."""

    def __init__(self, known: Collection[str], definitions: Mapping[str, Formula]) -> None:
        self._known = sorted({*known, *definitions}, key=len, reverse=True)
        self._definitions = definitions
        self._names: dict[str, str] = {}

    def _placeholder(self, name: str) -> str:
        key = f"_{len(self._names)}"
        self._names[key] = name
        return key

    def _token(self, text: str) -> tuple[str, int]:
        """The first token as Python would spell it, and its length."""
        for name in self._known:
            if text.startswith(name) and not re.match(r"(?!²)[\w.:@]", text[len(name):]):
                return self._placeholder(name), len(name)
        found = _TOKEN.match(text)
        if not found:
            raise InvalidError(f"it has the character '{text[0]}'")
        token = found[0]
        if found["number"]:
            return repr(min(float(token), np.finfo(float).max.item())), len(token)
        if found["sign"]:
            return _SPELLINGS.get(token, token), len(token)
        if found["quoted"]:
            return self._placeholder(token[1:-1]), len(token)
        if text[len(token):].lstrip().startswith("("):
            if token not in _FUNCTIONS:
                raise InvalidError(str(unknown("function", token, _FUNCTIONS)))
            return token, len(token)
        if ":" in token:
            raise InvalidError(str(unknown("parameter", token, self._known)))
        return self._placeholder(token), len(token)

    def _leaf(self, name: str) -> Tree:
        return self._definitions[name].tree if name in self._definitions else name

    def _convert(self, node: ast.AST) -> Tree:
        if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
            return float(node.value)
        if isinstance(node, ast.Name) and node.id in self._names:
            return self._leaf(self._names[node.id])
        if isinstance(node, ast.BinOp) and type(node.op).__name__ in _OPERATORS:
            return type(node.op).__name__, self._convert(node.left), self._convert(node.right)
        if isinstance(node, ast.UnaryOp) and type(node.op).__name__ in _OPERATORS:
            return type(node.op).__name__, self._convert(node.operand)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _FUNCTIONS:
            name = getattr(node.func, "id")
            if len(node.args) != len(_FUNCTIONS[name]) - 1 or node.keywords:
                raise InvalidError(f"{name} takes {len(_FUNCTIONS[name]) - 1} argument(s)")
            return (name, *map(self._convert, node.args))
        raise InvalidError("a comma is out of place; write numbers with a decimal point"
                           if isinstance(node, ast.Tuple) else "an operator is missing")

    def parse(self, text: str) -> Tree:
        if text in self._known or is_plain_name(text):
            return self._leaf(text)
        if len(text) > _MOST_CHARACTERS:
            raise InvalidError(f"it has over {_MOST_CHARACTERS} characters")
        tokens = []
        while text := text.lstrip():
            token, length = self._token(text)
            tokens.append(token)
            text = text[length:]
        try:
            return self._convert(ast.parse(" ".join(tokens), mode="eval").body)
        except (SyntaxError, RecursionError, MemoryError):
            raise InvalidError("its operators and parentheses do not fit together") from None


def _names_in(tree: Tree) -> tuple[str, ...]:
    """Checks the tree's size too, since definitions that use each other can multiply it."""
    names: dict[str, None] = {}
    waiting, count = [(tree, 0)], 0
    while waiting:
        node, level = waiting.pop()
        count += 1
        if count > _MOST_NODES or level > _MOST_LEVELS:
            raise LimitError(f"a formula may have at most {_MOST_NODES} terms, nested at most "
                             f"{_MOST_LEVELS} deep")
        if isinstance(node, str):
            names[node] = None
        elif isinstance(node, tuple):
            waiting += [(argument, level + 1) for argument in reversed(node[1:])]
    return tuple(names)


class Formula:
    """Arithmetic on numbers and parameters, such as "N * (1 - f)".

    It may have + - * / ^, parentheses, and sqrt, exp, log, abs, sin, cos and atan2. A name with
    other signs in it must be one of `known`, or stand in quotes. A name in `definitions` stands for
    that formula.
    """

    def __init__(self, text: str, known: Collection[str] = (),
                 definitions: Mapping[str, Formula] | None = None) -> None:
        self.text = text
        try:
            self.tree: Tree = _Parser(list(filter(can_be_name, filter(None, known))),
                                      definitions or {}).parse(text)
        except InvalidError as error:
            raise InvalidError(f"'{text[:80]}' is neither a name nor a formula: {error}") from None
        #: The parameters, in the order in which they come.
        self.names = _names_in(self.tree)

    def _at(self, node: Tree, x: Array) -> tuple[float, Array | None]:
        """The gradient of a constant is None."""
        if isinstance(node, float):
            return node, None
        if isinstance(node, str):
            index = self.names.index(node)
            return float(x[index]), np.eye(1, len(x), index)[0]
        operation, *derivatives = _OPERATIONS[node[0]]
        values, gradients = zip(*(self._at(argument, x) for argument in node[1:]))
        terms = [derivative(*values) * gradient
                 for derivative, gradient in zip(derivatives, gradients) if gradient is not None]
        return operation(*values), sum(terms[1:], terms[0]) if terms else None

    def at(self, x: Array) -> tuple[float, Array]:
        """The value and the gradient, from one number for each of `names`."""
        try:
            with np.errstate(all="raise", under="ignore"):
                value, gradient = self._at(self.tree, x)
            if math.isfinite(value) and (gradient is None or np.isfinite(gradient).all()):
                return value, np.zeros(len(x)) if gradient is None else gradient
        except (ArithmeticError, ValueError):
            pass
        point = ", ".join(f"{name} = {value:g}" for name, value in zip(self.names, x))
        where = f" at {point}; give its parameters a Start or Limits" if point else ""
        raise InvalidError(f"'{self.text}' has no finite value and slope{where}")

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


def scale_formula(text: str, known: Collection[str] = (),
                  definitions: Mapping[str, Formula] | None = None) -> Formula:
    """The formula of a scale, where N-sig is one name unless N or sig is known."""
    others = {*known, *(definitions or ())}
    is_name = _HYPHENATED.fullmatch(text) and others.isdisjoint(operands(text))
    return Formula(text, [*known, text] if is_name else known, definitions)
