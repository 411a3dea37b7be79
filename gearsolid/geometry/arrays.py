"""The arrays that the numerical packages pass around."""

from __future__ import annotations

from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gearsolid.geometry.tolerances import LARGEST_GAP

Floats: TypeAlias = NDArray[np.floating[Any]]
Planar: TypeAlias = NDArray[np.complexfloating[Any, Any]]
"""Points or vectors of a plane, as x + iy: turning one is a multiplication."""
_ONES = np.ones(3)
_RUN = 80
"""A polyline is taken in runs of so many sides, and only those whose boxes meet are compared."""


@cache
def evenly(count: int) -> Floats:
    """Shares from 0 to 1. In an inner loop, numpy takes longer to make them than to use them."""
    shares = np.linspace(0, 1, count)
    shares.flags.writeable = False
    return shares


def lengths(vectors: Floats) -> Floats:
    """Of the vectors along the last axis."""
    return np.sqrt((vectors * vectors) @ _ONES[: vectors.shape[-1]])


def unwrapped(angles: Floats) -> Floats:
    """A row of angles without jumps of a turn."""
    steps = angles[1:] - angles[:-1]
    return np.unwrap(angles) if len(steps) and np.abs(steps).max() >= np.pi else angles


def crosses_itself(points: Planar, slack: float = 0.0) -> bool:
    """Whether two sides of a polyline cross. A closed one ends on its first point."""

    def straddles(one: Planar, other: Planar) -> NDArray[np.bool_]:
        sides = (np.conj(np.diff(one))[:, None] * (other - one[:-1, None])).imag
        return sides[:, :-1] * sides[:, 1:] < -(slack**2)

    runs = [points[first : first + _RUN + 1] for first in range(0, len(points) - 1, _RUN)]
    boxes = np.array([[[xy.min(), xy.max()] for xy in (run.real, run.imag)] for run in runs])
    reaches = (boxes[:, None, :, 0] <= boxes[None, :, :, 1]).all(axis=2)
    around = len(points) - 2 if abs(points[-1] - points[0]) <= LARGEST_GAP else len(points)
    for i, j in np.argwhere(np.triu(reaches & reaches.T)).tolist():
        first, second = np.nonzero(straddles(runs[i], runs[j]) & straddles(runs[j], runs[i]).T)
        apart = second - first + (j - i) * _RUN
        if ((apart > 1) & (apart < around)).any():
            return True
    return False


def off_arc(seen: Planar, sweep: Floats | float) -> Floats:
    """How far points lie from the arc from -1 to 1 that turns by `sweep`; true for those close to it."""
    return np.sin(sweep / 2) * (np.abs(seen) ** 2 - 1) / 2 - np.cos(sweep / 2) * seen.imag
