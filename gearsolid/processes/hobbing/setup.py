"""Setting a hob up to cut its work."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from gearsolid.design.design import Design
from gearsolid.envelope.cutting import Blank, Cutting
from gearsolid.geometry.involute import InvoluteGear
from gearsolid.processes.hobbing.machine import Hobbing
from gearsolid.processes.hobbing.rack import Rack, rack_of
from gearsolid.processes.hobbing.rack_design import design_rack
from gearsolid.processes.hobbing.work import Work, gear_work, pressure_angles

if TYPE_CHECKING:
    from gearsolid.drawn.reading import Reading


@dataclass(frozen=True)
class HobAtWork:
    """`gear` is the involute gear that the rack's straight flanks generate.

    If the machine's edge is `drawn`, the rack has only its sizes and the least pressure angles of its flanks.
    """

    gear: InvoluteGear
    rack: Rack
    machine: Hobbing
    cutting: Cutting
    drawn: Reading | None


@dataclass(frozen=True)
class HobSetup(HobAtWork):
    work: Work
    warnings: tuple[str, ...]


def set_up_hob(design: Design, work_of: Callable[[Design], Work] = gear_work) -> HobSetup:
    """The rack of the `[hob]` table, fed in until the work has its thickness."""
    work, pitch = work_of(design), math.pi * design.module
    drawn, edge, thickness = None, None, design["hob.thickness"] or pitch / 2
    if design.get("hob.edge"):
        from gearsolid.processes.hobbing.drawn_edge import drawn_edge

        drawn, edge, thickness = drawn_edge(design)
    angles, space = pressure_angles(design, work.angles), pitch - thickness
    if space <= 0:
        raise design.error("hob.thickness", "this leaves no tooth space", f"Give less than {pitch:.4f} mm")
    # The hob's right flank cuts the work's left.
    flanks = angles["right"], angles["left"]
    left, right = map(math.tan, flanks)
    mean = flanks[0] if left == right else math.atan((left + right) / 2)
    gear, blank = work.generated(mean, space)
    shift, tip_key, tops = (gear.thickness - space) / (left + right), work.tip_key, work.tops
    if left != right:
        gear = replace(gear, flank_angles=flanks, lean=shift * (left - right) / 2)
    if design[tip_key] is not None:
        blank = design[tip_key] / 2
        if tops and design["hob.dedendum"] is not None:
            problem = f"on a topping hob, this and {tip_key} fix the same thing"
            raise design.error("hob.dedendum", problem, "Take one of the two out")
    line = gear.radius + shift
    rack, warnings = (rack_of(edge, thickness), []) if edge else design_rack(design, work, line, blank)
    root = line + rack.dedendum
    if tops:
        blank = root
    elif (edge or design["hob.dedendum"] is not None) and root < blank - design["tolerance"]:
        warnings.append(
            f"The hob's root tops the blank of {2 * blank:.4f} mm down to {2 * root:.4f} mm. "
            f"A {'dedendum' if edge else 'hob.dedendum'} of {blank - line:.4f} mm or more would leave it."
        )
    machine = Hobbing(edge or rack.edge(), gear.teeth, gear.radius, shift, gear.helix_angle)
    return HobSetup(gear, rack, machine, machine.cutting(Blank.cylinder(blank)), drawn, work, tuple(warnings))
