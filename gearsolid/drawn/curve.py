"""A smooth piece of a profile, of any form."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats, Planar, off_arc
from gearsolid.geometry.roots import solve
from gearsolid.geometry.spline import Basis
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION, LARGEST_GAP, TINY

_DEGREE, _MOST_NODES, _MOST_ROUNDS = 5, 1200, 40
_AIM = np.array([0.3, 10, 0.5]) * KERNEL_RESOLUTION
"""Across the curve, along it, and in its normal's angle."""
_CELLS, _STRIDE = 256, 16


class NotSmooth(GeometryError):
    """A function jumps, or has no value somewhere."""


@dataclass(frozen=True, eq=False)
class FreeCurve:
    """A `Shape` whose spline, over 0 to 1, holds x, y and the normal's angle. Beyond that it runs straight
    on.

    The normal has a spline of its own, and so stays smooth where the points turn back in a cusp.
    """

    basis: Basis
    poles: Floats
    first: float = 0.0
    last: float = 1.0

    @classmethod
    def through(cls, trace: Callable[[Floats], tuple[Planar, Floats]]) -> FreeCurve:
        """As near to a function from 0 to 1 as the kernel can tell."""
        nodes = np.linspace(0, 1, 9)
        for _ in range(_MOST_ROUNDS):
            middles = (nodes[1:] + nodes[:-1]) / 2
            points, normals = trace(np.concatenate([nodes, middles]))
            values, basis = (
                np.column_stack([points.real, points.imag, normals]),
                Basis.through(nodes, _DEGREE),
            )
            poles = basis.interpolate(nodes, values[: len(nodes)])
            x, y, turn = (basis.evaluate(poles, middles) - values[len(nodes) :]).T
            miss = (x + 1j * y) * np.exp(-1j * normals[len(nodes) :])
            errors = (np.abs([miss.real, miss.imag, turn]).T / _AIM).max(axis=1)
            if not errors.max() > 1 or len(nodes) > _MOST_NODES:
                break
            nodes = np.sort(np.concatenate([nodes, middles[errors > max(1, errors.max() / 100)]]))
        if not np.abs(miss.real).max() < LARGEST_GAP / 10:
            raise NotSmooth("a piece of the profile is not smooth")
        return cls(basis, poles)

    @classmethod
    def arc(cls, start: complex, end: complex, sweep: float = 0.0) -> FreeCurve:
        """It turns counter-clockwise by `sweep`."""
        normal = cmath.phase((end - start) / 1j)
        return cls.through(lambda t: (on_arcs(start, end, sweep, t), normal + sweep * (t - 0.5)))

    @classmethod
    def corner(cls, point: complex, normal: float, turn: float) -> FreeCurve:
        """A sharp corner, at which only the normal moves."""
        poles = np.array([[point.real, point.imag, normal], [point.real, point.imag, normal + turn]])
        return cls(Basis.one_piece(1), poles)

    def at(self, u: Floats) -> tuple[Planar, Floats]:
        inside = np.minimum(np.maximum(u, 0), 1)
        x, y, normal = self.basis.evaluate(self.poles, inside.ravel()).T.reshape(3, *u.shape)
        points = x + 1j * y
        return (
            points + (u - inside) * 1j * np.exp(1j * normal) * self.length if (u != inside).any() else points
        ), normal

    def along(self, t: Floats) -> tuple[Planar, Floats]:
        """The same by shares of the way from `first` to `last`."""
        return self.at(np.minimum(self.first + t * (self.last - self.first), self.last))

    def nearest(self, points: Planar) -> Floats:
        """It is exact for points close to the curve, and keeps the side of the others."""
        table, normals = self.table
        facing, marks, seen = np.exp(-1j * normals), table[::_STRIDE] - table[0], points - table[0]
        squares = np.abs(marks) ** 2 - 2 * np.column_stack([seen.real, seen.imag]) @ [marks.real, marks.imag]
        cell, stride = np.maximum(squares.argmin(axis=1) - 1, 0) * _STRIDE, _STRIDE

        def ahead(index: np.ndarray) -> Floats:
            return ((points - table[index]) * facing[index]).imag

        while stride:
            further = np.minimum(cell + stride, _CELLS - 1)
            cell, stride = np.where(ahead(further) > 0, further, cell), stride // 2
        before, after = ahead(cell), ahead(cell + 1)
        share = np.clip(before / np.maximum(before - after, TINY), 0, 1)
        near = (
            (before > 0)
            & (after < 0)
            & (np.abs(points - table[cell]) < 4 * self.length / _CELLS + before - after)
        )

        def beside(share: Floats) -> Floats:
            foot, normal = self.along((cell[near] + share) / _CELLS)
            return ((points[near] - foot) * np.exp(-1j * normal)).imag

        if count := int(near.sum()):
            share[near] = solve(
                beside, np.zeros(count), np.ones(count), before[near], after[near], KERNEL_RESOLUTION
            )
        return np.minimum(self.first + (cell + share) / _CELLS * (self.last - self.first), self.last)

    def mirrored(self) -> FreeCurve:
        basis = Basis(self.basis.degree, 1 - self.basis.knots[::-1])
        return FreeCurve(basis, self.poles[::-1] * [1, -1, -1], 1 - self.last, 1 - self.first)

    def between(self, first: float, last: float) -> FreeCurve:
        return replace(self, first=float(first), last=float(last))

    def moved(self, turn: float = 0.0, shift: complex = 0j) -> FreeCurve:
        """Turned about the origin, and then shifted."""
        points = (self.poles[:, 0] + 1j * self.poles[:, 1]) * cmath.exp(1j * turn) + shift
        return replace(self, poles=np.column_stack([points.real, points.imag, self.poles[:, 2] + turn]))

    def mended(self, points: Planar, normals: Floats) -> FreeCurve:
        """With these ends. The change is spread evenly along it."""
        shifts, share = (
            points - self.ends[0],
            (self.basis.greville[:, None] - self.first) / (self.last - self.first),
        )
        start, end = np.column_stack([shifts.real, shifts.imag, normals - self.ends[1]])
        return replace(self, poles=self.poles + start + share * (end - start))

    @cached_property
    def ends(self) -> tuple[Planar, Floats]:
        return self.at(np.array([self.first, self.last]))

    @cached_property
    def table(self) -> tuple[Planar, Floats]:
        """Points and normals at even steps of the parameter."""
        return self.along(np.linspace(0, 1, _CELLS + 1))

    @cached_property
    def length(self) -> float:
        return float(np.abs(np.diff(self.table[0])).sum())


def on_arcs(starts: Any, ends: Any, sweeps: Any, t: Any) -> Planar:
    """Points at the shares `t` of arcs that turn counter-clockwise by `sweeps`; of lines where those are
    0."""
    along = t * np.sinc(sweeps * t / math.tau) / np.sinc(sweeps / math.tau)
    return starts + (ends - starts) * along * np.exp(0.5j * sweeps * (t - 1))


def sweep_through(starts: Any, middles: Any, ends: Any) -> Floats:
    """That of the arcs through three points each."""
    return 2 * np.angle((ends - middles) * np.conj(middles - starts))


def arc_within(points: Planar, allowed: Floats | float) -> float | None:
    """The sweep of the line or the arc between the ends of some points that passes near them all, if any."""
    half = (points[-1] - points[0]) / 2
    seen = (points - points[0]) / (half or TINY) - 1
    for sweep in (0.0, float(sweep_through(*points[[0, np.abs(seen.imag).argmax(), -1]]))):
        if half and abs(sweep) < 1.5 * math.pi and (np.abs(off_arc(seen, sweep) * half) <= allowed).all():
            return sweep
    return None
