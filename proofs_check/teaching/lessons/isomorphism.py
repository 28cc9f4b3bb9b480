"""The lesson on Theorem 6."""

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.isomorphism import check
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import Basis, Step, Teaching

RESTS_ON = ("isometry", "index-bijection")


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

    steps, dimension = scheme.n * scheme.m, facts["dimension"]
    conditions = int((scheme.visits > 1).sum())
    printed = check(scheme.but(dirichlet_divisor=steps))
    i, j = scheme.samples
    twins = np.flatnonzero((i == 1) & (j == 1))
    return Teaching(
        statement="The restriction to the curve maps the interpolation space isometrically onto "
        "the cosine polynomials of degree at most $n(n+p)$ that take equal values at the two "
        "parameters of each crossing.",
        idea="Lemma 4 makes the map one-to-one. A cosine polynomial is fixed by its samples, and "
        "each crossing ties two samples together. So the dimensions can be counted.",
        steps=(
            Step(
                Basis.ARGUED,
                "A polynomial in $x$ and $y$ has one value at a crossing, however the curve gets "
                "there. So the image lies in the target, and by Lemma 4 the map is an isometry.",
            ),
            identities.dirichlet_kernel(),
            Step(
                Basis.COMPUTED,
                f"Summed exactly from its definition, $D$ is {facts['peak']:,} at $t = 0$ and "
                f"vanishes at the other {2 * steps - 1:,} points $t_k$ of a period. So the "
                "following function is 1 at $t_k$ and 0 at all other samples. At the two ends, "
                "take one of the terms only.",
                rf"D^k(t) = \frac{{D(t - t_k) + D(t + t_k)}}{{{facts['divisor']}}}",
            ),
            Step(
                Basis.COMPUTED,
                f"The {steps + 1:,} functions $D^k$ are therefore a basis of the cosine "
                "polynomials. Each crossing removes one dimension, which leaves as many as there "
                "are basis polynomials.",
                rf"{steps + 1} - {conditions} = {dimension} = |\Gamma^L|",
            ),
        ),
        what_breaks=f"The manuscript divides by n(n + p) = {steps:,}, and then "
        f"{printed.explanation}. The theorem is not affected, since a multiple of a basis is a "
        f"basis.",
        exercise=f"Which cosine polynomial is 1 at the node {words.point(scheme, 1, 1)}, and 0 at "
        "all other nodes?",
        answer=f"It is ${' + '.join(f'D^{{{k}}}' for k in twins)}$, with a term for each time that "
        "the curve passes through the node.",
    )
