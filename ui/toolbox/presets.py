"""Named sets of shaking settings. Their order is public, because scripts choose a preset by its number."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...liq_core.choices import DESIGN_LEVELS, INTENSITY_CLASS_MIDPOINTS, INTENSITY_CLASS_TITLES, Motion, ShakingUnit
from ...liq_core.text import mark


class Preset(NamedTuple):
    title: str
    values: dict[str, Any]
    """The values that it sets, by parameter name."""


_HOUSING_LOT_PRESET = Preset(
    mark("MLIT's check of housing lots (M7.5, 200 gal)"),
    {"SHAKING": 200.0, "SHAKING_UNIT": ShakingUnit.GAL, "MOTION": Motion.TYPE_I, "MAGNITUDE": 7.5},
)

# Their shaking depends on the seismic zone, so `apply_preset` computes it.
_DESIGN_LEVEL_PRESETS = [
    Preset(definition.title, {"SHAKING_UNIT": ShakingUnit.G, "MOTION": definition.motion, "DESIGN_LEVEL": level})
    for level, definition in DESIGN_LEVELS.items()
]

_INTENSITY_CLASS_PRESETS = [
    Preset(title, {"SHAKING": INTENSITY_CLASS_MIDPOINTS[name], "SHAKING_UNIT": ShakingUnit.INTENSITY_CLASS})
    for name, title in INTENSITY_CLASS_TITLES.items()
]

PRESETS = (_HOUSING_LOT_PRESET, *_DESIGN_LEVEL_PRESETS, *_INTENSITY_CLASS_PRESETS)
