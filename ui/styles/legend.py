"""What a legend is made of: a theme, a palette, and entries with a look."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from ...liq_core import classes
from ...liq_core.classes import Legend
from ...liq_core.text import mark


class Palette(NamedTuple):
    title: str
    risk: tuple[str, str, str, str]
    ramp: tuple[str, str, str, str, str]


PALETTES = (
    Palette(
        mark("Hazard map (red-purple to light blue)"),
        # Each is clearly darker than the one before, so that a copier and a colour-blind reader keep the order.
        ("#d0efff", "#f0c63e", "#f58634", "#cc2a85"),
        ("#d0efff", "#f0c63e", "#f58634", "#d63a35", "#8f0f5a"),
    ),
    Palette(
        mark("Traditional (red, yellow, green, pale blue)"),
        ("#cdeefa", "#6cc46c", "#ffe926", "#e8231e"),
        ("#cdeefa", "#6cc46c", "#ffe926", "#ff9933", "#e8231e"),
    ),
)
# No fill is grey: from afar, the hatch of no data is.
ZERO_PALE, NO_TARGET_SAND, INK = "#edf8fd", "#faf5e4", "#333333"
DOUBT_RAMP = ("#f3eefa", "#d2c2ea", "#a98bd3", "#7a52b3", "#4b2482")


class Symbology(IntEnum):
    SOLID = 0
    POND = 1
    IMPROVED = 2
    MASKED = 3
    NO_DATA = 4
    LOWER_BOUND = 5
    ARROW = 6
    GRID = 7
    RAISED = 8
    LIKELY_HIGH = 9
    DISTANT = 10
    LAND_WORSE = 11
    BOUNDARY = 12


MARKS = (
    Symbology.LOWER_BOUND,
    Symbology.ARROW,
    Symbology.RAISED,
    Symbology.LIKELY_HIGH,
    Symbology.DISTANT,
    Symbology.LAND_WORSE,
)
"""Drawn over another entry's fill. Their colour is that of their lines."""


class Entry(NamedTuple):
    label: str
    expression: str
    """An expression. ELSE takes what no other entry does."""
    colour: str | None
    symbology: Symbology = Symbology.SOLID
    needs: str | None = None
    """A field without which the entry is left out."""
    flag: str | None = None
    """A warning without which, on any feature, it is left out."""


class Theme(IntEnum):
    RISK = 0
    SETTLEMENT = 1
    PL_P90 = 2
    P_HIGH = 3
    PL_SD = 4
    LOT_RANK = 5
    SURFACE_DAMAGE = 6
    GROUNDWATER = 7
    THICKNESS = 8
    FLOW = 9
    BUILDING = 10
    IMPROVEMENT = 11
    SLOPE = 12
    PONDS = 13
    VALIDATION = 14
    DRILLING = 15
    LOGS = 16
    MESH = 17
    TENDENCY = 18
    INTENSITY = 19
    EXPECTED_THICKNESS = 20
    HOLES = 21
    DIFFERENCE = 22
    DISTRICTS = 23


@dataclass(frozen=True)
class Style:
    theme: Theme
    legend: Legend = Legend.IWASAKI
    palette: int = 0
    english: bool = False
    by_p90: bool = False

    @property
    def colours(self) -> Palette:
        return PALETTES[self.palette]

    @property
    def risk_names(self) -> tuple[str, ...]:
        wording = classes.LEGENDS[self.legend]
        return wording.english if self.english else wording.japanese
