"""The nominal flank grid as CSV. It follows no vendor's format."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from gearsolid.design.design import Design
from gearsolid.envelope.families import PLANES
from gearsolid.envelope.section import SIDES
from gearsolid.export.labels import one_line
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roles import FLANK
from gearsolid.parts.outcome import Blueprint, StraightWork, Workpiece

_ROUND = (
    "Frame: the axis is +Z; z = 0 at mid-face; the probed tooth is centred on +X there",
    "Flanks: seen from +Z the left flank is the counter-clockwise one",
)
_CURVED = ("Frame: that of the solid; the axis is +Z; the probed tooth is the one on +X", _ROUND[1])
_CUTTER = (_CURVED[0], "Flanks: as the solid's faces are named")
_STRAIGHT = (
    "Frame: the teeth point to +X from the reference line x = 0; z = 0 at mid-face; the row runs along +Y",
    "Flanks: the left flank faces +Y",
)
_SENSE = "Points lie on the surface; normals are unit vectors out of the material"


def has_grid(part: Blueprint) -> bool:
    return isinstance(part, Workpiece | StraightWork) or any(face.role is FLANK for face in part.body.faces)


def write_grid(design: Design, work: Blueprint, path: Path, name: str) -> None:
    # A spreadsheet would start a new cell, perhaps a formula, at a separator in the name.
    title = one_line(name).translate(str.maketrans(",;", "  "))
    curved = isinstance(work, Workpiece) and work.cutting.family != PLANES
    frame = _CURVED if curved else _ROUND if isinstance(work, Workpiece) else _STRAIGHT
    grids = {side: grid for side in SIDES if (grid := _grid(design, work, side))}
    first, last = np.hypot(*next(iter(grids.values()))[0][0, [0, -1], :2].T)
    end = "lowest z" if not curved else "inner end" if first <= last else "outer end"
    order = f"Order: row 1 is by the root; column 1 is at the {end}"
    if not isinstance(work, Workpiece | StraightWork):
        frame, order = _CUTTER, "Order: row 1 is nearest to the axis"
    notes = (f"Nominal flank grid by gearsolid: {title}", "Units: mm", *frame, order, _SENSE)
    lines = [f"# {note}" for note in notes]
    lines.append("flank,row,column,x,y,z,nx,ny,nz")
    for side, (points, normals) in grids.items():
        for row, column in np.ndindex(points.shape[:2]):
            numbers = [f"{value:z.7f}" for value in points[row, column]]
            numbers += [f"{value:z.10f}" for value in normals[row, column]]
            lines.append(",".join([side, str(row + 1), str(column + 1), *numbers]))
    path.write_bytes("\n".join([*lines, ""]).encode())


def _grid(design: Design, part: Blueprint, side: str) -> tuple[Floats, Floats] | None:
    from gearsolid.metrology.cutter_grid import cutter_grid
    from gearsolid.metrology.flank_grid import flank_grid, setting

    if isinstance(part, Workpiece):
        return flank_grid(design, part, side)
    if isinstance(part, StraightWork):
        return part.grid(side)
    return cutter_grid(part.body, side, *setting(design, "grid"))
