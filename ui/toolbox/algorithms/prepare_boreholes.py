"""The help and parameters of the algorithm `prepareboreholes`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.fields import FIELDS
from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help
from ..input_fields import ADVANCED_PICKERS, LOG_PICKERS, POINT_PICKERS, FieldPicker

if TYPE_CHECKING:
    from ..job import Job


class PrepareBoreholes(Algorithm):
    TITLE = mark("Prepare boreholes from a layer")
    GROUP = Group.PREPARE
    HELP = Help(
        purpose=mark("Checks logs that are already in QGIS and turns them into a borehole layer."),
        needs=mark(
            "Points with one row for each test, or one point for each borehole and a table of tests with the same ids. "
            "Fields with usual Japanese or English names are found automatically; pick the others."
        ),
        gives=mark(
            "Points in {datum}, one for each depth interval, and a table of what was wrong and what was done about it."
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        points_label = tr("Points: {field}")
        logs_label = tr("Table of tests: {field}")
        return [
            p.vector_input("INPUT", tr("Points"), p.POINTS),
            p.vector_input("LOGS", tr("Table of tests"), p.TABLE, optional=True),
            *_field_parameters(POINT_PICKERS, "INPUT", points_label),
            *_field_parameters(LOG_PICKERS, "LOGS", logs_label),
            *p.advanced(
                *_field_parameters(ADVANCED_PICKERS, "INPUT", points_label),
                *_field_parameters(ADVANCED_PICKERS, "LOGS", logs_label),
                shared.soil_names_parameter(),
            ),
            *shared.borehole_outputs(),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.prepare_boreholes import run

        run(job)


def _field_parameters(pickers: Iterable[FieldPicker], parent: str, label_template: str) -> list[p.Parameter]:
    """A parameter for each picker, which chooses a field of the layer `parent`."""
    parameters = []
    for picker in pickers:
        label = label_template.format(field=tr(FIELDS[picker.column].label))
        parameters.append(p.field(picker.parameter_name(parent), label, parent=parent))
    return parameters
