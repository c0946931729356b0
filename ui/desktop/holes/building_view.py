"""One building's result, and what shallow improvement would do for it."""

from __future__ import annotations

from functools import partial

from qgis.PyQt.QtWidgets import QWidget

from ....liq_core.classes import DAMAGE_CHANCE_FIELDS, DAMAGE_CLASSES, STATUSES, describe_flags
from ....liq_core.text import short_list, tr
from ...documents.charts.building_chart import building_chart
from ...documents.charts.hole_chart import Row
from .. import widgets
from .chart import Chart


class BuildingView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary = widgets.MessageLabel()
        self.chart = Chart()
        caption = tr("Dots are medians, and bars the 16-84% range. This is for screening, not design.")
        widgets.form(self, self.summary, self.chart, widgets.MessageLabel(caption))

    def show_building(self, building: Row, tilt_limit: float) -> None:
        """`building` is one feature of the output of `buildingsettlement`. `tilt_limit` is a ratio, such as 1/100."""
        self.summary.show_lines(_summary_lines(building))
        if building["settle_cm"] is None:
            self.chart.show_drawing(None)
        else:
            self.chart.show_drawing(partial(building_chart, building, tilt_limit))


def _summary_lines(building: Row) -> list[str]:
    damage_class = building["damage"]
    total_cm = building["total_cm"]
    tilt = building["tilt"]
    lines = [tr("Cannot be determined") if damage_class is None else tr(DAMAGE_CLASSES[int(damage_class)])]
    if total_cm is None or tilt is None:
        lines.append(tr(STATUSES.get(building["status"], "")))
    else:
        lines.append(tr("Settlement {total:.0f} cm, tilt {tilt:.1f} in 1,000", total=total_cm, tilt=1000 * tilt))
    if building.get(DAMAGE_CHANCE_FIELDS[0]) is not None:
        # The lowest class of damage has no field of its own.
        chances = zip(DAMAGE_CLASSES[1:], DAMAGE_CHANCE_FIELDS)
        lines.append(short_list(f"{tr(class_name)} {building[field]:.0%}" for class_name, field in chances))
    lines.append(describe_flags(building["flags"]))
    return lines
