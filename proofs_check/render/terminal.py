"""Lessons and errata for the terminal: with colour, or as plain text in the same layout."""

import io
from collections.abc import Iterable

from rich import box
from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from proofs_check.findings import MEANINGS
from proofs_check.lesson import Basis, Lesson, Step, Table
from proofs_check.render import prose
from proofs_check.render.plain_math import to_unicode
from proofs_check.render.verdicts import established, verdict_text
from proofs_check.slips import Erratum

_WIDTH = 88
_STYLES = {
    Basis.COMPUTED: "green",
    Basis.SYMBOLIC: "green",
    Basis.ENCLOSED: "cyan",
    Basis.MEASURED: "yellow",
    Basis.CITED: "magenta",
    Basis.ARGUED: "blue",
}


def print_lesson(lesson: Lesson) -> None:
    """Print a lesson, in lines no longer than are easy to read."""
    console = Console(highlight=False)
    if console.is_terminal:
        console.print(_layout(lesson), width=min(console.width, _WIDTH))
    else:
        print(lesson_text(lesson))


def lesson_text(lesson: Lesson) -> str:
    """A lesson as plain Unicode text."""
    stream = io.StringIO()
    console = Console(file=stream, width=_WIDTH, color_system=None, force_jupyter=False)
    console.print(_layout(lesson))
    return "\n".join(line.rstrip() for line in stream.getvalue().splitlines())


def print_errata(errata: Iterable[Erratum]) -> None:
    """Print each slip with its counterexample and correction."""
    console = Console(highlight=False)
    width = min(console.width, _WIDTH)
    console.print("These concern the manuscript; the published text may differ.", width=width)
    for erratum in errata:
        rows = Grid.grid(padding=(0, 0, 0, 2), pad_edge=True)
        for label, style, text in (
            ("as printed", "dim", erratum.printed),
            ("counterexample", "red", erratum.counterexample),
            ("correction", "green", erratum.correction),
            ("effect", "dim", erratum.effect),
        ):
            rows.add_row(Text(label, style), Text(text))
        heading = Text.assemble("\n", (erratum.id, "bold"), f" ({erratum.source})")
        console.print(Group(heading, rows), width=width)


def _layout(lesson: Lesson) -> Group:
    finding = lesson.finding
    steps = Grid.grid(padding=(1, 1, 0, 0))
    steps.add_column(justify="right", no_wrap=True)
    steps.add_column()
    for number, step in enumerate(lesson.steps, 1):
        steps.add_row(Text(f"{number}.", "bold"), _step(step))
    rests_on = [Text.assemble((f"{name}: ", "bold"), _text(t)) for name, t in lesson.rests_on]
    verdict = Text.assemble(verdict_text(finding.verdict), f": {MEANINGS[finding.verdict]}")
    sections: dict[str, RenderableType] = {
        "Statement": _text(lesson.statement),
        "The idea": _text(lesson.idea),
        "Rests on": Group(*rests_on) if rests_on else Text("No other claim."),
        "Step by step": steps,
        "Verdict": Group(verdict, established(finding)),
        "What breaks": _text(lesson.what_breaks),
        "Exercise": _text(lesson.exercise),
        "Answer": _text(lesson.answer),
    }
    blocks: list[RenderableType] = [
        _text(finding.title, "bold"),
        Text(f"{finding.source}, worked for n = {lesson.n}, p = {lesson.p}"),
    ]
    for heading, body in sections.items():
        blocks += [Text(), Text(heading, "bold underline"), Padding(body, (0, 0, 0, 2))]
    return Group(*blocks)


def _step(step: Step) -> Group:
    blocks: list[RenderableType] = [Text(f"[{step.basis}]", _STYLES[step.basis]), _text(step.text)]
    if step.formula:
        blocks.append(
            Padding(Text(to_unicode(step.formula), "bold", overflow="fold"), (0, 0, 0, 4))
        )
    if step.table:
        blocks.append(Padding(_table(step.table), (0, 0, 0, 4)))
    return Group(*blocks)


def _table(table: Table) -> Group:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in table.header:
        grid.add_column(_text(heading), overflow="fold")
    for row in table.rows:
        grid.add_row(*map(_text, row))
    return Group(grid, Text(prose.omitted_note(table), "dim")) if table.omitted else Group(grid)


def _text(text: str, style: str = "") -> Text:
    return Text(prose.convert(text, str, to_unicode), style, overflow="fold")
