"""Splitting a face width into zones, within each of which the sections are alike."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count, pairwise

from gearsolid.envelope.section import Section
from gearsolid.errors import GeometryError
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION

_RESOLUTION = 1e-7
_MOST_ZONES = 40
_TRUSTED_STEPS = 12
"""After so many, every other step is a bisection."""


@dataclass(frozen=True)
class Zone:
    """From `start` to `stop` in z. Its sections are known to be alike from `first` to `last`."""

    start: float
    stop: float
    first: float
    last: float


def zones(section: Callable[[float], Section], probes: Iterable[float], thinnest: float) -> list[Zone]:
    """The zones between the least and the greatest of `probes`.

    A piece of the tooth may appear or vanish along the face, and a smooth joint may become a crossing.
    Each such change between two probes is closed in on. A zone no wider than `thinnest` is left
    to its neighbours.
    """
    marks = sorted(set(probes))
    for step in count():
        changes = [
            index
            for index, (a, b) in enumerate(pairwise(marks))
            if section(a).signature != section(b).signature
        ]
        if len(changes) > _MOST_ZONES:
            raise GeometryError("the tooth's shape changes too often along the face")
        halve = step > _TRUSTED_STEPS and step % 2 == 1
        wanted = [z for index in changes for z in _closer(section, marks, index, halve)]
        if not wanted:
            break
        marks = sorted({*marks, *wanted})
    alike = [(marks[a + 1], marks[b]) for a, b in pairwise([-1, *changes, len(marks) - 1])]
    wide = [(first, last) for first, last in alike if last - first > thinnest]
    cuts = [marks[0], *((a[1] + b[0]) / 2 for a, b in pairwise(wide)), marks[-1]]
    return [Zone(*ends, *known) for ends, known in zip(pairwise(cuts), wide, strict=True)]


def _closer(section: Callable[[float], Section], marks: list[float], index: int, halve: bool) -> list[float]:
    """Where next to look for the change that lies after `marks[index]`; nowhere once it is found.

    Most changes are a segment that shrinks to nothing, at a place extrapolated from its last widths. Both
    sides count alike, so a tooth that mirrors is searched at mirrored places, which share their sections.
    """
    low, high = marks[index : index + 2]
    if high - low <= _RESOLUTION:
        return []
    found = []
    for known, other in () if halve else ((marks[index::-1][:3], high), (marks[index + 1 : index + 4], low)):
        beyond, *widths = ({s.key: s.chord for s in section(z).segments} for z in (other, *known))
        behind = [abs(z - known[0]) for z in known]
        for key in widths[0].keys() - beyond.keys():
            step, doubt = _vanishing(behind, [row.get(key, 0.0) for row in widths])
            # It is approached from its own side, and passed only at the last.
            steps = [step - doubt] + [step + doubt] * (doubt <= _RESOLUTION / 3 or step < 2 * doubt)
            places = (round(known[0] + math.copysign(s, other - known[0]), 9) for s in steps if s > 0)
            if guesses := [z for z in places if low < z < high]:
                found.append((step, guesses))
    return min(found)[1] if found else [(low + high) / 2]


def _vanishing(behind: list[float], widths: list[float]) -> tuple[float, float]:
    """How far ahead a segment ends that has some widths so far behind, and the doubt in that.

    The distance is taken as a parabola in the width, which holds too where that falls like a square root.
    """
    if len(widths) < 2 or widths[1] <= widths[0]:
        return math.inf, 0.0
    slope = behind[1] / (widths[1] - widths[0])
    step = slope * (widths[0] - KERNEL_RESOLUTION)
    doubt = step * min(step / behind[1], 0.1)
    if len(widths) > 2 and widths[2] > widths[1]:
        bend = ((behind[2] - behind[1]) / (widths[2] - widths[1]) - slope) / (widths[2] - widths[0])
        if abs(more := bend * (widths[0] - KERNEL_RESOLUTION) * (widths[1] - KERNEL_RESOLUTION)) < step:
            step, doubt = step - more, min(abs(more) / 4, (step - more) / 10)
    return step, max(doubt, _RESOLUTION / 3)
