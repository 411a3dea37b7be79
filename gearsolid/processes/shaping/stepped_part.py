"""A helical cutter's solid: a spur cutter's, with each edge moved along the guide on to its rake face."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from gearsolid.envelope.section import Section, Segment
from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import frame, in_space, turned
from gearsolid.geometry.roles import Role
from gearsolid.geometry.roots import solve
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION, NOISE
from gearsolid.processes.shaping.disc import Disc
from gearsolid.processes.shaping.sharpening import Sharpening
from gearsolid.solid.analytic import Circle, Cylinder, Plane, Straight
from gearsolid.solid.body import Ref, Use, backwards
from gearsolid.solid.builder import Builder
from gearsolid.solid.fitting import Band
from gearsolid.solid.hub import Hub
from gearsolid.solid.nets import Strip

_ROLES = (Role("step"), Role("rake face"))
_SAMPLES = np.linspace(0, 1, 9)


@dataclass(frozen=True)
class Stepped:
    """The cutter once `reground`. Behind the `life`, its edges pass smoothly on to the plane at its back."""

    face: Sharpening
    disc: Disc
    life: float
    reground: float

    def divided(self, section: Section) -> Section:
        """Each segment of it lies on one plane of the face; its source counts from the tooth's own."""
        radii, angles = np.array([segment.polar(_SAMPLES) for segment in section.segments]).swapaxes(0, 1)
        planes = self.face.place(radii, angles).astype(int).tolist()
        chords = np.hypot(radii[:, -1] - radii[:, 0], radii[:, 0] * (angles[:, -1] - angles[:, 0])).tolist()
        parts: list[Segment] = []
        for n, (segment, row) in enumerate(zip(section.segments, planes, strict=True)):
            if min(row) < max(row):
                parts += self._parts(segment, row, radii[n], angles[n])
            elif chords[n] > KERNEL_RESOLUTION:
                parts.append(_on_plane(segment, row[0]))
        return replace(section, segments=tuple(parts))

    def screwed(self, band: Band) -> Band:
        def points(strip: Strip, t: Floats, v: Floats) -> Floats:
            flat = strip.points(t, v)
            xy, level = flat[..., 0] + 1j * flat[..., 1], flat[..., 2]
            z = level + self.face.height(xy)
            if band.stop > self.life:
                back = level + self.disc.face(self.disc.hub, self.disc.rise)
                z += (back - z) * (np.maximum(level - self.life, 0) / (self.disc.last_edge - self.life)) ** 2
            return in_space(xy * np.exp(1j * self.face.twist * z), z)

        return replace(band, strips=tuple(replace(s, points=partial(points, s)) for s in band.strips))

    def hub(self) -> Hub:
        """It ends at the floor of the recess."""
        whole = self.disc.turned_part(self.reground)
        return replace(whole, meridian=whole.meridian[:-2], roles=whole.roles[:-2], front=self._front)

    def _parts(self, segment: Segment, planes: list[int], radii: Floats, angles: Floats) -> Iterator[Segment]:
        """The `planes`, `radii` and `angles` are those of its samples."""
        crossed = [
            (n, line + 1) for n, ends in enumerate(pairwise(planes)) for line in range(min(ends), max(ends))
        ]
        cells, lines = np.array(crossed).T
        low, high = _SAMPLES[cells], _SAMPLES[cells + 1]
        before, after = (self.face.past(radii[n], angles[n], lines) for n in (cells, cells + 1))
        if segment.side:
            found = solve(
                lambda t: self.face.past(*segment.polar(t), lines), low, high, before, after, NOISE / 10
            )
        else:  # on a land the angle is linear
            found = low + (high - low) * before / (before - after)
        cuts = sorted(zip(found.tolist(), (lines - (after < before)).tolist(), strict=True))
        parts, seen = segment.split([t for t, _ in cuts]), Counter[int]()
        for part, plane in zip(parts, [planes[0], *(plane for _, plane in cuts)], strict=True):
            if part.chord > KERNEL_RESOLUTION:
                yield _on_plane(replace(part, repeat=seen[plane]) if seen[plane] else part, plane)
                seen[plane] += 1

    def _front(self, builder: Builder, outline: list[Use]) -> list[Use]:
        """Add the rake faces, the steps and the wall of the recess; and give the outline of its floor."""
        face, count, turn = self.face, builder.count, self.face.twist * self.reground
        corners = [*face.step, face.step[0] + face.pitch]
        apex, radius = face.apex + self.reground, self.disc.recess

        def on_wall(plane: int, first: float, angle: Floats) -> Floats:
            xy = radius * np.exp(1j * (first + angle))
            return in_space(xy * cmath.exp(1j * turn), apex + (xy * face.gradients[plane].conjugate()).real)

        feet = [builder.vertex(on_wall(2, angle, np.zeros(1))[0], repeated=True) for angle in face.step]
        feet.append(Ref(feet[0].item, 1))
        runs = self._runs(builder, outline)
        heads = [
            Ref(builder.edges[run[0].edge].start.item, builder.edges[run[0].edge].start.turn + run[0].turn)
            for run in runs
        ]
        lines = [
            builder.edge(Straight(builder.point(foot), builder.point(head)), foot, head, repeated=True)
            for foot, head in zip(feet, heads, strict=False)
        ]
        lines.append(lines[0]._replace(turn=1))
        rim = []
        for index, (run, role) in enumerate(zip(runs, _ROLES, strict=True)):
            first, last = corners[index : index + 2]
            rim.append(
                builder.curve(partial(on_wall, 2 + index, first), last - first, *feet[index : index + 2])
            )
            builder.edges[-1] = replace(builder.edges[-1], repeated=True)
            gradient = face.gradients[2 + index] * cmath.exp(1j * turn)
            x, y, z = np.array([gradient.real, gradient.imag, -1]) / math.hypot(abs(gradient), 1)
            loop = [rim[-1], lines[index + 1], *backwards([lines[index], *run])]
            _add_plane(builder, role, Plane((0.0, 0.0, apex), (x, y, z)), loop)
        start = (corners[0] + turn) % math.tau
        circle = Circle(radius, self.disc.recess_depth, start, start + math.tau)
        corner = builder.vertex(circle.at(np.array([start]))[0])
        floor, seam = builder.edge(circle, corner, corner), builder.line(feet[0], corner)
        lower = [use._replace(turn=copy) for copy in range(count) for use in rim]
        loop = [floor, *backwards([seam]), *backwards(lower), seam]
        builder.face("recess", Cylinder(frame(), radius), [loop], flipped=True, role=Role("recess"))
        return [floor]

    def _runs(self, builder: Builder, outline: list[Use]) -> list[list[Use]]:
        """The edges of the step after the first tooth, and those of the next tooth's rake face."""

        def plane(use: Use) -> int:
            curve = builder.edges[use.edge].curve
            assert curve is not None
            x, y, z = curve.at(np.array([(curve.first + curve.last) / 2]))[0]
            seen = np.array([complex(x, y) * cmath.exp(-1j * self.face.twist * z)])
            return int(self.face.place(np.abs(seen), np.angle(seen))[0]) + 2 * use.turn

        runs = [
            (index, [*run]) for index, run in groupby(outline[: 3 * len(outline) // builder.count], plane)
        ]
        wanted = [run for index, run in runs if index in (2, 3)]
        if len(wanted) != 2:
            raise GeometryError("the step between two rake faces runs into a tooth")
        return wanted


def _on_plane(segment: Segment, plane: int) -> Segment:
    return segment if plane == 1 else replace(segment, branch=replace(segment.branch, source=plane - 1))


def _add_plane(builder: Builder, role: Role, plane: Plane, loop: list[Use]) -> None:
    for use in loop:
        curve = builder.edges[use.edge].curve
        assert curve is not None
        points = turned(
            curve.at(curve.first + _SAMPLES * (curve.last - curve.first)), use.turn * builder.pitch
        )
        builder.loosen(use.edge, float(np.abs((points - plane.origin) @ plane.normal).max()))
    builder.face(role.name, plane, [loop], repeated=True, role=role)
