"""The lesson on Proposition 1."""

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.self_intersections import check, critical_points
from proofs_check.claims.scheme import Scheme, common_factor
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("curve",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

    n, m, count, control = scheme.n, scheme.m, facts["count"], common_factor(scheme)
    in_x, in_y, (i, j) = critical_points(m), critical_points(n), scheme.samples
    crossings = (
        (
            words.point(scheme, a, b),
            *(words.angle(k, m * n) for k in np.flatnonzero((i == a) & (j == b))),
        )
        for a, b in np.argwhere(scheme.visits > 1)
    )
    degrees = [(f"$T_{{{m}}}$", *in_x), (f"$T_{{{n}}}$", *in_y)]
    return Teaching(
        statement="The curve crosses itself at exactly $(n+p-1)(n-1)/2$ points, each time in two "
        r"branches with different tangents. They are the $(\cos(i\pi/(n+p)), \cos(j\pi/n))$ inside "
        "the square with $i + j$ even.",
        idea="Find the crossings twice: by following the curve, and as the points where the "
        "gradient of its equation vanishes. The second route never mentions the parameter.",
        steps=(
            Step(
                Basis.COMPUTED,
                "The curve draws one diagonal in each cell, so it can meet itself at grid points "
                f"only. It visits {words.counted(count, 'point')} twice, once rising and once "
                "falling in the angles, and none more often.",
                table=table(("crossing", "first $t$", "second $t$"), crossings, count)
                if count
                else None,
            ),
            Step(
                Basis.ARGUED,
                "A point of the curve is singular when both partial derivatives vanish.",
                rf"T_{{{m}}}(x) = T_{{{n}}}(y), \qquad T_{{{m}}}'(x) = 0, \qquad T_{{{n}}}'(y) = 0",
            ),
            identities.critical_values(),
            Step(
                Basis.COMPUTED,
                "Greatest common divisors sort the critical points by their value. They are taken "
                "modulo a prime, which can only raise a degree. The first two degrees add up to "
                "that of $T'$, as the true ones must, so nothing was raised.",
                table=table(
                    ("degree of", r"$\gcd(T-1, T')$", r"$\gcd(T+1, T')$", r"$\gcd(T', T'')$"),
                    degrees,
                ),
            ),
            Step(
                Basis.COMPUTED,
                "A singular point pairs two maxima or two minima. $T''$ is not zero there, so the "
                "Hessian is regular and the point is ordinary. The two routes agree.",
                rf"{in_x.maxima} \cdot {in_y.maxima} + {in_x.minima} \cdot {in_y.minima} = "
                f"{facts['singular_points']}",
            ),
        ),
        what_breaks=f"With a common factor, as in n = {control.n} and p = {control.p}, the "
        f"meetings are no longer single points: {check(control).explanation}.",
        exercise=f"At how many crossings is $T_{{{m}}}(x) = -1$?",
        answer=f"Those pair two minima, so there are {in_x.minima} × {in_y.minima} = "
        f"{in_x.minima * in_y.minima:,}.",
    )
