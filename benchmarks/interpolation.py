"""Speed, memory and accuracy of the float64 interpolator, beside its peers.

Run `python benchmarks/interpolation.py [--lc2ditp PATH]`, with the extra `fast` installed. The
peers are NumPy, SciPy, FINUFFT and LC2Ditp.
"""

import argparse
import importlib.util
import itertools
import math
import timeit
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import finufft
import numpy as np
from measure import against, best_time, best_times, print_table, process_cost
from numpy.polynomial.chebyshev import chebgrid2d, chebval2d
from scipy.fft import dctn

import lissa_exact as le

SQUARE = [-1, 1, -1, 1]
SECONDS = 0.4  # for each timing
TOL, TOL_SIZES = 1e-11, (20, 256, 1000)
SETUP = "import numpy as np, lissa_exact as le; random = np.random.default_rng(0); "
MEMORY_JOBS = {
    "values to coefficients, n = 3000": (
        "nodes = le.Nodes(3000, 1); le.interpolate(nodes, np.exp(nodes.x * nodes.y))"
    ),
    "ten million points, n = 100": (
        "le.interpolate(le.Nodes(100, 1), 'exp(x*y)')(*random.uniform(-1, 1, (2, 10**7)))"
    ),
    **{
        f"a million points with `tol`, n = {n}": (
            f"nodes = le.Nodes({n}, 1); f = le.interpolate(nodes, random.random(len(nodes))); "
            f"f(*random.uniform(-1, 1, (2, 10**6)), tol={TOL})"
        )
        for n in TOL_SIZES
    },
}
# Smooth, prime and very unequal axes, on both sides of the switch from products to the FFT.
ACCURACY_SIZES = [(20, 1), (100, 1), (101, 2), (256, 1), (3, 1198), (3, 10000), (2, 10005)]
# Beside each, the paper's nodes that are closest in number and in shape.
GENERAL_NODES = {
    "Xu, n = 100": (le.Nodes.xu(100), le.Nodes(100, 1)),
    "Xu, n = 1000": (le.Nodes.xu(1000), le.Nodes(1000, 1)),
    "non-degenerate, n = 128, p = 1": (le.Nodes.nondegenerate(128, 1), le.Nodes(256, 1)),
    "non-degenerate, n = 500, p = 1": (le.Nodes.nondegenerate(500, 1), le.Nodes(1000, 1)),
    "general, n = 600, p = 300": (le.Nodes.general(600, 300), le.Nodes(600, 301)),
}


class Race(NamedTuple):
    """One job, as each contender does it, and the ratios that we aim for."""

    name: str
    ours: Callable[[], Any]
    baseline_name: str
    baseline: Callable[[], Any] | None
    baseline_target: float
    lc2ditp: Callable[[ModuleType], Any]
    lc2ditp_target: float


def noise(*shape: int) -> Any:
    """Seeded numbers in [−1, 1]. As data they fill the whole coefficient triangle."""
    return np.random.default_rng(0).uniform(-1, 1, shape)


def transform_race(n: int) -> Race:
    nodes, sizes = le.Nodes(n, 1), [n + 1, n]
    values, weights = noise(len(nodes)), nodes.weights
    grid = np.zeros((n + 2, n + 1))
    grid[nodes.i, nodes.j] = values * weights
    return Race(
        f"values to coefficients, n = {n}",
        lambda: le.interpolate(nodes, values).coefficients,
        "dctn",
        lambda: dctn(grid, type=1),
        1,
        lambda lc: lc.LC2Dcfsfft(sizes, [0, 0], lc.LC2DdatM(sizes, [0, 0], values, weights), 0),
        8,
    )


def noisy_interpolant(n: int) -> le.Interpolant:
    nodes = le.Nodes(n, 1)
    return le.interpolate(nodes, noise(len(nodes)))


def scattered_race(n: int, points: int, lc2ditp_target: float) -> Race:
    f, (x, y) = noisy_interpolant(n), noise(2, points)
    coefficients = f.coefficients
    return Race(
        f"{points:,} scattered points, n = {n}",
        lambda: f(x, y),
        "chebval2d",
        (lambda: chebval2d(x, y, coefficients)) if n <= 100 else None,  # beyond, it takes minutes
        10,
        lambda lc: lc.LC2Deval(coefficients, [n + 1, n], x, y, SQUARE),
        lc2ditp_target,
    )


