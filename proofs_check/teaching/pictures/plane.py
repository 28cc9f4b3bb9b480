"""Pictures in the plane of the indices (a, b). Where the dots would merge, only areas are drawn."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from lissa_exact import InputError
from lissa_exact.lattice import Lattice, checked_space, index_set, long_side, triangle
from proofs_check.markup.drawing import Point
from proofs_check.teaching.pictures.canvas import Canvas, Picture, drawing

_LEAST_UNIT = 5  # points between neighbouring dots
_NO_DOTS = " There are too many to draw each."
_LARGEST_R = 12


def indices(
    lattice: Lattice,
    space: str = "standard",
    times: int = 0,
    a: int | None = None,
    b: int = 0,
) -> Picture:
    """The index set, perhaps with the `times` an + bm, and with a ring at (a, b)."""
    m, n = lattice.m, lattice.n
    canvas = Canvas.of_grid((0, 0), (m, n))
    chosen, inner = index_set(lattice, checked_space(space, lattice)), triangle(m, n)
    side = list(zip(*(part.tolist() for part in long_side(lattice)), strict=True))
    legend = rf"The indices with $a/{m} + b/{n} < 1$ are blue."
    _triangle(canvas, m, n, "tint")
    canvas.axes(m, n, ("a", "b"), gap=5)
    if _has_room(canvas):
        canvas.dots(set(_places(~inner)) - set(side), canvas.radius / 3, "faint", "faint")
        canvas.dots(_places(inner), canvas.radius)
    else:
        legend += _NO_DOTS
    radius = max(canvas.radius, 2)
    canvas.dots((at for at in side if not chosen[at]), radius, "white")
    canvas.dots((at for at in side if chosen[at]), radius + 0.5, "orange")
    if lattice.common_factor == 1 and space != "symmetric":
        (top,) = (at for at in side if chosen[at])
        legend += f" Of the two ends of the long side, the space takes the orange one, ${top}$."
    else:
        legend += (
            " On the long side, $(a, b)$ is the partner of $(m - a, n - b)$, and the space takes "
            "the orange ones."
        )
    if times and min(canvas.units) >= 18:
        right, up = (3 / unit for unit in canvas.units)
        for i, j in _places(chosen):
            canvas.label((i + right, j + 2 * up), i * n + j * m, "right", gap=-2)
        legend += " Beside each index stands $an + bm$."
    if a is not None:
        _require_index(lattice, a, b)
        canvas.rings([(a, b)], "red")
        legend += f" The ring marks $({a}, {b})$."
    return drawing(canvas), legend


def exactness(lattice: Lattice) -> Picture:
    """The indices that the rule integrates exactly, and the first that it does not."""
    m, n = lattice.m, lattice.n
    canvas = Canvas.of_grid((0, 0), (2 * m, 2 * n))
    _triangle(canvas, 2 * m, 2 * n, "tint")
    _triangle(canvas, m, n, "deeptint")
    canvas.axes(2 * m, 2 * n, ("a", "b"))
    legend = rf"The rule is exact for the indices with $a/{2 * m} + b/{2 * n} < 1$."
    if _has_room(canvas):
        canvas.dots(_places(triangle(2 * m, 2 * n)), 0.8 * canvas.radius)
    else:
        legend += _NO_DOTS
    failures = (2 * m, 0), (m, n), (0, 2 * n)
    canvas.crosses(failures)
    legend += (
        " The darker triangle is that of the interpolation space. The rule fails at the crosses, "
        "${}$, ${}$ and ${}$.".format(*failures)
    )
    return drawing(canvas), legend


def rhombus(lattice: Lattice, r: int = 1, disc: int = 0) -> Picture:
    """The kernel's frequencies, a rhombus `r` times as large, and the inscribed `disc`."""
    if not 1 <= r <= _LARGEST_R:
        raise InputError(f"r of the picture rhombus must be from 1 to {_LARGEST_R}, not {r}")
    m, n = lattice.m, lattice.n
    canvas = Canvas.of_grid((-r * m, -r * n), (r * m, r * n))
    legend = rf"The frequencies $(a, b)$ with $|a|/{m} + |b|/{n} < 1$ fill a rhombus."
    for scale, colour in {r: "tint", 1: "deeptint" if r > 1 else "tint"}.items():
        corners = [(scale * m, 0), (0, scale * n), (-scale * m, 0), (0, -scale * n)]
        canvas.area(corners, colour)
        canvas.lines([[*corners, corners[0]]], "grey", 0.6, dashed=True)
    canvas.lines([[(-r * m, 0), (r * m, 0)], [(0, -r * n), (0, r * n)]], "grey", 0.4)
    canvas.label((r * m, 0), f"a = {r * m}", "right", gap=3)
    canvas.label((-r * m, 0), -r * m, "left", gap=3)
    canvas.label((0, r * n), f"b = {r * n}", "above", gap=3)
    canvas.label((0, -r * n), -r * n, "below", gap=3)
    if _has_room(canvas):
        quarter = _places(triangle(m, n))
        signs = list(itertools.product((1, -1), repeat=2))
        canvas.dots({(s * a, t * b) for a, b in quarter for s, t in signs}, 0.8 * canvas.radius)
    else:
        legend += _NO_DOTS
    if r > 1:
        pairs = itertools.product(range(-r, r + 1), repeat=2)
        canvas.crosses(
            (k * m, j * n) for k, j in pairs if (k + j) % 2 == 0 and abs(k) + abs(j) <= r
        )
        legend += (
            f" The outer one is {r} times as large. Its crosses are the frequencies $(km, ln)$ "
            "with an even $k + l$, which the nodes take for a constant."
        )
    if disc:
        radius = m * n / math.hypot(m, n)
        turn = np.linspace(0, 2 * np.pi, 73)
        canvas.lines([zip(radius * np.cos(turn), radius * np.sin(turn), strict=True)], "orange", 1)
        legend += r" The orange disc has the radius $mn/\sqrt{m^2 + n^2}$."
    return drawing(canvas), legend + " The picture is stretched upward." * canvas.is_stretched


def _require_index(lattice: Lattice, a: int, b: int) -> None:
    if a > lattice.m or b > lattice.n:
        raise InputError(f"({a}, {b}) lies outside the picture, which ends at {lattice.divisions}")


def _has_room(canvas: Canvas) -> bool:
    return min(canvas.units) >= _LEAST_UNIT


def _places(mask: NDArray[np.bool_]) -> list[Point]:
    return [(a, b) for a, b in np.argwhere(mask).tolist()]


def _triangle(canvas: Canvas, across: int, up: int, colour: str) -> None:
    canvas.area([(0, 0), (across, 0), (0, up)], colour)
    canvas.lines([[(across, 0), (0, 0), (0, up)]], "grey", 0.5)
    canvas.lines([[(across, 0), (0, up)]], "grey", 0.6, dashed=True)
