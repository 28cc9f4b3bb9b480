"""Nodes, weights and index sets, from integers alone."""

from lissa_exact.lattice.choice import NODE_SETS, NodeSet, checked_lattice
from lissa_exact.lattice.grid import KINDS, Integers, Lattice, fold
from lissa_exact.lattice.spaces import (
    SPACES,
    Space,
    checked_space,
    doubled_factors,
    index_set,
    long_side,
    partners,
    side_shares,
    top_index,
    triangle,
)

__all__ = [
    "KINDS",
    "NODE_SETS",
    "SPACES",
    "Integers",
    "Lattice",
    "NodeSet",
    "Space",
    "checked_lattice",
    "checked_space",
    "doubled_factors",
    "fold",
    "index_set",
    "long_side",
    "partners",
    "side_shares",
    "top_index",
    "triangle",
]
