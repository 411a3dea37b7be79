"""A strip of the true surface, the net that is fitted to it, and how far the two lie apart."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from gearsolid.geometry.arrays import Floats, lengths
from gearsolid.geometry.minima import minimise
from gearsolid.geometry.projection import found_across
from gearsolid.geometry.roles import Role
from gearsolid.geometry.spline import Basis, Patch
from gearsolid.solid.analytic import Cone, Torus

_NARROWEST = 0.25
"""The share of its true width that a net must keep, so that its sides never cross."""


@dataclass(frozen=True)
class Strip:
    """One smooth face within a band.

    `points(t, v)` gives the true surface on a grid, as (len(v), len(t), 3). t runs from 0 to 1
    counter-clockwise, and v upwards over the band. Strips of neighbouring bands with one `key` are one
    face. With a `cone`, the face is that surface and only its two sides are fitted.
    """

    role: Role
    side: str
    key: Hashable
    points: Callable[[Floats, Floats], Floats]
    cone: Cone | Torus | None = None

    @property
    def name(self) -> str:
        return f"{self.side} {self.role.name}".strip()


@dataclass
class Net:
    """A fitted strip: `poles` (along.size, across.size, 3), and the `truth` at `t` and `v`."""

    strip: Strip
    across: Basis
    along: Basis
    poles: Floats
    t: Floats
    v: Floats
    truth: Floats

    def errors(self, enough: float, search: bool = False) -> Floats:
        """An upper bound on the distance from each true point to the patch, as (len(v), len(t)).

        Beyond `enough`, a step along t takes out the part that is only a slip of the parameter;
        with `search`, so does a search along t where that step falls short.
        """
        rows = self.along.evaluate(self.poles, self.v)
        fitted = self.across.evaluate(rows.swapaxes(0, 1), self.t).swapaxes(0, 1)
        errors: Floats = lengths(self.truth - fitted)
        if errors.max() <= enough or self.strip.cone:
            return errors
        far = row, column = np.nonzero(errors > enough)
        tangent, miss = _slopes(fitted, self.t, row, column), (self.truth - fitted)[far]
        slip = (miss * tangent).sum(-1) / ((tangent**2).sum(-1) + np.finfo(float).tiny)

        def gaps(row: np.ndarray, truth: Floats, t: Floats) -> Floats:
            indices, weights = self.across.weights(np.clip(t, 0, 1))
            moved = np.einsum("vtk,vtkd->vtd", weights, rows[row[:, None, None], indices])
            return lengths(truth - moved)

        slipped = gaps(row, self.truth[far][:, None], (self.t[column] + slip)[:, None])
        errors[far] = np.minimum(errors[far], slipped[:, 0])
        row, column = np.nonzero(errors > enough)
        if search and len(row):
            # By a cusp the parameter hardly moves the point, and one step is not enough.
            along = partial(gaps, row, self.truth[row, column, None])
            found = minimise(along, self.t[column] - 0.25, self.t[column] + 0.25, rounds=5)[1]
            errors[row, column] = np.minimum(errors[row, column], found)
        return errors

    def feet(self, points: Floats, t: Floats, v: Floats) -> tuple[Floats, Floats]:
        """The t, searched from a guess, that is nearest to each point at its v, and the gap that is left."""
        patch, uv = Patch(self.across, self.along, self.poles.swapaxes(0, 1)), np.column_stack([t, v])
        for _ in range(2):
            uv, gaps = found_across(patch, uv, points)
        return uv[:, 0], gaps


def _slopes(points: Floats, t: Floats, row: np.ndarray, column: np.ndarray) -> Floats:
    """At some points of a grid, the slope of the parabola through three neighbours in a row."""
    near = np.minimum(np.maximum(column, 1), len(t) - 2) + np.array([[-1], [0], [1]])
    (a, b, c), (first, middle, last) = t[near][..., None], points[row, near]
    before, after = (middle - first) / (b - a), (last - middle) / (c - b)
    return before + (after - before) * ((2 * t[column, None] - a - b) / (c - a))


def let_slip(nets: Sequence[Net], errors: Sequence[Floats], enough: float, settled: bool = False) -> None:
    """Lower the `errors` of a band's nets, beyond `enough`, to the distance from the whole fitted wall.

    Where two faces meet at a tangent, their edge may slip along the wall and harm nothing: one face covers
    what the other leaves. Until the knots are `settled`, that is not granted to a row that is too narrow.
    """
    for index, (net, found) in enumerate(zip(nets, errors, strict=True)):
        if net.strip.cone or found.max() <= enough:
            continue
        true = net.truth[:, -1] - net.truth[:, 0]
        kept = net.along.evaluate(net.poles[:, -1] - net.poles[:, 0], net.v)
        wide = (((kept - _NARROWEST * true) * true).sum(-1) > 0) | (lengths(true) < enough) | settled
        far = row, column = np.nonzero((found > enough) & wide[:, None])
        if not len(row):
            continue
        points, v = net.truth[far], net.v[row]
        own, gaps = net.feet(points, net.t[column], v)
        for end, beside in ((0, nets[:index][::-1]), (1, nets[index + 1 :])):
            past = np.flatnonzero((own == end) & (gaps > enough))
            for other in beside:
                if not len(past) or other.strip.side != net.strip.side or other.strip.cone:
                    break
                t, nearer = other.feet(points[past], np.full(len(past), 1.0 - end), v[past])
                gaps[past] = np.minimum(gaps[past], nearer)
                past = past[(t == end) & (nearer > enough)]
        found[far] = np.minimum(found[far], gaps)
