"""Values as the panel reads and shows them, in the units that the user has chosen in FreeCAD."""

from __future__ import annotations

from typing import Any

import FreeCAD as App

from gearsolid import DesignError
from gearsolid.design.parameter import NUMERIC, Parameter, Type
from gearsolid.design.writing import literal

from .. import typed
from ..wording import INCH, in_inches, tr

_DIMENSIONS = {Type.LENGTH: App.Units.Length, Type.ANGLE: App.Units.Angle}


def read(key: str, parameter: Parameter, text: str) -> Any:
    return typed.read(parameter, text, _inches(key))


def evaluate(obj: App.DocumentObject, key: str, parameter: Parameter, expression: str) -> Any:
    """An expression's value now. Raises DesignError if it has none that suits the key."""
    try:
        value = obj.evalExpression(expression)
    except Exception as error:
        details = error.args[0] if error.args else error
        reason = details.get("sErrMsg", details) if isinstance(details, dict) else details
        problem = f"FreeCAD cannot work this out ({str(reason).splitlines()[0]})"
        raise DesignError(key, f"={expression}", problem, "Correct the expression") from None
    if not isinstance(value, App.Units.Quantity):
        return value
    if value.Unit not in (App.Units.Unit(), _DIMENSIONS.get(parameter.type)):
        raise DesignError(key, f"={expression}", "its unit does not suit this key", "Correct the expression")
    return value.Value


def written(key: str, parameter: Parameter, value: Any) -> str:
    """A given value for its field, to ten digits."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, list | tuple):
        return ", ".join(written(key, parameter, item) for item in value)
    if isinstance(value, bool) or parameter.type not in NUMERIC:
        return literal(value)
    if parameter.type is Type.LENGTH and _inches(key):
        return f"{value / INCH:.10g} in"
    return f"{value:.10g} {parameter.unit}".strip().replace(" °", "°")


def figure(value: Any, unit: str, key: str = "") -> str:
    """A result, rounded for reading."""
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if not isinstance(value, int | float):
        return ", ".join(figure(item, unit) for item in value) if isinstance(value, tuple) else str(value)
    if unit in ("mm", "µm") and _inches(key):
        value, unit, decimals = value / INCH, "in", 6
    elif unit == "µm" or (unit == "mm" and 1e-9 < abs(value) < 0.1):
        value, unit, decimals = value * 1e3, "µm", 3
    else:
        decimals = 4
    return f"{round(value, decimals) + 0.0:.10g} {unit}".strip().replace(" °", "°")


def _inches(key: str) -> bool:
    """A module is in mm wherever it is used."""
    return in_inches() and not key.endswith("module")
