"""What is said of any two toothed parts as they are mounted."""

from __future__ import annotations

from gearsolid.pair.gap import least_play
from gearsolid.pair.members import Engagement
from gearsolid.pair.wall_table import RESOLUTION

_LEAST_CLEARANCE = 0.1
"""From tip to root, in modules. Less than this draws a warning."""


def of_mesh(backlash: float, contact_ratio: float) -> list[str]:
    warnings = []
    if backlash < -RESOLUTION:
        warnings.append(f"The teeth jam: the backlash is {backlash:.4f} mm.")
    if contact_ratio < 1:
        warnings.append(
            f"The contact ratio is {contact_ratio:.3f}, so the edges of the teeth carry the motion "
            "for part of each pitch."
        )
    return warnings


def of_tips(clearance: float, module: float) -> list[str]:
    if clearance < 0:
        return [f"A tip runs {-clearance:.4f} mm into the other gear's root."]
    if clearance < _LEAST_CLEARANCE * module:
        return [f"A tip clears the other gear's root by only {clearance:.4f} mm."]
    return []


def of_misalignment(pair: Engagement, errors: str = "skew and tilt") -> list[str]:
    if (play := least_play(pair)[0]) < -RESOLUTION:
        return [f"With its {errors} the pair jams by {-play:.4f} mm. Give it more backlash."]
    return []
