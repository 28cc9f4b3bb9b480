"""A polynomial on a rectangle, held by its Chebyshev coefficients."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from lissa_exact import limits
from lissa_exact.arrays import Array, read_only
from lissa_exact.errors import InputError
from lissa_exact.files import PathLike
from lissa_exact.interpolation import storage
from lissa_exact.interpolation.arithmetic import Arithmetic
from lissa_exact.lattice import Space, index_set
from lissa_exact.nodes import Nodes
from lissa_exact.rectangle import Interval


@dataclass(frozen=True, eq=False, repr=False)
class Interpolant:
    """The result of `interpolate` or `load`; it is not constructed directly.

    Results are float64 or complex128, or mpmath numbers when `digits` is set. Neither kind is
    an enclosure. Several data sets add their axes at the end of every result.

    `crossing_disagreement` is the largest gap between the two readings of a crossing, for
    values given in curve order, and otherwise None.
    """

    nodes: Nodes
    space: Space
    _arithmetic: Arithmetic
    _planes: Array
    _sets: tuple[int, ...] = ()
    _complex: bool = False
    crossing_disagreement: Any = field(default=None, kw_only=True)

    @property
    def digits(self) -> int | None:
        """The digits that were asked for, or None for float64."""
        return self._arithmetic.digits

    @property
    def coefficients(self) -> Array:
        """[a, b] multiplies T_a(x) T_b(y) on the reference square, as `chebval2d` expects."""
        with self._arithmetic.active():
            return read_only(self._assemble(self._planes, self._planes.shape[:2]))

    @property
    def orthonormal_coefficients(self) -> Array:
        """The paper's coefficients, for the basis 1, √2 T_1, √2 T_2, … on each axis."""
        with self._arithmetic.active():
            planes = self._planes.copy()
            planes[1:, 1:] /= 2
            root = self._arithmetic.number(Fraction(2)) ** 0.5
            planes[0, 1:] /= root
            planes[1:, 0] /= root
            return read_only(self._assemble(planes, planes.shape[:2]))

    def __call__(self, x: Any, y: Any, *, extrapolate: bool = False) -> Any:
        """The values at points, with NumPy broadcasting.

        A point outside the rectangle by more than rounding is refused, unless `extrapolate`.
        """
        with self._arithmetic.active():
            x, y = reference_points(self.nodes, self._arithmetic, x, y, extrapolate)
            x, y = broadcast_points(x, y)
            self._arithmetic.require_room(x.size * self._planes.shape[2])
            values = self._arithmetic.at_points(self._planes, x.ravel(), y.ravel())
            return self._assemble(values, x.shape)

    def grid(self, xs: Any, ys: Any, *, extrapolate: bool = False) -> Any:
        """The array whose entry [a, b] is the value at (xs[a], ys[b])."""
        with self._arithmetic.active():
            xs, ys = reference_points(self.nodes, self._arithmetic, xs, ys, extrapolate)
            require_grid(xs, ys)
            self._arithmetic.require_room(xs.size * ys.size * self._planes.shape[2])
            values = self._arithmetic.on_grid(self._planes, xs.ravel(), ys.ravel())
            return self._assemble(values, xs.shape + ys.shape)

    def values(self) -> Any:
        """The values at the nodes, in node order, computed from the coefficients."""
        with self._arithmetic.active():
            values = self._arithmetic.to_values(self.nodes._lattice, self._planes)
            return self._assemble(values, (len(self.nodes),))

    def derivative(self, dx: int = 0, dy: int = 0) -> "Interpolant":
        """The partial derivative of order dx in x and dy in y, on the same nodes."""
        orders = limits.whole_number(dx, "dx", 0), limits.whole_number(dy, "dy", 0)
        planes = self._planes
        with self._arithmetic.active():
            for axis, (order, (low, high)) in enumerate(
                zip(orders, self.nodes.domain, strict=True)
            ):
                scale = self._arithmetic.number(2 / (high - low))
                planes = np.polynomial.chebyshev.chebder(planes, order, scale, axis)
            padded = np.full_like(self._planes, self._arithmetic.number(Fraction(0)))
            padded[: planes.shape[0], : planes.shape[1]] = planes
            self._arithmetic.require_no_overflow(padded, "the derivative")
        return replace(self, _planes=padded, crossing_disagreement=None)

    def integral(self) -> Any:
        """The plain integral over the rectangle."""
        with self._arithmetic.active():
            across, up = plain_moments(self.nodes, self._arithmetic)
            return self._assemble(up @ np.tensordot(across, self._planes, 1), ())

    def weighted_integral(self) -> Any:
        """The mean against the Chebyshev weight, which is 1 for the constant 1."""
        with self._arithmetic.active():
            return self._assemble(self._planes[0, 0].copy(), ())

    def error_estimate(self) -> Any:
        """Twice the sum of |coefficient| over the two outermost layers of the index set.

        It estimates the largest error on the rectangle for a smooth function. It is no bound.
        """
        inside = np.pad(index_set(self.nodes._lattice, self.space), (0, 2))
        tail = inside[:-2, :-2] & ~(inside[2:, :-2] & inside[:-2, 2:])
        with self._arithmetic.active():
            estimate = 2 * np.abs(self.coefficients[tail]).sum(axis=0)
        self._arithmetic.require_no_overflow(estimate, "the error estimate")
        return estimate

    def save(self, path: PathLike) -> None:
        """Write the interpolant without loss, and atomically. `load` reads it back."""
        polynomial = self.nodes, self.space, self._arithmetic, self._planes
        data = self._sets, self._complex, self.crossing_disagreement
        storage.write(storage.Contents(*polynomial, *data), path)

    def __repr__(self) -> str:
        precision = f"{self.digits} digits" if self.digits else "float64"
        sets = f", data sets {self._sets}" if self._sets else ""
        kind = "complex" if self._complex else "real"
        return f"<Interpolant on {self.nodes!r}: {kind}, {precision}, {self.space} space{sets}>"

    def _assemble(self, planes: Array, shape: tuple[int, ...]) -> Any:
        self._arithmetic.require_no_overflow(planes, "a result")
        data = self._arithmetic.join(planes) if self._complex else planes
        return data.reshape(shape + self._sets)[()]


