"""Proposition 2 and Table 1: which points the samples are, and how many of each kind."""

from fractions import Fraction
from typing import Any

from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme, first

_ENDS = {"a": [1, -1], "b": [-1, 1], "c": [-1, -1]}


def table_one(n: Any, p: Any, case: str) -> dict[str, Any]:
    """The printed formulas, for fractions or for symbols."""
    m = n + p
    black, white = {
        "a": ((n + 2) * (m + 1), n * (m + 1)),
        "b": ((n + 1) * (m + 2), (n + 1) * m),
        "c": ((n + 1) * (m + 1), (n + 1) * (m + 1)),
    }[case]
    return {
        "nodes": (m + 1) * (n + 1) / 2,
        "interior": (m - 1) * (n - 1) / 2,
        "boundary": 2 * n + p,
        "black": black / 4,
        "white": white / 4,
    }


def parity_case(scheme: Scheme) -> str:
    return "a" if scheme.n % 2 == 0 else "b" if scheme.p % 2 else "c"


def check(scheme: Scheme) -> Outcome:
    """Sample the curve, remove repeats by index, and only then look at the formulas."""
    sampled, case = scheme.visits > 0, parity_case(scheme)
    total, interior = int(sampled.sum()), int(sampled[1:-1, 1:-1].sum())
    counts = {
        "nodes": total,
        "interior": interior,
        "boundary": total - interior,
        "black": int(sampled[::2, ::2].sum()),
        "white": int(sampled[1::2, 1::2].sum()),
    }
    found = Outcome((), counts | {"case": case})
    if place := first(sampled != scheme.nodes):
        state = "is a sample but no node" if sampled[place] else "is a node but no sample"
        return found + refuted(
            "nodes",
            "the nodes are not the samples of the curve",
            f"{words.point(scheme, *place)} {state}: the curve gives {total:,} points, and the "
            f"scheme has {scheme.size:,}",
            point=list(place),
        )
    i, j = scheme.samples
    end = [1 - 2 * Fraction(int(i[-1]), scheme.m), 1 - 2 * Fraction(int(j[-1]), scheme.n)]
    printed = table_one(Fraction(scheme.n), Fraction(scheme.p), case) | {"end": _ENDS[case]}
    for name, value in (counts | {"end": end}).items():
        if value != printed[name]:
            explanation = f"the entry for {name} is {printed[name]}, but the curve gives {value}"
            return found + refuted("counts", "Table 1 is wrong", explanation, entry=name)
    summary = "{nodes:,} nodes: {interior:,} interior, {boundary:,} boundary; {black:,} black, "
    return found + proved("counts", (summary + "{white:,} white").format(**counts))


CLAIM = Claim("node-counts", "Proposition 2, Table 1", "The nodes and their numbers", check)
