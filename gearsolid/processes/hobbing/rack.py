"""The rack that a hob presents to the work, in its normal section.

The hob's right flank is the edge's `low` side, at negative b; its left flank is the `high` one.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from gearsolid.geometry.edge import CuttingEdge, Piece, mirrored
from gearsolid.geometry.pieces import Arc, Line
from gearsolid.geometry.roles import CHAMFER, FILLET, FLANK, PROTUBERANCE
from gearsolid.geometry.tolerances import ROUND_OFF

Fault: TypeAlias = Literal["no depth", "pointed", "space closed", "radii overlap", "no flank"]

_SHORTEST_FLANK = 1e-3
"""As a share of the pitch."""


@dataclass(frozen=True)
class RackSide:
    """One side of the tooth, in mm and radians. Its three angles are all pressure angles.

    The chamfering ramp leaves the flank at the depth `ramp_start` below the reference line. The tip's
    corner stands `protuberance` proud of the flank, and a tangent at `protuberance_angle` joins the two.
    """

    pressure_angle: float
    tip_radius: float
    ramp_start: float | None = None
    ramp_angle: float = 0.0
    protuberance: float = 0.0
    protuberance_angle: float = 0.0

    @property
    def lean(self) -> float:
        """From the flank to the corner's first tangent. A slight protuberance is all corner."""
        if not self.protuberance:
            return 0.0
        crossing = math.acos(1 - self.protuberance / max(self.tip_radius, self.protuberance))
        return min(self.pressure_angle - self.protuberance_angle, crossing)

    def spread(self, depth: float) -> float:
        """How much wider this side is at a depth below the reference line than on it."""
        slope = math.tan(self.pressure_angle)
        if self.ramp_start is None or depth <= self.ramp_start:
            return depth * slope
        return self.ramp_start * slope + (depth - self.ramp_start) * math.tan(self.ramp_angle)


@dataclass(frozen=True)
class Rack:
    """In mm and radians. Heights are from the reference line, where the tooth is centred on b = 0."""

    pitch: float
    thickness: float
    addendum: float
    dedendum: float
    left: RackSide
    right: RackSide

    @property
    def top_land(self) -> float:
        """The width of the flat between the tip's corners; negative if they overlap."""
        return -self._centre(self.left).imag - self._centre(self.right).imag

    def space(self, depth: float) -> float:
        """The width of the space between two teeth, at a depth below the reference line."""
        return self.pitch - self.thickness - self.left.spread(depth) - self.right.spread(depth)

    def fault(self) -> Fault | None:
        """The first reason why there can be no such tooth."""
        sides, noise = (self.left, self.right), ROUND_OFF * self.pitch
        if self.addendum + self.dedendum < 2 * _SHORTEST_FLANK * self.pitch:
            return "no depth"
        if self.thickness < self.addendum * sum(math.tan(side.pressure_angle) for side in sides) - noise:
            return "pointed"
        if self.space(self.dedendum) < -noise:
            return "space closed"
        if self.top_land < -noise:
            return "radii overlap"
        if any(self._flank_top(s).real + self._flank_depth(s) < _SHORTEST_FLANK * self.pitch for s in sides):
            return "no flank"
        return None

    def edge(self) -> CuttingEdge:
        """The cutting edge of a rack that has no `fault`."""
        low, high = self.pieces(self.right), mirrored(self.pieces(self.left))
        top = complex(self.addendum, self._centre(self.right).imag)
        foot = self._on(self.left, self.dedendum).conjugate()
        lands = tuple(
            Line(start, start + 1j * width)
            for start, width in ((top, self.top_land), (foot, self.space(self.dedendum)))
            if width > ROUND_OFF * self.pitch
        )
        return CuttingEdge(low, high, lands, self.addendum, -self.dedendum, self.pitch, disc=False)

    def pieces(self, side: RackSide) -> tuple[Piece, ...]:
        """A side from the root to the tip, as if it stood at negative b."""
        foot, head = self._on(side, self._flank_depth(side)), self._flank_top(side)
        normal = side.pressure_angle - side.lean - math.pi / 2
        corner = Arc(self._centre(side), side.tip_radius, normal, 0.0)
        lines = (
            (CHAMFER, Line(self._on(side, self.dedendum), foot)),
            (FLANK, Line(foot, head)),
            (PROTUBERANCE, Line(head, corner.centre + cmath.rect(side.tip_radius, normal))),
        )
        real = (Piece(role, line) for role, line in lines if line.last > 100 * ROUND_OFF * self.pitch)
        return (*real, Piece(FILLET, corner))

    def _on(self, side: RackSide, depth: float) -> complex:
        return complex(-depth, -self.thickness / 2 - side.spread(depth))

    def _flank_depth(self, side: RackSide) -> float:
        return self.dedendum if side.ramp_start is None else min(side.ramp_start, self.dedendum)

    def _centre(self, side: RackSide) -> complex:
        """Of the tip's corner."""
        height, angle = self.addendum - side.tip_radius, side.pressure_angle
        inset = (side.tip_radius - side.protuberance) / math.cos(angle)
        return complex(height, height * math.tan(angle) + inset - self.thickness / 2)

    def _flank_top(self, side: RackSide) -> complex:
        """Where the flank meets the tip's corner, or the protuberance."""
        angle = side.pressure_angle - side.lean
        touch = self._centre(side) + cmath.rect(side.tip_radius, angle - math.pi / 2)
        proud = side.protuberance - side.tip_radius * (1 - math.cos(side.lean))
        return touch - cmath.rect(proud / math.sin(side.lean), angle) if side.lean else touch


def rack_of(edge: CuttingEdge, thickness: float) -> Rack:
    """The plain rack with the sizes of any edge, and the least pressure angle of each of its sides."""
    left, right = (
        RackSide(
            math.pi / 2
            - max(
                float(np.abs(p.shape.at(np.linspace(p.shape.first, p.shape.last, 33))[1]).max()) for p in side
            ),
            0.0,
        )
        for side in (edge.high, edge.low)
    )
    return Rack(edge.pitch, thickness, edge.tip, -edge.root, left, right)
