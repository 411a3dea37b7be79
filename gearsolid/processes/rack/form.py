"""A rack's teeth, and the refusal of those that cannot exist.

A point of the normal section is x + ib, where b = 0 is the middle of a space on the reference line.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearsolid.design.design import Design
from gearsolid.envelope.section import SIDES
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.involute import Number
from gearsolid.geometry.roles import FILLET, FLANK, ROOT, TIP, TIP_RELIEF, Role
from gearsolid.geometry.tolerances import HAIR
from gearsolid.parts.limits import at_least, at_most, rounded

LEAST = 1e-3
"""In mm: the narrowest land, flank or wall."""
_MOST_LEAN = 200


@dataclass(frozen=True, eq=False)
class ProfilePiece:
    """A line, or with a `centre` a hollow arc. b rises from `start` to `end`."""

    role: Role
    side: str
    start: complex
    end: complex
    centre: complex | None = None

    @property
    def name(self) -> str:
        return f"{self.side} {self.role.name}".strip()

    def at(self, b: Floats) -> Planar:
        if self.centre is None:
            return self.start + (self.end - self.start) * (
                (b - self.start.imag) / (self.end - self.start).imag
            )
        return (
            self.centre.real
            - np.sqrt(abs(self.start - self.centre) ** 2 - (b - self.centre.imag) ** 2)
            + 1j * b
        )

    def points(self, count: int) -> Planar:
        return self.at(np.linspace(self.start.imag, self.end.imag, count if self.centre is not None else 2))


@dataclass(frozen=True, kw_only=True, eq=False)
class RackForm:
    """In mm and radians. `angles` holds each flank's pressure angle; the left flank faces +Y."""

    module: float
    teeth: int
    angles: dict[str, float]
    helix: float
    herringbone: bool
    slanted: bool
    width: float
    height: float
    addendum: float
    dedendum: float
    root_radius: float
    allowance: float
    relief: float
    relief_height: float
    error: float = 0.0
    """How far the fillets lie from those that were asked for."""

    @cached_property
    def pitch(self) -> float:
        """Along the length."""
        return math.pi * self.module / math.cos(self.helix)

    @property
    def length(self) -> float:
        return self.teeth * self.pitch

    @property
    def thickness(self) -> float:
        return math.pi * self.module / 2 + self.allowance

    @property
    def space(self) -> float:
        return math.pi * self.module - self.thickness

    @property
    def taper(self) -> float:
        """By how much a tooth narrows for each mm of height."""
        return sum(map(math.tan, self.angles.values()))

    @property
    def secants(self) -> float:
        """By how much a tooth narrows for each mm that comes off both flanks."""
        return sum(1 / math.cos(angle) for angle in self.angles.values())

    @property
    def tip_land(self) -> float:
        return self.thickness - self.addendum * self.taper - self.relief * self.secants

    @property
    def full_round(self) -> float:
        """The root radius that leaves no land."""
        return (self.space - self.dedendum * self.taper) / (self.secants - self.taper)

    @property
    def levels(self) -> list[float]:
        """The heights z between which the teeth run straight."""
        return [-self.width / 2, *[0.0] * self.herringbone, self.width / 2]

    def lead(self, z: Number) -> Number:
        """How far along Y the teeth have moved at each z."""
        return math.tan(self.helix) * (abs(z) if self.herringbone else z)

    def helix_at(self, z: float) -> float:
        return -self.helix if self.herringbone and z < 0 else self.helix

    def in_space(self, points: Planar, z: Floats | float) -> Floats:
        """Points of the normal section, carried along the teeth to some heights."""
        return in_space(points.real + 1j * (points.imag / math.cos(self.helix) + self.lead(np.asarray(z))), z)

    def flank(self, side: str) -> tuple[float, float]:
        """The x at which a plain flank starts, by the root, and ends."""
        foot = self.root_radius * (1 - math.sin(self.angles[side])) - self.dedendum
        return foot, self.addendum - self.relief_height

    def on_flank(self, side: str, x: Floats) -> Planar:
        """Points of a plain flank of the first tooth."""
        return x + 1j * (
            math.pi * self.module / 2 + SIDES[side] * (self.thickness / 2 - x * math.tan(self.angles[side]))
        )

    @cached_property
    def pieces(self) -> list[ProfilePiece]:
        """The first tooth and the root after it, along +Y."""
        right = self._wall("right")
        left = [replace(piece, start=piece.end, end=piece.start) for piece in reversed(self._wall("left"))]
        root = ProfilePiece(ROOT, "", left[-1].end, right[0].start + 1j * math.pi * self.module)
        tip = ProfilePiece(TIP, "", right[-1].end, left[0].start)
        return [*right, tip, *left, *[root] * (self.root_radius < self.full_round)]

    def _wall(self, side: str) -> list[ProfilePiece]:
        """From the root to the tip."""
        angle, sign, radius = self.angles[side], SIDES[side], self.root_radius
        foot, head, tip = self.on_flank(side, np.array([*self.flank(side), self.addendum])).tolist()
        centre = foot + radius * complex(math.sin(angle), sign * math.cos(angle))
        return [
            *[ProfilePiece(FILLET, side, centre - radius, foot, centre)] * bool(radius),
            ProfilePiece(FLANK, side, foot, head),
            *[ProfilePiece(TIP_RELIEF, side, head, tip - 1j * sign * self.relief / math.cos(angle))]
            * bool(self.relief),
        ]

    def outline(self, count: int = 24) -> Planar:
        """Points of the normal section from b = 0 over one pitch, for drawings."""
        pitch, tooth = math.pi * self.module, np.concatenate([piece.points(count) for piece in self.pieces])
        row = np.concatenate([tooth - 1j * pitch, tooth, tooth + 1j * pitch])
        x = np.interp(0, row.imag, row.real)
        return np.concatenate([[x], row[(row.imag > 0) & (row.imag < pitch)], [x + 1j * pitch]])


