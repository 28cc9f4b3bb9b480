"""Progress by the clock: the latest stage of the work, on standard error, once a run proves long.

A long call into FLINT lets no other thread of this process run. So the clock is a small process
of its own, `ticker.py`, which is told each stage through a pipe.
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from proofs_check.cli import ticker


class Heartbeat:
    """A terminal gets one line that is rewritten. A log gets a line every few seconds."""

    def __init__(self) -> None:
        self._ticker: subprocess.Popen[bytes] | None = None
        self._command: str | None = None
        self._rewrites = False
        self._started = 0.0

    @contextmanager
    def beating(self, command: str | None = None) -> Iterator[None]:
        """Show progress during the block, if a command runs and standard error is the process's."""
        with suppress(OSError, ValueError):
            self._command = command if sys.stderr.fileno() == 2 else None
        self._rewrites = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._started = time.time()
        try:
            self.show("working")
            yield
        finally:
            self._stop()
            self._command = None

    def show(self, stage: str) -> None:
        """Replace the stage, which is one line of printable text."""
        if self._command is None:
            return
        with suppress(OSError):  # the work matters more than the news of it
            self._ticker = self._ticker or self._start()
            assert self._ticker.stdin is not None
            self._ticker.stdin.write(f"lissa {self._command}: {stage}\n".encode())

    def make_room(self) -> None:
        """Take the line off the terminal until the next stage, as other text is about to come."""
        if self._rewrites:
            self._stop()

    def use_whole_lines(self) -> None:
        """Stop rewriting, because the terminal may show a file or take one from the keyboard."""
        if self._rewrites:
            self._stop()
            self._rewrites = False
            self.show("working")

    def _start(self) -> subprocess.Popen[bytes]:
        python = [sys.executable, "-I", "-S", "-X", "utf8"]  # starts in a few milliseconds
        style = "rewrite" if self._rewrites else "log"
        return subprocess.Popen(
            [*python, Path(ticker.__file__), style, str(self._started)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=2,
            stderr=subprocess.DEVNULL,
        )

    def _stop(self) -> None:
        if self._ticker is None:
            return
        with self._ticker as process:
            self._ticker = None
            process.kill()
        if self._rewrites and time.time() - self._started >= ticker.QUIET_SECONDS:
            with suppress(OSError):
                os.write(2, ticker.fitted("", 2).encode())


HEARTBEAT = Heartbeat()
