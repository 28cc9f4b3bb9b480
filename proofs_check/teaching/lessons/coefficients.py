"""The lesson on after Theorem 7."""

from fractions import Fraction

import numpy as np

from proofs_check.claims import gram, words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.coefficients import check
from proofs_check.claims.scheme import Scheme, kernel_of, no_half
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("interpolation",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    n, (rows, columns), factors = scheme.n, facts["shape"], scheme.factors()
    full = kernel_of(np.ones_like(scheme.inner))
    shown = [*range(min(n, 5)), n]
    mask = (
        (a, *(Fraction(int(factors[a, b]), int(full[a, b])) for b in shown)) for a in range(rows)
    )
    # The first polynomial beyond the space: which one does the formula take it for?
    beyond = (scheme.m - 1, 1)
    alias = next(
        index
        for index in ((1, n - 1), beyond)
        if factors[index] and gram.entry(scheme, index, beyond)
    )
    value = gram.entry(scheme, alias, beyond) * int(factors[alias])
    return Teaching(
        statement=r"In the orthonormal basis $\hat T_a(x) \hat T_b(y)$, the interpolant has the "
        r"coefficients $C = (T_x D_f T_y^T) \odot M$. Here $D_f$ holds $w_A f(A)$ on its diagonal, "
        r"and $T_x$ and $T_y$ hold the values of the $\hat T$ at the nodes.",
        idea="A coefficient is an inner product, and the quadrature rule computes it. The mask $M$ "
        "keeps the indices of the space, and halves the one whose norm the rule doubles.",
        steps=(
            Step(
                Basis.ARGUED,
                r"Insert Theorem 7 into $\sum f(A) L_A$, and exchange the two sums.",
                r"c_{ab} = M_{ab} \sum_A w_A f(A) \hat T_a(x_A) \hat T_b(y_A)",
            ),
            Step(
                Basis.COMPUTED,
                f"The mask has {rows:,} rows and {columns:,} columns, and "
                f"{facts['coefficients']:,} "
                "entries that are not 0.",
                table=table(("$a$", *(f"$b = {b}$" for b in shown)), mask, rows),
            ),
            Step(
                Basis.COMPUTED,
                "For the samples of a basis polynomial, the sums are one column of the exact Gram "
                "matrix. After the mask, each column is the right unit vector.",
            ),
            Step(
                Basis.ARGUED,
                "Those samples span all data, as there are as many of them as nodes. The formula "
                "is linear, so it is always right. Values follow from two more products.",
                r"P(x, y) = \sum_{a, b} \hat T_a(x) c_{ab} \hat T_b(y)",
            ),
        ),
        what_breaks=f"With 1 in place of 1/2 in the mask, {check(no_half(scheme)).explanation}.",
        exercise=f"The polynomial {words.basis(*beyond)} lies outside the space. What does the "
        "formula make of its samples?",
        answer=f"It gives {words.basis(*alias)} the coefficient {words.number(value)}. The two "
        "polynomials agree at every node.",
    )
