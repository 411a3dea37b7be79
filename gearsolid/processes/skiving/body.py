"""The solid of the cutter. The new tips lie at about z = 0, and the body above them."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import in_space, moved
from gearsolid.geometry.roles import Role
from gearsolid.geometry.spline import Basis, Patch, Spline
from gearsolid.processes.skiving.teeth import SkiverTeeth
from gearsolid.solid.analytic import Circle, Cone, Plane, Straight
from gearsolid.solid.body import Body, Ref, Use, backwards
from gearsolid.solid.builder import Builder
from gearsolid.solid.fitting import Band
from gearsolid.solid.hub import add_hub
from gearsolid.solid.loft import loft
from gearsolid.solid.nets import Strip

_RAKE, _RECESS = Role("rake face"), Role("recess")


def skiver_body(teeth: SkiverTeeth, reground: float, tolerance: float) -> Body:
    machine, disc = teeth.machine, teeth.disc
    length = disc.tooth_length - reground

    def points(face: int, t: Floats, v: Floats) -> Floats:
        return teeth.at(face, t, reground + v[:, None] / length * (teeth.rear(face, t) - reground))

    def cone(face: int) -> Cone:
        return Cone.holding(points(face, np.zeros(1), np.array([0, length]))[:, 0])

    strips = tuple(
        Strip(role, side, n, partial(points, n), None if side or machine.stepped else cone(n))
        for n, (role, side) in enumerate(teeth.roles)
    )
    builder = Builder(machine.teeth, tolerance)
    lofted = loft(builder, [Band(0.0, length, strips)], tolerance)
    hub, front = disc.turned_part(reground + (disc.tip - disc.recess) * machine.face.slope), lofted.bottom
    if machine.stepped:
        hub = replace(hub, meridian=hub.meridian[:-2], roles=hub.roles[:-2])
        front = _steps(builder, front[: len(front) // machine.teeth], teeth, reground)
    add_hub(builder, lofted.top, front, hub)
    return builder.body(lofted.error)


def _steps(builder: Builder, pitch: list[Use], teeth: SkiverTeeth, reground: float) -> list[Use]:
    """Each tooth's rake face, the step to the next, and the wall of the recess behind both.

    `pitch` holds the front edges of one tooth and its root. The outline of the recess's floor is returned.
    """
    face, disc, screw = teeth.machine.face, teeth.disc, teeth.machine.screw(reground)
    *tooth, root = pitch
    land, turn = builder.edges[root.edge].curve, cmath.exp(1j * teeth.machine.twist * reground)
    assert isinstance(land, Spline)
    feet = [builder.edges[use.edge].start for use in (tooth[0], root)]
    start, stop = (cmath.phase(complex(*builder.point(foot)[:2]) / turn) for foot in feet)

    def on_the_face(t: Floats) -> Floats:
        xy = np.asarray(disc.recess * np.exp(1j * (start + t * (stop - start))), complex)
        return moved(screw, face.in_space(np.zeros(1), xy))

    def on_the_step(t: Floats) -> Floats:
        high, low = on_the_face(np.array([1.0, 0.0]))[:, 2]
        angle = stop + t * (start + builder.pitch - stop)
        return in_space(disc.recess * turn * np.exp(1j * angle), high + t * (low - high))

    def line(start: Ref, end: Ref) -> Use:
        return builder.edge(Straight(builder.point(start), builder.point(end)), start, end, repeated=True)

    def around(corners: list[Ref]) -> list[tuple[Ref, Ref]]:
        return list(pairwise([*corners, corners[0]._replace(turn=1)]))

    corners = on_the_face(np.array([0.0, 1.0]))
    inner = [builder.vertex(corner, repeated=True) for corner in corners]
    floor = [builder.vertex(np.array([x, y, disc.recess_depth]), repeated=True) for x, y, _ in corners]
    spokes, posts = (
        [line(*ends) for ends in zip(a, b, strict=True)] for a, b in ((feet, inner), (inner, floor))
    )
    spokes, posts = ([*uses, uses[0]._replace(turn=1)] for uses in (spokes, posts))
    bases = Basis.through(np.linspace(0, 1, 13), 5), land.basis
    curves = [
        Spline(b, b.through_values(at)) for b, at in zip(bases, (on_the_face, on_the_step), strict=True)
    ]
    lips = [builder.edge(c, *ends, repeated=True) for c, ends in zip(curves, around(inner), strict=True)]
    angles = (cmath.phase(turn) + start) % math.tau + np.array([0, stop - start, builder.pitch])
    arcs = [
        builder.edge(Circle(disc.recess, disc.recess_depth, *span), *ends, repeated=True)
        for span, ends in zip(pairwise(angles.tolist()), around(floor), strict=True)
    ]

    x, y, z = corners[0].tolist()
    slope = complex(face.gradient(np.ones(1, complex))[0]) * turn
    nx, ny, nz = (np.array([slope.real, slope.imag, -1]) / math.hypot(1, abs(slope))).tolist()
    loop = [spokes[0], lips[0], *backwards([*tooth, spokes[1]])]
    builder.face(_RAKE.name, Plane((x, y, z), (nx, ny, nz)), [loop], repeated=True, role=_RAKE)
    step = Patch(land.basis, Basis.one_piece(1), np.stack([curves[1].poles, land.poles], axis=1))
    loop = [
        builder.along(lips[1], (0, 0), (1, 0)),
        *backwards([builder.along(root, (0, 1), (1, 1)), builder.along(spokes[2], (1, 1), (1, 0))]),
        builder.along(spokes[1], (0, 1), (0, 0)),
    ]
    builder.face("step", step, [loop], repeated=True)
    for lip, arc, (before, after) in zip(lips, arcs, pairwise(posts), strict=True):
        loop = [arc, *backwards([lip, after]), before]
        builder.face(_RECESS.name, Cone(disc.recess), [loop], flipped=True, repeated=True, role=_RECESS)
    return [arc._replace(turn=n) for n in range(builder.count) for arc in arcs]
