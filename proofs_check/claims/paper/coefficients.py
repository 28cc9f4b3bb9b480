"""After Theorem 7: the coefficient matrix is (T_x D_f T_yᵀ) ⊙ M."""

from fractions import Fraction

import numpy as np

from lissa_exact.lattice import kernel_factors
from proofs_check.claims import gram, words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import Scheme, first, kernel_of, no_half
from proofs_check.lesson import Basis, Step


def check(scheme: Scheme) -> Outcome:
    """The formula is linear in the data, so try it on the samples of each basis polynomial."""
    factors, summary = scheme.factors(), "the formula gives a wrong coefficient"
    if fault := gram.fault(scheme, "standard", scheme.top_factor):
        found = fault.found * int(factors[fault.row])
        return refuted(
            "matrix formula",
            summary,
            f"for the samples of the polynomial {words.basis(*fault.column)}, the coefficient of "
            f"{words.basis(*fault.row)} comes out as {words.number(found)}, not "
            f"{int(fault.row == fault.column)}",
            data=list(fault.column),
            coefficient=list(fault.row),
            value=repr(found),
        )
    if (count := int(np.count_nonzero(factors))) != scheme.size:
        explanation = f"{count:,} coefficients cannot match all data at {scheme.size:,} nodes"
        return refuted("matrix formula", summary, explanation, dimension=count)
    if index := first(factors != kernel_factors(scheme.lattice, "standard")):
        explanation = f"the interpolators use another mask at {words.basis(*index)}"
        return refuted("mask", "the mask is not the one in use", explanation, index=list(index))
    shape = [int(indices.max()) + 1 for indices in np.nonzero(factors)]
    summary = f"the {shape[0]:,} × {shape[1]:,} matrix formula gives all {count:,} coefficients"
    return proved("matrix formula", f"{summary}, for any data", coefficients=count, shape=shape)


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
                table=words.table(("$a$", *(f"$b = {b}$" for b in shown)), mask, rows),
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


CLAIM = Claim(
    "coefficients",
    "after Theorem 7",
    "Coefficients by matrix products",
    ("interpolation",),
    check,
    teach,
)
