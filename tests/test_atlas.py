"""What docs/atlas.md says follows from docs/atlas.csv, whose rows the code gives again."""

import csv
import itertools
import math
from fractions import Fraction
from pathlib import Path

import pytest

import lissa_exact as le

LINES = (Path(__file__).parents[1] / "docs" / "atlas.csv").read_text().splitlines()
ROWS = {(int(row["n"]), int(row["p"])): row for row in csv.DictReader(LINES)}


def below(first, second):
    return Fraction(ROWS[first]["upper"]) < Fraction(ROWS[second]["lower"])


def test_every_pair_is_certified_to_30_digits():
    square = {pair for pair in itertools.product(range(1, 61), repeat=2) if math.gcd(*pair) == 1}
    assert set(ROWS) == square | {(n, 1) for n in range(1, 301)}
    for row in ROWS.values():
        lower, upper = Fraction(row["lower"]), Fraction(row["upper"])
        assert row["verdict"] == "certified" and 0 < upper - lower <= lower / 10**30


@pytest.mark.parametrize("pair", [(1, 7), (1, 60), (17, 23), (60, 49), (90, 1)])
def test_rows_come_out_again(pair):
    result = le.lebesgue_constant(le.Nodes(*pair), digits=30).to_dict()
    assert all(result[key] == ROWS[pair][key] for key in ("lower", "upper", "where"))


def test_where_the_maximum_is():
    for (n, p), row in ROWS.items():
        assert row["where"] == ("edge" if n == 1 and p >= 8 else "corner")


def test_how_the_constant_moves():
    assert all(below((n, 1), (n, p)) for n, p in ROWS if p > 1)
    assert all(below((n, 1), (n + 1, 1)) for n in range(1, 300))
    steps = [step for step in itertools.pairwise(sorted(ROWS)) if step[0][0] == step[1][0]]
    falls = {later for earlier, later in steps if below(later, earlier)}
    assert (len(falls), len(steps), sum(itertools.starmap(below, steps))) == (602, 2143, 1541)
    assert {n for n, _ in falls} == set(range(3, 61))
    assert {(n, p) for n, p in ROWS if n >= 5 and p > 1 and p % n == 1} <= falls
