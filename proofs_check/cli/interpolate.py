"""`lissa interpolate`: interpolate a formula or a file of samples."""

import os
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from lissa_exact import InputError, Interpolant, interpolate, read_samples
from lissa_exact.files import require_writable
from lissa_exact.formulas.constants import as_real
from lissa_exact.lattice import checked_space
from lissa_exact.rationals import as_rational, decimal_text
from proofs_check.cli import options
from proofs_check.cli.console import print_json, progress

Number = float | str | dict[str, float | str]

_REMARKS = {
    "integral": "  (plain, over the rectangle)",
    "error_estimate": "  (no bound; too low unless the function is smooth and resolved)",
}


def command(
    n: options.N,
    p: options.P,
    function: Annotated[
        str | None, typer.Option(metavar="F", help='A formula in x and y, such as "exp(x*y)".')
    ] = None,
    data: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A table of x, y and value, or of values alone."),
    ] = None,
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="X Y", help="Evaluate here; may be repeated."),
    ] = None,
    digits: Annotated[
        int | None, typer.Option(metavar="D", help="Work to D digits, instead of in float64.")
    ] = None,
    domain: options.Domain = options.SQUARE,
    node_set: options.NodeSetChoice = options.NodeSet.degenerate,
    parity: options.Parity = None,
    swap: options.Swap = False,
    space: options.SpaceChoice = None,
    order: Annotated[
        options.Order,
        typer.Option(help="The file has a row for each node, or for each sample along the curve."),
    ] = options.Order.nodes,
    column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The column of values, by name or by number from 1."),
    ] = None,
    extrapolate: Annotated[
        bool, typer.Option("--extrapolate", help="Allow points outside the rectangle.")
    ] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the interpolant.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Interpolate a formula or samples; print values, the integral and an error estimate."""
    nodes = options.nodes_from(n, p, domain, parity, swap, node_set)
    layout: Literal["nodes", "curve"] = "curve" if order is options.Order.curve else "nodes"
    if (function is None) == (data is None):
        raise InputError("give exactly one of --function and --data")
    if data is None and (column is not None or layout == "curve"):
        raise InputError("--column and --order describe a file, so they need --data")
    if data and output and all(map(os.path.isfile, (data, output))) and data.samefile(output):
        raise InputError(f"-o would overwrite the samples in {data}")
    options.require_suffix(output, "the interpolant as JSON")
    if output is not None:
        require_writable(output)
    points = options.points_from(at or [])
    with progress() as show:
        source: Any = function
        if data is not None:
            show(f"reading {data}")
            source = read_samples(data, nodes, digits=digits, order=layout, column=column)
        show(f"interpolating on {len(nodes):,} nodes")
        chosen = checked_space(space, nodes._lattice)
        f = interpolate(nodes, source, digits=digits, space=chosen, order=layout)
        results = _results(f, points, extrapolate)
    if output is not None:  # last, so that a bad point leaves no file
        f.save(output)
    if as_json:
        print_json({**options.parameter_fields(n, p, node_set), **results})
        return
    for (x, y), value in zip(points, results.pop("values"), strict=True):
        print(f"f({x}, {y}) = {_text(value)}")
    for name, value in results.items():
        print(f"{name.replace('_', ' ')} = {_text(value)}{_REMARKS.get(name, '')}")


def _results(f: Interpolant, points: list[tuple[str, str]], extrapolate: bool) -> dict[str, Any]:
    xs, ys = ([as_real(point[k], axis) for point in points] for k, axis in enumerate("xy"))
    results = {
        "values": [_number(value, f.digits) for value in f(xs, ys, extrapolate=extrapolate)],
        "integral": _number(f.integral(), f.digits),
        "error_estimate": _number(f.error_estimate(), f.digits and 3),
    }
    if f.crossing_disagreement is not None:
        results["crossing_disagreement"] = _number(f.crossing_disagreement, f.digits)
    return results


def _number(value: Any, digits: int | None) -> Number:
    if isinstance(value, complex) or hasattr(value, "_mpc_"):
        return {"real": _real(value.real, digits), "imag": _real(value.imag, digits)}
    return _real(value, digits)


def _real(value: Any, digits: int | None) -> float | str:
    return decimal_text(as_rational(value, "a result"), digits) if digits else float(value)


def _text(number: Number) -> str:
    if isinstance(number, dict):
        return f"{number['real']} + {number['imag']}i".replace("+ -", "- ")
    return str(number)
