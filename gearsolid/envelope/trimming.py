"""Trimming: of all the branches on one side of a tooth space, what no other branch removes.

Every point of every branch is one that the tool passes through. So on each circle about the work's axis
the space reaches to the outermost branch, and its wall is the lower envelope of the branches' angles
as functions of the radius. To make them functions, each branch is cut into runs where its radius turns
back, which includes its cusps. Where two runs cross is then a bracketed root in one variable.

Heights run from root to tip: they are radii, or minus the radii in a ring.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

import numpy as np

from gearsolid.envelope.branch import Branch
from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roots import NoRoot, invert, newton, solve
from gearsolid.geometry.runs import FRACTIONS, brackets, monotone_runs
from gearsolid.geometry.tolerances import NOISE, NUDGE

ANGLE_NOISE = NOISE
"""Two angles closer than this, in radians, cannot be told apart."""
HEIGHT_NOISE = 1e-12
"""Nor can two heights closer than this share of their size."""
_CLOSING_IN = np.geomspace(1e-6, 0.1, 30)
_TRIED = np.array([0.1, 0.5, 0.9])


@dataclass(frozen=True, eq=False)
class Run:
    """A stretch of a branch along which the height rises, with samples `heights` at `places`.

    `outward` is 1 or -1, and makes radii into heights. `inward` makes angles into leans: a lean grows
    towards the middle of the space, so the least one is the wall.
    """

    branch: Branch
    places: Floats
    heights: Floats
    outward: int
    inward: int

    def place(self, heights: Floats) -> Floats:
        """The branch's parameter at some heights."""
        heights = np.minimum(np.maximum(heights, self.heights[0]), self.heights[-1])
        return invert(lambda s: self.outward * self.branch.at(s)[0], self.places, self.heights, heights)

    def lean(self, heights: Floats) -> Floats:
        return self.inward * self.branch.at(self.place(heights))[1]

    def bounds(self, heights: Floats) -> Floats:
        """Cheap bounds on `lean` at some heights: a row of least values, and a row of greatest."""
        cells = np.searchsorted(self.heights[1:-1], heights)
        return self._boxes[:, cells]

    def least(self, low: float, high: float) -> float:
        """The least of those bounds between two heights."""
        first, last = self.heights[1:-1].searchsorted((low, high))
        return float(self._boxes[0, first : last + 1].min())

    @cached_property
    def _boxes(self) -> Floats:
        """Bounds on the lean between each two samples. It passes theirs only where it turns."""
        leans = self.inward * self.branch.at(self.places)[1]
        starts, stops = leans[:-1], leans[1:]
        steps = stops - starts
        around = np.concatenate([-steps[:1], steps, -steps[-1:]])
        before, after = around[:-2], around[2:]
        turns = np.minimum(steps * before, steps * after) <= 0
        margin = turns * np.maximum(np.abs(before), np.abs(after)) + ANGLE_NOISE
        return np.array([np.minimum(starts, stops) - margin, np.maximum(starts, stops) + margin])


@dataclass(frozen=True)
class Stretch:
    """The part of a run, between two heights, that belongs to the wall."""

    run: Run
    low: float
    high: float


def wall(
    branches: Sequence[Branch], bottom: float, top: float, outward: int, inward: int, gap: float
) -> list[Stretch]:
    """One wall of the space from the height `bottom` up to `top`.

    Raises GeometryError if the branches leave it open by more than `gap` millimetres.
    """
    noise = HEIGHT_NOISE * abs(top)
    runs = [
        run
        for branch in branches
        for run in _runs(branch, outward, inward)
        if run.heights[0] < top - noise and run.heights[-1] > bottom + noise
    ]
    if not runs:
        raise GeometryError("the tool leaves no envelope")
    spans = _contenders(runs, bottom, top)
    runs = list(spans)
    marks = [h for run in runs for h in spans[run]]
    for one, other in combinations(runs, 2):
        low, high = max(spans[one][0], spans[other][0]), min(spans[one][1], spans[other][1])
        if high - low > noise:
            marks.extend(_zeros(one, other, -1, 0.0, low, high))
    cuts = [bottom]
    for mark in sorted(marks):
        if cuts[-1] + noise < mark < top - noise:
            cuts.append(float(mark))
    cuts.append(top)

    middles = (np.array(cuts[1:]) + np.array(cuts[:-1])) / 2
    covers = np.array([(spans[run][0] < middles) & (middles < spans[run][1]) for run in runs])
    contested = covers.sum(axis=0) > 1
    leans = np.where(covers, 0.0, np.inf)
    for row, cover, run in zip(leans, covers, runs, strict=True):
        if (asked := cover & contested).any():
            row[asked] = run.lean(middles[asked])

    stretches: list[Stretch] = []
    for (low, high), column in zip(pairwise(cuts), leans.T, strict=True):
        if math.isinf(column.min()):
            if high - low > gap:
                raise GeometryError(f"the envelope is open at the diameter {2 * abs(low):.6f}")
            continue
        if stretches and column[runs.index(stretches[-1].run)] <= column.min() + ANGLE_NOISE:
            last = stretches.pop()
            stretches.append(Stretch(last.run, last.low, high))
        else:
            stretches.append(Stretch(runs[int(column.argmin())], low, high))
    return stretches


