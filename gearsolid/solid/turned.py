"""A body of revolution, from its closed meridian."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearsolid.geometry.roles import Role
from gearsolid.geometry.spline import Spline
from gearsolid.solid.analytic import Revolved
from gearsolid.solid.body import Body, Use, backwards
from gearsolid.solid.builder import Builder
from gearsolid.solid.hub import round_edge, turned_face


@dataclass(frozen=True)
class Side:
    """A face from the circle of `radius` at `z` to where the next one starts: straight, or along `curve`."""

    name: str
    radius: float
    z: float
    curve: Spline | None = None


def turned_body(sides: Sequence[Side], tolerance: float) -> Body:
    """The sides run round the meridian with the material on their left, and stay off the axis."""
    builder = Builder(1, tolerance)
    rings = [round_edge(builder, side.radius, side.z, 0.0) for side in sides]
    for side, (before, after) in zip(sides, pairwise([*rings, rings[0]]), strict=True):
        if side.curve is None:
            turned_face(builder, Role(side.name), before, after, [])
            continue
        assert before.vertex is not None
        assert after.vertex is not None
        seam = builder.edge(side.curve, before.vertex, after.vertex)
        loop = [*before.uses, seam, *backwards(after.uses), *backwards([seam])]
        builder.face(side.name, Revolved(side.curve), [_with_pcurves(loop, side.curve)])
    return builder.body()


def _with_pcurves(loop: Sequence[Use], curve: Spline) -> list[Use]:
    first, last, turn = curve.first, curve.last, math.tau
    pcurves = (
        Spline.straight(0.0, turn, np.array([[0, first], [turn, first]])),
        Spline.straight(first, last, np.array([[turn, first], [turn, last]])),
        Spline.straight(0.0, turn, np.array([[0, last], [turn, last]])),
        Spline.straight(first, last, np.array([[0, first], [0, last]])),
    )
    return [use._replace(pcurve=pcurve) for use, pcurve in zip(loop, pcurves, strict=True)]
