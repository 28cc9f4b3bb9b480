"""The lesson on Proposition 2, Table 1."""

from fractions import Fraction

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.node_counts import check, table_one
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("self-intersections",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

    n, p, m, control = scheme.n, scheme.p, scheme.m, common_factor(scheme)
    printed = table_one(Fraction(n), Fraction(p), facts["case"])
    rows = ((name, facts[name], value) for name, value in printed.items())
    once, twice = (int((scheme.visits == k).sum()) for k in (1, 2))
    top = np.flatnonzero(scheme.visits[:, 0])
    return Teaching(
        statement=r"The samples $\gamma(k\pi/(n(n+p)))$ are the $(n+p+1)(n+1)/2$ points "
        r"$(\cos(i\pi/(n+p)), \cos(j\pi/n))$ with $i + j$ even. They form a black grid, where both "
        "indices are even, and a white one, where both are odd. Table 1 counts each kind.",
        idea="Each crossing is sampled twice and each boundary point once. The result is the dark "
        "squares of a chessboard, which are easy to count.",
        steps=(
            Step(
                Basis.ARGUED,
                rf"The cosine is one-to-one on $[0, \pi]$. Two samples are therefore equal exactly "
                f"when their indices agree, once folded into 0, …, {m} and 0, …, {n}. No numbers "
                "have to be compared.",
                rf"\gamma(t_k) = \left(\cos\frac{{k\pi}}{{{m}}}, \cos\frac{{k\pi}}{{{n}}}\right)",
            ),
            Step(
                Basis.COMPUTED,
                f"The {n * m + 1:,} samples hit {words.counted(once, 'point')} once and {twice:,} "
                "twice. These are all the grid points with an even $i + j$, and no others.",
                rf"{once} + 2 \cdot {twice} = {once + 2 * twice}",
            ),
            identities.table_one(table_one),
            Step(
                Basis.COMPUTED,
                f"This is case ({facts['case']}). The curve ends at "
                f"{words.point(scheme, *(index[-1] for index in scheme.samples))}.",
                table=table(("points", "counted on the curve", "Table 1"), rows),
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, the curve "
        f"misses part of the chessboard: {check(control).explanation}.",
        exercise="How many nodes lie on the top edge $y = 1$, and which is furthest to the left?",
        answer=f"There $j = 0$, so $i$ is even. That gives {len(top):,} nodes, the last at "
        f"{words.point(scheme, top[-1], 0)}.",
    )
