"""All exact claims, as whole processes, against plain SymPy checking Theorem 5 at (5, 2)."""

import sys

from measure import against, print_table, process_cost

CASES = [(100, 1, 1), (1000, 1, 25), (3, 10000, 25)]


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


def main() -> None:
    from proofs_check.claims.registry import CLAIMS

    exact = [f"--claim={name}" for name in list(CLAIMS)[: list(CLAIMS).index("float-agreement")]]
    unit = process_cost([__file__, "unit"], repeats=3).seconds
    print(f"The unit takes {unit:.2f} s.\n")

    def rows():
        for n, p, target in CASES:
            command = ["-m", "proofs_check", "verify", str(n), str(p)]
            seconds, megabytes = process_cost([*command, *exact], repeats=3)
            units = against(seconds / unit, target, at_most=True)
            everything = process_cost(command).seconds
            yield f"{n}, {p}", f"{seconds:.2f}", units, f"{megabytes:.0f}", f"{everything:.1f}"

    print_table(["n, p", "exact claims, s", "units", "MB", "all 19 claims, s"], rows())


if __name__ == "__main__":
    plain_sympy() if sys.argv[1:] == ["unit"] else main()
