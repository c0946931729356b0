"""The state of each stage of a study, with a line of detail, for the study panel."""

from __future__ import annotations

from contextlib import suppress
from pathlib import PureWindowsPath
from typing import NamedTuple

from ...liq_core.boreholes.corrections import read_history
from ...liq_core.errors import LiqMapError
from ...liq_core.geometry.mesh_size import MeshSize
from ...liq_core.text import short_list, tr
from ..layers.outputs.databases import count_rows
from .freshness import Freshness, State
from .plan import result_path
from .step_kinds import BOREHOLES_KEY, IMPORT_KEY, MESH_KEY
from .steps import Stage
from .study_file import PONDS_TABLE, Study, file_name_of_source


class StageStatus(NamedTuple):
    state: State
    detail: str


def stage_statuses(freshness: Freshness) -> dict[Stage, StageStatus]:
    delivery = freshness.last_delivery()
    return {
        Stage.BOREHOLES: StageStatus(_stage_state(freshness, Stage.BOREHOLES), _describe_boreholes(freshness.study)),
        Stage.MESH: _mesh_status(freshness),
        Stage.LAND: _land_status(freshness),
        Stage.PONDS: _ponds_status(freshness),
        Stage.SCENARIOS: _scenarios_status(freshness),
        Stage.RESULTS: _results_status(freshness),
        Stage.DELIVERY: StageStatus(delivery.state, "" if delivery.folder is None else delivery.folder.name),
    }


def _stage_state(freshness: Freshness, stage: Stage, is_entered: bool = False) -> State:
    """The state of a stage's steps together. A stage with no steps is done once the user has entered its data."""
    states = {freshness.state(step.key) for step in freshness.steps.values() if step.kind.stage is stage}
    if not states:
        return State.DONE if is_entered else State.MISSING
    if len(states) == 1:
        return states.pop()
    return State.STALE


def _describe_boreholes(study: Study) -> str:
    hole_count = count_rows(result_path(study, BOREHOLES_KEY), "holes")
    if not hole_count:
        paths = [path for name, path in study.values["boreholes"].items() if name in ("FOLDER", "FILE")]
        return short_list(PureWindowsPath(str(path)).name for path in paths)
    return tr(
        "{holes:,} boreholes, {problems:,} problems, {corrected:,} corrected",
        holes=hole_count,
        problems=count_rows(result_path(study, IMPORT_KEY), "problems"),
        corrected=_count_corrected_holes(study),
    )


def _count_corrected_holes(study: Study) -> int:
    # If the file is damaged, the recalculation will report it.
    with suppress(LiqMapError):
        latest_corrections = {correction.bh_id: correction for correction in read_history(study.corrections_path)}
        return len([correction for correction in latest_corrections.values() if not correction.is_empty])
    return 0


def _mesh_status(freshness: Freshness) -> StageStatus:
    study = freshness.study
    mesh = study.values["mesh"]
    is_users_mesh = bool(mesh.get("LAYER"))
    details = [tr("Your own mesh") if is_users_mesh else _size_title(mesh.get("SIZE", MeshSize.M250))]
    cell_count = count_rows(result_path(study, MESH_KEY), "mesh")
    if cell_count > 0 and MESH_KEY in freshness.steps:
        details.append(tr("{count:,} cells", count=cell_count))
    if study.values["districts"]:
        details.append(tr("with districts"))
    return StageStatus(_stage_state(freshness, Stage.MESH, is_entered=is_users_mesh), short_list(details))


def _size_title(stored_size: object) -> str:
    for size in MeshSize:
        if size == stored_size:
            return size.title
    return ""


def _land_status(freshness: Freshness) -> StageStatus:
    values = freshness.study.values
    inputs = [join.get("FILE") or join.get("POLYGONS") or "" for join in values["land"]]
    inputs += [values["settings"][name] for name in ("LANDFORM_FIELD", "DEM") if values["settings"].get(name)]
    detail = short_list(map(file_name_of_source, inputs)) or tr("Optional")
    return StageStatus(_stage_state(freshness, Stage.LAND, is_entered=bool(inputs)), detail)


def _ponds_status(freshness: Freshness) -> StageStatus:
    pond_count = count_rows(freshness.study.ponds_path, PONDS_TABLE)
    detail = tr("{count:,} outlines", count=pond_count) if pond_count else tr("Optional")
    if _ponds_have_changed(freshness):
        return StageStatus(State.STALE, detail)
    return StageStatus(State.DONE if pond_count else State.MISSING, detail)


def _ponds_have_changed(freshness: Freshness) -> bool:
    """Whether a step that applies the ponds is out of date although the assessment before it is not."""
    return any(
        step.uses_ponds and freshness.state(step.key) is State.STALE and all(map(freshness.is_up_to_date, step.needs))
        for step in freshness.steps.values()
    )


def _scenarios_status(freshness: Freshness) -> StageStatus:
    has_scenarios = bool(freshness.study.scenarios)
    state = _stage_state(freshness, Stage.SCENARIOS, is_entered=has_scenarios)
    return StageStatus(state, "" if has_scenarios else tr("Add one."))


def _results_status(freshness: Freshness) -> StageStatus:
    warning_count = sum(len(freshness.warnings(key)) for key in freshness.steps)
    detail = tr("{count:,} warnings", count=warning_count) if warning_count else ""
    return StageStatus(_stage_state(freshness, Stage.RESULTS), detail)
