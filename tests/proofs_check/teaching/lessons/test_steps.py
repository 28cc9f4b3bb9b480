"""The identities and inequalities that the lessons argue in words, tried on numbers."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

from tests.proofs_check.teaching.lessons.plain import Plain, chebyshev

PAIRS = [(1, 1), (1, 4), (2, 3), (3, 1), (3, 2)]
each_pair = pytest.mark.parametrize(("n", "p"), PAIRS)


def kernel(plain, indices, factors=lambda a, b: (1 + (a > 0)) * (1 + (b > 0))):
    return sum(factors(a, b) * chebyshev(a, b)(*plain.torus) for a, b in indices)


def norm(values, r=1):
    return np.mean(np.abs(values) ** r) ** (1 / r)


@pytest.mark.parametrize(("n", "p"), [(2, 1), (3, 2), (4, 3), (5, 1)])
def test_the_slopes_at_a_crossing(n, p):
    plain, m = Plain(n, p), n + p
    for i, j in plain.places:
        if 0 < i < m and 0 < j < n:
            times = np.array(plain.times(i, j))
            run, rise = (plain.curve(times + 1e-6) - plain.curve(times - 1e-6)).T
            slope = m * np.sin(j * np.pi / n) / (n * np.sin(i * np.pi / m))
            assert sorted(rise / run) == approx([-slope, slope], rel=1e-5)


@pytest.mark.parametrize(("n", "p"), [*PAIRS, (7, 5)])
def test_the_frequency_lemma_and_the_inverse_of_the_index_map(n, p):
    m, indices = n + p, Plain(n, p).indices
    used = [k for a, b in indices for k in {a * n + b * m, abs(a * n - b * m)}]
    assert sorted(used) == list(range(n * m + 1))
    for a, b in indices:
        larger = max(a * n, b * m)
        assert larger == (b * m if larger % m == 0 else a * n)


@pytest.mark.parametrize("parity", [0, 1])
@pytest.mark.parametrize(("n", "p"), [(1, 0), (2, 0), (3, 0), (3, 2), (2, 2), (3, 3), (4, 4)])
def test_the_rule_and_the_lagrange_polynomials_without_coprimality(n, p, parity):
    m, d = n + p, math.gcd(n, p)
    side = [(k * m // d, (d - k) * n // d) for k in range(d + 1) if 2 * k < d + 1 - parity]
    plain = Plain(n, p, parity, Plain(n, p).inner + side)
    for a, b in np.ndindex(4 * m, 4 * n):
        is_alias = a % m == b % n == 0 and (a // m + b // n) % 2 == 0
        assert plain.rule(chebyshev(a, b)) == approx(is_alias * (-1) ** (parity * a // m), abs=1e-9)
    halved = (0, n), (m / 2, n / 2)
    factors = [(1 + (a > 0)) * (1 + (b > 0)) / (1 + ((a, b) in halved)) for a, b in plain.indices]
    formula = (plain.basis(*plain.nodes) * factors).T * plain.weights
    assert formula == approx(plain.lagrange, abs=1e-9)


@each_pair
def test_the_sums_are_two_fourier_transforms(n, p):
    plain, m = Plain(n, p), n + p
    data = np.random.default_rng(1).normal(size=len(plain.places))
    at = dict(zip(plain.places, data, strict=True))
    for a, b in np.ndindex(m, n):
        halves = []
        for h in (0, 1):
            rows, columns = ([k - abs(2 * i + h - k) for i in range(k)] for k in (m, n))
            transform = np.fft.ifft2([[at[i, j] for j in columns] for i in rows])
            halves.append(np.exp(1j * np.pi * h * (a / m + b / n)) * transform[a, b] / 2)
        for index, sign in (((a, b), 1), ((m - a, b), -1), ((a, n - b), -1)):
            direct = plain.weights * data @ chebyshev(*index)(*plain.nodes)
            assert halves[0] + sign * halves[1] == approx(direct, abs=1e-12)


@pytest.mark.parametrize("r", [1, 1.5, 2, 2.5, 7])
def test_the_steps_of_the_forward_estimate(r):
    generator, theta = np.random.default_rng(2), np.arange(4200) * 2 * np.pi / 4200
    for degree in (1, 2, 3, 7) * 10:
        k = np.arange(degree + 1)[:, None]
        sizes, phases = generator.normal(size=(2, degree + 1, 1))
        g = np.abs((sizes * np.cos(k * theta + 3 * phases)).sum(axis=0)) ** r
        variation = np.abs(g - np.roll(g, 1)).sum() / (2 * np.pi)
        assert g.reshape(degree, -1).mean(axis=0).max() <= g.mean() + np.pi / degree * variation
        assert variation <= r * degree / math.sqrt(max(1, r - 1)) * g.mean()


def test_the_constant_of_the_forward_estimate_is_below_the_papers():
    r = np.geomspace(1, 1e4, 500)
    root = 1 + np.pi * r / np.sqrt(np.maximum(1, r - 1))
    assert (root < 2.9 * (r + 1)).all() and math.e * (1 + 1 / (4 * math.pi)) > 2.9
    assert (root <= 1 + np.pi * np.sqrt(r + 2) + 1e-9)[r >= 2].all()
    assert (1 + np.pi * np.sqrt(r + 2) < 0.8 * r + 5.8).all()


@each_pair
def test_the_steps_of_the_inverse_estimate(n, p):
    plain, r = Plain(n, p), 3
    everywhere, at_nodes = plain.basis(*plain.torus), plain.basis(*plain.nodes)
    coefficients = np.random.default_rng(3).normal(size=len(plain.indices))
    values, data = everywhere @ coefficients, at_nodes @ coefficients
    g = np.sign(values) * (np.abs(values) / norm(values, r)) ** (r - 1)
    products = (everywhere * g[..., None]).mean(axis=(0, 1))
    factors = [(1 + (a > 0)) * (1 + (b > 0)) for a, b in plain.inner] + [1]
    assert plain.weights * data @ at_nodes @ (factors * products) == approx(norm(values, r))

    lagrange = np.abs(everywhere @ plain.lagrange)
    kappa = (norm(kernel(plain, plain.inner)) + norm(kernel(plain, plain.indices))) / 2
    assert (lagrange.mean(axis=(0, 1)) <= kappa * plain.weights + 1e-12).all()
    for r, base in ((1.5, kappa), (3, lagrange.sum(axis=-1).max())):
        assert norm(values, r) ** r <= base ** abs(r - 2) * plain.weights @ np.abs(data) ** r


@each_pair
def test_the_lower_bound_by_averaging(n, p):
    plain, m = Plain(n, p), n + p
    plain_sum = kernel(plain, plain.indices, lambda a, b: 1)
    averages = plain_sum.mean(axis=0) + plain_sum.mean(axis=1)[:, None]
    assert np.allclose(kernel(plain, plain.indices), 4 * plain_sum - 2 * averages + 1)

    coefficients = np.random.default_rng(4).normal(size=(2 * m + 1, 2 * n + 1))

    def f(theta, phi):
        return np.polynomial.chebyshev.chebval2d(np.cos(theta), np.cos(phi), coefficients)

    shifts = [angle[::6, ::6, None] for angle in plain.torus]
    translates = sum(
        f(plain.nodes[0] + across * shifts[0], plain.nodes[1] + up * shifts[1]) / 4
        for across, up in itertools.product((1, -1), repeat=2)
    )
    lagrange = plain.basis(*plain.torus) @ plain.lagrange
    averaged = (lagrange[::6, ::6] * translates).sum(axis=-1).mean()
    assert averaged == approx(np.mean(f(*plain.torus) * plain_sum))
    assert norm(plain_sum) <= np.abs(lagrange).sum(axis=-1).max() <= math.sqrt(2 * n * m) + 1e-9
