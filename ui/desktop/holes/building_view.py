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
        self.summary, self.chart = widgets.MessageLabel(), Chart()
        key = widgets.MessageLabel(
            tr("Dots are medians, and bars the 16-84% range. This is for screening, not design.")
        )
        widgets.form(self, self.summary, self.chart, key)

    def show_building(self, building: Row, tilt_limit: float) -> None:
        total, tilt, damage = (building[name] for name in ("total_cm", "tilt", "damage"))
        lines = [tr("Cannot be told") if damage is None else tr(DAMAGE_CLASSES[int(damage)])]
        if total is None or tilt is None:
            lines.append(tr(STATUSES.get(building["status"], "")))
        else:
            lines.append(tr("Settlement {total:.0f} cm, tilt {tilt:.1f} in 1,000", total=total, tilt=1000 * tilt))
        if building.get(DAMAGE_CHANCE_FIELDS[0]) is not None:
            chances = zip(DAMAGE_CLASSES[1:], DAMAGE_CHANCE_FIELDS)
            lines.append(short_list(f"{tr(name)} {building[field]:.0%}" for name, field in chances))
        self.summary.show_message("\n".join(filter(None, [*lines, describe_flags(building["flags"])])))
        self.chart.show_drawing(
            None if building["settle_cm"] is None else partial(building_chart, building, tilt_limit)
        )
