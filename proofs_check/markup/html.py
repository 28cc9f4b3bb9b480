"""Fill in HTML templates. Jinja2 escapes every text; mathematics becomes MathML."""

from functools import cache
from typing import Any

import jinja2

from proofs_check.markup.blocks import Blocks, Heading, anchors, plain
from proofs_check.markup.reader import read_line
from proofs_check.markup.writers.html import fragment, line


def render(template: str, **values: Any) -> str:
    """Fill in one of the files in templates/."""
    return _environment().get_template(template).render(values)


def page(blocks: Blocks, *, book: bool = False) -> str:
    """A whole page that loads nothing from elsewhere. The first heading is its title.

    In print, a `book` starts each of its sections on a new page.
    """
    title = next(plain(block.spans) for block in blocks if isinstance(block, Heading))
    return render("page.html", title=title, book=book, body=fragment(blocks, anchors(blocks)))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("proofs_check.markup"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "prose": lambda text: line(read_line(text)),
        "grouped": "{:,}".format,
    }
    return environment
