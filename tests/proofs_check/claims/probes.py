"""Run one check on a scheme, and change a scheme's arrays."""

from proofs_check.claims.registry import CLAIMS


def outcome(claim, scheme):
    return CLAIMS[claim].check(scheme)


def verdicts(claim, scheme):
    return [part.verdict for part in outcome(claim, scheme).parts]


def refutation(claim, scheme):
    result = outcome(claim, scheme)
    assert result.parts[-1].verdict == "refuted"
    return result.explanation


def edited(scheme, name, *changes):
    array = getattr(scheme, name).copy()
    for index, value in changes:
        array[index] = value
    return scheme.but(**{name: array})
