"""One building's settlement and tilt against the thickness of shallow ground improvement, as SVG."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....liq_core.houses.assessment import TRIAL_THICKNESSES_M
from ....liq_core.houses.models import Bullock
from ....liq_core.text import tr
from ..formats import svg
from ..formats.markup import Html
from .hole_chart import Row

_TOP_MARGIN = 22
_LEFT_MARGIN = 32
_BOTTOM_MARGIN = 34
_RIGHT_MARGIN = 12
_BAND_COLOUR = "#cfe2f5"
_BAND_HALF_WIDTH = 6
_GRID_STEPS = 5


class _Plot(NamedTuple):
    title: str
    values: Sequence[float | None]
    """There is one value for each of `TRIAL_THICKNESSES_M`."""
    log_sigma: float
    """The standard deviation of ln(value). With 0, no band shows."""
    reference: float
    """The height of the red line."""
    reference_label: str
    band_minimum: float


def building_chart(building: Row, tilt_limit: float, size: tuple[int, int], font: str | None = None) -> Html:
    """Draw the two plots side by side. The bands show the 16-84% range, if the model has one.

    Missing values in `building` are None. `tilt_limit` is a slope, such as 0.01.
    """
    has_range = building["total_hi"] is not None
    settlement_plot = _Plot(
        title=tr("Total settlement (cm)"),
        values=[building[f"total_{thickness_m}m"] for thickness_m in TRIAL_THICKNESSES_M],
        log_sigma=Bullock.settlement_sigma if has_range else 0,
        reference=building["settle_cm"],
        reference_label=tr("Ground"),
        band_minimum=building["settle_cm"],  # A building settles at least as much as the ground.
    )
    tilts = [building[f"tilt_{thickness_m}m"] for thickness_m in TRIAL_THICKNESSES_M]
    tilt_plot = _Plot(
        title=tr("Tilt (in 1,000)"),
        values=[None if tilt is None else 1000 * tilt for tilt in tilts],
        log_sigma=Bullock.tilt_sigma if has_range else 0,
        reference=1000 * tilt_limit,
        reference_label=tr("Limit 1/{number:.0f}", number=1 / tilt_limit),
        band_minimum=0,
    )
    width, height = size
    shapes = [*_draw_plot(settlement_plot, 0, width / 2, height), *_draw_plot(tilt_plot, width / 2, width, height)]
    return svg.drawing(shapes, size, font)


def _draw_plot(plot: _Plot, outer_left: float, outer_right: float, height: float) -> Iterator[Html]:
    left = outer_left + _LEFT_MARGIN
    right = outer_right - _RIGHT_MARGIN
    bottom = height - _BOTTOM_MARGIN
    value_by_thickness = {
        thickness_m: value for thickness_m, value in zip(TRIAL_THICKNESSES_M, plot.values) if value is not None
    }
    band_tops = [value * math.exp(plot.log_sigma) for value in value_by_thickness.values()]
    grid_step = _round_grid_step(max(1, plot.reference, *band_tops))

    def x_of(thickness_m: float) -> float:
        # The axis runs 0.4 m past each end, to leave room for the bands.
        return left + (right - left) * (thickness_m + 0.4) / (TRIAL_THICKNESSES_M[-1] + 0.8)

    def y_of(value: float) -> float:
        return bottom - (bottom - _TOP_MARGIN) * value / (_GRID_STEPS * grid_step)

    yield svg.text((left + right) / 2, 13, plot.title)
    yield svg.text((left + right) / 2, bottom + 28, tr("Improved thickness (m)"))
    for thickness_m in TRIAL_THICKNESSES_M:
        yield svg.text(x_of(thickness_m), bottom + 13, thickness_m)
    for index in range(_GRID_STEPS + 1):
        tick = grid_step * index
        yield svg.polyline([(left, y_of(tick)), (right, y_of(tick))], svg.GRID_GREY)
        yield svg.text(left - 4, y_of(tick) + 3, f"{tick:g}", "end")

    for (thickness_m, value), band_top in zip(value_by_thickness.items(), band_tops):
        band_bottom = min(max(value * math.exp(-plot.log_sigma), plot.band_minimum), value)
        x = x_of(thickness_m)
        yield svg.rectangle(x - _BAND_HALF_WIDTH, y_of(band_top), x + _BAND_HALF_WIDTH, y_of(band_bottom), _BAND_COLOUR)

    reference_y = y_of(plot.reference)
    yield svg.polyline([(left, reference_y), (right, reference_y)], svg.RED, width=1)
    yield svg.text(right - 2, min(reference_y + 12, bottom - 3), plot.reference_label, "end")

    points = [(x_of(thickness_m), y_of(value)) for thickness_m, value in value_by_thickness.items()]
    yield svg.polyline(points, svg.BLUE, width=1.4)
    for x, y in points:
        yield svg.dot(x, y, svg.BLUE)
    yield svg.rectangle(left, _TOP_MARGIN, right, bottom, stroke="black")


def _round_grid_step(highest: float) -> float:
    """The smallest step of 1, 2 or 5 times a power of ten with which the grid goes above `highest`."""
    power_of_ten = 10.0 ** math.floor(math.log10(highest / _GRID_STEPS))
    return min(factor * power_of_ten for factor in (1, 2, 5, 10, 20) if _GRID_STEPS * factor * power_of_ten > highest)
