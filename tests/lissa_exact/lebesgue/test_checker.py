"""Each rule of the checker, against λ from its definition."""

import itertools
import math

import numpy as np
import pytest
from flint import arb, fmpq

from lissa_exact import CertificateError, LimitError
from lissa_exact.balls import endpoints, working_precision
from lissa_exact.lebesgue.checker.budget import Budget
from lissa_exact.lebesgue.checker.decide import _place, decide, within
from lissa_exact.lebesgue.checker.evidence import Evidence, Peak, cell_box, children, images
from lissa_exact.lebesgue.checker.kernel import BallKernel
from lissa_exact.lebesgue.checker.peaks import (
    corner_rule_holds,
    corner_site,
    differences,
    hole_corner,
    peak_bound,
)
from lissa_exact.lebesgue.checker.sieve import Sieve, _rounded, float_below
from lissa_exact.lebesgue.search import search

PAIRS = [(1, 1), (1, 4), (2, 1), (3, 1), (3, 2), (4, 3)]
OFFSETS = [
    (fmpq(0), fmpq(0)),
    (fmpq(1, 2), fmpq(1)),
    (fmpq(1, 2**30), fmpq(5, 7)),
    cell_box("012")[0],
]
FREE = Budget(math.inf)


def decided(evidence, bits=128):
    return decide(evidence, bits, FREE, lambda status: None)


def uniform_cells(depth, kept):
    cells, level = {}, ["0", "1"]
    for _ in range(depth):
        cells |= dict.fromkeys(level, "all")
        level = [child for path in level for child in children(path)]
    return cells | dict.fromkeys(level, kept)


@pytest.mark.parametrize(("n", "p"), PAIRS)
def test_balls_agree_with_the_definition(n, p, by_definition):
    kernel, m = BallKernel(n + p, n, 200), n + p
    for point in [*OFFSETS, (fmpq(m), fmpq(1, 3)), (fmpq(-7, 3), fmpq(19, 2)), hole_corner(m, n)]:
        ball = kernel.lebesgue(point)
        assert ball.overlaps(by_definition(n, p, *point)) and ball.rad() < 1e-50


@pytest.mark.parametrize(("n", "p"), PAIRS)
@pytest.mark.parametrize("offset", OFFSETS)
def test_the_sieve_bounds_every_site_and_its_twin_tightly(n, p, offset, by_definition):
    sieve, m = Sieve(n + p, n), n + p
    bounds = sieve.survivors(sieve.table(offset), np.arange(m * n), 0.0, FREE)
    assert len(bounds) == m * n
    for site, bound in bounds.items():
        for u, v in images(m, n, site, offset):
            assert 0 <= u <= m and 0 <= v <= n
            assert bound - 1e-11 < by_definition(n, p, u, v) < bound


def test_the_sieve_discards_just_the_sites_below_the_threshold():
    sieve, sites = Sieve(61, 40), np.arange(61 * 40)
    table = sieve.table(cell_box("003")[0])
    values = sieve.survivors(table, sites, 0.0, FREE)
    kernel = BallKernel(61, 40, 100)
    for site in (0, 1234, 2439):
        exact = kernel.lebesgue(images(61, 40, site, cell_box("003")[0])[0])
        assert values[site] - 1e-9 < exact < values[site]
    threshold = np.mean(sorted(values.values())[-100:-98])
    survivors = sieve.survivors(table, sites, threshold, FREE)
    assert set(survivors) == {site for site, value in values.items() if value > threshold}


@pytest.mark.parametrize(("n", "p"), [*PAIRS, (2, 301), (30, 1)])
def test_the_rounding_allowance_holds_against_arb(n, p):
    m, sieve = n + p, Sieve(n + p, n)
    balls, k = BallKernel(m, n, 200), np.arange(2 * m * n)
    for offset in OFFSETS:
        with working_precision(200):
            rows, cosines = (
                balls.dirichlet(offset[0])(k[: 2 * m]),
                balls.cosines(k[: 2 * n], offset[1]),
            )
            truth = (rows[k % (2 * m)] * cosines[(k + 1) % (2 * n)]).sum(axis=1)
            table = sieve.table(offset)
            error = sum(map(abs, truth - table.astype(object))) / len(k)
            bound, allowance = sieve.majorant(table)
            assert error < allowance / 20
            assert bound - 2 * allowance < sum(map(abs, truth)) / len(k) < bound - allowance / 2
        # The documented bound, written out again so that the code cannot drift below it.
        stated = 2 * n * (n + 20) * (3 + math.log2(2 * m)) + (2 * m * n + 16) * (bound - allowance)
        assert stated <= allowance * 2**52 <= 1.3 * stated


