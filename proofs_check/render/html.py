"""Verdicts and lessons as HTML. Jinja2 escapes every text; mathematics becomes MathML."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from proofs_check.findings import MEANINGS, Finding
from proofs_check.lesson import Lesson
from proofs_check.render import prose
from proofs_check.render.mathml import to_mathml


def verdict_table(findings: Iterable[Finding]) -> str:
    """A table of findings that brings its own styles, for a notebook."""
    return render("notebook.html", findings=list(findings))


def lesson_html(lesson: Lesson) -> str:
    """A lesson that brings its own styles, for a notebook."""
    return render("notebook.html", lesson=lesson)


def render(template: str, **values: Any) -> str:
    """Fill in one of the files in templates/."""
    return _environment().get_template(template).render(values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("proofs_check.render"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["meanings"] = MEANINGS
    environment.filters |= {
        "prose": lambda text: Markup(prose.convert(text, escape, to_mathml)),
        "formula": lambda latex: Markup(to_mathml(latex, display=True)),
        "omitted_note": prose.omitted_note,
        "grouped": "{:,}".format,
    }
    return environment
