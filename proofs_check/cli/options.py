"""Arguments and options that several commands take."""

from typing import Annotated

import typer

from lissa_exact import Nodes

N = Annotated[int, typer.Argument(metavar="N", help="The curve is (cos Nt, cos (N+P)t).")]
P = Annotated[int, typer.Argument(metavar="P", help="Coprime to N; 1 gives the Padua points.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Parity = Annotated[
    int, typer.Option(help="Take the grid points with i + j of this parity, 0 or 1.")
]
Swap = Annotated[bool, typer.Option("--swap", help="Give x the N divisions and y the N + P.")]
Domain = Annotated[
    tuple[str, str, str, str],
    typer.Option(metavar="A B C D", help="The rectangle A ≤ x ≤ B, C ≤ y ≤ D, read exactly."),
]
SQUARE = ("-1", "1", "-1", "1")


def nodes_from(n: int, p: int, domain: tuple[str, ...], parity: int, swap: bool) -> Nodes:
    """The nodes that the shared options describe."""
    return Nodes(n, p, domain=(domain[:2], domain[2:]), parity=parity, swap=swap)
