"""Nodes, weights and index sets, from integers alone."""

from lissa_exact.lattice.grid import KINDS, Integers, Lattice, checked_lattice, fold
from lissa_exact.lattice.spaces import Space, checked_space, kernel_factors, top_index, triangle

__all__ = [
    "KINDS",
    "Integers",
    "Lattice",
    "Space",
    "checked_lattice",
    "checked_space",
    "fold",
    "kernel_factors",
    "top_index",
    "triangle",
]
