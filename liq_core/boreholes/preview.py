"""Preview the result of an import, from the first few of its files."""

from __future__ import annotations

from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..arrays import float_column
from ..feedback import SILENT
from ..files.sources import SourceFile, find_sources
from .importer import check_logs, read_sources
from .positions import TableCrs
from .problems import Problems
from .soil_table import SoilTable
from .tables.column_corrections import ColumnCorrections
from .tables.sheet import TableReading
from .tables.table_reader import TableReader
from .xml_collection import is_supporting_xml

_MAX_FILES_OF_EACH_KIND = 12
_MAX_ROWS = 1000
_MAX_TABLE_BYTES = 30_000_000


class Preview(NamedTuple):
    file_count: int
    """The number of files that the import would read."""
    readings: list[TableReading]
    first_hole: pd.DataFrame
    """The intervals of the first borehole. The table is empty if no borehole can be used."""
    problems: pd.DataFrame


def preview_import(path: Path, crs: TableCrs | None, columns: str | None, soils: SoilTable) -> Preview:
    """Read the first rows of the first few files. The arguments are those of `read_boreholes`."""
    problems = Problems()
    table_reader = TableReader(crs, ColumnCorrections(columns), problems, _MAX_ROWS)
    with ExitStack() as stack:
        sources = find_sources(path, stack, problems.refuse_file)
        previewed = _files_to_preview(sources)
        logs = read_sources(
            previewed or sources[:1], table_reader, latest_water=False, soils=soils, problems=problems, feedback=SILENT
        )
    boreholes = check_logs(logs, problems, SILENT)
    intervals = boreholes.intervals
    first_ids = _first_hole_id(intervals)

    problem_table = boreholes.problems
    has_cut_table = any(len(reading.sheet.rows) >= _MAX_ROWS for reading in table_reader.readings)
    if first_ids and (has_cut_table or len(previewed) < len(sources)):
        # Only part of the input was read, so other boreholes may lack rows that the files do have.
        problem_table = problem_table[problem_table["bh_id"].isna() | problem_table["bh_id"].isin(first_ids)]
    return Preview(len(sources), table_reader.readings, intervals[intervals["bh_id"].isin(first_ids)], problem_table)


def _files_to_preview(sources: list[SourceFile]) -> list[SourceFile]:
    tables = (source for source in sources if source.suffix != ".xml" and source.size < _MAX_TABLE_BYTES)
    xml_files = (source for source in sources if source.suffix == ".xml" and not is_supporting_xml(source.name))
    return [*islice(tables, _MAX_FILES_OF_EACH_KIND), *islice(xml_files, _MAX_FILES_OF_EACH_KIND)]


def _first_hole_id(intervals: pd.DataFrame) -> list[str]:
    """Return a list of one id, or none if there are no intervals. Soundings come after boreholes."""
    marked = intervals.assign(is_sounding=float_column(intervals, "sounding") == 1)
    return marked.sort_values(["is_sounding", "source", "row"], kind="stable")["bh_id"].head(1).tolist()
