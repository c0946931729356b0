"""Read a table by mesh code, such as a download from J-SHIS, and join it to the cells that lie in its squares."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, object_array, take_or_blank
from ..errors import InputError
from ..evidence.landform import is_landform_code_header, landform_name_of_code
from ..feedback import SILENT, Feedback
from ..files.downloads import is_archive, list_table_files, read_excerpt, read_first_lines
from ..files.sheets import Sheet, read_sheets
from ..files.sources import SourceFile
from ..files.values import comparable_text, is_blank, parse_column, to_label, to_labels
from ..geometry.geodesy import in_japan, jgd_to_tokyo
from ..geometry.mesh import mesh_code_numbers
from ..geometry.mesh_size import MeshSize
from ..geometry.polygons import Polygons
from ..text import short_list, tr
from .mesh_header import Header, find_header, match_code

STREAMED_FROM_BYTES = 2_000_000
"""A text file of this size or more is not read whole: only its rows near the cells are kept."""
_KILOMETRE_DIGITS = 8
"""The first 8 digits of a mesh code name its 1 km square."""
_DROP_PUNCTUATION = str.maketrans("", "", " \"'=-.,")
_QUARTER_ENDINGS = {first + second for first in "1234" for second in "1234"}
"""The last two digits of a 250 m code. A 100 m code can end in any two digits."""
_MAX_TEXTS_PER_NUMBER = 0.1
_MAX_NAMES_LISTED = 30
_ROWS_PER_CANCEL_CHECK = 20_000


@dataclass(frozen=True)
class MeshTable:
    """A table of mesh squares. `codes` and each of the `columns` have one entry per row."""

    codes: Array
    size: MeshSize
    on_tokyo_datum: bool
    columns: dict[str, Array]
    unread_row_count: int = 0
    """The number of rows that were not read, because they are far from the cells."""


class _LocatedTable(NamedTuple):
    """A worksheet or text file in which a header with mesh codes was found."""

    source: SourceFile
    sheet: Sheet
    header: Header
    is_whole: bool
    """If this is false, `sheet` has only the first rows of a large file."""

    @property
    def name(self) -> str:
        """The title of the worksheet, or the path of the file inside its archive."""
        file_name = self.source.name
        if self.sheet.source != file_name:
            # A worksheet's source is written as "file [title]".
            return self.sheet.source[len(f"{file_name} [") : -1]
        return file_name.partition("/")[2] or file_name

    def is_called(self, name: str) -> bool:
        """Return whether this is the table's name. The folder and the extension may be left out."""
        path = PurePosixPath(self.name)
        return comparable_text(name) in {comparable_text(form) for form in (path, path.name, path.stem)}


class _DataRows(NamedTuple):
    """The rows that have a mesh code. Each is at least as long as the header."""

    rows: list[list[Any]]
    codes: list[str]
    has_tokyo_suffix: bool


def read_mesh_table(
    path: str | Path,
    size: MeshSize | None,
    code_column: str | None,
    feedback: Feedback,
    near: Polygons | None = None,
    sheet: str | None = None,
) -> MeshTable:
    """Read a table by mesh code from a text file, a workbook or an archive.

    `size` is needed only for 10-digit codes, which may mean 250 m or 100 m. `code_column` names the column of codes,
    if its heading is unusual. Of a large file, only the rows `near` these cells are read. `sheet` chooses one of a
    workbook's worksheets or an archive's files.
    """
    path = Path(path)
    with ExitStack() as stack:
        located: list[_LocatedTable] = []
        for source in list_table_files(path, stack):
            located += _locate_tables(source, code_column, path, feedback, may_stream=near is not None)
        if not located:
            raise InputError(
                tr(
                    "{file} has no column of mesh codes of 8 to 12 digits. Head it mesh_code or メッシュコード, or "
                    "give its name. If Excel turned the codes into 5.3E+09, export them again as text.",
                    file=path.name,
                )
            )
        if sheet:
            located = _tables_called(sheet, located)
        is_near_cells = _code_filter(near)
        tables = []
        for done, table in enumerate(located):
            stage = feedback.part(done / len(located), (done + 1) / len(located))
            tables.append(_read_table(table, size, is_near_cells, stage))
    merged = _merge_tiles(tables)
    if merged is not None:
        return merged
    names = [table.name for table in located]
    if is_archive(path):
        raise InputError(
            tr(
                "The archive holds several tables: {names}. Enter the name of one.",
                names=short_list(names, _MAX_NAMES_LISTED),
            )
        )
    feedback.warn(
        tr(
            "The worksheet {first} is used. To use another, enter its name: {others}",
            first=names[0],
            others=short_list(names[1:], _MAX_NAMES_LISTED),
        )
    )
    return tables[0]


