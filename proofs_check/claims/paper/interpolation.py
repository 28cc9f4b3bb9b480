"""Theorem 7: L_A = w_A (K^L − ½ T̂_n T̂_n) = w_A (K + ½ T̂_n T̂_n) has L_A(B) = δ."""

import itertools

import numpy as np

from lissa_exact.lattice import Space, top_index
from proofs_check.claims import gram, words
from proofs_check.claims.claim import Claim, Outcome, proved, refuted
from proofs_check.claims.scheme import Scheme, first, kernel_of


def cardinality(scheme: Scheme, space: Space) -> Outcome:
    """For a square V, the identity VᵀWV F = I is the same as V F VᵀW = I, which is L_A(B) = δ."""
    factors, summary = scheme.factors(space), "the polynomials are not a Lagrange basis"
    # At a vertex every T is ±1, so this witness can be checked by hand.
    for corner in itertools.product(*((0, side) for side in scheme.lattice.divisions)):
        if scheme.nodes[corner] and (value := scheme.weight(*corner) * int(factors.sum())) != 1:
            vertex = words.point(scheme, *corner)
            explanation = (
                f"the polynomial for the vertex {vertex} is {scheme.weight(*corner)} × "
                f"{factors.sum()} = {value} there, not 1"
            )
            return refuted("δ", summary, explanation, node=list(corner), value=str(value))
    if (dimension := int(np.count_nonzero(factors))) != scheme.size:
        explanation = f"the space has dimension {dimension:,}, but there are {scheme.size:,} nodes"
        return refuted("δ", summary, explanation, dimension=dimension, nodes=scheme.size)
    if fault := gram.fault(scheme, space, scheme.top_factor):
        pair = [list(fault.row), list(fault.column)]
        return refuted("δ", summary, str(fault), polynomials=pair, sum=repr(fault.found))
    pairs = scheme.size**2
    return proved(
        "δ",
        f"the Lagrange property holds for all {pairs:,} pairs of nodes",
        pairs=pairs,
        dimension=dimension,
    )


def check(scheme: Scheme) -> Outcome:
    if (outcome := cardinality(scheme, "standard")).witness:
        return outcome
    top = np.zeros_like(scheme.inner)
    top[top_index(scheme.lattice, "standard")] = True
    half_term = kernel_of(top) // 2
    for name, form in (
        ("first", kernel_of(scheme.indices()) - half_term),
        ("second", kernel_of(scheme.inner) + half_term),
    ):
        if index := first(form != scheme.factors()):
            explanation = f"the {name} form has a wrong coefficient for {words.basis(*index)}"
            return refuted("forms", "a printed form is wrong", explanation, polynomial=list(index))
    return outcome + proved("forms", "both printed forms give these polynomials")


CLAIM = Claim("interpolation", "Theorem 7", "The Lagrange polynomials", check)
