"""`Body`: a solid as plain data, with the faces of one pitch standing for all of them.

A repeated vertex, edge or face exists `count` times, turned about Z by whole pitches. A reference to one
gives its index and a number of turns, counted from the copy that refers to it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roles import Role
from gearsolid.geometry.spline import Spline
from gearsolid.solid.analytic import Curve, FaceSurface


class Ref(NamedTuple):
    item: int
    turn: int = 0


class Use(NamedTuple):
    """An edge in a face's loop. `pcurve` is the edge in the surface's parameters; a plane needs none."""

    edge: int
    turn: int = 0
    forward: bool = True
    pcurve: Spline | None = None


def backwards(uses: Sequence[Use]) -> list[Use]:
    """A chain of edges, walked the other way."""
    return [Use(edge, turn, not forward, pcurve) for edge, turn, forward, pcurve in reversed(uses)]


@dataclass(frozen=True)
class Vertex:
    point: Floats
    repeated: bool
    tolerance: float


@dataclass(frozen=True)
class Edge:
    """With no curve, it is the side of a patch that has shrunk to a point."""

    curve: Curve | None
    start: Ref
    end: Ref
    repeated: bool
    tolerance: float


@dataclass(frozen=True)
class Face:
    """Seen from outside the solid, its loops have the face on their left.

    It is `flipped` if the surface's natural normal points into the solid. A four-sided face
    has `sides`: how many edges of its loop make each side. Opposite sides have as many as each
    other, or else one of them has none. Such a face may be `like` an earlier one, by that one's index:
    it is that face moved rigidly, with the same parameters and the same order of edges. Faces that code looks
    for have a `role`, and on a tooth's wall a `side`.
    """

    name: str
    surface: FaceSurface
    loops: tuple[tuple[Use, ...], ...]
    flipped: bool
    repeated: bool
    sides: tuple[int, int, int, int] | None
    like: int | None = None
    role: Role | None = None
    side: str = ""

    @property
    def bounds(self) -> Floats:
        """The least and the greatest parameters (2, 2) of a curved face, whose surface may be larger."""
        placed = np.concatenate([use.pcurve.ends for loop in self.loops for use in loop if use.pcurve])
        return np.array([placed.min(axis=0), placed.max(axis=0)])


@dataclass(frozen=True, eq=False)
class Body:
    """One closed shell. `fit_error` is its measured error in mm."""

    count: int
    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]
    faces: tuple[Face, ...]
    fit_error: float = 0.0

    def face_order(self) -> list[tuple[int, int]]:
        """Every face in the solid's order, with its turn. Single faces come first, whatever the count."""
        single = [(i, 0) for i, face in enumerate(self.faces) if not face.repeated]
        repeated = [i for i, face in enumerate(self.faces) if face.repeated]
        return single + [(i, turn) for turn in range(self.count) for i in repeated]

    def face_names(self) -> list[str]:
        """The name of every face, in the solid's order."""
        return [self.faces[item].name for item, _ in self.face_order()]
