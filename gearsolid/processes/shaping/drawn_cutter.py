"""A disc cutter with teeth of any form.

Behind its edge a tooth sinks towards the axis and its sides draw in. That gives clearance, but unlike an
involute such a tooth cuts another form once it is reground. The rake face is one cone.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from gearsolid.design.design import Design
from gearsolid.design.parameter import LARGEST_LENGTH
from gearsolid.drawn.profile import Profile
from gearsolid.envelope.section import Segment
from gearsolid.errors import DesignError
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.roles import FLANK
from gearsolid.geometry.roots import solve
from gearsolid.geometry.tolerances import STEP
from gearsolid.parts.figures import Angle, Length
from gearsolid.parts.limits import at_most
from gearsolid.parts.outcome import Blueprint
from gearsolid.parts.workpiece import narrow_warning
from gearsolid.processes.shaping.check import disc_depth
from gearsolid.processes.shaping.disc import Disc, sized_disc
from gearsolid.solid.analytic import Cone
from gearsolid.solid.body import Body
from gearsolid.solid.fitting import Band
from gearsolid.solid.hub import toothed_body
from gearsolid.solid.nets import Strip
from gearsolid.solid.validity import NARROW

_LIFE, _STUB = 1.5, 1.0
"""In modules: the default life, and the teeth behind it."""
_MOST_THINNING = 0.6
"""As a share of what would fold the tooth."""
_LEAST_CLEARANCE = 0.5
"""In degrees."""


@dataclass(frozen=True, kw_only=True)
class DrawnCutterReport:
    """`least_clearance` is the angle at which the teeth fall away behind the edge, where they do so least."""

    teeth: int
    tip_diameter: Length
    root_diameter: Length
    guide_lead: Length | None
    least_clearance: Angle
    useful_height: Length | None = None
    width: Length | None = None
    bore: Length | None = None
    recess_diameter: Length | None = None
    recess_depth: Length | None = None


@dataclass(frozen=True, eq=False)
class DrawnCutter:
    """The body that a `table` of `DiscSizes` gives an edge, whose `profile` is seen from +Z.

    Its teeth turn by `twist` radians for each mm. The edge is seen along them if it is `guided`, and else
    along the axis. The tips fall back by the angle `cone`, and the sides by up to `side` besides.
    """

    design: Design
    table: str
    profile: Profile
    twist: float
    cone: float
    side: float
    guided: bool = True

    @cached_property
    def teeth(self) -> int:
        return round(math.tau / self.profile.period.pitch)

    @cached_property
    def life(self) -> float:
        key, most = f"{self.table}.useful_height", 0.9 * self._longest
        life = self.design[key] or float(f"{min(_LIFE * self._module, most / 2):.3g}")
        if life > most:
            raise self.design.error(key, "further up the teeth lose their form", at_most(most))
        return life

    @cached_property
    def disc(self) -> Disc:
        """Raises DesignError if there can be no such body."""
        (root, tip), length = self.profile.levels, min(self.life + _STUB * self._module, self._longest)
        return sized_disc(
            self.design, self.table, tip, root - self._sinking * length, self._slope, self.life, length
        )

    def at(self, edge: Planar, reground: Floats) -> Floats:
        """Points (..., 3) of the teeth, on the rake faces of some regrinds behind points of the edge."""
        seen = self._relieved(edge, reground)
        z = reground + (self.profile.levels[1] - np.abs(seen)) * self._slope
        return in_space(seen * np.exp(1j * self.twist * (z if self.guided else reground)), z)

    def part(self, placement: Callable[[], Floats]) -> Blueprint:
        return Blueprint(make_body=self._body, depth=self._depth, edge=self.profile.edge, placement=placement)

    def report(self) -> tuple[DrawnCutterReport, list[str]]:
        points, normals = (
            np.concatenate(part) for part in zip(*(c.table for c in self.profile.curves), strict=True)
        )
        falling = ((points - self._relieved(points, np.array(STEP))) * np.exp(-1j * normals)).real / STEP
        least, (root, tip) = math.degrees(math.atan(falling.min())), self.profile.levels
        lead = math.tau / self.twist if self.twist else None
        report = DrawnCutterReport(
            teeth=self.teeth,
            tip_diameter=2 * tip,
            root_diameter=2 * root,
            guide_lead=lead,
            least_clearance=least,
        )
        warnings = narrow_warning("The cutter has", self.profile.edge.pieces_under(NARROW))
        if self.guided and least < _LEAST_CLEARANCE:
            warnings.append(
                f"At its diameter {2 * abs(points[falling.argmin()]):.4f} mm the cutter has only "
                f"{least:.2f}° of clearance behind the edge, and would rub. "
                f"Give it more {self.table}.side_clearance."
            )
        try:
            disc = self.disc
        except DesignError as error:
            return report, [*warnings, f"The cutter cannot be made: {error}"]
        report = replace(report, recess_diameter=2 * disc.recess, recess_depth=disc.recess_depth)
        return replace(report, useful_height=self.life, width=disc.width, bore=2 * disc.bore), warnings

    @property
    def _module(self) -> float:
        return 2 * self.profile.levels[1] / self.teeth

    @property
    def _longest(self) -> float:
        rates = 2 * self._sinking / self.profile.levels[0], self._thinning * self.teeth / _MOST_THINNING
        return 1 / max(*rates, 1 / LARGEST_LENGTH)

    @property
    def _slope(self) -> float:
        return math.tan(math.radians(self.design[f"{self.table}.rake_angle"]))

    @property
    def _sinking(self) -> float:
        return math.tan(self.cone) / (1 - math.tan(self.cone) * self._slope)

    @property
    def _thinning(self) -> float:
        return math.tan(self.side) / self.profile.levels[1]

    @cached_property
    def _crests(self) -> tuple[float, float]:
        """The polar angles of the tooth's tip, and of the root after it."""
        tip, root = (
            float(np.angle(curve.along(np.array([0.5 if self.profile.is_land(curve) else 1.0]))[0][0]))
            for curve in (self.profile.curves[self.profile.top - 1], self.profile.curves[-1])
        )
        return tip, root

    def _relieved(self, edge: Planar, reground: Floats) -> Planar:
        radius, angle, (tip, root) = np.abs(edge), np.angle(edge), self._crests
        side = 2 * np.sin(self.teeth * (angle - tip) / 2) * np.sin(self.teeth * (root - angle) / 2)
        return (radius - self._sinking * reground) * np.exp(1j * (angle - self._thinning * reground * side))

    def _body(self) -> Body:
        length, strips = self.disc.tooth_length, []

        def points(segment: Segment, t: Floats, v: Floats) -> Floats:
            return self.at(segment.points(t), v[:, None])

        for s in self.profile.section().segments:
            cone = Cone.holding(points(s, np.zeros(1), np.array([0, length]))[:, 0])
            strips.append(
                Strip(
                    FLANK if s.side else s.role, s.side, s.key, partial(points, s), None if s.side else cone
                )
            )
        return toothed_body(
            self.teeth,
            [Band(0.0, length, tuple(strips))],
            self.disc.turned_part(0.0),
            self.design["tolerance"],
        )

    def _depth(self, points: Floats) -> Floats:
        """Each point is taken back along the relief to the edge."""
        disc, (tip, root), xy, z = self.disc, self._crests, points[:, 0] + 1j * points[:, 1], points[:, 2]
        level = z - (disc.tip - np.abs(xy)) * disc.rake_slope
        behind = np.clip(level, 0, disc.tooth_length)
        seen, turn = (
            np.angle(xy) - self.twist * (z if self.guided else level),
            behind * math.tan(self.side) / disc.tip,
        )

        def miss(angle: Floats) -> Floats:
            wave = np.cos(self.teeth * (angle - (tip + root) / 2)) - math.cos(self.teeth * (root - tip) / 2)
            return angle - turn * wave - seen

        sunk = behind / (1 / math.tan(self.cone) - disc.rake_slope) if self.cone else 0.0
        edge = (np.abs(xy) + sunk) * np.exp(1j * solve(miss, seen - 2 * turn - 0.1, seen + 2 * turn + 0.1))
        return np.minimum(
            -self.profile.distance(edge),
            disc_depth(disc, level, disc.tooth_length - level, disc.rake_slope, points),
        )
