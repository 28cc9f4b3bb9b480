import json
from fractions import Fraction

import pytest


def test_json_with_a_closed_form(lissa):
    document = lissa("lebesgue", 3, 1, "--digits", 30, "--exact", "--json").json
    lower, upper = (6 * Fraction(document[key]) - 17 for key in ("lower", "upper"))
    assert lower**2 < 32 < upper**2 and upper - lower < 1e-28
    assert (document["at_corner"], document["minimal_polynomial"]) == (True, [36, -204, 257])
    assert list(map(abs, document["location"])) == [1, 1]


def test_no_closed_form_on_an_edge(lissa):
    run = lissa("lebesgue", 1, 8, "--exact")
    assert run.code == 0 and "inside an edge" in run.out and "needs the maximum at a" in run.out


def test_a_cap_on_work(lissa):
    run = lissa("lebesgue", 5, 2, "--work", 1e-6, "--json")
    assert (run.code, run.json["verdict"], run.json["at_corner"]) == (3, "undecided", None)


@pytest.mark.parametrize(
    ("changes", "code"), [({}, 0), ({"upper": "4"}, 1), ({"p": 4}, 1), ({"upper": "NaN"}, 2)]
)
def test_check(lissa, tmp_path, changes, code):
    path = tmp_path / "c.json"
    assert lissa("lebesgue", 3, 2, "--digits", 5000, "--certificate", path).code == 0
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    run = lissa("check", path)
    assert run.code == code and ("proves its bounds" in run.out) == (code == 0)


def test_a_certificate_that_cannot_be_written_is_refused_first(lissa, tmp_path):
    run = lissa("lebesgue", 2000, 1, "--certificate", tmp_path / "missing" / "c.json")
    assert run.code == 2 and "missing" in run.err


def test_other_nodes_and_spaces(lissa):
    document = lissa("lebesgue", 2, 1, "--nodes", "nondegenerate", "--json").json
    assert (document["n"], document["node_set"], document["parity"]) == (2, "nondegenerate", 1)
    assert document["lower"].startswith("4.74389544")
    run = lissa("lebesgue", 3, 2, "--space", "symmetric")
    assert "symmetric space" in run.out and "3.92218771" in run.out


def test_a_non_degenerate_curve_needs_an_odd_p(lissa):
    run = lissa("lebesgue", 3, 2, "--nodes", "nondegenerate")
    assert run.code == 2 and "odd p" in run.err


def test_bounds_too_wide_for_a_digit_still_hold(lissa, tmp_path):
    lissa("lebesgue", 3, 1, "--certificate", path := tmp_path / "c.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"lower": "2", "upper": "3.9"}))
    run = lissa("check", path)
    assert run.code == 0 and "the bounds hold" in run.out and "0 digits" not in run.out
