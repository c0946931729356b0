"""Values that are spread sideways: one value over several cells, or a column for each depth."""

from __future__ import annotations

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from ...arrays import Array, object_array
from ...errors import InputError
from ...files.values import normalise_text, parse_column, to_labels
from ...text import tr
from ..log_values import parse_n_value
from ..problems import Action, Problems
from .column_selection import Column
from .headers import AT_DEPTH, DEPTH_FIELDS, HOLE_FIELDS, HeaderMeaning

_MIN_COLUMNS_HEADED_BY_DEPTH = 3
_MAX_COLUMNS_OF_ONE_DRIVE = 4
_DRIVE_STEPS_CM = ((0, 10), (10, 20), (20, 30))

_ColumnsByNumber = dict[tuple[float, ...], Column]
"""The columns of one field, by the number or the range in their headers."""


def join_split_cells(columns: list[Column], source: str, problems: Problems) -> list[Column]:
    """Join each column with no header to the one on its left, as in 35 | 40 | 48, 1.15 | ～ | 1.45 or 50 | / | 12."""
    groups: list[list[Column]] = []
    for column in columns:
        if groups and _continues_group(groups[-1], column):
            groups[-1].append(column)
        else:
            groups.append([column])
    joined = []
    for group in groups:
        joined += group if len(group) == 1 else _join_group(group, source, problems)
    return joined


def _continues_group(group: list[Column], column: Column) -> bool:
    has_no_header = re.fullmatch(r"#\d+", column.header) is not None and not column.meaning.corrected
    is_adjacent = group[-1].position == column.position - 1
    return has_no_header and is_adjacent and group[0].meaning.field is not None


def _join_group(group: list[Column], source: str, problems: Problems) -> list[Column]:
    """`group` is a column with a header, followed by columns with none."""
    first = group[0]
    field = first.meaning.field
    texts_by_column = [[normalise_text(text) for text in to_labels(column.cells)] for column in group]
    separator = _separator_between_parts(field, texts_by_column)
    if separator is not None:
        cells = [separator.join(filter(None, parts)).strip("~/") or None for parts in zip(*texts_by_column)]
        return [first._replace(header="\n".join(column.header for column in group), cells=object_array(cells))]
    if field == "blows" and len(group) in (3, 4):
        # The first three are the steps of the drive. A fourth is their total.
        step_ranges = (*_DRIVE_STEPS_CM, ())
        return [column.with_meaning(first.meaning._replace(numbers=step)) for column, step in zip(group, step_ranges)]
    cause = tr(
        'The columns to the right of "{value}" have no header. Give them one, or say what they hold under Column '
        "corrections.",
        value=first.header,
    )
    if field in ("n", "blows", *DEPTH_FIELDS):
        next_values, _ = parse_column(group[1].cells)
        if not np.isnan(next_values).all():
            raise InputError(cause)
    problems.add(source, cause, Action.COLUMN_UNUSED, value=first.header)
    return group


def _separator_between_parts(field: str | None, texts_by_column: list[list[str]]) -> str | None:
    """The text to put between the cells of one value, or None if the columns are not parts of one value."""
    has_column_of_signs = any(set(texts) - {""} in ({"~"}, {"/"}, {"-"}) for texts in texts_by_column)
    if has_column_of_signs:
        return ""
    if field in ("lon", "lat"):
        return " "
    if field in DEPTH_FIELDS and len(texts_by_column) == 2:
        return "~"
    return None


def one_row_per_test(
    columns: list[Column], row_numbers: Array, source: str, problems: Problems
) -> tuple[list[Column], Array]:
    """Turn columns that are numbered by depth, or numbered pairs of a depth and its N, into a row for each test.

    Returns the new columns, and for each new row the number of the row that it came from.
    """
    columns = _read_bare_depth_headers_as_n(columns, source, problems)
    numbered = _numbered_columns_by_field(columns)
    if any(len(numbered.get(field, ())) > 1 for field in DEPTH_FIELDS):
        return _stack_numbered_columns(columns, numbered, row_numbers, numbers_are_depths=False)
    has_depth_column = any(column.meaning.field in DEPTH_FIELDS for column in columns)
    if not has_depth_column and _are_numbered_by_depth(list(numbered.get("n", {}).values())):
        return _stack_numbered_columns(columns, numbered, row_numbers, numbers_are_depths=True)
    return [_unread_if_corrected_n(column) for column in columns], row_numbers


