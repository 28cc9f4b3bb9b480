"""The exact kernel gives Lagrange polynomials, with no tolerance."""

import itertools

import pytest

from lissa_exact.exact.lagrange import kernel_value
from lissa_exact.lattice import Lattice, doubled_factors


@pytest.mark.parametrize("space", ["standard", "alternative"])
@pytest.mark.parametrize("lattice", [Lattice(1, 2), Lattice(2, 1, 1), Lattice(3, 2, 0, True)])
def test_the_weighted_kernel_is_the_identity_on_the_nodes(lattice, space):
    factors, weights = (doubled_factors(lattice, space) // 2), lattice.weight_numerators()
    pairs = list(enumerate(zip(*lattice.indices, strict=True)))
    for (k, first), (_, second) in itertools.product(pairs, pairs):
        expected = lattice.weight_denominator if first == second else 0
        assert kernel_value(factors, first, second) * weights[k] == expected
