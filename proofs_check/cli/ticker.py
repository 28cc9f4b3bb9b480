"""The process behind `heartbeat.py`: print the last line of standard input, with the time so far.

It runs as a script with the standard library alone, and ends with its input, however the command
ends. Its arguments are "rewrite" or "log", and the time at which the command started.
"""

import os
import sys
import threading
import time

QUIET_SECONDS = 2.0
_PAUSE_SECONDS = {"rewrite": 0.25, "log": 5.0}


def fitted(text: str, terminal: int) -> str:
    """Text that covers the terminal's current line, and leaves the cursor at its start."""
    width = (os.get_terminal_size(terminal).columns or 80) - 1
    return f"\r{text[:width]:{width}}\r"


def _tick(style: str, started: float) -> None:
    stage = ""

    def listen() -> None:
        nonlocal stage
        for line in sys.stdin:
            stage = line.rstrip()
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    time.sleep(QUIET_SECONDS)
    while True:
        minutes, seconds = divmod(int(time.time() - started), 60)
        text = f"[{minutes}:{seconds:02}] {stage}"
        print(fitted(text, 1) if style == "rewrite" else text + "\n", end="", flush=True)
        time.sleep(_PAUSE_SECONDS[style])


if __name__ == "__main__":
    try:
        _tick(sys.argv[1], float(sys.argv[2]))
    finally:
        os._exit(0)  # an orderly exit would wait for the thread that reads
