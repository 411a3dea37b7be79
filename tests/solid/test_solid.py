"""Bodies and meshes. Each check is shown to fire on a broken shape."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from OCP.BRepCheck import BRepCheck_Analyzer
from support import design, reimported, sample, volume, watertight_stl

import gearsolid as gs
from gearsolid.export.occ.solid import faces_of, make_solid
from gearsolid.export.triangles import triangles, welded
from gearsolid.geometry.frames import in_space
from gearsolid.geometry.roles import BORE, Role
from gearsolid.geometry.spline import Patch
from gearsolid.solid.analytic import Circle, Cone, Plane
from gearsolid.solid.body import Body, backwards
from gearsolid.solid.bores import Bore, Keyway
from gearsolid.solid.builder import Builder
from gearsolid.solid.fitting import Band, fit
from gearsolid.solid.hub import BOTTOM_FACE, TOP_FACE, Hub, toothed_body
from gearsolid.solid.nets import Strip
from gearsolid.solid.validity import faces_to_analyse

TOLERANCE = 1e-3


def drum(radius, cone=None, hub=None):
    """Three pitches of the surface r = radius(t, z), 2 mm high."""

    def points(t, z):
        return in_space(radius(t, z[:, None]) * np.exp(2j * np.pi / 3 * t) + 0 * z[:, None], z[:, None])

    return toothed_body(
        3, [Band(-1, 1, (Strip(Role("wall"), "", 0, points, cone),))], hub or Hub.plain(0, 2), 1e-4
    )


def test_a_lofted_barrel_has_its_exact_volume():
    body = drum(lambda t, z: np.sqrt(4 - z**2))
    assert volume(make_solid(body)) == pytest.approx(math.pi * 22 / 3, rel=1e-5)
    assert 0 < body.fit_error < 1e-4


def slipping(bend, loose):
    """Two faces of one wall, with a `bend` at an edge that leaves z = 0 like a square root."""

    def points(half, t, z):
        edge = 0.3 + 0.4 * np.sqrt(z[:, None])
        x = edge + t * (1 - edge) if half else t * edge
        return np.stack(np.broadcast_arrays(x, x**2 / 100 + half * bend * (x - edge), z[:, None]), axis=-1)

    strips = tuple(Strip(Role("wall"), "left", half, partial(points, half)) for half in (0, 1))
    return fit([Band(0, 1, strips, loose=loose)], TOLERANCE)[0]


def test_a_tangent_edge_may_slip_and_both_faces_stay_on_the_wall():
    nets, z = slipping(0, loose=True), np.linspace(0, 1, 1000) ** 3
    assert 2 * nets[0].along.size < slipping(0, loose=False)[0].along.size
    for net in nets:
        x, y, _ = Patch(net.across, net.along, net.poles.swapaxes(0, 1)).on_grid(np.linspace(0, 1, 20), z).T
        assert np.abs(y - x**2 / 100).max() < TOLERANCE
        assert (np.diff(x, axis=0) > 0).all()


def test_a_crease_may_not_slip():
    net, z = slipping(0.5, loose=True)[0], np.linspace(0, 1, 1000) ** 3
    x = net.along.evaluate(net.poles[:, -1, 0], z)
    assert 0.5 * np.abs(x - 0.3 - 0.4 * np.sqrt(z)).max() < TOLERANCE


def test_a_surface_with_a_step_is_refused():
    with pytest.raises(gs.GeometryError, match="cannot be fitted"):
        drum(lambda t, z: 2 + 0.01 * (np.abs(t - 0.5) < 0.2))


def test_a_cylinder_that_misses_the_cut_is_refused():
    with pytest.raises(gs.GeometryError, match="misses its face by 1 µm"):
        drum(lambda t, z: 2, Cone(2.001))


def test_an_open_shell_is_refused():
    body = drum(lambda t, z: 2)
    builder = Builder(body.count, 1e-4)
    builder.vertices, builder.edges, builder.faces = (
        list(body.vertices),
        list(body.edges),
        list(body.faces[:-1]),
    )
    with pytest.raises(gs.GeometryError, match="open"):
        builder.body()


def test_a_face_that_leaves_its_edges_is_refused():
    body = drum(lambda t, z: 2)
    wall = body.faces[0]
    moved = replace(wall, surface=replace(wall.surface, poles=wall.surface.poles + 0.01))
    with pytest.raises(gs.GeometryError, match="wall"):
        make_solid(replace(body, faces=(moved, *body.faces[1:])))


@pytest.mark.parametrize(
    ("name", "changes", "part", "face"),
    [
        ("hobbed-helical", {}, "gear", "top face"),
        ("hobbed-helical", {}, "gear", "bore"),
        ("shaped-internal", {}, "shaper", "rake face"),
        ("shaved", {}, "wheel", "working face"),
        ("shaved", {"shaver.serration_pitch": 8}, "shaver", "left serration wall"),
        ("shaved", {"shaver.serration_pitch": 8}, "shaver", "bottom face"),
    ],
)
def test_every_kind_of_face_is_analysed(name, changes, part, face):
    body = gs.cut(sample(name, changes))[part]._blueprint.body
    index = next(i for i, found in enumerate(body.faces) if found.name == face)
    surface = body.faces[index].surface
    if isinstance(surface, Cone):
        surface = replace(surface, radius=surface.radius + 0.05)
    else:
        surface = replace(surface, origin=tuple(np.add(surface.origin, 0.05)))
    faces = (*body.faces[:index], replace(body.faces[index], surface=surface), *body.faces[index + 1 :])
    with pytest.raises(gs.GeometryError, match=face):
        make_solid(replace(body, faces=faces))


@pytest.mark.parametrize(
    "fault", [None, "a tooth crosses the next", "the hole cuts a root", "the hole is outside"]
)
def test_a_long_outline_that_does_not_repeat_is_judged_as_the_kernel_judges_it(fault):
    corners = np.tile([10, 12], 150) * np.exp(2j * np.pi * np.arange(300) / 300)
    if fault == "the hole is outside":
        corners += 40
    if fault == "a tooth crosses the next":
        corners[161] *= np.exp(0.06j)
    if fault == "the hole cuts a root":
        corners[200] *= 0.4
    builder = Builder(1, 1e-4)
    vertices = [builder.vertex(point) for point in in_space(corners, 0)]
    outline = [builder.line(*pair) for pair in pairwise([*vertices, vertices[0]])]
    start = builder.vertex(np.array([5.0, 0, 0]))
    bore = builder.edge(Circle(5, 0, 0, math.tau), start, start)
    builder.face("end", Plane((0, 0, 0), (0, 0, 1)), [outline, backwards([bore])])
    body = Body(1, tuple(builder.vertices), tuple(builder.edges), tuple(builder.faces))
    if fault:
        with pytest.raises(gs.GeometryError, match="not a valid face"):
            make_solid(body)
    else:
        assert not list(faces_to_analyse(body))
        assert BRepCheck_Analyzer(faces_of(make_solid(body))[0]).IsValid()


def test_an_edge_that_leaves_its_face_is_refused_and_not_tolerated():
    """A keyway cannot follow a chamfer of the bore as it follows a plane."""
    meridian = ((0.8, 1.0), (0.6, 0.8), (0.6, -1.0))
    hub = Hub(meridian, (TOP_FACE, Role("chamfer"), BORE, BOTTOM_FACE), Bore(0.6, Keyway(0.4, 0.5)))
    with pytest.raises(gs.GeometryError, match="an edge misses its face"):
        drum(lambda t, z: 2, hub=hub)


def test_no_surface_stands_still_at_its_side():
    """There a STEP reader could not place the edge, and might give the face a loop that crosses itself."""
    tool = {"circular_pitch": 2.8, "teeth": 12, "helix_angle": 45, "length": 20, "shift": -0.5}
    hob = {"addendum": 1.48, "dedendum": 0.29, "thickness": 1.92, "tip_radius": 0.15}
    hob |= {"left_pressure_angle": 45, "right_pressure_angle": 6}
    faces = gs.cut(design("helical-tool", tool=tool, hob=hob))["tool"]._blueprint.body.faces
    for patch in (face.surface for face in faces if isinstance(face.surface, Patch)):
        [row] = patch.on_grid(np.linspace(0, 1, 2001), np.zeros(1))
        steps = np.linalg.norm(np.diff(row, axis=0), axis=1)
        assert steps.min() > 0.05 * steps.mean()


def test_an_open_mesh_is_refused():
    vertices, faces = triangles(drum(lambda t, z: 2), 0.01)
    with pytest.raises(gs.GeometryError, match="watertight"):
        welded(vertices, faces[1:])


@pytest.mark.parametrize(
    ("name", "tolerance"),
    [("hobbed-helical", 0.01), ("hobbed-helical", 0.002), ("helipoid", 0.01), ("shaped-protuberance", 0.01)],
)
def test_the_mesh_tolerance_is_really_met(name, tolerance, tmp_path):
    part = gs.cut(sample(name))["gear"]
    mesh = watertight_stl(part, part.solid().wrapped, tmp_path, tolerance)
    random = np.random.default_rng(0)
    corners = mesh.triangles[random.choice(len(mesh.faces), 1200)]
    weights = random.dirichlet([2, 2, 2], len(corners))
    worst = np.abs(part._blueprint.depth(np.einsum("nk,nkd->nd", weights, corners))).max()
    assert tolerance / 4 < worst < tolerance


@pytest.mark.slow
def test_a_gear_of_1000_teeth_and_one_of_4_are_whole(tmp_path):
    large = gs.cut(design("hobbed", gear={"module": 0.2, "teeth": 1000, "face_width": 2, "helix_angle": 20}))
    mesh = large["gear"].mesh()
    assert mesh.is_watertight
    assert mesh.volume == pytest.approx(2 * math.pi * (100 / math.cos(math.radians(20))) ** 2, rel=1e-3)
    small = gs.cut(design("hobbed", gear={"module": 50, "teeth": 4, "face_width": 300, "helix_angle": -60}))
    watertight_stl(small["gear"], reimported(small["gear"], tmp_path), tmp_path)
