"""The numbers of the lesson on Lemma 9."""

from typing import Any

from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.inverse_estimate import certified_constant, check, end_norms
from proofs_check.claims.scheme import Scheme, drop_node
from proofs_check.teaching.content import table
from proofs_check.teaching.lessons.specimens import rounded_up, square_sum


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    kappa, lebesgue = end_norms(scheme)
    rows = [(f"{r:g}", rounded_up(certified_constant(scheme, r))) for r in (1, 1.5, 2, 3, 4)]
    return {
        "kappa": rounded_up(kappa),
        "lebesgue": rounded_up(lebesgue),
        "constants": table(("$r$", "constant"), rows),
        "dropped": check(drop_node(scheme)).explanation,
        "square_sum": square_sum(scheme, (0, 0), (0, scheme.n)),
        "root": rounded_up(certified_constant(scheme, 2.5)),  # Λ^(r − 2) is then √Λ
    }
