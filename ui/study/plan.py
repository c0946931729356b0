"""The plan of a study: the steps that make its results, in the order in which they run.

A step is one run of a Processing algorithm, and writes one GeoPackage, results/KEY.gpkg. A study has these steps,
where F is the folder of a scenario:

    key             what it does                                  earlier steps that it needs
    imported        reads the logs
    boreholes       applies the corrections and exclusions        imported
    mesh            makes the mesh, unless the user gave one      boreholes, if no area was given
    land1, land2…   joins landform or heights to the mesh         the mesh so far
    F/table         joins the shaking to the mesh, if it is used  the mesh so far
    F/fault         adds the shaking of a fault, if it is used    the mesh so far
    F/computed      assesses the mesh                             boreholes, the mesh so far
    F/risk          applies old ponds and improved ground         F/computed
    F/holes         assesses each borehole                        boreholes, F/computed
    F/against …     compares two maps                             F/risk, and the other scenario's
    summary         totals the areas                              every F/risk

The plan follows from the study's file. It does not know which steps have run; freshness.py decides that.
"""

from __future__ import annotations

from enum import Enum
from pathlib import Path
from typing import Literal, NamedTuple

from ...liq_core.text import mark, tr
from ..layers.parameter_roles import Role, parameters_with
from .study_file import PONDS_TABLE, Study, Values, file_name

# The keys of steps are stored in users' studies and projects, so they must not change.
IMPORT_KEY = "imported"
BOREHOLES_KEY = "boreholes"
MESH_KEY = "mesh"
SUMMARY_KEY = "summary"
ScenarioPart = Literal["table", "fault", "computed", "risk", "holes"]


class Stage(Enum):
    """A row of the study panel. Each step belongs to one."""

    BOREHOLES = mark("Boreholes")
    MESH = mark("Area and mesh")
    LAND = mark("Landform and heights")
    PONDS = mark("Old ponds")
    SCENARIOS = mark("Scenarios")
    RESULTS = mark("Results")
    DELIVERY = mark("Deliverables")


class Table(NamedTuple):
    """A table that a step writes. As a parameter of a later step, it makes that step depend on this one."""

    step_key: str
    path: Path
    name: str
    only_extent: bool = False
    """True if the later step uses only the table's extent, so that other changes leave it up to date."""

    @property
    def source(self) -> str:
        return f"{self.path}|layername={self.name}"


class Step(NamedTuple):
    """One run of an algorithm."""

    key: str
    stage: Stage
    title: str
    """The name of its scenario or comparison. It is empty for the other steps."""
    algorithm: str
    values: Values
    """Its inputs by parameter name: settings as the study stores them, and tables of earlier steps."""
    outputs: dict[str, Table]
    """Its tables by parameter name. They are all in one file."""

    @property
    def table(self) -> Table:
        """The main output."""
        return self.outputs["OUTPUT"]

    @property
    def needs(self) -> list[str]:
        """The keys of the earlier steps whose tables it reads."""
        keys: list[str] = []
        for value in self.values.values():
            members = value if isinstance(value, list) else [value]
            keys += [member.step_key for member in members if isinstance(member, Table)]
        return keys

    @property
    def uses_ponds(self) -> bool:
        return "PONDS" in self.values


class Plan(dict[str, Step]):
    """The steps by key, in the order in which they run. Asking for a step that it lacks raises KeyError."""

    @property
    def imported(self) -> Step:
        return self[IMPORT_KEY]

    @property
    def boreholes(self) -> Step:
        return self[BOREHOLES_KEY]

    @property
    def summary(self) -> Step:
        return self[SUMMARY_KEY]

    def of_scenario(self, scenario: Values, part: ScenarioPart) -> Step:
        return self[scenario_key(scenario, part)]

    def of_comparison(self, comparison: Values) -> Step:
        return self[comparison_key(comparison)]


def key_in_folder(folder: str, part: ScenarioPart) -> str:
    """The key of a step of the scenario that has this folder."""
    return f"{folder}/{part}"


def scenario_key(scenario: Values, part: ScenarioPart) -> str:
    return key_in_folder(scenario["folder"], part)


def comparison_key(comparison: Values) -> str:
    second = comparison.get("second") or file_name(comparison.get("OTHER_NAME", ""))
    return f"{comparison['first']}/against {second}"


def comparison_title(study: Study, comparison: Values) -> str:
    first = study.scenario(comparison.get("first"))
    second = study.scenario(comparison.get("second"))
    first_name = first["name"] if first else ""
    second_name = second["name"] if second else comparison.get("OTHER_NAME", "")
    return tr("{first}, against {second}", first=first_name, second=second_name)


def result_path(study: Study, step_key: str) -> Path:
    return study.results_folder / f"{step_key}.gpkg"


def make_plan(study: Study) -> Plan:
    """List a study's steps. It has none until its boreholes are chosen."""
    planner = _Planner(study)
    if not study.values["boreholes"]:
        return planner.plan
    logs = planner.add_boreholes()
    mesh = planner.add_mesh(logs)
    mesh = planner.add_land(mesh)
    for scenario in _shown_first(study):
        mesh_with_shaking = planner.add_shaking(scenario, mesh)
        planner.add_assessment(scenario, logs, mesh_with_shaking)
    for comparison in study.comparisons:
        planner.add_comparison(comparison)
    if study.scenarios:
        planner.add_summary()
    return planner.plan


