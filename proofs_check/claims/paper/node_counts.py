"""Proposition 2 and Table 1: which points the samples are, and how many of each kind."""

from fractions import Fraction
from typing import Any

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import Scheme, common_factor, first
from proofs_check.lesson import Basis, Step

_ENDS = {"a": [1, -1], "b": [-1, 1], "c": [-1, -1]}


def table_one(n: Any, p: Any, case: str) -> dict[str, Any]:
    """The printed formulas, for fractions or for symbols."""
    m = n + p
    black, white = {
        "a": ((n + 2) * (m + 1), n * (m + 1)),
        "b": ((n + 1) * (m + 2), (n + 1) * m),
        "c": ((n + 1) * (m + 1), (n + 1) * (m + 1)),
    }[case]
    return {
        "nodes": (m + 1) * (n + 1) / 2,
        "interior": (m - 1) * (n - 1) / 2,
        "boundary": 2 * n + p,
        "black": black / 4,
        "white": white / 4,
    }


def parity_case(scheme: Scheme) -> str:
    return "a" if scheme.n % 2 == 0 else "b" if scheme.p % 2 else "c"


def check(scheme: Scheme) -> Outcome:
    """Sample the curve, remove repeats by index, and only then look at the formulas."""
    sampled, case = scheme.visits > 0, parity_case(scheme)
    total, interior = int(sampled.sum()), int(sampled[1:-1, 1:-1].sum())
    counts = {
        "nodes": total,
        "interior": interior,
        "boundary": total - interior,
        "black": int(sampled[::2, ::2].sum()),
        "white": int(sampled[1::2, 1::2].sum()),
    }
    found = Outcome((), counts | {"case": case})
    if place := first(sampled != scheme.nodes):
        state = "is a sample but no node" if sampled[place] else "is a node but no sample"
        return found + refuted(
            "nodes",
            "the nodes are not the samples of the curve",
            f"{words.point(scheme, *place)} {state}: the curve gives {total:,} points, and the "
            f"scheme has {scheme.size:,}",
            point=list(place),
        )
    i, j = scheme.samples
    end = [1 - 2 * Fraction(int(i[-1]), scheme.m), 1 - 2 * Fraction(int(j[-1]), scheme.n)]
    printed = table_one(Fraction(scheme.n), Fraction(scheme.p), case) | {"end": _ENDS[case]}
    for name, value in (counts | {"end": end}).items():
        if value != printed[name]:
            explanation = f"the entry for {name} is {printed[name]}, but the curve gives {value}"
            return found + refuted("counts", "Table 1 is wrong", explanation, entry=name)
    summary = "{nodes:,} nodes: {interior:,} interior, {boundary:,} boundary; {black:,} black, "
    return found + proved("counts", (summary + "{white:,} white").format(**counts))


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.claims import identities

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
                table=words.table(("points", "counted on the curve", "Table 1"), rows),
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, the curve "
        f"misses part of the chessboard: {check(control).explanation}.",
        exercise="How many nodes lie on the top edge $y = 1$, and which is furthest to the left?",
        answer=f"There $j = 0$, so $i$ is even. That gives {len(top):,} nodes, the last at "
        f"{words.point(scheme, top[-1], 0)}.",
    )


CLAIM = Claim(
    "node-counts",
    "Proposition 2, Table 1",
    "The nodes and their numbers",
    ("self-intersections",),
    check,
    teach,
)
