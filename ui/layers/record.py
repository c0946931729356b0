"""The record of a run: its settings, which are stored in the layer metadata of each output."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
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

TABLES_KEY = "TABLES"
"""The key among a record's parameters that holds the contents of the user's soil table and strain chart."""
_HISTORY_PREFIX = "LiqMap "
_SOIL_TABLE_PARAMETERS = parameters_with(Role.SOIL_TABLE)
_PATH_PARAMETERS = ("FOLDER", "FILE", "CORRECTIONS", "NOMOGRAM", "TILT_CURVE", "LANDFORMS", *_SOIL_TABLE_PARAMETERS)
_METHOD_KEYS = ("method", "motion", "magnitude", "water_offset_m", "design_level")
"""The keys of `Record.scenario` that are also arguments of `Scenario`, and that describe the method."""


@dataclass
class Record:
    """The names of these fields, and the keys inside them, are stored as JSON in users' files. Do not change them."""

    algorithm: str
    parameters: dict[str, Any] = field(default_factory=dict)
    """The values of the run's parameters. An input layer is recorded by its name."""
    scenario: dict[str, Any] = field(default_factory=dict)
    """The method and shaking that the results were computed with. Later steps copy this to their records."""
    earlier: dict[str, Any] = field(default_factory=dict)
    """The parameters of the mesh assessment, if this run only changed the result of one."""
    version: str = __version__

    @property
    def legend(self) -> Legend | None:
        return Legend(self.scenario["legend"]) if "legend" in self.scenario else None

    @property
    def scenario_name(self) -> str | None:
        return self.scenario.get("name")

    @property
    def by_p90(self) -> bool:
        """Whether the risk classes were set by the 90th percentile of PL."""
        return bool(self.scenario.get("by_p90"))

    @property
    def assessment_parameters(self) -> dict[str, Any]:
        """The parameters of the mesh assessment that this layer comes from. They are empty if there was none."""
        return self.parameters if self.algorithm == "assessmesh" else self.earlier

    def scenario_lines(self) -> list[str]:
        """Lines of text that describe the scenario, or the scenarios that were compared or combined."""
        if "compared" in self.scenario:
            first, second = self.scenario["compared"]
            return [tr("{first}, against {second}", first=first, second=second)]
        if "method" in self.scenario:
            return self._single_scenario_lines()
        if "worst_of" in self.scenario:
            return [tr("Worst case of: {names}", names=short_list(self.scenario["worst_of"]))]
        return []

    def _single_scenario_lines(self) -> list[str]:
        if self.scenario_name:
            return [tr("Scenario: {name}", name=self.scenario_name), *self.method_and_shaking_lines()]
        return self.method_and_shaking_lines()

    def method_and_shaking_lines(self) -> list[str]:
        """Lines of text that describe a single scenario, without its name."""
        scenario = Scenario(**{key: self.scenario[key] for key in _METHOD_KEYS if key in self.scenario})
        lines = [tr("Method: {method}", method=scenario.describe())]
        if self.scenario.get("assumptions"):
            lines.append(replace(scenario, assumptions=self.scenario["assumptions"]).describe_assumptions())
        lines += self.shaking_lines()
        if "estimator" in self.scenario:
            estimator_title = tr(ESTIMATOR_TITLES[self.scenario["estimator"]])
            lines.append(tr("Between boreholes: {estimator}", estimator=estimator_title))
        return lines

    def shaking_lines(self) -> list[str]:
        """Lines of text that give the range of the shaking and the seismic zone, where those are recorded."""
        lines = []
        if "shaking" in self.scenario:
            weakest, strongest = self.scenario["shaking"]
            size = describe_shaking(weakest, strongest, ShakingUnit(self.scenario["unit"]))
            lines.append(tr("Shaking: {size}", size=size))
        if "zone" in self.scenario:
            zone = self.scenario["zone"]
            lines.append(tr("Seismic zone {zone}; the shaking is that on ground of type II", zone=zone))
        return lines

    def describe(self) -> str:
        """The record as text for people to read."""
        settings = ", ".join(f"{name}={value}" for name, value in self.parameters.items() if name != TABLES_KEY)
        return "\n".join([f"LiqMap {self.version}: {self.algorithm}", *self.scenario_lines(), settings])

    def save(self, layer: QgsMapLayer) -> None:
        """Put the record in the layer's metadata: as text in the abstract, and as JSON in the history."""
        portable = replace(self, parameters=_portable_values(self.parameters), earlier=_portable_values(self.earlier))
        metadata = layer.metadata()
        metadata.setAbstract(portable.describe())
        metadata.setHistory([_HISTORY_PREFIX + json.dumps(asdict(portable), ensure_ascii=False)])
        layer.setMetadata(metadata)

    @classmethod
    def of(cls, layer: QgsMapLayer | None) -> Record | None:
        """The record in a layer's metadata, or None if it has none."""
        if layer is None:
            return None
        if not layer.metadata().history() and layer.providerType() != "memory":
            # Processing opens files without their metadata, so the file is opened again. `clone` must not be used,
            # for the reason given in `Features.layer_for_styling`.
            layer = type(layer)(layer.source(), "", layer.providerType())
            layer.loadDefaultMetadata()
        for entry in layer.metadata().history():
            try:
                stored = json.loads(entry.removeprefix(_HISTORY_PREFIX))
                return cls(**{name: stored[name] for name in cls.__dataclass_fields__ if name in stored})
            except (ValueError, TypeError):
                continue  # The user or another program wrote this entry.
        return None


