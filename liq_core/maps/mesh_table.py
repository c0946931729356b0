"""A table by mesh code, J-SHIS's layout included, handed to the cells that lie in its squares."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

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
from .mesh_header import Header, find_header, read_code

STREAMED_FROM_BYTES = 2_000_000
_KILOMETRE_DIGITS = 8
_AROUND_DIGITS = str.maketrans("", "", " \"'=-.,")


@dataclass(frozen=True)
class MeshTable:
    codes: Array
    size: MeshSize
    on_tokyo_datum: bool
    columns: dict[str, Array]
    left_out: int = 0
    """Rows far from the cells, which were not read."""


class _Found(NamedTuple):
    """A table, and if it is large only its first rows."""

    source: SourceFile
    sheet: Sheet
    header: Header
    is_whole: bool


def read_mesh_table(
    path: str | Path,
    size: MeshSize | None,
    code_column: str | None,
    feedback: Feedback,
    near: Polygons | None = None,
    sheet: str | None = None,
) -> MeshTable:
    """`size` settles a 10-digit code, which may be 250 m or 100 m. Of a large file, only rows `near` cells are read.

    `sheet` chooses among a workbook's sheets or an archive's files.
    """
    path = Path(path)
    with ExitStack() as stack:
        found = [
            table
            for source in list_table_files(path, stack)
            for table in _find(source, code_column, near, path, feedback)
        ]
        if not found:
            raise InputError(
                tr(
                    "{file} has no column of mesh codes of 8 to 12 digits. Head it mesh_code or メッシュコード, or "
                    "give its name. If Excel turned the codes into 5.3E+09, export them again as text.",
                    file=path.name,
                )
            )
        found, wanted = _chosen(found, sheet), _in_squares_of(near)
        tables = [
            _read(table, size, wanted, feedback.part(index / len(found), (index + 1) / len(found)))
            for index, table in enumerate(found)
        ]
    if (whole := _side_by_side(tables)) is not None:
        return whole
    names = [_short_name(table) for table in found]
    if is_archive(path):
        raise InputError(
            tr("The archive holds several tables: {names}. Enter the name of one.", names=short_list(names, 30))
        )
    feedback.warn(
        tr(
            "The sheet {first} is used. To use another, enter its name: {others}",
            first=names[0],
            others=short_list(names[1:], 30),
        )
    )
    return tables[0]


def read_column_names(path: Path) -> list[str]:
    """Of the first table in a file, from its head alone."""
    with ExitStack() as stack:
        for source in list_table_files(path, stack):
            for table in _find(source, None, Polygons.from_bounds(np.empty((0, 4))), path, SILENT):
                return [name for at, name in enumerate(table.header.names) if name and at != table.header.code_column]
    return []


def _find(
    source: SourceFile, code_column: str | None, near: Polygons | None, path: Path, feedback: Feedback
) -> list[_Found]:
    is_whole = near is None or source.size < STREAMED_FROM_BYTES or source.suffix.startswith(".xls")
    try:
        sheets = read_sheets(source if is_whole else read_first_lines(source), feedback.part(0, 0))
    except InputError as error:
        # Downloads come with notes, which need not be tables.
        if is_archive(path) and source.suffix == ".txt":
            return []
        raise InputError(f"{source.name}: {error}") from error
    headers = (find_header(sheet.rows, code_column) for sheet in sheets)
    return [_Found(source, sheet, header, is_whole) for sheet, header in zip(sheets, headers) if header]


def _short_name(table: _Found) -> str:
    """A sheet's title, or a file's path inside its archive."""
    name = table.sheet.source
    return name[len(table.source.name) + 2 : -1] if name != table.source.name else name.partition("/")[2] or name


def _chosen(found: list[_Found], name: str | None) -> list[_Found]:
    def names(table: _Found) -> set[str]:
        short = PurePosixPath(_short_name(table))
        return set(map(comparable_text, (short, short.name, short.stem)))

    chosen = [table for table in found if not name or comparable_text(name) in names(table)]
    if not chosen:
        raise InputError(
            tr(
                "No table is called {name}. Choose from: {names}",
                name=name,
                names=short_list(map(_short_name, found), 30),
            )
        )
    return chosen


def _in_squares_of(cells: Polygons | None) -> Callable[[str], bool]:
    """Whether a code starts with a kilometre square of the cells, on either datum. What is no code is kept too."""
    centres = np.empty((0, 2)) if cells is None else cells.centres[in_japan(*cells.centres.T)]
    squares = {
        str(code)
        for points in (centres, jgd_to_tokyo(centres))
        for code in np.unique(mesh_code_numbers(points, MeshSize.KM1)).tolist()
    }

    def wanted(cell: str) -> bool:
        start = cell[:_KILOMETRE_DIGITS]
        if not start.isdecimal():
            start = cell.translate(_AROUND_DIGITS)[:_KILOMETRE_DIGITS]
        return start in squares or not start.isdecimal()

    return wanted


def _read(table: _Found, size: MeshSize | None, wanted: Callable[[str], bool], feedback: Feedback) -> MeshTable:
    if table.is_whole:
        return _read_rows(table.sheet, table.header, count(1), size, feedback)
    part = read_excerpt(table.source, table.header.code_column, wanted, feedback.part(0, 0.8))
    sheet, numbers = read_sheets(part.source, feedback.part(0.8, 0.8))[0], part.line_numbers
    return replace(
        _read_rows(sheet, table.header, numbers, size, feedback.part(0.8, 1)), left_out=part.skipped_line_count
    )


def _side_by_side(tables: list[MeshTable]) -> MeshTable | None:
    """Tables with the same columns and no code in common are one, as when a download comes in tiles."""
    first, codes = tables[0], np.concatenate([np.unique(table.codes) for table in tables])
    kinds = {(table.size, table.on_tokyo_datum, *table.columns) for table in tables}
    if len(kinds) > 1 or len(np.unique(codes)) < len(codes):
        return None
    return replace(
        first,
        codes=np.concatenate([table.codes for table in tables]),
        columns={name: np.concatenate([table.columns[name] for table in tables]) for name in first.columns},
        left_out=sum(table.left_out for table in tables),
    )


def _read_rows(
    sheet: Sheet, header: Header, numbers: Iterable[int], size: MeshSize | None, feedback: Feedback
) -> MeshTable:
    at, names, rows, digits, kinds, skipped = header.code_column, header.names, [], [], set(), []
    for index, (number, row) in enumerate(islice(zip(numbers, sheet.rows), header.body, None)):
        if index % 20_000 == 0:
            feedback.step(0.3)
        match = read_code(row[at]) if at < len(row) else None
        if match and any(map(to_label, row[len(names) :])) and not sheet.source.endswith("]"):
            raise InputError(tr("Row {row} has more cells than the header. Remove the stray separator.", row=number))
        if match:
            rows.append(row if len(row) >= len(names) else row + [None] * (len(names) - len(row)))
            digits.append(match[1])
            kinds.add((len(match[1]), match[2]))
        elif any(map(to_label, row)):
            skipped.append(number)
    if skipped:
        feedback.warn(
            tr(
                "{count:,} rows have no mesh code and are left out: rows {rows}",
                count=len(skipped),
                rows=short_list(skipped),
            )
        )
    if len(kinds) > 1:
        raise InputError(tr("The mesh codes differ in length or datum. Put each kind in a file of its own."))
    columns: dict[str, Array] = {}
    for position, name in enumerate(names):
        feedback.step(0.5)
        if name and position != at:
            if name in columns:
                raise InputError(tr("Two columns are named {name}. Rename one.", name=name))
            columns[name] = _typed(name, object_array([row[position] for row in rows]), feedback)
    if header.is_jshis and any(re.fullmatch("(.*_)?SI", name) for name in columns):
        feedback.warn(
            tr("In J-SHIS tables, SI and AVE_SI are the seismic intensity. Choose that unit, not the SI value.")
        )
    on_tokyo_datum = bool(kinds.pop()[1]) or header.on_tokyo_datum
    table = MeshTable(np.array(digits, dtype=np.int64), _size(digits, size, header), on_tokyo_datum, columns)
    _refuse_conflicts(table)
    return table


def _size(digits: list[str], stated: MeshSize | None, header: Header) -> MeshSize:
    sizes = [size for size in MeshSize if size.digits == len(digits[0])]
    if stated is not None and stated not in sizes:
        raise InputError(
            tr(
                "A {size} code has {digits} digits, but the table's have {found}.",
                size=stated.title,
                digits=stated.digits,
                found=len(digits[0]),
            )
        )
    if stated is not None or len(sizes) == 1:
        return sizes[0] if stated is None else stated
    endings = {code[8:] for code in digits}
    if any(not set(ending) <= set("1234") for ending in endings):
        return MeshSize.M100
    # A 100 m table that held just the sixteen squares 11 to 44 of a kilometre would be a strange one.
    if header.ten_digit_size is not None:
        return header.ten_digit_size
    if header.is_jshis or (len(endings) == 16 and len({code[:8] for code in digits}) > 1):
        return MeshSize.M250
    raise InputError(tr("These 10-digit codes could be 250 m or 100 m squares. Choose the table's mesh size."))


def _typed(name: str, cells: Array, feedback: Feedback) -> Array:
    """Numbers if nearly all are; otherwise text, as also for codes with leading zeros."""
    numbers, unreadable = parse_column(cells)
    distinct = pd.unique(cells)
    padded = not is_landform_code_header(name) and any(
        isinstance(cell, str) and re.fullmatch(r"0\d+", cell) for cell in distinct
    )
    words = sum(not str(cell).startswith("#") for cell in cells[unreadable])  # not Excel's errors
    if padded or words > 0.1 * (~np.isnan(numbers)).sum():
        return blank_where(to_labels(cells), pd.Series(cells, dtype=object).isin(list(filter(is_blank, distinct))))
    if unreadable.any():
        feedback.warn(
            tr(
                "{count:,} values of {name} are not numbers and are left empty: {values}",
                count=int(unreadable.sum()),
                name=name,
                values=short_list(pd.unique(cells[unreadable])),
            )
        )
    return numbers


def _refuse_conflicts(table: MeshTable) -> None:
    distinct = pd.DataFrame(dict(enumerate([table.codes, *table.columns.values()]))).drop_duplicates()[0]
    if distinct.duplicated().any():
        raise InputError(
            tr(
                "These mesh codes appear twice with different values: {codes}. Keep one row for each.",
                codes=short_list(distinct[distinct.duplicated()].unique()),
            )
        )


def join_by_code(cells: Polygons, table: MeshTable, feedback: Feedback) -> dict[str, Array]:
    """Each cell takes the row of the square that holds its centre, so any polygons will do."""
    centres = cells.centres
    if np.nanmedian(cells.areas_m2) > 2 * (1000 / table.size.divisions) ** 2:
        feedback.warn(
            tr(
                "The table's {size} squares are smaller than the cells. Each cell takes the one at its centre.",
                size=table.size.title,
            )
        )
    if table.on_tokyo_datum:
        feedback.warn(
            tr("The codes end in N or are headed 日本測地系, so they are read as squares on the Tokyo datum.")
        )
        centres = jgd_to_tokyo(centres)
    placed = in_japan(*centres.T)
    wanted = np.full(len(cells), -1, dtype=np.int64)
    wanted[placed] = mesh_code_numbers(centres[placed], table.size)
    codes, first = np.unique(table.codes, return_index=True)
    position = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
    matched = codes[position] == wanted
    if not matched.any():
        raise InputError(tr("No mesh code in the table falls on the cells. Check that both cover the same area."))
    feedback.info(tr("The table is read as {size} squares.", size=table.size.title))
    (feedback.info if matched.all() else feedback.warn)(
        tr(
            "{matched:,} cells matched, {unmatched:,} did not. {unused:,} codes in the table matched no cell.",
            matched=int(matched.sum()),
            unmatched=int((~matched).sum()),
            unused=table.left_out + len(codes) - len(np.unique(wanted[matched])),
        )
    )
    columns = {
        name: take_or_blank(values, np.where(matched, first[position], -1)) for name, values in table.columns.items()
    }
    return {**columns, **landform_name_column(columns)}


def landform_name_column(columns: dict[str, Array]) -> dict[str, Array]:
    """The column `landform`, if one of these holds J-SHIS's codes."""
    for name, values in columns.items():
        if is_landform_code_header(name):
            index, codes = pd.factorize(parse_column(values)[0])
            return {"landform": take_or_blank(object_array(list(map(landform_name_of_code, codes))), index)}
    return {}
