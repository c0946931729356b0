"""Read logs that are already in named columns: a layer's fields, or a DataFrame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..text import tr
from .checks import COLUMNS, Boreholes, check_rows
from .importer import require_usable_boreholes
from .positions import with_lonlat
from .problems import Problems
from .soil_table import SoilTable
from .tables.assembly import collar_elevations, standardise_depths
from .tables.column_selection import Column, select_columns
from .tables.column_values import parse_columns
from .tables.headers import DEPTH_FIELDS, POSITION_FIELDS, HeaderMeaning, parse_header
from .tables.join import require_log_columns
from .tables.sheet import log_column_mapping
from .tables.wide import one_row_per_test

_ALTERNATIVE_FIELDS = {
    "n": ("n_converted", "blows", "penetration", "wsw", "turns", "nsw"),
    "depth_m": ("depth", "start", "end", "thickness"),
    "elev_m": ("height",),
}
"""The other fields from which each of these can be computed. They are ignored once it has a column."""


def parse_fields(
    fields: Mapping[str, Any],
    source: str,
    problems: Problems,
    feedback: Feedback,
    picked: Mapping[str, str] | None = None,
    lonlat: Array | None = None,
) -> pd.DataFrame:
    """Parse columns of cells, given by name, into a table with LiqMap's field names.

    `picked` maps a LiqMap field to the column that the user chose for it. `lonlat` has the shape (rows, 2). If it is
    given, it is the position of each row, and any columns of coordinates are ignored.
    """
    ignored_fields = set() if lonlat is None else {*POSITION_FIELDS, "datum"}
    columns = _interpret_columns(fields, picked or {}, ignored_fields)
    row_count = len(next(iter(fields.values()))) if fields else 0
    columns, row_numbers = one_row_per_test(columns, np.arange(1.0, row_count + 1), source, problems)
    columns_by_field = select_columns(columns, source, problems)
    if "bh_id" not in columns_by_field and "any_id" not in columns_by_field:
        raise InputError(
            tr(
                "{source} has no field for the borehole id (bh_id or 孔番). Use Prepare boreholes to pick one.",
                source=source,
            )
        )
    columns_by_field["bh_id"] = columns_by_field.pop("any_id", []) or columns_by_field["bh_id"]
    renamed = {field: selected for field, selected in columns_by_field.items() if selected[0].header != field}
    if renamed:
        log_column_mapping(source, renamed, [], feedback)
    table = parse_columns(columns_by_field, source, row_numbers, problems, feedback.part(0, 0))
    if lonlat is None:
        return with_lonlat(table, None, problems)
    table["lon"], table["lat"] = lonlat[row_numbers.astype(int) - 1].T
    return table


def _interpret_columns(
    cells_by_name: Mapping[str, Any], picked: Mapping[str, str], ignored_fields: set[str]
) -> list[Column]:
    """Give each column its meaning: the field that it was picked for or is named after, or else a guess."""
    name_by_field = {
        name: name
        for name in cells_by_name
        if name in COLUMNS and name not in (*ignored_fields, "source", "row", *picked.values())
    }
    name_by_field.update(picked)
    fields_not_to_guess = ignored_fields | _fields_covered_by(set(name_by_field))
    columns = []
    for position, name in enumerate(cells_by_name):
        meanings = [
            parse_header((name,), field) for field, field_column in name_by_field.items() if field_column == name
        ]
        if not meanings:
            guess = parse_header((name,))
            is_usable = guess.field is not None and guess.field not in fields_not_to_guess
            meanings = [guess if is_usable else HeaderMeaning()]
        for meaning in meanings:
            columns.append(Column(name, meaning, np.asarray(cells_by_name[name]), position))
    return columns


def _fields_covered_by(assigned_fields: set[str]) -> set[str]:
    """Return the assigned fields, and the others that they make unnecessary."""
    covered = set(assigned_fields)
    for field in assigned_fields:
        covered.update(_ALTERNATIVE_FIELDS.get(field, ()))
    if {"top_m", "bottom_m", "n"} <= assigned_fields:
        covered |= set(DEPTH_FIELDS) - {"depth_m"}
    return covered


def convert_to_log_rows(tables: Sequence[pd.DataFrame], soils: SoilTable, problems: Problems) -> list[pd.DataFrame]:
    """Give parsed tables the standard depth columns. Any of the tables may hold the collar heights."""
    return [standardise_depths(table, collar_elevations(tables), soils, problems) for table in tables]


def boreholes_from_fields(
    fields: Mapping[str, Any], source: str, feedback: Feedback, lonlat: Array | None = None
) -> Boreholes:
    """Parse and check one table of logs. The arguments are those of `parse_fields`."""
    problems = Problems()
    table = parse_fields(fields, source, problems, feedback, lonlat=lonlat)
    (rows,) = convert_to_log_rows([table], SoilTable.read(), problems)
    require_log_columns(rows)
    feedback.step(0.3)
    boreholes = check_rows(rows, problems, feedback.part(0.3, 1))
    require_usable_boreholes(boreholes)
    return boreholes


def boreholes_from_table(table: pd.DataFrame, *, feedback: Feedback = DEFAULT_FEEDBACK) -> Boreholes:
    """Check a table of tests or intervals that has `lon` and `lat`. Its columns may have any header that a CSV may."""
    return boreholes_from_fields({str(name): table[name] for name in table}, "table", feedback)