def _shown_first(study: Study) -> list[Values]:
    """The scenarios with the shown one first, so that the map on the screen is the first to change."""
    shown = study.shown_scenario
    if shown is None:
        return []
    return [shown, *(scenario for scenario in study.scenarios if scenario is not shown)]


class _Planner:
    """Adds steps to a plan. A mesh is an earlier step's table, or the source of the user's mesh."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self.plan = Plan()

    def add_boreholes(self) -> Table:
        """Add the import and the corrections, and return the corrected logs."""
        study = self._study
        import_values = study.values["boreholes"]
        algorithm = "prepareboreholes" if "INPUT" in import_values else "importboreholes"
        tables = {"OUTPUT": "logs", "PROBLEMS": "problems"}
        imported_logs = self._add(IMPORT_KEY, Stage.BOREHOLES, algorithm, import_values, tables)

        values: Values = {"BOREHOLES": imported_logs}
        if study.corrections_path.exists():
            values["CORRECTIONS"] = study.stored_source(str(study.corrections_path))
        tables = {"OUTPUT": "logs", "HOLES": "holes", "CHANGES": "corrections"}
        return self._add(BOREHOLES_KEY, Stage.BOREHOLES, "correctboreholes", values, tables)

    def add_mesh(self, logs: Table) -> Table | str:
        values = self._study.values["mesh"]
        if values.get("LAYER") is not None:
            return values["LAYER"]
        if "AREA" not in values and "EXTENT" not in values:
            # With no area, the mesh covers the boreholes that are in use.
            values = {"AREA": logs._replace(only_extent=True), **values}
        return self._add(MESH_KEY, Stage.MESH, "createmesh", dict(values), {"OUTPUT": "mesh"})

    def add_land(self, mesh: Table | str) -> Table | str:
        for number, join in enumerate(self._study.values["land"], 1):
            mesh = self._add(f"land{number}", Stage.LAND, "joinmeshtable", {**join, "MESH": mesh}, {"OUTPUT": "mesh"})
        return mesh

    def add_shaking(self, scenario: Values, mesh: Table | str) -> Table | str:
        """Add the steps that put a scenario's shaking on the mesh. Uniform shaking needs none."""
        algorithms: dict[ScenarioPart, str] = {"table": "joinmeshtable", "fault": "faultshaking"}
        for part, algorithm in algorithms.items():
            if scenario.get(part):
                key = scenario_key(scenario, part)
                values = {**scenario[part], "MESH": mesh}
                mesh = self._add(key, Stage.SCENARIOS, algorithm, values, {"OUTPUT": "mesh"}, scenario["name"])
        return mesh

    def add_assessment(self, scenario: Values, logs: Table, mesh: Table | str) -> None:
        study = self._study
        name = scenario["name"]
        settings = {**study.values["settings"], **scenario.get("settings", {})}
        # Overrides have a separate step, so that tracing a pond does not repeat the slow assessment.
        override_settings = {}
        for parameter in parameters_with(Role.OVERRIDE):
            if parameter in settings:
                override_settings[parameter] = settings.pop(parameter)

        values = {**settings, "SCENARIO": name, "BOREHOLES": logs, "MESH": mesh}
        tables = {"OUTPUT": "cells", "INFLUENCE": "influence"}
        cells = self._add(scenario_key(scenario, "computed"), Stage.RESULTS, "assessmesh", values, tables, name)

        ponds = f"{study.stored_source(str(study.ponds_path))}|layername={PONDS_TABLE}"
        values = {"PONDS": ponds, **override_settings, "INPUT": cells}
        self._add(scenario_key(scenario, "risk"), Stage.RESULTS, "applyoverrides", values, {"OUTPUT": "risk"}, name)

        values = {"BOREHOLES": logs, "LIKE": cells}
        self._add(scenario_key(scenario, "holes"), Stage.RESULTS, "assessboreholes", values, {"OUTPUT": "holes"}, name)

    def add_comparison(self, comparison: Values) -> None:
        # The names in capitals are parameters of the algorithm.
        values = {name: value for name, value in comparison.items() if name.isupper()}
        if "second" in comparison:
            values["OTHER"] = self._risk_map(comparison["second"])
        values["INPUT"] = self._risk_map(comparison["first"])
        title = comparison_title(self._study, comparison)
        self._add(comparison_key(comparison), Stage.RESULTS, "comparemaps", values, {"OUTPUT": "difference"}, title)

    def add_summary(self) -> None:
        first, *others = [self._risk_map(scenario["folder"]) for scenario in self._study.scenarios]
        values = {**self._study.values["districts"], "INPUT": first}
        if others:
            values["OTHERS"] = others
        self._add(SUMMARY_KEY, Stage.RESULTS, "summarize", values, {"OUTPUT": "summary"})

    def _risk_map(self, folder: str) -> Table:
        return self.plan[key_in_folder(folder, "risk")].table

    def _add(
        self, key: str, stage: Stage, algorithm: str, values: Values, tables: dict[str, str], title: str = ""
    ) -> Table:
        """Add a step, and return its main output. `tables` names the table of each output parameter."""
        path = result_path(self._study, key)
        outputs = {parameter: Table(key, path, table_name) for parameter, table_name in tables.items()}
        step = Step(key, stage, title, algorithm, values, outputs)
        self.plan[key] = step
        return step.table
