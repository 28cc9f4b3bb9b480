"""A lesson as data, apart from how it is shown.

Every text is plain prose in which `$...$` encloses LaTeX mathematics. A `formula` is LaTeX
mathematics without the dollars, shown on a line of its own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice
from typing import Any

from proofs_check.claims.findings import Finding

_ROWS = 8


class Basis(StrEnum):
    """What a step stands on. The value is the mark that a reader sees."""

    COMPUTED = "computed exactly for this n and p"
    ENCLOSED = "enclosed rigorously for this n and p"
    MEASURED = "measured in floating point"
    SYMBOLIC = "checked by SymPy for all n and p"
    CITED = "cited, not checked"
    ARGUED = "by reasoning"


@dataclass(frozen=True)
class Table:
    """Rows of texts. `omitted` counts the further rows of a large case."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    omitted: int = 0


@dataclass(frozen=True)
class Step:
    """One step of a proof."""

    basis: Basis
    text: str
    formula: str | None = None
    table: Table | None = None


@dataclass(frozen=True, repr=False)
class Content:
    """Everything that a lesson says.

    `rests_on` holds the id and the title of each claim that this one uses.
    """

    n: int
    p: int
    finding: Finding
    statement: str
    idea: str
    rests_on: tuple[tuple[str, str], ...]
    steps: tuple[Step, ...]
    what_breaks: str
    exercise: str
    answer: str


@dataclass(frozen=True)
class Teaching:
    """A claim's share of a `Lesson`."""

    statement: str
    idea: str
    steps: tuple[Step, ...]
    what_breaks: str
    exercise: str
    answer: str


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], total: int = 0) -> Table:
    """The first few of `total` rows."""
    shown = tuple(tuple(map(str, row)) for row in islice(rows, _ROWS))
    return Table(tuple(header), shown, max(0, total - len(shown)))
