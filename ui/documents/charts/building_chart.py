"""One building's settlement and tilt against the thickness of shallow improvement, as SVG."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ....liq_core.houses.assessment import TRIAL_THICKNESSES_M
from ....liq_core.houses.models import Bullock
from ....liq_core.text import tr
from ..formats.markup import Html
from ..formats.svg import BLUE, GRID, RED, box, dot, drawing, line, text
from .hole_chart import Row

_TOP, _LEFT, _BOTTOM, _RIGHT = 22, 32, 34, 12
_BAND = "#cfe2f5"


def building_chart(building: Row, tilt_limit: float, size: tuple[int, int], font: str | None = None) -> Html:
    """Missing values are None. The band is the 16-84% range, where the model has one."""
    totals, tilts = ([building[f"{name}_{metres}m"] for metres in TRIAL_THICKNESSES_M] for name in ("total", "tilt"))
    per_mille = [None if tilt is None else 1000 * tilt for tilt in tilts]
    spread, half = float(building["total_hi"] is not None), size[0] / 2
    ground = (building["settle_cm"], tr("Ground"))
    limit = (1000 * tilt_limit, tr("Limit 1/{number:.0f}", number=1 / tilt_limit))
    shapes = [
        *_plot(
            (0, half, size[1]), tr("Total settlement (cm)"), totals, spread * Bullock.settlement_sigma, ground, True
        ),
        *_plot((half, size[0], size[1]), tr("Tilt (in 1,000)"), per_mille, spread * Bullock.tilt_sigma, limit, False),
    ]
    return drawing(shapes, size, font)


def _plot(
    place: tuple[float, float, float],
    title: str,
    values: Sequence[float | None],
    sigma: float,
    mark: tuple[float, str],
    mark_is_floor: bool,
) -> Iterator[Html]:
    left, right, floor = place[0] + _LEFT, place[1] - _RIGHT, place[2] - _BOTTOM
    known = [(metres, value) for metres, value in zip(TRIAL_THICKNESSES_M, values) if value is not None]
    step = _round_step(max(1, mark[0], *(value * math.exp(sigma) for _, value in known)))

    def x(metres: float) -> float:
        return left + (right - left) * (metres + 0.4) / (TRIAL_THICKNESSES_M[-1] + 0.8)

    def y(value: float) -> float:
        return floor - (floor - _TOP) * value / (5 * step)

    yield text((left + right) / 2, 13, title)
    yield text((left + right) / 2, floor + 28, tr("Improved thickness (m)"))
    yield from (text(x(metres), floor + 13, metres) for metres in TRIAL_THICKNESSES_M)
    for tick in (step * number for number in range(6)):
        yield line([(left, y(tick)), (right, y(tick))], GRID)
        yield text(left - 4, y(tick) + 3, f"{tick:g}", "end")
    for metres, value in known:
        low = max(value * math.exp(-sigma), mark[0] * mark_is_floor)
        yield box(x(metres) - 6, y(value * math.exp(sigma)), x(metres) + 6, y(min(low, value)), _BAND)
    points = [(x(metres), y(value)) for metres, value in known]
    yield line([(left, y(mark[0])), (right, y(mark[0]))], RED, 1)
    yield text(right - 2, min(y(mark[0]) + 12, floor - 3), mark[1], "end")
    yield line(points, BLUE, 1.4)
    yield from (dot(*point, BLUE, True) for point in points)
    yield box(left, _TOP, right, floor, stroke="black")


def _round_step(highest: float) -> float:
    """1, 2 or 5 times a power of ten, five of which reach past `highest`."""
    power = 10.0 ** math.floor(math.log10(highest / 5))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if 5 * factor * power > highest)
