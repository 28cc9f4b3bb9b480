"""Identities in symbolic n and p. A step marked [symbolic name] runs that function first."""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy
from sympy import cos, floor, pi

from proofs_check.claims.paper import node_counts

n, p, a, b = sympy.symbols("n p a b", integer=True, positive=True)
t = sympy.Symbol("t", real=True)
m = n + p


def require_zero(*expressions: Any) -> None:
    """Raise unless SymPy reduces each expression to 0."""
    for expression in expressions:
        if sympy.cancel(sympy.expand(sympy.S(expression).rewrite(sympy.exp))) != 0:
            raise ArithmeticError(f"SymPy does not reduce {expression} to 0")


@cache
def curve_equation() -> None:
    """cos kt starts and recurs as T_k(cos t) does, and so T_m(cos nt) = T_n(cos mt)."""
    starts = (sympy.chebyshevt(k, cos(t)) - cos(k * t) for k in (0, 1))
    require_zero(*starts, 2 * cos(t) * cos(a * t) - cos((a - 1) * t) - cos((a + 1) * t))
    left, right = (
        cos(a * t).subs({a: k, t: z * t}, simultaneous=True) for k, z in ((m, n), (n, m))
    )
    require_zero(left - right)


@cache
def twin_parameters() -> None:
    """At the times an ± bm, the angles of x and of y agree up to sign and whole turns."""
    first, second = (pi * k / (n * m) for k in (a * n + b * m, a * n - b * m))
    require_zero(n * (first - second) - 2 * pi * b, m * (first + second) - 2 * pi * a)


@cache
def product_formula() -> None:
    """On the curve, a basis polynomial is the mean of two cosines."""
    right = (cos((a * n + b * m) * t) + cos((a * n - b * m) * t)) / 2
    require_zero(cos(a * n * t) * cos(b * m * t) - right)


@cache
def grid_counts() -> None:
    """The paper's Table 1, in each of its three cases."""
    table_one(node_counts.table_one)


def table_one(formulas: Callable[[Any, Any, str], dict[str, Any]]) -> None:
    """Check `formulas(n, p, case)` against a count of the even and the odd indices."""
    for case, n_case, p_case, end in (
        ("a", 2 * a, 2 * b - 1, (1, -1)),
        ("b", 2 * a - 1, 2 * b - 1, (-1, 1)),
        ("c", 2 * a - 1, 2 * b, (-1, -1)),
    ):
        m_case, printed = n_case + p_case, formulas(n_case, p_case, case)

        def count(shift: int, *sides: Any) -> Any:
            return sympy.prod(floor(sympy.expand((side + shift) / 2)) for side in sides)

        black, white = count(2, m_case, n_case), count(1, m_case, n_case)
        interior = count(0, m_case, n_case) + count(-1, m_case, n_case)
        require_zero(
            printed["black"] - black,
            printed["white"] - white,
            printed["nodes"] - black - white,
            printed["interior"] - interior,
            printed["boundary"] - black - white + interior,
            cos(pi * n_case) - end[0],
            cos(pi * m_case) - end[1],
        )
