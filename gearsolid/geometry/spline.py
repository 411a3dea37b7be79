"""Clamped B-spline curves and patches.

These need numpy alone: importing scipy.interpolate takes several times as long as cutting a gear.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearsolid.geometry.arrays import Floats

_BLOCK = 100
"""Rows of a banded system that are solved at once."""
_BATCH = 4096
_DENSE = 20_000
"""Up to so many entries, the values of all functions at all places are held as one matrix."""


@dataclass(frozen=True, eq=False)
class Basis:
    """The B-splines of one degree on a full knot vector."""

    degree: int
    knots: Floats

    @classmethod
    def one_piece(cls, degree: int, first: float = 0.0, last: float = 1.0) -> Basis:
        return cls(degree, np.array([first] * (degree + 1) + [last] * (degree + 1)))

    @classmethod
    def through(cls, nodes: Floats, degree: int) -> Basis:
        """The basis of an odd degree that interpolates at `nodes`, with not-a-knot ends."""
        inner = nodes[(degree + 1) // 2 : -((degree + 1) // 2)]
        return cls(degree, np.concatenate([[nodes[0]] * (degree + 1), inner, [nodes[-1]] * (degree + 1)]))

    @property
    def size(self) -> int:
        return len(self.knots) - self.degree - 1

    @property
    def key(self) -> bytes:
        """The knots, as a cache can hold them."""
        return _bytes(self.knots)

    @cached_property
    def greville(self) -> Floats:
        """One parameter for each pole, where interpolation is always possible."""
        means = (
            self.knots[np.arange(1, self.size + 1)[:, None] + np.arange(self.degree)].sum(axis=1)
            / self.degree
        )
        return np.minimum(np.maximum(means, self.knots[0]), self.knots[-1])

    @property
    def kinks(self) -> Floats:
        """The inner knots at which a spline's slope may jump."""
        inner = self.knots[self.degree + 1 : -self.degree - 1]
        if not len(inner):
            return inner
        last = inner[self.degree - 1 :]
        found = last[last == inner[: len(last)]]
        return np.unique(found) if len(found) else found

    def spanning(self, first: float, last: float) -> Basis:
        """The basis with its end knots moved outwards, so that its end pieces run on."""
        ends = self.degree + 1
        return Basis(self.degree, np.concatenate([[first] * ends, self.knots[ends:-ends], [last] * ends]))

    def through_values(self, function: Callable[[Floats], Floats]) -> Floats:
        """The poles that interpolate a function. One that is a spline of this basis is met exactly."""
        return self.interpolate(nodes := self.greville, function(nodes))

    def weights(self, x: Floats) -> tuple[np.ndarray, Floats]:
        """For each x, the indices and the values of the degree + 1 functions that are not zero."""
        p, knots = self.degree, self.knots
        first = knots[p + 1 : self.size].searchsorted(x, "right")
        near = knots[np.add.outer(np.arange(1, 2 * p + 1), first)] - x
        values = np.zeros((p + 1, *x.shape))
        values[0] = 1
        for k in range(1, p + 1):
            ahead, behind = near[p : p + k], near[p - k : p]
            share = values[:k] / (ahead - behind)
            np.multiply(ahead, share, out=values[:k])
            values[1 : k + 1] -= behind * share
        return first[..., None] + np.arange(p + 1), values.transpose(*range(1, x.ndim + 1), 0)

    def evaluate(self, poles: Floats, x: Floats) -> Floats:
        """The spline at each x of a vector; `poles` has one entry on its first axis per function."""
        if len(x) * self.size <= _DENSE and self.size <= _BLOCK:
            return (self._dense(x) @ poles.reshape(self.size, -1)).reshape(len(x), *poles.shape[1:])
        indices, values = self.weights(x)
        return np.einsum("nk,nk...->n...", values, poles[indices])

    def interpolate(self, nodes: Floats, values: Floats) -> Floats:
        """The poles of the spline that takes `values`, by their first axis, at `nodes`."""
        flat = values.reshape(self.size, -1)
        if self.size <= _BLOCK:
            poles = _inverse(self.degree, self.key, _bytes(nodes)) @ (flat - flat[0]) + flat[0]
        else:
            poles = _solve_banded(*self.weights(nodes), flat)
        poles[0], poles[-1] = flat[0], flat[-1]
        return np.asarray(poles).reshape(values.shape)

    def _dense(self, x: Floats) -> Floats:
        return _matrix(self.degree, self.key, _bytes(x))


