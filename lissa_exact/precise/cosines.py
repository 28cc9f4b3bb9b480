"""Chebyshev-Lobatto points as balls."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import arb, fmpq

from lissa_exact.balls import to_fraction
from lissa_exact.formulas.constants import to_ball
from lissa_exact.lattice import Lattice
from lissa_exact.rectangle import Interval


def cosine_circle(divisions: int) -> list[arb]:
    """cos(kπ/divisions) for k = 0..2·divisions − 1."""
    quarter = [arb.cos_pi_fmpq(fmpq(k, divisions)) for k in range(divisions // 2 + 1)]
    half = quarter + [-value for value in quarter[(divisions - 1) // 2 :: -1]]
    return half + half[-2:0:-1]


def lobatto_points(divisions: int, interval: Interval) -> list[arb]:
    """cos(kπ/divisions) for k = 0..divisions, carried to the interval."""
    middle, half = (interval[0] + interval[1]) / 2, (interval[1] - interval[0]) / 2
    centre, radius = to_ball(middle), to_ball(half)
    # A rational cosine is mapped exactly, so that a point such as 0 has no radius.
    return [
        to_ball(middle + half * to_fraction(cosine.mid().fmpq()))
        if cosine.is_exact()
        else centre + radius * cosine
        for cosine in cosine_circle(divisions)[: divisions + 1]
    ]


def node_balls(lattice: Lattice, domain: Sequence[Interval]) -> list[Any]:
    """The arrays of all x and of all y coordinates, in node order."""
    return [
        np.array(lobatto_points(divisions, interval), object)[index]
        for divisions, interval, index in zip(
            lattice.divisions, domain, lattice.indices, strict=True
        )
    ]
