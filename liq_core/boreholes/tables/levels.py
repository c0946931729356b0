"""Convert depths and elevations on any datum to metres below each borehole's collar.

This takes two passes, because the collar's elevation may be in another table. `read_levels` keeps each elevation in
the column `elevation_key(field)`, with its datum in `datum_key(field)`. `elevations_to_depths` then converts them.
"""

from __future__ import annotations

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
from .column_selection import Column, ColumnsByField, elevation_key
from .headers import DEPTH_FIELDS, GROUND_DATUMS, METRES_PER_UNIT, unit_and_datum_words
from .join import join_keys
from .table_attributes import source_name
from .vocabulary import WordKind

_DATUM_ABOVE_TP_M = {"tp": 0.0, "el": 0.0, "ap": -1.1344, "op": -1.3, "yp": -0.8402}
"""The zero of each datum above T.P. A.P. is that of the Arakawa. The other datums in use are local or ambiguous."""
_LEVEL_TOLERANCE_M = 0.051
_DATUM_AND_LEVEL = re.compile(r"([^\d▲△]*?)=?\s*([-+±▲△ー]?\s*\d.*)")
_DATUM_SUFFIX = "_on"


def datum_key(field: str) -> str:
    """The name of the column that holds the datum of a field's elevations."""
    return field + _DATUM_SUFFIX


COLLAR_DATUM = datum_key("elev_m")
_WATER_ELEVATION = elevation_key("gwl_m")
_WATER_DATUM = datum_key("gwl_m")


def read_levels(table: pd.DataFrame, selected: ColumnsByField, problems: Problems) -> None:
    """Add the depths, the water level and the collar's elevation to `table`, in metres."""
    for field in DEPTH_FIELDS:
        for column in selected.get(field, ()):
            _read_depths(table, field, column, selected, problems)
        for column in selected.get(elevation_key(field), ()):
            table[elevation_key(field)], table[datum_key(field)] = _parse_levels(table, column, problems)
    for field in ("elev_m", "height"):
        if field in selected:
            table[field], table[datum_key(field)] = _parse_levels(table, selected[field][0], problems)
    for column in (*selected.get("gwl_m", ()), *selected.get(_WATER_ELEVATION, ())):
        _read_water_level(table, column, problems)
    _resolve_height_column(table, problems)


def _split_datum_and_level(cell: Any) -> tuple[str, Any]:
    """The datum of a cell such as T.P.+1.5, and the rest of it. Any other cell gives "" and the whole cell."""
    match = _DATUM_AND_LEVEL.fullmatch(normalise_text(cell)) if isinstance(cell, str) else None
    if match is None or not match[1]:
        return "", cell
    prefix, level = match.groups()
    if re.fullmatch("(?i)g?h|標高", prefix.strip()):
        datums = ["el"]
    else:
        datums = [word.meaning for word in unit_and_datum_words(prefix) or () if word.kind is WordKind.DATUM]
    if not datums or datums[0] in GROUND_DATUMS:
        return "", cell
    return datums[0], level.removeprefix("±")


def _parse_level_m(cell: Any, metres_per_unit: float) -> float:
    _, level = _split_datum_and_level(cell)
    return parse_depth(level, metres_per_unit)


def _datum_in_cell(cell: Any) -> str:
    if re.match(r"(?i)g\.?l", normalise_text(cell)):
        return "gl"
    datum, _ = _split_datum_and_level(cell)
    return datum


def _effective_datum(cell_datum: str, column_datum: str) -> str:
    """A cell's datum comes before its column's, but a plain EL does not replace a datum that the header names."""
    if not cell_datum or (cell_datum == "el" and column_datum != "gl"):
        return column_datum
    return cell_datum


def _numeric_cells_in_metres(column: Column, metres_per_unit: float) -> Array:
    return np.where(np.isinf(column.cells), np.nan, column.cells * metres_per_unit)


