"""Read the tables of many files, and decide which of them belong together."""

from __future__ import annotations

from collections import defaultdict

import pandas as pd

from ...errors import InputError
from ...feedback import Feedback
from ...files.sheets import Sheet, read_sheets
from ...files.sources import SourceFile
from ...text import short_list, tr
from ..positions import TableCrs, has_position_columns, with_lonlat
from ..problems import Action, Problems
from ..soil_table import SoilTable
from .assembly import LogTables, assemble_tables, has_tests
from .column_corrections import ColumnCorrections
from .sheet import TableReading, read_sheet
from .table_attributes import source_name

_Tables = list[pd.DataFrame]


class TableReader:
    """Call `read` for each file, and then `assemble_logs`. With `max_rows`, only the top of each worksheet is read."""

    def __init__(
        self, crs: TableCrs | None, corrections: ColumnCorrections, problems: Problems, max_rows: int | None = None
    ) -> None:
        self._crs = crs
        self._corrections = corrections
        self._problems = problems
        self._max_rows = max_rows
        self._tables_by_file: dict[str, _Tables] = {}
        self.readings: list[TableReading] = []

    def read(self, source: SourceFile, feedback: Feedback) -> bool:
        """Read a file, and return whether it has a borehole table. One bad worksheet does not stop the others."""
        tables: _Tables = []
        sheets_without_table = []
        errors = []
        for sheet in read_sheets(source, feedback, self._max_rows):
            try:
                sheet_tables = self._read_sheet(sheet, feedback)
            except InputError as error:
                errors.append((sheet.source, error))
                continue
            tables += sheet_tables
            if not sheet_tables:
                sheets_without_table.append(sheet.source)
        # The other worksheets may be only the list of boreholes and the strata of the one that was refused.
        if errors and not any(map(has_tests, tables)):
            _, first_error = errors[0]
            raise first_error
        for sheet_name, sheet_error in errors:
            self._problems.add(sheet_name, str(sheet_error), Action.TABLE_UNUSED)
        tables_with_rows = [table for table in tables if len(table)]
        if tables and not tables_with_rows:
            raise InputError(tr("The table has a header but no rows."))
        if tables and sheets_without_table:
            feedback.info(tr("Sheets without a borehole table: {sheets}", sheets=short_list(sheets_without_table)))
        self._tables_by_file[source.name] = tables_with_rows
        return bool(tables)

    def _read_sheet(self, sheet: Sheet, feedback: Feedback) -> _Tables:
        tables = read_sheet(sheet, self._corrections, self._problems, feedback, self.readings)
        return [
            with_lonlat(table, self._crs, self._problems) if has_position_columns(table) else table for table in tables
        ]

    def assemble_logs(self, soils: SoilTable, feedback: Feedback) -> list[LogTables]:
        """The logs of each group of files that belong together. A group that cannot be used is a problem."""
        for key in self._corrections.unused_keys:
            cause = tr('No table has the column "{value}" that a correction names.', value="{value}")
            self._problems.add(tr("Column corrections"), cause, Action.KEPT, value=key)
        logs = []
        for tables in self._table_groups():
            feedback.step(0)
            try:
                logs.append(assemble_tables(tables, soils, self._problems))
            except InputError as error:
                for source in dict.fromkeys(map(source_name, tables)):
                    self._problems.refuse_file(source, str(error))
        return logs

    def _table_groups(self) -> list[_Tables]:
        files_by_folder: dict[str, list[_Tables]] = defaultdict(list)
        for file_name, tables in self._tables_by_file.items():
            folder, _, _ = file_name.rpartition("/")
            files_by_folder[folder].append(tables)
        return [group for files in files_by_folder.values() for group in _group_files_of_folder(files)]


def _group_files_of_folder(files: list[_Tables]) -> list[_Tables]:
    """Each complete file, which has both positions and tests, is a group. The other files together are one more.

    But if a folder has one complete file, separate files of strata, samples or water levels belong to that file.
    """
    complete_files = []
    other_tables: _Tables = []
    for tables in files:
        if any("lon" in table for table in tables) and any(map(has_tests, tables)):
            complete_files.append(tables)
        else:
            other_tables += tables
    if not other_tables:
        return complete_files
    if len(complete_files) == 1 and not any(map(has_tests, other_tables)):
        return [complete_files[0] + other_tables]
    return [*complete_files, other_tables]
