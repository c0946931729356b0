"""The crust over the liquefied ground: H1, H2, the MLIT housing-lot rank and Ishihara's check."""

from __future__ import annotations

from enum import IntEnum
from functools import cache

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, first_by, sum_by
from ..boreholes.soil_names import FINE_KINDS
from ..choices import GRAVITY_GAL, SHAKING_UNITS, Motion
from ..feedback import Feedback
from ..files.lookup_tables import BUILT_IN_FOLDER
from ..shaking.units import convert_shaking
from ..text import tr
from .base import PL_DEPTH_M
from .response import Response
from .scenario import Scenario
from .spt_coverage import Spans

_SOFT_CLAY_N = 2
_ISHIHARA_G = {"0.2": 0.2, "0.3": 0.3, "0.4-0.5": 0.4}
_ISHIHARA_HIGHEST_G = 0.5


class LotBasis(IntEnum):
    PL = 0
    DCY = 1


def lot_rank(h1: Array, severity: Array) -> Array:
    """`severity` is PL, or Dcy in cm: both change the rank at 5."""
    severe = severity >= 5
    index = np.select([np.isnan(h1 + severity), h1 > 5, h1 > 3], [5, 0, 1 + severe], 3 + severe)
    return np.array(["A", "B1", "B2", "B3", "C", None], dtype=object)[index]


def log_if_not_lot_rank_scenario(scenario: Scenario, shaking: Array, feedback: Feedback) -> None:
    """The rank is defined for M7.5 and 200 gal, or kh 0.20."""
    gal = convert_shaking(shaking[~np.isnan(shaking)], scenario.unit, to_si=False)
    usual_quake = scenario.motion is Motion.TYPE_I if scenario.standard.uses_motion else scenario.magnitude == 7.5
    usual_measure = SHAKING_UNITS[scenario.unit].gal and not scenario.standard.takes_si
    if not (usual_quake and usual_measure and ((gal > 195.9) & (gal < 200.1)).all()):
        feedback.info(
            tr(
                "The lot rank is defined for M7.5 and 200 gal (kh 0.20). This run differs, so lot_rank is for "
                "comparison only."
            )
        )


@cache
def _ishihara_curves() -> list[Array]:
    table = pd.read_csv(BUILT_IN_FOLDER / "ishihara_1985.csv", dtype={"amax_g": str}, encoding="utf-8")
    return [np.vstack([[0, 0], table.loc[table["amax_g"] == name, ["H2_m", "H1_m"]]]) for name in _ISHIHARA_G]


def surface_damage(h1: Array, h2: Array, gal: Array) -> Array:
    """1 left of Ishihara's 1985 boundary and 0 right of it; NaN where shaking beyond the chart leaves it open."""
    g = gal / GRAVITY_GAL
    levels = list(_ISHIHARA_G.values())
    needed = sum(
        np.interp(g, levels, share) * np.interp(h2, *curve.T) for share, curve in zip(np.eye(3), _ishihara_curves())
    )
    return np.select([h2 == 0, h1 < needed, (g > _ISHIHARA_HIGHEST_G) | np.isnan(h1 + h2 + g)], [0.0, 1.0, np.nan], 0.0)


class Crust:
    def __init__(self, response: Response, basis: LotBasis) -> None:
        self._response = response
        self._basis = basis
        ground = response.ground
        self._soft = ground.strata.is_kind(*FINE_KINDS) & (ground.n <= _SOFT_CLAY_N) & ~response.susceptible
        # For each row, the first soft row at or below it, in whatever hole.
        rows = np.where(self._soft, np.arange(len(self._soft)), len(self._soft) - 1)
        self._next_soft = np.minimum.accumulate(rows[::-1])[::-1]
        # A sounding brings up no sample, so its soil is told by sound and feel.
        guessed = ground.hole_is_sounding[ground.hole] & np.isnan(ground.measured["fc"])
        self._guessed_soil = Spans(ground.hole[guessed], ground.top[guessed], ground.bottom[guessed])

    def measure(
        self, holes: Array, shaking: Array, gal: Array, water: Array | None = None, cut: Array | None = None
    ) -> dict[str, Array]:
        """`h1_m`, `h2_m`, `lot_rank` and `surf_dmg` for each of `holes` under its shaking."""
        count, response, offset = len(holes), self._response, 0.0 if cut is None else cut
        layers = response.liquefied_intervals(holes, shaking, water, cut)
        logged_water = response.design_water(holes, water) + offset
        first_liquefied = first_by(layers.case, layers.top, count, np.inf)
        ended = np.minimum(first_liquefied, self._soft_clay_top(holes, logged_water) - offset)
        # Ground that was not seen adds nothing to the crust.
        seen = np.minimum(response.hole_reach[holes], response.first_unseen(holes, logged_water)) - offset
        reach = np.minimum(seen, PL_DEPTH_M)
        h1 = np.minimum(ended, reach)
        h2 = sum_by(layers.case, layers.bottom - layers.top, count)
        severity = sum_by(layers.case, layers.d_pl if self._basis == LotBasis.PL else layers.settle_cm, count)
        # A log that gives out within a 5 m crust, or before the ground below has shown its worst, settles no rank.
        short = (seen < PL_DEPTH_M) | response.ground.hole_is_sounding[holes]
        unsettled = short & (h1 <= 5) & ((ended > seen) | (severity < 5))
        unsettled |= (h1 > 5) & (self._guessed_soil.first_below(holes, logged_water) - offset < 5)
        damage = surface_damage(np.minimum(first_liquefied, reach), h2, gal * response.hole_shaking_factor[holes])
        return {
            "h1_m": h1,
            "h2_m": h2,
            "lot_rank": lot_rank(np.where(unsettled, np.nan, h1), severity),
            "surf_dmg": np.where(short & (damage == 0), np.nan, damage),
        }

    def _soft_clay_top(self, holes: Array, water: Array) -> Array:
        ground = self._response.ground
        rows = self._next_soft[ground.row_at(holes, water + 1e-6)]
        found = self._soft[rows] & (ground.hole[rows] == holes) & (ground.bottom[rows] > water)
        return np.where(found, np.maximum(ground.top[rows], water), np.inf)


def blank_safe_ranks_on_suspect_water(crust: dict[str, Array], suspect_water: Array) -> dict[str, Array]:
    """A crust that may be dry only on paper proves nothing."""
    return {
        **crust,
        "lot_rank": blank_where(crust["lot_rank"], suspect_water & (crust["lot_rank"] != "C")),
        "surf_dmg": blank_where(crust["surf_dmg"], suspect_water & (crust["surf_dmg"] == 0)),
    }
