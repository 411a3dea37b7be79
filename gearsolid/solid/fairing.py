"""Making a lofted face fit for the next program: an even pace, no kink, and some surface to spare.

OpenCascade offsets no surface whose slope jumps, even where only its parameters bend. And it chamfers no
edge unless the surfaces on both sides run on past it, and its parameter is roughly in step with its length.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, evenly, lengths
from gearsolid.geometry.projection import found_across
from gearsolid.geometry.series import chebyshev_values
from gearsolid.geometry.spline import Basis, Patch, Spline
from gearsolid.geometry.tolerances import HAIR, NOISE
from gearsolid.solid.body import Face, Use
from gearsolid.solid.builder import Builder
from gearsolid.solid.fitting import Band
from gearsolid.solid.nets import Strip

_EVEN_PACE = 1.2
"""The fastest over the slowest pace of a strip that is left alone."""
_PACES = ((0.04, 13), (0.25, 9), (0.8, 5))
"""To try in turn: the slowest pace that is evened out, over the mean, and the degree that does it."""
_CROWDED = -np.cos(np.linspace(0, np.pi, 129))
_NARROWINGS, _FEW_POLES = 24, 60
_ACROSS = np.linspace(0, 1, 17)
_WIDEST_MARGIN = 0.02
"""How far a surface is continued sideways at most, as a share of its width."""


def evenly_paced(bands: Sequence[Band]) -> list[Band]:
    """The faces that reach an end, with t about in step with the length there. By a cusp it runs ahead."""
    speeds, ends = defaultdict[Hashable, list[Floats]](list), np.array([bands[0].start, bands[-1].stop])
    for band, v in [(bands[0], ends)] if len(bands) == 1 else [(bands[0], ends[:1]), (bands[-1], ends[1:])]:
        for strip in (strip for strip in band.strips if not (strip.cone or band.straight)):
            rows = strip.points(evenly(65), v)
            speeds[strip.key] += list(lengths(rows[:, 1:] - rows[:, :-1]))
    paces = {key: pace for key, rows in speeds.items() if (pace := _pace(np.sum(rows, axis=0))) is not None}

    def points(strip: Strip, t: Floats, v: Floats) -> Floats:
        return strip.points(np.minimum(np.maximum(chebyshev_values(paces[strip.key], 2 * t - 1), 0), 1), v)

    return [
        replace(
            b, strips=tuple(replace(s, points=partial(points, s)) if s.key in paces else s for s in b.strips)
        )
        for b in bands
    ]


def _pace(speeds: Floats) -> Floats | None:
    """The old parameter by the new one as a Chebyshev series, from the lengths of its even steps."""
    t = np.arange(len(speeds) + 1) / len(speeds)
    for least, degree in _PACES if speeds.max() > _EVEN_PACE * speeds.min() else ():
        along = np.concatenate([[0], np.cumsum(np.hypot(speeds, least * speeds.mean()))])
        x = 2 * along / along[-1] - 1
        terms = np.cos(np.arccos(x)[:, None] * np.arange(degree + 1))
        pace = np.linalg.solve(terms.T @ terms + NOISE * np.eye(degree + 1), t @ terms)
        found = chebyshev_values(pace, x[:-1] + (x[1:] - x[:-1]) * np.arange(5)[:, None] / 4)
        gains = (found[1:] - found[:-1]) * 4 * len(speeds)
        # Within a long step at either end it could still turn back, and the surface would stand still there.
        finer = np.diff(chebyshev_values(pace, _CROWDED)) / np.diff(np.interp(_CROWDED, x, t))
        if gains.min() > 0.5 and gains.max() < 2 and finer.min() > 0.1:
            pace[0] -= found[0, 0]
            return pace / (found[-1, -1] - found[0, 0])
    return None


def without_kinks(face: Face, builder: Builder, aim: float, slide: float) -> tuple[Face, float]:
    """The face on a surface that is smooth across its joints in v, and how far that lies from the old one.

    At a joint the face's outline has a corner, so the parameter lines bend although the surface does not.
    Removing one knot there slides the points near it along the surface. The knots on either side close in
    until that is all it does, and by no more than `slide`. The edges stay as they are, and get new pcurves on
    the new surface.
    """
    old = face.surface
    assert isinstance(old, Patch)
    joints, knots = old.v.kinks, np.unique(old.v.knots)
    if not len(joints):
        return face, 0.0
    places = np.searchsorted(knots, joints)
    reaches = np.minimum(joints - knots[places - 1], knots[places + 1] - joints) / 3
    for _ in range(_NARROWINGS):
        new = _rounded(old, joints, reaches)
        near = joints[:, None] + reaches[:, None] * np.linspace(-1, 1, 13)
        uv = np.stack(np.broadcast_arrays(_ACROSS, near[..., None]), axis=-1).reshape(-1, 2)
        points = old.on_grid(_ACROSS, near.ravel()).reshape(-1, 3)
        gaps = lengths(new.on_grid(_ACROSS, near.ravel()).reshape(-1, 3) - points)
        slid, far = gaps.reshape(len(joints), -1).max(axis=1), gaps > aim
        if slid.max() <= min(aim / 10, slide):  # its parameters were smooth too, and the pcurves still hold
            for use in face.loops[0]:
                if use.pcurve and (sides := use.pcurve.ends[:, 0])[0] == sides[1]:
                    builder.loosen(use.edge, float(gaps.reshape(-1, len(_ACROSS))[:, -int(sides[0])].max()))
            return replace(face, surface=new), float(slid.max())
        if far.any() and slid.max() <= slide:
            gaps[far] = found_across(new, uv[far], points[far])[1]
        misses = gaps.reshape(len(joints), -1).max(axis=1) * (slid.max() <= slide)
        if misses.max() <= aim and slid.max() <= slide:
            loop, strays = _with_new_pcurves(face.loops[0], old, new)
            if max(strays.values()) <= builder.tolerance:
                for edge, stray in strays.items():
                    builder.loosen(edge, stray)
                return replace(face, surface=new, loops=(loop,)), float(misses.max())
            reaches = reaches / 2
        reaches = reaches / np.maximum(
            np.where(misses > aim, 2, 1), np.where(slid > slide, 1.2 * slid / slide, 1)
        )
    raise GeometryError(f"the {face.name} has a kink")


def running_on(face: Face, below: float, above: float) -> Face:
    """The face on a surface that runs on by so much in v at each end, or less where the face narrows."""
    patch = face.surface
    assert isinstance(patch, Patch)
    rows, spare = patch.poles.swapaxes(0, 1), []
    for end, next_, length in ((0, 1, below), (-1, -2, above)):
        chord, inner = rows[end, -1] - rows[end, 0], rows[next_, -1] - rows[next_, 0]
        shrinking = chord @ (inner - chord) / abs(patch.v.greville[next_] - patch.v.greville[end])
        spare.append(min(length, chord @ chord / shrinking / 2) if shrinking > 0 else length * chord.any())
    basis, rows = _longer(patch.v, rows, *spare)
    return replace(face, surface=Patch(patch.u, basis, rows.swapaxes(0, 1)))


def curve_running_on(curve: Spline, below: float, above: float) -> Spline:
    """The same stretch, of a curve that runs on by so much at each end."""
    return Spline(*_longer(curve.basis, curve.poles, below, above), (curve.first, curve.last))


def _longer(basis: Basis, poles: Floats, below: float, above: float) -> tuple[Basis, Floats]:
    if basis.size > _FEW_POLES or not (below or above):
        return _continued_both_ways(basis, poles, below, above)
    longer, matrix = _continuation(basis.degree, basis.key, below, above)
    return longer, (matrix @ (poles - poles[0]).reshape(basis.size, -1)).reshape(
        -1, *poles.shape[1:]
    ) + poles[0]


@lru_cache(maxsize=2)
def _continuation(degree: int, knots: bytes, below: float, above: float) -> tuple[Basis, Floats]:
    """The faces and the edges of one band all run on alike."""
    basis = Basis(degree, np.frombuffer(knots))
    return _continued_both_ways(basis, np.eye(basis.size), below, above)


def _continued_both_ways(basis: Basis, poles: Floats, below: float, above: float) -> tuple[Basis, Floats]:
    for length in (above, below):
        basis, poles = _continued(basis, poles, length) if length else (basis, poles)
        basis, poles = Basis(basis.degree, -basis.knots[::-1]), poles[::-1]
    return basis, poles


def _continued(basis: Basis, rows: Floats, length: float) -> tuple[Basis, Floats]:
    """Past the last knot: by the last piece itself, or along its tangent where that piece is short."""
    degree, knots = basis.degree, basis.knots
    end, piece = knots[-1], knots[-1] - knots[-degree - 2]
    slope = (rows[-1] - rows[-2]) * degree / piece
    if degree == 1 or length <= piece / 2:
        longer = basis.spanning(knots[0], end + length)
        return longer, longer.through_values(partial(basis.evaluate, rows))
    longer = Basis(degree, np.concatenate([knots[:-2], [end + length] * (degree + 1)]))
    return longer, np.concatenate(
        [rows[:-1], rows[-1] + np.multiply.outer(longer.greville[len(rows) - 1 :] - end, slope)]
    )


def _rounded(patch: Patch, joints: Floats, reaches: Floats) -> Patch:
    """The patch with a continuous slope, changed only within reach of its joints, and a little wider."""
    degree = patch.v.degree
    finer = Basis(degree, np.sort(np.concatenate([patch.v.knots, joints - reaches, joints + reaches])))
    rows = finer.through_values(partial(patch.v.evaluate, patch.poles.swapaxes(0, 1)))
    first = np.searchsorted(finer.knots, joints)
    along, poles = Basis(degree, np.delete(finer.knots, first)), np.delete(rows, first - 1, axis=0)
    piece = np.diff(np.unique(patch.u.knots))[[0, -1]]
    low, high = np.minimum(piece / 2, _WIDEST_MARGIN)
    across = patch.u.spanning(-low, 1 + high)
    return Patch(across, along, across.through_values(partial(patch.u.evaluate, poles.swapaxes(0, 1))))


def _with_new_pcurves(
    loop: Sequence[Use], old: Patch, new: Patch
) -> tuple[tuple[Use, ...], dict[int, float]]:
    """The loop, and by edge how far its new pcurve strays.

    The edges along v are searched for all at once, since a search costs little more for many points.
    """
    pcurves = {n: u.pcurve for n, u in enumerate(loop) if u.pcurve and np.ptp(u.pcurve.poles[[0, -1], 1])}
    degree, knots = new.v.degree, new.v.knots
    bases = [
        Basis(
            degree,
            np.r_[
                [p.first] * (degree + 1), knots[(knots > p.first) & (knots < p.last)], [p.last] * (degree + 1)
            ],
        )
        for p in pcurves.values()
    ]
    nodes = [basis.greville for basis in bases]
    uv = np.concatenate([p.at(v) for p, v in zip(pcurves.values(), nodes, strict=True)])
    points = old.at(uv)
    moved = np.linalg.norm(new.at(uv) - points, axis=1) >= HAIR
    if moved.any():
        uv[moved] = found_across(new, uv[moved], points[moved])[0]
    found, strays = list(loop), dict[int, float]()
    places = np.split(uv, np.cumsum([len(v) for v in nodes]))
    for (index, pcurve), basis, v, there in zip(pcurves.items(), bases, nodes, places, strict=False):
        spline = Spline(basis, basis.interpolate(v, there))
        marks = np.union1d(basis.knots, v)
        probes = np.linspace(marks[:-1], marks[1:], 6).ravel()
        gaps = np.linalg.norm(new.at(spline.at(probes)) - old.at(pcurve.at(probes)), axis=1)
        strays[loop[index].edge] = max(strays.get(loop[index].edge, 0.0), float(gaps.max()))
        found[index] = loop[index]._replace(pcurve=spline)
    return tuple(found), strays
