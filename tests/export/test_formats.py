"""Each format, read back by a reader other than its writer."""

import cmath
import json
import re
import subprocess
import sys
import zipfile
from collections import Counter
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import trimesh
from ezdxf.math import bulge_to_arc
from OCP.BRep import BRep_Builder
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepTools import BRepTools
from OCP.StepBasic import StepBasic_Product
from OCP.STEPControl import STEPControl_Reader
from OCP.TopoDS import TopoDS_Shape

import gearsolid as gs
from gearsolid.export.formats import FORMATS
from gearsolid.export.occ.solid import faces_of
from gearsolid.export.occ.verification import surface_points
from gearsolid.export.step_names import step_string
from tests.support import GUARANTEE, SAMPLES, design, polar, run, run_json, sample, volume

AWKWARD = "<script>alert('x')</script> \"a\\b\", =1;\nШл 歯車 😀"
SMALL = {"module": 2, "teeth": 13, "helix_angle": 15, "face_width": 6, "bore": 10, "keyway": True}


@pytest.fixture(scope="module")
def gear():
    return gs.cut(design("hobbed", name=AWKWARD, gear=SMALL))["gear"]


@pytest.fixture(scope="module")
def true_volume(gear):
    return volume(gear.solid().wrapped)


def step_faces(path):
    """The names in a STEP file, as OpenCascade decodes them: the product's, and each face with its own."""
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    model, transfer = reader.StepModel(), reader.WS().TransferReader()
    entities = (model.Entity(number) for number in range(1, model.NbEntities() + 1))
    product = next(entity for entity in entities if isinstance(entity, StepBasic_Product))
    faces = faces_of(reader.OneShape())
    names = [transfer.EntityFromShapeResult(face, 1).Name().ToCString() for face in faces]
    return product.Name().ToCString(), list(zip(names, faces, strict=True))


def dxf_outlines(path):
    """By layer: whether the polyline is closed, and points x + iy on each of its lines and arcs."""
    drawing, found = ezdxf.readfile(path), {}
    assert drawing.units == ezdxf.units.MM
    assert not drawing.audit().has_errors
    for line in drawing.modelspace():
        rows, points = line.get_points("xyb"), []
        for (*start, bulge), (*end, _) in zip(rows, rows[1:] + rows[: line.closed], strict=False):
            start, end = complex(*start), complex(*end)
            if bulge:
                centre = complex(*bulge_to_arc((start.real, start.imag), (end.real, end.imag), bulge)[0])
                turn = cmath.exp(1j * np.arctan(bulge))
                points += [centre + (start - centre) * turn**k for k in (0, 1, 3)]
            else:
                points += [start, (start + end) / 2]
        found.setdefault(line.dxf.layer, []).append((line.closed, np.array(points)))
    return found


def on_part(part, points, z):
    chosen = np.concatenate([points[:100], points[-5:]])
    return np.abs(
        part._blueprint.depth(np.column_stack([chosen.real, chosen.imag, np.full(len(chosen), z)]))
    ).max()


def test_step_faces_carry_the_names_of_where_they_lie(gear, tmp_path):
    _, faces = step_faces(gear.export(tmp_path / "gear.step"))
    walls = [f"{side} {role}" for side in ("left", "right") for role in ("flank", "fillet")]
    single = {"top face": 1, "bottom face": 1, "bore": 1, "keyway side": 2, "keyway floor": 1}
    assert Counter(name for name, _ in faces) == dict.fromkeys([*walls, "tip", "root"], 13) | single
    figures = gear._outcome.report.gear
    bands = {
        "root": (figures.root_diameter,) * 2,
        "fillet": (figures.root_diameter, figures.root_form_diameter),
        "flank": (figures.root_form_diameter, figures.tip_diameter),
        "tip": (figures.tip_diameter,) * 2,
        "bore": (10, 10),
    }
    for name, face in faces[:12] + faces[-6:]:
        points = surface_points([face], 1)
        radius, angle = polar(points)
        low, high = bands.get(name.split()[-1], (0, np.inf))
        assert low - 1e-3 < 2 * radius.min() <= 2 * radius.max() < high + 1e-3
        if name in walls:
            across = np.sin(13 * (angle - points[:, 2] * gear._blueprint.ideal.twist))
            assert (across > 0).all() if name.startswith("left") else (across < 0).all()


def test_a_name_stays_text_in_step(gear, tmp_path):
    path = gear.export(tmp_path / "gear.step")
    assert path.read_bytes().isascii()
    assert step_faces(path)[0] == AWKWARD.replace("\n", " ") + "-gear"
    assert step_string("é'\\😀") == "'\\X2\\00E9\\X0\\''\\\\\\X4\\0001F600\\X0\\'"


