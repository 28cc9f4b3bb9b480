"""Evaluate a formula on floats, or on balls to a requested accuracy."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from flint import arb

from lissa_exact.balls import working_precision
from lissa_exact.errors import InputError, excerpt
from lissa_exact.formulas.algebras import BallAlgebra, FloatAlgebra, UndefinedError
from lissa_exact.formulas.formula import Formula


def on_floats(formula: Formula, x: Any, y: Any) -> Any:
    """The formula's values, broadcast over x and y. They may hold NaN or infinity."""
    algebra = FloatAlgebra(formula.is_complex)
    variables = {"x": np.asarray(x, algebra.scalar), "y": np.asarray(y, algebra.scalar)}
    with np.errstate(all="ignore"):
        values = algebra.evaluate(formula.tree, variables)
    return np.broadcast_to(values, np.broadcast_shapes(np.shape(x), np.shape(y)))


def on_balls(
    formula: Formula,
    points: Callable[[], Iterable[tuple[arb, arb]]],
    bits: int,
    describe: Callable[[int], str],
    lenient: bool = False,
) -> list[Any]:
    """Enclose the formula at `points()`, to `bits` bits relative to its largest value.

    `points` is called again each time that cancellation makes the precision double.
    Values that all stay around zero are returned once they are below 2^(−2·bits).
    """
    for precision in (bits + 32, 2 * bits + 64, 4 * bits + 128, 8 * bits + 4096):
        with working_precision(precision):
            algebra, values = BallAlgebra(formula.is_complex, lenient), []
            try:
                for x, y in points():
                    variables = {"x": algebra.ball(x), "y": algebra.ball(y)}
                    values.append(algebra.evaluate(formula.tree, variables))
            except UndefinedError:
                problem = f"has no finite {'' if formula.is_complex else 'real '}value"
                culprit = len(values)
                continue
            # Lower bounds and radii are exact numbers, so `max` is sound on them.
            scale = max(value.abs_lower() for value in values)
            culprit = max(range(len(values)), key=lambda k: values[k].rad())
            if scale == 0 and precision > 8 * bits:
                scale = arb(2) ** -bits
            if values[culprit].rad() <= scale * arb(2) ** -bits:
                return values
            problem = "cannot be computed to this accuracy (is there a jump?)"
    raise InputError(f"the formula {excerpt(formula.text)} {problem} at {describe(culprit)}")