def _parse_levels(table: pd.DataFrame, column: Column, problems: Problems) -> tuple[Array, Array]:
    """A column's levels in metres, and the datum of each. A depth has the datum `gl`."""
    meaning = column.meaning
    metres_per_unit = METRES_PER_UNIT[meaning.unit or "m"]
    column_datum = "gl"
    if meaning.is_elevation or meaning.field == "elev_m":
        column_datum = meaning.datum or "el"
    if column.cells.dtype != object:
        return _numeric_cells_in_metres(column, metres_per_unit), np.full(len(table), column_datum, object)
    levels_m, unreadable = parse_column(column.cells, partial(_parse_level_m, metres_per_unit=metres_per_unit))
    problems.add_unreadable_cells(table, unreadable, column.header, column.cells)
    # A blank cell has the code -1, which selects the empty datum at the end.
    codes, distinct_cells = pd.factorize(column.cells)
    cell_datums = [*map(_datum_in_cell, distinct_cells), ""]
    if meaning.field in ("elev_m", "height"):
        # Many logs write the elevation of the ground as GL+2.5, which was parsed as a depth of -2.5.
        levels_m = np.where(object_array(cell_datums)[codes] == "gl", -levels_m, levels_m)
        cell_datums = ["" if datum == "gl" else datum for datum in cell_datums]
    datums = object_array([_effective_datum(datum, column_datum) for datum in cell_datums])
    return levels_m, datums[codes]


def _parse_depth_ranges(table: pd.DataFrame, column: Column, problems: Problems) -> tuple[Array, Array]:
    """The start and the end of each cell such as 1.15～1.45, in metres. A single depth has NaN as its end."""
    metres_per_unit = METRES_PER_UNIT[column.meaning.unit or "m"]
    if column.cells.dtype != object:
        start_m = _numeric_cells_in_metres(column, metres_per_unit)
        end_m = np.full(len(table), np.nan)
    else:
        start_m, unreadable = parse_column(column.cells, lambda cell: parse_depth_range(cell, metres_per_unit)[0])
        problems.add_unreadable_cells(table, unreadable, column.header, column.cells)
        end_m, _ = parse_column(column.cells, lambda cell: parse_depth_range(cell, metres_per_unit)[1])
    if (start_m < 0).any() and not (start_m > 0).any():
        # The depths are written as levels: -1.0, -2.0.
        start_m = -start_m
    # Adding zero turns -0.0 into 0.0.
    return np.round(start_m, 6) + 0.0, np.abs(end_m)


def _read_depths(table: pd.DataFrame, field: str, column: Column, selected: ColumnsByField, problems: Problems) -> None:
    """Set a depth field. A range is the top and bottom of its row, unless other columns give the strata."""
    depth_m, end_m = _parse_depth_ranges(table, column, problems)
    is_range = ~np.isnan(end_m)
    if not is_range.any():
        table[field] = depth_m
        return
    has_bottom_column = "bottom_m" in selected or elevation_key("bottom_m") in selected
    may_have_strata = any(key in selected for key in ("depth", elevation_key("depth"), "thickness"))
    if field in ("top_m", "bottom_m"):
        table["top_m"] = np.where(is_range, depth_m, float_column(table, "top_m"))
        table["bottom_m"] = np.where(is_range, end_m, depth_m)
    elif not has_bottom_column and (field == "depth" or not may_have_strata):
        table["top_m"] = np.where(is_range, depth_m, float_column(table, "top_m"))
        table["bottom_m"] = end_m
        table[field] = np.where(is_range, np.nan, depth_m)
    elif field == "start":
        table[field] = depth_m
    else:
        # The range is the drive of a test.
        table[field] = np.where(is_range, np.minimum(depth_m + TEST_OFFSET_M, end_m), depth_m)


def _read_water_level(table: pd.DataFrame, column: Column, problems: Problems) -> None:
    """Add one column of water levels to those read so far. The shallowest depth and the highest elevation are kept."""
    levels_m, datums = _parse_levels(table, column, problems)
    is_depth = datums == "gl"
    header_datum = column.meaning.datum
    if header_datum in GROUND_DATUMS and _negative_means_below_ground(levels_m, header_datum, table["bh_id"]):
        # A cell such as GL-1.5 has already been given the right sign.
        is_bare_number = ["gl" not in normalise_text(cell).lower().replace(".", "") for cell in column.cells]
        levels_m = np.where(is_depth & is_bare_number, -levels_m, levels_m)
    table["gwl_m"] = np.fmin(float_column(table, "gwl_m"), np.where(is_depth, levels_m, np.nan))
    if not is_depth.all():
        highest_m = float_column(table, _WATER_ELEVATION)
        is_higher = ~is_depth & ~np.isnan(levels_m) & (np.isnan(highest_m) | (levels_m > highest_m))
        table[_WATER_ELEVATION] = np.where(is_higher, levels_m, highest_m)
        table[_WATER_DATUM] = pd.Series(np.where(is_higher, datums, text_column(table, _WATER_DATUM)), dtype=object)