def races() -> Iterator[Race]:
    yield from map(transform_race, (100, 256, 1000))
    yield scattered_race(100, 100_000, 8)
    yield scattered_race(1000, 20_000, 2)
    f, sizes, axis = noisy_interpolant(100), [101, 100], np.linspace(-1, 1, 1000)
    coefficients = f.coefficients
    # LC2Ditp has no routine for grids, so it is given every point.
    mesh = [part.ravel() for part in np.meshgrid(axis, axis, indexing="ij")]
    yield Race(
        "a 1000 × 1000 grid, n = 100",
        lambda: f.grid(axis, axis),
        "chebgrid2d",
        lambda: chebgrid2d(axis, axis, coefficients),
        20,
        lambda lc: lc.LC2Deval(coefficients, sizes, *mesh, SQUARE),
        200,
    )


def speed_row(race: Race, lc2ditp: ModuleType | None) -> list[str]:
    """Each ratio is the other's time over ours."""
    seconds = best_time(race.ours, SECONDS)
    row = [race.name, f"{1000 * seconds:.3g} ms", "", ""]
    if race.baseline:
        ratio = best_time(race.baseline, SECONDS) / seconds
        row[2:] = f"`{race.baseline_name}`", against(ratio, race.baseline_target)
    if lc2ditp is None:
        return [*row, "not run"]
    theirs: deque[Any] = deque(maxlen=1)
    ratio = best_time(lambda: theirs.append(race.lc2ditp(lc2ditp)), SECONDS) / seconds
    if not np.allclose(race.ours().ravel(), theirs[0].ravel(), rtol=0, atol=1e-9):
        raise SystemExit(f"{race.name}: LC2Ditp gives another result")
    return [*row, against(ratio, race.lc2ditp_target)]


def tolerance_row(n: int) -> list[str]:
    """A million points with `tol`, beside one call of FINUFFT whose input is ready."""
    f, (x, y) = noisy_interpolant(n), noise(2, 10**6)
    # T_a(cos θ) is the mean of exp(iaθ) and exp(−iaθ).
    a, b = (np.abs(np.arange(1 - count, count)) for count in f.coefficients.shape)
    modes = f.coefficients[np.ix_(a, b)] * np.outer(np.where(a, 0.5, 1), np.where(b, 0.5, 1)) + 0j
    angles = np.arccos(x), np.arccos(y)
    ours, bare = best_times(
        lambda: f(x, y, tol=TOL), lambda: finufft.nufft2d2(*angles, modes, eps=TOL)
    )
    exact = f(x[:10_000], y[:10_000])
    error = np.abs(f(x, y, tol=TOL)[:10_000] - exact).max() / np.abs(exact).max()
    ratios = against(ours / bare, 1.3, at_most=True), against(error / TOL, 1, at_most=True)
    return [f"a million points, n = {n}", f"{1000 * ours:.3g} ms", "`nufft2d2`", *ratios]


def one_point_row() -> list[str]:
    f = noisy_interpolant(20)
    coefficients = f.coefficients
    ours, theirs = (
        min(timeit.repeat(job, number=1000)) / 1000
        for job in (lambda: f(0.3, -0.9), lambda: chebval2d(0.3, -0.9, coefficients))
    )
    ratio = against(ours / theirs, 1, at_most=True)
    return ["one point, n = 20", f"{1e6 * ours:.3g} µs", "`chebval2d`", ratio, ""]


def general_row(name: str, general: le.Nodes, papers: le.Nodes) -> list[str]:
    """The time for coefficients, per node, over that on the paper's nodes."""

    def per_node(nodes: le.Nodes) -> float:
        values = noise(len(nodes))
        return best_time(lambda: le.interpolate(nodes, values).coefficients, SECONDS) / len(nodes)

    ratio = against(per_node(general) / per_node(papers), 2, at_most=True)
    return [name, f"{len(general):,}", f"{papers.n}, {papers.p}", ratio]