def check_most(design: Design, key: str, value: float, limit: float, problem: str) -> None:
    if value > limit + HAIR:
        raise design.error(key, problem, at_most(limit + HAIR))


def rack_form(design: Design) -> tuple[RackForm, list[str]]:
    """The teeth that a design asks for, and warnings about them."""
    angles = {
        s: math.radians(design[f"rack.{s}_pressure_angle"] or design["rack.pressure_angle"]) for s in SIDES
    }
    form = RackForm(
        module=design.module,
        teeth=design["rack.teeth"],
        angles=angles,
        helix=math.radians(design["rack.helix_angle"]),
        herringbone=design["rack.herringbone"],
        slanted=design["rack.ends"] == "slanted",
        width=design["rack.face_width"],
        height=design["rack.height"] or design["rack.dedendum"] + 2 * design.module,
        addendum=design["rack.addendum"],
        dedendum=design["rack.dedendum"],
        root_radius=design["rack.root_radius"],
        allowance=design["rack.thickness_allowance"] - design["rack.backlash"] / math.cos(angles["left"]),
        relief=design["rack.tip_relief"],
        relief_height=design["rack.tip_relief_height"] if design["rack.tip_relief"] else 0.0,
    )
    _check_teeth(design, form)
    radius, full, warnings = form.root_radius, form.full_round, []
    room = (form.addendum - form.relief_height + form.dedendum - LEAST) / (1 - math.sin(min(angles.values())))
    if radius > full and design.given("rack.root_radius") is None:
        radius, warnings = (
            full,
            [f"The default rack.root_radius does not fit; the root is a full round of {full:.4f} mm."],
        )
    problem = "the two fillets overlap in the root" if full < room else "the fillets leave no flank"
    check_most(design, "rack.root_radius", radius, min(full, room), problem)
    # A radius within the tolerance of either extreme would leave a sliver, and is moved on to it.
    built = next((end for end in (0.0, full) if abs(radius - end) < design["tolerance"]), radius)
    error = abs(built - radius) * (1 / math.sin(math.pi / 4 + min(angles.values()) / 2) - 1)
    return replace(form, root_radius=built, error=error), warnings


def _check_teeth(design: Design, form: RackForm) -> None:
    most = math.pi * form.module / 2 - 2 * LEAST * (1 + form.taper)
    check_most(
        design,
        "rack.backlash",
        design["rack.backlash"],
        most * math.cos(form.angles["left"]),
        "this leaves no tooth",
    )
    if abs(form.allowance) > most + 2 * HAIR:
        raise design.error(
            "rack.thickness_allowance", "this leaves no tooth or no space", f"Stay within ±{rounded(most)} mm"
        )
    tallest, deepest = ((width - LEAST) / form.taper for width in (form.thickness, form.space))
    check_most(design, "rack.addendum", form.addendum, tallest, "the teeth come to a point")
    check_most(design, "rack.dedendum", form.dedendum, deepest, "the spaces close above the root")
    check_most(
        design,
        "rack.tip_relief",
        form.relief,
        (tallest - form.addendum) * form.taper / form.secants,
        "the teeth come to a point",
    )
    check_most(
        design,
        "rack.tip_relief_height",
        form.relief_height,
        form.addendum + form.dedendum - LEAST,
        "the relief leaves no flank",
    )
    if form.height < form.dedendum + LEAST - HAIR:
        remedy = at_least(form.dedendum + LEAST - HAIR)
        raise design.error("rack.height", "the spaces cut through the back", remedy)
    if form.helix:
        widest = _MOST_LEAN * form.pitch / abs(math.tan(form.helix))
        check_most(
            design, "rack.face_width", form.width, widest, f"the teeth lean by over {_MOST_LEAN} pitches"
        )
