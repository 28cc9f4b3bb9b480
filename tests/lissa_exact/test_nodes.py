"""The public node set."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import lissa_exact as le


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize(("n", "p"), [(1, 1), (2, 1), (3, 2), (5, 3)])
def test_the_curve_visits_the_nodes_in_curve_order(n, p, swap):
    nodes, t = le.Nodes(n, p, swap=swap), np.linspace(0, np.pi, n * (n + p) + 1)
    x, y = (nodes.y, nodes.x) if swap else (nodes.x, nodes.y)
    assert x[nodes.curve_order] == pytest.approx(np.cos(n * t), abs=1e-14)
    assert y[nodes.curve_order] == pytest.approx(np.cos((n + p) * t), abs=1e-14)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 9])
def test_padua_points_lie_on_their_curve_with_x_then_y_descending(n):
    nodes, t = le.Nodes.padua(n), np.linspace(0, np.pi, n * (n + 1) + 1)
    curve = np.round([-np.cos((n + 1) * t), -np.cos(n * t)], 11).T.tolist()
    expected = sorted(set(map(tuple, curve)), reverse=True)
    assert len(nodes) == (n + 1) * (n + 2) // 2
    np.testing.assert_allclose(np.c_[nodes.x, nodes.y], expected, atol=1e-10)


def test_weights_and_kinds():
    nodes = le.Nodes(2, 1)
    assert nodes.kinds.tolist() == ["vertex", "vertex", "interior", "edge", "edge", "edge"]
    assert nodes.weights.tolist() == [k / 12 for k in (1, 1, 4, 2, 2, 2)]


def test_arrays_are_read_only():
    nodes = le.Nodes(3, 2)
    for name in ("x", "y", "weights", "i", "j", "kinds", "curve_order"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(nodes, name)[0] = 0


def test_bounds_are_exact_and_reached():
    nodes = le.Nodes(7, 2, domain=((0.1, "1/3"), (Fraction(-7, 10), np.float32(0.3))))
    assert nodes.domain == ((Fraction(1, 10), Fraction(1, 3)), (Fraction(-7, 10), Fraction(3, 10)))
    assert (nodes.x.min(), nodes.x.max(), nodes.y.min(), nodes.y.max()) == (0.1, 1 / 3, -0.7, 0.3)


@pytest.mark.parametrize(
    "side", [(1, 0), (1, 1), (0, np.inf), (np.nan, 1), (0, "a"), (0, 1j), (0, 1e308), (0,), "01"]
)
def test_bad_domains(side):
    with pytest.raises(le.InputError):
        le.Nodes(2, 1, domain=(side, (0, 1)))


def test_equality_pickling_and_display():
    nodes = le.Nodes.padua(4, domain=((0, 0.5), (0, 1)))
    assert {nodes, pickle.loads(pickle.dumps(nodes))} == {nodes}
    assert nodes != le.Nodes.padua(4)
    assert repr(nodes) == "Nodes(4, 1, domain=((0, '1/2'), (0, 1)), parity=1, swap=True)"
    assert "the first 10 of 15 nodes" in nodes._repr_html_()


@pytest.mark.parametrize("side", [(-1, 1), (0, 1), (-1, 3), ("0.1", "0.3"), ("1e-300", "1e300")])
@pytest.mark.parametrize("m", [2, 3, 6, 97, 1200])
def test_coordinates_are_correctly_rounded_without_long_double(m, side):
    with mpmath.workprec(2200):
        low, high = map(mpmath.mpf, side)
        ks = range(0, m + 1, 1 + m // 200)
        cosines = (mpmath.cospi(mpmath.mpf(k) / m) for k in ks)
        expected = [float(mpmath.chop(low + (high - low) * (1 + c) / 2, 1e-305)) for c in cosines]
    assert le.Nodes(1, m - 1, domain=(side, (0, 1))).x[ks].tolist() == expected
