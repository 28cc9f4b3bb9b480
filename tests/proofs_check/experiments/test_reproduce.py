import csv
import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import lissa_exact as le
import proofs_check
from proofs_check.experiments import data
from proofs_check.experiments.functions import f2, f3


def rows(path):
    with path.open() as stream:
        return list(csv.DictReader(stream))


def values(path):
    return {(r["panel"], int(r["n"]), int(r["p"])): float(r["value"]) for r in rows(path)}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    directory, statuses = tmp_path_factory.mktemp("figures") / "new", []
    return (
        directory,
        proofs_check.reproduce(directory, max_n=10, progress=statuses.append),
        statuses,
    )


def test_every_file_is_written_with_progress(run):
    directory, result, statuses = run
    assert set(result.files) == set(directory.iterdir())
    for k in range(1, 7):
        assert (directory / f"figure-{k}.png").read_bytes().startswith(b"\x89PNG")
    assert "figure 4: n = 10, p = 31 (30 of 30)" in statuses


@pytest.mark.parametrize("name", ["4", "5", "6", "6-corrected"])
def test_tables_cover_both_panels_and_all_choices(run, name):
    table = rows(run[0] / f"figure-{name}.csv")
    assert list(table[0]) == ["panel", "n", "p", "nodes", "value"]
    pairs = [(n, p) for n in range(1, 11) for p in (1, n + 1, math.isqrt(n) * n + 1)]
    expected = [(panel, n, p, len(le.Nodes(n, p))) for panel in "ab" for n, p in pairs]
    found = [(row["panel"], int(row["n"]), int(row["p"]), int(row["nodes"])) for row in table]
    assert sorted(found) == sorted(expected)


def test_known_values(run):
    constants, errors = values(run[0] / "figure-4.csv"), values(run[0] / "figure-5.csv")
    assert constants["a", 3, 1] == pytest.approx((17 + 4 * 2**0.5) / 6, rel=1e-14)
    assert constants["b", 2, 3] == pytest.approx((9 + 4 * 5**0.5) / 5, rel=1e-14)
    assert errors["a", 10, 1] == pytest.approx(0.2229, abs=5e-5)
    assert min(values(run[0] / "figure-6.csv").values()) > 0.2
    assert values(run[0] / "figure-6-corrected.csv")["a", 10, 31] < 0.01


def test_benchmarks_are_certified_even_where_they_touch(run):
    assert [check.verdict for check in run[1].benchmarks] == ["certified", "certified"]
    first = rows(run[0] / "figure-4-enclosures.csv")[0]
    assert Fraction(first["lower"]) <= 2 <= Fraction(first["upper"])
    assert first["above_lower_curve"] == "certified"


def test_the_enclosures_rise_with_p(run):
    table = rows(run[0] / "figure-4-enclosures.csv")
    bounds = sorted({(int(r["n"]), int(r["p"]), r["lower"], r["upper"]) for r in table})
    pairs = [(a, b) for a, b in itertools.pairwise(bounds) if a[0] == b[0]]
    assert len(pairs) == 17
    assert all(Fraction(a[3]) < Fraction(b[2]) for a, b in pairs)


def test_benchmark_enclosures_are_tight():
    expected = (math.log(7) ** 2 / 2 + 2, math.log(7 * 7**0.5) ** 2 / 2 + 4)
    for (lower, upper), value in zip(data.benchmarks(7), expected, strict=True):
        assert 0 < upper - lower < 1e-30
        assert float(lower) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("floor", "code", "words"),
    [("2.1", 1, "refuted. Λ ≥ ln²(n)/2 + 2 fails for 1 of 2"), (f"2.{'0' * 30}1", 3, "undecided")],
)
def test_a_wrong_benchmark_is_not_certified(lissa, monkeypatch, tmp_path, floor, code, words):
    monkeypatch.setattr(data, "benchmarks", lambda n: ((Fraction(floor),) * 2, (4, 4)))
    result = lissa("reproduce", "-o", tmp_path, "--figure", 4, "--max-n", 1)
    assert result.code == code
    assert words in result.out
    assert {path.name[:8] for path in tmp_path.iterdir()} == {"figure-4"}


def test_the_ramp_as_printed_and_corrected():
    x, y = np.array([0, 0.5, 0.7499, np.nextafter(0.75, 1), 0.7501]), np.full(5, 0.5)
    assert f2(x, y) == pytest.approx([0, 0.25, 0.4999, 1.5, 1])
    assert f3(y, x, corrected=True) == pytest.approx([0, 0.5, 0.9998, 1, 1])


@pytest.mark.parametrize(
    "options", [("--figure", 7), ("--figure", 0), ("--max-n", 0), ("--max-n", 101)]
)
def test_bad_options_make_nothing(lissa, tmp_path, options):
    result = lissa("reproduce", "-o", tmp_path / "out", *options)
    assert (result.code, result.out) == (2, "")
    assert not list(tmp_path.iterdir())


def test_an_unwritable_output_is_refused_before_any_work(lissa, tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "figure-6.csv").mkdir()
    for target in (tmp_path / "file", tmp_path):
        result = lissa("reproduce", "-o", target)
        assert result.code == 2
        assert "cannot write" in result.err
    assert not list(tmp_path.glob("*.png"))
