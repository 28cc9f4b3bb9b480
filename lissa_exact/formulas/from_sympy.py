"""Read a SymPy expression as a formula's tree, so that both are evaluated in one way."""

import sys
from functools import reduce
from typing import Any

from flint import fmpq

from lissa_exact.balls import to_fmpq
from lissa_exact.errors import InputError
from lissa_exact.formulas.formula import (
    FUNCTIONS,
    SYMPY_NAMES,
    Apply,
    Chain,
    Number,
    Tree,
    parse_formula,
)
from lissa_exact.rationals import as_rational

_OUR_NAMES = {name: name for name in FUNCTIONS} | {new: old for old, new in SYMPY_NAMES.items()}
_CONSTANTS = {
    "Pi": "pi",
    "Exp1": "e",
    "ImaginaryUnit": "i",
    "EulerGamma": "euler",
    "Catalan": "catalan",
    "GoldenRatio": "(1 + sqrt(5))/2",
}


class NoFormulaError(InputError):
    """The expression holds something that formulas lack."""


def is_sympy_expression(source: Any) -> bool:
    """Tell without importing SymPy."""
    return "sympy" in sys.modules and isinstance(source, sys.modules["sympy"].Expr)


def sympy_variables(expression: Any) -> list[Any]:
    """The expression's own symbols x and y. Any other symbol is refused."""
    import sympy

    symbols = {str(symbol): symbol for symbol in expression.free_symbols}
    if symbols.keys() - {"x", "y"} or len(symbols) < len(expression.free_symbols):
        found = ", ".join(sorted(map(str, expression.free_symbols)))
        raise InputError(f"a SymPy expression may use one x and one y only, but has {found}")
    return [symbols.get(name, sympy.Symbol(name)) for name in "xy"]


def sympy_tree(expression: Any) -> Tree:
    """The tree with the same value. A SymPy float keeps its binary value."""
    kind = type(expression).__name__
    if expression.is_Symbol:
        return str(expression)
    if expression.is_Rational or expression.is_Float:
        return Number(to_fmpq(as_rational(expression)))
    # A user's own Function("sin") has a known name, but not its meaning.
    is_built_in = str(type(expression).__module__).startswith("sympy.")
    if is_built_in and kind in _CONSTANTS:
        return parse_formula(_CONSTANTS[kind]).tree
    if not is_built_in or kind not in ("Add", "Mul", "Pow", *_OUR_NAMES):
        raise NoFormulaError(f"formulas have no {kind}")
    first, *rest = map(sympy_tree, expression.args)
    if kind in ("Add", "Mul"):
        return Chain(first, tuple(("+" if kind == "Add" else "*", part) for part in rest))
    if kind == "Pow" and rest == [Number(fmpq(1, 2))]:
        return Apply("sqrt", (first,))
    if kind in ("Min", "Max"):
        return reduce(lambda left, right: Apply(kind.lower(), (left, right)), rest, first)
    if kind == "log" and rest:
        return Chain(Apply("log", (first,)), (("/", Apply("log", (rest[0],))),))
    return Apply(_OUR_NAMES[kind], (first, *rest))
