import math
import subprocess
import sys

import numpy as np
import pytest
import sympy
from matplotlib.figure import Figure
from numpy.polynomial.chebyshev import Chebyshev

import lissa_exact as le
from proofs_check import plots
from proofs_check.plots.geometry import curve_points

KINDS = ("curve", "indices", "lagrange", "lebesgue", "interpolant", "coefficients")


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize("parity", [0, 1])
@pytest.mark.parametrize(("n", "p"), [(1, 1), (2, 3), (3, 1), (3, 2)])
def test_the_curve_visits_the_nodes_in_curve_order(n, p, parity, swap):
    nodes = le.Nodes(n, p, parity=parity, swap=swap, domain=((0, 2), (5, 6)))
    x, y = curve_points(nodes)
    stride = (len(x) - 1) // (n * (n + p))
    assert np.allclose(x[::stride], nodes.x[nodes.curve_order])
    assert np.allclose(y[::stride], nodes.y[nodes.curve_order])


def test_curve_draws_both_grids(ax):
    assert plots.curve(le.Nodes(2, 3), ax) is ax
    line, blue, white = (line.get_xydata() for line in ax.lines)
    assert (len(blue), len(white)) == (6, 3)
    assert np.allclose(Chebyshev.basis(5)(line[:, 0]), Chebyshev.basis(2)(line[:, 1]))


@pytest.mark.parametrize(("space", "corner"), [("standard", (0, 3)), ("alternative", (5, 0))])
def test_indices_draws_the_index_set(ax, space, corner):
    plots.indices(le.Nodes(3, 2), ax, space=space)
    drawn = {tuple(point) for line in ax.lines[1:] for point in line.get_xydata().tolist()}
    assert drawn == {(i, j) for i in range(6) for j in range(4) if 3 * i + 5 * j < 15} | {corner}


def test_lagrange_is_drawn_the_right_way_round(ax):
    image = plots.lagrange(le.Nodes(1, 1), 0, ax).images[0]
    assert image.origin == "lower"
    corners = image.get_array()[::300, ::300]
    assert np.allclose(corners, [[x / 2 + y / 4 + 1 / 4 for x in (-1, 1)] for y in (-1, 1)])


@pytest.mark.parametrize(("p", "coarse"), [(8, False), (600, True)])
def test_a_picture_says_when_its_grid_is_too_coarse(ax, p, coarse):
    assert ("too few" in plots.lagrange(le.Nodes(1, p), ax=ax).get_xlabel()) == coarse


def test_lebesgue_marks_a_maximum_inside_an_edge(ax):
    plots.lebesgue(le.Nodes(1, 8), ax)
    assert r"2.7870875 \leq \Lambda \leq 2.7870876$ (certified)" in ax.get_title()
    assert np.allclose(np.abs(ax.lines[-1].get_xydata()), [[0.898889418, 1]])
    assert 2.78 < ax.images[0].get_array().max() < 2.7870876


@pytest.mark.parametrize(
    "function", ["y^2", sympy.Symbol("y") ** 2, lambda x, y: y * y, lambda x, y: math.pow(y, 2)]
)
def test_interpolant_shows_its_error(function):
    left, right = Figure().subplots(1, 2)
    assert plots.interpolant(le.Nodes(1, 1), function, left, right) is left
    assert np.allclose(left.images[0].get_array(), 1)
    assert np.allclose(right.images[0].get_array()[:, 0], 1 - np.linspace(-1, 1, 301) ** 2)
    assert right.get_title().endswith("grid: 1")


def test_interpolant_says_what_it_leaves_out(ax):
    title = plots.interpolant(le.Nodes(1, 2), "i/y", ax).get_title()
    assert "Real part" in title
    assert "leaving out 301 points" in title


def test_coefficients_are_shown_on_the_index_set_only(ax):
    sizes = plots.coefficients(le.Nodes(3, 1), "x^2*y", ax).images[0].get_array().T
    assert sizes.count() == 10
    assert np.argwhere(sizes > 1e-9).tolist() == [[0, 1], [2, 1]]
    assert not ax.title.get_parse_math()


def test_without_axes_a_pyplot_figure_is_made():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure = plots.interpolant(le.Nodes(2, 1), "x*y").figure
    assert pyplot.fignum_exists(figure.number)
    assert len(figure.axes) == 2
    pyplot.close(figure)


def test_python_callers_get_lissa_errors(ax):
    nodes = le.Nodes(1, 1)
    for call in (
        lambda: plots.curve((3, 2), ax),
        lambda: plots.interpolant(nodes, [1, 2, 3], ax),
        lambda: plots.coefficients(nodes, np.ones((3, 2)), ax),
    ):
        with pytest.raises(le.InputError):
            call()


@pytest.mark.parametrize("kind", KINDS)
def test_command_draws_every_kind(lissa, tmp_path, kind):
    options = ("--domain", 0, 2, "1/3", 1, "--parity", 1, "--swap")
    run = lissa("plot", kind, 3, 2, "-o", tmp_path / "a.PNG", *options)
    assert (run.code, run.err) == (0, "")
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("kind", "function", "name", "start"),
    [("coefficients", "0", "a.pdf", b"%PDF"), ("interpolant", "1", "a.svg", b"<?xml")],
)
def test_command_draws_constants_in_other_formats(lissa, tmp_path, kind, function, name, start):
    assert lissa("plot", kind, 1, 1, "--function", function, "-o", tmp_path / name).code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("spiral", 3, 2), "spiral"),
        (("curve", 4, 2), "common factor"),
        (("curve", 600, 1), "limit of 130,000"),
        (("lebesgue", 200, 1), "limit of 12,000"),
        (("lagrange", 3, 2, "--node", 12), "below 12"),
        (("curve", 3, 2, "--node", 1), "lagrange only"),
        (("curve", 3, 2, "--function", "x"), "--function"),
        (("interpolant", 3, 2, "--function", "$x$"), "expected"),
        (("interpolant", 3, 2, "--function", "1e305*x"), "cannot be drawn"),
        (("curve", 3, 2, "--domain", 0, "1e200", 0, 1), "cannot be drawn"),
        (("curve", 3, 2, "--domain", 1, "1.00000000001", 0, 1), "cannot be drawn"),
    ],
)
def test_command_refuses_and_keeps_the_old_file(lissa, tmp_path, arguments, message):
    (path := tmp_path / "a.png").write_text("old")
    run = lissa("plot", *arguments, "-o", path)
    assert run.code == 2
    assert message in run.err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(("name", "message"), [("a.txt", ".png"), ("no/a.png", "cannot write")])
def test_command_refuses_a_bad_output(lissa, tmp_path, name, message):
    run = lissa("plot", "curve", 3, 2, "-o", tmp_path / name)
    assert run.code == 2
    assert message in run.err


def test_libraries_load_only_when_needed(tmp_path):
    script = """
import sys
import proofs_check
from proofs_check.cli import errata, explain, plot, report, reproduce
assert not {"sympy", "scipy", "matplotlib", "jinja2", "latex2mathml", "dask"} & set(sys.modules)
from proofs_check import plots
plot.command(plot.Kind.CURVE, 1, 1, plot.Path("a.svg"))
assert "matplotlib.pyplot" not in sys.modules
"""
    command = [sys.executable, "-c", script]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert run.returncode == 0, run.stderr
