"""CSV and Excel files as plain grids of cells."""

from __future__ import annotations

import csv
import io
import os
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from ..errors import InputError, LiqMapError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..text import tr
from . import limits
from .decoding import decode
from .old_excel import read_xls
from .sources import SourceFile, open_zip, unreadable

_OLE_MARK = b"\xd0\xcf\x11\xe0"
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_UNCALCULATED = re.compile(rb'<c r="\w+"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_EXCEL_TEXT = re.compile(r'="(.*)"')
_MOST_SHARED = 500_000
_ROWS_A_STEP = 1000


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is what the user sees as row 1."""

    source: str
    rows: list[list[Any]]
    title: str = ""
    """Empty for a CSV."""
    merged_spans: Sequence[tuple[int, int, int]] = ()
    """The cells that are merged sideways: their row, first column and last column, each from 0."""


class ShownAsFraction(float):
    """Excel makes 4.1667 of 50/12, and shows it as a fraction."""

    @property
    def fraction_text(self) -> str:
        fraction = Fraction(self).limit_denominator(300)
        whole = next((blows for blows in (50, 60) if blows % fraction.numerator == 0), fraction.numerator)
        scale = whole // fraction.numerator if fraction > 1 else 1
        return f"{fraction.numerator * scale}/{fraction.denominator * scale}"


def read_sheets(source: SourceFile, feedback: Feedback = DEFAULT_FEEDBACK, most_rows: int | None = None) -> list[Sheet]:
    data = source.read()
    if data.startswith(_OLE_MARK):
        return [Sheet(f"{source.name} [{title}]", rows[:most_rows], title) for title, rows in read_xls(data).items()]
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(source.name, data, feedback, most_rows)
    text = decode(data)
    del data
    if most_rows is not None:
        text = "\n".join(text.split("\n", most_rows)[:most_rows])
    return [Sheet(source.name, _read_delimited(text, feedback))]


def _read_delimited(text: str, feedback: Feedback) -> list[list[Any]]:
    lines = max(text.count("\n"), text.count("\r") // 2)
    limits.require_within(lines, limits.TABLE_ROWS, tr("The number of rows"))
    text = text.replace("\r\r\n", "\n").replace("\x00", "")
    delimiter = find_delimiter(text[:100_000])
    limits.require_within(text.count(delimiter), limits.TABLE_CELLS, tr("The number of cells"))
    # Not StringIO, which takes four bytes a character.
    stream = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline=None)
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = _bounded(_sharing_equal_cells(reader), feedback)
    except csv.Error as error:
        raise _unbalanced_quote(reader.line_num) from error
    if '"' in text:
        for number, row in enumerate(rows, 1):
            if number % _ROWS_A_STEP == 0:
                feedback.step(0)
            # An unclosed quote swallows the rows after it, delimiters and all.
            if any("\n" in cell and cell.count(delimiter) >= max(len(row), 3) for cell in row):
                raise _unbalanced_quote(number)
            row[:] = [_EXCEL_TEXT.sub(r"\1", cell) if cell[:1] == "=" else cell for cell in row]
    return rows


def _sharing_equal_cells(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    """Tables repeat their values, and a string for every cell would take twenty times the file's size."""
    seen: dict[str, str] = {}
    for row in rows:
        if len(seen) > _MOST_SHARED:
            seen.clear()
        row[:] = map(seen.setdefault, row, row)
        yield row


def _unbalanced_quote(row: int) -> InputError:
    return InputError(tr("A quotation mark is not closed near row {row}. Correct that row.", row=row))


def find_delimiter(head: str) -> str:
    """The one that splits the most lines into the same number of cells."""
    lines = re.sub(r'"[^"]*"', "", head).splitlines()[:200]

    def agreement(delimiter: str) -> tuple[int, int]:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(((lines_alike, count) for count, lines_alike in counts.items()), default=(0, 0))

    return max(",\t;|", key=agreement)


def _bounded(rows: Iterable[list[Any]], feedback: Feedback) -> list[list[Any]]:
    kept: list[list[Any]] = []
    cells = 0
    for row in rows:
        kept.append(row)
        cells += len(row)
        if len(row) > limits.TABLE_COLUMNS:
            limits.require_within(len(row), limits.TABLE_COLUMNS, tr("The number of columns"))
        if len(kept) % _ROWS_A_STEP == 1:
            feedback.step(0)
            limits.require_within(len(kept), limits.TABLE_ROWS, tr("The number of rows"))
            limits.require_within(cells, limits.TABLE_CELLS, tr("The number of cells"))
    return kept


def _read_workbook(name: str, data: bytes, feedback: Feedback, most_rows: int | None) -> list[Sheet]:
    # lxml shares libxml2 with GDAL, and can crash QGIS.
    os.environ.setdefault("OPENPYXL_LXML", "False")
    try:
        import openpyxl  # slow to import, and only workbooks need it
    except ImportError as error:
        raise InputError(
            tr("Reading xlsx needs the Python library openpyxl. Install it, or save each sheet as CSV.")
        ) from error

    archive = open_zip(io.BytesIO(data), limits.TABLE_BYTES)
    try:
        merged = {member.filename: _scan_part(archive, member) for member in archive.infolist()}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles and extensions, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs write a false size
                rows = _bounded((_shown_row(row) for row in islice(sheet.iter_rows(), most_rows)), feedback)
                spans = _fill_merged(rows, merged.get(sheet._worksheet_path, []))
                sheets.append(Sheet(f"{name} [{sheet.title}]", rows, sheet.title, spans))
            return sheets
    except LiqMapError:
        raise
    except Exception as error:  # openpyxl raises whatever the damaged part provokes
        raise unreadable(error) from error


def _scan_part(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> list[bytes]:
    """Check one part of a workbook before openpyxl sees it, and return its merged ranges."""
    with archive.open(member) as stream:
        part = stream.read(member.file_size + 1)
    limits.refuse_entities(b"<!ENTITY" in part.replace(b"\x00", b""))
    limits.require_within(part.count(b"<row"), limits.TABLE_ROWS, tr("The number of rows"))
    if _UNCALCULATED.search(part):
        raise InputError(tr("The workbook has formulas that were never calculated. Open it in Excel and save it."))
    return _MERGED.findall(part)


def _shown_row(cells: Iterable[Any]) -> list[Any]:
    row = [_shown(cell) for cell in cells]
    while row and row[-1] is None:
        row.pop()
    return row


def _shown(cell: Any) -> Any:
    """The value as the user sees it, where the format changes its meaning: 35% and 001."""
    value = cell.value
    if type(value) in (int, float):
        shape = cell.number_format or ""
        if shape.endswith("%") and not shape.endswith("\\%"):
            return f"{value * 100:.10g}%"
        if re.fullmatch("00+", shape) and isinstance(value, int):
            return str(value).zfill(len(shape))
        if value % 1 > 0 and value > 0.004 and re.search(r"[?#0]/[?#\d]", shape):
            return ShownAsFraction(value)
    return value


def _fill_merged(rows: list[list[Any]], ranges: list[bytes]) -> list[tuple[int, int, int]]:
    """A cell merged downwards speaks for every row it spans. Returns those merged sideways."""
    from openpyxl.utils import range_boundaries

    spans = []
    for reference in ranges:
        column, first, right, last = range_boundaries(reference.decode())
        spans += [(first - 1, column - 1, right - 1)] * (right > column)
        if first <= len(rows) and column <= len(rows[first - 1]):
            for row in rows[first:last]:
                row.extend([None] * (column - len(row)))
                row[column - 1] = rows[first - 1][column - 1]
    return spans
