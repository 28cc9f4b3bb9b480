"""Run one check on a scheme, change a scheme's arrays, and tabulate its basis."""

import numpy as np

from proofs_check.claims.registry import CLAIMS


def outcome(claim, scheme):
    return CLAIMS[claim].check(scheme)


def verdicts(claim, scheme):
    return [part.verdict for part in outcome(claim, scheme).parts]


def refutation(claim, scheme):
    result = outcome(claim, scheme)
    assert result.parts[-1].verdict == "refuted"
    return result.explanation


def vandermonde(scheme, indices):
    (i, j), (a, b) = np.nonzero(scheme.nodes), np.nonzero(indices)
    return np.cos(np.pi * np.outer(i, a) / scheme.m) * np.cos(np.pi * np.outer(j, b) / scheme.n)


def edited(scheme, name, *changes):
    array = getattr(scheme, name).copy()
    for index, value in changes:
        array[index] = value
    return scheme.but(**{name: array})
