"""Invented results of a risk map, for the tests of what is made from a finished map."""

import numpy as np
import pandas as pd


def result_table(pl, **other_columns):
    """One cell for each PL, classed at PL 0, 5 and 15. The settlement in cm is twice the PL. NaN means no data."""
    pl = np.array(pl, float)
    risk = np.select([np.isnan(pl), pl > 15, pl > 5, pl > 0], [np.nan, 3, 2, 1], 0)
    columns = {
        "pl": pl,
        "settle_cm": 2 * pl,
        "risk": risk,
        "risk_calc": risk,
        "status": np.where(np.isnan(pl), "no_data", "ok"),
        "override": None,
    }
    return pd.DataFrame({**columns, **other_columns})
