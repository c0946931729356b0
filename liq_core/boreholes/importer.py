"""Import: every file under a path, or tables already in memory, to checked logs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.safe_xml import parse_xml
from ..files.sources import SourceFile, find_sources
from ..text import short_list, tr
from .borehole_log import Log
from .checks import Boreholes, check_rows
from .lab_samples import LAB_ROOT, LabEntry, read_lab_list
from .positions import TableCrs
from .problems import Problems, describe_problem
from .soil_table import SoilTable
from .suspect_logs import review
from .tables.assembly import LogTables
from .tables.column_corrections import ColumnCorrections
from .tables.join import stack_tables
from .tables.table_reader import TableReader
from .xml_log import LOG_ROOT, read_log
from .xml_set import attach_samples, drop_copies, is_paperwork


def read_boreholes(
    path: str | Path,
    *,
    crs: TableCrs | None = None,
    latest_water: bool = False,
    soils: SoilTable | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
    columns: str | None = None,
) -> Boreholes:
    """Read borehole XML, CSV and Excel from a file, a zip or a folder tree.

    A bad file or hole gets a row in `problems` and does not stop the rest. Of several water readings the
    shallowest is taken, or with `latest_water` the latest. `columns` corrects how tables are read, with a line
    such as `Z = 深度(cm)` for each column.
    """
    problems, soils = Problems(), soils or SoilTable.read()
    with ExitStack() as stack:
        sources = find_sources(Path(path), stack, problems.refuse_file)
        logs = read_sources(
            sources, TableReader(crs, ColumnCorrections(columns), problems), latest_water, soils, problems, feedback
        )
    return finish_import(logs, problems, soils, feedback)


def read_sources(
    sources: Sequence[SourceFile],
    tables: TableReader,
    latest_water: bool,
    soils: SoilTable,
    problems: Problems,
    feedback: Feedback,
) -> list[LogTables]:
    logs: list[Log] = []
    lab_lists: dict[str, list[LabEntry]] = {}
    others: dict[str, tuple[bool, str]] = {}
    for index, source in enumerate(sources):
        feedback.step(done := 0.8 * index / len(sources))
        try:
            if source.suffix != ".xml":
                if not tables.read(source, feedback.part(done, done)):
                    others[source.name] = is_paperwork(source.name), _no_header()
            elif (root := parse_xml(source.read())).tag == LOG_ROOT:
                logs += filter(None, [read_log(root, source.name, latest_water, problems)])
            elif root.tag == LAB_ROOT:
                lab_lists[source.name] = read_lab_list(root, source.path.name)
            else:
                cause = tr("This XML is not a borehole log or a lab list (its root is {root}).", root=root.tag[:80])
                others[source.name] = is_paperwork(source.name, root.tag), cause
        except InputError as error:
            problems.refuse_file(source.name, str(error))
    attach_samples(logs, lab_lists, problems)
    logs = drop_copies(logs, problems)
    parts = tables.assemble_logs(soils, feedback.part(0.8, 0.8))
    for chunk in feedback.part(0.8, 0.95).chunks(len(logs), 500):
        parts.append(LogTables(pd.DataFrame([row for log in logs[chunk] for row in log.rows()]), []))
    passed = [name for name, (is_usual, _) in others.items() if is_usual and parts]
    for name in sorted(others.keys() - {*passed}):
        problems.refuse_file(name, others[name][1])
    if passed:
        feedback.info(
            tr(
                "{count:,} indexes, lab sheets and notes hold no log, and are passed over: {names}",
                count=len(passed),
                names=short_list(passed, 5),
            )
        )
    return parts


def _no_header() -> str:
    return tr(
        "No header row was found. Head the columns 孔番, 経度, 緯度, 深度, N値 and 土質名, as in the template, or say "
        "what they hold under Column corrections."
    )


def check_logs(logs: Sequence[LogTables], problems: Problems, feedback: Feedback) -> Boreholes:
    samples = [table for part in logs for table in part.samples]
    return check_rows(
        stack_tables([part.rows for part in logs]), problems, feedback, stack_tables(samples) if samples else None
    )


def finish_import(logs: Sequence[LogTables], problems: Problems, soils: SoilTable, feedback: Feedback) -> Boreholes:
    """Check the rows, list what deserves a second look, and log the counts."""
    boreholes = require_some(check_logs(logs, problems, feedback.part(0.95, 1)))
    feedback.step(1)
    review(boreholes.intervals, soils, problems, feedback)
    problems.log(feedback)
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
