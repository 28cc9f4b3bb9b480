"""Pictures on Matplotlib axes. Each function draws on `ax`, or on a new figure, and returns it.

Everything drawn is sampled in float64, except the enclosure in the title of `lebesgue`.
"""

from proofs_check.plots.geometry import curve, indices
from proofs_check.plots.polynomials import coefficients, interpolant, lagrange, lebesgue

__all__ = ["coefficients", "curve", "indices", "interpolant", "lagrange", "lebesgue"]
