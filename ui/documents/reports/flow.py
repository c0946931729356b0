"""The lateral-flow report: predictions by zone, and how they compare with observations."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from ....liq_core.classes import OK, QUAY_ZONES
from ....liq_core.text import tr
from ...layers.record import Record
from ..formats.figures import embedded, new_figure
from ..formats.markup import Html, format_number, join, lines, page, table, tag
from .cautions import LEVEL_GROUND_CAUTION


def flow_report(flow: pd.DataFrame, observed: pd.DataFrame | None, record: Record) -> str:
    header = [
        tr("Quay zone"),
        tr("Cells"),
        tr("With a direction"),
        tr("Level, size unknown"),
        tr("Mean liquefied thickness (m)"),
        tr("Mean displacement (m)"),
        tr("Largest (m)"),
    ]
    rows = (
        [
            name,
            len(cells),
            int(cells["flow_az"].count()),
            int(cells["flow_m"].isna().sum()),
            format_number(cells["liq_m"].mean(), ".1f"),
            format_number(cells["flow_m"].mean()),
            format_number(cells["flow_m"].max()),
        ]
        for name, cells in _zones(flow[flow["status"] == OK])
    )
    return page(
        tr("Lateral flow"),
        lines(*record.scenario_lines(), "D = 0.75·√H·θ^(1/3)"),
        tag(
            "p",
            tr(
                "The amount follows Hamada's empirical formula and is only indicative. Within 100 m of a quay that "
                "moves, it does not hold."
            ),
        ),
        tag("p", tr(LEVEL_GROUND_CAUTION)),
        table(header, rows),
        "" if observed is None else _comparison(observed),
    )


def _zones(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    if rows["quay_zone"].isna().all():
        yield tr("Whole area"), rows
    else:
        yield from ((tr(name), rows[rows["quay_zone"] == zone]) for zone, name in QUAY_ZONES.items())


def _comparison(observed: pd.DataFrame) -> Html:
    zones = list(_zones(observed))
    header = [
        tr("Quay zone"),
        tr("Observations"),
        tr("With a direction"),
        tr("Median error of direction (°)"),
        tr("Within 45°"),
    ]
    rows = (
        [
            name,
            len(own),
            int(own["error_deg"].count()),
            format_number(errors.median() if len(errors) else None, ".0f"),
            format_number((errors <= 45).mean(), ".0%"),
        ]
        for name, own in zones
        for errors in [own["error_deg"].dropna()]
    )
    inland_name, inland = zones[-1]
    panels = [*zones, (tr("{zone}: 200 m means", zone=inland_name), inland.groupby("block").mean())]
    drawing = new_figure(7.5, 1.4 * len(panels) + 0.4)
    for axes, (name, own) in zip(drawing.subplots(len(panels) // 2, 2, sharex=True, sharey=True).flat, panels):
        axes.plot(own["liq_m"], own["observed_m"], "o", color="#27618c", markersize=3, label=tr("Observed"))
        axes.plot(own["liq_m"], own["flow_m"], "+", color="#b4146e", markersize=4, label=tr("Predicted"))
        axes.set_title(name, fontsize=10)
    axes.update_datalim([(0, 0)])
    axes.autoscale()
    axes.legend(fontsize=8)
    drawing.supxlabel(tr("Liquefied thickness (m)"), fontsize=10)
    drawing.supylabel(tr("Displacement (m)"), fontsize=10)
    return join([tag("h2", tr("Against the observations")), table(header, rows), embedded(drawing)])