def read_column_names(path: Path) -> list[str]:
    """Return the names of the value columns of a file's first table. Only the first rows of a large file are read."""
    with ExitStack() as stack:
        for source in list_table_files(path, stack):
            located = _locate_tables(source, None, path, SILENT, may_stream=True)
            if located:
                header = located[0].header
                return [name for column, name in enumerate(header.names) if name and column != header.code_column]
    return []


def _locate_tables(
    source: SourceFile, code_heading: str | None, path: Path, feedback: Feedback, *, may_stream: bool
) -> list[_LocatedTable]:
    """Return the tables by mesh code in one file. `path` is that file, or the archive that holds it."""
    is_whole = not may_stream or source.size < STREAMED_FROM_BYTES or source.suffix.startswith(".xls")
    try:
        sheets = read_sheets(source if is_whole else read_first_lines(source), feedback.part(0, 0))
    except InputError as error:
        # Downloads come with notes, which need not be tables.
        if is_archive(path) and source.suffix == ".txt":
            return []
        raise InputError(f"{source.name}: {error}") from error
    located = []
    for sheet in sheets:
        header = find_header(sheet.rows, code_heading)
        if header is not None:
            located.append(_LocatedTable(source, sheet, header, is_whole))
    return located


def _tables_called(name: str, located: list[_LocatedTable]) -> list[_LocatedTable]:
    matching = [table for table in located if table.is_called(name)]
    if not matching:
        names = short_list([table.name for table in located], _MAX_NAMES_LISTED)
        raise InputError(tr("No table is called {name}. Choose from: {names}", name=name, names=names))
    return matching


def _code_filter(cells: Polygons | None) -> Callable[[str], bool]:
    """Return a test of whether a code lies in a 1 km square of the cells, on either datum.

    Text that is not a code also passes the test, so that the header is kept and bad rows are reported.
    """
    centres = np.empty((0, 2)) if cells is None else cells.centres[in_japan(*cells.centres.T)]
    squares = {
        str(code)
        for points in (centres, jgd_to_tokyo(centres))
        for code in np.unique(mesh_code_numbers(points, MeshSize.KM1)).tolist()
    }

    def is_near_cells(text: str) -> bool:
        square = text[:_KILOMETRE_DIGITS]
        if not square.isdecimal():
            square = text.translate(_DROP_PUNCTUATION)[:_KILOMETRE_DIGITS]
        return square in squares or not square.isdecimal()

    return is_near_cells


def _read_table(
    table: _LocatedTable, size: MeshSize | None, is_near_cells: Callable[[str], bool], feedback: Feedback
) -> MeshTable:
    if table.is_whole:
        return _parse_sheet(table.sheet, table.header, count(1), size, feedback)
    excerpt = read_excerpt(table.source, table.header.code_column, is_near_cells, feedback.part(0, 0.8))
    sheet = read_sheets(excerpt.source, feedback.part(0.8, 0.8))[0]
    mesh_table = _parse_sheet(sheet, table.header, excerpt.line_numbers, size, feedback.part(0.8, 1))
    return replace(mesh_table, unread_row_count=excerpt.skipped_line_count)


def _merge_tiles(tables: list[MeshTable]) -> MeshTable | None:
    """Merge tables that have the same columns and no code in common, as tiles of a download do. Else return None."""
    layouts = {(table.size, table.on_tokyo_datum, *table.columns) for table in tables}
    codes = np.concatenate([np.unique(table.codes) for table in tables])
    if len(layouts) > 1 or len(np.unique(codes)) < len(codes):
        return None
    return replace(
        tables[0],
        codes=np.concatenate([table.codes for table in tables]),
        columns={name: np.concatenate([table.columns[name] for table in tables]) for name in tables[0].columns},
        unread_row_count=sum(table.unread_row_count for table in tables),
    )


