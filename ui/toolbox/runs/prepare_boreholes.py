"""The work of the algorithm `prepareboreholes`."""

from __future__ import annotations

import numpy as np

from ....liq_core.boreholes.importer import finish_import
from ....liq_core.boreholes.named_fields import convert_to_log_rows, parse_fields
from ....liq_core.boreholes.problems import Problems
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.boreholes.tables.assembly import LogTables
from ....liq_core.boreholes.tables.join import join_holes, require_log_columns
from ...layers.engine_inputs import columns_of
from ...layers.reading import Layer
from ..input_fields import LOG_PICKERS, POINT_PICKERS
from ..job import Job
from .borehole_outputs import write_boreholes


def run(job: Job) -> None:
    points, logs, problems = job.layer("INPUT"), job.optional_layer("LOGS"), Problems()
    soils, picked = SoilTable.read(names=job.text("SOIL_NAMES")), _picked(job, points, POINT_PICKERS, "")
    tables = [parse_fields(columns_of(points), points.name, problems, job.feedback, picked, points.points)]
    if logs is not None:
        picked, nowhere = _picked(job, logs, LOG_PICKERS, "LOG_"), np.full((len(logs), 2), np.nan)
        tables.append(parse_fields(columns_of(logs), logs.name, problems, job.feedback, picked, nowhere))
    rows, *tests = convert_to_log_rows(tables, soils, problems)
    rows = join_holes(tests[0], rows, problems) if tests else rows
    require_log_columns(rows)
    write_boreholes(job, finish_import([LogTables(rows, [])], problems, soils, job.feedback), soils)


def _picked(job: Job, layer: Layer, pickers: dict[str, str], prefix: str) -> dict[str, str]:
    chosen = {field: job.text(f"{prefix}{key}_FIELD") for key, field in pickers.items()}
    return {field: layer.require_field(name) for field, name in chosen.items() if name}
