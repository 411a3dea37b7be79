"""Vectorised searches for the least value of a function of one variable."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from gearsolid.geometry.arrays import Floats, evenly
from gearsolid.geometry.roots import Function

_DIPS = 4


def minimise(
    function: Function, low: Floats, high: Floats, rounds: int = 6, narrowing: int = 8
) -> tuple[Floats, Floats]:
    """The place and value of the minimum in each interval, which each round narrows by a factor.

    The function is called with one row of places for each interval.
    """
    rows = np.arange(len(low))
    for _ in range(rounds):
        x = low[:, None] + (high - low)[:, None] * evenly(2 * narrowing + 1)
        y = function(x)
        best = y.argmin(axis=1)
        low, high = x[rows, np.maximum(best - 1, 0)], x[rows, np.minimum(best + 1, 2 * narrowing)]
    return x[rows, best], y[rows, best]


def least_of_all(
    function: Callable[[np.ndarray, Floats], Floats], places: Floats, rounds: int = 8
) -> tuple[Floats, Floats]:
    """The place and value of the least minimum over each row of rising `places`, which must show every dip.

    The function is called with the numbers of some rows, and a row of places for each.
    """
    every, values = np.arange(len(places)), function(np.arange(len(places)), places)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    with np.errstate(invalid="ignore"):
        steepest = np.nan_to_num(np.abs(np.diff(values)), posinf=0).max(axis=1, keepdims=True)
    # A dip cannot reach further below its sample than the function changes over a few steps.
    likely = (values <= np.minimum(padded[:, :-2], padded[:, 2:])) & (
        values <= values.min(axis=1, keepdims=True) + 2 * steepest
    )
    rank = np.argsort(np.where(likely, values, np.inf), axis=1)[:, :_DIPS]
    rows, ranks = np.nonzero(np.take_along_axis(likely, rank, axis=1))
    low, high = (places[rows, np.clip(rank[rows, ranks] + step, 0, places.shape[1] - 1)] for step in (-2, 2))
    found = np.full((2, *rank.shape), np.inf)
    found[:, rows, ranks] = minimise(partial(function, rows), low, high, rounds)
    where, least = found[:, every, found[1].argmin(axis=1)]
    return where, least
