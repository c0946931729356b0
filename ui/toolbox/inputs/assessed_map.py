"""Make a later run, such as the buildings or the 3-D ground, agree with the assessed map that is its mesh."""

from __future__ import annotations

from ....liq_core.text import short_list, tr
from ....liq_core.volume.model import OnMap
from ...layers.from_settings import (
    PlainValues,
    cell_inputs_of,
    estimation_of,
    with_recorded_land,
)
from ...layers.parameter_roles import Role, parameters_with
from ..job import Job
from .shaking import apply_preset

_MAX_LABELS_IN_MESSAGE = 20


def read_assessed_map(job: Job) -> OnMap | None:
    """If the input "MESH" is an assessed map, describe how it was assessed. Otherwise return None.

    This also does the work of `adopt_ground_settings`.
    """
    if not job.is_given("MESH"):
        return None
    map_settings = adopt_ground_settings(job)
    if not map_settings:
        return None
    mesh = job.layer("MESH")
    return OnMap(
        mesh.polygons,
        with_recorded_land(map_settings, mesh, cell_inputs_of(map_settings, mesh)),
        estimation_of(map_settings),
    )


def adopt_ground_settings(job: Job) -> PlainValues:
    """If the input "MESH" is an assessed map, copy its ground settings over those that the user left at the default.

    Return all the settings of the map. They are empty if the mesh is not an assessed map.
    """
    apply_preset(job)
    map_record = job.input_record("MESH")
    map_settings = map_record.assessment_parameters if map_record else {}
    run_settings = job.record.parameters
    differing_names = [name for name, value in map_settings.items() if run_settings.get(name) != value]

    ground_names = parameters_with(Role.GROUND)
    adopted_names = [name for name in differing_names if name in ground_names and _is_at_default(job, name)]
    for name in adopted_names:
        run_settings[name] = map_settings[name]
    if adopted_names:
        labels = short_list(map(job.label, adopted_names), _MAX_LABELS_IN_MESSAGE)
        job.feedback.info(tr("Taken from the assessed map: {settings}", settings=labels))

    differing_method_names = [name for name in parameters_with(Role.METHOD) if name in differing_names]
    if differing_method_names:
        job.feedback.warn(
            tr(
                "These differ from the assessed map's, so the two may disagree: {settings}",
                settings=short_list(map(job.label, differing_method_names)),
            )
        )
    return map_settings


def _is_at_default(job: Job, name: str) -> bool:
    if not job.has_parameter(name):
        return False
    return bool(job.record.parameters.get(name) == job.algorithm.parameterDefinition(name).defaultValue())
