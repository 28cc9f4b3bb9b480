"""Pictures of functions on the rectangle, and of an interpolant's coefficients."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

import lissa_exact as le
from lissa_exact import InputError, Nodes, limits
from lissa_exact.arrays import Array, Floats
from lissa_exact.errors import excerpt
from lissa_exact.formulas.formula import parse_formula
from lissa_exact.formulas.sampling import on_floats
from lissa_exact.interpolation.sources import is_sympy_expression, sympy_variables
from lissa_exact.lattice import index_set
from lissa_exact.rationals import outward_texts
from proofs_check.plots import canvas
from proofs_check.plots.canvas import INK, ORANGE
from proofs_check.plots.geometry import index_frame

_MOST_DOTS = 1500  # more nodes than this would hide the function
_LARGEST_VALUE = 1e300


def lagrange(nodes: Nodes, index: int | None = None, ax: Axes | None = None) -> Axes:
    """The polynomial that is 1 at node number `index`, by default the most central node."""
    canvas.require_drawable(nodes)
    if index is None:
        across, up = nodes._lattice.divisions
        index = int(np.argmin(np.hypot(nodes.i / across - 0.5, nodes.j / up - 0.5)))
    values = le.lagrange_polynomial(nodes, index).grid(*_grid(nodes))
    ax = ax or canvas.pyplot_axes()[0]
    reach = max(1, np.abs(values).max())
    canvas.heat_map(ax, nodes, values, cmap="RdBu_r", vmin=-reach, vmax=reach)
    _dots(ax, nodes, INK)
    x, y = nodes.x[index], nodes.y[index]
    if len(nodes) <= _MOST_DOTS:
        ax.plot(x, y, "o", color="white", markeredgecolor=INK, clip_on=False, zorder=4)
    place = f"({x:.4g}, {y:.4g})".replace("-", "−")
    ax.set_title(f"Lagrange polynomial, {canvas.case(nodes)}\nnode {index} at {place}")
    return ax


def lebesgue(
    nodes: Nodes, ax: Axes | None = None, *, constant: le.LebesgueConstant | None = None
) -> Axes:
    """The Lebesgue function, with the enclosure of its maximum and a star where that is reached.

    Pass `constant` if `lebesgue_constant(nodes)` is at hand already.
    """
    canvas.require_drawable(nodes, limits.PLOT_LEBESGUE_NODES)
    constant = constant or le.lebesgue_constant(nodes, digits=10)
    values = le.lebesgue_function(nodes).grid(*_grid(nodes, most=401))
    ax = ax or canvas.pyplot_axes()[0]
    canvas.heat_map(ax, nodes, values, cmap="viridis", vmin=1, vmax=float(constant.lower))
    _dots(ax, nodes, "white")
    ax.plot(
        *constant.location, "*", markersize=18, color=ORANGE, mec="white", clip_on=False, zorder=4
    )
    lower, upper = outward_texts(constant.lower, constant.upper, 8)
    enclosure = rf"${lower} \leq \Lambda \leq {upper}$ ({constant.verdict})"
    ax.set_title(f"Lebesgue function, {canvas.case(nodes)}\n{enclosure}", pad=12)
    return ax


def interpolant(
    nodes: Nodes, function: Any, ax: Axes | None = None, error_ax: Axes | None = None
) -> Axes:
    """The interpolant of a formula, a SymPy expression or a callable, beside its error.

    With `ax` alone, the error is only stated. Of complex values the real part is drawn.
    """
    canvas.require_drawable(nodes)
    xs, ys = _grid(nodes)
    sample = _sampler(function)
    values = _single(le.interpolate(nodes, function)).grid(xs, ys)
    with np.errstate(all="ignore"):
        error = np.abs(sample(*np.meshgrid(xs, ys, indexing="ij")) - values)
    defined = error < _LARGEST_VALUE
    largest = error[defined].max(initial=0)
    measured = f"largest on a {len(xs)} × {len(ys)} grid: {largest:.3g}"
    if not defined.all():
        measured += f"\nleaving out {np.count_nonzero(~defined):,} points where it is not finite"
    if ax is None and error_ax is None:
        ax, error_ax = canvas.pyplot_axes(2)
    ax = ax or canvas.pyplot_axes()[0]
    canvas.heat_map(ax, nodes, values.real, cmap="viridis")
    _dots(ax, nodes, "white")
    part = "Real part of the interpolant" if np.iscomplexobj(values) else "Interpolant"
    title = f"{part}, n = {nodes.n}, p = {nodes.p}{_caption(function)}"
    ax.set_title(title if error_ax else f"{title}\nerror, {measured}", parse_math=False)
    if error_ax:
        shown = np.where(defined, error, np.nan)
        canvas.heat_map(error_ax, nodes, shown, cmap="magma_r", vmin=0, vmax=largest or 1)
        _dots(error_ax, nodes, INK)
        error_ax.set_title(f"Absolute error\n{measured}")
    return ax


def coefficients(nodes: Nodes, source: Any, ax: Axes | None = None) -> Axes:
    """The size of each Chebyshev coefficient, for anything that `interpolate` takes."""
    canvas.require_drawable(nodes)
    sizes = np.abs(_single(le.interpolate(nodes, source)).coefficients)
    largest = max(sizes.max(), 1e-280) if sizes.any() else 1
    outside = ~index_set(nodes._lattice, "standard")
    # What lies below the rounding unit is noise, so it all gets the lowest colour.
    floor = float(np.clip(sizes[~outside].min(), largest * 1e-16, largest / 100))
    ax = ax or canvas.pyplot_axes()[0]
    image = ax.imshow(
        np.ma.masked_array(np.maximum(sizes, floor), outside).T,
        origin="lower",
        aspect="auto",
        interpolation="nearest",
        cmap="viridis",
        norm=LogNorm(floor, largest),
    )
    index_frame(ax, nodes)
    canvas.colour_bar(ax, image, "size of the coefficient of $T_a(x)\\,T_b(y)$")
    ax.set_title(f"Coefficients, n = {nodes.n}, p = {nodes.p}{_caption(source)}", parse_math=False)
    return ax


def _grid(nodes: Nodes, most: int = 1201) -> list[Floats]:
    return [
        np.linspace(low, high, min(max(301, 12 * divisions + 1), most))
        for (low, high), divisions in zip(
            canvas.bounds(nodes), nodes._lattice.divisions, strict=True
        )
    ]


def _dots(ax: Axes, nodes: Nodes, colour: str) -> None:
    if len(nodes) <= _MOST_DOTS:
        size = max(1.2, canvas.marker_size(nodes) * 0.45)
        ax.plot(nodes.x, nodes.y, "o", color=colour, ms=size, mec=INK, mew=size / 8, clip_on=False)


def _single(polynomial: le.Interpolant) -> le.Interpolant:
    if polynomial.coefficients.ndim != 2:
        raise InputError("a picture shows one data set, but several were given")
    with np.errstate(over="ignore"):
        if np.abs(polynomial.coefficients).sum() > _LARGEST_VALUE:
            raise le.LimitError(f"values past {_LARGEST_VALUE:g} cannot be drawn; scale them")
    return polynomial


def _caption(source: Any) -> str:
    if not (isinstance(source, str) or is_sympy_expression(source)):
        return ""
    text = " ".join(str(source).split())
    return "\nf = " + (text if len(text) <= 44 else text[:43] + "…")


def _sampler(function: Any) -> Callable[[Floats, Floats], Array]:
    """The function between the nodes, where it may be undefined."""
    if isinstance(function, str):
        formula = parse_formula(function)
        return lambda x, y: np.asarray(on_floats(formula, x, y))
    if is_sympy_expression(function):
        import sympy

        function = sympy.lambdify(sympy_variables(function), function, ["scipy", "numpy"])
    if not callable(function):
        raise InputError(f"the error needs a formula or a callable, not {excerpt(function)}")

    def at_point(x: float, y: float) -> Any:
        try:
            return function(x, y)
        except (ValueError, ArithmeticError):
            return np.nan

    def sample(x: Floats, y: Floats) -> Array:
        try:
            if np.shape(values := function(x.ravel(), y.ravel())) == (x.size,):
                return np.reshape(values, x.shape)
        except (TypeError, ValueError):
            pass  # it takes one point at a time, like math.exp
        return np.asarray(np.vectorize(at_point, [complex])(x, y))

    return sample
