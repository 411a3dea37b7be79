"""A helical gear beside bd_warehouse's, and its growth with the number of teeth.

    python benchmarks/speed.py [--peer PYTHON]

bd_warehouse needs an environment of its own. One is made in a scratch folder, unless --peer names the
interpreter of one that exists. Figures are medians of CPU time, or for a cold start of time on the clock.
Each run starts from the design's numbers.
"""

import argparse
import compileall
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from peer import THEIRS, YARDSTICK, beside, installed

import gearsolid as gs

GEARS = {
    "mn 2, z 30, 20°, β 30°": YARDSTICK,
    "mn 1.5, z 139, 14.5°, β 20°": {"module": 1.5, "teeth": 139, "pressure_angle": 14.5, "helix_angle": 20},
}
OURS = """
import gearsolid as gs
def part(): return gs.cut(gs.Design(kind="hobbed", gear=gs.Gear(face_width=20, **GEAR)))["gear"]
def solid(): return part().solid()
def step(path): part().export(path)
"""
GROWTH = """
import json, resource, time, cadquery, manifold3d
def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
times = [sorted(seconds(solid) for _ in range(3))[1], seconds(lambda: step(PATH + ".step"))]
times.append(seconds(lambda: part().export(PATH + ".stl")))
print(json.dumps([*times, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024]))
"""


def cold(commands):
    """The median of each, taken in turns."""

    def seconds(command):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    turns = [[seconds(command) for command in commands] for _ in range(15)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def against_the_peer(peer, folder):
    print("| Gear | Measure | gearsolid | bd_warehouse | Ratio |\n|---|---|---|---|---|")
    for name, gear in GEARS.items():
        exec(OURS, ours := {"GEAR": gear})
        with beside(peer, gear) as medians:
            rows = {("Design to solid", "s"): medians(ours["solid"], 7)}
        # Installing compiles a package, but a checkout may never have been.
        compileall.compile_dir(Path(gs.__file__).parent, quiet=1)
        both = (sys.executable, OURS, folder / "ours.step"), (peer, THEIRS, folder / "theirs.step")
        scripts = [
            [python, "-c", f"GEAR = {gear!r}\n{code}\nstep({str(path)!r})"] for python, code, path in both
        ]
        gs.save(gs.Design(kind="hobbed", gear=gs.Gear(face_width=20, **gear)), design := folder / "gear.toml")
        build = ["-m", "gearsolid", "build", design, "--part", "gear", "--format", "step", "-o", folder]
        script, theirs, command = cold([*scripts, [sys.executable, *build]])
        rows["Cold start to STEP, by a script", "s"] = script, theirs
        rows["The same by `gearsolid build`", "s"] = command, theirs
        rows["STEP file", "MB"] = [path.stat().st_size / 1e6 for *_, path in both]
        for (measure, unit), (own, theirs) in rows.items():
            print(f"| {name} | {measure} | {own:.3g} {unit} | {theirs:.3g} {unit} | {theirs / own:.1f} |")


def growth(folder):
    print("\n| Teeth | Solid | STEP | STL | Memory |\n|---|---|---|---|---|")
    for teeth in (100, 300, 1000):
        gear = {"module": 2, "teeth": teeth, "helix_angle": 20}
        code = f"GEAR = {gear!r}\nPATH = {str(folder / 'gear')!r}\n{OURS}{GROWTH}"
        done = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True)
        *times, memory = json.loads(done.stdout.splitlines()[-1])
        print(f"| {teeth} | " + "".join(f"{seconds:.2g} s | " for seconds in times) + f"{memory:.0f} MB |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", help="a Python interpreter that has bd_warehouse")
    peer = parser.parse_args().peer
    with tempfile.TemporaryDirectory() as scratch:
        against_the_peer(peer or installed(Path(scratch) / "peer"), Path(scratch))
        growth(Path(scratch))


if __name__ == "__main__":
    main()
