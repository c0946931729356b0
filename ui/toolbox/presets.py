"""Named sets of scenario settings. Their order is public."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...liq_core.choices import DESIGN_LEVELS, INTENSITY_CLASS_MIDPOINTS, INTENSITY_CLASS_TITLES, Motion, ShakingUnit
from ...liq_core.text import mark


class Preset(NamedTuple):
    title: str
    values: dict[str, Any]
    """The settings that it stands for."""


PRESETS = (
    Preset(
        mark("MLIT's check of housing lots (M7.5, 200 gal)"),
        {"SHAKING": 200.0, "SHAKING_UNIT": ShakingUnit.GAL, "MOTION": Motion.TYPE_I, "MAGNITUDE": 7.5},
    ),
    *(
        Preset(level.title, {"SHAKING_UNIT": ShakingUnit.G, "MOTION": level.motion, "DESIGN_LEVEL": key})
        for key, level in DESIGN_LEVELS.items()
    ),
    *(
        Preset(title, {"SHAKING": INTENSITY_CLASS_MIDPOINTS[name], "SHAKING_UNIT": ShakingUnit.INTENSITY_CLASS})
        for name, title in INTENSITY_CLASS_TITLES.items()
    ),
)
