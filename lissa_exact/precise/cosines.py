"""Chebyshev-Lobatto points as balls."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb, fmpq

from lissa_exact.balls import to_fmpq
from lissa_exact.lattice import Lattice


def cosine_circle(divisions: int) -> list[arb]:
    """cos(kπ/divisions) for k = 0..2·divisions − 1."""
    quarter = [arb.cos_pi_fmpq(fmpq(k, divisions)) for k in range(divisions // 2 + 1)]
    half = quarter + [-value for value in quarter[(divisions - 1) // 2 :: -1]]
    return half + half[-2:0:-1]


def lobatto_points(divisions: int, interval: tuple[Fraction, Fraction]) -> list[arb]:
    """cos(kπ/divisions) for k = 0..divisions, carried to the interval."""
    low, high = map(to_fmpq, interval)
    middle, half = (low + high) / 2, (high - low) / 2
    # A rational cosine is mapped exactly, so that a point such as 0 has no radius.
    return [
        arb(middle + half * (cosine.mid().fmpq() if cosine.is_exact() else cosine))
        for cosine in cosine_circle(divisions)[: divisions + 1]
    ]


def node_balls(lattice: Lattice, domain: Sequence[tuple[Fraction, Fraction]]) -> list[Any]:
    """The arrays of all x and of all y coordinates, in node order."""
    return [
        np.array(lobatto_points(divisions, interval), object)[index]
        for divisions, interval, index in zip(
            lattice.divisions, domain, lattice.indices, strict=True
        )
    ]
