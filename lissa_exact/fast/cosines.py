"""Chebyshev-Lobatto points in float64, and the map between an interval and [−1, 1]."""

import numpy as np

from lissa_exact.arrays import Floats
from lissa_exact.rectangle import Interval

_PI = np.longdouble("3.14159265358979323846264338327950288")


def lobatto_points(divisions: int, low: float = -1.0, high: float = 1.0) -> Floats:
    """cos(kπ/divisions) for k = 0..divisions, carried to [low, high]."""
    # As a sine, the middle point is exactly 0 and mirrored points are exact negatives.
    cosines = np.sin(_PI * np.arange(divisions, -divisions - 1, -2) / (2 * divisions))
    left, right = np.longdouble(low) / 2, np.longdouble(high) / 2
    points = np.clip((left + right + (right - left) * cosines).astype(np.float64), low, high)
    points[0], points[-1] = high, low
    return np.asarray(points)


def to_reference(points: Floats, interval: Interval, clip: bool) -> Floats:
    """Carry points of an interval to [−1, 1]. `clip` undoes rounding past the ends."""
    low, high = float(interval[0]), float(interval[1])
    if low == -high:
        mapped = points / high
    else:
        # Both differences are exact near their own end, so the ends map to ±1 exactly.
        mapped = ((points - low) - (high - points)) / (high - low)
    return np.clip(mapped, -1.0, 1.0) if clip else mapped
