"""Interpolation in float64. Nothing here is rigorous; `float-agreement` cross-checks it."""
