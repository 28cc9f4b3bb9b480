"""The numbers of the lesson on the coefficients."""

from fractions import Fraction
from typing import Any

import numpy as np

from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.coefficients import check
from proofs_check.claims.scheme import Scheme, kernel_of, no_half
from proofs_check.teaching.content import table
from proofs_check.teaching.lessons.specimens import square_sum

_COLUMNS = 9  # as many as fit on a page


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    n, factors, unmasked = scheme.n, scheme.factors(), kernel_of(np.ones_like(scheme.inner))

    def mask(a: int, b: int) -> Fraction:
        return Fraction(int(factors[a, b]), int(unmasked[a, b]))

    shown = [*range(min(n, _COLUMNS - 1)), n]
    rows = ((a, *(mask(a, b) for b in shown)) for a in range(scheme.m))
    return {
        "mask": table(("$a$", "$b = 0$", *(f"${b}$" for b in shown[1:])), rows, scheme.m),
        "cut": len(shown) <= n,
        "x_square": square_sum(scheme, (1, 0)),
        "top_square": square_sum(scheme, (0, n)),
        "no_half": check(no_half(scheme)).explanation,
        "spike": [scheme.weight(0, 0) * mask(*index) for index in ((0, 0), (1, 0), (0, n))],
        "alias": (1, n - 1),
    }
