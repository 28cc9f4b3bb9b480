"""Precision is global to the process, so callers and threads must not feel each other."""

from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest

import lissa_exact as le
from lissa_exact.precision import endpoints


def run(digits):
    f = le.interpolate(le.Nodes(5, 2), "exp(x*y)", digits=digits)
    return f("0.3", "0.7"), f.derivative(dx=1).integral(), float(le.cos_pi("1/7"))


def test_threads_give_the_serial_results():
    requests = [10, 300, None, 40] * 6
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(run, requests)) == list(map(run, requests))
    assert (mpmath.mp.prec, flint.ctx.prec) == (53, 53)


def test_the_callers_precision_neither_matters_nor_changes():
    expected = run(50)
    with mpmath.workprec(20), flint.ctx.workprec(30):
        assert run(50) == expected
        with pytest.raises(le.InputError):
            le.interpolate(le.Nodes(2, 1), "1/y", digits=50)
        assert (mpmath.mp.prec, flint.ctx.prec) == (20, 30)


def test_a_nan_ball_has_no_endpoints():
    with pytest.raises(ArithmeticError):
        endpoints(flint.arb(1) / 0)
