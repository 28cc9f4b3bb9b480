"""Certified Lebesgue constants. Every result comes out of the checker."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb

from lissa_exact import limits
from lissa_exact.balls import bits_for, working_precision
from lissa_exact.errors import CertificateError, InputError, excerpt
from lissa_exact.exact.numbers import CosineNumber
from lissa_exact.files import PathLike
from lissa_exact.lebesgue import closed_form
from lissa_exact.lebesgue.certificate import (
    SPARE_FIGURES,
    Certificate,
    checked_request,
    read_certificate,
    write_certificate,
)
from lissa_exact.lebesgue.checker.budget import Budget
from lissa_exact.lebesgue.checker.decide import Decision, Place, decide
from lissa_exact.lebesgue.search import search
from lissa_exact.nodes import Nodes
from lissa_exact.rationals import decimal_text, outward_texts, parse_rational

Progress = Callable[[str], None]


@dataclass(frozen=True, repr=False, eq=False)
class LebesgueConstant:
    """A proved enclosure of Λ, from `lebesgue_constant` or `check_certificate`."""

    _certificate: Certificate
    _decision: Decision
    _digits: int

    @property
    def nodes(self) -> Nodes:
        return self._certificate.nodes

    @property
    def digits(self) -> int:
        """The digits that were asked for. For a checked file, those that its bounds reach."""
        return self._digits

    @property
    def lower(self) -> Fraction:
        return self._certificate.lower

    @property
    def upper(self) -> Fraction:
        return self._certificate.upper

    @property
    def verdict(self) -> str:
        """Either "certified", or "undecided" if the enclosure is true but wider than asked."""
        reached = (self.upper - self.lower) * 10**self.digits <= self.lower
        return "certified" if reached else "undecided"

    @property
    def at_corner(self) -> bool | None:
        """True if only corners attain Λ, False if none does, and None if neither is proved."""
        return self._decision.at_corner

    @property
    def where(self) -> Place | None:
        """Where every maximiser is proved to lie: "corner", "edge", "interior", or None."""
        return self._decision.where

    @property
    def location(self) -> tuple[float, float]:
        """A point of the rectangle at which λ ≥ `lower`, rounded to floats."""
        nodes = self.nodes
        m, n = nodes.n + nodes.p, nodes.n
        u, v = self._certificate.evidence.witness
        with working_precision(128):
            x, y = float(arb.cos_pi_fmpq(u / m)), float(arb.cos_pi_fmpq(v / n))
        if nodes.parity:  # this family is a mirror image of the checker's
            x, y = (-x, y) if m % 2 else (x, -y)
        first, second = (
            float((low + high + (high - low) * Fraction(z)) / 2)
            for z, (low, high) in zip((y, x) if nodes.swap else (x, y), nodes.domain, strict=True)
        )
        return first, second

    def closed_form(self) -> Any:
        """Λ as an exact SymPy number. A `LissaError` says why, where that is not possible."""
        return closed_form.expression(self._exact)

    def minimal_polynomial(self) -> tuple[int, ...]:
        """Λ's coprime integer coefficients, the leading one first. Raises as `closed_form`."""
        return self._exact.minimal_polynomial()

    def save(self, path: PathLike) -> None:
        """Write the certificate, which `check_certificate` and `lissa check` read."""
        write_certificate(self._certificate, path)

    def to_dict(self) -> dict[str, Any]:
        """The object that `lissa lebesgue --json` prints."""
        lower, upper = self._certificate.bound_texts()
        return {
            "format": 1,
            "n": self.nodes.n,
            "p": self.nodes.p,
            "parity": self.nodes.parity,
            "swap": self.nodes.swap,
            "digits": self.digits,
            "verdict": self.verdict,
            "lower": lower,
            "upper": upper,
            "location": list(self.location),
            "at_corner": self.at_corner,
            "where": self.where,
        }

    def __repr__(self) -> str:
        lower, upper = self._short_bounds()
        return f"<Λ of {self.nodes!r} in [{lower}, {upper}], {self.verdict}>"

    def _repr_html_(self) -> str:
        lower, upper = self._short_bounds()
        x, y = self.location
        return (
            f"<table><caption>The Lebesgue constant of {self.nodes!r}</caption>"
            f"<tr><th>enclosure<td>{lower} ≤ Λ ≤ {upper}"
            f"<tr><th>verdict<td>{self.verdict} ({self.digits} digits asked)"
            f"<tr><th>maximum<td>{self.where or 'place not proved'}"
            f"<tr><th>λ ≥ lower at<td>({x:.9g}, {y:.9g})</table>"
        )

    def _short_bounds(self) -> tuple[str, str]:
        figures = min(self.digits, 50) + SPARE_FIGURES
        return outward_texts(self.lower, self.upper, figures)

    @cached_property
    def _exact(self) -> CosineNumber:
        if self.at_corner is not True:
            reason = "is not proved to be" if self.at_corner is None else "is not"
            raise InputError(f"a closed form needs the maximum at a corner, and it {reason} at one")
        return closed_form.corner_value(self.nodes.n, self.nodes.p)


