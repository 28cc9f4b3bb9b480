"""Run the checks."""

from collections.abc import Callable, Iterable, Iterator

from lissa_exact import LimitError
from proofs_check.claims.claim import Claim, Outcome, undecided
from proofs_check.claims.findings import Finding, Report
from proofs_check.claims.registry import chosen_claims
from proofs_check.claims.scheme import checked_scheme

Progress = Callable[[str], None]


def verify(
    n: int,
    p: int,
    claims: str | Iterable[str] | None = None,
    *,
    what_if: str | None = None,
    progress: Progress | None = None,
) -> Report:
    """Check the paper's statements for coprime n and p: all of them, or those in `claims`.

    `what_if` names a change to the scheme: "drop-node", "equal-weights", "no-half" or
    "closed-triangle". `progress` is called with short status lines. Raises `LissaError` for
    bad parameters, an unknown name or a size past the limits.

    >>> finding = verify(3, 2)["quadrature"]
    >>> finding.verdict, finding.facts["polynomials"]
    ('proved', 37)
    >>> verify(3, 2, "quadrature", what_if="drop-node")["quadrature"].witness["sum"]
    '13/15'
    """
    chosen, scheme = chosen_claims(claims), checked_scheme(n, p, what_if)
    findings = []
    for claim in announced(chosen, progress):
        try:
            outcome = claim.check(scheme)
        except LimitError as error:
            outcome = undecided("limit", str(error))
        findings.append(finding_of(claim, outcome))
    return Report(scheme.n, scheme.p, what_if, tuple(findings))


def announced(claims: list[Claim], progress: Progress | None) -> Iterator[Claim]:
    for number, claim in enumerate(claims, 1):
        if progress:
            progress(f"checking {claim.id} ({number} of {len(claims)})")
        yield claim


def finding_of(claim: Claim, outcome: Outcome) -> Finding:
    return Finding(
        claim.id, claim.source, claim.title, outcome.parts, outcome.facts, outcome.witness
    )
