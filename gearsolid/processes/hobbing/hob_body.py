"""The body of a hob: rows of whole teeth between gashes, around a hub.

One tooth is fitted, and every other is that one screwed along the thread. Neighbours share their
edges, so there are no booleans, and every relieved face has four sides.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearsolid.geometry.arrays import Floats, Planar
from gearsolid.geometry.roles import Role
from gearsolid.geometry.spline import Basis, Patch, Spline
from gearsolid.processes.hobbing.gashing import Gashing
from gearsolid.processes.hobbing.hob_tooth import Row, ToothFace, relieved_rows
from gearsolid.processes.hobbing.thread import HobThread
from gearsolid.solid.analytic import Cone, Plane, Straight
from gearsolid.solid.body import Body, Ref, Use, backwards
from gearsolid.solid.builder import Builder
from gearsolid.solid.fitting import Band, fit
from gearsolid.solid.hub import Hub, add_hub
from gearsolid.solid.nets import Net, Strip

RAKE_FACE, _BACK, _GASH = Role("rake face"), Role("tooth back"), Role("gash")
_HELIX_FIT = 0.02
"""Of the tolerance. The walls of helical gashes are fitted closely, to leave the rest to the edges on
them."""


@dataclass(frozen=True)
class _Row:
    """One row's faces from -Z to +Z. `behind` are the edges between them, which leave the rake face.

    `front` and `back` are their edges on the rake face and on the back.
    """

    faces: Row
    behind: list[Use]
    front: list[Use]
    back: list[Use]


def hob_body(
    worm: HobThread, gashing: Gashing, rows: Sequence[Floats], length: float, hub: Hub, tolerance: float
) -> Body:
    """`rows` gives, for each rake face, the heights z at which its teeth are centred."""
    builder, half = Builder(1, tolerance), length / 2
    relieved, tooth_error = relieved_rows(worm, gashing, rows, half, tolerance)
    gash = _along_gash(gashing, gashing.bottom, half, tolerance)
    angles = gashing.pitch * np.arange(gashing.gashes)
    teeth = [_row(builder, faces) for faces in relieved]
    # Each gash lies in front of the row of its own index, and behind the one before.
    first = ToothFace(_GASH, Patch(gash.across, gash.along, gash.poles.swapaxes(0, 1)))
    rounds = [_row(builder, [("gash", first.screwed(angle, 0.0))]) for angle in angles]
    following = [*rounds[1:], rounds[0]]
    rakes = [_links(builder, before, row) for before, row in zip(rounds, teeth, strict=True)]
    backs = [_links(builder, row, after) for row, after in zip(teeth, following, strict=True)]
    chains = list(zip(rakes, teeth, backs, following, strict=True))
    bottom, top = (
        [
            use
            for rake, row, back, after in chains
            for use in (rake[e], row.behind[e], back[e], after.behind[e])
        ]
        for e in (0, -1)
    )
    add_hub(builder, top, bottom, hub)
    firsts: dict[Hashable, int] = {}
    for index, (rake, row, back, after) in enumerate(chains):
        # Faces marked as repeated come last in the solid, and saved documents rely on that order.
        checked = index == len(chains) - 1
        walls = (
            (RAKE_FACE, rake, rounds[index], row, gashing.rake_normal),
            (_BACK, back, row, after, gashing.pitch + gashing.back_normal),
        )
        for role, links, before, behind, inward in walls:
            loop = [links[0], *behind.front, *backwards([*before.back, links[1]])]
            outward = -cmath.exp(1j * (angles[index] + inward))
            if gashing.twist:
                _helical_wall(builder, role, loop, outward, gashing, half)
            else:
                x, y, z = builder.point(builder.edges[links[0].edge].start).tolist()
                plane = Plane((x, y, z), (outward.real, outward.imag, 0.0))
                builder.face(role.name, plane, [loop], repeated=checked, role=role)
        _patches(builder, after, firsts, checked)
        _patches(builder, row, firsts, checked)
    return builder.body(max(tooth_error, float(gash.errors(0.0).max())))


def _along_gash(
    gashing: Gashing, section: Callable[[Floats], Planar], half: float, tolerance: float, flat: bool = False
) -> Net:
    """The surface of a curve in the gashes' section. Of a cone, the fit takes only that it is straight
    across."""

    def points(t: Floats, z: Floats) -> Floats:
        return gashing.screwed(section(t)[None], z[:, None])

    strip = Strip(_GASH, "", "gash", points, Cone(1.0) if flat else None)
    band = Band(
        -half, half, (strip,), straight=not gashing.twist, spans=math.ceil(4 * half * abs(gashing.twist))
    )
    return fit([band], tolerance * (_HELIX_FIT if gashing.twist else 1))[0][0]


def _row(builder: Builder, faces: Row) -> _Row:
    patches = [face.patch for _, face in faces]
    joints = [*(patch.poles[:, 0] for patch in patches), patches[-1].poles[:, -1]]
    corners = [[builder.vertex(poles[end]) for poles in joints] for end in (0, -1)]
    behind = [_edge(builder, patches[0].u, *joint) for joint in zip(joints, *corners, strict=True)]
    front, back = (
        [
            _edge(builder, p.v, p.poles[end], *pair)
            for p, pair in zip(patches, pairwise(corners[end]), strict=True)
        ]
        for end in (0, -1)
    )
    return _Row(faces, behind, front, back)


def _edge(builder: Builder, basis: Basis, poles: Floats, start: Ref, end: Ref) -> Use:
    return builder.edge(Straight(*poles) if len(poles) == 2 else Spline(basis, poles), start, end)


def _links(builder: Builder, before: _Row, after: _Row) -> list[Use]:
    """The straight edges from one row to the next, on the bottom and on the top face."""
    ends = [
        (builder.edges[before.behind[e].edge].end, builder.edges[after.behind[e].edge].start) for e in (0, -1)
    ]
    return [builder.edge(Straight(builder.point(a), builder.point(b)), a, b) for a, b in ends]


def _helical_wall(
    builder: Builder, role: Role, loop: list[Use], outward: complex, gashing: Gashing, half: float
) -> None:
    """A screwed straight line, which faces `outward` at z = 0. Its parameters are z and the length along
    it."""

    def unscrewed(points: Floats) -> Planar:
        """Along the line, and i times outward."""
        x, y, z = points.T
        return np.asarray((x + 1j * y) * np.exp(-1j * gashing.twist * z) * 1j / outward)

    curves = [curve for use in loop if (curve := builder.edges[use.edge].curve)]
    pcurves = []
    for curve in curves:
        basis = curve.basis if isinstance(curve, Spline) else Basis.one_piece(1, curve.first, curve.last)
        points = curve.at(basis.greville)
        places = np.column_stack([points[:, 2], unscrewed(points).real])
        pcurves.append(Spline(basis, basis.interpolate(basis.greville, places)))
    along = np.concatenate([pcurve.poles[:, 1] for pcurve in pcurves])
    low, high = along.min() - np.ptp(along) / 50, along.max() + np.ptp(along) / 50
    level = unscrewed(curves[0].at(np.zeros(1))).imag
    net = _along_gash(
        gashing,
        lambda t: (level - 1j * (low + t * (high - low))) * outward,
        half,
        builder.tolerance,
        flat=True,
    )
    patch = Patch(net.along, Basis.one_piece(1, low, high), net.poles)
    for use, curve, pcurve in zip(loop, curves, pcurves, strict=True):
        probes = np.linspace(pcurve.basis.greville[:-1], pcurve.basis.greville[1:], 5).ravel()
        builder.loosen(
            use.edge, float(np.linalg.norm(patch.at(pcurve.at(probes)) - curve.at(probes), axis=1).max())
        )
    placed = [use._replace(pcurve=pcurve) for use, pcurve in zip(loop, pcurves, strict=True)]
    builder.face(role.name, patch, [placed], role=role)


def _patches(builder: Builder, row: _Row, firsts: dict[Hashable, int], checked: bool) -> None:
    seen = set()
    for index, (key, face) in enumerate(row.faces):
        low, high = face.patch.v.knots[[0, -1]].tolist()
        ahead = [
            builder.along(row.behind[index], (0, low), (1, low)),
            builder.along(row.back[index], (1, low), (1, high)),
        ]
        home = [
            builder.along(row.front[index], (0, low), (0, high)),
            builder.along(row.behind[index + 1], (0, high), (1, high)),
        ]
        like, once = firsts.get(key), checked and key not in seen
        firsts.setdefault(key, len(builder.faces))
        seen.add(key)
        name, loop = f"{face.side} {face.role.name}".strip(), [*ahead, *backwards(home)]
        builder.face(name, face.patch, [loop], repeated=once, like=like, role=face.role, side=face.side)
