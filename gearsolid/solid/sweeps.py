"""Bands from the engine's sections: one section along a helix, or a new one at every z."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from gearsolid.envelope.alignment import Layout, layouts
from gearsolid.envelope.families import PLANES, Family
from gearsolid.envelope.section import Section, Segment
from gearsolid.envelope.zones import zones
from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.roles import Role
from gearsolid.solid.analytic import Cone
from gearsolid.solid.body import Body
from gearsolid.solid.fitting import AIM, Band
from gearsolid.solid.hub import Hub, toothed_body
from gearsolid.solid.loft import SLIVER
from gearsolid.solid.nets import Strip

_BESIDE = 2.0**-26
"""In mm: under half of what `zones` resolves, and exact in a sum, so that the border falls between two."""
_LEAST_STRETCH = 0.01
"""As a share of the face: an onset that is nearer to an end, or to the last one, is left to the fit."""
_SPAN_ERROR = 2e-4
"""A quintic through points of the unit circle, h apart, is off by about this times h⁶."""


class _Unforeseen(Exception):
    """The section at some z is unlike the others of its zone: a narrow zone was stepped over."""


def screwed(section: Section, start: float, stop: float, twist: float, tolerance: float) -> Band:
    """The section at z = 0, turned by `twist` radians per mm, from z = `start` to `stop`."""

    def points(segment: Segment, t: Floats, z: Floats) -> Floats:
        return in_space(segment.points(t) * np.exp(1j * twist * z)[:, None], z[:, None])

    strips = tuple(
        Strip(s.role, s.side, s.key, partial(points, s), None if s.side else Cone(float(s.ends[0][0])))
        for s in section.segments
    )
    spans = _spans(section, twist * (stop - start), tolerance)
    return Band(start, stop, strips, straight=twist == 0, spans=spans, crease=True)


def screwed_body(
    section: Section, width: float, twist: float, herringbone: bool, hub: Hub, tolerance: float
) -> Body:
    """A spur or helical body from its section at mid-face. A `herringbone` is mirrored there."""
    half = width / 2
    halves = [(-half, 0.0, -twist), (0.0, half, twist)] if herringbone else [(-half, half, twist)]
    return toothed_body(section.teeth, [screwed(section, *h, tolerance) for h in halves], hub, tolerance)


def _spans(section: Section, turn: float, tolerance: float) -> int:
    """How many intervals it takes to follow the section as it turns by `turn` radians."""
    reach = max(section.tip_radius, section.root_radius)
    return math.ceil(abs(turn) / (AIM * tolerance / (_SPAN_ERROR * reach)) ** (1 / 6))


def varying_body(
    section: Callable[[float], Section],
    start: float,
    stop: float,
    cones: Mapping[Role, Cone],
    hub: Hub,
    tolerance: float,
    twist: float = 0.0,
    creases: Sequence[float] = (),
    family: Family = PLANES,
    may_bend: bool = False,
    overrun: bool = True,
    restyled: Callable[[Band], Band] = lambda band: band,
    changes: Sequence[float] = (),
    onsets: Sequence[float] = (),
) -> Body:
    """The body through `section(z)`, which should cache. `cones` gives analytic faces by role.

    The sections turn by about `twist` radians per mm. Faces end at each height in `creases`.
    They lie on the surfaces of `family`. Where it is known that they change at some heights, those
    `changes` spare the search. At the known `onsets` of undercut a new band starts, which spares the fit.
    If the surfaces `may_bend` between two zones, faces end where they do. Each band is `restyled` last.
    """
    clear = _LEAST_STRETCH * (stop - start)
    onsets = [
        z for last, z in pairwise([start, *sorted(onsets)]) if max(last, start) + clear < z < stop - clear
    ]
    stretches = list(pairwise(sorted({start, *creases, *onsets, stop})))
    looks = {z for ends in pairwise(sorted([start, *creases, *changes, stop])) for z in first_looks(*ends)}
    looks |= {z + step for z in changes for step in (-_BESIDE, _BESIDE)} | {*onsets}
    looks -= {*changes}
    while True:
        found = [
            zone
            for low, high in stretches
            for zone in zones(section, [z for z in looks if low <= z <= high], SLIVER * tolerance)
        ]
        bands = [
            replace(
                _band(section, layout, cones, family),
                spans=_spans(section(zone.first), twist * (zone.stop - zone.start), tolerance),
                crease=zone.start in creases,
                may_bend=may_bend,
                loose=(zone.start, zone.stop) not in stretches,
                snug=not (twist or may_bend) and (zone.start == start or zone.stop == stop),
            )
            for zone, layout in zip(found, layouts(section, found, tolerance / 2), strict=True)
        ]
        try:
            return toothed_body(section(start).teeth, [*map(restyled, bands)], hub, tolerance, overrun)
        except _Unforeseen as surprise:
            if surprise.args[0] in looks:
                raise GeometryError("the tooth's shape flickers along the face") from None
            looks.add(surprise.args[0])


def first_looks(start: float, stop: float) -> list[float]:
    """The heights of the sections that `varying_body` starts from."""
    nodes = Band(start, stop, ()).first_nodes()
    return sorted([*nodes.tolist(), *((nodes[1:] + nodes[:-1]) / 2).tolist()])


def _band(
    section: Callable[[float], Section],
    layout: Layout,
    cones: Mapping[Role, Cone],
    family: Family,
) -> Band:
    zone = layout.zone
    model = section(zone.first)

    @cache
    def segments(z: float) -> list[Segment]:
        if section(z).signature != model.signature:
            raise _Unforeseen(z)
        return layout.segments(section(z))

    def points(index: int, t: Floats, heights: Floats) -> Floats:
        rows = [segments(z)[index].points(t) for z in np.clip(heights, zone.first, zone.last).tolist()]
        return family.in_space(heights[:, None], np.array(rows))

    strips = (
        Strip(s.role, s.side, layout.keys[i], partial(points, i), cones.get(s.role))
        for i, s in enumerate(layout.segments(model))
    )
    return Band(zone.start, zone.stop, tuple(strips))
