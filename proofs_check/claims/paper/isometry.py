"""Lemma 4: restricting to the curve keeps inner products, and gives a degree of at most nm."""

import numpy as np

from lissa_exact.lattice import Integers
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import Scheme, closed_triangle, first, kernel_of, once_per_scheme
from proofs_check.lesson import Basis, Step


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


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.claims import identities

    a, b = np.nonzero(scheme.indices())
    order = np.lexsort((b, a + b))
    a, b = a[order], b[order]
    high, low = frequencies(scheme, a, b)
    rows = ((words.basis(a[k], b[k]), high[k], low[k]) for k in range(len(a)))
    k = int(np.argmax(a * b)) or len(a) - 1
    return Teaching(
        statement=r"The restriction $P \mapsto P(\gamma(t))$ is an isometry from the span of the "
        r"$T_a(x) T_b(y)$, $(a, b) \in \Gamma^L$, into the cosine polynomials of degree at most "
        "$n(n+p)$. Without the index $(0, n)$, the degree stays below that.",
        idea="On the curve each basis polynomial sounds one or two pure frequencies, and no "
        "frequency is used twice.",
        steps=(
            identities.product_formula(),
            Step(
                Basis.COMPUTED,
                f"The {facts['dimension']:,} basis polynomials use {facts['frequencies']:,} "
                f"frequencies, all different and at most {facts['degree']:,}. Different cosines "
                "are orthogonal, so these functions are as well.",
                table=words.table(("polynomial", "$an + bm$", "$|an - bm|$"), rows, len(a)),
            ),
            Step(
                Basis.COMPUTED,
                "The squared norms on the curve are 1 for the constant, 1/2 where the two "
                "frequencies agree, and 1/4 where they differ. On the square they are the same.",
            ),
            Step(
                Basis.ARGUED,
                "A linear map that takes an orthonormal basis to an orthonormal system is an "
                "isometry.",
            ),
        ),
        what_breaks="Only one of the two far corners of the triangle can be admitted. With "
        rf"$\le 1$ in place of $< 1$, {check(closed_triangle(scheme)).explanation}.",
        exercise=f"Which basis polynomial contains $\\cos({low[k]}t)$ on the curve?",
        answer=f"Only {words.basis(a[k], b[k])}, since |{a[k]} × {scheme.n} − {b[k]} × {scheme.m}| "
        f"= {low[k]}.",
    )


CLAIM = Claim(
    "isometry", "Lemma 4", "An isometry onto the curve", ("curve-integral",), check, teach
)
