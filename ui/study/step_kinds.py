"""Every kind of step that a study can have, in the order in which they run.

A step is one run of a Processing algorithm, and writes one GeoPackage, results/KEY.gpkg. `STEP_KINDS`, at the end of
this file, drives the plan, the check of the study's file, the layers, the panel's states, and the delivery's GIS data
and printed maps. To add a step, write the function that gives its inputs, and add a row there.
"""

from __future__ import annotations

from ...liq_core.text import mark
from ..layers.parameter_roles import Role, parameters_with
from ..styles.legend import Theme
from .scenario_settings import scenario_settings, without_nulls
from .steps import LayerKind, Planning, Scope, Stage, StepKind, Table
from .study_file import PONDS_TABLE, Values

IMPORT_KEY = "imported"
BOREHOLES_KEY = "boreholes"
MESH_KEY = "mesh"
SUMMARY_KEY = "summary"
CORRECTIONS_TABLE = "corrections"
MESH_TABLE = "mesh"


def key_in_folder(folder: str, name: str) -> str:
    """The key of a step of the scenario that has this folder."""
    return f"{folder}/{name}"


# The inputs of each kind


def _logs(planning: Planning) -> Table:
    """The corrected logs."""
    return planning.steps[BOREHOLES_KEY].table


def _scenario_table(planning: Planning, name: str, folder: str | None = None) -> Table:
    """The main output of a step of a scenario. By default, the scenario is the one that is being planned."""
    return planning.steps[key_in_folder(folder or planning.entry["folder"], name)].table


def _import_files(planning: Planning) -> Values | None:
    return None if "INPUT" in planning.settings else planning.settings


def _import_layer(planning: Planning) -> Values | None:
    return planning.settings if "INPUT" in planning.settings else None


def _correct(planning: Planning) -> Values:
    study = planning.study
    inputs: Values = {"BOREHOLES": planning.steps[IMPORT_KEY].table}
    if study.corrections_path.exists():
        inputs["CORRECTIONS"] = study.stored_source(str(study.corrections_path))
    return inputs


def _create_mesh(planning: Planning) -> Values | None:
    if planning.settings.get("LAYER") is not None:
        return None
    settings = without_nulls(planning.settings)
    if "AREA" in settings or "EXTENT" in settings:
        return settings
    # With no area, the mesh covers the boreholes that are in use.
    return {**settings, "AREA": _logs(planning)._replace(only_extent=True)}


def _add_to_mesh(planning: Planning) -> Values | None:
    return {**planning.settings, "MESH": planning.mesh} if planning.settings else None


def _assess_mesh(planning: Planning) -> Values:
    settings = scenario_settings(planning.study, planning.entry)
    # Overrides have a separate step, so that tracing a pond does not repeat the slow assessment.
    override_parameters = parameters_with(Role.OVERRIDE)
    settings = {name: value for name, value in settings.items() if name not in override_parameters}
    return {**settings, "SCENARIO": planning.entry["name"], "BOREHOLES": _logs(planning), "MESH": planning.mesh}


def _apply_overrides(planning: Planning) -> Values:
    study = planning.study
    override_parameters = parameters_with(Role.OVERRIDE)
    inputs: Values = {"PONDS": f"{study.stored_source(str(study.ponds_path))}|layername={PONDS_TABLE}"}
    for name, value in scenario_settings(study, planning.entry).items():
        if name in override_parameters:
            inputs[name] = value
    return {**inputs, "INPUT": _scenario_table(planning, "computed")}


def _assess_holes(planning: Planning) -> Values:
    return {"BOREHOLES": _logs(planning), "LIKE": _scenario_table(planning, "computed")}


def _compare(planning: Planning) -> Values:
    inputs = {**planning.settings, "INPUT": _scenario_table(planning, "risk", planning.entry["first"])}
    if "second" in planning.entry:
        inputs["OTHER"] = _scenario_table(planning, "risk", planning.entry["second"])
    return inputs


def _summarize(planning: Planning) -> Values | None:
    risk_maps = [_scenario_table(planning, "risk", scenario["folder"]) for scenario in planning.study.scenarios]
    if not risk_maps:
        return None
    inputs = {**planning.settings, "INPUT": risk_maps[0]}
    if len(risk_maps) > 1:
        inputs["OTHERS"] = risk_maps[1:]
    return inputs


# The layers that other code asks for by name

