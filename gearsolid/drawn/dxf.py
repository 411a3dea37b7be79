"""The strokes of a DXF file's model space, as seen from +Z. Text, dimensions and hatching are passed over."""

from __future__ import annotations

import io
import logging
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import recover
from ezdxf.filemanagement import readfile
from ezdxf.lldxf.validator import is_binary_dxf_file

from gearsolid.design.sheet import LARGEST_FILE
from gearsolid.design.units import length
from gearsolid.drawn.strokes import MOST_SEGMENTS, Drawing, Source, Stroke
from gearsolid.errors import GearsolidError
from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.tolerances import ROUND_OFF

_UNITS = {1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0, 8: 25.4e-6, 9: 0.0254, 13: 1e-3, 14: 100.0}
"""Millimetres in each unit that $INSUNITS may name."""
_METRES, _LARGEST_IN_METRES = 6, 5.0
_DEEPEST_BLOCK = 16
_PER_SPAN, _PER_SPLINE = 6, 120
"""The least number of points taken on each span of a spline, and on all of it."""


def read_dxf(source: Source) -> Drawing:
    """Raises DesignError for any file that cannot be read."""
    logger = logging.getLogger("ezdxf")
    silent, logger.disabled = logger.disabled, True
    try:
        if source.path.stat().st_size > LARGEST_FILE:
            problem = f"it is larger than the limit of {LARGEST_FILE / 1e6:g} MB"
            raise source.error(problem, "Save the outline in a file of its own")
        with np.errstate(all="ignore"):
            return _drawing(source, _document(source.path))
    except GearsolidError:
        raise
    except OSError as error:
        raise source.error(
            f"it cannot be read ({error.strerror or 'it is no DXF file'})", "Check the path"
        ) from None
    except Exception as error:  # ezdxf meets a damaged file with errors of every type
        problem = f"it is no sound DXF file ({' '.join(str(error).split())[:80] or type(error).__name__})"
        raise source.error(problem, "Save it again as DXF, in any version from R12 on") from None
    finally:
        logger.disabled = silent


def _document(path: Path) -> Any:
    try:
        # ezdxf finds nothing in a file whose lines end in spaces.
        if len((document := readfile(path)).modelspace()) or is_binary_dxf_file(str(path)):
            return document
    except Exception:
        if not path.is_file() or is_binary_dxf_file(str(path)):
            raise
    return recover.read(io.BytesIO(b"\n".join(line.rstrip() for line in path.read_bytes().splitlines())))[0]


def _drawing(source: Source, document: Any) -> Drawing:
    wanted, strokes, centres, layers, count = source.option("layer"), [], [], set(), 0
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    for entity, layer in _entities(source, document.modelspace(), "0", 0):
        count += 1
        if entity.dxftype() == "CIRCLE":
            centres.append(_seen(entity, [entity.dxf.center])[0])
        elif (found := _stroke(entity)) is not None:
            layers.add(layer)
            if layer.lower() == wanted.strip().lower() if wanted else layer.lower() not in hidden:
                strokes.append(Stroke(*found, layer))
                count += max(len(found[1]) - 1, 0)
        if count > MOST_SEGMENTS:
            raise source.too_large()
    if not strokes:
        if not layers:
            raise source.error(
                "its model space has no lines, arcs, polylines or splines", "Check that it is the right file"
            )
        problem = "no such layer holds a curve" if wanted else "all of its curves lie on hidden layers"
        raise source.design.error(
            source.prefix + "layer", problem, f"Choose from {', '.join(sorted(layers)[:20])}"
        )
    size = max(float(np.abs(stroke.points - strokes[0].points[:1]).max(initial=0)) for stroke in strokes)
    scale, notes = _scale(source, document.header.get("$INSUNITS", 0), size)
    return Drawing(
        [s._replace(points=s.points * scale) for s in strokes], [c * scale for c in centres], notes
    )


