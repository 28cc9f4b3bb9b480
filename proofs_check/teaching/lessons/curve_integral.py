"""The lesson on Lemma 3."""

from fractions import Fraction

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.curve_integral import check, curve_mean
from proofs_check.claims.scheme import HALF, Scheme, common_factor
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("curve",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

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
                table=table(("$P$", "frequencies", "mean on the curve", "integral"), rows),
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
