"""The shaper cutter's solid, judged on exported files, and its life."""

import csv
import math

import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS
from scipy.spatial import KDTree
from support import GUARANTEE, SAMPLES, design, points_on, polar, reimported, run, sample, watertight_stl

import gearsolid as gs
from gearsolid.export.occ.solid import faces_of
from gearsolid.export.occ.step import read_step
from gearsolid.geometry.frames import turned
from gearsolid.geometry.minima import minimise
from gearsolid.processes.shaping.life_chart import charts

RAMP = {"shaper.semi_topping_roll": 19}
FIXED = {"shaper.grinding": "fixed", "shaper.wheel_diameter": 400}
SMALL = {"module": 2, "teeth": 21, "face_width": 8}
DESIGNS = {
    "protuberance": lambda: design(
        "shaped",
        gear={**SMALL, "profile_shift": 0.2},
        shaper={"teeth": 15, "protuberance_height": 0.7, "semi_topping_roll": 0, "keyway": True},
    ),
    "compensated": lambda: design(
        "shaped",
        gear=SMALL,
        shaper={"teeth": 18, "semi_topping_roll": 6, "grinding": "compensated", "reground": 3, "width": 11},
    ),
    "fixed wheel": lambda: design(
        "shaped",
        gear={**SMALL, "teeth": 36, "internal": True},
        shaper={"teeth": 14, "rake_angle": 0, "grinding": "fixed", "wheel_diameter": 200, "reground": 4},
    ),
    "helipoid": lambda: design(
        "helipoid", gear={**SMALL, "helix_angle": -40}, shaper={"teeth": 13, "rake_angle": 15, "reground": 2}
    ),
}


class CuttingEdge:
    """The outline of an exported cutter's rake face, as short chords seen along the stroke."""

    def __init__(self, job, shape):
        body, self.teeth = job["shaper"]._blueprint.body, job.design["shaper.teeth"]
        names = body.face_names()
        self.face = faces_of(shape)[names.index("rake face")]
        chains, edges = [], TopExp_Explorer(self.face, TopAbs_EDGE)
        while edges.More():
            curve = BRepAdaptor_Curve(TopoDS.Edge(edges.Current()))
            ends = [curve.FirstParameter(), curve.LastParameter()]
            x, y, _ = np.transpose([curve.Value(u).Coord() for u in ends])
            near = np.abs(np.arctan2(y, x)).min() < 1.5 * math.pi / self.teeth
            if near and np.hypot(x, y).min() > job.report.shaper.recess_diameter / 2 + 1e-3:
                places = np.linspace(
                    *ends[:: -1 if edges.Current().Orientation() == TopAbs_REVERSED else 1], 500
                )
                chains.append(np.array([curve.Value(u).Coord() for u in places]))
            edges.Next()
        self.points = np.concatenate(chains)
        flat = [chain[:, 0] + 1j * chain[:, 1] for chain in chains]
        self.starts = np.concatenate([chain[:-1] for chain in flat])
        self.steps = np.concatenate([np.diff(chain) for chain in flat])
        self.sense = np.sign((self.steps / self.starts).imag.sum())
        middles = self.starts + self.steps / 2
        self.tree = KDTree(np.column_stack([middles.real, middles.imag]))

    def distance(self, points):
        """From points (..., 3) to the prism that the edge sweeps; negative inside it."""
        flat, pitch = points[..., 0] + 1j * points[..., 1], math.tau / self.teeth
        flat = flat * np.exp(-1j * pitch * np.round(np.angle(flat) / pitch))
        near = self.tree.query(np.stack([flat.real, flat.imag], axis=-1), k=8)[1]
        seen = (flat[..., None] - self.starts[near]) / self.steps[near]
        lengths = np.abs(self.steps[near])
        gaps = np.abs(seen - np.clip(seen.real, 0, 1)) * lengths
        nearest = gaps < gaps.min(axis=-1, keepdims=True) + 1e-9
        return -self.sense * np.copysign(gaps.min(axis=-1), (seen.imag * lengths * nearest).sum(axis=-1))


