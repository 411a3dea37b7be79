"""Fitting B-spline patches to the strips of one pitch, to a tolerance."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from gearsolid.errors import GeometryError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.spline import Basis
from gearsolid.geometry.tolerances import KERNEL_RESOLUTION, ROUND_OFF
from gearsolid.solid.analytic import Cone, Torus
from gearsolid.solid.nets import Net, Strip, let_slip

DEGREE = 5
AIM = 0.25
"""The share of the tolerance that each of the two directions may use."""
_MOST_ACROSS, _MOST_ALONG = 200, 6000
_SNUG_ROUNDS, _MOST_SNUG = 3, 30
_PROBES = 4
_FIRST_NODES = (1 - np.cos(np.linspace(0, np.pi, DEGREE + 1))) / 2


@dataclass(frozen=True)
class Band:
    """The strips of one pitch, side by side and counter-clockwise, from v = `start` to `stop`.

    A `straight` band is linear in v. `spans` is how many intervals in v to start from, where the
    default could step over whole turns. With a `crease`, faces end at the band's start; if
    it `may_bend` there, those do whose normals jump. In a `loose` band, edges may slip along the walls.
    """

    start: float
    stop: float
    strips: tuple[Strip, ...]
    straight: bool = False
    spans: int = 0
    crease: bool = False
    may_bend: bool = False
    snug: bool = False
    loose: bool = False

    def first_nodes(self) -> Floats:
        """Rows of a band that is mirrored in v = 0 mirror exactly, so that they can share their sections."""
        shares = _FIRST_NODES if self.spans <= DEGREE else np.linspace(0, 1, self.spans + 1)
        inner = (self.start + self.stop) / 2 + (self.stop - self.start) / 2 * (shares - shares[::-1])[1:-1]
        return np.concatenate([[self.start], [] if self.straight else inner, [self.stop]])


def fit(bands: Sequence[Band], tolerance: float) -> list[list[Net]]:
    """A net for each strip of each band. Knots go where the error is.

    Strips of one band share their knots along v, and strips of one key their knots across, so that
    neighbours can share their edges exactly.

    In a `snug` band, a few more knots bring the edges of cones within the kernel's resolution. A STEP reader
    allows an edge just the gap that it finds at a few points, and once a chamfer has trimmed it, finds a
    wider one.
    """
    aim = AIM * tolerance
    samplers = [[_Sampler(strip) for strip in band.strips] for band in bands]
    across = {s.key: np.array([0.0, 1.0]) if s.cone else _FIRST_NODES for b in bands for s in b.strips}
    along = [band.first_nodes() for band in bands]
    # A few rows settle the knots across cheaply; then every row has its say.
    few = [nodes[sorted({0, len(nodes) // 2, len(nodes) - 1})] for nodes in along]
    for rows, checked in ((few, False), (along, True)):
        unsettled = set(across)
        while True:
            tried = [
                [
                    s.tried(across[s.strip.key], nodes, checked, aim)
                    for s in row
                    if checked or s.strip.key in unsettled
                ]
                for row, nodes in zip(samplers, rows, strict=True)
            ]
            nets, errors = [[net for net, _ in row] for row in tried], [[e for _, e in row] for row in tried]
            for band, row, found in zip(bands, nets, errors, strict=True):
                if checked and band.loose:
                    let_slip(row, found, aim)
            unsettled = _refine_across(across, nets, errors, rows, aim)
            if not unsettled and not (checked and _refine_along(along, nets, errors, aim)):
                break
    for _ in range(_SNUG_ROUNDS):
        for index, row in ((index, row) for index, row in enumerate(nets) if bands[index].snug):
            nodes, gaps = (
                along[index],
                [_off_cone(net, net.strip.cone, along[index]) for net in row if net.strip.cone],
            )
            if (loose := np.max([0 * nodes[1:], *gaps], axis=0) > KERNEL_RESOLUTION / 2).any() and len(
                nodes
            ) < _MOST_SNUG:
                along[index] = nodes = np.sort(np.concatenate([nodes, ((nodes[1:] + nodes[:-1]) / 2)[loose]]))
                nets[index] = [s.net(across[s.strip.key], nodes, True) for s in samplers[index]]
    return nets


def _off_cone(net: Net, cone: Cone | Torus, nodes: Floats) -> Floats:
    """For each interval between `nodes`, how far the net's sides leave their cone."""
    points = net.along.evaluate(net.poles, np.linspace(nodes[:-1], nodes[1:], 7, axis=1).ravel()).reshape(
        -1, 3
    )
    return (
        np.linalg.norm(cone.at(cone.parameters(points)) - points, axis=1)
        .reshape(len(nodes) - 1, -1)
        .max(axis=1)
    )


