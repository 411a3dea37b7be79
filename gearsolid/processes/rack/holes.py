"""A rack's mounting holes."""

from __future__ import annotations

import math
from dataclasses import dataclass

from gearsolid.design.design import Design
from gearsolid.geometry.frames import frame
from gearsolid.geometry.roles import Role
from gearsolid.parts.limits import rounded
from gearsolid.processes.rack.form import LEAST, RackForm, check_most
from gearsolid.solid.analytic import Cylinder, Plane
from gearsolid.solid.body import Use
from gearsolid.solid.builder import Builder
from gearsolid.solid.holes import drilled
from gearsolid.solid.hub import BOTTOM_FACE, TOP_FACE

BACK = Role("back")


@dataclass(frozen=True)
class Holes:
    """At each y of `places`. With a `depth` they enter the back, and else run along Z at `x`."""

    places: list[float]
    diameter: float
    x: float
    counterbore: tuple[float, float] | None
    depth: float | None


def mounting_holes(design: Design, form: RackForm) -> Holes | None:
    if not (count := design["rack.holes"]):
        return None
    diameter, counterbore, depth = (
        design[f"rack.{key}"] for key in ("hole_diameter", "counterbore", "hole_depth")
    )
    web, spacing = form.height - form.dedendum, design["rack.hole_spacing"] or form.length / count
    span, height = (count - 1) * spacing, design["rack.hole_height"] or web / 2
    first = design["rack.first_hole"] or (form.length - span) / 2
    leads = [form.lead(z) * form.slanted for z in form.levels]
    ends = min(first - max(leads), form.length + min(leads) - first - span)
    placed_by = next(key for key in ("first_hole", "hole_spacing", "holes") if design[f"rack.{key}"])
    rooms = [
        (2 * ends, "break out of an end", placed_by),
        (spacing if count > 1 else math.inf, "run into each other", "holes"),
        (form.width, "break out of the sides", "face_width")
        if depth
        else (
            2 * min(height, web - height),
            "break out of the back or the root",
            "hole_height" if design["rack.hole_height"] else "height",
        ),
    ]
    room, fault, key = min(rooms)
    if (room := room - 2 * LEAST) < 0.01:
        sizes = f"The rack is {form.length:.4f} mm long, and {web:.4f} mm thick under its teeth"
        raise design.error(f"rack.{key}", f"the holes {fault}", f"Move them inside. {sizes}")
    check_most(design, "rack.hole_diameter", diameter, room, f"the holes {fault}")
    check_most(design, "rack.hole_depth", depth or 0.0, web - LEAST, "the holes break into the root")
    if counterbore and not diameter + 2 * LEAST <= counterbore[0] <= room:
        problem = f"the counterbores {fault}" if counterbore[0] > room else "this is no wider than the hole"
        remedy = f"Give a diameter from {rounded(diameter + 3 * LEAST, up=True)} to {rounded(room)} mm"
        raise design.error("rack.counterbore", problem, remedy)
    if counterbore and counterbore[1] > form.width - LEAST:
        remedy = f"Give a depth under {rounded(form.width - LEAST)} mm"
        raise design.error("rack.counterbore", "this runs right through the rack", remedy)
    return Holes(
        [first + n * spacing for n in range(count)], diameter, height - form.height, counterbore, depth
    )


def drill(builder: Builder, form: RackForm, holes: Holes) -> dict[Role, list[list[Use]]]:
    """Add the holes' faces, and return the loops that they leave in the rack's own."""
    loops: dict[Role, list[list[Use]]] = {BACK: [], BOTTOM_FACE: [], TOP_FACE: []}
    half, radius = form.width / 2, holes.diameter / 2
    for y in holes.places:
        if holes.depth:
            place = frame((-form.height, y, 0), x=(0, 1, 0), y=(0, 0, 1))
            hole = drilled(builder, "hole", Cylinder(place, radius), 0.0, holes.depth)
            builder.face(
                "hole floor", Plane((holes.depth - form.height, y, 0.0), (-1.0, 0.0, 0.0)), [hole.exit]
            )
            loops[BACK].append(hole.entry)
        else:
            place, seat = frame((holes.x, y, 0)), half - (holes.counterbore[1] if holes.counterbore else 0)
            hole = top = drilled(builder, "hole", Cylinder(place, radius), -half, seat)
            if holes.counterbore:
                top = drilled(builder, "counterbore", Cylinder(place, holes.counterbore[0] / 2), seat, half)
                top.add_face(builder)
                builder.face("seat", Plane((holes.x, y, seat), (0.0, 0.0, 1.0)), [top.entry, hole.exit])
            loops[BOTTOM_FACE].append(hole.entry)
            loops[TOP_FACE].append(top.exit)
        hole.add_face(builder)
    return loops
