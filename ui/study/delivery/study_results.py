"""A study's results as tables, and the further runs that only its report needs."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from qgis.core import QgsVectorLayer

from ....liq_core.arrays import text_column
from ....liq_core.classes import NO_DATA, Flag, Legend
from ....liq_core.errors import InputError
from ....liq_core.feedback import SILENT, Feedback
from ....liq_core.grading import has_flag
from ....liq_core.maps.summary import CLASS_KEYS
from ...layers.engine_inputs import columns_of
from ...layers.from_settings import scenario_of
from ...layers.reading import Layer
from ...layers.record import Record
from ...styles.legend import Style, Theme
from ..freshness import Freshness
from ..plan import Plan, scenario_key
from ..recalculation import run_algorithm
from ..study_file import Values, file_name

HOLD_OUT_BUFFERS_M = (0, 250)
"""Each borehole is held out alone, and again together with its neighbours within 250 m."""


def read_table(source: str) -> pd.DataFrame:
    layer = Layer(QgsVectorLayer(source, "", "ogr"), feedback=SILENT)
    return pd.DataFrame(columns_of(layer)).drop(columns="fid")


def file_stem(title: str, taken: Collection[str]) -> str:
    """A file name without a suffix, unlike those `taken`. Dots become full-width, so that none starts a suffix."""
    return file_name(title.replace(".", "．"), taken)


class ClassAreas(NamedTuple):
    """The rows of the summary table for one area: a row for each class, in the order of CLASS_KEYS."""

    name: str
    rows: pd.DataFrame

    @property
    def by_class(self) -> pd.DataFrame:
        return self.rows.set_index("class")


class ScenarioAreas(NamedTuple):
    total: ClassAreas
    """The whole mesh, under the scenario's name."""
    districts: list[ClassAreas]


def split_summary(summary: pd.DataFrame) -> dict[str, ScenarioAreas]:
    """Split the table of `summarize` by scenario name. With several scenarios, their worst case comes last."""
    class_count = len(CLASS_KEYS)
    areas = {}
    for scenario_name, rows in summary.groupby("scenario", sort=False):
        blocks = [rows.iloc[start : start + class_count] for start in range(0, len(rows), class_count)]
        # The total is always the last block. Its name cannot identify it, because a district could have that name.
        *district_blocks, total_block = blocks
        districts = [ClassAreas(block["district"].iloc[0], block) for block in district_blocks]
        areas[scenario_name] = ScenarioAreas(ClassAreas(scenario_name, total_block), districts)
    return areas


