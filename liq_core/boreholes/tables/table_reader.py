"""The tables of many files, and which of them belong together."""

from __future__ import annotations

from collections import defaultdict
from itertools import compress

import pandas as pd

from ...errors import InputError
from ...feedback import Feedback
from ...files.sheets import read_sheets
from ...files.sources import SourceFile
from ...text import short_list, tr
from ..positions import TableCrs, has_position_columns, with_lonlat
from ..problems import Action, Problems
from ..soil_table import SoilTable
from .assembly import LogTables, has_tests, put_together
from .column_corrections import ColumnCorrections
from .sheet import TableReading, read_sheet


class TableReader:
    """The tables that the files hold, until they can be put together."""

    def __init__(
        self, crs: TableCrs | None, corrections: ColumnCorrections, problems: Problems, most_rows: int | None = None
    ) -> None:
        self._crs, self._corrections, self._problems, self._most_rows = crs, corrections, problems, most_rows
        self._by_file: dict[str, list[pd.DataFrame]] = {}
        self.readings: list[TableReading] = []

    def read(self, source: SourceFile, feedback: Feedback) -> bool:
        """Whether the file has a header. One bad sheet does not stop the others."""
        tables, unread, refusals = list[pd.DataFrame](), list[str](), list[tuple[str, InputError]]()
        for sheet in read_sheets(source, feedback, self._most_rows):
            try:
                found = read_sheet(sheet, self._corrections, self._problems, feedback, self.readings)
                tables += [
                    with_lonlat(own, self._crs, self._problems) if has_position_columns(own) else own for own in found
                ]
                unread += [] if found else [sheet.source]
            except InputError as error:
                refusals.append((sheet.source, error))
        # The other sheets may be the hole list and the strata of the one that was refused.
        if refusals and not any(map(has_tests, tables)):
            raise refusals[0][1]
        for name, refusal in refusals:
            self._problems.add(name, str(refusal), Action.TABLE_UNUSED)
        if tables and not any(map(len, tables)):
            raise InputError(tr("The table has a header but no rows."))
        if tables and unread:
            feedback.info(tr("Sheets without a borehole table: {sheets}", sheets=short_list(unread)))
        self._by_file[source.name] = [table for table in tables if len(table)]
        return bool(tables)

    def assemble_logs(self, soils: SoilTable, feedback: Feedback) -> list[LogTables]:
        """A file that has both positions and tests stands alone. The rest join the others in their folder."""
        for key in self._corrections.unused:
            cause = tr('No table has the column "{value}" that a correction names.', value="{value}")
            self._problems.add(tr("Column corrections"), cause, Action.KEPT, value=key)
        folders: dict[str, list[list[pd.DataFrame]]] = defaultdict(list)
        for name, tables in self._by_file.items():
            folders[name.rpartition("/")[0]].append(tables)
        logs = []
        for group in (group for files in folders.values() for group in _groups(files)):
            feedback.step(0)
            try:
                logs.append(put_together(group, soils, self._problems))
            except InputError as error:
                for source in dict.fromkeys(table["source"].iloc[0] for table in group):
                    self._problems.refuse_file(source, str(error))
        return logs


def _groups(files: list[list[pd.DataFrame]]) -> list[list[pd.DataFrame]]:
    """Strata, samples or water levels in files of their own belong to the one whole file beside them."""
    is_whole = [any("lon" in table for table in tables) and any(map(has_tests, tables)) for tables in files]
    whole = list(compress(files, is_whole))
    rest = [table for tables, alone in zip(files, is_whole) if not alone for table in tables]
    if len(whole) == 1 and not any(map(has_tests, rest)):
        return [whole[0] + rest]
    return [*whole, *filter(None, [rest])]
