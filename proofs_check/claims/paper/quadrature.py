"""Theorem 5: the weights integrate every polynomial with a/2m + b/2n < 1 exactly."""

import itertools
from collections.abc import Iterator

import numpy as np

from lissa_exact import CosineNumber
from lissa_exact.exact.sums import Flags
from lissa_exact.lattice import KINDS
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import Scheme, equal_weights, first
from proofs_check.lesson import Basis, Step


def failures(scheme: Scheme, among: Flags) -> Iterator[tuple[int, int, CosineNumber]]:
    """The (a, b) on which the rule is wrong, with its sum. The costly irrational ones come last."""
    sums = scheme.sums
    differs = sums.numerators != 0
    differs[0, 0] = sums.numerators[0, 0] != sums.denominator
    candidates = (np.argwhere(among & kind) for kind in (differs & ~sums.unknown, sums.unknown))
    for index in itertools.chain(*candidates):
        a, b = map(int, index)
        if (value := sums.value(a, b)) != int(a == b == 0):
            yield a, b, value


def exactness(scheme: Scheme) -> Outcome:
    """Compare rule and integral on each basis polynomial. Linearity does the rest."""
    count = int(scheme.exactness.sum())
    found = Outcome((), {"polynomials": count})
    for a, b, value in failures(scheme, scheme.exactness):
        integral = int(a == b == 0)
        return found + refuted(
            "exactness",
            "the rule is not exact on its space",
            f"the rule gives {words.number(value)} for the polynomial {words.basis(a, b)}, whose "
            f"integral is {integral}",
            polynomial=[a, b],
            sum=repr(value),
            integral=str(integral),
        )
    return found + proved("exactness", f"exact on all {count:,} basis polynomials")


def _sharpness(scheme: Scheme) -> Outcome:
    """No larger triangle of the same shape would do."""
    a, b = np.ogrid[: 2 * scheme.m + 1, : 2 * scheme.n + 1]
    level, beyond = a * scheme.n + b * scheme.m, ~scheme.exactness
    next_line = level == level[beyond].min()
    failed = list(failures(scheme, next_line))
    for index in failed:
        next_line[index[:2]] = False
    if spare := first(next_line):
        explanation = f"the rule is also exact for {words.basis(*spare)}"
        return refuted("sharpness", "the space is not sharp", explanation, polynomial=list(spare))
    return proved(
        "sharpness",
        f"fails next on {', '.join(words.basis(a, b) for a, b, _ in failed)}",
        first_failures=[{"polynomial": [a, b], "sum": repr(value)} for a, b, value in failed],
    )


def check(scheme: Scheme) -> Outcome:
    exact = exactness(scheme)
    return exact if exact.witness else exact + _sharpness(scheme)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.claims import identities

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
                table=words.table(("kind", "nodes", "weight"), weights),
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
                table=words.table(header, compared(inside), facts["polynomials"]),
            ),
            Step(
                Basis.COMPUTED,
                "The space is sharp. Each polynomial on the triangle's long side is 1 at every "
                "node, so the rule takes it for the constant.",
                table=words.table(header, compared(outside)),
            ),
        ),
        what_breaks=f"The weights matter. With every weight equal to 1/{scheme.size}, "
        f"{check(equal_weights(scheme)).explanation}.",
        exercise=f"The integral of $T_{{{n}}}(y)^2$ is 1/2. What does the rule give?",
        answer=f"It gives {words.number(square)}, since $T_{{{n}}}(y) = \\pm 1$ at every node. "
        "This is the source of the factor 1/2 in Theorem 7.",
    )


CLAIM = Claim(
    "quadrature",
    "Theorem 5",
    "The quadrature rule",
    ("node-counts", "curve-integral"),
    check,
    teach,
)
