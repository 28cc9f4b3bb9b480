"""A picture as a list of shapes, and its two spellings: SVG and TikZ.

Lengths are in points, and y runs upward. A colour is a key of `COLOURS`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

from proofs_check.markup.plain_math import to_unicode

COLOURS = {
    "ink": "1C2430",
    "grey": "6B7684",
    "faint": "D5DAE0",
    "white": "FFFFFF",
    "blue": "1F5FA8",
    "tint": "E8EFF7",
    "deeptint": "BFD4EC",
    "orange": "D95F02",
    "red": "B3261E",
}
LABEL_SIZE = 8

Point = tuple[float, float]
Side = Literal["above", "below", "left", "right", "on"]

# For a label on each side of its point: the SVG anchor, and the shift of its baseline.
_PLACES = {
    "above": ("middle", 0, 4.5),
    "below": ("middle", 0, -10),
    "left": ("end", -4, -2.7),
    "right": ("start", 4, -2.7),
    "on": ("middle", 0, -2.7),
}
_TIKZ_ANCHORS = {"middle": "base", "end": "base east", "start": "base west"}


@dataclass(frozen=True)
class Strokes:
    """Lines of one style. If `curved`, two Bézier control points stand between their points."""

    lines: Sequence[Sequence[Point]]
    colour: str = "ink"
    width: float = 0.8
    dashed: bool = False
    curved: bool = False


@dataclass(frozen=True)
class Area:
    """A filled polygon."""

    corners: Sequence[Point]
    colour: str


@dataclass(frozen=True)
class Dots:
    """Circles of one style. Without a `fill` they are rings."""

    centres: Sequence[Point]
    radius: float
    fill: str | None = "blue"
    colour: str = "ink"
    width: float = 0.4


@dataclass(frozen=True)
class Label:
    """LaTeX mathematics beside a point."""

    at: Point
    latex: str
    side: Side = "on"
    colour: str = "ink"


Shape = Strokes | Area | Dots | Label


@dataclass(frozen=True)
class Drawing:
    """Shapes, from back to front, within the rectangle from `low` to `high`."""

    low: Point
    high: Point
    shapes: Sequence[Shape]

    @property
    def size(self) -> Point:
        return self.high[0] - self.low[0], self.high[1] - self.low[1]


def to_svg(drawing: Drawing) -> str:
    """An SVG element that is also a whole file. It is white behind, for dark notebooks."""
    (width, height), left, top = drawing.size, drawing.low[0], -drawing.high[1]
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * 1.6:.0f}" '
        f'height="{height * 1.6:.0f}" viewBox="{left:g} {top:g} {width:g} {height:g}" '
        f'stroke-linecap="round" stroke-linejoin="round" font-size="{LABEL_SIZE}" '
        """font-family="'Latin Modern Roman', 'STIX Two Text', Cambria, serif">"""
        f'<rect x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}" fill="#fff"/>'
    )
    return head + "".join(map(_svg_shape, drawing.shapes)) + "</svg>"


def _svg_shape(shape: Shape) -> str:
    def spelled(points: Sequence[Point]) -> str:
        return " ".join(f"{_short(x)} {_short(-y)}" for x, y in points)

    colour = "#" + COLOURS[shape.colour]
    match shape:
        case Strokes():
            step = "C" if shape.curved else "L"
            path = "".join(f"M{spelled(line[:1])}{step}{spelled(line[1:])}" for line in shape.lines)
            dashes = ' stroke-dasharray="2 2.5"' * shape.dashed
            style = f'fill="none" stroke="{colour}" stroke-width="{shape.width:g}"{dashes}'
            return f'<path d="{path}" {style}/>' if path else ""
        case Area():
            return f'<polygon points="{spelled(shape.corners)}" fill="{colour}"/>'
        case Dots():
            fill = "#" + COLOURS[shape.fill] if shape.fill else "none"
            circles = "".join(
                f'<circle cx="{_short(x)}" cy="{_short(-y)}" r="{_short(shape.radius)}"/>'
                for x, y in shape.centres
            )
            return (
                f'<g fill="{fill}" stroke="{colour}" stroke-width="{shape.width:g}">{circles}</g>'
            )
        case Label():
            anchor, x, y = _baseline(shape)
            # As in TeX, a letter that stands alone is a variable.
            text = re.sub(
                r"(?<![A-Za-z&])[A-Za-z](?![A-Za-z])",
                r'<tspan font-style="italic">\g<0></tspan>',
                escape(to_unicode(shape.latex)),
            )
            place = f'x="{_short(x)}" y="{_short(-y)}" text-anchor="{anchor}"'
            return f'<text {place} fill="{colour}">{text}</text>'


def to_tikz(drawing: Drawing) -> str:
    """A `tikzpicture` that needs no TikZ library and defines its own colours."""
    lines = [
        r"\begin{tikzpicture}[x=1pt, y=1pt, line cap=round, line join=round, inner sep=0pt,",
        rf"  font=\fontsize{{{LABEL_SIZE}}}{{10}}\selectfont]",
        *(rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in COLOURS.items()),
        rf"\useasboundingbox {_pair(drawing.low)} rectangle {_pair(drawing.high)};",
        *(line for shape in drawing.shapes for line in _tikz_shape(shape)),
        r"\end{tikzpicture}%",
    ]
    return "\n".join(lines) + "\n"


def _tikz_shape(shape: Shape) -> list[str]:
    match shape:
        case Strokes():
            dashes = ", dash pattern=on 2pt off 2.5pt" * shape.dashed
            command = rf"\draw[{shape.colour}, line width={shape.width:g}pt{dashes}]"
            pieces = [_tikz_line(line, shape.curved) for line in shape.lines]
        case Area():
            command, pieces = rf"\fill[{shape.colour}]", [_tikz_line(shape.corners, False)]
        case Dots():
            fill = shape.fill or "none"
            command = rf"\path[draw={shape.colour}, fill={fill}, line width={shape.width:g}pt]"
            pieces = [f"{_pair(at)} circle ({_short(shape.radius)})" for at in shape.centres]
        case Label():
            anchor, x, y = _baseline(shape)
            style = f"{shape.colour}, anchor={_TIKZ_ANCHORS[anchor]}"
            return [rf"\node[{style}] at {_pair((x, y))} {{${shape.latex}$}};"]
    # TikZ copies the whole path at each point that it adds, so long ones are cut up.
    batches = (pieces[start : start + 10] for start in range(0, len(pieces), 10))
    return [command + " " + "\n  ".join(batch) + ";" for batch in batches]


def _tikz_line(line: Sequence[Point], curved: bool) -> str:
    pairs = list(map(_pair, line))
    if not curved:
        return " -- ".join(pairs)
    arcs = zip(pairs[1::3], pairs[2::3], pairs[3::3], strict=True)
    return pairs[0] + "".join(f" .. controls {a} and {b} .. {end}" for a, b, end in arcs)


def _baseline(label: Label) -> tuple[str, float, float]:
    anchor, right, up = _PLACES[label.side]
    return anchor, label.at[0] + right, label.at[1] + up


def _pair(point: Point) -> str:
    return f"({_short(point[0])},{_short(point[1])})"


def _short(length: float) -> str:
    return f"{round(length, 2) + 0.0:g}"
