"""A `Body` as the text of a STEP file: AP214, in millimetres, without pcurves.

It serves a serrated cutter, on whose thousands of single faces OpenCascade's writer takes longer than all the
rest of a build. Such a body has no repeats, and only planes, cylinders and B-splines.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import lru_cache

import numpy as np

from gearsolid.export.step_names import step_string
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.spline import Patch, Spline
from gearsolid.solid.analytic import Circle, Cone, Curve, FaceSurface, Plane
from gearsolid.solid.body import Body, Face
from gearsolid.solid.collector import uncollected

_X, _Z = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
_SENSE = (".F.", ".T.")
_POINT = "#%d = CARTESIAN_POINT('',(%.10f,%.10f,%.10f));\n"
_FILE = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A solid'),'2;1');
FILE_NAME({name},'{now}',(''),(''),'gearsolid','gearsolid','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;
#1 = APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#2);
#2 = APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#3 = SHAPE_DEFINITION_REPRESENTATION(#4,#10);
#4 = PRODUCT_DEFINITION_SHAPE('','',#5);
#5 = PRODUCT_DEFINITION('design','',#6,#9);
#6 = PRODUCT_DEFINITION_FORMATION('','',#7);
#7 = PRODUCT({name},{name},'',(#8));
#8 = PRODUCT_CONTEXT('',#2,'mechanical');
#9 = PRODUCT_DEFINITION_CONTEXT('part definition',#2,'design');
#10 = ADVANCED_BREP_SHAPE_REPRESENTATION('',({origin},{solid}),#11);
#11 = (GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#15))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#12,#13,#14)) REPRESENTATION_CONTEXT('','3D'));
#12 = (LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));
#13 = (NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.));
#14 = (NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT());
#15 = UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({gap}),#12,'distance_accuracy_value','');
#16 = PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#7));
{entities}{points}ENDSEC;
END-ISO-10303-21;
"""
_FIRST = 17
"""The number of the first entity after those."""
_IN_A_LINE = 8


def can_write(body: Body) -> bool:
    others = (face.surface for face in body.faces if not isinstance(face.surface, Plane | Patch))
    cylinders = all(isinstance(surface, Cone) and not surface.half_angle for surface in others)
    return body.count == 1 and cylinders and all(edge.curve for edge in body.edges)


@uncollected()
def step_text(body: Body, name: str) -> str:
    """Of a body that it `can_write`, with its faces named and in their order."""
    file = _Entities()
    corners = file.points(np.array([vertex.point for vertex in body.vertices]))
    vertices = [file.add(f"VERTEX_POINT('',{corner})") for corner in corners]
    edges = [
        file.add(f"EDGE_CURVE('',{vertices[e.start.item]},{vertices[e.end.item]},{file.curve(e.curve)},.T.)")
        for e in body.edges
    ]
    faces = [file.face(body.faces[item], edges) for item, _ in body.face_order()]
    shell = file.add(f"CLOSED_SHELL('',{_listed(faces)})")
    solid, origin = file.add(f"MANIFOLD_SOLID_BREP('',{shell})"), file.placement((0.0, 0.0, 0.0))
    points = np.column_stack([file.numbers, np.concatenate(file.places)])
    return _FILE.format(
        name=step_string(name),
        now=datetime.now().isoformat(timespec="seconds"),
        origin=origin,
        solid=solid,
        gap=_real(max(edge.tolerance for edge in body.edges)),
        entities="".join(file.lines),
        points=_POINT * len(points) % tuple(points.ravel().tolist()),
    )