def _bytes(values: Floats) -> bytes:
    return np.asarray(values, float).tobytes()


@lru_cache(maxsize=8)
def _inverse(degree: int, knots: bytes, nodes: bytes) -> Floats:
    return np.linalg.inv(_matrix(degree, knots, nodes))


@lru_cache(maxsize=24)
def _matrix(degree: int, knots: bytes, places: bytes) -> Floats:
    """The faces of one band share their knots and places, so the last few matrices are kept."""
    basis = Basis(degree, np.frombuffer(knots))
    indices, values = basis.weights(np.frombuffer(places))
    matrix = np.zeros((len(values), basis.size))
    matrix[np.arange(len(values))[:, None], indices] = values
    return matrix


@dataclass(frozen=True, eq=False)
class Spline:
    """A curve with poles (n, 3) in space, or (n, 2) in a surface's parameters.

    With a `span` of parameters, only that much of it is used.
    """

    basis: Basis
    poles: Floats
    span: tuple[float, float] | None = None

    @classmethod
    def straight(cls, first: float, last: float, ends: Floats) -> Spline:
        return cls(Basis.one_piece(1, first, last), ends)

    @property
    def first(self) -> float:
        return float((self.span or self.basis.knots)[0])

    @property
    def last(self) -> float:
        return float((self.span or self.basis.knots)[-1])

    @property
    def ends(self) -> Floats:
        return self._span_ends if self.span else self.poles[:: len(self.poles) - 1]

    @cached_property
    def _span_ends(self) -> Floats:
        return self.at(np.array(self.span))

    def at(self, x: Floats) -> Floats:
        if len(self.poles) == 2:
            (first, *_, last), (start, end) = self.basis.knots.tolist(), self.poles
            share = ((x - first) / (last - first))[:, None]
            return (1 - share) * start + share * end
        return self.basis.evaluate(self.poles, x)


@dataclass(frozen=True, eq=False)
class Patch:
    """A surface with poles (u.size, v.size, 3). Its natural normal is ∂/∂u × ∂/∂v."""

    u: Basis
    v: Basis
    poles: Floats

    def on_grid(self, u: Floats, v: Floats) -> Floats:
        """Points (len(v), len(u), 3)."""
        return self.v.evaluate(self.u.evaluate(self.poles, u).swapaxes(0, 1), v)

    def at(self, uv: Floats) -> Floats:
        """Points (n, 3) at parameters (n, 2)."""
        if len(uv) > _BATCH:
            return np.concatenate([self.at(uv[k : k + _BATCH]) for k in range(0, len(uv), _BATCH)])
        (i, across), (j, along) = self.u.weights(uv[:, 0]), self.v.weights(uv[:, 1])
        windows = sliding_window_view(self.poles, (self.u.degree + 1, self.v.degree + 1), axis=(0, 1))
        near = windows[i[:, 0], j[:, 0]].reshape(len(uv), 3, i.shape[1] * j.shape[1])
        return (near @ (across[:, :, None] * along[:, None, :]).reshape(len(uv), near.shape[2], 1))[..., 0]


def _solve_banded(columns: np.ndarray, entries: Floats, values: Floats) -> Floats:
    """Solve the system whose rows hold `entries` in `columns`, by eliminating one block after another."""
    size, band = columns.shape
    solved: list[Floats] = []
    for start in range(0, size, _BLOCK):
        count = min(_BLOCK, size - start)
        rows = slice(start, start + count)
        matrix = np.zeros((count, count + 2 * band))
        matrix[np.arange(count)[:, None], columns[rows] - start + band] = entries[rows]
        own, right = matrix[:, band:-band], np.hstack([matrix[:, -band:], values[rows]])
        if solved:
            carried = matrix[:, :band] @ solved[-1][-band:]
            own[:, :band] -= carried[:, :band][:, :count]
            right[:, band:] -= carried[:, band:]
        solved.append(np.linalg.solve(own, right))
    found = [solved.pop()[:, band:]]
    while solved:
        block, following = solved.pop(), found[-1][:band]
        found.append(block[:, band:] - block[:, : len(following)] @ following)
    return np.concatenate(found[::-1])
