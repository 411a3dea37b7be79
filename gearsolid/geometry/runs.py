"""Cutting a sampled function of one variable into runs and brackets."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.minima import minimise
from gearsolid.geometry.roots import EPSILON, Function, invert
from gearsolid.geometry.tolerances import NUDGE, ROUND_OFF, TINY

_NEAR_END = np.array([1e-5, 1e-4, 1e-3, 1e-2])

FRACTIONS = np.concatenate([[0], _NEAR_END, np.linspace(0, 1, 33)[1:-1], 1 - _NEAR_END[::-1], [1]])
"""Where to sample an interval: evenly, and ever closer to each end, where features hide."""


def monotone_runs(function: Function, x: Floats, y: Floats) -> list[tuple[Floats, Floats]]:
    """The samples `y` at `x`, cut at the function's turning points into runs of rising `y`."""
    x, y = _closer_where_slow(function, x, y)
    steps = y[1:] - y[:-1]
    if steps.min() > 0 and y[-1] - y[0] > ROUND_OFF * abs(y[0]):
        return [(x, y)]
    if steps.max() < 0 and y[0] - y[-1] > ROUND_OFF * abs(y[0]):
        return [(x[::-1], y[::-1])]
    moving = np.flatnonzero(np.abs(steps) > 64 * EPSILON * np.abs(y).max())
    if not len(moving):
        return []
    signs = np.sign(steps[moving])
    turns = np.flatnonzero(signs[1:] != signs[:-1])
    cuts = [(x[0], y[0]), (x[-1], y[-1])]
    if len(turns):
        flip = -signs[turns]
        places, values = minimise(
            lambda s: flip[:, None] * function(s.ravel()).reshape(s.shape),
            x[moving[turns]],
            x[moving[turns + 1] + 1],
            rounds=4,
            narrowing=40,
        )
        cuts[1:1] = sorted(zip(places, flip * values, strict=True))
    runs = []
    for (x0, y0), (x1, y1) in pairwise(cuts):
        inside = (x > x0) & (x < x1)
        xs, ys = np.concatenate([[x0], x[inside], [x1]]), np.concatenate([[y0], y[inside], [y1]])
        if y1 < y0:
            xs, ys = xs[::-1], ys[::-1]
        runs.append((xs, np.maximum.accumulate(ys)))
    return runs


def _closer_where_slow(function: Function, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """More samples wherever the slope dips towards zero: two turning points may hide between two."""
    for _ in range(3 if len(x) > 3 else 0):
        steps = y[1:] - y[:-1]
        slopes = steps / (x[1:] - x[:-1] + TINY)
        before, here, after = slopes[:-2], slopes[1:-1], slopes[2:]
        if not (dips := np.minimum(here * before, here * after) > here * here).any():
            break
        dips &= np.abs(before + after) > 3 * np.abs(here)
        cells = np.flatnonzero(dips & (np.abs(steps[1:-1]) > 1e4 * EPSILON * np.abs(y).max()))
        if not len(cells):
            break
        places = (cells[:, None] + np.linspace(0, 3, 25)).ravel()
        extra = np.interp(np.unique(places[places % 1 > 0]), np.arange(len(x)), x)
        order = np.argsort(np.concatenate([x, extra]))
        x, y = np.concatenate([x, extra])[order], np.concatenate([y, function(extra)])[order]
    return x, y


def intervals_within(
    function: Function, low: float, high: float, least_value: float, most_value: float
) -> list[tuple[float, float]]:
    """The stretches of [low, high] on which the function lies between two values."""
    x = low + (high - low) * FRACTIONS
    y = function(x)
    # Only cells in which the function comes near one of the values need a search.
    steps = np.concatenate([[0], np.abs(y[1:] - y[:-1]), [0]])
    reach = 2 * np.maximum(steps[1:], steps[:-1])
    near = np.minimum(np.abs(y - least_value), np.abs(y - most_value)) <= reach
    doubtful, found = near[1:] | near[:-1], []
    changes = 1 + np.flatnonzero(doubtful[1:] != doubtful[:-1])
    for first, last in pairwise([0, *changes.tolist(), len(doubtful)]):
        cut = slice(first, last + 1)
        for xs, ys in monotone_runs(function, x[cut], y[cut]) if doubtful[first] else [(x[cut], y[cut])]:
            if ys[0] < most_value and ys[-1] > least_value:
                ends = xs[[0, -1]]
                if ys[0] < least_value or ys[-1] > most_value:
                    ends = invert(function, xs, ys, np.clip([least_value, most_value], ys[0], ys[-1]))
                found.append((float(ends.min()), float(ends.max())))
    joined: list[tuple[float, float]] = []
    for a, b in sorted(found):
        if joined and a - joined[-1][1] < NUDGE * (high - low):
            a = joined.pop()[0]
        joined.append((a, b))
    return joined


def brackets(function: Function, low: float, high: float, noise: float) -> Floats:
    """A column of two places and two values round each sign change, even of a close pair of them."""
    x = low + (high - low) * FRACTIONS
    y = function(x)
    size, bend = np.abs(y), np.abs(np.diff(y, 2))
    dips = 1 + np.flatnonzero(
        (size[1:-1] < size[:-2]) & (size[1:-1] < size[2:]) & (size[1:-1] < bend)
        & (y[:-2] * y[2:] > 0) & (bend > noise)
    )  # fmt: skip
    if len(dips):
        sign = np.sign(y[dips - 1])
        places, values = minimise(
            lambda s: sign[:, None] * function(s.ravel()).reshape(s.shape),
            x[dips - 1],
            x[dips + 1],
            rounds=4,
        )
        order = np.argsort(np.concatenate([x, places]))
        x, y = np.concatenate([x, places])[order], np.concatenate([y, sign * values])[order]
    clear = np.abs(y) > noise
    x, y = x[clear], y[clear]
    cell = np.flatnonzero(y[:-1] * y[1:] < 0)
    return np.array([x[cell], x[cell + 1], y[cell], y[cell + 1]])
