"""The report of a volume: each slice's variogram and leave-one-out error."""

from __future__ import annotations

from ....liq_core.text import tr
from ....liq_core.volume.chance import Trial
from ....liq_core.volume.model import Slice, Volume
from ...layers.record import Record
from ..formats.figures import embedded, new_figure
from ..formats.markup import Html, format_number, lines, page, table, tag
from .validation import plot_variogram

_COLUMNS = 4
_PLOTS_A_FIGURE = 16


def volume_report(volume: Volume, record: Record) -> str:
    header = [
        tr("Slice"),
        tr("Boreholes"),
        tr("Nugget"),
        tr("Partial sill"),
        tr("Range (m)"),
        tr("RMSE"),
        tr("Mean absolute error"),
        tr("Notes"),
    ]
    fitted = [index for index, layer in enumerate(volume.slices) if layer.fit is not None]
    shown = fitted[:1] if volume.settings.pooled else fitted
    return page(
        tr("3-D ground: kriging of {variable}", variable=volume.settings.variable.name),
        lines(*record.scenario_lines()),
        tag("p", _trial(volume.trial)),
        tag(
            "p",
            tr(
                "The errors come from leaving out each borehole in turn, under the median shaking. This volume is for "
                "looking at the ground: a PL summed from it is far too low."
            ),
        ),
        tag("p", tag("b", volume.caution() or "")),
        table(
            header,
            (
                [volume.slice_name(index).replace(" ", "\N{NO-BREAK SPACE}"), *_row(layer)]
                for index, layer in enumerate(volume.slices)
            ),
        ),
        tag("h2", tr("Variogram")),
        *(_plots(volume, shown[start : start + _PLOTS_A_FIGURE]) for start in range(0, len(shown), _PLOTS_A_FIGURE)),
    )


def _trial(trial: Trial | None) -> str:
    if trial is None:
        return ""
    return tr(
        "With each of {holes:,} boreholes left out, the expected thickness averages {expected:.2f} m against their "
        "own {actual:.2f} m. The chance has a Brier score of {brier:.3f}, against {base:.3f} for the base rate.",
        holes=trial.holes,
        expected=trial.expected_m,
        actual=trial.actual_m,
        brier=trial.brier,
        base=trial.base_brier,
    )


def _row(layer: Slice) -> list[object]:
    if layer.fit is None:
        return [layer.holes, *"-----", tr("Too few boreholes")]
    model = layer.fit.variogram
    note = tr("Not fitted: {reason}", reason=tr(layer.fit.fallback_reason)) if layer.fit.fallback_reason else ""
    sizes = (format_number(value, ".3f") for value in (model.nugget, model.partial_sill))
    return [
        layer.holes,
        *sizes,
        format_number(model.range_m, ",.0f"),
        format_number(layer.rmse),
        format_number(layer.mean_error),
        note,
    ]


def _plots(volume: Volume, indices: list[int]) -> Html:
    rows = -(-len(indices) // _COLUMNS)
    drawing = new_figure(8, 0.4 + 1.6 * rows)
    for place, index in enumerate(indices, 1):
        axes, fit = drawing.add_subplot(rows, min(_COLUMNS, len(indices)), place), volume.slices[index].fit
        if fit is not None:
            plot_variogram(axes, fit)
        axes.set_title(
            tr("One pooled from all slices") if volume.settings.pooled else volume.slice_name(index), fontsize=8
        )
        axes.tick_params(labelsize=7)
        axes.locator_params(nbins=3)
        is_lowest_in_its_column = place + _COLUMNS > len(indices)
        if is_lowest_in_its_column:
            axes.set_xlabel(tr("Distance (m)"), fontsize=8)
    return embedded(drawing)
