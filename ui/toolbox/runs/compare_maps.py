"""Run `comparemaps`: map the difference between two results."""

from __future__ import annotations

import pandas as pd

from ....liq_core.errors import InputError
from ....liq_core.maps.comparison import ExternalScale, compare_results, read_external_result
from ....liq_core.text import tr
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job

_COMPARED_FIELDS = ("risk", "pl")


def run(job: Job) -> None:
    mesh = job.layer("INPUT")
    other_map = job.layer("OTHER")
    results = mesh.result_table(_COMPARED_FIELDS)
    other_results = _read_other_results(job, other_map)
    name = _name_of_map(job, "INPUT")
    other_name = job.text("OTHER_NAME") or _name_of_map(job, "OTHER")
    job.record.scenario["compared"] = [name, other_name]
    differences = compare_results(results, mesh.polygons, other_results, other_map.polygons, job.feedback)
    job.outputs.write_layer("OUTPUT", Features.on_layer(mesh, differences, keep=["mesh_code"]), Style(Theme.DIFFERENCE))


def _read_other_results(job: Job, other_map: Layer) -> pd.DataFrame:
    """The classes and PL of the other map: from the chosen field, or else from the fields of a LiqMap result."""
    field = job.text("OTHER_FIELD")
    if field is not None:
        scale = ExternalScale(job.choice("SCALE")) if job.is_given("SCALE") else None
        return read_external_result(other_map.values(field), scale, field)
    if other_map.find_field("risk") and other_map.find_field("status"):
        return other_map.result_table(_COMPARED_FIELDS)
    raise InputError(tr("{layer} is not a LiqMap result. Choose its field of PL or class.", layer=other_map.name))


def _name_of_map(job: Job, parameter_name: str) -> str:
    """The name of the map's scenario, or else the name of its layer."""
    record = job.input_record(parameter_name)
    if record is not None and record.scenario_name:
        return record.scenario_name
    return job.layer(parameter_name).name
