"""Index sets of the polynomial spaces, as masks over the products T_a(x) T_b(y)."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from lissa_exact.errors import InputError, excerpt
from lissa_exact.lattice.grid import Lattice

Space = Literal["standard", "alternative"]


def checked_space(space: object) -> Space:
    """A user's choice between the space of Theorem 7 and that of Remark 5."""
    if isinstance(space, str) and space in ("standard", "alternative"):
        return "standard" if space == "standard" else "alternative"
    raise InputError(f'space must be "standard" or "alternative", not {excerpt(space)}')


def triangle(across: int, up: int, closed: bool = False) -> NDArray[np.bool_]:
    """The mask of a/across + b/up < 1, or ≤ 1 when closed, for a ≤ across and b ≤ up."""
    room = (across - np.arange(across + 1)) * up + closed
    return np.arange(up + 1) * across < room[:, None]


def top_index(lattice: Lattice, space: Space) -> tuple[int, int]:
    """The corner of the triangle that completes the space: degree n, or m in Remark 5."""
    across, up = lattice.divisions
    return (0, up) if (space == "standard") != lattice.swap else (across, 0)


def kernel_factors(lattice: Lattice, space: Space) -> NDArray[np.int8]:
    """The integers F with L_A(x, y) = w_A Σ F[a, b] T_a(x_A) T_b(y_A) T_a(x) T_b(y).

    They are the squared normalisations 1, 2 and 4, halved at the top index.
    """
    factors = triangle(*lattice.divisions).astype(np.int8)
    factors[1:, :] *= 2
    factors[:, 1:] *= 2
    factors[top_index(lattice, space)] = 1
    return factors
