"""Turn evidence into bounds for Λ, or reject it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np
from flint import arb, fmpq

from lissa_exact.balls import endpoints, working_precision
from lissa_exact.errors import CertificateError
from lissa_exact.lebesgue.checker.budget import Budget
from lissa_exact.lebesgue.checker.evidence import (
    ROOTS,
    Evidence,
    Peak,
    Sites,
    cell_box,
    children,
    images,
)
from lissa_exact.lebesgue.checker.kernel import BallKernel
from lissa_exact.lebesgue.checker.peaks import corner_rule_holds, hole_corner, peak_bound
from lissa_exact.lebesgue.checker.sieve import Sieve, float_below

Place = Literal["corner", "edge", "interior"]

CELL_BITS = 160


@dataclass(frozen=True)
class Decision:
    """lower ≤ Λ ≤ upper. `where` holds for every maximiser. None means not proved."""

    lower: Fraction
    upper: Fraction
    at_corner: bool | None
    where: Place | None


def decide(
    evidence: Evidence, bits: int, budget: Budget, progress: Callable[[str], None]
) -> Decision:
    """What the evidence proves, for coprime n and p. Raises `CertificateError` at a gap."""
    m, n = evidence.n + evidence.p, evidence.n
    _require_cover(evidence.cells)
    _reserve_work(evidence, bits, budget)
    sieve, coarse = Sieve(m, n), BallKernel(m, n, CELL_BITS)
    kernel = BallKernel(m, n, bits) if bits > CELL_BITS else coarse
    with working_precision(kernel.bits):
        progress("checking: the lower bound, in ball arithmetic")
        lower = kernel.lebesgue(evidence.witness).lower()
        corner = kernel.lebesgue(hole_corner(m, n))
        # Every maximiser lies in one of these places, and Λ is then at most its bound.
        candidates: list[tuple[arb, Place | None]] = []
        boxes = list(evidence.peaks)
        if (reach := evidence.corner_reach) is not None:
            if not corner_rule_holds(sieve, reach, lower, budget):
                raise CertificateError("the corner is not shown to beat the points around it")
            boxes.append(Peak(hole_corner(m, n), reach / 2))
            candidates.append((corner, "corner"))
        for number, peak in enumerate(evidence.peaks, 1):
            progress(f"checking: peak {number} of {len(evidence.peaks)}")
            if (bound := peak_bound(kernel, coarse, peak)) is None:
                raise CertificateError(f"λ is not shown to be smooth and concave at peak {number}")
            candidates.append((bound, _place(peak, m, n)))
        for number, path in enumerate(evidence.cells, 1):
            progress(f"checking: cell {number} of {len(evidence.cells)}")
            bounds = _check_cell(evidence.cells, path, boxes, lower, sieve, coarse, budget)
            candidates += [(bound, None) for bound in bounds]
        places = {place for bound, place in candidates if not bound < lower}
        at_corner = True if places == {"corner"} else False if corner < lower else None
        where = places.pop() if len(places) == 1 and at_corner is not None else None
        upper = max(endpoints(bound)[1] for bound, _ in candidates)
        return Decision(endpoints(lower)[0], upper, at_corner, where)


def needs_balls(path: str, m: int, n: int) -> bool:
    """True for a cell so small that float64 could not tell it from its neighbours."""
    return bool(4 ** len(path) * (m * n + 256) > 2**47)


def within(box: Peak, m: int, n: int, site: int, path: str) -> bool:
    """True if the cell at this site, or its twin by symmetry, lies in the box."""
    offset, radius = cell_box(path)
    return any(
        max(abs(u - box.centre[0]), abs(v - box.centre[1])) + radius <= box.radius
        for u, v in images(m, n, site, offset)
    )


def _check_cell(
    cells: dict[str, Sites],
    path: str,
    boxes: list[Peak],
    lower: arb,
    sieve: Sieve,
    coarse: BallKernel,
    budget: Budget,
) -> list[arb]:
    """Settle each site that reaches this cell and no child. Returns bounds for those left open."""
    m, n = sieve.m, sieve.n
    (offset, radius), kept, is_leaf = cell_box(path), cells[path], path + "0" not in cells
    cosine = arb.cos_pi_fmpq(radius)
    if kept == "all":
        return [sieve.majorant(sieve.table(offset))[0] / cosine] if is_leaf else []
    reaching = cells.get(path[:-1], "all")
    sites = np.arange(m * n) if reaching == "all" else np.array(sorted(reaching), np.int64)
    if sites.max(initial=0) >= m * n:
        raise CertificateError(f"cell {path[:-1]} keeps a site that these nodes do not have")
    if not is_leaf:
        sites = sites[~np.isin(sites, list(kept))]
    if needs_balls(path, m, n):
        budget.spend_on_balls(len(sites), m, n)
        values = {k: coarse.lebesgue(images(m, n, k, offset)[0]) for k in sites.tolist()}
    else:
        values = sieve.survivors(sieve.table(offset), sites, float_below(lower * cosine), budget)
    bounds = []
    for site, value in values.items():
        if value < lower * cosine or any(within(box, m, n, site, path) for box in boxes):
            continue
        if site not in kept:
            raise CertificateError(f"cell {path} may hold the maximum at site {site}")
        bounds.append(value / cosine)
    return bounds


def _require_cover(cells: dict[str, Sites]) -> None:
    """The cells must be a tree under both roots, in which a divided cell has all four quarters."""
    expected = set(ROOTS)
    for path in cells:
        if any(child in cells for child in children(path)):
            expected.update(children(path))
    if missing := expected - cells.keys():
        raise CertificateError(f"the cells do not cover the square: {min(missing)} is missing")
    if strays := cells.keys() - expected:
        raise CertificateError(f"the cells do not cover the square: {min(strays)} has no parent")


def _reserve_work(evidence: Evidence, bits: int, budget: Budget) -> None:
    m, n = evidence.n + evidence.p, evidence.n
    budget.spend_on_tables(len(evidence.cells), m, n)
    budget.spend_on_balls(2 + 11 * len(evidence.peaks), m, n, bits)


def _place(peak: Peak, m: int, n: int) -> Place | None:
    # λ is even about an edge, so the only maximiser of a box centred there lies on it.
    (u, v), radius = peak.centre, peak.radius
    if u in (fmpq(0), fmpq(m)) or v in (fmpq(0), fmpq(n)):
        return "edge"
    return "interior" if radius < u < m - radius and radius < v < n - radius else None
