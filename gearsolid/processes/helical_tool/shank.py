"""The ends of a helical tool, and its plain shank below the flutes."""

from __future__ import annotations

import math

import numpy as np

from gearsolid.design.design import Design
from gearsolid.gear.hub import THINNEST_WALL
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roles import Role
from gearsolid.parts.limits import at_most, rounded
from gearsolid.solid.hub import BOTTOM_FACE, TOP_FACE, Hub

_SHANK, _NECK = Role("shank"), Role("neck")


def tool_hub(design: Design, root_radius: float) -> Hub:
    """The hob runs through, so whatever adjoins the flutes must be thinner than their root."""
    half, length = design["tool.length"] / 2, design["tool.shank_length"]
    if not length:
        return Hub.plain(0.0, 2 * half)
    if length < 2 * THINNEST_WALL:
        raise design.error("tool.shank_length", "this is too short to make", "Give 0 for no shank")
    room = 2 * root_radius - min(2 * THINNEST_WALL, root_radius)
    scale = 10.0 ** (1 - math.floor(math.log10(room)))
    slim = math.floor(room * scale) / scale
    diameter, neck = design["tool.shank_diameter"] or slim, design["tool.neck_length"]
    steps, names = [(diameter / 2, -half)], [_SHANK]
    if diameter > room:
        neck = neck or min(diameter, length) / 2
        if neck > length - THINNEST_WALL:
            remedy = f"{at_most(length - THINNEST_WALL)}, or a longer tool.shank_length"
            raise design.error("tool.neck_length", "the neck takes up the whole shank", remedy)
        steps = [(slim / 2, -half), (slim / 2, -half - neck), (diameter / 2, -half - neck)]
        names = [_NECK, Role("shoulder"), _SHANK]
    elif neck:
        problem = f"this has no effect, since a shank of up to {rounded(room)} mm needs no neck"
        raise design.error("tool.neck_length", problem, "Take it out")
    meridian = ((0.0, half), (0.0, -half - length), (diameter / 2, -half - length), *steps[::-1])
    return Hub(meridian, (TOP_FACE, Role("axis"), Role("shank face"), *names[::-1], BOTTOM_FACE))


def shank_depth(hub: Hub, half_length: float, points: Floats) -> Floats:
    """How far points (n, 3) lie inside the shank and its neck; minus infinity if there is none."""
    radius, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
    depth = np.full(z.shape, -np.inf)
    for index, role in enumerate(hub.roles):
        if role in (_SHANK, _NECK):
            (size, low), (_, high) = hub.meridian[index - 1 : index + 1]
            # What joins the flutes runs on inside them, so that the joint is no surface.
            high = 0.0 if high == -half_length else high
            depth = np.maximum(depth, np.minimum.reduce([size - radius, z - low, high - z]))
    return depth
