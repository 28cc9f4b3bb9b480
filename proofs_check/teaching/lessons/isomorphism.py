"""The numbers of the lesson on Theorem 6."""

from typing import Any

from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.isomorphism import check
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.lessons.specimens import times, typical


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    asked = typical(scheme)
    return {
        "crossings": int((scheme.visits > 1).sum()),
        "printed": check(scheme.but(dirichlet_divisor=scheme.n * scheme.m)).explanation,
        "node": asked.node,
        "times": times(scheme, asked.node),
        "a": asked.a,
        "b": asked.b,
        "high": asked.last,
        "low": asked.earliest,
    }
