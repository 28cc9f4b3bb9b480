"""Which nodes the pairs of a sweep stand for."""

from dataclasses import dataclass
from typing import Any

from lissa_exact.lattice import Lattice, checked_lattice


@dataclass(frozen=True)
class Family:
    """The options `--nodes` and `--parity`. The defaults are the paper's nodes."""

    node_set: str = "degenerate"
    parity: int = 0

    @property
    def least_p(self) -> int:
        return 0 if self.node_set == "general" else 1

    def has(self, n: int, p: int) -> bool:
        """Whether the pair meets the hypotheses of these nodes."""
        if self.node_set == "general":
            return True
        lattice = self.lattice(n, p)
        return lattice.is_degenerate if self.node_set == "degenerate" else lattice.is_nondegenerate

    def lattice(self, n: int, p: int) -> Lattice:
        """The pair's nodes, with no hypothesis or limit checked."""
        scale = 2 if self.node_set == "nondegenerate" else 1
        return Lattice(scale * n, scale * p, self.parity)

    def fields(self) -> dict[str, Any]:
        """The keys by which a row names these nodes."""
        return {"node_set": self.node_set, "parity": self.parity}


PAPER = Family()


def checked_family(nodes: object, parity: object) -> Family:
    """The family for a user's options. Every family has the pair (1, 1)."""
    lattice = checked_lattice(1, 1, parity, node_set=nodes)
    return Family(str(nodes), lattice.parity)
