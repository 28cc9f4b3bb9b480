"""Lemma 4: restricting to the curve keeps inner products, and gives a degree of at most nm."""

import numpy as np

from lissa_exact.lattice import Integers
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme, first, kernel_of, once_per_scheme


def frequencies(scheme: Scheme, a: Integers, b: Integers) -> tuple[Integers, Integers]:
    """On the curve, T_a(x) T_b(y) is the mean of the cosines with these two frequencies."""
    return a * scheme.n + b * scheme.m, np.abs(a * scheme.n - b * scheme.m)


@once_per_scheme
def check(scheme: Scheme) -> Outcome:
    """Cosine sums with positive coefficients are orthogonal just if they share no frequency."""
    indices, limit = scheme.indices(), scheme.n * scheme.m
    a, b = np.nonzero(indices)
    high, low = frequencies(scheme, a, b)
    used = np.bincount(np.concatenate([high, low[low != high]]))
    if shared := first(used > 1):
        (frequency,) = shared
        sharing = np.flatnonzero((high == frequency) | (low == frequency))[:2]
        pair = [[int(a[k]), int(b[k])] for k in sharing]
        return refuted(
            "orthogonality",
            "two basis polynomials are not orthogonal on the curve",
            f"{words.basis(*pair[0])} and {words.basis(*pair[1])} both contain cos({frequency}t) "
            "on the curve, so their inner product there is not 0",
            polynomials=pair,
            frequency=frequency,
        )
    # The mean of cos²(ft) is 1/2, or 1 for f = 0. This is 8 times the squared norm.
    norms = (1 + (high == 0)) * (1 + 2 * (high == low)) + 1 + (low == 0)
    for summary, wrong in (
        ("has another norm on the curve", norms * kernel_of(indices)[a, b] != 8),
        ("has too high a degree on the curve", high + scheme.inner[a, b] > limit),
    ):
        if place := first(wrong):
            index = [int(a[place]), int(b[place])]
            explanation = f"{words.basis(*index)} {summary}"
            return refuted("image", f"a basis polynomial {summary}", explanation, polynomial=index)
    return proved(
        "isometry",
        f"{len(a):,} basis polynomials stay orthonormal on the curve, with degree ≤ {high.max():,}",
        dimension=len(a),
        degree=int(high.max()),
        frequencies=int(used.sum()),
    )


CLAIM = Claim("isometry", "Lemma 4", "An isometry onto the curve", check)
