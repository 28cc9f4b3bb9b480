"""The lesson on Theorem 5."""

from collections.abc import Iterator

from lissa_exact.lattice import KINDS
from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.quadrature import check
from proofs_check.claims.scheme import Scheme, equal_weights, first
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("node-counts", "curve-integral")


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

    n, m = scheme.n, scheme.m
    weights = (
        (kind, int((scheme.weights == numerator).sum()), scheme.weight(*place))
        for numerator, kind in KINDS.items()
        if (place := first(scheme.weights == numerator))
    )
    inside = [(0, 0), (1, 0), (0, 1), (m, 0), (m - 1, n), (2 * m - 1, 0)]
    outside = [tuple(failure["polynomial"]) for failure in facts["first_failures"]]

    def compared(indices: list[tuple[int, int]]) -> Iterator[tuple[str, str, int]]:
        for a, b in dict.fromkeys(indices):
            yield words.basis(a, b), words.number(scheme.sums.value(a, b)), int(a == b == 0)

    header = ("polynomial", "rule", "integral")
    square = (scheme.sums.value(0, 0) + scheme.sums.value(0, 2 * n)) / 2
    return Teaching(
        statement="Give a vertex the weight $1/(2n(n+p))$, another boundary node twice that, and a "
        "crossing four times that. The rule then gives the Chebyshev-weighted integral of every "
        "$T_a(x) T_b(y)$ with $a/(2(n+p)) + b/(2n) < 1$.",
        idea="This is the trapezoid rule along the curve. A crossing is passed twice and an end "
        "counts half, which explains the weights.",
        steps=(
            Step(
                Basis.COMPUTED,
                f"Here are the weights of the {scheme.size:,} nodes.",
                table=table(("kind", "nodes", "weight"), weights),
            ),
            identities.weights_sum(),
            Step(
                Basis.ARGUED,
                "In the paper, Lemma 3 turns the integral into a mean along the curve. There the "
                f"polynomial is a cosine sum of degree below {2 * n * m:,}, on which the trapezoid "
                f"rule with {n * m:,} steps is exact. The next steps take another route.",
            ),
            Step(
                Basis.COMPUTED,
                f"The matrix of weights splits into {len(scheme.sums.factors)} tensor products, so "
                "each sum over the nodes comes from one-dimensional cosine sums. Those are integer "
                "polynomials in a root of unity, and are reduced exactly. Rule and integral agree "
                f"on all {facts['polynomials']:,} basis polynomials.",
                table=table(header, compared(inside), facts["polynomials"]),
            ),
            Step(
                Basis.COMPUTED,
                "The space is sharp. Each polynomial on the triangle's long side is 1 at every "
                "node, so the rule takes it for the constant.",
                table=table(header, compared(outside)),
            ),
        ),
        what_breaks=f"The weights matter. With every weight equal to 1/{scheme.size}, "
        f"{check(equal_weights(scheme)).explanation}.",
        exercise=f"The integral of $T_{{{n}}}(y)^2$ is 1/2. What does the rule give?",
        answer=f"It gives {words.number(square)}, since $T_{{{n}}}(y) = \\pm 1$ at every node. "
        "This is the source of the factor 1/2 in Theorem 7.",
    )
