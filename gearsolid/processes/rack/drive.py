"""A rack and its pinion, mounted as a `[mate]` table asks. Either of the two may be the mate."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from gearsolid.design.design import Design
from gearsolid.envelope.section import SIDES
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import frame, rotation
from gearsolid.geometry.involute import roll_at
from gearsolid.geometry.tolerances import HAIR
from gearsolid.pair.clash import clashes
from gearsolid.pair.contact import Contact, tooth_contact
from gearsolid.pair.gap import centred_turn
from gearsolid.pair.members import Engagement, InvoluteMember
from gearsolid.pair.mounting import ALIKE, check_faces_meet, distance_key, jammed
from gearsolid.pair.wall_table import RESOLUTION
from gearsolid.pair.warnings import of_mesh, of_misalignment, of_tips
from gearsolid.parts.outcome import InvoluteWork, Running
from gearsolid.processes.rack.form import RackForm
from gearsolid.processes.rack.member import RackMember
from gearsolid.processes.rack.report import DriveReport

_HARMLESS_OVERRUN = 1e-3
"""In modules, along the line of action past the start of a fillet."""


@dataclass(frozen=True, eq=False)
class Drive:
    """`distance` runs from the pinion's axis to the rack's reference line."""

    design: Design
    pinion: InvoluteWork
    form: RackForm
    rack_is_mate: bool
    distance: float = 0.0

    @property
    def play(self) -> float:
        """By how much the spaces are wider than the teeth, in the normal section."""
        ideal = self.pinion.ideal
        return self.form.space + (self.distance - ideal.radius) * self.form.taper - ideal.thickness

    @property
    def backlash(self) -> float:
        """A herringbone that cannot float is wedged between its two helices."""
        form = self.form
        wedged = 2 * abs(self.design["mate.axial_offset"] * math.sin(form.helix)) * form.herringbone
        return (self.play - wedged) * math.cos(form.angles["left"])

    @cached_property
    def engagement(self) -> Engagement:
        """The pinion is its gear, and meets the rack's space at y = 0."""
        skew, tilt = (math.radians(self.design[key]) for key in ("mate.skew", "mate.tilt"))
        offset = self.design["mate.axial_offset"]
        mate = (
            frame((self.distance, 0, 0))
            @ rotation(0, -skew)
            @ rotation(1, tilt)
            @ frame((0, 0, offset), (-1, 0, 0), (0, -1, 0))
        )
        lead = 0.0 if self.form.herringbone else self.form.lead(offset if self.rack_is_mate else -offset)
        mount = (mate if self.rack_is_mate else np.linalg.inv(mate)) @ frame((0, lead, 0))
        rack = RackMember(self.pinion, self.form.module, self.form)
        return Engagement(InvoluteMember.of(self.pinion), rack, mount, -1.0, 0.0)

    @cached_property
    def rack_placement(self) -> Floats:
        """Against the pinion, in the middle of its length and of its backlash."""
        y = self.pinion.radius * centred_turn(self.engagement) - self.form.teeth // 2 * self.form.pitch
        return self.engagement.mount @ frame((0, y, 0))

    def placement(self) -> Floats:
        return self.rack_placement if self.rack_is_mate else np.linalg.inv(self.rack_placement)

    def train(self, work: str) -> list[Running]:
        turning, sliding = partial(Running, spin=1.0), partial(Running, slide=(0.0, -self.pinion.radius, 0.0))
        own, mate = (turning, sliding) if self.rack_is_mate else (sliding, turning)
        return [own(work, np.eye(4)), mate("mate", self.placement())]

    def contact(self) -> Contact:
        refusal = partial(self.design.error, distance_key(self.design), remedy="Mesh the teeth more deeply")
        found = tooth_contact(self.engagement, self.design["mate.marking_thickness"], refusal)
        return replace(found, warnings=tuple(map(_reworded, found.warnings)))

    def action(self, side: str) -> tuple[float, float]:
        """The transverse contact ratio, and how far a tip runs past the start of the other's flank."""
        flank, radii = self.pinion.ideal.flank(side), _working_radii(self.pinion, side)
        angle, base = flank.transverse_pressure_angle, flank.base_radius
        foot, head = (base * (roll_at(base, radius) - math.tan(angle)) for radius in (min(radii), max(radii)))
        rack_foot, rack_head = (
            (self.distance - flank.radius - x) / math.sin(angle)
            for x in (self.form.flank(side)[0], self.form.addendum)
        )
        length = max(min(head, rack_foot) - max(foot, rack_head), 0.0)
        return length / self.form.pitch / math.cos(angle), max(foot - rack_head, head - rack_foot)

    def report(self) -> tuple[DriveReport, list[str]]:
        form, section, offset = self.form, self.pinion.section(0.0), abs(self.design["mate.axial_offset"])
        widths = form.width, self.pinion.face_width
        shared = min(*widths, sum(widths) / 2 - offset) / (len(form.levels) - 1)
        overlap = shared * abs(math.tan(form.helix)) / form.pitch
        ratios, overruns = zip(*map(self.action, SIDES), strict=True)
        backlash = self.backlash if abs(self.backlash) > HAIR else 0.0
        figures = DriveReport(
            teeth=form.teeth if self.rack_is_mate else section.teeth,
            pinion_reference_diameter=2 * self.pinion.radius,
            pinion_tip_diameter=2 * section.tip_radius,
            pinion_root_diameter=2 * section.root_radius,
            centre_distance=self.distance,
            mounting_distance=self.distance + form.height,
            travel_per_turn=section.teeth * form.pitch,
            backlash=backlash,
            backlash_travel=backlash / math.cos(form.angles["left"]) / math.cos(form.helix),
            contact_ratio=min(ratios) + overlap,
            transverse_contact_ratio=min(ratios),
            overlap_ratio=overlap,
            tip_clearance=self.distance
            - max(section.tip_radius - form.dedendum, section.root_radius + form.addendum),
        )
        return figures, self._warnings(figures, max(overruns))

    def _warnings(self, figures: DriveReport, overrun: float) -> list[str]:
        module = self.form.module
        warnings = of_mesh(figures.backlash, figures.contact_ratio) + of_tips(figures.tip_clearance, module)
        if overrun > _HARMLESS_OVERRUN * module:
            warnings += clashes(self.engagement)
        if self.design["mate.skew"] or self.design["mate.tilt"]:
            warnings += of_misalignment(self.engagement)
        return [*map(_reworded, warnings)]


