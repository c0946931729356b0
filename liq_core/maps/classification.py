"""Turn a cell's PL into its risk class, and work out how a finished map was classed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, float_column
from ..classes import LEGENDS, NO_TARGET, OK, PL_LIMITS, Flag, Legend
from ..grading import class_indices, flag_codes, risk_columns
from ..methods.crust import LotBasis

UNCERTAINTY_FIELDS = ("pl_p90", "p_high", "p_over5")
CLASSING_FIELDS = (*UNCERTAINTY_FIELDS, "pl_hole")
"""The fields besides PL that a map made from other maps needs, to class its cells and mark the uncertain ones."""


@dataclass(frozen=True)
class Classing:
    """How the cells of a map are given their classes."""

    legend: Legend = Legend.IWASAKI
    by_p90: bool = False
    """Class by the 90th percentile of PL, and not by the estimate itself."""
    lot_basis: LotBasis = LotBasis.PL
    by_worst_hole: bool = True
    """Raise a cell to the class of the worst usable borehole inside it."""


def risk_class(pl: Array) -> Array:
    """Return 0 for PL = 0, 1 up to PL 5, 2 up to PL 15, and 3 above that. NaN stays NaN."""
    return class_indices(pl, PL_LIMITS)


def class_columns(columns: Mapping[str, Array], classing: Classing) -> dict[str, Array]:
    """Return the fields that every map starts with. The `flags` come in as bits, and go out as codes."""
    cell_pl = uncertainty_column(columns, "pl_p90") if classing.by_p90 else columns["pl"]
    hole_is_worse = risk_class(columns["pl_hole"]) > risk_class(cell_pl)
    is_raised = hole_is_worse & classing.by_worst_hole
    pl_for_class = np.where(is_raised, columns["pl_hole"], cell_pl)
    # Even if no neighbour has a target layer, the 90th percentile or a borehole inside can give the cell a class.
    status = np.where((columns["status"] == NO_TARGET) & (pl_for_class > 0), OK, columns["status"])
    flags = np.where(is_raised, columns["flags"] | int(Flag.RAISED), columns["flags"] & ~int(Flag.RAISED))
    return {
        "pl": columns["pl"],
        "settle_cm": columns["settle_cm"],
        **risk_columns(pl_for_class, status, classing.legend),
        "flags": flag_codes(flags),
    }


def uncertainty_column(results: Mapping[str, Array] | pd.DataFrame, name: str) -> Array:
    """Return one of the `UNCERTAINTY_FIELDS` for use in sums and classes. It is all NaN if the results lack it.

    A cell whose landform rules out liquefaction has no measured uncertainty, and counts as 0.
    """
    status = np.asarray(results["status"])
    if name not in results:
        return np.full(len(status), np.nan)
    values = np.asarray(results[name], dtype=float)
    return np.where(np.isnan(values) & (status == NO_TARGET), 0.0, values)


def infer_classing(results: pd.DataFrame) -> Classing:
    """Return how a finished map was classed, as far as its values show."""
    risk = float_column(results, "risk_calc")
    class_of_pl = risk_class(float_column(results, "pl"))
    class_of_worst_hole = risk_class(float_column(results, "pl_hole"))
    by_p90 = "pl_p90" in results and bool((risk > np.fmax(class_of_pl, class_of_worst_hole)).any())
    by_worst_hole = not (class_of_worst_hole > risk).any()
    return Classing(infer_legend(results), by_p90, by_worst_hole=by_worst_hole)


def infer_legend(results: pd.DataFrame, recorded: Legend | None = None) -> Legend:
    """Return the legend that matches most of a result's class names. Legends share names, so `recorded` breaks ties."""
    named_classes = set()
    if "risk" in results and "risk_name" in results:
        distinct = results[["risk", "risk_name"]].dropna().drop_duplicates()
        named_classes = set(zip(distinct["risk"], distinct["risk_name"]))

    def match_count(legend: Legend) -> int:
        return len(named_classes & set(enumerate(LEGENDS[legend].japanese)))

    return max(Legend, key=lambda legend: (match_count(legend), legend == recorded))
