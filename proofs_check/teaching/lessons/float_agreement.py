"""The lesson on the NumPy path."""

import numpy as np

from lissa_exact import Nodes, interpolate
from proofs_check.claims.claim import (
    Facts,
)
from proofs_check.claims.paper.float_agreement import _BITS, _POINTS, EPSILON, EXACT_NODES, trial
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("coefficients",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    errors, (values, _, _) = facts["errors"], trial(scheme.lattice)
    quantities = errors["arbitrary precision"]
    rows = ((name, *(f"{table[name]:.1e}" for table in errors.values())) for name in quantities)
    nodes = Nodes(scheme.n, scheme.p)
    single = interpolate(nodes, values.astype(np.float32) + np.float32(1 / 3))
    loss = np.abs(single.values() - (values + 1 / 3)).max()
    return Teaching(
        statement="The fast interpolator computes the nodes, weights, coefficients and values of "
        "the paper, up to rounding.",
        idea="Three programs that share no numerical code are unlikely to share a mistake. Their "
        "agreement on one data set is evidence about the software, and proves nothing.",
        steps=(
            Step(
                Basis.ARGUED,
                f"Take {scheme.size:,} seeded random values between −1 and 1. Such rough data give "
                "every coefficient a share. They are dyadic, so each program reads the same "
                "numbers.",
            ),
            Step(
                Basis.MEASURED,
                f"Interpolate in float64, in balls of {_BITS} bits and, up to {EXACT_NODES} nodes, "
                f"exactly. Evaluate at the corners and at {_POINTS - 4} random points. These are "
                "the largest differences, with the weights in units of the smallest.",
                table=table(("floats against", *errors), rows),
            ),
            Step(
                Basis.MEASURED,
                "Independent rounding errors add up like the square root of their number, which "
                r"suggests the bound. Here $\varepsilon = 2^{-52}$. The largest difference is "
                f"{facts['largest_error']:.1e}, and the bound is {facts['bound']:.1e}.",
                r"16 \sqrt{2n + p} \, \varepsilon",
            ),
        ),
        what_breaks="The interpolant cannot be better than its data. Add 1/3 to these values in "
        f"single precision, and it is off by {loss:.1e} at the nodes.",
        exercise=r"Express the largest difference in units of $\varepsilon$.",
        answer=f"It is {facts['largest_error'] / EPSILON:.2f} units, where the bound allows "
        f"{facts['bound'] / EPSILON:.0f}.",
    )
