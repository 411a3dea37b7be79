"""A spur shaper cutter that rolls with a face gear, and its contacts on the gear's cylinders."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np

from gearsolid.envelope.branch import Branch, Contacts, arc_progress
from gearsolid.envelope.cutting import Blank, Cutting
from gearsolid.envelope.families import Cylinders
from gearsolid.envelope.motion import Motion, Travel
from gearsolid.envelope.section import SIDES
from gearsolid.envelope.tool import SweptEdge
from gearsolid.envelope.trimming import wall
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.edge import CuttingEdge, Piece, mirrored
from gearsolid.geometry.frames import frame
from gearsolid.geometry.pieces import Arc, Involute, Line, Shape, ends
from gearsolid.geometry.roots import newton_between
from gearsolid.geometry.runs import intervals_within
from gearsolid.geometry.series import chebyshev_series, curve_of
from gearsolid.geometry.tolerances import LARGEST_GAP, NUDGE, TINY

_Stretch: TypeAlias = tuple[Contacts, float, float]
_LOW_RATIO, _SLIPPING = 1.6, 0.97
"""Under that ratio g can fold on an arc, inside this share of the x at which the arc's centre rolls."""
_SPARE = 0.02
"""Contacts are followed past the tips by this share of the cutter's depth."""


@dataclass(frozen=True)
class Stroke(SweptEdge):
    """The swept edge, which ends at the gear's axis, at z = `end`, and so spares the far side."""

    end: float = -math.inf

    def beyond_tips(self, xy: Planar, z: Floats) -> Floats:
        return np.maximum(super().beyond_tips(xy, z), self.end - z)


@dataclass(frozen=True)
class FaceShaping:
    """The cutter's axis runs along X through (`along`, `offset`, `height`). The blank ends at z = `top`.

    Let the normal at a point of the edge have turned by g from -Z to +Y, and the point be h along it and t
    across it. Then y = offset + h sin g + t cos g, and with k the ratio of the teeth, n · v = 0 is

        x sin g + k t = 0,  where x² + y² is the square of the section's level.

    The gear stands turned by `phase`, which centres its tooth on +X.
    """

    edge: CuttingEdge
    teeth: int
    cutter_teeth: int
    height: float
    offset: float
    top: float
    family: Cylinders
    along: float = 0.0
    phase: float = 0.0

    @property
    def ratio(self) -> float:
        return self.teeth / self.cutter_teeth

    @property
    def root(self) -> float:
        return self.height - self.edge.tip

    @property
    def reach(self) -> float:
        """The largest y at which the cutter is in the blank."""
        return abs(self.offset) + math.sqrt(self.edge.tip**2 - (self.height - self.top) ** 2)

    @cached_property
    def motion(self) -> Motion:
        mount = frame((self.along, self.offset, self.height), x=(0, 0, -1))
        return Motion(Travel(1.0, self.phase - math.pi / self.teeth), Travel(self.ratio), mount)

    @cached_property
    def cutting(self) -> Cutting:
        tool, blank = Stroke(self.edge, end=-self.along), Blank.cylinder(self.family.datum + self.top)
        return Cutting(tool, self.motion, blank, self.teeth, family=self.family, closed_form=self)

    def land_radius(self, tip: bool, level: float) -> float:
        return self.family.datum + self.height - (self.edge.tip if tip else self.edge.root)

    def pieces(self, side: str) -> tuple[Piece, ...]:
        """From the tip to the root. A left wall is the mirror image of a right one at the opposite offset."""
        return self.edge.high if side == "right" else mirrored(self.edge.low)

    def place(
        self, side: str, shape: Shape, level: Floats | float, u: Floats, g: Floats
    ) -> tuple[Floats, Floats]:
        """A contact's radius in the `family`, and its polar angle from the middle of the space."""
        sign, (point, normal) = -SIDES[side], shape.at(u)
        turned = point * np.exp(1j * (roll := g - normal))
        sine = np.minimum(np.maximum((sign * self.offset + turned.imag) / level, -1), 1)
        angle = np.arcsin(sine) - roll / self.ratio
        return self.family.datum + self.height - turned.real, sign * angle - self.phase

    def touching(self, side: str, shape: Shape, level: Floats, u: Floats) -> tuple[Floats, Floats]:
        """The place of each point's contact with g under 90°. Outside the undercut every point has one."""
        point, normal = shape.at(u)
        seen, offset = point * np.exp(-1j * normal), -SIDES[side] * self.offset

        def miss(g: Floats) -> tuple[Floats, Floats]:
            turn = np.exp(1j * g)
            y = offset + (turned := seen * turn).imag
            x = np.sqrt(level**2 - y**2)
            return x * turn.imag + self.ratio * seen.imag, x * turn.real - y / x * turned.real * turn.imag

        g = newton_between(miss, np.arcsin(-self.ratio * seen.imag / level), -1, math.pi / 2)
        return self.place(side, shape, level, u, g)

    def branches(self, side: str, level: float, reach: float) -> list[Branch]:
        found, contacts = [], _RightWall(self, level, -SIDES[side] * self.offset)

        def placed(shape: Shape, chart: Contacts, s: Floats) -> tuple[Floats, Floats]:
            return self.place(side, shape, level, *chart(s))

        def with_contact(shape: Shape, chart: Contacts, s: Floats) -> tuple[Floats, ...]:
            return *self.place(side, shape, level, *(contact := chart(s))), *contact

        for index, piece in enumerate(self.pieces(side)[::-1]):
            shape = piece.shape
            for chart, first, last in contacts.stretches(shape):
                at: Contacts = partial(placed, shape, chart)
                if not isinstance(shape, Arc):
                    found.append(Branch(piece.role, index, first, last, at))
                    continue
                series, settled = chebyshev_series(partial(with_contact, shape, chart), first, last)
                if settled:  # it may turn too suddenly for a series
                    at, chart = (curve_of(half, first, last) for half in np.hsplit(series, 2))
                # An arc's charts take over from each other along the face, so no parameter can pace it.
                contact = partial(arc_progress, chart)
                found.append(Branch(piece.role, index, first, last, at, contact, shape.radius == 0))
        return found

    def wall_angles(self, level: float, z: float) -> tuple[float, float]:
        """The polar angles of the tooth's left and right walls at a height, even where they have crossed."""
        bottom, top = self.land_radius(True, level), self.family.datum + z

        def half_angle(side: str) -> float:
            run = wall(self.branches(side, level, top), bottom, top, 1, SIDES[side], LARGEST_GAP)[-1].run
            return math.pi / self.teeth + float(run.lean(np.array([top]))[0])

        left = half_angle("left")
        return left, -(half_angle("right") if self.offset else left)

    def tip_land(self, level: float) -> float:
        """The arc that the tooth keeps of the blank's top; negative where it is pointed."""
        left, right = self.wall_angles(level, self.top)
        return level * (left - right)


