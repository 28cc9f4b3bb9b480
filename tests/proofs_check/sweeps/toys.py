"""Cheap tasks that misbehave on demand, in a module that worker processes can import."""

import json
import os
import signal
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import numpy  # noqa: F401  (loads the BLAS whose threads are counted)
from threadpoolctl import threadpool_info

from proofs_check.sweeps import run
from proofs_check.sweeps.tasks import Lebesgue

ROOT = Path(__file__).parents[3]


def row(n, p, /, **changes):
    return {
        "format": 1,
        "n": n,
        "p": p,
        "parity": 0,
        "swap": False,
        "digits": 15,
        "verdict": "certified",
        "lower": f"{n}.{p}",
        "upper": f"{n}.{p}1",
        "location": ["-1", "0.5"],
        "at_corner": False,
        "where": "edge",
        **changes,
    }


def line(n, p, /, **changes):
    return json.dumps(row(n, p, **changes)).encode() + b"\n"


def lines_for(ns):
    return sorted(line(n, 1) for n in ns)


def sorted_lines(path):
    return sorted(path.read_bytes().splitlines(keepends=True))


@dataclass(frozen=True)
class Toy(Lebesgue):
    """`faults` maps n to the name of a method. Those leave notes in `folder`."""

    digits: int = 15
    faults: dict | None = None
    folder: str = ""

    def compute(self, n, p):
        fault = (self.faults or {}).get(n)
        return row(n, p, **(getattr(self, fault)() or {} if fault else {}))

    def raises(self):
        raise ZeroDivisionError("a toy error")

    def dies(self):
        os.kill(os.getpid(), signal.SIGKILL)

    def dies_once(self):
        if not (note := Path(self.folder, "died")).exists():
            note.touch()
            self.dies()

    def hangs(self):
        """Like a long FLINT call, this never lets another thread run."""
        Path(self.folder, f"{os.getpid()}.pid").touch()
        sum(range(10**15))

    def counts_threads(self):
        return {"where": str(max(pool["num_threads"] for pool in threadpool_info()))}

    def other_digits(self):
        return {"digits": 16}

    def undecided(self):
        return {"verdict": "undecided"}

    def refuted(self):
        return {"verdict": "refuted"}


def using(toy):
    return mock.patch.object(run, "choose_task", lambda *options: toy)


def toy_sweep(n, output, faults=None, **options):
    with using(Toy(faults=faults, folder=str(output.parent))):
        return run.sweep("lebesgue", n, 1, output, **options)


def toy_command(output, faults, *arguments, prelude=""):
    """The command line of a process that runs `lissa sweep` on a toy."""
    arguments = ["sweep", "lebesgue", "--p", "1", "-o", str(output), *arguments]
    script = (
        f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{prelude}\n"
        "from proofs_check.cli import main\n"
        f"from {__name__} import Toy, using\n"
        f"with using(Toy(faults={faults!r}, folder={str(output.parent)!r})): main({arguments!r})"
    )
    return [sys.executable, "-c", script]


def wait_until(condition):
    """The deadline only keeps a broken run from hanging."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
