"""The envelope solver: the surface that a tool's face leaves, in a section or at a point of the work.

A motion maps the points of a tool's surface to those of the work's. That is again a surface, but its
parameters are the tool's. The functions here find those that belong to a place on the work.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gearsolid.envelope.branch import Branch
from gearsolid.envelope.families import PLANES, Family
from gearsolid.envelope.motion import Motion, Surface, SurfacePoints
from gearsolid.envelope.tool import ToolFace
from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roots import NoRoot, newton
from gearsolid.geometry.series import chebyshev_series, curve_of
from gearsolid.geometry.tolerances import NOISE, NUDGE


class NoContact(GeometryError):
    """The motion never brings the tool to touch the work where it was asked to."""

    def __init__(self) -> None:
        super().__init__("the tool does not touch the work where it should")


def enveloped(surface: Surface, motion: Motion) -> Surface:
    return lambda u, v: motion.contact(surface(u, v))


def in_section(
    surface: Surface, u: Floats, level: Floats | float, family: Family = PLANES, v: Floats | float = 0.0
) -> SurfacePoints:
    """The points at the first parameters `u` that lie in the sections at `level`. The search starts at
    `v`."""
    u, level, v = np.broadcast_arrays(u, level, v)
    return _solved(lambda x: surface(u + 0 * x[0], x[0]), np.array([v]), np.array([level]), family)[1]


def located(surface: Surface, u: Floats, radius: Floats, z: Floats | float) -> tuple[Floats, SurfacePoints]:
    """The first parameters, found from the guesses `u`, and the points at some radii and heights."""
    u, radius, z = np.broadcast_arrays(u, radius, z)
    found, points = _solved(lambda x: surface(x[0], x[1]), np.array([u, z]), np.array([radius, z]), PLANES)
    return found[0], points


def branch_of(
    face: ToolFace, source: int, motion: Motion, family: Family, level: float, space: float
) -> Branch:
    """What a face leaves in one section, with angles from the polar angle `space`.

    The face's own parameter must serve along all of it. Where it folds, as on a disc cutter's edge that leans
    out so far that its normal misses the pitch circle, this raises NoContact, and it takes a closed form.
    """

    def curve(u: Floats) -> tuple[Floats, Floats]:
        points = in_section(enveloped(face.surface, motion), u, level, family)
        return family.coordinates(points)[1], points.angle - space

    return Branch(face.role, source, face.first, face.last, tabulated(curve, face.first, face.last))


def tabulated(
    curve: Callable[[Floats], tuple[Floats, Floats]], first: float, last: float
) -> Callable[[Floats], tuple[Floats, Floats]]:
    """A smooth curve of radii and angles as a Chebyshev series, which is quick enough to search."""
    series, settled = chebyshev_series(curve, first, last)
    if not settled:
        raise NoContact

    return curve_of(series, first, last)


def _solved(
    surface: Callable[[Floats], SurfacePoints], start: Floats, wanted: Floats, family: Family
) -> tuple[Floats, SurfacePoints]:
    """`wanted` holds a level, or a radius and a level."""
    last: list[SurfacePoints] = []

    def misses(x: Floats) -> Floats:
        last[:] = [points := surface(x)]
        level, radius = family.coordinates(points)
        return (np.array([radius, level][-len(wanted) :]) - wanted[:, None]) / (radius + np.abs(level))

    nudges = NUDGE * (1 + np.abs(start))
    nudges[-1] *= 10  # a length
    try:
        found = newton(misses, start, nudges, NOISE)
    except NoRoot:
        raise NoContact from None
    return found, last[0].pick(0)
