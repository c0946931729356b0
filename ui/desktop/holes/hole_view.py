"""One borehole's chart, with controls for the shaking and the water depth."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from qgis.PyQt.QtWidgets import QComboBox, QLabel, QWidget

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.boreholes.corrections import hole_display_name
from ....liq_core.choices import METHOD_TITLES, Method, ShakingUnit
from ....liq_core.classes import Flag, describe_flags
from ....liq_core.feedback import SILENT
from ....liq_core.grading import flag_bits, flag_codes
from ....liq_core.maps.holes import assess_boreholes
from ....liq_core.methods.response import Response
from ....liq_core.methods.scenario import Scenario
from ....liq_core.shaking.units import convert_shaking
from ....liq_core.text import tr
from ...documents.charts.hole_chart import Row, hole_chart
from ...documents.formats.markup import format_number
from ...documents.reports.calculation_sheet import risk_or_status_label, table_rows
from ...styles.legend import Style, Theme
from ...translation import interface_language, japanese
from .. import widgets
from .chart import Chart
from .visible_scenario import HoleScenario

_START_GAL = 300
_STEPS_PER_M = 20


class HoleView(QWidget):
    def __init__(self, with_controls: bool = True) -> None:
        super().__init__()
        self._hole: Boreholes | None = None
        self._scenario, self._flags, self._shaken = Scenario(), 0, HoleScenario("")
        self._start: tuple[float, float, int] | None = None
        self._exact_gal, self._exact_water, self._logged_water = float(_START_GAL), 0.0, 0.0
        self.result: Row = {}
        self.summary, self.chart = widgets.MessageLabel(), Chart()
        self.method = widgets.narrow_combo(QComboBox())
        self.method.addItems([tr(title) for title in METHOD_TITLES.values()])
        self.shaking, self.water = widgets.slider(50, 1200, _START_GAL), widgets.slider(0, 15 * _STEPS_PER_M, 0)
        self._shaking_text, self._water_text = QLabel(), QLabel()
        controls = widgets.form(
            QWidget(),
            (tr("Shaking"), widgets.row(self.shaking, self._shaking_text)),
            (tr("Water depth"), widgets.row(self.water, self._water_text)),
            (tr("Method"), self.method),
        )
        widgets.form(self, self.summary, self.chart, controls)
        controls.setVisible(with_controls)
        self.method.currentIndexChanged.connect(self._refresh)
        self.shaking.valueChanged.connect(lambda gal: self._move(gal, self._exact_water))
        self.water.valueChanged.connect(lambda steps: self._move(self._exact_gal, steps / _STEPS_PER_M))

    def show_hole(self, hole: Boreholes, flags: int, shaken: HoleScenario) -> None:
        """Nothing is left of the last hole's trial."""
        self._hole, self._flags, self._shaken = None, flags, shaken
        scenario = shaken.scenario or Scenario()
        shaking = shaken.shaking * Response(hole.intervals, scenario).hole_shaking_factor[0]
        self._scenario = replace(scenario, design_level=None)
        self.method.setCurrentIndex(scenario.method)
        gal = _START_GAL if math.isnan(shaking) else float(convert_shaking(shaking, scenario.unit, to_si=False))
        logged = hole.intervals["gwl_m"].iloc[0]
        self._logged_water = self._scenario.default_water_m if math.isnan(logged) else logged
        water = max(self._logged_water + self._scenario.water_offset_m, 0)
        self.shaking.setValue(round(gal))
        self.water.setValue(round(water * _STEPS_PER_M))
        self._hole, self._start = hole, (gal, water, scenario.method)
        # The sliders move in steps; the first result must be the run's own.
        self._move(gal, water)

    def _move(self, gal: float, water: float) -> None:
        self._exact_gal, self._exact_water = gal, water
        self._refresh()

    def _refresh(self) -> None:
        if self._hole is None:
            return
        gal, water = self._exact_gal, self._exact_water
        scenario = replace(
            self._scenario,
            method=Method(self.method.currentIndex()),
            unit=ShakingUnit.GAL,
            water_offset_m=water - self._logged_water,
        )
        si = (
            f" (SI {float(convert_shaking(gal, ShakingUnit.GAL, to_si=True)):.0f})"
            if scenario.standard.takes_si
            else ""
        )
        self._shaking_text.setText(f"{gal:.0f} gal{si}")
        self._water_text.setText(f"{water:.2f} m")
        with self.summary.showing_errors():
            results = assess_boreholes(self._hole, gal, scenario, feedback=SILENT)
            own = flag_bits(results.holes["flags"].to_numpy()) & ~int(Flag.EMBANKMENT | Flag.WATER_SUSPECT)
            self.result = hole = table_rows(results.holes.assign(flags=flag_codes(own | self._flags)))[0]
            style = Style(Theme.RISK, self._shaken.legend, english=interface_language() is not japanese)
            figures = tr(
                "PL {pl}, settlement {settlement} cm",
                pl=format_number(hole["pl"], ".1f"),
                settlement=format_number(hole["settle_cm"], ".1f"),
            )
            is_own = (gal, water, scenario.method) == self._start
            title = self._shaken.title if is_own else tr("A trial, with the controls below")
            lines = [
                title,
                hole_display_name(self._hole.intervals.iloc[0]),
                f"{risk_or_status_label(hole, style)}  {figures}",
                describe_flags(hole["flags"]),
            ]
            self.summary.show_message("\n".join(filter(None, lines)))
            self.chart.show_drawing(partial(hole_chart, table_rows(results.intervals), water, scenario.soils))
