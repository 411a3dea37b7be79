"""The teeth that a drawing shows: as a whole wheel, as one tooth or space, or as a few."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np

from gearsolid.design.parameter import LARGEST_LENGTH
from gearsolid.drawn.chains import Chain, chains
from gearsolid.drawn.fitting import TooRough
from gearsolid.drawn.profile import Period, Profile
from gearsolid.drawn.smoothing import CORNER_ANGLE, Smoothing, TooManyPieces, noise_of
from gearsolid.drawn.strokes import Drawing, Source, read_drawing
from gearsolid.errors import DesignError
from gearsolid.geometry.arrays import Floats, Planar, crosses_itself
from gearsolid.geometry.tolerances import HAIR, KERNEL_RESOLUTION, LARGEST_GAP, STEP, TINY

GAP = 0.02
"""In mm: the widest that is closed between two strokes, unless the design gives another."""
_ALIKE = 0.03
"""As a share of their depth: teeth that differ by more are not copies."""
_MOST_CHAINS, _MOST_CENTRES, _PROBES = 60, 12, 100
_NOTABLE = 2e-3
"""In mm: more smoothing than this draws a warning, unless it was asked for."""
_ROUGHEST = 0.01
"""As a share of the depth: the most that points are moved unless the design allows it."""


@dataclass(frozen=True)
class Reading:
    """The `profile` about the drawing's `centre`, and the points of it that were `drawn`.

    Those lie within `error` of it, and those of the other teeth within `spread`.
    """

    profile: Profile
    centre: complex = 0j
    drawn: Planar = field(default_factory=lambda: np.empty(0, complex))
    error: float = 0.0
    spread: float = 0.0
    notes: tuple[str, ...] = ()


def read_profile(source: Source, period: Period, centre: complex | None = None) -> Reading:
    """Raises DesignError unless the file shows one row of such teeth. A rack's point to +Y there."""
    drawing = read_drawing(source)
    values = np.concatenate([np.empty(0), *(np.append(s.points, s.sweeps) for s in drawing.strokes)])
    if not (np.abs(values) < 1e3 * LARGEST_LENGTH).all():
        raise source.error(
            "it holds a number that is too large, or is none", "Check that it is the right file"
        )
    strokes = [s if period.disc else s._replace(points=s.points / 1j) for s in drawing.strokes]
    gap = source.option("gap") or GAP
    found = sorted(
        chains(strokes, KERNEL_RESOLUTION if drawing.listed else gap), key=lambda chain: -len(chain.sweeps)
    )[:_MOST_CHAINS]
    if drawing.listed and period.disc:
        found += [
            replace(chain.extended(chain.points[0]), closed=True) for chain in found if not chain.closed
        ]
    rows = [row for chain in found if chain.closed and period.disc and (row := _wheel(chain, period, centre))]
    rows = [row for row in rows if not _is_convex(row[0])] or rows
    rows = rows or [row for chain in found if (row := _part(chain, period, centre, drawing, gap))]
    if len(rows) != 1:
        raise (
            _ambiguous(source, [chain for chain, _ in rows])
            if rows
            else _none(source, found, period, drawing)
        )
    whole, centre = rows[0]
    pitch = _one_pitch(whole, period, gap)
    profile, allowed = _smoothed(source, pitch, period)
    if _crosses_itself(profile):
        raise source.error(
            "its outline crosses itself or the next tooth", "Check the drawing, and the order of its points"
        )
    error = float(np.abs(profile.distance(pitch.points)).max())
    spread = float(np.abs(profile.distance(whole.points[:: len(whole.points) // 5000 + 1])).max())
    if spread > _ALIKE * profile.depth + allowed:
        raise source.error(f"its teeth differ from each other by {spread:.3g} mm", "Draw one tooth only")
    notes, name = list(drawing.notes), source.path.name
    if spread > 2 * max(allowed, error, whole.gaps.max(), 5 * source.design["tolerance"]):
        notes.append(
            f"The teeth in {name} differ by up to {spread * 1e3:.3g} µm. All are built as the first."
        )
    if error > _NOTABLE and not source.option("smoothing"):
        notes.append(
            f"The points of {name} scatter, and lie up to {error * 1e3:.3g} µm from the smooth outline. "
            f"Give {source.prefix}smoothing to settle it."
        )
    if (bulging := float(np.abs(profile.distance(pitch.at(0.5))).max())) > 2 * error + 5 * _NOTABLE:
        kept = f" With {source.prefix}corner_angle = 0 they stay straight." * source.offers("corner_angle")
        notes.append(
            f"The segments of {name} are taken for a curve through their ends, which passes up to "
            f"{bulging * 1e3:.3g} µm from their middles.{kept}"
        )
    return Reading(profile, centre, pitch.points, error, spread, tuple(notes))


def _smoothed(source: Source, pitch: Chain, period: Period) -> tuple[Profile, float]:
    """The profile, and how far it was allowed to lie from the points."""
    tolerance, given = source.design["tolerance"], source.option("smoothing")
    angle = CORNER_ANGLE if source.option("corner_angle") is None else source.option("corner_angle")
    most = max(_ROUGHEST * float(np.ptp(period.level(pitch.polygon))), tolerance)
    allowed = given or min(max(tolerance / 5, 4.5 * noise_of(pitch), float(np.median(pitch.gaps))), most)
    while True:
        try:
            profile = Smoothing(pitch, period, allowed, math.radians(angle), tolerance).profile()
        except (TooRough, TooManyPieces):
            if (allowed := 2 * allowed) > 2 * max(most, given or 0):
                problem = "its outline is too rough, or has too many corners, for a tooth"
                raise source.error(
                    problem, f"Check the order of its points, or give more {source.prefix}smoothing"
                ) from None
        else:
            if given and allowed > given:
                problem = "the points scatter by more than this"
                raise source.design.error(
                    source.prefix + "smoothing", problem, f"Use {allowed:.3g} mm, which works"
                )
            return profile, allowed


def _about(chain: Chain, centre: complex, period: Period) -> tuple[Chain, float]:
    """The chain from that centre and with its places rising, and how far they do."""
    chain = replace(chain, points=chain.points - centre)
    span = float(period.step(chain.polygon[:-1], chain.polygon[1:]).sum())
    return (chain if span > 0 else chain.reversed()), abs(span)


def _centroid(chain: Chain) -> complex:
    points = chain.polygon - chain.points[0]
    areas = (points[:-1].conj() * points[1:]).imag
    return complex(chain.points[0] + (areas * (points[:-1] + points[1:])).sum() / 3 / (areas.sum() or TINY))


def _is_convex(chain: Chain) -> bool:
    steps = np.diff(chain.polygon)
    return bool(np.angle(steps[1:] * steps[:-1].conj()).min() > -STEP)


def _has_teeth(chain: Chain, period: Period) -> bool:
    """Whether it is more than a circle or a line, and stays clear of the axis."""
    levels = period.level(np.append(chain.polygon, chain.at(0.5)))
    size = period.pitch * (levels.max() if period.disc else 1)
    return bool(
        size / 100 < np.ptp(levels) < 5 * size and (not period.disc or levels.min() > levels.max() / 20)
    )


def _repeats(chain: Chain, period: Period, span: float) -> bool:
    """Whether its points lie on it again a pitch further on."""
    points = chain.polygon
    places = np.concatenate([[0], np.cumsum(period.step(points[:-1], points[1:]))])
    probes = points if chain.closed else points[places <= span - period.pitch]
    probes, steps = (
        period.shifted(probes[:: len(probes) // _PROBES + 1], period.pitch),
        np.diff(points) + TINY,
    )
    allowed = _ALIKE * np.ptp(period.level(points))
    seen = ((probe - points[:-1]) / steps for probe in probes)
    return all(np.abs((row - np.clip(row.real, 0, 1)) * steps).min() <= allowed for row in seen)


def _wheel(chain: Chain, period: Period, centre: complex | None) -> tuple[Chain, complex] | None:
    if centre is None:
        centre = _centroid(chain)
        centre *= abs(centre) > LARGEST_GAP / 2
    chain, span = _about(chain, centre, period)
    whole = abs(span - math.tau) < 1 and _has_teeth(chain, period) and _repeats(chain, period, span)
    return (chain, centre) if whole and _count(chain) == round(math.tau / period.pitch) else None


def _count(wheel: Chain) -> int:
    """How often a closed chain rises from the lowest third of its depth to the highest."""
    radii = np.abs(np.column_stack([wheel.points[:-1], wheel.at(0.5)]).ravel())
    thirds = np.digitize(radii, radii.min() + np.ptp(radii) * np.array([1, 2]) / 3)
    thirds = thirds[thirds != 1]
    return int((thirds > np.roll(thirds, 1)).sum())


def _part(
    chain: Chain, period: Period, centre: complex | None, drawing: Drawing, gap: float
) -> tuple[Chain, complex] | None:
    """Part of a wheel or a rack, about the likeliest centre: one that makes it a whole pitch, or else that of
    its arcs, of a circle, or the origin."""
    if centre is not None or not period.disc:
        chain, span = _about(_without_spokes(chain, centre or 0j, gap), centre or 0j, period)
        chain = _levelled(chain, period) if span < period.pitch else chain
        return (chain, centre or 0j) if _fit(chain, period, gap) else None
    arcs = np.flatnonzero(chain.sweeps)
    chords = np.diff(chain.points)[arcs]
    own = chain.points[arcs] + chords * (1 + 1j / np.tan(chain.sweeps[arcs] / 2)) / 2
    tried = [*own[np.argsort(-np.abs(chords))][:_MOST_CENTRES].tolist(), *drawing.centres[:_MOST_CENTRES], 0j]
    best: tuple[int, Chain, complex] | None = None
    for place in (0j if abs(place) < gap else place for place in tried):
        seen = _about(_without_spokes(chain, place, gap), place, period)[0]
        if (fit := _fit(seen, period, gap)) > (best[0] if best else 0):
            best = fit, seen, place
    return best[1:] if best else None


def _without_spokes(chain: Chain, centre: complex, gap: float) -> Chain:
    """A sector is drawn with two lines to its centre."""
    at = np.flatnonzero(np.abs(chain.points[:-1] - centre) < gap)
    if not chain.closed or len(at) != 1 or len(chain.sweeps) < 4:
        return chain
    return _from(chain, int(at[0])).part(1, len(chain.sweeps) - 1)


def _from(chain: Chain, vertex: int) -> Chain:
    """A closed chain from another of its points."""
    points = np.roll(chain.points[:-1], -vertex)
    return replace(
        chain,
        points=np.append(points, points[0]),
        sweeps=np.roll(chain.sweeps, -vertex),
        gaps=np.roll(chain.gaps, -vertex),
    )


def _levelled(chain: Chain, period: Period) -> Chain:
    """A measured tooth, with the side that runs on further cut back to the level at which the other ends."""
    for _ in range(2):
        levels, chain = period.level(chain.points[::-1]), chain.reversed()
        heights = (levels - levels[0]) * np.sign(
            levels[np.abs(levels - (levels[0] + levels[-1]) / 2).argmax()] - levels[0]
        )
        last = int(np.flatnonzero(heights >= 0)[-1])
        if 0 < last < len(chain.sweeps) and not chain.sweeps[last] and -heights[-1] < heights.max() / 2:
            share = heights[last] / (heights[last] - heights[last + 1])
            chain = (
                chain.part(0, last).extended(chain.at(share)[last]) if share > STEP else chain.part(0, last)
            )
    return chain


def _fit(chain: Chain, period: Period, gap: float) -> int:
    """2 for a whole pitch or more, 1 for a tooth or a space that a land completes, and else 0."""
    span, levels = _about(chain, 0j, period)[1], period.level(chain.polygon)
    if chain.closed or not _has_teeth(chain, period):
        return 0
    slack = gap / (levels[0] if period.disc else 1)
    if span > period.pitch + slack:
        return 2 * (span > 1.2 * period.pitch or _is_flat(levels, gap)) * _repeats(chain, period, span)
    if abs(levels[0] - levels[-1]) > gap:
        return 0
    return 2 if span > period.pitch - slack else int(span > period.pitch / 8 and _is_flat(levels, gap))


def _is_flat(levels: Floats, gap: float) -> bool:
    """Whether both ends lie on the root, or both on the tip."""
    return any(np.abs(levels[[0, -1]] - extreme).max() <= gap for extreme in (levels.min(), levels.max()))


def _one_pitch(chain: Chain, period: Period, gap: float) -> Chain:
    """From one point to its copy a pitch further on. On a wheel it starts at a sharp corner by +X."""
    if chain.closed:
        chords, places = np.angle(np.diff(chain.points)), np.angle(chain.points[:-1])
        turns = np.abs(
            np.angle(np.exp(1j * (chords - chain.sweeps / 2 - np.roll(chords + chain.sweeps / 2, 1))))
        )
        chain = _from(
            chain, int(np.argmax(turns - 10 * (np.abs(places + period.pitch / 2) > 0.6 * period.pitch)))
        )
    points, goal = chain.points, complex(period.shifted(chain.points[0], period.pitch))
    places = np.concatenate([[0], np.cumsum(period.step(points[:-1], points[1:]))])
    chain = chain.part(0, min(int(np.append(places > 1.9 * period.pitch, True).argmax()), len(chain.sweeps)))
    shares = np.clip(((goal - chain.points[:-1]) / (np.diff(chain.points) + TINY)).real, 0, 1)
    last = int(np.abs(chain.at(shares) - goal).argmin())
    if not chain.closed and places[-1] < period.pitch and abs(points[-1] - goal) > gap:
        level = np.append(points[:-1], period.point(period.level(goal), period.place(points[-1])))
        gaps = np.append(abs(level[-1] - points[-1]), chain.gaps[1:])
        return replace(chain, points=level, gaps=gaps).extended(
            goal, (period.pitch - places[-1]) * period.disc
        )
    if shares[last] < 0.01 or (shares[last] < 0.5 and abs(points[last] - goal) < gap):
        last, shares = last - 1, np.ones(len(shares))
    chain, miss = chain.part(0, last + 1), abs(chain.at(shares)[last] - goal)
    sweeps = np.append(chain.sweeps[:-1], chain.sweeps[-1] * shares[last])
    return Chain(
        np.append(chain.points[:-1], goal),
        sweeps,
        np.append(max(miss * bool(sweeps[-1]), chain.gaps[0]), chain.gaps[1:]),
    )


def _crosses_itself(profile: Profile) -> bool:
    one = profile.points(2 + 300 // len(profile.curves))[:, :-1].ravel()
    return crosses_itself(np.append(one, profile.period.shifted(one, profile.period.pitch)), HAIR)


def _ambiguous(source: Source, found: list[Chain]) -> DesignError:
    layers = sorted({layer for chain in found for layer in chain.layers})
    problem = f"{len(found)} of its outlines could be the teeth"
    if len(layers) > 1:
        return source.error(problem, f"Give {source.prefix}layer, as one of {', '.join(layers[:20])}")
    apart = f"put the right one on a layer of its own and give {source.prefix}layer"
    return source.error(problem, f"{_closing(source)}, or {apart}")


def _closing(source: Source) -> str:
    allow = f", or allow them with {source.prefix}gap" * source.offers("gap")
    return f"Close any gaps of more than {source.option('gap') or GAP:g} mm{allow}"


def _none(source: Source, found: list[Chain], period: Period, drawing: Drawing) -> DesignError:
    """Name the likeliest cause."""
    teeth = round(math.tau / period.pitch)
    row = f"wheel with {teeth} teeth" if period.disc else f"rack with a pitch of {period.pitch:.4f} mm"
    for chain in (chain for chain in found if chain.closed and period.disc and len(chain.sweeps) > 4):
        wheel, span = _about(chain, _centroid(chain), period)
        if (count := _count(wheel)) > 2 and abs(span - math.tau) < 1 and not _is_convex(wheel):
            if count != teeth:
                return source.error(
                    f"its outline has {count} teeth, and the design {teeth}", "Make them agree"
                )
            return source.error(
                "its teeth are not all alike about its centre", "Check the centre, or draw one tooth only"
            )
    layers = sorted({stroke.layer for stroke in drawing.strokes})
    hints = [f"give {source.prefix}layer, as one of {', '.join(layers[:20])}"] * (len(layers) > 1)
    hints += [f"give {source.prefix}centre"] * source.offers("centre")
    problem = f"it shows no whole tooth or space of a {row}"
    if found and not found[0].closed:
        start, end = (
            f"({p.real:z.4f}, {p.imag:z.4f})" for p in found[0].points[[0, -1]] * (1 if period.disc else 1j)
        )
        problem += f"; its longest outline is open at {start} and {end}"
    return source.error(problem, ", or ".join([_closing(source), *hints]))
