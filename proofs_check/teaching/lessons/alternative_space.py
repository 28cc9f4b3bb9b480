"""The numbers of the lesson on Remark 5."""

from typing import Any

from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.alternative_space import check
from proofs_check.claims.scheme import Scheme, closed_triangle, kernel_of
from proofs_check.teaching.lessons.specimens import hole, product_sum


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    in_x, in_y, (i, j) = (scheme.m, 0), (0, scheme.n), hole(scheme)
    return {
        "across": product_sum(scheme, in_x, in_x),
        "mixed": product_sum(scheme, in_x, in_y),
        "up": product_sum(scheme, in_y, in_y),
        "kernel": int(kernel_of(scheme.inner).sum()),
        "closed": check(closed_triangle(scheme)).explanation,
        "hole": (i, j),
        "largest_error": abs((-1) ** i - (-1) ** j),
        "vertex_weight": scheme.weight(0, 0),
    }
