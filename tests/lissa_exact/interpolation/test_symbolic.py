"""Exact results as SymPy expressions."""

import pytest
import sympy

import lissa_exact as le

X, Y = sympy.symbols("x y")
NODES = le.Nodes(3, 1, domain=((0, 2), (-1, 1)))


def test_nodes_and_weights_match_the_floats():
    xs, ys = zip(*le.exact_nodes(NODES), strict=True)
    assert [*map(float, xs), *map(float, ys)] == pytest.approx([*NODES.x, *NODES.y])
    assert sum(le.exact_weights(NODES)) == 1
    assert list(map(float, le.exact_weights(NODES))) == NODES.weights.tolist()


def test_a_lagrange_polynomial_is_exactly_one_and_zero():
    polynomial = le.exact_lagrange_polynomial(NODES, 3)
    values = [polynomial.subs({X: x, Y: y}).expand() for x, y in le.exact_nodes(NODES)]
    assert values == [int(k == 3) for k in range(len(NODES))]


@pytest.mark.parametrize("source", ["x^2*y - 0.1", X**2 * Y - sympy.Rational(1, 10)])
def test_a_polynomial_of_the_space_comes_back(source):
    assert le.exact_interpolant(le.Nodes(5, 2), source) == X**2 * Y - sympy.Rational(1, 10)


@pytest.mark.parametrize("source", ["exp(x)*y + i", lambda x, y: sympy.exp(x) * y + sympy.I])
def test_other_functions_match_the_floats(source):
    value = le.exact_interpolant(NODES, source).subs({X: 0.3, Y: 0.7})
    assert complex(value) == pytest.approx(le.interpolate(NODES, "exp(x)*y + i")(0.3, 0.7))


@pytest.mark.parametrize("source", [[0.1] * 10, [1] * 9, 5, "1/x", 1 / X, 0.1 * X, "9^9^9^9"])
def test_what_is_not_exact_and_finite_is_refused(source):
    with pytest.raises(le.LissaError):
        le.exact_interpolant(NODES, source)


def test_oversize():
    with pytest.raises(le.LimitError):
        le.exact_interpolant(le.Nodes(30, 1), "x")
    with pytest.raises(le.LimitError):
        le.exact_nodes(le.Nodes(1000, 1))


def test_a_high_power_is_interpolated_up_to_a_limit():
    nodes = le.Nodes(2, 1)
    assert le.exact_interpolant(nodes, "(x + y + 1)^500").subs({"x": 1, "y": 1}) == 3**500
    with pytest.raises(le.LimitError, match="degree"):
        le.exact_interpolant(nodes, "(x + y + 1)^501")


def test_long_sums_are_refused_but_a_rational_function_is_reduced():
    with pytest.raises(le.LimitError, match="number of terms"):
        le.exact_interpolant(le.Nodes(1, 198), "exp(x*y)")
    polynomial = le.exact_interpolant(le.Nodes(12, 1), "1/(2 + x + y)")
    floats = le.interpolate(le.Nodes(12, 1), "1/(2 + x + y)")
    assert len(str(polynomial)) < 20_000
    assert float(polynomial.subs({X: 1, Y: 0})) == pytest.approx(floats(1, 0))