def test_a_table_that_is_not_finite_is_an_error():
    with pytest.raises(ArithmeticError):
        Sieve(2, 1).majorant(np.array([1.0, np.nan, 1.0, 1.0]))


def test_a_ball_that_is_not_finite_is_an_error(monkeypatch):
    monkeypatch.setattr(BallKernel, "lagrange", lambda self, point: [arb(1) / 0])
    with pytest.raises(ArithmeticError):
        BallKernel(2, 1, 64).lebesgue(OFFSETS[0])


def test_balls_in_several_blocks(monkeypatch, by_definition):
    monkeypatch.setattr("lissa_exact.lebesgue.checker.kernel._BALLS_PER_BLOCK", 6)
    assert BallKernel(7, 4, 99).lebesgue(OFFSETS[3]).overlaps(by_definition(4, 3, *OFFSETS[3]))


def test_float_below_is_below():
    with working_precision(200):
        for ball in (arb(1) / 10, arb(1) / 3, arb(1) - arb(2) ** -100, arb(1, 1e-20)):
            assert ball - 1e-15 < float_below(ball) < ball
        assert float_below(arb(1, 0.5)) < 0.5


def test_a_table_takes_only_accurate_balls():
    with pytest.raises(ArithmeticError):
        _rounded([arb(1), arb(1, 1.5 * 2.0**-90)])


@pytest.mark.parametrize(
    ("centres", "place"),
    [
        ([(0, 9), (40, 9), (9, 0), (9, 24)], "edge"),
        ([(2, 2), (38, 22)], "interior"),
        ([(1, 9), (39, 9), (9, 1), (9, 23), (-9, 9), (9, -9), (41, 9), (9, 25)], None),
    ],
)
def test_the_place_of_a_peak(centres, place):
    for u, v in centres:
        assert _place(Peak((fmpq(u, 8), fmpq(v, 8)), fmpq(1, 8)), 5, 3) == place


@pytest.mark.parametrize(("n", "p"), PAIRS)
def test_cells_and_sites_tile_the_square(n, p):
    m, leaves = n + p, [path for path in uniform_cells(2, "all") if len(path) == 3]
    assert {cell_box(path)[1] for path in leaves} == {fmpq(1, 16)}
    centres = [z for k in range(m * n) for c in leaves for z in images(m, n, k, cell_box(c)[0])]
    expected = itertools.product(range(1, 16 * m, 2), range(1, 16 * n, 2))
    assert sorted((16 * u, 16 * v) for u, v in centres) == list(expected)


def test_children_lie_in_their_parent():
    (u, v), radius = cell_box("12")
    for (child_u, child_v), half in map(cell_box, children("12")):
        assert abs(child_u - u) == abs(child_v - v) == half == radius / 2


def test_a_box_must_hold_the_whole_cell():
    offset, radius = cell_box("013")
    tiny = fmpq(1, 10**9)
    for u, v in images(5, 3, 7, offset):
        assert within(Peak((u, v), radius), 5, 3, 7, "013")
        for centre in ((u + tiny, v), (u - tiny, v), (u, v + tiny), (u, v - tiny)):
            assert not within(Peak(centre, radius), 5, 3, 7, "013")


@pytest.mark.parametrize(("n", "p"), [*PAIRS, (2, 3)])
@pytest.mark.parametrize("reach", [fmpq(1, 4), fmpq(1, 16)])
def test_the_corner_rule_has_its_stated_threshold(n, p, reach, by_definition):
    sieve, (u, v) = Sieve(n + p, n), hole_corner(n + p, n)
    assert int(u + v) % 2 == 1 and u in (0, n + p) and v in (0, n)
    assert (u, v) in images(n + p, n, int(corner_site(sieve)[0]), OFFSETS[0])
    beside = max(float(by_definition(n, p, u + a, v + b)) for a, b in ((reach, 0), (0, reach)))
    needed = beside / (1 - (math.pi * float(reach)) ** 4 / 4)
    assert corner_rule_holds(sieve, reach, arb(needed + 1e-9), FREE)
    assert not corner_rule_holds(sieve, reach, arb(needed - 1e-9), FREE)


