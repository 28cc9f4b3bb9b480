"""The lesson on Lemma 8."""

from fractions import Fraction

from proofs_check.claims import measured, words
from proofs_check.claims.claim import (
    Facts,
)
from proofs_check.claims.paper.forward_estimate import (
    constant,
)
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("quadrature",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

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
                table=table(("$r$", "largest ratio", "for", "$C_r$"), rows),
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
