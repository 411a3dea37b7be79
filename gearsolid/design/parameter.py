"""The one declaration of a parameter: type, unit, default, range, rules and help."""

from __future__ import annotations

import dataclasses
import enum
import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

from gearsolid.design import units
from gearsolid.errors import DesignError

Quantity: TypeAlias = float | str
"""Millimetres or degrees as a number, or text with a unit."""

LARGEST_LENGTH = 200_000.0


class Type(enum.Enum):
    LENGTH = "length"
    ANGLE = "angle"
    NUMBER = "number"
    COUNT = "count"
    FLAG = "flag"
    PITCH = "pitch"
    """A number, or a pair such as "16/32", which counts as its first."""
    CHOICE = "choice"
    TEXT = "text"
    PATH = "path"
    """A file; a relative one in a design file is found from that file's folder."""


NUMERIC = (Type.LENGTH, Type.ANGLE, Type.NUMBER, Type.PITCH, Type.COUNT)


def beside(key: str, names: Iterable[str]) -> list[str]:
    """The dotted keys that `key`'s declaration names."""
    return [name if "." in name else f"{key.rpartition('.')[0]}.{name}" for name in names]


@dataclass(frozen=True)
class Parameter:
    """What one key of a design means and may hold.

    `default` is a value as a user would write it. Where the process works the default out instead, `derived`
    says how, for the manual. `excludes` and `needs` name other keys, dotted if they are in another table; a
    need "a|b" is met by either. A `special` key is only for the kinds that accept it. `items` makes it a list
    of that length, or of any length if negative; with `or_true`, `true` stands for a standard list.
    """

    type: Type
    help: str
    default: Any = None
    derived: str = ""
    required: bool = False
    least: float | None = None
    above: float | None = None
    most: float | None = None
    choices: tuple[str, ...] = ()
    items: int = 0
    or_true: bool = False
    excludes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    special: bool = False
    common: bool = False
    """Whether a short starter shows it."""
    fine: bool = False
    """Whether people read it in µm."""
    drawing: bool = False
    """Whether its file is a drawing, for which a sketch may stand in FreeCAD."""

    @property
    def unit(self) -> str:
        return {Type.LENGTH: "mm", Type.ANGLE: "°"}.get(self.type, "")

    @property
    def limits(self) -> str:
        """The allowed values, in words."""
        if self.choices:
            return " or ".join(f'"{choice}"' for choice in self.choices)
        bounds = (("at least", self.least), ("more than", self.above), ("at most", self.most))
        words = " and ".join(f"{word} {bound:g}" for word, bound in bounds if bound is not None)
        return words and f"{words} {self.unit}".strip().replace(" °", "°")

    def resolve(self, key: str, value: object, module: float) -> Any:
        """`value` in millimetres or degrees, checked. Raises DesignError that names `key`."""
        if not self.items:
            return self._single(key, value, module)
        if self.or_true and isinstance(value, bool):
            return value
        if not isinstance(value, list | tuple) or self.items not in (-1, len(value)):
            shape = "a list" if self.items < 0 else f"a list of {self.items} values"
            remedy = f"Write {shape} in square brackets" + (", or true" if self.or_true else "")
            raise DesignError(key, value, f"this is not {shape}", remedy)
        return tuple(self._single(key, item, module) for item in value)

    def _single(self, key: str, value: object, module: float) -> Any:
        word = value.strip().lower() if isinstance(value, str) else None
        if self.type is Type.FLAG:
            if not isinstance(value, bool) and word not in ("true", "false"):
                raise DesignError(key, value, "this is a switch", "Write true or false")
            return value is True or word == "true"
        if self.type is Type.CHOICE:
            found = [choice for choice in self.choices if word and _letters(choice) == _letters(word)]
            if not found:
                raise DesignError(key, value, "there is no such choice", f"Write {self.limits}")
            return found[0]
        if self.type in (Type.TEXT, Type.PATH):
            if not isinstance(value, str):
                raise DesignError(key, value, "this is not text", "Put it in double quotes")
            return value
        return self._in_range(key, value, self._number(key, value, module))

    def _number(self, key: str, value: object, module: float) -> float:
        try:
            if isinstance(value, numbers.Real) and not isinstance(value, bool):
                return float(value)
            if not isinstance(value, str):
                raise ValueError("this is not a number")
            if self.type is Type.LENGTH:
                return units.length(value, module)
            if self.type is Type.PITCH and (pair := units.pitch_pair(value)):
                return pair[0]
            return units.angle(value) if self.type is Type.ANGLE else units.plain(value)
        except (ValueError, OverflowError) as error:
            example = {Type.LENGTH: '2.5 or "0.1 in"', Type.ANGLE: '20 or "2°10\'"'}
            remedy = f"Write it like {example.get(self.type, '12')}"
            raise DesignError(key, value, str(error), remedy) from None

    def _in_range(self, key: str, value: object, number: float) -> float:
        if not math.isfinite(number):
            raise DesignError(key, value, "this is not a finite number", "Give a finite value")
        if self.type is Type.COUNT and number != round(number):
            raise DesignError(key, value, "this must be a whole number", "Round it")
        if (
            (self.least is not None and number < self.least)
            or (self.above is not None and number <= self.above)
            or (self.most is not None and number > self.most)
        ):
            raise DesignError(key, value, "this is out of range", f"Give {self.limits}")
        if self.type is Type.LENGTH and abs(number) > LARGEST_LENGTH:
            raise DesignError(key, value, "this is too long", f"Stay below {LARGEST_LENGTH:g} mm")
        return round(number) if self.type is Type.COUNT else number


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def declare(type: Type, help: str, **details: Any) -> Any:
    """A dataclass field for a parameter. It holds None until the user gives it a value."""
    return dataclasses.field(default=None, metadata={"parameter": Parameter(type, help, **details)})


def like(parameter: Parameter, **changes: Any) -> Any:
    """The same for a parameter that another table declares."""
    return dataclasses.field(default=None, metadata={"parameter": dataclasses.replace(parameter, **changes)})


@cache
def parameters(table: type) -> dict[str, Parameter]:
    """The parameters that a table's class declares, by key."""
    return {f.name: f.metadata["parameter"] for f in dataclasses.fields(table) if f.metadata}


def as_in(table: type, name: str, **changes: Any) -> Any:
    """A field for a key that another table declares. Whichever kind has the new table takes it."""
    return like(parameters(table)[name], special=False, **changes)
