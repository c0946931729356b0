"""The cross-validation report, and the variogram plot."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ....liq_core.choices import ESTIMATOR_TITLES, EstimatorKind
from ....liq_core.classes import PL_LIMITS, range_labels
from ....liq_core.geostatistics.variogram import VariogramFit
from ....liq_core.maps.validation import Validation, has_short_log, missed_holes, score_estimates
from ....liq_core.text import tr
from ...layers.record import Record
from ...styles.legend import Style
from ..formats.figures import embedded, new_figure, save_figure
from ..formats.markup import Html, format_number, join, lines, page, table, tag
from .summary import class_labels

_MISSES_LISTED = 100


def plot_variogram(axes: Any, fit: VariogramFit) -> None:
    lags = np.linspace(0, fit.bins.lag.max() * 1.05 if len(fit.bins.lag) else fit.variogram.range_m, 100)
    axes.plot(fit.bins.lag, fit.bins.gamma, "o", color="#27618c", markersize=3)
    axes.plot(lags, fit.variogram(lags), color="#b4146e")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)


def _variogram_figure(fit: VariogramFit) -> Any:
    drawing = new_figure(6, 3.2)
    axes = drawing.subplots()
    plot_variogram(axes, fit)
    axes.set(title=fit.variogram.describe(), xlabel=tr("Distance (m)"), ylabel=tr("Semivariance of PL at 300 gal"))
    return drawing


def write_variogram(path: Path, fit: VariogramFit) -> None:
    save_figure(_variogram_figure(fit), path)


def validation_report(validation: Validation, record: Record, style: Style, caught: pd.DataFrame | None) -> str:
    fit = validation.fit
    return page(
        tr("Cross-validation of PL"),
        lines(
            *record.scenario_lines()[:2],
            left_out(validation.buffer_m),
        ),
        table(
            ["", *(tr(ESTIMATOR_TITLES[kind]) for kind in validation.tables)], score_rows(validation.tables.values())
        ),
        tag(
            "p",
            tr(
                "A short hole can check an estimate only as deep as it went, so the estimate is counted to that "
                "depth. The last two rows show the other ways to compare. With no cell around a held-out hole, the "
                "representative borehole is the nearest one."
            ),
        ),
        embedded(scatter_figure({tr(ESTIMATOR_TITLES[kind]): holes for kind, holes in validation.tables.items()})),
        *(_classes(kind, holes) for kind, holes in validation.tables.items()),
        "" if caught is None else _observations(caught, style),
        tag("h2", tr("Variogram")),
        embedded(_variogram_figure(fit)),
        tag(
            "p",
            tr("No variogram could be fitted, because {reason}. A default one is used.", reason=tr(fit.fallback_reason))
            if fit.fallback_reason
            else tr("One variogram, from all the holes, serves every estimate."),
        ),
    )


def left_out(buffer_m: float) -> str:
    if not buffer_m:
        return tr("Each hole is left out in turn, and estimated from the rest.")
    return tr("Each hole is left out with all others within {buffer:g} m.", buffer=buffer_m)


def score_rows(tables: Iterable[pd.DataFrame]) -> list[tuple[str, ...]]:
    """A name, and a figure for each table."""
    columns = []
    for holes in tables:
        scores, full, plain = (
            score_estimates(holes),
            score_estimates(holes[~has_short_log(holes)]),
            score_estimates(holes, "pl_map"),
        )
        columns.append(
            [
                f"{scores.holes:,}",
                format_number(scores.rmse),
                format_number(scores.bias, "+.2f"),
                *(
                    f"{count} / {scores.high} ({count / max(scores.high, 1):.1%})"
                    for count in (scores.shown, scores.marked, scores.missed)
                ),
                format_number(scores.coverage, ".1%"),
                f"{format_number(scores.brier, '.3f')} ({format_number(scores.base_brier, '.3f')})",
                *(f"{format_number(other.rmse)} / {format_number(other.bias, '+.2f')}" for other in (full, plain)),
            ]
        )
    names = (
        tr("Boreholes"),
        tr("RMSE of PL"),
        tr("Bias (estimate minus actual)"),
        tr("PL over 15 shown as the top class"),
        tr("PL over 15 shown lower, but marked"),
        tr("PL over 15 shown as 5 or less"),
        tr("At or under the 90th percentile (ideally 90%)"),
        tr("Brier score of the chance of PL over 15 (that of the base rate); lower is better"),
        tr("RMSE / bias, full-length holes only"),
        tr("RMSE / bias, 20 m estimates against all holes as logged"),
    )
    return list(zip(names, *columns))


def scatter_figure(tables: Mapping[str, pd.DataFrame]) -> Any:
    """Estimates against the holes' own PL, in a plot for each title."""
    drawing = new_figure(7.5, 3.9)
    highest = max(20, *(holes[["pl", "pl_est"]].max().max() * 1.05 for holes in tables.values()))
    for axes, (title, holes) in zip(drawing.subplots(1, len(tables), squeeze=False)[0], tables.items()):
        axes.fill_between([PL_LIMITS[2], highest], 0, PL_LIMITS[1], color="#fbd9e8")
        axes.plot([0, highest], [0, highest], color="#999999", linewidth=0.8)
        axes.plot(holes["pl"], holes["pl_est"], ".", color="#27618c", markersize=3)
        axes.set(
            title=title,
            xlabel=tr("Actual PL"),
            ylabel=tr("Estimated PL"),
            xlim=(0, highest),
            ylim=(0, highest),
            aspect=1,
        )
    return drawing


def _classes(kind: EstimatorKind, holes: pd.DataFrame) -> Html:
    spans, missed = range_labels("PL", PL_LIMITS), missed_holes(holes)
    parts = [
        tag("h2", tr(ESTIMATOR_TITLES[kind])),
        table(
            [tr("Actual (rows) and estimated (columns)"), *spans],
            ([span, *row] for span, row in zip(spans, score_estimates(holes).confusion)),
        ),
    ]
    if len(missed):
        rows = (
            [
                hole.bh_id,
                format_number(hole.pl, ".1f"),
                format_number(hole.pl_est, ".1f"),
                format_number(hole.near_m, ",.0f"),
            ]
            for hole in missed.head(_MISSES_LISTED).itertuples()
        )
        parts.append(
            table(
                [
                    tr("Missed high-risk holes"),
                    tr("Actual PL"),
                    tr("Estimated PL"),
                    tr("Distance to the nearest borehole (m)"),
                ],
                rows,
            )
        )
    return join(parts)


def _observations(caught: pd.DataFrame, style: Style) -> Html:
    labels = class_labels(style)
    rows = (
        [labels[key], format_number(share, ".1f"), format_number(amount, ".4g"), format_number(part, ".1f")]
        for key, share, amount, part in caught[["class", "share_pct", "observed", "caught_pct"]].to_numpy()
    )
    header = [
        tr("Liquefaction risk"),
        tr("Share of the area (%)"),
        tr("Observed (points, or km²)"),
        tr("Share caught (%)"),
    ]
    return join([tag("h2", tr("Observed liquefaction")), table(header, rows)])
