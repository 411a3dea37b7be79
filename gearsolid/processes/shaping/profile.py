"""The edge of a spur shaper cutter, as seen along its stroke."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearsolid.geometry.edge import CuttingEdge, Misfit, Piece, mirrored, with_corners
from gearsolid.geometry.involute import radius_at, roll_at, roll_for, turn_at
from gearsolid.geometry.pieces import Arc, Involute, Line, ends
from gearsolid.geometry.roles import CHAMFER, FILLET, FLANK, PROTUBERANCE, TIP_RELIEF
from gearsolid.geometry.roots import bisect
from gearsolid.geometry.tolerances import ROUND_OFF

_SHORTEST_LINE = 5e-6
"""In mm. A protuberance's line shorter than this has no direction to speak of."""


@dataclass(frozen=True)
class ShaperProfile:
    """An involute tooth with a tip radius, and optionally a protuberance and a semi-topping ramp.

    Millimetres and radians. `half_angle` is half of the tooth's angle on the base circle. Both the
    protuberance's and the ramp's angle refer to the radius through the involute's origin: the first
    leans from it into the tooth space, the second is taken from the tangent there. Below the base
    circle a plain flank is radial.

    Regrinding moves the ramp by `ramp_sink` towards the axis, along that same radius. On a `worn`
    cutter the protuberance may have run out.
    """

    teeth: int
    base_radius: float
    half_angle: float
    outer_radius: float
    root_radius: float
    tip_radius: float
    protuberance_height: float | None = None
    protuberance_angle: float = 0.0
    ramp_roll: float | None = None
    ramp_angle: float = 0.0
    ramp_sink: float = 0.0
    worn: bool = False

    def edge(self) -> CuttingEdge:
        """The cutting edge. Raises Misfit if there can be no such tooth."""
        self._check()
        flank_end, crown = self._crown(self.tip_radius)
        flank_start, foot = self._foot
        flank = Involute(self.base_radius, -self.half_angle, flank_start, flank_end)
        low = with_corners([*foot, Piece(FLANK, flank), *crown])
        top = crown[-1].shape.last
        bottom = complex(ends(low[0].shape)[0][0])
        pitch = math.tau / self.teeth
        lands = (
            Arc(0j, self.outer_radius, top, -top),
            Arc(0j, abs(bottom), -cmath.phase(bottom), pitch + cmath.phase(bottom)),
        )
        real = tuple(land for land in lands if land.last - land.first > ROUND_OFF)
        return CuttingEdge(low, mirrored(low), real, self.outer_radius, abs(bottom), pitch, disc=True)

    @property
    def protuberant(self) -> bool:
        """Whether the tip stands proud of the involute."""
        if self.protuberance_height is None:
            return False
        return not self.worn or self._crown(self.tip_radius)[0] < self._plain_crown(self.tip_radius)[0]

    @property
    def full_round(self) -> bool:
        """Whether the tip's two corners meet."""
        return self._crown(self.tip_radius)[1][-1].shape.last > -ROUND_OFF

    @property
    def ramp_level(self) -> float:
        """The distance of the ramp's line from the axis."""
        seen = self._point(self.ramp_roll or 0.0) * cmath.exp(1j * (self.ramp_angle + self.half_angle))
        return seen.real - self.ramp_sink * math.cos(self.ramp_angle)

    def roll_at(self, radius: float) -> float:
        """The involute's roll angle at a radius; 0 inside the base circle."""
        return roll_at(self.base_radius, radius)

    def _point(self, roll: float) -> complex:
        """On the flank: the involute, or at a negative roll the radius below it."""
        if roll < 0:
            return cmath.rect(self.base_radius * (1 + roll), -self.half_angle)
        return cmath.rect(radius_at(self.base_radius, roll), turn_at(float(roll)) - self.half_angle)

    def _radius_at_angle(self, angle: float) -> float:
        """The radius at which the involute has turned by `angle` from its origin."""
        return radius_at(self.base_radius, float(roll_for(np.array([max(angle, 0.0)]))[0]))

    def _check(self) -> None:
        if self.outer_radius <= self.base_radius:
            problem = "the cutter's tip lies inside its base circle"
            raise Misfit("outer_radius", problem, self.base_radius, largest=False)
        height = max(self.protuberance_height or 0.0, 0.0)
        if height >= self.outer_radius - self.base_radius:
            problem = "the protuberance starts inside the cutter's base circle"
            raise Misfit("protuberance_height", problem, self.outer_radius - self.base_radius)
        top_roll = self.roll_at(self.outer_radius - height)
        if turn_at(top_roll) > self.half_angle:
            problem = "the cutter's tooth comes to a point below its tip"
            raise Misfit("outer_radius", problem, self._radius_at_angle(self.half_angle) + height)
        if height and self.protuberance_angle < -top_roll:
            problem = "the protuberance leans into the tooth, not into the space"
            raise Misfit("protuberance_angle", problem, -top_roll, largest=False)
        if self.ramp_roll is not None:
            roll = self._ramp_start[0]
            if roll >= top_roll:
                raise Misfit("ramp_roll", "the ramp leaves no involute on the cutter", top_roll)
            if not ROUND_OFF < self.ramp_angle < math.pi / 2 - roll - ROUND_OFF:
                problem = "the ramp leans into the tooth, not into the space"
                raise Misfit("ramp_angle", problem, math.pi / 2 - roll)
        if not self.fits(0.0):
            self._refuse_sharp_tip()
        if self.tip_radius and not self.fits(self.tip_radius * (1 - ROUND_OFF)):
            largest = bisect(self.fits, 0.0, self.tip_radius, steps=60)
            raise Misfit("tip_radius", "it does not fit on the cutter's tip", largest)

    def _refuse_sharp_tip(self) -> None:
        if self.protuberance_height is None:
            problem = "the cutter's tooth is so thick that its spaces close before its tip"
            closed = self._radius_at_angle(self.half_angle - math.pi / self.teeth)
            raise Misfit("outer_radius", problem, closed, largest=False)
        limit = bisect(
            lambda height: replace(self, protuberance_height=height).fits(0.0),
            0.0,
            self.protuberance_height,
        )
        raise Misfit("protuberance_height", "the protuberance leaves no tip or no space", limit)

    def fits(self, tip_radius: float) -> bool:
        """Whether the tip has room for corners of a radius."""
        try:
            flank_end, crown = self._crown(tip_radius)
        except ValueError:
            return False
        corner = crown[-1].shape
        assert isinstance(corner, Arc)
        normals = (corner.first + (corner.last - corner.first) * n / 8 for n in range(9))
        widest = min(cmath.phase(corner.centre + cmath.rect(corner.radius, normal)) for normal in normals)
        return corner.last <= 0 and widest > -math.pi / self.teeth and flank_end > self._foot[0]

    def _crown(self, radius: float) -> tuple[float, list[Piece]]:
        """The roll at which the involute ends, and the pieces from there to the tip land."""
        reach = max(self.outer_radius - radius, 0)
        if self.protuberance_height is None:
            return self._plain_crown(radius)
        roll = self.roll_at(self.outer_radius - self.protuberance_height)
        start = self._point(roll)
        normal = -self.half_angle - self.protuberance_angle - math.pi / 2
        seen = start * cmath.exp(-1j * normal)
        length = math.sqrt(reach**2 - (seen.real - radius) ** 2) - seen.imag
        shortest = min(math.sqrt(ROUND_OFF) * abs(self.protuberance_height), _SHORTEST_LINE)
        if self.worn and length <= shortest:
            return self._worn_crown(radius, roll)
        if length < 0:
            raise ValueError("the tip radius takes up the whole protuberance")
        touch = start + length * 1j * cmath.exp(1j * normal)
        pieces = [Piece(PROTUBERANCE, Line(start, touch))] if length > shortest else []
        return roll, [*pieces, _corner(touch, normal, radius)]

    def _plain_crown(self, radius: float) -> tuple[float, list[Piece]]:
        # The arc's centre lies on the involute's normal, which touches the base circle.
        inner = math.sqrt((max(self.outer_radius - radius, 0) / self.base_radius) ** 2 - 1)
        roll = inner + radius / self.base_radius
        return roll, [_corner(self._point(roll), roll - self.half_angle - math.pi / 2, radius)]

    def _worn_crown(self, radius: float, roll: float) -> tuple[float, list[Piece]]:
        """With the protuberance's line ground away, the arc starts where that did, until it is flush."""
        plain = self._plain_crown(radius)
        if roll >= plain[0] or radius == 0:
            return plain
        start, reach = self._point(roll), self.outer_radius - radius
        rise = abs(start) - reach
        turn = 2 * math.asin(math.sqrt((radius**2 - rise**2) / (4 * abs(start) * reach)))
        centre = cmath.rect(reach, cmath.phase(start) + turn)
        return roll, [_corner(start, cmath.phase(start - centre), radius)]

    @cached_property
    def _ramp_start(self) -> tuple[float, complex]:
        """The roll, which is 0 inside the base circle, and the point at which the ramp leaves the flank."""
        roll = self.ramp_roll or 0.0
        if self.ramp_sink:
            turn = cmath.exp(1j * (self.ramp_angle + self.half_angle))
            level = self.ramp_level
            if level < self.base_radius * math.cos(self.ramp_angle):
                return 0.0, cmath.rect(max(level, 0) / math.cos(self.ramp_angle), -self.half_angle)
            steepest = math.pi / 2 - self.ramp_angle
            roll = bisect(lambda roll: (self._point(roll) * turn).real <= level, 0.0, steepest, steps=56)
        return max(roll, 0.0), self._point(roll)

    @cached_property
    def _foot(self) -> tuple[float, list[Piece]]:
        """The roll at which the involute starts, and the pieces that lead to it from the root."""
        space = math.pi / self.teeth
        closed = self._radius_at_angle(self.half_angle - space) if self.half_angle > space else 0.0
        root = max(self.root_radius, closed)
        roll, start = self._ramp_start
        pieces = []
        if self.ramp_roll is None or abs(start) <= root * (1 + ROUND_OFF):
            roll, start = self.roll_at(root), cmath.rect(root, -self.half_angle)
        else:
            down = -cmath.exp(1j * (math.pi / 2 - self.ramp_angle - self.half_angle))
            # The ramp ends on the root circle or on the middle of the space, whichever comes first.
            seen, turn = start / down, cmath.exp(1j * space)
            to_middle = -(start * turn).imag / (down * turn).imag
            to_root = -seen.real - math.sqrt(max(root**2 - seen.imag**2, 0.0))
            length = min(to_root, to_middle) if to_middle > 0 else to_root
            pieces.append(Piece(CHAMFER, Line(start + length * down, start)))
        if abs(start) * (1 + ROUND_OFF) < self.base_radius:
            pieces.append(Piece(TIP_RELIEF, Line(start, self._point(0.0))))
        return roll, pieces


def _corner(touch: complex, normal: float, radius: float) -> Piece:
    """The tip's arc, from the point at which its normal has the angle `normal`."""
    centre = touch - radius * cmath.exp(1j * normal)
    return Piece(FILLET, Arc(centre, radius, normal, cmath.phase(centre)))