class _Entities:
    """Each method adds some, and returns how others refer to them. Points are written last, all at once."""

    def __init__(self) -> None:
        self.count = _FIRST - 1
        self.lines: list[str] = []
        self.numbers: list[int] = []
        self.places: list[Floats] = []

    def add(self, entity: str) -> str:
        self.count += 1
        self.lines.append(f"#{self.count} = {entity};\n")
        return f"#{self.count}"

    def points(self, places: Floats) -> list[str]:
        numbers = range(self.count + 1, self.count + 1 + len(places))
        self.count = numbers[-1]
        self.numbers += numbers
        self.places.append(places)
        return [f"#{number}" for number in numbers]

    def direction(self, vector: Iterable[float]) -> str:
        return self.add(f"DIRECTION('',({','.join(map(_real, vector))}))")

    def placement(self, origin: Sequence[float], z: Iterable[float] = _Z, x: Iterable[float] = _X) -> str:
        [point] = self.points(np.array([origin]))
        return self.add(f"AXIS2_PLACEMENT_3D('',{point},{self.direction(z)},{self.direction(x)})")

    def curve(self, curve: Curve | None) -> str:
        """The edge's vertices say how much of it is used."""
        assert curve is not None
        if isinstance(curve, Spline):
            poles, (counts, knots) = _listed(self.points(curve.poles)), _knots(curve.basis.key)
            form = f"{curve.basis.degree},{poles},.UNSPECIFIED.,.F.,.F."
            return self.add(f"B_SPLINE_CURVE_WITH_KNOTS('',{form},\n{counts},{knots},.UNSPECIFIED.)")
        if isinstance(curve, Circle):
            centre = self.placement((curve.centre.real, curve.centre.imag, curve.z))
            return self.add(f"CIRCLE('',{centre},{_real(curve.radius)})")
        vector = self.add(f"VECTOR('',{self.direction((curve.end - curve.start) / curve.last)},1.)")
        return self.add(f"LINE('',{self.points(curve.start[None])[0]},{vector})")

    def surface(self, surface: FaceSurface) -> str:
        if isinstance(surface, Plane):
            return self.add(f"PLANE('',{self.placement(surface.origin, surface.normal, surface.axes[0])})")
        if isinstance(surface, Cone):
            axis = self.placement((0.0, 0.0, surface.z))
            return self.add(f"CYLINDRICAL_SURFACE('',{axis},{_real(surface.radius)})")
        assert isinstance(surface, Patch)
        poles, width = self.points(surface.poles.reshape(-1, 3)), surface.v.size
        rows = ",\n".join([_listed(poles[first : first + width]) for first in range(0, len(poles), width)])
        (u_counts, u_knots), (v_counts, v_knots) = _knots(surface.u.key), _knots(surface.v.key)
        return self.add(
            f"B_SPLINE_SURFACE_WITH_KNOTS('',{surface.u.degree},{surface.v.degree},({rows}),"
            f".UNSPECIFIED.,.F.,.F.,.F.,\n{u_counts},{v_counts},\n{u_knots},\n{v_knots},.UNSPECIFIED.)"
        )

    def face(self, face: Face, edges: Sequence[str]) -> str:
        """In STEP too, a loop has the face on its left as seen from outside the solid."""
        bounds = []
        for loop in face.loops:
            uses = [
                self.add(f"ORIENTED_EDGE('',*,*,{edges[u.edge]},{_SENSE[bool(u.forward)]})") for u in loop
            ]
            closed = self.add(f"EDGE_LOOP('',{_listed(uses)})")
            bounds.append(self.add(f"FACE_BOUND('',{closed},.T.)"))
        place = f"{_listed(bounds)},{self.surface(face.surface)},{_SENSE[not face.flipped]}"
        return self.add(f"ADVANCED_FACE({step_string(face.name)},{place})")


def _real(value: float) -> str:
    """With all its digits, and always a decimal point."""
    digits, mark, power = repr(float(value)).upper().partition("E")
    return f"{digits}{'' if '.' in digits else '.'}{mark}{power}"


def _listed(items: Sequence[str]) -> str:
    """A list, on short lines."""
    if len(items) > _IN_A_LINE:
        lines = (",".join(items[first : first + _IN_A_LINE]) for first in range(0, len(items), _IN_A_LINE))
        return "(" + ",\n".join(lines) + ")"
    return f"({','.join(items)})"


@lru_cache(maxsize=64)
def _knots(knots: bytes) -> tuple[str, str]:
    """The lists of their multiplicities and their values."""
    counts = Counter(np.frombuffer(knots).tolist())
    return _listed([*map(str, counts.values())]), _listed([*map(_real, counts)])
