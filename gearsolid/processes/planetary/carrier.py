"""A plain carrier above the gears, and the planets' pins."""

from __future__ import annotations

import cmath
from dataclasses import replace
from functools import partial

from gearsolid.design.design import Design
from gearsolid.gear.hub import THINNEST_WALL
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import frame
from gearsolid.parts.hub_check import blank_depth
from gearsolid.parts.limits import at_most
from gearsolid.parts.outcome import Blueprint, Workpiece
from gearsolid.processes.planetary.layout import Layout
from gearsolid.solid.hub import Hub, plain_body


def carrier_parts(design: Design, layout: Layout, sun: Workpiece) -> dict[str, Blueprint]:
    """Each is centred on its own z = 0. The pins run from the gears' bottom faces through the carrier, whose
    middle clears the sun's bore and hub."""
    if not (design["train.pins"] or design["train.carrier"]):
        return {}
    gap, half, distance = design["train.clearance"], sun.face_width / 2, layout.centre_distance
    if (pin := design["planet.bore"] / 2 - gap) < THINNEST_WALL:
        remedy = at_most(design["planet.bore"] / 2 - THINNEST_WALL)
        raise design.error("train.clearance", "this leaves no pin", remedy)
    thickness = design["train.carrier_thickness"]
    top = half + (gap + thickness) * design["train.carrier"]
    parts = {"pin": _disc(design, pin, Hub.plain(0, top + half), frame((distance, 0, (top - half) / 2)))}
    if design["train.carrier"]:
        inside = max(radius for radius, _ in sun.hub.meridian)
        if (hole := inside and inside + gap) > distance - pin - THINNEST_WALL:
            raise design.error("train.clearance", "the carrier's middle reaches the pins", "Give less")
        holes = tuple((cmath.rect(distance, place), pin) for place in layout.places)
        hub = replace(Hub.plain(hole, thickness), bolts=holes)
        parts["carrier"] = _disc(
            design, distance + pin + max(pin, design.module), hub, frame((0, 0, top - thickness / 2))
        )
    return parts


def _disc(design: Design, radius: float, hub: Hub, place: Floats) -> Blueprint:
    return Blueprint(
        make_body=partial(plain_body, radius, hub, design["tolerance"]),
        depth=partial(blank_depth, hub, lambda _: radius),
        placement=lambda: place,
    )