def _parse_sheet(
    sheet: Sheet, header: Header, row_numbers: Iterable[int], size: MeshSize | None, feedback: Feedback
) -> MeshTable:
    """Turn the rows into a table. `row_numbers` gives each row's number in the file, for messages."""
    data = _data_rows(sheet, header, row_numbers, feedback)
    columns: dict[str, Array] = {}
    for column, name in enumerate(header.names):
        feedback.step(0.5)
        if not name or column == header.code_column:
            continue
        if name in columns:
            raise InputError(tr("Two columns are named {name}. Rename one.", name=name))
        columns[name] = _as_numbers_or_text(name, object_array([row[column] for row in data.rows]), feedback)
    if header.is_jshis and any(re.fullmatch("(.*_)?SI", name) for name in columns):
        feedback.warn(
            tr("In J-SHIS tables, SI and AVE_SI are the seismic intensity. Choose that unit, not the SI value.")
        )
    table = MeshTable(
        codes=np.array(data.codes, dtype=np.int64),
        size=_mesh_size(data.codes, size, header),
        on_tokyo_datum=data.has_tokyo_suffix or header.on_tokyo_datum,
        columns=columns,
    )
    _refuse_conflicting_rows(table)
    return table


def _data_rows(sheet: Sheet, header: Header, row_numbers: Iterable[int], feedback: Feedback) -> _DataRows:
    code_column = header.code_column
    width = len(header.names)
    # A worksheet may have notes beside the table. In a text file, extra cells mean that the columns have shifted.
    is_worksheet = sheet.source.endswith("]")
    rows = []
    codes = []
    lengths = set()
    suffixes = set()
    skipped_numbers = []
    for index, (row_number, row) in enumerate(islice(zip(row_numbers, sheet.rows), header.first_data_row, None)):
        if index % _ROWS_PER_CANCEL_CHECK == 0:
            feedback.step(0.3)
        match = match_code(row[code_column]) if code_column < len(row) else None
        if match is None:
            if any(map(to_label, row)):
                skipped_numbers.append(row_number)
            continue
        if not is_worksheet and any(map(to_label, row[width:])):
            raise InputError(
                tr("Row {row} has more cells than the header. Remove the stray separator.", row=row_number)
            )
        digits, suffix = match.groups()
        rows.append(row if len(row) >= width else row + [None] * (width - len(row)))
        codes.append(digits)
        lengths.add(len(digits))
        suffixes.add(suffix)
    if skipped_numbers:
        feedback.warn(
            tr(
                "{count:,} rows have no mesh code and are left out: rows {rows}",
                count=len(skipped_numbers),
                rows=short_list(skipped_numbers),
            )
        )
    if len(lengths) > 1 or len(suffixes) > 1:
        raise InputError(tr("The mesh codes differ in length or datum. Put each kind in a file of its own."))
    return _DataRows(rows, codes, has_tokyo_suffix=any(suffixes))


def _mesh_size(codes: list[str], stated_size: MeshSize | None, header: Header) -> MeshSize:
    digit_count = len(codes[0])
    if stated_size is not None:
        if stated_size.digits != digit_count:
            raise InputError(
                tr(
                    "A {size} code has {digits} digits, but the table's have {found}.",
                    size=stated_size.title,
                    digits=stated_size.digits,
                    found=digit_count,
                )
            )
        return stated_size
    possible_sizes = [size for size in MeshSize if size.digits == digit_count]
    if len(possible_sizes) == 1:
        return possible_sizes[0]
    return _size_of_ten_digit_codes(codes, header)


def _size_of_ten_digit_codes(codes: list[str], header: Header) -> MeshSize:
    endings = {code[_KILOMETRE_DIGITS:] for code in codes}
    if not endings <= _QUARTER_ENDINGS:
        return MeshSize.M100
    if header.ten_digit_size is not None:
        return header.ten_digit_size
    if header.is_jshis:
        return MeshSize.M250
    # A 100 m table is very unlikely to hold just the sixteen squares 11 to 44 of several kilometre squares.
    if endings == _QUARTER_ENDINGS and len({code[:_KILOMETRE_DIGITS] for code in codes}) > 1:
        return MeshSize.M250
    raise InputError(tr("These 10-digit codes could be 250 m or 100 m squares. Choose the table's mesh size."))


