"""The public node set: a lattice placed on a rectangle."""

import math
import sys
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from lissa_exact.errors import InputError, excerpt
from lissa_exact.fast.cosines import Array, Floats, Interval, lobatto_points
from lissa_exact.files import field
from lissa_exact.lattice import KINDS, Integers, checked_lattice
from lissa_exact.rationals import as_rational, decimal_text, ratio_text

_SQUARE: Any = ((-1, 1), (-1, 1))


class Nodes:
    """The nodes (cos(iπ/m), cos(jπ/n)) with i + j ≡ `parity` (mod 2), where m = n + p.

    n and p are coprime positive integers. `swap` gives x the n divisions and y the m.
    Nodes are ordered by i, then j, and all arrays are read-only.

    `domain` is ((a, b), (c, d)). Bounds are kept exactly: they may be text such as "1/3",
    and a float stands for the decimal that it prints as.

    >>> nodes = Nodes(2, 1, domain=((0, 2), (0, 1)))
    >>> len(nodes), nodes.x.tolist()
    (6, [2.0, 2.0, 1.5, 0.5, 0.5, 0.0])
    """

    def __init__(
        self, n: int, p: int, *, domain: Any = _SQUARE, parity: int = 0, swap: bool = False
    ) -> None:
        self._lattice = checked_lattice(n, p, parity, swap)
        self._domain = _checked_domain(domain)

    @classmethod
    def padua(cls, n: int, *, domain: Any = _SQUARE) -> "Nodes":
        """The Padua points of degree n, in the order of Chebfun and Padua2DM."""
        return cls(n, 1, domain=domain, parity=1, swap=True)

    @property
    def n(self) -> int:
        return self._lattice.n

    @property
    def p(self) -> int:
        return self._lattice.p

    @property
    def parity(self) -> int:
        return self._lattice.parity

    @property
    def swap(self) -> bool:
        return self._lattice.swap

    @property
    def domain(self) -> tuple[Interval, Interval]:
        """The rectangle, with bounds as fractions."""
        return self._domain

    @property
    def i(self) -> Integers:
        """Each node's index along x; 0 is the right edge."""
        return self._lattice.indices[0]

    @property
    def j(self) -> Integers:
        """Each node's index along y; 0 is the top edge."""
        return self._lattice.indices[1]

    @property
    def x(self) -> Floats:
        return self._coordinates[0]

    @property
    def y(self) -> Floats:
        return self._coordinates[1]

    @property
    def weights(self) -> Floats:
        """The weights of Theorem 5, for the Chebyshev-weighted mean. They sum to 1."""
        return self._weights

    @property
    def kinds(self) -> Array:
        """For each node, "vertex", "edge" or "interior"."""
        names = np.array([KINDS.get(numerator, "") for numerator in range(5)])
        return read_only(names[self._lattice.weight_numerators()])

    @property
    def curve_order(self) -> Integers:
        """The node that the curve visits at t = kπ/nm, for k = 0..nm."""
        return read_only(self._lattice.position(*self._lattice.curve_samples()))

    @cached_property
    def _coordinates(self) -> tuple[Floats, ...]:
        return tuple(
            read_only(lobatto_points(divisions, float(low), float(high))[index])
            for divisions, (low, high), index in zip(
                self._lattice.divisions, self._domain, self._lattice.indices, strict=True
            )
        )

    @cached_property
    def _weights(self) -> Floats:
        return read_only(self._lattice.weight_numerators() / self._lattice.weight_denominator)

    def __len__(self) -> int:
        return self._lattice.size

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Nodes):
            return NotImplemented
        return (self._lattice, self._domain) == (other._lattice, other._domain)

    def __hash__(self) -> int:
        return hash((self._lattice, self._domain))

    def __repr__(self) -> str:
        options = ""
        if self._domain != _SQUARE:
            sides = tuple(
                tuple(int(z) if z.denominator == 1 else ratio_text(z) for z in side)
                for side in self._domain
            )
            options += f", domain={sides}"
        options += ", parity=1" * self.parity + ", swap=True" * self.swap
        return f"Nodes({self.n}, {self.p}{options})"

    def _repr_html_(self) -> str:
        shown = min(len(self), 10)
        columns = (self.i, self.j, self.x, self.y, self.weights, self.kinds)
        rows = "".join(
            "<tr><td>{}<td>{}<td>{:.6g}<td>{:.6g}<td>{:.6g}<td>{}".format(*row)
            for row in zip(*(column[:shown] for column in columns), strict=True)
        )
        extent = f"the first {shown} of {len(self):,}" if shown < len(self) else shown
        return (
            f"<table><caption>{self!r}: {extent} nodes</caption>"
            f"<tr><th>i<th>j<th>x<th>y<th>weight<th>kind{rows}</table>"
        )


