"""From text that a user types to a design's value. The design files' own parser reads every quantity."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from gearsolid.design import units
from gearsolid.design.parameter import NUMERIC, Parameter, Type
from gearsolid.design.reading import parse_value


def read(parameter: Parameter, text: str, inches: bool) -> Any:
    """With `inches`, a bare length is in those. What makes no sense is passed on, for the engine to name."""
    if not text:
        return None
    if parameter.type is Type.FLAG or (parameter.or_true and text.lower() in ("true", "false")):
        return parse_value(text.lower())
    if parameter.items:
        return [_single(parameter, item, inches) for item in units.items(text) if item]
    return _single(parameter, text, inches)


def _single(parameter: Parameter, text: str, inches: bool) -> Any:
    if parameter.type not in NUMERIC or (parameter.type is Type.PITCH and units.pitch_pair(text)):
        return text
    with suppress(ValueError):
        number, unit = units.split(text)
        if not unit and parameter.type is Type.LENGTH and inches:
            return f"{text} in"
        if unit in ("", parameter.unit):
            return round(number) if number.is_integer() else number
    return text
