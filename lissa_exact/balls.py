"""Safe use of FLINT's working precision, which is global to the process."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import arb, ctx, fmpq

_LOCK = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set the ball precision, keep other threads out, and restore it afterwards."""
    with _LOCK, ctx.workprec(bits):
        yield


def bits_for(digits: int) -> int:
    """Bits that hold `digits` decimal digits, with a guard for rounding in long sums."""
    return math.ceil(digits * math.log2(10)) + 64


def rising_precisions(bits: int) -> tuple[int, ...]:
    """The precisions to try in turn, while cancellation leaves fewer than `bits` right bits."""
    return bits + 32, 2 * bits + 64, 4 * bits + 128, 6 * bits + 4096, 8 * bits + 32768


def to_fmpq(value: Fraction | int) -> fmpq:
    """The same rational number in FLINT's type."""
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    """The same rational number in Python's type."""
    return Fraction(int(value.p), int(value.q))


def endpoints(ball: arb) -> tuple[Fraction, Fraction]:
    """The exact ends of a ball. A ball that is not finite encloses nothing, and raises."""
    if not ball.is_finite():
        raise ArithmeticError("the ball is not finite")
    middle, radius = ball.mid().fmpq(), ball.rad().fmpq()
    return to_fraction(middle - radius), to_fraction(middle + radius)
