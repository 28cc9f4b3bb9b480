"""The integer description of the nodes, against its definition."""

import itertools

import numpy as np
import pytest

import lissa_exact as le
from lissa_exact.lattice import (
    Lattice,
    checked_lattice,
    fold,
    index_set,
    top_index,
    triangle,
)

LATTICES = [
    Lattice(n, p, parity, swap)
    for n, p in [(1, 1), (1, 4), (2, 1), (3, 1), (3, 2), (4, 7)]
    for parity, swap in itertools.product((0, 1), (False, True))
]


@pytest.mark.parametrize("lattice", LATTICES, ids=str)
def test_nodes_weights_curve_and_spaces(lattice):
    across, up = lattice.divisions
    grid = list(itertools.product(range(across + 1), range(up + 1)))
    pairs = [(i, j) for i, j in grid if (i + j) % 2 == lattice.parity]
    assert list(zip(*lattice.indices, strict=True)) == pairs
    assert lattice.size == len(pairs)
    assert lattice.position(*lattice.indices).tolist() == list(range(len(pairs)))

    # A node's weight is its share of the closed curve's samples.
    visited = lattice.position(*lattice.curve_samples())
    visits = np.bincount(np.concatenate([visited, visited[1:-1]]))
    assert visits.tolist() == lattice.weight_numerators().tolist()
    assert visits.sum() == lattice.weight_denominator

    inside = {(a, b) for a, b in grid if a * up + b * across < across * up}
    assert set(map(tuple, np.argwhere(triangle(across, up)))) == inside
    for space, degree in (("standard", lattice.n), ("alternative", lattice.m)):
        top = top_index(lattice, space)
        assert sorted(top) == [0, degree]
        assert set(map(tuple, np.argwhere(index_set(lattice, space)))) == inside | {top}
    assert len(inside) + 1 == lattice.size


def test_folding_keeps_the_cosine():
    k = np.arange(-30, 30)
    assert set(fold(k, 7)) == set(range(8))
    assert np.cos(fold(k, 7) * np.pi / 7) == pytest.approx(np.cos(k * np.pi / 7))


def test_a_common_factor_is_named_with_the_nearest_choice():
    with pytest.raises(le.InputError, match=r"common factor 2.*p = 1 or p = 3"):
        checked_lattice(4, 2)


@pytest.mark.parametrize(
    "arguments", [(0, 1), (1, -1), (2.0, 1), (True, 1), ("3", 1), (2, 1, 2), (2, 1, 0, "yes")]
)
def test_bad_parameters(arguments):
    with pytest.raises(le.InputError):
        checked_lattice(*arguments)


@pytest.mark.parametrize(("n", "p"), [(10**4, 1), (1, 10**6), (10**5000, 1)], ids=range(3))
def test_oversize(n, p):
    with pytest.raises(le.LimitError):
        checked_lattice(n, p)
