"""The report's chapter on the data: the boreholes, their problems and corrections, and the land."""

from __future__ import annotations

import pandas as pd

from ....liq_core.classes import ERROR, POND_KINDS, SEVERITIES
from ....liq_core.fields import FIELDS
from ....liq_core.methods.base import PL_DEPTH_M
from ....liq_core.text import short_list, tr
from ...documents.formats.markup import format_number
from ...documents.formats.report_blocks import Report
from ...documents.reports.calculation_sheet import hole_display_names
from ..study_file import file_name_of_source
from .maps import MapPrinter
from .study_results import StudyResults

_MAX_PROBLEM_ROWS = 25


def add_data(report: Report, results: StudyResults, maps: MapPrinter) -> None:
    """Files are named without their folders, which the client should not see."""
    report.add_chapter(tr("The data, and what was left out"))
    _add_boreholes(report, results, maps)
    _add_problems(report, results.problems)
    _add_corrections(report, results.corrections, hole_display_names(results.holes))
    _add_land(report, results)
    if len(results.ponds):
        _add_pond_table(report, results.ponds)


def _add_boreholes(report: Report, results: StudyResults, maps: MapPrinter) -> None:
    holes = results.holes
    used = results.holes_used
    excluded_count = int((holes["review"] == "excluded").sum())
    report.add_section(tr("Boreholes"))
    report.add_paragraph(
        tr(
            "{read:,} boreholes were read, and {used:,} of them are used. {excluded:,} were excluded by hand, and "
            "{untested:,} lack the tests to be assessed.",
            read=len(holes),
            used=len(used),
            excluded=excluded_count,
            untested=len(holes) - len(used) - excluded_count,
        )
    )
    import_values = results.study.values["boreholes"]
    sources = [import_values[name] for name in ("FOLDER", "FILE", "INPUT") if import_values.get(name)]
    short_count = (used["end_m"] < PL_DEPTH_M).sum()
    rows = [
        (tr("Source"), short_list(map(file_name_of_source, sources))),
        (tr("Length of the boreholes: minimum, median, maximum (m)"), _minimum_median_maximum(used["end_m"])),
        (tr("Boreholes that end above {depth:g} m", depth=PL_DEPTH_M), f"{short_count:,}"),
        (tr("Logged water depth: minimum, median, maximum (m)"), _minimum_median_maximum(used["gwl_m"])),
        (tr("Boreholes with no water level"), f"{used['gwl_m'].isna().sum():,}"),
    ]
    report.add_table(tr("The boreholes used"), (tr("Item"), tr("Value")), rows, (1,), 2)
    report.add_figure(tr("Where the boreholes are"), maps.figure_png(maps.layers.holes))


def _minimum_median_maximum(values: pd.Series) -> str:
    return " / ".join(format_number(quantile, ".1f") for quantile in values.quantile([0, 0.5, 1]))


def _add_problems(report: Report, problems: pd.DataFrame) -> None:
    report.add_section(tr("Problems in the data"))
    if not len(problems):
        report.add_paragraph(tr("The import found no problem."))
        return
    report.add_paragraph(
        tr("The import listed {count:,} problems. The workbook of the data holds them all.", count=len(problems))
    )
    counts = problems.groupby(["severity", "action"], sort=False).size()
    rows = [(tr(SEVERITIES[severity]), tr(action), f"{count:,}") for (severity, action), count in counts.items()]
    header = (tr("Severity"), tr("What was done"), tr("Count"))
    report.add_table(tr("Problems, by what was done"), header, rows[:_MAX_PROBLEM_ROWS], (1, 4), 2)
    errors = problems[problems["severity"] == ERROR]
    if len(errors):
        _add_error_table(report, errors)


def _add_error_table(report: Report, errors: pd.DataFrame) -> None:
    rows = [
        (file_name_of_source(problem.source), _text_or_empty(problem.bh_id), problem.cause, tr(problem.action))
        for problem in errors.head(_MAX_PROBLEM_ROWS).itertuples()
    ]
    caption = tr("Data that could not be used ({shown:,} of {count:,})", shown=len(rows), count=len(errors))
    header = (tr("Source"), tr("Borehole"), tr("Cause"), tr("What was done"))
    report.add_table(caption, header, rows, (1, 1, 3), 4)


def _add_corrections(report: Report, corrections: pd.DataFrame, hole_names: dict[str, str]) -> None:
    title = tr("Corrections and exclusions")
    report.add_section(title)
    if not len(corrections):
        report.add_paragraph(tr("No borehole was corrected or excluded by hand."))
        return
    rows = []
    for correction in corrections.itertuples():
        change = tr(_text_or_empty(correction.change))
        if not correction.applied:
            change += f" ({tr('not applied')})"
        details = (correction.before, correction.after, correction.why, correction.date)
        rows.append((hole_names.get(correction.bh_id, correction.bh_id), change, *map(_text_or_empty, details)))
    header = (tr("Borehole"), tr("Item"), tr("Before"), tr("After"), tr("Reason"), tr("Date"))
    report.add_table(title, header, rows, (1.2, 1.6, 1.3, 1.3, 2, 1.1), 6)


def _text_or_empty(value: object) -> str:
    return value if isinstance(value, str) else ""


def _add_land(report: Report, results: StudyResults) -> None:
    values = results.study.values
    sources = [join.get("FILE") or join.get("POLYGONS") or join.get("RASTER") for join in values["land"]]
    if "DEM" in values["settings"]:
        sources.append(values["settings"]["DEM"])

    lines = []
    if sources:
        lines.append(tr("These were joined to the mesh: {files}", files=short_list(map(file_name_of_source, sources))))
    if any("LANDFORM_FIELD" in scenario.settings for scenario in results.scenarios):
        lines.append(tr("The landform masks water, and sets hills apart."))
    else:
        lines.append(tr("No landform was used, so hills and water near a borehole are classed like the lowland."))
    if len(results.ponds):
        lines.append(tr("{count:,} outlines of old ponds and improved ground were used.", count=len(results.ponds)))
    if not any(scenario.cells["old_pond"].eq(1).any() for scenario in results.scenarios):
        lines.append(tr("No old ponds were traced. Filled ponds and channels may liquefy more than the map shows."))
    report.add_section(tr("Old ponds, landform and heights"))
    report.add_paragraph(*lines)


def _add_pond_table(report: Report, ponds: pd.DataFrame) -> None:
    counts = ponds.reindex(columns=["kind", "source_map", "era"]).fillna("").value_counts()
    rows = [
        (tr(POND_KINDS.get(kind, "")) or kind or "-", source_map, era, f"{count:,}")
        for (kind, source_map, era), count in counts.items()
    ]
    header = (tr("Kind"), tr(FIELDS["source_map"].label), tr("Era"), tr("Count"))
    report.add_table(tr("Old ponds"), header, rows, (2, 3, 2), 3)
