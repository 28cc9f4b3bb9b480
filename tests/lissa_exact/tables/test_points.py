"""Tables of points keep their order and their line numbers."""

from fractions import Fraction

import pytest

import lissa_exact as le
from lissa_exact.tables.points import read_points


@pytest.fixture
def read(tmp_path):
    def read(text, widths=(2,), exact=False):
        (tmp_path / "points.csv").write_bytes(text.encode())
        return read_points(tmp_path / "points.csv", widths, exact=exact)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n1,5\n2,3\n",
        "0 1\n1 5\n2 3\n",
        "x,y\n0,1\n1,5\n2,3\n",
        "Y;X;value\n1;0;7\n5,0;1;7\n3;2;7\n",
        "x,y,weight,i,j,kind\n0,1,0.5,0,0,edge\n1,5,0.25,1,1,edge\n2,3,0.25,2,0,edge\n",
        ",u,v\n0,0,1\n1,1,5\n2,2,3\n",
        "{{0,1},{1,5},{2,3}}",
        "(0, 1)\n(1,5)\n(2, 3)\n",
        "0,1\n0.0,1.0\n1.0,5.0\n2.0,3.0\n",
        ",0,1\n0,0,1\n1,1,5\n2,2,3\n",
        "1: 0 1\n2: 1 5\n3: 2 3\n",
        "1 0 1 left\n2 1 5 top\n3 2 3 right\n",
    ],
)
def test_layouts(read, text):
    assert read(text).coordinates.tolist() == [[0, 1], [1, 5], [2, 3]]


def test_exact_values_and_lines(read):
    rows = read("# corners\nx y z\n0.1 1/3 17/30\n\n1 0 0\n", (2, 3), exact=True)
    assert rows.coordinates[0].tolist() == [Fraction(1, 10), Fraction(1, 3), Fraction(17, 30)]
    assert rows.lines == [3, 5]


@pytest.mark.parametrize("index", [(0, 1), (7, 3)])
def test_pandas_index_is_no_barycentric_weight(read, index):
    text = ",0,1\n{},0.5,0.25\n{},1.0,0.0\n".format(*index)
    assert read(text, (2, 3)).coordinates.tolist() == [[0.5, 0.25], [1, 0]]


def test_the_width_settles_a_single_row_and_a_comma(read):
    assert read("0.5 0.25").coordinates.tolist() == [[0.5, 0.25]]
    assert read("0.5 0.25", (1,)).coordinates.tolist() == [[0.5], [0.25]]
    assert read("0,5\n-1,0\n", (1,)).coordinates.tolist() == [[0.5], [-1]]
    assert read("0,5\n-1,0\n").coordinates.tolist() == [[0, 5], [-1, 0]]
    assert read("0,5\n1/2,0\n").coordinates.tolist() == [[0, 5], [0.5, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.5 1 7\n0.1 0 8\n", "2 coordinates.* in columns 1, 2, 3"),
        ("0,1\n0.5,0.25\n0.1,0.75\n", "a row of numbers or the header"),
        ("o.5x 0.25\n0.1 0.75\n", "line"),
        ("half 0.25\n0.1 0.75\n", "line"),
        ("0.5mm 1 7\n0.1mm 0 8\n", "holds digits"),
        ("0.1 0.2 0.3 0.4\n0.5 0.6 0.7 0.8\n", "transposed"),
        ("0.5\n0.1\n", "2 coordinates"),
        ("x,y\n,0\n0,1\n1,1\n", "line 2.*missing"),
        (",0\n0.5,1\n1,0.5\n", "line 1"),
        (",0\n1,0\n0,1\n", "2 coordinates.* in column 2$"),
        (",0\n0,1\n1,1\n", "2 coordinates"),
        ("x,y\n0.5,1\n0.1,nan\n", "line 3, column 'y'"),
        ("x,y\n0.5,1\n0.1,2i\n", "line 3.*must be real"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(le.InputError, match=f"points.csv: .*{message}"):
        read(text)
