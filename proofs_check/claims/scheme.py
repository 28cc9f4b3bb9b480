"""The object under test, as data: nodes with weights, index sets and two constants."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from lissa_exact import InputError, LebesgueConstant, Nodes, lebesgue_constant, limits
from lissa_exact.errors import excerpt
from lissa_exact.exact.sums import Flags, RuleSums
from lissa_exact.lattice import Integers, Lattice, Space, checked_lattice, top_index, triangle

HALF = Fraction(1, 2)

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class Scheme:
    """Nothing here is assumed to be right. That is for the checks to find out."""

    lattice: Lattice
    weights: Integers
    """Numerators over `denominator`, on the full grid. A node is a point with a weight."""
    denominator: int
    inner: Flags
    """The index set Γ(n, p), without the top index."""
    exactness: Flags
    """The index set Γ(2n, 2p) of Theorem 5."""
    top_factor: Fraction
    dirichlet_divisor: int
    changed: bool = False
    memo: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def n(self) -> int:
        return self.lattice.n

    @property
    def p(self) -> int:
        return self.lattice.p

    @property
    def m(self) -> int:
        return self.lattice.m

    @cached_property
    def nodes(self) -> Flags:
        return np.asarray(self.weights != 0)

    @cached_property
    def size(self) -> int:
        return int(self.nodes.sum())

    @cached_property
    def samples(self) -> tuple[Integers, Integers]:
        """The grid point (i, j) of the curve at t = kπ/nm, for k = 0..nm."""
        return self.lattice.curve_samples()

    @cached_property
    def visits(self) -> Integers:
        """How many samples fall on each grid point."""
        return tally(self.samples, self.lattice.shape)

    @cached_property
    def sums(self) -> RuleSums:
        return RuleSums(self.weights, self.denominator)

    @cached_property
    def lebesgue(self) -> LebesgueConstant:
        """Λ of the paper's scheme."""
        return lebesgue_constant(Nodes(self.n, self.p), work=limits.VERIFY_WORK)

    def weight(self, i: int, j: int) -> Fraction:
        return Fraction(int(self.weights[i, j]), self.denominator)

    def indices(self, space: Space = "standard") -> Flags:
        """The index set of the interpolation space."""
        mask = self.inner.copy()
        mask[top_index(self.lattice, space)] = True
        return mask

    def factors(self, space: Space = "standard", top_factor: Fraction | None = None) -> Integers:
        """The F of this scheme's polynomials L_A = w_A Σ F[a, b] T_a T_b(A) T_a T_b."""
        factors, top = kernel_of(self.indices(space)), top_index(self.lattice, space)
        at_top = int(factors[top]) * (self.top_factor if top_factor is None else top_factor)
        if at_top.denominator != 1 or at_top < 1:
            raise InputError("the top factor must be a positive multiple of 1/2")
        factors[top] = at_top.numerator
        return factors

    def but(self, **changes: Any) -> "Scheme":
        """A copy with some of the data changed."""
        return replace(self, changed=True, **changes)


def kernel_of(indices: Flags) -> Integers:
    """The squared normalisations 1, 2 and 4: the reproducing kernel of an index set."""
    factors = indices.astype(np.int64)
    factors[1:, :] *= 2
    factors[:, 1:] *= 2
    return factors


def tally(points: tuple[Integers, Integers], shape: tuple[int, int]) -> Integers:
    """How often each pair occurs."""
    flat = np.ravel_multi_index(points, shape)
    return np.bincount(flat, minlength=shape[0] * shape[1]).reshape(shape)


def first(flags: Flags) -> tuple[int, ...] | None:
    """The first position that is set."""
    return tuple(map(int, np.unravel_index(flags.argmax(), flags.shape))) if flags.any() else None


def once_per_scheme(
    function: Callable[Concatenate[Scheme, _Arguments], _Result],
) -> Callable[Concatenate[Scheme, _Arguments], _Result]:
    """Keep a result with its scheme, for the other claims that need it."""

    @wraps(function)
    def remembered(scheme: Scheme, /, *rest: _Arguments.args, **named: _Arguments.kwargs) -> Any:
        if (key := (function, rest, *named.items())) not in scheme.memo:
            scheme.memo[key] = function(scheme, *rest, **named)
        return scheme.memo[key]

    return remembered


def paper_scheme(lattice: Lattice) -> Scheme:
    """The paper's definitions, with no hypothesis checked, and Theorem 6's divisor corrected."""
    across, up = lattice.divisions
    weights = np.zeros(lattice.shape, np.int64)
    weights[lattice.indices] = lattice.weight_numerators()
    inner, exactness = triangle(across, up), triangle(2 * across, 2 * up)
    return Scheme(
        lattice, weights, lattice.weight_denominator, inner, exactness, HALF, 2 * across * up
    )


def require_verifiable(lattice: Lattice) -> None:
    """Refuse a size past the limits of `verify`."""
    limits.require_within(lattice.size, limits.VERIFY_NODES, "the number of nodes")
    limits.require_within(lattice.m, limits.VERIFY_DIVISIONS, "n + p")


def checked_scheme(n: int, p: int, what_if: str | None = None) -> Scheme:
    """The scheme for a user's parameters."""
    lattice = checked_lattice(n, p)
    require_verifiable(lattice)
    if what_if is not None and (not isinstance(what_if, str) or what_if not in WHAT_IFS):
        raise InputError(f"there is no what-if {excerpt(what_if)}; choose {', '.join(WHAT_IFS)}")
    scheme = paper_scheme(lattice)
    return scheme if what_if is None else WHAT_IFS[what_if](scheme)


def drop_node(scheme: Scheme) -> Scheme:
    """The node (1, 1) is inside the square, or on an edge when n = 1."""
    weights = scheme.weights.copy()
    weights[1, 1] = 0
    return scheme.but(weights=weights)


def equal_weights(scheme: Scheme) -> Scheme:
    return scheme.but(weights=scheme.nodes.astype(np.int64), denominator=scheme.size)


def no_half(scheme: Scheme) -> Scheme:
    return scheme.but(top_factor=Fraction(1))


def closed_triangle(scheme: Scheme) -> Scheme:
    m, n = scheme.m, scheme.n
    return scheme.but(inner=triangle(m, n, True), exactness=triangle(2 * m, 2 * n, True))


def common_factor(scheme: Scheme) -> Scheme:
    """The paper's definitions at the next n and p that are both even."""
    return paper_scheme(Lattice(scheme.n + scheme.n % 2, scheme.p + scheme.p % 2)).but()


WHAT_IFS: dict[str, Callable[[Scheme], Scheme]] = {
    "drop-node": drop_node,
    "equal-weights": equal_weights,
    "no-half": no_half,
    "closed-triangle": closed_triangle,
}
