"""Coordinates of the nodes as correctly rounded decimals."""

from fractions import Fraction

from flint import arb, fmpq

from lissa_exact.balls import bits_for, endpoints, to_fmpq, working_precision
from lissa_exact.rationals import decimal_text

# By Niven's theorem, every other cosine of a rational multiple of π is irrational.
_RATIONAL_COSINES = {
    Fraction(sixths, 6): Fraction(halves, 2)
    for sixths, halves in ((0, 2), (2, 1), (3, 0), (4, -1), (6, -2))
}


def lobatto_decimals(divisions: int, interval: tuple[Fraction, Fraction], digits: int) -> list[str]:
    """cos(kπ/divisions) for k = 0..divisions on the interval, to `digits` significant digits.

    >>> lobatto_decimals(4, (Fraction(-1), Fraction(1)), 3)
    ['1.00', '0.707', '0', '-0.707', '-1.00']
    """
    middle, half = (interval[0] + interval[1]) / 2, (interval[1] - interval[0]) / 2
    return [_rounded(Fraction(k, divisions), middle, half, digits) for k in range(divisions + 1)]


def _rounded(turn: Fraction, middle: Fraction, half: Fraction, digits: int) -> str:
    if turn in _RATIONAL_COSINES:
        return decimal_text(middle + half * _RATIONAL_COSINES[turn], digits)
    bits = bits_for(digits)
    while True:  # an irrational number is no tie, so both ends round alike at last
        with working_precision(bits):
            cosine = arb.cos_pi_fmpq(fmpq(turn.numerator, turn.denominator))
            ball = cosine * to_fmpq(half) + to_fmpq(middle)
        lower, upper = (decimal_text(end, digits) for end in endpoints(ball))
        if lower == upper:
            return lower
        bits *= 2
