"""Cells, area and share by class: per district, per scenario, and for the worst case."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, float_column, object_array, safe_divide, sum_by, text_column
from ..classes import HIGHEST_RISK, IMPROVED, MASKED, NO_DATA, NO_TARGET, POND, Flag, Legend
from ..errors import InputError
from ..evidence.earlier_results import is_on_earlier_pond
from ..fields import FIELDS
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..grading import flag_bits, flag_codes, risk_names
from ..text import tr
from .classification import UNCERTAINTY_FIELDS, uncertainty_of
from .exposure import Exposure

CLASS_KEYS = (*(str(risk) for risk in range(HIGHEST_RISK, -1, -1)), NO_TARGET, MASKED, NO_DATA)
EXPECTED_AREA_FIELDS = {"exp5_km2": "p_over5", "exp15_km2": "p_high"}
_UNASSESSED = np.isin(CLASS_KEYS, (MASKED, NO_DATA))


def class_index(results: pd.DataFrame) -> Array:
    """Each cell's place in CLASS_KEYS. A forced class counts as that class, whatever the status."""
    risk, status = float_column(results, "risk"), object_array(results["status"])
    forced = pd.notna(object_array(results["override"])) if "override" in results else np.zeros(len(risk), dtype=bool)
    cases = [(status == NO_TARGET) & ~forced, np.isin(risk, range(HIGHEST_RISK + 1)), status == MASKED]
    keys = [CLASS_KEYS.index(NO_TARGET), HIGHEST_RISK - np.nan_to_num(risk), CLASS_KEYS.index(MASKED)]
    return np.select(cases, keys, CLASS_KEYS.index(NO_DATA)).astype(int)


def summarize_by_class(
    results: pd.DataFrame, cells: Polygons, districts: Array | None, total_name: str, exposure: Exposure | None = None
) -> pd.DataFrame:
    """A row per district and class, the total last. `districts` names each cell's district.

    Each row also has the part of its area that is expected to lie over PL 5, and over PL 15; and the sums of
    the `exposure`, by its own districts.
    """
    index, area = class_index(results), np.nan_to_num(cells.areas_m2) / 1e6
    expected = {name: area * _chance(results, field) for name, field in EXPECTED_AREA_FIELDS.items()}
    exposure = exposure or Exposure(np.empty(0, dtype=int), None, {})
    exposed_index = np.append(index, CLASS_KEYS.index(NO_DATA))[exposure.cell]
    groups = [(np.zeros(len(index) + len(exposed_index), dtype=int), [total_name])]
    if districts is not None:
        codes, names = pd.factorize(
            districts if exposure.district is None else np.append(districts, exposure.district), sort=True
        )
        groups.insert(0, (codes, list(names)))
    parts = []
    for codes, names in groups:
        key, exposed_key = np.split(codes * len(CLASS_KEYS) + np.append(index, exposed_index), [len(index)])
        shape = (len(names), len(CLASS_KEYS))
        count, km2 = (sum_by(key, values, shape[0] * shape[1]).reshape(shape) for values in (np.ones(len(key)), area))
        parts.append(
            pd.DataFrame(
                {
                    "district": np.repeat(object_array(names), len(CLASS_KEYS)),
                    "class": np.tile(object_array(CLASS_KEYS), len(names)),
                    "cells": count.ravel(),
                    "area_km2": km2.ravel(),
                    "share_pct": 100 * safe_divide(km2, km2.sum(axis=1, keepdims=True)).ravel(),
                    **{
                        name: blank_where(sum_by(key, values, km2.size), np.tile(_UNASSESSED, len(names)))
                        for name, values in expected.items()
                    },
                    **{name: sum_by(exposed_key, values, km2.size) for name, values in exposure.amounts.items()},
                }
            )
        )
    return pd.concat(parts, ignore_index=True)


def _chance(results: pd.DataFrame, field: str) -> Array:
    """The boreholes say nothing of forced cells, so those count as they are classed."""
    override = text_column(results, "override")
    return np.select([override == POND, override == IMPROVED], [1, 0], uncertainty_of(results, field))


