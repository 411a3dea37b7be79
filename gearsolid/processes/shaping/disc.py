"""The sizes of a disc cutter's body.

The tips of the new cutter lie at z = 0, and the body above them: it cuts towards -Z.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from gearsolid.design.design import Design
from gearsolid.gear.hub import THINNEST_WALL, bore_keyway
from gearsolid.geometry.involute import Number
from gearsolid.geometry.roles import BORE, Role
from gearsolid.parts.limits import at_least, at_most, rounded
from gearsolid.processes.shaping.relieving import STUB, Relieving
from gearsolid.processes.shaping.sharpening import Sharpening
from gearsolid.solid.bores import Bore, Keyway
from gearsolid.solid.hub import Hub

_SPINDLES = (8.0, 12.7, 19.05, 31.75, 44.45, 69.85, 88.9, 101.6)
_BORE_SHARE = 0.65
"""Of the recess, so that there is room for a nut."""
_WEB_SHARE = 0.08
"""Of the cutter's diameter."""


@dataclass(frozen=True)
class Disc:
    """Radii, and heights above the new tips. The teeth end at the depth of regrind `tooth_length`.

    Behind them a cone parallel to the rake face leads to the hub, and that to the back face. A face that
    is `stepped` lies at most `rise` behind the cone that `face` gives, and the teeth then end in a plane.
    """

    tip: float
    rake_slope: float
    tooth_length: float
    hub: float
    width: float
    bore: float
    keyway: Keyway | None
    recess: float
    recess_depth: float
    rise: float = 0.0
    stepped: bool = False

    @property
    def last_edge(self) -> float:
        """The depth of regrind whose edge ends the teeth."""
        return self.tooth_length - self.rise

    def face(self, radius: Number, reground: Number) -> Number:
        """The height of the rake face."""
        return reground + (self.tip - radius) * self.rake_slope

    def turned_part(self, reground: float) -> Hub:
        shoulder = self.face(self.hub, self.tooth_length)
        steps = [
            (Role("back face"), self.bore, self.width),
            (BORE, self.bore, self.recess_depth),
            (Role("recess floor"), self.recess, self.recess_depth),
            (Role("recess"), self.recess, self.face(self.recess, reground)),
        ]
        if self.width - shoulder > THINNEST_WALL / 2:
            steps[:0] = [(Role("back of the teeth"), self.hub, shoulder), (Role("hub"), self.hub, self.width)]
        elif self.rake_slope and not self.stepped:
            steps[:0] = [(Role("back of the teeth"), self.hub, self.width)]
        names = (*(role for role, _, _ in steps), Role("rake face"))
        return Hub(
            tuple((radius, z) for _, radius, z in steps),
            names,
            Bore(self.bore, self.keyway) if self.keyway else None,
        )


def disc_of(relieving: Relieving, face: Sharpening | None) -> Disc:
    design, relief, slope = relieving.design, relieving.relief, relieving.rake_slope
    tip, length = relief.new.outer_radius, relieving.tooth_length
    root = min(relief.edge(reground).root for reground in np.linspace(0, length, 9).tolist())
    rise = max(face.apex + tip * max(*face.slopes, -slope), 0.0) if face else 0.0
    disc = sized_disc(design, "shaper", tip, root, slope, relief.life + rise, length + rise)
    return replace(disc, rise=rise, stepped=face is not None)


def sized_disc(
    design: Design, table: str, tip: float, root: float, slope: float, life: float, length: float
) -> Disc:
    """The `DiscSizes` that a table gives, checked against each other, with defaults for the rest.

    The teeth reach from the radius `root` to `tip`. They last for `life`, and end at `length` if they can.
    """
    module = design.module
    hub = root - min(module / 2, root / 20)
    recess, bore = _recess_and_bore(design, table, root, hub)
    spent = life + (tip - recess) * slope
    shoulder = length + (tip - hub) * slope
    width, depth = design[f"{table}.width"], design[f"{table}.recess_depth"]
    if width and width < spent + 3 * THINNEST_WALL:
        remedy = f"{at_least(spent + 3 * THINNEST_WALL)}, or less useful_height"
        raise design.error(f"{table}.width", "the cutter is ground away before the end of its life", remedy)
    depth = depth or spent + min(module / 4, (width - spent) / 2 if width else math.inf)
    if depth < spent + THINNEST_WALL:
        remedy = f"{at_least(spent + THINNEST_WALL)}, or less useful_height"
        raise design.error(f"{table}.recess_depth", "regrinding would reach the floor of the recess", remedy)
    width = width or max(shoulder, depth + max(STUB * module, 2 * _WEB_SHARE * tip))
    if width < depth + THINNEST_WALL:
        remedy = at_most(width - THINNEST_WALL)
        raise design.error(f"{table}.recess_depth", "the recess breaks through the back face", remedy)
    if width < shoulder + THINNEST_WALL:
        length += width - shoulder
    if design[f"{table}.keyway"] and not bore:
        raise design.error(f"{table}.keyway", "this has no effect without a bore", "Take it out")
    keyway = bore_keyway(design, table, 2 * bore, root)
    if keyway and (reach := math.hypot(bore + keyway.depth, keyway.width / 2) + THINNEST_WALL) > recess:
        remedy = f"Give a smaller one, or a recess_diameter of at least {rounded(2 * reach, up=True)} mm"
        raise design.error(f"{table}.keyway", "the keyway reaches beyond the recess", remedy)
    return Disc(tip, slope, length, hub, width, bore, keyway, recess, depth)


def _recess_and_bore(design: Design, table: str, root: float, hub: float) -> tuple[float, float]:
    """Both as radii."""
    recess, bore = design[f"{table}.recess_diameter"], design[f"{table}.bore"]
    widest = 2 * (hub - THINNEST_WALL)
    if recess and recess > widest:
        remedy = at_most(widest)
        raise design.error(f"{table}.recess_diameter", "the recess comes too near the teeth's root", remedy)
    room = (recess or widest) - 2 * THINNEST_WALL
    if bore and bore > room:
        problem = "the bore leaves no floor in the recess"
        raise design.error(f"{table}.bore", problem, at_most(room))
    if not recess:
        recess = 2 * max(root - 3 * design.module, 0.8 * root)
        recess = max(recess, (bore + widest) / 2) if bore and bore > 0.9 * recess else recess
    if bore is None:
        bore = max((size for size in _SPINDLES if size <= _BORE_SHARE * recess), default=recess / 2)
    return recess / 2, bore / 2
