"""What the benchmarks share: timing a call, timing a whole process, and printing a table."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "0ac056d"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def best_time(job: Callable[[], object], budget: float = 2.0) -> float:
    """The fastest of as many calls as fit in `budget` seconds, and of at least two."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < budget:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def best_times(*jobs: Callable[[], object], rounds: int = 10) -> list[float]:
    """The fastest call of each job. They take turns, so that all meet the same drift in speed."""
    times = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(rounds)]
    return list(map(min, zip(*times, strict=True)))


def process_cost(arguments: Sequence[str], repeats: int = 1) -> Cost:
    """Wall time and peak memory of `python *arguments`: the fastest of `repeats` runs."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, *arguments],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""},  # as in an installed package
        ) as child:
            _, status, usage = os.wait4(child.pid, 0)
        if code := os.waitstatus_to_exitcode(status):
            raise SystemExit(f"{' '.join(arguments)} ended with exit code {code}")
        peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
        costs.append(Cost(time.perf_counter() - start, peak))
    return min(costs)


@contextmanager
def first_release() -> Iterator[Path]:
    """A folder with the code of version 1.0, taken from git."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        command = ["git", "archive", "--output", str(archive), FIRST_RELEASE]
        subprocess.run(command, cwd=ROOT, check=True)
        shutil.unpack_archive(archive, folder)
        yield Path(folder)


def time_in(tree: Path, statement: str, setup: str = "") -> float:
    """The seconds that `statement` takes in a new process, where `le` is the code in `tree`."""
    program = (
        f"import time, lissa_exact as le\n{setup}\n"
        f"start = time.perf_counter()\n{statement}\nprint(time.perf_counter() - start)"
    )
    environment = os.environ | {"PYTHONPATH": str(tree)}
    return float(
        subprocess.check_output([sys.executable, "-c", program], cwd=tree, env=environment)
    )


def against(ratio: float, target: float, at_most: bool = False) -> str:
    """A measured ratio beside its target."""
    met = ratio <= target if at_most else ratio >= target
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.2g}" if ratio < 1 else f"{ratio:.3g}"
    return f"{shown} ({'≤' if at_most else '≥'} {target:g}{'' if met else ', missed'})"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
