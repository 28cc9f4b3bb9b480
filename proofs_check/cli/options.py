"""Arguments and options that several commands take."""

from enum import StrEnum
from typing import Annotated

import typer

from lissa_exact import InputError, Nodes

N = Annotated[int, typer.Argument(metavar="N", help="The curve is (cos Nt, cos (N+P)t).")]
P = Annotated[int, typer.Argument(metavar="P", help="Coprime to N; 1 gives the Padua points.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Parity = Annotated[
    int, typer.Option(help="Take the grid points with i + j of this parity, 0 or 1.")
]
Swap = Annotated[bool, typer.Option("--swap", help="Give x the N divisions and y the N + P.")]
Work = Annotated[float, typer.Option(help="The cap on work; a unit is about a second.")]
Domain = Annotated[
    tuple[str, str, str, str],
    typer.Option(metavar="A B C D", help="The rectangle A ≤ x ≤ B, C ≤ y ≤ D, read exactly."),
]
SQUARE = ("-1", "1", "-1", "1")


class Order(StrEnum):
    """The order of the rows in a table of nodes or samples."""

    nodes = "nodes"
    curve = "curve"


def nodes_from(n: int, p: int, domain: tuple[str, ...], parity: int, swap: bool) -> Nodes:
    """The nodes that the shared options describe."""
    return Nodes(n, p, domain=(domain[:2], domain[2:]), parity=parity, swap=swap)


def spread_points(arguments: list[str]) -> list[str]:
    """Rewrite `--at X Y` as `--at=X --at=Y`, since Typer has no repeated option of two values."""
    spread, rest = [], iter(arguments)
    for argument in rest:
        name, equals, attached = argument.partition("=")
        if name != "--at":
            spread.append(argument)
            continue
        pair = [attached if equals else next(rest, "--"), next(rest, "--")]
        if any(coordinate.startswith("--") for coordinate in pair):
            raise InputError("--at takes two numbers, X and Y")
        spread += [f"--at={coordinate}" for coordinate in pair]
    return spread


def points_from(coordinates: list[str]) -> list[tuple[str, str]]:
    """The points whose coordinates `spread_points` laid out."""
    return list(zip(coordinates[::2], coordinates[1::2], strict=True))
