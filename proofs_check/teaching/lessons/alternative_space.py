"""The lesson on Remark 5."""

from proofs_check.claims import gram, words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.alternative_space import check
from proofs_check.claims.scheme import Scheme, closed_triangle
from proofs_check.teaching.content import Basis, Step, Teaching
from proofs_check.teaching.lessons.interpolation import gram_step

RESTS_ON = ("interpolation",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    n, m = scheme.n, scheme.m
    in_x, in_y = (m, 0), (0, n)
    across, mixed, up = (
        gram.entry(scheme, *pair) for pair in ((in_x, in_x), (in_x, in_y), (in_y, in_y))
    )
    coefficient = mixed * int(scheme.factors("alternative")[in_x])
    return Teaching(
        statement="Theorem 7 also holds with $T_{n+p}(x)$ in place of $T_n(y)$, both in the space "
        "and in the formula for the Lagrange polynomials.",
        idea="The two polynomials agree on the whole curve, so the nodes cannot tell which of "
        "them is in the basis. Neither choice is more natural than the other.",
        steps=(
            Step(
                Basis.COMPUTED,
                "The weights are positive, so this exact sum shows that the two polynomials agree "
                "at every node.",
                rf"\sum_A w_A (T_{{{m}}}(x_A) - T_{{{n}}}(y_A))^2 = {across} - 2 \cdot {mixed} + "
                f"{up} = {across - 2 * mixed + up}",
            ),
            gram_step(scheme, "alternative"),
            Step(
                Basis.ARGUED,
                f"The space has dimension {facts['dimension']:,}, the number of nodes. As in "
                f"Theorem 7, this Gram matrix gives all {facts['pairs']:,} equations "
                r"$L_A(B) = \delta_{AB}$.",
            ),
        ),
        what_breaks="One cannot keep both polynomials, as their difference vanishes at every node. "
        f"In the closed triangle, {check(closed_triangle(scheme)).explanation}.",
        exercise=f"Interpolate {words.basis(*in_y)} in this space. What is the largest error?",
        answer=f"The interpolant is {words.basis(*in_x)}, with the coefficient {coefficient}. At a "
        f"corner that is no node the two have opposite signs, so the error is {1 + coefficient}.",
    )
