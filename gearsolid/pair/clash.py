"""Where two gears overlap off their working flanks: at the fillets, the chamfers and the roots."""

from __future__ import annotations

import math
from itertools import product

import numpy as np

from gearsolid.envelope.section import SIDES
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.frames import moved
from gearsolid.geometry.tolerances import NUDGE
from gearsolid.pair.gap import Facing
from gearsolid.pair.members import Engagement, Member
from gearsolid.pair.wall_table import RESOLUTION, WallTable, wall_tables

_STEP = 1e-4
"""For slopes, in modules."""
_WORDS = {
    "gear": "The mate's tip digs {:.4f} mm into the gear's fillet. Shorten the mate's teeth.",
    "mate": "The gear's tip digs {:.4f} mm into the mate's fillet. Shorten the gear's teeth.",
    "": "A chamfer strikes the other gear's tooth, {:.4f} mm deep.",
}


def clashes(pair: Engagement, steps: int = 12) -> dict[str, float]:
    """Each overlap while the flanks drive, at so many steps of a pitch: a warning, and its depth."""
    phases, depths = np.arange(steps) / steps * pair.gear.pitch, dict.fromkeys(_WORDS, 0.0)
    for side in SIDES:
        own, other = wall_tables(pair.gear, side), wall_tables(pair.mate, pair.facing(side))
        flanks = Facing.flanks(pair, side)
        lag = flanks.closest(flanks.turns(phases), rounds=4).gap.min(axis=1, keepdims=True)
        for one, two in product(own, other):
            if one != two or one == "top":
                facing, dug = Facing(pair, own[one], other[two]), ""
                if "foot" in (one, two):
                    dug = "gear" if one == "foot" else "mate"
                turns = facing.turns(phases)
                touch = facing.closest(turns, rounds=4)
                deep = (touch.gap < lag) & np.isfinite(lag)
                overlap = np.broadcast_to(lag, deep.shape)[deep] - touch.gap[deep]
                lever = _lever(facing, touch.share[deep], touch.z[deep], turns[deep], dug == "gear")
                depths[dug] = float((overlap * lever).max(initial=depths[dug]))
    return {_WORDS[dug].format(depth): depth for dug, depth in depths.items() if depth > RESOLUTION}


def _lever(facing: Facing, share: Floats, z: Floats, turns: Floats, on_gear: bool) -> Floats:
    """From the mate's angle to a depth normal to the gear's band, or else to the mate's."""
    pair, (radius, angle) = facing.pair, facing.own.at(share, z)
    seen = facing.seen(radius, angle + turns, z)
    normals = (
        _normals(facing.own, radius, angle + turns, z) @ pair.mount[:3, :3]
        if on_gear
        else _normals(facing.other, *seen)
    )
    moves = (pair.mate.in_space(seen[0], seen[1] + NUDGE, seen[2]) - pair.mate.in_space(*seen)) / NUDGE
    return np.abs((normals * moves).sum(axis=1))


def _normals(band: WallTable, radius: Floats, angle: Floats, z: Floats) -> Floats:
    """Unit normals, in either sense, of a band that is turned to pass through each of some points."""
    member, step = band.member, _STEP * band.member.module
    z = np.clip(z, step - member.face_width / 2, member.face_width / 2 - step)
    turn = angle - band.near(radius, z)[0]

    def at(radius: Floats, z: Floats) -> Floats:
        return member.in_space(radius, band.near(radius, z)[0] + turn, z)

    normals = np.cross(
        at(radius + step, z) - at(radius - step, z), at(radius, z + step) - at(radius, z - step)
    )
    return normals / np.linalg.norm(normals, axis=1)[:, None]


def least_clearance(pair: Engagement) -> float:
    """The least distance from the surface that one member's tips sweep to that of the other's root."""
    back, tooth = (
        np.linalg.inv(pair.mount),
        pair.gear.in_space(np.array(pair.gear.section(0.0).root_radius), np.zeros(()), np.zeros(())),
    )
    around = float(pair.mate.coordinates(moved(back, tooth))[1])
    return min(
        _clearance(pair.gear, pair.mate, back, 0.0), _clearance(pair.mate, pair.gear, pair.mount, around)
    )


def _clearance(own: Member, other: Member, frame: Floats, around: float) -> float:
    tips, roots = list(wall_tables(own, "left").values())[-1], next(iter(wall_tables(other, "left").values()))
    low, high = np.array([[around - 1, -own.face_width / 2], [around + 1, own.face_width / 2]])
    half, best = other.face_width / 2, math.inf
    for _ in range(4):
        angle, z = np.meshgrid(*np.linspace(low, high, 65).T)
        radius, _, height = other.coordinates(
            moved(frame, own.in_space(tips.at(np.ones(z.shape), z)[0], angle, z))
        )
        root = roots.at(np.zeros(z.shape), np.clip(height, -half, half))[0]
        room = np.where(np.abs(height) <= half, other.sense * (radius - root), np.inf)
        best, place = (
            min(best, float(room.min())),
            np.array([angle.flat[room.argmin()], z.flat[room.argmin()]]),
        )
        low, high = np.maximum(low, place - (high - low) / 16), np.minimum(high, place + (high - low) / 16)
    return best
