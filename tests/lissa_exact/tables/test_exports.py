"""What other programs export is read, and a file with two readings is refused with both named."""

import numpy as np
import pytest

import lissa_exact as le

NODES = le.Nodes(1, 1)  # (1, 1), (0, −1) and (−1, 1)


@pytest.fixture
def read(tmp_path):
    def read(text, nodes=NODES, **options):
        (tmp_path / "samples").write_bytes(text.encode())
        return le.read_samples(tmp_path / "samples", nodes, **options).tolist()

    return read


REAL = {
    "mathematica rows": "{1., 1., 10.}\n{0., -1., 20.}\n{-1., 1., 30.}\n",
    "mathematica list": "{{0,-1,20},{1,1,10},{-1,1,30}}",
    "mathematica wrapped": "data = {{1., 1., 10.}, {0., -1., \n  20.}, {-1., 1., 30.}};\n",
    "mathematica values": "{10,20,\n30}\n",
    "mathematica columns": "{{10},{20},{30}}",
    "mathematica exponents": "1.*^1\n2000.`*^-2\n0.3`20.*^2\n",
    "numpy print": "[[ 1.  1. 10.]\n [ 0. -1. 20.]\n [-1.  1. 30.]]\n",
    "json": "[\n  10,\n  20,\n  30\n]\n",
    "python tuples": "x,y,value\n(0, -1, 20)\n(1, 1, 10)\n(-1, 1, 30)\n",
    "matlab matrix": "A = [0 -1 20; 1 1 10\n-1 1 30];\n",
    "julia matrix": "3×3 Matrix{Float64}:\n  1.0  1.0 10.0\n  0.0 -1.0 20.0\n -1.0  1.0 30.0\n",
    "julia numbers": "3-element Vector{Real}:\n 1.0f1\n 40//2\n 30\n",
    "pandas": "0,1,2\n0.0,-1.0,20.0\n1.0,1.0,10.0\n-1.0,1.0,30.0\n",
    "pandas integers": "0,1,2\n0,-1,20\n1,1,10\n-1,1,30\n",
    "pandas index": ",0,1,2\n0,0.0,-1.0,20.0\n1,1.0,1.0,10.0\n2,-1.0,1.0,30.0\n",
    "pandas series": ",0\n0,10\n1,20\n2,30\n",
    "pandas series, no index": "0\n10.0\n20.0\n30.0\n",
    "row labels": "1: 0 -1 20\n2: 1 1 10\n3: -1 1 30\n",
    "row labels and values": "1: 10\n2: 20\n3: 30\n",
    "data.table": "       x     y     z\n   <num> <num> <num>\n1: 0 -1 20\n2: 1 1 10\n3: -1 1 30\n",
    "named rows": "P2,0,-1,20\nP1,1,1,10\nP3,-1,1,30\n",
    "times": "2024-05-17 10:00,1,1,10\n2024-05-17 10:05,0,-1,20\n2024-05-17 10:09,-1,1,30\n",
    "notes": "x,y,z,notes\n1,1,10,2nd try\n0,-1,20,\n-1,1,30,\n",
}
COMPLEX = {
    "julia": "1.0 1.0 10.0 + 1.0im\n0.0 -1.0 20.0 + 2.0im\n-1.0 1.0 30.0 + 3.0im\n",
    "julia vector": "3-element Vector{ComplexF64}:\n 10.0 + 1.0im\n 20.0 + 2.0im\n 30.0 + 3.0im\n",
    "mathematica": "{10. + 1.*I, 20. + 2. I, 3.*^1 + 3*I}",
    "octave csvwrite": "1+0i,1+0i,10+1i\n0+0i,-1-0i,20+2i\n-1+0i,1+0i,30+3i\n",
    "octave matrix": " (1,0) (1,0) (10,1)\n (0,0) (-1,0) (20,2)\n (-1,0) (1,0) (30,3)\n",
    "octave save": "# name: v\n# type: complex matrix\n# rows: 3\n (10,1)\n (20,2)\n (30,3)\n",
    "pairs that show it": "(10,1)\n(20.0,2)\n(30,3)\n",
    "numpy savetxt": " (1+0j) (1+0j) (10+1j)\n (0+0j) (-1+0j) (20+2j)\n (-1+0j) (1+0j) (30+3j)\n",
}


@pytest.mark.parametrize("name", REAL)
def test_real_exports(read, name):
    assert read(REAL[name]) == read(REAL[name], digits=20) == [10, 20, 30]


