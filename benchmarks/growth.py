"""Time and memory of each kind and reader at its usual size, and at ten times that.

    python benchmarks/growth.py [WORD...]

A part goes from its design to a solid, a report and an STL file. Each job runs once, in a process of its own.
Time is CPU time, and memory what the process grows by.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import ezdxf
import numpy as np

import gearsolid as gs
from gearsolid.geometry.involute import roll_at, turn_at


def built(starter, keys):
    """The job for a starter, whose `keys` are multiplied by the size."""

    def job(size, folder):
        design = gs.load(starter, {key: value * size for key, value in keys.items()})
        return lambda: written(design, folder)

    return job


def written(design, folder):
    job = gs.cut(design)
    work = next(iter(job.values()))
    return work.solid(), job.report, work.export(folder / "work.stl")


def read(suffix):
    def job(size, folder):
        turn, path = np.linspace(0, 2 * np.pi, 4800 * size, endpoint=False), folder / f"wheel{suffix}"
        points = (40 + 1.5 * np.cos(24 * turn))[:, None] * np.column_stack([np.cos(turn), np.sin(turn)])
        if suffix == ".csv":
            np.savetxt(path, points, "%.6f", ",", header="x,y", comments="")
        else:
            document = ezdxf.new(units=4)
            for start, end in zip(points.tolist(), np.roll(points, -1, 0).tolist(), strict=True):
                document.modelspace().add_line(start, end)
            document.saveas(path)
        data = {"kind": "outline", "gear": {"teeth": 24, "face_width": 10}, "outline": {"file": str(path)}}
        return lambda: written(gs.Design.from_dict(data), folder)

    return job


def compared(size, folder):
    gear, path = gs.cut(gs.load("spur")), folder / "measured.csv"
    form, chance = gear.report.gear, np.random.default_rng(1)
    base, teeth = form.base_diameter / 2, gear.design["gear.teeth"]
    radius, z = chance.uniform(
        [0.98 * form.reference_diameter / 2, -5], [form.tip_diameter / 2.02, 5], (5000 * size, 2)
    ).T
    turns = turn_at(roll_at(base, form.reference_diameter / 2)) - turn_at(roll_at(base, radius))
    half = form.thickness / form.reference_diameter + turns
    angle = half * chance.choice([-1, 1], len(z)) + chance.integers(teeth, size=len(z)) * 2 * np.pi / teeth
    points = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])
    np.savetxt(path, points, "%.6f", ",", header="x,y,z", comments="")
    return lambda: gs.compare(gear, path)


JOBS = {
    "Rack of 40 teeth": built("rack", {"rack.teeth": 40}),
    "Planetary set, 24 and 18 teeth": built("planetary", {"gear.teeth": 24, "planet.teeth": 18}),
    "Shaped ring of 60 teeth": built("ring", {"gear.teeth": 60}),
    "Skived gear of 60 teeth": built("skived", {"gear.teeth": 60}),
    "Bevel gears, 20 and 40 teeth": built("bevel", {"gear.teeth": 20, "mate.teeth": 40}),
    "Spiral bevel gears, the same": built("spiral-bevel", {"gear.teeth": 20, "mate.teeth": 40}),
    "Worm wheel of 30 teeth": built("worm", {"gear.teeth": 30}),
    "Face gear of 60 teeth": built("face-gear", {"gear.teeth": 60}),
    "Sprocket of 19 teeth, hobbed": built("sprocket", {"gear.teeth": 19}),
    "Outline from 4,800 rows of CSV": read(".csv"),
    "Outline from 4,800 lines of DXF": read(".dxf"),
    "`compare` with 5,000 points": compared,
}


def measure(name, size):
    with tempfile.TemporaryDirectory() as folder:
        written(gs.load("spur"), Path(folder))  # loads the libraries
        work = JOBS[name](size, Path(folder))
        memory, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
        work()
        grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - memory
        print(json.dumps([time.process_time() - start, grown / 1024]))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        sys.exit(measure(sys.argv[2], int(sys.argv[3])))
    print("| Job | Usual size | Ten times that |\n|---|---|---|")
    for name in JOBS:
        if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
            runs = [
                subprocess.check_output([sys.executable, __file__, "--one", name, n]) for n in ("1", "10")
            ]
            cells = ("{:.2g} s, {:.0f} MB".format(*json.loads(run)) for run in runs)
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
