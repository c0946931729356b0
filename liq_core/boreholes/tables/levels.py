"""Depths and elevations on any datum, to metres below each hole's collar.

A value that is an elevation waits in `<field>_el`, with its datum in `<field>_on`, until the collar is known.
"""

from __future__ import annotations

import math
import re
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array, text_column
from ...errors import InputError
from ...files.values import normalise_text, parse_column
from ...text import tr
from ..log_values import TEST_OFFSET_M, parse_depth, parse_depth_range
from ..problems import Action, Problems, first_row_per_hole
from .column_selection import Bound, Column
from .headers import DEPTH_FIELDS, FROM_GROUND, METRES, unit_and_datum_words
from .join import keys_for
from .vocabulary import WordKind

ABOVE_TP_M = {"tp": 0.0, "el": 0.0, "ap": -1.1344, "op": -1.3, "yp": -0.8402}
"""The zero of each datum. A.P. is the Arakawa's. The others in use are local, or mean two things."""
_SAME_LEVEL_M = 0.051
_OF_STRATA = frozenset(("depth", "depth_el", "thickness"))
_DATUM_AND_LEVEL = re.compile(r"([^\d▲△]*?)=?\s*([-+±▲△ー]?\s*\d.*)")


def read_levels(table: pd.DataFrame, bound: Bound, problems: Problems) -> None:
    for name in DEPTH_FIELDS:
        for column in bound.get(name, ()):
            _read_depths(table, name, column, bound, problems)
        for column in bound.get(f"{name}_el", ()):
            table[f"{name}_el"], table[f"{name}_on"] = _levels(table, column, problems)
    for name in filter(bound.__contains__, ("elev_m", "height")):
        table[name], table[f"{name}_on"] = _levels(table, bound[name][0], problems)
    _read_water(table, [*bound.get("gwl_m", ()), *bound.get("gwl_m_el", ())], problems)
    _tell_collar_from_row_levels(table, problems)


def _split_level(value: Any) -> tuple[str, Any]:
    """The datum that a cell names, and the rest of it."""
    match = _DATUM_AND_LEVEL.fullmatch(normalise_text(value)) if isinstance(value, str) else None
    if match is None or not match[1]:
        return "", value
    datums = [word.meaning for word in unit_and_datum_words(match[1]) or () if word.kind is WordKind.DATUM]
    if re.fullmatch("(?i)g?h|標高", match[1].strip()):
        datums = ["el"]
    return ("", value) if not datums or datums[0] in FROM_GROUND else (datums[0], match[2].removeprefix("±"))


def _level(value: Any, metres: float) -> float:
    return parse_depth(_split_level(value)[1], metres)


def _levels(table: pd.DataFrame, column: Column, problems: Problems) -> tuple[Array, Array]:
    """Metres, and the datum of each: the cell's own, else the header's. A depth has the datum `gl`."""
    metres, stated = METRES[column.meaning.unit or "m"], column.meaning.datum
    default = stated if column.meaning.is_height or column.meaning.field == "elev_m" else "gl"
    if column.cells.dtype != object:
        return np.where(np.isinf(column.cells), np.nan, column.cells * metres), np.full(
            len(table), default or "el", object
        )
    values, unreadable = parse_column(column.cells, partial(_level, metres=metres))
    problems.add_unreadable_cells(table, unreadable, column.header, column.cells)
    codes, distinct = pd.factorize(column.cells)
    named = ["gl" if re.match(r"(?i)g\.?l", normalise_text(cell)) else _split_level(cell)[0] for cell in distinct]
    if column.meaning.field in ("elev_m", "height"):
        # GL+2.5 is how many write the ground's own height.
        values = np.where(object_array([*named, ""])[codes] == "gl", -values, values)
        named = ["" if datum == "gl" else datum for datum in named]
    own = [default or "el" if not datum or (datum == "el" and default != "gl") else datum for datum in (*named, "")]
    return values, object_array(own)[codes]


