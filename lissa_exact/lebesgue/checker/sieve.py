"""Upper bounds for λ at one offset from many sites, in float64 with a proved error bound."""

import math

import numpy as np
from flint import arb

from lissa_exact.balls import working_precision
from lissa_exact.lebesgue.checker.budget import Budget
from lissa_exact.lebesgue.checker.evidence import Point
from lissa_exact.lebesgue.checker.kernel import Array, Kernel

_EPSILON = 2.0**-52
_ENTRIES_PER_BLOCK = 1 << 15


class Sieve:
    """The lattice points modulo (2m, 2n) are the (κ, κ), so translates are cyclic shifts."""

    def __init__(self, m: int, n: int) -> None:
        self.m, self.n = m, n
        self._kernel = Kernel(m, n, 128, _rounded)
        q = np.arange(m * n)
        self._order = q % m * n + q % n, q % m * n + (q + 1) % n
        i, j = np.nonzero(np.arange(m + 1)[:, None] % 2 == np.arange(n + 1) % 2)
        # Any order of the nodes is sound. A scattered one gathers deficits soonest.
        order = np.argsort(np.arange(len(i)) * 0.6180339887498949 % 1)
        i, j = i[order], j[order]
        self._orbits = [self.index(a * i, b * j) for a in (1, -1) for b in (1, -1)]
        self._weights = np.where(i % m, 2, 1) * np.where(j % n, 2, 1) / 4

    def index(self, i: Array | int, j: Array | int) -> Array:
        """The κ below 2mn with κ ≡ i (mod 2m) and κ ≡ j (mod 2n), for an even i + j."""
        turns = (j - i) // 2 * pow(self.m, -1, self.n) % self.n
        return np.asarray((i + 2 * self.m * turns) % (2 * self.m * self.n))

    def table(self, offset: Point) -> Array:
        """D((k, k + 1) + offset) for k < 2mn, at an offset in [0, ½] × [0, 1]."""
        table = np.empty(2 * self.m * self.n)
        with working_precision(self._kernel.bits):
            rows = self._kernel.dirichlet(offset[0])(np.arange(2 * self.m))
            cosines = self._kernel.cosines(np.arange(2 * self.n), offset[1])
        for k in (0, 1):
            table[k::2] = (rows[k::2] @ cosines[1 - k :: 2].T).ravel()[self._order[k]]
        return table

    def majorant(self, table: Array) -> tuple[float, float]:
        """An upper bound for λ at all sites, and the allowance for rounding that it includes."""
        mean = float(np.abs(table).mean())
        if not math.isfinite(mean):
            raise ArithmeticError("the table is not finite")
        entries = 2 * self.n * (self.n + 20) * (3 + (2 * self.m).bit_length())
        allowance = (entries + (len(table) + 16) * mean) * _EPSILON
        return mean + allowance, allowance

    def survivors(
        self, table: Array, sites: Array, threshold: float, budget: Budget
    ) -> dict[int, float]:
        """The sites where λ < threshold is not proved, each with an upper bound for λ."""
        majorant, done = self.majorant(table)[0], 0
        deficits = np.zeros(len(sites))
        while True:
            bounds = majorant - deficits / len(table)
            still_open = ~(bounds < threshold)
            sites, deficits = sites[still_open], deficits[still_open]
            if done >= len(self._weights) or len(sites) == 0:
                return dict(zip(sites.tolist(), bounds[still_open].tolist(), strict=True))
            count = min(max(4, done // 2, 4096 // len(sites)), len(self._weights) - done)
            budget.spend_on_deficits(len(sites) * count)
            step = max(1, _ENTRIES_PER_BLOCK // count)
            for start in range(0, len(sites), step):
                block = slice(start, start + step)
                deficits[block] += self._deficits(table, sites[block], slice(done, done + count))
            done += count

    def _deficits(self, table: Array, sites: Array, nodes: slice) -> Array:
        # A negative index wraps round, which is the reduction modulo 2mn.
        a, b, c, d = (table[sites - orbit[nodes, None]] for orbit in self._orbits)
        losses = np.abs(a) + np.abs(b) + np.abs(c) + np.abs(d) - np.abs(a + b + c + d)
        return np.asarray(self._weights[nodes] @ losses)


def float_below(ball: arb) -> float:
    """A float that is at most every point of the ball."""
    return math.nextafter(float(ball.lower()), -math.inf)


def _rounded(balls: list[arb]) -> Array:
    if not all(ball.rad() < 2.0**-90 for ball in balls):
        raise ArithmeticError("a table entry is not accurate enough for the error bound")
    return np.array([float(ball) for ball in balls])
