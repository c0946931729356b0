"""A study as steps: which algorithm each runs, on what, and into which tables."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from ...liq_core.text import mark, tr
from ..layers.parameter_roles import Role, parameters_with
from .study_file import Study, Values, file_name


class Stage(Enum):
    BOREHOLES = mark("Boreholes")
    MESH = mark("Area and mesh")
    LAND = mark("Landform and heights")
    PONDS = mark("Old ponds")
    SCENARIOS = mark("Earthquakes")
    RESULTS = mark("Results")
    DELIVERY = mark("Deliverables")


class Table(NamedTuple):
    """What a step makes."""

    step: str
    path: Path
    name: str
    only_extent: bool = False
    """Whether the step that takes it cares for nothing else."""

    @property
    def source(self) -> str:
        return f"{self.path}|layername={self.name}"


class Step(NamedTuple):
    key: str
    stage: Stage
    title: str
    algorithm: str
    values: Values
    """Settings as the study stores them, and the tables of earlier steps."""
    outputs: dict[str, Table]

    @property
    def table(self) -> Table:
        return self.outputs["OUTPUT"]

    @property
    def needs(self) -> list[str]:
        values = (own for value in self.values.values() for own in (value if isinstance(value, list) else [value]))
        return [value.step for value in values if isinstance(value, Table)]


def plan(study: Study) -> dict[str, Step]:
    """In the order of running: the scenario on show first, so that its map is the first to change."""
    return {step.key: step for step in _Planner(study).steps()}


def scenario_key(scenario: Values, part: str) -> str:
    return f"{scenario['folder']}/{part}"


def comparison_key(comparison: Values) -> str:
    return f"{comparison['first']}/against {comparison.get('second') or file_name(comparison.get('OTHER_NAME', ''))}"


def comparison_title(study: Study, comparison: Values) -> str:
    first, second = (study.scenario(comparison.get(side)) for side in ("first", "second"))
    other = second["name"] if second else comparison.get("OTHER_NAME", "")
    return tr("{first}, against {second}", first=first["name"] if first else "", second=other)


class _Planner:
    def __init__(self, study: Study) -> None:
        self._study, self._values = study, study.values

    def steps(self) -> Iterator[Step]:
        study, values = self._study, self._values
        if not values["boreholes"]:
            return
        reader = "prepareboreholes" if "INPUT" in values["boreholes"] else "importboreholes"
        yield (
            imported := self._step(
                "imported", Stage.BOREHOLES, reader, values["boreholes"], "logs", PROBLEMS="problems"
            )
        )
        corrections = (
            {"CORRECTIONS": study.stored_source(str(study.corrections_path))} if study.corrections_path.exists() else {}
        )
        given = {"BOREHOLES": imported.table, **corrections}
        yield (
            logs := self._step(
                "boreholes", Stage.BOREHOLES, "correctboreholes", given, "logs", HOLES="holes", CHANGES="corrections"
            )
        )
        mesh = values["mesh"].get("LAYER")
        if mesh is None:
            # With no area, the mesh covers the holes that are in use.
            area = {} if {"AREA", "EXTENT"} & {*values["mesh"]} else {"AREA": logs.table._replace(only_extent=True)}
            yield (step := self._step("mesh", Stage.MESH, "createmesh", {**area, **values["mesh"]}, "mesh"))
            mesh = step.table
        for number, join in enumerate(values["land"], 1):
            yield (step := self._step(f"land{number}", Stage.LAND, "joinmeshtable", {**join, "MESH": mesh}, "mesh"))
            mesh = step.table
        maps: dict[str, Table] = {}
        for scenario in sorted(study.scenarios, key=lambda scenario: scenario is not study.shown_scenario):
            for step in self._of_scenario(scenario, logs.table, mesh):
                maps |= {scenario["folder"]: step.table} if step.key == scenario_key(scenario, "risk") else {}
                yield step
        for comparison in values["comparisons"]:
            own = {name: value for name, value in comparison.items() if name.isupper()}
            other = {"OTHER": maps[comparison["second"]]} if "second" in comparison else {}
            given = {**own, **other, "INPUT": maps[comparison["first"]]}
            title = comparison_title(study, comparison)
            yield self._step(comparison_key(comparison), Stage.RESULTS, "comparemaps", given, "difference", title)
        if maps:
            first, *others = (maps[scenario["folder"]] for scenario in study.scenarios)
            summed: Values = {**values["districts"], "INPUT": first, **({"OTHERS": others} if others else {})}
            yield self._step("summary", Stage.RESULTS, "summarize", summed, "summary")

    def _of_scenario(self, scenario: Values, logs: Table, mesh: Table | str) -> Iterator[Step]:
        name = scenario["name"]
        for part, algorithm in (("table", "joinmeshtable"), ("fault", "faultshaking")):
            if scenario.get(part):
                given = {**scenario[part], "MESH": mesh}
                yield (
                    step := self._step(scenario_key(scenario, part), Stage.SCENARIOS, algorithm, given, "mesh", name)
                )
                mesh = step.table
        settings = {**self._values["settings"], **scenario.get("settings", {})}
        # Ponds come last, so that tracing one costs no new assessment.
        of_ponds = {own: settings.pop(own) for own in parameters_with(Role.OVERRIDE) if own in settings}
        given = {**settings, "SCENARIO": name, "BOREHOLES": logs, "MESH": mesh}
        key = scenario_key(scenario, "computed")
        yield (computed := self._step(key, Stage.RESULTS, "assessmesh", given, "cells", name, INFLUENCE="influence"))
        ponds = {"PONDS": f"{self._study.stored_source(str(self._study.ponds_path))}|layername=ponds", **of_ponds}
        given = {**ponds, "INPUT": computed.table}
        yield self._step(scenario_key(scenario, "risk"), Stage.RESULTS, "applyoverrides", given, "risk", name)
        given = {"BOREHOLES": logs, "LIKE": computed.table}
        yield self._step(scenario_key(scenario, "holes"), Stage.RESULTS, "assessboreholes", given, "holes", name)

    def _step(
        self, key: str, stage: Stage, algorithm: str, values: Values, main: str, title: str = "", **more: str
    ) -> Step:
        path = self._study.results / f"{key}.gpkg"
        outputs = {name: Table(key, path, table) for name, table in {"OUTPUT": main, **more}.items()}
        return Step(key, stage, title, algorithm, values, outputs)