def meetings(one: Sequence[Stretch], other: Sequence[Stretch], pitch: float) -> list[float]:
    """The heights, rising, at which the two walls of a tooth cross each other."""
    found: list[float] = []
    for a in one:
        for b in other:
            low, high = max(a.low, b.low), min(a.high, b.high)
            if low < high and a.run.least(low, high) + b.run.least(low, high) + pitch <= 0:
                found.extend(_zeros(a.run, b.run, 1, pitch, low, high))
    return sorted(found)


def _runs(branch: Branch, outward: int, inward: int) -> list[Run]:
    def height(s: Floats) -> Floats:
        return outward * branch.at(s)[0]

    places = branch.first + (branch.last - branch.first) * FRACTIONS
    if branch.refine_near:
        closer = np.add.outer(branch.refine_near, np.concatenate([-_CLOSING_IN, _CLOSING_IN])).ravel()
        places = np.unique(np.clip(np.concatenate([places, closer]), branch.first, branch.last))
    runs = [Run(branch, s, h, outward, inward) for s, h in monotone_runs(height, places, height(places))]
    # Off the root, the radius turns back only at a cusp. One of the two runs that leave a cusp is overcut
    # all along its length by the tool's neighbouring positions, so it need not be tried against others.
    overcut = set()
    for pair in pairwise(runs):
        one, other = sorted(pair, key=lambda run: run.heights[-1] - run.heights[0])
        low, high = one.heights[0], one.heights[-1]
        radii, angles = branch.at(np.interp(low + (high - low) * _TRIED, one.heights, one.places))
        lead = inward * angles - other.lean(outward * radii)
        if (lead > ANGLE_NOISE).all() or (lead < -ANGLE_NOISE).all():
            behind = one if lead[0] > 0 else other
            # On a fitted edge a minute lead may be noise, and must not cost a long run.
            if np.abs(lead).max() > NUDGE or np.ptp(behind.heights) < 100 * (high - low):
                overcut.add(behind)
    return [run for run in runs if run not in overcut]


def _contenders(runs: Sequence[Run], bottom: float, top: float) -> dict[Run, tuple[float, float]]:
    """The runs that may be the wall, by their bounds, each with the heights between which it may."""
    noise, spans = (
        HEIGHT_NOISE * abs(top),
        [(max(r.heights[0], bottom), min(r.heights[-1], top)) for r in runs],
    )
    if all(high <= low + noise for (_, high), (low, _) in pairwise(sorted(spans))):
        return dict(zip(runs, spans, strict=True))
    marks = np.unique(np.clip(np.concatenate([run.heights for run in runs]), bottom, top))
    middles = (marks[1:] + marks[:-1]) / 2
    there = np.array([(run.heights[0] < middles) & (middles < run.heights[-1]) for run in runs])
    least, most = np.where(there, np.stack([run.bounds(middles) for run in runs], axis=1), np.inf)
    cells = [np.flatnonzero(row) for row in there & (least <= most.min(axis=0))]
    return {run: (marks[c[0]], marks[c[-1] + 1]) for run, c in zip(runs, cells, strict=True) if len(c)}


def _zeros(one: Run, other: Run, sign: int, offset: float, low: float, high: float) -> list[float]:
    """The heights at which one run's lean, plus `sign` times the other's, plus `offset`, is zero."""
    marks = np.unique(np.clip(np.concatenate([one.heights, other.heights]), low, high))
    middles = (marks[1:] + marks[:-1]) / 2
    a, b = one.bounds(middles), other.bounds(middles)
    least, most = a + (b if sign > 0 else -b[::-1]) + offset
    doubtful = np.flatnonzero((least <= 0) & (most >= 0))
    if not len(doubtful):
        return []
    low, high = marks[max(doubtful[0] - 1, 0)], marks[min(doubtful[-1] + 2, len(middles))]

    def excess(heights: Floats) -> Floats:
        return one.lean(heights) + sign * other.lean(heights) + offset

    found = []
    for cell in brackets(excess, low, high, ANGLE_NOISE).T:
        height = _crossing(one, other, sign, offset, *cell)
        if height is None:
            a, b, at_a, at_b = cell[:, None]
            height = float(solve(excess, a, b, at_a, at_b, ANGLE_NOISE / 4)[0])
        found.append(height)
    return found


def _crossing(
    one: Run, other: Run, sign: int, offset: float, low: float, high: float, at_low: float, at_high: float
) -> float | None:
    """The crossing between two heights, found in both parameters at once; None if that does not settle."""
    start = low + (high - low) * at_low / (at_low - at_high)
    runs = (one, other)
    first, spans = np.array([(run.places[0], run.places[-1] - run.places[0]) for run in runs]).T
    heights = []

    def misses(shares: Floats) -> Floats:
        if not (shares.min() >= 0 and shares[:, 0].max() <= 1):
            raise NoRoot
        places = first[:, None] + spans[:, None] * shares
        (r1, a1), (r2, a2) = one.branch.at(places[0]), other.branch.at(places[1])
        heights.append(one.outward * float(r1[0]))
        return np.array([(r1 - r2) / r1 / 2, one.inward * a1 + sign * other.inward * a2 + offset])

    places = np.array([np.interp(start, run.heights, run.places) for run in runs])
    try:
        newton(misses, (places - first) / spans, np.full(2, NUDGE), ANGLE_NOISE / 4, most_steps=8)
    except NoRoot:
        return None
    return heights[-1] if low <= heights[-1] <= high else None
