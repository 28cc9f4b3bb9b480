"""A Lebesgue constant as terminal text."""

from typing import Any

from lissa_exact.lebesgue.points.domains import domain_for

_SENSITIVE = 1e12
"""Rounding can turn points that are not unisolvent into a set with a Λ above this."""

_PLACES = {
    "corner": "proved to be at a corner, and only at corners",
    "edge": "proved to be inside an edge, and at no corner",
    "interior": "proved to be inside the square",
}


def constant_text(result: dict[str, Any]) -> str:
    """Lines for a person, from the object that `lissa lebesgue --json` prints."""
    if result["digits"] == 0:
        verdict = "the bounds hold, but are too far apart to fix a digit"
    elif result["verdict"] == "certified":
        verdict = f"certified to {result['digits']:,} digits"
    else:
        verdict = f"undecided: the bounds hold, but fall short of {result['digits']:,} digits"
    unknown = "proved to be at no corner" if result["at_corner"] is False else "place not proved"
    place = _PLACES.get(result["where"], unknown)
    location = ", ".join(f"{c:.12g}" for c in result["location"])
    rows = {
        "lower": result["lower"],
        "upper": result["upper"],
        "verdict": verdict,
        "maximum": place,
        "location": f"({location}), where λ is at least the lower bound",
    }
    if "shape" in result and float(result["lower"]) > _SENSITIVE:
        rows["caution"] = "so large a Λ may hinge on the last digits of the coordinates"
    if result.get("minimal_polynomial"):
        rows["exactly"] = result["closed_form"]
        rows["root of"] = _polynomial_text(list(map(str, result["minimal_polynomial"])))
    elif "why_not_exact" in result:
        rows["exactly"] = f"not available: {result['why_not_exact']}"
    return "\n".join([_title(result), *(f"  {name:<10}{text}" for name, text in rows.items())])


def _title(result: dict[str, Any]) -> str:
    if "shape" in result:
        degree = "degree" if result["shape"] == "interval" else f"{result['space']} degree"
        points = f"{result['count']:,} point{'s' * (result['count'] > 1)}"
        domain = domain_for(result["shape"], result["domain"])
        setting = f"{degree} {result['degree']} on the {result['shape']} {domain}"
        return f"Lebesgue constant Λ for {points} of {setting}"
    title = f"Lebesgue constant Λ for n = {result['n']}, p = {result['p']}"
    if result.get("node_set") == "nondegenerate":
        title += ", non-degenerate curve"
    elif result.get("node_set") == "general":
        title += f", general nodes of parity {result['parity']}"
    is_papers = "node_set" not in result and result["space"] == "standard"
    return title if is_papers else f"{title}, {result['space']} space"


def _polynomial_text(coefficients: list[str]) -> str:
    terms = []
    for power, coefficient in reversed(list(enumerate(reversed(coefficients)))):
        monomial = {0: "", 1: "*x"}.get(power, f"*x^{power}")
        if coefficient != "0":
            terms.append(coefficient + monomial)
    return " + ".join(terms).replace("+ -", "- ")
