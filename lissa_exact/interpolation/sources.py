"""Turn a callable, a formula, a SymPy expression or an array into checked values."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lissa_exact.arrays import Array
from lissa_exact.errors import InputError, excerpt
from lissa_exact.formulas.formula import parse_formula
from lissa_exact.formulas.from_sympy import is_sympy_expression, sympy_variables
from lissa_exact.interpolation.arithmetic import Arithmetic
from lissa_exact.nodes import Nodes, describe_node


def node_values(nodes: Nodes, source: Any, arithmetic: Arithmetic) -> Array:
    """Finite values with one row for each node."""
    if isinstance(source, str):
        values = arithmetic.sample_formula(nodes, parse_formula(source))
    elif is_sympy_expression(source):
        values = _sample(nodes, _compile(source, arithmetic), arithmetic)
    elif callable(source):
        values = _sample(nodes, source, arithmetic)
    else:
        values = arithmetic.numbers(source)
    _require_rows(values, len(nodes), "one for each node")
    _require_finite(values, arithmetic, lambda k: describe_node(nodes, k))
    return values


def curve_values(nodes: Nodes, source: Any, arithmetic: Arithmetic) -> tuple[Array, Any]:
    """Node values from readings along the curve, and the largest gap between two readings."""
    if isinstance(source, str) or callable(source) or is_sympy_expression(source):
        raise InputError('order="curve" needs an array of readings, not a function')
    readings, visited = arithmetic.numbers(source), nodes.curve_order
    _require_rows(readings, len(visited), "one for each curve sample")
    _require_finite(readings, arithmetic, lambda k: f"curve sample {k}")
    steps = np.arange(len(visited))
    first, last = np.full(len(nodes), len(visited)), np.zeros(len(nodes), np.int64)
    np.minimum.at(first, visited, steps)
    np.maximum.at(last, visited, steps)
    gaps = readings[last] - readings[first]
    arithmetic.require_no_overflow(np.abs(gaps), "the gap between two readings")
    return readings[first] + gaps / 2, np.abs(gaps).max()


def _compile(expression: Any, arithmetic: Arithmetic) -> Callable[..., Any]:
    import sympy

    modules = "mpmath" if arithmetic.digits else ["scipy", "numpy"]
    variables = sympy_variables(expression)
    try:
        function: Callable[..., Any] = sympy.lambdify(variables, expression, modules)
    except (NotImplementedError, KeyError, ValueError):
        raise InputError(f"SymPy cannot evaluate {excerpt(expression)} numerically") from None
    return function


def _sample(nodes: Nodes, function: Callable[..., Any], arithmetic: Arithmetic) -> Array:
    x, y = arithmetic.coordinates(nodes)
    if arithmetic.digits is None:
        try:
            with np.errstate(all="ignore"):
                result = function(x.copy(), y.copy())
        except (TypeError, ValueError, NameError):
            pass  # it takes one point at a time, like math.exp
        else:
            if isinstance(result, list | tuple) and {*map(np.shape, result)} == {x.shape}:
                return arithmetic.numbers(result).T  # one array for each data set
            # A single number may be a constant or a reduction such as np.max, so ask each point.
            if (values := arithmetic.numbers(result)).ndim:
                return values
    results: list[Any] = []
    for point in zip(x.tolist(), y.tolist(), strict=True):
        try:
            results.append(function(*point))
        except (TypeError, ValueError, NameError, ArithmeticError) as error:
            hint = "; with digits it must accept mpmath numbers" if arithmetic.digits else ""
            where = describe_node(nodes, len(results))
            raise InputError(f"the function failed at {where}: {error!r}{hint}") from error
        if arithmetic.digits and _is_rounded_float(results[-1]):
            raise InputError(
                f"the function returned the float {excerpt(results[-1])}, which holds 16 digits; "
                "use mpmath's functions, or pass a formula"
            )
    return arithmetic.numbers(results)


def _is_rounded_float(result: Any) -> bool:
    """True for a float, unless it is as plain as 0.5 and so surely meant exactly."""
    return any(
        isinstance(item, float | complex | np.inexact)
        and np.isfinite(item)
        and any(
            float(part).hex().split("p")[0][-7:].strip("0x.-") for part in (item.real, item.imag)
        )
        for item in np.asarray(result, object).flat
    )


def _require_rows(values: Array, count: int, meaning: str) -> None:
    if values.shape[:1] != (count,) or values.size == 0:
        raise InputError(
            f"expected {count} values along the first axis, {meaning}, but the shape is "
            f"{values.shape}"
        )


def _require_finite(values: Array, arithmetic: Arithmetic, describe: Callable[[int], str]) -> None:
    if not (finite := arithmetic.finite(values)).all():
        place = tuple(np.argwhere(~finite)[0])
        raise InputError(f"the value at {describe(int(place[0]))} is {values[place]}, not finite")