@pytest.fixture(scope="module", params=DESIGNS)
def cutter(request, tmp_path_factory):
    job = gs.cut(DESIGNS[request.param]())
    shape = reimported(job["shaper"], tmp_path_factory.mktemp("cutter"))
    return job, shape, CuttingEdge(job, shape)


@pytest.mark.slow
def test_the_solid_keeps_the_guarantee_and_meshes(cutter, tmp_path):
    job, shape, _ = cutter
    blueprint = job["shaper"]._blueprint
    assert np.abs(blueprint.depth(points_on(shape, len(blueprint.body.faces))[::5])).max() < GUARANTEE
    mesh = watertight_stl(job["shaper"], shape, tmp_path)
    assert np.abs(blueprint.depth(mesh.triangles_center[:: len(mesh.faces) // 150])).max() < 0.01
    assert mesh.bounds[1, 2] == pytest.approx(job.report.shaper.width, abs=1e-5)


def test_the_edge_is_an_involute_on_the_rake_cone(cutter):
    job, _, edge = cutter
    teeth, alpha, given = edge.teeth, math.radians(20), job.design
    radius, angle = polar(edge.points)
    new_tip, reground = teeth + 2.5, given["shaper.reground"]
    rake = math.tan(math.radians(given["shaper.rake_angle"]))
    assert edge.points[:, 2] == pytest.approx(reground + (new_tip - radius) * rake, abs=GUARANTEE)
    assert 2 * radius.max() == pytest.approx(job.report.shaper.tip_diameter, abs=GUARANTEE)
    on = (np.abs(radius - teeth - 0.4) < 0.8) & (np.abs(angle) < math.pi / teeth)
    local = np.arccos(teeth * math.cos(alpha) / radius[on])
    thickness = math.pi - 2 * reground * math.tan(math.radians(2))
    half = thickness / 2 / teeth + math.tan(alpha) - alpha - np.tan(local) + local
    assert on.sum() > 100
    assert np.abs(np.abs(angle[on]) - half).max() * teeth < GUARANTEE


def test_everything_behind_the_edge_is_clear_of_it(cutter):
    job, shape, edge = cutter
    points = points_on(shape, len(job["shaper"]._blueprint.body.faces))
    rake = math.tan(math.radians(job.design["shaper.rake_angle"]))
    behind = points[:, 2] - job.design["shaper.reground"] - (edge.teeth + 2.5 - polar(points)[0]) * rake
    assert (edge.distance(points) < GUARANTEE - math.tan(math.radians(0.5)) * behind).all()


@pytest.mark.slow
def test_the_edge_run_through_the_motion_touches_the_gear_and_never_enters_it(cutter, tmp_path):
    job, _, edge = cutter
    given, gear = job.design, job.report.gear
    points = points_on(read_step(job["gear"].export(tmp_path / "gear.step")))
    radius, sense = polar(points)[0], -1 if given["gear.internal"] else 1
    toothed = (sense * (radius - gear.root_diameter / 2) > -1e-3) & (np.abs(points[:, 2]) < 4 - 1e-6)
    points = points[toothed][:: toothed.sum() // 120]
    cut = np.abs(polar(points)[0] - gear.tip_diameter / 2) > 1e-3
    into_cutter = np.linalg.inv(job["shaper"]._blueprint.placement())
    ratio = given["gear.teeth"] / edge.teeth

    def gap(roll):
        seen = turned(points[:, None], roll) @ into_cutter[:3, :3].T + into_cutter[:3, 3]
        return edge.distance(turned(seen, sense * ratio * roll))

    rolls = (math.pi / given["gear.teeth"] - polar(points)[1])[:, None] + np.linspace(-1.2, 1.2, 241)
    gaps = gap(rolls)
    dips = np.where((gaps <= np.roll(gaps, 1, 1)) & (gaps <= np.roll(gaps, -1, 1)), gaps, np.inf)
    centres = np.take_along_axis(rolls, np.argsort(dips, axis=1)[:, :2], axis=1).T
    nearest = np.min([minimise(gap, centre - 0.01, centre + 0.01, rounds=5)[1] for centre in centres], axis=0)
    assert cut.sum() > 60
    assert nearest.min() > -2 * GUARANTEE
    assert nearest[cut].max() < 2 * GUARANTEE


def test_tip_and_rake_face_are_true_cones(tmp_path):
    job = gs.cut(design("shaped", gear=SMALL, shaper={"teeth": 12, "tip_cone_angle": 7, "bore": 0}))
    surfaces = [BRepAdaptor_Surface(face) for face in faces_of(reimported(job["shaper"], tmp_path))]
    angles = [abs(math.degrees(s.Cone().SemiAngle())) for s in surfaces if "Cone" in s.GetType().name]
    assert np.isclose(angles, 7).sum() == 12
    assert np.isclose(angles, 85).sum() == 2
    assert job.report.shaper.tip_cone_angle == pytest.approx(7)


def test_a_steep_rake_over_a_deep_recess_verifies():
    """Carried on inwards, this rake cone would pass behind the floor of the recess."""
    job = gs.cut(design("shaped", gear=SMALL, shaper={"teeth": 14, "rake_angle": 20, "bore": 3}))
    corner = np.array([[1.5, 0, job.report.shaper.recess_depth]])
    assert job["shaper"]._blueprint.depth(corner) == pytest.approx(0, abs=1e-9)


def test_a_protuberance_is_ground_away_smoothly(tmp_path):
    shaper = {"teeth": 12, "protuberance_height": 0.5, "useful_height": 8}
    job = gs.cut(design("shaped", gear={**SMALL, "teeth": 60}, shaper=shaper))
    depths = [point.undercut_depth for point in job.report.shaper.life]
    assert depths[0] > 0.1
    assert depths[-1] == 0
    assert (np.diff(depths) <= 0).all()
    assert not any("rub" in warning for warning in job.report.warnings)
    points = points_on(reimported(job["shaper"], tmp_path), len(job["shaper"]._blueprint.body.faces))
    assert np.abs(job["shaper"]._blueprint.depth(points[::5])).max() < GUARANTEE


def test_reference_values_of_the_life():
    shaper = gs.cut(sample("shaper-life")).report.shaper
    distances = [point.centre_distance for point in shaper.life[::5]]
    assert distances == pytest.approx([88.8945, 87.9269, 86.8780], abs=1e-4)
    assert shaper.tip_cone_angle == pytest.approx(5.757, abs=1e-3)
    assert shaper.root_diameter_drift == pytest.approx(0.0815, abs=1e-4)
    worst = gs.cut(sample("shaper-life", {"shaper.reground": 10.6})).report.gear
    assert worst.root_diameter == pytest.approx(68.75 + 0.0815, abs=1e-4)
    assert worst.thickness == pytest.approx(3.927)
    ideal = gs.cut(sample("shaper-life", {"shaper.grinding": "compensated"})).report.shaper.life
    tips = [point.cutter_tip_diameter for point in ideal[::5]]
    assert tips == pytest.approx([109.0389, 107.1037, 105.0060], abs=1e-4)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("shaper-life", RAMP),
        ("shaped-protuberance", {"shaper.useful_height": 30}),
        ("shaped-internal", {"gear.teeth": 45, "gear.tip_diameter": 87.2, "shaper.semi_topping_roll": 16}),
        ("helipoid", {"shaper.semi_topping_roll": 8, "gear.profile_shift": 0.2, "gear.face_width": 4}),
    ],
)
def test_a_compensated_cutter_holds_root_and_chamfer(name, changes):
    forecast = gs.cut(sample(name, {**changes, "shaper.grinding": "compensated"}))._outcome.details
    points = [forecast.at(share * forecast.cutter.relief.life) for share in (0, 0.07, 0.33, 0.53, 0.81, 1)]
    found = np.array([(p.root_diameter, p.chamfer_height, p.chamfer_angle) for p in points])
    assert found[0, 1] > 0.1
    assert (np.ptp(found, axis=0) < [1e-5, 1e-5, 1e-3]).all()


def test_a_fixed_wheel_makes_the_chamfer_large_then_small_then_large():
    straight, hollow = (gs.cut(sample("shaper-life", RAMP | way)).report.shaper for way in ({}, FIXED))
    for shaper in (straight, hollow):
        new, half, spent = (point.chamfer_height for point in shaper.life[::5])
        assert spent == pytest.approx(new, abs=1e-6)
        assert new - half == pytest.approx(shaper.chamfer_height_drift, abs=1e-3)
    assert hollow.chamfer_height_drift > 4 * straight.chamfer_height_drift > 0.1


def test_the_root_of_a_fixed_wheel_is_its_circle():
    relief = gs.cut(sample("shaper-life", RAMP | FIXED))._outcome.details.cutter.relief
    new, half, spent = (relief.profile(reground).root_radius for reground in (0, 10, 20))
    assert (new + spent) / 2 - half == pytest.approx(200 - math.sqrt(200**2 - 10**2))
    small = gs.cut(sample("shaper-life", RAMP | FIXED | {"shaper.wheel_diameter": 80}))
    assert any("would rub" in warning for warning in small.report.warnings)


@pytest.mark.parametrize("most", [68.8, 68.8314])
def test_the_usable_life_ends_at_a_limit(most):
    """The second limit is passed only between two rows of the table."""
    limits = {"shaper.root_diameter_limits": [68.7, most], "shaper.root_form_diameter_limits": [0, 72]}
    shaper = gs.cut(sample("shaper-life", limits)).report.shaper
    assert shaper.life_limited_by == "shaper.root_diameter_limits"
    assert shaper.usable_life < 10.6
    there = gs.cut(sample("shaper-life", {"shaper.reground": shaper.usable_life})).report.gear
    assert most - 1e-5 < there.root_diameter <= most + 1e-6


def test_the_life_is_tabled_and_charted(tmp_path):
    file = SAMPLES / "shaper-compensated.toml"
    assert run("build", file, "--part", "shaper", "--format", "stl", "-o", tmp_path).exit_code == 0
    rows = list(csv.DictReader((tmp_path / "shaper-compensated-shaper-life.csv").read_text().splitlines()))
    assert [float(row["reground"]) for row in rows] == list(range(0, 21, 2))
    assert {row["root_diameter"] for row in rows} == {"68.750000"}
    job = gs.cut(gs.load(file))
    assert (job.report.shaper.usable_life, job.report.shaper.life_limited_by) == (20, None)
    (chart,) = charts(job.design, job._outcome)
    assert [line.get_label() for line in chart.figure.axes[0].lines] == ["compensated", "translating"]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("useful_height", 90),
        ("bore", 95),
        ("recess_diameter", 99),
        ("recess_depth", 12),
        ("width", 15),
    ],
)
def test_a_cutter_that_cannot_be_made_states_its_limit_and_spares_the_gear(key, value):
    job = gs.cut(sample("shaper-life", {f"shaper.{key}": value}))
    assert any("cannot be made" in warning for warning in job.report.warnings)
    assert job["gear"].mesh().is_watertight
    with pytest.raises(gs.DesignError) as refusal:
        job["shaper"].mesh()
    assert refusal.value.key == f"shaper.{key}"
    limit = float(refusal.value.remedy.split()[3])
    assert gs.cut(sample("shaper-life", {f"shaper.{key}": limit}))["shaper"].mesh(0.05).is_watertight


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"reground": 21}, "reground"),
        ({"grinding": "fixed"}, "wheel_diameter"),
        ({"grinding": "translating", "wheel_diameter": 300}, "wheel_diameter"),
        ({"grinding": "compensated", "tip_cone_angle": 6}, "tip_cone_angle"),
        ({"chamfer_height_limits": [0.5, 0.2]}, "chamfer_height_limits"),
    ],
)
def test_contradictions_are_refused(changes, key):
    with pytest.raises(gs.DesignError) as refusal:
        gs.cut(sample("shaper-life", {f"shaper.{name}": value for name, value in changes.items()}))
    assert refusal.value.key == f"shaper.{key}"
