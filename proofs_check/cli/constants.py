"""A Lebesgue constant as terminal text."""

from typing import Any

_PLACES = {
    "corner": "proved to be at a corner, and only at corners",
    "edge": "proved to be inside an edge, and at no corner",
    "interior": "proved to be inside the square",
}


def constant_text(result: dict[str, Any]) -> str:
    """Lines for a person, from the object that `lissa lebesgue --json` prints."""
    if result["verdict"] == "certified":
        verdict = f"certified to {result['digits']:,} digits"
    else:
        verdict = f"undecided: the bounds hold, but fall short of {result['digits']:,} digits"
    unknown = "proved to be at no corner" if result["at_corner"] is False else "place not proved"
    place = _PLACES.get(result["where"], unknown)
    rows = {
        "lower": result["lower"],
        "upper": result["upper"],
        "verdict": verdict,
        "maximum": place,
        "location": "({:.12g}, {:.12g}), where λ is at least the lower bound".format(
            *result["location"]
        ),
    }
    if result.get("minimal_polynomial"):
        rows["exactly"] = result["closed_form"]
        rows["root of"] = _polynomial_text(list(map(str, result["minimal_polynomial"])))
    elif "why_not_exact" in result:
        rows["exactly"] = f"not available: {result['why_not_exact']}"
    title = f"Lebesgue constant Λ for n = {result['n']}, p = {result['p']}"
    return "\n".join([title, *(f"  {name:<10}{text}" for name, text in rows.items())])


def _polynomial_text(coefficients: list[str]) -> str:
    terms = []
    for power, coefficient in reversed(list(enumerate(reversed(coefficients)))):
        monomial = {0: "", 1: "*x"}.get(power, f"*x^{power}")
        if coefficient != "0":
            terms.append(coefficient + monomial)
    return " + ".join(terms).replace("+ -", "- ")
