from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.fields import FIELDS
from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group
from ..input_fields import HOLE_PICKERS, MAIN_PICKERS, RARE_PICKERS

if TYPE_CHECKING:
    from ..job import Job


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
            "Points in {datum}, one for each depth interval, and a table of what was wrong and what was done about it."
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
            *pickers({**HOLE_PICKERS, **MAIN_PICKERS}, "", "INPUT", of_points),
            *pickers({"ID": "bh_id", **MAIN_PICKERS}, "LOG_", "LOGS", of_logs),
            *p.advanced(
                *pickers(RARE_PICKERS, "", "INPUT", of_points),
                *pickers(RARE_PICKERS, "LOG_", "LOGS", of_logs),
                shared.soil_names_parameter(),
            ),
            *shared.borehole_outputs(),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.prepare_boreholes import run

        run(job)
