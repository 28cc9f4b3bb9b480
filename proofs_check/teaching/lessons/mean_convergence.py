"""The lesson on Theorem 10."""

from proofs_check.claims import measured
from proofs_check.claims.claim import (
    Facts,
)
from proofs_check.claims.paper.mean_convergence import total_degree
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("inverse-estimate",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    n, m = scheme.n, scheme.m
    rows = (
        (
            f"({smooth['n']}, {smooth['p']})",
            f"{smooth['root_mean_square']:.1e}",
            *(f"{cone[norm]:.1e}" for norm in ("mean", "root_mean_square", "fourth_root")),
        )
        for smooth, cone in zip(
            *([*facts["ladder"][name], facts["errors"][name]] for name in measured.FUNCTIONS),
            strict=True,
        )
    )
    header = ("$(n, p)$", "smooth, $r = 2$", "cone, $r = 1$", "$r = 2$", "$r = 4$")
    next_degree = total_degree(scheme, n + 1) & ~total_degree(scheme, n)
    gained = int((next_degree & scheme.indices()).sum())
    return Teaching(
        statement=r"For every continuous $f$ and $1 \le r < \infty$, the interpolants converge to "
        r"$f$ in the weighted $L^r$ norm as $n \to \infty$, however $p$ is chosen for each $n$.",
        idea="Interpolation is bounded from the maximum norm to $L^r$, uniformly, and it is exact "
        "on polynomials, which are dense. Those two facts always give convergence.",
        steps=(
            Step(
                Basis.COMPUTED,
                f"All {facts['reproduced']:,} indices with $a + b \\le {n}$ are in the space, and "
                "the coefficient formula returns each basis polynomial. So $LP = P$ for every $P$ "
                f"of degree at most {n}.",
            ),
            Step(
                Basis.ARGUED,
                "Apply Lemma 9 to the interpolant $Lg$. The weights are positive and add up to 1.",
                r"\|Lg\|_r^r \le D_r \sum_A w_A |g(A)|^r \le D_r \|g\|_\infty^r",
            ),
            Step(
                Basis.ARGUED,
                "Take $g = f - P$. The case $r = 1$ follows from $r = 2$, whose norm is larger.",
                r"\|Lf - f\|_r \le (1 + D_r^{1/r}) \|f - P\|_\infty",
            ),
            Step(Basis.CITED, "By the theorem of Weierstrass, the right side tends to 0."),
            Step(
                Basis.MEASURED,
                f"These are the errors for {measured.FUNCTIONS_IN_WORDS}. The last row is for this "
                "$n$ and $p$. No table can prove a limit.",
                table=table(header, rows),
            ),
        ),
        what_breaks="Continuity is needed. Let $f$ be 1 at the nodes for all $n$, and 0 elsewhere. "
        f"Its norm is 0, but its interpolant is the constant {scheme.sums.value(0, 0)}, here and "
        "for every other $n$.",
        exercise=f"How many basis polynomials of total degree {n + 1} are in the space?",
        answer=f"They need $a/{m} + b/{n} < 1$ with $a + b = {n + 1}$. That holds for {gained:,} "
        f"of the {n + 2:,}.",
    )
