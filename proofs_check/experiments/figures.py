"""Draw the paper's six figures."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lissa_exact import Nodes
from proofs_check import plots
from proofs_check.experiments.data import CHOICES, Point, benchmarks
from proofs_check.plots.canvas import BLUE, GREEN, GREY, ORANGE, new_figure


def curve_and_indices() -> Figure:
    """Figure 1."""
    figure, (left, right) = new_figure(columns=2)
    return _lettered(figure, [plots.curve(Nodes(3, 2), left), plots.indices(Nodes(3, 2), right)])


def parity_cases() -> Figure:
    """Figure 2."""
    figure, axes = new_figure(columns=3)
    for (n, p), ax in zip(((2, 3), (3, 1), (3, 2)), axes, strict=True):
        plots.curve(Nodes(n, p), ax)
    return _lettered(figure, axes)


def lagrange_polynomials() -> Figure:
    """Figure 3."""
    figure, axes = new_figure(columns=2)
    nodes = Nodes(9, 2)
    for (i, j), ax in zip(((4, 6), (10, 4)), axes, strict=True):
        plots.lagrange(nodes, int(np.flatnonzero((nodes.i == i) & (nodes.j == j))[0]), ax)
        ax.set_title(rf"$L_A$ for $A = (\cos({i}\pi/11),\ \cos({j}\pi/9))$, $n = 9$, $p = 2$")
    return _lettered(figure, axes)


def lebesgue_constants(points: Sequence[Point]) -> Figure:
    """Figure 4."""
    figure, (left, right) = new_figure(columns=2)
    for ax, against in ((left, "n"), (right, "nodes")):
        _series(ax, points, against)
        ax.set_ylabel(r"$\Lambda_{n,p}$")
    degrees = sorted({point.n for point in points})
    for side, style, label in ((1, "--", r"\ln^2(n\sqrt{n})/2 + 4"), (0, ":", r"\ln^2(n)/2 + 2")):
        curve = [float(benchmarks(n)[side][0]) for n in degrees]
        left.plot(degrees, curve, style, color=GREY, label=f"${label}$")
    right.set_xscale("log")
    left.set_title("Lebesgue constants and the two benchmarks")
    right.set_title("The same constants by the number of nodes")
    left.legend(frameon=False, loc="upper left", fontsize="small")
    right.legend(frameon=False, loc="lower right")
    return _lettered(figure, [left, right])


def error_panels(panels: Mapping[str, Sequence[Point]], node_scale: str) -> Figure:
    """Figures 5 and 6, from each panel's title and points. `node_scale` is "linear" or "log"."""
    figure, axes = new_figure(len(panels) // 2, 2)
    for (title, points), ax in zip(panels.items(), axes, strict=True):
        _series(ax, points, "nodes")
        ax.set(xscale=node_scale, yscale="log", ylabel="largest error on the grid", title=title)
        ax.legend(frameon=False, loc="best")
    for ax in axes[1:]:
        ax.sharey(axes[0])
    axes[0].autoscale()
    return _lettered(figure, axes)


def _series(ax: Axes, points: Sequence[Point], against: str) -> None:
    for choice, colour, marker in zip(CHOICES, (BLUE, ORANGE, GREEN), "os^", strict=True):
        chosen = [point for point in points if point.choice == choice]
        ax.plot(
            [getattr(point, against) for point in chosen],
            [point.value for point in chosen],
            marker=marker,
            markersize=3,
            linewidth=0.8,
            color=(colour, 0.4),
            markerfacecolor=colour,
            markeredgecolor=colour,
            label=f"${choice}$",
        )
    ax.set_xlabel("$n$" if against == "n" else "number of nodes")
    ax.grid(color="#e3e7ec", linewidth=0.6)
    ax.spines[["top", "right"]].set_visible(False)


def _lettered(figure: Figure, axes: Sequence[Axes]) -> Figure:
    for letter, ax in zip("abcd", axes, strict=False):
        ax.set_title(f"({letter}) {ax.get_title()}")
    return figure
