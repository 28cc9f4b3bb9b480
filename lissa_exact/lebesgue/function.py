"""The Lebesgue function λ = Σ_A |L_A|: fast in float64, and as an enclosure at a point."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb

from lissa_exact import limits
from lissa_exact.balls import endpoints
from lissa_exact.enclosure import Enclosure
from lissa_exact.errors import InputError
from lissa_exact.fast import lebesgue as fast
from lissa_exact.interpolation.arithmetic import arithmetic_for
from lissa_exact.interpolation.float64 import Float64
from lissa_exact.interpolation.interpolant import broadcast_points, reference_points, require_grid
from lissa_exact.lattice import Space, checked_space, doubled_factors
from lissa_exact.lebesgue.certificate import checked_request
from lissa_exact.nodes import Nodes
from lissa_exact.precise.evaluate import chebyshev_table
from lissa_exact.precise.transform import to_values


@dataclass(frozen=True)
class LebesgueFunction:
    """The result of `lebesgue_function`. Points outside the rectangle are refused."""

    nodes: Nodes
    space: Space = "standard"

    def __call__(self, x: Any, y: Any) -> Any:
        """λ in float64, with NumPy broadcasting. The values carry no guarantee."""
        x, y = broadcast_points(*reference_points(self.nodes, Float64(), x, y))
        self._require_affordable(x.size)
        values = fast.at_points(self.nodes._lattice, self.space, x.ravel(), y.ravel())
        return values.reshape(x.shape)[()]

    def grid(self, xs: Any, ys: Any) -> Any:
        """The float64 array whose entry [a, b] is λ(xs[a], ys[b])."""
        xs, ys = reference_points(self.nodes, Float64(), xs, ys)
        require_grid(xs, ys)
        self._require_affordable(xs.size * ys.size)
        values = fast.on_grid(self.nodes._lattice, self.space, xs.ravel(), ys.ravel())
        return values.reshape(xs.shape + ys.shape)[()]

    def enclose(self, x: Any, y: Any, digits: int = 15) -> Enclosure:
        """Proved bounds for λ(x, y), with upper − lower ≤ 10^(−digits) · lower.

        Text such as "0.1" or "1/3" is read exactly. A float keeps its binary value.
        """
        digits, lattice = checked_request(self.nodes, digits), self.nodes._lattice
        arithmetic = arithmetic_for(self.nodes, digits)
        with arithmetic.active():
            point = reference_points(self.nodes, arithmetic, x, y)
            if point[0].ndim or point[1].ndim:
                raise InputError("an enclosure is for one point, so x and y must be numbers")
            across, up = map(chebyshev_table, (z.ravel() for z in point), lattice.shape)
            kernel = to_values(lattice, across * up.T * doubled_factors(lattice, self.space))
            total = sum(np.abs(kernel) * lattice.weight_numerators(), arb(0))
            lower, upper = endpoints(total / (2 * lattice.weight_denominator))
        if (upper - lower) * 10**digits > lower:
            raise ArithmeticError("the guard bits did not hold the enclosure to its width")
        return Enclosure(lower, upper)

    def _require_affordable(self, points: int) -> None:
        what = "points × nodes for the Lebesgue function"
        limits.require_within(points * len(self.nodes), limits.LEBESGUE_TERMS, what)


def lebesgue_function(nodes: Nodes, *, space: str | None = None) -> LebesgueFunction:
    """λ = Σ_A |L_A| on the rectangle of the nodes. `space` is as in `interpolate`.

    >>> function = lebesgue_function(Nodes(2, 1))
    >>> function.grid([-1, 1], [-1, 1]).round(12).tolist()
    [[3.0, 3.0], [1.0, 1.0]]
    >>> function.enclose("1/3", "0.1", digits=30)
    <Enclosure [1.3703703703703703703, 1.3703703703703703704]>
    """
    checked_request(nodes, 1)
    return LebesgueFunction(nodes, checked_space(space, nodes._lattice))
