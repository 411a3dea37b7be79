"""The serrations of a plunge shaving cutter: where the grooves lie on each tooth, and how deep they are."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearsolid.envelope.section import SIDES
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.spline import Patch
from gearsolid.parts.limits import at_most, rounded
from gearsolid.processes.shaving.serrated_body import Grooves, serrated_body
from gearsolid.processes.shaving.shaver_teeth import ShaverTeeth
from gearsolid.solid.body import Body

_MOST_GROOVES = 4000
"""On one side of all the teeth."""
_NARROWEST_LAND = 0.01


@dataclass(frozen=True)
class Serrations:
    """The grooves of each tooth lie a `stagger` further along the axis than those of the tooth before."""

    teeth: ShaverTeeth

    @property
    def pitch(self) -> float:
        return float(self.teeth.design["shaver.serration_pitch"])

    @cached_property
    def stagger(self) -> float:
        """A whole number of pitches over all the teeth, so that the pattern closes.

        In each of its turns a tooth of the gear meets a tooth of the cutter as many further on as the gear
        has teeth. With no stroke along the axis, only the stagger moves the cutting edges over it.
        """
        design, count = self.teeth.design, self.teeth.setup.cutter.teeth
        wanted = design["shaver.serration_feed"] or self.pitch / 8
        if wanted > self.pitch / 2:
            raise design.error(
                "shaver.serration_feed",
                "this is over half the pitch",
                at_most(self.pitch / 2),
            )
        rounds = np.arange(1, count)
        feeds = self._feed(rounds * self.pitch / count)
        if feeds.max() < self.pitch / count / 2:
            problem = (
                "each tooth of the gear always meets the same tooth of the cutter, so no stagger can work"
            )
            raise design.error(
                "shaver.teeth", problem, "Give a number that has no factor in common with the gear's"
            )
        misses = np.where(feeds < self.pitch / count / 2, np.inf, np.abs(feeds - wanted))
        return float(rounds[misses.round(9).argmin()] * self.pitch / count)

    @property
    def feed(self) -> float:
        return float(self._feed(np.array(self.stagger)))

    @cached_property
    def levels(self) -> list[Floats]:
        """For each tooth, where its grooves start and end. Half a land is kept at each end face."""
        design, setup, pitch = self.teeth.design, self.teeth.setup, self.pitch
        width, half = design["shaver.serration_width"] or pitch / 2, setup.face_width / 2
        least, most = max(setup.face_width * setup.cutter.teeth / _MOST_GROOVES, 4 * _NARROWEST_LAND), half
        if not least <= pitch <= most:
            remedy = (
                f"Give {rounded(least, up=True)} to {rounded(most)} mm" if least < most else "Take it out"
            )
            raise design.error("shaver.serration_pitch", "this gives too many grooves, or too few", remedy)
        if width > pitch - _NARROWEST_LAND:
            remedy = at_most(pitch - _NARROWEST_LAND)
            raise design.error("shaver.serration_width", "the grooves leave no land between them", remedy)
        steps, levels = np.arange(-math.ceil(half / pitch) - 1, math.ceil(half / pitch) + 1), []
        for tooth in range(setup.cutter.teeth):
            middles = steps * pitch + tooth * self.stagger % pitch
            levels.append(
                np.add.outer(middles[np.abs(middles) <= half - pitch / 2], [-width / 2, width / 2]).ravel()
            )
        return levels

    @cached_property
    def angle(self) -> float:
        """The groove's depth at the tip, as an angle."""
        setup, normal = self.teeth.setup, math.cos(self.teeth.setup.cutter.helix_angle)
        if self.teeth.groove_depth > (most := 0.45 * setup.tip_thickness * normal):
            problem = "the grooves of the two flanks leave next to no tip between them"
            raise self.teeth.design.error("shaver.serration_depth", problem, at_most(most))
        return self.teeth.groove_depth / normal / setup.active[1]

    @cached_property
    def foot(self) -> float:
        """The grooves open into the root clearance where it is widest, at this share of its arc."""
        return min(math.pi / 2 / float(self.teeth.clearance(np.zeros(1))[2][0]), 0.95)

    def check(self) -> None:
        """Raise DesignError if there can be no such grooves."""
        _ = self.levels, self.angle

    def body(self, smooth: Body) -> Body:
        half = self.teeth.setup.face_width / 2
        patches = [face.surface for face in smooth.faces if isinstance(face.surface, Patch)]
        if any(patch.v.knots[0] > -half or patch.v.knots[-1] < half for patch in patches):
            problem = "a relief starts so near an end of the profile that it runs off the cutter's flank"
            raise self.teeth.design.error(
                "shaver.serration_pitch", problem, "Start the relief further in, or give no serrations"
            )
        grooves = Grooves(self.levels, self.foot, self.angle)
        return serrated_body(smooth, self.teeth.hub, grooves, self.teeth.design["tolerance"])

    def depth(self, points: Floats) -> Floats:
        """How far points lie outside every groove."""
        teeth, count = self.teeth, self.teeth.setup.cutter.teeth
        radius, angle, z = teeth.on_first_tooth(points)
        tooth = (
            np.round((np.arctan2(points[:, 1], points[:, 0]) - angle) * count / math.tau).astype(int) % count
        )
        beside = np.array(
            [
                np.maximum(self.levels[n][::2] - height, height - self.levels[n][1::2]).min(initial=np.inf)
                for n, height in zip(tooth.tolist(), z.tolist(), strict=True)
            ]
        )
        middle, size, sweep = teeth.clearance(z)
        tip, behind = teeth.setup.active[1], []
        for side, sign in SIDES.items():
            low, turn = teeth.on_clearance(sign, middle, size, self.foot * sweep)
            foot = low * np.exp(1j * (turn + sign * math.pi / count))
            floor = tip * np.exp(1j * (teeth.angle(side, np.array(tip), z) - sign * self.angle)) - foot
            inside = -sign * ((radius * np.exp(1j * angle) - foot) / floor).imag * np.abs(floor)
            behind.append(np.maximum(inside, low - radius))
        return np.maximum(beside, np.minimum(*behind))

    def _feed(self, stagger: Floats) -> Floats:
        return np.abs((stagger * self.teeth.setup.gear.teeth + self.pitch / 2) % self.pitch - self.pitch / 2)
