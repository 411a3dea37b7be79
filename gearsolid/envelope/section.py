"""One pitch of a transverse section of the work, as a chain of smooth segments."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearsolid.envelope.branch import Branch
from gearsolid.geometry.arrays import Floats, Planar, evenly
from gearsolid.geometry.roles import ROOT, TIP, Role
from gearsolid.geometry.roots import invert
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION, NUDGE

SIDES = {"left": 1, "right": -1}
"""The sign of the polar angle in which each flank of a tooth faces."""

OPPOSITE = {"left": "right", "right": "left"}


class CutThrough(Exception):
    """The spaces on either side of a tooth meet at `radius`, and its top falls off."""

    def __init__(self, radius: float, z: float) -> None:
        super().__init__(radius, z)
        self.radius, self.z = radius, z


class RunOut(Exception):
    """The tool does not reach the blank in the section at `z`."""

    def __init__(self, z: float) -> None:
        super().__init__(z)
        self.z = z


@dataclass(frozen=True)
class Segment:
    """A smooth part of the section: `branch` from `first` to `last`, turned by `turn`.

    `side` is "left", "right", or "" for the tip and the root. `key` is unique within the section and
    follows the segment from one section to the next. While `state` stays the same as well, the segment
    keeps a width, and can be one face.
    """

    side: str
    branch: Branch
    first: float
    last: float
    turn: float
    state: Hashable = None
    repeat: int = 0

    @property
    def role(self) -> Role:
        return self.branch.role

    @property
    def name(self) -> str:
        return f"{self.side} {self.role.name}".strip()

    @property
    def key(self) -> Hashable:
        return self.side, self.role, self.branch.source, self.repeat

    def polar(self, t: Floats) -> tuple[Floats, Floats]:
        """Radius and continuous angle at `t`, which runs from 0 to 1 counter-clockwise."""
        radius, angle = self.branch.at(self._places(t))
        return radius, angle + self.turn

    def points(self, t: Floats) -> Planar:
        radius, angle = self.polar(t)
        return radius * np.exp(1j * angle)

    def angle_at(self, radii: Floats) -> Floats:
        """The polar angle at radii that lie on this segment of a wall."""
        return self.branch.at(self.place_at(radii))[1] + self.turn

    def place_at(self, radii: Floats) -> Floats:
        sampled = self.branch.at(places := self._samples)[0]
        sign = 1 if sampled[-1] > sampled[0] else -1
        wanted = np.clip(radii, sampled.min(), sampled.max())
        return invert(lambda s: sign * self.branch.at(s)[0], places, sign * sampled, sign * wanted)

    @cached_property
    def ends(self) -> tuple[Floats, Floats]:
        """The radii and the angles of both ends."""
        radius, angle = self.branch.at(np.array([self.first, self.last]))
        return radius, angle + self.turn

    @cached_property
    def chord(self) -> float:
        radius, angle = self.ends
        return math.hypot(radius[1] - radius[0], (radius[0] + radius[1]) / 2 * (angle[1] - angle[0]))

    def split(self, shares: Sequence[float]) -> list[Segment]:
        """The parts of the segment between some rising values of t."""
        return self.split_at(self._places(np.array(shares)))

    def split_at(self, places: Floats) -> list[Segment]:
        """The same at some parameters of its branch."""
        return [
            replace(self, first=a, last=b) for a, b in pairwise([self.first, *places.tolist(), self.last])
        ]

    def mirrored(self, turn: float = 0.0) -> Segment:
        """The segment reflected in the X axis, and then turned."""
        if not self.side:
            return land(self.role, float(self.ends[0][0]), turn - self.ends[1][1], turn - self.ends[1][0])
        at = self.branch.at

        def reflected(s: Floats) -> tuple[Floats, Floats]:
            radius, angle = at(s)
            return radius, -angle

        side = "right" if self.side == "left" else "left"
        branch = replace(self.branch, at=reflected)
        return replace(
            self, side=side, branch=branch, first=self.last, last=self.first, turn=turn - self.turn
        )

    @property
    def _samples(self) -> Floats:
        return (1 - evenly(33)) * self.first + evenly(33) * self.last

    @cached_property
    def _path(self) -> tuple[Floats, Planar]:
        assert self.branch.contact is not None
        return (places := self._samples), self.branch.contact(places)

    def _places(self, t: Floats) -> Floats:
        contact = self.branch.contact
        if contact is None:
            return self.first + t * (self.last - self.first)
        places, path = self._path
        chord = np.conj(path[-1] - path[0])
        along = (path * chord).real
        wanted = along[0] + t * (along[-1] - along[0])
        return invert(lambda s: (contact(s) * chord).real, places, along, wanted, within=NUDGE / 10)


@dataclass(frozen=True)
class Section:
    """The tooth nearest +X and the space after it, counter-clockwise: right wall, tip, left wall, root.

    `z` is its level, and radii are those of its family of surfaces.
    """

    z: float
    teeth: int
    root_radius: float
    tip_radius: float
    segments: tuple[Segment, ...]

    @property
    def pointed(self) -> bool:
        return all(segment.role is not TIP for segment in self.segments)

    @cached_property
    def signature(self) -> tuple[Hashable, ...]:
        return tuple((segment.key, segment.state) for segment in self.segments)

    def wall(self, side: str) -> list[Segment]:
        """The segments of the "left" or "right" wall, from root to tip."""
        found = [segment for segment in self.segments if segment.side == side]
        return found[::-1] if side == "left" else found

    def angle_at(self, side: str, radii: Floats) -> Floats:
        """The polar angle of a wall at some radii; NaN where the tooth does not reach."""
        angles = np.full(radii.shape, np.nan)
        for segment in self.wall(side):
            low, high = sorted(segment.ends[0])
            if (on := (radii >= low - KERNEL_RESOLUTION) & (radii <= high + KERNEL_RESOLUTION)).any():
                angles[on] = segment.angle_at(radii[on])
        return angles

    def mirrored(self) -> Section:
        """The section at -z of a part that half a turn about X leaves the same."""
        tooth = [s.mirrored() for s in reversed(self.segments) if s.role is not ROOT]
        root = [s.mirrored(math.tau / self.teeth) for s in self.segments if s.role is ROOT]
        return replace(self, z=-self.z, segments=(*tooth, *root))

    def turned(self, angle: float, z: float) -> Section:
        return replace(self, z=z, segments=tuple(replace(s, turn=s.turn + angle) for s in self.segments))

    def outline(self, count: int = 24) -> Planar:
        """Points over the pitch, `count` to a segment, for drawings."""
        return np.concatenate([s.points(np.linspace(0, 1, count)) for s in self.segments])


def land(role: Role, radius: float, first: float, last: float) -> Segment:
    """An arc about the axis, between two polar angles."""
    branch = Branch(role, 0, first, last, lambda angle: (np.full(angle.shape, radius), angle))
    return Segment("", branch, first, last, 0.0)
