"""Choose the columns that give each field, where a table has several candidates or gives a value in parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Array
from ...errors import InputError
from ...fields import FIELDS
from ...files.values import parse_column, to_labels
from ...text import mark, short_list, tr
from ..problems import Action, Problems
from .headers import DEPTH_FIELDS, POSITION_FIELDS, HeaderMeaning
from .layout import holes_side_by_side_error

_ESSENTIAL_FIELDS = (*DEPTH_FIELDS, *POSITION_FIELDS, "n", "blows", "penetration", "wsw", "turns", "nsw")
_IMPORTANT_FIELD_BY_KEYWORD = {"water": "gwl_m", "fc": "fc", "datum": "datum", "load": "wsw"}
"""An unread header with one of these keywords is reported, unless another column gives the field."""
_FIELDS_GIVEN_IN_PARTS = ("blows", "penetration", "lon", "lat")
_ELEVATION_SUFFIX = "_el"
OUTSIDE_TABLE = -1
"""The position of a column that does not stand in the table, such as one made from a labelled value."""
FIELD_LABELS = {
    **{name: field.label for name, field in FIELDS.items()},
    "any_id": FIELDS["bh_id"].label,
    "x": mark("X"),
    "y": mark("Y"),
    "northing": mark("X (north)"),
    "easting": mark("Y (east)"),
    "datum": mark("Geodetic datum"),
    "depth": FIELDS["depth_m"].label,
    "depth_m": mark("Depth of the test"),
    "start": mark("Depth at which the test starts"),
    "end": mark("Depth at which the test ends"),
    "thickness": mark("Thickness of the stratum"),
    "height": mark("Elevation"),
    "n_converted": mark("Converted N value"),
    "blows": mark("Blows"),
    "penetration": mark("Penetration"),
    "silt": mark("Silt fraction (%)"),
    "wsw": mark("Load Wsw"),
    "turns": mark("Half-turns Na"),
    "nsw": mark("Half-turns a metre Nsw"),
}


class Column(NamedTuple):
    header: str
    """The name by which a correction refers to the column. Columns that were joined have a line each."""
    meaning: HeaderMeaning
    cells: Array
    position: int = OUTSIDE_TABLE
    """Counted from 0 at the left."""

    @property
    def is_in_table(self) -> bool:
        return self.position != OUTSIDE_TABLE

    def with_meaning(self, meaning: HeaderMeaning) -> Column:
        return self._replace(meaning=meaning)


ColumnsByField = dict[str, list[Column]]
"""The key is the field's name, or its `elevation_key` for a depth that is given as an elevation."""


def elevation_key(field: str) -> str:
    """The name under which a depth field is kept while its values are still elevations."""
    return field + _ELEVATION_SUFFIX


def is_elevation_key(key: str) -> bool:
    return key.endswith(_ELEVATION_SUFFIX)


def field_of_key(key: str) -> str:
    return key.removesuffix(_ELEVATION_SUFFIX)


def select_columns(columns: Sequence[Column], source: str, problems: Problems) -> ColumnsByField:
    """The columns to read for each field that the table has. A choice that cannot be made is an InputError."""
    candidates: ColumnsByField = defaultdict(list)
    for column in columns:
        field = column.meaning.field
        if field is not None:
            is_depth_as_elevation = column.meaning.is_elevation and field in (*DEPTH_FIELDS, "gwl_m")
            candidates[elevation_key(field) if is_depth_as_elevation else field].append(column)
    _separate_test_and_stratum_depths(candidates)
    if "wsw" not in candidates:
        candidates.pop("turns", None)
    if "bh_id" in candidates:
        candidates.pop("any_id", None)
    selected = {}
    for key, field_candidates in candidates.items():
        field_columns = _select_for_field(field_of_key(key), field_candidates, source, problems)
        if field_columns:
            selected[key] = field_columns
    _report_important_unread_columns(columns, {field_of_key(key) for key in candidates}, source, problems)
    return selected


def _report_important_unread_columns(
    columns: Sequence[Column], table_fields: set[str], source: str, problems: Problems
) -> None:
    missing_keywords = {keyword for keyword, field in _IMPORTANT_FIELD_BY_KEYWORD.items() if field not in table_fields}
    for column in columns:
        if column.meaning.field is None and column.meaning.keywords & missing_keywords:
            cause = tr(
                'The header "{value}" is not understood, and may be one that matters. If so, say what it holds under '
                "Column corrections.",
                value="{value}",
            )
            problems.add(source, cause, Action.COLUMN_UNUSED, value=column.header)


def _separate_test_and_stratum_depths(candidates: ColumnsByField) -> None:
    """Of two columns that are both headed 深度, the one beside N is for the tests and the other is for the strata."""
    depths = candidates.get("depth", [])
    tests = candidates.get("n") or candidates.get("blows")
    soils = candidates.get("soil")
    if len(depths) != 2 or not tests or not soils:
        return
    has_repeated_tests = len({column.meaning for column in tests}) < len(tests)
    if has_repeated_tests:
        return
    test_depth, stratum_depth = sorted(depths, key=lambda depth: _separation(depth, tests[0]))
    if _separation(stratum_depth, soils[0]) < _separation(test_depth, soils[0]):
        del candidates["depth"]
        candidates["depth_m"].append(test_depth)
        candidates["bottom_m"].append(stratum_depth)


