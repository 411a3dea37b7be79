"""How each tool rolls with the work, and which of their points touch.

Every tool is seen from the side on which its tooth's places rise with the work's polar angle.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearsolid.design.design import Design
from gearsolid.drawn.profile import Period, Profile
from gearsolid.envelope.clearance import clearance
from gearsolid.envelope.cutting import Blank, Cutting
from gearsolid.envelope.meshing import in_section
from gearsolid.envelope.motion import Motion, SurfacePoints
from gearsolid.envelope.tool import SweptEdge
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.edge import CuttingEdge
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.involute import InvoluteGear
from gearsolid.geometry.minima import least_of_all
from gearsolid.processes.hobbing.public import Hobbing
from gearsolid.processes.outline.wanted import Wanted
from gearsolid.processes.shaping.public import Shaping
from gearsolid.processes.skiving.public import (
    Machine,
    Setting,
    flattened,
    on_rake_face,
    slid,
    swivel_for,
    touching,
)

_STEPS_PER_PITCH = 16


@dataclass(frozen=True, eq=False)
class Generator:
    """The tool rolls on the work's circle of `radius`, and has `teeth` unless it is a rack.

    The work stands turned by `phase` from where the tool's tooth is in the middle of the space after +X.
    """

    design: Design
    work: Wanted
    radius: float
    teeth: int = 0
    phase: float = 0.0

    @property
    def helix(self) -> float:
        return math.atan(self.work.twist * self.radius)

    @property
    def module(self) -> float:
        return 2 * self.radius / self.work.teeth * math.cos(self.helix)

    @property
    def period(self) -> Period:
        return Period(math.tau / self.teeth)

    @property
    def twist(self) -> float:
        """That of the tool's teeth."""
        return 0.0

    @cached_property
    def motion(self) -> Motion:
        nominal = self._nominal()
        return replace(nominal, work=replace(nominal.work, start=nominal.work.start - self.phase))

    def to_tool(self, points: Planar, normals: Floats) -> tuple[Planar, Floats]:
        found = _touched(self.motion.inverse, _on_teeth(points, normals, self.work.twist, 0 * normals))
        normals = found.angle + np.angle(-self.work.sense * found.normal)
        return found.xy, normals if self.period.disc else np.angle(np.exp(1j * normals))

    def to_work(self, points: Planar, normals: Floats) -> tuple[Planar, Floats]:
        found = _touched(self.motion, _on_teeth(points, normals, self.twist, 0 * normals))
        angle = found.angle - self.work.twist * found.z
        return found._replace(angle=angle).xy, angle + np.angle(-self.work.sense * found.normal)

    def seen_from_above(self, tool: Profile) -> Profile:
        """As the cutter stands on the machine, with its body above its edge."""
        return tool if self.work.internal or not self.period.disc else tool.mirrored()

    def clearance(self, tool: Profile, points: Floats) -> Floats:
        """How far points (n, 3) of the work stay from the tool, by brute force."""
        return clearance(SweptEdge(tool.edge, self.twist), self.motion, self.work.teeth, points)

    def on_face(self, edge: Planar) -> Floats:
        """Points (n, 3) of the edge, in the frame that the motion carries."""
        return in_space(edge, 0.0)

    def room(self, points: Floats, teeth: Profile) -> Floats:
        """How far points (n, 3) of a disc cutter stay from some teeth of the work in a whole turn."""
        polar, reach = SurfacePoints.of(points), math.pi / abs(self.motion.tool.turn)

        def gaps(rows: np.ndarray, rolls: Floats) -> Floats:
            seen = flattened(self.motion.carried(polar.pick((rows, None)), rolls), self.work.twist)
            near = self.work.sense * (seen.radius - self.work.tip) < teeth.depth
            found = np.full(near.shape, teeth.depth)
            found[near] = np.minimum(self.work.sense * teeth.distance(seen.xy[near]), teeth.depth)
            return found

        rolls = np.linspace(-reach, reach, _STEPS_PER_PITCH * max(self.teeth, 24))
        return least_of_all(gaps, np.tile(rolls, (len(points), 1)), rounds=5)[1]

    def positions(self, tool: Profile, rolls: Floats, count: int) -> Planar:
        """The tool's tooth in the section at z = 0, with one row of points for each roll."""
        teeth = Cutting(SweptEdge(tool.edge, self.twist), self.motion, Blank.cylinder(0), self.work.teeth)
        return teeth.tool_sections(rolls, 0.0, count)

    def _nominal(self) -> Motion:
        raise NotImplementedError


class HobGenerator(Generator):
    @property
    def period(self) -> Period:
        return Period(math.pi * self.module, disc=False)

    def machine(self, edge: CuttingEdge) -> Hobbing:
        return Hobbing(edge, self.work.teeth, self.radius, 0.0, self.helix)

    def _nominal(self) -> Motion:
        return self.machine(self.work.profile.edge).motion


