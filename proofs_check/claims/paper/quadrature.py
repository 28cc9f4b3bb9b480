"""Theorem 5: the weights integrate every polynomial with a/2m + b/2n < 1 exactly."""

import itertools
from collections.abc import Iterator

import numpy as np

from lissa_exact import CosineNumber
from lissa_exact.exact.sums import Flags
from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme, first


def failures(scheme: Scheme, among: Flags) -> Iterator[tuple[int, int, CosineNumber]]:
    """The (a, b) on which the rule is wrong, with its sum. The costly irrational ones come last."""
    sums = scheme.sums
    differs = sums.numerators != 0
    differs[0, 0] = sums.numerators[0, 0] != sums.denominator
    candidates = (np.argwhere(among & kind) for kind in (differs & ~sums.unknown, sums.unknown))
    for index in itertools.chain(*candidates):
        a, b = map(int, index)
        if (value := sums.value(a, b)) != int(a == b == 0):
            yield a, b, value


def exactness(scheme: Scheme) -> Outcome:
    """Compare rule and integral on each basis polynomial. Linearity does the rest."""
    count = int(scheme.exactness.sum())
    found = Outcome((), {"polynomials": count})
    for a, b, value in failures(scheme, scheme.exactness):
        integral = int(a == b == 0)
        return found + refuted(
            "exactness",
            "the rule is not exact on its space",
            f"the rule gives {words.number(value)} for the polynomial {words.basis(a, b)}, whose "
            f"integral is {integral}",
            polynomial=[a, b],
            sum=repr(value),
            integral=str(integral),
        )
    return found + proved("exactness", f"exact on all {count:,} basis polynomials")


def _sharpness(scheme: Scheme) -> Outcome:
    """No larger triangle of the same shape would do."""
    a, b = np.ogrid[: 2 * scheme.m + 1, : 2 * scheme.n + 1]
    level, beyond = a * scheme.n + b * scheme.m, ~scheme.exactness
    next_line = level == level[beyond].min()
    failed = list(failures(scheme, next_line))
    for index in failed:
        next_line[index[:2]] = False
    if spare := first(next_line):
        explanation = f"the rule is also exact for {words.basis(*spare)}"
        return refuted("sharpness", "the space is not sharp", explanation, polynomial=list(spare))
    return proved(
        "sharpness",
        f"fails next on {', '.join(words.basis(a, b) for a, b, _ in failed)}",
        first_failures=[{"polynomial": [a, b], "sum": repr(value)} for a, b, value in failed],
    )


def check(scheme: Scheme) -> Outcome:
    exact = exactness(scheme)
    return exact if exact.witness else exact + _sharpness(scheme)


CLAIM = Claim("quadrature", "Theorem 5", "The quadrature rule", check)
