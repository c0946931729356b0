"""The parts of a style: its theme, its palette and the entries of its legend."""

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
    """The colours of the four risk classes, lowest first."""
    ramp: tuple[str, str, str, str, str]
    """Five colours for ranges of other values, lowest first."""


PALETTES = (
    Palette(
        mark("Hazard map (red-purple to light blue)"),
        # Each colour is clearly darker than the last, so the order is clear in a photocopy and to colour-blind readers.
        ("#d0efff", "#f0c63e", "#f58634", "#cc2a85"),
        ("#d0efff", "#f0c63e", "#f58634", "#d63a35", "#8f0f5a"),
    ),
    Palette(
        mark("Traditional (red, yellow, green, pale blue)"),
        ("#cdeefa", "#6cc46c", "#ffe926", "#e8231e"),
        ("#cdeefa", "#6cc46c", "#ffe926", "#ff9933", "#e8231e"),
    ),
)
# No fill is grey, because the hatch for "No data" looks grey from a distance.
ZERO_COLOUR = "#edf8fd"
NO_TARGET_SAND = "#faf5e4"
"""The sand colour of ground that has no target layer."""
DARK_GREY = "#333333"
WHITE = "#ffffff"
UNCERTAINTY_RAMP = ("#f3eefa", "#d2c2ea", "#a98bd3", "#7a52b3", "#4b2482")


class Symbology(IntEnum):
    """The kind of symbol that a legend entry is drawn with. `symbols.py` makes the symbols."""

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


OVERLAY_SYMBOLOGIES = (
    Symbology.LOWER_BOUND,
    Symbology.ARROW,
    Symbology.RAISED,
    Symbology.LIKELY_HIGH,
    Symbology.DISTANT,
    Symbology.LAND_WORSE,
)
"""These are drawn over the fill of another entry. The entry's colour is then the colour of the lines."""


class Entry(NamedTuple):
    """One row of a legend, which becomes one rule of the layer's renderer."""

    label: str
    expression: str
    """The rule's filter. "ELSE" matches the features that no other entry matches, and "" matches all."""
    colour: str | None
    symbology: Symbology = Symbology.SOLID
    required_field: str | None = None
    """The entry is left out if the layer lacks this field."""
    required_flag: str | None = None
    """The entry is left out if no feature has this flag."""


class Theme(IntEnum):
    """What a style shows. The numbers are stored in users' projects, so add a new theme last."""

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
    """A theme, with the choices of wording and colours for its legend."""

    theme: Theme
    legend: Legend = Legend.IWASAKI
    """Which published names the risk classes are given."""
    palette: int = 0
    """An index into `PALETTES`."""
    english: bool = False
    by_p90: bool = False
    """Whether the risk classes were set by the 90th percentile of PL."""

    @property
    def colours(self) -> Palette:
        return PALETTES[self.palette]

    @property
    def risk_names(self) -> tuple[str, ...]:
        """The names of the four risk classes, lowest first."""
        class_names = classes.LEGENDS[self.legend]
        return class_names.english if self.english else class_names.japanese
