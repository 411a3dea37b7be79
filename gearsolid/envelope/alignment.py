"""Following the segments of a tooth from zone to zone, so that each can be one face."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise

import numpy as np

from gearsolid.envelope.section import Section, Segment
from gearsolid.envelope.zones import Zone
from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.minima import minimise
from gearsolid.geometry.roles import FLANK

_MOST_SPLITS = 100
_ABRUPT = 200
"""A segment may vanish so abruptly that it still has this many times `near` of width in its last section.
Its face then runs on in that strip of its neighbour."""


@dataclass
class Layout:
    """The faces of a zone. `splits` divides some of the section's segments, by index, at fixed shares."""

    zone: Zone
    splits: dict[int, list[float]] = field(default_factory=dict)
    keys: list[int] = field(default_factory=list)

    def segments(self, section: Section) -> list[Segment]:
        return [
            part
            for index, segment in enumerate(section.segments)
            for part in (_parts(segment, sorted(self.splits[index])) if index in self.splits else [segment])
        ]


def layouts(section: Callable[[float], Section], zones: Sequence[Zone], near: float) -> list[Layout]:
    """A layout for each zone, with one key for the segments that continue each other.

    A crease can start in the middle of a smooth face. That face is then divided along the rest of its
    length, so that neighbouring zones meet corner to corner. Points within `near` count as one.
    """
    found = [Layout(zone) for zone in zones]
    for _ in range(_MOST_SPLITS):
        sides = [((a, section(a.zone.last)), (b, section(b.zone.first))) for a, b in pairwise(found)]
        if not any(_split(*one, *other, near) or _split(*other, *one, near) for one, other in sides):
            break
    else:
        raise GeometryError("the tooth's faces cannot be followed along its width")
    fresh = count()
    below: dict[int, Segment] = {}
    for layout in found:
        for segment in layout.segments(section(layout.zone.first)):
            gaps = {
                key: float(np.abs(_tips(other) - _tips(segment)).max())
                for key, other in below.items()
                if other.side == segment.side
                and (other.role == segment.role or near < segment.chord < _ABRUPT * near)
                and key not in layout.keys
            }
            best = min(gaps, key=gaps.__getitem__, default=None)
            layout.keys.append(best if best is not None and gaps[best] < near else next(fresh))
        below = dict(zip(layout.keys, layout.segments(section(layout.zone.last)), strict=True))
    return found


def _share(segment: Segment, t: Floats) -> float:
    """How far along a segment one `t` lies. On a flank that goes by the radius, which a cusp leaves sure."""
    if segment.role is not FLANK:
        return float(t[0])
    first, last = segment.ends[0]
    return float((segment.polar(t)[0][0] - first) / (last - first))


def _parts(segment: Segment, shares: list[float]) -> list[Segment]:
    """Those between some rising values of `_share`."""
    if segment.role is not FLANK:
        return segment.split(shares)
    first, last = segment.ends[0]
    return segment.split_at(segment.place_at(first + np.array(shares) * (last - first)))


def _tips(segment: Segment) -> Planar:
    radius, angle = segment.ends
    return (radius * np.exp(1j * angle)).astype(complex)


def _split(layout: Layout, section: Section, other: Layout, across: Section, near: float) -> bool:
    """Divide one segment of `layout` where the zone across the border has a corner and it has none."""
    own = np.concatenate([_tips(segment) for segment in layout.segments(section)])
    for corner in (_tips(segment)[0] for segment in other.segments(across)):
        if np.abs(own - corner).min() < near:
            continue
        for index, segment in enumerate(section.segments):

            def distance(t: Floats, segment: Segment = segment, corner: complex = corner) -> Floats:
                return np.abs(segment.points(t.ravel()) - corner).reshape(t.shape)

            place, gap = minimise(distance, np.zeros(1), np.ones(1), rounds=11)
            if gap[0] < near:
                layout.splits.setdefault(index, []).append(_share(segment, place))
                return True
    return False
