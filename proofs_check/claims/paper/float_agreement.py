"""The NumPy interpolator against the arbitrary-precision one, and against the exact one."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from lissa_exact import CosineNumber, cos_pi, interpolate
from lissa_exact.arrays import Floats
from lissa_exact.balls import working_precision
from lissa_exact.exact import lagrange
from lissa_exact.lattice import Lattice
from lissa_exact.nodes import placed
from lissa_exact.precise import cosines, evaluate, transform
from proofs_check.claims.claim import (
    Claim,
    Outcome,
    not_for_changed_schemes,
    refuted,
    supported,
)
from proofs_check.claims.scheme import Scheme

EPSILON = 2.0**-52
EXACT_NODES = 100

_BITS = 96
_POINTS = 8


def bound(lattice: Lattice) -> float:
    """An allowance for data of size 1 that rests on experience, and is no theorem."""
    return 16 * math.sqrt(lattice.m + lattice.n) * EPSILON


def trial(lattice: Lattice) -> tuple[Floats, Floats, Floats]:
    """Rough data, and the x and y of some points. All are dyadic, so no arithmetic rounds them."""
    generator = np.random.default_rng([lattice.n, lattice.p])
    values, x, y = (
        generator.integers(-(2**20), 2**20, count) / 2**20
        for count in (lattice.size, _POINTS, _POINTS)
    )
    x[:4], y[:4] = (1, 1, -1, -1), (1, -1, 1, -1)
    return values, x, y


def check(scheme: Scheme) -> Outcome:
    if scheme.changed:
        return not_for_changed_schemes("agreement")
    lattice, (values, x, y) = scheme.lattice, trial(scheme.lattice)
    nodes = placed(lattice)
    fast = interpolate(nodes, values)
    floats = {
        "nodes": np.concatenate([nodes.x, nodes.y]),
        "weights": nodes.weights * scheme.denominator,
        "coefficients": fast.coefficients.ravel(),
        "values": fast(x, y),
    }
    errors = {"arbitrary precision": _against_balls(scheme, floats, values, x, y)}
    if scheme.size <= EXACT_NODES:
        errors["exact"] = _against_exact(scheme, floats, values, x, y)
    largest, quantity, reference = max(
        (error if error == error else math.inf, quantity, reference)
        for reference, table in errors.items()
        for quantity, error in table.items()
    )
    if not largest <= bound(lattice):
        explanation = (
            f"the float {quantity} are {largest:.2g} away from the {reference} ones, past the "
            f"bound {bound(lattice):.2g}"
        )
        return refuted("agreement", "the floats are off", explanation, quantity=quantity)
    return supported(
        "agreement",
        f"on seeded data, floats are within {largest:.1e} of the {' and the '.join(errors)} "
        f"results (bound {bound(lattice):.1e})",
        largest_error=largest,
        bound=bound(lattice),
        errors=errors,
    )


def _against_balls(
    scheme: Scheme, floats: dict[str, Floats], values: Floats, x: Floats, y: Floats
) -> dict[str, float]:
    side = (Fraction(-1), Fraction(1))
    with working_precision(_BITS):
        coefficients = transform.to_coefficients(scheme.lattice, _balls(values), scheme.space)
        balls = {
            "nodes": np.concatenate(cosines.node_balls(scheme.lattice, (side, side))),
            "weights": _balls(scheme.weights[scheme.nodes]),
            "coefficients": coefficients.ravel(),
            "values": evaluate.at_points(coefficients, _balls(x), _balls(y)),
        }
        return {
            name: _largest([float((a - b).abs_upper()) for a, b in _pairs(balls[name], array)])
            for name, array in floats.items()
        }


def _against_exact(
    scheme: Scheme, floats: dict[str, Floats], values: Floats, x: Floats, y: Floats
) -> dict[str, float]:
    lattice, (i, j) = scheme.lattice, np.nonzero(scheme.nodes)
    terms = lagrange.coefficients(lattice, list(map(Fraction, values)), scheme.space, cos_pi)
    exact = {
        "nodes": [
            cos_pi(Fraction(int(k), d)) for ks, d in ((i, scheme.m), (j, scheme.n)) for k in ks
        ],
        "weights": scheme.weights[i, j].tolist(),
        "coefficients": [terms.get((a, b), 0) for a, b in np.ndindex(lattice.shape)],
        "values": [_exact_value(terms, *map(Fraction, z)) for z in zip(x, y, strict=True)],
    }
    return {
        name: _largest([abs(float(a - Fraction(b))) for a, b in _pairs(exact[name], array)])
        if np.isfinite(array).all()
        else math.inf
        for name, array in floats.items()
    }


def _exact_value(terms: dict[tuple[int, int], Any], x: Fraction, y: Fraction) -> CosineNumber:
    tables = [[Fraction(1), x], [Fraction(1), y]]
    for table in tables:
        for _ in range(max(map(max, terms))):
            table.append(2 * table[1] * table[-1] - table[-2])
    return sum((c * (tables[0][a] * tables[1][b]) for (a, b), c in terms.items()), CosineNumber())


def _balls(array: Any) -> Any:
    return np.array(list(map(arb, array.tolist())), object)


def _pairs(reference: Any, floats: Floats) -> "zip[tuple[Any, float]]":
    return zip(reference, floats.tolist(), strict=True)


def _largest(errors: Sequence[float]) -> float:
    """NumPy's maximum keeps a NaN, which Python's may drop."""
    return float(np.max(errors))


CLAIM = Claim("float-agreement", "the NumPy path", "Floats agree with exact arithmetic", check)
