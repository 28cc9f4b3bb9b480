"""The structured routes against sums over all nodes and all pairs."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from lissa_exact import CosineNumber, cos_pi
from lissa_exact.exact.lagrange import kernel_value
from lissa_exact.exact.sums import RuleSums, doubled_cosine_sums
from lissa_exact.lattice import Lattice
from proofs_check.claims import gram, measured
from proofs_check.claims.paper import forward_estimate, quadrature
from proofs_check.claims.paper.self_intersections import critical_points
from proofs_check.claims.scheme import HALF, WHAT_IFS, checked_scheme, paper_scheme
from tests.proofs_check.claims.probes import vandermonde

SMALL = [(1, 1), (1, 4), (2, 1), (2, 3), (3, 1), (3, 2), (4, 3)]


@pytest.mark.parametrize("space", ["standard", "alternative"])
@pytest.mark.parametrize(("n", "p"), SMALL)
def test_every_pair_in_exact_arithmetic(n, p, space):
    scheme = checked_scheme(n, p)
    nodes, factors = np.argwhere(scheme.nodes).tolist(), scheme.factors(space)
    for first, second in itertools.product(nodes, repeat=2):
        assert scheme.weight(*first) * kernel_value(factors, first, second) == (first == second)


@pytest.mark.parametrize(("n", "p"), SMALL[:6])
def test_both_printed_forms_for_every_pair(n, p):
    scheme, m = checked_scheme(n, p), n + p

    def term(a, b, *points):
        values = [cos_pi(Fraction(a * i, m)) * cos_pi(Fraction(b * j, n)) for i, j in points]
        return 2 ** ((a > 0) + (b > 0)) * values[0] * values[1]

    inner = [(a, b) for a in range(m) for b in range(n) if Fraction(a, m) + Fraction(b, n) < 1]
    for pair in itertools.product(np.argwhere(scheme.nodes).tolist(), repeat=2):
        small, top = sum(term(*index, *pair) for index in inner), term(0, n, *pair)
        large = sum(term(*index, *pair) for index in [*inner, (0, n)])
        forms = (scheme.weight(*pair[0]) * form for form in (large - top / 2, small + top / 2))
        assert all(value == (pair[0] == pair[1]) for value in forms)


@given(arrays(np.int64, st.integers(2, 31), elements=st.integers(-1, 1)))
def test_one_dimensional_sums(weights):
    divisions = len(weights) - 1
    for a, (value, irrational) in enumerate(zip(*doubled_cosine_sums(weights), strict=True)):
        terms = (
            2 * int(w) * cos_pi(Fraction(a * k, divisions)) for k, w in enumerate(weights) if w
        )
        assert sum(terms, CosineNumber()).as_fraction() == (None if irrational else value)


@given(
    arrays(np.int64, st.tuples(st.integers(2, 7), st.integers(2, 5)), elements=st.integers(-2, 2))
)
def test_two_dimensional_sums_of_any_weights(weights):
    sums, (m, n) = RuleSums(weights, 7), np.subtract(weights.shape, 1)
    across, up = (np.cos(np.pi * np.outer(range(3 * k), range(k + 1)) / k) for k in (m, n))
    truth = across @ weights @ up.T / 7
    values = [float(sums.value(a, b)) for a, b in np.ndindex(truth.shape)]
    assert values == pytest.approx(truth.ravel(), abs=1e-12)
    assert np.abs(truth[: 2 * m + 1, : 2 * n + 1][~sums.support()]).max(initial=0) < 1e-12


@st.composite
def disturbed_schemes(draw):
    """Small index sets and moved weights, so that faults can hide anywhere, or be absent."""
    n, p, parity = draw(st.tuples(st.integers(1, 4), st.integers(0, 4), st.integers(0, 1)))
    scheme = paper_scheme(Lattice(n, p, parity))
    weights, inner = scheme.weights.copy(), np.zeros_like(scheme.inner)
    exactness = np.zeros_like(scheme.exactness)
    points = st.tuples(st.integers(0, scheme.m), st.integers(0, scheme.n))
    for source, target in draw(st.lists(st.tuples(points, points), max_size=1)):
        weights[source] -= 1
        weights[target] += 1
    for index in draw(st.lists(points, max_size=3)):
        inner[index] = exactness[index] = True
    return scheme.but(weights=weights, inner=inner, exactness=exactness)


@pytest.mark.parametrize("space", ["standard", "alternative"])
@given(disturbed_schemes())
def test_a_fault_is_found_just_if_the_full_gram_matrix_has_one(space, scheme):
    factors, weights = scheme.factors(space), scheme.weights[scheme.nodes] / scheme.denominator
    values = vandermonde(scheme, factors)
    matrix = values.T @ (weights[:, None] * values)
    fault = gram.fault(scheme, space, HALF)
    assert (fault is None) == np.allclose(matrix, np.diag(1 / factors[factors != 0]))
    indices = list(map(tuple, np.argwhere(factors).tolist()))
    wrong = np.argwhere(np.abs(matrix - np.diag(1 / factors[factors != 0])) > 1e-9)
    listed = {found[:2] for found in gram.faults(scheme, factors)}
    assert listed == {(indices[row], indices[column]) for row, column in wrong}
    if fault:
        row, column = map(indices.index, fault[:2])
        assert float(fault.found) == pytest.approx(matrix[row, column], abs=1e-12)
        assert fault.found != fault.expected


@given(disturbed_schemes())
def test_quadrature_failures_are_those_of_the_full_sums(scheme):
    sums = scheme.weights[scheme.nodes] @ vandermonde(scheme, scheme.exactness) / scheme.denominator
    indices = map(tuple, np.argwhere(scheme.exactness).tolist())
    wrong = {z for z, value in zip(indices, sums, strict=True) if abs(value - (z == (0, 0))) > 1e-9}
    assert {failure[:2] for failure in quadrature.failures(scheme, scheme.exactness)} == wrong


def test_rules_with_one_node_or_none():
    scheme = checked_scheme(3, 2)
    nothing = scheme.but(weights=0 * scheme.weights)
    assert [found[:2] for found in quadrature.failures(nothing, scheme.exactness)] == [(0, 0)]
    one = scheme.but(weights=np.pad([[30]], ((0, 5), (0, 3))))
    assert len(list(quadrature.failures(one, scheme.exactness))) == scheme.exactness.sum() - 1


@pytest.mark.parametrize(("n", "p"), [(2, 1), (3, 2), (2, 2), (4, 2)])
def test_aliased_pairs_of_the_full_grid(n, p):
    scheme = paper_scheme(Lattice(n, p))
    factors = np.ones_like(scheme.weights)
    values, indices = vandermonde(scheme, factors), list(np.ndindex(factors.shape))
    matrix = values.T * scheme.weights[scheme.nodes] @ values / scheme.denominator
    wrong = np.argwhere(np.abs(matrix - np.eye(len(indices))) > 1e-9)
    listed = {found[:2] for found in gram.faults(scheme, factors)}
    assert listed == {(indices[row], indices[column]) for row, column in wrong}


@pytest.mark.parametrize("change", WHAT_IFS)
@pytest.mark.parametrize(("n", "p"), SMALL)
def test_a_changed_scheme_really_has_no_lagrange_basis(n, p, change):
    scheme = checked_scheme(n, p, change)
    factors, weights = scheme.factors(), scheme.weights[scheme.nodes] / scheme.denominator
    values = vandermonde(scheme, factors)
    cardinal = values * factors[factors != 0] @ values.T * weights
    assert values.shape[1] > scheme.size or not np.allclose(cardinal, np.eye(scheme.size))


@pytest.mark.parametrize("degree", [1, 2, 3, 6, 11, 16])
def test_critical_points_over_the_rationals(degree):
    value = sympy.chebyshevt_poly(degree, sympy.Symbol("x"), polys=True)
    others = value - 1, value + 1, value.diff().diff()
    assert critical_points(degree) == tuple(value.diff().gcd(f).degree() for f in others)


def test_the_papers_constants():
    for r in (1, 1.5, 4):
        lower, upper = forward_estimate.constant(r)
        expected = ((r + 1) * np.e * (1 + 1 / (4 * np.pi))) ** 2
        assert (float(lower), float(upper)) == pytest.approx((expected, expected), 1e-14)


def test_measured_norms_against_known_integrals():
    ratios = measured.sum_ratios(checked_scheme(3, 2))
    assert ratios[1]["Tₙ(y)"] == pytest.approx(np.pi / 2, 1e-3)
    assert ratios[3]["Tₙ(y)"] == pytest.approx(3 * np.pi / 4, 1e-5)
    assert ratios[5]["the constant"] == pytest.approx(1)


@pytest.mark.parametrize("seed", range(12))
def test_every_fault_of_sparse_rational_rules(seed):
    """On this grid all sums are rational, so the integer screen alone picks the entries."""
    weights = np.random.default_rng(seed).choice([-1, 0, 0, 0, 1], (4, 3)) * (seed > 0)
    scheme, factors = checked_scheme(2, 1).but(weights=weights), np.ones((4, 3), np.int64)
    values, indices = vandermonde(scheme, factors), list(np.ndindex(4, 3))
    matrix = values.T * weights[scheme.nodes] @ values / scheme.denominator
    wrong = np.argwhere(np.abs(matrix - np.eye(12)) > 1e-9)
    listed = {found[:2] for found in gram.faults(scheme, factors)}
    assert listed == {(indices[row], indices[column]) for row, column in wrong}