@pytest.mark.parametrize("name", COMPLEX)
def test_complex_exports(read, name):
    assert read(COMPLEX[name]) == [10 + 1j, 20 + 2j, 30 + 3j]


def test_what_settles_two_readings(read):
    assert read("(10,1)\n2,5\n(3)\n") == [-10.1, 2.5, -3]
    assert read("value\n0,5\n1,5\n2,5\n") == [0.5, 1.5, 2.5]
    assert read("index,value\n0,5\n1,5\n2,5\n") == [5, 5, 5]
    assert read("0\n0.5\n1.0\n") == [0, 0.5, 1]
    assert read("0,1,2\n1,-1,3\n-1,-1,4\n", le.Nodes(1, 1, parity=1)) == [3, 2, 4]


REFUSED = {
    "pairs or accounts": ("(10,1)\n(20,2)\n(30,3)\n", "line 1.*complex number, or a negative one"),
    "counter or commas": ("0,5\n1,5\n2,5\n", "one number, or a row's number and a value"),
    "header or value": ("0\n0.5\n1.5\n2.5\n", "a row of numbers or the header"),
    "header or sample": ("0,1,2\n1.0,1.0,3.0\n-1.0,1.0,4.0\n", "a row of numbers or the header"),
    "other brackets": ("<1., 1., 10.>\n<0., -1., 20.>\n<-1., 1., 30.>\n", "line 1.*holds digits"),
    "a list cut short": ("{{1., 1., 10.},\n{0., -1., 20.},\n{-1., 1., 30.\n", "line"),
    "text between lists": ("{1, 1, 10}\n{0, -1, 20} * 2\n{-1, 1, 30}\n", "line"),
    "units in coordinates": ("1mm 1mm 10\n0mm -1mm 20\n-1mm 1mm 30\n", "'1mm' holds digits"),
    "units in values": ("x,y,a,b\n1,1,1V,5\n0,-1,2V,5\n-1,1,3V,5\n", "column 'a'.*holds digits"),
    "coordinates as text": ("at;value\n0 | -1;20\n1 | 1;10\n-1 | 1;30\n", "holds digits"),
    "labels out of order": ("2: 20\n1: 10\n3: 30\n", "out of order"),
    "transposed": ("1 0 -1\n1 -1 1\n10 20 30\n", "transposed"),
    "transposed with names": ("x,1,0,-1\ny,1,-1,1\nvalue,10,20,30\n", "transposed"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_nothing_is_guessed(read, name):
    text, message = REFUSED[name]
    with pytest.raises(le.InputError, match=message):
        read(text)


@pytest.mark.parametrize("n", [2, 60])
def test_a_wide_file_is_called_transposed(read, n):
    nodes = le.Nodes(n, 1)
    rows = (",".join(map(str, row)) for row in (nodes.x, nodes.y, nodes.x * nodes.y))
    with pytest.raises(le.LissaError, match="transposed"):
        read("\n".join(rows), nodes)


@pytest.mark.parametrize(
    "nodes",
    [
        le.Nodes.general(4, 2),
        le.Nodes.general(6, 3, parity=1, swap=True, domain=((0, "2*pi"), (1, 3))),
        le.Nodes.general(1, 0),
        le.Nodes.nondegenerate(3, 1),
        le.Nodes.xu(4),
        le.Nodes.xu(5),
    ],
    ids=repr,
)
def test_general_nodes(read, nodes):
    order = np.random.default_rng(0).permutation(len(nodes))
    rows = [f"{nodes.x[k]:.6f} {nodes.y[k]:.6f} {k}.5\n" for k in order]
    expected = [k + 0.5 for k in range(len(nodes))]
    assert read("".join(rows), nodes) == read("\n".join(map(str, expected)), nodes) == expected
    with pytest.raises(le.InputError, match="no row for node"):
        read("x y value\n" + "".join(rows[1:]), nodes)


def test_readings_along_a_nondegenerate_curve(read):
    nodes = le.Nodes.nondegenerate(2, 1)
    text = "".join(f"{nodes.x[k]},{nodes.y[k]},{k}\n" for k in nodes.curve_order)
    assert read(text, nodes, order="curve") == nodes.curve_order.tolist()
    with pytest.raises(le.InputError, match="curve"):
        read(text, le.Nodes.general(6, 3), order="curve")


def test_pandas_index_counts_among_the_positions_of_columns(tmp_path):
    (path := tmp_path / "two.csv").write_text(",0,1\n0,10.0,1.5\n1,20.0,2.5\n2,30.0,3.5\n")
    assert le.read_samples(path, le.Nodes(1, 1), column="2").tolist() == [10, 20, 30]
