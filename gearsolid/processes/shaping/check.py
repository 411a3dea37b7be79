"""The check of a shaper cutter: its tooth from its sizes alone, and what that cuts over its life.

Nothing here may call the code that builds the cutter's edge.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable

import numpy as np

from gearsolid.design.design import Design
from gearsolid.design.kinds import KINDS
from gearsolid.envelope.clearance import closest_approach, rolls_in_reach
from gearsolid.envelope.section import CutThrough, RunOut
from gearsolid.gear.tooth_form import chamfer_ends, flank_radii
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.roots import solve
from gearsolid.geometry.tolerances import HAIR, NUDGE
from gearsolid.parts.hub_check import bore_depth
from gearsolid.processes.shaping.disc import Disc
from gearsolid.processes.shaping.profile import ShaperProfile
from gearsolid.processes.shaping.regrinding import Regrinding
from gearsolid.processes.shaping.relief import CutterRelief
from gearsolid.processes.shaping.setup import ShaperSetup
from gearsolid.solid.bores import Bore


def shaper_depth(
    design: Design, relief: CutterRelief, disc: Disc, step: tuple[float, float] | None, points: Floats
) -> Floats:
    """How far points (n, 3) lie inside the cutter: each against the tooth that is bared at its height.

    A helical cutter has a `step` between two polar angles.
    """
    xy, z, helix = points[:, 0] + 1j * points[:, 1], points[:, 2], _helix_angle(design)
    radius, reground = np.abs(xy), design["shaper.reground"]
    slope = math.tan(math.radians(design["shaper.rake_angle"])) / math.cos(helix)
    level: Floats
    level = z - (relief.new.outer_radius - radius) * slope
    behind, before, teeth = level - reground, disc.tooth_length - level, np.full(z.shape, np.inf)
    if step:
        before = (disc.tooth_length + (relief.new.outer_radius - disc.hub) * slope - z) * math.hypot(1, slope)
        xy, level, behind = _along_the_guide(design, relief, disc, step, xy, z)
    # Levels a nanometre apart share a tooth.
    depths = np.where(radius > disc.hub, np.round(np.clip(level, reground, disc.last_edge), 6), np.nan)
    for depth in np.unique(depths[radius > disc.hub]).tolist():
        teeth[depths == depth] = -tooth_distance(design, relief.profile(depth), depth, xy[depths == depth])
    return np.minimum(teeth, disc_depth(disc, behind, before, slope, points))


def _helix_angle(design: Design) -> float:
    """The cutter's. Where its stroke is tilted to cut a helipoid, it has none."""
    rule = KINDS[design.kind].mate
    if not rule or rule.crosses or not design.get("gear.helix_angle"):
        return 0.0
    return math.radians(design["gear.helix_angle"]) * (1 if design["gear.internal"] else -1)


