"""`verify` against plain SymPy, against `lebesgue`, and on other nodes against the paper's."""

import sys
from functools import partial

from measure import against, best_time, print_table, process_cost

CASES = [(100, 1, 1), (1000, 1, 25), (3, 10000, 25)]
OTHER_NODES = [
    ("non-degenerate", 500, 1, "nondegenerate", 1),
    ("common factor 2", 1000, 2, "general", 0),
    ("common factor 5", 1000, 5, "general", 1),
    ("Xu", 1000, 0, "general", 1),
]
"""Each has within 0.5% of the nodes of (1000, 1)."""


def plain_sympy(n: int = 5, p: int = 2) -> None:
    """The unit: expand each quadrature sum, and ask for its minimal polynomial."""
    from sympy import Rational, Symbol, cos, expand, minimal_polynomial, pi

    m, z = n + p, Symbol("z")
    nodes = [(i, j) for i in range(m + 1) for j in range(n + 1) if (i + j) % 2 == 0]
    for a in range(2 * m):
        for b in range(2 * n):
            if a * n + b * m < 2 * m * n:
                total = sum(
                    Rational((2 if i % m else 1) * (2 if j % n else 1), 2 * m * n)
                    * cos(pi * a * i / m)
                    * cos(pi * b * j / n)
                    for i, j in nodes
                )
                if minimal_polynomial(expand(total - int(a == b == 0)), z) != z:
                    raise SystemExit(f"SymPy finds the rule wrong at {a, b}")


def exact_claims() -> list[str]:
    from proofs_check.claims.registry import CLAIMS

    return list(CLAIMS)[: list(CLAIMS).index("float-agreement")]


def lissa(*arguments: object) -> list[str]:
    return ["-m", "proofs_check", *map(str, arguments)]


def against_sympy() -> None:
    unit = process_cost([__file__, "unit"], repeats=2).seconds
    print(f"The unit takes {unit:.2f} s.\n")

    def rows():
        flags = [f"--claim={claim}" for claim in exact_claims()]
        for n, p, target in CASES:
            seconds, megabytes = process_cost(lissa("verify", n, p, *flags), repeats=2)
            units = against(seconds / unit, target, at_most=True)
            yield f"{n}, {p}", f"{seconds:.2f}", units, f"{megabytes:.0f}"

    print_table(["n, p", "exact claims, s", "units", "MB"], rows())


def against_lebesgue() -> None:
    """Whole commands, taken in turn so that both meet the same load."""
    commands = lissa("lebesgue", 1000, 1), lissa("verify", 1000, 1)
    runs = [[process_cost(command) for command in commands] for _ in range(5)]
    lebesgue, everything = map(min, zip(*runs, strict=True))
    ratio = against(everything.seconds / lebesgue.seconds, 1.3, at_most=True)
    times = (f"{cost.seconds:.1f}" for cost in (lebesgue, everything))
    row = "1000, 1", *times, ratio, f"{everything.megabytes:.0f}"
    print_table(["n, p", "`lebesgue`, s", "`verify`, every claim, s", "ratio", "MB"], [row])


def against_the_papers_nodes() -> None:
    """The paper's nodes get only the claims that the others have too."""
    from proofs_check import verify

    def rows():
        for name, n, p, nodes, parity in OTHER_NODES:
            other = partial(verify, n, p, nodes=nodes, parity=parity)
            claims = list(other(exact_claims()))
            jobs = partial(other, claims), partial(verify, 1000, 1, claims)
            ours, papers = (best_time(job, budget=1) for job in jobs)
            ratio = against(ours / papers, 2, at_most=True)
            yield name, f"{n}, {p}", len(claims), f"{ours:.2f}", f"{papers:.2f}", ratio

    print_table(["nodes", "n, p", "exact claims", "call, s", "at (1000, 1), s", "ratio"], rows())


def main() -> None:
    against_sympy()
    against_lebesgue()
    against_the_papers_nodes()


if __name__ == "__main__":
    plain_sympy() if sys.argv[1:] == ["unit"] else main()
