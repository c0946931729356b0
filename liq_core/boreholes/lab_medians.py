"""Soil defaults from a study's lab samples: their medians, by soil name."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..feedback import Feedback
from ..text import tr
from .lab_samples import LAB_FIELDS
from .soil_names import normalise_soil_name
from .soil_table import D50_RANGE_MM, DEFAULTS_COLUMNS, MIN_GAMMA_BELOW_KN_M3, SoilTable, SoilValues

MIN_SAMPLES = 3


def lab_medians(intervals: pd.DataFrame, soils: SoilTable, feedback: Feedback) -> pd.DataFrame:
    """Return a table of soil defaults, with a row for each soil name that has enough samples of FC.

    A value with too few samples keeps its default. The last three columns count the samples.
    """
    # One sample is copied to all the rows near it, but must count only once.
    samples = intervals.dropna(subset=["soil"]).drop_duplicates(["bh_id", "soil", *LAB_FIELDS])
    rows = []
    for _, group in samples.groupby(samples["soil"].map(normalise_soil_name)):
        counts = group[["fc", "d50", "gamma"]].count()
        if counts["fc"] >= MIN_SAMPLES:
            name = group["soil"].mode()[0]
            _, _, defaults = soils.describe(name, cautious=True)
            rows.append((name, *_median_values(group, defaults), *counts))
    if not rows:
        feedback.warn(
            tr(
                "No soil name has {count} lab samples of FC, so the table of soil defaults changes nothing.",
                count=MIN_SAMPLES,
            )
        )
        # A Processing model passes the table to the next algorithm, which would refuse one with no rows.
        rows = [("中砂", *soils.defaults["中砂"], 0, 0, 0)]
    return pd.DataFrame(rows, columns=[*DEFAULTS_COLUMNS, "samples_FC", "samples_D50", "samples_gamma"])


def _median_values(samples: pd.DataFrame, defaults: SoilValues) -> SoilValues:
    gamma_below = max(_median_or_default(samples["gamma"], defaults.gamma_below), MIN_GAMMA_BELOW_KN_M3)
    # Above the water, the soil is lighter by as much as in the defaults.
    gamma_above = gamma_below - defaults.gamma_below + defaults.gamma_above
    d50 = np.clip(_median_or_default(samples["d50"], defaults.d50), *D50_RANGE_MM)
    fc = _median_or_default(samples["fc"], defaults.fc)
    return SoilValues(round(gamma_below, 1), round(gamma_above, 1), float(f"{d50:.3g}"), round(fc, 1))


def _median_or_default(values: pd.Series, default: float) -> Any:
    measured = values.dropna()
    # Both cases give a numpy float, which rounds a half differently from a Python float.
    return np.float64(np.median(measured) if len(measured) >= MIN_SAMPLES else default)
