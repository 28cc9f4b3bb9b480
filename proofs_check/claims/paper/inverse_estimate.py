"""Lemma 9: ‖P‖_r^r ≤ D_r Σ w |P|^r for 1 < r < ∞."""

import numpy as np

from proofs_check.claims import measured
from proofs_check.claims.claim import (
    Claim,
    Outcome,
    proved,
    refuted,
    supported,
    undecided,
)
from proofs_check.claims.paper import forward_estimate
from proofs_check.claims.scheme import Scheme


def least_constant(r: float) -> float:
    """The proof's D_r if Fefferman's constant, which is at least 1, were exactly 1."""
    dual = r / (r - 1)
    return float((float(forward_estimate.constant(dual).lower) ** (1 / dual) + 1) ** r)


def check(scheme: Scheme) -> Outcome:
    if (dimension := int(np.count_nonzero(scheme.indices()))) > scheme.size:
        return refuted(
            "every r",
            "no constant will do",
            f"the space has dimension {dimension:,} and there are {scheme.size:,} nodes, so some "
            "P ≠ 0 vanishes at all of them",
            dimension=dimension,
            nodes=scheme.size,
        )
    return _squares(scheme) + _other_powers(scheme)


def _squares(scheme: Scheme) -> Outcome:
    if (ratios := forward_estimate.square_ratios(scheme)) is None:
        return undecided("r = 2", "r = 2: the Gram matrix is not the paper's")
    best = 1 / ratios[0]
    return proved("r = 2", f"r = 2: the best constant is {best}", sharp_constant=int(best))


def _other_powers(scheme: Scheme) -> Outcome:
    ratios = measured.sum_ratios(scheme)
    largest = {r: 1 / min(ratios[r].values()) for r in ratios if r > 1}
    verdict = supported if all(largest[r] <= least_constant(r) for r in largest) else undecided
    return verdict(
        "other r",
        f"r = {', '.join(f'{r:g}' for r in largest)}: the largest ratios seen are "
        + ", ".join(f"{ratio:,.1f}" for ratio in largest.values()),
        measured_ratios={f"{r:g}": ratio for r, ratio in largest.items()},
    )


CLAIM = Claim("inverse-estimate", "Lemma 9", "Integrals are bounded by sums over the nodes", check)
