"""Run `prepareboreholes`: check logs that are already in a QGIS layer, and make a borehole layer."""

from __future__ import annotations

import numpy as np

from ....liq_core.boreholes.importer import finish_import
from ....liq_core.boreholes.named_fields import convert_to_log_rows, parse_fields
from ....liq_core.boreholes.problems import Problems
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.boreholes.tables.assembly import LogTables
from ....liq_core.boreholes.tables.join import join_holes, require_log_columns
from ...layers.engine_inputs import columns_of
from ..input_fields import ADVANCED_PICKERS, LOG_PICKERS, POINT_PICKERS, FieldPicker
from ..job import Job
from .borehole_outputs import write_boreholes


def run(job: Job) -> None:
    points = job.layer("INPUT")
    tests = job.optional_layer("LOGS")
    soil_table = SoilTable.read(names=job.text("SOIL_NAMES"))
    problems = Problems()

    point_fields = _read_picked_fields(job, "INPUT", POINT_PICKERS)
    point_table = parse_fields(columns_of(points), points.name, problems, job.feedback, point_fields, points.points)
    if tests is None:
        (rows,) = convert_to_log_rows([point_table], soil_table, problems)
    else:
        test_fields = _read_picked_fields(job, "LOGS", LOG_PICKERS)
        no_positions = np.full((len(tests), 2), np.nan)
        test_table = parse_fields(columns_of(tests), tests.name, problems, job.feedback, test_fields, no_positions)
        hole_rows, test_rows = convert_to_log_rows([point_table, test_table], soil_table, problems)
        rows = join_holes(test_rows, hole_rows, problems)

    require_log_columns(rows)
    boreholes = finish_import([LogTables(rows, [])], problems, soil_table, job.feedback)
    write_boreholes(job, boreholes, soil_table)


def _read_picked_fields(job: Job, parent: str, usual_pickers: tuple[FieldPicker, ...]) -> dict[str, str]:
    """The fields of the layer `parent` that the user picked, by the name of the log's column that each one holds."""
    layer = job.layer(parent)
    picked_fields = {}
    for picker in (*usual_pickers, *ADVANCED_PICKERS):
        field = job.text(picker.parameter_name(parent))
        if field:
            picked_fields[picker.column] = layer.require_field(field)
    return picked_fields
