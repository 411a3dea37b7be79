"""What a plunge shaving cutter leaves on the gear: the flank, and the path of its tip below that."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearsolid.envelope.branch import Branch
from gearsolid.envelope.meshing import in_section, tabulated
from gearsolid.envelope.motion import Motion, SurfacePoints
from gearsolid.gear.flank import Flank
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roles import FLANK, Role
from gearsolid.geometry.roots import solve
from gearsolid.geometry.tolerances import NOISE, NUDGE
from gearsolid.processes.shaving.conjugate import LEAST_ROLL
from gearsolid.processes.shaving.mesh import CrossedAxes

TIP_STEP, LEDGE = Role("shaving step"), Role("shaved root")
_DROP, _BRINK = 1e-8, 1e-4
"""Trimming needs the angle as a function of the radius, but the edge's path ends level, as the ledge runs.

So each falls by a share of its radius, up to twice the slack, and steeply within `_BRINK` mm of their joint.
"""


def first_roll(flank: Flank, mesh: CrossedAxes, tip: float, z: Floats, highest: float) -> Floats:
    """The roll angle, up to `highest`, at which a cutter of radius `tip` starts to shave each section.

    Raises NoRoot if that lies too near the base circle, or above `highest`.
    """
    motion = mesh.motion(flank.sign)

    def reach(roll: Floats) -> Floats:
        radii, heights = np.empty(roll.shape), z + 0 * roll
        for low, high in flank.stretches(0.0, 2 * highest):
            if (on := (roll >= low) & (roll < high)).any():
                with np.errstate(invalid="ignore"):  # by the base circle it may never touch at all
                    radii[on] = motion.contact(flank.surface((low + high) / 2)(roll[on], heights[on])).radius
        return radii - tip

    # By the base circle a modified flank turns away, and a cutter's radius may fall short of it again.
    rolls = np.geomspace(2 * LEAST_ROLL, highest, 12)
    found = reach(np.add.outer(rolls, 0 * z))
    last = np.minimum(len(rolls) - 1 - (found[::-1] > 0).argmax(axis=0), len(rolls) - 2)
    before, after = np.take_along_axis(found, np.array([last, last + 1]), 0)
    return solve(reach, rolls[last], rolls[last + 1], before, after, NOISE * tip)


@dataclass(frozen=True)
class Shaving:
    """One `flank` of the gear, up to the radius `head`, as `mesh` shaves it.

    The cutter's flank ends in an edge at the radius `tip`, whose polar angle at each z is `edge`.
    `slack` is a small share of the tolerance.
    """

    flank: Flank
    mesh: CrossedAxes
    tip: float
    edge: Callable[[Floats], Floats]
    head: float
    slack: float

    @cached_property
    def motion(self) -> Motion:
        return self.mesh.motion(self.flank.sign)

    def start(self, z: Floats) -> Floats:
        """The roll angle at which the shaved flank starts."""
        return first_roll(self.flank, self.mesh, self.tip, z, float(self.flank.roll(self.head)))

    def branches(self, z: float) -> list[Branch]:
        """The flank by roll angle from its start, the path of the cutter's edge, and its tip's ledge."""
        flank, turn = self.flank, self.flank.sign * math.pi / self.mesh.teeth
        heights = np.array([z])
        start = self.start(heights)

        def on_flank(roll: Floats) -> tuple[Floats, Floats]:
            return flank.radius(roll), flank.angle(roll, np.full(roll.shape, z)) - turn

        last, bottom = (float(found[0]) for found in self.mesh.deepest(self.tip, heights))
        # At a relief's kink the edge touches somewhere between the bearings of its two sides.
        kinks = [relief.start for relief in flank.reliefs if abs(relief.start - start[0]) < NUDGE]
        sides = [kinks[0] - NUDGE, kinks[0] + NUDGE] if kinks else start.tolist()
        first = max((self._bearing_at(start, side, heights) for side in sides), key=lambda b: abs(b - last))
        path = tabulated(lambda bearing: in_section(self._path, bearing, z, v=z)[:2], first, last)

        drop, (entry, corner) = self._drop(bottom), path(np.array([first, last]))[1] - turn
        middle = flank.twist * z

        def on_path(bearing: Floats) -> tuple[Floats, Floats]:
            radius, angle = path(bearing)
            ahead = (last - bearing) / (last - first or 1)
            return radius - drop * (1 - _fall(ahead, bottom * abs(corner - entry))), angle - turn

        def on_ledge(share: Floats) -> tuple[Floats, Floats]:
            fallen = (share + _fall(share, bottom * abs(middle - corner))) / 2
            return bottom - drop * (1 + fallen), corner + share * (middle - corner)

        stretches = flank.stretches(float(start[0]), float(flank.roll(self.head)))
        starts = sorted({relief.start for relief in flank.reliefs})
        return [
            *(Branch(FLANK, sum(s <= low for s in starts), low, high, on_flank) for low, high in stretches),
            Branch(TIP_STEP, 0, min(first, last), max(first, last), on_path),
            Branch(LEDGE, 0, 0.0, 1.0, on_ledge),
        ]

    def bottom(self, z: float) -> float:
        """The least radius that the branches reach."""
        radius = float(self.mesh.deepest(self.tip, np.array([z]))[1][0])
        return radius - 2 * self._drop(radius)

    def _drop(self, radius: float) -> float:
        return min(_DROP * radius, 2 * self.slack)

    def _path(self, bearing: Floats, z: Floats) -> SurfacePoints:
        """The edge in the gear's frame, by its bearing in the machine and its own z."""
        edge, back = SurfacePoints(np.full(z.shape, self.tip), self.edge(z), z), self.motion.inverse
        return back.carried(edge, back.roll_to(edge.angle, bearing))

    def _bearing_at(self, roll: Floats, within: float, z: Floats) -> float:
        """The cutter's bearing at which it touches one point of the piece of flank that holds `within`."""
        on_flank = self.flank.surface(within)(roll, z)
        cutter, turned = self.motion.work, self.motion.contact_roll(on_flank)
        return float((self.motion.carried(on_flank, turned).angle + cutter.start + cutter.turn * turned)[0])


def _fall(share: Floats, length: float) -> Floats:
    """From 0 to 1 over a `length`, and nearly all of that at its start."""
    brink = _BRINK / (length + _BRINK)
    return share * (1 + brink) / (share + brink)
