"""Speed, memory and accuracy of the float64 interpolator, beside NumPy, SciPy and LC2Ditp.

Run `python benchmarks/interpolation.py [--lc2ditp PATH]`. A ratio is the other's time over ours.
"""

import argparse
import importlib.util
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from measure import against, best_time, print_table, process_cost
from numpy.polynomial.chebyshev import chebgrid2d, chebval2d
from scipy.fft import dctn

import lissa_exact as le

SQUARE = [-1, 1, -1, 1]
SETUP = "import numpy as np, lissa_exact as le; random = np.random.default_rng(0); "
MEMORY_JOBS = {
    "values to coefficients, n = 3000": (
        "nodes = le.Nodes(3000, 1); le.interpolate(nodes, np.exp(nodes.x * nodes.y))"
    ),
    "ten million points, n = 100": (
        "le.interpolate(le.Nodes(100, 1), 'exp(x*y)')(*random.uniform(-1, 1, (2, 10**7)))"
    ),
}
# Smooth, prime and very unequal axes, on both sides of the switch from products to the FFT.
ACCURACY_SIZES = [(20, 1), (100, 1), (101, 2), (256, 1), (3, 1198), (3, 10000), (2, 10005)]


class Race(NamedTuple):
    """One job, as each contender does it, and the ratios that we aim for."""

    name: str
    ours: Callable[[], Any]
    baseline_name: str
    baseline: Callable[[], Any]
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


def races() -> Iterator[Race]:
    yield from map(transform_race, (100, 256, 1000))
    nodes, sizes = le.Nodes(100, 1), [101, 100]
    f = le.interpolate(nodes, noise(len(nodes)))
    (x, y), axis, coefficients = noise(2, 100_000), np.linspace(-1, 1, 1000), f.coefficients
    yield Race(
        "100,000 scattered points, n = 100",
        lambda: f(x, y),
        "chebval2d",
        lambda: chebval2d(x, y, coefficients),
        10,
        lambda lc: lc.LC2Deval(coefficients, sizes, x, y, SQUARE),
        8,
    )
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
    seconds = best_time(race.ours)
    ratio = against(best_time(race.baseline) / seconds, race.baseline_target)
    row = [race.name, f"{1000 * seconds:.3g} ms", f"`{race.baseline_name}`", ratio]
    if lc2ditp is None:
        return [*row, "not run"]
    if not np.allclose(race.ours().ravel(), race.lc2ditp(lc2ditp).ravel(), rtol=0, atol=1e-9):
        raise SystemExit(f"{race.name}: LC2Ditp gives another result")
    return [*row, against(best_time(lambda: race.lc2ditp(lc2ditp)) / seconds, race.lc2ditp_target)]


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
        ["job", "time", "baseline", "against the baseline", "against LC2Ditp"],
        (speed_row(race, lc2ditp) for race in races()),
    )
    print_table(
        ["n, p", "coefficients (error / 2^−52)", "values at the nodes", "values at 40 points"],
        (accuracy_row(*size) for size in ACCURACY_SIZES),
    )


if __name__ == "__main__":
    main()
