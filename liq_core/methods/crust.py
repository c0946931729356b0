"""The crust, which is the non-liquefied ground above the first liquefied layer.

H1 is the thickness of the crust, and H2 that of the liquefied ground. From them come MLIT's housing-lot rank and
Ishihara's check for damage at the surface.
"""

from __future__ import annotations

from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, first_by, first_true_label, sum_by
from ..boreholes.soil_names import FINE_KINDS
from ..choices import GRAVITY_GAL, Motion
from ..feedback import Feedback
from ..files.lookup_tables import BUILT_IN_FOLDER
from ..shaking.units import convert_shaking, is_acceleration
from ..text import tr
from .base import PL_DEPTH_M
from .fl_calculator import FlCalculator
from .scenario import Scenario
from .spt_coverage import Spans

# The limits between the lot ranks.
_THIN_CRUST_M = 3
_THICK_CRUST_M = 5
_SEVERE_PL_OR_DCY = 5

_SOFT_CLAY_N = 2
"""Saturated fine soil with an N of this or less ends the crust, although it does not liquefy."""

_ISHIHARA_CURVE_G = {"0.2": 0.2, "0.3": 0.3, "0.4-0.5": 0.4}
"""The name of each curve on Ishihara's chart, and the PGA in g at which it applies fully."""
_ISHIHARA_MAX_G = 0.5


class LotBasis(IntEnum):
    """The measure of liquefaction that the housing-lot rank uses beside H1: PL, or the settlement Dcy."""

    PL = 0
    DCY = 1


def lot_rank(h1: Array, severity: Array) -> Array:
    """Return MLIT's rank, or None where an input is NaN. `h1` is in m, and `severity` is PL, or Dcy in cm.

    | H1 | Severity under 5 | 5 or more |
    |---|---|---|
    | Over 5 m | A | A |
    | Over 3 m | B1 | B2 |
    | 3 m or less | B3 | C |
    """
    is_severe = severity >= _SEVERE_PL_OR_DCY
    return first_true_label(
        {
            None: np.isnan(h1 + severity),
            "A": h1 > _THICK_CRUST_M,
            "B1": (h1 > _THIN_CRUST_M) & ~is_severe,
            "B2": (h1 > _THIN_CRUST_M) & is_severe,
            "B3": ~is_severe,
            "C": is_severe,
        }
    )


def log_if_not_lot_rank_scenario(scenario: Scenario, shaking: Array, feedback: Feedback) -> None:
    """Log a note unless this is the scenario for which the lot rank is defined. `shaking` is in its unit."""
    if scenario.standard.uses_motion:
        is_defined_earthquake = scenario.motion is Motion.TYPE_I
    else:
        is_defined_earthquake = scenario.magnitude == 7.5
    is_pga = is_acceleration(scenario.unit) and not scenario.standard.takes_si
    gal = convert_shaking(shaking[~np.isnan(shaking)], scenario.unit, to_si=False)
    # The range admits both 200 gal and kh 0.20, which is 196 gal.
    is_defined_size = ((gal > 195.9) & (gal < 200.1)).all()
    if not (is_defined_earthquake and is_pga and is_defined_size):
        feedback.info(
            tr(
                "The lot rank is defined for M7.5 and 200 gal (kh 0.20). This run differs, so lot_rank is for "
                "comparison only."
            )
        )


class _IshiharaCurve(NamedTuple):
    """Points on the boundary: under liquefied ground `h2` m thick, a crust of `h1` m just prevents damage."""

    h2: Array
    h1: Array


@cache
def _ishihara_curves() -> list[_IshiharaCurve]:
    """The curves in the order of `_ISHIHARA_CURVE_G`, each extended to the origin."""
    table = pd.read_csv(BUILT_IN_FOLDER / "ishihara_1985.csv", dtype={"amax_g": str}, encoding="utf-8")
    curves = []
    for name in _ISHIHARA_CURVE_G:
        points = table[table["amax_g"] == name]
        curves.append(_IshiharaCurve(h2=np.append(0, points["H2_m"]), h1=np.append(0, points["H1_m"])))
    return curves


def surface_damage(h1: Array, h2: Array, gal: Array) -> Array:
    """Return 1 where Ishihara's 1985 chart expects damage at the surface, and 0 where it does not.

    H1 and H2 are in m. Shaking beyond the chart can show that damage is expected, but not that it is not, so the
    result is then 1 or NaN.
    """
    pga_g = gal / GRAVITY_GAL
    curve_g = list(_ISHIHARA_CURVE_G.values())
    needed_h1 = np.zeros(1)
    for is_this_curve, curve in zip(np.eye(len(curve_g)), _ishihara_curves()):
        # Between two curves, the boundary is interpolated linearly in PGA.
        curve_weight = np.interp(pga_g, curve_g, is_this_curve)
        needed_h1 = needed_h1 + curve_weight * np.interp(h2, curve.h2, curve.h1)
    is_unknown = (pga_g > _ISHIHARA_MAX_G) | np.isnan(h1 + h2 + pga_g)
    return np.select([h2 == 0, h1 < needed_h1, is_unknown], [0.0, 1.0, np.nan], default=0.0)


