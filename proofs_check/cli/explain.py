"""`lissa explain`: one claim as a lesson."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import proofs_check
from lissa_exact.files import atomic_writer
from proofs_check.cli.console import finish, progress
from proofs_check.cli.options import N, P, require_suffix
from proofs_check.teaching.lesson import Lesson


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    LATEX = "latex"


def command(
    claim: Annotated[
        str, typer.Argument(metavar="ID", help="A claim as `lissa verify` lists it, such as curve.")
    ],
    n: N,
    p: P,
    form: Annotated[
        Format | None,
        typer.Option("--format", help="By default text, or what the output's .md or .tex says."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")
    ] = None,
) -> None:
    """Teach one claim: its statement, its proof worked for N and P, and an exercise."""
    require_suffix(output, "text, Markdown or LaTeX")
    if output is not None:
        form = form or {".md": Format.MARKDOWN, ".tex": Format.LATEX}.get(output.suffix.lower())
        with atomic_writer(output) as stream:
            lesson = _lesson(claim, n, p)
            stream.write(_document(lesson, form).encode())
    else:
        lesson = _lesson(claim, n, p)
        if form in (Format.MARKDOWN, Format.LATEX):
            print(_document(lesson, form), end="")
        else:
            from proofs_check.teaching.render.terminal import print_lesson

            print_lesson(lesson)
    finish(lesson.finding.verdict)


def _lesson(claim: str, n: int, p: int) -> Lesson:
    with progress() as show:
        show("working the lesson")
        return proofs_check.explain(claim, n, p)


def _document(lesson: Lesson, form: Format | None) -> str:
    if form is Format.MARKDOWN:
        return lesson.to_markdown()
    return lesson.to_latex() if form is Format.LATEX else f"{lesson}\n"
