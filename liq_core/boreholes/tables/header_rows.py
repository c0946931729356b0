"""Collect a header of one or more rows, with its merged cells, into the header of each column."""

from __future__ import annotations

from collections.abc import Sequence

from ...files.sheets import Sheet
from .cells import CellKind, classify_cell, field_of, find_labelled_values, row_texts
from .headers import ID_FIELDS, Header, parse_header

_MAX_HEADER_ROWS = 4
_FIELDS_WITH_NUMBERED_COLUMNS = (None, "n", "blows", "penetration", "soil", "fc")


def read_header_rows(sheet: Sheet, start: int) -> tuple[list[Header], int]:
    """The columns' headers if a header starts at the row index `start`, and the index of the row after it."""
    end = start + 1
    while end < len(sheet.rows) and end - start < _MAX_HEADER_ROWS and _continues_header(sheet, start, end):
        end += 1
    return _column_headers(sheet, start, end), end


def has_increasing_numbers(texts: list[str]) -> bool:
    """Whether a row has three or more numbers that increase, as a header with a column for each depth does."""
    numbers = [parse_header((text,)).numbers[:1] for text in texts if classify_cell(text) is CellKind.NUMERIC]
    return len(numbers) > 2 and all(numbers) and numbers == sorted(set(numbers))


def _continues_header(sheet: Sheet, start: int, row_index: int) -> bool:
    """Whether a row holds the units or the sub-headers of the header rows above it."""
    row = sheet.rows[row_index]
    texts = row_texts(row)
    if find_labelled_values(row) and CellKind.NUMERIC in map(classify_cell, texts):
        return False
    above = _column_headers(sheet, start, row_index)
    above += [()] * (len(texts) + 1 - len(above))
    adds_to_header = False
    for column, text in enumerate(texts):
        if not text or text in above[column]:
            continue
        if _is_data_cell(text, column, above):
            return False
        if classify_cell(text) is not CellKind.TEXT or parse_header((text,)).keywords:
            adds_to_header = True
    return adds_to_header


def _is_data_cell(text: str, column: int, above: list[Header]) -> bool:
    """Whether a cell is a value of its column, and so cannot be a sub-header of the headers `above`."""
    group = _nearest_header_to_the_left(above, column)
    kind = classify_cell(text)
    if kind is CellKind.NUMERIC:
        # Numbers are sub-headers only under a header of several columns, such as 0-10 under 打撃回数.
        is_under_group = above[column] == () or above[column + 1] in ((), above[column]) or above[column - 1] == group
        return not (is_under_group and field_of(*group) in _FIELDS_WITH_NUMBERED_COLUMNS)
    if kind is CellKind.TEXT:
        return field_of(*above[column]) in (*ID_FIELDS, "soil") and not field_of(*group, text)
    return False


def _nearest_header_to_the_left(headers: list[Header], column: int) -> Header:
    """The header of this column or, if it has none, that of the nearest column to its left that has one."""
    for header in headers[column::-1]:
        if header:
            return header
    return ()


def _column_headers(sheet: Sheet, start: int, end: int) -> list[Header]:
    """The header of each column in the rows from `start` up to `end`. A merged cell counts for all its columns."""
    rows = [row_texts(row) for row in sheet.rows[start:end]]
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    headers = []
    for column in range(width):
        parts = [row[column] for row in rows]
        for level in reversed(range(len(rows) - 1)):
            if parts[level] or not any(parts[level + 1 :]):
                continue
            merged = [(first, last) for row_index, first, last in sheet.merged_spans if row_index == start + level]
            if merged:
                parts[level] = _merged_text(rows[level], merged, column)
            else:
                parts[level] = _guess_merged_text(rows, level, column, parts)
        headers.append(tuple(dict.fromkeys(filter(None, parts))))
    return headers


def _merged_text(texts: list[str], merged: list[tuple[int, int]], column: int) -> str:
    """The text of the merged cell that extends over a column, or an empty string."""
    for first, last in merged:
        if first < column <= last:
            return texts[first]
    return ""


def _guess_merged_text(rows: list[list[str]], level: int, column: int, parts: list[str]) -> str:
    """The text to the left of a blank header cell, if it seems to have been merged over that cell.

    A CSV does not record merged cells. A text is taken to extend as long as it adds to the sub-headers below it.
    """
    filled_columns = [index for index in range(column) if rows[level][index]]
    if not filled_columns or any(parts[:level]):
        return ""
    group_column = filled_columns[-1]
    lower_rows = rows[level + 1 :]
    for index in range(group_column, column):
        if not any(row[index] for row in lower_rows):
            return ""
    group = rows[level][group_column]
    sub_header = tuple(filter(None, parts[level + 1 :]))
    first_sub_header = [row[group_column] for row in lower_rows if row[group_column]]
    if _are_units_or_datums(first_sub_header) and not _are_units_or_datums(sub_header):
        return ""
    alone = parse_header(sub_header)
    with_group = parse_header((group, *sub_header))
    changes_meaning = with_group._replace(rank=0, keywords=alone.keywords, remark="") != alone._replace(rank=0)
    if alone.field is None or (changes_meaning and not with_group.unclear) or "sample" in with_group.keywords:
        return group
    return ""


def _are_units_or_datums(texts: Sequence[str]) -> bool:
    return all(classify_cell(text) is CellKind.UNIT_OR_DATUM for text in texts)
