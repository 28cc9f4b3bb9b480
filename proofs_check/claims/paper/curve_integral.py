"""Lemma 3: the mean along the curve is the weighted integral, but for the T_km(x) T_kn(y)."""

from fractions import Fraction

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme


def curve_mean(scheme: Scheme, a: int, b: int) -> Fraction:
    """The mean of T_a(x) T_b(y) along the curve. Of its two cosines, only a constant survives."""
    frequencies = a * scheme.n + b * scheme.m, a * scheme.n - b * scheme.m
    return Fraction(frequencies.count(0), 2)


def check(scheme: Scheme) -> Outcome:
    """The solutions of an = bm repeat with the period (m, n), so one period covers all degrees."""
    n, m = scheme.n, scheme.m
    degrees = np.arange(1, m + 1)
    exceptions = [[int(a), int(a * n // m)] for a in degrees[degrees * n % m == 0]]
    a, b = exceptions[0]
    mean = curve_mean(scheme, a, b)
    if exceptions != [[m, n]]:
        return refuted(
            "identity",
            "the two integrals differ on a polynomial that the lemma allows",
            f"{words.basis(a, b)} meets the hypothesis and has the integral 0, but its mean along "
            f"the curve is {mean}",
            polynomial=[a, b],
            mean=str(mean),
        )
    summary = f"the integrals agree in every degree, except at multiples of the index ({m}, {n})"
    return proved("identity", summary, first_exception=[a, b], its_mean=str(mean))


CLAIM = Claim("curve-integral", "Lemma 3", "From the square to the curve", check)
