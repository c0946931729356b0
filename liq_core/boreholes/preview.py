"""A quick look at what an import will make of its files, from the first few of them."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..arrays import float_column
from ..feedback import SILENT
from ..files.sources import find_sources
from .importer import check_logs, read_sources
from .positions import TableCrs
from .problems import Problems
from .soil_table import SoilTable
from .tables.column_corrections import ColumnCorrections
from .tables.sheet import TableReading
from .tables.table_reader import TableReader
from .xml_set import is_paperwork

_MOST_FILES, _MOST_ROWS, _MOST_BYTES = 12, 1000, 30_000_000


class Preview(NamedTuple):
    file_count: int
    readings: list[TableReading]
    first_hole: pd.DataFrame
    """Its intervals; empty if no hole can be used."""
    problems: pd.DataFrame


def preview_import(path: Path, crs: TableCrs | None, columns: str | None, soils: SoilTable) -> Preview:
    problems, corrections = Problems(), ColumnCorrections(columns)
    tables = TableReader(crs, corrections, problems, _MOST_ROWS)
    with ExitStack() as stack:
        sources = find_sources(path, stack, problems.refuse_file)
        chosen = [source for source in sources if source.suffix != ".xml" and source.size < _MOST_BYTES][:_MOST_FILES]
        logs = (source for source in sources if source.suffix == ".xml" and not is_paperwork(source.name, ""))
        chosen += [source for source, _ in zip(logs, range(_MOST_FILES))]
        parts = read_sources(chosen or sources[:1], tables, False, soils, problems, SILENT)
    checked = check_logs(parts, problems, SILENT)
    rows = checked.intervals
    first = (
        rows.assign(late=float_column(rows, "sounding") == 1)
        .sort_values(["late", "source", "row"], kind="stable")["bh_id"]
        .head(1)
    )
    # Where only the head of a long list was read, holes lack their rows for no fault of the file's.
    is_cut = any(len(reading.sheet.rows) >= _MOST_ROWS for reading in tables.readings) or len(chosen) < len(sources)
    listed = checked.problems
    listed = listed[listed["bh_id"].isna() | listed["bh_id"].isin(first)] if is_cut and len(first) else listed
    return Preview(len(sources), tables.readings, rows[rows["bh_id"].isin(first)], listed)
