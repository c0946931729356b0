"""Read CSV and Excel files as plain grids of cells."""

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
from typing import Any, NamedTuple

from ..errors import InputError, LiqMapError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..text import tr
from . import limits
from .decoding import decode
from .old_excel import read_xls
from .sources import SourceFile, open_zip, unreadable_file_error

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_XLSX_SIGNATURE = b"PK\x03\x04"
_MERGED_RANGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_UNCALCULATED_FORMULA = re.compile(rb'<c r="\w+"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_TEXT_FORMULA = re.compile(r'="(.*)"')
"""A CSV may hold ="001" so that Excel keeps the zeros."""
_MAX_SHARED_STRINGS = 500_000
_ROWS_PER_PROGRESS_STEP = 1000
_DELIMITERS = ",\t;|"
_DELIMITER_SAMPLE_CHARACTERS = 100_000
_DELIMITER_SAMPLE_LINES = 200
_REFUSAL_BLOW_COUNTS = (50, 60)
_MAX_FRACTION_DENOMINATOR = 300


class MergedSpan(NamedTuple):
    """Cells that are merged sideways. The row and columns count from 0."""

    row: int
    first_column: int
    last_column: int


@dataclass(frozen=True)
class Sheet:
    """The cells of a CSV file or of one worksheet. `rows[0]` is what the user sees as row 1."""

    source: str
    rows: list[list[Any]]
    title: str = ""
    """The worksheet's title. It is empty for a CSV."""
    merged_spans: Sequence[MergedSpan] = ()


class ShownAsFraction(float):
    """A number that Excel shows as a fraction. Where a user types 50/12, Excel stores 4.1667."""

    @property
    def fraction_text(self) -> str:
        """The fraction as it was probably typed: 50/12, not the reduced 25/6."""
        fraction = Fraction(self).limit_denominator(_MAX_FRACTION_DENOMINATOR)
        scale = 1
        for blows in _REFUSAL_BLOW_COUNTS:
            if blows % fraction.numerator == 0 and fraction > 1:
                scale = blows // fraction.numerator
                break
        return f"{fraction.numerator * scale}/{fraction.denominator * scale}"


def read_sheets(source: SourceFile, feedback: Feedback = DEFAULT_FEEDBACK, most_rows: int | None = None) -> list[Sheet]:
    """Read each worksheet of a workbook, or the one grid of a CSV, up to `most_rows` rows.

    The format is found from the file's content, not from its name.
    """
    data = source.read()
    if data.startswith(_XLS_SIGNATURE):
        return [Sheet(f"{source.name} [{title}]", rows[:most_rows], title) for title, rows in read_xls(data).items()]
    if data.startswith(_XLSX_SIGNATURE):
        return _read_workbook(source.name, data, feedback, most_rows)
    text = decode(data)
    del data  # The file may be large.
    if most_rows is not None:
        text = "\n".join(text.split("\n", most_rows)[:most_rows])
    return [Sheet(source.name, _read_delimited(text, feedback))]


def _read_delimited(text: str, feedback: Feedback) -> list[list[Any]]:
    line_count = max(text.count("\n"), text.count("\r") // 2)
    limits.require_within(line_count, limits.TABLE_ROWS, tr("The number of rows"))
    text = text.replace("\r\r\n", "\n").replace("\x00", "")
    delimiter = find_delimiter(text[:_DELIMITER_SAMPLE_CHARACTERS])
    limits.require_within(text.count(delimiter), limits.TABLE_CELLS, tr("The number of cells"))
    # StringIO is avoided because it takes four bytes for each character.
    stream = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline=None)
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = _collect_within_limits(_share_equal_strings(reader), feedback)
    except csv.Error as error:
        raise _unclosed_quote_error(reader.line_num) from error
    if '"' in text:
        for number, row in enumerate(rows, 1):
            if number % _ROWS_PER_PROGRESS_STEP == 0:
                feedback.step(0)
            # After an unclosed quote, the following rows and their delimiters are read as one cell.
            if any("\n" in cell and cell.count(delimiter) >= max(len(row), 3) for cell in row):
                raise _unclosed_quote_error(number)
            row[:] = [_TEXT_FORMULA.sub(r"\1", cell) if cell[:1] == "=" else cell for cell in row]
    return rows


def _share_equal_strings(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    """Make equal cells share one string. A string for every cell would take twenty times the file's size."""
    shared_strings: dict[str, str] = {}
    for row in rows:
        if len(shared_strings) > _MAX_SHARED_STRINGS:
            shared_strings.clear()
        row[:] = map(shared_strings.setdefault, row, row)
        yield row


def _unclosed_quote_error(row: int) -> InputError:
    return InputError(tr("A quotation mark is not closed near row {row}. Correct that row.", row=row))


def find_delimiter(head: str) -> str:
    """Return the delimiter that splits the most lines of `head` into the same number of cells."""
    lines = re.sub(r'"[^"]*"', "", head).splitlines()[:_DELIMITER_SAMPLE_LINES]

    def score(delimiter: str) -> tuple[int, int]:
        """The number of lines that agree, then the number of delimiters in each of them."""
        lines_by_count = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(((line_count, count) for count, line_count in lines_by_count.items()), default=(0, 0))

    return max(_DELIMITERS, key=score)


def _collect_within_limits(rows: Iterable[list[Any]], feedback: Feedback) -> list[list[Any]]:
    collected: list[list[Any]] = []
    cell_count = 0
    for row in rows:
        collected.append(row)
        cell_count += len(row)
        # This test spares translating the message for every row.
        if len(row) > limits.TABLE_COLUMNS:
            limits.require_within(len(row), limits.TABLE_COLUMNS, tr("The number of columns"))
        if len(collected) % _ROWS_PER_PROGRESS_STEP == 1:
            feedback.step(0)
            limits.require_within(len(collected), limits.TABLE_ROWS, tr("The number of rows"))
            limits.require_within(cell_count, limits.TABLE_CELLS, tr("The number of cells"))
    return collected


def _read_workbook(name: str, data: bytes, feedback: Feedback, most_rows: int | None) -> list[Sheet]:
    # lxml shares libxml2 with GDAL, and can crash QGIS.
    os.environ.setdefault("OPENPYXL_LXML", "False")
    try:
        import openpyxl  # It is slow to import, and only workbooks need it.
    except ImportError as error:
        raise InputError(
            tr("Reading xlsx needs the Python library openpyxl. Install it, or save each sheet as CSV.")
        ) from error

    archive = open_zip(io.BytesIO(data), limits.TABLE_BYTES)
    try:
        merged_ranges = {member.filename: _check_part(archive, member) for member in archive.infolist()}
        with warnings.catch_warnings():
            # openpyxl warns about styles and extensions, which are not read here.
            warnings.simplefilter("ignore", UserWarning)
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = []
            for worksheet in book.worksheets:
                worksheet.reset_dimensions()  # Some programs write a false size.
                cell_rows = islice(worksheet.iter_rows(), most_rows)
                rows = _collect_within_limits(map(_displayed_row, cell_rows), feedback)
                spans = _fill_merged_cells(rows, merged_ranges.get(worksheet._worksheet_path, []))
                sheets.append(Sheet(f"{name} [{worksheet.title}]", rows, worksheet.title, spans))
            return sheets
    except LiqMapError:
        raise
    except Exception as error:  # A damaged workbook can make openpyxl raise any kind of error.
        raise unreadable_file_error(error) from error


def _check_part(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> list[bytes]:
    """Check one part of a workbook before openpyxl reads it, and return its merged ranges, such as A1:B2."""
    with archive.open(member) as stream:
        part = stream.read(member.file_size + 1)
    limits.refuse_entities(b"<!ENTITY" in part.replace(b"\x00", b""))
    limits.require_within(part.count(b"<row"), limits.TABLE_ROWS, tr("The number of rows"))
    if _UNCALCULATED_FORMULA.search(part):
        raise InputError(tr("The workbook has formulas that were never calculated. Open it in Excel and save it."))
    return _MERGED_RANGE.findall(part)


def _displayed_row(cells: Iterable[Any]) -> list[Any]:
    row = [_displayed_value(cell) for cell in cells]
    while row and row[-1] is None:
        row.pop()
    return row


def _displayed_value(cell: Any) -> Any:
    """Return the value as the user sees it, where the format changes its meaning: 35%, 001 and 50/12."""
    value = cell.value
    if type(value) in (int, float):
        number_format = cell.number_format or ""
        if number_format.endswith("%") and not number_format.endswith("\\%"):
            return f"{value * 100:.10g}%"
        if re.fullmatch("00+", number_format) and isinstance(value, int):
            return str(value).zfill(len(number_format))
        if value % 1 > 0 and value > 0.004 and re.search(r"[?#0]/[?#\d]", number_format):
            return ShownAsFraction(value)
    return value


def _fill_merged_cells(rows: list[list[Any]], ranges: list[bytes]) -> list[MergedSpan]:
    """Copy each cell that is merged downwards into all its rows. Return the cells that are merged sideways."""
    from openpyxl.utils import range_boundaries

    spans = []
    for reference in ranges:
        # These four count from 1.
        first_column, first_row, last_column, last_row = range_boundaries(reference.decode())
        if last_column > first_column:
            spans.append(MergedSpan(first_row - 1, first_column - 1, last_column - 1))
        if first_row <= len(rows) and first_column <= len(rows[first_row - 1]):
            for row in rows[first_row:last_row]:
                row.extend([None] * (first_column - len(row)))
                row[first_column - 1] = rows[first_row - 1][first_column - 1]
    return spans
