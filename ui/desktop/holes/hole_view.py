"""One borehole's chart, with controls to try another shaking, water depth or method."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qgis.PyQt.QtWidgets import QComboBox, QLabel, QWidget

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.boreholes.hole_finder import hole_display_name
from ....liq_core.choices import METHOD_TITLES, Method, ShakingUnit
from ....liq_core.classes import Flag, describe_flags
from ....liq_core.feedback import SILENT
from ....liq_core.grading import flag_bits, flag_codes
from ....liq_core.maps.holes import assess_boreholes
from ....liq_core.methods.fl_calculator import FlCalculator
from ....liq_core.methods.scenario import Scenario
from ....liq_core.shaking.units import convert_shaking
from ....liq_core.text import tr
from ...documents.charts.hole_chart import Row, hole_chart
from ...documents.reports.calculation_sheet import risk_or_status_label, table_rows
from ...styles.legend import Style, Theme
from ...translation import interface_language, japanese
from .. import widgets
from .cell_view import describe_pl_and_settlement
from .chart import Chart
from .visible_scenario import HoleScenario

_TRIAL_GAL = 300
"""The shaking to start from where no scenario gives one."""
_SLIDER_RANGE_GAL = (50, 1200)
_DEEPEST_WATER_M = 15
_SLIDER_STEPS_PER_M = 20
_FLAGS_FROM_NEIGHBOURS = Flag.EMBANKMENT | Flag.WATER_SUSPECT


class _Conditions(NamedTuple):
    """What the controls stand at. The sliders move in steps, so the exact values are kept here."""

    gal: float
    water_m: float
    method: Method


class HoleView(QWidget):
    def __init__(self, with_controls: bool = True) -> None:
        super().__init__()
        self._hole: Boreholes | None = None
        self._neighbour_flags = 0
        self._hole_scenario = HoleScenario("")
        self._scenario = Scenario()
        self._logged_water_m = 0.0
        self._conditions = _Conditions(_TRIAL_GAL, 0.0, Method.JRA_2017)
        self._scenario_conditions = self._conditions
        self.result: Row = {}
        self.summary = widgets.MessageLabel()
        self.chart = Chart()
        self.method = widgets.narrow_combo(QComboBox())
        self.method.addItems([tr(title) for title in METHOD_TITLES.values()])
        self.shaking = widgets.slider(*_SLIDER_RANGE_GAL, _TRIAL_GAL)
        self.water = widgets.slider(0, _DEEPEST_WATER_M * _SLIDER_STEPS_PER_M, 0)
        self._shaking_label = QLabel()
        self._water_label = QLabel()
        controls = widgets.form(
            QWidget(),
            (tr("Shaking"), widgets.row(self.shaking, self._shaking_label)),
            (tr("Water depth"), widgets.row(self.water, self._water_label)),
            (tr("Method"), self.method),
        )
        widgets.form(self, self.summary, self.chart, controls)
        controls.setVisible(with_controls)
        self.method.currentIndexChanged.connect(
            lambda index: self._assess(self._conditions._replace(method=Method(index)))
        )
        self.shaking.valueChanged.connect(lambda gal: self._assess(self._conditions._replace(gal=gal)))
        self.water.valueChanged.connect(
            lambda steps: self._assess(self._conditions._replace(water_m=steps / _SLIDER_STEPS_PER_M))
        )

    def show_hole(self, hole: Boreholes, neighbour_flags: int, hole_scenario: HoleScenario) -> None:
        """Show one borehole under its scenario. The controls are reset, so an earlier trial does not carry over.

        `neighbour_flags` are the bits of the flags that only a comparison with other boreholes can give.
        """
        # With no borehole, moving the controls below assesses nothing.
        self._hole = None
        self._neighbour_flags = neighbour_flags
        self._hole_scenario = hole_scenario
        scenario = hole_scenario.scenario or Scenario()
        # A JRA design level scales the shaking by the ground type. That is done once here, and not at each trial.
        shaking = hole_scenario.shaking * FlCalculator(hole.intervals, scenario).hole_shaking_factor[0]
        self._scenario = replace(scenario, design_level=None)
        gal = _TRIAL_GAL if math.isnan(shaking) else float(convert_shaking(shaking, scenario.unit, to_si=False))
        logged_water_m = hole.intervals["gwl_m"].iloc[0]
        self._logged_water_m = scenario.default_water_m if math.isnan(logged_water_m) else logged_water_m
        water_m = max(self._logged_water_m + scenario.water_offset_m, 0)
        self.method.setCurrentIndex(scenario.method)
        self.shaking.setValue(round(gal))
        self.water.setValue(round(water_m * _SLIDER_STEPS_PER_M))
        self._hole = hole
        self._scenario_conditions = _Conditions(gal, water_m, scenario.method)
        self._assess(self._scenario_conditions)

    def _assess(self, conditions: _Conditions) -> None:
        self._conditions = conditions
        if self._hole is None:
            return
        scenario = replace(
            self._scenario,
            method=conditions.method,
            unit=ShakingUnit.GAL,
            water_offset_m=conditions.water_m - self._logged_water_m,
        )
        shaking_text = f"{conditions.gal:.0f} gal"
        if scenario.standard.takes_si:
            shaking_text += f" (SI {float(convert_shaking(conditions.gal, ShakingUnit.GAL, to_si=True)):.0f})"
        self._shaking_label.setText(shaking_text)
        self._water_label.setText(f"{conditions.water_m:.2f} m")
        with self.summary.showing_errors():
            results = assess_boreholes(self._hole, conditions.gal, scenario, feedback=SILENT)
            # The borehole was assessed alone, so the flags that depend on its neighbours are put in afterwards.
            flags = flag_bits(results.holes["flags"].to_numpy()) & ~int(_FLAGS_FROM_NEIGHBOURS)
            self.result = table_rows(results.holes.assign(flags=flag_codes(flags | self._neighbour_flags)))[0]
            self._show_summary(hole_display_name(self._hole.intervals.iloc[0]))
            intervals = table_rows(results.intervals)
            self.chart.show_drawing(partial(hole_chart, intervals, conditions.water_m, scenario.soils))

    def _show_summary(self, hole_name: str) -> None:
        is_trial = self._conditions != self._scenario_conditions
        title = tr("A trial, with the controls below") if is_trial else self._hole_scenario.title
        style = Style(Theme.RISK, self._hole_scenario.legend, english=interface_language() is not japanese)
        outcome = f"{risk_or_status_label(self.result, style)}  {describe_pl_and_settlement(self.result)}"
        self.summary.show_lines([title, hole_name, outcome, describe_flags(self.result["flags"])])