def agreement_row(lc: ModuleType, name: str, sets: list[le.Nodes], average: int) -> list[str]:
    """The largest differences from LC2Ditp, for data of size 1."""
    differences = []
    for nodes in sets:
        m = nodes.n + nodes.p
        sizes, kappa = [nodes.n, m] if nodes.swap else [m, nodes.n], [nodes.parity, 0]
        # Without averaging, LC2Ditp keeps the half of the long side that is nearer the y axis.
        space = "symmetric" if average else "alternative" if nodes.swap else "standard"
        values, (x, y) = noise(len(nodes)), noise(2, 50)
        f = le.interpolate(nodes, values, space=space)
        points = lc.LC2Dpts(sizes, kappa, SQUARE)
        grid = lc.LC2DdatM(sizes, kappa, values, points[2])
        coefficients = lc.LC2Dcfsfft(sizes, kappa, grid, average)
        pairs = (
            (np.array([nodes.x, nodes.y, nodes.weights]), points),
            (f.coefficients, coefficients),
            (f(x, y), lc.LC2Deval(coefficients, sizes, x, y, SQUARE)),
            (f.integral(), lc.LC2Dquad(coefficients, sizes, SQUARE)),
        )
        differences.append([np.abs(ours - theirs).max() for ours, theirs in pairs])
    if not np.max(differences) < 1e-12:
        raise SystemExit(f"{name}, average = {average}: LC2Ditp gives another result")
    return [name, f"{len(sets):,}", str(average), *(f"{d:.1e}" for d in np.max(differences, 0))]


def agreement_rows(lc: ModuleType) -> Iterator[list[str]]:
    sizes = list(itertools.product(range(1, 13), range(13)))
    variants = list(itertools.product((0, 1), (False, True)))
    families = {
        "general, n, p ≤ 12": [le.Nodes.general(*s, *v) for s in sizes for v in variants],
        "non-degenerate, n, p ≤ 12": [
            le.Nodes.nondegenerate(n, p) for n, p in sizes if math.gcd(2 * n, p) == 1
        ],
        "Xu, n ≤ 40": [le.Nodes.xu(n) for n in range(1, 41)],
    }
    for (name, sets), average in itertools.product(families.items(), (0, 1)):
        yield agreement_row(lc, name, sets, average)


def memory_row(name: str, code: str) -> list[str]:
    cost = process_cost(["-c", SETUP + code])
    return [name, f"{cost.seconds:.1f} s", against(cost.megabytes, 1000, at_most=True)]


def accuracy_row(n: int, p: int) -> list[str]:
    """Largest differences from the 30-digit path, for data of size 1, in units of 2^−52."""
    nodes = le.Nodes(n, p)
    values = noise(len(nodes))
    fast, precise = le.interpolate(nodes, values), le.interpolate(nodes, values, digits=30)
    # Half of the points crowd towards the edges, as the nodes do.
    x, y = np.hstack([noise(2, 20), np.cos(np.pi * noise(2, 20))])
    differences = (
        fast.coefficients - precise.coefficients,
        fast.values() - values,
        fast(x, y) - precise(x, y),
    )
    return [f"{n}, {p}", *(f"{float(np.abs(d).max()) * 2**52:.2g}" for d in differences)]


def load_lc2ditp(path: Path) -> ModuleType:
    file = path / "Python" / "LC2Ditp.py" if path.is_dir() else path
    spec = importlib.util.spec_from_file_location("LC2Ditp", file)
    if not (file.is_file() and spec and spec.loader):
        raise SystemExit(f"{file} is not LC2Ditp's Python module")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lc2ditp", type=Path, metavar="PATH", help="a clone, or its LC2Ditp.py")
    path = parser.parse_args().lc2ditp
    lc2ditp = load_lc2ditp(path) if path else None
    # First, because a child's peak memory starts from that of its parent.
    print_table(["whole process", "time", "peak MB"], (memory_row(*j) for j in MEMORY_JOBS.items()))
    print_table(
        ["job", "time", "baseline", "its time / ours", "LC2Ditp's / ours"],
        (speed_row(race, lc2ditp) for race in races()),
    )
    print_table(
        ["job", "time", "baseline", "our time / the baseline's", f"error / {TOL:g}"],
        itertools.chain(map(tolerance_row, TOL_SIZES), [one_point_row()]),
    )
    print_table(
        ["coefficients on", "nodes", "the paper's n, p", "time per node / the paper's"],
        (general_row(name, *pair) for name, pair in GENERAL_NODES.items()),
    )
    if lc2ditp:
        differences = ["nodes and weights", "coefficients", "values", "integral"]
        print_table(["against LC2Ditp", "sets", "`average`", *differences], agreement_rows(lc2ditp))
    print_table(
        ["n, p", "coefficients (error / 2^−52)", "values at the nodes", "values at 40 points"],
        (accuracy_row(*size) for size in ACCURACY_SIZES),
    )


if __name__ == "__main__":
    main()