@pytest.mark.parametrize("reach", [fmpq(0), fmpq(-1, 8), fmpq(26, 100)])
def test_the_corner_rule_needs_a_small_positive_reach(reach):
    assert not corner_rule_holds(Sieve(4, 3), reach, arb(100), FREE)


def test_differences_match_a_mesh(on_mesh):
    point, h = (fmpq(9, 7), fmpq(3, 5)), 1e-4
    gradient, hessian = differences(BallKernel(5, 3, 200), point, fmpq(1, 2**30))
    f = on_mesh(3, 2, *(float(z) + np.array([-h, 0, h]) / np.pi for z in point))
    first = np.array([f[2, 1] - f[0, 1], f[1, 2] - f[1, 0]]) / (2 * h)
    mixed = (f[2, 2] - f[2, 0] - f[0, 2] + f[0, 0]) / 4
    second = np.array([np.diff(f[:, 1], 2)[0], mixed, np.diff(f[1], 2)[0]]) / h**2
    assert list(map(float, gradient + hessian)) == pytest.approx([*first, *second], abs=1e-5)


class Quadric:
    """Stands in for a kernel. λ = 4 + g·z + zᵀHz/2 in z = π(u, v), and one L_A is `small`."""

    def __init__(self, gradient, hessian, small=lambda u, v: 1, bits=200):
        self.gradient, self.hessian, self.small, self.bits = gradient, hessian, small, bits

    def lebesgue(self, point):
        (g, h), (a, b, c), (s, t) = self.gradient, self.hessian, (arb.pi() * z for z in point)
        return 4 + g * s + h * t + (a * s * s + 2 * b * s * t + c * t * t) / 2

    def lagrange(self, point):
        return [arb(1), arb(self.small(*point))]


def quadric_bound(*arguments, **options):
    kernel = Quadric(*arguments, **options)
    return peak_bound(kernel, kernel, Peak((fmpq(0), fmpq(0)), fmpq(1, 100)))


def test_the_peak_rule_gives_its_stated_bound():
    top = np.linalg.eigvalsh([[-3, 1], [1, -2]]).max()
    expected = 4 + (0.03**2 + 0.01**2) / (2 * (-top - 8 * math.pi / 100))
    assert float(quadric_bound((0.03, -0.01), (-3, 1, -2))) == pytest.approx(expected, 1e-12)


def test_the_peak_rule_allows_for_the_truncation_of_differences():
    # With 32 bits the step is 1/256.
    slack = 8 * (math.pi / 256) ** 2 / 6
    ball = quadric_bound((1, 0), (-2, 0, -2), bits=32)
    worst = 4 + (1 + slack) ** 2 / (2 * (2 - slack * (1 + 2**0.5) - 8 * math.pi / 100))
    assert worst - 1e-5 < ball.upper() < worst + 1e-4


@pytest.mark.parametrize(
    "hessian", [(-3, 0, 1), (1, 0, -3), (-1, 2, -1), (-3, 0, -0.25), (3, 0, 3)]
)
def test_the_peak_rule_needs_concavity_on_the_whole_box(hessian):
    assert quadric_bound((0, 0), hessian) is None
    assert quadric_bound((0, 0), (-3, 0, -0.26)) is not None


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("vertex", list(itertools.product((1, -1), repeat=2)))
def test_the_peak_rule_needs_one_sign_with_a_margin(sign, vertex):
    bend = 8 * (math.pi / 100) ** 2

    def bound(value):
        def small(u, v):
            return sign * (value if (100 * u, 100 * v) == vertex else 1)

        return quadric_bound((0, 0), (-3, 0, -3), small)

    assert bound(1.01 * bend) is not None
    assert bound(0.99 * bend) is None and bound(-1) is None


@pytest.mark.parametrize("radius", [fmpq(0), fmpq(-1, 100), fmpq(26, 100)])
def test_the_peak_rule_needs_a_small_positive_box(radius):
    kernel = Quadric((0, 0), (-30, 0, -30))
    kernel.lagrange = lambda point: [arb(100)]
    assert peak_bound(kernel, kernel, Peak((fmpq(0), fmpq(0)), fmpq(1, 4))) is not None
    assert peak_bound(kernel, kernel, Peak((fmpq(0), fmpq(0)), radius)) is None


