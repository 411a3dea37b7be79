"""The curves that a tool leaves in one section."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.roles import Role

Contacts: TypeAlias = Callable[[Floats], tuple[Floats, Floats]]
"""From a parameter to a contact of a disc cutter: the piece's parameter u, and the normal's angle g in the
machine."""
_ROLL_WEIGHT = 4


@dataclass(frozen=True)
class Branch:
    """A smooth curve of an envelope, in one transverse section of the work.

    `at` maps a parameter between `first` and `last` to a radius and a continuous polar angle, taken
    from the middle of the tooth space. Every point must be one that the tool really passes through;
    then a branch that other parts of the tool overcut does no harm.

    `role` is that of the face, and `source` tells apart branches of one role: together they must mean
    the same thing in every section. Where the parameter itself does not, `contact` maps it to a
    path in a plane that does, with the roll as its imaginary part, and faces are paced along its chord.
    """

    role: Role
    source: int
    first: float
    last: float
    at: Callable[[Floats], tuple[Floats, Floats]]
    contact: Callable[[Floats], Planar] | None = None
    corner: bool = False
    """Whether it is the path of a sharp corner of the tool."""
    refine_near: tuple[float, ...] = ()
    """Parameters around which the branch is sampled densely."""


def arc_progress(chart: Contacts, s: Floats) -> Planar:
    """A branch's `contact` for an arc: two measures, neither of which turns back where u or g does.

    u is the normal's angle in the cutter, so the cutter has rolled by g - u.
    """
    u, g = chart(s)
    return (u + g) / 2 + 1j * _ROLL_WEIGHT * (g - u)
