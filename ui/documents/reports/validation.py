"""The cross-validation report, and the variogram plot."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....liq_core.choices import ESTIMATOR_TITLES
from ....liq_core.classes import PL_LIMITS, range_labels
from ....liq_core.geostatistics.variogram import VariogramFit
from ....liq_core.maps.validation import Validation, has_short_log, missed_holes, score_estimates
from ....liq_core.text import tr
from ...layers.record import Record
from ...styles.legend import Style
from ..formats.figures import as_html_image, new_figure, save_figure
from ..formats.markup import Html, format_number, join, number_table, paragraph, tag, web_page
from .summary import class_labels

_MAX_MISSED_HOLES_LISTED = 100


class _Score(NamedTuple):
    name: str
    text: str


def plot_variogram(axes: Any, fit: VariogramFit) -> None:
    """Draw the measured semivariances as dots, and the model as a line."""
    max_lag_m = fit.bins.lag.max() * 1.05 if len(fit.bins.lag) else fit.variogram.range_m
    lags_m = np.linspace(0, max_lag_m, 100)
    axes.plot(fit.bins.lag, fit.bins.gamma, "o", color="#27618c", markersize=3)
    axes.plot(lags_m, fit.variogram(lags_m), color="#b4146e")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)


def write_variogram(path: Path, fit: VariogramFit) -> None:
    save_figure(_variogram_figure(fit), path)


def validation_report(validation: Validation, record: Record, style: Style, caught: pd.DataFrame | None) -> str:
    """The report as a web page. `caught` gives the share of the observed liquefaction in each class of a map."""
    holes_by_estimator = {tr(ESTIMATOR_TITLES[kind]): holes for kind, holes in validation.tables.items()}
    explanation = tr(
        "A short borehole can check an estimate only to the depth where it ends, so the estimate is counted to that "
        "depth. The last two rows show the other ways to compare. With no cell around a held-out borehole, the "
        "representative borehole is the nearest one."
    )
    parts = [
        paragraph(*record.scenario_lines()[:2], _describe_holding_out(validation.buffer_m)),
        number_table(["", *holes_by_estimator], score_rows(holes_by_estimator.values(), with_short_hole_checks=True)),
        paragraph(explanation),
        as_html_image(scatter_figure(holes_by_estimator)),
    ]
    for title, holes in holes_by_estimator.items():
        parts += [tag("h2", title), _confusion_table(holes)]
        missed = missed_holes(holes)
        if len(missed):
            parts.append(_missed_holes_table(missed))
    if caught is not None:
        parts += [tag("h2", tr("Observed liquefaction")), _observations_table(caught, style)]
    parts.append(_variogram_section(validation.fit))
    return web_page(tr("Cross-validation of PL"), *parts)


def score_rows(tables: Iterable[pd.DataFrame], with_short_hole_checks: bool = False) -> list[tuple[str, ...]]:
    """A row for each score: its name, and then its value for each table of held-out boreholes.

    `with_short_hole_checks` adds the RMSE and bias under two other ways of treating short boreholes.
    """
    columns = [_scores(holes, with_short_hole_checks) for holes in tables]
    rows = []
    for scores_in_row in zip(*columns):
        rows.append((scores_in_row[0].name, *(score.text for score in scores_in_row)))
    return rows


def scatter_figure(tables: Mapping[str, pd.DataFrame]) -> Any:
    """Estimated against actual PL, with a plot for each titled table of held-out boreholes."""
    figure = new_figure(7.5, 3.9)
    max_pl = max(20, *(holes[["pl", "pl_est"]].max().max() * 1.05 for holes in tables.values()))
    all_axes = figure.subplots(1, len(tables), squeeze=False)[0]
    for axes, (title, holes) in zip(all_axes, tables.items()):
        # The shaded corner holds the missed boreholes, whose PL is over 15 but is estimated as 5 or less.
        axes.fill_between([PL_LIMITS[2], max_pl], 0, PL_LIMITS[1], color="#fbd9e8")
        axes.plot([0, max_pl], [0, max_pl], color="#999999", linewidth=0.8)
        axes.plot(holes["pl"], holes["pl_est"], ".", color="#27618c", markersize=3)
        axes.set(
            title=title,
            xlabel=tr("Actual PL"),
            ylabel=tr("Estimated PL"),
            xlim=(0, max_pl),
            ylim=(0, max_pl),
            aspect=1,
        )
    return figure


def _describe_holding_out(buffer_m: float) -> str:
    if not buffer_m:
        return tr("Each borehole is left out in turn, and estimated from the rest.")
    return tr("Each borehole is left out with all others within {buffer:g} m.", buffer=buffer_m)


def _scores(holes: pd.DataFrame, with_short_hole_checks: bool) -> list[_Score]:
    scores = score_estimates(holes)
    full_length_scores = score_estimates(holes[~has_short_log(holes)])
    as_mapped_scores = score_estimates(holes, "pl_map")

    def out_of_high(count: int) -> str:
        return f"{count} / {scores.high} ({count / max(scores.high, 1):.1%})"

    def rmse_and_bias(rmse: float, bias: float) -> str:
        return f"{format_number(rmse)} / {format_number(bias, '+.2f')}"

    main_scores = [
        _Score(tr("Boreholes"), f"{scores.holes:,}"),
        _Score(tr("RMSE of PL"), format_number(scores.rmse)),
        _Score(tr("Bias (estimate minus actual)"), format_number(scores.bias, "+.2f")),
        _Score(tr("PL over 15 shown as the top class"), out_of_high(scores.shown)),
        _Score(tr("PL over 15 shown lower, but marked"), out_of_high(scores.marked)),
        _Score(tr("PL over 15 shown as 5 or less"), out_of_high(scores.missed)),
        _Score(tr("At or under the 90th percentile (ideally 90%)"), format_number(scores.coverage, ".1%")),
        _Score(
            tr("Brier score of the chance of PL over 15 (that of the base rate); lower is better"),
            f"{format_number(scores.brier, '.3f')} ({format_number(scores.base_brier, '.3f')})",
        ),
    ]
    if not with_short_hole_checks:
        return main_scores
    return [
        *main_scores,
        _Score(
            tr("RMSE / bias, full-length boreholes only"),
            rmse_and_bias(full_length_scores.rmse, full_length_scores.bias),
        ),
        _Score(
            tr("RMSE / bias, 20 m estimates against all boreholes as logged"),
            rmse_and_bias(as_mapped_scores.rmse, as_mapped_scores.bias),
        ),
    ]


def _confusion_table(holes: pd.DataFrame) -> Html:
    class_names = range_labels("PL", PL_LIMITS)
    rows = [[class_name, *counts] for class_name, counts in zip(class_names, score_estimates(holes).confusion)]
    return number_table([tr("Actual (rows) and estimated (columns)"), *class_names], rows)


def _missed_holes_table(missed: pd.DataFrame) -> Html:
    titles = [
        tr("Missed high-risk boreholes"),
        tr("Actual PL"),
        tr("Estimated PL"),
        tr("Distance to the nearest borehole (m)"),
    ]
    rows = [
        [
            hole.bh_id,
            format_number(hole.pl, ".1f"),
            format_number(hole.pl_est, ".1f"),
            format_number(hole.near_m, ",.0f"),
        ]
        for hole in missed.head(_MAX_MISSED_HOLES_LISTED).itertuples()
    ]
    return number_table(titles, rows)


def _observations_table(caught: pd.DataFrame, style: Style) -> Html:
    labels = class_labels(style)
    titles = [
        tr("Liquefaction risk"),
        tr("Share of the area (%)"),
        tr("Observed (points, or km²)"),
        tr("Share caught (%)"),
    ]
    rows = [
        [labels[key], format_number(area_pct, ".1f"), format_number(observed, ".4g"), format_number(caught_pct, ".1f")]
        for key, area_pct, observed, caught_pct in caught[["class", "share_pct", "observed", "caught_pct"]].to_numpy()
    ]
    return number_table(titles, rows)


def _variogram_section(fit: VariogramFit) -> Html:
    if fit.fallback_reason:
        reason = tr(fit.fallback_reason)
        note = tr("No variogram could be fitted, because {reason}. A default one is used.", reason=reason)
    else:
        note = tr("One variogram, fitted to all the boreholes, is used for every estimate.")
    return join([tag("h2", tr("Variogram")), as_html_image(_variogram_figure(fit)), paragraph(note)])


def _variogram_figure(fit: VariogramFit) -> Any:
    figure = new_figure(6, 3.2)
    axes = figure.subplots()
    plot_variogram(axes, fit)
    axes.set(title=fit.variogram.describe(), xlabel=tr("Distance (m)"), ylabel=tr("Semivariance of PL at 300 gal"))
    return figure
