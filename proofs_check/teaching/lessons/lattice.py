"""The lesson on Remark 2."""

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.lattice import angles, check
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("node-counts",)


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
                table=table((r"$\ell$", r"$\ell z$", "point"), rows, 2 * d),
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, the "
        f"generator falls short of the chessboard: {check(control).explanation}.",
        exercise=rf"Which $\ell$ with $0 \le \ell < {2 * d}$ give the same point as $\ell = 1$?",
        answer=f"They are {', '.join(map(str, same))}. Their number, divided by {2 * d}, is that "
        f"node's weight {scheme.weight(1, 1)}.",
    )
