"""A section set back into its material, or turned down at its tips."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from numpy.polynomial import chebyshev

from gearsolid.envelope.branch import Branch
from gearsolid.envelope.closing import trim
from gearsolid.envelope.section import SIDES, Section, Segment, land
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.roles import ROOT, TIP
from gearsolid.geometry.roots import invert
from gearsolid.geometry.series import chebyshev_series, chebyshev_values
from gearsolid.geometry.tolerances import HAIR, KERNEL_RESOLUTION, LARGEST_GAP

_CORNERS = 1000
"""Added to the source of the arc that a hollow corner leaves."""
_SMOOTH = 1e-6
"""In radians: directions that differ by less make no corner."""
_SHARES = np.linspace(0, 1, 33)


class Offsets:
    """The outlines parallel to one section. As with a tool's branches, trimming removes what others
    overcut."""

    def __init__(self, section: Section) -> None:
        self.section, self.sense = section, 1 if section.tip_radius > section.root_radius else -1
        self.curves = {segment: _Curve(segment) for segment in section.segments if segment.side}

    def at(self, setback: float, tip: float) -> Section:
        """With the tips at the radius `tip` at most. Raises CutThrough if that leaves no whole tooth."""
        section, sense = self.section, self.sense
        tip = sense * min(sense * tip, sense * section.tip_radius - setback)
        if not setback and tip == section.tip_radius:
            return section
        if (not setback or setback < self._smooth_until) and (quick := self._untrimmed(setback, tip)):
            return quick
        left, right = (self._branches(side, sense * setback) for side in SIDES)
        found = trim(left, right, section.teeth, section.z, section.root_radius - sense * setback, tip)
        states = {segment.key: segment.state for segment in section.segments}
        return replace(found, segments=tuple(replace(s, state=states.get(s.key)) for s in found.segments))

    @cached_property
    def _smooth_until(self) -> float:
        """Up to this setback the walls get no cusp and no crossing: half of their least convex radius."""
        bend = 0.0
        for side, sign in SIDES.items():
            radius, angle, way = map(
                np.concatenate,
                zip(*(self.curves[s].at(_SHARES[::-sign]) for s in self.section.wall(side)), strict=True),
            )
            points, ways = radius * np.exp(1j * angle), way * np.exp(1j * angle)
            turns = np.angle(ways / np.concatenate([1j * np.exp(1j * angle[:1]), ways[:-1]]))
            steps = np.abs(np.diff(points, prepend=points[0]))
            if (np.abs(turns[:: len(_SHARES)]) > _SMOOTH).any():
                return 0.0
            bend = max(bend, float((-sign * self.sense * turns / (steps + _SMOOTH)).max()))
        return 0.5 / max(bend, 1 / self.section.root_radius)

    def _untrimmed(self, setback: float, tip: float) -> Section | None:
        """The section where only the tip cuts the walls; None unless they clearly stay apart."""
        section, sense, walls, thinnest = self.section, self.sense, {}, 0.0
        for side, sign in SIDES.items():
            space, wall, leans = sign * math.pi / section.teeth, [], []
            for own in section.wall(side):
                branch = Branch(
                    own.role,
                    own.branch.source,
                    0.0,
                    1.0,
                    partial(self.curves[own].moved, sense * setback, space),
                )
                radii, angles = branch.at(places := _SHARES[::-sign])
                foot, head, topped = float(places[0]), float(places[-1]), sense * (radii[-1] - tip) > 0
                if topped:
                    head = float(
                        invert(
                            partial(_height, branch, sense), places, sense * radii, np.array([sense * tip])
                        )[0]
                    )
                first, last = (foot, head)[::-sign]
                wall.append(Segment(side, branch, first, last, space, own.state, own.repeat))
                leans += [*sign * (angles[sense * (radii - tip) < 0] + space), *sign * wall[-1].ends[1]]
                if topped:
                    break
            if wall[-1].chord < LARGEST_GAP or abs(wall[-1].ends[0][int(sign < 0)] - tip) > HAIR:
                return None
            walls[side], thinnest = wall, thinnest + min(leans)
        left, right, root = walls["left"], walls["right"], section.root_radius - sense * setback
        top = land(TIP, tip, right[-1].ends[1][1], left[-1].ends[1][0])
        bottom = land(ROOT, root, left[0].ends[1][1], right[0].ends[1][0] + math.tau / section.teeth)
        segments = (*right, top, *left[::-1], *[bottom] * (bottom.chord > KERNEL_RESOLUTION))
        return (
            Section(section.z, section.teeth, root, tip, segments) if thinnest * tip > LARGEST_GAP else None
        )

    def _branches(self, side: str, setback: float) -> list[Branch]:
        sign, branches = SIDES[side], []
        space, foot = sign * math.pi / self.section.teeth, float(side == "left")
        below = 0j
        for index, segment in enumerate(self.section.wall(side)):
            curve, source = self.curves[segment], segment.branch.source
            branches.append(Branch(segment.role, source, 0.0, 1.0, partial(curve.moved, setback, space)))
            (radius, _), (angle, _), ways = curve.at(np.array([foot, 1 - foot]))
            # Directions are taken from the radius, so that of the root is i.
            before, after = cmath.phase((below or 1j) / 1j), cmath.phase(ways[0] / 1j)
            if setback and sign * self.sense * math.remainder(after - before, math.tau) > _SMOOTH:
                arc = partial(_about, radius, angle - space, setback)
                after = before + math.remainder(after - before, math.tau)
                branches.append(
                    Branch(segment.role, _CORNERS + index, min(before, after), max(before, after), arc)
                )
            below = ways[1]
        return branches


class _Curve:
    """A segment as a Chebyshev series, which gives its direction too."""

    def __init__(self, segment: Segment) -> None:
        self.series = chebyshev_series(segment.polar, 0.0, 1.0)[0]
        self.series = np.hstack([self.series, np.pad(chebyshev.chebder(self.series), ((0, 1), (0, 0)))])

    def at(self, t: Floats) -> tuple[Floats, Floats, Planar]:
        """Radius, angle, and the unit tangent as its radial part + i its tangential one."""
        radius, angle, rising, turning = chebyshev_values(self.series, 2 * t - 1).T
        way = rising + 1j * radius * turning
        return radius, angle, way / np.abs(way)

    def moved(self, setback: float, space: float, t: Floats) -> tuple[Floats, Floats]:
        radius, angle, way = self.at(t)
        point = radius + 1j * way * setback
        return np.abs(point), angle - space + np.angle(point)


def _about(radius: float, angle: float, setback: float, lean: Floats) -> tuple[Floats, Floats]:
    point = radius - setback * np.exp(1j * lean)
    return np.abs(point), angle + np.angle(point)


def _height(branch: Branch, sense: int, t: Floats) -> Floats:
    return sense * branch.at(t)[0]
