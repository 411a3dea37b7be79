"""Splines and searches. One that fails says so."""

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

from gearsolid.geometry.arrays import crosses_itself
from gearsolid.geometry.minima import least_of_all
from gearsolid.geometry.roots import NoRoot, newton, newton_between, solve, solve_one
from gearsolid.geometry.runs import brackets, intervals_within
from gearsolid.geometry.spline import Basis


@pytest.mark.parametrize("count", [6, 23, 400])
def test_interpolation_agrees_with_scipy(count):
    nodes = np.cumsum(np.random.default_rng(count).uniform(0.5, 1, count))
    values, places = np.column_stack([np.sin(nodes), nodes**2]), np.linspace(nodes[0], nodes[-1], 301)
    basis = Basis.through(nodes, 5)
    ours = basis.evaluate(basis.interpolate(nodes, values), places)
    assert ours == pytest.approx(make_interp_spline(nodes, values, k=5)(places), abs=1e-9)


def test_roots_are_found_to_round_off_and_in_close_pairs():
    def dip(x):
        return (x - 0.41) ** 2 - 1e-8

    assert solve_one(lambda x: x**9 - 0.5, 0, 4) == pytest.approx(0.5 ** (1 / 9), rel=1e-14)
    assert solve(dip, *brackets(dip, 0, 1, 1e-15)) == pytest.approx([0.4099, 0.4101])


def test_a_crossing_is_found_wherever_it_lies_in_a_long_outline():
    ring = np.exp(2j * np.pi * (np.arange(251) % 250) / 250)
    assert not crosses_itself(ring)
    for place in range(1, 249):
        twisted, pierced = ring.copy(), ring.copy()
        twisted[[place, place + 1]] = ring[[place + 1, place]]
        pierced[place] *= -1.5
        assert crosses_itself(twisted)
        assert crosses_itself(pierced)


def test_newton_solves_two_equations():
    found = newton(
        lambda x: np.array([x[0] ** 2 - x[1], x[0] + x[1] - 6]), np.ones(2), np.full(2, 1e-7), 1e-13
    )
    assert found == pytest.approx([2, 4], abs=1e-12)


@pytest.mark.parametrize(
    "search",
    [
        lambda: solve_one(lambda x: x * x + 1, -1, 2),
        lambda: solve(lambda x: x - np.array([0.5, 3.0]), np.zeros(2), np.ones(2)),
        lambda: newton(lambda x: x * x + 1, np.array([0.3]), np.array([1e-7]), 1e-12),
        lambda: newton_between(lambda x: (x - 3, np.ones(1)), np.zeros(1), -1, 1),
    ],
)
def test_a_search_without_a_root_is_an_error(search):
    with pytest.raises(NoRoot):
        search()


def test_the_least_of_several_dips_is_found():
    def dips(rows, x):
        return np.minimum(np.abs(x - 0.2) + 1e-3, 3 * np.abs(x - 0.7123))

    place, value = least_of_all(dips, np.linspace(0, 1, 41)[None])
    assert (place[0], value[0]) == pytest.approx((0.7123, 0), abs=1e-7)


@pytest.mark.parametrize("most", [0.5, 1 - 1e-8, 1 + 1e-8, 3])
def test_the_stretches_between_two_values_are_found_even_round_a_slight_peak(most):
    rise = np.arcsin(min(most, 1))
    start, stop = np.arcsin(-0.25), np.pi - np.arcsin(-0.25)
    wanted = [(start, rise), (np.pi - rise, stop)] if most < 1 else [(start, stop)]
    assert np.array(intervals_within(np.sin, -1.3, 4.9, -0.25, most)) == pytest.approx(np.array(wanted))
