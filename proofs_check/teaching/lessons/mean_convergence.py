"""The numbers of the lesson on Theorem 10."""

from typing import Any

import numpy as np

from proofs_check.claims import measured
from proofs_check.claims.claim import Facts
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import table


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    ladders = ([*facts["ladder"][name], facts["errors"][name]] for name in measured.FUNCTIONS)
    rows = [
        (
            f"({smooth['n']}, {smooth['p']})",
            f"{smooth['root_mean_square']:.1e}",
            *(f"{cone[norm]:.1e}" for norm in ("mean", "root_mean_square", "fourth_root")),
        )
        for smooth, cone in zip(*ladders, strict=True)
    ]
    header = ("$(n, p)$", "smooth, $r = 2$", "cone, $r = 1$", "cone, $r = 2$", "cone, $r = 4$")
    total_degrees = np.add(*np.nonzero(scheme.indices()))
    return {
        "low_degree": int((total_degrees <= scheme.n).sum()),
        "functions": measured.FUNCTIONS_IN_WORDS,
        "errors": table(header, rows),
        "gained": int((total_degrees == scheme.n + 1).sum()),
    }
