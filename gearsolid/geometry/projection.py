"""The nearest points of spline curves and patches."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.spline import Patch
from gearsolid.geometry.tolerances import NOISE, NUDGE, STEP, TINY

_STENCIL = 10 * STEP * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1]])
_MOST_STEPS = 40


def slid_along(
    at: Callable[[Floats], Floats], points: Floats, u: Floats, ends: Floats, steps: int
) -> tuple[Floats, Floats]:
    """Parameters that are no further from some points than `u` is, and that distance.

    `at` maps parameters (n, k) to points (n, 3), within the bounds `ends` (2, k). The slopes at `u` serve for
    all the steps, so this is quick, and near to the least distance only for points that are near already.
    """
    here, low, high = at(u), *ends
    nudges = 10 * NUDGE * (high - low) * np.where(u > (low + high) / 2, -1, 1)
    slopes = np.stack(
        [(at(u + nudges * axis) - here) / (nudges @ axis)[:, None] for axis in np.eye(len(low))], 1
    )
    gram = slopes @ slopes.swapaxes(1, 2)
    gram += np.eye(len(low)) * (NOISE * np.einsum("nii->n", gram) + TINY)[:, None, None]
    best, least = u.copy(), np.linalg.norm(here - points, axis=1)
    for _ in range(steps):
        u = np.clip(u + np.linalg.solve(gram, slopes @ (points - here)[..., None])[..., 0], low, high)
        gaps = np.linalg.norm((here := at(u)) - points, axis=1)
        best[gaps < least], least = u[gaps < least], np.minimum(gaps, least)
    return best, least


def found_across(patch: Patch, uv: Floats, points: Floats) -> tuple[Floats, Floats]:
    """The parameters of points that lie near `uv` and at the same v, and how far off the patch they are."""
    rows = patch.v.evaluate(patch.poles.swapaxes(0, 1), uv[:, 1])

    def at(u: Floats) -> Floats:
        indices, weights = patch.u.weights(u[:, 0])
        return np.einsum("nk,nkd->nd", weights, rows[np.arange(len(u))[:, None], indices])

    u, gaps = slid_along(at, points, uv[:, :1], patch.u.knots[[0, -1], None], steps=4)
    return np.column_stack([u[:, 0], uv[:, 1]]), gaps


def feet_on(
    at: Callable[[Floats], Floats], points: Floats, places: Floats, settled: float = NUDGE / 10
) -> Floats:
    """The nearest points and their unit normals (2, n, 3) on a surface over the unit square, from `places`.

    It takes Newton's steps, which slide along the surface's edges, until they are shorter than `settled`.
    """
    found, places, rows = np.zeros((2, len(points), 3)), places.copy(), np.arange(len(points))
    size = _STENCIL.max()
    for _ in range(_MOST_STEPS):
        here = places[rows]
        foot, east, west, north, south, corner = at(here + _STENCIL[:, None])
        du, dv, gap = (east - west) / 2 / size, (north - south) / 2 / size, points[rows] - foot
        normal = np.cross(du, dv)
        found[:, rows] = foot, normal / (np.linalg.norm(normal, axis=1, keepdims=True) + TINY)
        plain = np.array([_dot(du, du), _dot(du, dv), _dot(dv, dv)])
        bends = np.array([east + west - 2 * foot, corner - east - north + foot, north + south - 2 * foot])
        full = plain - _dot(bends, gap) / size**2
        uu, uv, vv = np.where((full[0] > 0) & (full[0] * full[2] > full[1] ** 2), full, plain)
        pull = np.stack([_dot(du, gap), _dot(dv, gap)], axis=-1)
        pinned = ((here <= 0) & (pull < 0)) | ((here >= 1) & (pull > 0))
        (pu, pv), uv = np.where(pinned, 0, pull).T, np.where(pinned.any(axis=1), 0, uv)
        step = (
            np.stack([vv * pu - uv * pv, uu * pv - uv * pu], axis=-1)
            / np.maximum(uu * vv - uv**2, TINY)[:, None]
        )
        step /= np.maximum(4 * np.abs(step).max(axis=1, keepdims=True), 1)
        places[rows] = np.clip(here + step, 0, 1)
        rows = rows[np.abs(places[rows] - here).max(axis=1) > settled]
        if not len(rows):
            break
    # A point that has not settled is a point of the surface all the same, and its gap shows it to be no foot.
    return found


def _dot(a: Floats, b: Floats) -> Floats:
    return (a * b).sum(axis=-1)
