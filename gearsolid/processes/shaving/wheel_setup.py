"""Setting the resharpening machine up to grind both flanks of a shaving cutter."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearsolid.design.design import Design
from gearsolid.envelope.meshing import NoContact
from gearsolid.envelope.section import SIDES
from gearsolid.gear.topography import Topography
from gearsolid.parts.limits import at_least, at_most, rounded
from gearsolid.processes.shaving.cone_wheel import ConeWheel
from gearsolid.processes.shaving.dressing import Profile
from gearsolid.processes.shaving.grinding import Grinding
from gearsolid.processes.shaving.shaver_setup import no_contact
from gearsolid.processes.shaving.shaver_teeth import ShaverTeeth
from gearsolid.processes.shaving.topography import TheoreticalGrid

_USUAL_RADIUS = 350.0
_USUAL_CONES = (math.radians(1), math.radians(30))
_RIM_SAG, _SPARE_LENGTH = 0.15, 0.03
"""In modules: how far a default wheel's rim may fall short at the cutter's ends, and how far it overruns."""
_MOST_DEPTHS, _MOST_TERMS = 200, 3
_ROLL_STEP = math.radians(0.1)


@dataclass(frozen=True)
class WheelSetup:
    """The machine's setting for each side. The wheel's face spans `first` to `last` of its cone."""

    teeth: ShaverTeeth
    grindings: dict[str, Grinding]
    first: float
    last: float

    @cached_property
    def grids(self) -> dict[str, TheoreticalGrid]:
        setup = self.teeth.setup
        try:
            return {
                side: TheoreticalGrid.of(flank, setup.active, setup.working_width)
                for side, flank in setup.flanks.items()
            }
        except NoContact:
            raise no_contact(self.teeth.design) from None

    @cached_property
    def errors(self) -> dict[str, Topography]:
        grids = self.grids
        with grindable(self.teeth.design):
            return {side: grids[side].error(grinding) for side, grinding in self.grindings.items()}

    @cached_property
    def rolls(self) -> dict[str, tuple[float, float]]:
        """The least and the greatest roll, in tenths of a degree, that grind all of each flank."""
        setup, found = self.teeth.setup, {}
        u, z = np.linspace(self.first, self.last, 201)[:, None], np.array([-0.5, 0.5]) * setup.face_width
        for side, grinding in self.grindings.items():
            with grindable(self.teeth.design):
                rolls, radii = grinding.rolls(u, z)
            # Each step of the wheel's face that grinds some of the flank counts with both of its ends.
            used = np.logical_and.accumulate(radii[:-1] >= self.teeth.form) & (radii[1:] <= setup.active[1])
            steps = np.concatenate([rolls[:-1][used], rolls[1:][used]]) / _ROLL_STEP
            found[side] = math.floor(steps.min()) * _ROLL_STEP, math.ceil(steps.max()) * _ROLL_STEP
        return found


def dressed_twice(design: Design) -> bool:
    """Whether the right flanks have a cone or a dressing of their own."""
    return any(design[f"wheel.right_{name}"] is not None for name in ("cone_angle", "relief", "profile"))


def set_up_wheel(design: Design, teeth: ShaverTeeth) -> WheelSetup:
    """The wheel of `design`, for the cutter that has these `teeth`."""
    setup, module = teeth.setup, design.module
    reach = setup.face_width / 2 / math.cos(setup.cutter.helix_angle)
    radius = design["wheel.pitch_radius"] or max(
        _USUAL_RADIUS, 60 * module, reach**2 / (2 * _RIM_SAG * module)
    )
    if radius < (least := 2 * reach + 10 * module):
        raise design.error(
            "wheel.pitch_radius",
            "the wheel is too small for this cutter",
            at_least(least),
        )
    settings = {side: _setting(design, teeth, side, radius) for side in SIDES}
    matching = float(
        np.clip(np.mean([setting.wheel.cone_angle for setting in settings.values()]), *_USUAL_CONES)
    )
    wheels = {}
    for side in SIDES:
        angle = design[_key(design, side, "cone_angle")]
        wheels[side] = ConeWheel(radius, matching if angle is None else math.radians(angle))
    first, last = _lengths(design, teeth, [replace(settings[side], wheel=wheels[side]) for side in SIDES])
    for side in SIDES:
        if profile := _profile(design, side, first, last):
            wheels[side] = replace(wheels[side], dressing=profile)
    grindings = {side: replace(settings[side], wheel=wheels[side], lag=_lag(design, side)) for side in SIDES}
    return WheelSetup(teeth, grindings, first, last)


@contextmanager
def grindable(design: Design) -> Iterator[None]:
    """Blame the wheel for a flank that has no envelope."""
    try:
        yield
    except NoContact:
        if key := next((key for key in ("wheel.roll_lag", "wheel.right_roll_lag") if design[key]), None):
            remedy = 'Give less, or a smoother dressing; micrometres are written as "2 um"'
            raise design.error(key, "this roll and dressing grind no smooth flank", remedy) from None
        dressings = [f"wheel.{side}{name}" for side in ("", "right_") for name in ("profile", "relief")]
        if key := next((key for key in dressings if design[key]), None):
            raise design.error(
                key, "this dressing grinds no smooth flank", "Make it shallower or less wavy"
            ) from None
        problem = "this wheel grinds no flank that can shave the whole gear"
        raise design.error(
            "wheel.cone_angle", problem, "Give a smaller cone angle or a larger wheel"
        ) from None


def _key(design: Design, side: str, name: str) -> str:
    return (
        f"wheel.right_{name}"
        if side == "right" and design[f"wheel.right_{name}"] is not None
        else f"wheel.{name}"
    )


def _lag(design: Design, side: str) -> tuple[float, ...]:
    terms = design[key := _key(design, side, "roll_lag")]
    if terms is not None and not 1 <= len(terms) <= _MOST_TERMS:
        raise design.error(key, "this is no modified roll", f"Give from 1 to {_MOST_TERMS} terms")
    return tuple(terms or ())


def _setting(design: Design, teeth: ShaverTeeth, side: str, pitch_radius: float) -> Grinding:
    """The rack that follows the theoretical lead on the operating circle, and the cone that is as hollow."""
    setup, sign = teeth.setup, SIDES[side]
    (low, tip), cutter, half = setup.active, setup.cutter, setup.working_width / 2
    datum = float(np.clip(setup.operating_radius, low + (tip - low) / 10, tip - (tip - low) / 10))
    bottom, middle, top = teeth.angle(side, np.array(datum), np.array([-half, 0.0, half])).tolist()
    normal = math.radians(design["wheel.pressure_angle"] or math.degrees(setup.tight.pressure_angle()))
    steepest = math.pi / 2 - abs(cutter.base_helix_angle) - math.radians(5)
    if normal > steepest and design["wheel.pressure_angle"]:
        problem = "no rack with this pressure angle rolls on so steep a helix"
        raise design.error("wheel.pressure_angle", problem, at_most(math.degrees(steepest), "°"))
    transverse = math.asin(math.sin(normal) / math.cos(cutter.base_helix_angle))
    rolling = cutter.base_radius / math.cos(transverse)
    helix = math.atan(rolling * (top - bottom) / (2 * half))
    hollow = sign * ((top + bottom) / 2 - middle) * cutter.base_radius * math.cos(cutter.base_helix_angle)
    cone = math.asin(np.clip(2 * hollow * pitch_radius * (math.cos(helix) / half) ** 2, 0, 1))
    normal = math.atan(math.tan(transverse) * math.cos(helix))
    return Grinding(ConeWheel(pitch_radius, cone), sign, rolling, normal, helix, (datum, middle))


def _lengths(design: Design, teeth: ShaverTeeth, grindings: list[Grinding]) -> tuple[float, float]:
    """Where the working face starts and ends on the cone."""
    setup, z = teeth.setup, np.linspace(-0.5, 0.5, 5) * teeth.setup.face_width
    with grindable(design):
        places = np.array(
            [g.at(np.array([[teeth.form], [setup.active[0]], [setup.active[1]]]), z)[0] for g in grindings]
        )
    if (given := design["wheel.profile_lengths"]) is None:
        spare = _SPARE_LENGTH * design.module
        return float(places.min() - spare), float(places.max() + spare)
    needed = -float(places.min()), float(places[:, 1].max())
    if given[0] < needed[0] or given[1] < needed[1]:
        remedy = f"Give at least [{rounded(needed[0], up=True)}, {rounded(needed[1], up=True)}]"
        raise design.error(
            "wheel.profile_lengths", "this face is too short to grind the active profile", remedy
        )
    if max(given) > (most := grindings[0].wheel.pitch_radius / 4):
        raise design.error("wheel.profile_lengths", "this face is too long for the wheel", at_most(most))
    return -given[0], given[1]


def _profile(design: Design, side: str, first: float, last: float) -> Profile | None:
    own = side == "right" and any(design[f"wheel.right_{name}"] is not None for name in ("relief", "profile"))
    prefix = "wheel.right_" if own else "wheel."
    if (depths := design[key := f"{prefix}profile"]) is not None:
        if not 4 <= len(depths) <= _MOST_DEPTHS:
            raise design.error(key, "this is no profile", f"Give from 4 to {_MOST_DEPTHS} depths")
        profile = Profile.through(first, last, depths)
    elif (relief := design[key := f"{prefix}relief"]) is not None:
        if np.diff([first, -relief[0], relief[2], last]).min() < 1e-3 * (last - first):
            remedy = f"Give wA under {-first:.3f} mm and wB under {last:.3f} mm, with a sum above 0"
            raise design.error(key, "the relief does not start on the working face", remedy)
        profile = Profile.of_relief(first, last, relief)
    else:
        return None
    if np.abs(profile(np.linspace(first, last, 400))[1]).max() > 0.2:
        raise design.error(key, "this dressing is steeper than 1 in 5", 'Micrometres are written as "6 um"')
    return profile
