"""The lesson on Lemma 9."""

from proofs_check.claims import gram, measured, words
from proofs_check.claims.claim import (
    Facts,
)
from proofs_check.claims.paper.inverse_estimate import check, least_constant
from proofs_check.claims.scheme import Scheme, drop_node
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("forward-estimate", "coefficients")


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
                table=table(("$r$", "largest ratio", "for", "the proof's $D_r$"), rows),
            ),
        ),
        what_breaks=f"Every node is needed. Without one, {check(drop_node(scheme)).explanation}.",
        exercise=f"Compare the two sides for $P = 1 + T_{{{n}}}(y)$ and $r = 2$.",
        answer=f"The integral is 1 + 1/2, and the sum over the nodes is {words.number(rule)}.",
    )
