"""Certified constants of point sets, against modepy's estimate. Needs modepy and recursivenodes."""

from collections.abc import Callable, Iterator
from pathlib import Path

import modepy.tools
from measure import against, best_time, print_table, process_cost
from point_sets import morrow_patterson, recursive
from recursivenodes import recursive_nodes

import lissa_exact as le

CASES = [
    ("recursive triangle nodes", recursive, 15, 10, 1),
    ("recursive triangle nodes", recursive, 20, 10, 4),
    ("recursive triangle nodes", recursive, 10, 50, 5),
    ("Morrow-Patterson", morrow_patterson, 30, 10, 10),
]
MEMORY_RUN = f"""
import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})
import lissa_exact, point_sets
lissa_exact.lebesgue_constant(point_sets.morrow_patterson(30), 10)
"""


def certify(build: Callable[[int], le.Points], degree: int, digits: int) -> None:
    """Everything from the coordinates on is timed."""
    if le.lebesgue_constant(build(degree), digits).verdict != "certified":
        raise SystemExit(f"degree {degree} is undecided at {digits} digits")


def rows(unit: float) -> Iterator[list[object]]:
    for name, build, degree, digits, target in CASES:
        seconds = best_time(lambda: certify(build, degree, digits))  # noqa: B023
        yield [name, degree, digits, f"{seconds:.2f}", against(seconds / unit, target, True)]


if __name__ == "__main__":
    nodes = recursive_nodes(2, 15, domain="biunit").T
    unit = best_time(lambda: modepy.tools.estimate_lebesgue_constant(15, nodes, modepy.Simplex(2)))
    print(f"The unit is modepy's estimate at degree 15: {unit:.2f} s.\n")
    print_table(["points", "degree", "digits", "seconds", "units"], rows(unit))
    megabytes = process_cost(["-c", MEMORY_RUN]).megabytes
    print(f"Morrow-Patterson of degree 30, in MB: {against(megabytes, 1000, True)}")
