"""Exact Lagrange polynomials and interpolation coefficients, by the formulas of Theorem 7."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from lissa_exact.exact.numbers import CosineNumber, cosine_product_sum
from lissa_exact.lattice import Integers, Lattice, Space, doubled_factors

Pair = tuple[int, int]


def kernel_value(factors: Integers, first: Pair, second: Pair) -> CosineNumber:
    """Σ factors[a, b] T_a T_b(first) T_a T_b(second), for two points of the Chebyshev grid."""
    across, up = factors.shape[0] - 1, factors.shape[1] - 1
    a, b = np.nonzero(factors)
    angles = [angle for i, j in (first, second) for angle in (a * i * up, b * j * across)]
    return cosine_product_sum(factors[a, b].astype(np.int64), angles, across * up)


def coefficients(
    lattice: Lattice,
    values: Sequence[Any],
    space: Space,
    cos_pi: Callable[[Fraction], Any],
    total: Callable[[Iterable[Any]], Any] = sum,
) -> dict[Pair, Any]:
    """The coefficient of each T_a(x) T_b(y) in the interpolant of `values`.

    `values` and `cos_pi` give numbers of one exact type: `CosineNumber` or SymPy's.
    `total` adds such numbers; `sum` takes quadratic time on SymPy's.
    """
    across, up = lattice.divisions
    x_cosines, y_cosines = ([cos_pi(Fraction(k, d)) for k in range(2 * d)] for d in (across, up))
    terms: list[list[list[Any]]] = [[[] for _ in range(up + 1)] for _ in range(across + 1)]
    nodes = zip(*lattice.indices, lattice.weight_numerators().tolist(), values, strict=True)
    for i, j, numerator, value in nodes:
        if value != 0:
            weighted = value * Fraction(numerator, lattice.weight_denominator)
            for b in range(up + 1):
                terms[i][b].append(weighted * y_cosines[b * j % (2 * up)])
    row_sums = [list(map(total, row)) for row in terms]
    doubled = doubled_factors(lattice, space)
    return {
        (a, b): Fraction(int(doubled[a, b]), 2)
        * total(x_cosines[a * i % (2 * across)] * row[b] for i, row in enumerate(row_sums))
        for a, b in np.argwhere(doubled).tolist()
    }