def _separation(depth: Column, values: Column) -> tuple[bool, int]:
    """A sort key that puts depths to the left of the values first, and then the nearest."""
    return depth.position > values.position, abs(depth.position - values.position)


def _select_for_field(field: str, candidates: list[Column], source: str, problems: Problems) -> list[Column]:
    filled = [column for column in candidates if not pd.isna(column.cells).all()] or candidates[:1]
    selected = _drop_unclear_columns(field, filled, source, problems)
    # Every reading of the water level is used.
    if selected and field != "gwl_m":
        selected = _most_certain_columns(field, selected)
    for column in selected:
        if column.meaning.remark:
            cause = tr(
                'In the header "{header}", "{part}" is not understood. Check that the column is {field}.',
                header=column.header,
                part=column.meaning.remark,
                field=tr(FIELD_LABELS[field]),
            )
            problems.add(source, cause, Action.KEPT, value=column.header)
    return selected


def _drop_unclear_columns(field: str, columns: list[Column], source: str, problems: Problems) -> list[Column]:
    """Leave out the columns whose unit or datum is not understood. It is an error if the table needs one of them."""
    understood = [column for column in columns if not column.meaning.unclear]
    for column in columns:
        if not column.meaning.unclear:
            continue
        cause = tr(
            'In the header "{header}", "{part}" is not understood. Give the unit or the datum under Column '
            "corrections.",
            header=column.header,
            part=column.meaning.unclear,
        )
        may_be_one_part = field in _FIELDS_GIVEN_IN_PARTS or bool(column.meaning.numbers)
        if field in _ESSENTIAL_FIELDS and (not understood or may_be_one_part):
            raise InputError(cause)
        problems.add(source, cause, Action.COLUMN_UNUSED, value=column.header)
    return understood


def _most_certain_columns(field: str, columns: list[Column]) -> list[Column]:
    """A column of the table is preferred to a labelled value, and then a lower rank to a higher one."""

    def uncertainty(column: Column) -> tuple[bool, int]:
        return not column.is_in_table, column.meaning.rank

    lowest = min(map(uncertainty, columns))
    best = [column for column in columns if uncertainty(column) == lowest]
    parts = [column for column in columns if "total" not in column.meaning.keywords]
    if field not in _FIELDS_GIVEN_IN_PARTS or len(parts) < 2 or parts[0] is not best[0]:
        return _require_single_column(field, best)
    if field in ("lon", "lat"):
        return _select_angle_parts(field, best)
    return _select_drive_steps(field, best)


def _select_angle_parts(field: str, columns: list[Column]) -> list[Column]:
    """The columns of degrees, minutes and seconds, or the one column of decimal degrees."""
    units = {column.meaning.unit for column in columns}
    if len(units) == len(columns) and units <= {"", "deg", "min", "sec"} and units & {"min", "sec"}:
        return columns
    # The same position may be given twice: in decimal degrees, and in degrees, minutes and seconds.
    decimal = [column for column in columns if column.meaning.unit in ("", "deg") and _has_fractions(column)]
    return _require_single_column(field, decimal or columns)


def _has_fractions(column: Column) -> bool:
    values, _ = parse_column(column.cells)
    return bool((np.nan_to_num(values) % 1).any())


def _select_drive_steps(field: str, columns: list[Column]) -> list[Column]:
    """The column of the whole drive if there is one, and otherwise the columns of its steps."""
    steps = [column for column in columns if column.meaning.numbers]
    totals = [column for column in columns if not column.meaning.numbers]
    if steps and totals:
        return _require_single_column(field, totals)
    if len({column.meaning.numbers for column in steps}) < len(steps):
        raise holes_side_by_side_error()
    are_unnumbered_steps = len(columns) == 3 and all("each" in column.meaning.keywords for column in columns)
    if steps or are_unnumbered_steps:
        return columns
    return _require_single_column(field, columns)


def _require_single_column(field: str, columns: list[Column]) -> list[Column]:
    """A list of the first column. Columns that are equally likely but differ are an error: no guess is made."""
    first = columns[0]
    different = [column for column in columns[1:] if not _have_same_values(first, column)]
    if not different or field == "notes":
        return [first]
    repeats_header = any(column.header.startswith(f"{first.header}#") for column in different)
    if field in ("n", *DEPTH_FIELDS) and repeats_header:
        raise holes_side_by_side_error()
    raise InputError(
        tr(
            "The columns {columns} could each be {field}. Say which under Column corrections, in the preview. If they "
            "are parts of one value, or belong to different boreholes, this layout is not supported.",
            columns=short_list(column.header for column in (first, *different)),
            field=tr(FIELD_LABELS[field]),
        )
    )


def _have_same_values(first: Column, second: Column) -> bool:
    if first.meaning.unit != second.meaning.unit or first.meaning.datum != second.meaning.datum:
        return False
    return bool((to_labels(first.cells) == to_labels(second.cells)).all())
