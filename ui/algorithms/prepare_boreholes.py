from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...liq_core.boreholes.importer import finish_import
from ...liq_core.boreholes.named_fields import parse_fields, shape_fields
from ...liq_core.boreholes.problems import Problems
from ...liq_core.boreholes.soil_table import SoilTable
from ...liq_core.boreholes.tables.group import Logs
from ...liq_core.boreholes.tables.join import join_holes, require_log_columns
from ...liq_core.fields import FIELDS
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.imports import borehole_outputs, write_boreholes
from ..jobs.job import Job
from ..jobs.scenario import soil_names_parameter
from ..layers.inputs import columns_of
from ..layers.reading import Layer

_HOLE_PICKERS = {"ID": "bh_id", "GWL": "gwl_m", "ELEV": "elev_m"}
_MAIN_PICKERS = {"DEPTH": "depth_m", "N": "n", "SOIL": "soil"}
_RARE_PICKERS = {
    "TOP": "top_m",
    "BOTTOM": "bottom_m",
    **{name.upper(): name for name in ("fc", "d50", "d10", "ip", "gamma", "age", "clay")},
}
_POINT_PICKERS = {**_HOLE_PICKERS, **_MAIN_PICKERS, **_RARE_PICKERS}
_LOG_PICKERS = {"ID": "bh_id", **_MAIN_PICKERS, **_RARE_PICKERS}


class PrepareBoreholes(Algorithm):
    TITLE = mark("Prepare boreholes from a layer")
    GROUP = Group.PREPARE
    HELP = (
        mark("Checks logs that are already in QGIS and turns them into a borehole layer."),
        mark(
            "Points with one row for each test, or one point for each hole and a table of tests with the same ids. "
            "Fields with usual Japanese or English names are found by themselves; pick the others."
        ),
        mark(
            "Points in JGD2011, one for each depth interval, and a table of what was wrong and what was done about it."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        def pickers(names: dict[str, str], prefix: str, parent: str, template: str) -> list[p.Parameter]:
            return [
                p.field(f"{prefix}{key}_FIELD", template.format(field=tr(FIELDS[name].label)), parent)
                for key, name in names.items()
            ]

        of_points, of_logs = tr("Points: {field}"), tr("Table of tests: {field}")
        return [
            p.features("INPUT", tr("Points"), p.POINTS),
            p.features("LOGS", tr("Table of tests"), p.TABLE, optional=True),
            *pickers({**_HOLE_PICKERS, **_MAIN_PICKERS}, "", "INPUT", of_points),
            *pickers({"ID": "bh_id", **_MAIN_PICKERS}, "LOG_", "LOGS", of_logs),
            *p.advanced(
                *pickers(_RARE_PICKERS, "", "INPUT", of_points),
                *pickers(_RARE_PICKERS, "LOG_", "LOGS", of_logs),
                soil_names_parameter(),
            ),
            *borehole_outputs(),
        ]

    def execute(self, job: Job) -> None:
        points, logs, problems = job.layer("INPUT"), job.optional_layer("LOGS"), Problems()
        soils, picked = SoilTable.read(names=job.text("SOIL_NAMES")), _picked(job, points, _POINT_PICKERS, "")
        tables = [parse_fields(columns_of(points), points.name, problems, job.feedback, picked, points.points)]
        if logs is not None:
            picked, nowhere = _picked(job, logs, _LOG_PICKERS, "LOG_"), np.full((len(logs), 2), np.nan)
            tables.append(parse_fields(columns_of(logs), logs.name, problems, job.feedback, picked, nowhere))
        rows, *tests = shape_fields(tables, soils, problems)
        rows = join_holes(tests[0], rows, problems) if tests else rows
        require_log_columns(rows)
        write_boreholes(job, finish_import([Logs(rows, [])], problems, soils, job.feedback), soils)


def _picked(job: Job, layer: Layer, pickers: dict[str, str], prefix: str) -> dict[str, str]:
    chosen = {field: job.text(f"{prefix}{key}_FIELD") for key, field in pickers.items()}
    return {field: layer.require(name) for field, name in chosen.items() if name}
