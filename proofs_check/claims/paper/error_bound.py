"""Corollary 12: ‖f − Lf‖∞ ≤ (1 + Λ) E(f), and the rate that follows for a Lipschitz f."""

import math

import numpy as np

from lissa_exact.rationals import decimal_text
from proofs_check.claims import measured, words
from proofs_check.claims.claim import (
    Claim,
    Facts,
    Outcome,
    Teaching,
    certified,
    not_for_changed_schemes,
    refuted,
    supported,
    undecided,
)
from proofs_check.claims.projection import reproduces
from proofs_check.claims.scheme import Scheme, no_half
from proofs_check.lesson import Basis, Step

_ROUNDING = 1e-13


def check(scheme: Scheme) -> Outcome:
    a, b = np.ogrid[: scheme.m + 1, : scheme.n + 1]
    name = f"degrees ≤ {(scheme.m - 1) // 2:,} in x and ≤ {(scheme.n - 1) // 2:,} in y"
    finite = reproduces(scheme, (2 * a < scheme.m) & (2 * b < scheme.n), name, _not_near_best)
    if finite.witness:
        return finite
    if scheme.changed:
        return finite + not_for_changed_schemes("Λ")
    factor = decimal_text(1 + scheme.lebesgue.upper, 5, "up")
    near_best = certified("near best", f"the error is at most {factor} × the best", factor=factor)
    return finite + near_best + _rate(scheme, float(factor))


def _not_near_best(polynomial: str) -> Outcome:
    explanation = (
        f"f = {polynomial} lies in the space, so its best error is 0, but the formula returns "
        "another polynomial"
    )
    return refuted("near best", "the error is no multiple of the best", explanation, f=polynomial)


def rate_constant(errors: measured.Errors) -> float:
    """The constant that the second estimate needs for the cone, whose moduli are 1/m and 1/n."""
    m = errors.n + errors.p
    return errors.largest / (math.log(m) ** 2 * (1 / m + 1 / errors.n))


def _rate(scheme: Scheme, factor: float) -> Outcome:
    here = {name: measured.errors(scheme.n, scheme.p, name) for name in measured.FUNCTIONS}
    constants = list(map(rate_constant, measured.ladder(scheme, "Lipschitz")))
    agrees = max(constants) == constants[0] and all(
        errors.largest <= factor * (errors.truncation + _ROUNDING) for errors in here.values()
    )
    shown = ", ".join(f"{errors.largest:.1e} ({name})" for name, errors in here.items())
    return (supported if agrees else undecided)(
        "Lipschitz rate",
        f"largest errors seen {shown}; the rate for r = s = 0 is {'' if agrees else 'not '}met "
        "from n = 4 to 32 (for larger r and s see the errata)",
        errors={name: errors._asdict() for name, errors in here.items()},
        rate_constants=constants,
    )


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
                table=words.table(("function", "interpolant", "cut series"), rows),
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


CLAIM = Claim(
    "error-bound", "Corollary 12", "Uniform error bounds", ("lebesgue-bounds",), check, teach
)
