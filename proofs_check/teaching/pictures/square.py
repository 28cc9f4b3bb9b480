"""Pictures of the curve and its nodes: on the billiard table, and in the square.

Both are drawn from the same grid of cells. The point (u, v) of the table is the point
(cos(πu/m), cos(πv/n)) of the square, and a cell's diagonal becomes an arc of the curve.
Of a grid too large to read, the corner where the curve starts is drawn.
"""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from lissa_exact.lattice import KINDS, Lattice, fold
from proofs_check.markup.drawing import Point
from proofs_check.teaching.pictures.canvas import Canvas, Picture, drawing

_WHOLE_CELLS, _WHOLE_SIDE = 720, 48
_CORNER = 20, 12
_TIMED_NODES = 36
_SIDE = 190

Place = tuple[int, int]
Diagonal = tuple[Place, Place]


@dataclass(frozen=True)
class _View:
    """The part of a lattice that is drawn: the places (i, j) with i ≤ `across` and j ≤ `up`."""

    lattice: Lattice
    across: int
    up: int

    @classmethod
    def of(cls, lattice: Lattice) -> "_View":
        across, up = lattice.divisions
        if across * up > _WHOLE_CELLS or lattice.m > _WHOLE_SIDE:
            across, up = min(across, _CORNER[0]), min(up, _CORNER[1])
        return cls(lattice, across, up)

    @property
    def is_whole(self) -> bool:
        return (self.across, self.up) == self.lattice.divisions

    @property
    def note(self) -> str:
        if self.is_whole:
            return ""
        across, up = self.lattice.divisions
        return (
            f" Of the {across:,} × {up:,} cells, only the {self.across} × {self.up} at the corner "
            "where the curve starts are drawn, enlarged."
        )

    @property
    def nodes(self) -> list[Place]:
        places = itertools.product(range(self.across + 1), range(self.up + 1))
        return [(i, j) for i, j in places if (i + j) % 2 == self.lattice.parity]

    def diagonals(self, on_curve: bool) -> list[Diagonal]:
        """Those between nodes. With d = gcd(n, p), the ball runs along u ≡ ±v (mod 2d)."""
        found = []
        for i, j in itertools.product(range(self.across), range(self.up)):
            rising = (i + j) % 2 == self.lattice.parity
            line = i - j if rising else i + j + 1
            if ((line - self.lattice.parity) % (2 * self.lattice.common_factor) == 0) == on_curve:
                found.append(((i, j), (i + 1, j + 1)) if rising else ((i + 1, j), (i, j + 1)))
        return found

    def path(self, last: int) -> list[Place]:
        """The ball's place at each of the times 0..last."""
        k = np.arange(last + 1)
        i, j = (fold(k, side).tolist() for side in self.lattice.divisions)
        return list(zip(i, j, strict=True))

    def shows(self, place: Place) -> bool:
        return place[0] <= self.across and place[1] <= self.up

    def times(self) -> dict[Place, str]:
        """When the ball is at each node, if the nodes are few enough to say so."""
        lattice = self.lattice
        if lattice.size > _TIMED_NODES or lattice.m > 14:
            return {}
        visits: dict[Place, list[str]] = {}
        for k, place in enumerate(self.path(lattice.m * lattice.n // lattice.common_factor)):
            visits.setdefault(place, []).append(str(k))
        return {place: ", ".join(ks) for place, ks in visits.items()}

    def point(self, place: Point) -> Point:
        across, up = self.lattice.divisions
        return math.cos(math.pi * place[0] / across), math.cos(math.pi * place[1] / up)

    def arc(self, diagonal: Diagonal) -> list[Point]:
        """Bézier points for a diagonal's image: cubics with the curve's own ends and tangents."""
        start, end = np.array(diagonal)
        turn = np.pi / np.array(self.lattice.divisions)
        pieces = math.ceil(4 / min(self.across, self.up))
        angles = np.linspace(start, end, pieces + 1) * turn
        points, thirds = np.cos(angles), -np.sin(angles) * turn * (end - start) / (3 * pieces)
        controls = np.stack([points - thirds, points, points + thirds], axis=1).reshape(-1, 2)
        return [(x, y) for x, y in controls[1:-1].tolist()]


def billiard(lattice: Lattice, k: int | None = None) -> Picture:
    """The table, with the ball's path stressed up to the time `k`."""
    view = _View.of(lattice)
    canvas = Canvas.of_grid((0, 0), (view.across, view.up))
    _draw_table(view, canvas)
    legend = f"The table for {_pair(lattice)}. The ball starts at $(0, 0)$."
    if k is not None:
        k = min(k, lattice.m * lattice.n)
        steps = itertools.pairwise(view.path(k))
        canvas.lines((step for step in steps if all(map(view.shows, step))), "orange", 2)
        legend += f" Its path up to $t_{{{k}}}$ is orange."
    canvas.dots(view.nodes, 0.75 * canvas.radius)
    if times := view.times():
        canvas.tags(times.items())
        legend += " A box holds the $k$ for which the ball is there at $t_k$."
    else:
        legend += " The dots are the nodes."
    if view.diagonals(on_curve=False):
        legend += " It never runs along the dashed diagonals."
    stretched = " The cells are stretched upward." * canvas.is_stretched
    return drawing(canvas), legend + stretched + view.note


def curve(lattice: Lattice, times: int = 0, k: int | None = None) -> Picture:
    """The curve with its nodes, perhaps with their `times`, and a ring at the time `k`."""
    view = _View.of(lattice)
    canvas = _square(view)
    _draw_curve(view, canvas)
    canvas.dots(map(view.point, view.nodes), _radius(view))
    legend = f"The curve for {_pair(lattice)}, with its nodes."
    if times and lattice.m <= 7 and lattice.n <= 5:  # else the nodes crowd at the corners
        canvas.tags((view.point(place), text) for place, text in view.times().items())
        legend += r" A box holds the $k$ for which $\gamma(t_k)$ is there."
    if k is not None and view.shows(place := view.path(k % (2 * lattice.m * lattice.n))[-1]):
        canvas.dots([view.point(place)], 11 if times else 6, None, "orange", 1.2)
        legend += rf" The ring marks $\gamma(t_{{{k}}})$."
    if view.diagonals(on_curve=False):
        legend += " The dashed arcs solve $T_m(x) = T_n(y)$ too, but the curve misses them."
    return drawing(canvas), legend + view.note


def common_factor(lattice: Lattice) -> Picture:
    """The table beside the curve. A coprime n and p give way to the next that are both even."""
    if lattice.common_factor == 1:
        lattice = Lattice(lattice.n + lattice.n % 2, lattice.p + lattice.p % 2)
    view = _View.of(lattice)
    height = min(150, max(60, 165 * view.up / view.across))
    table = Canvas((0, 0), (view.across, view.up), (min(165, 150 * view.across / view.up), height))
    square = _square(view, side=150, left=table.size[0] + (60 if view.is_whole else 95))
    _draw_table(view, table)
    _draw_curve(view, square)
    reached = {end for diagonal in view.diagonals(on_curve=True) for end in diagonal}
    for fill, places in (("blue", reached), ("white", set(view.nodes) - reached)):
        table.dots(sorted(places), 0.8 * table.radius, fill)
        square.dots(map(view.point, sorted(places)), _radius(view), fill)
    legend = (
        f"The table and the curve for {_pair(lattice)}, with the common factor "
        f"{lattice.common_factor}. The dashed lines solve $T_m(x) = T_n(y)$ too, but the ball "
        "never runs along them, and it misses the white points."
    )
    return drawing(table, square), legend + view.note


def nodes(lattice: Lattice, parity: int = 0, swap: int = 0) -> Picture:
    """The two grids that make up the nodes of one family."""
    view = _View.of(replace(lattice, parity=parity % 2, swap=bool(swap)))
    canvas = _square(view)
    canvas.lines((map(view.point, line) for line in _grid_lines(view)), "faint", 0.3)
    _draw_curve(view, canvas, "grey")
    for odd, fill in enumerate(("blue", "white")):
        canvas.dots((view.point(at) for at in view.nodes if at[0] % 2 == odd), _radius(view), fill)
    x, y = "nm" if swap else "mn"
    legend = (
        rf"The points $(\cos(i\pi/{x}), \cos(j\pi/{y}))$ with an {('even', 'odd')[parity % 2]} "
        f"$i + j$, for {_pair(lattice)}. They are blue for an even $i$, and white for an odd one."
    )
    return drawing(canvas), legend + view.note


def weights(lattice: Lattice) -> Picture:
    """The nodes, each with an area in proportion to its weight."""
    view = _View.of(lattice)
    canvas = _square(view)
    _draw_curve(view, canvas, "grey")
    parts = []
    for share, colour in zip(KINDS, ("red", "orange", "blue"), strict=True):
        places = [
            (i, j)
            for i, j in view.nodes
            if (1 + (i % lattice.m > 0)) * (1 + (j % lattice.n > 0)) == share
        ]
        canvas.dots(map(view.point, places), 0.8 * _radius(view) * share**0.5, colour)
        if places:
            where = {1: "at a corner", 2: "on an edge", 4: "inside"}[share]
            parts.append(f"${share}/{lattice.weight_denominator}$ {where} ({colour})")
    legend = f"The nodes for {_pair(lattice)}. A dot's area shows its weight: {', '.join(parts)}."
    return drawing(canvas), legend + view.note


def _pair(lattice: Lattice) -> str:
    return f"$n = {lattice.n}$, $p = {lattice.p}$"


def _radius(view: _View) -> float:
    return max(1.1, min(3, 30 / max(view.across, view.up)))


def _grid_lines(view: _View) -> list[Diagonal]:
    return [
        *(((i, 0), (i, view.up)) for i in range(view.across + 1)),
        *(((0, j), (view.across, j)) for j in range(view.up + 1)),
    ]


def _walls(view: _View) -> list[Diagonal]:
    """The sides of the view that are sides of the whole table."""
    across, up = view.lattice.divisions
    return [
        (a, b)
        for a, b in _grid_lines(view)
        if (a[0] == b[0] and a[0] in (0, across)) or (a[1] == b[1] and a[1] in (0, up))
    ]


def _draw_table(view: _View, canvas: Canvas) -> None:
    canvas.lines(_grid_lines(view), "faint", 0.4)
    canvas.lines(_walls(view), "ink", 1)
    canvas.lines(view.diagonals(on_curve=False), "grey", 0.6, dashed=True)
    canvas.lines(view.diagonals(on_curve=True), "blue", min(1.1, canvas.radius / 2.5))
    canvas.axes(view.across, view.up, ("u", "v"), gap=5)


def _square(view: _View, side: float = _SIDE, left: float = 0) -> Canvas:
    """The square, or its corner at (1, 1), with its sides and their coordinates."""
    low = view.point((view.across, view.up))
    canvas = Canvas(low, (1, 1), (side, side), left)
    canvas.lines((map(view.point, wall) for wall in _walls(view)), "faint", 0.8)
    ends = [
        "-1" if shown == whole else rf"\cos({shown}\pi/{whole})"
        for shown, whole in zip((view.across, view.up), view.lattice.divisions, strict=True)
    ]
    middle = (low[0] + 1) / 2, (low[1] + 1) / 2
    for x, text in ((low[0], ends[0]), (middle[0], "x"), (1, "1")):
        canvas.label((x, low[1]), text, "below", "grey", 5)
    for y, text in ((low[1], ends[1]), (middle[1], "y"), (1, "1")):
        canvas.label((low[0], y), text, "left", "grey", 7)
    return canvas


def _draw_curve(view: _View, canvas: Canvas, colour: str = "blue") -> None:
    width = max(0.4, _radius(view) / (3 if colour == "blue" else 5))
    missed = map(view.arc, view.diagonals(on_curve=False))
    canvas.lines(missed, "grey", 0.6, dashed=True, curved=True)
    canvas.lines(map(view.arc, view.diagonals(on_curve=True)), colour, width, curved=True)
