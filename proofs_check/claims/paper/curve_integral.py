"""Lemma 3: the mean along the curve is the weighted integral, but for the T_km(x) T_kn(y)."""

from fractions import Fraction

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import HALF, Scheme, common_factor
from proofs_check.lesson import Basis, Step


def curve_mean(scheme: Scheme, a: int, b: int) -> Fraction:
    """The mean of T_a(x) T_b(y) along the curve. Of its two cosines, only a constant survives."""
    frequencies = a * scheme.n + b * scheme.m, a * scheme.n - b * scheme.m
    return Fraction(frequencies.count(0), 2)


def check(scheme: Scheme) -> Outcome:
    """The solutions of an = bm repeat with the period (m, n), so one period covers all degrees."""
    n, m = scheme.n, scheme.m
    degrees = np.arange(1, m + 1)
    exceptions = [[int(a), int(a * n // m)] for a in degrees[degrees * n % m == 0]]
    a, b = exceptions[0]
    mean = curve_mean(scheme, a, b)
    if exceptions != [[m, n]]:
        return refuted(
            "identity",
            "the two integrals differ on a polynomial that the lemma allows",
            f"{words.basis(a, b)} meets the hypothesis and has the integral 0, but its mean along "
            f"the curve is {mean}",
            polynomial=[a, b],
            mean=str(mean),
        )
    summary = f"the integrals agree in every degree, except at multiples of the index ({m}, {n})"
    return proved("identity", summary, first_exception=[a, b], its_mean=str(mean))


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.claims import identities

    n, m, control = scheme.n, scheme.m, common_factor(scheme)
    examples = dict.fromkeys([(0, 0), (1, 0), (1, 1), (m, 0), (m - 1, n), (m, n), (2 * m, 2 * n)])
    rows = (
        (
            words.basis(a, b),
            f"{a * n + b * m}, {abs(a * n - b * m)}",
            curve_mean(scheme, a, b),
            int(a == b == 0),
        )
        for a, b in examples
    )
    # The square of T_m(x) − T_n(y), by the product formula.
    square = {(0, 0): Fraction(1), (2 * m, 0): HALF, (0, 2 * n): HALF, (m, n): Fraction(-2)}
    mean = sum(factor * curve_mean(scheme, *index) for index, factor in square.items())
    return Teaching(
        statement="Take the product Chebyshev weight on the square. If a polynomial $P$ is "
        "orthogonal to every $T_{k(n+p)}(x) T_{kn}(y)$, "
        r"$k \ge 1$, then its weighted integral is the mean of "
        r"$P(\gamma(t))$ over $0 \le t \le \pi$.",
        idea="The curve fills the square so evenly that only a polynomial which oscillates in step "
        "with it can tell the two averages apart.",
        steps=(
            Step(
                Basis.ARGUED,
                "Both sides are linear, so it is enough to take $P = T_a(x) T_b(y)$. Its weighted "
                "integral is 1 for $a = b = 0$, and 0 otherwise.",
            ),
            identities.product_formula(),
            Step(
                Basis.COMPUTED,
                "A cosine with an integer frequency has the mean 0, unless that frequency is 0. So "
                rf"the two sides differ exactly when $a \cdot {n} = b \cdot {m}$ and $a > 0$.",
                table=words.table(("$P$", "frequencies", "mean on the curve", "integral"), rows),
            ),
            Step(
                Basis.COMPUTED,
                f"Subtracting ({m}, {n}) from a solution gives another. Among $a = 1, \\ldots, "
                f"{m}$ the only solution is {tuple(facts['first_exception'])}, so the exceptions "
                "are its multiples. The hypothesis removes just those.",
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, there are "
        f"more exceptions: {check(control).explanation}.",
        exercise=f"Compare the two averages for $P = (T_{{{m}}}(x) - T_{{{n}}}(y))^2$.",
        answer=f"The integral is {square[0, 0]}, but the mean along the curve is {mean}, since $P$ "
        f"vanishes there. It contains {words.basis(m, n)}, so the lemma does not apply.",
    )


CLAIM = Claim("curve-integral", "Lemma 3", "From the square to the curve", ("curve",), check, teach)