def _read_depths(table: pd.DataFrame, name: str, column: Column, bound: Bound, problems: Problems) -> None:
    metres = METRES[column.meaning.unit or "m"]
    if column.cells.dtype != object:
        values, ends = np.where(np.isinf(column.cells), np.nan, column.cells * metres), np.full(len(table), np.nan)
    else:
        values, unreadable = parse_column(column.cells, lambda value: parse_depth_range(value, metres)[0])
        problems.add_unreadable_cells(table, unreadable, column.header, column.cells)
        ends = np.abs(parse_column(column.cells, lambda value: parse_depth_range(value, metres)[1])[0])
    # Depths written as levels: -1.0, -2.0.
    values = np.round(-values if (values < 0).any() and not (values > 0).any() else values, 6) + 0.0
    ranged = ~np.isnan(ends)
    if ranged.any() and name in ("top_m", "bottom_m"):
        table["top_m"], table["bottom_m"] = (
            np.where(ranged, values, float_column(table, "top_m")),
            np.where(ranged, ends, values),
        )
        return
    if ranged.any() and not {"bottom_m", "bottom_m_el"} & {*bound} and (name == "depth" or not _OF_STRATA & {*bound}):
        table["top_m"], table["bottom_m"] = np.where(ranged, values, float_column(table, "top_m")), ends
        values = np.where(ranged, np.nan, values)
    elif ranged.any() and name != "start":
        values = np.where(ranged, np.minimum(values + TEST_OFFSET_M, ends), values)
    table[name] = values


def _read_water(table: pd.DataFrame, columns: list[Column], problems: Problems) -> None:
    """Of several readings, the shallowest."""
    for column in columns:
        values, datum = _levels(table, column, problems)
        is_depth = datum == "gl"
        if column.meaning.datum in FROM_GROUND and _are_levels(values, column.meaning.datum == "gl±", table["bh_id"]):
            values = np.where(
                ["gl" not in normalise_text(cell).lower().replace(".", "") for cell in column.cells] & is_depth,
                -values,
                values,
            )
        table["gwl_m"] = np.fmin(float_column(table, "gwl_m"), np.where(is_depth, values, np.nan))
        if not is_depth.all():
            higher = ~is_depth & ~np.isnan(values) & ~(values <= float_column(table, "gwl_m_el"))
            table["gwl_m_el"] = np.where(higher, values, float_column(table, "gwl_m_el"))
            table["gwl_m_on"] = pd.Series(np.where(higher, datum, text_column(table, "gwl_m_on")), dtype=object)


def _are_levels(water: Array, says_signed: bool, ids: pd.Series) -> bool:
    """Whether minus means below the ground: the header says so, or at least as many holes have it as not."""
    below, above = (ids[signs].nunique() for signs in (water < 0, water > 0))
    return below > 0 and (says_signed or (below >= above and np.nanmax(water) <= -np.nanmin(water)))


def _spread(values: Array, table: pd.DataFrame) -> Array:
    """For each hole with two values or more, how far apart they lie."""
    by_hole = pd.Series(values).groupby(object_array(table["bh_id"]))
    return (by_hole.max() - by_hole.min())[by_hole.count() > 1].to_numpy()


def _tell_collar_from_row_levels(table: pd.DataFrame, problems: Problems) -> None:
    """標高 is the collar's if it is the same all down a hole, and each row's own if it falls as the depth grows."""
    name = "height" if "height" in table else "elev_m"
    if name not in table:
        return
    levels, spread = float_column(table, name), _spread(float_column(table, name), table)
    has_collar = name == "height" and "elev_m" in table
    if (spread > _SAME_LEVEL_M).sum() <= len(spread) / 2:
        collar = levels
    elif depths := [float_column(table, own) for own in DEPTH_FIELDS if own in table]:
        fitting = [
            depth
            for depth in depths
            if np.median(_spread(levels + depth, table).tolist() or [math.inf]) <= _SAME_LEVEL_M
        ]
        if not fitting:
            collar = levels if name == "elev_m" else np.full(len(table), np.nan)
            if name == "height" and not has_collar:
                cause = tr("The elevations change down each hole, but not as its depths do.")
                problems.add(table["source"].iloc[0], cause, Action.COLUMN_UNUSED)
        else:
            collar = np.round(
                pd.Series(levels + fitting[0]).groupby(object_array(table["bh_id"])).transform("median"), 4
            )
    else:
        table["depth_el"], table["depth_on"] = table.pop(name), table.pop(f"{name}_on")
        return
    datum = table.pop(f"{name}_on")
    del table[name]
    if not has_collar:
        table["elev_m"], table["elev_m_on"] = np.asarray(collar), datum


