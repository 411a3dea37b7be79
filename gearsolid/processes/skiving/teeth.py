"""The clearance faces of the cutter's teeth: every edge of its life, each where regrinding will bare it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from gearsolid.design.design import Design
from gearsolid.errors import DesignError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.edge import CuttingEdge, Misfit
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.pieces import Arc, Shape, ends
from gearsolid.geometry.roles import CHAMFER, FILLET, ROOT, TIP, TIP_RELIEF, Role
from gearsolid.geometry.roots import bisect, solve
from gearsolid.geometry.series import interpolation, through
from gearsolid.geometry.tolerances import HAIR, TINY
from gearsolid.parts.limits import at_most
from gearsolid.processes.shaping.public import Disc, sized_disc
from gearsolid.processes.skiving.cutter import Cutter
from gearsolid.processes.skiving.machine import Machine
from gearsolid.processes.skiving.tooth import misfit

_LIFE, _LOST_SHIFT, _STUB = 4.0, 0.4, 1.0
"""In modules: the most that the default life may be and may sink the tips, and the teeth behind it."""
_FACES = {FILLET: Role("tip radius"), CHAMFER: Role("ramp"), TIP_RELIEF: Role("foot")}
"""The cutter's faces, by what they cut on the gear."""


@dataclass(frozen=True, eq=False)
class SkiverTeeth:
    """They last for `life`, and end in the plane at the `disc`'s `tooth_length`.

    Each face is a Chebyshev series in the regrind, from 0 to `reach`, through the `edges` at its nodes.
    """

    machine: Machine
    life: float
    disc: Disc
    reach: float
    edges: list[CuttingEdge]

    @cached_property
    def roles(self) -> list[tuple[Role, str]]:
        """Of each face, counter-clockwise, with its side. The root comes last."""
        return [(_FACES.get(role, role), side) for role, side, _ in outline_of(self.edges[0])]

    def at(self, face: int, t: Floats, reground: Floats) -> Floats:
        """Points (..., len(t), 3) in the cutter's frame."""
        return self._on(self._series(face, t), reground)

    def rear(self, face: int, t: Floats) -> Floats:
        """The regrind at which each line up a face reaches the back of the teeth."""
        series = self._series(face, t)
        return solve(
            lambda h: self._on(series, h)[..., 2] - self.disc.tooth_length,
            0 * t,
            0 * t + self.reach,
            noise=HAIR / 100,
        )

    def remainder(self) -> float:
        """The size of the series' last terms, in mm."""
        last = np.array([self._series(n, np.linspace(0, 1, 3))[-1] for n in range(len(self.roles))])
        return float(np.abs(last * [1, self.disc.tip, 1]).max())

    def _series(self, face: int, t: Floats) -> Floats:
        """Of the radius, the angle and z in the frame of the edge: (terms, len(t), 3)."""
        rows, rake = [], self.machine.face
        for edge in self.edges:
            role, _, shape = outline_of(edge)[face]
            xy = shape.at(shape.first + t * (shape.last - shape.first))[0]
            heights = rake.height(xy)
            if role is ROOT:  # it climbs from the face of one tooth to that of the next
                start, stop = rake.height(ends(shape)[0] * np.exp([0, -1j * edge.pitch]))
                heights = start + t * (stop - start)
            rows.append(np.column_stack([np.abs(xy), np.angle(xy), heights]))
        return through(np.array(rows))

    def _on(self, series: Floats, reground: Floats) -> Floats:
        terms = chebyshev.chebvander(2 * reground / self.reach - 1, len(series) - 1)
        radius, angle, z = np.moveaxis((terms[..., None] * series.swapaxes(0, 1)).sum(axis=-2), -1, 0)
        return in_space(radius * np.exp(1j * (angle + self.machine.twist * reground)), z + reground)


def teeth_of(design: Design, cutter: Cutter) -> SkiverTeeth:
    """Raises DesignError if the cutter lacks the life that the design asks for, and Misfit if it has none."""
    given, module = design["skiver.useful_height"], design.module
    life = given or float(f"{module * min(_LIFE, _LOST_SHIFT / max(cutter.machine.sinking, TINY)):.3g}")
    for _ in range(1 if given else 5):
        try:
            return _teeth(design, cutter, life)
        except Misfit as fault:
            problem, life = f"further up the teeth {fault.problem}", life / 2

    def lasts(life: float) -> bool:
        try:
            return bool(_teeth(design, cutter, life))
        except (Misfit, DesignError):
            return False

    if not given or not lasts(0.01):
        raise misfit("life", problem)
    longest = bisect(lasts, 0.01, given, steps=math.ceil(math.log2(given / 1e-3)))
    raise design.error("skiver.useful_height", problem, at_most(longest))


def _teeth(design: Design, cutter: Cutter, life: float) -> SkiverTeeth:
    machine, new, module = cutter.machine, cutter.cutting(0.0).edge, design.module
    face, feet = machine.face, ends(new.lands[1])[0] * np.exp([0, -1j * new.pitch])
    step = abs(face.step or 0.0) * float(np.abs(feet.imag).max()) * 1.2 + module / 20
    length = life + step + min(_STUB * module, life)
    reach = length + step + (face.rim - new.root + module) * face.slope
    root = new.root - reach * machine.sinking
    disc = sized_disc(design, "skiver", face.rim, root, face.slope, life + step, length)
    disc = replace(disc, rake_slope=0.0, tooth_length=disc.face(disc.hub, disc.tooth_length))
    reach = disc.tooth_length + step
    for count in (7, 13, 25) if machine.cone else (2,):
        levels = np.round(reach * interpolation(count)[0], 13).tolist()
        teeth = SkiverTeeth(machine, life, disc, reach, [cutter.cutting(level).edge for level in levels])
        if teeth.remainder() < design["tolerance"] / 10:
            return teeth
    raise misfit("contact", "the tooth changes too fast")


def outline_of(edge: CuttingEdge) -> list[tuple[Role, str, Shape]]:
    """The pieces that have a length, counter-clockwise, with their roles and their sides on the cutter."""
    low, high = (
        [(p.role, side, p.shape) for p in pieces if not (isinstance(p.shape, Arc) and p.shape.radius == 0)]
        for side, pieces in (("right", edge.low), ("left", edge.high))
    )
    return [*low, (TIP, "", edge.lands[0]), *high, (ROOT, "", edge.lands[1])]
