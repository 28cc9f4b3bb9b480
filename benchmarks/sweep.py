"""A sweep on two workers against one, as whole processes. It needs two idle cores.

Two cores may share hardware. So the same run measures their ceiling: the speed-up of two
one-worker sweeps that run side by side and exchange nothing.
"""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean, median

from measure import against, print_table, process_cost

SWEEP = ("sweep", "lebesgue", "--n", "1..200", "--p", "1", "--digits", "30")


def seconds(workers: int) -> float:
    """The sweep itself holds BLAS to one thread for each worker."""
    with tempfile.TemporaryDirectory() as folder:
        options = ("--workers", str(workers), "-o", str(Path(folder, "rows.jsonl")))
        return process_cost(["-m", "proofs_check", *SWEEP, *options]).seconds


def main() -> None:
    with ThreadPoolExecutor(2) as pool:
        rounds = [(seconds(1), seconds(2), mean(pool.map(seconds, (1, 1)))) for _ in range(3)]
    one, two, side_by_side = map(median, zip(*rounds, strict=True))
    print(f"The median of three runs of `lissa {' '.join(SWEEP)}`.\n")
    print_table(
        ("one worker, s", "two workers, s", "speed-up", "the machine's ceiling"),
        [(f"{one:.1f}", f"{two:.1f}", against(one / two, 1.7), f"{2 * one / side_by_side:.2f}")],
    )


if __name__ == "__main__":
    main()