def reference_points(
    nodes: Nodes, arithmetic: Arithmetic, x: Any, y: Any, extrapolate: bool = False
) -> tuple[Array, Array]:
    """A user's coordinates, checked and carried to the reference square."""
    return (
        arithmetic.to_reference(x, nodes.domain[0], "x", extrapolate),
        arithmetic.to_reference(y, nodes.domain[1], "y", extrapolate),
    )


def broadcast_points(x: Array, y: Array) -> tuple[Array, Array]:
    """Broadcast x against y, within the limit on results."""
    try:
        x, y = np.broadcast_arrays(x, y)
    except ValueError:
        raise InputError(
            f"x of shape {x.shape} and y of shape {y.shape} do not broadcast"
        ) from None
    limits.require_within(x.size, limits.EVALUATION_POINTS, "the number of results")
    return x, y


def require_grid(xs: Array, ys: Array) -> None:
    """Check the two axes of a grid."""
    if xs.ndim > 1 or ys.ndim > 1:
        raise InputError(f"a grid needs one-dimensional axes, not shapes {xs.shape} and {ys.shape}")
    limits.require_within(xs.size * ys.size, limits.EVALUATION_POINTS, "the number of results")


def plain_moments(nodes: Nodes, arithmetic: Arithmetic) -> list[Array]:
    """For each axis, the integrals of its Chebyshev polynomials over its interval."""

    def moments(count: int, interval: Interval) -> Array:
        result = np.full(count, arithmetic.number(Fraction(0)))
        divisors = (1 - np.arange(0, count, 2) ** 2).astype(result.dtype)
        result[::2] = np.divide(arithmetic.number(interval[1] - interval[0]), divisors)
        return result

    return list(map(moments, nodes._lattice.shape, nodes.domain))
