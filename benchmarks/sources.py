"""What checking a source's values costs, beside version 1.0, which took them on trust."""

from measure import ROOT, against, first_release, print_table, time_in

SETUP = """
import numpy as np, scipy.fft, scipy.special
le.interpolate(le.Nodes(30, 1), "erf(x)")
nodes = le.Nodes(1000, 1)
values = np.exp(nodes.x * nodes.y)
"""
SOURCES = [
    ("values", 1.1),
    ("lambda x, y: np.exp(x * y)", 3),
    ("lambda x, y: np.cos(60 * x) / (2 + y)", 3),
    ("'exp(x*y)'", 3),
    ("'1/(1 + 25*(x^2 + y^2))'", 3),
    ("'sin(3*x + y)*sqrt(1.1 + x*y) - erf(x - y)'", 3),
]
REPEATS = 20


def main() -> None:
    with first_release() as release:

        def row(source: str, target: float) -> list[str]:
            statement = f"for _ in range({REPEATS}): le.interpolate(nodes, {source})"
            runs = [[time_in(tree, statement, SETUP) for tree in (release, ROOT)] for _ in range(3)]
            before, now = map(min, zip(*runs, strict=True))
            return [
                f"`{source}`",
                f"{1000 * now / REPEATS:.1f}",
                against(now / before, target, True),
            ]

        rows = (row(*case) for case in SOURCES)
        print_table(["source, at 501,501 nodes", "ms", "against version 1.0"], rows)


if __name__ == "__main__":
    main()
