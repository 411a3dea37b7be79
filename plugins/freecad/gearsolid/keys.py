"""How the keys of a design appear in FreeCAD: the names and types of their properties."""

from __future__ import annotations

from functools import cache
from typing import Any

from gearsolid import Design
from gearsolid.design.kinds import KINDS
from gearsolid.design.parameter import NUMERIC, Parameter, Type, beside, parameters

from .wording import tr

AUTOMATIC = "automatic"
MAIN_KEYS = 8

# App::PropertyLength would turn a negative value into 0 in silence; the engine should judge it.
_TYPES = {
    Type.LENGTH: "Distance",
    Type.ANGLE: "Angle",
    Type.NUMBER: "Float",
    Type.PITCH: "Float",
    Type.COUNT: "Integer",
    Type.FLAG: "Bool",
    Type.CHOICE: "Enumeration",
    Type.TEXT: "String",
    Type.PATH: "File",
}


@cache
def keys_of(kind: str) -> dict[str, Parameter]:
    """The declarations of the dotted keys that have an effect on a kind of design."""
    return {key: p for key, p in KINDS[kind].declared.items() if KINDS[kind].takes(key)} | parameters(Design)


def camel(words: str) -> str:
    return words.replace(".", " ").replace("_", " ").replace("-", " ").title().replace(" ", "")


def property_name(key: str) -> str:
    """Such as GearTeeth. Every object has a Name already."""
    return "DesignName" if key == "name" else camel(key)


def property_type(parameter: Parameter) -> str:
    if not parameter.items:
        return f"App::Property{_TYPES[parameter.type]}"
    plain = parameter.type in NUMERIC and not parameter.or_true
    return "App::PropertyFloatList" if plain else "App::PropertyString"


def choices_of(parameter: Parameter) -> list[str]:
    return [*([AUTOMATIC] if parameter.default is None else []), *parameter.choices]


def tooltip(key: str, parameter: Parameter) -> str:
    default = parameter.derived or parameter.default
    notes = [
        tr(parameter.help),
        "" if default is None or parameter.type is Type.FLAG else tr("Default: {}.").format(default),
        tr("Range: {}.").format(parameter.limits) if parameter.limits and not parameter.choices else "",
        tr("Key: {}").format(key),
    ]
    return "\n".join(filter(None, notes))


def main_keys(design: Design) -> list[str]:
    """Those that matter most: what the design gives of its kind's first designs, and then the common ones."""
    kind, keys = KINDS[design.kind], keys_of(design.kind)
    firsts = [kind.starter, *(tables for _, tables in kind.starters.values())]
    usual = [f"{name}.{key}" for tables in firsts for name, table in tables.items() for key in table]
    common = [key for key, parameter in keys.items() if parameter.common]
    chosen = [key for key in dict.fromkeys([*usual, *common]) if design.given(key) is not None]
    for key in [*common, *usual, *keys]:
        in_use = key.partition(".")[0] in (kind.work, *design.as_dict())
        if in_use and key not in chosen and not rivals(design.kind, key) & set(chosen):
            chosen.append(key)
    return sorted(chosen[:MAIN_KEYS], key=list(keys).index)


@cache
def rivals(kind: str, key: str) -> frozenset[str]:
    """The keys that cannot be given together with `key`."""
    excluded = {name: beside(name, parameter.excludes) for name, parameter in keys_of(kind).items()}
    return frozenset(other for other in excluded if other in excluded[key] or key in excluded[other])


def given_values(design: Design) -> dict[str, Any]:
    """A design's values as they were written, by dotted key. An empty optional table maps to {}."""
    values = {key: design.given(key) for key in keys_of(design.kind) if design.given(key) is not None}
    optional = KINDS[design.kind].OPTIONAL_TABLES
    return values | {name: {} for name, table in design.as_dict().items() if table == {} and name in optional}


def design_from(kind: str, values: dict[str, Any]) -> Design:
    """The inverse of `given_values`."""
    tables: dict[str, Any] = {key: {} for key, value in values.items() if value == {}}
    return Design.from_dict({"kind": kind, **tables}, {k: v for k, v in values.items() if k not in tables})
