"""A study's results, and the few further runs that its report quotes."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import Any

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
from ..plan import scenario_key
from ..recalculation import run_now
from ..study_file import Values, file_name

BUFFERS_M = (0, 250)


def table_of(source: Any) -> pd.DataFrame:
    layer = Layer(QgsVectorLayer(str(source), "", "ogr"), feedback=SILENT)
    return pd.DataFrame(columns_of(layer)).drop(columns="fid")


class Earthquake:
    """One scenario."""

    def __init__(self, ledger: Freshness, scenario: Values, stem: str) -> None:
        self.name, self.folder, self.stem = scenario["name"], scenario["folder"], stem
        self.source = ledger.steps[scenario_key(scenario, "risk")].table.source
        self.like = {"BOREHOLES": ledger.steps["boreholes"].table.source, "LIKE": self.source}
        self.record = Record.of(QgsVectorLayer(self.source, "", "ogr")) or Record("")
        own = (ledger.steps.get(scenario_key(scenario, part)) for part in ("table", "fault", "risk"))
        self.inputs = {name: value for step in own if step for name, value in step.values.items() if name.isupper()}
        ponds = {name: self.record.parameters[name] for name in ("POND_SHARE", "IMPROVED_SHARE")}
        self.settings = {**self.record.assessment_parameters, **ponds}
        self.scenario, self.cells = scenario_of(self.settings), table_of(self.source)
        self.style = Style(Theme.RISK, self.record.legend or Legend.IWASAKI, by_p90=self.record.by_p90)
        self.intervals = pd.DataFrame()
        self.held_out: dict[float, pd.DataFrame] = {}
        self.why_not_held_out = ""

    def examine(self, scratch: Path, feedback: Feedback) -> None:
        """Assess each interval, and hold each hole out."""
        holes, other = (str(scratch / f"{name}.gpkg") for name in ("holes", "other"))
        run_now("assessboreholes", {**self.like, "OUTPUT": holes, "INTERVALS": other}, feedback.part(0, 0.3))
        self.intervals = table_of(other)
        given = {**self.like, "USE_HEIGHT": bool({"HEIGHT_FIELD", "DEM"} & {*self.settings})}
        for buffer in feedback.part(0.3, 1).each(BUFFERS_M, 1):
            path = str(scratch / f"held out {buffer}.gpkg")
            try:
                run_now("crossvalidate", {**given, "BUFFER": buffer, "OUTPUT": path}, feedback.part(0, 0))
            except InputError as error:
                self.why_not_held_out = str(error)
                return
            self.held_out[buffer] = table_of(path)


class Findings:
    def __init__(self, ledger: Freshness) -> None:
        self.ledger, self.study, self.earthquakes = ledger, ledger.study, list[Earthquake]()
        for scenario in ledger.study.scenarios:
            stem = file_name(scenario["name"].replace(".", "．"), [own.stem for own in self.earthquakes])
            self.earthquakes.append(Earthquake(ledger, scenario, stem))
        self.summary = pd.DataFrame()

    def table(self, step: str, output: str = "OUTPUT") -> pd.DataFrame:
        return table_of(self.ledger.steps[step].outputs[output].source)

    @cached_property
    def holes(self) -> pd.DataFrame:
        return self.table("boreholes", "HOLES")

    @cached_property
    def holes_used(self) -> pd.DataFrame:
        results = self.table(f"{self.earthquakes[0].folder}/holes")
        # A hole off the mesh has no shaking of its own, and still speaks for the cells near it.
        speaks = (results["status"] != NO_DATA) | has_flag(text_column(results, "flags"), Flag.NO_SHAKING)
        return self.holes[self.holes["bh_id"].isin(results["bh_id"][speaks])]

    @cached_property
    def problems(self) -> pd.DataFrame:
        return self.table("imported", "PROBLEMS")

    @cached_property
    def corrections(self) -> pd.DataFrame:
        return self.table("boreholes", "CHANGES")

    @cached_property
    def ponds(self) -> pd.DataFrame:
        return table_of(f"{self.study.ponds_path}|layername=ponds")

    def areas(self, earthquake: Earthquake) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A row for each class: of the whole area, and of each district."""
        rows = self.summary[self.summary["scenario"] == earthquake.name]
        return rows[-len(CLASS_KEYS) :], rows[: -len(CLASS_KEYS)]
