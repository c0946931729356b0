"""The liquefied ground under each place of a volume."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, object_array
from ..classes import FLAG_WEIGHT_SHARE, NO_DATA, OK, Flag
from ..evidence.earlier_results import checked_earlier_result, inherit_flags_and_status, risk_map_or_empty
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..grading import flag_codes, log_status_counts
from ..methods.base import PL_DEPTH_M
from .chance import Expected
from .model import Volume
from .settings import Variable


def liquefied_layers(
    volume: Volume,
    places: Array | None = None,
    *,
    earlier: pd.DataFrame | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """The thicknesses to expect and the strong layer's base; and the same by the paper's kriged values.

    `places` are indices into the volume's, or -1. `earlier` is a risk map on them, whose warnings are kept.
    """
    places = np.arange(len(volume.ground_m)) if places is None else places
    settings, is_fl = volume.settings, volume.settings.variable == Variable.FL
    liquefied, strong, seen = np.zeros((3, len(places)))
    top, base = np.full((2, len(places)), np.nan)
    base_is_open = was_strong = np.zeros(len(places), dtype=bool)
    for index in range(len(volume.slices)):
        kriged, depth = volume.values[index, places], volume.top_depth(index)[places]
        known = ~np.isnan(kriged)
        seen += known
        liquefied += (
            (kriged <= settings.liquefied_fl)
            if is_fl
            else (kriged <= settings.limit_n) & (depth + 0.5 > volume.water_m[places])
        )
        is_strong = (kriged <= settings.strong_fl) & is_fl
        strong += is_strong
        top = np.where(is_strong & np.isnan(top), np.maximum(depth, 0), top)
        base = np.where(is_strong, depth + 1, base)
        base_is_open = np.where(known, is_strong, base_is_open | was_strong)
        was_strong = is_strong
    # Where the data end inside the layer, its base is not known.
    base[base_is_open] = np.nan
    expected = Expected(*(column[places] for column in volume.expected))
    unknown = np.isnan(expected.liq_exp_m) | (places < 0)
    kriged_values = {
        "liq_m": liquefied,
        "strong_m": blank_where(strong, np.array(not is_fl)),
        "strong_top": top,
        "strong_bot": base,
        "base_el": volume.ground_m[places] - base,
        "ground_m": volume.ground_m[places],
        "known_m": seen,
    }
    values = {
        **{name: blank_where(column, (seen == 0) & (name != "ground_m")) for name, column in kriged_values.items()},
        **{name: getattr(expected, name) for name in ("liq_exp_m", "str_exp_m", "base_exp_m")},
        "base_ex_el": np.where(
            np.isnan(expected.base_ex_el), kriged_values["ground_m"] - expected.base_exp_m, expected.base_ex_el
        ),
    }
    flags = volume.flags[places]
    short = (expected.seen_m < PL_DEPTH_M - 1) | (expected.open_share >= 1 - FLAG_WEIGHT_SHARE)
    flags = np.where(short, flags & ~int(Flag.EXTENDED) | int(Flag.SHORT), flags)
    figures = {
        **{name: blank_where(column, unknown) for name, column in values.items()},
        "status": object_array([OK, NO_DATA])[unknown.astype(int)],
        "flags": np.where(unknown, flags & int(Flag.NO_SHAKING), flags),
    }
    figures = inherit_flags_and_status(risk_map_or_empty(checked_earlier_result(earlier, len(places))), figures)
    log_status_counts(figures["status"], feedback)
    return pd.DataFrame({**figures, "flags": flag_codes(figures["flags"])})