def test_brep(gear, true_volume, tmp_path):
    shape = TopoDS_Shape()
    assert BRepTools.Read_s(shape, str(gear.export(tmp_path / "gear.brep")), BRep_Builder())
    assert BRepCheck_Analyzer(shape).IsValid()
    assert volume(shape) == pytest.approx(true_volume)


def test_3mf_is_a_closed_named_mesh_in_millimetres(gear, true_volume, tmp_path):
    with zipfile.ZipFile(gear.export(tmp_path / "gear.3mf")) as package:
        (link,) = ElementTree.fromstring(package.read("_rels/.rels"))
        model = ElementTree.fromstring(package.read(link.get("Target")[1:]))
    assert model.get("unit") == "millimeter"
    assert model.find(".//{*}object").get("name") == AWKWARD.replace("\n", " ") + "-gear"
    vertices = [[float(v.get(axis)) for axis in "xyz"] for v in model.findall(".//{*}vertex")]
    faces = [[int(t.get(f"v{n}")) for n in "123"] for t in model.findall(".//{*}triangle")]
    mesh = trimesh.Trimesh(vertices, faces, process=False)
    assert mesh.is_volume
    assert mesh.volume == pytest.approx(true_volume, abs=0.005 * mesh.area)


@pytest.mark.parametrize("suffix", ["gltf", "glb"])
def test_gltf_is_in_metres(gear, true_volume, suffix, tmp_path):
    (mesh,) = trimesh.load(gear.export(tmp_path / f"gear.{suffix}")).geometry.values()
    assert mesh.is_volume
    assert mesh.volume * 1e9 == pytest.approx(true_volume, abs=0.005 * mesh.area * 1e6)


@pytest.mark.parametrize(
    ("made", "z", "core"),
    [
        (lambda: design("hobbed", gear=SMALL), 2.0, "bore"),
        (lambda: sample("helipoid"), -11.0, "bore"),
        (
            lambda: design(
                "shaped",
                gear={"module": 1, "teeth": 50, "face_width": 5, "internal": True},
                shaper={"teeth": 20},
            ),
            0.0,
            "rim",
        ),
    ],
    ids=["helical", "helipoid", "internal"],
)
def test_a_dxf_section_lies_on_the_brute_force_cut(made, z, core, tmp_path):
    part = gs.cut(made())["gear"]
    outlines = dxf_outlines(part.export(tmp_path / "gear.dxf", section=z))
    assert set(outlines) == {"teeth", core}
    for ((closed, points),) in outlines.values():
        assert closed
        assert on_part(part, points, z) < GUARANTEE
        assert np.abs(np.angle(np.roll(points, -1) / points)).sum() >= 2 * np.pi - 1e-9


def test_a_hob_is_drawn_as_one_pitch_of_its_rack(tmp_path):
    hob = gs.cut(sample("hobbed-helical"))["hob"]
    ((closed, points),) = dxf_outlines(hob.export(tmp_path / "hob.dxf"))["edge"]
    assert not closed
    slope, across, up = np.tan(np.radians(20)), np.abs(points.real), points.imag
    straight = (up > up.min()) & (up < 1.99)
    assert across[straight] == pytest.approx(np.pi / 2 - up[straight] * slope)
    centre = complex(np.pi / 2 - 1.74 * slope - 0.76 / np.cos(np.radians(20)), 1.74)
    rounded = (up > 2.01) & (up < 2.499)
    assert rounded.sum() >= 4
    assert np.abs((across + 1j * up)[rounded] - centre) == pytest.approx(0.76)


@pytest.mark.parametrize(
    ("name", "part", "z"), [("hobbed-helical", "hob", 1.5), ("shaper-life", "shaper", 7)]
)
def test_a_cutter_can_be_sectioned_too(name, part, z, tmp_path):
    cutter = gs.cut(sample(name))[part]
    outlines = dxf_outlines(cutter.export(tmp_path / "cutter.dxf", section=z))["section"]
    assert [closed for closed, _ in outlines] == [True, True]
    assert max(on_part(cutter, points, z) for _, points in outlines) < GUARANTEE


def test_a_shaper_is_drawn_as_its_whole_edge(tmp_path):
    shaper = gs.cut(sample("shaper-life"))["shaper"]
    ((closed, points),) = dxf_outlines(shaper.export(tmp_path / "shaper.dxf"))["edge"]
    assert closed
    assert np.abs(shaper._outcome.work.cutting.tool.edge.distance(points)).max() < GUARANTEE
    assert np.angle(np.roll(points, -1) / points).sum() == pytest.approx(2 * np.pi)


