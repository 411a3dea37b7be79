"""Span, sizes over balls and pins, and the chord: against published figures and exported solids."""

import math

import numpy as np
import pytest
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Pnt

import gearsolid as gs
from gearsolid.export.occ.solid import faces_of
from gearsolid.geometry.roots import solve_one
from tests.support import GUARANTEE, design, reimported, sample


def hobbed(inspection=None, **gear):
    return gs.cut(design("hobbed", gear={"face_width": 40, **gear}, inspection=inspection or {})).report


def ring(teeth=41):
    gear = {"module": 2, "teeth": teeth, "face_width": 10, "internal": True, "profile_shift": -0.3}
    return design("shaped", gear=gear, shaper={"teeth": 20})


def test_published_span():
    assert hobbed({"span_teeth": 4}, module=3, teeth=24, profile_shift=0.4).gear.span == pytest.approx(
        32.8266, abs=1e-4
    )


def test_published_size_over_balls():
    gear = hobbed({"ball_diameter": 1.7}, module=1, teeth=20).gear
    assert gear.over_balls == gear.over_pins == pytest.approx(22.2941, abs=1e-4)


def test_published_chord():
    gear = hobbed(module=5, teeth=16, helix_angle=25, profile_shift=0.2).gear
    assert (gear.chordal_thickness, gear.chordal_height) == pytest.approx((8.5728, 6.1712), abs=1e-4)


def test_helical_span_is_the_textbook_one():
    gear = hobbed(module=2, teeth=31, helix_angle=-25, profile_shift=0.3, thickness_allowance=-0.05).gear
    normal = math.radians(20)
    transverse = math.atan(math.tan(normal) / math.cos(math.radians(25)))
    arcs = math.pi * (gear.span_teeth - 0.5) + 31 * (math.tan(transverse) - transverse)
    assert gear.span == pytest.approx((2 * arcs - 0.05) * math.cos(normal) + 4 * 0.3 * math.sin(normal))


def test_pins_differ_from_balls_on_an_odd_helical_gear_only():
    odd = hobbed(module=2, teeth=31, helix_angle=25).gear
    centres = odd.over_pins - odd.ball_diameter
    assert odd.over_balls - odd.ball_diameter == pytest.approx(centres * math.cos(math.pi / 62))
    for teeth, helix in ((30, 25), (31, 0)):
        gear = hobbed(module=2, teeth=teeth, helix_angle=helix).gear
        assert gear.over_pins == gear.over_balls


@pytest.mark.parametrize(
    "made",
    [
        lambda: sample("hobbed-helical", {"gear.teeth": 13, "gear.bore": 0, "gear.profile_shift": 0.4}),
        lambda: sample("hobbed-helical", {"gear.teeth": 14, "gear.bore": 0, "gear.herringbone": True}),
        lambda: sample("helipoid", {"gear.teeth": 17, "gear.face_width": 12, "gear.bore": 0}),
        ring,
        lambda: sample("hobbed-helical", {"gear.teeth": 19, "modifications.crowning": "0.1 mm"}),
        lambda: design(
            "hobbed",
            gear={"module": 2, "teeth": 15, "helix_angle": 20, "face_width": 10},
            hob={"left_pressure_angle": 18, "right_pressure_angle": 24, "tip_radius": 0.3},
        ),
    ],
    ids=["helical", "herringbone", "helipoid", "internal", "crowned", "asymmetric"],
)
@pytest.mark.slow
def test_the_ball_just_touches_both_flanks_of_the_exported_solid(made, tmp_path):
    job = gs.cut(made())
    gear, teeth = job.report.gear, job.design["gear.teeth"]
    skew = math.cos(math.pi / 2 / teeth) if teeth % 2 else 1
    ball = -gear.ball_diameter if job.design["gear.internal"] else gear.ball_diameter
    radius = (gear.over_balls - ball) / 2 / skew
    z = job.design["gear.face_width"] / 4 if job.design["gear.herringbone"] else 0
    faces, body = faces_of(reimported(job["gear"], tmp_path)), job["gear"]._blueprint.body
    named = [(body.faces[item].name, turn) for item, turn in body.face_order()]

    def gap(angle, wanted):
        centre = BRepBuilderAPI_MakeVertex(
            gp_Pnt(radius * math.cos(angle), radius * math.sin(angle), z)
        ).Vertex()
        near = [face for face, (name, turn) in zip(faces, named, strict=True) if wanted == (name, turn)]
        return min(BRepExtrema_DistShapeShape(centre, face).Value() for face in near)

    left, right = ("left flank", 0), ("right flank", 1)
    middle = (
        math.pi / teeth
        + 2 * z * math.tan(math.radians(job.design["gear.helix_angle"])) / gear.reference_diameter
    )
    angle = solve_one(lambda a: round(gap(a, left) - gap(a, right), 7), middle - 0.03, middle + 0.03)
    assert [gap(angle, left), gap(angle, right)] == pytest.approx([gear.ball_diameter / 2] * 2, abs=GUARANTEE)


