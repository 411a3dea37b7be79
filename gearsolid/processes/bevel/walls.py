"""The envelope over the whole face, solved once and held as Chebyshev series. Sections are then quick."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearsolid.envelope.branch import Branch
from gearsolid.envelope.meshing import NoContact, enveloped, in_section
from gearsolid.envelope.motion import Motion, Surface
from gearsolid.envelope.section import SIDES
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.series import chebyshev_values, curve_of, interpolation, through
from gearsolid.geometry.tolerances import ROUND_OFF
from gearsolid.processes.bevel.cones import BackCones
from gearsolid.processes.bevel.crown import Crown

_MOST_NODES = 200


@dataclass(frozen=True, eq=False)
class Walls:
    """A `ClosedForm` for the levels within `half` of mid-face."""

    crown: Crown
    motion: Motion
    cones: BackCones
    half: float

    def branches(self, side: str, level: float, reach: float) -> list[Branch]:
        share, faces = np.array(level / self.half), self.crown.faces(side)
        curves = [chebyshev_values(series, share).reshape(-1, 2) for series in self._series[side]]
        return [
            Branch(faces[n].role, n, 0.0, 1.0, curve_of(curve, 0.0, 1.0)) for n, curve in enumerate(curves)
        ]

    def land_radius(self, tip: bool, level: float) -> float:
        return self.cones.pitch_radius - self.crown.depth.at(self.cones.mean - level) if tip else np.inf

    @cached_property
    def _series(self) -> dict[str, list[Floats]]:
        """All faces share their levels, so that they meet exactly."""
        surfaces = [face.surface for side in SIDES for face in self.crown.faces(side)]
        rows, columns = 12, [24] * len(surfaces)
        while max(rows, *columns) < _MOST_NODES:
            found = [
                self._solved(surface, rows, count) for surface, count in zip(surfaces, columns, strict=True)
            ]
            large = [np.abs(series) * [1 / self.cones.pitch_radius, 1] > ROUND_OFF for series in found]
            along, across = (
                any(terms[-2:].any() for terms in large),
                [bool(terms[:, -2:].any()) for terms in large],
            )
            if not (along or any(across)):
                flat = [series.reshape(rows, -1) for series in found]
                return dict(zip(SIDES, (flat[:2], flat[2:]), strict=True))
            rows, columns = (
                rows * (1 + along),
                [n * (1 + more) for n, more in zip(columns, across, strict=True)],
            )
        raise NoContact

    def _solved(self, surface: Surface, rows: int, columns: int) -> Floats:
        """The coefficients (rows, columns, 2) of the radius and the angle, by level and by the face's
        share."""
        levels, shares = self.half * (2 * interpolation(rows)[0][:, None] - 1), interpolation(columns)[0]
        points = in_section(enveloped(surface, self.motion), shares, levels, self.cones, -levels)
        values = np.stack([self.cones.coordinates(points)[1], points.angle + self.motion.work.start], axis=-1)
        return through(through(values.swapaxes(0, 1)).swapaxes(0, 1))
