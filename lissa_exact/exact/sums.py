"""Exact weighted sums of Chebyshev polynomials over a grid, at nearly linear cost."""

import math
from fractions import Fraction

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from lissa_exact.exact.numbers import CosineNumber, cosine_product_sum
from lissa_exact.lattice import Integers

Flags = NDArray[np.bool_]


def rational_value(powers: Integers) -> int | None:
    """Σ powers[k] ζ^k for a primitive len(powers)-th root of unity ζ, or None if irrational.

    For each prime power q^e of the order M, the q roots ζ^(k + tM/q) sum to zero. That clears
    the one whose exponent has q − 1 as the top digit modulo q^e. The φ(M) powers that remain
    are a basis of Q(ζ) that contains 1.
    """
    order = len(powers)
    if order > 1 and (powers == powers[0]).all():  # all the roots together sum to zero
        return 0
    for factor, exponent in fmpz(order).factor():
        prime, power = int(factor), int(factor**exponent)
        cosets = powers.reshape(prime, -1)
        top = np.arange(order).reshape(prime, -1) % power >= power - power // prime
        powers = (cosets - (cosets * top).sum(axis=0)).ravel()
    return None if powers[1:].any() else int(powers[0])


def doubled_cosine_sums(weights: Integers) -> tuple[Integers, Flags]:
    """2 Σ_k weights[k] cos(akπ/M) for a = 0..2M, where M = len(weights) − 1.

    Returns the values, with 0 in place of an irrational one, and which are irrational.
    The sum for a is a Galois conjugate of the sum for gcd(a, 2M), so one for each divisor
    decides them all.
    """
    order = 2 * (len(weights) - 1)
    circle = np.zeros(order, np.int64)
    circle[: len(weights)] = weights
    circle += np.roll(circle[::-1], 1)
    values, irrational = np.zeros(order + 1, np.int64), np.zeros(order + 1, np.bool_)
    classes = np.empty(order + 1, np.int64)
    folded = {1: circle}
    for divisor in _divisors(order):
        classes[::divisor] = divisor  # the last divisor of a to be written is gcd(a, 2M)
        parent = max(known for known in folded if divisor % known == 0)
        folded[divisor] = folded[parent].reshape(divisor // parent, -1).sum(axis=0)
        value = rational_value(folded[divisor])
        values[divisor], irrational[divisor] = value or 0, value is None
    return values[classes], irrational[classes]


def _divisors(number: int) -> list[int]:
    small = [k for k in range(1, math.isqrt(number) + 1) if number % k == 0]
    return sorted({*small, *(number // k for k in small)})


class RuleSums:
    """S[a, b] = Σ w T_a(x) T_b(y) over a weighted Chebyshev grid, for a ≤ 2m and b ≤ 2n.

    `weights` is an integer matrix of shape (m + 1, n + 1) over a common denominator. No
    structure is assumed: proportional rows are grouped, and each group is a tensor product.
    `numerators / denominator` is S wherever `unknown` is false; `value` is S everywhere.
    """

    def __init__(self, weights: Integers, denominator: int) -> None:
        self._weights = weights
        self.denominator = 4 * denominator
        shape = (2 * weights.shape[0] - 1, 2 * weights.shape[1] - 1)
        self.numerators = np.zeros(shape, np.int64)
        self.unknown = np.zeros(shape, np.bool_)
        self._support = np.zeros(shape, np.bool_)
        self.factors = _tensor_factors(weights)
        for column, row in self.factors:
            (u, u_irrational), (v, v_irrational) = map(doubled_cosine_sums, (column, row))
            # For a good rule nearly all these sums are 0, so only the others are multiplied.
            across, up = (
                np.flatnonzero(u_irrational | (u != 0)),
                np.flatnonzero(v_irrational | (v != 0)),
            )
            block = np.ix_(across, up)
            self.numerators[block] += np.outer(u[across], v[up])
            self.unknown[block] |= u_irrational[across, None] | v_irrational[up]
            self._support[block] = self.unknown[block] | (self.numerators[block] != 0)

    def value(self, a: int, b: int) -> CosineNumber:
        """S[a, b], for any degrees."""
        a, b = a % (len(self.unknown) - 1), b % (self.unknown.shape[1] - 1)
        if not self.unknown[a, b]:
            return CosineNumber(Fraction(int(self.numerators[a, b]), self.denominator))
        m, n = self._weights.shape[0] - 1, self._weights.shape[1] - 1
        i, j = np.nonzero(self._weights)
        total = cosine_product_sum(self._weights[i, j], [a * i * n, b * j * m], m * n)
        return total * Fraction(4, self.denominator)

    def support(self) -> Flags:
        """Where S may be non-zero. It is zero everywhere else."""
        return self._support


def _tensor_factors(weights: Integers) -> list[tuple[Integers, Integers]]:
    """Pairs (column, row) whose outer products add up to `weights`."""
    groups: dict[bytes, tuple[Integers, Integers]] = {}
    equal_rows: dict[bytes, list[int]] = {}
    for i, row in enumerate(weights):
        equal_rows.setdefault(row.tobytes(), []).append(i)
    for places in equal_rows.values():
        if scale := np.gcd.reduce(weights[places[0]]):
            row = weights[places[0]] // scale
            if (key := row.tobytes()) not in groups:
                groups[key] = np.zeros(len(weights), np.int64), row
            groups[key][0][places] = scale
    return list(groups.values())
