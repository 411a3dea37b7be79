"""The gear that a shaper cutter leaves, whose edge comes from a file."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from gearsolid.design.design import Design
from gearsolid.drawn.profile import Period, Profile
from gearsolid.drawn.reading import Reading
from gearsolid.drawn.strokes import Source
from gearsolid.drawn.tool import centred_at, read_tooth, with_flanks
from gearsolid.envelope.cutting import Blank, Cutting
from gearsolid.gear.blank import blank_radius, ideal_gear
from gearsolid.gear.cut import cut_gear, with_finish
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.involute import InvoluteGear
from gearsolid.metrology.edge_report import with_edge
from gearsolid.metrology.gear_report import gear_report
from gearsolid.parts.figures import Length
from gearsolid.parts.outcome import Outcome
from gearsolid.parts.report import Report
from gearsolid.processes.shaping.drawn_cutter import DrawnCutter
from gearsolid.processes.shaping.machine import Shaping
from gearsolid.processes.shaping.setup import (
    check_clears_tips,
    check_fits_inside,
    involute_cutter,
    tight_mesh,
)


def cut_drawn(design: Design) -> Outcome:
    reading, tooth, ideal, machine, cutting = _set_up(design)
    gear = replace(cut_gear(design, ideal, cutting, lambda other: _set_up(other)[-1]), exact=False)
    gear = with_finish(design, gear)
    side = math.radians(design["shaper.side_clearance"])
    cone = math.radians(design["shaper.tip_cone_angle"] or 0) or math.atan(
        math.tan(side) / math.tan(ideal.pressure_angle)
    )
    cutter = DrawnCutter(design, "shaper", tooth, machine.twist, cone, side)

    def report() -> Report:
        (figures, warnings), (sizes, doubts) = gear_report(design, gear, (0.0,)), cutter.report()
        others = {"shaper": sizes, "setup": DrawnShaperSheet(machine.centre_distance)}
        return with_edge(Report(gear=figures, others=others, warnings=(*warnings, *doubts)), gear, reading)

    return Outcome({"gear": gear, "shaper": cutter.part(machine.upright)}, report)


@dataclass(frozen=True)
class DrawnShaperSheet:
    centre_distance: Length


def _set_up(design: Design) -> tuple[Reading, Profile, InvoluteGear, Shaping, Cutting]:
    """The cutter is fed in as an involute one of its thickness on the reference circle would be."""
    gear, teeth = ideal_gear(design), design["shaper.teeth"]
    check_fits_inside(design, gear)
    cutter = involute_cutter(design, gear.helix_angle if gear.internal else -gear.helix_angle)
    reading, source = (
        read_tooth(design, "shaper", Period(math.tau / teeth)),
        Source(design, "shaper.edge", "shaper.edge_"),
    )
    tooth, width = centred_at(source, reading.profile, cutter.radius)
    gear, distance = tight_mesh(design, gear, replace(cutter, thickness=width * cutter.module * teeth / 2))
    machine = Shaping(gear.teeth, teeth, distance, 0.0, gear.internal, cutter.twist)

    def pressure_angle(points: Planar, normals: Floats) -> Floats:
        """That of the involute through each point, on the reference circle."""
        return np.arccos(np.minimum(np.abs((points * np.exp(-1j * normals)).imag) / cutter.radius, 1))

    # The machine sees a cutter outside its work from behind.
    edge = with_flanks(tooth if gear.internal else tooth.mirrored(), pressure_angle)
    cutting = machine.cutting(edge, Blank.cylinder(blank_radius(design, gear)))
    check_clears_tips(design, gear, edge.tip - distance, cutting.blank.radius(0.0))
    return reading, tooth, gear, machine, cutting
