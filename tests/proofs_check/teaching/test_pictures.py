"""The pictures show what their legends say, for any size."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

import lissa_exact as le
from lissa_exact.lattice import Lattice
from proofs_check.markup.blocks import plain
from proofs_check.markup.drawing import Dots, Label, Strokes, to_svg
from proofs_check.teaching.pictures import PICTURES, figure

SIZES = [(1, 1), (1, 2), (3, 2), (6, 3), (26, 1), (1, 999), (1500, 1)]


def shapes(address, n, p, kind, **style):
    drawn = figure(Lattice(n, p), address, []).drawing.shapes
    return [s for s in drawn if isinstance(s, kind) and style.items() <= vars(s).items()]


def in_square(points):
    """From the 190 points of the drawn square to [−1, 1]²."""
    return np.reshape(points, (-1, 2)) / 95 - 1


@pytest.mark.parametrize("name", PICTURES)
@pytest.mark.parametrize(("n", "p"), SIZES)
def test_a_picture_is_small_and_stays_in_its_frame(name, n, p):
    drawing = figure(Lattice(n, p), name, []).drawing
    svg = to_svg(drawing)
    assert len(svg) < 100_000 and ElementTree.fromstring(svg).tag.endswith("svg")
    assert drawing.size[0] <= 455 and drawing.size[1] <= 260
    for shape in drawing.shapes:
        for point in shape.centres if isinstance(shape, Dots) else ():
            assert np.all(np.less(drawing.low, point) & np.less(point, drawing.high))


@pytest.mark.parametrize(("n", "p"), [(1, 1), (3, 2), (4, 2), (6, 3)])
def test_the_solid_arcs_are_the_curve_and_the_dashed_ones_the_rest(n, p):
    t = np.linspace(0, np.pi, 20_000)
    curve = np.stack([np.cos(n * t), np.cos((n + p) * t)], axis=1)
    gaps = {}
    for strokes in shapes("curve", n, p, Strokes, curved=True):
        middles = in_square([[1, 3, 3, 1] @ np.array(arc[:4]) / 8 for arc in strokes.lines])
        gaps[strokes.dashed] = [np.hypot(*(curve - middle).T).min() for middle in middles]
    cells = n * (n + p)
    assert (len(gaps[False]), len(gaps[False] + gaps[True])) == (cells // math.gcd(n, p), cells)
    assert max(gaps[False]) < 0.004 < min(gaps[True], default=1)


@pytest.mark.parametrize(("n", "p"), [(1, 2), (3, 2), (4, 1)])
def test_a_dots_area_is_the_weight_of_its_node(n, p):
    nodes = le.Nodes(n, p)
    drawn = {
        tuple(point.round(9)): dots.radius**2
        for dots in shapes("weights", n, p, Dots)
        for point in in_square(dots.centres)
    }
    areas = np.array([drawn[at] for at in zip(nodes.x.round(9), nodes.y.round(9), strict=True)])
    assert len(drawn) == len(nodes)
    assert areas / areas.sum() == pytest.approx(nodes.weights)


def test_the_table_gives_each_time_once():
    tags = [label.latex for label in shapes("billiard", 3, 2, Label, side="on")]
    assert "2, 8" in tags
    assert sorted(int(k) for tag in tags for k in tag.split(",")) == list(range(16))


def test_the_frequencies_are_each_marked_once():
    places = [x for dots in shapes("frequencies", 4, 3, Dots) for x, _ in dots.centres]
    assert sorted(places) == pytest.approx(np.linspace(0, max(places), 29))


def test_the_triangle_and_the_rhombus_hold_their_indices():
    assert [len(dots.centres) for dots in shapes("indices", 3, 2, Dots, fill="blue")] == [11]
    inside = sum(abs(a) / 5 + abs(b) / 3 < 1 for a in range(-5, 6) for b in range(-3, 4))
    assert [len(dots.centres) for dots in shapes("rhombus", 3, 2, Dots)] == [inside]
    (crosses,) = shapes("rhombus?r=4", 3, 2, Strokes, colour="red")
    assert len(crosses.lines) == 2 * (4 + 1) ** 2


@pytest.mark.parametrize("k", [0, 5, 15])
def test_the_dirichlet_kernel_passes_through_its_dots(k):
    (graph,) = shapes(f"dirichlet?k={k}", 3, 2, Strokes, colour="blue")
    points = np.concatenate(graph.lines)
    centres = [at for dots in shapes(f"dirichlet?k={k}", 3, 2, Dots) for at in dots.centres]
    assert len(centres) == 16
    assert max(np.hypot(*(points - centre).T).min() for centre in centres) < 1e-6


@pytest.mark.parametrize(
    ("name", "admission"),
    [("curve", "only the 20 × 12"), ("indices", "too many"), ("frequencies", "Only 16 of")],
)
def test_a_large_picture_says_what_it_leaves_out(name, admission):
    assert admission in plain(figure(Lattice(300, 1), name, []).caption)
    assert admission not in plain(figure(Lattice(3, 2), name, []).caption)
