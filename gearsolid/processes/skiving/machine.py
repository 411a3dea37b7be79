"""The cutter's place against its work.

Both roll on one imaginary rack, which touches the work's working cylinder at the pitch point on +X. The
cutter's +X points there, and its body lies above its rake face: it cuts and is fed towards -Z.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearsolid.envelope.motion import Motion, Travel
from gearsolid.envelope.section import SIDES
from gearsolid.gear.rolling import Rolling
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import frame, rotation
from gearsolid.geometry.involute import InvoluteGear
from gearsolid.processes.skiving.rake import RakeFace


class Setting(NamedTuple):
    """Changes to the machine's nominal setting: towards the work, round its axis, of the crossing angle, and
    along the cutter's axis."""

    infeed: float = 0.0
    phase: float = 0.0
    crossing: float = 0.0
    offset: float = 0.0


@dataclass(frozen=True)
class Machine:
    """In mm and radians. The rack's module is `scale` times the gear's, and the root lies `depth` beyond it.

    The cutter's axis is swivelled about X by `swivel`, and its body then leans away from the work by `tilt`.
    Its teeth run back along a `cone`. One of those two angles is 0.
    """

    gear: InvoluteGear
    teeth: int
    scale: float
    depth: float
    swivel: float
    tilt: float
    cone: float
    rake: float
    stepped: bool

    @property
    def towards(self) -> int:
        """The sign of the way from the work's tips to its root."""
        return 1 if self.gear.internal else -1

    def hand(self, side: str) -> int:
        """The sign of y on the cutter's side that cuts one of the work's flanks."""
        return -self.towards * SIDES[side]

    @cached_property
    def work_radius(self) -> float:
        return self._rolling.radius(self.gear)

    @property
    def work_helix(self) -> float:
        return self._rolling.helix_angle(self.gear)

    @property
    def pressure_angle(self) -> float:
        return self._rolling.pressure_angle()

    @cached_property
    def lean(self) -> float:
        """The helix angle that the cutter would have with no clearance."""
        return self.towards * (self.work_helix - self.swivel)

    @cached_property
    def radius(self) -> float:
        """Of the cutter's working cylinder."""
        return self.scale * self.gear.module * self.teeth / 2 / math.cos(self.lean)

    @cached_property
    def twist(self) -> float:
        """Radians by which the cutter's teeth turn for each mm of its Z."""
        _, across, along = self._rack[:3, 2].tolist()
        return float(across / along / self.radius)

    @cached_property
    def face(self) -> RakeFace:
        rim = self.radius + self.depth * math.cos(self.rake) / math.cos(self.rake - self.tilt)
        return RakeFace(rim, math.tan(self.rake), self.twist * self.radius if self.stepped else None)

    @property
    def sinking(self) -> float:
        """By how much the tips sink for each mm of regrind: down the cone, the rake face recedes."""
        return math.tan(self.cone) / (1 - math.tan(self.cone) * self.face.slope)

    def motion(self, setting: Setting) -> Motion:
        """From the frame of the edge to the work's, with the pitch point at z = 0."""
        mount = (
            frame((self.work_radius + self.towards * setting.infeed, 0, 0))
            @ rotation(0, -self.swivel - setting.crossing)
            @ rotation(2, 0 if self.gear.internal else math.pi)
            @ rotation(1, -self.tilt)
            @ frame((-self.radius, 0, setting.offset - self._pitch_height))
        )
        work = Travel(1.0, setting.phase - math.pi / self.gear.teeth)
        return Motion(work, Travel(self.towards * self.gear.teeth / self.teeth), mount)

    def grinding(self, reground: float) -> Motion:
        """The cutter as a tool, rolling on the rack that generates its teeth. They run along that one's Z."""
        origin = self.radius - reground * math.tan(self.cone), 0, self._pitch_height
        x, y, z = (self.radius * self._rack[1, :3]).tolist()
        return Motion(Travel(slide=(x, y, z)), Travel(1.0), np.linalg.inv(frame(origin) @ self._rack))

    def screw(self, reground: float) -> Floats:
        """From the frame of a reground edge to the cutter's own."""
        return frame((0, 0, reground)) @ rotation(2, self.twist * reground)

    @cached_property
    def _rolling(self) -> Rolling:
        return Rolling(self.gear, self.gear, self.scale)

    @property
    def _pitch_height(self) -> float:
        return (self.face.rim - self.radius) * self.face.slope

    @cached_property
    def _rack(self) -> Floats:
        """The axes of the working rack in the cutter's frame, with its teeth leaning back by the
        clearance."""
        clearance = math.atan(math.cos(self.lean) * math.tan(self.tilt + self.cone))
        return rotation(1, self.tilt) @ rotation(0, -self.lean) @ rotation(1, -clearance)


def swivel_for(crossing: float, tilt: float, hand: float) -> float:
    """What is left of a crossing angle beside the tilt, for a work whose helix has the sign of `hand`."""
    size = math.acos(math.cos(crossing) / math.cos(tilt)) if tilt else crossing
    return math.copysign(size, crossing * hand)
