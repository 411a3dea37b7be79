"""Vectorised root finding. A search that fails says so."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.tolerances import NOISE, NUDGE, STEP, TINY

Function: TypeAlias = Callable[[Floats], Floats]

EPSILON = float(np.finfo(float).eps)
_MOST_STEPS, _QUICK_STEPS, _PARABOLAS = 60, 8, 5


class NoRoot(GeometryError):
    """A search has no bracket, or runs out of steps."""


def solve(
    function: Function,
    low: Floats,
    high: Floats,
    at_low: Floats | None = None,
    at_high: Floats | None = None,
    noise: float = 0.0,
) -> Floats:
    """A root in each bracket, to round-off or until the function is within `noise` of zero.

    This is the Anderson-Björck false position, with a bisection now and then to bound the worst
    case. Raises NoRoot where the ends have one sign and neither is within `noise` of zero.
    """
    fa = function(low) if at_low is None else at_low
    fb = function(high) if at_high is None else at_high
    swap = np.abs(fa) < np.abs(fb)
    a, b = np.where(swap, high, low), np.where(swap, low, high)
    fa, fb = np.where(swap, fb, fa), np.where(swap, fa, fb)
    active = fa * fb < 0
    if not (active | (np.abs(fb) <= noise)).all():
        raise NoRoot("a search for a root has none between its bounds")
    floor = 4 * EPSILON * (np.abs(a) + np.abs(b))
    with np.errstate(all="ignore"):
        for step in range(1, 200):
            active &= (np.abs(fb) > noise) & (np.abs(b - a) > floor)
            if not active.any():
                return b
            share = 0.5 if step > 6 and step % 3 == 0 else fb / (fb - fa)
            x = np.where(active, b + share * (a - b), b)
            active &= np.abs(x - b) > floor
            fx = function(x)
            crossed = fx * fb < 0
            damping = 1 - fx / fb
            fa = np.where(crossed, fb, fa * np.where(damping > 0, damping, 0.5))
            a, b, fb = np.where(crossed, b, a), x, fx
    raise NoRoot("a search for a root does not settle")


def solve_one(function: Callable[[float], float], low: float, high: float) -> float:
    """`solve` for one bracket and a function of plain numbers."""
    found = solve(lambda x: np.array([function(float(x[0]))]), np.array([low]), np.array([high]))
    return float(found[0])


def invert(function: Function, x: Floats, y: Floats, wanted: Floats, within: float = 0.0) -> Floats:
    """Where a rising function takes the `wanted` values, which must lie among its samples `y` at `x`.

    It meets them to round-off, or `within` a share of its range.
    """
    noise = max(8 * EPSILON * max(abs(y[0]), abs(y[-1])), within * (y[-1] - y[0]))
    if (found := _by_parabolas(function, x, y, wanted.ravel(), noise)) is not None:
        return found.reshape(wanted.shape)
    cell = np.clip(np.searchsorted(y, wanted), 1, len(x) - 1)
    below, above = y[cell - 1] - wanted, y[cell] - wanted
    return solve(lambda s: function(s) - wanted, x[cell - 1], x[cell], below, above, noise)


def _by_parabolas(function: Function, x: Floats, y: Floats, wanted: Floats, noise: float) -> Floats | None:
    """The same in two or three calls, even beside a turning point; None if the function is not that smooth.

    A call costs little more for three points than for one, so each takes a parabola through three.
    """
    first, last, count = float(x[0]), float(x[-1]), len(wanted)
    low, high = sorted((first, last))
    place = np.interp(wanted, y, x)
    step = np.copysign(STEP * (high - low), (first + last) / 2 - place)
    way = step / (STEP * (last - first))
    with np.errstate(all="ignore"):
        for _ in range(_PARABOLAS):
            values = function(np.concatenate([place, place + step, place + 2 * step]))
            here, near, far = values[:count], values[count : 2 * count], values[2 * count :]
            miss, rise = wanted - here, near - here
            bend, size = far - near - rise, np.abs(miss)
            if not (moving := size > noise).any():
                return place
            slope = rise - bend / 2
            root = slope + way * np.sqrt(np.maximum(slope * slope + 2 * bend * miss, 0))
            place = np.where(moving, np.minimum(np.maximum(place + 2 * step * miss / root, low), high), place)
            if np.isnan(place).any():
                break
            # What a step leaves of the miss is less than the share by which the slope changes over it.
            left = size * np.maximum((np.abs(bend) + noise) / np.abs(rise), STEP)
            if not (moving & ~(left <= noise)).any():
                return place
    return None


def bisect(works: Callable[[float], bool], good: float, bad: float, steps: int = 30) -> float:
    """The last value that works on the way from `good` to `bad`, by bisection."""
    for _ in range(steps):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if works(middle) else (good, middle)
    return good


def newton(
    function: Function,
    start: Floats,
    nudges: Floats,
    close: Floats | float,
    longest: float = np.inf,
    most_steps: int = _MOST_STEPS,
) -> Floats:
    """Roots (k, ...) of k equations in k unknowns, where k is 1 or 2, by Newton's method from `start`.

    The function maps unknowns (k, k + 1, ...) to misses of that shape: the second axis holds each point and
    its neighbours at `nudges`. A root is found once all misses are within `close`, or within a few hundred
    times that if the steps drag on, when rounding is what is left. No step in the first unknown is longer
    than `longest`.
    """
    count = len(x := np.asarray(start, dtype=float))
    probes = np.eye(count, count + 1, 1).reshape(count, count + 1, *[1] * (x.ndim - 1)) * nudges[:, None]
    reach, before, step = np.full(x.shape[1:], longest), np.zeros(x.shape[1:]), x
    for steps in range(most_steps):
        values = function(x[:, None] + probes)
        miss = values[:, 0]
        if (np.abs(miss) <= close * (1 if steps < _QUICK_STEPS else 500)).all():
            return x
        slopes = (values[:, 1:] - values[:, :1]) / nudges
        # Over a tight bend the steps leap to and fro. Each such leap halves their reach.
        if steps > 1:
            leapt = (miss[0] * before < 0) & (np.abs(miss[0]) > np.abs(before) / 2)
            reach = np.where(leapt, np.maximum(np.abs(step[0]) / 2, nudges[0]), reach)
        with np.errstate(all="ignore"):
            if count == 1:
                step = miss / slopes[0]
            else:
                (a, b), (c, d) = slopes
                step = np.array([d * miss[0] - b * miss[1], a * miss[1] - c * miss[0]]) / (a * d - b * c)
            step = step / np.maximum(np.abs(step[0]) / reach, 1)
        x, before = x - step, miss[0]
        if not np.isfinite(x).all():
            break
    raise NoRoot("Newton's method does not settle")


def newton_between(
    function: Callable[[Floats], tuple[Floats, Floats]], x: Floats, low: float, high: float
) -> Floats:
    """Roots of a rising function that gives its slope too, by steps that stay inside a shrinking bracket."""
    x = free = np.minimum(np.maximum(x, low), high)
    longest = (high - low) / 4
    # Most starts are near enough to need no bracket, and that is seen from steps that shrink fast.
    while True:
        value, slope = function(free)
        free, longest = free - (step := value / (slope + TINY)), longest / 2
        if not (size := np.abs(step).max()) <= longest or free.min() < low or free.max() > high:
            break
        if (longest := size) < NUDGE / 10:
            return free
    below, above = np.full(x.shape, low), np.full(x.shape, high)
    for _ in range(_MOST_STEPS):
        value, slope = function(x)
        step = value / (slope + TINY)
        if np.abs(step).max() < NUDGE / 10:  # the next would be its square
            return x - step
        below, above = np.where(value > 0, below, x), np.where(value > 0, x, above)
        x = x - step
        x = np.where((x < below - 50 * NOISE) | (x > above + 50 * NOISE), (below + above) / 2, x)
    raise NoRoot("Newton's method does not settle")
