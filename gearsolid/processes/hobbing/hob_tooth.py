"""The relieved faces of a hob: those of one tooth, and the rows that it makes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product
from typing import TypeAlias

import numpy as np

from gearsolid.envelope.section import Segment
from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.frames import turned
from gearsolid.geometry.roles import ROOT, Role
from gearsolid.geometry.spline import Basis, Patch
from gearsolid.processes.hobbing.gashing import Gashing
from gearsolid.processes.hobbing.thread import HobThread
from gearsolid.processes.hobbing.worm import CORNER
from gearsolid.solid.analytic import Cone
from gearsolid.solid.fitting import AIM, DEGREE, Band, fit
from gearsolid.solid.loft import SLIVER
from gearsolid.solid.nets import Net, Strip

_MINUTE = 0.05
"""A corner shorter than this share of its neighbour becomes part of that face."""


@dataclass(frozen=True)
class ToothFace:
    """The patch's u runs counter-clockwise from 0 to 1, and its v towards +Z."""

    role: Role
    patch: Patch
    side: str = ""

    def screwed(self, angle: float, height: float) -> ToothFace:
        poles = turned(self.patch.poles, angle) + np.array([0.0, 0.0, height])
        return replace(self, patch=Patch(self.patch.u, self.patch.v, poles))


Row: TypeAlias = list[tuple[Hashable, ToothFace]]
"""Faces from -Z to +Z. Those of one key are alike."""


def relieved_rows(
    worm: HobThread, gashing: Gashing, rows: Sequence[Floats], half: float, tolerance: float
) -> tuple[list[Row], float]:
    """For each rake face its teeth, the root between them and its run to both ends; and the measured
    error."""
    crowding, angles = gashing.crowding(worm.advance), gashing.pitch * np.arange(gashing.gashes)

    def relieved(edge: Planar, v: Floats) -> tuple[Planar, Floats]:
        """Behind points of the thread's axial section, the places in the gashes' section and the heights."""
        behind = v[:, None] * gashing.span(edge.real)
        angle = gashing.lag(edge.real) + behind
        z = crowding * (edge.imag + worm.advance * angle)
        return (edge.real - gashing.fall * behind) * np.exp(1j * angle), z

    def on_tooth(segment: Segment, t: Floats, v: Floats) -> Floats:
        return gashing.screwed(*relieved(worm.profile(segment, t), v))

    sliver, segments = SLIVER * tolerance, worm.section.segments
    feet = worm.profile(segments[0], np.zeros(1)), worm.profile(worm.section.wall("left")[0], np.ones(1))
    at_foot = cache(lambda end, v: relieved(feet[end], np.array(v)))

    def on_end(row: int, end: int, t: Floats, v: Floats) -> Floats:
        planar, z = at_foot(end, tuple(v))
        start, stop = (z + rows[row][-1], half) if end else (-half, z + rows[row][0])
        return gashing.screwed(planar * np.exp(1j * angles[row]), start + t * (stop - start))

    widths = [float(np.abs(np.diff(worm.profile(s, np.linspace(0, 1, 3)))).sum()) for s in segments]
    # Between straight gashes the lands are straight across, which is all that the fit takes from their cone.
    land = None if gashing.twist else Cone(worm.radius)
    strips = [
        Strip(s.role, s.side, s.key, partial(on_tooth, s), None if s.side else land)
        for s, width in zip(segments, widths, strict=True)
        if width >= sliver
    ]
    runs = [Strip(ROOT, "", key, partial(on_end, *key), land) for key in product(range(len(rows)), (0, 1))]
    [fitted] = fit([Band(0.0, 1.0, (*strips, *runs))], tolerance)
    nets, ends = fitted[:1], fitted[len(strips) :]
    for net in fitted[1 : len(strips)]:
        joined = _joined(nets[-1], net, AIM * tolerance)
        nets[-1:] = [joined] if joined else [nets[-1], net]
    step = crowding * worm.axial_pitch
    for index, net in enumerate(nets):
        following = _face(net) if index else _face(net).screwed(gashing.twist * step, step)
        nets[index - 1].poles[:, -1] = following.patch.poles[:, 0]
    tooth, made = [*map(_face, nets)], []
    for index, (angle, heights, low, high) in enumerate(
        zip(angles, rows, ends[::2], ends[1::2], strict=True)
    ):
        row: Row = [
            (k, f.screwed(angle + gashing.twist * z, z)) for z in heights for k, f in enumerate(tooth)
        ]
        if row[-1][1].role is ROOT:
            row.pop()
        low.poles[:, -1], high.poles[:, 0] = row[0][1].patch.poles[:, 0], row[-1][1].patch.poles[:, -1]
        own = index if gashing.twist else None
        made.append([(("low end", own), _face(low)), *row, (("high end", own), _face(high))])
    error = max(
        [*(w for w in widths if w < sliver), *(float(n.errors(sliver).max()) for n in (*nets, *ends))]
    )
    if not error <= tolerance:
        raise GeometryError(f"the hob's surfaces are {error * 1e3:.3g} µm off, beyond the tolerance")
    return made, error


def _face(net: Net) -> ToothFace:
    return ToothFace(net.strip.role, Patch(net.along, net.across, net.poles), net.strip.side)


def _joined(one: Net, other: Net, aim: float) -> Net | None:
    """One net with a continuous slope, if either of the two is a minute corner that the other runs into.

    Such a corner is a micrometre or so wide. As a face of its own it would trouble other CAD systems.
    """
    if not (one.strip.side and other.strip.side):
        return None
    small, large = sorted((one, other), key=_width)
    if small.strip.role is not CORNER or _width(small) > _MINUTE * _width(large):
        return None
    legs = (one.poles[0, -1] - one.poles[0, -2], other.poles[0, 1] - other.poles[0, 0])
    spans = (np.diff(one.across.knots)[-DEGREE - 1], np.diff(other.across.knots)[DEGREE])
    speeds = [float(np.linalg.norm(leg) / span) for leg, span in zip(legs, spans, strict=True)]
    joint, scale = one.across.knots[-1], speeds[1] / speeds[0]
    knots = np.concatenate([one.across.knots[:-2], joint + scale * other.across.knots[DEGREE + 1 :]])
    net = Net(
        large.strip,
        Basis(DEGREE, knots / knots[-1]),
        one.along,
        np.concatenate([one.poles[:, :-1], other.poles[:, 1:]], axis=1),
        np.concatenate([one.t, joint + scale * other.t[1:]]) / knots[-1],
        one.v,
        np.concatenate([one.truth, other.truth[:, 1:]], axis=1),
    )
    return net if net.errors(aim).max() <= 2 * aim else None


def _width(net: Net) -> float:
    return float(np.linalg.norm(net.truth[0, -1] - net.truth[0, 0]))
