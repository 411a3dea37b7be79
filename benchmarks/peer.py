"""bd_warehouse in an environment of its own, and medians of CPU time."""

import statistics
import subprocess
import time
import venv
from contextlib import contextmanager

THEIRS = """
from bd_warehouse.gear import HelicalGear
from build123d import export_step
def solid(): return HelicalGear(*GEAR.values(), thickness=20)
def step(path): export_step(solid(), path)
"""
_TURN = 0.25
"""In seconds: quicker work is repeated for so long, as the peer's turn leaves the processor's caches cold."""
YARDSTICK = {"module": 2, "teeth": 30, "pressure_angle": 20, "helix_angle": 30}
_ON_REQUEST = """
import sys, time
for _ in sys.stdin:
    start = time.process_time()
    solid()
    print(time.process_time() - start, flush=True)
"""


def installed(folder):
    """The interpreter of a new environment that has it."""
    venv.create(folder, with_pip=True)
    python = str(folder / "bin/python")
    subprocess.run([python, "-m", "pip", "install", "--quiet", "bd_warehouse"], check=True)
    return python


@contextmanager
def beside(python, gear=YARDSTICK):
    """A function that times some work and the peer's gear in turns, so that both meet the same machine."""
    command = [python, "-c", f"GEAR = {gear!r}\n{THEIRS}{_ON_REQUEST}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer:

        def turn(work):
            ours = []
            while sum(ours) < _TURN:
                start = time.process_time()
                work()
                ours.append(time.process_time() - start)
            print(file=peer.stdin, flush=True)
            return statistics.median(ours), float(peer.stdout.readline())

        def medians(work, runs):
            work()  # loads the libraries
            return [
                statistics.median(times) for times in zip(*(turn(work) for _ in range(runs)), strict=True)
            ]

        yield medians
