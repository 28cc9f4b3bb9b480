"""The numbers of the lesson on nodes with a common factor."""

from dataclasses import replace
from typing import Any

import numpy as np

from lissa_exact.lattice import Lattice, fold, index_set, long_side, triangle
from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.scheme import Scheme, common_factor, tally
from proofs_check.teaching.content import table


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    example = scheme if scheme.lattice.common_factor > 1 else common_factor(scheme)
    even = Lattice(example.n, example.p)
    lattices, n, m = (even, replace(even, parity=1)), even.n, even.m
    kept = [index_set(lattice, "standard") for lattice in lattices]
    rows = (
        (words.basis(a, b), words.basis(m - a, n - b), *("yes" if k[a, b] else "no" for k in kept))
        for a, b in zip(*long_side(even), strict=True)
    )
    header = ("on the long side", "its partner", "kept for $e = 0$", "kept for $e = 1$")
    k = np.arange(n * m + 1)
    return {
        "shown": even,
        "d": even.common_factor,
        "visited": np.count_nonzero(tally((fold(k, m), fold(k, n)), even.shape)),
        "side": table(header, rows, even.common_factor + 1),
        "below": int(triangle(m, n).sum()),
        "sizes": [len(lattice.indices[0]) for lattice in lattices],
        "corners": int((even.weight_numerators() == 1).sum()),
    }
