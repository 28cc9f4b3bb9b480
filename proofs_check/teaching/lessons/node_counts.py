"""The numbers of the lesson on Proposition 2 and Table 1."""

from fractions import Fraction
from typing import Any

import numpy as np

from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.node_counts import check, table_one
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.teaching.content import table
from proofs_check.teaching.lessons.specimens import sample


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    formulas = table_one(Fraction(scheme.n), Fraction(scheme.p), facts["case"])
    rows = [(kind, facts[kind], value) for kind, value in formulas.items()]
    top_edge, control = np.flatnonzero(scheme.visits[:, 0]), common_factor(scheme)
    return {
        "once": int((scheme.visits == 1).sum()),
        "twice": int((scheme.visits == 2).sum()),
        "next_to_last": sample(scheme, scheme.n * scheme.m - 1),
        "end": sample(scheme, scheme.n * scheme.m),
        "counts": table(("points", "counted on the curve", "by the formula"), rows),
        "control": control,
        "missed": check(control).explanation,
        "on_top": len(top_edge),
        "leftmost": int(top_edge[-1]),
    }