def _as_numbers_or_text(name: str, values: Array, feedback: Feedback) -> Array:
    """Return a column as numbers if nearly all its values are numbers. Codes with leading zeros stay as text."""
    numbers, is_unreadable = parse_column(values)
    distinct_values = pd.unique(values)
    has_leading_zeros = not is_landform_code_header(name) and any(
        isinstance(value, str) and re.fullmatch(r"0\d+", value) for value in distinct_values
    )
    # Excel's errors, such as #N/A, do not count as text.
    text_count = sum(1 for value in values[is_unreadable] if not str(value).startswith("#"))
    if has_leading_zeros or text_count > _MAX_TEXTS_PER_NUMBER * (~np.isnan(numbers)).sum():
        blank_values = [value for value in distinct_values if is_blank(value)]
        return blank_where(to_labels(values), pd.Series(values, dtype=object).isin(blank_values))
    if is_unreadable.any():
        feedback.warn(
            tr(
                "{count:,} values of {name} are not numbers and are left empty: {values}",
                count=int(is_unreadable.sum()),
                name=name,
                values=short_list(pd.unique(values[is_unreadable])),
            )
        )
    return numbers


def _refuse_conflicting_rows(table: MeshTable) -> None:
    # The columns are numbered, because any name for the codes might also be that of another column.
    rows = pd.DataFrame(dict(enumerate([table.codes, *table.columns.values()])))
    codes = rows.drop_duplicates()[0]
    conflicting_codes = codes[codes.duplicated()].unique()
    if len(conflicting_codes):
        raise InputError(
            tr(
                "These mesh codes appear twice with different values: {codes}. Keep one row for each.",
                codes=short_list(conflicting_codes),
            )
        )


def join_by_code(cells: Polygons, table: MeshTable, feedback: Feedback) -> dict[str, Array]:
    """Return the table's columns with one entry per cell, and the column `landform` if the table has J-SHIS's codes.

    Each cell takes the row of the square that holds its centre, so the cells can be any polygons.
    """
    square_area_m2 = (1000 / table.size.divisions) ** 2
    if np.nanmedian(cells.areas_m2) > 2 * square_area_m2:
        feedback.warn(
            tr(
                "The table's {size} squares are smaller than the cells. Each cell takes the one at its centre.",
                size=table.size.title,
            )
        )
    cell_codes = _codes_at_centres(cells, table, feedback)
    table_codes, first_row_of_code = np.unique(table.codes, return_index=True)
    position = np.minimum(np.searchsorted(table_codes, cell_codes), len(table_codes) - 1)
    is_matched = table_codes[position] == cell_codes
    if not is_matched.any():
        raise InputError(tr("No mesh code in the table falls on the cells. Check that both cover the same area."))
    feedback.info(tr("The table is read as {size} squares.", size=table.size.title))
    report = feedback.info if is_matched.all() else feedback.warn
    report(
        tr(
            "{matched:,} cells matched, {unmatched:,} did not. {unused:,} codes in the table matched no cell.",
            matched=int(is_matched.sum()),
            unmatched=int((~is_matched).sum()),
            unused=table.unread_row_count + len(table_codes) - len(np.unique(cell_codes[is_matched])),
        )
    )
    row_of_cell = np.where(is_matched, first_row_of_code[position], -1)
    columns = {name: take_or_blank(values, row_of_cell) for name, values in table.columns.items()}
    return {**columns, **landform_name_column(columns)}


def _codes_at_centres(cells: Polygons, table: MeshTable, feedback: Feedback) -> Array:
    """Return the code at each cell's centre, in the table's size and datum. It is -1 outside Japan."""
    centres = cells.centres
    if table.on_tokyo_datum:
        feedback.warn(
            tr("The codes end in N or are headed 日本測地系, so they are read as squares on the Tokyo datum.")
        )
        centres = jgd_to_tokyo(centres)
    is_in_japan = in_japan(*centres.T)
    codes = np.full(len(cells), -1, dtype=np.int64)
    codes[is_in_japan] = mesh_code_numbers(centres[is_in_japan], table.size)
    return codes


def landform_name_column(columns: dict[str, Array]) -> dict[str, Array]:
    """Return the column `landform` with the names of J-SHIS's landform codes, or nothing if no column holds those."""
    for name, values in columns.items():
        if is_landform_code_header(name):
            code_index, codes = pd.factorize(parse_column(values)[0])
            names = object_array([landform_name_of_code(code) for code in codes])
            return {"landform": take_or_blank(names, code_index)}
    return {}
