"""The lateral-flow report: predictions by zone, and how they compare with observations."""

from __future__ import annotations

from typing import Any, NamedTuple

import pandas as pd

from ....liq_core.classes import OK, QUAY_ZONES
from ....liq_core.text import tr
from ...layers.record import Record
from ..formats.figures import as_html_image, new_figure
from ..formats.markup import Html, format_number, join, number_table, paragraph, tag, web_page
from .cautions import LEVEL_GROUND_CAUTION

_DIRECTION_TOLERANCE_DEG = 45


class _Zone(NamedTuple):
    name: str
    rows: pd.DataFrame


def flow_report(flow: pd.DataFrame, observed: pd.DataFrame | None, record: Record) -> str:
    """The report as a web page. `flow` has a row for each cell, and `observed` one for each observed displacement."""
    formula_caution = tr(
        "The amount follows Hamada's empirical formula and is only indicative. Within 100 m of a quay that moves, it "
        "does not hold."
    )
    parts = [
        paragraph(*record.scenario_lines(), "D = 0.75·√H·θ^(1/3)"),
        paragraph(formula_caution),
        paragraph(tr(LEVEL_GROUND_CAUTION)),
        _prediction_table(flow[flow["status"] == OK]),
    ]
    if observed is not None:
        parts.append(_comparison(observed))
    return web_page(tr("Lateral flow"), *parts)


def _split_by_zone(rows: pd.DataFrame) -> list[_Zone]:
    """The inland zone comes last. Without quays there is only one zone."""
    if rows["quay_zone"].isna().all():
        return [_Zone(tr("Whole area"), rows)]
    return [_Zone(tr(name), rows[rows["quay_zone"] == code]) for code, name in QUAY_ZONES.items()]


def _prediction_table(assessed_cells: pd.DataFrame) -> Html:
    titles = [
        tr("Quay zone"),
        tr("Cells"),
        tr("With a direction"),
        tr("Level, size unknown"),
        tr("Mean liquefied thickness (m)"),
        tr("Mean displacement (m)"),
        tr("Largest (m)"),
    ]
    rows = [
        [
            zone_name,
            len(cells),
            int(cells["flow_az"].count()),
            int(cells["flow_m"].isna().sum()),
            format_number(cells["liq_m"].mean(), ".1f"),
            format_number(cells["flow_m"].mean()),
            format_number(cells["flow_m"].max()),
        ]
        for zone_name, cells in _split_by_zone(assessed_cells)
    ]
    return number_table(titles, rows)


def _comparison(observed: pd.DataFrame) -> Html:
    zones = _split_by_zone(observed)
    heading = tag("h2", tr("Against the observations"))
    return join([heading, _direction_table(zones), as_html_image(_displacement_figure(zones))])


def _direction_table(zones: list[_Zone]) -> Html:
    titles = [
        tr("Quay zone"),
        tr("Observations"),
        tr("With a direction"),
        tr("Median error of direction (°)"),
        tr("Within 45°"),
    ]
    rows = []
    for zone_name, observations in zones:
        errors_deg = observations["error_deg"].dropna()
        median_deg = errors_deg.median() if len(errors_deg) else None
        share_close = (errors_deg <= _DIRECTION_TOLERANCE_DEG).mean()
        counts = [len(observations), len(errors_deg)]
        rows.append([zone_name, *counts, format_number(median_deg, ".0f"), format_number(share_close, ".0%")])
    return number_table(titles, rows)


def _displacement_figure(zones: list[_Zone]) -> Any:
    """Displacement against liquefied thickness, for each zone and for the means of blocks in the inland zone."""
    inland = zones[-1]
    block_means = _Zone(tr("{zone}: 200 m means", zone=inland.name), inland.rows.groupby("block").mean())
    plots = [*zones, block_means]
    figure = new_figure(7.5, 1.4 * len(plots) + 0.4)
    all_axes = figure.subplots(len(plots) // 2, 2, sharex=True, sharey=True).ravel()
    for axes, (title, rows) in zip(all_axes, plots):
        axes.plot(rows["liq_m"], rows["observed_m"], "o", color="#27618c", markersize=3, label=tr("Observed"))
        axes.plot(rows["liq_m"], rows["flow_m"], "+", color="#b4146e", markersize=4, label=tr("Predicted"))
        axes.set_title(title, fontsize=10)
    # The plots share their limits, so this brings the origin into all of them.
    last_axes = all_axes[-1]
    last_axes.update_datalim([(0, 0)])
    last_axes.autoscale()
    last_axes.legend(fontsize=8)
    for axes in all_axes:
        axes.set(xlabel=tr("Liquefied thickness (m)"), ylabel=tr("Displacement (m)"))
        axes.label_outer()
    return figure
