"""Where the tables lie in a sheet: each one's header, the facts around it, and its body."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile, zip_longest
from typing import Any, NamedTuple

from ...errors import InputError
from ...feedback import Feedback
from ...files.sheets import Sheet
from ...files.values import comparable_text, to_label
from ...text import tr
from .cells import Fact, Look, Row, facts_in, field_of, look_of, texts_of
from .column_corrections import ColumnCorrections
from .header_rows import Headers, counts_up, gather_header
from .headers import DEPTH_FIELDS, IDS, parse_header

_HEAD_ROWS, _MOST_ITEMS = 50, 200
# Most first cells are ids, which are too many to read word by word.
_PLAINLY_AN_ID = re.compile(r"[^:：=＝(（]{0,5}\d[^(（]*|[\w.-]+_[0-9a-f]{6}")
_TOTALS = ("合計", "計", "平均", "最大", "最小", "最大値", "最小値", "平均値", "total", "sum", "average")


@dataclass
class Table:
    headers: Headers
    facts: list[Fact] = field(default_factory=list)
    body: list[tuple[int, Row]] = field(default_factory=list)
    """Each row with its number in the sheet."""


class Layout(NamedTuple):
    tables: list[Table]
    remarks: list[str]
    """Titles and footnotes."""
    left_out: list[int]
    """The numbers of the rows that are totals or remarks."""


def find_layout(sheet: Sheet, corrections: ColumnCorrections, feedback: Feedback) -> Layout:
    return _Scan(sheet, corrections).run(feedback)


@lru_cache(maxsize=65_536)
def _is_numeric(cell: Any) -> bool:
    return isinstance(cell, (int, float)) or (isinstance(cell, str) and cell.lstrip("-+ ")[:1].isdigit())


@lru_cache(maxsize=65_536)
def _may_not_be_data(first: Any) -> bool:
    if not isinstance(first, str) or (_PLAINLY_AN_ID.fullmatch(first) and not _is_remark(first)):
        return False
    return (
        look_of(first) is Look.LABEL
        or bool(facts_in([first]))
        or comparable_text(first) in _TOTALS
        or _is_remark(first)
    )


def _is_remark(cell: Any) -> bool:
    return comparable_text(cell).startswith(("#", "※", "注", "*"))


class _Scan:
    def __init__(self, sheet: Sheet, corrections: ColumnCorrections) -> None:
        self._sheet, self._corrections = sheet, corrections
        self._tables, self._remarks, self._left_out = self._layout = Layout([], [], [])
        self._waiting: list[Fact] = []
        self._above: set[str | None] = {*IDS}
        """The facts that stand above their table. Any others stand below it."""

    def run(self, feedback: Feedback) -> Layout:
        rows, index = self._sheet.rows, 0
        while index < len(rows) and (self._tables or index < _HEAD_ROWS):
            if index % 10_000 == 0:
                feedback.step(0)
            row, index = rows[index], index + 1
            first = next(filter(to_label, row), None)
            if first is None:
                continue
            if self._tables and not _may_not_be_data(first) and any(map(_is_numeric, row)):
                self._add_row(index, row)
            else:
                index = self._read_unusual(index - 1, first)
        if self._tables:
            self._tables[-1].facts += self._waiting
        self._lend_facts()
        return self._layout

    def _read_unusual(self, index: int, first: Any) -> int:
        """Returns the next row to read."""
        row = self._sheet.rows[index]
        facts, filled = facts_in(row), list(filter(None, texts_of(row)))
        if not facts and (end := self._read_header(index)):
            return end
        if facts and not (self._tables and len(filled) > 2 and not facts_in(filled[:2])):
            self._waiting += facts
            self._remarks += [text for text in filled if look_of(text) is Look.TEXT]
        elif not self._tables:
            self._remarks.append(" ".join(filled))
        elif comparable_text(first) in _TOTALS or (_is_remark(first) and len(filled) == 1):
            self._remarks.append(filled[0])
            self._left_out.append(index + 1)
        else:
            self._add_row(index + 1, row)
        return index + 1

    def _read_header(self, index: int) -> int | None:
        """If a header starts here, open its table and return the row after the header."""
        texts = texts_of(self._sheet.rows[index])
        looks, named = list(map(look_of, texts)), self._fields([(text,) for text in texts])
        is_title = not any(texts[1:]) or any(re.search("[:：]", text) for text in texts if not field_of(text))
        is_wide = counts_up(texts) and bool(named) and looks[0] is not Look.FIGURE
        if (is_title and len(named) < 2) or (looks.count(Look.FIGURE) > len(named) and not is_wide):
            return None
        if not (named or Look.QUALIFIER in looks or any(parse_header((text,)).names for text in texts)):
            return None
        headers, end = gather_header(self._sheet, index)
        # Below a table, only another whole header ends it.
        if len(self._fields(headers)) + is_wide < 2 or (
            self._tables and not named and headers != self._tables[-1].headers
        ):
            return None
        self._open(headers)
        return end

    def _fields(self, headers: Headers) -> set[str]:
        return {name for parts in self._corrections.applied(self._sheet, headers) if (name := field_of(*parts))}

    def _add_row(self, number: int, row: Row) -> None:
        if self._waiting and self._tables[-1].body and any(fact.field in IDS for fact in self._waiting):
            self._open(self._tables[-1].headers)
        elif self._waiting:
            self._tables[-1].facts += self._waiting
            self._waiting = []
        self._tables[-1].body.append((number, row))

    def _open(self, headers: Headers) -> None:
        if not self._tables:
            self._above |= {fact.field for fact in self._waiting}
        else:
            self._tables[-1].facts += [fact for fact in self._waiting if fact.field not in self._above]
        own, self._waiting = [fact for fact in self._waiting if fact.field in self._above], []
        # A header that is only repeated, as at a page break, starts nothing.
        if own or not self._tables or self._tables[-1].headers != headers:
            self._tables.append(Table(headers, own))

    def _lend_facts(self) -> None:
        """A one-row table that describes a hole gives its values to the table below it, and so do another's facts."""
        for upper, lower in list(zip(self._tables, self._tables[1:])):
            own, others = self._fields(upper.headers), self._fields(lower.headers)
            stated = {fact.field for fact in lower.facts}
            if len(upper.body) == 1 and not own & {*DEPTH_FIELDS, "n"} and not (own & {*IDS} and "bh_id" in others):
                pairs = zip(self._corrections.applied(self._sheet, upper.headers), upper.body[0][1])
                lower.facts += [Fact(parts, cell) for parts, cell in pairs if to_label(cell) and field_of(*parts)]
                lower.facts += [fact for fact in upper.facts if fact.field not in own]
                self._tables[:] = [table for table in self._tables if table is not upper]
            elif upper.headers != lower.headers and not stated & {*IDS}:
                lower.facts += [fact for fact in upper.facts if fact.field not in stated]


def upright(sheet: Sheet) -> Sheet:
    """A table with a row for each item and a column for each test, as lab results come, turned the usual way."""
    rows = [list(filter(None, texts_of(row))) for row in sheet.rows[:_HEAD_ROWS]]

    def item(texts: list[str]) -> str | None:
        words = list(takewhile(lambda text: look_of(text) is not Look.FIGURE, texts))
        return field_of(*words) if 0 < len(words) < min(len(texts), 4) else None

    down = set(map(item, rows))
    if not (down & {*DEPTH_FIELDS} and down & {"n", "blows", "fc", "clay", "d50", "ip", "gamma"}):
        if any(len(texts) > 3 and field_of(texts[0]) in DEPTH_FIELDS and item(texts) for texts in rows):
            raise holes_side_by_side()
        return sheet
    first = next(index for index, texts in enumerate(rows) if len(texts) > 1)
    return replace(
        sheet, rows=[list(column) for column in zip_longest(*sheet.rows[first:_MOST_ITEMS])], merged_spans=()
    )


def holes_side_by_side() -> InputError:
    return InputError(
        tr(
            "Tables with holes side by side are not supported. Put each hole on a sheet of its own, or all of them "
            "one below the other with a column 孔番."
        )
    )
