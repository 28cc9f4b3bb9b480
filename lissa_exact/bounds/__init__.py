"""Proved bounds on formulas and Chebyshev series. docs/approximation.md has the proofs."""
