"""A toothed body with grooves across its flanks, put together face by face from its smooth patches."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import accumulate, pairwise

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, evenly, lengths
from gearsolid.geometry.frames import turned
from gearsolid.geometry.roles import FLANK, TIP, Role
from gearsolid.geometry.spline import Basis, Patch, Spline
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION
from gearsolid.processes.shaving.shaver_teeth import CLEARANCE
from gearsolid.solid.analytic import Circle, Cone, Curve, Plane, Straight
from gearsolid.solid.body import Body, Ref, Use, backwards
from gearsolid.solid.builder import Builder
from gearsolid.solid.collector import uncollected
from gearsolid.solid.hub import Hub, add_hub
from gearsolid.solid.loft import SLIVER

_NODE_COUNTS = (3, 4, 6, 9, 14, 22, 36, 60)
_ARC_NODES = (6, 8, 12)
_ONE_PIECE = [Basis.one_piece(degree) for degree in (2, 3, 4)]
FLOOR = Role("serration floor")


@dataclass(frozen=True)
class Grooves:
    """`levels` gives for each tooth the heights at which its grooves start and end, rising.

    A groove's floor is straight in each section. It runs from the parameter `foot` of the root clearance
    to the point of the tip that lies the angle `depth` behind the flank.
    """

    levels: Sequence[Floats]
    foot: float
    depth: float


@dataclass(frozen=True)
class _Level:
    """A side's section at one height: `corners` from the clearance's top to the tip, and the edges between.

    At a groove there are also its floor's two `ends`, the `lip` from the lower one up the clearance, the
    `floor` itself, and the `arc` from the flank's top along the tip to the floor.
    """

    corners: list[Ref]
    flanks: list[Use]
    ends: list[Ref]
    lip: list[Use]
    floor: list[Use]
    arc: list[Use]


@uncollected()
def serrated_body(smooth: Body, hub: Hub, grooves: Grooves, tolerance: float) -> Body:
    """`smooth` has on each side a root clearance and then flanks, each over the whole face, with v = z."""
    builder = Builder(1, tolerance)
    sides = [_Side(builder, smooth, name, grooves, SLIVER * tolerance) for name in ("right", "left")]
    clearance, pitch = sides[0].patches[0], math.tau / smooth.count
    roots = []
    for tooth in range(smooth.count):
        poles = turned(clearance.poles[0], tooth * pitch)
        roots.append(
            builder.edge(Spline(clearance.v, poles), builder.vertex(poles[0]), builder.vertex(poles[-1]))
        )
    outlines: tuple[list[Use], list[Use]] = ([], [])
    for tooth, levels in enumerate(grooves.levels):
        heights = np.concatenate([clearance.v.knots[:1], levels, clearance.v.knots[-1:]])
        (right, right_ends), (left, left_ends) = (
            side.add(tooth * pitch, heights, roots[(tooth + ahead) % smooth.count])
            for ahead, side in enumerate(sides)
        )
        tips = []
        for outline, rising, falling in zip(outlines, right_ends, left_ends, strict=True):
            tips.append(
                _arc(builder, builder.edges[rising[-1].edge].end, builder.edges[falling[-1].edge].end)
            )
            outline += [*rising, tips[-1], *backwards(falling)]
        builder.face("tip", Cone(sides[0].tip), [[tips[0], *left, *backwards([*right, tips[1]])]], role=TIP)
    add_hub(builder, outlines[1], outlines[0], hub)
    return builder.body(smooth.fit_error + max(side.error + side.across_error for side in sides))


def _arc(builder: Builder, start: Ref, end: Ref) -> Use:
    """Counter-clockwise."""
    (x, y, z), (x1, y1, _) = builder.point(start).tolist(), builder.point(end).tolist()
    first = math.atan2(y, x) % math.tau
    return builder.edge(
        Circle(math.hypot(x, y), z, first, first + (math.atan2(y1, x1) - first) % math.tau), start, end
    )


@lru_cache(maxsize=8)
def _even_basis(length: float, count: int) -> Basis:
    """Lands of one length share it, and so do their pcurves."""
    return Basis.through(length * evenly(count), 3) if count > 3 else Basis.one_piece(2, last=length)


def _leanest(patch: Patch, bases: Sequence[Basis], aim: float) -> tuple[Patch, float]:
    """The patch over the first basis of u that keeps within `aim`, or else the last, and its error.

    Thousands of faces are cut from it, so each pole counts.
    """
    rows = partial(patch.u.evaluate, patch.poles)
    for basis in bases:
        poles, probes = basis.through_values(rows), np.linspace(basis.knots[0], 1, 10 * patch.u.size)
        if (error := float(lengths(basis.evaluate(poles, probes) - rows(probes)).max())) <= aim:
            break
    return Patch(basis, patch.v, poles), error


class _Side:
    """One side of every tooth. Its patches run from root to tip, so on the left they face inwards."""

    def __init__(self, builder: Builder, smooth: Body, name: str, grooves: Grooves, aim: float) -> None:
        self.builder, self.name, self.grooves, self.aim, self.error = builder, name, grooves, aim, 0.0
        self.left, self.miss = name == "left", 0.0
        patches = [f.surface for f in smooth.faces if f.side == name and isinstance(f.surface, Patch)]
        if self.left:
            patches = [
                Patch(Basis(p.u.degree, 1 - p.u.knots[::-1]), p.v, p.poles[::-1]) for p in patches[::-1]
            ]
        lips = [Basis.through(np.linspace(grooves.foot, 1, count), 5) for count in _ARC_NODES]
        lip, self.lip_error = _leanest(patches[0], lips, aim / 2)
        flanks, errors = zip(*(_leanest(p, [*_ONE_PIECE, p.u], aim / 2) for p in patches[1:]), strict=True)
        self.patches, self.along, self.lip_basis = [patches[0], *flanks], patches[0].v, lip.u
        self.across_error, top = max(errors), flanks[-1].poles[-1]
        self.tip = float(np.hypot(*top[0, :2]))
        floor = np.array([lip.poles[0], turned(top, -grooves.depth if self.left else grooves.depth)])
        # Every row of poles in one array, so that a height is evaluated once: floor, lip, then the flanks.
        blocks = [floor, *(patch.poles for patch in (lip, *flanks))]
        self.rows = np.concatenate(blocks).swapaxes(0, 1)
        self.blocks = [slice(*ends) for ends in pairwise(accumulate(map(len, blocks), initial=0))]

    def add(self, turn: float, heights: Floats, root: Use) -> tuple[list[Use], list[list[Use]]]:
        """Add one tooth's faces. Returns the upward chain along its tip, and its outline at either end."""
        rows, builder = turned(self.rows, turn), self.builder
        sections, last = self.along.evaluate(rows, heights), len(heights) - 1
        levels = [self._level(section, 0 < index < last) for index, section in enumerate(sections)]
        tip: list[Use] = []
        comb: list[Use] = []
        for index, ((below, above), (low, high), poles) in enumerate(
            zip(pairwise(levels), pairwise(heights.tolist()), self._between(rows, heights), strict=True)
        ):
            basis = _even_basis(round(high - low, 9), poles.shape[1])
            floor, _, *flanks = (poles[block] for block in self.blocks)
            if index % 2:
                bottom, top = self._uprights(basis, floor, below.ends, above.ends)
                surface = Patch(Basis.one_piece(1), basis, floor)
                self._patch(FLOOR, surface, below.floor[0], top, above.floor[0], bottom)
                self._wall(below, low, 1.0)
                self._wall(above, high, -1.0)
                tip += [*below.arc, top, *backwards(above.arc)]
                lips = [
                    self.builder.along(lip.lip[0], (self.grooves.foot, z), (1, z))
                    for lip, z in ((below, low), (above, high))
                ]
                comb += [
                    *backwards(lips[:1]),
                    self.builder.along(bottom, (self.grooves.foot, low), (self.grooves.foot, high)),
                    lips[1],
                ]
                continue
            ups = self._uprights(
                basis, [*(flank[0] for flank in flanks), flanks[-1][-1]], below.corners, above.corners
            )
            for n, flank in enumerate(flanks):
                surface = Patch(self.patches[n + 1].u, basis, flank)
                self._patch(FLANK, surface, below.flanks[n], ups[n + 1], above.flanks[n], ups[n])
            tip.append(ups[-1])
            comb.append(self.builder.along(ups[0], (1, low), (1, high)))
        clearance = replace(self.patches[0], poles=turned(self.patches[0].poles, turn))
        edge, ends, outlines = builder.edges[root.edge], [], []
        for end, vertex in ((0, edge.start), (-1, edge.end)):
            use = builder.edge(Spline(clearance.u, clearance.poles[:, end]), vertex, levels[end].corners[0])
            ends.append(self.builder.along(use, (0, heights[end]), (1, heights[end])))
            outlines.append([use, *levels[end].flanks])
        down = backwards([self.builder.along(root, (0, heights[0]), (0, heights[-1])), ends[1]])
        self._face(CLEARANCE, clearance, [ends[0], *comb, *down])
        return tip, outlines

    def _level(self, section: Floats, grooved: bool) -> _Level:
        builder, (floor, lip, *flanks) = self.builder, (section[block] for block in self.blocks)
        corners = [builder.vertex(point) for point in (*(flank[0] for flank in flanks), flanks[-1][-1])]
        curves = (Spline(patch.u, poles) for patch, poles in zip(self.patches[1:], flanks, strict=True))
        edges = [builder.edge(curve, *pair) for curve, pair in zip(curves, pairwise(corners), strict=True)]
        if not grooved:
            return _Level(corners, edges, [], [], [], [])
        ends = [builder.vertex(point) for point in floor]
        arc = (
            backwards([_arc(builder, ends[1], corners[-1])])
            if self.left
            else [_arc(builder, corners[-1], ends[1])]
        )
        rim = self._edge(Spline(self.lip_basis, lip), ends[0], corners[0], self.lip_error)
        return _Level(corners, edges, ends, [rim], [builder.edge(Straight(*floor), ends[0], ends[1])], arc)

    def _between(self, rows: Floats, heights: Floats) -> Floats:
        """The rows between each two heights, over an even basis with as few poles as will do for all."""
        for count in _NODE_COUNTS:
            basis, probes = _even_basis(1.0, count), evenly(3 * count - 2)
            z = heights[:-1] + np.outer(probes, np.diff(heights))
            truth = self.along.evaluate(rows, z.ravel()).reshape(*z.shape, -1, 3)
            poles = basis.interpolate(probes[::3], truth[::3])
            self.miss = float(lengths(basis.evaluate(poles, probes) - truth).max())
            if self.miss <= self.aim:
                self.error = max(self.error, self.miss)
                return poles.transpose(1, 2, 0, 3)
        raise GeometryError("a land between two serrations cannot be fitted")

    def _uprights(
        self, basis: Basis, rows: Sequence[Floats] | Floats, below: list[Ref], above: list[Ref]
    ) -> list[Use]:
        return [
            self._edge(Spline(basis, row), a, b, self.miss)
            for row, a, b in zip(rows, below, above, strict=True)
        ]

    def _edge(self, curve: Curve, start: Ref, end: Ref, miss: float) -> Use:
        """An edge that may lie `miss` off the root clearance."""
        use = self.builder.edge(curve, start, end)
        self.builder.loosen(use.edge, KERNEL_RESOLUTION + 2 * miss)
        return use

    def _patch(self, role: Role, surface: Patch, bottom: Use, outer: Use, top: Use, inner: Use) -> None:
        low, high = 0.0, float(surface.v.knots[-1])
        forward = [
            self.builder.along(bottom, (0, low), (1, low)),
            self.builder.along(outer, (1, low), (1, high)),
        ]
        back = [self.builder.along(inner, (0, low), (0, high)), self.builder.along(top, (0, high), (1, high))]
        self._face(role, surface, [*forward, *backwards(back)])

    def _face(self, role: Role, surface: Patch, loop: list[Use]) -> None:
        loops = [backwards(loop) if self.left else loop]
        self.builder.face(f"{self.name} {role.name}", surface, loops, self.left, role=role, side=self.name)

    def _wall(self, level: _Level, z: float, up: float) -> None:
        loop = [*level.lip, *level.flanks, *level.arc, *backwards(level.floor)]
        plane = Plane((0.0, 0.0, z), (0.0, 0.0, up))
        self.builder.face(
            f"{self.name} serration wall", plane, [loop if (up > 0) != self.left else backwards(loop)]
        )
