"""The interpolant's arithmetic at arbitrary precision: mpmath numbers outside, balls inside."""

import numbers
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np
from flint import acb, arb

from lissa_exact import limits
from lissa_exact.arrays import Array
from lissa_exact.balls import bits_for, working_precision
from lissa_exact.errors import InputError
from lissa_exact.formulas.constants import Real, as_real, to_ball
from lissa_exact.formulas.formula import Formula
from lissa_exact.formulas.sampling import on_balls
from lissa_exact.interpolation.float64 import as_array
from lissa_exact.lattice import Lattice, Space
from lissa_exact.nodes import Nodes, describe_node
from lissa_exact.precise import evaluate, transform
from lissa_exact.precise.cosines import node_balls
from lissa_exact.rectangle import Interval, outside_error, point_text, rounding_slack


class WithDigits:
    """The operations of `Float64` on object arrays of mpmath numbers. All need `active()`."""

    def __init__(self, digits: int) -> None:
        self.digits: int | None = digits
        self.bits = bits_for(digits)

    @contextmanager
    def active(self) -> Iterator[None]:
        with working_precision(self.bits), mpmath.workprec(self.bits):
            yield

    def require_room(self, count: int) -> None:
        limits.checked_digits(self.digits, count)

    def require_no_overflow(self, array: Array, what: str) -> None:
        """mpmath's exponents have no bound."""

    def number(self, value: Real) -> Any:
        return _midpoint(to_ball(value))

    def numbers(self, data: Any) -> Array:
        array = as_array(data, object)
        self.require_room(array.size)
        return _each(self._scalar, array)

    def finite(self, array: Array) -> Array:
        return _each(mpmath.isfinite, array).astype(bool)

    def coordinates(self, nodes: Nodes) -> tuple[Array, Array]:
        x, y = node_balls(nodes._lattice, nodes.domain)
        return _each(_midpoint, x), _each(_midpoint, y)

    def sample_formula(self, nodes: Nodes, formula: Formula) -> Array:
        balls = on_balls(
            formula,
            lambda: zip(*node_balls(nodes._lattice, nodes.domain), strict=True),
            self.bits - 16,
            lambda k: describe_node(nodes, k),
            lenient=True,
        )
        return _each(_midpoint, np.array(balls, object))

    def log10(self, sizes: Array) -> Array:
        with mpmath.workprec(53):
            return _each(lambda size: mpmath.log10(+size), sizes).astype(float)

    def split(self, array: Array) -> tuple[Array, bool]:
        if not any(isinstance(item, mpmath.mpc) for item in array.flat):
            return array, False
        parts = np.stack([_each(mpmath.re, array), _each(mpmath.im, array)], axis=-1)
        return parts.reshape(*array.shape[:-1], -1), True

    def join(self, planes: Array) -> Array:
        return _each(mpmath.mpc, planes[..., ::2], planes[..., 1::2])

    def to_reference(self, points: Any, interval: Interval, axis: str, extrapolate: bool) -> Array:
        low, high = interval
        array = as_array(points, object)
        slack, own_slack = (Fraction(rounding_slack(interval, z)) for z in (None, points))

        def mapped(point: Any) -> arb:
            exact = as_real(self._scalar(point) if _is_symbolic(point) else point, axis)
            if not (extrapolate or low - slack <= exact <= high + slack):
                if not low - own_slack <= exact <= high + own_slack:
                    raise outside_error(axis, point_text(exact), interval)
                exact = low if exact < low else high  # a short float, such as float32
            return to_ball((2 * exact - low - high) / (high - low))

        return _each(mapped, array)

    def to_coefficients(self, lattice: Lattice, planes: Array, space: Space) -> Array:
        return _by_plane(planes, lambda values: transform.to_coefficients(lattice, values, space))

    def to_values(self, lattice: Lattice, planes: Array) -> Array:
        return _by_plane(planes, lambda matrix: transform.to_values(lattice, matrix))

    def at_points(self, planes: Array, x: Array, y: Array, tol: float | None = None) -> Array:
        """`tol` allows a short cut, and there is none here."""
        return _by_plane(planes, lambda matrix: evaluate.at_points(matrix, x, y))

    def on_grid(self, planes: Array, xs: Array, ys: Array) -> Array:
        return _by_plane(planes, lambda matrix: evaluate.on_grid(matrix, xs, ys))

    def chebyshev_table(self, points: Array, count: int) -> Array:
        return _each(_midpoint, evaluate.chebyshev_table(points, count))

    def _scalar(self, item: Any) -> Any:
        if isinstance(item, np.complexfloating):
            return mpmath.mpc(self._scalar(item.real), self._scalar(item.imag))
        if isinstance(item, np.floating) and np.isfinite(item):
            return self.number(as_real(item))
        if isinstance(item, np.generic):
            item = float(item) if isinstance(item, np.floating) else item.item()
        if isinstance(item, bool | float | complex | mpmath.mpf | mpmath.mpc):
            return +mpmath.mpmathify(item)
        if _is_symbolic(item):
            try:
                return +item._to_mpmath(self.bits)
            except ValueError:
                raise InputError(f"expected a number, not {item}") from None
        return self.number(as_real(item, "a value"))


def _is_symbolic(item: Any) -> bool:
    """Whether this is a SymPy constant such as √2, which must be rounded."""
    return hasattr(item, "_to_mpmath") and not isinstance(item, numbers.Rational)


def _each(function: Callable[..., Any], *arrays: Array) -> Array:
    results = map(function, *(array.flat for array in arrays))
    return np.fromiter(results, object, arrays[0].size).reshape(arrays[0].shape)


def _midpoint(ball: Any) -> Any:
    if isinstance(ball, acb):
        return mpmath.mpc(_midpoint(ball.real), _midpoint(ball.imag))
    mantissa, exponent = ball.mid().man_exp()
    return mpmath.mpf((int(mantissa), int(exponent)))


def _by_plane(planes: Array, operation: Callable[[Array], Array]) -> Array:
    results = [operation(_each(arb, planes[..., k])) for k in range(planes.shape[-1])]
    return _each(_midpoint, np.stack(results, axis=-1))
