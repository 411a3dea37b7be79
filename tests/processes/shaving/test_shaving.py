"""The shaving mesh, the cutter that it generates, and the gear that the cutter leaves."""

import math

import numpy as np
import pytest
import shaving_truth as truth
from support import GUARANTEE, design, points_on, polar, reimported, sample

import gearsolid as gs
from gearsolid.design.kinds import KINDS
from gearsolid.export.occ.solid import faces_of
from gearsolid.export.occ.verification import surface_points
from gearsolid.geometry.spline import Patch

SMALL = {"gear": {"module": 2, "teeth": 20, "helix_angle": 15, "face_width": 5}, "shaver": {"teeth": 23}}


@pytest.fixture(scope="module")
def job():
    return gs.cut(sample("shaved"))


def error_of_body(part):
    """The body's vertices and points of its patches, against the brute-force cut."""
    body, shares = part._blueprint.body, np.random.default_rng(0).random((12, 2))
    faces = [face for face in body.faces if isinstance(face.surface, Patch)]
    inside = [f.surface.at(f.bounds[0] + shares * np.ptp(f.bounds, axis=0)) for f in faces]
    return np.abs(part._blueprint.depth(np.concatenate([[v.point for v in body.vertices], *inside]))).max()


def roles(job, z=0.0):
    return [segment.role.name for segment in job._outcome.work.section(z).wall("left")]


def test_the_mesh_of_the_paper(job):
    shaver = job.report.shaver
    assert shaver.centre_distance == pytest.approx(173.035, abs=1e-3)
    assert shaver.crossing_angle == pytest.approx(3.002, abs=1e-3)
    assert shaver.operating_radius == pytest.approx(111.030, abs=1e-3)
    assert shaver.operating_pressure_angle == pytest.approx(14.657, abs=1e-3)
    assert shaver.shaved_start_diameter == pytest.approx(121.18, abs=0.005)
    assert job.report.wheel.tilt_angle == pytest.approx(4.675, abs=0.02)
    assert list(job) == ["gear", "hob", "shaver", "wheel"]


@pytest.mark.slow
def test_the_default_active_profile_ends_where_the_line_of_action_says():
    shaver = gs.cut(sample("shaved", {"shaver.active_diameters": None})).report.shaver
    transverse = math.atan(math.tan(truth.NORMAL) / math.cos(math.radians(20)))
    base = 1.5 * 139 / 2 / math.cos(math.radians(20)) * math.cos(transverse)
    slants = [math.cos(math.asin(math.sin(math.radians(b)) * math.cos(truth.NORMAL))) for b in (17, 20)]
    recess = truth.BASE * (truth.roll(truth.TIP) - truth.roll(173.035 - 111.030)) / slants[0]
    end = math.hypot(base, math.sqrt(111.030**2 - base**2) - recess * slants[1])
    assert shaver.active_end_diameter == pytest.approx(2 * end, abs=0.005)


@pytest.mark.slow
def test_the_reimported_cutter_touches_the_designed_flank(job, tmp_path):
    shape, shaver = reimported(job["shaver"], tmp_path), job.report.shaver
    assert job["shaver"].mesh().is_watertight
    points = points_on(shape)
    radius = polar(points)[0]
    assert 2 * radius.max() == pytest.approx(225.922, abs=1e-6)
    assert 2 * radius.min() == pytest.approx(63.5, abs=1e-6)
    flank = points[(radius > 219.537 / 2) & (radius < 225.922 / 2 - 1e-6) & (np.abs(points[:, 2]) < 9.999)][
        ::2
    ]
    assert len(flank) > 400
    assert np.abs(flank[:, 2]).max() > 9.7
    assert np.abs(truth.gap_to_gear(flank, shaver.centre_distance, shaver.crossing_angle)).max() < GUARANTEE
    assert (
        np.abs(truth.gap_to_gear(flank, shaver.centre_distance + 0.002, shaver.crossing_angle)).min()
        > GUARANTEE
    )


def test_the_cutter_is_placed_in_mesh(job):
    gear, cutter = job["gear"]._blueprint, job["shaver"]._blueprint
    flanks = [face.surface for face in cutter.body.faces if face.name.endswith("flank")]
    places = np.column_stack([np.linspace(0, 1, 60), np.zeros(60)])
    points = np.concatenate([truth.spun(f.at(places), n * math.tau / 139) for f in flanks for n in (0, 1)])
    placed = points @ cutter.placement()[:3, :3].T + cutter.placement()[:3, 3]
    assert gear.depth(placed).max() == pytest.approx(0, abs=GUARANTEE)


@pytest.mark.slow
def test_the_reimported_gear_has_the_designed_flank_and_the_hobs_root(job, tmp_path):
    points = points_on(reimported(job["gear"], tmp_path), first=12)
    radius, angle = polar(points)
    on = (radius > 60.62) & (radius < truth.TIP - 1e-6) & (np.abs(points[:, 2]) < 8.999)
    z, pitch = points[on, 2], math.tau / 79
    half = np.abs((angle[on] - truth.TWIST * z + pitch / 2) % pitch - pitch / 2)
    assert on.sum() > 400
    assert (half + truth.TWIST * z - truth.flank_angle(radius[on], z)) * truth.BASE == pytest.approx(
        0, abs=GUARANTEE
    )
    assert error_of_body(job["gear"]) < GUARANTEE
    assert job.report.gear.root_diameter == pytest.approx(119.33)


