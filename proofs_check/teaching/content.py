"""A lesson as data, apart from how it is shown.

Every text is Markdown with LaTeX mathematics between dollars, and has its numbers filled in.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice
from typing import Any

from proofs_check.claims.findings import Finding
from proofs_check.markup.blocks import Block, Display, Grid, omitted_note, walk
from proofs_check.markup.reader import read
from proofs_check.markup.writers.markdown import line

_WHOLE_ROWS, _EXCERPT_ROWS = 40, 10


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
    """Rows of texts. `omitted` counts the further rows of a large case. `str` gives Markdown."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    omitted: int = 0

    def __str__(self) -> str:
        rows = (self.header, ("---",) * len(self.header), *self.rows)
        lines = "".join(f"| {' | '.join(map(_cell, row))} |\n" for row in rows)
        return f"\n\n{lines}\n" + (omitted_note(self.omitted) + "\n\n" if self.omitted else "")


def _cell(text: str) -> str:
    """A bar outside a formula would end the cell."""
    return re.sub(r"(\$[^$]*\$|\\.)|\|", lambda match: match[1] or r"\|", " ".join(text.split()))


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], total: int = 0) -> Table:
    """A small table whole, or the first rows of a large one.

    With the `total` number of rows given, no more of them are computed than are shown.
    """
    if not total:
        rows = list(rows)
        total = len(rows)
    shown = islice(rows, total if total <= _WHOLE_ROWS else _EXCERPT_ROWS)
    texts = tuple(tuple(map(str, row)) for row in shown)
    return Table(tuple(map(str, header)), texts, total - len(texts))


@dataclass(frozen=True)
class Example:
    """A step at work for one n and p."""

    basis: Basis
    title: str
    text: str


@dataclass(frozen=True)
class Step:
    """One step of a proof, for all n and p."""

    basis: Basis
    title: str
    text: str
    examples: tuple[Example, ...] = ()

    @property
    def formula(self) -> str | None:
        """The LaTeX of the first display in the text or its examples."""
        return next((block.latex for block in self._blocks() if isinstance(block, Display)), None)

    @property
    def table(self) -> Table | None:
        """The first table in the text or its examples."""
        for block in self._blocks():
            if isinstance(block, Grid):
                header, *rows = (tuple(map(line, row)) for row in (block.header, *block.rows))
                return Table(header, tuple(rows), block.omitted)
        return None

    def _blocks(self) -> Iterator[Block]:
        return walk(read("\n\n".join([self.text, *(example.text for example in self.examples)])))


@dataclass(frozen=True)
class Exercise:
    title: str
    text: str
    solution: str


@dataclass(frozen=True, repr=False)
class Content:
    """Everything that a lesson says.

    `rests_on` holds the id and the title of each claim that this one uses, and `uses` says what
    it takes from each. `plan` is what the proof says before its first step.
    """

    n: int
    p: int
    finding: Finding
    title: str
    statement: str
    idea: str
    rests_on: tuple[tuple[str, str], ...]
    uses: tuple[str, ...]
    plan: str
    steps: tuple[Step, ...]
    what_breaks: str
    how_checked: str
    exercises: tuple[Exercise, ...]

    @property
    def exercise(self) -> str:
        """The first exercise."""
        return self.exercises[0].text

    @property
    def answer(self) -> str:
        """The solution of the first exercise."""
        return self.exercises[0].solution
