"""Mounting a gear and its mate: whether they can mesh, their shaft angle and their centre distance."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

from gearsolid.design.design import Design
from gearsolid.envelope.section import SIDES
from gearsolid.errors import DesignError
from gearsolid.gear.rolling import Rolling
from gearsolid.gear.tooth_form import flank_radii
from gearsolid.geometry.involute import InvoluteGear
from gearsolid.geometry.tolerances import HAIR
from gearsolid.pair.action import action
from gearsolid.pair.gap import least_play
from gearsolid.pair.members import InvoluteMember, Pair
from gearsolid.pair.wall_table import RESOLUTION
from gearsolid.parts.limits import first_given, give

ALIKE = 1e-7
"""Modules that differ by less than this share, and angles by fewer radians, are the same."""
_CORRECTIONS = 30


@dataclass(frozen=True)
class Mounting:
    """A pair without skew or tilt, how its involutes roll, and its normal backlash.

    `unevenness` is about the transmission error of a helipoid, in mm.
    """

    pair: Pair
    rolling: Rolling
    backlash: float
    unevenness: float = 0.0


def mount(design: Design, gear: InvoluteMember, mate: InvoluteMember, allowance: float) -> Mounting:
    """The mounting that the table asks for, by the involutes. `allowance` is that of both gears together."""
    check_match(design, gear, mate)
    rolling, pair = Rolling(gear.ideal, mate.ideal), Pair(gear, mate, 0.0, 0.0, design["mate.axial_offset"])
    thinning = min(allowance, 0.0)  # negative: it undoes the allowances
    mounting = (_parallel if abs(rolling.shaft_angle) < ALIKE else _crossed)(design, pair, rolling, thinning)
    pair = mounting.pair
    check_faces_meet(design, mate.face_width + (0 if pair.shaft_angle else gear.face_width))
    tips = sum(member.sense * member.section(0.0).tip_radius for member in (gear, mate))
    if (-pair.centre_distance if pair.internal else pair.centre_distance) >= tips:
        remedy = f"Keep the centre distance {'above' if pair.internal else 'below'} {abs(tips):.4f} mm"
        raise design.error(distance_key(design), "the teeth do not reach each other", remedy)
    if not pair.shaft_angle and not any(action(pair, mounting.rolling, side).ratio for side in SIDES):
        raise design.error(distance_key(design), "the flanks do not meet", "Mesh the teeth more deeply")
    return mounting


def shift_for(design: Design, gear: InvoluteGear, mate: InvoluteGear) -> dict[str, Any]:
    """The changes to a table that gives both the centre distance and the backlash, for a `mate` with no
    shift."""
    for key in ("mate.profile_shift", "mate.file", "mate.spline"):
        if design.given(key) is not None:
            problem = f"with mate.centre_distance and {key}, this is a result"
            raise design.error("mate.backlash", problem, "Take one of the three out")
    if gear.flank_angles:
        mate = replace(mate, pressure_angle=gear.pressure_angle, flank_angles=gear.flank_angles)
    rolling, distance, shafts = (
        Rolling(gear, mate),
        design["mate.centre_distance"],
        design["mate.shaft_angle"],
    )
    if crossed := abs(rolling.shaft_angle) >= ALIKE:
        shafts = abs(math.degrees(rolling.shaft_angle)) if shafts is None else shafts
        found = rolling.where(lambda r: abs(r.shaft_angle), math.radians(shafts)) or rolling
    else:
        found = rolling.where(lambda r: r.centre_distance, distance) or rolling.limits()[0]
    shift = found.spare_shift(design["mate.backlash"], (distance - found.centre_distance) * crossed)
    if abs(shift) > 3 or (not crossed and abs(found.centre_distance - distance) > HAIR):
        remedy = f"Give about {rolling.centre_distance:.4f} mm, or change mate.teeth"
        raise design.error("mate.centre_distance", "no profile shift of the mate gives this distance", remedy)
    return {"mate.profile_shift": shift, "mate.backlash": None, "mate.shaft_angle": shafts}


def settled(design: Design, mounting: Mounting) -> Mounting:
    """The mounting by the true flanks, which on a helipoid stand proud of the involutes."""
    pair, wanted, rolling = mounting.pair, mounting.backlash, mounting.rolling
    rate = 2 * math.sin(rolling.pressure_angle())
    for _ in range(_CORRECTIONS):
        backlash, uneven = least_play(pair.engagement)
        if not math.isfinite(backlash):
            return mounting  # the teeth lose each other, of which the contact ratio warns
        if not pair.shaft_angle:
            rolling = rolling.where(lambda r: r.centre_distance, pair.centre_distance) or rolling
        close = abs(backlash - wanted) < RESOLUTION / 2
        if close or design["mate.centre_distance"]:
            return Mounting(pair, rolling, wanted if close else backlash, uneven)
        pair = replace(pair, centre_distance=pair.centre_distance + (wanted - backlash) / rate)
    problem = "no centre distance is found at which these flanks have the backlash"
    raise design.error(distance_key(design), problem, "Give mate.centre_distance")


def _parallel(design: Design, pair: Pair, rolling: Rolling, thinning: float) -> Mounting:
    if design["mate.shaft_angle"]:
        problem = "equal helix angles of opposite hand mesh on parallel axes only"
        raise design.error("mate.shaft_angle", problem, "Take it out; mate.skew gives a misalignment")
    gear, offset = pair.gear, pair.axial_offset
    # A herringbone that cannot float is wedged between its two helices.
    wedged = 2 * abs(offset * math.sin(gear.ideal.base_helix_angle)) if gear.herringbone else 0.0
    if distance := design["mate.centre_distance"]:
        found = rolling.where(lambda r: r.centre_distance, distance)
        if found is None or found.backlash() < -RESOLUTION:
            tight = rolling.tight()
            if found is not None or tight is None or (distance < tight.centre_distance) != rolling.internal:
                raise jammed(design, (tight or rolling.limits()[0]).centre_distance, rolling.internal)
            remedy = f"Give about {tight.centre_distance:.4f} mm"
            raise design.error("mate.centre_distance", "the teeth cannot mesh at this distance", remedy)
    elif (backlash := design["mate.backlash"]) is not None:
        found = _tight(design, rolling, backlash + wedged, 0.0)
    else:
        found = _tight(design, rolling, 0.0, thinning)
    pair = replace(pair, centre_distance=distance or found.centre_distance)
    return Mounting(pair, found, found.backlash() - wedged)


def _crossed(design: Design, pair: Pair, rolling: Rolling, thinning: float) -> Mounting:
    if pair.internal or pair.gear.herringbone:
        what = "a herringbone" if pair.gear.herringbone else "a ring"
        problem = f"the helix angles call for crossed axes, and {what} needs parallel ones"
        key = first_given(design, "mate.file", "mate.helix_angle", "mate.shaft_angle", "mate.teeth")
        raise design.error(key, problem, "Give both gears the same helix angle, of opposite hand")
    if (shafts := design["mate.shaft_angle"]) is None:
        found = _tight(design, rolling, 0.0, thinning)
    elif matched := rolling.where(lambda r: abs(r.shaft_angle), math.radians(shafts)):
        found = matched
    else:
        nominal = abs(math.degrees(rolling.shaft_angle))
        problem = f"the helix angles add up to {nominal:g}°, and cannot mesh at this angle"
        raise design.error("mate.shaft_angle", problem, f"Give about {nominal:g}°, or change a helix angle")
    touching, rate = found.centre_distance, found.backlash(1.0) - found.backlash()
    tight = touching - found.backlash() / rate
    if distance := design["mate.centre_distance"]:
        if found.backlash(distance - touching) < -RESOLUTION:
            raise jammed(design, tight, ring=False)
    elif design["mate.backlash"] is not None:
        distance = tight + design["mate.backlash"] / rate
    else:
        distance = touching - found.backlash(0.0, thinning) / rate
    pair = replace(pair, centre_distance=distance, shaft_angle=found.shaft_angle)
    return Mounting(pair, found, found.backlash(distance - touching))


def _tight(design: Design, rolling: Rolling, backlash: float, thinning: float) -> Rolling:
    """Where the teeth, made thinner by so much in all, would have a backlash."""
    if found := rolling.where(lambda r: r.backlash(0.0, thinning), backlash):
        return found
    key = first_given(design, "mate.backlash", "mate.file", "mate.profile_shift", "mate.teeth")
    if backlash and rolling.tight():
        raise design.error(key, "no centre distance gives this much backlash", "Give less")
    thin = rolling.backlash() > 0
    problem = f"the teeth are too {'thin' if thin else 'thick'} to mesh tightly at any centre distance"
    raise design.error(key, problem, f"Give {'more' if thin else 'less'} profile shift")


def jammed(design: Design, tight: float, ring: bool) -> DesignError:
    remedy = f"{give(tight, not ring)}, or thin the teeth"
    return design.error("mate.centre_distance", "the teeth jam at this distance", remedy)


def check_faces_meet(design: Design, widths: float) -> None:
    if abs(design["mate.axial_offset"]) >= widths / 2:
        raise design.error(
            "mate.axial_offset", "the faces miss each other", f"Stay within ±{widths / 2:g} mm"
        )


def check_match(design: Design, gear: InvoluteMember, mate: InvoluteMember) -> None:
    key, own, other = first_given(design, "mate.file", "mate.teeth"), gear.ideal, mate.ideal
    if own.internal and other.internal:
        raise design.error(key, "two rings cannot mesh", "Make one of the gears external")
    if (own.internal and other.teeth > own.teeth) or (other.internal and other.teeth < own.teeth):
        remedy = f"Give the mate {'fewer' if own.internal else 'more'} than {own.teeth} teeth"
        raise design.error(key, "the pinion does not fit inside the ring", remedy)
    if abs(other.module / own.module - 1) > ALIKE:
        problem = f"the mate's module is {other.module:.8g} mm"
        raise design.error(key, problem, f"Give it the gear's, {own.module:.8g} mm")
    if gear.herringbone != mate.herringbone:
        raise design.error(key, "only one of the gears is a herringbone", "Make it both or neither")
    for side in SIDES:
        facing = Pair(gear, mate, 0.0, 0.0).facing(side)
        wanted, found = gear.flanks[side].pressure_angle, mate.flanks[facing].pressure_angle
        if abs(wanted - found) > ALIKE:
            problem = f"the mate's {facing} flank has a pressure angle of {math.degrees(found):.8g}°"
            remedy = f"Cut it with the {math.degrees(wanted):.8g}° of the gear's {side} flank"
            raise design.error(first_given(design, "mate.kind", "mate.internal", key), problem, remedy)
        for name, member in (("gear", gear), ("mate", mate)):
            if not flank_radii(member.section(0.0), side):
                problem = f"the tool leaves the {name} no working flank"
                raise design.error(key, problem, f"Give the {name} more teeth or more profile shift")


def distance_key(design: Design) -> str:
    return first_given(design, "mate.centre_distance", "mate.backlash", "mate.file", "mate.teeth")
