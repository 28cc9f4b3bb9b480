"""The real tasks, as users run them."""

import csv
import json
import shutil
import subprocess
import sys

import pytest

from proofs_check import sweep
from tests.proofs_check.sweeps.toys import ROOT


@pytest.fixture
def output(tmp_path):
    return tmp_path / "rows.jsonl"


@pytest.mark.parametrize(
    ("task", "options"),
    [("lebesgue", ("--digits", 20)), ("verify", ("--claim", "quadrature", "--claim", "curve"))],
)
def test_a_row_is_what_the_single_command_prints(output, lissa, task, options):
    run = lissa("sweep", task, "--n", 3, "--p", "2,3", "-o", output, "--workers", 1, *options)
    assert run.code == 0
    assert "1 skipped as not coprime" in run.out
    assert output.read_text() == lissa(task, 3, 2, *options, "--json").out


@pytest.mark.parametrize(
    ("task", "options", "cells"),
    [
        ("lebesgue", {}, {"verdict": "certified", "lower": "4.1925695879998878"}),
        ("verify", {"claims": ["curve", "quadrature"]}, {"verdict": "proved", "curve": "proved"}),
    ],
)
def test_samples_of_format_1_still_open(output, task, options, cells):
    shutil.copy(ROOT / "tests" / "samples" / f"sweep-1-{task}.jsonl", output)
    summary = sweep(task, "2..3", "1,2", output, csv=output.with_suffix(".csv"), **options)
    assert (summary.resumed, summary.computed) == (3, 0)
    *_, last = csv.DictReader(output.with_suffix(".csv").read_text().splitlines())
    assert last.items() >= {"n": "3", "p": "2", "nodes": "12", **cells}.items()


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        "import proofs_check\n"
        "print('start')\n"
        "summary = proofs_check.sweep('lebesgue', range(1, 4), [1, 'n+1'], 'a.jsonl', workers=2)\n"
        "print(summary.computed, summary.verdict)\n"
    )
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout) == (0, "start\n6 certified\n"), done.stderr
    rows = map(json.loads, (tmp_path / "a.jsonl").read_text().splitlines())
    assert sorted((row["n"], row["p"]) for row in rows) == [
        (n, p) for n in (1, 2, 3) for p in (1, n + 1)
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("lebesgue --n 1..10^9 --p 1", "past the limit"),
        ("verify --n 3 --p 9^9^9^9", "past the limit"),
        ("verify --n 1..1000 --p 1..1001", "the number of pairs"),
        ("lebesgue --n 3 --p 1 --digits 1000000", "the number of digits"),
        ("lebesgue --n 3 --p 1 --workers 100000", "the number of workers"),
        ("lebesgue --n 3 --p 1 --claim curve", "claims belong to a sweep of verify"),
        ("verify --n 3 --p 1 --digits 20", "digits belong to a sweep of lebesgue"),
        ("verify --n 3 --p 1 --claim nonsense", "nonsense"),
        ("plot --n 3 --p 1", "must be verify or lebesgue"),
    ],
)
def test_bad_input_is_refused_before_the_file_is_made(output, lissa, arguments, message):
    run = lissa("sweep", *arguments.split(), "-o", output)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert not output.exists()
