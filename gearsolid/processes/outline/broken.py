"""Broken edges, for the outlines that can take them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from gearsolid.design.design import Design
from gearsolid.drawn.profile import Profile
from gearsolid.envelope.section import SIDES, Section
from gearsolid.errors import GeometryError
from gearsolid.gear.broken_edges import with_broken_edges
from gearsolid.gear.hub import body_size
from gearsolid.geometry.series import chebyshev_series, chebyshev_values
from gearsolid.geometry.tolerances import HAIR, LARGEST_GAP
from gearsolid.parts.outcome import Workpiece

BROKEN = ("edge_chamfer", "corner_chamfer", "corner_radius")


def broken(design: Design, plain: Workpiece, profile: Profile) -> Workpiece:
    """Raises DesignError where the faces of the `[body]` cannot follow the outline."""
    keys = [f"body.{name}" for name in BROKEN if body_size(design, name)]
    if keys[-1] != "body.edge_chamfer" and _has_round_tips(profile, plain.cutting.internal):
        raise design.error(keys[-1], "the walls run smoothly into the tips", "Take it out")
    if _can_be_broken(plain.section(0.0), design["tolerance"]):
        with suppress(GeometryError):
            body = (work := with_broken_edges(design, plain)).body
            return replace(work, make_body=lambda: body)
    raise design.error(keys[0], "this outline is too uneven for it", "Take it out")


def _can_be_broken(section: Section, tolerance: float) -> bool:
    """Its walls must only rise, and each face must be as smooth as the series that stands for it there."""
    t, sense = np.linspace(0, 1, 301), np.sign(section.tip_radius - section.root_radius)
    for segment in (segment for segment in section.segments if segment.side):
        radius, angle = chebyshev_values(chebyshev_series(segment.polar, 0.0, 1.0)[0], 2 * t - 1).T
        rising = -SIDES[segment.side] * sense * np.diff(radius)
        if (
            np.abs(radius * np.exp(1j * angle) - segment.points(t)).max() > tolerance / 20
            or rising.min() < -HAIR
        ):
            return False
    return sum(not segment.side for segment in section.segments) <= 2


def _has_round_tips(profile: Profile, internal: bool) -> bool:
    """Turning them down would open a land as fast as a square root, which no face can follow."""
    walls = (curve.ends for curve in profile.curves if not profile.is_land(curve))
    points, normals = map(np.concatenate, zip(*walls, strict=True))
    at_tip = np.abs(np.abs(points) - profile.levels[not internal]) < LARGEST_GAP
    return bool((np.cos(normals - np.angle(points))[at_tip] > 0.99).any())
