"""Lay out which claim rests on which, in rows, with every arrow pointing down."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

BOX_WIDTH, BOX_HEIGHT = 132, 38
_ROW_HEIGHT, _BOX_GAP, _LANE_WIDTH, _SWEEPS = 72, 12, 10, 12

# A claim's own place is (claim, claim, row). An arrow holds a lane (from, to, row) in every row
# that it passes, so that it never runs through a box.
_Place = tuple[str, str, int]


@dataclass(frozen=True)
class Graph:
    """The centre of each claim's box, and an SVG path for each arrow (from, to)."""

    width: float
    height: float
    centres: dict[str, tuple[float, float]]
    arrows: dict[tuple[str, str], str]


def layout(rests_on: Mapping[str, Sequence[str]]) -> Graph:
    """Place the claims. An arrow that a chain of others implies is left out."""

    @cache
    def ancestors(claim: str) -> frozenset[str]:
        return frozenset(rests_on[claim]).union(*map(ancestors, rests_on[claim]))

    @cache
    def row(claim: str) -> int:
        return 1 + max(map(row, rests_on[claim]), default=-1)

    routes = {
        (start, end): [
            (start, start, row(start)),
            *((start, end, r) for r in range(row(start) + 1, row(end))),
            (end, end, row(end)),
        ]
        for end, starts in rests_on.items()
        for start in starts
        if not any(start in ancestors(other) for other in starts)
    }
    rows: list[list[_Place]] = [[] for _ in range(1 + max(map(row, rests_on)))]
    boxes = [(claim, claim, row(claim)) for claim in rests_on]
    for place in dict.fromkeys(itertools.chain(boxes, *routes.values())):
        rows[place[2]].append(place)
    xs = _untangled(rows, [link for route in routes.values() for link in itertools.pairwise(route)])
    width = max(sum(map(_room, places)) for places in rows)

    def centre(place: _Place) -> tuple[float, float]:
        return width / 2 + xs[place], place[2] * _ROW_HEIGHT + BOX_HEIGHT / 2 + 3

    return Graph(
        width,
        centre(rows[-1][0])[1] + BOX_HEIGHT / 2 + 3,
        {place[0]: centre(place) for place in boxes},
        {arrow: _path([centre(place) for place in route]) for arrow, route in routes.items()},
    )


def _room(place: _Place) -> int:
    return _BOX_GAP + (BOX_WIDTH if place[0] == place[1] else _LANE_WIDTH)


def _untangled(rows: list[list[_Place]], links: list[tuple[_Place, _Place]]) -> dict[_Place, float]:
    """Sort each row by its neighbours' positions, down and up, and keep the best result."""
    xs: dict[_Place, float] = {}

    def spread(places: list[_Place]) -> None:
        left = -sum(map(_room, places)) / 2
        for place in places:
            xs[place] = left + _room(place) / 2
            left += _room(place)

    def tangle(at: dict[_Place, float]) -> tuple[int, float]:
        crossings = sum(
            a[2] == c[2] and (at[a] - at[c]) * (at[b] - at[d]) < 0
            for (a, b), (c, d) in itertools.combinations(links, 2)
        )
        return crossings, sum(abs(at[a] - at[b]) for a, b in links)

    for places in rows:
        spread(places)
    attempts = [dict(xs)]
    for sweep in range(_SWEEPS):
        direction = -1 if sweep % 2 else 1
        for places in rows[::direction]:
            pulls = {}
            for place in places:
                near = [xs[a] for a, b in (link[::direction] for link in links) if b == place]
                pulls[place] = sum(near) / len(near) if near else xs[place]
            places.sort(key=pulls.__getitem__)
            spread(places)
        attempts.append(dict(xs))
    return min(attempts, key=tangle)


def _path(centres: list[tuple[float, float]]) -> str:
    half = BOX_HEIGHT / 2
    # Ends are drawn a little towards each other, so that arrowheads do not pile up.
    for end, other in ((0, 1), (-1, -2)):
        (x, y), towards = centres[end], centres[other][0]
        centres[end] = x + max(-44, min(44, (towards - x) / 5)), y
    path = f"M{centres[0][0]:.0f} {centres[0][1] + half:g}"
    for (x0, y0), (x1, y1) in itertools.pairwise(centres):
        middle = (y0 + y1) / 2 - 3
        path += f"V{y0 + half:g}C{x0:.0f} {middle:g} {x1:.0f} {middle:g} {x1:.0f} {y1 - half - 7:g}"
    return path + "v6"
