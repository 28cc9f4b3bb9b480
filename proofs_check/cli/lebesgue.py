"""`lissa lebesgue`"""

from pathlib import Path
from typing import Annotated, Any

import typer

import lissa_exact as le
from lissa_exact import limits
from lissa_exact.files import require_writable
from lissa_exact.rationals import ratio_text
from proofs_check.cli import console, options
from proofs_check.cli.constants import constant_text


def command(
    n: options.N,
    p: options.P,
    digits: Annotated[int, typer.Option(help="The relative width is at most 10^-digits.")] = 15,
    exact: Annotated[
        bool, typer.Option("--exact", help="Add a closed form and the minimal polynomial.")
    ] = False,
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the evidence for `lissa check`.")
    ] = None,
    node_set: options.NodeSetChoice = options.NodeSet.degenerate,
    space: options.SpaceChoice = None,
    parity: options.Parity = None,
    swap: options.Swap = False,
    work: options.Work = limits.SEARCH_WORK,
    as_json: options.Json = False,
) -> None:
    """Enclose the Lebesgue constant, with a proof that covers the whole square."""
    nodes = options.nodes_from(n, p, options.SQUARE, parity, swap, node_set)
    if certificate is not None:
        require_writable(certificate)
    with console.progress() as progress:
        constant = le.lebesgue_constant(nodes, digits, space=space, work=work, progress=progress)
        if certificate is not None:
            constant.save(certificate)
        document = constant.to_dict() | options.parameter_fields(n, p, node_set)
        document |= _exact_fields(constant) if exact else {}
    if as_json:
        console.print_json(document)
    else:
        print(constant_text(document))
    console.finish(constant.verdict)


def _exact_fields(constant: le.LebesgueConstant) -> dict[str, Any]:
    try:
        polynomial: Any = constant.minimal_polynomial()
    except le.LissaError as error:
        return {"closed_form": None, "minimal_polynomial": None, "why_not_exact": str(error)}
    if max(map(abs, polynomial)) > 2**53:
        polynomial = map(ratio_text, polynomial)
    return {"closed_form": str(constant.closed_form()), "minimal_polynomial": list(polynomial)}