@pytest.mark.parametrize(("n", "p"), [(1, 8), (3, 2)])
def test_open_cells_give_the_bound_of_the_cell_test(n, p, by_definition, on_mesh):
    m, witness = n + p, (fmpq(1, 3), fmpq(1, 5))
    every = frozenset(range(m * n))
    listed, whole = (
        decided(Evidence(n, p, witness, uniform_cells(1, kept), None, ()))
        for kept in (every, "all")
    )
    centres = on_mesh(n, p, np.arange(1, 8 * m, 2) / 8, np.arange(1, 8 * n, 2) / 8)
    assert float(listed.upper) == pytest.approx(centres.max() / math.cos(math.pi / 8), 1e-11)
    sieve = Sieve(m, n)
    majorant = max(np.abs(sieve.table(cell_box(a + b)[0])).mean() for a in "01" for b in "0123")
    assert float(whole.upper) == pytest.approx(majorant / math.cos(math.pi / 8), 1e-11)
    assert 0 <= endpoints(by_definition(n, p, *witness))[0] - listed.lower < 1e-40
    assert (listed.at_corner, listed.where, whole.at_corner) == (None, None, None)


def test_every_site_that_passes_the_cell_test_must_be_kept(by_definition):
    n, p, m, corner = 1, 7, 8, hole_corner(8, 1)
    cells = uniform_cells(1, frozenset())
    threshold = float(by_definition(n, p, *corner)) * math.cos(math.pi / 8)
    for path in [path for path in cells if len(path) == 2]:
        centres = {k: images(m, n, k, cell_box(path)[0])[0] for k in range(m * n)}
        cells[path] = {k for k, z in centres.items() if by_definition(n, p, *z) > threshold}
    assert decided(Evidence(n, p, corner, cells, None, ())).at_corner is None
    needed = [(path, site) for path in cells if len(path) == 2 for site in cells[path]]
    assert len(needed) == 3
    for path, site in needed:
        with pytest.raises(CertificateError, match=f"cell {path} may hold .* site {site}"):
            decided(Evidence(n, p, corner, cells | {path: cells[path] - {site}}, None, ()))


def test_the_corner_rule_covers_half_of_its_reach():
    found = search(3, 1, 128, FREE, lambda status: None)
    assert found.corner_reach == fmpq(1, 8) and decided(found).where == "corner"
    smaller = Evidence(3, 1, found.witness, found.cells, fmpq(124, 1000), ())
    with pytest.raises(CertificateError, match="may hold the maximum"):
        decided(smaller)


def test_a_corner_is_not_claimed_while_another_place_is_open():
    found = search(3, 1, 128, FREE, lambda status: None)
    cells = uniform_cells(1, frozenset(range(12)))
    decision = decided(Evidence(3, 1, found.witness, cells, found.corner_reach, ()))
    assert (decision.at_corner, decision.where) == (None, None)


def test_work_is_capped():
    evidence = Evidence(3, 1, hole_corner(4, 3), uniform_cells(3, "all"), None, ())
    with pytest.raises(LimitError, match="work"):
        decide(evidence, 128, Budget(0.01), lambda status: None)


@pytest.mark.parametrize(("reach", "bound"), [(None, 5), (fmpq(1, 8), 5), (None, 6)])
def test_a_peak_that_ties_with_the_corner_decides_no_place(reach, bound, monkeypatch):
    module = "lissa_exact.lebesgue.checker.decide"
    monkeypatch.setattr(BallKernel, "lebesgue", lambda self, point: arb(5))
    monkeypatch.setattr(f"{module}.peak_bound", lambda *_: arb(bound))
    monkeypatch.setattr(f"{module}._check_cell", lambda *_: [])
    peak = Peak((fmpq(1), fmpq(0)), fmpq(1, 8))
    decision = decided(Evidence(3, 1, peak.centre, uniform_cells(0, "all"), reach, (peak,)))
    assert (decision.at_corner, decision.where, decision.upper) == (None, None, bound)


def test_a_corner_that_equals_the_lower_bound_exactly_is_kept(monkeypatch):
    monkeypatch.setattr(BallKernel, "lebesgue", lambda self, point: arb(5))
    monkeypatch.setattr("lissa_exact.lebesgue.checker.decide._check_cell", lambda *_: [])
    evidence = Evidence(3, 1, hole_corner(4, 3), uniform_cells(0, "all"), fmpq(1, 8), ())
    assert decided(evidence).at_corner is True
