"""Columns of cells as typed, to columns of numbers in the engine's units."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, floats, objects
from ..errors import InputError
from ..feedback import Feedback
from ..files.values import compact, degrees, is_blank, labels, number, parse_column
from ..text import tr
from .log_values import TEST_OFFSET_M, age_of, depth_range, n_value, typed_depth, typed_n, typed_plasticity
from .problems import Problems

_DENSITY_UNITS = r"kn/m3|tf?/m3|g/cm3"
_PARSERS: dict[str, Callable[[Any], float]] = {
    "lon": degrees,
    "lat": degrees,
    **dict.fromkeys(("x", "y", "northing", "easting"), partial(number, units="m")),
    **dict.fromkeys(("top_m", "bottom_m", "gwl_m"), typed_depth),
    **dict.fromkeys(("depth_m", "start"), lambda value: depth_range(value)[0]),
    "n": typed_n,
    "gwl_est": number,
    "penetration": partial(number, units="cm"),
    **dict.fromkeys(("fc", "clay"), partial(number, units="%")),
    **dict.fromkeys(("d50", "d10"), partial(number, units="mm")),
    "ip": typed_plasticity,
    "gamma": partial(number, units=_DENSITY_UNITS),
    "elev_m": lambda value: number(re.sub(r"^(t\.?p|e\.?l|h)\.?=?", "", compact(value)), "m"),
}
_DEPTHS = ("top_m", "bottom_m", "depth_m", "start")


class Column(NamedTuple):
    header: str
    unit: str
    cells: Array


def parse_columns(
    columns: dict[str, Column], source: str, row_numbers: Array, problems: Problems, feedback: Feedback
) -> pd.DataFrame:
    """Only the fields that the table has, with `source` and `row`."""
    table = pd.DataFrame({"source": source, "row": row_numbers})
    for name in ("bh_id", "bh_name", "soil", "notes", "datum"):
        if name in columns:
            table[name] = pd.Series(labels(columns[name].cells), dtype=object)
    if "age" in columns:
        codes, names = pd.factorize(objects(columns["age"].cells))
        table["age"] = pd.Series(objects([*map(age_of, names), None])[codes], dtype=object)
    if "soil" in table:
        table["soil"] = table["soil"].mask(table["soil"].isin([s for s in table["soil"].unique() if is_blank(s)]))
    for name, column in columns.items():
        if name in _PARSERS:
            feedback.step(0)
            table[name] = _numbers(name, column, table, problems)
    _read_depths(table, columns)
    _read_water(table, columns, problems)
    _read_soil_values(table, columns)
    return table


def _numbers(name: str, column: Column, table: pd.DataFrame, problems: Problems) -> Array:
    if column.cells.dtype.kind in "fiu":
        return np.where(np.isinf(column.cells), np.nan, column.cells)
    values, unreadable = parse_column(column.cells, _PARSERS[name])
    cause = tr('"{value}" in the column {column} cannot be read.', value="{value}", column=column.header)
    if name == "n":
        cause += " " + tr("If Excel made it a date, format the column as text and type it again.")
    problems.add_rows(table, unreadable, cause, tr("Value not used"), column.cells)
    return values


def _per_metre(unit: str) -> float:
    return 1000.0 if "mm" in unit else 100.0 if "cm" in unit else 1 / 0.3048 if "ft" in unit else 1.0


def _all_negative(values: Array) -> bool:
    return bool((values < 0).any() and not (values > 0).any())


def _read_depths(table: pd.DataFrame, columns: dict[str, Column]) -> None:
    for name in _DEPTHS:
        if name not in columns:
            continue
        values = floats(table, name)
        # Depths written as levels: -1.0, -2.0.
        scale = (-1 if _all_negative(values) else 1) / _per_metre(columns[name].unit)
        table[name] = values = values * scale + 0.0
        if name in ("depth_m", "start") and columns[name].cells.dtype == object:
            ends = np.abs(parse_column(columns[name].cells, lambda value: depth_range(value)[1])[0] * scale)
            ranged = ~np.isnan(ends)
            if ranged.any() and "bottom_m" not in columns:
                table["top_m"] = np.where(ranged, values, floats(table, "top_m"))
                table["bottom_m"] = ends
                table[name] = np.where(ranged, np.nan, values)
            elif ranged.any():
                table[name] = np.where(ranged & (name == "depth_m"), np.minimum(values + TEST_OFFSET_M, ends), values)
    if "start" in table:
        table["depth_m"] = pd.Series(floats(table, "depth_m")).fillna(table["start"] + TEST_OFFSET_M)


def _read_water(table: pd.DataFrame, columns: dict[str, Column], problems: Problems) -> None:
    if "gwl_m" not in columns:
        return
    column = columns["gwl_m"]
    water = floats(table, "gwl_m") / _per_metre(column.unit)
    if re.search(r"標高|t\.?p|^e\.?l", column.unit):
        height = table.groupby("bh_id")["elev_m"].transform("first").to_numpy(float) if "elev_m" in table else math.nan
        cause = tr("The water level is an elevation, and the hole has no collar height.")
        problems.add_rows(table, ~np.isnan(water) & np.isnan(height), cause, tr("Value not used"))
        water = height - water
    elif "gl" in column.unit.replace(".", "") and _are_levels(water, "±" in column.unit, table["bh_id"]):
        plain = np.array(["gl" not in compact(cell) for cell in column.cells])
        water = np.where(plain, -water, water)
    table["gwl_m"] = water


def _are_levels(water: Array, says_signed: bool, ids: pd.Series) -> bool:
    """Whether minus means below the ground: the header says so, or at least as many holes have it as not."""
    below, above = (ids[signs].nunique() for signs in (water < 0, water > 0))
    return below > 0 and (says_signed or (below >= above and np.nanmax(water) <= -np.nanmin(water)))


def _read_soil_values(table: pd.DataFrame, columns: dict[str, Column]) -> None:
    if "gamma" in table:
        # No soil weighs under 3.5 kN/m³ or over 3.5 t/m³, so the size tells the unit.
        gamma = floats(table, "gamma")
        gamma = np.where(gamma > 500, gamma / 1000, gamma) if "kg" in columns["gamma"].unit else gamma
        table["gamma"] = np.where((gamma > 0) & (gamma < 3.5), np.round(gamma * 9.8, 6), gamma)
    if "fc" in table:
        fc = floats(table, "fc")
        stated = "%" in columns["fc"].unit
        if not stated and ((fc > 0) & (fc < 1)).sum() >= 3 and np.nanmax(fc) <= 1:
            raise InputError(
                tr(
                    "Every value in {column} is 1 or less, so it may be a fraction. Give the fines content in percent, "
                    "with (%) in the header.",
                    column=columns["fc"].header,
                )
            )
    if "penetration" in table and "n" in table and re.search("打撃|blows", compact(columns["n"].header)):
        length = floats(table, "penetration")
        in_mm = "mm" in columns["penetration"].unit or (length == 300).sum() > (length == 30).sum()
        table["n"] = [n_value(*pair) for pair in zip(table["n"], length / (10 if in_mm else 1))]
