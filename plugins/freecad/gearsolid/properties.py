"""A design held in an object's properties.

Every key has a property, but only those listed in `Given` belong to the design. The others are
automatic: they show the value that the engine chose, and follow it. Setting a property gives its key.
`Written` keeps a given value as it was written, such as "1.25 mn", until its property is set.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import FreeCAD as App

from gearsolid import Design, DesignError
from gearsolid.design.kinds import KINDS
from gearsolid.design.parameter import NUMERIC, Parameter, Type
from gearsolid.design.writing import literal

from .keys import (
    AUTOMATIC,
    camel,
    choices_of,
    design_from,
    given_values,
    keys_of,
    property_name,
    property_type,
    rivals,
    tooltip,
)
from .sketches import sketch_files, sketch_properties
from .typed import read

_writers: list[None] = []


@contextmanager
def own_writing() -> Iterator[None]:
    """Changes made in this block are not the user's."""
    _writers.append(None)
    try:
        yield
    finally:
        _writers.pop()


def by_user(obj: App.DocumentObject) -> bool:
    """Whether the change now reported is an edit: not ours, and not from loading, pasting or undoing."""
    document = obj.Document
    busy = document.Restoring or document.Importing or document.Transacting
    return not (_writers or busy or "Restore" in obj.State)


def set_fixed(obj: App.DocumentObject, kind: str, name: str, group: str, help: str, value: Any) -> None:
    """Set a read-only property, which is added if need be."""
    if not hasattr(obj, name):
        obj.addProperty(f"App::Property{kind}", name, group, help)
    elif _plain(getattr(obj, name)) == value:
        return
    obj.setPropertyStatus(name, "-Immutable")
    setattr(obj, name, value)
    obj.setPropertyStatus(name, ["Immutable", "ReadOnly", "Output"])


def add_properties(obj: App.DocumentObject) -> None:
    """Add the properties that the object lacks: all at first, and later those of a new release.

    They start as automatic, at their fixed defaults. The next recompute works out the other values.
    """
    present = set(obj.PropertiesList)
    with own_writing():
        if "Given" not in present:
            note = "The keys that you have set. Take one out to make its property automatic again."
            obj.addProperty("App::PropertyStringList", "Given", "Design", note)
            obj.addProperty("App::PropertyMap", "Written", "Design", "Given values, as they were written.")
            obj.setPropertyStatus("Written", "Hidden")
        for key, name in sketch_properties(obj.Kind).items():
            if name not in present:
                note = f"A sketch that stands for {key}, with its origin and axes as the drawing's."
                obj.addProperty("App::PropertyLinkGlobal", name, camel(key.partition(".")[0]), note)
        for key, parameter in keys_of(obj.Kind).items():
            name, group = property_name(key), camel(key.rpartition(".")[0]) or "Design"
            if name not in present:
                obj.addProperty(property_type(parameter), name, group, tooltip(key, parameter))
                if parameter.default is not None and not parameter.choices:
                    module = getattr(obj, property_name(f"{KINDS[obj.Kind].work}.module"), 0)
                    with suppress(DesignError):
                        setattr(
                            obj,
                            name,
                            _shown(parameter, parameter.resolve(key, parameter.default, _plain(module))),
                        )
            if obj.getTypeIdOfProperty(name) == "App::PropertyEnumeration":
                chosen, choices = getattr(obj, name), choices_of(parameter)
                if set(choices) - set(obj.getEnumerationsOfProperty(name) or ()):
                    setattr(obj, name, choices)
                    setattr(obj, name, chosen if chosen in choices else parameter.default or AUTOMATIC)


def expressions(obj: App.DocumentObject) -> dict[str, str]:
    """The expressions that drive the object's keys."""
    bound = {path.lstrip("."): text for path, text in obj.ExpressionEngine}
    return {key: bound[property_name(key)] for key in keys_of(obj.Kind) if property_name(key) in bound}


def read_values(obj: App.DocumentObject) -> dict[str, Any]:
    """The given values by dotted key, unchecked."""
    keys, bound, written = keys_of(obj.Kind), expressions(obj), obj.Written
    values = {}
    for key in dict.fromkeys([*filter(None, map(str.strip, obj.Given)), *bound]):
        if key in written and key not in bound:
            value = json.loads(written[key])
            values[key] = tuple(value) if isinstance(value, list) else value
        elif key in keys:
            values[key] = _read(obj, key)
        else:
            values[key] = "given"  # a slip, or a key of a later release: the engine will name it
    for key, file in sketch_files(obj).items():
        values |= dict.fromkeys(displaced(obj.Kind, key, file)) | {key: file}
    return {key: value for key, value in values.items() if value is not None}


def read_design(obj: App.DocumentObject) -> Design:
    return design_from(obj.Kind, read_values(obj))


