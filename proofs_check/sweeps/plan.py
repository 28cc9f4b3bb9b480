"""The pairs of a sweep, checked against every limit before any of them is computed."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

from lissa_exact import limits
from lissa_exact.errors import InputError, LimitError
from lissa_exact.lattice.grid import Lattice
from proofs_check.sweeps.specs import SpecLike, parse_spec

Pair = tuple[int, int]
SizeCheck = Callable[[Lattice], None]


@dataclass(frozen=True)
class Plan:
    """The distinct coprime pairs, and how many others were asked for."""

    pairs: frozenset[Pair]
    skipped: int


def make_plan(n_given: SpecLike, p_given: SpecLike, check_size: SizeCheck) -> Plan:
    """Combine each n with each of its p.

    >>> plan = make_plan("2..3", "1..n,1", lambda lattice: None)
    >>> sorted(plan.pairs), plan.skipped
    ([(2, 1), (3, 1), (3, 2)], 2)
    """
    n_spec, p_spec = parse_spec(n_given, "n"), parse_spec(p_given, "p", ("n",))
    _require_size(check_size, max(span[-1] for span in n_spec.fixed), 1)
    _require_count(sum(map(len, n_spec.fixed)))
    n_values = sorted(set(itertools.chain(*n_spec.fixed)), reverse=True)
    _require_size(check_size, n_values[0], max((span[-1] for span in p_spec.fixed), default=1))
    listed = len(n_values) * sum(map(len, p_spec.fixed))
    _require_count(listed)
    limits.require_within(
        len(n_values) * sum(len(end.text) for ends in p_spec.varying for end in ends),
        limits.SWEEP_FORMULA_WORK,
        "the number of values of n × the length of the formulas for p",
    )
    varying = {}
    for n in n_values:
        varying[n] = p_spec.varying_at(n)
        _require_size(check_size, n, max((span[-1] for span in varying[n]), default=1))
        listed += sum(map(len, varying[n]))
    _require_count(listed)
    asked = {(n, p) for n in n_values for p in itertools.chain(*p_spec.fixed, *varying[n])}
    if not asked:
        raise InputError("the range of p is empty for every n")
    coprime = frozenset(pair for pair in asked if math.gcd(*pair) == 1)
    return Plan(coprime, len(asked) - len(coprime))


def _require_count(listed: int) -> None:
    limits.require_within(listed, limits.SWEEP_PAIRS, "the number of pairs")


def _require_size(check_size: SizeCheck, n: int, p: int) -> None:
    try:
        check_size(Lattice(n, p))
    except LimitError as error:
        n_text, p_text = (f"= {value}" if value < 10**30 else "≥ 10^30" for value in (n, p))
        raise LimitError(f"at n {n_text}, p {p_text}: {error}") from None
