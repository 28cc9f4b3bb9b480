"""Remark 5: the index (m, 0) completes the space as well as (0, n) does."""

from proofs_check.claims.claim import Claim, Outcome
from proofs_check.claims.paper.interpolation import cardinality
from proofs_check.claims.scheme import Scheme


def check(scheme: Scheme) -> Outcome:
    return cardinality(scheme, "alternative")


CLAIM = Claim("alternative-space", "Remark 5", "A second polynomial space", check)
