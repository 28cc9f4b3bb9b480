"""A lesson as data, apart from how it is shown.

Every text is plain prose in which `$...$` encloses LaTeX mathematics. A `formula` is LaTeX
mathematics without the dollars, shown on a line of its own.
"""

from dataclasses import dataclass
from enum import StrEnum

from proofs_check.findings import Finding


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
class Lesson:
    """The result of `explain`. `str` gives it as plain text.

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

    def to_markdown(self) -> str:
        """The lesson in Markdown, with mathematics between dollars."""
        from proofs_check.render.markdown import lesson_markdown

        return lesson_markdown(self)

    def to_latex(self) -> str:
        """The lesson as a whole LaTeX document."""
        from proofs_check.render.latex import lesson_document

        return lesson_document(self)

    def __repr__(self) -> str:
        from proofs_check.render.terminal import lesson_text

        return lesson_text(self)

    def _repr_html_(self) -> str:
        from proofs_check.render.html import lesson_html

        return lesson_html(self)
