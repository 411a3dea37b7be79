"""Chebyshev series, which stand for smooth functions that are slow to work out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roots import EPSILON
from gearsolid.geometry.tolerances import ROUND_OFF

_COUNTS = (16, 32, 64, 128)
_MOST_POWERS = 32


@cache
def interpolation(count: int) -> tuple[Floats, Floats]:
    """Nodes from 0 to 1, and the matrix from the values there to the coefficients."""
    nodes = chebyshev.chebpts2(count)
    return (1 + nodes) / 2, np.linalg.inv(chebyshev.chebvander(nodes, count - 1))


def through(values: Floats) -> Floats:
    """The coefficients of the series that takes values at its nodes. Both run along the first axis."""
    series = (interpolation(len(values))[1] @ (values - values[0]).reshape(len(values), -1)).reshape(
        values.shape
    )
    series[0] += values[0]
    return series


def chebyshev_series(
    curve: Callable[[Floats], Sequence[Floats]],
    first: float,
    last: float,
    within: float = ROUND_OFF,
    counts: Sequence[int] = _COUNTS,
) -> tuple[Floats, bool]:
    """The coefficients (n, k) of a radius and of some angles, and whether they have died away."""
    for count in counts:
        series = through(np.array(curve(first + (last - first) * interpolation(count)[0])).T)
        radius, *angles = np.abs(series[-2:]).max(axis=0).tolist()
        if all(size < within for size in (radius / abs(series[0, 0]), *angles)):
            return series, True
    return series, False


def chebyshev_values(series: Floats, x: Floats) -> Floats:
    """At x from -1 to 1, by one product of matrices: numpy's own evaluation takes a call for each term."""
    phase = np.arccos(np.minimum(np.maximum(x, -1), 1))
    return np.cos(phase[..., None] * np.arange(1, len(series))) @ series[1:] + series[0]


def curve_of(series: Floats, first: float, last: float) -> Callable[[Floats], tuple[Floats, Floats]]:
    """The two columns of a series from `first` to `last`; as plain powers, where those lose no digits."""
    middle, scale, count = (first + last) / 2, 2 / (last - first), len(series)
    powers = _to_powers(count)[1:, 1:] @ series[1:] if count <= _MOST_POWERS else None

    def by_cosines(u: Floats) -> tuple[Floats, Floats]:
        found = chebyshev_values(series, (u - middle) * scale)
        return found[..., 0], found[..., 1]

    if powers is None or (np.abs(powers).sum(axis=0) > 4 * np.abs(series).sum(axis=0) + EPSILON).any():
        return by_cosines
    constant = _to_powers(count)[0] @ series

    def by_powers(u: Floats) -> tuple[Floats, Floats]:
        terms = np.minimum(np.maximum((u - middle) * scale, -1), 1)[..., None].repeat(count - 1, -1)
        found = np.multiply.accumulate(terms, -1, out=terms) @ powers + constant
        return found[..., 0], found[..., 1]

    return by_powers


@cache
def _to_powers(count: int) -> Floats:
    return np.array(
        [np.pad(chebyshev.cheb2poly(row[: n + 1]), (0, count - n - 1)) for n, row in enumerate(np.eye(count))]
    ).T
