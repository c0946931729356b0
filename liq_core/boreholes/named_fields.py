"""Logs that are already in named columns: a layer's fields, or a DataFrame."""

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
from .importer import require_some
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

_STOOD_FOR = {
    "n": ("n_converted", "blows", "penetration", "wsw", "turns", "nsw"),
    "depth_m": ("depth", "start", "end", "thickness"),
    "elev_m": ("height",),
}
"""Once a field is settled, the others that could give it are not looked at."""


def parse_fields(
    fields: Mapping[str, Any],
    source: str,
    problems: Problems,
    feedback: Feedback,
    picked: Mapping[str, str] | None = None,
    lonlat: Array | None = None,
) -> pd.DataFrame:
    """Typed values. `picked` names a field's column outright; `lonlat` is the position, whatever the columns say."""
    ignored = () if lonlat is None else (*POSITION_FIELDS, "datum")
    own = (name for name in fields if name in COLUMNS and name not in (*ignored, "source", "row"))
    chosen = {**{name: name for name in own if name not in (picked or {}).values()}, **(picked or {})}
    settled = {*ignored, *chosen, *(other for field in chosen for other in _STOOD_FOR.get(field, ()))}
    if {"top_m", "bottom_m"} <= {*chosen} and "n" in chosen:
        settled |= {*DEPTH_FIELDS} - {"depth_m"}
    columns = []
    for position, name in enumerate(fields):
        meanings = [parse_header((name,), field) for field, column in chosen.items() if column == name]
        guessed = parse_header((name,))
        for meaning in meanings or [HeaderMeaning() if guessed.field in settled or guessed.field is None else guessed]:
            columns.append(Column(name, meaning, np.asarray(fields[name]), position))
    count = len(next(iter(fields.values()), ()))
    columns, rows = one_row_per_test(columns, np.arange(1.0, count + 1), source, problems)
    bound = select_columns(columns, source, problems)
    if "bh_id" not in bound and "any_id" not in bound:
        raise InputError(
            tr(
                "{source} has no field for the borehole id (bh_id or 孔番). Use Prepare boreholes to pick one.",
                source=source,
            )
        )
    bound["bh_id"] = bound.pop("any_id", []) or bound["bh_id"]
    if renamed := {key: found for key, found in bound.items() if found[0].header != key}:
        log_column_mapping(source, renamed, [], feedback)
    table = parse_columns(bound, source, rows, problems, feedback.part(0, 0))
    if lonlat is None:
        return with_lonlat(table, None, problems)
    table["lon"], table["lat"] = lonlat[rows.astype(int) - 1].T
    return table


def convert_to_log_rows(tables: Sequence[pd.DataFrame], soils: SoilTable, problems: Problems) -> list[pd.DataFrame]:
    return [standardise_depths(table, collar_elevations(tables), soils, problems) for table in tables]


def boreholes_from_fields(
    fields: Mapping[str, Any], source: str, feedback: Feedback, lonlat: Array | None = None
) -> Boreholes:
    problems = Problems()
    (rows,) = convert_to_log_rows(
        [parse_fields(fields, source, problems, feedback, lonlat=lonlat)], SoilTable.read(), problems
    )
    require_log_columns(rows)
    feedback.step(0.3)
    return require_some(check_rows(rows, problems, feedback.part(0.3, 1)))


def boreholes_from_table(table: pd.DataFrame, *, feedback: Feedback = DEFAULT_FEEDBACK) -> Boreholes:
    """Check a table of tests or intervals with `lon` and `lat`, headed as a CSV would be."""
    return boreholes_from_fields({str(name): table[name] for name in table}, "table", feedback)