def _negative_means_below_ground(water_m: Array, header_datum: str, hole_ids: pd.Series) -> bool:
    """True if the header is GL±, or if the negative levels are at least as common and as large as the positive."""
    negative_holes = hole_ids[water_m < 0].nunique()
    positive_holes = hole_ids[water_m > 0].nunique()
    if negative_holes == 0:
        return False
    if header_datum == "gl±":
        return True
    return negative_holes >= positive_holes and np.nanmax(water_m) <= -np.nanmin(water_m)


def _range_within_holes(values: Array, table: pd.DataFrame) -> Array:
    """The largest value minus the smallest, for each borehole that has two values or more."""
    by_hole = pd.Series(values).groupby(object_array(table["bh_id"]))
    return (by_hole.max() - by_hole.min())[by_hole.count() > 1].to_numpy()


def _resolve_height_column(table: pd.DataFrame, problems: Problems) -> None:
    """標高 is the collar's elevation if it is constant in a borehole, and that of each row if it falls with depth."""
    field = "height" if "height" in table else "elev_m"
    if field not in table:
        return
    elevation_m = float_column(table, field)
    has_separate_collar = field == "height" and "elev_m" in table
    ranges_m = _range_within_holes(elevation_m, table)
    is_constant_in_holes = (ranges_m > _LEVEL_TOLERANCE_M).sum() <= len(ranges_m) / 2
    if not is_constant_in_holes and not any(depth_field in table for depth_field in DEPTH_FIELDS):
        # The elevations take the place of the depths.
        table[elevation_key("depth")] = table.pop(field)
        table[datum_key("depth")] = table.pop(datum_key(field))
        return
    datums = table.pop(datum_key(field))
    del table[field]
    if has_separate_collar:
        return
    collar_m = elevation_m if is_constant_in_holes else _collar_from_row_elevations(table, elevation_m)
    if collar_m is None and field == "elev_m":
        collar_m = elevation_m
    elif collar_m is None:
        collar_m = np.full(len(table), np.nan)
        cause = tr("The elevations change down each borehole, but not as its depths do.")
        problems.add(source_name(table), cause, Action.COLUMN_UNUSED)
    table["elev_m"] = collar_m
    table[COLLAR_DATUM] = datums


def _collar_from_row_elevations(table: pd.DataFrame, elevation_m: Array) -> Array | None:
    """Elevation plus depth, for the first depth field that makes the sum constant in a borehole. None if none does."""
    for field in DEPTH_FIELDS:
        if field not in table:
            continue
        collar_m = elevation_m + float_column(table, field)
        ranges_m = _range_within_holes(collar_m, table)
        if len(ranges_m) and np.median(ranges_m) <= _LEVEL_TOLERANCE_M:
            median_m = pd.Series(collar_m).groupby(object_array(table["bh_id"])).transform("median")
            return np.asarray(np.round(median_m, 4))
    return None


def elevations_to_depths(table: pd.DataFrame, collars: pd.DataFrame, problems: Problems) -> pd.DataFrame:
    """The table with every elevation converted to a depth, and with the collar on T.P.

    `collars` has the rows of all tables that give a collar's elevation.
    """
    if not any(name.endswith(_DATUM_SUFFIX) for name in table):
        return table
    table = table.copy()
    fields = [field for field in (*DEPTH_FIELDS, "gwl_m") if elevation_key(field) in table]
    if fields:
        collar_m, collar_datums = _collar_of_each_row(table, collars)
        for field in fields:
            _convert_field_to_depths(table, field, collar_m, collar_datums, problems)
    if COLLAR_DATUM in table:
        _convert_collar_to_tp(table, problems)
    return table