def lebesgue_constant(
    nodes: Nodes,
    digits: int = 15,
    *,
    work: float = limits.SEARCH_WORK,
    progress: Progress | None = None,
) -> LebesgueConstant:
    """Enclose Λ = max Σ_A |L_A| over the whole rectangle, with every rounding accounted for.

    The result has lower ≤ Λ ≤ upper, and upper − lower ≤ 10^(−digits) · lower unless its
    verdict is "undecided". That happens when the search has used up `work`, whose unit is
    about a second. `progress` is called with short status lines.

    >>> constant = lebesgue_constant(Nodes(3, 1), digits=10)
    >>> constant
    <Λ of Nodes(3, 1) in [3.77614237491, 3.77614237492], certified>
    >>> constant.at_corner, constant.closed_form()
    (True, 2*sqrt(2)/3 + 17/6)
    """
    digits, progress = checked_request(nodes, digits), progress or _silent
    bits = bits_for(digits)
    evidence = search(nodes.n, nodes.p, bits, _budget(work), progress)
    decision = decide(evidence, bits, Budget(math.inf), progress)
    # With this room, the certificate also passes on a machine that rounds differently.
    room = Fraction(1, 10 ** (digits + 4))
    upper = decision.upper + room + (decision.upper - decision.lower) / 4
    draft = Certificate(nodes, digits, decision.lower - room, upper, evidence)
    lower, upper = map(parse_rational, draft.bound_texts())
    return LebesgueConstant(replace(draft, lower=lower, upper=upper), decision, digits)


def check_certificate(
    path: PathLike, *, work: float = limits.CHECK_WORK, progress: Progress | None = None
) -> LebesgueConstant:
    """Establish the bounds in a saved certificate again, from the file alone.

    Raises `CertificateError` if its evidence does not prove them, and another `LissaError` if
    the file is malformed or needs more than `work`.
    """
    certificate = read_certificate(path)
    lower, upper, digits = certificate.lower, certificate.upper, certificate.digits
    decision = decide(certificate.evidence, bits_for(digits), _budget(work), progress or _silent)
    for name, holds, proved in (
        ("lower", lower <= decision.lower, decimal_text(decision.lower, digits + 6, "down")),
        ("upper", decision.upper <= upper, decimal_text(decision.upper, digits + 6, "up")),
    ):
        if not holds:
            shown = proved if len(proved) < 80 else f"{proved[:30]}…{proved[-30:]}"
            raise CertificateError(f"the {name} bound is not proved: the evidence gives {shown}")
    reached = bisect.bisect(
        range(1, digits + 1), False, key=lambda d: (upper - lower) * 10**d > lower
    )
    return LebesgueConstant(certificate, decision, reached)


def _budget(work: object) -> Budget:
    if isinstance(work, bool) or not isinstance(work, int | float) or not work > 0:
        raise InputError(f"work must be a positive number, not {excerpt(work)}")
    return Budget(min(work, 1e300))


def _silent(status: str) -> None:
    """Show no progress."""
