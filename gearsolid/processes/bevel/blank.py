"""A bevel gear's blank: front cone, front face, bore, hub, flat back and back cone."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from gearsolid.design.design import Design
from gearsolid.design.parameter import parameters
from gearsolid.errors import DesignError
from gearsolid.gear.hub import THINNEST_WALL, body_size, mounted_hub
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roles import RIM, Role
from gearsolid.parts.hub_check import hub_depth
from gearsolid.parts.limits import at_least
from gearsolid.processes.bevel.sizes import Sizes
from gearsolid.processes.bevel.tables import BevelBody
from gearsolid.solid.hub import Hub

FRONT_CONE, BACK_CONE = Role("front cone"), Role("back cone")
_AS_GEAR = {f"mate.{key}": f"body.{key}" for key in parameters(BevelBody)} | {
    f"mate.{key}": f"gear.{key}" for key in ("bore", "keyway", "mounting_distance")
}


def turned_part(sizes: Sizes, name: str) -> Hub:
    design = sizes.design
    if name == "gear":
        return _turned_part(design, sizes, name)
    try:
        return _turned_part(
            design.with_values({to: design.given(key) for key, to in _AS_GEAR.items()}), sizes, name
        )
    except DesignError as error:
        key, problem = error.key, error.problem
        for own, other in _AS_GEAR.items():
            key, problem = key.replace(other, own), problem.replace(other, own)
        raise DesignError(key, error.value, problem, error.remedy) from None


def _turned_part(design: Design, sizes: Sizes, name: str) -> Hub:
    """The back cone runs on below the root for two modules, or less on a small pinion."""
    cones, depth, length = sizes.cones[name], sizes.dedendum(name).at, body_size(design, "hub_length")
    toe, heel = (cones.meridian(distance, -depth(distance))[0] for distance in (sizes.inner, sizes.outer))
    rim = min(2 * design.module, 0.15 * heel / math.cos(cones.pitch_angle))
    front = cones.meridian(sizes.inner, -depth(sizes.inner) - rim * toe / heel / 4)
    back = cones.meridian(sizes.outer, -depth(sizes.outer) - rim)
    bottom = back[1]
    if (distance := design["gear.mounting_distance"]) is not None:
        # A back that lies nearer cuts the back cone short.
        least = length - cones.meridian(sizes.outer, -depth(sizes.outer) - rim / 4)[1]
        if distance < least:
            remedy = at_least(least)
            raise design.error("gear.mounting_distance", "the back comes too near to the root", remedy)
        if (bottom := length - distance) > back[1] - THINNEST_WALL:
            back = back[0] + (bottom - back[1]) / math.tan(cones.pitch_angle), bottom
    bare = design.with_values({"body.hub_length": None, "body.hub_diameter": None, "body.set_screw": None})
    mounted_hub(bare, min(front[0], back[0]), front[1], bottom - length)  # the bore must end in both faces
    hub = mounted_hub(design, back[0], front[1], bottom, below=True)
    rims = [(back[0], bottom)] * (bottom != back[1])
    roles = (FRONT_CONE, *hub.roles, *[RIM] * len(rims), BACK_CONE)
    return replace(hub, meridian=(front, *hub.meridian, *rims, back), roles=roles)


def blank_depth(sizes: Sizes, name: str, hub: Hub, points: Floats) -> Floats:
    """How far points (n, 3) lie inside the blank."""
    angle, tips, tall = sizes.cones[name].pitch_angle, sizes.addendum(name), 4 * sizes.design.module
    along, up = complex(math.sin(angle), -math.cos(angle)), complex(math.cos(angle), math.sin(angle))
    toe, heel = sizes.inner * along + 2 * tall * up, sizes.outer * along + tall * up
    meridian = ((toe.real, toe.imag), *hub.meridian, (heel.real, heel.imag))
    inside = hub_depth(replace(hub, meridian=meridian, roles=(FRONT_CONE, *hub.roles, BACK_CONE)), points)
    seen = (np.hypot(points[:, 0], points[:, 1]) + 1j * points[:, 2]) / along
    below_tips = (tips.at_apex + tips.slope * seen.real - seen.imag) / math.hypot(1, tips.slope)
    return np.minimum(inside, below_tips)
