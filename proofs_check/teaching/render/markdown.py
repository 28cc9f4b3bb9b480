"""A lesson in Markdown, with mathematics between dollars as GitHub and Jupyter read it."""

import re
import textwrap

from proofs_check.claims.findings import MEANINGS
from proofs_check.markup import prose
from proofs_check.teaching.content import Content, Step, Table

# Markdown reads these before the mathematics is typeset: as table cells, tags or escapes.
_SAFE_SPELLINGS = {
    "\\|": r"\Vert ",
    "|": r"\vert ",
    "<": r"\lt ",
    ">": r"\gt ",
    "*": r"\ast ",
    "\\{": r"\lbrace ",
    "\\}": r"\rbrace ",
    "\\,": r"\thinspace ",
    "\\;": "\\ ",
    "\\!": "",
}


def lesson_markdown(lesson: Content) -> str:
    """The whole lesson, as one Markdown document."""
    finding = lesson.finding
    rests_on = "\n".join(f"- `{name}`: {_text(title)}" for name, title in lesson.rests_on)
    parts = "\n".join(f"- *{part.verdict}*: {_escape(part.summary)}" for part in finding.parts)
    sections = {
        "Statement": _text(lesson.statement),
        "The idea": _text(lesson.idea),
        "Rests on": rests_on or "No other claim.",
        "Step by step": "\n\n".join(_step(k, step) for k, step in enumerate(lesson.steps, 1)),
        "Verdict": f"**{finding.verdict}**: {MEANINGS[finding.verdict]}.\n\n{parts}",
        "What breaks": _text(lesson.what_breaks),
        "Exercise": _text(lesson.exercise),
        "Answer": _text(lesson.answer),
    }
    if finding.witness:
        sections["Verdict"] += "\n\nWitness: " + _escape(str(finding.witness["explanation"]))
    blocks = [
        f"# {_text(finding.title)}",
        f"{_escape(finding.source)}, worked for $n = {lesson.n}$, $p = {lesson.p}$.",
        *(f"## {heading}\n\n{body}" for heading, body in sections.items()),
    ]
    return "\n\n".join(blocks) + "\n"


def _step(number: int, step: Step) -> str:
    blocks = [f"*({step.basis})* {_text(step.text)}"]
    if step.formula:
        blocks.append(f"$${_mathematics(step.formula)}$$")
    if step.table:
        blocks.append(_table(step.table))
    label = f"{number}. "
    return label + textwrap.indent("\n\n".join(blocks), " " * len(label)).lstrip()


def _table(table: Table) -> str:
    header, *rows = ([_text(cell) for cell in row] for row in (table.header, *table.rows))
    lines = (f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
    return "\n".join(lines) + (f"\n\n{prose.omitted_note(table.omitted)}" if table.omitted else "")


def _text(text: str) -> str:
    return prose.convert(text, _escape, lambda latex: f"${_mathematics(latex)}$")


def _escape(words: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&#$~]", r"\\\g<0>", words)


def _mathematics(latex: str) -> str:
    spelled = re.sub(r"\\.|.", lambda match: _SAFE_SPELLINGS.get(match[0], match[0]), latex)
    return " ".join(spelled.split()).removesuffix("\\")
