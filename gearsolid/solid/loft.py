"""From bands of strips to the teeth of a body. Neighbours share their edges; nothing is sewn."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import accumulate

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, evenly, lengths
from gearsolid.geometry.frames import turned
from gearsolid.geometry.spline import Basis, Patch, Spline
from gearsolid.geometry.tolerances import NUDGE, ROUND_OFF
from gearsolid.solid.analytic import Circle, Cone, Curve, FaceSurface, Plane, Straight, Torus
from gearsolid.solid.body import Face, Ref, Use, backwards
from gearsolid.solid.builder import Builder
from gearsolid.solid.fairing import curve_running_on, evenly_paced, running_on, without_kinks
from gearsolid.solid.fitting import Band, fit
from gearsolid.solid.nets import Net, Strip, let_slip

SLIVER = 0.1
"""A face narrower than this share of the tolerance is left to its neighbours."""
_OVERRUN = 0.25
"""How far surfaces run on past the end faces, as a share of the tooth's depth."""
_LEAST_CREASE = 1e-3
"""In radians. Normals that differ by less do so through the fit's error."""
_CREASE_PROBES = np.add.outer([0, NUDGE], [0.25, 0.5, 0.75]).ravel()


@dataclass(frozen=True)
class Teeth:
    """The counter-clockwise outlines of all the teeth at both ends, and their measured error."""

    bottom: list[Use]
    top: list[Use]
    error: float


