"""The worm running with its wheel."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from gearsolid.design.design import Design
from gearsolid.pair.contact import Contact, tooth_contact
from gearsolid.pair.members import Engagement, Member
from gearsolid.parts.outcome import Running, Workpiece
from gearsolid.processes.worm.drive import Drive
from gearsolid.processes.worm.worm_part import WormEnds, worm_placement


def train(design: Design, drive: Drive) -> list[Running]:
    """The input is the wheel's turn."""
    speed = drive.machine.motion.tool.turn
    return [Running("gear", np.eye(4), 1.0), Running("worm", worm_placement(design, drive), speed)]


def contact(design: Design, drive: Drive, wheel: Workpiece, worm: Workpiece, ends: WormEnds) -> Contact:
    """Only the thread of full height takes part."""
    whole = Member(replace(worm, face_width=ends.whole), design.module)
    mount, speed = worm_placement(design, drive), drive.machine.motion.tool.turn
    # The worm's thread on +X stands in the space that follows the wheel's tooth on +X.
    bearing = -speed * math.pi / drive.machine.teeth
    pair = Engagement(
        Member(wheel, design.module), whole, mount, speed, bearing - whole.pitch / 2, drive.worm.hand > 0
    )
    remedy = "Give a longer worm, or less error in [mounting]"
    refusal = partial(design.error, "worm.length", remedy=remedy, used=ends.length)
    return tooth_contact(pair, design["mounting.marking_thickness"], refusal)
