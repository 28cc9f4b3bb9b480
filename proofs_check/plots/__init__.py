"""Pictures on Matplotlib axes. Each function draws on `ax`, or on a new figure, and returns it.

In place of nodes, each takes an interpolant or the path of a saved one, with its nodes and space.
Everything drawn is sampled in float64, except the enclosure in the title of `lebesgue`.
"""

from proofs_check.plots.geometry import curve, indices
from proofs_check.plots.polynomials import coefficients, interpolant, lagrange, lebesgue

__all__ = ["coefficients", "curve", "indices", "interpolant", "lagrange", "lebesgue"]
