"""The tool from the outline, and what that tool leaves."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from gearsolid.design.design import Design
from gearsolid.drawn.conjugate import RAMP, conjugate
from gearsolid.drawn.curve import NotSmooth
from gearsolid.drawn.profile import Profile
from gearsolid.envelope.meshing import NoContact
from gearsolid.envelope.section import RunOut
from gearsolid.errors import DesignError, GeometryError
from gearsolid.geometry.edge import Misfit
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.roots import bisect
from gearsolid.parts.limits import at_most, rounded
from gearsolid.processes.outline.machines import Generator, HobGenerator, ShaperGenerator, SkiverGenerator
from gearsolid.processes.outline.tables import TOOLS
from gearsolid.processes.outline.wanted import Wanted
from gearsolid.processes.outline.window import Window

_GENERATORS = {"hob": HobGenerator, "shaper": ShaperGenerator, "skiver": SkiverGenerator}
_USUAL_TEETH, _IN_A_RING = 25, (2 / 3, 1 / 2, 1 / 3)
_STEEPEST = 60


@dataclass(frozen=True, eq=False)
class Derived:
    """The `tool` of a `table`, which has its tooth at the place 0, and the teeth that it has `left`."""

    table: str
    generator: Generator
    window: Window
    tool: Profile
    left: Profile


def derived_tool(design: Design, work: Wanted) -> Derived | None:
    """None if the design has no tool. Raises DesignError if that cannot generate the outline at all."""
    tables = [name for name in TOOLS if name in design.tables]
    if len(tables) > 1:
        raise DesignError(tables[1], None, f"this cannot go with [{tables[0]}]", "Take one of the two out")
    if not tables:
        return None
    _check_request(design, table := tables[0])
    key, given = f"{table}.teeth", design.get(f"{table}.teeth")
    usual = (
        dict.fromkeys(max(round(share * work.teeth), 3) for share in _IN_A_RING)
        if work.internal
        else [_USUAL_TEETH]
    )
    problem, without = "", f"or take [{table}] out for the outline itself"
    for teeth in [*[given] * bool(given), *(count for count in usual if count != given)]:
        try:
            found = _derived(design, table, work, teeth)
        except Misfit as misfit:
            problem = problem or misfit.problem
            continue
        if given and teeth != given:
            raise design.error(key, problem, f"Use {teeth} teeth, which works")
        return found
    if table == "hob":
        raise design.error("outline.rolling_diameter", problem, f"Give another, {without}")
    raise design.error(
        key, problem, f"Give the cutter {'fewer' if work.internal else 'more'} teeth, {without}"
    )


def _check_request(design: Design, table: str) -> None:
    if table == "hob" and design["gear.internal"]:
        raise design.error("gear.internal", "a hob cannot cut a ring", "Use [shaper] or [skiver]")
    if table != "skiver":
        return
    if design["gear.herringbone"]:
        raise design.error("gear.herringbone", "a skiver cannot cut up to an apex", "Use [shaper]")
    least = 1.05 * design["skiver.clearance_angle"] if design["skiver.form"] == "cylindrical" else 1.0
    if abs(design["skiver.crossing_angle"]) < least:
        raise design.error(
            "skiver.crossing_angle", "this gives no cutting speed", f"Use {rounded(least, True)}° or more"
        )
    if design["skiver.form"] == "cylindrical" and design.given("skiver.side_clearance") is not None:
        raise design.error("skiver.side_clearance", "a cylindrical cutter has none", "Take it out")
    if abs(design["gear.helix_angle"]) - design["skiver.crossing_angle"] > _STEEPEST:
        problem = f"the cutter's helix angle would be more than {_STEEPEST}°"
        raise design.error("skiver.crossing_angle", problem, "Give a positive one")


def _misfit(problem: str) -> Misfit:
    return Misfit("teeth", problem, math.nan)


def _derived(design: Design, table: str, work: Wanted, teeth: int) -> Derived:
    if work.internal and teeth >= work.teeth:
        raise _misfit("the cutter does not fit inside the ring")
    pitch, profile = math.tau / work.teeth, work.profile
    phase = profile.middle(sum(profile.levels) / 2) - pitch / 2 * work.internal
    window = Window(_GENERATORS[table](design, work, work.radius, teeth, phase))
    generator = replace(window.generator, radius=_radius(design, window))
    period = generator.period
    if period.disc and generator.radius * teeth / work.teeth < 1.2 * work.sense * (
        work.tip - generator.radius
    ):
        raise _misfit("the work's tips reach the cutter's axis")
    try:
        tool = conjugate(profile, work.internal, generator.to_tool, period, 1, RAMP).sharpened(
            0.8 * work.allowed
        )
        middle = tool.middle(generator.radius * teeth / work.teeth * period.disc)
        phase = math.remainder(phase + middle * pitch / period.pitch, pitch)
        tool, generator = tool.moved(-middle).blended(work.tolerance), replace(generator, phase=phase)
        left = conjugate(tool, False, generator.to_work, profile.period, work.sense)
    except (NoContact, NotSmooth, RunOut):
        raise _misfit("no tooth of such a tool touches all of the outline") from None
    # The envelope holds only the contacts that generate. A tool may also strike the teeth on its way out.
    gaps = generator.clearance(tool, in_space(left.points(7).ravel(), 0.0))
    room = generator.room(generator.on_face(tool.points(7).ravel()), left) if period.disc else gaps
    if (deepest := -min(gaps.min(), room.min())) > work.tolerance / 2:
        raise _misfit(f"the tool cuts the rest of the outline as it rolls out of mesh, by {deepest:.3g} mm")
    if gaps.max() > work.tolerance / 2:
        raise GeometryError(f"the tool stays {gaps.max() * 1e3:.3g} µm off the teeth that it should leave")
    return Derived(table, generator, window, tool, left)


def _radius(design: Design, window: Window) -> float:
    key, (low, high) = "outline.rolling_diameter", window.bounds
    radius = (design[key] or 0) / 2 or window.best()
    if radius is None:
        raise _misfit("on no rolling circle does such a tool touch all of the outline")
    if not design[key]:
        return min(math.ceil(2e4 * radius) / 2e4, high)
    if radius > high:
        raise design.error(key, "this lies too far outside the teeth", at_most(2 * high))
    if radius >= low and window.trial(radius).miss < math.inf:
        return float(radius)
    if window.least is None or radius > window.least:
        raise _misfit("on this rolling circle such a tool does not touch all of the outline")
    if radius >= low:
        low = bisect(lambda r: window.trial(r).miss < math.inf, window.least, radius, 16)
    problem = f"the outline's normal at the diameter {2 * window.reach[1]:.4f} mm does not reach this circle"
    if radius > window.reach[0] * 1.1:
        problem = "this lies too far inside the teeth"
    least, smooth = (rounded(2 * limit, up=True) for limit in (low, window.least))
    remedy = f"Give at least {least} mm; the tool has no cusp from {smooth} mm on"
    raise design.error(key, problem, remedy)
