"""The cones square to a pitch cone, on which a bevel gear's sections lie and its teeth end."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from gearsolid.envelope.motion import SurfacePoints
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.involute import Number


@dataclass(frozen=True)
class BackCones:
    """The level runs along the pitch cone, from the `mean` cone distance towards the apex.

    A point's radius is the mean pitch radius plus its height above the pitch cone.
    """

    pitch_angle: float
    mean: float

    @property
    def pitch_radius(self) -> float:
        return self.mean * math.sin(self.pitch_angle)

    def coordinates(self, points: SurfacePoints) -> tuple[Floats, Floats]:
        sin, cos = math.sin(self.pitch_angle), math.cos(self.pitch_angle)
        distance, height = points.radius * sin - points.z * cos, points.radius * cos + points.z * sin
        return self.mean - distance, self.pitch_radius + height

    def in_space(self, level: Floats, points: Planar) -> Floats:
        radius, z = self.meridian(self.mean - level, np.abs(points) - self.pitch_radius)
        return in_space(radius * points / np.abs(points), z)

    def meridian(self, distance: Number, height: Number) -> tuple[Number, Number]:
        """The true radius and z at a cone distance and a height above the pitch cone."""
        sin, cos = math.sin(self.pitch_angle), math.cos(self.pitch_angle)
        return distance * sin + height * cos, height * sin - distance * cos
