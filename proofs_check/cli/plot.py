"""`lissa plot`: one picture."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lissa_exact import InputError
from lissa_exact.files import atomic_writer
from proofs_check.cli.options import (
    SQUARE,
    Domain,
    N,
    NodeSet,
    NodeSetChoice,
    P,
    Parity,
    Swap,
    nodes_from,
)

_FUNCTION = "1/(1 + 4*(x - 0.2)^2 + 2*(y + 0.1)^2)"


class Kind(StrEnum):
    CURVE = "curve"
    INDICES = "indices"
    LAGRANGE = "lagrange"
    LEBESGUE = "lebesgue"
    INTERPOLANT = "interpolant"
    COEFFICIENTS = "coefficients"


def command(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", help=f"One of {', '.join(Kind)}.")],
    n: N,
    p: P,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Its extension sets the format."),
    ],
    node: Annotated[
        int | None,
        typer.Option(help="For lagrange: the node's number, from 0. By default a central one."),
    ] = None,
    function: Annotated[
        str | None,
        typer.Option(help=f"For interpolant and coefficients. By default {_FUNCTION}."),
    ] = None,
    domain: Domain = SQUARE,
    node_set: NodeSetChoice = NodeSet.degenerate,
    parity: Parity = None,
    swap: Swap = False,
) -> None:
    """Draw the curve, the index set, a polynomial, the Lebesgue function or coefficients."""
    nodes = nodes_from(n, p, domain, parity, swap, node_set)
    if node is not None and kind is not Kind.LAGRANGE:
        raise InputError("--node belongs to the kind lagrange only")
    if function is not None and kind not in (Kind.INTERPOLANT, Kind.COEFFICIENTS):
        raise InputError("--function belongs to the kinds interpolant and coefficients only")
    formula = _FUNCTION if function is None else function

    from proofs_check import plots
    from proofs_check.plots import canvas

    form = canvas.picture_format(output)
    with atomic_writer(output) as stream:
        figure, axes = canvas.new_figure(columns=2 if kind is Kind.INTERPOLANT else 1)
        match kind:
            case Kind.CURVE:
                plots.curve(nodes, *axes)
            case Kind.INDICES:
                plots.indices(nodes, *axes)
            case Kind.LAGRANGE:
                plots.lagrange(nodes, node, *axes)
            case Kind.LEBESGUE:
                plots.lebesgue(nodes, *axes)
            case Kind.INTERPOLANT:
                plots.interpolant(nodes, formula, *axes)
            case Kind.COEFFICIENTS:
                plots.coefficients(nodes, formula, *axes)
        canvas.save(figure, stream, form)
