"""The parts and the report of a shaped gear or a helipoid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from gearsolid.design.design import Design
from gearsolid.envelope.cutting import Cutting
from gearsolid.envelope.section import CutThrough, RunOut
from gearsolid.gear.cut import cut_gear, gear_keys, with_finish
from gearsolid.metrology.gear_report import gear_report
from gearsolid.parts.limits import checked_section
from gearsolid.parts.outcome import Outcome
from gearsolid.parts.report import Report
from gearsolid.processes.shaping.check import life_error
from gearsolid.processes.shaping.cutter import ShaperCutter
from gearsolid.processes.shaping.life import ShaperForecast, asks_for_life, limits
from gearsolid.processes.shaping.regrinding import Regrinding
from gearsolid.processes.shaping.relieving import check_grinding
from gearsolid.processes.shaping.report import ShaperReport
from gearsolid.processes.shaping.setup import set_up_shaper
from gearsolid.processes.shaping.warnings import cutting_warnings

_CONSTANT = 1e-3
"""In mm: a compensated figure drifts by less."""


def cut_helipoid(design: Design) -> Outcome:
    half = design["gear.face_width"] / 2
    heights = design["gear.deviation_sections"] or (-half, 0.0, half)
    if any(abs(z) > half for z in heights):
        remedy = f"Give heights from {-half:g} to {half:g} mm"
        raise design.error("gear.deviation_sections", "a section lies beyond the face", remedy)
    return cut(design, heights)


def cut(design: Design, deviation_sections: Sequence[float] = ()) -> Outcome:
    """The outcome's `details` are the cutter's `ShaperForecast`."""
    if design["shaper.edge"]:
        from gearsolid.processes.shaping.drawn_edge import cut_drawn

        return cut_drawn(design)
    check_grinding(design)
    limits(design)
    cutter, reground = Regrinding(design, set_up_shaper(design)), design["shaper.reground"]
    if reground:
        checked_section(design, _cutting, cutter.new.cutting, gear_keys(design), 0.0)
    setup, forecast = cutter.setup(reground), ShaperForecast(cutter)
    gear = cut_gear(design, setup.gear, setup.cutting, _cutting)
    gear = gear.warning_too(lambda: [*setup.warnings, *cutting_warnings(design, setup)])
    gear = with_finish(design, gear)
    shaper = ShaperCutter(cutter)
    part = replace(
        shaper.part(setup.machine.upright),
        cross_check=lambda _: life_error(design, cutter),
        tables={"-life.csv": forecast.table} if asks_for_life(design) else {},
    )

    def report() -> Report:
        figures, warnings = gear_report(design, gear, deviation_sections)
        sizes, doubts = shaper.report(setup.machine.centre_distance, partial(_with_life, design, forecast))
        return Report(gear=figures, shaper=sizes, warnings=(*warnings, *doubts))

    return Outcome({"gear": gear, "shaper": part}, report, forecast)


def lent(design: Design) -> dict[str, Any]:
    """The offset belongs to the gear's set-up, and so does an addendum that follows from its root."""
    new = set_up_shaper(design)
    addendum = (
        {"addendum": new.profile.outer_radius - new.cutter.radius} if design["gear.root_diameter"] else {}
    )
    return {"offset": None, **addendum}


def _cutting(design: Design) -> Cutting:
    """That of the cutter as reground; or of the new one, if that leaves no whole tooth."""
    new = set_up_shaper(design)
    try:
        new.cutting.section(0.0)
    except (CutThrough, RunOut):
        return new.cutting
    return Regrinding(design, new).setup(design["shaper.reground"]).cutting


def _with_life(
    design: Design, forecast: ShaperForecast, report: ShaperReport, warnings: list[str]
) -> ShaperReport:
    report = replace(report, root_diameter_drift=forecast.root_diameter_drift)
    if not asks_for_life(design):
        return report
    usable, figure = forecast.usable
    key = figure and f"shaper.{figure}_limits"
    warnings += forecast.warnings(key, design["shaper.reground"], "root_diameter")
    ramp = design["shaper.semi_topping_roll"] is not None
    drift = forecast.drift("chamfer_height") if ramp else None
    if drift and drift > _CONSTANT and design["shaper.grinding"] == "compensated":
        warnings.append(
            f"The chamfer's height drifts by {drift:.4f} mm although the ramp is compensated: another part "
            "of the cutter cuts into it. A cutter with more teeth would prevent it."
        )
    return replace(
        report,
        chamfer_height_drift=drift,
        usable_life=usable if limits(design) else None,
        life_limited_by=key,
        life=forecast.points,
    )
