"""A quick way to teeth that are neither undercut nor pointed: each face is solved at all radii at once.

Their walls are the contacts of the shaper's faces one after another, so there is nothing to trim but the top.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np

from gearsolid.envelope.section import SIDES
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.pieces import Arc, Shape
from gearsolid.geometry.roles import CHAMFER, ROOT, TIP, Role
from gearsolid.geometry.roots import solve
from gearsolid.geometry.tolerances import HAIR
from gearsolid.processes.face_gear.machine import FaceShaping
from gearsolid.processes.face_gear.setup import FaceSetup
from gearsolid.solid.analytic import Cone
from gearsolid.solid.fitting import Band
from gearsolid.solid.nets import Strip

_THINNEST_BAND = 1e-3
"""In mm. Teeth that change twice within less are left to the sections."""


@dataclass(frozen=True)
class _Face:
    """What a piece of the shaper's edge leaves on the tooth on +X. Its parameter rises up the wall."""

    machine: FaceShaping
    side: str
    role: Role
    shape: Shape
    _tops: dict[bytes, Floats] = field(default_factory=dict)

    def at(self, u: Floats | float, radii: Floats) -> tuple[Floats, Floats]:
        """The z and the polar angle."""
        machine = self.machine
        height, angle = machine.touching(self.side, self.shape, radii, np.asarray(u))
        return height - machine.family.datum, angle + SIDES[self.side] * math.pi / machine.teeth

    def over_top(self, u: Floats | float, radii: Floats) -> Floats:
        return self.at(u, radii)[0] - self.machine.top

    def top(self, radii: Floats) -> Floats:
        """The parameter at which it leaves the blank."""
        if (key := radii.tobytes()) not in self._tops:
            ends = self.shape.first + 0 * radii, self.shape.last + 0 * radii
            self._tops[key] = solve(partial(self.over_top, radii=radii), *ends, noise=10 * HAIR)
        return self._tops[key]

    def strip(self, topmost: bool) -> Strip:
        def points(t: Floats, v: Floats) -> Floats:
            foot, head = self.shape.first, self.top(-v)[:, None] if topmost else self.shape.last
            z, angle = self.at(foot + (t if self.side == "right" else 1 - t) * (head - foot), -v[:, None])
            return in_space(-v[:, None] * np.exp(1j * angle), z)

        return Strip(self.role, self.side, (self.side, self.role), points)


def whole_bands(setup: FaceSetup, lands: Mapping[Role, Cone]) -> list[Band] | None:
    """By minus the radius; or None unless the trimmed sections at both ends and mid-face have these faces."""
    machine, ends = setup.machine, np.array([setup.inner, setup.outer])
    faces = {side: [_Face(machine, side, p.role, p.shape) for p in machine.pieces(side)] for side in SIDES}
    if setup.inner < setup.limits.undercut or any(f.role is CHAMFER for f in faces["left"]):
        return None
    marks = [setup.inner, setup.outer]
    for fillet, *others in faces.values():
        if fillet.over_top(fillet.shape.last, ends).max() > 0:
            return None
        for face in others[1:]:
            if face.over_top(face.shape.first, ends).prod() < 0:
                marks += solve(partial(face.over_top, face.shape.first), ends[:1], ends[1:]).tolist()
    if isinstance(corner := faces["left"][0].shape, Arc) and not corner.radius:
        # Where a sharp corner rolls on the root, its cut shrinks to a point.
        marks.append(min(max(math.hypot(machine.ratio * machine.edge.tip, machine.offset), ends[0]), ends[1]))
    marks.sort(reverse=True)
    stretches = [(high, low) for high, low in pairwise(marks) if high - low > 10 * HAIR]
    if min(high - low for high, low in stretches) < _THINNEST_BAND:
        return None
    bands = [Band(-high, -low, _strips(faces, (high + low) / 2, lands), snug=True) for high, low in stretches]
    for radius in (setup.inner, setup.middle, setup.outer):
        strips = next(band.strips for band in bands if -band.stop <= radius + 10 * HAIR)
        segments = machine.cutting.section(radius).segments
        if [s.name for s in segments if s.role is not ROOT] != [s.name for s in strips[:-1]]:
            return None
    return bands


def _strips(faces: Mapping[str, list[_Face]], radius: float, lands: Mapping[Role, Cone]) -> tuple[Strip, ...]:
    left, right = (
        [face for face in faces[side] if face.over_top(face.shape.first, np.array([radius]))[0] < 0]
        for side in SIDES
    )

    def land(role: Role, t: Floats, v: Floats) -> Floats:
        if role is TIP:
            first, last = (wall[-1].at(wall[-1].top(-v), -v)[1] for wall in (right, left))
        else:
            first, last = (wall[0].at(wall[0].shape.first, -v)[1] for wall in (left, right))
            last = last + math.tau / left[0].machine.teeth
        turn: Planar = np.exp(1j * (first[:, None] + np.outer(last - first, t))).astype(complex)
        return in_space(-v[:, None] * turn, lands[role].z)

    rising, falling = ([face.strip(face is wall[-1]) for face in wall] for wall in (right, left))
    tip, root = (Strip(role, "", role, partial(land, role), lands[role]) for role in (TIP, ROOT))
    return *rising, tip, *falling[::-1], root
