"""A study's own soil defaults: the medians of its lab samples, by soil name."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..feedback import Feedback
from ..text import tr
from .lab_samples import LAB_FIELDS
from .soil_names import normal_name
from .soil_table import D50_RANGE_MM, DEFAULTS_COLUMNS, LIGHTEST_KN_M3, SoilTable

LEAST_SAMPLES = 3


def lab_medians(intervals: pd.DataFrame, soils: SoilTable, feedback: Feedback) -> pd.DataFrame:
    """A row for each name with enough samples of FC. A value with too few keeps its default."""
    # One sample stands for all the rows near it, and counts once.
    samples = intervals.dropna(subset=["soil"]).drop_duplicates(["bh_id", "soil", *LAB_FIELDS])
    rows = []
    for _, group in samples.groupby(samples["soil"].map(normal_name)):
        counts = group[["gamma", "d50", "fc"]].count()
        if counts["fc"] < LEAST_SAMPLES:
            continue
        name = group["soil"].mode()[0]
        usual = soils.describe(name, cautious=True)[2]
        gamma, d50, fc = np.where(
            counts >= LEAST_SAMPLES,
            [np.median(group[field].dropna()) if count else np.nan for field, count in counts.items()],
            (usual.gamma_below, usual.d50, usual.fc),
        )
        gamma, d50 = max(gamma, LIGHTEST_KN_M3), np.clip(d50, *D50_RANGE_MM)
        lighter = gamma - usual.gamma_below + usual.gamma_above
        rows.append((name, round(gamma, 1), round(lighter, 1), float(f"{d50:.3g}"), round(fc, 1), *counts[::-1]))
    if not rows:
        feedback.warn(
            tr(
                "No soil name has {count} lab samples of FC, so the table of soil defaults changes nothing.",
                count=LEAST_SAMPLES,
            )
        )
        # A model passes the table on, and one with no rows would be refused.
        rows = [("中砂", *soils.defaults["中砂"], 0, 0, 0)]
    return pd.DataFrame(rows, columns=[*DEFAULTS_COLUMNS, "samples_FC", "samples_D50", "samples_gamma"])