def to_depths(table: pd.DataFrame, collars: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """Every elevation as a depth, and the collar on T.P. `collars` are rows of any table that gives one."""
    if not any(name.endswith("_on") for name in table):
        return table
    table, collar, collar_datum = table.copy(), float_column(table, "elev_m"), text_column(table, "elev_m_on")
    waiting = [name for name in (*DEPTH_FIELDS, "gwl_m") if f"{name}_el" in table]
    if waiting and len(collars):
        keys, own = keys_for(table, collars)
        known = collars[["elev_m", "elev_m_on"]].groupby(own.to_numpy()).first().reindex(keys)
        collar_datum = np.where(np.isnan(collar), object_array(known["elev_m_on"]), collar_datum)
        collar = np.where(np.isnan(collar), float_column(known, "elev_m"), collar)
    for name in waiting:
        level, datum = table.pop(f"{name}_el").to_numpy(), object_array(table.pop(f"{name}_on"))
        given, depth = (
            float_column(table, name),
            np.round(collar - level + _shift(table, collar_datum, datum, problems), 6),
        )
        lost = ~np.isnan(level) & np.isnan(depth) & np.isnan(given)
        if name != "gwl_m" and lost.sum() == (~np.isnan(level)).sum() > 0:
            raise InputError(
                tr("The depths are elevations, and there is no collar height on the same datum. Add a column 孔口標高.")
            )
        cause = tr(
            "The level {value} is an elevation, and the hole has no collar height on its datum.", value="{value}"
        )
        problems.add_rows(table, first_row_per_hole(table, lost), cause, Action.VALUE_UNUSED, level)
        if name == "gwl_m":
            cause = tr("The water's depth and its elevation ({value}) disagree.", value="{value}")
            differs = first_row_per_hole(table, np.abs(given - depth) > _SAME_LEVEL_M)
            problems.add_rows(table, differs, cause, Action.SHALLOWER_USED, level)
            given = np.where(np.abs(given - depth) > _SAME_LEVEL_M, np.minimum(given, depth), given)
        table[name] = np.where(np.isnan(given), depth, given)
    if "elev_m_on" in table:
        datum = object_array(table.pop("elev_m_on"))
        local = ~np.isnan(float_column(table, "elev_m")) & np.isnan(_zero(datum))
        cause = tr("The collar height is on {value}, which cannot be converted to T.P.", value="{value}")
        shown = object_array([str(name).upper() for name in datum]) if local.any() else datum
        problems.add_rows(table, first_row_per_hole(table, local), cause, Action.HEIGHT_UNUSED, shown)
        table["elev_m"] = np.round(float_column(table, "elev_m") + _zero(datum), 6)
    return table


def _zero(datums: Array) -> Array:
    return pd.Series(datums, dtype=object).map(ABOVE_TP_M).to_numpy(float)


def _shift(table: pd.DataFrame, collar_datum: Array, datum: Array, problems: Problems) -> Array:
    """What to add to a difference of two elevations. One that names no datum is taken to be on the other's."""
    unnamed = (collar_datum == "el") | (datum == "el")
    doubtful = (collar_datum == "el") & ~pd.Series(datum, dtype=object).isin(["el", "tp", None]).to_numpy()
    cause = tr("The collar height names no datum. Check that it is on {value}, as the levels are.", value="{value}")
    shown = object_array([str(name).upper() for name in datum]) if doubtful.any() else datum
    problems.add_rows(table, first_row_per_hole(table, doubtful), cause, Action.KEPT, shown)
    return np.where(unnamed | (collar_datum == datum), 0.0, _zero(collar_datum) - _zero(datum))
