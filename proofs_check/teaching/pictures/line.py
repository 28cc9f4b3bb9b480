"""Pictures along one axis: the frequencies on the curve, and its parameter."""

import numpy as np

from lissa_exact import InputError
from lissa_exact.lattice import Lattice, checked_space, index_set
from proofs_check.markup.drawing import Point
from proofs_check.teaching.pictures.canvas import Canvas, Picture, drawing, ticks

_WIDTH = 380
_ALL_ARCS, _SOME_ARCS = 90, 16
_SAMPLES = 30  # of the Dirichlet kernel, to each side of its peak


def frequencies(
    lattice: Lattice, space: str = "standard", a: int | None = None, b: int = 0
) -> Picture:
    """The frequencies 0..nm, joined as the indices pair them off. That of (a, b) is stressed."""
    m, n = lattice.m, lattice.n
    last = m * n
    chosen = np.argwhere(index_set(lattice, checked_space(space, lattice)))
    ends = np.abs(chosen @ [[n, n], [-m, m]])  # |an − bm| and an + bm
    arcs, singles = ends[ends[:, 0] < ends[:, 1]], ends[ends[:, 0] == ends[:, 1], 0]
    width = min(_WIDTH, 40 * last)
    canvas = Canvas((0, 0), (last, last / 2), (width, 0.26 * width if len(arcs) else 12))
    legend = rf"The frequencies $0, \ldots, {last}$."
    if len(arcs):
        legend += " An arc joins the two that belong to one index, $|an - bm|$ and $an + bm$."
    canvas.lines([[(0, 0), (last, 0)]], "grey", 0.5)
    crowded = len(chosen) > _ALL_ARCS
    if crowded and len(arcs) > _SOME_ARCS:
        legend += f" Only {_SOME_ARCS} of the {len(arcs):,} arcs are drawn."
        arcs = arcs[np.linspace(0, len(arcs) - 1, _SOME_ARCS).astype(int)]
    canvas.lines((_arc(*arc) for arc in arcs), "blue", 0.7, curved=True)
    radius = 1.5 if crowded else max(1, canvas.radius)
    canvas.dots(((k, 0) for k in arcs.ravel()), radius)
    if crowded:
        legend += " The multiples of $n$ and of $m$, which have an index each, are not marked."
    else:
        canvas.dots(((k, 0) for k in singles), radius, "white")
        legend += " A white dot has an index to itself, with $a = 0$ or $b = 0$."
    for k in ticks(last, canvas.units[0]):
        canvas.label((k, 0), k, "below", "grey", 3)
    if a is not None:
        low, high = abs(a * n - b * m), a * n + b * m
        if high > last:
            raise InputError(f"({a}, {b}) is no index, as its frequency {high} exceeds {last}")
        canvas.lines([_arc(low, high)], "orange", 1.6, curved=True)
        canvas.dots([(low, 0), (high, 0)], radius + 0.8, "orange")
        legend += (
            f" The index $({a}, {b})$, at {' and '.join(map(str, sorted({low, high})))}, is orange."
        )
    return drawing(canvas), legend


def _arc(low: float, high: float) -> list[Point]:
    """A Bézier arch, half as high as it is wide."""
    rise = 2 * (high - low) / 3
    return [(low, 0), (low, rise), (high, rise), (high, 0)]


def dirichlet(lattice: Lattice, k: int | None = None) -> Picture:
    """The even trigonometric polynomial of degree nm that is 1 at t_k and 0 at the other t_l."""
    last = lattice.m * lattice.n
    k = last // 3 if k is None else k
    if k > last:
        raise InputError(f"k of the picture dirichlet must be at most {last}, not {k}")
    first, final = max(0, k - _SAMPLES), min(last, k + _SAMPLES)
    # Time is counted in samples. The kernel sin(πs) cot(πs/2nm)/2nm has the period 2nm.
    times = np.linspace(first, final, max(120, 8 * (final - first)) + 1)
    values = np.zeros_like(times)
    for centre in {k, -k % (2 * last)}:
        s = (times - centre + last) % (2 * last) - last
        values += np.sinc(s) / np.sinc(s / (2 * last)) * np.cos(np.pi * s / (2 * last))
    canvas = Canvas((first, min(-0.1, values.min())), (final, max(1, values.max())), (_WIDTH, 100))
    canvas.lines([[(first, 0), (final, 0)]], "grey", 0.5)
    points = list(zip(times, values, strict=True))
    canvas.lines((points[start : start + 9] for start in range(0, len(points) - 1, 8)), "blue", 1)
    canvas.dots(((t, 0) for t in range(first, final + 1) if t != k), canvas.radius, "white")
    canvas.dots([(k, 1)], 3, "orange")
    canvas.label((k, 1), 1, "above", gap=2)
    for t in {first, final} | ({k} if min(k - first, final - k) * canvas.units[0] > 30 else set()):
        canvas.label((t, canvas.low[1]), f"t_{{{t}}}", "below", "grey")
    legend = (
        f"The even trigonometric polynomial of degree {last:,} that is 1 at $t_{{{k}}}$, and 0 at "
        "the other sample times (white)."
    )
    return drawing(canvas), legend + " Only a part is drawn." * (final - first < last)