class ShaperGenerator(Generator):
    @property
    def twist(self) -> float:
        return -self.work.sense * self.work.twist * self.work.teeth / self.teeth + 0.0

    @cached_property
    def machine(self) -> Shaping:
        distance = self.radius * (1 + self.work.sense * self.teeth / self.work.teeth)
        return Shaping(self.work.teeth, self.teeth, distance, 0.0, self.work.internal, self.twist)

    def _nominal(self) -> Motion:
        return self.machine.motion


class SkiverGenerator(Generator):
    """Its motion is that of the cutter as it stands, so its points are mirrored for an external work."""

    @property
    def twist(self) -> float:
        return self.machine.twist

    @cached_property
    def machine(self) -> Machine:
        work, names = self.work, ("crossing", "clearance", "rake")
        crossing, clearance, rake = (math.radians(self.design[f"skiver.{name}_angle"]) for name in names)
        tilt = clearance if self.design["skiver.form"] == "cylindrical" else 0.0
        swivel = swivel_for(crossing, tilt, work.helix or work.sense)
        rolled = InvoluteGear(self.module, work.teeth, math.pi / 9, self.helix, 0.0, work.internal)
        return Machine(
            rolled,
            self.teeth,
            1.0,
            work.sense * (self.radius - work.root),
            swivel,
            tilt,
            clearance - tilt,
            rake,
            False,
        )

    def to_tool(self, points: Planar, normals: Floats) -> tuple[Planar, Floats]:
        def touched(index: Floats, z: Floats) -> SurfacePoints:
            own = index.astype(int)
            return _touched(self.motion.inverse, _on_teeth(points[own], normals[own], self.work.twist, z))

        face = self.machine.face
        with np.errstate(invalid="ignore"):
            found = in_section(touched, np.arange(len(points), dtype=float), 0.0, face)
        normal = found.normal + found.axial * face.gradient(found.xy) * np.exp(-1j * found.angle)
        return self._flipped(found.xy, found.angle + np.angle(-self.work.sense * normal))

    def to_work(self, points: Planar, normals: Floats) -> tuple[Planar, Floats]:
        found = touching(
            self.machine.face.edge(*self._flipped(points, normals)), self.motion, self.work.twist
        )
        return found.xy, found.angle + np.angle(found.normal * 1j * self.work.sense)

    def on_face(self, edge: Planar) -> Floats:
        return self.machine.face.in_space(np.zeros(1), self._flipped(edge, np.zeros(1))[0])

    def positions(self, tool: Profile, rolls: Floats, count: int) -> Planar:
        edge = SurfacePoints.of(self.on_face(tool.edge.outline(count)))
        return flattened(self.motion.carried(edge, rolls[:, None]), self.work.twist).xy

    def clearance(self, tool: Profile, points: Floats) -> Floats:
        """At each roll a point is fed along its helix on to the rake face, and measured there from the
        edge."""
        polar, pitch = SurfacePoints.of(points), math.tau / self.work.teeth
        angles = polar.angle - self.work.twist * polar.z

        def seen(rows: np.ndarray, roll: Floats) -> Planar:
            radius, angle = polar.radius[rows, None], angles[rows, None]
            found = on_rake_face(
                self.machine, self.motion, radius, angle, roll - angle - self.motion.work.start
            )
            return self._flipped(found, roll)[0]

        reach = self.reach(tool) + pitch
        rolls = np.linspace(-reach, reach, math.ceil(2 * reach / pitch * _STEPS_PER_PITCH) + 40)
        return least_of_all(
            lambda *at: tool.edge.distance(seen(*at)), np.tile(rolls, (len(points), 1)), rounds=7
        )[1]

    def reach(self, tool: Profile) -> float:
        """The polar angle from the line of centres within which the cutter's tips are among the teeth."""
        tips = self.machine.face.in_space(
            np.zeros(1), tool.levels[1] * np.exp(1j * np.linspace(-math.pi, math.pi, 721))
        )
        found = self.motion.carried(SurfacePoints.of(tips), np.zeros(1))
        angles = np.abs(found.angle + self.motion.work.start) + np.abs(self.work.twist * found.z)
        return float(angles[self.work.sense * (self.work.tip - found.radius) > 0].max(initial=0))

    def _flipped(self, points: Planar, normals: Floats) -> tuple[Planar, Floats]:
        return (points, normals) if self.work.internal else (points.conj(), -normals)

    def _nominal(self) -> Motion:
        return self.machine.motion(Setting())


def _on_teeth(points: Planar, normals: Floats, twist: float, z: Floats) -> SurfacePoints:
    """Points of a section, screwed along its teeth to some heights."""
    radius, angle = np.abs(points), np.angle(points)
    radial, tangential = np.cos(normals - angle), np.sin(normals - angle)
    return SurfacePoints(radius, angle + twist * z, z, radial, tangential, -twist * radius * tangential)


def _touched(motion: Motion, points: SurfacePoints) -> SurfacePoints:
    """Of the two contacts of a body that turns, the one at a positive pressure angle."""
    return motion.carried(points, motion.contact_roll(slid(points, 2 * points.radius + 1)))
