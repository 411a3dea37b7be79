"""A quick slice of the sweep in soundness.py, and the designs that have ever failed it."""

import json

import pytest
from declared_keys import keys_of, text_maker
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from random_designs import KINDS, random_design
from soundness import Verdict, drawn, judge, summary
from support import GUARANTEE, ROOT

from gearsolid.design import kinds
from gearsolid.design.parameter import Type

HARD = json.loads((ROOT / "tests/data/hard_designs.json").read_text())


@pytest.mark.parametrize("kind", KINDS)
@settings(
    max_examples=5,
    deadline=None,
    derandomize=True,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(random=st.randoms(use_true_random=True))
@pytest.mark.slow
def test_any_design_is_built_or_truly_refused(kind, random):
    assert judge(random_design(random, kind, most_teeth=60)).error <= GUARANTEE


@pytest.mark.parametrize("name", HARD)
@pytest.mark.slow
def test_a_hard_design_is_built(name):
    small = HARD[name]["gear"]["teeth"] < 100
    verdict = judge(HARD[name], through_step=small, cutters=name.startswith("cutter"))
    assert verdict.refusal is None
    assert verdict.error <= GUARANTEE


def test_a_sweep_that_refuses_nearly_all_is_not_sound():
    def sweep(built):
        return [(n, "hobbed", Verdict(None if n < built else "gear.teeth: too few")) for n in range(200)]

    assert summary(sweep(150))
    assert not summary(sweep(20))
    assert not summary([*sweep(150), (200, "hobbed", Verdict("FAILED"))])


def test_every_key_of_text_has_values_to_draw():
    for kind in KINDS:
        for key, parameter in keys_of(kind).items():
            assert parameter.type not in (Type.TEXT, Type.PATH) or text_maker(key)
    assert set(KINDS) == set(kinds.KINDS)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_designs_with_keys_drawn_from_their_declarations(kind):
    for turn in (41, 61):
        data, tables = drawn(kind, turn, turn)
        assert judge(data, cutters=tables).error <= data.get("tolerance", GUARANTEE)
