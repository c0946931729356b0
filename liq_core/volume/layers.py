"""The thickness and base of the liquefied layer under each place of a volume."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where
from ..classes import FLAG_WEIGHT_SHARE, NO_DATA, OK, Flag
from ..evidence.earlier_results import checked_earlier_result, inherit_flags_and_status, risk_map_or_empty
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..grading import flag_codes, log_status_counts
from ..methods.base import PL_DEPTH_M
from .chance import Expected
from .model import Volume
from .settings import SLICE_THICKNESS_M, Variable


def liquefied_layers(
    volume: Volume,
    places: Array | None = None,
    *,
    earlier: pd.DataFrame | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """Return one row per place, with the liquefied thickness and the base of the strongly liquefied layer, in metres.

    Each is given twice: as expected from the chances, and as read from the kriged FL or N after Yoshida et al.
    `places` are indices of the volume's places, or -1 for none. `earlier` is a risk map on them, whose flags are kept.
    """
    if places is None:
        places = np.arange(len(volume.ground_m))
    expected = Expected(*(values[places] for values in volume.expected))
    # Where the boreholes give no elevation for the base, it is measured down from the place's ground height.
    base_from_depth = volume.ground_m[places] - expected.base_exp_m
    measures = {
        **_kriged_layer_columns(volume, places),
        "liq_exp_m": expected.liq_exp_m,
        "str_exp_m": expected.str_exp_m,
        "base_exp_m": expected.base_exp_m,
        "base_ex_el": np.where(np.isnan(expected.base_ex_el), base_from_depth, expected.base_ex_el),
    }

    flags = volume.flags[places]
    is_lower_bound = (expected.seen_m < PL_DEPTH_M - 1) | (expected.open_share >= 1 - FLAG_WEIGHT_SHARE)
    flags = np.where(is_lower_bound, (flags & ~int(Flag.EXTENDED)) | int(Flag.SHORT), flags)

    is_unknown = np.isnan(expected.liq_exp_m) | (places < 0)
    columns = {name: blank_where(values, is_unknown) for name, values in measures.items()}
    columns["status"] = np.where(is_unknown, NO_DATA, OK).astype(object)
    columns["flags"] = np.where(is_unknown, flags & int(Flag.NO_SHAKING), flags)
    columns = inherit_flags_and_status(risk_map_or_empty(checked_earlier_result(earlier, len(places))), columns)
    log_status_counts(columns["status"], feedback)
    return pd.DataFrame({**columns, "flags": flag_codes(columns["flags"])})


def _kriged_layer_columns(volume: Volume, places: Array) -> dict[str, Array]:
    """Go down through the slices of kriged values, and measure the liquefied and the strongly liquefied ground."""
    settings = volume.settings
    count = len(places)
    known_m = np.zeros(count)
    liquefied_m = np.zeros(count)
    strong_m = np.zeros(count)
    strong_top_m = np.full(count, np.nan)
    strong_bottom_m = np.full(count, np.nan)
    last_known_is_strong = np.zeros(count, dtype=bool)
    for index in range(len(volume.slices)):
        kriged = volume.values[index, places]
        top_m = volume.top_depth(index)[places]
        if settings.variable == Variable.FL:
            is_liquefied = kriged <= settings.liquefied_fl
            is_strong = kriged <= settings.strong_fl
        else:
            is_below_water = top_m + SLICE_THICKNESS_M / 2 > volume.water_m[places]
            is_liquefied = (kriged <= settings.limit_n) & is_below_water
            is_strong = np.zeros(count, dtype=bool)
        is_known = ~np.isnan(kriged)
        known_m += SLICE_THICKNESS_M * is_known
        liquefied_m += SLICE_THICKNESS_M * is_liquefied
        strong_m += SLICE_THICKNESS_M * is_strong
        strong_top_m = np.where(is_strong & np.isnan(strong_top_m), np.maximum(top_m, 0), strong_top_m)
        strong_bottom_m = np.where(is_strong, top_m + SLICE_THICKNESS_M, strong_bottom_m)
        last_known_is_strong = np.where(is_known, is_strong, last_known_is_strong)
    # Where the data end inside the strongly liquefied layer, its base is not known.
    strong_bottom_m[last_known_is_strong] = np.nan
    if settings.variable != Variable.FL:
        strong_m[:] = np.nan

    ground_m = volume.ground_m[places]
    has_no_slice = known_m == 0
    return {
        "liq_m": blank_where(liquefied_m, has_no_slice),
        "strong_m": blank_where(strong_m, has_no_slice),
        "strong_top": strong_top_m,
        "strong_bot": strong_bottom_m,
        "base_el": ground_m - strong_bottom_m,
        "ground_m": ground_m,
        "known_m": blank_where(known_m, has_no_slice),
    }
