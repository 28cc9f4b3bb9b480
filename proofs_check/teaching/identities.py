"""Steps that hold for all n and p. SymPy checks each one before it is shown."""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy
from sympy import cos, floor, latex, pi, sin

from proofs_check.teaching.content import Basis, Step

n, p, a, b = sympy.symbols("n p a b", integer=True, positive=True)
t = sympy.Symbol("t", real=True)
m = n + p


def require_zero(*expressions: Any) -> None:
    """Raise unless SymPy reduces each expression to 0."""
    for expression in expressions:
        if sympy.cancel(sympy.expand(sympy.S(expression).rewrite(sympy.exp))) != 0:
            raise ArithmeticError(f"SymPy does not reduce {expression} to 0")


@cache
def curve_equation() -> Step:
    starts = (sympy.chebyshevt(k, cos(t)) - cos(k * t) for k in (0, 1))
    require_zero(*starts, 2 * cos(t) * cos(a * t) - cos((a - 1) * t) - cos((a + 1) * t))
    left, right = (
        cos(a * t).subs({a: k, t: z * t}, simultaneous=True) for k, z in ((m, n), (n, m))
    )
    require_zero(left - right)
    return Step(
        Basis.SYMBOLIC,
        r"The cosines $\cos k\theta$ obey the recurrence of the $T_k(\cos\theta)$ and start alike, "
        "so they are equal. Hence every point of the curve solves the equation.",
        rf"T_{{n+p}}(\cos nt) = {latex(left)} = T_n(\cos (n+p)t)",
    )


@cache
def critical_values() -> Step:
    value = cos(n * t)
    slope = value.diff(t) / cos(t).diff(t)
    require_zero(n**2 * (1 - value**2) - sin(t) ** 2 * slope**2)
    return Step(
        Basis.SYMBOLIC,
        r"Put $x = \cos t$. For every degree, $T$ is $1$ or $-1$ wherever $T'$ vanishes.",
        r"n^2 (1 - T_n(x)^2) = (1 - x^2) T_n'(x)^2",
    )


@cache
def twin_parameters() -> Step:
    first, second = (pi * k / (n * m) for k in (a * n + b * m, a * n - b * m))
    require_zero(n * (first - second) - 2 * pi * b, m * (first + second) - 2 * pi * a)
    return Step(
        Basis.SYMBOLIC,
        r"Take $k = an + b(n+p)$ and $k' = an - b(n+p)$. In each coordinate the two angles agree "
        r"up to sign and whole turns, so $\gamma(t_k) = \gamma(t_{k'})$. The cosine is even, so "
        r"$|k'|$ serves as well.",
        r"n(t_k - t_{k'}) = 2\pi b, \qquad (n+p)(t_k + t_{k'}) = 2\pi a",
    )


def table_one(formulas: Callable[[Any, Any, str], dict[str, Any]]) -> Step:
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
    return Step(
        Basis.SYMBOLIC,
        r"Among $0, \ldots, k$ there are $\lfloor k/2 \rfloor + 1$ even and "
        r"$\lfloor (k+1)/2 \rfloor$ odd numbers. With $n$ and $p$ written as $2a$ or $2a - 1$, "
        "that gives every entry of Table 1, in each of the three parity cases.",
    )


@cache
def weights_sum() -> Step:
    edge, interior = 2 * n + p - 2, (m - 1) * (n - 1) / 2
    require_zero((2 * sympy.S.Half + edge + 2 * interior) / (n * m) - 1)
    return Step(
        Basis.SYMBOLIC,
        "The weights of the 2 vertices, the other boundary nodes and the crossings add up to 1.",
        rf"\frac{{1 + ({latex(edge)}) + {latex(2 * interior)}}}{{{latex(n * m)}}} = 1",
    )


@cache
def product_formula() -> Step:
    right = (cos((a * n + b * m) * t) + cos((a * n - b * m) * t)) / 2
    require_zero(cos(a * n * t) * cos(b * m * t) - right)
    return Step(
        Basis.SYMBOLIC,
        "On the curve, a basis polynomial is the mean of two cosines. Write $m = n + p$.",
        r"T_a(\cos nt) T_b(\cos mt) = \frac{\cos (an + bm)t + \cos (an - bm)t}{2}",
    )


@cache
def dirichlet_kernel() -> Step:
    def closed(order: Any) -> Any:  # times sin(t/2), with t doubled
        return sin(2 * order * t) * cos(t)

    growth = cos(2 * a * t) + cos(2 * (a + 1) * t)
    require_zero(closed(1) - (1 + cos(2 * t)) * sin(t), closed(a + 1) - closed(a) - growth * sin(t))
    return Step(
        Basis.SYMBOLIC,
        r"The Dirichlet kernel has a closed form. Both sides agree at $M = 1$, and both grow by "
        r"$\cos Mt + \cos (M+1)t$ from $M$ to $M + 1$. So it holds at $M = n(n+p)$.",
        r"D(t) = 1 + 2\sum_{k=1}^{M-1} \cos kt + \cos Mt = \frac{\sin Mt \cos(t/2)}{\sin(t/2)}",
    )


@cache
def alias_count() -> Step:
    # Row l = ±k holds 2a − k + 1 of the frequencies, for r = 2a.
    k = sympy.Symbol("k", integer=True)
    count = 2 * a + 1 + 2 * sympy.summation(2 * a - k + 1, (k, 1, 2 * a))
    require_zero(count - (2 * a + 1) ** 2)
    return Step(
        Basis.SYMBOLIC,
        r"For even $r$, count the pairs with $k + l$ even and $|k| + |l| \le r$, row by row.",
        r"(r + 1) + 2\sum_{l=1}^{r} (r - l + 1) = (r + 1)^2",
    )
