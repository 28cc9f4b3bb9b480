"""The Lebesgue constant of any point set. docs/points.md has the method and its proofs."""