class Crust:
    """Measures the crust of the boreholes in a `FlCalculator`, under any shaking and water depth."""

    def __init__(self, calculator: FlCalculator, basis: LotBasis) -> None:
        self._calculator = calculator
        self._basis = basis
        ground = calculator.ground

        self._is_soft_clay = ground.strata.is_kind(*FINE_KINDS) & (ground.n <= _SOFT_CLAY_N) & ~calculator.is_assessable
        # For each interval, the next one of soft clay, counting itself. That may be in a later borehole.
        interval_count = len(self._is_soft_clay)
        soft_clay_rows = np.where(self._is_soft_clay, np.arange(interval_count), interval_count - 1)
        self._next_soft_clay_row = np.minimum.accumulate(soft_clay_rows[::-1])[::-1]

        # A sounding brings up no sample, so its soil is only guessed from the sound and feel of the rod.
        is_guessed = ground.hole_is_sounding[ground.hole] & np.isnan(ground.measured["fc"])
        self._guessed_soil = Spans(ground.hole[is_guessed], ground.top[is_guessed], ground.bottom[is_guessed])

    def measure(
        self, holes: Array, shaking: Array, gal: Array, water: Array | None = None, removed_fill: Array | None = None
    ) -> dict[str, Array]:
        """Return the fields `h1_m`, `h2_m`, `lot_rank` and `surf_dmg`, with an entry for each of `holes`.

        `gal` is the same shaking as PGA, for Ishihara's chart. `FlCalculator` describes the other arguments.
        """
        calculator = self._calculator
        count = len(holes)
        liquefied = calculator.liquefied_intervals(holes, shaking, water, removed_fill)
        h2 = sum_by(liquefied.case, liquefied.bottom - liquefied.top, count)
        severity_parts = liquefied.d_pl if self._basis == LotBasis.PL else liquefied.settle_cm
        severity = sum_by(liquefied.case, severity_parts, count)

        # The logs are searched by depth below the collar. All other depths here start below the removed fill.
        removed_fill_m = 0.0 if removed_fill is None else removed_fill
        water_below_collar = calculator.water_with_offset(holes, water) + removed_fill_m
        soft_clay_top = self._saturated_soft_clay_top(holes, water_below_collar) - removed_fill_m
        guessed_soil_top = self._guessed_soil.first_below(holes, water_below_collar) - removed_fill_m
        unknown_top = calculator.first_unknown_depth(holes, water_below_collar) - removed_fill_m

        liquefied_top = first_by(liquefied.case, liquefied.top, count, empty=np.inf)
        crust_bottom = np.minimum(liquefied_top, soft_clay_top)
        # Unknown ground does not count as crust.
        max_h1 = np.minimum(unknown_top, PL_DEPTH_M)
        h1 = np.minimum(crust_bottom, max_h1)

        # An incomplete log gives no rank if the unknown ground could change it, by adding to H1 or to the severity.
        is_incomplete = (unknown_top < PL_DEPTH_M) | calculator.ground.hole_is_sounding[holes]
        could_change = (crust_bottom > unknown_top) | (severity < _SEVERE_PL_OR_DCY)
        has_no_rank = is_incomplete & (h1 <= _THICK_CRUST_M) & could_change
        # Rank A must not depend on guessed soil.
        has_no_rank |= (h1 > _THICK_CRUST_M) & (guessed_soil_top < _THICK_CRUST_M)

        # On Ishihara's chart, soft clay does not end the crust.
        ishihara_h1 = np.minimum(liquefied_top, max_h1)
        damage = surface_damage(ishihara_h1, h2, gal * calculator.hole_shaking_factor[holes])
        return {
            "h1_m": h1,
            "h2_m": h2,
            "lot_rank": lot_rank(blank_where(h1, has_no_rank), severity),
            "surf_dmg": blank_where(damage, is_incomplete & (damage == 0)),
        }

    def _saturated_soft_clay_top(self, holes: Array, water: Array) -> Array:
        """The depth at which soft clay first lies below the water, or infinity if it never does."""
        ground = self._calculator.ground
        # The small step skips an interval that ends exactly at the water.
        rows = self._next_soft_clay_row[ground.row_at(holes, water + 1e-6)]
        has_soft_clay = self._is_soft_clay[rows] & (ground.hole[rows] == holes) & (ground.bottom[rows] > water)
        return np.where(has_soft_clay, np.maximum(ground.top[rows], water), np.inf)


def blank_safe_ranks_on_suspect_water(crust: dict[str, Array], suspect_water: Array) -> dict[str, Array]:
    """Return the fields of `Crust.measure`, keeping only the worst results where the water is suspiciously deep.

    The crust there may be thick only because the logged water level is wrong.
    """
    return {
        **crust,
        "lot_rank": blank_where(crust["lot_rank"], suspect_water & (crust["lot_rank"] != "C")),
        "surf_dmg": blank_where(crust["surf_dmg"], suspect_water & (crust["surf_dmg"] == 0)),
    }
