"""The analytic curves and surfaces of a body, in OpenCascade's parameters. Most round ones are about Z."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from gearsolid.geometry.arrays import Floats, unwrapped
from gearsolid.geometry.frames import in_space, moved, turned
from gearsolid.geometry.spline import Patch, Spline
from gearsolid.geometry.tolerances import HAIR


@dataclass(frozen=True, eq=False)
class Straight:
    """A straight line; its parameter is the length from `start`."""

    start: Floats
    end: Floats
    first = 0.0

    @property
    def last(self) -> float:
        return math.dist(self.start.tolist(), self.end.tolist())

    def at(self, x: Floats) -> Floats:
        return self.start + x[:, None] * (self.end - self.start) / self.last


@dataclass(frozen=True)
class Circle:
    """A counter-clockwise arc; its parameter is the polar angle."""

    radius: float
    z: float
    first: float
    last: float
    centre: complex = 0j

    def at(self, x: Floats) -> Floats:
        return in_space(self.centre + self.radius * np.exp(1j * x), self.z)


@dataclass(frozen=True)
class Plane:
    origin: tuple[float, float, float]
    normal: tuple[float, float, float]

    @property
    def axes(self) -> Floats:
        """Three rows of a right-handed frame, the last of which is the unit normal."""
        return _axes_about(self.normal)


@lru_cache(maxsize=256)
def _axes_about(direction: tuple[float, float, float]) -> Floats:
    normal = np.array(direction)
    first = np.eye(3)[np.abs(normal).argmin()]
    first = first - normal * (first @ normal)
    first /= np.linalg.norm(first)
    axes = np.array([first, np.cross(normal, first), normal])
    axes.flags.writeable = False
    return axes


@dataclass(frozen=True)
class Cone:
    """It has `radius` at `z`, and widens upwards by `half_angle`: a cylinder if that is 0.

    Its parameters are the polar angle and the length along a generator; its normal leaves the axis.
    """

    radius: float
    z: float = 0.0
    half_angle: float = 0.0

    @classmethod
    def through(cls, one: tuple[float, float], other: tuple[float, float]) -> Cone:
        """The cone through two points (radius, z) at different heights."""
        wider = other[0] - one[0]
        return cls(*one, math.atan(wider / (other[1] - one[1])) if abs(wider) > HAIR else 0.0)

    @classmethod
    def holding(cls, points: Floats) -> Cone:
        """The same for two points (x, y, z)."""
        return cls.through(*((math.hypot(x, y), z) for x, y, z in points.tolist()))

    def at(self, uv: Floats) -> Floats:
        radius = self.radius + uv[:, 1] * math.sin(self.half_angle)
        return in_space(radius * np.exp(1j * uv[:, 0]), self.z + uv[:, 1] * math.cos(self.half_angle))

    def parameters(self, points: Floats) -> Floats:
        """Parameters (n, 2) of points along a curve, with a continuous angle."""
        x, y, z = points.T
        outwards, upwards = np.hypot(x, y) - self.radius, z - self.z
        along = outwards * math.sin(self.half_angle) + upwards * math.cos(self.half_angle)
        return np.array([unwrapped(np.arctan2(y, x)), along]).T


@dataclass(frozen=True)
class Torus:
    """A circle of the radius `minor` about (`major`, `z`), turned about Z. Its normal leaves that circle's
    centre.

    Its parameters are the polar angle and the angle round the circle, which lies within π of `facing`.
    """

    major: float
    minor: float
    z: float
    facing: float = 0.0

    def at(self, uv: Floats) -> Floats:
        radius = self.major + self.minor * np.cos(uv[:, 1])
        return in_space(radius * np.exp(1j * uv[:, 0]), self.z + self.minor * np.sin(uv[:, 1]))

    def parameters(self, points: Floats) -> Floats:
        x, y, z = points.T
        around = np.angle((np.hypot(x, y) - self.major + 1j * (z - self.z)) * np.exp(-1j * self.facing))
        return np.array([unwrapped(np.arctan2(y, x)), around + self.facing]).T


@dataclass(frozen=True, eq=False)
class Cylinder:
    """About the Z of a `frame`, by the angle from that frame's X and the length along its Z."""

    frame: Floats
    radius: float

    def at(self, uv: Floats) -> Floats:
        return moved(self.frame, Cone(self.radius).at(uv))

    def parameters(self, points: Floats) -> Floats:
        return Cone(self.radius).parameters(moved(np.linalg.inv(self.frame), points))


@dataclass(frozen=True)
class Revolved:
    """A `meridian` in the XZ plane, turned about Z. Its parameters are the angle and the meridian's."""

    meridian: Spline

    def at(self, uv: Floats) -> Floats:
        return turned(self.meridian.at(uv[:, 1]), uv[:, 0])


Curve: TypeAlias = Straight | Circle | Spline
Round: TypeAlias = Cone | Torus | Cylinder
FaceSurface: TypeAlias = Plane | Round | Revolved | Patch
