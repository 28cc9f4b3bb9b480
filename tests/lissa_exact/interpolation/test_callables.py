"""Python functions: their answers for arrays are checked, and every honest kind works."""

import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lissa_exact as le

NODES = le.Nodes(6, 1)
both_precisions = pytest.mark.parametrize("digits", [None, 20])


@pytest.mark.parametrize("n", [6, 40])
@pytest.mark.parametrize(
    "function",
    [
        lambda x, y: x * np.linalg.norm([x, y]) ** 2,
        lambda x, y: x + np.max([x, y]),
        lambda x, y: y * np.dot(x, x),
        lambda x, y: np.sort([x, y])[0],
        np.vectorize(lambda x, y: max(0, -x)),
        np.vectorize(lambda x, y: 0.5 if x == y == 1 else x + 1j),
        lambda x, y: 2.0 * np.vectorize(lambda x, y: max(0, -x))(x, y),
        lambda x, y: x.is_integer() + y,
    ],
)
def test_a_function_for_one_point_is_taken_point_by_point(function, n):
    nodes = le.Nodes(n, 1)
    expected = [function(x, y) for x, y in zip(nodes.x.tolist(), nodes.y.tolist(), strict=True)]
    assert_allclose(le.interpolate(nodes, function).values(), expected, atol=1e-13)


def test_the_listed_results():
    f = le.interpolate(NODES, lambda x, y: x * np.linalg.norm([x, y]) ** 2)
    assert f(0.5, 0.25) == pytest.approx(0.15625)
    g = le.interpolate(NODES, np.vectorize(lambda x, y: max(0, -x)))
    assert g(-0.5, 0.5) == pytest.approx(0.4933, abs=1e-4)


@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize(
    "pack",
    [np.array, list, np.vstack, np.column_stack, lambda parts: np.stack(parts, axis=-1)],
)
def test_data_sets_may_run_along_either_axis(pack, n):
    f = le.interpolate(le.Nodes(n, 1), lambda x, y: pack([x, y, x + y]))
    assert_allclose(f(0.5, 0.25), [0.5, 0.25, 0.75])


def test_matrices_and_constant_parts():
    f = le.interpolate(NODES, lambda x, y: np.array([[x, y], [x + y, x * y]]))
    assert_allclose(f(0.5, 0.25), [[0.5, 0.25], [0.75, 0.125]])
    assert_allclose(le.interpolate(NODES, lambda x, y: (x, 1))(0.5, 0), [0.5, 1])


def test_a_stored_array_of_another_length_is_refused():
    with pytest.raises(le.InputError, match="expected 28 values"):
        le.interpolate(NODES, lambda x, y: np.arange(27))


def masked_assignment(x, y):
    x[x < 0] = 0
    return x


STORED = np.arange(28.0)


@pytest.mark.parametrize(
    "function",
    [
        masked_assignment,
        lambda x, y: x - x.mean(),
        lambda x, y: np.full(len(x), 2.0) + y,
        lambda x, y: np.where(~(x > 0), y, 0),
        lambda x, y: np.where(y == 0, 0, 1 / y),
        lambda x, y: STORED,
        lambda x, y: STORED * x,
        lambda x, y: np.c_[STORED, STORED],
    ],
)
def test_a_function_for_arrays_keeps_its_answer(function):
    with np.errstate(all="ignore"):
        expected = function(NODES.x.copy(), NODES.y.copy())
    assert_allclose(le.interpolate(NODES, function).values(), expected, atol=1e-13)


def test_noise_is_kept_as_it_was_drawn():
    rng = np.random.default_rng(1)
    f = le.interpolate(NODES, lambda x, y: x + rng.normal(size=np.shape(x)))
    assert_allclose(f.values(), NODES.x + np.random.default_rng(1).normal(size=28), atol=1e-13)
    g = le.interpolate(NODES, lambda x, y: x + rng.normal() / 1000, digits=20)
    assert 1e-4 < np.std(g.values().astype(float) - NODES.x) < 1e-2


def test_noise_does_not_hide_a_wrong_answer_for_arrays():
    rng = np.random.default_rng(1)
    f = le.interpolate(NODES, lambda x, y: x * np.linalg.norm([x, y]) ** 2 + rng.normal() / 1e6)
    assert f(0.5, 0.25) == pytest.approx(0.15625, abs=1e-4)


@both_precisions
def test_answers_are_copied(digits):
    buffer = [0, 0]

    def reusing(x, y):
        buffer[:] = max(x, y), y
        return buffer

    found = le.interpolate(NODES, reusing, digits=digits).values().astype(float)
    assert_allclose(found, np.c_[np.maximum(NODES.x, NODES.y), NODES.y], atol=1e-14)


@both_precisions
def test_a_function_may_hand_out_stored_values_once(digits):
    stored = iter(range(29))
    found = le.interpolate(NODES, lambda x, y: next(stored), digits=digits).values()
    assert_allclose(np.diff(found.astype(float)), 1)


def test_a_large_array_is_asked_for_once():
    sizes = []
    le.interpolate(le.Nodes(300, 1), lambda x, y: sizes.append(np.size(x)) or np.exp(x * y))
    assert sizes[0] == 45451
    assert sum(sizes[1:]) < 100


@pytest.mark.parametrize(
    ("function", "digits"),
    [
        (lambda x, y: np.tan(np.pi * x / 2), None),
        (lambda x, y: 1 / math.sqrt(abs(math.sin(math.pi * (y + 2)))), None),
        (lambda x, y: mpmath.tan(mpmath.pi * x / 2), 20),
    ],
)
def test_a_pole_that_rounding_hides(function, digits):
    with pytest.raises(le.InputError, match=r"node \d+ .*pole|pole at node \d+"):
        le.interpolate(NODES, function, digits=digits)


@pytest.mark.parametrize(
    "function",
    [
        lambda x, y: 1 / (1e-18 + (x - 1) ** 2),
        lambda x, y: np.where(x == 1, 1e20, 1.0),
        lambda x, y: np.exp(300 * x),
    ],
)
def test_a_peak_or_a_jump_is_no_pole(function):
    assert le.interpolate(NODES, function)(1, 1) == pytest.approx(float(function(1.0, 1.0)))


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x, y: (x + 10**30) - 10**30, 0.5),
        (lambda x, y: (x + 10**150) - 10**150, 0.5),
        (lambda x, y: mpmath.sin(x) ** 2 + mpmath.cos(x) ** 2 - 1, 0),
    ],
)
def test_cancellation_in_a_callable_raises_the_precision(function, expected):
    assert abs(le.interpolate(NODES, function, digits=20)(0.5, 0) - expected) < 1e-20
