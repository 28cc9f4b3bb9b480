"""Propose a box around a smooth maximum, with a centre refined by Newton's method."""

from flint import arb, fmpq

from lissa_exact.balls import working_precision
from lissa_exact.lebesgue.checker.decide import CELL_BITS
from lissa_exact.lebesgue.checker.evidence import Peak, Point
from lissa_exact.lebesgue.checker.kernel import BallKernel
from lissa_exact.lebesgue.checker.peaks import differences, peak_bound

BALL_EVALUATIONS = 32
"""About how many a proposal takes."""


def propose_peak(kernel: BallKernel, cluster: list[Point], radius: fmpq) -> Peak | None:
    """A peak that covers the cells around these centres, best first, if the checker takes it."""
    start = []
    for axis, length in enumerate((kernel.m, kernel.n)):
        edges = [e for e in (0, length) if any(abs(z[axis] - e) <= radius for z in cluster)]
        start.append(fmpq(edges[0]) if edges else cluster[0][axis])
    centre = _newton_step(kernel, _newton_step(kernel, (start[0], start[1])))
    distance = max(abs(z[axis] - centre[axis]) for z in cluster for axis in (0, 1))
    peak = Peak(centre, ((distance / radius).ceil() + 2) * radius)
    # Half the radius is spare, so the rule still holds once `sharpen` has moved the centre.
    return None if peak_bound(kernel, kernel, Peak(centre, 2 * peak.radius)) is None else peak


def sharpen(peak: Peak, coarse: BallKernel, bits: int) -> Peak:
    """Move the centre to where λ has its largest value to `bits` bits."""
    centre = _newton_step(coarse, peak.centre)
    precisions = []
    while bits > CELL_BITS:
        precisions.append(bits)
        bits = bits // 2 + 16
    for precision in reversed(precisions):
        centre = _newton_step(BallKernel(coarse.m, coarse.n, precision), centre)
    return Peak(centre, peak.radius)


def _newton_step(kernel: BallKernel, centre: Point) -> Point:
    """One step, or none where λ is not concave. A centre on an edge stays there."""
    (g_u, g_v), (h_uu, h_uv, h_vv) = differences(kernel, centre, fmpq(1, 2 ** (kernel.bits // 4)))
    with working_precision(kernel.bits):
        determinant = h_uu * h_vv - h_uv * h_uv
        if not (determinant > 0 and h_uu < 0):
            return centre
        moves = (h_uv * g_v - h_vv * g_u, h_uv * g_u - h_uu * g_v)
        scale = 2 ** (kernel.bits // 2)
        u, v = (
            z if z in (0, length) else z + (move / (arb.pi() * determinant)).mid().fmpq()
            for z, move, length in zip(centre, moves, (kernel.m, kernel.n), strict=True)
        )
    return fmpq((u * scale).floor(), scale), fmpq((v * scale).floor(), scale)