def _scale(source: Source, code: int, size: float) -> tuple[float, list[str]]:
    if given := source.option("units"):
        return length(f"1 {given}", 0.0), []
    # Some programs write metres for want of a unit.
    if code in _UNITS and not (code == _METRES and size > _LARGEST_IN_METRES):
        return _UNITS[code], []
    stated = f"says that it is {size:.0f} metres wide" if code == _METRES else "names no unit"
    return 1.0, [f"{source.path.name} {stated}, and is taken in mm. Give {source.prefix}units to settle it."]


def _entities(source: Source, entities: Iterable[Any], outer: str, depth: int) -> Iterator[tuple[Any, str]]:
    """Each with its layer. Inside a block, layer 0 stands for that of the block's reference."""
    if depth > _DEEPEST_BLOCK:
        raise source.error(f"its blocks are nested more than {_DEEPEST_BLOCK} deep", "Explode them")
    for entity in entities:
        own = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
        yield entity, (layer := outer if own == "0" else own)
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield copy, layer
                yield from _entities(source, copy.virtual_entities(), layer, depth + 1)


def _seen(entity: Any, points: Iterable[Any]) -> Planar:
    """Points of an entity's own coordinate system."""
    return _planar(entity.ocs().points_to_wcs(points))


def _planar(points: Iterable[Any]) -> Planar:
    return np.array([complex(point[0], point[1]) for point in points], complex)


def _stroke(entity: Any) -> tuple[Planar, Floats] | None:
    kind = entity.dxftype()
    if kind == "LINE":
        points = _planar([entity.dxf.start, entity.dxf.end])
    elif kind == "SPLINE":
        points = _on_spline(entity.construction_tool())
    elif kind == "ELLIPSE":
        points = _planar(entity.vertices(entity.params(_PER_SPLINE)))
    elif kind == "POLYLINE" and entity.is_3d_polyline:
        points = _planar(vertex.dxf.location for vertex in _vertices(entity, True))
    elif kind in ("ARC", "LWPOLYLINE") or (kind == "POLYLINE" and entity.is_2d_polyline):
        return _arcs(entity)
    else:
        return None
    return points, np.zeros(max(len(points) - 1, 0))


def _vertices(polyline: Any, closing: bool) -> list[Any]:
    """Without the frame of a polyline that is fitted by a spline."""
    found = [vertex for vertex in polyline.vertices if not vertex.dxf.flags & 16]
    return found + found[: closing and polyline.is_closed]


def _arcs(entity: Any) -> tuple[Planar, Floats] | None:
    """A mirrored arc is stored as seen from -Z. One that stands across the drawing is none of its outline."""
    if abs(up := entity.ocs().uz.z) < 1 - ROUND_OFF:
        return None
    if entity.dxftype() == "ARC":
        start, sweep = entity.dxf.start_angle, (entity.dxf.end_angle - entity.dxf.start_angle) % 360
        parts = 1 + (sweep > 180)
        points = _planar(entity.vertices(np.linspace(start, start + sweep, parts + 1).tolist()))
        return points, np.full(parts, up * math.radians(sweep) / parts)
    if entity.dxftype() == "LWPOLYLINE":
        rows = list(entity.get_points("xyb"))
        rows += rows[: entity.closed]
    else:
        rows = [(*vertex.dxf.location.vec2, vertex.dxf.bulge) for vertex in _vertices(entity, True)]
    return _seen(entity, [(x, y, 0) for x, y, _ in rows]), up * 4 * np.arctan(
        [bulge for _, _, bulge in rows[:-1]]
    )


def _on_spline(spline: Any) -> Planar:
    """Its knots are among the points, since it may have corners there."""
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    steps = (
        1
        if spline.degree == 1
        else max(_PER_SPAN, _PER_SPLINE // (len(knots) - 1), min(24, 30_000 // len(knots)))
    )
    return _planar(
        spline.points(
            np.interp(np.arange(steps * (len(knots) - 1) + 1) / steps, range(len(knots)), knots).tolist()
        )
    )
