"""The lesson on Proposition 1."""

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.curve import cell_visits, check
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ()


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

    n, m, (i, j), arcs = scheme.n, scheme.m, scheme.samples, facts["arcs"]
    path = (
        (k, words.angle(k, arcs), f"({i[k]}, {j[k]})", words.point(scheme, i[k], j[k]))
        for k in range(arcs + 1)
    )
    control, k = common_factor(scheme), (2 * arcs + 1) // 3
    return Teaching(
        statement=r"For coprime $n$ and $p$, the curve $\gamma(t) = (\cos nt, \cos (n+p)t)$, "
        r"$0 \le t \le \pi$, is the set of all points of the square with $T_{n+p}(x) = T_n(y)$.",
        idea="In angles, the curve is the path of a billiard ball that leaves a corner at 45°. "
        "The equation describes a pattern of diagonals, and the ball runs along every one.",
        steps=(
            identities.curve_equation(),
            Step(
                Basis.ARGUED,
                r"Put $x = \cos(\pi u/(n+p))$ and $y = \cos(\pi v/n)$, so that the square becomes "
                rf"a table of {m} × {n} unit cells. In each cell the solutions are one diagonal: "
                "the one whose ends have an even $u + v$.",
                r"\cos \pi u = \cos \pi v \iff u + v \in 2\mathbb{Z} \text{ or } "
                r"u - v \in 2\mathbb{Z}",
            ),
            Step(
                Basis.COMPUTED,
                rf"Between $t_k = k\pi/{arcs}$ and $t_{{k+1}}$, both $u$ and $v$ move by 1, and "
                "they turn round at the walls. Each step is such a diagonal.",
                table=table(("$k$", "$t_k$", "$(u, v)$", r"$\gamma(t_k)$"), path, arcs + 1),
            ),
            Step(
                Basis.COMPUTED,
                f"The {arcs:,} steps lie in {np.count_nonzero(cell_visits(scheme)):,} different "
                "cells. That is every cell, so no solution is left over.",
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, the ball "
        f"reaches a corner early and turns back: {check(control).explanation}.",
        exercise=rf"Where is the curve at $t = t_{{{k}}}$?",
        answer=f"Fold {k} into 0, …, {m} and into 0, …, {n}. That gives (u, v) = ({i[k]}, {j[k]}), "
        f"the point {words.point(scheme, i[k], j[k])}.",
    )
