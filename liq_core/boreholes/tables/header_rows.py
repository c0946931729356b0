"""A header of one row or several, with its merged cells, gathered into the parts of each column."""

from __future__ import annotations

from ...files.sheets import Sheet
from .cells import Look, facts_in, field_of, look_of, texts_of
from .headers import IDS, parse_header

Headers = list[tuple[str, ...]]

_MOST_ROWS = 4
_MAY_BE_NUMBERED = (None, "n", "blows", "penetration", "soil", "fc")


def gather_header(sheet: Sheet, start: int) -> tuple[Headers, int]:
    """The header that would start in this row, and the row after it."""
    end = start + 1
    while end < len(sheet.rows) and end - start < _MOST_ROWS and _continues(sheet, start, end):
        end += 1
    return _columns(sheet, start, end), end


def counts_up(texts: list[str]) -> bool:
    """Whether the figures of a row are the depths of a column for each depth."""
    figures = [parse_header((text,)).numbers[:1] for text in texts if look_of(text) is Look.FIGURE]
    return len(figures) > 2 and all(figures) and figures == sorted(set(figures))


def _continues(sheet: Sheet, start: int, index: int) -> bool:
    """Whether a row holds the units or the sub-headers of the rows above it."""
    if facts_in(sheet.rows[index]) and Look.FIGURE in map(look_of, texts_of(sheet.rows[index])):
        return False
    texts, above = texts_of(sheet.rows[index]), _columns(sheet, start, index)
    above += [()] * (len(texts) + 1 - len(above))
    new = [(column, look_of(text)) for column, text in enumerate(texts) if text and text not in above[column]]
    for column, look in new:
        group = next((parts for parts in above[column::-1] if parts), ())
        is_spanned = above[column] == () or above[column + 1] in ((), above[column]) or above[column - 1] == group
        if look is Look.FIGURE and not (is_spanned and field_of(*group) in _MAY_BE_NUMBERED):
            return False
        if look is Look.TEXT and field_of(*above[column]) in (*IDS, "soil") and not field_of(*group, texts[column]):
            return False
    return any(look is not Look.TEXT or parse_header((texts[column],)).names for column, look in new)


def _columns(sheet: Sheet, start: int, end: int) -> Headers:
    rows = [texts_of(row) for row in sheet.rows[start:end]]
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    headers = []
    for column in range(width):
        parts = [row[column] for row in rows]
        for level in reversed(range(len(rows) - 1)):
            if not parts[level] and any(parts[level + 1 :]):
                merged = [(first, last) for row, first, last in sheet.merged_spans if row == start + level]
                spanning = (rows[level][first] for first, last in merged if first < column <= last)
                parts[level] = next(spanning, "") if merged else _group_to_the_left(rows, level, column, parts)
        headers.append(tuple(dict.fromkeys(filter(None, parts))))
    return headers


def _group_to_the_left(rows: list[list[str]], level: int, column: int, parts: list[str]) -> str:
    """A CSV does not say how far a merged cell went. It goes on while it adds to what stands below it."""
    left = next((at for at in range(column - 1, -1, -1) if rows[level][at]), None)
    if (
        left is None
        or any(parts[:level])
        or not all(any(row[at] for row in rows[level + 1 :]) for at in range(left, column))
    ):
        return ""
    group, below = rows[level][left], tuple(filter(None, parts[level + 1 :]))
    under_first = [row[left] for row in rows[level + 1 :] if row[left]]
    if _only_qualify(under_first) and not _only_qualify(below):
        return ""
    alone, grouped = parse_header(below), parse_header((group, *below))
    adds = grouped._replace(rank=0, names=alone.names, remark="") != alone._replace(rank=0) and not grouped.unclear
    return group if alone.field is None or adds or "sample" in grouped.names else ""


def _only_qualify(texts: tuple[str, ...] | list[str]) -> bool:
    return all(look_of(text) is Look.QUALIFIER for text in texts)
