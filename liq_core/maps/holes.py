"""FL, PL and settlement for each borehole."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, object_array
from ..boreholes.checks import Boreholes
from ..classes import NO_DATA, NO_TARGET, OK, Flag, Legend
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..grading import flag_codes, log_status_counts, risk_columns
from ..methods.crust import Crust, LotBasis, blank_safe_ranks_on_suspect_water, log_if_not_lot_rank_scenario
from ..methods.response import Response
from ..methods.scenario import Scenario
from ..methods.screening import assumes_low_ip
from ..shaking.values import Shaking


@dataclass(frozen=True)
class HoleResults:
    holes: pd.DataFrame
    intervals: pd.DataFrame


def assess_boreholes(
    boreholes: Boreholes,
    shaking: float | Array | pd.Series,
    scenario: Scenario | None = None,
    *,
    legend: Legend = Legend.IWASAKI,
    lot_basis: LotBasis = LotBasis.PL,
    shaking_name: str | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> HoleResults:
    """Assess every hole under one shaking, or one each: a Series indexed by `bh_id`, or an array in its order."""
    scenario = scenario or Scenario()
    response = Response(boreholes.intervals, scenario)
    feedback.step(0.4)
    hole_shaking = Shaking.for_holes(shaking, response.ground.hole_id, scenario, feedback, shaking_name)
    log_if_not_lot_rank_scenario(scenario, hole_shaking.in_scenario_unit, feedback)
    holes = hole_table(response, hole_shaking, legend, lot_basis)
    if len(boreholes.rejected):
        rejected = boreholes.rejected[["bh_id", "lon", "lat"]].assign(
            status=NO_DATA, flags=flag_codes(np.array([Flag.BAD_LOG]))[0]
        )
        holes = pd.concat([holes, rejected], ignore_index=True)
    feedback.step(0.7)
    log_status_counts(object_array(holes["status"]), feedback)
    return HoleResults(holes, interval_table(response, hole_shaking))


def hole_table(response: Response, shaking: Shaking, legend: Legend, lot_basis: LotBasis) -> pd.DataFrame:
    ground = response.ground
    holes = np.arange(ground.hole_count)
    unshaken = np.isnan(shaking.in_standard_unit)
    unknown = unshaken | response.lacks_n(holes)
    status = np.array([OK, NO_TARGET, NO_DATA], dtype=object)[
        np.select([unknown, ~response.has_target(holes)], [2, 1], 0)
    ]
    pl, settlement = (
        np.where(unknown, np.nan, total) for total in response.pl_and_settlement(holes, shaking.in_standard_unit)
    )
    crust = Crust(response, lot_basis).measure(holes, shaking.in_standard_unit, shaking.gal)
    # The rank is for a lot, and no house stands on a levee's crest.
    crust["lot_rank"] = blank_where(crust["lot_rank"], ground.surroundings.bank_m > 0)
    crust = blank_safe_ranks_on_suspect_water(crust, ground.surroundings.suspect_water)
    return pd.DataFrame(
        {
            "bh_id": ground.hole_id,
            "lon": ground.hole_lonlat[:, 0],
            "lat": ground.hole_lonlat[:, 1],
            "end_m": ground.hole_end,
            "water_m": response.hole_water,
            "quake": shaking.in_scenario_unit * response.hole_shaking_factor,
            "pl": pl,
            "settle_cm": settlement,
            **risk_columns(pl, status, legend),
            "flags": flag_codes(response.hole_flags | unshaken * int(Flag.NO_SHAKING)),
            **{name: blank_where(values, unknown) for name, values in crust.items()},
            "bank_m": blank_where(ground.surroundings.bank_m, ground.surroundings.bank_m == 0),
            **({} if response.ground_types is None else dict(zip(("tg_s", "ground_typ"), response.ground_types))),
        }
    )


def interval_table(response: Response, shaking: Shaking) -> pd.DataFrame:
    """Every step for every interval. An assessed interval's top and bottom are those of its saturated part."""
    ground, loading = response.ground, response.loading
    reason = response.not_assessed_reasons()
    assessed = pd.isna(reason)
    load = np.where(assessed, loading.unit_load * shaking.in_standard_unit[ground.hole], np.nan)
    fl = response.safety_factors(shaking.in_standard_unit)
    fails = fl < 1
    strain = np.where(np.isnan(fl), np.nan, 0.0)
    strain[fails] = response.scenario.strain_chart.strain_pct(response.resistance.na[fails], load[fails])
    reason[assessed & np.isnan(load)] = "no_shaking"
    return pd.DataFrame(
        {
            "bh_id": ground.hole_id[ground.hole],
            "top_m": np.where(assessed, loading.top, ground.top),
            "bottom_m": np.where(assessed, loading.bottom, ground.bottom),
            "depth_m": loading.z,
            "soil": ground.soil,
            "n": np.where(assessed, ground.n, ground.measured["n"]),
            "fc": np.where(assessed, ground.fc, ground.measured["fc"]),
            "d50": np.where(assessed, ground.d50, ground.measured["d50"]),
            "ip": ground.measured["ip"],
            "gamma": np.where(ground.bottom > response.hole_water[ground.hole], ground.gamma_below, ground.gamma_above),
            "gamma_dry": ground.gamma_above,
            "sigma_v": loading.sigma_v,
            "sigma_ve": loading.sigma_ve,
            "sigma_vb": np.where(assessed, response.test_sigma_ve, np.nan),
            **{name: np.where(assessed, values, np.nan) for name, values in response.resistance._asdict().items()},
            "l": load,
            "fl": fl,
            "d_pl": np.maximum(1 - fl, 0) * np.abs(loading.weight),
            "strain_pct": strain,
            "reason": reason,
            "assumed": _assumed(response, assessed),
            "log_top": ground.top,
            "log_bottom": ground.bottom,
        }
    )


def _assumed(response: Response, assessed: Array) -> Array:
    """The names of the values that were not measured."""
    ground = response.ground
    missing = {name: np.isnan(ground.measured[name]) & assessed for name in ("n", "fc", "d50")}
    missing["n"] = assessed & ~ground.contains_test
    missing["d50"] &= ~np.isnan(ground.d50)
    missing["gamma"] = np.isnan(ground.measured["gamma"])
    missing["ip"] = assessed & assumes_low_ip(ground, response.scenario)
    words = [
        ",".join(name for bit, name in enumerate(missing) if code >> bit & 1) or None
        for code in range(2 ** len(missing))
    ]
    return object_array(words)[sum(chosen * 2**bit for bit, chosen in enumerate(missing.values()))]
