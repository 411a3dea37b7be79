"""Putting a `Body` together from vertices, edges and faces that share them."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, lengths
from gearsolid.geometry.frames import turned
from gearsolid.geometry.roles import Role
from gearsolid.geometry.spline import Basis, Patch, Spline
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION
from gearsolid.solid.analytic import Circle, Cone, Curve, FaceSurface, Round, Straight
from gearsolid.solid.body import Body, Edge, Face, Ref, Use, Vertex

_HALVINGS = 4
_MARGIN = 1.5


class Builder:
    """Collects a body's parts, measures the tolerances that they need, and checks that it closes."""

    def __init__(self, count: int, tolerance: float) -> None:
        self.count, self.pitch, self.tolerance = count, math.tau / count, tolerance
        self.vertices: list[Vertex] = []
        self.edges: list[Edge] = []
        self.faces: list[Face] = []
        self._pcurves: dict[tuple[int, Round], Spline] = {}
        self._straight: dict[Hashable, Spline] = {}

    def vertex(self, point: Floats, repeated: bool = False) -> Ref:
        self.vertices.append(Vertex(point, repeated, KERNEL_RESOLUTION))
        return Ref(len(self.vertices) - 1)

    def point(self, vertex: Ref) -> Floats:
        point = self.vertices[vertex.item].point
        return turned(point, vertex.turn * self.pitch) if vertex.turn else point

    def edge(self, curve: Curve | None, start: Ref, end: Ref, repeated: bool = False) -> Use:
        self.edges.append(Edge(curve, start, end, repeated, KERNEL_RESOLUTION))
        return Use(len(self.edges) - 1)

    def line(self, start: Ref, end: Ref) -> Use:
        return self.edge(Straight(self.point(start), self.point(end)), start, end)

    def curve(self, points: Callable[[Floats], Floats], last: float, start: Ref, end: Ref) -> Use:
        """An edge along a smooth curve from 0 to `last`, as near to it as the kernel can tell."""
        for count in (6, 11, 21, 41, 81, 161, 321):
            probes = np.linspace(0, last, 3 * count - 2)
            basis, truth = Basis.through(probes[::3], 5), points(probes)
            spline = Spline(basis, basis.interpolate(probes[::3], truth[::3]))
            if (
                miss := float(np.linalg.norm(spline.at(probes) - truth, axis=1).max())
            ) < KERNEL_RESOLUTION / 3:
                break
        use = self.edge(spline, start, end)
        self.loosen(use.edge, 2 * miss)
        return use

    def loosen(self, index: int, miss: float) -> None:
        """Let an edge lie `miss` off one of its faces. Raises GeometryError beyond the tolerance."""
        edge = self.edges[index]
        self._check_gap(miss, "an edge misses its face", edge.start)
        if _MARGIN * miss > edge.tolerance:
            self.edges[index] = Edge(edge.curve, edge.start, edge.end, edge.repeated, _MARGIN * miss)

    def along(self, use: Use, start: tuple[float, float], end: tuple[float, float]) -> Use:
        """`use` with a straight pcurve between two points of its face's parameters."""
        curve = self.edges[use.edge].curve
        first, last = (curve.first, curve.last) if curve else (0.0, 1.0)
        if (pcurve := self._straight.get(key := (first, last, start, end))) is None:
            pcurve = self._straight[key] = Spline.straight(first, last, np.array([start, end], dtype=float))
        return Use(use.edge, use.turn, use.forward, pcurve)

    def face(
        self,
        name: str,
        surface: FaceSurface,
        loops: Sequence[Sequence[Use]],
        flipped: bool = False,
        repeated: bool = False,
        sides: tuple[int, int, int, int] | None = None,
        like: int | None = None,
        role: Role | None = None,
        side: str = "",
    ) -> None:
        """Add a face. Its edges' pcurves must be given, except on an analytic surface."""
        if isinstance(surface, Patch) and (len(surface.u.kinks) or len(surface.v.kinks)):
            raise GeometryError(f"the {name} has a kink")
        if isinstance(surface, Round):
            outer = self._with_pcurves(loops[0], surface)
            middle = (
                np.mean([use.pcurve.ends[:, 0] for use in outer if use.pcurve]) if len(loops) > 1 else None
            )
            loops = [outer, *(self._with_pcurves(loop, surface, middle) for loop in loops[1:])]
        if [len(loop) for loop in loops] == [4]:
            sides = sides or (1, 1, 1, 1)
        self.faces.append(
            Face(name, surface, tuple(map(tuple, loops)), flipped, repeated, sides, like, role, side)
        )

    def body(self, fit_error: float = 0.0) -> Body:
        """The finished body. Raises GeometryError unless each edge is used once in each direction."""
        self._check_closed()
        points, needs = [v.point.tolist() for v in self.vertices], [v.tolerance for v in self.vertices]
        for edge in self.edges:
            for ref, tip in zip((edge.start, edge.end), _ends(edge.curve), strict=False):
                miss = math.dist(tip, self.point(ref).tolist() if ref.turn else points[ref.item])
                self._check_gap(miss, "an edge misses its vertex", ref)
                needs[ref.item] = max(needs[ref.item], _MARGIN * miss + edge.tolerance)
        vertices = (Vertex(v.point, v.repeated, need) for v, need in zip(self.vertices, needs, strict=True))
        return Body(self.count, tuple(vertices), tuple(self.edges), tuple(self.faces), fit_error)

    def _check_gap(self, miss: float, what: str, near: Ref) -> None:
        if not miss <= self.tolerance:
            raise GeometryError(
                f"{what} by {miss * 1e3:.3g} µm near {np.round(self.point(near), 4).tolist()}"
            )

    def _with_pcurves(self, loop: Sequence[Use], cone: Round, reached: Any = None) -> list[Use]:
        """The loop with pcurves, each moved by whole turns to start where the last one ended."""
        placed = []
        for use in loop:
            pcurve = self._pcurve(use.edge, cone)
            start, end = pcurve.ends[:: 1 if use.forward else -1, 0].tolist()
            shift = use.turn * self.pitch
            if reached is not None:
                shift += math.tau * round((reached - start - shift) / math.tau)
            reached = end + shift
            moved = (
                Spline(pcurve.basis, pcurve.poles + np.array([shift, 0]), pcurve.span) if shift else pcurve
            )
            placed.append(Use(*use[:3], moved))
        return placed

    def _pcurve(self, index: int, cone: Round) -> Spline:
        if (index, cone) in self._pcurves:
            return self._pcurves[index, cone]
        curve = self.edges[index].curve
        assert curve is not None
        if isinstance(curve, Circle) and isinstance(cone, Cone) and not (curve.centre or cone.half_angle):
            height = curve.z - cone.z
            pcurve = Spline.straight(
                curve.first, curve.last, np.array([[curve.first, height], [curve.last, height]])
            )
            miss = abs(curve.radius - cone.radius)
        elif isinstance(curve, Spline):
            basis = curve.basis if curve.basis.size > curve.basis.degree + 1 else _in_thirds(curve.basis)
            for _ in range(_HALVINGS):
                nodes = basis.greville
                pcurve = Spline(basis, basis.interpolate(nodes, cone.parameters(curve.at(nodes))), curve.span)
                if (miss := _stray(curve, pcurve, cone, nodes)) <= self.tolerance:
                    break
                knots = np.unique(basis.knots)
                basis = Basis(basis.degree, np.sort([*basis.knots, *(knots[1:] + knots[:-1]) / 2]))
        else:
            nodes = np.array([curve.first, curve.last])
            ends = cone.parameters(curve.at(nodes))
            if isinstance(curve, Circle):
                ends[:, 0] = nodes
            pcurve = Spline.straight(curve.first, curve.last, ends)
            miss = _stray(curve, pcurve, cone, nodes)
        self.loosen(index, miss)
        self._pcurves[index, cone] = pcurve
        return pcurve

    def _check_closed(self) -> None:
        uses, counts = [[0, 0] for _ in self.edges], [self.count if v.repeated else 1 for v in self.vertices]
        ways = [((edge.end, edge.start), (edge.start, edge.end)) for edge in self.edges]
        for face in self.faces:
            for loop in face.loops:
                reached, turns = ways[loop[-1].edge][loop[-1].forward][1]
                turns += loop[-1].turn
                for index, turn, forward, _ in loop:
                    (start, first), (end, last) = ways[index][forward]
                    if start != reached or (first + turn - turns) % counts[start]:
                        raise GeometryError(f"the outline of the {face.name} is not closed")
                    reached, turns = end, last + turn
                    uses[index][forward] += self.count if face.repeated else 1
        for index, edge in enumerate(self.edges):
            copies = self.count if edge.repeated else 1
            if sorted(uses[index]) != [0 if edge.curve is None else copies, copies]:
                where = np.round(self.point(edge.start), 4).tolist()
                raise GeometryError(f"the solid's shell is open at the edge that starts at {where}")


def _ends(curve: Curve | None) -> list[list[float]]:
    if isinstance(curve, Straight):
        return [curve.start.tolist(), curve.end.tolist()]
    if isinstance(curve, Circle):
        ends = (curve.centre + cmath.rect(curve.radius, angle) for angle in (curve.first, curve.last))
        return [[end.real, end.imag, curve.z] for end in ends]
    return [] if curve is None else list(curve.ends.tolist())


@lru_cache(maxsize=8)
def _in_thirds(basis: Basis) -> Basis:
    """One piece follows a helix's angle less well than its place."""
    thirds = np.linspace(basis.knots[0], basis.knots[-1], 4)[1:-1]
    return Basis(basis.degree, np.sort([*basis.knots, *thirds]))


def _stray(curve: Curve, pcurve: Spline, cone: Round, nodes: Floats) -> float:
    """How far a pcurve leaves its curve between the nodes at which they meet."""
    probes = np.interp(np.arange(0, len(nodes) - 0.9, 0.125), np.arange(len(nodes)), nodes)
    probes = np.minimum(np.maximum(probes, curve.first), curve.last)
    return float(lengths(cone.at(pcurve.at(probes)) - curve.at(probes)).max())
