"""Norms and errors in floating point, on a grid finer than the nodes'. They prove nothing."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lissa_exact import Nodes, interpolate
from lissa_exact.arrays import Floats
from lissa_exact.fast.cosines import lobatto_points
from lissa_exact.lattice import Lattice, index_set
from lissa_exact.lattice.choice import nearest_coprime
from proofs_check.claims.scheme import Scheme, kernel_of, once_per_scheme

EXPONENTS = (1.0, 1.5, 3.0, 5.0)
FUNCTIONS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "smooth": lambda x, y: 1 / (1 + 4 * x * x + 4 * y * y),
    "Lipschitz": lambda x, y: np.hypot(x - 0.2, y + 0.3),
}
FUNCTIONS_IN_WORDS = (
    r"the smooth function $1/(1 + 4x^2 + 4y^2)$ and the Lipschitz cone "
    r"$\sqrt{(x - 0.2)^2 + (y + 0.3)^2}$"
)


class Errors(NamedTuple):
    """Norms of f − Lf, and the largest error of f's own Chebyshev series, cut to the space."""

    n: int
    p: int
    mean: float
    root_mean_square: float
    fourth_root: float
    largest: float
    truncation: float


class FineGrid:
    """Chebyshev-Lobatto points out of step with the nodes, and the trapezoid rule in the angles."""

    def __init__(self, lattice: Lattice) -> None:
        from scipy.fft import next_fast_len

        refinement = min(32, max(3, math.isqrt(100_000 // (lattice.m * lattice.n))))
        self.divisions = [next_fast_len(refinement * side + 12) for side in lattice.divisions]
        self._weights = [np.pad(np.ones(d - 1), 1, constant_values=0.5) / d for d in self.divisions]

    def sample(self, function: Callable[[Floats, Floats], Floats]) -> Floats:
        x, y = map(lobatto_points, self.divisions)
        return function(x[:, None], y)

    def values(self, coefficients: Floats) -> Floats:
        return cosine_sums(coefficients, self.divisions)

    def coefficients(self, values: Floats, shape: tuple[int, ...]) -> Floats:
        """The means of the values times each T_a(x) T_b(y)."""
        across, up = self._weights
        return cosine_sums(values * across[:, None] * up, self.divisions)[: shape[0], : shape[1]]

    def mean(self, values: Floats) -> float:
        return float(self._weights[0] @ values @ self._weights[1])


def cosine_sums(matrix: Floats, divisions: list[int]) -> Floats:
    """Σ matrix[a, b] cos(aiπ/divisions[0]) cos(bjπ/divisions[1]), for each i and j."""
    from scipy.fft import dct

    for side in divisions:
        halved = np.zeros((matrix.shape[1], side + 1))
        halved[:, : len(matrix)] = matrix.T
        halved[:, 1:-1] /= 2
        matrix = dct(halved, type=1, overwrite_x=True)
    return matrix


def hard_polynomials(scheme: Scheme) -> dict[str, Floats]:
    """Coefficient matrices that make the sum over the nodes large or small against the integral."""
    m, n, kernel = scheme.m, scheme.n, kernel_of(scheme.indices()).astype(float)
    a, b = np.ogrid[: m + 1, : n + 1]
    at_hole = kernel * (-1.0) ** (a if m % 2 else b)
    signs = np.sign(cosine_sums(at_hole, [m, n]).round(9)) * scheme.weights.astype(float)
    i, j = m // 2, n // 2 + (m // 2 + n // 2) % 2
    return {
        "the constant": 1.0 * ((a == 0) & (b == 0)),
        "Tₙ(y)": 1.0 * ((a == 0) & (b == n)),
        "the kernel at a vertex": kernel,
        "the kernel at an inner node": kernel
        * np.cos(np.pi * a * i / m)
        * np.cos(np.pi * b * j / n),
        "the kernel at a corner that is no node": at_hole,
        "a smoothed peak": kernel * (1 - (a / m + b / n) ** 2),
        "the interpolant of the worst signs": scheme.factors() * cosine_sums(signs, [m, n]),
        "seeded noise": np.random.default_rng([n, m]).standard_normal(kernel.shape) * (kernel > 0),
    }


@once_per_scheme
def sum_ratios(scheme: Scheme) -> dict[float, dict[str, float]]:
    """Σ w |P|^r over ‖P‖_r^r, for each exponent r and each hard polynomial P."""
    grid, ratios = FineGrid(scheme.lattice), {r: dict[str, float]() for r in EXPONENTS}
    for name, coefficients in hard_polynomials(scheme).items():
        everywhere = np.abs(grid.values(coefficients))
        at_nodes = np.abs(cosine_sums(coefficients, [scheme.m, scheme.n]))
        for r in EXPONENTS:
            rule = (at_nodes**r * scheme.weights).sum() / scheme.denominator
            ratios[r][name] = float(rule / grid.mean(everywhere**r))
    return ratios


def ladder(scheme: Scheme, name: str) -> list[Errors]:
    """The errors for n = 4, 8, 16 and 32, with p/n near the scheme's, but at most about 3."""
    slope = min(3, scheme.p / scheme.n)
    return [errors(n, nearest_coprime(n, math.ceil(slope * n))[0], name) for n in (4, 8, 16, 32)]


@lru_cache(maxsize=512)
def errors(n: int, p: int, name: str) -> Errors:
    """The errors of the library's interpolant of one of `FUNCTIONS`."""
    nodes, function = Nodes(n, p), FUNCTIONS[name]
    grid, interpolant = FineGrid(nodes._lattice), interpolate(nodes, function).coefficients
    truth, kernel = grid.sample(function), kernel_of(index_set(nodes._lattice, "standard"))
    truncation = np.abs(truth - grid.values(kernel * grid.coefficients(truth, kernel.shape))).max()
    error = np.abs(truth - grid.values(interpolant))
    first, second, fourth = (grid.mean(error**r) ** (1 / r) for r in (1, 2, 4))
    return Errors(n, p, first, second, fourth, float(error.max()), float(truncation))
