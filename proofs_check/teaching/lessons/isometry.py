"""The lesson on Lemma 4."""

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.isometry import check, frequencies
from proofs_check.claims.scheme import Scheme, closed_triangle
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("curve-integral",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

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
                table=table(("polynomial", "$an + bm$", "$|an - bm|$"), rows, len(a)),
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