def _numbered_columns_by_field(columns: list[Column]) -> dict[str, _ColumnsByNumber]:
    numbered: dict[str, _ColumnsByNumber] = defaultdict(dict)
    for column in columns:
        meaning = column.meaning
        if meaning.field is None or meaning.field in ("blows", "penetration", *HOLE_FIELDS):
            continue
        if meaning.numbers and not meaning.unclear:
            numbered[meaning.field].setdefault(meaning.numbers, column)
    return numbered


def _unread_if_corrected_n(column: Column) -> Column:
    """N1 and N60 are corrected values, and not what was measured."""
    meaning = column.meaning
    if meaning.field == "n" and meaning.numbers and not meaning.unclear:
        return column.with_meaning(HeaderMeaning())
    return column


def _stack_numbered_columns(
    columns: list[Column], numbered: dict[str, _ColumnsByNumber], row_numbers: Array, numbers_are_depths: bool
) -> tuple[list[Column], Array]:
    """Repeat each row once for each number in the headers, and drop the new rows that hold no value."""
    numbers = sorted({number for by_number in numbered.values() for number in by_number})
    stacked = [_stack_field(by_number, numbers, len(row_numbers)) for by_number in numbered.values()]
    has_value = np.any([~pd.isna(column.cells) for column in stacked], axis=0)
    if numbers_are_depths:
        depths = object_array(["~".join(f"{depth:g}" for depth in depth_range) for depth_range in numbers])
        depth_cells = np.tile(depths, len(row_numbers))
        stacked.append(Column(tr("(the depths in the header)"), HeaderMeaning("depth_m"), depth_cells, position=0))
    stacked_headers = {column.header for by_number in numbered.values() for column in by_number.values()}
    repeated = [
        column._replace(cells=np.repeat(column.cells, len(numbers)))
        for column in columns
        if column.header not in stacked_headers
    ]
    new_columns = [column._replace(cells=column.cells[has_value]) for column in (*repeated, *stacked)]
    return new_columns, np.repeat(row_numbers, len(numbers))[has_value]


def _stack_field(by_number: _ColumnsByNumber, numbers: list[tuple[float, ...]], row_count: int) -> Column:
    """One column that has, for each row in turn, a cell for each of `numbers`."""
    columns = list(by_number.values())
    blank = np.full(row_count, None)
    cells = np.column_stack([by_number[number].cells if number in by_number else blank for number in numbers])
    return Column(
        header="\n".join(column.header for column in columns),
        meaning=columns[0].meaning._replace(numbers=()),
        cells=cells.ravel(),
        position=min(column.position for column in columns),
    )


def _are_numbered_by_depth(columns: list[Column]) -> bool:
    """A few columns numbered 0-10, 10-20 and 20-30, or 1, 2 and 3, may be the steps of one drive instead."""
    are_metres = all(AT_DEPTH in column.meaning.keywords or column.meaning.numbers[0] % 1 for column in columns)
    return len(columns) > 1 and (are_metres or len(columns) > _MAX_COLUMNS_OF_ONE_DRIVE)


def _read_bare_depth_headers_as_n(columns: list[Column], source: str, problems: Problems) -> list[Column]:
    """Columns headed only by a depth are taken as N values, if the table has no other tests and they look like N."""
    bare = [
        column
        for column in columns
        if column.meaning.field is None and column.meaning.numbers and column.meaning.keywords <= {AT_DEPTH}
    ]
    has_tests_or_depths = any(column.meaning.field in ("n", "blows", "wsw", *DEPTH_FIELDS) for column in columns)
    if len(bare) < _MIN_COLUMNS_HEADED_BY_DEPTH or has_tests_or_depths:
        return columns
    values, unreadable = parse_column(np.concatenate([column.cells for column in bare]), parse_n_value)
    mostly_fractions = (values % 1 > 0).sum() > (values % 1 == 0).sum()
    if unreadable.any() or mostly_fractions:
        return columns
    cause = tr("The columns headed only by depths do not say what they hold. Check that they are N values.")
    problems.add(source, cause, Action.KEPT)
    bare_headers = {column.header for column in bare}
    return [
        column.with_meaning(column.meaning._replace(field="n")) if column.header in bare_headers else column
        for column in columns
    ]
