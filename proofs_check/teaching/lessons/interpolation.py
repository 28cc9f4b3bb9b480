"""The lesson on Theorem 7."""

import numpy as np

from lissa_exact.lattice import Space, top_index
from proofs_check.claims import gram, words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.interpolation import check
from proofs_check.claims.scheme import Scheme, no_half
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("isomorphism", "quadrature")


def gram_step(scheme: Scheme, space: Space) -> Step:
    """The diagonal of the Gram matrix, for the top index and the lowest ones."""
    factors, top = scheme.factors(space), top_index(scheme.lattice, space)
    lowest = [(a, b) for a, b in ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0)) if factors[a, b]]
    rows = (
        (words.basis(*index), words.number(gram.entry(scheme, index, index)), factors[index])
        for index in dict.fromkeys([*lowest, top])
    )
    return Step(
        Basis.COMPUTED,
        "By the product formula, each entry of $G$ is the mean of four exact quadrature sums. All "
        "entries off the diagonal are 0, and those on it are $1/F$.",
        table=table(("$P$", r"$\sum w_A P(A)^2$", "$F$"), rows, scheme.size),
    )


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    n, size, factors = scheme.n, facts["dimension"], scheme.factors()
    hole = (scheme.m, 0) if scheme.m % 2 else (0, n)
    signs = 1 - 2 * (np.indices(factors.shape)[int(hole[0] == 0)] % 2)
    total = int((factors * signs).sum())
    return Teaching(
        statement="Data at the nodes have exactly one interpolant in the span of the "
        r"$T_a(x) T_b(y)$, $(a, b) \in \Gamma^L$. With the reproducing kernel $K^L$ of that space, "
        r"the Lagrange polynomials are $L_A = w_A (K^L(\cdot; A) - \frac{1}{2} \hat T_n(y) "
        r"\hat T_n(y_A))$, where $\hat T_n = \sqrt{2} T_n$.",
        idea="The basis is orthogonal for the quadrature rule, just as for the integral, and can "
        "be normalised. A square matrix with orthonormal columns has orthonormal rows, and that is "
        "the Lagrange property.",
        steps=(
            Step(
                Basis.ARGUED,
                "Write out the kernel. The factor $F$ is 1, 2 or 4 as none, one or both of $a$ and "
                f"$b$ are positive. At the index (0, {n}) it is halved, to {factors[0, n]}.",
                r"L_A(x, y) = w_A \sum_{(a, b) \in \Gamma^L} F_{ab} T_a(x_A) T_b(y_A) T_a(x) "
                r"T_b(y)",
            ),
            Step(
                Basis.COMPUTED,
                f"Let $V$ hold the values of the basis at the nodes. It is square, {size:,} × "
                f"{size:,}. With the diagonal matrix $W$ of the weights, form the Gram matrix.",
                r"G = V^T W V",
            ),
            gram_step(scheme, "standard"),
            Step(
                Basis.ARGUED,
                "A left inverse of a square matrix is also a right inverse. The entries of the "
                f"second product are the {facts['pairs']:,} values $L_A(B)$. As $V$ is invertible, "
                "the interpolant is unique.",
                r"(F V^T W) V = I \quad \Rightarrow \quad V (F V^T W) = I",
            ),
            Step(
                Basis.COMPUTED,
                f"The paper's second form starts from the kernel without (0, {n}), and adds half "
                "of that term. It gives the same factors $F$.",
            ),
        ),
        what_breaks=f"Without the factor 1/2, {check(no_half(scheme)).explanation}.",
        exercise="Evaluate the Lagrange polynomial of the vertex (1, 1) at the corner "
        f"{words.point(scheme, *hole)}, which is no node.",
        answer=f"Every T is ±1 there, and the factors $F$ with their signs add up to "
        f"{words.number(total)}. With the weight {scheme.weight(0, 0)}, the value is "
        f"{words.number(total * scheme.weight(0, 0))}.",
    )
