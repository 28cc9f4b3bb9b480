"""Remark 2: the nodes are a Chebyshev lattice of rank 1, with d = nm and z = (n, m)."""

import numpy as np

from lissa_exact.lattice import Integers, fold
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.lesson import Basis, Step


def angles(scheme: Scheme, multiples: Integers) -> tuple[Integers, Integers]:
    """The angles of cos(πℓz/d) in [0, π], in units of π/d."""
    d = scheme.n * scheme.m
    return fold(multiples * scheme.n, d), fold(multiples * scheme.m, d)


def check(scheme: Scheme) -> Outcome:
    """Run through a whole period of the generator, and compare the two sets of angles."""
    n, m, d = scheme.n, scheme.m, scheme.n * scheme.m
    (across, up), (i, j) = angles(scheme, np.arange(2 * d)), np.nonzero(scheme.nodes)
    keys = np.sort(across * (d + 1) + up)
    generated = keys[np.diff(keys, prepend=-1) > 0]
    if len(strays := np.setxor1d(generated, i * n * (d + 1) + j * m, assume_unique=True)):
        a, b = divmod(int(strays[0]), d + 1)
        state = "is generated but is no node" if strays[0] in generated else "is never generated"
        explanation = f"({words.cosine(a, d)}, {words.cosine(b, d)}) {state}"
        return refuted("lattice", "the lattice is not the nodes", explanation, angles=[a, b])
    summary = f"z = ({n}, {m}) and d = {d:,} generate exactly the {len(generated):,} nodes"
    return proved("lattice", summary, denominator=d, generator=[n, m], points=len(generated))


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    (n, m), d, control = facts["generator"], facts["denominator"], common_factor(scheme)
    across, up = angles(scheme, np.arange(2 * d))
    rows = (
        (k, f"({k * n}, {k * m})", f"({words.cosine(across[k], d)}, {words.cosine(up[k], d)})")
        for k in range(2 * d)
    )
    same = np.flatnonzero((across == across[1]) & (up == up[1]))
    return Teaching(
        statement=r"The nodes are the Chebyshev lattice of rank 1 with $d = n(n+p)$ and "
        r"$z = (n, n+p)$: the points $\cos(\pi \ell z/d)$ for all integers $\ell$.",
        idea="Rank 1 means that the multiples of one vector give every point. Here that vector is "
        "the velocity of the curve in angles.",
        steps=(
            Step(
                Basis.CITED,
                "The definition of a Chebyshev lattice is that of Cools and Poppe. The cosine is "
                "applied to each coordinate.",
            ),
            Step(
                Basis.ARGUED,
                rf"Adding ${2 * d}$ to $\ell$ adds whole turns to both angles, so one period of "
                r"$\ell$ gives every point.",
            ),
            Step(
                Basis.COMPUTED,
                f"The {2 * d:,} multiples give {facts['points']:,} different points. They are the "
                "nodes, with none missing and none extra.",
                table=words.table((r"$\ell$", r"$\ell z$", "point"), rows, 2 * d),
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, the "
        f"generator falls short of the chessboard: {check(control).explanation}.",
        exercise=rf"Which $\ell$ with $0 \le \ell < {2 * d}$ give the same point as $\ell = 1$?",
        answer=f"They are {', '.join(map(str, same))}. Their number, divided by {2 * d}, is that "
        f"node's weight {scheme.weight(1, 1)}.",
    )


CLAIM = Claim("lattice", "Remark 2", "A Chebyshev lattice", ("node-counts",), check, teach)
