"""Summarize maps: the cells, area and share of each class by district, and the worst case of several scenarios."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, float_column, object_array, safe_divide, sum_by, text_column
from ..classes import HIGHEST_RISK, IMPROVED, MASKED, NO_DATA, NO_TARGET, POND, Flag, Legend
from ..errors import InputError
from ..evidence.earlier_results import is_on_earlier_pond
from ..geometry.overlay import locate_points
from ..geometry.polygons import Polygons
from ..grading import flag_bits, flag_codes, risk_names
from ..text import tr
from .classification import UNCERTAINTY_FIELDS, uncertainty_column
from .exposure import Exposure

CLASS_KEYS = (*(str(risk) for risk in range(HIGHEST_RISK, -1, -1)), NO_TARGET, MASKED, NO_DATA)
"""The `class` of each row of a summary: "3" down to "0", and then the three statuses that have no class."""
EXPECTED_AREA_FIELDS = {"exp5_km2": "p_over5", "exp15_km2": "p_high"}
"""The summary's fields of the area expected over PL 5 and over PL 15, each with the map's field of that chance."""
_KEY_IS_UNASSESSED = np.isin(CLASS_KEYS, (MASKED, NO_DATA))


def class_key_indices(results: pd.DataFrame) -> Array:
    """Return each cell's index in `CLASS_KEYS`. An overridden cell counts as its forced class, whatever its status."""
    risk = float_column(results, "risk")
    status = object_array(results["status"])
    is_overridden = pd.notna(text_column(results, "override"))
    has_class = np.isin(risk, range(HIGHEST_RISK + 1))
    indices = np.full(len(risk), CLASS_KEYS.index(NO_DATA))
    indices[status == MASKED] = CLASS_KEYS.index(MASKED)
    indices[has_class] = HIGHEST_RISK - risk[has_class]
    indices[(status == NO_TARGET) & ~is_overridden] = CLASS_KEYS.index(NO_TARGET)
    return indices


def summarize_by_class(
    results: pd.DataFrame, cells: Polygons, districts: Array | None, total_name: str, exposure: Exposure | None = None
) -> pd.DataFrame:
    """Return one row for each district and class. The rows of the whole map come last, under `total_name`.

    `districts` has the name of each cell's district. A row has its number of cells, their area and share, and the
    part of that area that is expected to be over PL 5 and over PL 15. It also has the sums of the `exposure`. A
    building counts in the district where it stands, which may differ from that of its cell.
    """
    if exposure is None:
        exposure = Exposure(cell=np.empty(0, dtype=int), district=None, amounts={})
    cell_class = class_key_indices(results)
    # The cell -1, outside the mesh, picks the class that is appended here.
    exposure_class = np.append(cell_class, CLASS_KEYS.index(NO_DATA))[exposure.cell]
    area_km2 = np.nan_to_num(cells.areas_m2) / 1e6
    expected_km2 = {name: area_km2 * _chance(results, field) for name, field in EXPECTED_AREA_FIELDS.items()}
    exposed_amounts = exposure.amounts

    def summarize(names: list[str], cell_district: Array | int, exposure_district: Array | int) -> pd.DataFrame:
        """The two districts are indices into `names`."""
        row_count = len(names) * len(CLASS_KEYS)
        row_of_cell = cell_district * len(CLASS_KEYS) + cell_class
        row_of_exposure = exposure_district * len(CLASS_KEYS) + exposure_class
        class_km2 = sum_by(row_of_cell, area_km2, row_count).reshape(len(names), len(CLASS_KEYS))
        columns = {
            "district": np.repeat(object_array(names), len(CLASS_KEYS)),
            "class": np.tile(object_array(CLASS_KEYS), len(names)),
            "cells": sum_by(row_of_cell, np.ones(len(row_of_cell)), row_count),
            "area_km2": class_km2.ravel(),
            "share_pct": 100 * safe_divide(class_km2, class_km2.sum(axis=1, keepdims=True)).ravel(),
        }
        row_is_unassessed = np.tile(_KEY_IS_UNASSESSED, len(names))
        for name, values in expected_km2.items():
            columns[name] = blank_where(sum_by(row_of_cell, values, row_count), row_is_unassessed)
        for name, values in exposed_amounts.items():
            columns[name] = sum_by(row_of_exposure, values, row_count)
        return pd.DataFrame(columns)

    tables = []
    if districts is not None:
        all_districts = districts if exposure.district is None else np.append(districts, exposure.district)
        district_index, district_names = pd.factorize(all_districts, sort=True)
        tables.append(summarize(list(district_names), district_index[: len(cells)], district_index[len(cells) :]))
    tables.append(summarize([total_name], 0, 0))
    return pd.concat(tables, ignore_index=True)


def _chance(results: pd.DataFrame, field: str) -> Array:
    """Return a field of chances. The boreholes do not describe overridden cells, so those count as they are classed."""
    override = text_column(results, "override")
    return np.select([override == POND, override == IMPROVED], [1, 0], uncertainty_column(results, field))