@dataclass
class _Level:
    """Where two bands meet, or one ends: the strips that have a width there, and their vertices."""

    keys: list[Hashable]
    vertices: list[Ref]
    edges: dict[Hashable, Use] = field(default_factory=dict)

    def corners(self, row: Sequence[Net]) -> list[Ref]:
        """The vertex at the start of each strip of a band, and at the end of the last."""
        passed = accumulate((net.strip.key in self.keys for net in row), initial=0)
        return [Ref(self.vertices[n % len(self.keys)].item, n // len(self.keys)) for n in passed]


def loft(
    builder: Builder, bands: Sequence[Band], tolerance: float, internal: bool = False, overrun: bool = True
) -> Teeth:
    """Add the teeth's faces to `builder`. Raises GeometryError if they miss the tolerance.

    With `overrun`, their surfaces run on past both ends.
    """
    sliver = SLIVER * tolerance
    widths = [[_greatest_width(s, b.first_nodes(), sliver) for s in b.strips] for b in bands]
    dropped = max((w for row in widths for w in row if w < sliver), default=0.0)
    bands = [
        replace(band, strips=tuple(s for s, w in zip(band.strips, row, strict=True) if w >= sliver))
        for band, row in zip(bands, widths, strict=True)
    ]
    nets = fit(evenly_paced(bands) if overrun else bands, tolerance)
    levels = [_level(builder, a, b, sliver) for a, b in zip([[], *nets], [*nets, []], strict=True)]
    x, y, z = np.concatenate([net.truth[0] for net in nets[0]]).T
    past = _OVERRUN * float(max(np.ptp(np.hypot(x, y)), np.ptp(z))) if overrun else 0.0
    sides = [
        _sides(
            builder,
            row,
            levels[index],
            levels[index + 1],
            (past * (index == 0), past * (index == len(nets) - 1)),
        )
        for index, row in enumerate(nets)
    ]
    for below, above, level in zip(nets, nets[1:], levels[1:], strict=False):
        for key in level.keys:
            _find(above, key).poles[0] = _find(below, key).poles[-1]
    error = max(dropped, *(_error(row, sliver) for row in nets))

    @cache
    def continues(index: int, key: Hashable) -> bool:
        if not 0 < index < len(bands) or bands[index].crease or key not in levels[index].keys:
            return False
        return not (bands[index].may_bend and _bends(_find(nets[index - 1], key), _find(nets[index], key)))

    rounding = 0.0
    for first, row in enumerate(nets):
        for key in (net.strip.key for net in row if not continues(first, net.strip.key)):
            last = next(index for index in range(first + 1, len(levels)) if not continues(index, key))
            span, ends = slice(first, last), (levels[first], levels[last])
            face = _face(builder, key, nets[span], sides[span], ends, internal)
            if isinstance(face.surface, Patch):
                # A STEP reader finds the pcurves anew, and overlooks a sharp bend at the end of a long edge.
                sharp = any(band.may_bend for band in bands[first + 1 : last])
                face, moved = without_kinks(face, builder, sliver, tolerance / 2 if sharp else math.inf)
                face = running_on(face, past * (first == 0), past * (last == len(nets)))
                rounding = max(rounding, moved)
            builder.face(**vars(face))
    error += rounding
    if not error <= tolerance:
        raise GeometryError(f"the fitted surfaces are {error * 1e3:.3g} µm off, beyond the tolerance")
    bottom, top = (
        [Use(edge, turn) for turn in range(builder.count) for edge in edges]
        for edges in ([level.edges[key].edge for key in level.keys] for level in (levels[0], levels[-1]))
    )
    return Teeth(bottom, top, error)


def _width(rows: Floats) -> float:
    return float(lengths(rows[..., 1:, :] - rows[..., :-1, :]).sum(axis=-1).max())


def _greatest_width(strip: Strip, rows: Floats, enough: float) -> float:
    """Most strips show in their first row that they are wide enough."""
    width = _width(strip.points(evenly(3), rows[:1]))
    return width if width >= enough else _width(strip.points(evenly(3), rows))


def _error(row: Sequence[Net], enough: float) -> float:
    errors = [net.errors(enough) for net in row]
    let_slip(row, errors, 3 * enough, settled=True)
    worst = 0.0
    for net, found in zip(row, errors, strict=True):
        if (error := found.max()) > 3 * enough:
            error = np.minimum(found, net.errors(3 * enough, search=True)).max()
        if cone := net.strip.cone:
            points = net.truth.reshape(-1, 3)
            error = max(error, lengths(cone.at(cone.parameters(points)) - points).max())
        worst = max(float(error), worst)
    return worst


def _bends(below: Net, above: Net) -> bool:
    """Whether the true surface has a crease where two nets of a face meet."""
    if (cone := below.strip.cone) is not None:
        return cone != above.strip.cone
    tangents = []
    for net, low, high, end in ((below, -2, -1, 1), (above, 0, 1, 0)):
        here, beside = net.across.evaluate(net.poles[[low, high]].swapaxes(0, 1), _CREASE_PROBES).reshape(
            2, 3, 2, 3
        )
        tangents.append([(beside - here)[:, end], here[:, 1] - here[:, 0]])
    found = np.cross(*np.array(tangents).swapaxes(0, 1))
    found /= lengths(found)[..., None]
    return bool(lengths(found[0] - found[1]).max() > _LEAST_CREASE)


def _find(row: Sequence[Net], key: Hashable) -> Net:
    return next(net for net in row if net.strip.key == key)


def _level(builder: Builder, below: Sequence[Net], above: Sequence[Net], sliver: float) -> _Level:
    ends = [{n.strip.key: n.truth[end] for n in row} for row, end in ((below, -1), (above, 0)) if row]
    keys = [key for key in ends[0] if all(key in end and _width(end[key]) >= sliver for end in ends)]
    return _Level(keys, [builder.vertex(ends[0][key][0], repeated=True) for key in keys])


def _sides(
    builder: Builder, row: Sequence[Net], bottom: _Level, top: _Level, past: tuple[float, float]
) -> list[Use]:
    """Make the nets of a band meet exactly, and return the upward edges before and after each."""
    starts, ends = bottom.corners(row), top.corners(row)
    uses = []
    for index, net in enumerate(row):
        net.poles[0, 0], net.poles[-1, 0] = builder.point(starts[index]), builder.point(ends[index])
        for end, level in ((0, bottom), (-1, top)):
            if net.strip.key not in level.keys:
                net.poles[end] = net.poles[end, 0]
        poles = net.poles[:, 0].copy()
        row[index - 1].poles[:, -1] = poles if index else turned(poles, builder.pitch)
        curve: Curve = (
            Straight(*poles) if len(poles) == 2 else curve_running_on(Spline(net.along, poles), *past)
        )
        uses.append(builder.edge(curve, starts[index], ends[index], repeated=True))
    return [*uses, uses[0]._replace(turn=1)]


def _across(builder: Builder, row: Sequence[Net], key: Hashable, level: _Level, end: int) -> Use:
    """The edge along the bottom (`end` 0) or the top (-1) of a strip, with its pcurve."""
    if key in level.edges:
        return level.edges[key]
    index = [net.strip.key for net in row].index(key)
    net, (start, stop) = row[index], level.corners(row)[index : index + 2]
    v = net.v[end]
    if key not in level.keys:
        return builder.along(builder.edge(None, start, stop, repeated=True), (0, v), (1, v))
    if cone := net.strip.cone:
        ends = cone.parameters(net.poles[end])
        x, y, z = cone.at(np.array([[0.0, ends[:, 1].mean()]]))[0]
        first = ends[0, 0] % math.tau
        arc = Circle(math.hypot(x, y), z, first, first + (ends[1, 0] - ends[0, 0]) % math.tau)
        use = builder.edge(arc, start, stop, repeated=True)
    else:
        curve = Spline(net.across, net.poles[end].copy())
        use = builder.along(builder.edge(curve, start, stop, repeated=True), (0, v), (1, v))
    level.edges[key] = use
    return use


def _face(
    builder: Builder,
    key: Hashable,
    rows: Sequence[Sequence[Net]],
    sides: Sequence[Sequence[Use]],
    levels: tuple[_Level, _Level],
    internal: bool,
) -> Face:
    nets = [_find(row, key) for row in rows]
    strip = nets[0].strip

    def across(index: int) -> list[Use]:
        if strip.cone and key not in levels[index].keys:
            return []
        return [_across(builder, rows[index], key, levels[index], index)]

    def side(t: int) -> list[Use]:
        return [
            builder.along(uses[[n.strip.key for n in row].index(key) + t], (t, net.v[0]), (t, net.v[-1]))
            for net, row, uses in zip(nets, rows, sides, strict=True)
        ]

    bottom, top = across(0), across(-1)
    if internal:
        loop = [*backwards(bottom), *side(0), *top, *backwards(side(1))]
    else:
        loop = [*bottom, *side(1), *backwards(top), *backwards(side(0))]
    counts = (len(bottom), len(nets), len(top), len(nets))
    surface: FaceSurface = strip.cone or _joined(nets)
    flipped = internal != (isinstance(surface, Torus) and math.cos(surface.facing) < 0)
    # The lands of a crown gear are flat or hollow, and no kernel takes a cone of 90° or more.
    if isinstance(surface, Cone) and abs(surface.half_angle + math.pi / 2) < ROUND_OFF:
        surface, loop = Plane((0.0, 0.0, surface.z), (0.0, 0.0, 1.0)), [u._replace(pcurve=None) for u in loop]
    elif isinstance(surface, Cone) and surface.half_angle < -math.pi / 2:
        surface, flipped = replace(surface, half_angle=surface.half_angle + math.pi), not flipped
    return Face(strip.name, surface, (tuple(loop),), flipped, True, counts, None, strip.role, strip.side)


def _joined(nets: Sequence[Net]) -> Patch:
    """One patch from nets that stand on top of each other. Its slope jumps at their joints."""
    knots, poles, degree = nets[0].along.knots, nets[0].poles, nets[0].along.degree
    for net in nets[1:]:
        knots = np.concatenate([knots[:-1], net.along.knots[degree + 1 :]])
        poles = np.concatenate([poles, net.poles[1:]])
    return Patch(nets[0].across, Basis(degree, knots), poles.swapaxes(0, 1))
