"""Draw overview.png, the picture in the README, next to this file."""

import io
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

import lissa_exact as le
from proofs_check import plots


def main() -> None:
    nodes = le.Nodes(7, 3)
    figure = Figure((13.8, 4.3), layout="constrained")
    left, middle, right = figure.subplots(1, 3, gridspec_kw={"wspace": 0.06})
    plots.curve(nodes, left).legend().remove()
    plots.lagrange(nodes, 18, middle)
    plots.lebesgue(nodes, right)
    enclosure = right.get_title().splitlines()[1]
    titles = (
        f"The curve $(\\cos 7t,\\ \\cos 10t)$\ngives {len(nodes)} nodes",
        "A Lagrange polynomial:\n1 at its node, 0 at the others",
        f"The Lebesgue function and its maximum\n{enclosure}",
    )
    for ax, title in zip((left, middle, right), titles, strict=True):
        ax.set_title(title, pad=12)
        ax.set(xlabel="", ylabel="", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    left.spines[:].set_visible(False)
    left.set(xlim=(-1, 1), ylim=(-1, 1))
    left.tick_params(length=0, pad=8)
    for line in left.lines:
        line.set_clip_on(False)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=120, bbox_inches="tight", pad_inches=0.15)
    # A palette keeps the file small.
    picture = Image.open(stream).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3)
    picture.save(Path(__file__).with_suffix(".png"), optimize=True)


if __name__ == "__main__":
    main()