def areas_over_limits(table: pd.DataFrame) -> pd.DataFrame:
    """Return, for each scenario and district, the km² classed over PL 5 and PL 15 and the km² expected to be.

    `table` is made of summaries from `summarize_by_class`, with the column `scenario` added.
    """

    def by_class(field: str) -> Array:
        """The shape is (scenarios times districts, classes)."""
        return float_column(table, field).reshape(-1, len(CLASS_KEYS))

    over_15_km2 = by_class("area_km2")[:, CLASS_KEYS.index("3")]
    from_5_to_15_km2 = by_class("area_km2")[:, CLASS_KEYS.index("2")]
    return table[["scenario", "district"]][:: len(CLASS_KEYS)].assign(
        classed5=over_15_km2 + from_5_to_15_km2,
        expected5=by_class("exp5_km2")[:, ~_KEY_IS_UNASSESSED].sum(axis=1),
        classed15=over_15_km2,
        expected15=by_class("exp15_km2")[:, ~_KEY_IS_UNASSESSED].sum(axis=1),
    )


def match_cells(cells: Polygons, other: Polygons, name: str) -> Array:
    """Return, for each cell, the index of the same cell in another scenario's layer, which is called `name`."""
    if len(other) == len(cells):
        # The centre of a crescent lies outside it, so a cell with the same bounds in the same row is taken first.
        is_in_same_row = np.isclose(cells.bounds, other.bounds, rtol=0, atol=1e-6, equal_nan=True).all(axis=1)
        rows = np.where(is_in_same_row, np.arange(len(cells)), locate_points(other, cells.centres))
        if (rows >= 0).all() and np.allclose(cells.areas, other.areas[rows], rtol=0.01, atol=0):
            return rows
    raise InputError(
        tr("{name} is not on the same mesh as the first layer. Assess every scenario on one mesh.", name=name)
    )


def worst_case(scenarios: Sequence[pd.DataFrame], names: Sequence[str], legend: Legend) -> pd.DataFrame:
    """Return each cell's worst result, with the ponds and flags of all scenarios. The tables have the same cell order.

    A scenario with no result for a cell might be the worst one. So that cell is unknown, unless another scenario
    gives it the highest class.
    """

    # These two return arrays of shape (scenarios, cells).
    def numbers_of(field: str) -> Array:
        return np.array([float_column(table, field) for table in scenarios])

    def texts_of(field: str) -> Array:
        return np.array([text_column(table, field) for table in scenarios])

    risks = numbers_of("risk")
    pls = numbers_of("pl")
    statuses = texts_of("status")
    overrides = texts_of("override")
    worst = _worst_scenario(risks, pls, statuses)
    cells = np.arange(len(worst))

    risk = risks[worst, cells]
    # A cell without a class counts as masked only if every scenario masks it.
    status = np.where(np.isnan(risk) & (statuses != MASKED).any(axis=0), NO_DATA, statuses[worst, cells])
    override = np.where((overrides == POND).any(axis=0), POND, overrides[worst, cells])

    computed_risks = numbers_of("risk_calc")
    computed_risk = np.fmax.reduce(computed_risks)
    is_unknown = np.isnan(computed_risks).any(axis=0) & (computed_risk != HIGHEST_RISK)

    def largest(field: str) -> Array:
        """The result is blank where a scenario has a PL but lacks this field."""
        values = np.where(np.isnan(pls), -np.inf, numbers_of(field)).max(axis=0)
        return blank_where(values, is_unknown | np.isinf(values))

    flags = np.array([flag_bits(codes) for codes in texts_of("flags")])
    # That a class was raised matters only in a scenario that gives the worst class.
    flags[computed_risks != computed_risk] &= ~int(Flag.RAISED)
    on_old_pond = np.any([is_on_earlier_pond(table) for table in scenarios], axis=0)
    return pd.DataFrame(
        {
            "pl": largest("pl"),
            "settle_cm": largest("settle_cm"),
            "risk": risk,
            "risk_name": risk_names(risk, status, pd.notna(override), legend),
            "risk_calc": blank_where(computed_risk, is_unknown),
            "override": override,
            "status": status,
            "flags": flag_codes(np.bitwise_or.reduce(flags)),
            "scenario": object_array(list(names))[worst],
            **{field: largest(field) for field in UNCERTAINTY_FIELDS},
            "pl_hole": blank_where(np.fmax.reduce(numbers_of("pl_hole")), is_unknown),
            "old_pond": np.where(on_old_pond, 1, np.nan),
        }
    )


def _worst_scenario(risks: Array, pls: Array, statuses: Array) -> Array:
    """Return the index of each cell's worst scenario. The arguments have the shape (scenarios, cells).

    The class decides first, then PL, and then having a target layer. Of equal scenarios, the first is taken.
    """
    # An unknown class counts as worse than every class except the highest.
    risk_order = np.nan_to_num(risks, nan=HIGHEST_RISK - 0.5)
    # For `lexsort`, the last key decides first.
    keys = np.array([statuses != NO_TARGET, np.nan_to_num(pls), risk_order], dtype=float)
    return np.lexsort(-keys, axis=0)[0]
