"""The `shaper` part: every edge of the cutter's life, each on the rake face that will bare it.

The flank is defined by those edges as seen along the stroke, so it is corrected for the rake exactly.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from gearsolid.design.design import Design
from gearsolid.envelope.branch import Branch
from gearsolid.envelope.families import Planes
from gearsolid.envelope.section import Section, Segment
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.edge import Misfit
from gearsolid.geometry.involute import radius_at, turn_at
from gearsolid.geometry.pieces import Arc, Involute, Shape
from gearsolid.geometry.roles import CHAMFER, FILLET, ROOT, TIP, TIP_RELIEF, Role
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION, LARGEST_GAP
from gearsolid.processes.shaping.disc import Disc
from gearsolid.processes.shaping.relief import CutterRelief, Linear
from gearsolid.processes.shaping.sharpening import Sharpening
from gearsolid.processes.shaping.stepped_part import Stepped
from gearsolid.solid.analytic import Cone
from gearsolid.solid.body import Body
from gearsolid.solid.sweeps import first_looks, varying_body

_FACES = {FILLET: Role("tip radius"), CHAMFER: Role("ramp"), TIP_RELIEF: Role("radial flank")}
"""The cutter's faces, by what they cut on the gear."""


def shaper_body(design: Design, relief: CutterRelief, disc: Disc, face: Sharpening | None) -> Body:
    start, stop, tolerance = design["shaper.reground"], disc.last_edge, design["tolerance"]
    life = [relief.life] * (start + LARGEST_GAP < relief.life < stop - LARGEST_GAP)
    try:
        if face:
            stepped = Stepped(face, disc, relief.life, start)
            section = cache(lambda reground: stepped.divided(_section(relief, True, reground)))
            return varying_body(
                section,
                start,
                stop,
                {},
                stepped.hub(),
                tolerance,
                face.twist,
                may_bend=True,
                restyled=stepped.screwed,
                changes=life,
            )
        curved = not (isinstance(relief.tip, Linear) and isinstance(relief.root, Linear))
        section = cache(partial(_section, relief, curved))
        cones = _cones(relief, disc, [section(reground) for reground in first_looks(start, stop)])
        rake_cones, hub = Planes(disc.rake_slope, disc.tip), disc.turned_part(start)
        return varying_body(
            section,
            start,
            stop,
            cones,
            hub,
            tolerance,
            family=rake_cones,
            may_bend=True,
            changes=life * curved,
        )
    except Misfit as misfit:
        problem = f"further up the teeth {misfit.problem}"
        raise design.error("shaper.useful_height", problem, "Give less", relief.life) from None


def _cones(relief: CutterRelief, disc: Disc, sections: list[Section]) -> dict[Role, Cone]:
    """The lands that are true cones."""
    cones = {}
    sizes = ((TIP, relief.tip, relief.new.outer_radius), (ROOT, relief.root, relief.new.root_radius))
    for name, sunk, new in sizes:
        # A ramp that misses the root circle ends on a land of its own.
        lands = [(at.z, s.ends[0][0]) for at in sections for s in at.segments if s.role is name]
        if isinstance(sunk, Linear) and all(
            abs(new - sunk(z) - radius) < KERNEL_RESOLUTION for z, radius in lands
        ):
            ends = ((new - sunk(h), disc.face(new - sunk(h), h)) for h in (0.0, relief.life))
            cones[name] = Cone.through(*ends)
    return cones


def _section(relief: CutterRelief, curved: bool, reground: float) -> Section:
    """One pitch of the edge, as if it were a section at the height `reground`.

    Teeth that are `curved` along their height change their course at the end of the life.
    """
    edge, profile = relief.edge(reground), relief.profile(reground)
    shrunk = profile.tip_radius < relief.new.tip_radius
    state = (curved and reground > relief.life, shrunk, profile.protuberant)
    lands = {isinstance(land, Arc) and land.radius == edge.tip: land for land in edge.lands}
    chain = [
        *(("right", _FACES.get(piece.role, piece.role), piece.shape) for piece in edge.low),
        ("", TIP, lands.get(True)),
        *(("left", _FACES.get(piece.role, piece.role), piece.shape) for piece in edge.high),
        ("", ROOT, lands.get(False)),
    ]
    segments = tuple(
        Segment(side, Branch(name, 0, 0.0, 1.0, _evenly(shape)), 0.0, 1.0, 0.0, state)
        for side, name, shape in chain
        if shape is not None and not (isinstance(shape, Arc) and shape.radius == 0)
    )
    return Section(reground, profile.teeth, edge.root, edge.tip, segments)


def _evenly(shape: Shape) -> Callable[[Floats], tuple[Floats, Floats]]:
    """Radius and angle by the share of a piece's length, which stays regular on the base circle."""
    first, last = shape.first, shape.last

    def at(t: Floats) -> tuple[Floats, Floats]:
        if isinstance(shape, Involute):
            rolls = np.sqrt((1 - t) * first**2 + t * last**2)
            return radius_at(shape.base_radius, rolls), shape.origin + shape.hand * turn_at(rolls)
        if isinstance(shape, Arc) and not shape.centre:
            return np.full(t.shape, shape.radius), first + t * (last - first)
        points = shape.at(first + t * (last - first))[0]
        return np.abs(points), np.arctan2(points.imag, points.real)

    return at