def _along_the_guide(
    design: Design, relief: CutterRelief, disc: Disc, step: tuple[float, float], xy: Planar, z: Floats
) -> tuple[Planar, Floats, Floats]:
    """Points as seen along the guide, the regrind that bares them, and their depth as `disc_depth` takes
    it."""
    helix, rake, tip = (
        _helix_angle(design),
        math.radians(design["shaper.rake_angle"]),
        relief.new.outer_radius,
    )
    pitch, radius = math.tau / design["shaper.teeth"], np.abs(xy)
    reference = design.module * design["shaper.teeth"] / 2 / math.cos(helix)
    twist, slope = math.tan(helix) / reference, math.tan(rake) / math.cos(helix)
    middle = (tip - reference) * math.tan(rake) * math.cos(helix)

    def face(angle: Floats) -> Floats:
        def plane(angle: Floats | float) -> Floats:
            seen = radius * np.exp(1j * (angle - twist * middle))
            return middle + (reference - seen.real) * slope - seen.imag * math.tan(helix)

        first, last = step
        angle = last - (last - angle) % pitch
        between = plane(first) * np.sin(last - angle) + plane(last - pitch) * np.sin(angle - first)
        apex = middle + reference * slope
        between += apex * (math.sin(last - first) - np.sin(last - angle) - np.sin(angle - first))
        return np.where(angle < first, plane(angle), between / math.sin(last - first))

    guided, far = (
        np.angle(xy) - twist * z,
        np.full(z.shape, 2 * (tip + radius.max()) * (slope + abs(math.tan(helix)))),
    )
    height = solve(lambda height: height - face(guided + twist * height), -far, far, noise=HAIR / 100)
    # Behind the life, the edges pass on to the plane at the back by the square of the way there.
    stub, past = disc.last_edge - relief.life, np.maximum(z - height - relief.life, 0)
    bend = np.maximum(disc.rise + (tip - disc.hub) * slope - height, 0) / stub**2
    level = z - height - past + 2 * past / (1 + np.sqrt(1 + 4 * bend * past))
    reground = design["shaper.reground"]
    here, beside = (face(np.angle(xy) - twist * reground + nudge) for nudge in (0, NUDGE))
    steepness = np.hypot(here - middle - reference * slope, (beside - here) / NUDGE) / (radius + HAIR)
    behind = (z - reground - here) * math.hypot(1, slope) / np.hypot(1, steepness)
    return radius * np.exp(1j * guided), level, behind


def disc_depth(disc: Disc, behind: Floats, before: Floats, slope: float, points: Floats) -> Floats:
    """The same for the disc without its tooth spaces.

    Along the axis, the points lie `behind` the rake face and `before` the back of the teeth.
    """
    radius, z, square = np.hypot(points[:, 0], points[:, 1]), points[:, 2], 1 / math.hypot(1, slope)
    back = np.minimum(np.maximum(before * square, disc.hub - radius), disc.width - z)
    face = np.maximum(behind * square, disc.recess - radius)
    recess = np.maximum(radius - disc.recess, z - disc.recess_depth)
    return np.asarray(
        np.minimum.reduce([face, back, recess, bore_depth(Bore(disc.bore, disc.keyway), points)])
    )


def tooth_distance(
    design: Design, sizes: ShaperProfile, reground: float, points: Planar, ramp_only: bool = False
) -> Floats:
    """Signed distance, near the edge, from the teeth as seen along the stroke; negative inside them."""
    teeth, module, cos = design["shaper.teeth"], design.module, math.cos(_helix_angle(design))
    pressure = math.atan(math.tan(math.radians(design["gear.pressure_angle"])) / cos)
    thickness = design["shaper.thickness"] or math.pi * module / 2
    thickness -= 2 * reground / cos * math.tan(math.radians(design["shaper.side_clearance"]))
    base = module * teeth / 2 / cos * math.cos(pressure)
    half = thickness / module / teeth + math.tan(pressure) - pressure
    # One flank stands for all. Its involute leaves the base circle on +X, and the tooth lies above that.
    radius, pitch = np.abs(points), math.tau / teeth
    angle = half - np.abs((np.angle(points) + pitch / 2) % pitch - pitch / 2)
    seen, pressures = radius * np.exp(1j * angle), np.arccos(np.minimum(base / radius, 1))
    flank = np.minimum(radius, base) * (np.tan(pressures) - pressures - angle)

    def on_flank(roll: float) -> complex:
        return base * cmath.exp(1j * roll) * (1 - 1j * roll) if roll > 0 else complex(base * (1 + roll))

    tooth = np.full(radius.shape, np.inf) if ramp_only else _crowned(sizes, base, seen, flank, on_flank)
    if sizes.ramp_roll is not None:
        start, normal = on_flank(sizes.ramp_roll) - sizes.ramp_sink, cmath.exp(-1j * sizes.ramp_angle)
        # The ramp's line runs on into the tooth, and would come out again at the tip or further up the flank.
        low = (radius < base * math.hypot(1, math.pi / 2 - sizes.ramp_angle)) & ((flank > 0) | ramp_only)
        tooth = np.minimum(tooth, np.where(low, ((seen - start) / normal).real, base))
    return np.minimum(tooth, radius - sizes.root_radius)


