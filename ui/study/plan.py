"""The plan of a study: the steps that make its results, in the order in which they run.

The plan follows from the study's file and from `step_kinds.py`. It does not know which steps have run; `freshness.py`
decides that. A step's key is its kind's name, such as "mesh". A join to the mesh adds its number ("land1"), and a step
of a scenario or comparison starts with a scenario's folder ("Inland/risk", "Inland/against Offshore").
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from ...liq_core.text import tr
from .step_kinds import BOREHOLES_KEY, IMPORT_KEY, MESH_TABLE, STEP_KINDS, SUMMARY_KEY, key_in_folder
from .steps import Planning, Scope, Step, StepKind, Table
from .study_file import Study, Values, file_name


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

    def of_scenario(self, scenario: Values, name: str) -> Step:
        return self[scenario_key(scenario, name)]

    def of_comparison(self, comparison: Values) -> Step:
        return self[comparison_key(comparison)]


def scenario_key(scenario: Values, name: str) -> str:
    return key_in_folder(scenario["folder"], name)


def comparison_key(comparison: Values) -> str:
    second = comparison.get("second") or file_name(str(comparison.get("OTHER_NAME", "")))
    return key_in_folder(comparison["first"], f"against {second}")


def comparison_title(study: Study, comparison: Values) -> str:
    first = study.scenario(comparison.get("first"))
    second = study.scenario(comparison.get("second"))
    first_name = first["name"] if first else ""
    second_name = second["name"] if second else comparison.get("OTHER_NAME", "")
    return tr("{first}, against {second}", first=first_name, second=second_name)


def result_path(study: Study, step_key: str) -> Path:
    return study.results_folder / f"{step_key}.gpkg"


def entries_of(study: Study, scope: Scope) -> list[Values]:
    """The entries of the study's file that each get the steps of a scope."""
    if scope is Scope.LAND_JOIN:
        return list(study.values["land"])
    if scope is Scope.SCENARIO:
        # The shown scenario comes first, so that the map on the screen is the first to change.
        shown = study.shown_scenario
        return sorted(study.scenarios, key=lambda scenario: scenario is not shown)
    if scope is Scope.COMPARISON:
        return study.comparisons
    return [study.values]


def settings_of(kind: StepKind, entry: Values) -> Values:
    """The user's settings for a step, from one of the `entries_of` its scope."""
    if kind.scope is Scope.LAND_JOIN:
        return dict(entry)
    if kind.scope is Scope.COMPARISON:
        # The names in capitals are parameters of the algorithm.
        return {name: value for name, value in entry.items() if name.isupper()}
    return {} if kind.section is None else dict(entry.get(kind.section, {}))


def make_plan(study: Study) -> Plan:
    """List a study's steps. It has none until its boreholes are chosen."""
    plan = Plan()
    if not study.values["boreholes"]:
        return plan
    mesh = study.values["mesh"].get("LAYER") or ""
    for scope, group in groupby(STEP_KINDS, key=lambda kind: kind.scope):
        kinds = list(group)
        for number, entry in enumerate(entries_of(study, scope), 1):
            joined_mesh = _add_steps(plan, study, kinds, entry, number, mesh)
            # The shaking of one scenario must not reach the mesh of the next.
            if scope is not Scope.SCENARIO:
                mesh = joined_mesh
    return plan


def _add_steps(
    plan: Plan, study: Study, kinds: Sequence[StepKind], entry: Values, number: int, mesh: Table | str
) -> Table | str:
    """Add the steps of one entry, and return the mesh with what they have joined to it."""
    for kind in kinds:
        inputs = kind.inputs(Planning(study, entry, settings_of(kind, entry), mesh, plan))
        if inputs is None:
            continue
        key, group_key, title = _names_of_step(study, kind, entry, number)
        outputs = {parameter: Table(key, result_path(study, key), name) for parameter, name in kind.tables.items()}
        plan[key] = Step(key, kind, group_key, title, inputs, outputs)
        if plan[key].table.name == MESH_TABLE:
            mesh = plan[key].table
    return mesh


def _names_of_step(study: Study, kind: StepKind, entry: Values, number: int) -> tuple[str, str, str]:
    """A step's key, the key of its group of layers, and its title."""
    if kind.scope is Scope.LAND_JOIN:
        return f"{kind.name}{number}", "", ""
    if kind.scope is Scope.SCENARIO:
        return scenario_key(entry, kind.name), entry["folder"], entry["name"]
    if kind.scope is Scope.COMPARISON:
        return comparison_key(entry), comparison_key(entry), comparison_title(study, entry)
    return kind.name, "", ""
