"""Draw atlas.png from ../atlas.csv."""

import csv
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure


def main() -> None:
    here = Path(__file__)
    rows = list(csv.DictReader((here.parents[1] / "atlas.csv").read_text().splitlines()))
    table = np.full((301, 61), np.nan)
    for row in rows:
        table[int(row["n"]), int(row["p"])] = float(row["lower"])
    figure = Figure((13.5, 4.2), layout="constrained")
    left, middle, right = figure.subplots(1, 3)

    image = left.imshow(table[1:61, 1:].T, origin="lower", extent=(0.5, 60.5, 0.5, 60.5))
    edge = np.array([(int(row["n"]), int(row["p"])) for row in rows if row["where"] != "corner"])
    left.plot(*edge.T, ".", color="tab:orange", markersize=4)
    left.set(xlabel="n", ylabel="p", title="Λ; orange: the maximum is on an edge")
    figure.colorbar(image, ax=left)

    for n in (1, 2, 7, 19, 59):
        (p,) = np.nonzero(np.isfinite(table[n]))
        (line,) = middle.plot(p, table[n, p], ".-", linewidth=1, markersize=4)
        middle.text(61.5, table[n, p[-1]], f"n = {n}", color=line.get_color(), va="center")
    middle.set(xlabel="p", ylabel="Λ", xlim=(0, 72), title="Λ against p")

    right.semilogx(range(1, 301), table[1:, 1], ".", markersize=4)
    right.set(xlabel="n", ylabel="Λ", title="The Padua points, p = 1")
    for ax in (middle, right):
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(alpha=0.25)
    figure.savefig(here.with_suffix(".png"), dpi=110)


if __name__ == "__main__":
    main()
