"""A rack whose edge comes from a file."""

from __future__ import annotations

import math

import numpy as np

from gearsolid.design.design import Design
from gearsolid.drawn.profile import Period
from gearsolid.drawn.reading import Reading
from gearsolid.drawn.strokes import Source
from gearsolid.drawn.tool import centred_at, read_tooth, with_flanks
from gearsolid.geometry.edge import CuttingEdge


def drawn_edge(design: Design) -> tuple[Reading, CuttingEdge, float]:
    """What `hob.edge` holds: the edge, centred, and its thickness at the reference line."""
    reading = read_tooth(design, "hob", Period(math.pi * design.module, disc=False))
    source = Source(design, "hob.edge", "hob.edge_")
    profile, thickness = centred_at(source, reading.profile, 0.0)
    if max(np.abs(curve.table[1]).max() for curve in profile.curves) > math.radians(89.75):
        raise source.error("its side is upright or overhangs", "Give it a pressure angle of 0.25° or more")
    return reading, with_flanks(profile, lambda _, normals: np.abs(normals)), thickness
