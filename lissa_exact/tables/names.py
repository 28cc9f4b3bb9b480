"""What the names in a header mean."""

import re
from collections.abc import Sequence

VALUE = frozenset({"value", "values"})
REAL = frozenset({"re", "real"})
IMAGINARY = frozenset({"im", "imag", "imaginary"})
COUNTER = frozenset({"#", "index", "id", "no", "nr", "node", "row", "unnamed: 0", "step", "time"})
REMARK = frozenset({"comment", "date", "file", "label", "name", "note", "remark", "sample"})

UNIT = re.compile(r"\([^()]*+\)|\[[^\[\]]*+\]")


def key(name: str) -> str:
    """A column's name without letter case, quotes or a unit in brackets.

    >>> key("'X [mm]'")
    'x'
    """
    return UNIT.sub("", name).strip("'\" \n").casefold()


def find_axis(names: Sequence[str], axis: str) -> list[int]:
    """The columns named `axis`, or failing that those with a name such as x_mm or "x position"."""
    keys = list(map(key, names))
    exact = [k for k, name in enumerate(keys) if name == axis]
    return exact or [k for k, name in enumerate(keys) if _axes_in(name) == {axis}]


def is_header(names: Sequence[str]) -> bool:
    """Whether these cells name both coordinates, or the values."""
    keys = set(map(key, names))
    both_axes = find_axis(names, "x") and find_axis(names, "y")
    return bool(both_axes or keys & VALUE or (keys & REAL and keys & IMAGINARY))


def _axes_in(name: str) -> set[str]:
    words = re.split(r"[\s_./-]+", name)
    return {"x", "y"}.intersection(words) if len(words) <= 3 else set()
