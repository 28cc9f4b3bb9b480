"""Proposition 1: the Lissajous curve is the whole of T_m(x) = T_n(y) in the square."""

import numpy as np

from lissa_exact.lattice import Integers
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import Scheme, common_factor, first, tally
from proofs_check.lesson import Basis, Step


def check(scheme: Scheme) -> Outcome:
    """In angles the equation is one diagonal of each grid cell. The curve must draw them all."""
    i, j = scheme.samples
    strays = (np.abs(np.diff(i)) != 1) | (np.abs(np.diff(j)) != 1) | ((i + j)[1:] % 2 != 0)
    if stray := first(strays):
        (k,) = stray
        return refuted(
            "inclusion",
            "the curve leaves the solutions of the equation",
            f"step {k}, to {words.point(scheme, i[k + 1], j[k + 1])}, is no arc of solutions",
            step=k,
        )
    if cell := first(cell_visits(scheme) == 0):
        a, b = cell
        odd = (a + b) % 2
        ends = words.point(scheme, a, b + odd), words.point(scheme, a + 1, b + 1 - odd)
        return refuted(
            "equality",
            "the equation has solutions off the curve",
            f"the arc from {ends[0]} to {ends[1]} solves the equation, but the curve never "
            "enters its cell",
            cell=[a, b],
        )
    arcs, equation = len(i) - 1, f"{words.basis(scheme.m, 0)} = {words.basis(0, scheme.n)}"
    return proved("equality", f"the curve draws all {arcs:,} arcs of {equation}", arcs=arcs)


def cell_visits(scheme: Scheme) -> Integers:
    """How often the curve crosses each cell of the grid."""
    i, j = (np.minimum(index[:-1], index[1:]) for index in scheme.samples)
    return tally((i, j), scheme.lattice.divisions)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.claims import identities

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
                table=words.table(("$k$", "$t_k$", "$(u, v)$", r"$\gamma(t_k)$"), path, arcs + 1),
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


CLAIM = Claim("curve", "Proposition 1", "The curve and its equation", (), check, teach)