def checked_nodes(nodes: object) -> Nodes:
    """Refuse anything but a `Nodes` object as a first argument."""
    if not isinstance(nodes, Nodes):
        raise InputError(f"expected a Nodes object, such as Nodes(20, 1), not {excerpt(nodes)}")
    return nodes


def is_curve_order(order: object) -> bool:
    """Check a user's choice between "nodes" and "curve", and tell which it is."""
    if not isinstance(order, str) or order not in ("nodes", "curve"):
        raise InputError(f'order must be "nodes" or "curve", not {excerpt(order)}')
    return order == "curve"


def nodes_fields(nodes: Nodes) -> dict[str, Any]:
    """The keys that describe nodes in a stored file."""
    sides = [[ratio_text(bound) for bound in side] for side in nodes.domain]
    return {"n": nodes.n, "p": nodes.p, "parity": nodes.parity, "swap": nodes.swap, "domain": sides}


def stored_nodes(document: dict[str, Any]) -> Nodes:
    """The nodes that `nodes_fields` described."""
    return Nodes(
        field(document, "n", int),
        field(document, "p", int),
        domain=field(document, "domain", list),
        parity=field(document, "parity", int),
        swap=field(document, "swap", bool),
    )


def describe_node(nodes: Nodes, index: int) -> str:
    """A node as it appears in messages."""
    return f"node {index} (x = {nodes.x[index]:.9g}, y = {nodes.y[index]:.9g})"


def rounding_slack(interval: Interval) -> float:
    """How far past an edge a point may lie through float64 rounding alone."""
    return 4 * math.ulp(max(-float(interval[0]), float(interval[1])))


def outside_error(axis: str, value: str, interval: Interval) -> InputError:
    """The error for a point outside the rectangle."""
    low, high = map(float, interval)
    advice = "an interpolant goes there only with extrapolate=True or --extrapolate"
    return InputError(f"{axis} = {value} lies outside [{low}, {high}]; {advice}")


def read_only(array: Array) -> Array:
    """The same array, locked against writing."""
    array.flags.writeable = False
    return array


def _checked_domain(domain: Any) -> tuple[Interval, Interval]:
    try:
        # Text, a set or a mapping would unpack too, but is no ordered pair of numbers.
        (a, b), (c, d) = ([] if isinstance(s, str | bytes | set | dict) else s for s in domain)
    except (TypeError, ValueError):
        raise InputError(f"domain must be ((a, b), (c, d)), not {excerpt(domain)}") from None
    return _checked_interval(a, b, "x"), _checked_interval(c, d, "y")


def _checked_interval(first: Any, second: Any, axis: str) -> Interval:
    low, high = (
        as_rational(
            str(bound) if isinstance(bound, float | np.floating) else bound, f"a bound of {axis}"
        )
        for bound in (first, second)
    )
    shown = f"the {axis} interval [{decimal_text(low, 6)}, {decimal_text(high, 6)}]"
    if low >= high:
        raise InputError(f"{shown} must have its lower bound first, and below the upper one")
    if max(-low, high) > Fraction(sys.float_info.max) / 4:
        raise InputError(f"{shown} is too large for float64")
    if high - low < max(rounding_slack((low, high)), sys.float_info.min):
        raise InputError(f"{shown} is too narrow for float64 to tell its ends apart")
    return low, high
