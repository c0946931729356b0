"""Logs that are already in named columns: a layer's fields, or a DataFrame."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..text import tr
from .checks import COLUMNS, Boreholes, check_rows
from .columns import Column, parse_columns
from .headers import Header, match_headers, recognise
from .importer import require_some
from .positions import locate
from .problems import Problems
from .sheet_log import describe_columns
from .table_join import require_log_columns

_POSITION_FIELDS = ("lon", "lat", "x", "y", "northing", "easting", "datum")


def parse_fields(
    fields: Mapping[str, Any],
    source: str,
    problems: Problems,
    feedback: Feedback,
    picked: Mapping[str, str] | None = None,
    lonlat: Array | None = None,
) -> pd.DataFrame:
    """Typed values. `picked` names a field's column outright; `lonlat` is the position, whatever the columns say."""
    names = list(fields)
    ignored = () if lonlat is None else _POSITION_FIELDS
    chosen = {name: name for name in names if name in COLUMNS and name not in (*ignored, "source", "row")}
    chosen = {
        **{field: name for field, name in chosen.items() if name not in (picked or {}).values()},
        **(picked or {}),
    }
    headers = {
        field: Header(names.index(name), name, (recognise(name) or ("", 0, ""))[2]) for field, name in chosen.items()
    }
    headers.update(match_headers(["" if name in chosen.values() else name for name in names], [*headers, *ignored]))
    if "bh_id" not in headers:
        raise InputError(
            tr(
                "{source} has no field for the borehole id (bh_id or 孔番). Use Prepare boreholes to pick one.",
                source=source,
            )
        )
    renamed = {field: header for field, header in headers.items() if header.text != field}
    if renamed:
        describe_columns(source, renamed, [], feedback)
    columns = {
        field: Column(header.text, header.unit, np.asarray(fields[names[header.position]]))
        for field, header in headers.items()
    }
    rows = parse_columns(
        columns, source, np.arange(1.0, len(columns["bh_id"].cells) + 1), problems, feedback.part(0, 0)
    )
    return locate(rows, None, problems) if lonlat is None else rows.assign(lon=lonlat[:, 0], lat=lonlat[:, 1])


def check_fields(fields: Mapping[str, Any], source: str, feedback: Feedback, lonlat: Array | None = None) -> Boreholes:
    problems = Problems()
    rows = parse_fields(fields, source, problems, feedback, lonlat=lonlat)
    require_log_columns(rows)
    feedback.step(0.3)
    return require_some(check_rows(rows, problems, feedback.part(0.3, 1)))


def boreholes_from_table(table: pd.DataFrame, *, feedback: Feedback = DEFAULT_FEEDBACK) -> Boreholes:
    """Check a table of tests or intervals with `lon` and `lat`, headed as a CSV would be."""
    return check_fields({str(name): table[name] for name in table}, "table", feedback)
