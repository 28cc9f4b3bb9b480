"""The lesson on Remark 1."""

import itertools

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.families import (
    Symmetry,
    check,
    moved,
    orbit,
)
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("node-counts", "quadrature", "interpolation")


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
                table=table(("images of (x, y)", "vertices", "parity", "swap"), rows),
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
