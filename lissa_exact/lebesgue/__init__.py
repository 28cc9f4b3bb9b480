"""Lebesgue constants: a search proposes, and the checker decides."""
