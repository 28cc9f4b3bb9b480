"""What a claim consists of, and the words in which a check answers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from proofs_check.claims.findings import Part, Verdict
from proofs_check.claims.scheme import Scheme

Facts = dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    """The parts that a check has settled. Outcomes add up, and keep the first witness."""

    parts: tuple[Part, ...]
    facts: Facts = field(default_factory=dict)
    witness: Facts | None = None

    def __add__(self, other: "Outcome") -> "Outcome":
        witness = self.witness or other.witness
        return Outcome(self.parts + other.parts, self.facts | other.facts, witness)

    @property
    def explanation(self) -> str:
        """Why the check refuted its scheme. A lesson's control that survives is a fault."""
        if self.witness is None:
            raise ArithmeticError("a scheme that should fail was not refuted")
        return str(self.witness["explanation"])


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, and its check."""

    id: str
    source: str
    title: str
    check: Callable[[Scheme], Outcome]


def proved(part: str, summary: str, /, **facts: Any) -> Outcome:
    return Outcome((Part(part, Verdict.PROVED, summary),), facts)


def certified(part: str, summary: str, /, **facts: Any) -> Outcome:
    return Outcome((Part(part, Verdict.CERTIFIED, summary),), facts)


def supported(part: str, summary: str, /, **facts: Any) -> Outcome:
    return Outcome((Part(part, Verdict.SUPPORTED, summary),), facts)


def undecided(part: str, summary: str, /, **facts: Any) -> Outcome:
    return Outcome((Part(part, Verdict.UNDECIDED, summary),), facts)


def refuted(part: str, summary: str, explanation: str, /, **witness: Any) -> Outcome:
    """`explanation` is a sentence that a reader can check by hand."""
    witness = {"explanation": explanation, **witness}
    return Outcome((Part(part, Verdict.REFUTED, summary),), witness=witness)


def not_for_changed_schemes(part: str) -> Outcome:
    """For a part that runs the library's own code, which knows the paper's scheme only."""
    return undecided(part, f"{part}: not computed for a changed scheme")
