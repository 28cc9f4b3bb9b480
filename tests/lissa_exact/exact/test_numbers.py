"""Exact cosine numbers, against floats and SymPy."""

import math
import operator
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import lissa_exact as le
from lissa_exact import CosineNumber, cos_pi

angles = st.fractions(-3, 3, max_denominator=12)


@given(angles, angles)
def test_the_product_formula_holds_exactly(a, b):
    assert 2 * cos_pi(a) * cos_pi(b) == cos_pi(a + b) + cos_pi(a - b)


@given(
    angles, angles, st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
)
def test_arithmetic_agrees_with_floats(a, b, operation):
    exact = operation(cos_pi(a), 2 - cos_pi(b))
    expected = operation(math.cos(math.pi * a), 2 - math.cos(math.pi * b))
    assert float(exact) == pytest.approx(expected, abs=1e-13)


def test_order_is_decided_far_below_float64():
    number, tiny = cos_pi("1/7"), Fraction(1, 10**200)
    assert number - tiny < number < number + tiny
    assert (number - 1) ** 201 < 0 < abs((number - 1) ** 201)
    assert number <= number**3 / number**2 <= number


@pytest.mark.parametrize(
    "number", [cos_pi("1/5"), cos_pi("2/7") / 3 + 1, cos_pi("1/8") ** 2, CosineNumber("-2/3")]
)
def test_minimal_polynomials_agree_with_sympy(number):
    expected = sympy.minimal_polynomial(number.to_sympy(), polys=True).all_coeffs()
    assert list(number.minimal_polynomial()) == expected
    assert float(number.to_sympy()) == pytest.approx(float(number))
    assert pickle.loads(pickle.dumps(number)) == number


def test_rational_numbers_are_recognised():
    assert (cos_pi("1/4") ** -2).as_fraction() == 2
    assert cos_pi("1/4").as_fraction() is None
    assert (repr(cos_pi("2/3")), repr(cos_pi("1/4"))) == ("-1/2", "sqrt(2)/2")


def test_refusals():
    with pytest.raises(ZeroDivisionError):
        1 / cos_pi("1/2")
    with pytest.raises(TypeError, match="not exact"):
        cos_pi("1/5") + 0.1
    with pytest.raises(le.LimitError):
        cos_pi("1/1000003")
    with pytest.raises(le.LimitError):
        cos_pi("1/1009") + cos_pi("1/1013")
    with pytest.raises(le.LimitError):
        cos_pi("1/2003").minimal_polynomial()


@pytest.mark.parametrize("half", [0.5, Fraction(1, 2), sympy.Rational(1, 2), 0.5 + 0j])
def test_equal_numbers_of_other_types(half):
    assert cos_pi("1/3") == half and half == cos_pi("1/3") and cos_pi("1/4") != half
    assert isinstance(half, sympy.Expr) or hash(cos_pi("1/3")) == hash(half)


def test_sympy_numbers_are_compared_and_added_exactly():
    root = sympy.sqrt(2) / 2
    assert cos_pi("1/4") == root != cos_pi("1/4") + Fraction(1, 10**50)
    assert cos_pi("1/4") != float(root) and cos_pi("1/4") < root + sympy.pi / 10**50
    assert cos_pi("1/3") + sympy.Rational(1, 2) == 1 and cos_pi("1/4") + root == sympy.sqrt(2)


def test_a_hash_does_not_depend_on_the_field():
    assert hash(cos_pi("1/5") + cos_pi("1/7") - cos_pi("1/7")) == hash(cos_pi("1/5"))
