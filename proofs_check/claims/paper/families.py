"""Remark 1: the symmetries of the square give four families, and the theory holds for each."""

import itertools
from dataclasses import replace

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Claim, Facts, Outcome, Teaching, proved, refuted
from proofs_check.claims.paper import interpolation, quadrature
from proofs_check.claims.paper.node_counts import parity_case
from proofs_check.claims.scheme import Scheme, common_factor, paper_scheme
from proofs_check.lesson import Basis, Step

Symmetry = tuple[bool, int, int]
"""Whether the axes are exchanged, and then the signs of x and of y."""

_SYMMETRIES: list[Symmetry] = list(itertools.product((False, True), (1, -1), (1, -1)))


def orbit(scheme: Scheme) -> dict[tuple[bool, bytes], list[Symmetry]]:
    """The symmetries, grouped by the node set that they give."""
    images: dict[tuple[bool, bytes], list[Symmetry]] = {}
    for swap, across, up in _SYMMETRIES:
        image = (scheme.nodes.T if swap else scheme.nodes)[::across, ::up]
        images.setdefault((swap, image.tobytes()), []).append((swap, across, up))
    return images


def moved(scheme: Scheme, symmetry: Symmetry) -> Scheme:
    """The scheme's own data under a symmetry, with the lattice that should describe it."""
    swap, across, up = symmetry
    weights, inner, exactness = (
        data.T if swap else data for data in (scheme.weights, scheme.inner, scheme.exactness)
    )
    weights = weights[::across, ::up]
    lattice = replace(scheme.lattice, parity=int(weights[0, 0] == 0), swap=swap)
    return scheme.but(lattice=lattice, weights=weights, inner=inner, exactness=exactness)


def check(scheme: Scheme) -> Outcome:
    """Move the scheme by all eight symmetries, and check each image from the beginning."""
    groups = list(orbit(scheme).values())
    rotated = sum(any(map(_is_rotation, group)) for group in groups)
    expected = 2 if parity_case(scheme) == "c" else 4
    if (len(groups), rotated) != (4, expected):
        return refuted(
            "orbit",
            "the symmetries do not give four families",
            f"the symmetries give {len(groups)} node sets and the rotations {rotated}, where the "
            f"remark has 4 and {expected}",
            sets=len(groups),
        )
    for group in groups:
        family = moved(scheme, group[0])
        name = f"parity {family.lattice.parity}" + ", swapped" * family.lattice.swap
        if failure := _failure(family):
            explanation = f"in the family with {name}, {failure}"
            return refuted("theory", "the theory fails on a family", explanation, family=name)
    summary = f"4 families, {rotated} of them by rotation; Theorems 5 and 7 hold on each"
    return proved("families", summary, families=len(groups), by_rotation=rotated)


def _failure(family: Scheme) -> str | None:
    if not np.array_equal(family.visits > 0, family.nodes):
        return "the nodes are not the samples of the moved curve"
    for theorem in (quadrature.exactness, interpolation.check):
        if (outcome := theorem(family)).witness:
            return outcome.explanation
    offered = paper_scheme(family.lattice)
    if not np.array_equal(
        offered.weights * family.denominator, family.weights * offered.denominator
    ):
        return "the weights are not those of `Nodes`"
    return None


def _is_rotation(symmetry: Symmetry) -> bool:
    swap, across, up = symmetry
    return across * up == (-1 if swap else 1)


def _formula(symmetry: Symmetry) -> str:
    swap, *signs = symmetry
    images = (
        f"{'−' * (sign < 0)}{z}" for sign, z in zip(signs, "yx" if swap else "xy", strict=True)
    )
    return f"({', '.join(images)})"


def _corners(family: Scheme) -> str:
    ends = itertools.product(*((0, side) for side in family.lattice.divisions))
    return " and ".join(words.point(family, *end) for end in ends if family.nodes[end])


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    groups, control = list(orbit(scheme).values()), common_factor(scheme)
    families = [moved(scheme, group[0]) for group in groups]
    rows = (
        (", ".join(map(_formula, group)), _corners(family), family.lattice.parity, group[0][0])
        for group, family in zip(groups, families, strict=True)
    )
    return Teaching(
        statement="Turning and reflecting the square gives four families of nodes, and the theory "
        "applies to each. Turning alone is enough, unless $n$ is odd and $p$ is even.",
        idea="The square has eight symmetries. One reflection or half turn maps the nodes to "
        "themselves, by running the curve backwards, so the images coincide in pairs.",
        steps=(
            Step(
                Basis.COMPUTED,
                f"The eight images are {facts['families']} different sets, of which rotations "
                f"reach {facts['by_rotation']}. The last columns are the options that select each "
                f"one.",
                table=words.table(("images of (x, y)", "vertices", "parity", "swap"), rows),
            ),
            Step(
                Basis.ARGUED,
                "A reflection changes only the sign of a basis polynomial, and an exchange of the "
                "axes transposes the index sets. So every proof carries over.",
                "T_a(-x) = (-1)^a T_a(x)",
            ),
            Step(
                Basis.COMPUTED,
                f"Without relying on that, each family's {scheme.size:,} nodes are compared with "
                "its own curve, and its quadrature sums and Gram matrix are computed afresh.",
            ),
        ),
        what_breaks=f"With n = {control.n} and p = {control.p}, both even, the nodes are symmetric "
        f"about both axes: {check(control).explanation}.",
        exercise="Which symmetry, other than the identity, maps the nodes to themselves?",
        answer=f"The map (x, y) ↦ {_formula(groups[0][1])}. It exchanges the two ends of the "
        f"curve, {_corners(families[0])}.",
    )


CLAIM = Claim(
    "families",
    "Remark 1",
    "Four families of nodes",
    ("node-counts", "quadrature", "interpolation"),
    check,
    teach,
)
