"""Lessons and errata for the terminal: with colour, or as plain text in the same layout."""

import io
import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rich import box
from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from proofs_check.claims.findings import MEANINGS
from proofs_check.markup import prose
from proofs_check.markup.plain_math import to_unicode
from proofs_check.teaching.content import Basis, Content, Step, Table
from proofs_check.teaching.errata import Erratum
from proofs_check.teaching.render.verdicts import established, verdict_text

_WIDTH = 88
# The spaces around an operator, after a function's name, and within a pair of coordinates.
_JOINT = re.compile(
    r" (?=[=≤≥<>≈∈↦+−×] )|(?<= [=≤≥<>≈∈↦+−×]) |(?<=cos|sin|ln²) |(?<=,) (?=[^ ()]*[()])"
)
_STYLES = {
    Basis.COMPUTED: "green",
    Basis.SYMBOLIC: "green",
    Basis.ENCLOSED: "cyan",
    Basis.MEASURED: "yellow",
    Basis.CITED: "magenta",
    Basis.ARGUED: "blue",
}


@dataclass(frozen=True)
class _Paragraph:
    """Text that wraps between its formulas, and within them only if they are long."""

    text: str
    style: str = ""

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        text = _JOINT.sub("\xa0", self.text)
        for joint in ("(?<=[=≤≥<>])\xa0", "\xa0"):
            text = " ".join(
                re.sub(joint, " ", word) if len(word) > options.max_width // 2 else word
                for word in text.split(" ")
            )
        for line in textwrap.wrap(text, max(options.max_width, 1), break_on_hyphens=False):
            yield Text(line.replace("\xa0", " "), self.style)


def print_lesson(lesson: Content) -> None:
    """Print a lesson, in lines no longer than are easy to read."""
    _print(_layout(lesson))


def lesson_text(lesson: Content) -> str:
    """A lesson as plain Unicode text."""
    return _plain(_layout(lesson))


def print_errata(errata: Iterable[Erratum]) -> None:
    """Print each slip with its counterexample and correction."""
    blocks: list[RenderableType] = ["These concern the manuscript; the published text may differ."]
    for erratum in errata:
        rows = Grid.grid(padding=(0, 0, 0, 2), pad_edge=True)
        rows.add_column(no_wrap=True)
        for label, style, text in (
            ("as printed", "dim", erratum.printed),
            ("counterexample", "red", erratum.counterexample),
            ("correction", "green", erratum.correction),
            ("effect", "dim", erratum.effect),
        ):
            rows.add_row(Text(label, style), _Paragraph(text))
        blocks += [Text.assemble("\n", (erratum.id, "bold"), f" ({erratum.source})"), rows]
    _print(Group(*blocks))


def _print(layout: Group) -> None:
    console = Console(highlight=False)
    if console.is_terminal:
        console.print(layout, width=min(console.width, _WIDTH))
    else:
        print(_plain(layout))


def _plain(layout: Group) -> str:
    stream = io.StringIO()
    Console(file=stream, width=_WIDTH, color_system=None, force_jupyter=False).print(layout)
    return "\n".join(line.rstrip() for line in stream.getvalue().splitlines())


def _layout(lesson: Content) -> Group:
    finding = lesson.finding
    steps = Grid.grid(padding=(0, 1))
    steps.add_column(justify="right", no_wrap=True)
    steps.add_column()
    for number, step in enumerate(lesson.steps, 1):
        if number > 1:
            steps.add_row()
        steps.add_row(Text(f"{number}.", "bold"), _step(step))
    rests_on = [Text.assemble((f"{name}: ", "bold"), _cell(t)) for name, t in lesson.rests_on]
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
        blocks.append(Padding(_Paragraph(to_unicode(step.formula), "bold"), (0, 0, 0, 4)))
    if step.table:
        blocks.append(Padding(_table(step.table), (0, 0, 0, 4)))
    return Group(*blocks)


def _table(table: Table) -> Group:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in table.header:
        grid.add_column(_cell(heading), overflow="fold")
    for row in table.rows:
        grid.add_row(*map(_cell, row))
    return (
        Group(grid, Text(prose.omitted_note(table.omitted), "dim"))
        if table.omitted
        else Group(grid)
    )


def _text(text: str, style: str = "") -> _Paragraph:
    return _Paragraph(_cell(text).plain, style)


def _cell(text: str) -> Text:
    return Text(prose.convert(text, str, to_unicode), overflow="fold")
