"""The face of a helical cutter, which is sharpened tooth by tooth.

Each tooth has a plane rake face, square to its helix but for the rake. A plane step in the space leads from
one to the next. All of them meet the axis at one apex, and regrinding screws them up the guide.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.edge import CuttingEdge
from gearsolid.geometry.roots import bisect, newton_between
from gearsolid.parts.limits import at_most
from gearsolid.processes.shaping.relieving import Relieving

_STEP_SHARE, _NARROWEST_STEP = 0.7, 0.1
"""A step takes this share of the root land, and at least this share of the pitch."""
_HIGHEST_STEP, _MARGIN = 0.5, 0.005
"""It stays below this share of the tooth's depth, even if moved sideways by this share of the pitch."""
_LEAST_LEAN = 0.03
"""The step's width as seen along the guide, over that along the axis. At 0 it would overhang."""


@dataclass(frozen=True)
class Sharpening:
    """The new cutter's face. A plane with the gradient a + ib has z = apex + a x + b y.

    The tooth on +X has the gradient `rake`, and the `step` after it lies between two polar angles.
    """

    pitch: float
    twist: float
    apex: float
    rake: complex
    step: tuple[float, float]

    @cached_property
    def gradients(self) -> Planar:
        """Counter-clockwise: of the step before the tooth on +X, that tooth, the next step and its tooth."""
        (first, last), turn = self.step, cmath.exp(1j * self.pitch)
        low, high = self.slopes
        step = 1j * (high * cmath.exp(1j * first) - low * cmath.exp(1j * last)) / math.sin(last - first)
        return np.array([step / turn, self.rake, step, self.rake * turn])

    @cached_property
    def slopes(self) -> tuple[float, float]:
        """Of the two lines that bound the step, from the apex outwards."""
        first, last = (
            (cmath.exp(-1j * a) * self.rake).real for a in (self.step[0], self.step[1] - self.pitch)
        )
        return first, last

    def place(self, radius: Floats, angle: Floats) -> Floats:
        """For points seen along the guide, a number whose whole part is the index of the plane they meet."""
        first = self.step[0] - self.twist * self.apex - self.twist * self.slopes[0] * radius
        last = self.step[1] - self.twist * self.apex - self.twist * self.slopes[1] * radius
        turns, past = np.divmod(angle - last + self.pitch, self.pitch)
        face = self.pitch - (last - first)
        return 1 + 2 * turns + np.where(past < face, past / face, 1 + (past - face) / (last - first))

    def past(self, radius: Floats, angle: Floats, planes: np.ndarray) -> Floats:
        """The angle by which such points lie past the start of some planes."""
        return (
            angle
            - self._lines[0][planes]
            + self.twist * (self.apex + radius * np.take(self.slopes, planes % 2))
        )

    def height(self, points: Planar) -> Floats:
        """Where points x + iy, seen along the guide, meet the face."""
        planes, (lines, spans) = (
            (place := self.place(np.abs(points), np.angle(points))).astype(int),
            self._lines,
        )
        return self.on_plane(points, self.gradients[planes], lines[planes], spans[planes], place - planes)

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        """The polar angle at which each plane starts, and that which it spans."""
        lines = np.add.outer(self.pitch * np.arange(-1, 2), self.step).ravel()
        return lines, np.diff(lines)

    def on_plane(
        self,
        points: Planar,
        gradient: Planar | complex,
        first: Floats | float,
        span: Floats | float,
        guess: Floats,
    ) -> Floats:
        """The same for a plane, met about a share `guess` into a `span` of polar angles from `first`."""
        radial, angle = np.abs(points) * np.conj(gradient), np.angle(points)

        def ahead(share: Floats) -> tuple[Floats, Floats]:
            seen = radial * np.exp(1j * (turned := first + share * span))
            return turned - angle - self.twist * (self.apex + seen.real), span * (1 + self.twist * seen.imag)

        share = newton_between(ahead, guess, -0.01, 1.01)
        return self.apex + (radial * np.exp(1j * (first + share * span))).real

    def clears(self, edge: CuttingEdge) -> bool:
        """Whether the step stays at the bottom of the space: it runs straight, where the space winds."""
        wall = edge.outline(33)
        land = edge.root * np.exp(1j * np.linspace(np.angle(wall[-1]), self.pitch - np.angle(wall[-1]), 33))
        points = np.concatenate([wall, land, wall[:1] * cmath.exp(1j * self.pitch)])
        angles = np.angle(points) + _MARGIN * self.pitch * np.array([[-1], [0], [1]])
        planes = np.floor(self.place(np.abs(points), angles))
        upper = np.abs(points) > edge.root + _HIGHEST_STEP * (edge.tip - edge.root)
        highest = np.abs(points)[planes[1] != 1].max()
        lean = (
            1 + self.twist * highest * (np.exp(1j * np.array(self.step)) * self.gradients[2].conjugate()).imag
        )
        in_order = np.isin(np.diff(planes), (0, 1)).all() and np.isin(planes[:, 0], (0, 1)).all()
        return bool(in_order and (planes[:, upper] == 1).all() and lean.min() > _LEAST_LEAN)


def sharpening(relieving: Relieving) -> Sharpening:
    """Raises DesignError if the steps would run into the teeth."""
    design = relieving.design
    edges = [relieving.relief.edge(h) for h in np.linspace(0, relieving.tooth_length, 9).tolist()]

    def clears(rake: float) -> bool:
        return all(map(_ground(relieving, rake).clears, edges))

    if clears(rake := design["shaper.rake_angle"]):
        return _ground(relieving, rake)
    problem = "the step between two rake faces would run into a tooth"
    if not clears(0.0):
        raise design.error("shaper.teeth", problem, "Give the cutter more teeth, or less useful_height")
    raise design.error("shaper.rake_angle", problem, at_most(bisect(clears, 0.0, rake, steps=18), "°"))


def _ground(relieving: Relieving, rake_angle: float) -> Sharpening:
    """The rake face passes the middle of the tooth's tip at about z = 0."""
    cutter, relief, new = relieving.new.cutter, relieving.relief, relieving.new.edge
    tan, cos, pitch = math.tan(math.radians(rake_angle)), math.cos(cutter.helix_angle), new.pitch
    slope, height = tan / cos, (new.tip - cutter.radius) * tan * cos
    rake = -complex(slope, math.tan(cutter.helix_angle)) * cmath.exp(1j * cutter.twist * height)
    face = Sharpening(pitch, cutter.twist, height + cutter.radius * slope, rake, (pitch / 2, pitch / 2))
    land = pitch - 2 * max(cmath.phase(relief.edge(h).outline(2)[-1]) for h in (0.0, relief.life))
    half = (pitch - max(_STEP_SHARE * land, _NARROWEST_STEP * pitch)) / 2
    ends = new.root * np.exp(1j * np.array([half, -half]))
    first, last = (cutter.twist * face.on_plane(ends, rake, -pitch, 2 * pitch, np.full(2, 0.5))).tolist()
    return replace(face, step=(half + first, pitch - half + last))
