"""The finite ingredient that Theorem 10 and Corollary 12 share."""

from lissa_exact.exact.sums import Flags
from proofs_check.claims import words
from proofs_check.claims.claim import Outcome, proved, refuted
from proofs_check.claims.paper import coefficients
from proofs_check.claims.scheme import Scheme, first

_CAVEAT = "; this breaks a step of the proof, and says nothing about the limit"


def reproduces(scheme: Scheme, subspace: Flags, name: str) -> Outcome:
    """The subspace lies in the interpolation space, on which interpolation is the identity."""
    if index := first(subspace & ~scheme.indices()):
        explanation = f"{words.basis(*index)} is not in the interpolation space{_CAVEAT}"
        return refuted("inclusion", f"{name} are not included", explanation, polynomial=list(index))
    if (formula := coefficients.check(scheme)).witness:
        summary = "the interpolation formula is no projection onto its space"
        return refuted("projection", summary, formula.explanation + _CAVEAT)
    return proved("projection", f"interpolation reproduces {name}", reproduced=int(subspace.sum()))