HOLES_LAYER = LayerKind(mark("Boreholes"), Theme.HOLES, "HOLES", is_above_maps=True, file_title=mark("Boreholes"))
LOGS_LAYER = LayerKind(mark("Logs, a point for each interval"), Theme.LOGS, is_visible=False, file_title=mark("Logs"))
RISK_LAYER = LayerKind(mark("Liquefaction risk"), Theme.RISK, file_title=mark("Liquefaction risk"), is_printed=True)
SETTLEMENT_LAYER = LayerKind(
    mark("Settlement from liquefaction"),
    Theme.SETTLEMENT,
    is_visible=False,
    file_title=mark("Settlement from liquefaction"),
    is_printed=True,
)
HOLE_RISK_LAYER = LayerKind(mark("Risk by hole"), Theme.RISK, is_visible=False, file_title=mark("Risk by hole"))
DIFFERENCE_LAYER = LayerKind(
    mark("Difference in class"), Theme.DIFFERENCE, file_title=mark("Comparison"), is_printed=True
)

_IMPORT_FILES = StepKind(
    IMPORT_KEY,
    Scope.STUDY,
    Stage.BOREHOLES,
    "importboreholes",
    _import_files,
    tables={"OUTPUT": "logs", "PROBLEMS": "problems"},
    section="boreholes",
    layers=(LayerKind(mark("Problems"), output="PROBLEMS"),),
)

STEP_KINDS = (
    _IMPORT_FILES,
    _IMPORT_FILES._replace(algorithm="prepareboreholes", inputs=_import_layer),
    StepKind(
        BOREHOLES_KEY,
        Scope.STUDY,
        Stage.BOREHOLES,
        "correctboreholes",
        _correct,
        tables={"OUTPUT": "logs", "HOLES": "holes", "CHANGES": CORRECTIONS_TABLE},
        layers=(HOLES_LAYER, LOGS_LAYER),
    ),
    StepKind(
        MESH_KEY, Scope.STUDY, Stage.MESH, "createmesh", _create_mesh, tables={"OUTPUT": MESH_TABLE}, section="mesh"
    ),
    StepKind(
        "land",
        Scope.LAND_JOIN,
        Stage.LAND,
        "joinmeshtable",
        _add_to_mesh,
        tables={"OUTPUT": MESH_TABLE},
        set_by_study=("MESH",),
    ),
    # This joins a table of shaking to the mesh.
    StepKind(
        "table",
        Scope.SCENARIO,
        Stage.SCENARIOS,
        "joinmeshtable",
        _add_to_mesh,
        tables={"OUTPUT": MESH_TABLE},
        section="table",
        set_by_study=("MESH",),
    ),
    StepKind(
        "fault",
        Scope.SCENARIO,
        Stage.SCENARIOS,
        "faultshaking",
        _add_to_mesh,
        tables={"OUTPUT": MESH_TABLE},
        section="fault",
        set_by_study=("MESH",),
    ),
    # This is the map before old ponds and improved ground are applied.
    StepKind(
        "computed",
        Scope.SCENARIO,
        Stage.RESULTS,
        "assessmesh",
        _assess_mesh,
        tables={"OUTPUT": "cells", "INFLUENCE": "influence"},
        section="settings",
        set_by_study=("SCENARIO", "BOREHOLES", "MESH"),
    ),
    StepKind(
        "risk",
        Scope.SCENARIO,
        Stage.RESULTS,
        "applyoverrides",
        _apply_overrides,
        tables={"OUTPUT": "risk"},
        layers=(RISK_LAYER, SETTLEMENT_LAYER),
    ),
    StepKind(
        "holes",
        Scope.SCENARIO,
        Stage.RESULTS,
        "assessboreholes",
        _assess_holes,
        tables={"OUTPUT": "holes"},
        layers=(HOLE_RISK_LAYER,),
    ),
    StepKind(
        "against",
        Scope.COMPARISON,
        Stage.RESULTS,
        "comparemaps",
        _compare,
        tables={"OUTPUT": "difference"},
        set_by_study=("INPUT",),
        layers=(DIFFERENCE_LAYER,),
    ),
    StepKind(
        SUMMARY_KEY,
        Scope.STUDY,
        Stage.RESULTS,
        "summarize",
        _summarize,
        tables={"OUTPUT": "summary"},
        section="districts",
        set_by_study=("INPUT", "OTHERS"),
        layers=(LayerKind(mark("Summary table")),),
    ),
)
