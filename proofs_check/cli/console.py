"""What every command shares on its way out: exit codes, JSON, errors and progress."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

REFUTED, BAD_INPUT, UNDECIDED = 1, 2, 3

_QUIET_SECONDS = 1.0
_LOG_SECONDS = 5.0


def print_json(document: Mapping[str, Any]) -> None:
    """Print the one object of a `--json` run."""
    print(json.dumps({"format": 1, **document}, allow_nan=False))


def complain(message: str) -> None:
    """Print an error. Control characters from a user's text are shown, not obeyed."""
    shown = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in message)
    print(f"lissa: {shown}", file=sys.stderr)


def finish(verdict: str) -> NoReturn:
    """Exit with the code of the weakest verdict."""
    raise typer.Exit({"refuted": REFUTED, "undecided": UNDECIDED}.get(verdict, 0))


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yield a function that shows a status on standard error, once a run proves long.

    A terminal gets one line that is rewritten. A log gets a line every few seconds.
    """
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("") as spinner:
            yield lambda status: spinner.update(Text(status))
        return
    due = first_due = time.monotonic() + _QUIET_SECONDS

    def log(status: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            print(status, file=sys.stderr, flush=True)
            due = time.monotonic() + _LOG_SECONDS

    yield log
    if due != first_due:
        print("done", file=sys.stderr, flush=True)
