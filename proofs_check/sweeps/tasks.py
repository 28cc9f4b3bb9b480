"""What a sweep can compute, and how the rows of each task are recognised."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import lissa_exact
from lissa_exact import limits
from lissa_exact.errors import InputError, excerpt
from lissa_exact.files import field
from lissa_exact.lattice.grid import Lattice
from lissa_exact.lebesgue.nodes_problem import checked_size
from proofs_check.claims.findings import Verdict, weakest
from proofs_check.claims.registry import chosen_claims
from proofs_check.claims.run import verify
from proofs_check.claims.scheme import require_verifiable

DECIMAL = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")

_DEFAULT_DIGITS = 15


class Entry(NamedTuple):
    """What is kept of a row: its weakest verdict, and its cells under `Task.columns`."""

    verdict: Verdict
    cells: tuple[str, ...]


class Task(Protocol):
    """A computation with its options. It is pickled, and sent to the workers."""

    @property
    def columns(self) -> tuple[str, ...]:
        """The CSV columns after n, p, nodes and verdict."""

    def check_size(self, lattice: Lattice) -> None:
        """Raise `LimitError` if the single command would."""

    def compute(self, n: int, p: int) -> Mapping[str, Any]:
        """The object that the single command prints."""

    def opening(self, n: int, p: int) -> Mapping[str, Any]:
        """The first keys of that object, which are known before it is computed."""

    def read(self, row: Mapping[str, Any]) -> Entry:
        """Raise `InputError` unless the row comes from this task, with these options."""


def choose_task(name: str, digits: int | None, claims: Iterable[str] | None) -> Task:
    """The task for a user's options."""
    if name == "lebesgue":
        if claims is not None:
            raise InputError("claims belong to a sweep of verify, not of lebesgue")
        return Lebesgue(limits.checked_digits(_DEFAULT_DIGITS if digits is None else digits, 1))
    if name == "verify":
        if digits is not None:
            raise InputError("digits belong to a sweep of lebesgue, not of verify")
        return Verify(tuple(claim.id for claim in chosen_claims(claims)))
    raise InputError(f"the task must be verify or lebesgue, not {excerpt(name)}")


@dataclass(frozen=True)
class Lebesgue:
    digits: int
    columns = ("lower", "upper", "x", "y", "where")

    def check_size(self, lattice: Lattice) -> None:
        checked_size(lattice, self.digits)

    def compute(self, n: int, p: int) -> Mapping[str, Any]:
        return lissa_exact.lebesgue_constant(lissa_exact.Nodes(n, p), digits=self.digits).to_dict()

    def opening(self, n: int, p: int) -> Mapping[str, Any]:
        return {"format": 1, "n": n, "p": p, "parity": 0, "swap": False, "digits": self.digits}

    def read(self, row: Mapping[str, Any]) -> Entry:
        if "at_corner" not in row:
            raise InputError("it is not a result of lebesgue")
        _require_options(row, self.opening(row["n"], row["p"]))
        verdict, location = _verdict(row), field(row, "location", list)
        if len(location) != 2:
            raise InputError(f'"location" must be [x, y], not {excerpt(location)}')
        bounds = [_decimal(field(row, key, str), key) for key in ("lower", "upper")]
        point = [_decimal(coordinate, "location") for coordinate in location]
        where = field(row, "where", str, type(None)) or ""
        if not where.isprintable():
            raise InputError(f'"where" must be printable text, not {excerpt(where)}')
        return Entry(verdict, (*bounds, *point, where))


@dataclass(frozen=True)
class Verify:
    claims: tuple[str, ...]

    @property
    def columns(self) -> tuple[str, ...]:
        return self.claims

    def check_size(self, lattice: Lattice) -> None:
        require_verifiable(lattice)

    def compute(self, n: int, p: int) -> Mapping[str, Any]:
        return verify(n, p, claims=self.claims).to_dict()

    def opening(self, n: int, p: int) -> Mapping[str, Any]:
        return {"format": 1, "n": n, "p": p, "what_if": None}

    def read(self, row: Mapping[str, Any]) -> Entry:
        if "claims" not in row:
            raise InputError("it is not a result of verify")
        _require_options(row, self.opening(row["n"], row["p"]))
        findings = field(row, "claims", list)
        verdicts = {field(finding, "id", str): _verdict(finding) for finding in findings}
        if lacking := [claim for claim in self.claims if claim not in verdicts]:
            raise InputError(f"it lacks the claim {lacking[0]}, which this sweep checks")
        if extra := [claim for claim in verdicts if claim not in self.claims]:
            raise InputError(f"it has the claim {excerpt(extra[0])}, which this sweep leaves out")
        if len(findings) != len(verdicts):
            raise InputError("a claim is repeated")
        return Entry(weakest(verdicts.values()), tuple(verdicts[claim] for claim in self.claims))


def _require_options(row: Mapping[str, Any], options: Mapping[str, Any]) -> None:
    for key, value in options.items():
        if key not in row:
            raise InputError(f'the key "{key}" is missing')
        if type(row[key]) is not type(value) or row[key] != value:
            raise InputError(
                f'it has "{key}": {excerpt(row[key])}, where this sweep has {json.dumps(value)}'
            )


def _verdict(document: object) -> Verdict:
    word = field(document, "verdict", str)
    try:
        return Verdict(word)
    except ValueError:
        raise InputError(f"{excerpt(word)} is not a verdict") from None


def _decimal(value: object, key: str) -> str:
    if type(value) not in (str, int, float) or not DECIMAL.fullmatch(str(value)):
        raise InputError(f'"{key}" must hold decimals, not {excerpt(value)}')
    return str(value)
