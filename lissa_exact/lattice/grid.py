"""The nodes as integer pairs. Every convention about their order is declared here.

With m = n + p, the pair (i, j) stands for (cos(iπ/m), cos(jπ/n)), or for
(cos(iπ/n), cos(jπ/m)) under `swap`. It is a node when i + j ≡ parity (mod 2).
Nodes are ordered by i, then j.
"""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lissa_exact import limits
from lissa_exact.errors import InputError, excerpt

Integers = NDArray[np.int64]

KINDS = {1: "vertex", 2: "edge", 4: "interior"}
"""The kind of a node, by the numerator of its weight."""


def fold(k: Integers, divisions: int) -> Integers:
    """The index in 0..divisions with the same cos(kπ/divisions) as k."""
    return divisions - np.abs(k % (2 * divisions) - divisions)


@dataclass(frozen=True)
class Lattice:
    """One family of nodes. It checks no hypothesis, so that lessons can drop one."""

    n: int
    p: int
    parity: int = 0
    swap: bool = False

    @property
    def m(self) -> int:
        return self.n + self.p

    @property
    def divisions(self) -> tuple[int, int]:
        """How many equal angles divide the x axis and the y axis."""
        return (self.n, self.m) if self.swap else (self.m, self.n)

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the full grid, and of a coefficient matrix."""
        return self.divisions[0] + 1, self.divisions[1] + 1

    @property
    def size(self) -> int:
        return ((self.m + 1) * (self.n + 1) + 1 - self.parity) // 2

    @property
    def weight_denominator(self) -> int:
        return 2 * self.m * self.n

    @cached_property
    def indices(self) -> tuple[Integers, Integers]:
        """The arrays i and j, in node order."""
        rows, columns = self.shape
        row_parity = (np.arange(rows) + self.parity) % 2 == 0
        i, j = np.nonzero(row_parity[:, None] == (np.arange(columns) % 2 == 0))
        i.flags.writeable = j.flags.writeable = False
        return i, j

    def position(self, i: Integers, j: Integers) -> Integers:
        """Where the nodes (i, j) stand in node order."""
        columns = self.shape[1]
        return i // 2 * columns + i % 2 * ((columns + 1 - self.parity) // 2) + j // 2

    def weight_numerators(self) -> Integers:
        """1 at a vertex, 2 on an edge and 4 inside, over `weight_denominator`."""
        (i, j), (across, up) = self.indices, self.divisions
        return np.where(i % across == 0, 1, 2) * np.where(j % up == 0, 1, 2)

    def curve_samples(self) -> tuple[Integers, Integers]:
        """The pairs (i, j) that the generating curve visits at t = kπ/nm, k = 0..nm.

        The curve is (cos nt, cos mt). For parity 1 it is (−cos nt, (−1)^p cos mt), which is
        the usual Padua curve when p = 1. `swap` exchanges the two coordinates.
        """
        k = np.arange(self.m * self.n + 1)
        long = fold(k + self.parity * self.m, self.m)
        short = fold(k + self.parity * (self.p % 2) * self.n, self.n)
        return (short, long) if self.swap else (long, short)


def checked_lattice(n: object, p: object, parity: object = 0, swap: object = False) -> Lattice:
    """The lattice for a user's parameters, after every hypothesis and limit is checked."""
    n, p = limits.whole_number(n, "n"), limits.whole_number(p, "p")
    if not isinstance(parity, int | np.integer) or parity not in (0, 1):
        raise InputError(f"parity must be 0 or 1, not {excerpt(parity)}")
    if not isinstance(swap, bool | np.bool_):
        raise InputError(f"swap must be True or False, not {excerpt(swap)}")
    lattice = Lattice(n, p, int(parity), bool(swap))
    limits.require_within(lattice.size, limits.NODES, "the number of nodes")
    limits.require_within(lattice.m, limits.DIVISIONS, "n + p")
    if (factor := math.gcd(n, p)) > 1:
        nearest = " or ".join(f"p = {q}" for q in nearest_coprime(n, p))
        raise InputError(
            f"n = {n} and p = {p} must be coprime, but have the common factor {factor}; "
            f"the nearest valid choice is {nearest}"
        )
    return lattice


def nearest_coprime(n: int, p: int) -> list[int]:
    """The one or two positive integers coprime to n that are closest to p."""
    rings = (
        [q for q in sorted({p - step, p + step}) if q > 0 and math.gcd(n, q) == 1]
        for step in itertools.count()
    )
    return next(ring for ring in rings if ring)
