"""Lemma 8: Σ w |P|^r ≤ C_r ‖P‖_r^r, with C_r = (r + 1)² e² (1 + 1/4π)²."""

from fractions import Fraction

import numpy as np
from flint import arb

from lissa_exact import Enclosure
from lissa_exact.balls import endpoints, working_precision
from lissa_exact.lattice import triangle
from proofs_check.claims import gram, measured
from proofs_check.claims.claim import (
    Claim,
    Outcome,
    proved,
    refuted,
    supported,
    undecided,
)
from proofs_check.claims.scheme import HALF, Scheme


def constant(r: float) -> Enclosure:
    """The paper's C_r."""
    with working_precision(64):
        return Enclosure(*endpoints(((arb(r) + 1) * arb.const_e() * (1 + 1 / (4 * arb.pi()))) ** 2))


def square_ratios(scheme: Scheme) -> tuple[Fraction, Fraction] | None:
    """The least and greatest Σ w P² / ‖P‖², if the Gram matrix is the paper's diagonal one."""
    if gram.fault(scheme, "standard", HALF):
        return None
    # The matrix is the identity in the orthonormal basis, but for the top index.
    top = (0, scheme.n)
    ratios = [gram.entry(scheme, (0, 0), (0, 0)), 2 * gram.entry(scheme, top, top)]
    low, high = sorted(Fraction(repr(ratio)) for ratio in ratios)
    return low, high


def check(scheme: Scheme) -> Outcome:
    total = Fraction(int(scheme.weights.sum()), scheme.denominator)
    if total > constant(1).upper:
        explanation = f"for P = 1 and r = 1 the sum is {total}, which exceeds C₁"
        return refuted("r = 1", "the sum is too large", explanation, sum=str(total))
    return _squares(scheme) + _even_powers(scheme) + _other_powers(scheme)


def _squares(scheme: Scheme) -> Outcome:
    if (ratios := square_ratios(scheme)) is None:
        return undecided("r = 2", "r = 2: the Gram matrix is not the paper's")
    return proved(
        "r = 2", f"r = 2: the best constant is {ratios[1]}", sharp_constant=int(ratios[1])
    )


def _even_powers(scheme: Scheme) -> Outcome:
    """P^r ≥ 0, so none of its Fourier coefficients exceeds its mean. Count those that alias."""
    m, n, sums = scheme.m, scheme.n, scheme.sums
    period = [tuple(index) for index in np.argwhere(sums.support()[: 2 * m, : 2 * n]).tolist()]
    if (
        period != [(0, 0), (m, n)]
        or any(sums.value(*index) != 1 for index in period)
        or (scheme.indices() & ~triangle(m, n, closed=True)).any()
    ):
        return undecided("even r", "even r: the aliased frequencies are not the paper's")
    return proved("even r", "every even r: (r + 1)² will do", aliases=[list(z) for z in period])


def _other_powers(scheme: Scheme) -> Outcome:
    largest = {r: max(ratios.values()) for r, ratios in measured.sum_ratios(scheme).items()}
    shown = ", ".join(f"{r:g}" for r in largest)
    facts = {f"{r:g}": ratio for r, ratio in largest.items()}
    share = max(ratio / float(constant(r).lower) for r, ratio in largest.items())
    verdict = supported if share <= 1 else undecided
    summary = f"r = {shown}: hard polynomials reach {share:.0%} of the bound"
    return verdict("other r", summary, measured_ratios=facts)


CLAIM = Claim("forward-estimate", "Lemma 8", "Sums over the nodes are bounded by integrals", check)
