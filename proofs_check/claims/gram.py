"""The discrete Gram matrix G = Σ_A w_A (T_a T_b)(A) (T_c T_d)(A), from the exact sums S.

By the product formula, G is the mean of the four sums S[|a ± c|, |b ± d|]. So a non-zero entry
needs a non-zero sum, and the sums that are not zero lead to every entry that has to be looked at.
"""

import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lissa_exact import CosineNumber
from lissa_exact.lattice import Integers, Space
from proofs_check.claims import words
from proofs_check.claims.scheme import Scheme, once_per_scheme

Index = tuple[int, int]


class Fault(NamedTuple):
    """An entry of the Gram matrix that is not what it should be."""

    row: Index
    column: Index
    found: CosineNumber
    expected: Fraction

    def __str__(self) -> str:
        product = f"{words.basis(*self.row)} × {words.basis(*self.column)}"
        return f"the rule gives {words.number(self.found)} for {product}, not {self.expected}"


def entry(scheme: Scheme, row: Index, column: Index) -> CosineNumber:
    """One entry of G."""
    (a, b), (c, d) = row, column
    sums = (scheme.sums.value(r, s) for r in (a + c, abs(a - c)) for s in (b + d, abs(b - d)))
    return sum(sums, CosineNumber()) * Fraction(1, 4)


@once_per_scheme
def fault(scheme: Scheme, space: Space, top_factor: Fraction) -> Fault | None:
    """The first of `faults`, if there is any."""
    return next(faults(scheme, scheme.factors(space, top_factor)), None)


def faults(scheme: Scheme, factors: Integers) -> Iterator[Fault]:
    """Every entry in which G differs from the diagonal matrix of the 1/F, some more than once."""
    sums = scheme.sums
    for a, b, c, d in _pairs_to_examine(scheme, factors):
        corners = [(r, s) for r in (a + c, abs(a - c)) for s in (b + d, abs(b - d))]
        total = sum(sums.numerators[corner] for corner in corners)
        unknown = np.logical_or.reduce([sums.unknown[corner] for corner in corners])
        diagonal = (a == c) & (b == d)
        differs = total * factors[a, b] != 4 * sums.denominator * diagonal
        # An irrational entry is costly to work out, so those come last.
        for k in itertools.chain(np.flatnonzero(differs & ~unknown), np.flatnonzero(unknown)):
            row, column = (int(a[k]), int(b[k])), (int(c[k]), int(d[k]))
            expected = Fraction(int(row == column), int(factors[row]))
            if (found := entry(scheme, row, column)) != expected:
                yield Fault(row, column, found, expected)


def _pairs_to_examine(scheme: Scheme, factors: Integers) -> Iterator[tuple[Integers, ...]]:
    """The diagonal, then all other pairs of indices that meet a sum which may not be zero."""
    a, b = np.nonzero(factors)
    yield a, b, a, b
    rows, columns = factors.shape
    for r, s in np.argwhere(scheme.sums.support()):
        # r is a + c or |a − c| exactly when c is |r − a| or r + a.
        for c, d in itertools.product((abs(r - a), r + a), (abs(s - b), s + b)):
            kept = np.flatnonzero((c < rows) & (d < columns) & ((c != a) | (d != b)))
            kept = kept[factors[c[kept], d[kept]] != 0]
            yield a[kept], b[kept], c[kept], d[kept]