def mounted(
    design: Design, pinion: InvoluteWork, form: RackForm, allowance: float, rack_is_mate: bool
) -> Drive:
    """`allowance` is the pinion's. Raises DesignError unless the two can mesh as the design asks."""
    _check_match(design, pinion, form)
    check_faces_meet(design, form.width + pinion.face_width)
    drive = Drive(design, pinion, form, rack_is_mate)
    rate = form.taper * math.cos(form.angles["left"])
    tight, distance, backlash = (
        -drive.backlash / rate,
        design["mate.centre_distance"],
        design["mate.backlash"],
    )
    if distance and backlash is not None:
        raise design.error(
            "mate.backlash",
            "with a rack, this cannot go with mate.centre_distance",
            "Take one of the two out",
        )
    if distance and distance < tight - RESOLUTION / rate:
        raise jammed(design, tight - HAIR, ring=False)
    usual = -(drive.play + min(allowance + form.allowance, 0.0)) / form.taper
    drive = replace(drive, distance=distance or (usual if backlash is None else tight + backlash / rate))
    if not all(drive.action(side)[0] for side in SIDES):
        remedy = f"Mesh the teeth more deeply: they are tight at a centre distance of {tight:.4f} mm"
        raise design.error(distance_key(design), "the flanks do not meet", remedy)
    return drive


def _check_match(design: Design, pinion: InvoluteWork, form: RackForm) -> None:
    key, ideal = "mate.file" if design["mate.file"] else "mate.teeth", pinion.ideal
    if ideal.internal or not pinion.exact:
        problem = "a rack runs only with an external gear whose flanks are involutes"
        raise design.error(key, problem, "Use a hobbed or an external shaped gear")
    if abs(form.module / ideal.module - 1) > ALIKE:
        problem = f"the rack's module is {form.module:.8g} mm, and the pinion's {ideal.module:.8g} mm"
        raise design.error(key, problem, "Give both the same")
    if abs(form.helix + ideal.helix_angle) > ALIKE:
        angles = f"{math.degrees(form.helix):.8g}°, and the pinion's {math.degrees(ideal.helix_angle):.8g}°"
        raise design.error(key, f"the rack's helix angle is {angles}", "Give both the same, of opposite hand")
    if form.herringbone != pinion.herringbone:
        raise design.error(key, "only one of the two is a herringbone", "Make it both or neither")
    for side, angle in form.angles.items():
        if abs((own := ideal.flank(side).pressure_angle) - angle) > ALIKE:
            angles = f"{math.degrees(angle):.8g}°, and the pinion's {math.degrees(own):.8g}°"
            raise design.error(
                key, f"the rack's {side} flank has a pressure angle of {angles}", "Give both the same"
            )
        if not _working_radii(pinion, side):
            raise design.error(
                key, "the tool leaves the pinion no working flank", "Give it more teeth or more profile shift"
            )


def _working_radii(pinion: InvoluteWork, side: str) -> list[float]:
    return [
        float(r) for segment in pinion.section(0.0).wall(side) if segment.role.works for r in segment.ends[0]
    ]


def _reworded(warning: str) -> str:
    """The contact analysis calls the pinion the gear, and the rack its mate."""
    return (
        warning.replace("other gear", "other part").replace("gear's", "pinion's").replace("mate's", "rack's")
    )