def soil_tables_of(values: Mapping[str, Any]) -> tuple[SoilTable, StrainChart]:
    """The soil table and strain chart of a run. They come from its record if they are there, and else from files."""
    if TABLES_KEY in values:
        return _tables_from_json(values[TABLES_KEY])
    soil_table = SoilTable.read(values.get("SOIL_DEFAULTS"), values.get("SOIL_NAMES"))
    return soil_table, StrainChart.read(values.get("STRAIN_CHART"))


def _portable_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """Parameter values with file names in place of paths, and with the contents of the user's soil tables.

    Results are sent to other people, who need those contents and should not see the user's folders.
    """
    portable = dict(values)
    for name in _PATH_PARAMETERS:
        if name in values:
            # A Windows path accepts both kinds of slash.
            portable[name] = PureWindowsPath(values[name]).name
    if "METHOD" in values and any(name in values for name in _SOIL_TABLE_PARAMETERS):
        # The files that an earlier result used may no longer exist.
        with suppress(InputError):
            portable[TABLES_KEY] = _tables_to_json(*soil_tables_of(values))
    return portable


def _tables_to_json(soil_table: SoilTable, strain_chart: StrainChart) -> dict[str, Any]:
    return {
        "defaults": {soil: _soil_values_to_json(soil_values) for soil, soil_values in soil_table.defaults.items()},
        "by_n": [
            [min_n, max_n, soil, _soil_values_to_json(soil_values)]
            for min_n, max_n, soil, soil_values in soil_table.by_n
        ],
        "names": soil_table.synonyms,
        "chart": [strain_chart.stress_ratio.tolist(), strain_chart.curves.tolist()],
    }


def _tables_from_json(tables: Mapping[str, Any]) -> tuple[SoilTable, StrainChart]:
    defaults = {soil: _soil_values_from_json(numbers) for soil, numbers in tables["defaults"].items()}
    defaults_by_n = tuple(
        DefaultsForNRange(min_n, max_n, soil, _soil_values_from_json(numbers))
        for min_n, max_n, soil, numbers in tables.get("by_n", ())
    )
    stress_ratio, curves = tables["chart"]
    return SoilTable(defaults, tables["names"], defaults_by_n), StrainChart(np.array(stress_ratio), np.array(curves))


def _soil_values_to_json(soil_values: SoilValues) -> list[float | None]:
    return [None if np.isnan(value) else value for value in soil_values]


def _soil_values_from_json(numbers: Sequence[float | None]) -> SoilValues:
    return SoilValues(*np.array(numbers, dtype=float))  # None becomes NaN.
