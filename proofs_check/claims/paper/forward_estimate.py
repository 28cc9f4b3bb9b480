"""Lemma 8: Σ w |P|^r ≤ C_r ‖P‖_r^r, with C_r = (r + 1)² e² (1 + 1/4π)²."""

from fractions import Fraction

import numpy as np
from flint import arb

from lissa_exact import Enclosure
from lissa_exact.lattice import triangle
from lissa_exact.precision import endpoints, working_precision
from proofs_check.claims import gram, measured, words
from proofs_check.claims.claim import (
    Claim,
    Facts,
    Outcome,
    Teaching,
    proved,
    refuted,
    supported,
    undecided,
)
from proofs_check.claims.scheme import HALF, Scheme
from proofs_check.lesson import Basis, Step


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


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.claims import identities

    n, m = scheme.n, scheme.m
    rows = (
        (
            f"{r:g}",
            f"{max(ratios.values()):.1f}",
            max(ratios, key=ratios.__getitem__),
            f"{float(constant(r).lower):.1f}",
        )
        for r, ratios in measured.sum_ratios(scheme).items()
    )
    outside = (4 * m, 4 * n)
    # cos⁴ has the mean 3/8, and the terms 1/2 cos 2θ and 1/8 cos 4θ.
    fourth = Fraction(3, 8) + scheme.sums.value(0, 2 * n) / 2 + scheme.sums.value(0, 4 * n) / 8
    return Teaching(
        statement=r"For $1 \le r < \infty$ and every $P$ of the interpolation space, "
        r"$\sum w_A |P(A)|^r \le C_r \|P\|_r^r$, with $C_r = (r+1)^2 e^2 (1 + 1/(4\pi))^2$.",
        idea="A polynomial of this degree cannot have spikes narrower than the gaps between the "
        "nodes. So it cannot be large at the nodes and small on average.",
        steps=(
            Step(
                Basis.COMPUTED,
                "For $r = 2$, the Gram matrix in the orthonormal basis is the identity, except for "
                f"the entry {facts['sharp_constant']} at (0, {n}). So that is the best constant, "
                f"and {words.basis(0, n)} attains it.",
            ),
            Step(
                Basis.COMPUTED,
                f"The rule's sums have the periods {2 * m} and {2 * n} in the two degrees. Within "
                f"a period they are 1 at {' and '.join(str(tuple(z)) for z in facts['aliases'])}, "
                f"and 0 elsewhere. So the rule adds up the Fourier coefficients at "
                rf"$(k \cdot {m}, l \cdot {n})$ with $k + l$ even.",
            ),
            identities.alias_count(),
            Step(
                Basis.ARGUED,
                r"For even $r$, the function $|P|^r$ is a polynomial whose frequencies have "
                r"$|k| + |l| \le r$. It is not negative, so no coefficient exceeds its mean.",
                r"\sum_A w_A |P(A)|^r \le (r+1)^2 \|P\|_r^r \le C_r \|P\|_r^r",
            ),
            Step(
                Basis.CITED,
                "For all other $r$, the paper applies an inequality of Lubinsky, Máté and Nevai "
                "for one variable, along each axis in turn. The manuscript misquotes it, and the "
                "errata give a repair.",
            ),
            Step(
                Basis.MEASURED,
                "On polynomials chosen to be hard, the ratio of the two sides stays far below "
                "$C_r$.",
                table=words.table(("$r$", "largest ratio", "for", "$C_r$"), rows),
            ),
        ),
        what_breaks="The degree must be bounded. The rule gives "
        f"{words.number(scheme.sums.value(*outside))} for {words.basis(*outside)}, and so for "
        "every power of it. But the integrals of those powers tend to 0, so no constant serves for "
        "all polynomials.",
        exercise=f"Find the ratio of the two sides for $P = T_{{{n}}}(y)$ and $r = 4$.",
        answer=f"The sum is {words.number(fourth)} and the integral is 3/8, so the ratio is "
        f"{words.number(fourth / Fraction(3, 8))}. The count of aliases allows 25.",
    )


CLAIM = Claim(
    "forward-estimate",
    "Lemma 8",
    "Sums over the nodes are bounded by integrals",
    ("quadrature",),
    check,
    teach,
)
