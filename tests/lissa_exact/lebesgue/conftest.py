from functools import cache

import numpy as np
import pytest
from flint import arb, arb_mat, fmpq

from lissa_exact.balls import working_precision


@cache
def _inverse_vandermonde(n, p):
    m = n + p
    nodes = [(i, j) for i in range(m + 1) for j in range(n + 1) if (i + j) % 2 == 0]
    space = [(a, b) for a in range(m) for b in range(n) if a * n + b * m < m * n] + [(0, n)]
    with working_precision(400):
        rows = [[_basis(m, n, a, b, fmpq(i), fmpq(j)) for a, b in space] for i, j in nodes]
        return space, arb_mat(rows).inv()


def _basis(m, n, a, b, u, v):
    return arb.cos_pi_fmpq(a * u / m) * arb.cos_pi_fmpq(b * v / n)


@pytest.fixture(scope="session")
def by_definition():
    """A ball around λ(u, v), from the inverted Vandermonde matrix."""

    def value(n, p, u, v):
        space, inverse = _inverse_vandermonde(n, p)
        with working_precision(400):
            row = arb_mat([[_basis(n + p, n, a, b, fmpq(u), fmpq(v)) for a, b in space]])
            return sum(map(abs, (row * inverse).entries()), arb(0))

    return value


@pytest.fixture(scope="session")
def on_mesh():
    """λ in floats at every (us[a], vs[b]), from the inverted Vandermonde matrix."""

    def values(n, p, us, vs):
        space, inverse = _inverse_vandermonde(n, p)
        a, b = np.array(space).T
        across, up = np.cos(np.pi * np.outer(us, a) / (n + p)), np.cos(np.pi * np.outer(vs, b) / n)
        return np.abs((across[:, None] * up) @ np.array(inverse.tolist(), float)).sum(axis=-1)

    return values
