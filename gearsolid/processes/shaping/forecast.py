"""The forecast over any cutter's regrinds: its stations, its usable life and its table."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, Generic, TypeVar

import numpy as np

from gearsolid.design.design import Design
from gearsolid.geometry.roots import bisect
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION

Point = TypeVar("Point")


@dataclass(frozen=True)
class Forecast(ABC, Generic[Point]):
    """A point is a dataclass of figures, each of which may be None."""

    STEPS: ClassVar = 10
    _points: dict[float, Point] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    @abstractmethod
    def life(self) -> float:
        """How far the cutter can be ground back."""

    @property
    @abstractmethod
    def limits(self) -> dict[str, tuple[float, float]]:
        """By figure, the range in which it must stay."""

    @abstractmethod
    def cut(self, reground: float) -> Point:
        """The figures at one depth of regrind."""

    def at(self, reground: float) -> Point:
        if reground not in self._points:
            self._points[reground] = self.cut(reground)
        return self._points[reground]

    @cached_property
    def points(self) -> tuple[Point, ...]:
        return tuple(map(self.at, self.stations(self.STEPS)))

    def drift(self, name: str) -> float:
        """A figure's largest change from that of the new cutter."""

        def figure(reground: float) -> float:
            return getattr(self.at(reground), name) or 0.0

        return max(abs(figure(place) - figure(0.0)) for place in self._probes(figure))

    @cached_property
    def usable(self) -> tuple[float, str | None]:
        """How far the cutter can be reground before its gear first leaves a limit, and that figure's name."""
        life, first = self.life, None
        for name, (low, high) in self.limits.items():

            def figure(reground: float, name: str = name) -> float | None:
                return getattr(self.at(reground), name)

            def within(reground: float, low: float = low, high: float = high) -> bool:
                value = figure(reground)
                return value is not None and low - KERNEL_RESOLUTION <= value <= high + KERNEL_RESOLUTION

            places = self._probes(lambda reground: figure(reground) or 0.0)
            for before, place in pairwise([0.0, *places]):
                if before < life and not within(place):
                    if (last := bisect(within, before, place, steps=12)) < life:
                        life, first = last, name
                    break
        return life, first

    def warnings(self, key: str | None, reground: float, figure: str) -> list[str]:
        """`key` holds the limit that ends the usable life. A point lacks `figure` if no tooth is left."""
        usable, warnings = self.usable[0], []
        if key and not usable:
            warnings.append(f"The cutter has no usable life within {key}.")
        elif key and reground > usable:
            warnings.append(
                f"The cutter is reground beyond its usable life, which {key} ends at {usable:.2f} mm."
            )
        if lost := [at for at in self.stations(self.STEPS) if getattr(self.at(at), figure) is None]:
            warnings.append(f"Once reground by {lost[0]:g} mm, the cutter leaves no whole tooth.")
        return warnings

    def table(self) -> str:
        """The points, as CSV."""
        rows = [list(vars(self.points[0]))]
        rows += [["" if value is None else f"{value:.6f}" for value in vars(p).values()] for p in self.points]
        return "".join(",".join(row) + "\n" for row in rows)

    def stations(self, steps: int) -> list[float]:
        return np.linspace(0, self.life, steps + 1).tolist()

    def _probes(self, figure: Callable[[float], float]) -> list[float]:
        """The table's stations, and the places between them at which a figure peaks."""
        places = self.stations(self.STEPS)
        rises = np.diff([figure(place) for place in places])
        for index, (before, after) in enumerate(pairwise(rises.tolist())):
            if before * after < 0 and abs(before - after) > KERNEL_RESOLUTION:
                places.append(places[index + 1] + places[1] * (before + after) / (before - after) / 2)
        return sorted(places)


def given_limits(design: Design, table: str, figures: Iterable[str]) -> dict[str, tuple[float, float]]:
    """The limits that a table sets with keys such as `root_diameter_limits`, by figure."""
    found = {name: given for name in figures if (given := design[f"{table}.{name}_limits"])}
    for name, (low, high) in found.items():
        if low > high:
            raise design.error(f"{table}.{name}_limits", "the limits are the wrong way round", "Swap them")
    return found
