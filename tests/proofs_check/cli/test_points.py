"""`lissa lebesgue --points`, and its certificates."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parents[2] / "samples" / "certificate-2-points.json"
TRIANGLE = "x,y\n0,0\n1/2,0\n1,0\n0,0.5\n.5,5e-1\n0,1\n"


@pytest.fixture
def points(lissa):
    return lambda text, *more: lissa("lebesgue", "--points", "-", *more, stdin=text)


@pytest.mark.parametrize(
    ("text", "options", "exact"),
    [
        (TRIANGLE, "triangle", "5/3"),
        ("1 0 0\n0 1 0\n0 0 1\n", "triangle", "1"),
        ("-1;-1\n0;-1\n1;-1\n-1;0\n0;0\n-1;1\n", "triangle --domain -1 -1 1 -1 -1 1", "5/3"),
        ("2\n3\n4\n", "interval --domain 2 4", "5/4"),
        ("0 0\n0 1\n1 0\n1 1\n", "rectangle --space tensor", "9"),
    ],
)
def test_a_table_gives_a_certificate_that_checks(points, lissa, tmp_path, text, options, exact):
    path = tmp_path / "c.json"
    found = points(text, "--shape", *options.split(), "--certificate", path, "--json").json
    assert Fraction(found["lower"]) <= Fraction(exact) <= Fraction(found["upper"])
    assert found["verdict"] == "certified" and lissa("check", path, "--json").json == found


@pytest.mark.parametrize(
    ("edit", "code", "message"),
    [
        ({}, 0, ""),
        ({"lower": "1.66666666667"}, 1, "lower bound is not proved"),
        ({"upper": "1.66666666666"}, 1, "upper bound is not proved"),
        ({"domain": [["0", "0"], ["2", "0"], ["0", "1"]]}, 1, "rejected"),
        ({"points": [*([a, b] for a in "01" for b in "01")]}, 2, "fit no total degree"),
        ({"peaks": []}, 1, "upper bound is not proved"),
        ({"cells": ["0", "1"]}, 1, "2 is missing"),
        ({"cells": ["3"]}, 2, "malformed"),
        ({"witness": ["0", "0", "0"]}, 2, "all zeros"),
        ({"witness": ["2", "0", "0"]}, 2, "from 0 to 1"),
        ({"format": 1}, 2, "format 2"),
    ],
)
def test_the_stored_sample_and_its_edits(lissa, tmp_path, edit, code, message):
    (path := tmp_path / "c.json").write_text(json.dumps(json.loads(SAMPLE.read_text()) | edit))
    run = lissa("check", path)
    assert run.code == code and message in run.err


def test_a_moved_point_is_rejected(lissa, tmp_path):
    document = json.loads(SAMPLE.read_text())
    document["points"][1][0] = "0.500001"
    (path := tmp_path / "c.json").write_text(json.dumps(document))
    assert lissa("check", path).code == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TRIANGLE + "0.1,0.1\n", "--shape triangle", "6 for degree 2 and 10 for degree 3"),
        (TRIANGLE.replace("1,0\n", "0,0\n"), "--shape triangle", "line 4, (0, 0), is repeated"),
        ("0 0\n.5 .5\n1 1\n", "--shape rectangle", "all lie on one line"),
        ("-1\n1\n", "--shape interval --domain 0 1", "--domain -1 1 would choose"),
        (TRIANGLE, "--shape triangle --domain 0 1", "X Y X Y X Y"),
        (TRIANGLE, "", "needs --shape"),
        (TRIANGLE, "--shape triangle --swap", "does not go with --points"),
    ],
)
def test_bad_tables(points, text, options, message):
    run = points(text, *options.split())
    assert (run.code, run.out) == (2, "") and message in run.err


@pytest.mark.parametrize(("text", "shape"), [(TRIANGLE, "triangle"), ("-1\n0\n1\n", "interval")])
def test_the_picture_names_the_enclosure(points, tmp_path, text, shape):
    assert points(text, "--shape", shape, "--plot", tmp_path / "p.svg").code == 0
    assert "(certified)" in (tmp_path / "p.svg").read_text()


def test_the_cap_on_work_exits_with_3(points):
    run = points(TRIANGLE, "--shape", "triangle", "--work", "1e-6")
    assert run.code == 3 and "undecided" in run.out
    assert "on the triangle (0, 0), (1, 0), (0, 1)" in run.out
