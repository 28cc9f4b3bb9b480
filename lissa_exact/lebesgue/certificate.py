"""Certificates as files. docs/formats.md describes them."""

import json
import os
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from lissa_exact import limits
from lissa_exact.balls import to_fmpq
from lissa_exact.errors import InputError, LissaError, excerpt
from lissa_exact.files import PathLike, field, read_document, write_text
from lissa_exact.lattice import Lattice, Space, checked_space
from lissa_exact.lebesgue.checker.evidence import Evidence, Peak
from lissa_exact.lebesgue.checker.sieve import Sites
from lissa_exact.lebesgue.checker.torus import Point
from lissa_exact.nodes import Nodes, checked_nodes
from lissa_exact.rationals import outward_texts, parse_rational
from lissa_exact.stored_nodes import lowest_format, nodes_fields, stored_nodes

SPARE_FIGURES = 2
"""Bounds have this many figures beyond `digits`, so that rounding outward keeps the width."""

_KIND = "Lebesgue certificate"
_PATH = re.compile(r"[01][0-3]*")


@dataclass(frozen=True)
class Certificate:
    """The claim lower ≤ Λ ≤ upper, its evidence, and the digits at which to check it."""

    nodes: Nodes
    space: Space
    digits: int
    lower: Fraction
    upper: Fraction
    evidence: Evidence

    def bound_texts(self) -> tuple[str, str]:
        """The bounds as decimals, rounded outward."""
        figures = self.digits + SPARE_FIGURES
        return outward_texts(self.lower, self.upper, figures)


def checked_request(nodes: Nodes, digits: object) -> int:
    """The digits, once a user's nodes and digits have passed every check."""
    return checked_size(checked_nodes(nodes)._lattice, digits)


def checked_size(lattice: Lattice, digits: object) -> int:
    """Refuse a size or digits past the limits for Lebesgue constants."""
    limits.require_within(lattice.size, limits.LEBESGUE_NODES, "the number of nodes")
    limits.require_within(lattice.m, limits.LEBESGUE_DIVISIONS, "n + p")
    return limits.checked_digits(digits, lattice.size)


def write_certificate(certificate: Certificate, path: PathLike) -> None:
    """Write it atomically, with a line for each key and for each cell."""
    nodes, evidence = certificate.nodes, certificate.evidence
    lower, upper = certificate.bound_texts()
    # Format 1 has no key for the space.
    version = lowest_format(nodes, "standard") if certificate.space == "standard" else 2
    head = {
        "format": version,
        "kind": _KIND,
        **nodes_fields(nodes),
        **({} if version == 1 else {"space": certificate.space}),
        "digits": certificate.digits,
        "lower": lower,
        "upper": upper,
        "witness": list(map(str, evidence.witness)),
        "corner_reach": None if evidence.corner_reach is None else str(evidence.corner_reach),
        "peaks": [
            {"centre": list(map(str, peak.centre)), "radius": str(peak.radius)}
            for peak in evidence.peaks
        ],
    }
    lines = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
    cells = ",\n  ".join(
        json.dumps({"path": cell, "keep": kept if kept == "all" else sorted(kept)})
        for cell, kept in evidence.cells.items()
    )
    write_text(path, f'{{\n{lines} "cells": [\n  {cells}\n ]\n}}\n')


def read_certificate(path: PathLike) -> Certificate:
    """Read a file and check its form. What it claims is not checked here."""
    document = read_document(path, _KIND, limits.CERTIFICATE_BYTES)
    try:
        return _from_document(document)
    except LissaError as error:
        raise type(error)(f"{os.fspath(path)}: {error}") from None


def _from_document(document: dict[str, Any]) -> Certificate:
    nodes = stored_nodes(document)
    named = "standard" if document["format"] == 1 else field(document, "space", str)
    space = checked_space(named, nodes._lattice)
    digits = checked_request(nodes, field(document, "digits", int))
    lower, upper = (parse_rational(field(document, key, str), key) for key in ("lower", "upper"))
    entries = field(document, "peaks", list)
    limits.require_within(len(entries), limits.PEAKS, "the number of peaks")
    peaks = tuple(
        Peak(_point(entry, "centre", digits), _number(field(entry, "radius", str), "radius", 0))
        for entry in entries
    )
    reach = field(document, "corner_reach", str, type(None))
    evidence = Evidence(
        _point(document, "witness", digits),
        _cells(field(document, "cells", list)),
        None if reach is None else _number(reach, "corner_reach", 0),
        peaks,
    )
    return Certificate(nodes, space, digits, lower, upper, evidence)


def _cells(entries: list[Any]) -> dict[str, Sites]:
    cells: dict[str, Sites] = {}
    for entry in entries:
        path, kept = field(entry, "path", str), field(entry, "keep", list, str)
        limits.require_within(len(path), limits.CELL_DEPTH, "the depth of a cell")
        if not _PATH.fullmatch(path) or path in cells:
            raise InputError(f"the cell path {excerpt(path)} is malformed or repeated")
        if kept == "all":
            cells[path] = "all"
        elif isinstance(kept, list) and all(type(k) is int and 0 <= k < 2**31 for k in kept):
            cells[path] = frozenset(kept)
        else:
            raise InputError(f'"keep" must be "all" or a list of sites, not {excerpt(kept)}')
    return cells


def _point(document: Any, key: str, digits: int) -> Point:
    pair = field(document, key, list)
    if list(map(type, pair)) != [str, str]:
        raise InputError(f'"{key}" must be two numbers as strings, not {excerpt(pair)}')
    return _number(pair[0], key, digits), _number(pair[1], key, digits)


def _number(text: str, name: str, digits: int) -> fmpq:
    value = to_fmpq(parse_rational(text, name))
    limits.require_within(value.height_bits(), 1000 + 4 * digits, f"the size in bits of {name}")
    return value
