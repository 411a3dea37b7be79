"""What a skiving edge leaves at a fine feed: a helicoid, whose section is the envelope of the edge's
positions, each screwed along the work's lead into one plane."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from gearsolid.envelope.branch import Branch
from gearsolid.envelope.cutting import Cutting
from gearsolid.envelope.meshing import NoContact, tabulated
from gearsolid.envelope.motion import Motion, SurfacePoints
from gearsolid.envelope.section import SIDES, Section
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.edge import CuttingEdge, Piece
from gearsolid.geometry.minima import least_of_all
from gearsolid.geometry.pieces import Shape, ends
from gearsolid.geometry.roles import FLANK
from gearsolid.geometry.roots import solve
from gearsolid.geometry.tolerances import HAIR
from gearsolid.processes.skiving.contact import flattened, touching
from gearsolid.processes.skiving.machine import Machine
from gearsolid.processes.skiving.series import Series

_STEPS_PER_PITCH = 12


@dataclass(frozen=True, eq=False, kw_only=True)
class Skiving(Cutting):
    """The `edge` lies on the machine's rake face, and its tip land leaves the radius `root`.

    Of the `tool`, a prism through the edge, only the roles and the reach mean anything.
    """

    machine: Machine
    edge: CuttingEdge
    root: float

    @cached_property
    def twist(self) -> float:
        return self.machine.gear.twist

    @cached_property
    def mirrors(self) -> bool:
        return False

    def pieces(self, side: str) -> tuple[Piece, ...]:
        """From the root to the tip, those that cut one of the work's walls."""
        return self.edge.low if self.machine.hand(side) < 0 else self.edge.high[::-1]

    def marks(self, shape: Shape, u: Floats) -> SurfacePoints:
        return touching(self.machine.face.edge(*shape.at(u)), self.motion, self.twist)

    def land_radius(self, tip: bool, level: float) -> float:
        return self.root if tip else self._reach_of_the_root

    def branches(self, side: str, level: float, reach: float) -> list[Branch]:
        def turned(at: Callable[[Floats], tuple[Floats, Floats]], u: Floats) -> tuple[Floats, Floats]:
            radius, angle = at(u)
            return radius, angle + self.twist * level

        return [replace(b, at=partial(turned, b.at)) if level else b for b in self._branches[side]]

    def section(self, level: float) -> Section:
        return super().section(0.0).turned(self.twist * level, level) if level else super().section(0.0)

    def carried(self, points: SurfacePoints, roll: Floats) -> SurfacePoints:
        """Points of the cutter in the work's section at z = 0. They keep their z."""
        return flattened(self.motion.carried(points, roll), self.twist)

    def tool_sections(self, rolls: Floats, level: float = 0.0, count: int = 10) -> Planar:
        outline = SurfacePoints.of(self.machine.face.in_space(np.zeros(1), self.edge.outline(count)))
        return self.carried(outline, rolls[:, None]).xy * np.exp(1j * self.twist * level)

    @cached_property
    def window(self) -> tuple[float, float]:
        """The rolls outside which the cutter's tooth on +X is clear of the blank."""
        rolls = np.linspace(-math.pi, math.pi, 361) / abs(self.motion.tool.turn)
        tip = SurfacePoints(np.array([self.edge.tip]), np.zeros(1), np.zeros(1))
        inside = rolls[self.machine.towards * (self.carried(tip, rolls).radius - self.blank.radius(0.0)) > 0]
        pitch = math.tau / self.teeth
        return float(inside.min(initial=0.0)) - pitch, float(inside.max(initial=0.0)) + pitch

    def clearance(self, points: Floats) -> Floats:
        """At each roll a point is fed along its helix on to the rake face, and measured there from the edge.

        The distance is that seen along the cutter's axis, which is within a few per cent of the true one.
        """
        polar, pitch, edge = SurfacePoints.of(points), math.tau / self.teeth, self.edge
        angles = (polar.angle - self.twist * polar.z) % pitch

        def distance(rows: np.ndarray, roll: Floats) -> Floats:
            helices = polar.radius[rows, None], angles[rows, None]
            return edge.distance(on_rake_face(self.machine, self.motion, *helices, roll, edge.pitch / 2))

        first, last = self.window
        rolls = np.linspace(first, last, math.ceil((last - first) / pitch * _STEPS_PER_PITCH))
        return least_of_all(distance, np.tile(rolls, (len(points), 1)), rounds=6)[1]

    @cached_property
    def _branches(self) -> dict[str, list[Branch]]:
        found = {}
        for side in SIDES:
            foot, *pieces = self.pieces(side)
            found[side] = [self._branch(source, piece) for source, piece in enumerate(pieces, 1)]
            # The foot starts along the flank, so it cuts only if that ends short of the gear's tip.
            lowest = found[side][0]
            end = lowest.at(np.array([lowest.first if self.machine.hand(side) < 0 else lowest.last]))[0][0]
            if self.machine.towards * (end - self.blank.radius(0.0)) > 0:
                found[side].append(self._branch(0, foot))
        return found

    def _branch(self, source: int, piece: Piece) -> Branch:
        def curve(u: Floats) -> tuple[Floats, Floats]:
            marks = self.marks(shape, u)
            return marks.radius, marks.angle - math.pi / self.teeth

        shape = piece.shape
        branch = partial(Branch, piece.role, source, shape.first, shape.last)
        if isinstance(shape, Series) and piece.role is FLANK:
            # An undercut is measured from the flank's continuation.
            span = (shape.first, shape.span[1]) if piece in self.edge.low else (shape.span[0], shape.last)
            with suppress(NoContact):
                return branch(tabulated(curve, *span))
        return branch(tabulated(curve, shape.first, shape.last))

    @cached_property
    def _reach_of_the_root(self) -> float:
        feet = np.array([ends(self.edge.low[0].shape)[0][0], ends(self.edge.high[-1].shape)[0][1]])
        return float((max if self.internal else min)(reach(self.machine, self.motion, feet)))


def on_rake_face(
    machine: Machine, motion: Motion, radius: Floats, angle: Floats, roll: Floats, sector: float = math.inf
) -> Planar:
    """Where the work's helices through points of its section at z = 0 meet the rake face, at some rolls.

    Each tooth may have a face of its own, so the points can be held within a `sector` round the first.
    """
    face, back = machine.face, motion.inverse
    far = 2 * (machine.work_radius + machine.depth + face.rim)

    def seen(z: Floats) -> tuple[Planar, Floats]:
        there = back.carried(SurfacePoints(radius, angle + machine.gear.twist * z, z), roll)
        return there.radius * np.exp(1j * np.clip(there.angle, -sector, sector)), there.z

    def above(z: Floats) -> Floats:
        xy, height = seen(z)
        return height - face.height(xy * np.minimum(2 * face.rim / np.abs(xy), 1))

    return seen(solve(above, 0 * roll - far, 0 * roll + far, noise=HAIR))[0]


def reach(machine: Machine, motion: Motion, xy: Planar) -> Floats:
    """The radii of the work that points of the rake face come to."""
    circles = SurfacePoints(np.abs(xy), np.angle(xy), machine.face.height(xy))
    return touching(circles, motion, machine.gear.twist).radius
