"""The tables of one file or folder, put together as logs: holes, tests, strata and lab samples."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import float_column, object_array
from ...errors import InputError
from ...text import tr
from ..lab_samples import LAB_FIELDS
from ..problems import Action, Problems
from ..soil_table import SoilTable
from .depth_kinds import as_log
from .headers import DEPTH_FIELDS
from .join import has_depths, join_holes, join_strata, require_log_columns, stack_tables, unread_columns
from .levels import to_depths


class LogTables(NamedTuple):
    rows: pd.DataFrame
    samples: list[pd.DataFrame]
    """Lab results, to be joined once the intervals are known."""


def has_tests(table: pd.DataFrame) -> bool:
    return "n" in table or "wsw" in table


def put_together(tables: list[pd.DataFrame], soils: SoilTable, problems: Problems) -> LogTables:
    """A table that cannot be used is listed, and the rest go on."""
    collars, shaped, refusals = collar_elevations(tables), [], []
    for table in tables:
        try:
            shaped.append(standardise_depths(table, collars, soils, problems))
        except InputError as error:
            refusals.append((table["source"].iloc[0], error))
    if not any(map(has_tests, shaped)) and refusals:
        raise refusals[0][1]
    for source, refusal in refusals:
        problems.refuse_file(source, str(refusal))
    tests = [table for table in shaped if has_tests(table)]
    others = [table for table in shaped if not has_tests(table)]
    named = any("soil" in table for table in tests)
    samples = [table for table in others if _holds_samples(table, named)]
    others = [table for table in others if not any(table is own for own in samples)]
    strata = [table for table in others if "soil" in table and has_depths(table)]
    holes = [table for table in others if not has_depths(table) and {"lon", "gwl_m", "elev_m"} & {*table}]
    holes += [table for table in others if "lon" in table and has_depths(table) and "soil" not in table]
    for table in tests or strata or shaped:
        require_log_columns(table)
    for table in (table for table in others if not any(table is own for own in (*strata, *holes))):
        cause = tr("The table is not one of holes, tests, strata or lab results, or it lacks its depths.")
        problems.add(table["source"].iloc[0], cause + unread_columns(table), Action.TABLE_UNUSED)
    logs = join_strata(stack_tables(tests), stack_tables(strata)) if strata else stack_tables(tests)
    logs = join_holes(logs, stack_tables(holes), problems) if holes else logs
    if "lon" not in logs:
        raise InputError(
            tr("No columns hold the position. Head two 経度 and 緯度, or X and Y, or add a table of holes.")
        )
    return LogTables(logs, samples)


def collar_elevations(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    if not any(name.endswith("_el") for table in tables for name in table):
        return pd.DataFrame()
    return stack_tables([table[["bh_id", "elev_m", "elev_m_on"]].dropna() for table in tables if "elev_m_on" in table])


def standardise_depths(
    table: pd.DataFrame, collars: pd.DataFrame, soils: SoilTable, problems: Problems
) -> pd.DataFrame:
    known = table.attrs
    table = to_depths(table, collars, problems)
    table.attrs = known
    if {*DEPTH_FIELDS, "thickness"} & {*table}:
        table = as_log(table, soils, problems)
        table.attrs = known
    return table


def _holds_samples(table: pd.DataFrame, tests_name_the_soil: bool) -> bool:
    """Strata follow one another without gaps. Samples do not."""
    if not has_depths(table) or not {*LAB_FIELDS} & {*table}:
        return False
    if "soil" not in table or any(
        "sample" in own.meaning.names for key, own in table.attrs["columns"].items() if key in DEPTH_FIELDS
    ):
        return True
    if "bottom_m" not in table:
        return tests_name_the_soil
    above = table["bottom_m"].groupby(object_array(table["bh_id"])).shift().fillna(0).to_numpy()
    return bool(np.mean(float_column(table, "top_m") > above + 0.1) > 0.5)