@dataclass
class _Sampler:
    """Remembers a strip's rows of true points, for as long as t stays the same."""

    strip: Strip
    t: Floats = field(default_factory=lambda: np.empty(0))
    rows: dict[float, Floats] = field(default_factory=dict)
    last: tuple[Hashable, Net, Floats] | None = None

    def tried(self, across: Floats, along: Floats, checked: bool, aim: float) -> tuple[Net, Floats]:
        """A net with its errors. Nodes are only ever added, so their numbers tell if it is new."""
        if self.last is None or self.last[0] != (len(across), len(along), checked):
            net = self.net(across, along, checked)
            self.last = (len(across), len(along), checked), net, net.errors(aim)
        return self.last[1:]

    def net(self, across: Floats, along: Floats, checked: bool) -> Net:
        """The net through the nodes, with the truth at them and, if `checked`, between rows."""
        stride = 1 if self.strip.cone else _PROBES
        if len(self.t) != (count := stride * (len(across) - 1) + 1):
            self.t, self.rows = np.interp(np.arange(count) / stride, np.arange(len(across)), across), {}
        t = self.t
        curved = checked and len(along) > 2
        v = np.sort(np.concatenate([along, _between(along)])) if curved else along
        if missing := [place for place in v.tolist() if place not in self.rows]:
            self.rows.update(zip(missing, self.strip.points(t, np.array(missing)), strict=True))
        truth = np.array([self.rows[place] for place in v.tolist()])
        basis_t = Basis.through(across, 1 if self.strip.cone else DEGREE)
        basis_v = Basis.through(along, DEGREE if curved else 1)
        grid = truth[np.searchsorted(v, along), ::stride]
        poles = basis_t.interpolate(across, grid.swapaxes(0, 1)).swapaxes(0, 1)
        return Net(self.strip, basis_t, basis_v, basis_v.interpolate(along, poles), t, v, truth)


def _between(nodes: Floats) -> Floats:
    """Where to measure between rows. In the two end intervals the error peaks nearer the end.

    Each place serves again once its interval is halved.
    """
    middles = (nodes[1:] + nodes[:-1]) / 2
    return np.concatenate([middles, (nodes[[0, -1]] + middles[[0, -1]]) / 2])


def _refine_across(
    across: dict[Hashable, Floats],
    nets: list[list[Net]],
    errors: list[list[Floats]],
    along: list[Floats],
    aim: float,
) -> set[Hashable]:
    worst: dict[Hashable, Floats] = {}
    for row, found, nodes in zip(nets, errors, along, strict=True):
        for net, error in zip(row, found, strict=True):
            if not net.strip.cone:
                by_t = error[np.searchsorted(net.v, nodes), :-1].max(axis=0)
                by_span = by_t.reshape(-1, _PROBES).max(axis=1)
                worst[net.strip.key] = np.maximum(worst.get(net.strip.key, 0), by_span)
    unsettled = {key for key, by_span in worst.items() if not by_span.max() <= aim}
    for key in unsettled:
        across[key] = _split(across[key], worst[key], aim, _MOST_ACROSS)
    return unsettled


def _refine_along(along: list[Floats], nets: list[list[Net]], errors: list[list[Floats]], aim: float) -> bool:
    refined = False
    for index, (row, found, nodes) in enumerate(zip(nets, errors, along, strict=True)):
        at_nodes = [e if net.strip.cone else e[:, ::_PROBES] for net, e in zip(row, found, strict=True)]
        by_v = np.concatenate(at_nodes, axis=1).max(axis=1)
        by_span = np.maximum.reduceat(by_v, np.searchsorted(row[0].v, nodes[:-1]))
        if not by_span.max() <= aim:
            along[index], refined = _split(nodes, by_span, aim, _MOST_ALONG), True
    return refined


def _split(nodes: Floats, errors: Floats, aim: float, most: int) -> Floats:
    """Halve the worst intervals; a bad interval spoils its neighbours, which may be sound."""
    bad = errors > max(aim, errors.max() / 8)
    finer = np.sort(np.concatenate([nodes, ((nodes[1:] + nodes[:-1]) / 2)[bad]]))
    if not bad.any() or len(finer) > most or np.diff(finer).min() < 10 * ROUND_OFF * (nodes[-1] - nodes[0]):
        raise GeometryError(f"a surface cannot be fitted: it stays {errors.max() * 1e3:.3g} µm off")
    return finer
