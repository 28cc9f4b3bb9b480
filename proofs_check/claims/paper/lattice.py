"""Remark 2: the nodes are a Chebyshev lattice of rank 1, with d = nm and z = (n, m)."""

import numpy as np

from lissa_exact.lattice import Integers, fold
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme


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


CLAIM = Claim("lattice", "Remark 2", "A Chebyshev lattice", check)