@dataclass(frozen=True)
class _RightWall:
    """The contacts with g > 0 in one section. Towards the gear's axis each piece's own parameter folds."""

    machine: FaceShaping
    level: float
    offset: float

    def stretches(self, shape: Shape) -> list[_Stretch]:
        if isinstance(shape, Arc):
            return self._of_arc(shape)
        points = ends(shape)[0]
        if (furthest := float(np.abs(points).max())) <= self._shallowest:
            return []
        if isinstance(shape, Involute):
            if (cosine := self.machine.ratio * shape.base_radius / self.level) >= 1:
                return []
            chart = partial(self._on_involute, shape, math.acos(cosine))
            steep = math.tan(self._bearing(shape.base_radius)) / math.tan(math.acos(cosine))
            high = math.acos(max(-steep, -1))
            low = -high
        else:
            assert isinstance(shape, Line)
            chart, lags = partial(self._on_line, shape), shape.normal - np.angle(points)
            low = max(float(lags.min()) - self._bearing(furthest), 0)
            high = float(lags.max()) + self._bearing(furthest)
        spans = intervals_within(lambda s: chart(s)[0], low, high, shape.first, shape.last)
        return [(chart, first, last) for first, last in spans]

    @cached_property
    def _shallowest(self) -> float:
        machine = self.machine
        return machine.height - machine.top - _SPARE * (machine.top - machine.root)

    def _bearing(self, radius: float) -> float:
        """The angle from -Z at which a radius of the cutter has left the blank."""
        return math.acos(min(self._shallowest / radius, 1))

    def _x(self, y: Floats) -> Floats:
        return np.sqrt(np.maximum(self.level**2 - (self.offset + y) ** 2, TINY))

    def _on_involute(self, flank: Involute, size: float, s: Floats) -> tuple[Floats, Floats]:
        """With t = -base radius, cos(polar angle) sin g = cos(size): a circle on a sphere, by its angle."""
        g = math.pi / 2 - np.arctan(math.tan(size) * np.cos(s))
        y = self.level * math.sin(size) * np.sin(s) - self.offset
        return -(y / flank.base_radius + np.cos(g)) / np.sin(g), g

    def _on_line(self, line: Line, g: Floats) -> tuple[Floats, Floats]:
        start, sine = line.start * cmath.exp(-1j * line.normal), np.sin(g)
        y, slope = self.offset + start.real * sine, sine * np.cos(g) / self.machine.ratio
        square = 1 + slope**2
        x = (y * slope + np.sqrt(np.maximum(self.level**2 * square - y**2, 0))) / square
        return -x * sine / self.machine.ratio - start.imag, g

    def _of_arc(self, arc: Arc) -> list[_Stretch]:
        """A corner of the tip. Its centre lags behind the normal, by nothing at the tip land.

        From the root its contacts follow g. Those on its way out of the blank follow the centre's bearing.
        """
        size, middle, ratio = abs(arc.centre), cmath.phase(arc.centre), self.machine.ratio
        most, out = arc.last - middle, math.acos((self._shallowest - arc.radius) / size)

        def miss(s: Floats, slant: int, lag: Floats | float) -> tuple[Floats, Floats]:
            """k |t| - x sin g at g = s + slant × lag, and how it rises with the lag."""
            sine, cosine = np.sin(g := s + slant * lag), np.cos(g)
            x = self._x(y := size * np.sin(g - lag) + arc.radius * sine)
            rise = arc.radius * cosine if slant else -size * np.cos(g - lag)
            slope = (self.offset + y) / x * rise * sine - slant * x * cosine
            return size * ratio * np.sin(lag) - x * sine, size * ratio * np.cos(lag) + slope

        def chart(slant: int, s: Floats) -> tuple[Floats, Floats]:
            guess = np.arcsin(np.minimum(self.level * np.sin(s) / ratio / size, 1))
            lag = newton_between(partial(miss, s, slant), guess, 0, most)
            return middle + lag, s + slant * lag

        (_, last), *later = intervals_within(lambda s: miss(s, 1, most)[0], -most, out, 0, math.inf)
        rolling = math.hypot(_SLIPPING * ratio * size, self.offset)
        if ratio < _LOW_RATIO and self.level < rolling:
            return [(partial(chart, 1), *span) for span in ((0.0, last), *later)]
        head = float(chart(1, np.array([out]))[1][0]) if last > out - NUDGE else last + most
        return [(partial(chart, 0), 0.0, head), *((partial(chart, 1), *span) for span in later)]