def _crowned(
    sizes: ShaperProfile, base: float, seen: Planar, flank: Floats, on_flank: Callable[[float], complex]
) -> Floats:
    """The tooth under its tip circle, with its corner and its protuberance."""
    size, reach = sizes.tip_radius, sizes.outer_radius - sizes.tip_radius

    def cornered(side: Floats, centre: complex, normal: complex) -> Floats:
        within = (((seen - centre) / normal).imag > 0) & (((seen - centre) / centre).imag < 0)
        return np.where(within, np.abs(seen - centre) - size, np.maximum(side, np.abs(seen) - reach - size))

    touching = math.sqrt(max(reach**2 - base**2, 0)) / base + size / base
    normal = -1j * cmath.exp(1j * touching)
    plain = cornered(flank, on_flank(touching) - size * normal, normal)
    if sizes.protuberance_height is None:
        return plain
    roll = math.sqrt(max((sizes.outer_radius - sizes.protuberance_height) ** 2 - base**2, 0)) / base
    start, along = on_flank(roll), cmath.exp(-1j * sizes.protuberance_angle)
    inner = start / along + 1j * size
    if (run := math.sqrt(max(reach**2 - inner.imag**2, 0))) >= inner.real:
        proud = cornered(-((seen - start) / along).imag, complex(run, inner.imag) * along, -1j * along)
    elif roll < touching and size:  # worn down to its arc, which starts where the line did
        centre = (
            reach
            * start
            / abs(start)
            * cmath.exp(1j * math.acos((abs(start) ** 2 + reach**2 - size**2) / (2 * abs(start) * reach)))
        )
        proud = cornered(size * ((seen - start) / (start - centre)).real, centre, start - centre)
    else:
        return plain
    return np.where(np.abs(seen) > abs(start), proud, flank)


def life_error(design: Design, cutter: Regrinding) -> float:
    """By brute force, how far the reground cutter misses what its relief is meant to keep on the gear."""
    relief, new, gear = cutter.relief, cutter.new.cutting.section(0.0), cutter.new.gear
    compensated, errors = design["shaper.grinding"] == "compensated", [0.0]
    for reground in (relief.life / 2, relief.life):
        setup, kept = cutter.setup(reground), compensated or reground == relief.life
        try:
            low, high = sorted(flank_radii(setup.cutting.section(0.0), "left") or (0.0, 0.0))
        except (CutThrough, RunOut):
            continue

        def miss(
            point: complex, ramp_only: bool = False, setup: ShaperSetup = setup, reground: float = reground
        ) -> float:
            places, motion = np.array([[point.real, point.imag, 0.0]]), setup.cutting.motion
            rolls = np.linspace(*rolls_in_reach(setup.cutting.tool, motion, gear.teeth, places), 2001, axis=1)
            return float(
                abs(
                    closest_approach(
                        lambda xy, _: tooth_distance(design, setup.profile, reground, xy, ramp_only),
                        motion,
                        places,
                        rolls,
                    )[0]
                )
            )

        if low < (radius := gear.radius if setup.machine.tilt else (low + high) / 2) < high:
            errors.append(miss(cmath.rect(radius, gear.half_angle(radius))))
        if cone := design["shaper.tip_cone_angle"]:
            drop = relief.new.outer_radius - setup.profile.outer_radius
            rake = math.tan(math.radians(design["shaper.rake_angle"])) * math.cos(_helix_angle(design))
            rise = reground + drop * rake
            errors.append(abs(drop - rise * math.tan(math.radians(cone))))
        elif kept:
            errors.append(miss(cmath.rect(new.root_radius, math.pi / gear.teeth)))
        # Another part of the tooth may cut further into the chamfer, of which the report warns.
        if kept and not setup.machine.tilt and (ends := chamfer_ends(new, "left")):
            errors.append(miss(ends[gear.internal], ramp_only=True))
    return max(errors)
