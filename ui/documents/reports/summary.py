"""The summary by class, as a workbook and as a chart.

The summary table lists one scenario after another. Each has the same districts in the same order, with the whole area
last, and each district has one row for each of `CLASS_KEYS`.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ....liq_core.arrays import Array
from ....liq_core.classes import MASKED, NO_DATA, NO_TARGET, PL_LIMITS, STATUSES
from ....liq_core.fields import FIELDS
from ....liq_core.maps.exposure import EXPECTED_DAMAGE_FIELDS
from ....liq_core.maps.summary import CLASS_KEYS, EXPECTED_AREA_FIELDS, areas_over_limits
from ....liq_core.text import tr
from ...styles.legend import NO_TARGET_SAND, Style
from ...styles.themes import risk_labels
from ..formats.figures import escape_mathtext, new_figure
from ..formats.workbook import Worksheet, write_workbook

_MEASURE_FIELDS = ("cells", "area_km2", "share_pct", "amount")
_CLASS_COUNT = len(CLASS_KEYS)
_COLUMN_WIDTH = 26
_MAX_BARS = 120
_MAX_BAR_LABEL_LENGTH = 40


def class_labels(style: Style) -> dict[str, str]:
    """The label of each risk class and of each status, by its key in the summary table."""
    labels = {str(risk): label for risk, label in enumerate(risk_labels(style))}
    labels.update({status: tr(label) for status, label in STATUSES.items()})
    return labels


def write_summary_workbook(path: Path, table: pd.DataFrame) -> None:
    scenario_tables = dict(list(table.groupby("scenario", sort=False)))
    first_scenario = scenario_tables[table["scenario"].iloc[0]]
    worksheets = [_classes_worksheet(scenario_tables, first_scenario), _expected_area_worksheet(table)]
    if EXPECTED_DAMAGE_FIELDS[0] in table:
        worksheets.append(_expected_damage_worksheet(first_scenario))
    write_workbook(path, worksheets)


def _classes_worksheet(scenario_tables: dict[str, pd.DataFrame], first_scenario: pd.DataFrame) -> Worksheet:
    """A row for each district and class, with the scenarios side by side."""
    measures = [name for name in _MEASURE_FIELDS if name in first_scenario]
    header = [tr("District"), tr("Liquefaction risk")]
    for scenario_name in scenario_tables:
        header += [f"{scenario_name}\n{tr(FIELDS[measure].label)}" for measure in measures]
    numbers = np.hstack([table[measures].to_numpy(float).round(4) for table in scenario_tables.values()]).tolist()
    rows = [
        [district, class_name, *row_numbers]
        for district, class_name, row_numbers in zip(first_scenario["district"], first_scenario["risk_name"], numbers)
    ]
    return Worksheet(tr("Summary table"), header, rows, _COLUMN_WIDTH)


def _expected_area_worksheet(table: pd.DataFrame) -> Worksheet:
    header = [tr("Scenario"), tr("District")]
    for limit, expected_field in zip(PL_LIMITS[1:], EXPECTED_AREA_FIELDS):
        header += [tr("Area classed over PL {limit:g} (km²)", limit=limit), tr(FIELDS[expected_field].label)]
    rows = areas_over_limits(table).round(4).to_numpy().tolist()
    return Worksheet(tr("Expected area"), header, rows, _COLUMN_WIDTH)


def _expected_damage_worksheet(scenario_table: pd.DataFrame) -> Worksheet:
    """A row for each district, summed over the classes."""
    fields = ["amount", *EXPECTED_DAMAGE_FIELDS]
    by_district_and_class = scenario_table[fields].to_numpy(float).reshape(-1, _CLASS_COUNT, len(fields))
    totals = by_district_and_class.sum(axis=1).round(1).tolist()
    districts = scenario_table["district"][::_CLASS_COUNT]
    header = [tr("District"), *(tr(FIELDS[name].label) for name in fields)]
    rows = [[district, *district_totals] for district, district_totals in zip(districts, totals)]
    return Worksheet(tr("Building damage"), header, rows, _COLUMN_WIDTH)


def share_chart(table: pd.DataFrame, style: Style, width_in: float = 10) -> Any:
    """A matplotlib figure of each class's share of the area, with a stacked bar for each district and scenario."""
    bar_labels, shares_pct = _bars(table)
    starts_pct = shares_pct.cumsum(axis=1) - shares_pct
    fills = {str(risk): {"color": colour} for risk, colour in enumerate(style.colours.risk)}
    fills[NO_TARGET] = {"color": NO_TARGET_SAND}
    fills[MASKED] = {"color": "white", "hatch": "--"}
    fills[NO_DATA] = {"color": "white", "hatch": "///"}
    labels = class_labels(style)
    positions = range(len(bar_labels))

    figure = new_figure(width_in, max(2.6, 1 + 0.3 * len(bar_labels)))
    axes = figure.subplots()
    for key, widths, starts in zip(CLASS_KEYS, shares_pct.T, starts_pct.T):
        axes.barh(positions, widths, left=starts, label=labels[key], edgecolor="#555555", linewidth=0.4, **fills[key])
    axes.set(
        yticks=positions,
        yticklabels=bar_labels,
        xlim=(0, 100),
        ylim=(len(bar_labels) - 0.5, -0.5),
        xlabel=tr("Share of the area (%)"),
    )
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def _bars(table: pd.DataFrame) -> tuple[list[str], Array]:
    """The label of each bar, and the shares in percent with shape (bars, classes).

    If there would be too many bars, only those of the whole area are returned.
    """
    scenarios = list(dict.fromkeys(table["scenario"]))
    # The shape is (districts, scenarios, classes).
    shares_pct = table["share_pct"].to_numpy().reshape(len(scenarios), -1, _CLASS_COUNT).swapaxes(0, 1)
    districts = list(table["district"])[::_CLASS_COUNT][: len(shares_pct)]
    if len(districts) * len(scenarios) > _MAX_BARS:
        shares_pct = shares_pct[-1:]
        districts = districts[-1:]
    if len(scenarios) == 1:
        names = districts
    elif len(districts) == 1:
        names = scenarios
    else:
        names = [f"{district} / {scenario}" for district in districts for scenario in scenarios]
    return [escape_mathtext(name[:_MAX_BAR_LABEL_LENGTH]) for name in names], shares_pct.reshape(-1, _CLASS_COUNT)