def test_the_step_is_built_and_warned_of(job):
    assert roles(job) == ["fillet", "shaving step", "flank", "flank", "flank"]
    assert job.report.shaver.step_height == pytest.approx(0.012 * math.cos(math.radians(16.4)), abs=3e-4)
    assert any("leaves a step" in warning for warning in job.report.warnings)


@pytest.mark.parametrize("outside", [226.5, 227], ids=["fillet", "root circle"])
def test_a_tip_that_touches_the_root_cuts_it(outside):
    job = gs.cut(sample("shaved", {"shaver.active_diameters": [219.537, outside]}))
    assert any("touches the gear's root" in warning for warning in job.report.warnings)
    assert job.report.gear.root_diameter == pytest.approx(min(119.33, 2 * 173.0355 - outside), abs=1e-3)
    assert error_of_body(job["gear"]) < GUARANTEE


def test_a_protuberance_lets_the_cutter_run_out_without_a_step():
    changes = {
        "shaver.stock": "20 um",
        "hob.protuberance": "60 um",
        "hob.addendum": "1.4 mn",
        "hob.tip_radius": 0.5,
    }
    job = gs.cut(gs.Design.from_dict({"kind": "shaved", **KINDS["shaved"].starter}, changes))
    assert "shaving step" not in roles(job) + roles(job, 8.0)
    assert not [warning for warning in job.report.warnings if "shaver's tip" in warning]
    assert job.flank_deviation(0, [42.0, 43.0, 44.0]) == pytest.approx(0, abs=1e-9)
    assert error_of_body(job["gear"]) < GUARANTEE


def test_an_unmodified_gear_without_stock_is_the_hobbed_one():
    shaved, hobbed = gs.cut(design("shaved", **SMALL)), gs.cut(design("hobbed", gear=SMALL["gear"]))
    assert roles(shaved) == roles(hobbed)
    assert shaved.report.gear.root_form_diameter == pytest.approx(hobbed.report.gear.root_form_diameter)


@pytest.mark.parametrize(
    ("gear", "modifications"),
    [
        ({"teeth": 9, "pressure_angle": 32, "helix_angle": 8, "profile_shift": 0.79}, "pressure_angle_slope"),
        ({"teeth": 72, "pressure_angle": 25, "helix_angle": 23, "profile_shift": 0.74}, "root_relief"),
    ],
)
@pytest.mark.slow
def test_a_cutter_whose_tip_works_near_the_pitch_point(gear, modifications):
    gear, amounts = gear | {"module": 4, "face_width": 48}, {"crowning": 0.03, modifications: 0.04}
    job = gs.cut(
        design("shaved", gear=gear, hob={"tip_radius": 0}, modifications=amounts, shaver={"teeth": 67})
    )
    assert error_of_body(job["gear"]) < GUARANTEE


def test_a_sharp_kink_leaves_a_fillet_on_the_cutter():
    modifications = {"tip_relief": "60 um", "root_relief": "30 um"}
    job = gs.cut(
        design(
            "shaved",
            gear=SMALL["gear"],
            modifications=modifications,
            shaver={"teeth": 31, "helix_angle": -30},
        )
    )
    assert sum(face.name == "left flank" for face in job["shaver"]._blueprint.body.faces) > 3
    assert error_of_body(job["shaver"]) < GUARANTEE


@pytest.mark.slow
def test_serrations_are_cut_and_staggered(tmp_path):
    serrations = {"serration_pitch": 3, "serration_width": 1, "serration_depth": 0.15}
    job = gs.cut(design("shaved", gear=SMALL["gear"], shaver=SMALL["shaver"] | serrations))
    shape, blueprint = reimported(job["shaver"], tmp_path), job["shaver"]._blueprint
    assert np.abs(blueprint.depth(surface_points(faces_of(shape), 25))).max() < GUARANTEE

    floors = [face.surface for face in blueprint.body.faces if face.name == "left serration floor"]
    assert [np.ptp(floor.poles[..., 2]) for floor in floors] == pytest.approx([1] * len(floors))
    phases = np.array(list(dict.fromkeys(round(floor.poles[0, 0, 2] % 3, 9) for floor in floors)))
    assert len(phases) == 23
    assert np.diff(phases) % 3 == pytest.approx(job.report.shaver.serration_stagger)
    # One tooth of the gear meets every twentieth tooth of the cutter.
    feeds = np.abs((phases[(np.arange(23) + 20) % 23] - phases + 1.5) % 3 - 1.5)
    assert feeds == pytest.approx(3 / 8, abs=3 / 23 / 2)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"shaver.face_width": 18}, "shaver.face_width"),
        ({"shaver.active_diameters": [219.5, 240]}, "shaver.active_diameters"),
        ({"shaver.active_diameters": [200, 225]}, "shaver.active_diameters"),
        ({"shaver.thickness": 0.5}, "shaver.thickness"),
        ({"shaver.helix_angle": 40}, "shaver.helix_angle"),
        ({"shaver.stock": 20}, "shaver.stock"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(gs.DesignError) as caught:
        gs.cut(sample("shaved", changes))
    assert caught.value.key == key


@pytest.mark.parametrize(
    ("changes", "part"),
    [
        ({"shaver.bore": 220}, "shaver"),
        ({"shaver.serration_pitch": 2, "shaver.serration_depth": 2}, "shaver"),
        ({"wheel.pitch_radius": 5}, "wheel"),
    ],
)
def test_a_tool_that_cannot_be_made_does_not_stop_the_gear(changes, part):
    job = gs.cut(sample("shaved", changes))
    assert job.report.gear.fit_error < GUARANTEE
    with pytest.raises(gs.DesignError) as caught:
        job[part].mesh()
    assert caught.value.key == list(changes)[-1]
