"""The report of a volume: each slice's variogram and leave-one-out error."""

from __future__ import annotations

import math
from typing import Any

from ....liq_core.text import tr
from ....liq_core.volume.chance import Trial
from ....liq_core.volume.model import Slice, Volume
from ...layers.record import Record
from ..formats.figures import as_html_image, new_figure
from ..formats.markup import Html, format_number, number_table, paragraph, tag, web_page
from .validation import plot_variogram

_PLOTS_PER_ROW = 4
_PLOTS_PER_FIGURE = 16


def volume_report(volume: Volume, record: Record) -> str:
    """The report as a web page."""
    explanation = tr(
        "The errors come from leaving out each borehole in turn, under the median shaking. This volume is for looking "
        "at the ground: a PL summed from it is far too low."
    )
    return web_page(
        tr("3-D ground: kriging of {variable}", variable=volume.settings.variable.name),
        paragraph(*record.scenario_lines()),
        paragraph(_describe_cross_validation(volume.trial)),
        paragraph(explanation),
        paragraph(tag("b", volume.caution() or "")),
        _slice_table(volume),
        tag("h2", tr("Variogram")),
        *_variogram_images(volume),
    )


def _describe_cross_validation(trial: Trial | None) -> str:
    if trial is None:
        return ""
    return tr(
        "With each of {holes:,} boreholes left out, the expected thickness averages {expected:.2f} m against an "
        "actual {actual:.2f} m. The chance has a Brier score of {brier:.3f}, against {base:.3f} for the base rate.",
        holes=trial.holes,
        expected=trial.expected_m,
        actual=trial.actual_m,
        brier=trial.brier,
        base=trial.base_brier,
    )


def _slice_table(volume: Volume) -> Html:
    titles = [
        tr("Slice"),
        tr("Boreholes"),
        tr("Nugget"),
        tr("Partial sill"),
        tr("Range (m)"),
        tr("RMSE"),
        tr("Mean absolute error"),
        tr("Notes"),
    ]
    rows = []
    for index, ground_slice in enumerate(volume.slices):
        name = volume.slice_name(index).replace(" ", "\N{NO-BREAK SPACE}")
        rows.append([name, ground_slice.holes, *_fit_columns(ground_slice)])
    return number_table(titles, rows)


def _fit_columns(ground_slice: Slice) -> list[str]:
    """The texts of the columns from "Nugget" to "Notes"."""
    fit = ground_slice.fit
    if fit is None:
        return ["-", "-", "-", "-", "-", tr("Too few boreholes")]
    return [
        format_number(fit.variogram.nugget, ".3f"),
        format_number(fit.variogram.partial_sill, ".3f"),
        format_number(fit.variogram.range_m, ",.0f"),
        format_number(ground_slice.rmse),
        format_number(ground_slice.mean_error),
        tr("Not fitted: {reason}", reason=tr(fit.fallback_reason)) if fit.fallback_reason else "",
    ]


def _variogram_images(volume: Volume) -> list[Html]:
    slice_indices = [index for index, ground_slice in enumerate(volume.slices) if ground_slice.fit is not None]
    if volume.settings.pooled:
        slice_indices = slice_indices[:1]  # All the slices have the same variogram.
    return [
        as_html_image(_variogram_figure(volume, slice_indices[start : start + _PLOTS_PER_FIGURE]))
        for start in range(0, len(slice_indices), _PLOTS_PER_FIGURE)
    ]


def _variogram_figure(volume: Volume, slice_indices: list[int]) -> Any:
    row_count = math.ceil(len(slice_indices) / _PLOTS_PER_ROW)
    column_count = min(_PLOTS_PER_ROW, len(slice_indices))
    figure = new_figure(8, 0.4 + 1.6 * row_count)
    for plot_number, slice_index in enumerate(slice_indices, 1):
        axes = figure.add_subplot(row_count, column_count, plot_number)
        fit = volume.slices[slice_index].fit
        if fit is not None:
            plot_variogram(axes, fit)
        title = tr("One pooled from all slices") if volume.settings.pooled else volume.slice_name(slice_index)
        axes.set_title(title, fontsize=8)
        axes.tick_params(labelsize=7)
        axes.locator_params(nbins=3)
        is_lowest_in_its_column = plot_number + _PLOTS_PER_ROW > len(slice_indices)
        if is_lowest_in_its_column:
            axes.set_xlabel(tr("Distance (m)"), fontsize=8)
    return figure