def test_a_helipoid_has_a_ball_size_of_its_own_and_no_span():
    helipoid = gs.cut(sample("helipoid")).report.gear
    helical = hobbed({"ball_diameter": helipoid.ball_diameter}, module=3, teeth=48, helix_angle=45).gear
    assert helipoid.over_balls > helical.over_balls + 0.001
    assert helipoid.span is None


def test_an_internal_span_is_that_of_the_gear_that_fills_its_spaces():
    inner = gs.cut(ring()).report.gear
    outer = hobbed({"span_teeth": inner.span_teeth}, module=2, teeth=41, profile_shift=0.3).gear
    assert inner.span == pytest.approx(outer.span)
    assert inner.chordal_height > 0


@pytest.mark.parametrize(
    ("inspection", "gear", "words"),
    [
        ({"span_teeth": 9}, {}, "off the usable flank"),
        ({"span_teeth": 1}, {}, "off the usable flank"),
        ({"span_teeth": 5}, {"helix_angle": 30, "face_width": 10}, "too narrow"),
        ({"span_teeth": 5}, {"helix_angle": 30, "face_width": 20, "herringbone": True}, "too narrow"),
        ({"ball_diameter": 9}, {}, "off the usable flank"),
        ({"ball_diameter": 2.8}, {}, "below the tips"),
        ({"ball_diameter": 3}, {"root_diameter": 57.5}, "rests on the root"),
        ({"ball_diameter": 0.5}, {}, "no seat"),
    ],
)
def test_a_measurement_that_cannot_be_taken_is_warned_of(inspection, gear, words):
    assert words in " ".join(hobbed(inspection, module=2, teeth=30, **gear).warnings)


def test_a_span_round_the_whole_gear_is_refused():
    with pytest.raises(gs.DesignError, match="span_teeth"):
        hobbed({"span_teeth": 30}, module=2, teeth=30)


@pytest.mark.parametrize(
    ("module", "teeth", "angle", "shift"),
    [(0.2, 200, 20, 0), (50, 18, 25, 0.3), (1, 60, 14.5, -0.5), (3, 40, 20, 1.2), (25.4 / 12, 1000, 20, 0)],
)
def test_default_choices_can_be_measured(module, teeth, angle, shift):
    report = hobbed(module=module, teeth=teeth, pressure_angle=angle, profile_shift=shift)
    gear = report.gear
    assert not [warning for warning in report.warnings if "span" in warning or "ball" in warning]
    contacts = np.array([gear.span_contact_diameter, gear.ball_contact_diameter, gear.chordal_diameter])
    assert ((gear.root_form_diameter < contacts) & (contacts < gear.tip_form_diameter)).all()
    assert gear.over_balls > gear.tip_diameter
