"""The report's chapters on the method, the settings and the assumed values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from ....liq_core.choices import EstimatorKind
from ....liq_core.classes import NOT_ASSESSED_REASONS, PL_LIMITS, range_labels
from ....liq_core.methods.base import PL_DEPTH_M
from ....liq_core.methods.formulas import scenario_formulas
from ....liq_core.methods.scenario import Scenario
from ....liq_core.methods.screening import MAX_FC, MAX_IP, MAX_WATER_M, has_ip_clause, has_jra_limits
from ....liq_core.text import tr
from ...documents.formats.markup import format_number
from ...documents.formats.report_blocks import Report, caption_with_name
from ...documents.formats.typesetting import split_into_cases, typeset
from ..steps import algorithm_of
from ..study_file import file_name_of_source
from .study_results import ScenarioResults, StudyResults

_MAX_SOIL_ROWS = 25
_MIN_LENGTH_M = 1e-9
"""It prevents a division by zero."""

_UNLISTED_PARAMETERS = (
    "BOREHOLES",
    "MESH",
    "SCENARIO",
    "CLEAR_PONDS",
    "PRESET",
    "SHAKING",
    "SHAKING_UNIT",
    "SHAKING_FIELD",
    "METHOD",
    "MOTION",
    "MAGNITUDE",
    "GWL_OFFSET",
    "SEISMIC_ZONE",
)
"""The table of settings leaves these out. The report describes them elsewhere, or a study does not use them."""


class _ScenarioGroup(NamedTuple):
    """Scenarios for which a part of the report would be the same, so that it is written only once."""

    first: ScenarioResults
    names: str
    """The names of them all. It is empty if the group holds every scenario."""


def _group_scenarios(results: StudyResults, content_of: Callable[[ScenarioResults], object]) -> list[_ScenarioGroup]:
    by_content: dict[str, list[ScenarioResults]] = {}
    for scenario in results.scenarios:
        by_content.setdefault(repr(content_of(scenario)), []).append(scenario)
    groups = []
    for members in by_content.values():
        names = "、".join(member.name for member in members) if len(by_content) > 1 else ""
        groups.append(_ScenarioGroup(members[0], names))
    return groups


def add_method(report: Report, results: StudyResults) -> None:
    report.add_chapter(tr("Method"))
    introduction = tr(
        "At each depth of each borehole, FL is the soil's resistance R over the earthquake's load L. Soil with "
        "FL under 1 liquefies. PL sums the shortfall down to {depth:g} m, with more weight near the surface, "
        "and sets the class.",
        depth=PL_DEPTH_M,
    )
    report.add_paragraph(typeset(introduction))
    for group in _group_scenarios(results, _fl_method_content):
        _add_fl_method(report, group.first.scenario, group.names)
    symbols = tr(
        "z is the depth (m); σv and σv' the total and effective stress (kPa); γt the unit weight (kN/m³); N "
        "the blow count; FC the fines content (%); D50 the mean grain size (mm); PGA the peak acceleration (gal); "
        "and γcy the cyclic shear strain (%). * marks an assumed value."
    )
    report.add_paragraph(typeset(symbols))

    report.add_section(tr("From boreholes to cells"))
    for group in _group_scenarios(results, lambda scenario: (_cell_rules(scenario), scenario.style)):
        report.add_paragraph(*_cell_rules(group.first))
        pl_ranges = map(typeset, range_labels("PL", PL_LIMITS))
        lowest_first = list(zip(group.first.style.risk_names, pl_ranges))
        caption = caption_with_name(tr("The classes"), group.names)
        report.add_table(caption, (tr("Liquefaction risk"), tr("PL value")), lowest_first[::-1], (1,), 2)


def _fl_method_content(results: ScenarioResults) -> object:
    scenario = results.scenario
    return scenario.describe(), _screening_rules(scenario), scenario_formulas(scenario)


def _add_fl_method(report: Report, scenario: Scenario, scenario_names: str) -> None:
    report.add_section(scenario.describe())
    used_for = tr("Used for: {names}", names=scenario_names) if scenario_names else ""
    report.add_paragraph(used_for, tr("Soil is assessed where all of these hold:"))
    report.add_bullets(map(typeset, _screening_rules(scenario)))
    report.add_paragraph(tr("The calculation runs as follows."))
    for formula in scenario_formulas(scenario):
        report.add_formulas(split_into_cases(formula))


def _screening_rules(scenario: Scenario) -> list[str]:
    """The conditions under which soil is assessed."""
    depth_rule = tr("It lies below the water table, and within {depth:g} m of the surface", depth=PL_DEPTH_M)
    fines_rule = tr("FC is {fc:g}% or less; where it was not measured, the soil's name is sandy", fc=MAX_FC)
    if has_ip_clause(scenario):
        fines_rule += tr("; or else Ip is {ip:g} or less", ip=MAX_IP)
    rules = [depth_rule, fines_rule]
    if has_jra_limits(scenario):
        rules.append(tr("The water table is within {depth:g} m, D50 ≤ 10 mm and D10 ≤ 1 mm", depth=MAX_WATER_M))
    if not (scenario.standard.includes_pleistocene or scenario.include_pleistocene):
        rules.append(tr("It is not logged as Pleistocene or older"))
    return rules


def _cell_rules(scenario: ScenarioResults) -> list[str]:
    """Sentences on how a cell gets its class."""
    settings = scenario.settings
    rules = []
    if settings["ESTIMATOR"] == EstimatorKind.KRIGED:
        rules.append(
            tr(
                "The {count:g} nearest boreholes are each assessed under the cell's shaking. Their PL and settlement "
                "are averaged with ordinary-kriging weights.",
                count=settings["NEIGHBOURS"],
            )
        )
    else:
        rules.append(tr("Each cell takes the worst borehole inside it, or else the nearest."))
    rules.append(tr("A cell with no borehole within {reach:,.0f} m has no data.", reach=settings["MAX_DISTANCE"]))
    if "LANDFORM_FIELD" in settings:
        rules.append(
            tr("Lowland is the exception, out to {reach:,.0f} m, and is marked.", reach=settings["FAR_DISTANCE"])
        )
    if settings["WORST_HOLE"]:
        rules.append(tr("No cell is classed lower than a borehole inside it."))
    if scenario.record.by_p90:
        rules.append(tr("Cells are classed by the 90th percentile of PL."))
    pond_share = settings["POND_SHARE"]
    if pond_share:
        rules.append(
            tr("A cell takes the highest class if more than {share:g}% of it is an old pond.", share=pond_share)
        )
    else:
        rules.append(tr("A cell on an old pond takes the highest class."))
    rules.append(
        tr(
            "A cell takes the lowest class if at least {share:g}% of it is improved ground.",
            share=settings["IMPROVED_SHARE"],
        )
    )
    return rules


def add_assumptions(report: Report, results: StudyResults) -> None:
    report.add_chapter(tr("Settings and assumed values"))
    report.add_section(tr("Settings"))
    for group in _group_scenarios(results, _setting_rows):
        caption = caption_with_name(tr("Settings"), group.names)
        report.add_table(caption, (tr("Item"), tr("Value")), _setting_rows(group.first), (1.7,), 2)
    report.add_section(tr("Soil values"))
    report.add_paragraph(
        tr(
            "Where a value was not measured, it was taken from the soil's name or its N value. The tables show what "
            "was really used."
        )
    )
    for group in _group_scenarios(results, _soil_rows):
        _add_soil_table(report, group)
        _add_length_table(report, group)


def _setting_rows(scenario: ScenarioResults) -> list[tuple[str, str]]:
    # A new instance is made, so that its labels are in the report's language.
    algorithm = algorithm_of("assessmesh").create()
    rows = []
    for definition in algorithm.parameterDefinitions():
        value = scenario.settings.get(definition.name())
        if value is not None and definition.name() not in _UNLISTED_PARAMETERS:
            rows.append((definition.description(), _format_setting(definition, value)))
    return rows


def _format_setting(definition: Any, value: Any) -> str:
    if definition.type() == "enum":
        return str(definition.options()[value])
    if definition.type() == "boolean":
        return tr("Yes") if value else tr("No")
    if isinstance(value, float):
        return f"{value:,g}"
    if definition.type() == "file":
        return file_name_of_source(value)
    return str(value)


def _add_soil_table(report: Report, group: _ScenarioGroup) -> None:
    caption = caption_with_name(tr("Assumed values of the commonest soils assessed"), group.names)
    assumed_headings = map(typeset, ("FC* (%)", "D50* (mm)", "γt* (kN/m³)"))
    header = (tr("Soil name"), tr("Total length (m)"), tr("With FC measured (%)"), *assumed_headings)
    report.add_table(caption, header, _soil_rows(group.first), widths=(2.2,))


def _soil_rows(scenario: ScenarioResults) -> list[list[str]]:
    """A row for each of the soils with the greatest assessed length."""
    assessed = _with_thickness(scenario.intervals[scenario.intervals["reason"].isna()])
    assessed = assessed.assign(soil=assessed["soil"].fillna(tr("(no name)")))
    lengths_m = assessed.groupby("soil")["thickness_m"].sum().nlargest(_MAX_SOIL_ROWS)
    return [_soil_row(soil, length_m, assessed[assessed["soil"] == soil]) for soil, length_m in lengths_m.items()]


def _soil_row(soil: str, length_m: float, intervals: pd.DataFrame) -> list[str]:
    assumed_fc_length_m = _where_assumed(intervals, "fc")["thickness_m"].sum()
    measured_pct = 100 - 100 * assumed_fc_length_m / max(length_m, _MIN_LENGTH_M)
    # A rounding error could otherwise print "-0".
    measured_text = f"{measured_pct:.0f}".lstrip("-")
    ranges = [_format_range(_where_assumed(intervals, field)[field]) for field in ("fc", "d50", "gamma")]
    return [soil, f"{length_m:,.0f}", measured_text, *ranges]


def _where_assumed(intervals: pd.DataFrame, field: str) -> pd.DataFrame:
    """The intervals in which a field was not measured. The column "assumed" lists such fields, with commas."""
    assumed_fields = "," + intervals["assumed"].fillna("") + ","
    return intervals[assumed_fields.str.contains(f",{field},")]


def _format_range(values: pd.Series) -> str:
    lowest = format_number(values.min(), ".3g")
    highest = format_number(values.max(), ".3g")
    return lowest if lowest == highest else f"{lowest}～{highest}"


def _add_length_table(report: Report, group: _ScenarioGroup) -> None:
    intervals = group.first.intervals
    intervals = _with_thickness(intervals[intervals["reason"] != "too_deep"])
    lengths_m = intervals.groupby(intervals["reason"].fillna(""))["thickness_m"].sum().sort_values(ascending=False)
    rows = []
    for reason, length_m in lengths_m.items():
        label = tr(NOT_ASSESSED_REASONS[reason]) if reason else tr("Assessed")
        rows.append((label, f"{length_m:,.0f}", f"{100 * length_m / lengths_m.sum():.1f}"))
    caption = caption_with_name(tr("Length assessed, and why the rest was not"), group.names)
    report.add_table(caption, (tr("Item"), tr("Total length (m)"), "%"), rows, widths=(3,))


def _with_thickness(intervals: pd.DataFrame) -> pd.DataFrame:
    return intervals.assign(thickness_m=intervals["bottom_m"] - intervals["top_m"])
