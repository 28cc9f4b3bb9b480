"""Lemma 9: ‖P‖_r^r ≤ D_r Σ w |P|^r for 1 < r < ∞."""

import numpy as np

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
from proofs_check.claims.paper import forward_estimate
from proofs_check.claims.scheme import Scheme, drop_node
from proofs_check.lesson import Basis, Step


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


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    n = scheme.n
    rows = (
        (
            f"{r:g}",
            f"{facts['measured_ratios'][f'{r:g}']:.1f}",
            min(ratios, key=ratios.__getitem__),
            f"{least_constant(r):,.0f}",
        )
        for r, ratios in measured.sum_ratios(scheme).items()
        if r > 1
    )
    one, top = (0, 0), (0, n)
    rule = sum(gram.entry(scheme, row, column) for row in (one, top) for column in (one, top))
    return Teaching(
        statement=r"For $1 < r < \infty$ there is a constant $D_r$, the same for all $n$ and $p$, "
        r"with $\|P\|_r^r \le D_r \sum w_A |P(A)|^r$ for every $P$ of the interpolation space.",
        idea="A polynomial that is small at the nodes is small on average. By duality this is the "
        "forward estimate again, applied to a partial sum of a test function.",
        steps=(
            Step(
                Basis.COMPUTED,
                "For $r = 2$ the exact Gram matrix is diagonal. With the orthonormal coefficients "
                f"$c$ it gives this identity, so the best constant is {facts['sharp_constant']}.",
                rf"\sum_A w_A P(A)^2 = \|P\|_2^2 + c_{{0,{n}}}^2",
            ),
            Step(
                Basis.ARGUED,
                r"For other $r$, write the norm as $\langle P, g \rangle$ with $\|g\|_{r'} = 1$, "
                "and replace $g$ by its partial sum $Sg$. The rule computes that inner product. "
                "Hölder's inequality and Lemma 8 then bound it, and the top index adds the 1.",
                r"D_r = \left(C_{r'}^{1/r'} \|S\|_{r'} + 1\right)^r",
            ),
            Step(
                Basis.CITED,
                r"By a theorem of Fefferman, partial sums over a rhombus have a bounded norm "
                r"$\|S\|_{r'}$. The paper uses that the bound depends on neither $n$ nor $p$. No "
                "computation for one $n$ and $p$ can confirm this.",
            ),
            Step(
                Basis.MEASURED,
                r"Hard polynomials need these constants. The last column is $D_r$ with "
                r"$\|S\|_{r'} = 1$, the least that the proof could give.",
                table=words.table(("$r$", "largest ratio", "for", "the proof's $D_r$"), rows),
            ),
        ),
        what_breaks=f"Every node is needed. Without one, {check(drop_node(scheme)).explanation}.",
        exercise=f"Compare the two sides for $P = 1 + T_{{{n}}}(y)$ and $r = 2$.",
        answer=f"The integral is 1 + 1/2, and the sum over the nodes is {words.number(rule)}.",
    )


CLAIM = Claim(
    "inverse-estimate",
    "Lemma 9",
    "Integrals are bounded by sums over the nodes",
    ("forward-estimate", "coefficients"),
    check,
    teach,
)
