"""The numbers of the lesson on Lemma 8."""

from fractions import Fraction
from typing import Any

from proofs_check.claims import measured
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.forward_estimate import better_constant, constant
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import table
from proofs_check.teaching.lessons.specimens import rounded_up, square_sum


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    n, ratios = scheme.n, []
    for r, by_polynomial in measured.sum_ratios(scheme).items():
        hardest, ratio = max(by_polynomial.items(), key=lambda entry: entry[1])
        ratios.append((f"{r:g}", f"{ratio:.1f}", hardest, rounded_up(better_constant(r).upper)))
    constants = [
        (r, rounded_up(better_constant(r).upper), rounded_up(constant(r).upper))
        for r in (1, 2, 4, 10, 30)
    ]
    # T_n² = (1 + T_2n)/2
    fourth_power = square_sum(scheme, (0, 0), (0, 2 * n)) / 4
    return {
        "ratios": table(("$r$", "largest ratio", "for", "$B_r$"), ratios),
        "constants": table(("$r$", "$B_r$", "$C_r$"), constants),
        "at_nodes": scheme.sums.value(2 * scheme.m, 2 * n),
        "top_ratios": [square_sum(scheme, (0, n)) / Fraction(1, 2), fourth_power / Fraction(3, 8)],
        "mixed_sum": square_sum(scheme, (0, 0), (1, 0), (0, n)),
    }
