"""Run the checks, and turn them into lessons."""

from collections.abc import Callable, Iterable, Iterator

from lissa_exact import LimitError
from proofs_check.claims.claim import Claim, Outcome, undecided
from proofs_check.claims.registry import CLAIMS, chosen_claims, find_claim
from proofs_check.claims.scheme import Scheme, checked_scheme
from proofs_check.findings import Finding, Report
from proofs_check.lesson import Lesson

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
    for claim in _announced(chosen, progress):
        try:
            outcome = claim.check(scheme)
        except LimitError as error:
            outcome = undecided("limit", str(error))
        findings.append(_finding(claim, outcome))
    return Report(scheme.n, scheme.p, what_if, tuple(findings))


def explain(claim: str, n: int, p: int) -> Lesson:
    """The lesson for one claim, worked with this n and p. Raises as `verify` does.

    >>> lesson = explain("node-counts", 3, 2)
    >>> lesson.finding.verdict, lesson.to_markdown().startswith("# ")
    ('proved', True)
    """
    return _lesson(find_claim(claim), checked_scheme(n, p))


def explain_all(scheme: Scheme, progress: Progress | None = None) -> list[Lesson]:
    """Every lesson, in the paper's order."""
    return [_lesson(claim, scheme) for claim in _announced(chosen_claims(None), progress)]


def _announced(claims: list[Claim], progress: Progress | None) -> Iterator[Claim]:
    for number, claim in enumerate(claims, 1):
        if progress:
            progress(f"checking {claim.id} ({number} of {len(claims)})")
        yield claim


def _finding(claim: Claim, outcome: Outcome) -> Finding:
    return Finding(
        claim.id, claim.source, claim.title, outcome.parts, outcome.facts, outcome.witness
    )


def _lesson(claim: Claim, scheme: Scheme) -> Lesson:
    outcome = claim.check(scheme)
    teaching = claim.teach(scheme, outcome.facts)
    rests_on = tuple((name, CLAIMS[name].title) for name in claim.rests_on)
    return Lesson(scheme.n, scheme.p, _finding(claim, outcome), rests_on=rests_on, **vars(teaching))
