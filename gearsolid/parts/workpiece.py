"""Any toothed part with plane sections: from its cutting to its body and its brute-force check."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from gearsolid.design.design import Design
from gearsolid.envelope.cutting import Cutting
from gearsolid.envelope.section import Section
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.roles import TIP
from gearsolid.parts.hub_check import blank_depth
from gearsolid.parts.limits import SizeKeys, check_twist, checked_section
from gearsolid.parts.outcome import Workpiece
from gearsolid.solid.analytic import Cone
from gearsolid.solid.body import Body
from gearsolid.solid.hub import Hub
from gearsolid.solid.sweeps import first_looks, screwed_body, varying_body
from gearsolid.solid.validity import NARROW, face_width


def cut_work(
    design: Design,
    cutting: Cutting,
    keys: SizeKeys,
    *,
    set_up: Callable[[Design], Cutting],
    hub_of: Callable[[float], Hub],
    radius: float,
    twist: float = 0.0,
    herringbone: bool = False,
    tolerance: float | None = None,
) -> Workpiece:
    """`set_up` is how the cutting came from the design, and `hub_of` gives the hub for a root radius.

    The cutting says whether its sections are all alike. If not, they turn by about `twist`.
    """
    half, within, alike = design[keys.width] / 2, tolerance or design["tolerance"], cutting.twist is not None
    twist = twist if cutting.twist is None else cutting.twist
    check_twist(design, keys.width, twist)
    checked = partial(checked_section, design, set_up, cutting, keys)
    middle = checked(0.0)
    hub = hub_of(middle.root_radius)
    for z in () if alike else first_looks(-half, half):
        checked(z)

    def section(z: float) -> Section:
        return checked(abs(z) if herringbone else z)

    def make_body() -> Body:
        if alike:
            return screwed_body(middle, 2 * half, twist, herringbone, hub, within)
        cones = {TIP: Cone(cutting.blank.radius(0.0))} if cutting.blank.uniform else {}
        return varying_body(section, -half, half, cones, hub, within, creases=(0.0,) * herringbone)

    def depth(points: Floats) -> Floats:
        folded = np.column_stack([points[:, :2], np.abs(points[:, 2])]) if herringbone else points
        return np.minimum(cutting.clearance(folded), blank_depth(hub, cutting.blank.radius, points))

    return Workpiece(
        make_body=make_body,
        depth=depth,
        face_width=2 * half,
        cutting=cutting,
        section=section,
        hub=hub,
        radius=radius,
        twist=twist,
        herringbone=herringbone,
        uniform=alike,
    )


def narrow_faces(body: Body) -> list[str]:
    """A warning about the teeth's faces that CAD and CAM programs may stumble over."""
    widths = {f.name: width for f in body.faces if f.sides and (width := face_width(body, f)) < NARROW}
    return narrow_warning("The solid has", widths)


def narrow_warning(subject: str, widths: dict[str, float]) -> list[str]:
    if not widths:
        return []
    listed = ", ".join(f"{name} {width * 1e3:.2g} µm" for name, width in widths.items())
    return [
        f"{subject} faces under {NARROW * 1e3:g} µm wide ({listed}), which some CAD and CAM programs stumble "
        "over. A slightly different size of the tool or the blank may widen or remove them."
    ]


def along_the_face(sections: Sequence[Section], tests: dict[str, Callable[[Section], bool]]) -> list[str]:
    """The warnings whose test holds for some sections, with the extent in place of their {}."""
    return [
        text.format("" if all(found) else " over part of the face")
        for text, test in tests.items()
        if any(found := [*map(test, sections)])
    ]
