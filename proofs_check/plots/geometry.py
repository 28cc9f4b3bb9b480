"""The curve with its nodes, and the index set."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from lissa_exact import Nodes
from lissa_exact.arrays import Floats
from lissa_exact.lattice import Space, checked_space, top_index, triangle
from proofs_check.plots import canvas
from proofs_check.plots.canvas import BLUE, GREY, INK, ORANGE

_POINTS_PER_SWEEP = 48


def curve(nodes: Nodes, ax: Axes | None = None) -> Axes:
    """The generating curve, with the nodes of its two subgrids in blue and white.

    >>> from matplotlib.figure import Figure
    >>> curve(Nodes(3, 2), Figure().subplots()).get_title()
    'The curve and its 12 nodes, $n = 3$, $p = 2$'
    """
    canvas.require_drawable(nodes)
    ax = ax or canvas.pyplot_axes()[0]
    size = canvas.marker_size(nodes)
    (a, b), (c, d) = canvas.bounds(nodes)
    ax.add_patch(Rectangle((a, c), b - a, d - c, fill=False, color="#d5dae0", linewidth=0.8))
    ax.plot(*curve_points(nodes), color=GREY, linewidth=min(1.4, size / 6))
    for remainder, face, label in ((0, BLUE, "$i$ even"), (1, "white", "$i$ odd")):
        chosen = nodes.i % 2 == remainder
        ax.plot(
            nodes.x[chosen],
            nodes.y[chosen],
            "o",
            markersize=size,
            markerfacecolor=face,
            markeredgecolor=INK,
            markeredgewidth=size / 9,
            label=f"{label}: {np.count_nonzero(chosen):,}",
        )
    canvas.frame(ax, nodes, margin=0.04)
    canvas.legend_below(ax, 2)
    ax.set_title(f"The curve and its {len(nodes):,} nodes, {canvas.case(nodes)}")
    return ax


def indices(nodes: Nodes, ax: Axes | None = None, *, space: Space = "standard") -> Axes:
    """The pairs (a, b) whose T_a(x) T_b(y) span the space: an open triangle and one corner."""
    canvas.require_drawable(nodes)
    corner = top_index(nodes._lattice, checked_space(space, nodes._lattice))
    ax = ax or canvas.pyplot_axes()[0]
    across, up = nodes._lattice.divisions
    size = canvas.marker_size(nodes)
    ax.fill([0, across, 0], [0, 0, up], color=BLUE, alpha=0.08, linewidth=0)
    ax.plot([0, across], [up, 0], "--", color=GREY, linewidth=1)
    inside = np.nonzero(triangle(across, up))
    label = f"$a/{across} + b/{up} < 1$"
    ax.plot(*inside, "o", color=BLUE, markersize=size, markeredgewidth=0, label=label)
    ax.plot(*corner, "D", color=ORANGE, markersize=max(size, 5), label=f"${corner}$")
    index_frame(ax, nodes)
    canvas.legend_below(ax, 2)
    ax.set_title(f"The index set of {len(nodes):,} pairs, {canvas.case(nodes)}")
    return ax


def index_frame(ax: Axes, nodes: Nodes) -> None:
    """Axes for degrees, with whole numbers as ticks."""
    across, up = nodes._lattice.divisions
    for axis, limit, top in ((ax.xaxis, ax.set_xlim, across), (ax.yaxis, ax.set_ylim, up)):
        margin = max(0.5, top / 30)
        limit(-margin, top + margin)
        axis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    ax.set_box_aspect(float(np.clip((up + 1) / (across + 1), 1 / 2, 2)))
    ax.set_xlabel("degree $a$ in $x$")
    ax.set_ylabel("degree $b$ in $y$")


def curve_points(nodes: Nodes) -> tuple[Floats, Floats]:
    """Points of this family's curve, dense enough to be joined by straight lines."""
    n, m = nodes.n, nodes.n + nodes.p
    # A multiple of nm steps takes the line exactly through every node.
    steps = n * m * -(-max(_POINTS_PER_SWEEP * m, 600) // (n * m))
    t = np.linspace(0, np.pi, steps + 1)
    long = (-1) ** nodes.parity * np.cos(n * t)
    short = (-1) ** (nodes.parity * nodes.p) * np.cos(m * t)
    (a, b), (c, d) = canvas.bounds(nodes)
    x, y = (short, long) if nodes.swap else (long, short)
    return (a + b) / 2 + (b - a) / 2 * x, (c + d) / 2 + (d - c) / 2 * y
