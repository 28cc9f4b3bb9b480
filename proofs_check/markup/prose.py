"""What every renderer needs to know about a lesson's texts."""

import re
from collections.abc import Callable

_MATHEMATICS = re.compile(r"\$([^$]+)\$")


def convert(text: str, words: Callable[[str], str], mathematics: Callable[[str], str]) -> str:
    """Pass what stands between dollars through `mathematics`, and the rest through `words`."""
    pieces = _MATHEMATICS.split(text)
    return "".join((mathematics if k % 2 else words)(piece) for k, piece in enumerate(pieces))


def omitted_note(omitted: int) -> str:
    """The line under an excerpt of a large table."""
    return f"… and {omitted:,} more {'row' if omitted == 1 else 'rows'}"
