from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lissa_exact as le
from lissa_exact.quadrature.compare import rule_and_integral


@pytest.fixture
def quadrature(lissa):
    return lambda text, *more: lissa("quadrature", 3, 2, "--function", text, "--json", *more)


def test_polynomials_are_exact(quadrature, lissa):
    for text, expected in (("x^5*y^3", ("1/64", "0")), ("0.1*x**4*y^2 + 1", ("163/160",) * 2)):
        document = quadrature(text).json
        assert (document["sum"], document["integral"]) == expected
    assert "1/64" in lissa("quadrature", 3, 2, "--function", "x^5*y^3").out


@given(st.integers(1, 4), st.integers(0, 3), st.integers(0, 1), *[st.integers(0, 14)] * 2)
def test_monomials_against_the_nodes(n, p, parity, a, b):
    nodes = le.Nodes.general(n, p, parity=parity)
    rule, _ = rule_and_integral(nodes, f"x^{a}*y^{b}", 15)
    assert rule.value == pytest.approx(nodes.weights @ (nodes.x**a * nodes.y**b), abs=1e-15)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("exp(x + 2*y)", lambda: mpmath.besseli(0, 1) * mpmath.besseli(0, 2)),
        ("1/(1 + 25*x^2)", lambda: 1 / mpmath.sqrt(26)),
        ("log(2 + y)", lambda: mpmath.log((2 + mpmath.sqrt(3)) / 2)),
        ("cos(40*x)", lambda: mpmath.besselj(0, 40)),
        ("exp(-1000*x^2)", lambda: mpmath.besseli(0, 500) * mpmath.exp(-500)),
        ("sin(x*y)", lambda: mpmath.mpf(0)),
    ],
)
def test_analytic_integrals_are_enclosed(quadrature, text, truth):
    document = quadrature(text, "--digits", 40).json
    error, nodes = Fraction(document["integral_error"]), le.Nodes(3, 2)
    with mpmath.workdps(90):
        assert abs(Fraction(document["integral"]) - Fraction(str(truth()))) <= error < 1e-38
    assert document["integral_verdict"] == document["sum_verdict"] == "certified"
    assert float(document["sum"]) == pytest.approx(
        nodes.weights @ le.interpolate(nodes, text).values()
    )


def test_a_kink_gives_only_an_estimate(quadrature):
    document = quadrature("abs(x)").json
    assert document["integral_verdict"] == "supported" and len(document["integral"]) < 10
    assert float(document["integral"]) == pytest.approx(2 / np.pi, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "truth", "verdict"),
    [
        ("(pi + 1e-30 - pi)^0.01", 10**-0.3, "certified"),
        ("(x^2)^0.5 + (0*x)^pi", 0.647213595499958, "certified"),
        ("exp(-1e30*(2 + x))", 0, "certified"),
        ("erf(1e9 + x)", 1, "certified"),
        ("1 + sqrt(x^2 - x*x)", 1, "supported"),
    ],
)
def test_balls_around_zero(quadrature, text, truth, verdict):
    document = quadrature(text).json
    assert (float(document["sum"]), document["sum_verdict"]) == (pytest.approx(truth), verdict)


@pytest.mark.parametrize("text", ["1/(x - 0.3)^2", "tan(2*x)", "100 + y/(y^2 - 0.3)"])
def test_a_pole_gives_no_integral_even_if_it_cancels(quadrature, text):
    run = quadrature(text)
    assert (run.code, run.json["integral"]) == (3, None)


@pytest.mark.parametrize(
    "text", ["9^9^9^9", "x^501", "log(x)", "acosh(-1)", "i*x", "__import__('os')"]
)
def test_bad_formulas(quadrature, text):
    run = quadrature(text)
    assert (run.code, run.out) == (2, "") and run.err.startswith("lissa: ")
