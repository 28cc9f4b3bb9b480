"""What `interpolate` takes as input, and the polynomials that come with it."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import lissa_exact as le

X, Y = sympy.symbols("x y")
NODES = le.Nodes(4, 3, domain=((0, 2), (-1, 0.5)))
both_precisions = pytest.mark.parametrize("digits", [None, 25])
each_space = pytest.mark.parametrize("space", ["standard", "alternative"])


def test_every_source_gives_the_same_floats():
    values = np.exp(NODES.x * NODES.y)
    sources = [lambda x, y: np.exp(x * y), lambda x, y: math.exp(x * y), "exp(x*y)"]
    sources += [sympy.exp(X * Y), values.tolist(), list(map(str, values)), values.repeat(2)[::2]]
    for source in sources:
        assert_allclose(le.interpolate(NODES, source).values(), values, atol=1e-14)


def test_every_source_gives_the_same_digits():
    exact = [sympy.exp(x * y) for x, y in le.exact_nodes(NODES)]
    sources = [lambda x, y: mpmath.exp(x * y), "exp(x*y)", sympy.exp(X * Y), exact]
    results = [le.interpolate(NODES, source, digits=60)(2, "0.5") for source in sources]
    with mpmath.workdps(70):
        assert all(type(r) is mpmath.mpf and abs(r - mpmath.e) < 1e-60 for r in results)


@both_precisions
def test_constants_branches_and_reductions(digits):
    for source, expected in (
        (lambda x, y: 2, 2),
        (sympy.Integer(2), 2),
        (lambda x, y: x if x > y else y, np.maximum(NODES.x, NODES.y)),
        (lambda x, y: np.max([x, y]), np.maximum(NODES.x, NODES.y)),
    ):
        values = le.interpolate(NODES, source, digits=digits).values()
        assert_allclose(values.astype(float), expected, atol=1e-14)


def test_a_callable_may_not_lose_digits_silently():
    with pytest.raises(le.InputError, match="holds 16 digits"):
        le.interpolate(NODES, lambda x, y: math.exp(x), digits=30)
    with pytest.raises(le.InputError, match="must accept mpmath numbers"):
        le.interpolate(NODES, lambda x, y: np.exp(x), digits=30)


@both_precisions
def test_many_data_sets_act_as_each_alone(digits):
    data = np.random.default_rng(0).normal(size=(len(NODES), 2, 3, 2)) @ [1, 1j]
    many, one = (le.interpolate(NODES, d, digits=digits) for d in (data, data[:, 1, 2]))
    for operation in (
        lambda f: f([0.5, 1], 0),
        lambda f: f.grid([0.5, 1], [0, 0.1, 0.2]),
        lambda f: f.coefficients,
        lambda f: f.orthonormal_coefficients,
        lambda f: f.values(),
        lambda f: f.derivative(1, 1).integral(),
        lambda f: f.weighted_integral(),
        lambda f: f.error_estimate(),
    ):
        together, alone = (np.asarray(operation(f), complex) for f in (many, one))
        assert together.shape == (*alone.shape, 2, 3)
        assert_allclose(together[..., 1, 2], alone, atol=1e-13)


@both_precisions
def test_curve_readings_are_averaged_and_compared(digits):
    values = np.arange(len(NODES), dtype=float)
    readings = values[NODES.curve_order]
    assert NODES.kinds[NODES.curve_order[1]] == "interior"
    readings[1] += 0.5
    values[NODES.curve_order[1]] += 0.25
    f = le.interpolate(NODES, readings, order="curve", digits=digits)
    assert_allclose(f.values().astype(float), values, atol=1e-13)
    assert f.crossing_disagreement == 0.5
    assert le.interpolate(NODES, values).crossing_disagreement is None


@both_precisions
@each_space
def test_lagrange_polynomials_and_cubature_weights(digits, space):
    weights = le.cubature_weights(NODES, digits=digits, space=space).astype(float)
    assert weights.sum() == pytest.approx(3)
    for index, unit in enumerate(np.eye(len(NODES))):
        f = le.lagrange_polynomial(NODES, index, digits=digits, space=space)
        assert_allclose(f(NODES.x, NODES.y).astype(float), unit, atol=1e-14)
        assert float(f.integral()) == pytest.approx(weights[index], abs=1e-15)


@both_precisions
@each_space
def test_the_kernel_reproduces_the_space(digits, space):
    f = le.interpolate(NODES, np.sin(np.arange(len(NODES)) ** 2), space=space)
    kernel = le.reproducing_kernel(NODES, 0.3, -0.2, digits=digits, space=space)
    gauss = np.polynomial.chebyshev.chebpts1(10)
    axes = 1 + gauss, 0.75 * gauss - 0.25
    assert (f.grid(*axes) * kernel.grid(*axes).astype(float)).mean() == pytest.approx(f(0.3, -0.2))


def with_entry(entry):
    return [1.0, 2.0, entry] + [0.0] * (len(NODES) - 3)


@both_precisions
@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([1, 2], "expected 20 values"),
        (3.0, "expected 20 values"),
        (np.zeros((20, 0)), "expected 20 values"),
        (with_entry(np.nan), "node 2 .* not finite"),
        (with_entry(complex(0, np.inf)), "node 2 .* not finite"),
        (with_entry(None), "None"),
        (with_entry("one"), "'one'"),
        (with_entry([1, 2]), "number"),
        (np.ma.masked_equal(with_entry(7), 7), "entry 2 is masked"),
        (X + sympy.Symbol("z"), "x, z"),
        (sympy.Function("g")(X), "function|SymPy"),
        (sympy.Integral(sympy.Function("g")(X), X), "function|SymPy"),
        (lambda x: x, "the function failed at node 0"),
        (lambda x, y: 1 / x, "node 17|node 18"),
    ],
)
def test_bad_sources(source, message, digits):
    with pytest.raises(le.InputError, match=message):
        le.interpolate(NODES, source, digits=digits)


@pytest.mark.parametrize(
    "call",
    [
        lambda: le.interpolate((4, 3), "x"),
        lambda: le.interpolate(NODES, "x", space="other"),
        lambda: le.interpolate(NODES, "x", order="other"),
        lambda: le.interpolate(NODES, "x", order="curve"),
        lambda: le.interpolate(NODES, "x", digits=0),
        lambda: le.interpolate(NODES, "x", digits=2.5),
        lambda: le.interpolate(NODES, with_entry(Fraction(10**400))),
        lambda: le.lagrange_polynomial(NODES, 20),
        lambda: le.lagrange_polynomial(NODES, -1),
        lambda: le.reproducing_kernel(NODES, [0, 1], 0),
        lambda: le.from_coefficients(NODES, np.zeros((5, 8))),
        lambda: le.from_coefficients(NODES, np.ones((8, 5))),
        lambda: le.from_coefficients(NODES, np.full((8, 5), np.nan)),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(le.InputError):
        call()


@pytest.mark.parametrize(("n", "digits"), [(2, 10**6), (3000, 20), (1000, 1000)])
def test_oversize_precision(n, digits):
    with pytest.raises(le.LimitError):
        le.interpolate(le.Nodes(n, 1), "x", digits=digits)


@both_precisions
def test_a_function_may_return_one_part_for_each_data_set(digits):
    # As many data sets as nodes, so that the shape alone cannot tell the axes apart.
    f = le.interpolate(le.Nodes(1, 1), lambda x, y: (x, y, x + y), digits=digits)
    assert f(0.5, 0.25).astype(float) == pytest.approx([0.5, 0.25, 0.75])


def test_a_point_may_be_a_sympy_constant():
    f = le.interpolate(NODES, "x^2", digits=40)
    assert abs(f(sympy.sqrt(2) / 2, 0) - 0.5) < 1e-40
