"""Import: every file under a path, or tables already in memory, to checked logs."""

from __future__ import annotations

from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.safe_xml import parse_xml
from ..files.sheets import read_sheets
from ..files.sources import Source, find_sources
from ..text import listed, tr
from .checks import Boreholes, check_rows
from .lab_samples import LAB_ROOT, LabEntry, read_lab_list
from .log import Log
from .positions import TableCrs, has_position, locate
from .problems import Problems
from .review import review
from .sheet_log import read_sheet
from .soil_table import SoilTable
from .table_join import has_depths, join_holes, join_strata, require_log_columns, stacked
from .xml_log import LOG_ROOT, read_log
from .xml_set import attach_samples, drop_copies


def read_boreholes(
    path: str | Path,
    *,
    crs: TableCrs | None = None,
    latest_water: bool = False,
    soils: SoilTable | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> Boreholes:
    """Read borehole XML, CSV and xlsx from a file, a zip or a folder tree.

    A bad file or hole gets a row in `problems` and does not stop the rest. Of several water readings the
    shallowest is taken, or with `latest_water` the latest.
    """
    problems = Problems()
    logs: list[Log] = []
    lab_lists: dict[str, list[LabEntry]] = {}
    tables: dict[str, list[pd.DataFrame]] = {}
    with ExitStack() as stack:
        sources = find_sources(Path(path), stack, problems.refuse_file)
        for index, source in enumerate(sources):
            feedback.step(0.8 * index / len(sources))
            try:
                if source.suffix != ".xml":
                    tables[source.name] = _read_tables(
                        source, crs, problems, feedback.part(*[0.8 * index / len(sources)] * 2)
                    )
                    continue
                root = parse_xml(source.read())
                if root.tag == LOG_ROOT:
                    logs.append(read_log(root, source.name, latest_water, problems))
                elif root.tag == LAB_ROOT:
                    lab_lists[source.name] = read_lab_list(root, source.path.name)
                else:
                    raise InputError(
                        tr("This XML is not a borehole log or a lab list (its root is {root}).", root=root.tag[:80])
                    )
            except InputError as error:
                problems.refuse_file(source.name, str(error))
    attach_samples(logs, lab_lists, problems)
    logs = drop_copies(logs, problems)
    parts = _joined_tables(tables, problems, feedback.part(0.8, 0.8))
    for chunk in feedback.part(0.8, 0.95).chunks(len(logs), 500):
        parts.append(pd.DataFrame([row for log in logs[chunk] for row in log.rows()]))
    return finish_import(parts, problems, soils, feedback)


def finish_import(
    parts: list[pd.DataFrame], problems: Problems, soils: SoilTable | None, feedback: Feedback
) -> Boreholes:
    """Check the rows, list what deserves a second look, and log the counts."""
    boreholes = require_some(check_rows(stacked(parts), problems, feedback.part(0.95, 1)))
    feedback.step(1)
    review(boreholes.intervals, soils or SoilTable.read(), problems, feedback)
    feedback.info(
        tr(
            "Imported {holes:,} boreholes ({intervals:,} intervals). {problems:,} problems are listed.",
            holes=boreholes.intervals["bh_id"].nunique(),
            intervals=len(boreholes.intervals),
            problems=len(problems.records),
        )
    )
    return Boreholes(boreholes.intervals, problems.table(boreholes.intervals, boreholes.rejected), boreholes.rejected)


def require_some(boreholes: Boreholes) -> Boreholes:
    if len(boreholes.intervals):
        return boreholes
    causes = [describe_problem(problem) for problem in boreholes.problems.drop_duplicates("cause").head(5).itertuples()]
    advice = causes or [tr("Choose borehole XML, CSV or xlsx files, or a layer that has rows.")]
    raise InputError("\n".join([tr("No usable borehole was found."), *advice]))


def describe_problem(problem: Any) -> str:
    row = None if np.isnan(problem.row) else tr("row {row}", row=int(problem.row))
    place = listed(part for part in (problem.source, problem.bh_id, row) if isinstance(part, str))
    return f"{place}: {problem.cause} ({problem.action})"


def _read_tables(source: Source, crs: TableCrs | None, problems: Problems, feedback: Feedback) -> list[pd.DataFrame]:
    tables, unread = [], []
    for sheet in read_sheets(source, feedback):
        table = read_sheet(sheet, problems, feedback)
        if table is None:
            unread.append(sheet.source)
        else:
            tables.append(locate(table, crs, problems) if has_position(table) else table)
    if not tables:
        raise InputError(
            tr("No header row was found. Head the columns 孔番, 経度, 緯度, 深度, N値 and 土質名, as in the template.")
        )
    if not any(map(len, tables)):
        raise InputError(tr("The table has a header but no rows."))
    if unread:
        feedback.info(tr("Sheets without a borehole table: {sheets}", sheets=listed(unread)))
    return tables


def _joined_tables(tables: dict[str, list[pd.DataFrame]], problems: Problems, feedback: Feedback) -> list[pd.DataFrame]:
    """A file that has both positions and tests stands alone. The rest join the others in their folder."""
    groups: dict[tuple[bool, str], list[pd.DataFrame]] = defaultdict(list)
    for name, sheets in tables.items():
        whole = any("lon" in sheet for sheet in sheets) and any("n" in sheet for sheet in sheets)
        groups[whole, name if whole else name.rpartition("/")[0]] += [sheet for sheet in sheets if len(sheet)]
    parts = []
    for sheets in filter(None, groups.values()):
        feedback.step(0)
        try:
            parts += _join_group(sheets, problems)
        except InputError as error:
            for sheet in sheets:
                problems.refuse_file(sheet["source"].iloc[0], str(error))
    return parts


def _join_group(sheets: list[pd.DataFrame], problems: Problems) -> list[pd.DataFrame]:
    tests = [sheet for sheet in sheets if "n" in sheet]
    strata = [sheet for sheet in sheets if "n" not in sheet and "soil" in sheet and has_depths(sheet)]
    others = [sheet for sheet in sheets if "n" not in sheet and not ("soil" in sheet and has_depths(sheet))]
    holes = [sheet for sheet in others if "lon" in sheet]
    for sheet in tests or strata or sheets:
        require_log_columns(sheet)
    for sheet in others:
        if "lon" not in sheet:
            cause = tr("The table has no N values, soil names or positions. Put its columns in the table of tests.")
            problems.add(sheet["source"].iloc[0], cause, tr("Table not used"))
    logs = join_strata(stacked(tests), stacked(strata)) if strata else stacked(tests)
    if holes:
        return [join_holes(logs, stacked(holes), problems)]
    if "lon" not in logs:
        raise InputError(
            tr("No columns hold the position. Head two 経度 and 緯度, or X and Y, or add a table of holes.")
        )
    return [logs]
