"""Fill in HTML templates. Jinja2 escapes every text; mathematics becomes MathML."""

from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from proofs_check.markup import prose
from proofs_check.markup.mathml import to_mathml


def render(template: str, **values: Any) -> str:
    """Fill in one of the files in templates/."""
    return _environment().get_template(template).render(values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("proofs_check.markup"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "prose": lambda text: Markup(prose.convert(text, escape, to_mathml)),
        "formula": lambda latex: Markup(to_mathml(latex, display=True)),
        "omitted_note": prose.omitted_note,
        "grouped": "{:,}".format,
    }
    return environment