def _collar_of_each_row(table: pd.DataFrame, collars: pd.DataFrame) -> tuple[Array, Array]:
    """The collar's elevation and its datum: from the row itself, or else from the borehole's first row in `collars`."""
    collar_m = float_column(table, "elev_m")
    datums = text_column(table, COLLAR_DATUM)
    if not len(collars):
        return collar_m, datums
    row_keys, collar_keys = join_keys(table, collars)
    listed = collars[["elev_m", COLLAR_DATUM]].groupby(collar_keys.to_numpy()).first().reindex(row_keys)
    is_missing = np.isnan(collar_m)
    return (
        np.where(is_missing, float_column(listed, "elev_m"), collar_m),
        np.where(is_missing, object_array(listed[COLLAR_DATUM]), datums),
    )


def _convert_field_to_depths(
    table: pd.DataFrame, field: str, collar_m: Array, collar_datums: Array, problems: Problems
) -> None:
    """Fill the blank depths of a field from its elevations, and remove the elevations."""
    elevation_m = table.pop(elevation_key(field)).to_numpy()
    datums = object_array(table.pop(datum_key(field)))
    _report_collars_without_datum(table, collar_datums, datums, problems)
    stated_m = float_column(table, field)
    converted_m = np.round(collar_m - elevation_m + _datum_difference_m(collar_datums, datums), 6)

    has_elevation = ~np.isnan(elevation_m)
    is_lost = has_elevation & np.isnan(converted_m) & np.isnan(stated_m)
    if field != "gwl_m" and has_elevation.any() and is_lost[has_elevation].all():
        raise InputError(
            tr("The depths are elevations, and there is no collar height on the same datum. Add a column 孔口標高.")
        )
    cause = tr(
        "The level {value} is an elevation, and the borehole has no collar height on its datum.", value="{value}"
    )
    problems.add_rows(table, first_row_per_hole(table, is_lost), cause, Action.VALUE_UNUSED, elevation_m)

    if field == "gwl_m":
        disagrees = np.abs(stated_m - converted_m) > _LEVEL_TOLERANCE_M
        cause = tr("The water's depth and its elevation ({value}) disagree.", value="{value}")
        problems.add_rows(table, first_row_per_hole(table, disagrees), cause, Action.SHALLOWER_USED, elevation_m)
        stated_m = np.where(disagrees, np.minimum(stated_m, converted_m), stated_m)
    table[field] = np.where(np.isnan(stated_m), converted_m, stated_m)


def _convert_collar_to_tp(table: pd.DataFrame, problems: Problems) -> None:
    datums = object_array(table.pop(COLLAR_DATUM))
    collar_m = float_column(table, "elev_m")
    zero_m = _zero_above_tp_m(datums)
    is_on_local_datum = ~np.isnan(collar_m) & np.isnan(zero_m)
    if is_on_local_datum.any():
        cause = tr("The collar height is on {value}, which cannot be converted to T.P.", value="{value}")
        rows = first_row_per_hole(table, is_on_local_datum)
        problems.add_rows(table, rows, cause, Action.HEIGHT_UNUSED, _upper_case(datums))
    table["elev_m"] = np.round(collar_m + zero_m, 6)


def _zero_above_tp_m(datums: Array) -> Array:
    """The height of each datum's zero above T.P., or NaN for a local datum."""
    return pd.Series(datums, dtype=object).map(_DATUM_ABOVE_TP_M).to_numpy(float)


def _datum_difference_m(collar_datums: Array, datums: Array) -> Array:
    """What to add to the collar's elevation minus another. If one names no datum, it is taken to be on the other's."""
    is_same_datum = (collar_datums == "el") | (datums == "el") | (collar_datums == datums)
    return np.where(is_same_datum, 0.0, _zero_above_tp_m(collar_datums) - _zero_above_tp_m(datums))


def _report_collars_without_datum(table: pd.DataFrame, collar_datums: Array, datums: Array, problems: Problems) -> None:
    """A collar that names no datum may be on T.P., so it is doubtful beside levels on another datum."""
    is_other_datum = ~pd.Series(datums, dtype=object).isin(["el", "tp", None]).to_numpy()
    is_doubtful = (collar_datums == "el") & is_other_datum
    if is_doubtful.any():
        cause = tr("The collar height names no datum. Check that it is on {value}, as the levels are.", value="{value}")
        problems.add_rows(table, first_row_per_hole(table, is_doubtful), cause, Action.KEPT, _upper_case(datums))


def _upper_case(datums: Array) -> Array:
    return object_array([str(datum).upper() for datum in datums])
