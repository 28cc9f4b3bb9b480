"""General nodes, against an inverted Vandermonde matrix in a basis written out here."""

import itertools
import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from numpy.polynomial.chebyshev import chebval2d

import lissa_exact as le

PAIRS = [(1, 0), (2, 0), (3, 0), (4, 0), (2, 2), (4, 2), (6, 3), (4, 4), (3, 2), (2, 6)]
SPACES = ["standard", "alternative", "symmetric"]
CASES = list(itertools.product(PAIRS, (0, 1), (False, True), SPACES))
SAMPLES = Path(__file__).parents[2] / "samples"


def basis(n, p, parity, swap, space):
    m, matrices = n + p, []
    for a, b in itertools.product(range(m + 1), range(n + 1)):
        matrix = np.zeros((m + 1, n + 1))
        matrix[a, b] = 1
        if a * n + b * m == m * n:
            if 2 * a == m:
                keep = parity == 0
            else:
                keep = (2 * a > m) == (space == "alternative")
                matrix[m - a, n - b] = (-1) ** parity * (space == "symmetric")
        else:
            keep = a * n + b * m < m * n
        if keep:
            matrices.append(matrix.T if swap else matrix)
    return np.array(matrices)


@pytest.mark.parametrize(("pair", "parity", "swap", "space"), CASES)
def test_every_route_gives_the_vandermonde_solution(pair, parity, swap, space, tmp_path):
    nodes, matrices = le.Nodes.general(*pair, parity, swap), basis(*pair, parity, swap, space)
    values = np.random.default_rng(1).integers(-9, 10, len(nodes))
    vandermonde = np.transpose([chebval2d(nodes.x, nodes.y, c) for c in matrices])
    expected = np.tensordot(np.linalg.solve(vandermonde, values), matrices, 1)
    for digits in (None, 30):
        f = le.interpolate(nodes, values, space=space, digits=digits)
        assert np.allclose(f.coefficients.astype(float), expected, atol=1e-12, rtol=0)
        weights = le.cubature_weights(nodes, space=space, digits=digits)
        assert float(weights @ values) == pytest.approx(float(f.integral()), abs=1e-12)
        f.save(tmp_path / "f.json")
        loaded = le.load(tmp_path / "f.json")
        assert (loaded.nodes, loaded.space) == (nodes, space)
        assert np.array_equal(loaded.coefficients, f.coefficients)
        again = le.from_coefficients(nodes, f.coefficients, space=space, digits=digits)
        assert np.allclose(again.values().astype(float), values)
    kernel = le.reproducing_kernel(nodes, 0.3, -0.6, space=space).coefficients
    norms = np.outer(*(np.where(np.arange(k), 0.5, 1) for k in kernel.shape))
    assert (kernel * expected * norms).sum() == pytest.approx(chebval2d(0.3, -0.6, expected))
    le.from_coefficients(nodes, kernel, space=space)


@pytest.mark.parametrize(("parity", "space"), list(itertools.product((0, 1), SPACES)))
def test_the_exact_interpolant(parity, space):
    nodes = le.Nodes.general(2, 2, parity)
    values = list(range(len(nodes)))
    exact = le.exact_interpolant(nodes, [k * k for k in values], space=space)
    at_point = exact.subs({sympy.Symbol("x"): Fraction(1, 3), sympy.Symbol("y"): Fraction(1, 5)})
    f = le.interpolate(nodes, [k * k for k in values], space=space)
    assert float(at_point) == pytest.approx(f(1 / 3, 1 / 5))


@pytest.mark.parametrize(("n", "p", "parity"), [(480, 0, 0), (480, 0, 1), (6, 1299, 1)])
def test_long_axes(n, p, parity):
    nodes = le.Nodes.general(n, p, parity)
    values = np.random.default_rng(2).normal(size=len(nodes))
    assert np.abs(le.interpolate(nodes, values).values() - values).max() < 1e-13


@pytest.mark.parametrize(("n", "p"), [(1, 1), (2, 1), (3, 1), (2, 3), (4, 5)])
def test_the_nondegenerate_curve(n, p):
    nodes, m = le.Nodes.nondegenerate(n, p), n + p
    t = 2 * math.pi * np.arange(4 * n * m) / (4 * n * m)
    assert len(nodes) == 2 * n * m + n + m
    assert np.allclose(nodes.x[nodes.curve_order], np.sin(n * t))
    assert np.allclose(nodes.y[nodes.curve_order], np.sin(m * t))
    assert np.allclose(np.bincount(nodes.curve_order) / len(t), nodes.weights)
    f = le.interpolate(nodes, np.sin(n * t) * np.sin(m * t), order="curve")
    assert f(0.3, 0.5) == pytest.approx(0.15) and f.crossing_disagreement < 1e-13


@pytest.mark.parametrize(("pair", "parity"), list(itertools.product(PAIRS, (0, 1))))
def test_curve_order_visits_every_node_or_is_refused(pair, parity):
    nodes = le.Nodes.general(*pair, parity)
    if math.gcd(*pair) <= 1 + parity:
        assert set(nodes.curve_order) == set(range(len(nodes)))
    else:
        with pytest.raises(le.InputError, match="on no single one"):
            le.interpolate(nodes, [1.0], order="curve")


def test_xu_points_and_their_default_space():
    assert [len(le.Nodes.xu(n)) for n in (1, 2, 3, 4)] == [2, 4, 8, 12]
    f = le.interpolate(le.Nodes.xu(6), "exp(x*y)")
    assert f.space == "symmetric" and f(0.2, 0.7) == pytest.approx(f(0.7, 0.2))
    assert le.interpolate(le.Nodes.general(4, 2), "x").space == "standard"


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: le.Nodes(4, 2), r"common factor 2.*Nodes.general\(4, 2\)"),
        (lambda: le.Nodes(1, 0), "Nodes.general"),
        (lambda: le.Nodes.general(0, 1), "n must be an integer of at least 1"),
        (lambda: le.Nodes.general(2, -1), "p must be an integer of at least 0"),
        (lambda: le.Nodes.nondegenerate(3, 2), "needs an odd p"),
        (lambda: le.Nodes.nondegenerate(3, 3), "p = 1 or p = 5"),
        (lambda: le.Nodes.xu("4"), "n must be an integer"),
        (lambda: le.from_coefficients(le.Nodes.xu(1), [[0, 1], [0, 0]]), "its partner"),
    ],
)
def test_refusals(make, reason):
    with pytest.raises(le.InputError, match=reason):
        make()


def test_a_file_gets_format_2_only_if_it_needs_it(tmp_path):
    def version(nodes, space):
        le.interpolate(nodes, "x", space=space).save(tmp_path / "f.json")
        return json.loads((tmp_path / "f.json").read_text())["format"]

    assert version(le.Nodes.general(3, 2), "alternative") == 1
    assert version(le.Nodes(3, 2), "symmetric") == version(le.Nodes.xu(2), "standard") == 2
    stored = le.load(SAMPLES / "interpolant-2-xu.json")
    assert stored.nodes == le.Nodes.xu(2) and stored(0.5, 0.25) == pytest.approx(0.6875)
