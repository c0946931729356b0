"""Assemble logs from the tables of one file or folder: boreholes, tests, strata and laboratory samples."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import float_column, object_array
from ...errors import InputError
from ...text import tr
from ..lab_samples import LAB_FIELDS
from ..problems import Action, Problems
from ..soil_table import SoilTable
from .column_selection import is_elevation_key
from .depth_kinds import resolve_depth_columns
from .headers import DEPTH_FIELDS
from .join import has_depths, join_holes, join_strata, require_log_columns, stack_tables
from .levels import COLLAR_DATUM, elevations_to_depths
from .table_attributes import source_columns, source_name, with_unread_headers

_MAX_GAP_BETWEEN_STRATA_M = 0.1


class LogTables(NamedTuple):
    rows: pd.DataFrame
    """The rows of the logs, before they are checked."""
    samples: list[pd.DataFrame]
    """Laboratory results, to be joined once the intervals are known."""


class _TableKind(Enum):
    TESTS = "tests"
    SAMPLES = "samples"
    STRATA = "strata"
    HOLES = "holes"
    HOLES_WITH_DEPTHS = "holes with depths"
    """A list of positions that also has a depth, such as the length of each borehole."""
    UNKNOWN = "unknown"


def has_tests(table: pd.DataFrame) -> bool:
    return "n" in table or "wsw" in table


def assemble_tables(tables: list[pd.DataFrame], soils: SoilTable, problems: Problems) -> LogTables:
    """Join the tables into logs. A table that cannot be used is a problem, and does not stop the others."""
    tables = _standardise_usable_tables(tables, soils, problems)
    tests_have_soil = any(has_tests(table) and "soil" in table for table in tables)
    by_kind: dict[_TableKind, list[pd.DataFrame]] = {kind: [] for kind in _TableKind}
    for table in tables:
        by_kind[_classify_table(table, tests_have_soil)].append(table)
    tests = by_kind[_TableKind.TESTS]
    strata = by_kind[_TableKind.STRATA]
    holes = by_kind[_TableKind.HOLES] + by_kind[_TableKind.HOLES_WITH_DEPTHS]

    # If there are no tests, the error names what the most likely table lacks.
    for table in tests or strata or tables:
        require_log_columns(table)
    for table in by_kind[_TableKind.UNKNOWN]:
        cause = tr("The table is not one of boreholes, tests, strata or lab results, or it lacks its depths.")
        problems.add(source_name(table), with_unread_headers(cause, table), Action.TABLE_UNUSED)

    logs = stack_tables(tests)
    if strata:
        logs = join_strata(logs, stack_tables(strata))
    if holes:
        logs = join_holes(logs, stack_tables(holes), problems)
    if "lon" not in logs:
        raise InputError(
            tr("No columns hold the position. Head two 経度 and 緯度, or X and Y, or add a table of boreholes.")
        )
    return LogTables(logs, by_kind[_TableKind.SAMPLES])


def _standardise_usable_tables(tables: list[pd.DataFrame], soils: SoilTable, problems: Problems) -> list[pd.DataFrame]:
    """A table's error is listed as a problem. It is raised only if no table of tests remains."""
    collars = collar_elevations(tables)
    usable = []
    errors = []
    for table in tables:
        try:
            usable.append(standardise_depths(table, collars, soils, problems))
        except InputError as error:
            errors.append((source_name(table), error))
    if errors and not any(map(has_tests, usable)):
        _, first_error = errors[0]
        raise first_error
    for source, table_error in errors:
        problems.refuse_file(source, str(table_error))
    return usable


def collar_elevations(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The id, elevation and datum of every row that gives a collar. It is empty if no table needs them."""
    if not any(is_elevation_key(name) for table in tables for name in table):
        return pd.DataFrame()
    columns = ["bh_id", "elev_m", COLLAR_DATUM]
    return stack_tables([table[columns].dropna() for table in tables if COLLAR_DATUM in table])


def standardise_depths(
    table: pd.DataFrame, collars: pd.DataFrame, soils: SoilTable, problems: Problems
) -> pd.DataFrame:
    """The table with its depths in `top_m`, `bottom_m` and `depth_m`, in metres below the collar."""
    # Not every pandas operation keeps `attrs`.
    attributes = table.attrs
    table = elevations_to_depths(table, collars, problems)
    table.attrs = attributes
    if any(field in table for field in (*DEPTH_FIELDS, "thickness")):
        table = resolve_depth_columns(table, soils, problems)
        table.attrs = attributes
    return table


def _classify_table(table: pd.DataFrame, tests_have_soil: bool) -> _TableKind:
    if has_tests(table):
        return _TableKind.TESTS
    if not has_depths(table):
        describes_holes = any(field in table for field in ("lon", "gwl_m", "elev_m"))
        return _TableKind.HOLES if describes_holes else _TableKind.UNKNOWN
    if _holds_samples(table, tests_have_soil):
        return _TableKind.SAMPLES
    if "soil" in table:
        return _TableKind.STRATA
    return _TableKind.HOLES_WITH_DEPTHS if "lon" in table else _TableKind.UNKNOWN


def _holds_samples(table: pd.DataFrame, tests_have_soil: bool) -> bool:
    """Whether a table that has depths but no tests lists laboratory samples, and not strata."""
    if not any(field in table for field in LAB_FIELDS):
        return False
    if "soil" not in table:
        return True
    depth_columns = [column for field, column in source_columns(table).items() if field in DEPTH_FIELDS]
    if any("sample" in column.meaning.keywords for column in depth_columns):
        return True
    if "bottom_m" not in table:
        return tests_have_soil
    # Strata follow one another without gaps. Samples do not.
    bottom_above_m = table["bottom_m"].groupby(object_array(table["bh_id"])).shift().fillna(0).to_numpy()
    has_gap_above = float_column(table, "top_m") > bottom_above_m + _MAX_GAP_BETWEEN_STRATA_M
    return bool(np.mean(has_gap_above) > 0.5)
