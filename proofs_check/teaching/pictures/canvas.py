"""Draw in a picture's own coordinates, and have them scaled to points."""

from collections.abc import Iterable
from typing import Any

from proofs_check.markup.drawing import (
    LABEL_SIZE,
    Area,
    Dots,
    Drawing,
    Label,
    Point,
    Shape,
    Side,
    Strokes,
)
from proofs_check.markup.plain_math import to_unicode

Picture = tuple[Drawing, str]
"""A drawing, and its legend in Markdown."""

_WIDTH, _HEIGHT, _LOWEST, _LARGEST_UNIT = 330, 190, 60, 48
_MARGIN = 10


class Canvas:
    """The rectangle from `low` to `high`, shown `size` points wide and high."""

    def __init__(self, low: Point, high: Point, size: Point, left: float = 0) -> None:
        self.size, self.low, self.left = size, low, left
        self.units = size[0] / (high[0] - low[0]), size[1] / (high[1] - low[1])
        self.shapes: list[Shape] = []

    @classmethod
    def of_grid(cls, low: Point, high: Point, width: float = _WIDTH) -> "Canvas":
        """With one unit on both axes, unless that would leave a mere strip."""
        across, up = high[0] - low[0], high[1] - low[1]
        unit = min(width / across, _HEIGHT / up, _LARGEST_UNIT)
        return cls(low, high, (unit * across, max(unit * up, min(_LOWEST, 24 * up))))

    @property
    def is_stretched(self) -> bool:
        return self.units[1] > 1.001 * self.units[0]

    @property
    def radius(self) -> float:
        """That of the dots on a grid of whole numbers."""
        return min(3, 0.3 * min(self.units))

    def lines(self, lines: Iterable[Iterable[Point]], *style: Any, **named: Any) -> None:
        self.shapes.append(Strokes([self._placed(line) for line in lines], *style, **named))

    def area(self, corners: Iterable[Point], colour: str) -> None:
        self.shapes.append(Area(self._placed(corners), colour))

    def dots(self, centres: Iterable[Point], *style: Any, **named: Any) -> None:
        self.shapes.append(Dots(self._placed(centres), *style, **named))

    def rings(self, centres: Iterable[Point], colour: str = "orange") -> None:
        self.dots(centres, 5.5, None, colour, 1.2)

    def crosses(self, centres: Iterable[Point]) -> None:
        arms = [
            [(x - 3, y - slope), (x + 3, y + slope)]
            for x, y in self._placed(centres)
            for slope in (3, -3)
        ]
        self.shapes.append(Strokes(arms, "red", 1.3))

    def label(
        self, at: Point, latex: object, side: Side, colour: str = "ink", gap: float = 0
    ) -> None:
        """`gap` moves the label further from its point, past a dot."""
        ((x, y),) = self._placed([at])
        x += gap * ((side == "right") - (side == "left"))
        y += gap * ((side == "above") - (side == "below"))
        self.shapes.append(Label((x, y), str(latex), side, colour))

    def tags(self, tags: Iterable[tuple[Point, str]]) -> None:
        """Short labels that stand on their points, and hide what is behind them."""
        for at, latex in tags:
            ((x, y),) = self._placed([at])
            half = _width(latex) / 2 + 1.5
            box = [(x - half, y - 5), (x + half, y - 5), (x + half, y + 5), (x - half, y + 5)]
            outline = Strokes([[*box, box[0]]], "blue", 0.5)
            self.shapes += [Area(box, "white"), outline, Label((x, y), latex)]

    def axes(self, across: int, up: int, names: tuple[str, str], gap: float = 3) -> None:
        """Number the lower and the left side of a grid from (0, 0) to (across, up)."""
        for value in ticks(across, self.units[0]):
            self.label((value, 0), value, "below", "grey", gap)
        for value in ticks(up, self.units[1], vertical=True):
            self.label((0, value), value, "left", "grey", gap + 2)
        self.label((across, 0), names[0], "right", gap=gap + 6)
        self.label((0, up), names[1], "above", gap=gap + 3)

    def _placed(self, points: Iterable[Point]) -> list[Point]:
        return [
            (
                self.left + float(x - self.low[0]) * self.units[0],
                float(y - self.low[1]) * self.units[1],
            )
            for x, y in points
        ]


def drawing(*canvases: Canvas) -> Drawing:
    """All that is on the canvases, with room for their labels."""
    shapes = [shape for canvas in canvases for shape in canvas.shapes]
    corners = [(0.0, 0.0), *((each.left + each.size[0], each.size[1]) for each in canvases)]
    for label in shapes:
        if isinstance(label, Label):
            (x, y), width = label.at, _width(label.latex)
            x += (width / 2 + 2) * ((label.side == "right") - (label.side == "left"))
            y += 6 * ((label.side == "above") - (label.side == "below"))
            corners += [(x - width / 2, y), (x + width / 2, y)]
    xs, ys = zip(*corners, strict=True)
    low = round(min(xs)) - _MARGIN, round(min(ys)) - _MARGIN
    return Drawing(low, (round(max(xs)) + _MARGIN, round(max(ys)) + _MARGIN), shapes)


def ticks(last: int, unit: float, vertical: bool = False) -> list[int]:
    """Round numbers from 0, and `last`, far enough apart to be read."""
    room = 12 if vertical else _width(str(last)) + 8
    steps = (digit * 10**power for power in range(10) for digit in (1, 2, 5))
    step = next(step for step in steps if step * unit >= room)
    return [*(k for k in range(0, last, step) if not k or (last - k) * unit >= room), last]


def _width(latex: str) -> float:
    return 0.5 * LABEL_SIZE * len(to_unicode(latex))
