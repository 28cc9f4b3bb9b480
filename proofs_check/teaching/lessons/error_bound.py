"""The lesson on Corollary 12."""

from lissa_exact.rationals import decimal_text
from proofs_check.claims import measured
from proofs_check.claims.claim import (
    Facts,
)
from proofs_check.claims.paper.error_bound import check
from proofs_check.claims.scheme import Scheme, no_half
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("lebesgue-bounds",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    factor = facts["factor"]
    rows = (
        (name, f"{errors['largest']:.1e}", f"{errors['truncation']:.1e}")
        for name, errors in facts["errors"].items()
    )
    constants = ", ".join(f"{constant:.3f}" for constant in facts["rate_constants"])
    return Teaching(
        statement=r"The largest error of the interpolant is at most $1 + \Lambda$ times that of "
        r"the best polynomial of the space. For a Lipschitz function it is therefore "
        r"$O(\ln^2(n+p)/n)$, and derivatives give further powers of $1/n$.",
        idea="Interpolation leaves the best approximation as it is, and magnifies what remains by "
        "at most the Lebesgue constant.",
        steps=(
            Step(
                Basis.ARGUED,
                "Let $P$ be the best approximation, with the error $E$. Then $LP = P$.",
                r"\|f - Lf\|_\infty \le \|f - P\|_\infty + \|L(P - f)\|_\infty \le (1 + \Lambda) E",
            ),
            Step(Basis.ENCLOSED, rf"Here $1 + \Lambda \le {factor}$, for every continuous $f$."),
            Step(
                Basis.COMPUTED,
                f"The space contains all {facts['reproduced']:,} basis polynomials with "
                f"$2a < {scheme.m}$ and $2b < {scheme.n}$. So $E$ is at most the best error in "
                "that tensor space.",
            ),
            Step(
                Basis.CITED,
                "Jackson's inequality bounds that by moduli of continuity. With derivatives of the "
                "orders $r$ and $s$ it needs $n + p > 2r$ and $n > 2s$, which the manuscript "
                "omits.",
            ),
            Step(
                Basis.MEASURED,
                f"For {measured.FUNCTIONS_IN_WORDS}, compare the interpolant with the Chebyshev "
                "series cut to the same space. Each figure is a maximum over a grid.",
                table=table(("function", "interpolant", "cut series"), rows),
            ),
            Step(
                Basis.MEASURED,
                rf"For the cone at $n = 4, 8, 16, 32$, the error divided by "
                rf"$\ln^2(n+p) (1/(n+p) + 1/n)$ is {constants}. The corollary says it is bounded.",
            ),
        ),
        what_breaks=f"Without the factor 1/2 of Theorem 7, {check(no_half(scheme)).explanation}.",
        exercise="Each measurement is off by at most 0.001. How far can that move the interpolant?",
        answer=rf"By at most $0.001 \Lambda \le "
        rf"{decimal_text(scheme.lebesgue.upper / 1000, 4, 'up')}$"
        ". Errors with the signs of the $L_A$ at the maximum attain it.",
    )
