"""The numbers of the lesson on the NumPy path."""

import math
from typing import Any

import numpy as np

from lissa_exact import Nodes, interpolate
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.float_agreement import trial
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import table


def numbers(scheme: Scheme, facts: Facts) -> dict[str, Any]:
    errors, nodes, steps = facts["errors"], Nodes(scheme.n, scheme.p), scheme.n * scheme.m
    rows = [
        (quantity, *(f"{against[quantity]:.1e}" for against in errors.values()))
        for quantity in errors["arbitrary precision"]
    ]
    values = trial(scheme.lattice)[0]
    single = interpolate(nodes, values.astype(np.float32) + np.float32(1 / 3))
    return {
        "differences": table(("floats against", *errors), rows),
        "single_loss": float(np.abs(single.values() - (values + 1 / 3)).max()),
        "mean_distance": float(nodes.weights @ np.abs(nodes.x)),
        "transform_work": round(2 * steps * math.log2(steps)),
    }
