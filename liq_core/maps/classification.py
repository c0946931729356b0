"""From a cell's figures to its class."""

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
"""What a map made from other maps needs for its classes and marks."""


@dataclass(frozen=True)
class Classing:
    legend: Legend = Legend.IWASAKI
    by_p90: bool = False
    lot_basis: LotBasis = LotBasis.PL
    by_worst_hole: bool = True
    """No cell is of a lower class than a usable borehole inside it."""


def class_columns(figures: Mapping[str, Array], classing: Classing) -> dict[str, Array]:
    """The fields that every map starts with. The `flags` of `figures` are bits."""
    estimate = uncertainty_of(figures, "pl_p90") if classing.by_p90 else figures["pl"]
    raised = classing.by_worst_hole & (
        class_indices(figures["pl_hole"], PL_LIMITS) > class_indices(estimate, PL_LIMITS)
    )
    decisive = np.where(raised, figures["pl_hole"], estimate)
    # Neighbours with nothing to assess do not make a place certain.
    status = np.where((figures["status"] == NO_TARGET) & (decisive > 0), OK, figures["status"])
    return {
        "pl": figures["pl"],
        "settle_cm": figures["settle_cm"],
        **risk_columns(decisive, status, classing.legend),
        "flags": flag_codes(figures["flags"] & ~int(Flag.RAISED) | raised * int(Flag.RAISED)),
    }


def uncertainty_of(results: Mapping[str, Array] | pd.DataFrame, name: str) -> Array:
    """Ground that its landform rules out has no measured uncertainty. In sums and classes it counts as 0."""
    status = np.asarray(results["status"])
    values = np.asarray(results[name], dtype=float) if name in results else np.full(len(status), np.nan)
    return np.where(np.isnan(values) & (status == NO_TARGET) & (name in results), 0.0, values)


def infer_classing(results: pd.DataFrame) -> Classing:
    """How a finished map was classed, as far as its values show."""
    risk = float_column(results, "risk_calc")
    by_pl, by_hole = (class_indices(float_column(results, name), PL_LIMITS) for name in ("pl", "pl_hole"))
    by_p90 = "pl_p90" in results and bool((risk > np.fmax(by_pl, by_hole)).any())
    return Classing(infer_legend(results), by_p90, by_worst_hole=not (by_hole > risk).any())


def infer_legend(results: pd.DataFrame, recorded: Legend | None = None) -> Legend:
    """The legend that a result's wording comes from. Some share words, so `recorded` breaks a tie."""
    used = results[["risk", "risk_name"]].dropna().drop_duplicates() if {"risk", "risk_name"} <= set(results) else None
    pairs = set() if used is None else set(zip(used["risk"], used["risk_name"]))
    return max(Legend, key=lambda legend: (len(pairs & set(enumerate(LEGENDS[legend].japanese))), legend == recorded))