def areas_over_limits(table: pd.DataFrame) -> pd.DataFrame:
    """From tallies, for each scenario and district: the area classed over PL 5 and 15, and that expected to be."""
    shape = (-1, len(CLASS_KEYS))
    km2, over5, over15 = (
        float_column(table, name).reshape(shape)[:, ~_UNASSESSED] for name in ("area_km2", *EXPECTED_AREA_FIELDS)
    )
    return table[["scenario", "district"]][:: len(CLASS_KEYS)].assign(
        classed5=km2[:, :2].sum(axis=1), expected5=over5.sum(axis=1), classed15=km2[:, 0], expected15=over15.sum(axis=1)
    )


def match_cells(cells: Polygons, other: Polygons, name: str) -> Array:
    """For each cell, the same cell in another scenario's layer."""
    rows = locate_points(other, cells.centres) if len(other) == len(cells) else np.full(len(cells), -1)
    if len(other) == len(cells):
        # A crescent's centre lies outside it, so layers in the same order are taken as they are.
        rows = np.where(
            np.isclose(cells.bounds, other.bounds, rtol=0, atol=1e-6, equal_nan=True).all(axis=1),
            np.arange(len(cells)),
            rows,
        )
    if (rows < 0).any() or not np.allclose(cells.areas, other.areas[rows], rtol=0.01, atol=0):
        raise InputError(
            tr("{name} is not on the same mesh as the first layer. Assess every scenario on one mesh.", name=name)
        )
    return rows


def worst_case(scenarios: Sequence[pd.DataFrame], names: Sequence[str], legend: Legend) -> pd.DataFrame:
    """The worst of aligned results, with the ponds and warnings of all.

    A scenario with no result for a cell might be the worst, so the cell is unknown unless another gives the top class.
    """

    def stacked(name: str) -> Array:
        return np.array(
            [(text_column if FIELDS[name].kind is str else float_column)(table, name) for table in scenarios]
        )

    risk, computed, pl, status = map(stacked, ("risk", "risk_calc", "pl", "status"))
    # The last key counts most. Of equals, the first scenario is taken.
    severity = (status != NO_TARGET, np.nan_to_num(pl), np.nan_to_num(risk, nan=HIGHEST_RISK - 0.5))
    worst = np.lexsort(-np.array(severity, dtype=float), axis=0)[0], np.arange(risk.shape[1])
    partly_masked = np.isnan(risk[worst]) & (status != MASKED).any(axis=0)
    worst_status = np.where(partly_masked, NO_DATA, status[worst])
    on_pond = (stacked("override") == POND).any(axis=0)
    override = np.where(on_pond, POND, stacked("override")[worst])
    highest = np.fmax.reduce(computed)
    unknown = np.isnan(computed).any(axis=0) & (highest != HIGHEST_RISK)

    def largest(name: str) -> Array:
        """Blank where a scenario that has a result lacks this field."""
        values = np.where(np.isnan(pl), -np.inf, stacked(name)).max(axis=0)
        return blank_where(values, unknown | np.isinf(values))

    flags = np.array([flag_bits(codes) for codes in stacked("flags")])
    flags[computed != highest] &= ~int(Flag.RAISED)
    return pd.DataFrame(
        {
            "pl": largest("pl"),
            "settle_cm": largest("settle_cm"),
            "risk": risk[worst],
            "risk_name": risk_names(risk[worst], worst_status, pd.notna(override), legend),
            "risk_calc": blank_where(highest, unknown),
            "override": override,
            "status": worst_status,
            "flags": flag_codes(np.bitwise_or.reduce(flags)),
            "scenario": object_array(list(names))[worst[0]],
            **{name: largest(name) for name in UNCERTAINTY_FIELDS},
            "pl_hole": blank_where(np.fmax.reduce(stacked("pl_hole")), unknown),
            "old_pond": np.where(np.any([is_on_earlier_pond(table) for table in scenarios], axis=0), 1, np.nan),
        }
    )