def test_a_wheel_is_drawn_in_its_axial_section(tmp_path):
    wheel = gs.cut(sample("shaved"))["wheel"]
    halves = dxf_outlines(wheel.export(tmp_path / "wheel.dxf"))["section"]
    points = np.concatenate([points for _, points in halves])
    assert len(halves) == 2
    assert (
        np.abs(wheel._blueprint.depth(np.column_stack([points.real, 0 * points.real, points.imag]))).max()
        < GUARANTEE
    )


def test_svg_is_the_same_outline_at_full_size(gear, tmp_path):
    picture = ElementTree.parse(gear.export(tmp_path / "gear.svg", section=2)).getroot()
    assert picture.get("width") == picture.get("viewBox").split()[2] + "mm"
    assert picture.find("{*}title").text == AWKWARD.replace("\n", " ") + "-gear"
    middles, start = [], 0j
    for move in re.findall("[MLA][^MLAZ]+", picture.find("{*}path").get("d")):
        *arc, x, y = map(float, move[1:].split())
        end = complex(x, y)
        if arc:  # with the sweep flag set, an arc turns from +x towards +y
            chord = end - start
            sag = arc[0] - np.sqrt(arc[0] ** 2 - abs(chord) ** 2 / 4)
            middles.append((start + end) / 2 + (-1j if arc[4] else 1j) * sag * chord / abs(chord))
        start = end
    assert on_part(gear, np.conj(middles), 2) < GUARANTEE


def test_build_writes_every_format(tmp_path):
    file = tmp_path / "a'b <i>歯.toml"
    gs.save(design("hobbed", gear=SMALL), file)
    files = run_json("build", file, "-o", tmp_path, "--part", "gear", "--format", ",".join(FORMATS))["files"]
    assert files == [str(tmp_path / f"{file.stem}-gear{found.suffixes[0]}") for found in FORMATS.values()]
    assert (
        json.loads((tmp_path / f"{file.stem}-gear.gltf").read_text())["nodes"][0]["name"]
        == f"{file.stem}-gear"
    )
    assert all(re.search(rf"\b{name}\b", run("build", "--help").stdout) for name in FORMATS)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--format", "stl,dxf", "--section", "10.5"], "from -10 to 10 mm"),
        (["--format", "dxf", "--section", "nan"], "misses the gear"),
        (["--section", "1"], "only a drawing"),
        (["--format", "stl,cmm", "--set", "inspection.face_margin=10"], "face_margin"),
    ],
)
def test_a_refused_format_leaves_no_file(arguments, words, tmp_path):
    result = run("build", SAMPLES / "hobbed-helical.toml", "-o", tmp_path, *arguments)
    assert result.exit_code == 2
    assert words in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("before", ["pass", "gc.disable()", "gc.freeze()"])
def test_loading_the_kernel_leaves_a_program_its_settings_and_its_garbage_collected(before):
    program = f"""
import gc, sys
{before}
def settings(): return gc.isenabled(), bool(gc.get_freeze_count()), getattr(sys, "getdlopenflags", int)()
class Cycle:
    def __init__(self, name): self.name, self.itself = name, self
    def __del__(self): print(self.name)
found, early, late, kept = settings(), Cycle("early"), Cycle("late"), Cycle("kept")
import gearsolid.export.occ
assert settings() == found
{before.replace("freeze", "unfreeze")}
del early
gc.collect()
print("end")
del late
"""
    done = subprocess.run([sys.executable, "-c", program], check=True, capture_output=True, text=True)
    assert done.stdout.split() in (["early", "end", "late", "kept"], ["early", "end", "kept", "late"])


def test_a_program_that_used_the_kernel_ends_cleanly_and_its_open_files_are_flushed(tmp_path):
    program = """
import atexit
atexit.register(lambda: print(Corner(3, 4, 0).Distance(gp_Pnt()), file=log))  # runs after gearsolid's own
import gearsolid as gs
early = open("early.txt", "w")
early.write("kept")
solid = gs.cut(gs.Design(kind="hobbed", gear=gs.Gear(module=2, teeth=20, face_width=5)))["gear"].solid()
from OCP.gp import gp_Pnt
class Corner(gp_Pnt):
    def __init__(self, *place): super().__init__(*place); self.itself = self
corner, log = Corner(), open("log.txt", "w")
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "log.txt").read_text() == "5.0\n"
    assert (tmp_path / "early.txt").read_text() == "kept"
