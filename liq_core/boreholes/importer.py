"""Import every file under a path, or tables already in memory, as checked logs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.safe_xml import parse_xml
from ..files.sources import SourceFile, find_sources
from ..text import short_list, tr
from .borehole_log import BoreholeLog
from .checks import Boreholes, check_rows
from .lab_samples import LAB_LIST_ROOT_TAG, LabEntry, read_lab_list
from .positions import TableCrs
from .problems import Problems, describe_problem
from .soil_table import SoilTable
from .suspect_logs import list_suspect_logs
from .tables.assembly import LogTables
from .tables.column_corrections import ColumnCorrections
from .tables.join import stack_tables
from .tables.table_reader import TableReader
from .xml_collection import attach_samples, drop_duplicate_logs, is_supporting_table, is_supporting_xml
from .xml_log import LOG_ROOT_TAG, read_log

# These are the shares of the progress bar at which two stages end.
_FILES_READ = 0.8
_ROWS_BUILT = 0.95
_LOGS_PER_TABLE = 500


class _FileWithoutLog(NamedTuple):
    cause: str
    is_supporting: bool
    """Whether such a file usually comes with logs, as an index does."""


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

    A bad file or borehole gets a row in `problems` and does not stop the rest. Of several water readings, the
    shallowest is used, or with `latest_water` the latest. `columns` corrects how tables are read, with a line
    such as `Z = 深度(cm)` for each column.
    """
    problems = Problems()
    soils = soils or SoilTable.read()
    with ExitStack() as stack:
        sources = find_sources(Path(path), stack, problems.refuse_file)
        table_reader = TableReader(crs, ColumnCorrections(columns), problems)
        logs = read_sources(sources, table_reader, latest_water, soils, problems, feedback)
    return finish_import(logs, problems, soils, feedback)


def read_sources(
    sources: Sequence[SourceFile],
    table_reader: TableReader,
    latest_water: bool,
    soils: SoilTable,
    problems: Problems,
    feedback: Feedback,
) -> list[LogTables]:
    """Read the files into tables of rows that are not yet checked."""
    xml_logs: list[BoreholeLog] = []
    lab_lists: dict[str, list[LabEntry]] = {}
    files_without_log: dict[str, _FileWithoutLog] = {}
    for index, source in enumerate(sources):
        progress = _FILES_READ * index / len(sources)
        feedback.step(progress)
        try:
            if source.suffix != ".xml":
                has_header = table_reader.read(source, feedback.part(progress, progress))
                if not has_header:
                    files_without_log[source.name] = _table_without_header(source)
                continue
            root = parse_xml(source.read())
            if root.tag == LOG_ROOT_TAG:
                log = read_log(root, source.name, latest_water, problems)
                if log is not None:
                    xml_logs.append(log)
            elif root.tag == LAB_LIST_ROOT_TAG:
                lab_lists[source.name] = read_lab_list(root, source.path.name)
            else:
                files_without_log[source.name] = _xml_of_other_kind(source, root.tag)
        except InputError as error:
            problems.refuse_file(source.name, str(error))

    attach_samples(xml_logs, lab_lists, problems)
    xml_logs = drop_duplicate_logs(xml_logs, problems)
    log_tables = table_reader.assemble_logs(soils, feedback.part(_FILES_READ, _FILES_READ))
    for chunk in feedback.part(_FILES_READ, _ROWS_BUILT).chunks(len(xml_logs), _LOGS_PER_TABLE):
        rows = [row for log in xml_logs[chunk] for row in log.rows()]
        log_tables.append(LogTables(pd.DataFrame(rows), []))
    _report_files_without_log(files_without_log, bool(log_tables), problems, feedback)
    return log_tables


def _table_without_header(source: SourceFile) -> _FileWithoutLog:
    cause = tr(
        "No header row was found. Head the columns 孔番, 経度, 緯度, 深度, N値 and 土質名, as in the template, or say "
        "what they hold under Column corrections."
    )
    return _FileWithoutLog(cause, is_supporting_table(source.name))


def _xml_of_other_kind(source: SourceFile, root_tag: str) -> _FileWithoutLog:
    cause = tr("This XML is not a borehole log or a lab list (its root is {root}).", root=root_tag[:80])
    return _FileWithoutLog(cause, is_supporting_xml(source.name, root_tag))


def _report_files_without_log(
    files: dict[str, _FileWithoutLog], has_logs: bool, problems: Problems, feedback: Feedback
) -> None:
    """Supporting files are only mentioned in the run's log. If no log was found, every file is a problem."""
    skipped_names = [name for name, file in files.items() if file.is_supporting and has_logs]
    for name in sorted(files.keys() - set(skipped_names)):
        problems.refuse_file(name, files[name].cause)
    if skipped_names:
        feedback.info(
            tr(
                "{count:,} indexes, lab data sheets and notes hold no log, and are skipped: {names}",
                count=len(skipped_names),
                names=short_list(skipped_names, 5),
            )
        )


def check_logs(logs: Sequence[LogTables], problems: Problems, feedback: Feedback) -> Boreholes:
    """Check the rows and lab samples of all the tables together."""
    rows = stack_tables([tables.rows for tables in logs])
    sample_tables = [samples for tables in logs for samples in tables.samples]
    return check_rows(rows, problems, feedback, stack_tables(sample_tables) if sample_tables else None)


def finish_import(logs: Sequence[LogTables], problems: Problems, soils: SoilTable, feedback: Feedback) -> Boreholes:
    """Check the rows, list the suspect logs, and report the counts."""
    boreholes = check_logs(logs, problems, feedback.part(_ROWS_BUILT, 1))
    require_usable_boreholes(boreholes)
    feedback.step(1)
    list_suspect_logs(boreholes.intervals, soils, problems, feedback)
    problems.log_summary(feedback)
    feedback.info(
        tr(
            "Imported {holes:,} boreholes ({intervals:,} intervals). {problems:,} problems are listed.",
            holes=boreholes.intervals["bh_id"].nunique(),
            intervals=len(boreholes.intervals),
            problems=len(problems.records),
        )
    )
    problem_table = problems.to_table(boreholes.intervals, boreholes.rejected)
    return Boreholes(boreholes.intervals, problem_table, boreholes.rejected)


def require_usable_boreholes(boreholes: Boreholes) -> None:
    """If no borehole passed the checks, raise an InputError that gives the first few causes."""
    if len(boreholes.intervals):
        return
    first_problems = boreholes.problems.drop_duplicates("cause").head(5)
    details = [describe_problem(problem) for problem in first_problems.itertuples()]
    if not details:
        details = [tr("Choose borehole XML, CSV or xlsx files, or a layer that has rows.")]
    raise InputError("\n".join([tr("No usable borehole was found."), *details]))
