"""A disc cutter that rolls with the work, its stroke parallel to the work's axis or tilted to it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

import numpy as np

from gearsolid.envelope.branch import Branch, Contacts, arc_progress
from gearsolid.envelope.cutting import Blank, Cutting
from gearsolid.envelope.motion import Motion, Travel
from gearsolid.envelope.section import SIDES
from gearsolid.envelope.tool import SweptEdge
from gearsolid.geometry.arrays import Floats, Planar, evenly
from gearsolid.geometry.edge import CuttingEdge
from gearsolid.geometry.frames import frame, rotation
from gearsolid.geometry.minima import minimise
from gearsolid.geometry.pieces import Arc, Line, Shape
from gearsolid.geometry.roots import newton_between
from gearsolid.geometry.runs import intervals_within
from gearsolid.geometry.series import chebyshev_series, curve_of
from gearsolid.geometry.tolerances import NOISE

_Stretch: TypeAlias = tuple[Contacts, float, float]
_QUARTER = math.pi / 2
_NEAR_SADDLE = 0.02


class _Saddle(NamedTuple):
    """Where an arc is furthest from a contact. With a positive `margin` it has one at every g."""

    g: float
    u: float
    margin: float


@dataclass(frozen=True)
class Shaping:
    """The stroke sweeps the edge into a prism, whose axis crosses +X at `centre_distance` E.

    With c = cos(tilt) and s = 1, or -1 inside a ring, the point a + ib of the edge, once turned by the
    cutter's roll, lies in the section at z at x = E - s a, y = b / c + z tan(tilt). The work has then
    turned by the roll over k, the ratio of the teeth.

    Let the normal point at the angle g, and the point be h along it and t across it. Then n · v = 0 is

        t (k + s cos²g / c + s c sin²g) + s h (1 / c - c) sin g cos g + s z tan(tilt) cos g + c E sin g = 0

    It has no division by the tilt, so no tilt gives ordinary shaping. A helical cutter has no tilt. Its guide
    turns it by `twist` radians for each mm of stroke, and every section rolls as a spur cutter does.
    """

    teeth: int
    cutter_teeth: int
    centre_distance: float
    tilt: float = 0.0
    internal: bool = False
    twist: float = 0.0

    @cached_property
    def motion(self) -> Motion:
        across = (0, math.cos(self.tilt), -math.sin(self.tilt))
        mount = frame((self.centre_distance, 0, 0), x=(-self._sense, 0, 0), y=across)
        return Motion(Travel(1.0, -math.pi / self.teeth), Travel(self._ratio), mount)

    def upright(self) -> Floats:
        """The cutter in mid-stroke, its tooth on +X at full depth in the space after the first tooth."""
        return self.motion.placement(0.0) @ rotation(0, 0 if self.internal else math.pi)

    def cutting(self, edge: CuttingEdge, blank: Blank) -> Cutting:
        quick = _ClosedForm(self, edge)
        return Cutting(
            SweptEdge(edge, self.twist), self.motion, blank, self.teeth, self.internal, closed_form=quick
        )

    def branches(self, edge: CuttingEdge, side: str, z: float, reach: float) -> list[Branch]:
        window = self._window(edge, z, reach)
        hand = -SIDES[side]
        found = []
        for index, piece in enumerate(edge.side(side)):
            paced = self.tilt != 0 and isinstance(piece.shape, Arc)
            corner = isinstance(piece.shape, Arc) and piece.shape.radius == 0
            saddle = self._saddle(piece.shape, hand, z) if isinstance(piece.shape, Arc) else None
            # Where the two kinds of chart change over, each of them nearly has a corner.
            refine_near = (saddle.g, saddle.u) if saddle and abs(saddle.margin) < _NEAR_SADDLE else ()
            for chart, first, last in self._charts(piece.shape, hand, z, window, saddle, reach):
                at: Contacts = partial(self._place, piece.shape, chart, z)
                if self.tilt and first < last:
                    series, settled = chebyshev_series(
                        partial(self._with_contact, piece.shape, chart, z), first, last, NOISE / 20, (32,)
                    )
                    if settled and series[0, 0] - np.abs(series[1:, 0]).sum() > reach:
                        continue
                    if settled:
                        at = partial(_between, first, last, curve_of(series[:, :2], first, last), at)
                        chart = curve_of(series[:, 2:], first, last) if paced else chart
                contact = partial(arc_progress, chart) if paced else None
                found.append(Branch(piece.role, index, first, last, at, contact, corner, refine_near))
        return found

    def envelope(self, shape: Shape, z: float, u: Floats) -> tuple[Floats, Floats]:
        """Radius and angle at which an involute touches the work; `u` may lie beyond its ends."""
        return self._place(shape, partial(self._by_piece, shape, z, -_QUARTER, _QUARTER), z, u)

    def land_radius(self, level: float, z: float) -> float:
        g = self._normal_angle(np.array([level + 0j]), z, -_QUARTER, _QUARTER)
        return float(np.abs(self._in_section(level * np.exp(1j * g), z))[0])

    @cached_property
    def _sense(self) -> int:
        return -1 if self.internal else 1

    @cached_property
    def _ratio(self) -> float:
        return self.teeth / self.cutter_teeth

    def _in_section(self, turned: Planar, z: float) -> Planar:
        y = turned.imag / math.cos(self.tilt) + z * math.tan(self.tilt)
        return self.centre_distance - self._sense * turned.real + 1j * y

    def _place(self, shape: Shape, chart: Contacts, z: float, s: Floats) -> tuple[Floats, Floats]:
        return self._with_contact(shape, chart, z, s)[:2]

    def _with_contact(
        self, shape: Shape, chart: Contacts, z: float, s: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """The radius and the angle on the work, with the u and the g of that contact."""
        u, g = chart(s)
        point, normal = shape.at(u)
        placed = self._in_section(point * np.exp(1j * (roll := g - normal)), z)
        turn = (roll + self._sense * self.twist * z) / self._ratio
        return np.abs(placed), np.arctan2(placed.imag, placed.real) - turn, u, g

    def _misses_blank(self, line: Line, z: float, low: float, high: float, reach: float) -> bool:
        """Whether a line's contacts between two angles g all stay well clear of the radius `reach`."""
        radius, _, u, _ = self._with_contact(
            line, partial(self._on_line, line, z), z, low + (high - low) * evenly(129)
        )
        spare = np.abs(u[1:] - u[:-1]).max()
        near = (u > line.first - spare) & (u < line.last + spare)
        margin = np.abs(radius[1:] - radius[:-1])[near[1:] | near[:-1]].max(initial=0)
        return bool((self._sense * (radius[near] - reach) > margin).all())

    def _terms(self, g: Floats, z: float) -> tuple[Floats, Floats, Floats]:
        """The factors of t and of h in the equation of meshing, and the rest of it."""
        c, s = math.cos(self.tilt), self._sense
        sin, cos = np.sin(g), np.cos(g)
        skew = s * (1 / c - c) * cos
        rest = s * z * math.tan(self.tilt) * cos + c * self.centre_distance * sin
        return self._ratio + s * c + skew * cos, skew * sin, rest

    def _residual(self, seen: Planar, z: float, g: Floats) -> Floats:
        of_t, of_h, rest = self._terms(g, z)
        return seen.imag * of_t + seen.real * of_h + rest

    def _normal_angle(self, seen: Planar, z: float, low: float, high: float) -> Floats:
        """The g between two bounds at which points h + it are in contact."""
        c, t, h = math.cos(self.tilt), seen.imag, seen.real
        skew = self._sense * (1 / c - c)
        along, offset = c * self.centre_distance, self._sense * z * math.tan(self.tilt)
        of_t = self._ratio + self._sense * c
        facing = 1 if low < 0 < high else -1
        cosine = facing * np.sqrt(np.maximum(1 - (t * of_t / along) ** 2, 0))
        lean = t * (of_t + skew * cosine**2) + offset * cosine
        g = np.arcsin(np.clip(-lean / np.maximum(along + h * skew * cosine, along / 4), -1, 1))
        if facing < 0:
            g = math.copysign(math.pi, low) - g
        if self.tilt == 0:
            return g
        fixed, waving = t * (of_t + skew / 2), skew / 2 * (t - 1j * h)

        def residual(g: Floats) -> tuple[Floats, Floats]:
            turn = np.exp(1j * g)
            once, twice = (offset - 1j * along) * turn, waving * turn * turn
            value, slope = fixed + once.real + twice.real, -facing * (once.imag + 2 * twice.imag)
            # The slope to a parabola's root: by a saddle the root is all but double, and a tangent is slow.
            square = slope * slope + 2 * value * (once.real + 4 * twice.real)
            return facing * value, (slope + np.sqrt(np.maximum(square, 0))) / 2

        return newton_between(residual, g, low, high)

    def _window(self, edge: CuttingEdge, z: float, reach: float) -> tuple[float, float]:
        """The cutter's rolls outside which its tooth is clear of the blank."""
        roll = math.tau * evenly(181) - math.pi
        radii = edge.root + (edge.tip - edge.root) * evenly(3)[:, None]
        gap = (self._sense * (np.abs(self._in_section(radii * np.exp(1j * roll), z)) - reach)).min(0)
        inside = roll[gap <= max(gap.min(), 0)]
        margin = edge.pitch + (roll[1] - roll[0])
        return max(inside[0] - margin, -math.pi), min(inside[-1] + margin, math.pi)

    def _charts(
        self,
        shape: Shape,
        hand: int,
        z: float,
        window: tuple[float, float],
        saddle: _Saddle | None,
        reach: float,
    ) -> Iterator[_Stretch]:
        """Every contact of a piece, in parameters that do not fold.

        A point meets the pitch circle's tangent twice or not at all, so the piece's own parameter
        folds on lines, and on arcs centred outside the pitch circle. Those follow g instead.
        """
        charts: list[Contacts]
        if isinstance(shape, Line):
            charts = [partial(self._on_line, shape, z)]
            low, high = window[0] + shape.normal, window[1] + shape.normal
            if self._misses_blank(shape, z, low, high, reach):
                return
        elif isinstance(shape, Arc) and saddle:
            if saddle.margin <= 0:
                yield from self._along_piece(shape, hand, z, window, saddle.g)
                return
            # Only an arc that turns past the radius through its centre faces the cutter's axis.
            reaches = max(abs(u - cmath.phase(shape.centre)) for u in (shape.first, shape.last))
            backs = (0, hand) if reaches > _QUARTER else (0,)
            charts = [partial(self._on_arc, shape, z, back) for back in backs]
            low, high = window[0] + shape.first, window[1] + shape.last
            low, high = (low, min(high, _QUARTER)) if hand < 0 else (max(low, -_QUARTER), high)
        else:
            yield from self._along_piece(shape, hand, z, window, hand * _QUARTER)
            return
        for chart in charts:
            spans = intervals_within(partial(_piece_parameter, chart), low, high, shape.first, shape.last)
            yield from ((chart, first, last) for first, last in spans)

    def _along_piece(
        self, shape: Shape, hand: int, z: float, window: tuple[float, float], steepest: float
    ) -> Iterator[_Stretch]:
        """The contacts on either side of g = `steepest`, by the piece's own parameter."""
        near, far = sorted((steepest, -hand * _QUARTER)), sorted((steepest, 3 * hand * _QUARTER))
        yield partial(self._by_piece, shape, z, near[0], near[1]), shape.first, shape.last
        point, normal = shape.at(shape.first + (shape.last - shape.first) * evenly(9))
        g = hand * np.clip(hand * (normal + window[hand > 0]), hand * steepest, 3 * _QUARTER)
        if (hand * self._residual(point * np.exp(-1j * normal), z, g) < 0).any():
            yield partial(self._by_piece, shape, z, far[0], far[1]), shape.first, shape.last

    def _saddle(self, arc: Arc, hand: int, z: float) -> _Saddle:
        def lean(g: Floats) -> Floats:
            return -hand * self._arc_terms(arc, z, g)[1]

        if self.tilt == 0:
            place = np.array([hand * _QUARTER])
            value = lean(place)
        else:
            ends = sorted((0.0, hand * math.pi))
            place, value = minimise(lean, np.array(ends[:1]), np.array(ends[1:]), rounds=3)
            if abs(value[0] + 1) < _NEAR_SADDLE:
                place, value = minimise(lean, place - 0.01, place + 0.01, rounds=6)
        u = self._arc_terms(arc, z, place)[0] + hand * _QUARTER
        return _Saddle(float(place[0]), float(u[0]), float(value[0]) + 1)

    def _arc_terms(self, arc: Arc, z: float, g: Floats) -> tuple[Floats, Floats]:
        """On an arc the equation reads sin(u - first value) = second value."""
        of_t, of_h, rest = self._terms(g, z)
        size = abs(arc.centre) * np.hypot(of_t, of_h)
        return cmath.phase(arc.centre) + np.arctan2(of_h, of_t), (arc.radius * of_h + rest) / size

    def _on_arc(self, arc: Arc, z: float, back: int, g: Floats) -> tuple[Floats, Floats]:
        middle, sine = self._arc_terms(arc, z, g)
        turn = np.arcsin(np.clip(sine, -1, 1))
        return middle + (back * math.pi - turn if back else turn), g

    def _on_line(self, line: Line, z: float, g: Floats) -> tuple[Floats, Floats]:
        start = line.start * cmath.exp(-1j * line.normal)
        of_t, of_h, rest = self._terms(g, z)
        return -(start.real * of_h + rest) / of_t - start.imag, g

    def _by_piece(self, shape: Shape, z: float, low: float, high: float, u: Floats) -> tuple[Floats, Floats]:
        point, normal = shape.at(u)
        return u, self._normal_angle(point * np.exp(-1j * normal), z, low, high)


@dataclass(frozen=True)
class _ClosedForm:
    machine: Shaping
    edge: CuttingEdge

    def branches(self, side: str, level: float, reach: float) -> list[Branch]:
        return self.machine.branches(self.edge, side, level, reach)

    def land_radius(self, tip: bool, level: float) -> float:
        return self.machine.land_radius(self.edge.tip if tip else self.edge.root, level)


def _piece_parameter(chart: Contacts, s: Floats) -> Floats:
    return chart(s)[0]


def _between(first: float, last: float, quick: Contacts, exact: Contacts, s: Floats) -> tuple[Floats, Floats]:
    """A series holds only between its ends, and a flank is continued past them to measure its undercut."""
    return quick(s) if s.size and first <= s.min() and s.max() <= last else exact(s)
