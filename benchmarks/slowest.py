"""Designs of the random sweep from design to solid, beside bd_warehouse's 30-tooth helical gear.

    python benchmarks/slowest.py PYTHON SEED...

PYTHON is an interpreter that has bd_warehouse. The sweep's summary names the slowest seed of each kind.
"""

import sys
from pathlib import Path

from peer import beside

import gearsolid as gs

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
    from soundness import KINDS, drawn

    python, *seeds = sys.argv[1:]
    with beside(python) as medians:
        for seed in map(int, seeds):
            turn, kind = divmod(seed, len(KINDS))
            data = drawn(KINDS[kind], seed, turn)[0]
            ours, theirs = medians(
                lambda data=data: next(iter(gs.cut(gs.Design.from_dict(data)).values())).solid(), 3
            )
            print(f"{seed} {data['kind']}: {ours:.1f} s, {ours / theirs:.1f} times as long", flush=True)
