"""A piece of an edge that has no closed form."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

from gearsolid.envelope.meshing import NoContact
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.series import chebyshev_values, interpolation, through
from gearsolid.geometry.tolerances import ROUND_OFF

_NODES = (14, 24, 48, 96)
_TABLE = np.linspace(0, 1, 65)


@dataclass(frozen=True, eq=False)
class Series:
    """A Chebyshev series (n, 3) of x, y and the normal's angle over `span`, used from `first` to `last`.

    The normal has a series of its own, and so stays smooth where the points turn back in a cusp.
    """

    series: Floats
    span: tuple[float, float]
    first: float
    last: float

    @classmethod
    def through(cls, at: Callable[[Floats], tuple[Planar, Floats]], first: float, last: float) -> Series:
        """Raises NoContact unless the function is smooth."""
        for count in _NODES:
            points, normal = at(first + (last - first) * interpolation(count)[0])
            series = through(np.column_stack([points.real, points.imag, normal]))
            if np.abs(series[-2:] / [size := np.abs(points).max(), size, 10]).max() < ROUND_OFF / 10:
                return cls(series, (first, last), first, last)
        raise NoContact

    def at(self, u: Floats) -> tuple[Planar, Floats]:
        low, high = self.span
        found = chebyshev_values(self.series, 2 * (u - low) / (high - low) - 1)
        return found[..., 0] + 1j * found[..., 1], found[..., 2]

    def speed(self, u: Floats) -> Floats:
        """The length for each unit of the parameter; negative past a cusp."""
        low, high = self.span
        x, y, _ = chebyshev_values(chebyshev.chebder(self.series), 2 * (u - low) / (high - low) - 1).T
        return ((x + 1j * y) * np.exp(-1j * self.at(u)[1])).imag * 2 / (high - low)

    def nearest(self, points: Planar) -> Floats:
        """It is exact for points close to the piece, which are all that matter."""
        places, table, lengths = self._table
        along = ((points - table[0]) / (table[-1] - table[0])).real * lengths[-1]
        u = np.interp(along, lengths, places)
        for _ in range(3):
            foot, normal = self.at(u)
            along = np.interp(u, places, lengths) + ((points - foot) * np.exp(-1j * normal)).imag
            u = np.interp(along, lengths, places)
        return u

    def flipped(self) -> Series:
        """At the opposite b, with the same parameter."""
        return replace(self, series=self.series * [1, -1, -1])

    def mirrored(self) -> Series:
        series = self.flipped().series * (-1.0) ** np.arange(len(self.series))[:, None]
        return Series(series, (-self.span[1], -self.span[0]), -self.last, -self.first)

    def between(self, first: float, last: float) -> Series:
        return replace(self, first=first, last=last)

    @cached_property
    def _table(self) -> tuple[Floats, Planar, Floats]:
        places = self.first + (self.last - self.first) * _TABLE
        points = self.at(places)[0]
        return places, points, np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
