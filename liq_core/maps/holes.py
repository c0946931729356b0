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
from ..methods.fl_calculator import FlCalculator
from ..methods.scenario import Scenario
from ..methods.screening import assumes_low_ip
from ..shaking.values import Shaking


@dataclass(frozen=True)
class HoleResults:
    """The results of `assess_boreholes`."""

    holes: pd.DataFrame
    """One row per borehole. Those whose logs could not be used come last."""
    intervals: pd.DataFrame
    """One row per interval, with every step of the calculation."""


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
    """Compute FL for every interval, and PL, settlement and the risk class for every borehole.

    `shaking` is in the scenario's unit. It is one number for all boreholes, a Series indexed by `bh_id`, or an array
    in the order of `bh_id`.
    """
    scenario = scenario or Scenario()
    calculator = FlCalculator(boreholes.intervals, scenario)
    feedback.step(0.4)
    hole_shaking = Shaking.for_holes(shaking, calculator.ground.hole_id, scenario, feedback, shaking_name)
    log_if_not_lot_rank_scenario(scenario, hole_shaking.in_scenario_unit, feedback)
    holes = _hole_table(calculator, hole_shaking, legend, lot_basis)
    if len(boreholes.rejected):
        bad_log_code = flag_codes(np.array([Flag.BAD_LOG]))[0]
        rejected = boreholes.rejected[["bh_id", "lon", "lat"]].assign(status=NO_DATA, flags=bad_log_code)
        holes = pd.concat([holes, rejected], ignore_index=True)
    feedback.step(0.7)
    log_status_counts(object_array(holes["status"]), feedback)
    return HoleResults(holes, _interval_table(calculator, hole_shaking))


def _hole_table(calculator: FlCalculator, shaking: Shaking, legend: Legend, lot_basis: LotBasis) -> pd.DataFrame:
    ground = calculator.ground
    holes = np.arange(ground.hole_count)
    lacks_shaking = np.isnan(shaking.in_standard_unit)
    is_unknown = lacks_shaking | calculator.lacks_n(holes)
    status = np.full(ground.hole_count, OK, dtype=object)
    status[~calculator.has_target_layer(holes)] = NO_TARGET
    status[is_unknown] = NO_DATA

    pl, settlement_cm = calculator.pl_and_settlement(holes, shaking.in_standard_unit)
    pl = blank_where(pl, is_unknown)

    embankment_m = ground.surroundings.fill_above_ground_m
    crust = Crust(calculator, lot_basis).measure(holes, shaking.in_standard_unit, shaking.gal)
    # The rank is for a housing lot, and no house stands on the crest of a levee.
    crust["lot_rank"] = blank_where(crust["lot_rank"], embankment_m > 0)
    crust = blank_safe_ranks_on_suspect_water(crust, ground.surroundings.suspect_water)

    columns = {
        "bh_id": ground.hole_id,
        "lon": ground.hole_lonlat[:, 0],
        "lat": ground.hole_lonlat[:, 1],
        "end_m": ground.hole_end,
        "water_m": calculator.hole_water_with_offset_m,
        "quake": shaking.in_scenario_unit * calculator.hole_shaking_factor,
        "pl": pl,
        "settle_cm": blank_where(settlement_cm, is_unknown),
        **risk_columns(pl, status, legend),
        "flags": flag_codes(calculator.hole_flags | np.where(lacks_shaking, int(Flag.NO_SHAKING), 0)),
        **{name: blank_where(values, is_unknown) for name, values in crust.items()},
        "bank_m": blank_where(embankment_m, embankment_m == 0),
    }
    if calculator.ground_types is not None:
        columns["tg_s"] = calculator.ground_types.period_s
        columns["ground_typ"] = calculator.ground_types.ground_type
    return pd.DataFrame(columns)


def _interval_table(calculator: FlCalculator, shaking: Shaking) -> pd.DataFrame:
    """Return every step for every interval. An assessed interval's top and bottom are those of its saturated part."""
    ground = calculator.ground
    loading = calculator.loading
    reason = calculator.not_assessed_reasons()
    is_assessed = pd.isna(reason)
    stress_ratio = np.where(is_assessed, loading.l_per_unit_shaking * shaking.in_standard_unit[ground.hole], np.nan)
    reason[is_assessed & np.isnan(stress_ratio)] = "no_shaking"

    fl = calculator.safety_factors(shaking.in_standard_unit)
    liquefies = fl < 1
    strain_pct = np.where(np.isnan(fl), np.nan, 0.0)
    strain_chart = calculator.scenario.strain_chart
    strain_pct[liquefies] = strain_chart.strain_pct(calculator.resistance.na[liquefies], stress_ratio[liquefies])

    is_below_water = ground.bottom > calculator.hole_water_with_offset_m[ground.hole]
    return pd.DataFrame(
        {
            "bh_id": ground.hole_id[ground.hole],
            "top_m": np.where(is_assessed, loading.top, ground.top),
            "bottom_m": np.where(is_assessed, loading.bottom, ground.bottom),
            "depth_m": loading.z,
            "soil": ground.soil,
            "n": np.where(is_assessed, ground.n, ground.measured["n"]),
            "fc": np.where(is_assessed, ground.fc, ground.measured["fc"]),
            "d50": np.where(is_assessed, ground.d50, ground.measured["d50"]),
            "ip": ground.measured["ip"],
            "gamma": np.where(is_below_water, ground.gamma_below, ground.gamma_above),
            "gamma_dry": ground.gamma_above,
            "sigma_v": loading.sigma_v,
            "sigma_ve": loading.sigma_ve,
            "sigma_vb": np.where(is_assessed, calculator.test_sigma_ve, np.nan),
            **{name: np.where(is_assessed, values, np.nan) for name, values in calculator.resistance._asdict().items()},
            "l": stress_ratio,
            "fl": fl,
            "d_pl": np.maximum(1 - fl, 0) * np.abs(loading.pl_if_fl_zero),
            "strain_pct": strain_pct,
            "reason": reason,
            "assumed": _assumed_value_names(calculator, is_assessed),
            "log_top": ground.top,
            "log_bottom": ground.bottom,
        }
    )


def _assumed_value_names(calculator: FlCalculator, is_assessed: Array) -> Array:
    """Return, for each interval, the names of the values that were used but not measured, such as "fc,gamma"."""
    ground = calculator.ground
    is_assumed = {
        "n": is_assessed & ~ground.contains_test,
        "fc": is_assessed & np.isnan(ground.measured["fc"]),
        "d50": is_assessed & np.isnan(ground.measured["d50"]) & ~np.isnan(ground.d50),
        "gamma": np.isnan(ground.measured["gamma"]),
        "ip": is_assessed & assumes_low_ip(ground, calculator.scenario),
    }
    # Each name is one bit, so that the text is made once for each combination and not for each interval.
    combination = np.zeros(len(is_assessed), dtype=int)
    for bit, intervals in enumerate(is_assumed.values()):
        combination[intervals] |= 1 << bit
    texts = []
    for bits in range(2 ** len(is_assumed)):
        names = [name for bit, name in enumerate(is_assumed) if bits & (1 << bit)]
        texts.append(",".join(names) if names else None)
    return object_array(texts)[combination]
