"""The record of a run, kept in each output's layer metadata."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import PureWindowsPath
from typing import Any

import numpy as np
from qgis.core import QgsMapLayer

from ...liq_core import __version__
from ...liq_core.boreholes.soil_table import DefaultsForNRange, SoilTable, SoilValues
from ...liq_core.choices import ESTIMATOR_TITLES, ShakingUnit
from ...liq_core.classes import Legend
from ...liq_core.errors import InputError
from ...liq_core.methods.scenario import Scenario
from ...liq_core.methods.settlement import StrainChart
from ...liq_core.shaking.units import describe_shaking
from ...liq_core.text import short_list, tr
from .parameter_roles import Role, parameters_with

_PREFIX = "LiqMap "
TABLES_KEY = "TABLES"
_SCENARIO_TABLES = parameters_with(Role.SOIL_TABLE)
_PATHS = ("FOLDER", "FILE", "CORRECTIONS", "NOMOGRAM", "TILT_CURVE", "LANDFORMS", *_SCENARIO_TABLES)


def soil_tables_of(values: Mapping[str, Any]) -> tuple[SoilTable, StrainChart]:
    """The soil table and strain chart of a run: from its record if they are kept there, else from its files."""
    if TABLES_KEY not in values:
        soil_table = SoilTable.read(values.get("SOIL_DEFAULTS"), values.get("SOIL_NAMES"))
        return soil_table, StrainChart.read(values.get("STRAIN_CHART"))
    kept = values[TABLES_KEY]
    soils = {name: SoilValues(*np.array(row, dtype=float)) for name, row in kept["defaults"].items()}
    by_n = tuple(
        DefaultsForNRange._make([*head, SoilValues(*np.array(row, dtype=float))]) for *head, row in kept.get("by_n", ())
    )
    return SoilTable(soils, kept["names"], by_n), StrainChart(*map(np.array, kept["chart"]))


def _as_json(row: SoilValues) -> list[float | None]:
    return [None if np.isnan(value) else value for value in row]


def _portable(values: Mapping[str, Any]) -> dict[str, Any]:
    """Results are handed to others, who need a table's name and contents, and not the user's folders."""
    shared = {**values, **{name: PureWindowsPath(values[name]).name for name in _PATHS if name in values}}
    if "METHOD" in values and any(name in values for name in _SCENARIO_TABLES):
        with suppress(InputError):  # an earlier result's tables may be gone
            soils, chart = soil_tables_of(values)
            shared[TABLES_KEY] = {
                "defaults": {name: _as_json(row) for name, row in soils.defaults.items()},
                "by_n": [[*row[:-1], _as_json(row.values)] for row in soils.by_n],
                "names": soils.synonyms,
                "chart": [chart.stress_ratio.tolist(), chart.curves.tolist()],
            }
    return shared


@dataclass
class Record:
    algorithm: str
    parameters: dict[str, Any] = field(default_factory=dict)
    """As given, with the name of each input layer."""
    scenario: dict[str, Any] = field(default_factory=dict)
    """The method and shaking behind the numbers. Later steps pass it on."""
    earlier: dict[str, Any] = field(default_factory=dict)
    """The parameters of the assessment, where this run only changed its result."""
    version: str = __version__

    @property
    def legend(self) -> Legend | None:
        return Legend(self.scenario["legend"]) if "legend" in self.scenario else None

    @property
    def scenario_name(self) -> str | None:
        """Of the scenario."""
        return self.scenario.get("name")

    @property
    def by_p90(self) -> bool:
        return bool(self.scenario.get("by_p90"))

    @property
    def assessment_parameters(self) -> dict[str, Any]:
        """The parameters of the mesh assessment behind this layer; empty if there is none."""
        return self.parameters if self.algorithm == "assessmesh" else self.earlier

    def scenario_lines(self) -> list[str]:
        """The method and the shaking, in words."""
        facts = self.scenario
        if "compared" in facts:
            return [tr("{first}, against {second}", first=facts["compared"][0], second=facts["compared"][1])]
        if "method" not in facts:
            return [tr("Worst case of: {names}", names=short_list(facts["worst_of"]))] if "worst_of" in facts else []
        names = ("method", "motion", "magnitude", "water_offset_m", "design_level")
        scenario = Scenario(**{name: facts[name] for name in names if name in facts})
        lines = [tr("Earthquake: {name}", name=self.scenario_name)] if self.scenario_name else []
        lines.append(tr("Method: {method}", method=scenario.describe()))
        if facts.get("assumptions"):
            lines.append(replace(scenario, assumptions=facts["assumptions"]).describe_assumptions())
        lines += self.shaking_lines()
        if "estimator" in facts:
            lines.append(tr("Between boreholes: {estimator}", estimator=tr(ESTIMATOR_TITLES[facts["estimator"]])))
        return lines

    def shaking_lines(self) -> list[str]:
        facts, lines = self.scenario, []
        if "shaking" in facts:
            size = describe_shaking(facts["shaking"][0], facts["shaking"][1], ShakingUnit(facts["unit"]))
            lines.append(tr("Shaking: {size}", size=size))
        if "zone" in facts:
            lines.append(tr("Seismic zone {zone}; the shaking is that on ground of type II", zone=facts["zone"]))
        return lines

    def describe(self) -> str:
        settings = ", ".join(f"{name}={value}" for name, value in self.parameters.items() if name != TABLES_KEY)
        return "\n".join([f"LiqMap {self.version}: {self.algorithm}", *self.scenario_lines(), settings])

    def save(self, layer: QgsMapLayer) -> None:
        metadata = layer.metadata()
        shared = replace(self, parameters=_portable(self.parameters), earlier=_portable(self.earlier))
        metadata.setAbstract(shared.describe())
        metadata.setHistory([_PREFIX + json.dumps(asdict(shared), ensure_ascii=False)])
        layer.setMetadata(metadata)

    @classmethod
    def of(cls, layer: QgsMapLayer | None) -> Record | None:
        if layer is None:
            return None
        # Processing opens files without their metadata.
        if not layer.metadata().history() and layer.providerType() != "memory":
            layer = type(layer)(layer.source(), "", layer.providerType())  # not clone(): see Features.stand_in
            layer.loadDefaultMetadata()
        for entry in layer.metadata().history():
            try:
                stored = json.loads(entry.removeprefix(_PREFIX))
                return cls(**{name: stored[name] for name in cls.__dataclass_fields__ if name in stored})
            except (ValueError, TypeError):
                continue
        return None
