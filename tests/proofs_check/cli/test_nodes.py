"""`lissa nodes`."""

import csv

import pytest

import lissa_exact as le


def columns(run):
    assert run.code == 0
    return {name: cells for name, *cells in zip(*csv.reader(run.out.splitlines()), strict=True)}


def test_floats_round_trip(lissa):
    table = columns(lissa("nodes", 7, 3, "--domain", -2, -0.1, "-1/3", 1, "--parity", 1, "--swap"))
    nodes = le.Nodes(7, 3, domain=((-2, -0.1), ("-1/3", 1)), parity=1, swap=True)
    assert list(table) == ["x", "y", "weight", "i", "j", "kind"]
    arrays = {"x": nodes.x, "y": nodes.y, "weight": nodes.weights, "i": nodes.i, "j": nodes.j}
    for name, array in arrays.items():
        assert list(map(float, table[name])) == array.tolist()
    assert table["kind"] == nodes.kinds.tolist()


def test_digits_are_correctly_rounded_and_the_middle_is_zero(lissa):
    table = columns(lissa("nodes", 3, 1, "--digits", 25))
    assert table["x"][2:7:2] == ["0.7071067811865475244008444", "0", "-0.7071067811865475244008444"]
    assert table["weight"][0] == "0.04166666666666666666666667"
    assert columns(lissa("nodes", 3, 1))["x"][4] == "0.0"


def test_curve_order(lissa):
    table, nodes = columns(lissa("nodes", 3, 2, "--order", "curve")), le.Nodes(3, 2)
    assert list(map(float, table["y"])) == nodes.y[nodes.curve_order].tolist()


def test_json(lissa):
    document = lissa("nodes", 2, 1, "--json").json
    assert (document["format"], len(document["nodes"])) == (1, 6)
    assert list(document["nodes"][2].values()) == [0.5, 0, 1 / 3, 1, 1, "interior"]
    assert lissa("nodes", 2, 1, "--json", "--digits", 3).json["nodes"][2]["weight"] == "0.333"


def test_output_file(lissa, tmp_path):
    assert lissa("nodes", 150, 1, "-o", tmp_path / "nodes.csv").out == ""
    text = (tmp_path / "nodes.csv").read_text()
    assert (text, text.count("\n")) == (lissa("nodes", 150, 1).out, 1 + 151 * 76)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("4 2", "common factor 2"),
        ("0 1", "at least 1"),
        ("100000 1", "limit"),
        ("2 1 --digits 0", "at least 1"),
        ("2 1 --digits 1000000", "limit"),
        ("2 1 --parity 2", "0 or 1"),
        ("2 1 --domain 1 0 0 1", "lower bound first"),
        ("2 1 --domain 0 nan 0 1", "finite"),
        ("2 1 --json", "cannot be combined"),
    ],
)
def test_bad_input_writes_nothing(lissa, tmp_path, arguments, message):
    run = lissa("nodes", *arguments.split(), "-o", tmp_path / "nodes.csv")
    assert (run.code, run.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in run.err
