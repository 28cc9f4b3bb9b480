"""A sweep on two workers against one, as whole processes. It needs two idle cores."""

import tempfile
from pathlib import Path

from measure import against, print_table, process_cost

SWEEP = ("sweep", "lebesgue", "--n", "1..60", "--p", "1..30", "--digits", "30")


def seconds(workers: int) -> float:
    """The sweep itself holds BLAS to one thread for each worker."""
    with tempfile.TemporaryDirectory() as folder:
        options = ("--workers", str(workers), "-o", str(Path(folder, "rows.jsonl")))
        return process_cost(["-m", "proofs_check", *SWEEP, *options]).seconds


def main() -> None:
    one, two = seconds(1), seconds(2)
    print_table(
        ("command", "one worker", "two workers", "speed-up"),
        [(f"`lissa {' '.join(SWEEP)}`", f"{one:.1f} s", f"{two:.1f} s", against(one / two, 1.7))],
    )


if __name__ == "__main__":
    main()
