"""The kernel D(u, v) = Σ_s c_s K_s(u) cos(πsv/n), in floats or in balls.

K_s is the Dirichlet kernel sin(ℓ_s πu/2m) / sin(πu/2m), where ℓ_s counts the integers r with
|r|/m + s/n < 1, and ℓ_n = 1. c_s is 1 for s = 0 and s = n, and 2 between.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from flint import arb, arb_mat, fmpq
from numpy.typing import NDArray

from lissa_exact.balls import working_precision
from lissa_exact.lebesgue.checker.evidence import Point

Array = NDArray[Any]

_BALLS_PER_BLOCK = 1 << 18


class Kernel:
    """The two factors of D. Every entry comes from Arb's values through `convert`."""

    def __init__(self, m: int, n: int, bits: int, convert: Callable[[list[arb]], Array]) -> None:
        self.m, self.n, self.bits, self._convert = m, n, bits, convert
        self._degrees = np.arange(n + 1)
        self._lengths = 2 * np.maximum(0, (m * (n - self._degrees) - 1) // n) + 1
        with working_precision(bits):
            self._circles = {q: self._sine_circle(q) for q in (m, n)}

    def dirichlet(self, shift: fmpq) -> Callable[[Array], Array]:
        """For |shift| ≤ ½, a function from integers 0 ≤ t < 2m to the matrix K_s(t + shift)."""
        angle, lengths = shift / (2 * self.m), self._lengths.tolist()
        above = self._shifted_sines(self.m, [length * angle for length in lengths])
        below = self._shifted_sines(self.m, [angle])
        # At t = 0 the denominator may vanish, so that row is taken from Arb alone.
        scale = arb(angle).sinc_pi()
        centre = self._convert([k * arb(k * angle).sinc_pi() / scale for k in lengths])

        def rows(t: Array) -> Array:
            matrix = above(np.outer(t, self._lengths)) / below(np.where(t, t, 1)[:, None])
            matrix[t == 0] = centre
            return np.asarray(matrix)

        return rows

    def cosines(self, j: Array, shift: fmpq) -> Array:
        """The matrix c_s cos(πs(j + shift)/n), with a row for each integer j."""
        sines = self._shifted_sines(self.n, [s * shift / self.n for s in range(self.n + 1)])
        matrix = sines(2 * np.outer(j, self._degrees) + self.n)
        matrix[:, 1:-1] *= 2
        return matrix

    def _shifted_sines(self, q: int, angles: list[fmpq]) -> Callable[[Array], Array]:
        """A function from an integer matrix t to sin(πt/2q + π angles[column])."""
        sine, cosine = self._circles[q]
        if not any(angles):
            return lambda t: sine[t % (4 * q)]
        pairs = [arb.sin_cos_pi_fmpq(angle) for angle in angles]
        sin_b, cos_b = (self._convert(list(values)) for values in zip(*pairs, strict=True))
        return lambda t: sine[(turn := t % (4 * q))] * cos_b + cosine[turn] * sin_b

    def _sine_circle(self, q: int) -> tuple[Array, Array]:
        """sin(πt/2q) and cos(πt/2q) for 0 ≤ t < 4q."""
        quarter = self._convert([arb.sin_pi_fmpq(fmpq(t, 2 * q)) for t in range(q + 1)])
        half = np.concatenate([quarter, quarter[-2:0:-1]])
        sine = np.concatenate([half, -half])
        return sine, np.roll(sine, -q)


class BallKernel(Kernel):
    """Encloses the Lagrange polynomials and λ at rational points (u, v)."""

    def __init__(self, m: int, n: int, bits: int) -> None:
        super().__init__(m, n, bits, lambda balls: np.array(balls, object))
        self._known: dict[Point, arb] = {}

    def lebesgue(self, point: Point) -> arb:
        """A finite ball around λ(point)."""
        if point not in self._known:
            with working_precision(self.bits):
                total = sum(map(abs, self.lagrange(point)), arb(0))
            if not total.is_finite():
                raise ArithmeticError("the Lebesgue function was not enclosed")
            self._known[point] = total
        return self._known[point]

    def lagrange(self, point: Point) -> list[arb]:
        """Every L_A(point): first the nodes with even i, then those with odd i, by i and j."""
        with working_precision(self.bits):
            return [value for parity in (0, 1) for value in self._subgrid(point, parity)]

    def _subgrid(self, point: Point, parity: int) -> Iterator[arb]:
        # L_A = w_A Σ_s ½(K_s(u − i) + K_s(u + i)) c_s cos(πsj/n) cos(πsv/n)
        (m, n), (u, v) = (self.m, self.n), point
        nearest = (u + fmpq(1, 2)).floor()
        rows, whole = self.dirichlet(u - nearest), int(nearest % (2 * m))
        j = np.arange(parity, n + 1, 2)
        right = self.cosines(j, fmpq(0))
        right *= [arb.cos_pi_fmpq(s * v / n) / (2 * m * n) for s in range(n + 1)]
        right[j % n == 0] /= 2
        right = arb_mat(right.T.tolist())
        every_i = np.arange(parity, m + 1, 2)
        for i in np.array_split(every_i, 1 + len(every_i) * n // _BALLS_PER_BLOCK):
            left = rows((whole - i) % (2 * m))
            left += left if u in (0, m) else rows((whole + i) % (2 * m))
            left[i % m != 0] *= 2
            yield from (arb_mat(left.tolist()) * right).entries()