def write_design(obj: App.DocumentObject, design: Design) -> None:
    """Make `design` the object's. A key whose value changes loses its expression."""
    values, before, sketched = given_values(design), read_values(obj), sketch_files(obj)
    with own_writing():
        for key in expressions(obj):
            if values.get(key) != before.get(key):
                obj.setExpression(property_name(key), None)
        values = {key: value for key, value in values.items() if value != sketched.get(key)}
        obj.Given = list(values)
        obj.Written = {key: json.dumps(value, default=float) for key, value in values.items()}
    show_values(obj, design, {})


def note_edit(obj: App.DocumentObject, name: str) -> None:
    """The user has set a property. Of keys that exclude each other, the last one set holds."""
    if name == "ExpressionEngine":
        edited = [key for key in expressions(obj) if key not in obj.Given or key in obj.Written]
    else:
        edited = [key for key in keys_of(obj.Kind) if property_name(key) == name]
    with own_writing():
        for key in edited:
            value = _read(obj, key)
            dropped = {key} | (displaced(obj.Kind, key, value) - set(expressions(obj)))
            kept = value is not None or key in expressions(obj)
            obj.Given = [other for other in obj.Given if other not in dropped] + [key] * kept
            obj.Written = {other: text for other, text in obj.Written.items() if other not in dropped}


def note_unseen_edits(obj: App.DocumentObject) -> None:
    """Give the keys whose properties were set while nothing was watching."""
    with suppress(DesignError):
        keys, design = keys_of(obj.Kind), read_design(obj)
        for key, parameter in keys.items():
            name = property_name(key)
            derived = design[key] is None and parameter.type in NUMERIC and not parameter.items
            follows = derived or any(design.given(other) is not None for other in rivals(obj.Kind, key))
            differs = _plain(getattr(obj, name)) != _shown(parameter, design[key])
            if differs and (key in obj.Given or not (follows or isinstance(parameter.default, str))):
                note_edit(obj, name)


def shown_values(obj: App.DocumentObject) -> list[Any]:
    return [_plain(getattr(obj, property_name(key))) for key in keys_of(obj.Kind)]


def displaced(kind: str, key: str, value: Any) -> set[str]:
    """The keys that become automatic when `key` is given `value`. A switch that is off fixes nothing."""
    keys = keys_of(kind)
    if value is None or value is False:
        return set()
    return {other for other in rivals(kind, key) if value != 0 or keys[other].type is not Type.FLAG}


def values_in_effect(design: Design, report: dict[str, Any]) -> dict[str, Any]:
    """Each key's value in mm and degrees: given, default, or as the report has it. None if unknown."""
    work, values = KINDS[design.kind].work, {}
    for key, parameter in keys_of(design.kind).items():
        table, _, name = key.rpartition(".")
        values[key] = design[key]
        if design.given(key) is not None or parameter.items or parameter.type not in NUMERIC:
            continue
        displaced = any(design.given(other) is not None for other in rivals(design.kind, key))
        figure = report.get(work if table == "inspection" else table, {}).get(name)
        if key == f"{work}.module":
            values[key] = design.module
        elif isinstance(figure, int | float) and (
            displaced or not isinstance(parameter.default, int | float)
        ):
            values[key] = figure
    return values


def show_values(obj: App.DocumentObject, design: Design, report: dict[str, Any]) -> None:
    """Bring the properties that the user has not set up to date with the design."""
    keys, bound = keys_of(obj.Kind), expressions(obj)
    with own_writing():
        for key, value in values_in_effect(design, report).items():
            name, shown = property_name(key), _shown(keys[key], value)
            if key not in bound and _plain(getattr(obj, name)) != shown:
                setattr(obj, name, shown)


def from_property(kind: str, key: str, value: Any) -> Any:
    """The design's value for a property's; None for one that stands for automatic."""
    parameter, value = keys_of(kind)[key], _plain(value)
    if isinstance(value, str):
        if value.strip() == "" or (parameter.choices and value == AUTOMATIC):
            return None
        return read(parameter, value.strip(), inches=False) if parameter.items else value
    if isinstance(value, list):
        return tuple(value) or None
    if isinstance(value, bool):
        return None if value is parameter.default else value
    table, _, name = key.rpartition(".")
    optional = parameter.default is None and name not in KINDS[kind].starter.get(table, {})
    never_zero = (parameter.least or 0) > 0 or (parameter.above is not None and parameter.above >= 0)
    return None if value == 0 and optional and never_zero else value


def _read(obj: App.DocumentObject, key: str) -> Any:
    return from_property(obj.Kind, key, getattr(obj, property_name(key)))


def _plain(value: Any) -> Any:
    return value.Value if isinstance(value, App.Units.Quantity) else value


def _shown(parameter: Parameter, value: Any) -> Any:
    if property_type(parameter) == "App::PropertyFloatList":
        return list(value or ())
    if parameter.items:
        return literal(value) if value else ""
    if parameter.type in NUMERIC:
        return (round if parameter.type is Type.COUNT else float)(value or 0)
    if parameter.type is Type.FLAG:
        return bool(value)
    return value or (AUTOMATIC if parameter.choices else "")
