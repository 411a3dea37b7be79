"""The refusal of a cutter that cannot be, with a remedy that has been tried."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from gearsolid.design.design import Design
from gearsolid.errors import DesignError, GearsolidError
from gearsolid.gear.blank import blank_radius, ideal_gear
from gearsolid.geometry.edge import Misfit
from gearsolid.geometry.roots import bisect
from gearsolid.parts.limits import ROUNDING, give, with_unit

_SIZES = {
    "tip": ("skiver.tip_radius", "skiver.protuberance"),
    "flank": ("skiver.protuberance", "skiver.chamfer_height", "skiver.tip_radius"),
    "protuberance": ("skiver.protuberance",),
    "contact": ("skiver.protuberance", "skiver.clearance_angle"),
    "space": ("skiver.chamfer_height",),
    "cusp": ("skiver.chamfer_height",),
    "root": ("skiver.chamfer_height",),
    "tilt": ("skiver.clearance_angle",),
    "helix": ("skiver.crossing_angle",),
}
"""By fault, the keys of which less may mend it."""
_TEETH = (1, 2, 3, 5, 8, 12, 18, 27, 40, 60)


def refusal(design: Design, fault: Misfit, attempt: Callable[[Design], object]) -> DesignError:
    """`attempt` raises Misfit or DesignError for a design that does not work."""

    last = fault.what

    def works(key: str, value: float) -> bool:
        nonlocal last
        try:
            attempt(design.with_values({key: value}))
        except (Misfit, GearsolidError) as error:
            last = error.what if isinstance(error, Misfit) else ""
            return False
        return True

    for key in _SIZES.get(fault.what, ()):
        least = max(design.parameters[key].least or 0.0, 0.0) or math.copysign(design[key] / 50, design[key])
        if design[key] and (design.given(key) is not None or fault.what != "tip") and works(key, least):
            steps = math.ceil(math.log2(max(abs(design[key]) / ROUNDING, 2)))
            last = fault.what
            limit = bisect(partial(works, key), least, design[key], steps)
            up, unit = limit < 0, design.parameters[key].unit
            if last != fault.what:  # Where another fault sets the limit, it is not the limit of this one.
                return design.error(key, fault.problem, f"Use {with_unit(limit, up, unit)}, which works")
            return design.error(key, fault.problem, give(limit, up, unit))
    for key, values, unit in _others(design, fault):
        if (found := next((value for value in values if works(key, value)), None)) is not None:
            return design.error(key, fault.problem, f"Use {found:.10g}{unit}, which works")
    if fault.what in ("tilt", "helix"):
        remedy = f"Use a {'larger' if fault.what == 'tilt' else 'smaller'} angle"
        return design.error("skiver.crossing_angle", fault.problem, remedy)
    remedy = (
        "Give the cutter other teeth and another profile_shift, or less crossing_angle and clearance_angle"
    )
    return design.error("skiver.teeth", fault.problem, remedy)


def _others(design: Design, fault: Misfit) -> list[tuple[str, list[float], str]]:
    """Keys with the values to try, the nearest first."""
    gear, teeth, shift = ideal_gear(design), design["skiver.teeth"], design["skiver.profile_shift"] or 0.0
    inwards, tip = gear.module * (1 if gear.internal else -1), 2 * blank_radius(design, gear)
    root = design["gear.root_diameter"] or 2 * (gear.radius + inwards * (1.25 - gear.profile_shift))
    way = -1 if gear.internal and fault.what in ("trimming", "contact") else 1
    start = min(teeth, gear.teeth) if gear.internal and way < 0 else teeth
    shifts = [round(shift + way * step, 2) for step in (0.2, 0.4, 0.7, 1.0) for way in (1, -1)]
    deeper = 1 if fault.what == "depth" else -1
    others = [
        ("skiver.teeth", [start + way * step for step in _TEETH], " teeth"),
        ("skiver.profile_shift", shifts, ""),
        ("gear.tip_diameter", [round(tip + inwards * step, 2) for step in (0.2, 0.5, 1.0)], " mm"),
        (
            "gear.root_diameter",
            [round(root + deeper * inwards * step, 2) for step in (0.2, 0.5, 1, 2, 4)],
            " mm",
        ),
        (
            "skiver.crossing_angle",
            [a for a in (20.0, 15.0, 10.0, 25.0) if a != design["skiver.crossing_angle"]],
            "°",
        ),
    ]
    first = {"tip": 3, "depth": 3, "shift": 1, "life": 1, "tilt": 4, "helix": 4}.get(fault.what, 0)
    return [others.pop(first), *others]