class ScenarioResults:
    """The results of one scenario."""

    def __init__(self, steps: Plan, stored_scenario: Values, stem: str) -> None:
        self.name = stored_scenario["name"]
        self.folder = stored_scenario["folder"]
        self.file_stem = stem
        risk_source = steps.of_scenario(stored_scenario, "risk").table.source
        self._holes_source = steps.of_scenario(stored_scenario, "holes").table.source

        self.cells = read_table(risk_source)
        self.record = Record.of(QgsVectorLayer(risk_source, "", "ogr")) or Record("")
        self.style = Style(Theme.RISK, self.record.legend or Legend.IWASAKI, by_p90=self.record.by_p90)
        override_settings = {name: self.record.parameters[name] for name in ("POND_SHARE", "IMPROVED_SHARE")}
        self.settings = {**self.record.assessment_parameters, **override_settings}
        self.scenario = scenario_of(self.settings)
        self.same_settings = {"BOREHOLES": steps.boreholes.table.source, "LIKE": risk_source}
        """The parameters that make another algorithm assess the study's boreholes as this scenario did."""
        self.shaking_inputs: Values = {}
        """The parameters of the steps that put its shaking on the mesh."""
        for key in (scenario_key(stored_scenario, "table"), scenario_key(stored_scenario, "fault")):
            if key in steps:
                self.shaking_inputs.update(steps[key].values)

        # These are filled in by `run_for_report`.
        self.intervals = pd.DataFrame()
        self.held_out_by_buffer_m: dict[float, pd.DataFrame] = {}
        self.cross_validation_error = ""

    @cached_property
    def holes(self) -> pd.DataFrame:
        """The result for each borehole."""
        return read_table(self._holes_source)

    def run_for_report(self, scratch_folder: Path, feedback: Feedback) -> None:
        """Assess each interval, and cross-validate the boreholes. The study's steps store neither."""
        holes_path = str(scratch_folder / "holes.gpkg")
        intervals_path = str(scratch_folder / "intervals.gpkg")
        outputs = {"OUTPUT": holes_path, "INTERVALS": intervals_path}
        run_algorithm("assessboreholes", {**self.same_settings, **outputs}, feedback.part(0, 0.3))
        self.intervals = read_table(intervals_path)

        uses_heights = "HEIGHT_FIELD" in self.settings or "DEM" in self.settings
        for buffer_m in feedback.part(0.3, 1).each(HOLD_OUT_BUFFERS_M, 1):
            path = str(scratch_folder / f"held out {buffer_m}.gpkg")
            parameters = {**self.same_settings, "USE_HEIGHT": uses_heights, "BUFFER": buffer_m, "OUTPUT": path}
            try:
                run_algorithm("crossvalidate", parameters, feedback.part(0, 0))
            except InputError as error:
                self.cross_validation_error = str(error)
                return
            self.held_out_by_buffer_m[buffer_m] = read_table(path)


class StudyResults:
    """The results of a study that is up to date. Each table is read once."""

    def __init__(self, freshness: Freshness) -> None:
        self._freshness = freshness
        self._steps = freshness.steps
        self.study = freshness.study
        self.scenarios: list[ScenarioResults] = []
        for stored_scenario in self.study.scenarios:
            stem = file_stem(stored_scenario["name"], [scenario.file_stem for scenario in self.scenarios])
            self.scenarios.append(ScenarioResults(self._steps, stored_scenario, stem))
        self.areas: dict[str, ScenarioAreas] = {}
        """The areas by scenario name. They are filled in by `summarize`."""

    @cached_property
    def holes(self) -> pd.DataFrame:
        """Every borehole that was read, including those that were excluded."""
        return read_table(self._steps.boreholes.outputs["HOLES"].source)

    @cached_property
    def holes_used(self) -> pd.DataFrame:
        """The rows of `holes` that contribute to the maps."""
        assessed = self.scenarios[0].holes
        # A borehole outside the mesh has no shaking and so no result, but it still contributes to the cells near it.
        is_used = (assessed["status"] != NO_DATA) | has_flag(text_column(assessed, "flags"), Flag.NO_SHAKING)
        return self.holes[self.holes["bh_id"].isin(assessed["bh_id"][is_used])]

    @cached_property
    def problems(self) -> pd.DataFrame:
        return read_table(self._steps.imported.outputs["PROBLEMS"].source)

    @cached_property
    def corrections(self) -> pd.DataFrame:
        return read_table(self._steps.boreholes.outputs["CHANGES"].source)

    @cached_property
    def ponds(self) -> pd.DataFrame:
        return read_table(self.study.ponds_source)

    def read_comparison(self, comparison: Values) -> pd.DataFrame:
        return read_table(self._steps.of_comparison(comparison).table.source)

    def summarize(self, workbook: Path, chart: Path, scratch_folder: Path, feedback: Feedback) -> None:
        """Write the summary's workbook and chart, and read its areas.

        The study's summary step cannot be used instead. It writes only the table, and the other two files can be made
        only by running the algorithm.
        """
        table_path = str(scratch_folder / "summary.gpkg")
        outputs = {"XLSX": str(workbook), "CHART": str(chart), "OUTPUT": table_path}
        run_algorithm("summarize", {**self._freshness.input_parameters(self._steps.summary), **outputs}, feedback)
        self.areas = split_summary(read_table(table_path))
