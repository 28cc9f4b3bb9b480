"""After Theorem 7: the coefficient matrix is (T_x D_f T_yᵀ) ⊙ M."""

import numpy as np

from lissa_exact.lattice import doubled_factors
from proofs_check.claims import gram, words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme, first


def check(scheme: Scheme) -> Outcome:
    """The formula is linear in the data, so try it on the samples of each basis polynomial."""
    factors, summary = scheme.factors(), "the formula gives a wrong coefficient"
    if fault := gram.fault(scheme, "standard", scheme.top_factor):
        found = fault.found * int(factors[fault.row])
        return refuted(
            "matrix formula",
            summary,
            f"for the samples of the polynomial {words.basis(*fault.column)}, the coefficient of "
            f"{words.basis(*fault.row)} comes out as {words.number(found)}, not "
            f"{int(fault.row == fault.column)}",
            data=list(fault.column),
            coefficient=list(fault.row),
            value=repr(found),
        )
    if (count := int(np.count_nonzero(factors))) != scheme.size:
        explanation = f"{count:,} coefficients cannot match all data at {scheme.size:,} nodes"
        return refuted("matrix formula", summary, explanation, dimension=count)
    if index := first(factors != (doubled_factors(scheme.lattice, "standard") // 2)):
        explanation = f"the interpolators use another mask at {words.basis(*index)}"
        return refuted("mask", "the mask is not the one in use", explanation, index=list(index))
    shape = [int(indices.max()) + 1 for indices in np.nonzero(factors)]
    summary = f"the {shape[0]:,} × {shape[1]:,} matrix formula gives all {count:,} coefficients"
    return proved("matrix formula", f"{summary}, for any data", coefficients=count, shape=shape)


CLAIM = Claim("coefficients", "after Theorem 7", "Coefficients by matrix products", check)
