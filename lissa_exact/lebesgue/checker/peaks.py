"""Two local rules that bound Λ sharply, should a maximiser lie in a small box."""

from flint import arb, fmpq

from lissa_exact.balls import working_precision
from lissa_exact.lebesgue.checker.budget import Budget
from lissa_exact.lebesgue.checker.evidence import Peak, Point
from lissa_exact.lebesgue.checker.kernel import Array, BallKernel
from lissa_exact.lebesgue.checker.sieve import Sieve, float_below


def hole_corner(m: int, n: int) -> Point:
    """One of the two corners that are not nodes. λ has the same value at the other."""
    return (fmpq(m), fmpq(0)) if m % 2 else (fmpq(0), fmpq(n))


def corner_site(sieve: Sieve) -> Array:
    """The site of `hole_corner`, as an array of one."""
    u, v = map(int, hole_corner(sieve.m, sieve.n))
    return sieve.index(u, v - 1).reshape(1) % (sieve.m * sieve.n)


def corner_rule_holds(sieve: Sieve, reach: fmpq, lower: arb, budget: Budget) -> bool:
    """True if, given lower ≤ Λ, only the corner itself can be a maximiser within reach/2."""
    if not 0 < reach <= fmpq(1, 4):
        return False
    with working_precision(128):
        rho = (arb.pi() * reach) ** 2 / 2
        threshold = float_below(lower * (1 - rho * rho))
    return not any(
        sieve.survivors(sieve.table(offset), corner_site(sieve), threshold, budget)
        for offset in ((reach, fmpq(0)), (fmpq(0), reach))
    )


def differences(kernel: BallKernel, centre: Point, step: fmpq) -> tuple[list[arb], list[arb]]:
    """Central differences of λ in πu and πv: the gradient, and the Hessian as uu, uv, vv."""
    with working_precision(kernel.bits):
        eta, first, second = arb.pi() * step, [], []
        for a, b in ((1, 0), (0, 1), (1, 1)):
            ahead, behind = (
                kernel.lebesgue((centre[0] + a * h, centre[1] + b * h)) for h in (step, -step)
            )
            first.append((ahead - behind) / (2 * eta))
            second.append((ahead + behind - 2 * kernel.lebesgue(centre)) / (eta * eta))
        return first[:2], [second[0], (second[2] - second[0] - second[1]) / 2, second[1]]


def peak_bound(kernel: BallKernel, coarse: BallKernel, peak: Peak) -> arb | None:
    """A bound for Λ that holds if the box has a maximiser, which is then its only one.

    None means that the rule does not apply. `coarse` only has to tell signs.
    """
    (u, v), radius = peak.centre, peak.radius
    if not 0 < radius <= fmpq(1, 4):
        return None
    with working_precision(kernel.bits):
        value, delta = kernel.lebesgue(peak.centre), arb.pi() * radius
        ceiling = 2 * value  # at least Λ, by the cell test
        bend = ceiling * delta * delta
        vertices = [(u + a, v + b) for a in (radius, -radius) for b in (radius, -radius)]
        for four in zip(*map(coarse.lagrange, vertices), strict=True):
            if not (all(x > bend for x in four) or all(-x > bend for x in four)):
                return None
        step = min(radius, fmpq(1, 2 ** (kernel.bits // 4)))
        truncation = arb(0, 1) * ceiling * (arb.pi() * step) ** 2 / 6
        (g_u, g_v), (h_uu, h_uv, h_vv) = (
            [entry + truncation for entry in entries]
            for entries in differences(kernel, peak.centre, step)
        )
        spread = ((h_uu - h_vv) * (h_uu - h_vv) / 4 + h_uv * h_uv).abs_upper().sqrt()
        concavity = -(h_uu + h_vv) / 2 - spread - ceiling * delta
        if not concavity > 0:
            return None
        return value + (g_u * g_u + g_v * g_v) / (2 * concavity)
