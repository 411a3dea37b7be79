"""Sizes that cannot be, and the search for the limit that a refusal states."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeVar

from gearsolid.design.design import Design
from gearsolid.design.parameter import Type
from gearsolid.errors import DesignError
from gearsolid.gear.hub import THINNEST_WALL
from gearsolid.geometry.roots import bisect
from gearsolid.parts.limits import give
from gearsolid.processes.worm.modules import given_module

Made = TypeVar("Made")


class Unfit(Exception):
    """A size that cannot be. `way` is 1 if more of `key`, which is now at `value`, would mend it, or else
    -1."""

    def __init__(self, key: str, value: float, way: int, problem: str) -> None:
        super().__init__(key, value, way, problem)
        self.key, self.value, self.way, self.problem = key, value, way, problem


def with_limits(make: Callable[[Design], Made], design: Design) -> Made:
    """`make(design)`, or for an `Unfit` size a DesignError with the nearest value at which that fault is
    gone."""
    try:
        return make(design)
    except Unfit as found:
        fault = found

    def mended(value: float) -> bool:
        try:
            make(design.with_values({fault.key: value}))
        except Unfit as other:
            return (other.key, other.way) != (fault.key, fault.way)
        except DesignError as error:
            return error.key != fault.key
        return True

    parameter, bad = design.parameters[fault.key], fault.value
    end = parameter.most or 1e4 if fault.way > 0 else parameter.least or 2 * THINNEST_WALL * (bad > 0) or -1e4
    step = (given_module(design)[0] if parameter.type is Type.LENGTH else 1) / 4
    while bad != end:
        good = min(bad + step, end) if fault.way > 0 else max(bad - step, end)
        if mended(good):
            limit = bisect(mended, good, bad, math.ceil(math.log2(step * 1e4)))
            remedy = give(limit, fault.way > 0, parameter.unit)
            raise design.error(fault.key, fault.problem, remedy, round(fault.value, 4))
        bad, step = good, 2 * step
    remedy = "No value of it would do. Give the worm a larger diameter, or fewer starts"
    raise design.error(fault.key, fault.problem, remedy, round(fault.value, 4))
