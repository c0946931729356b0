"""The help and parameters of the algorithm `assessmesh`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class AssessMesh(Algorithm):
    TITLE = mark("Liquefaction map (assess mesh)")
    GROUP = Group.ASSESS
    HELP = Help(
        purpose=mark(
            "Makes the liquefaction map. Each cell's nearest boreholes are assessed under that cell's own shaking, and "
            "their results are combined."
        ),
        needs=mark(
            "A borehole layer, a mesh (any polygons), and the shaking: a field of the mesh, or one value. Old ponds "
            "are optional."
        ),
        gives=mark(
            "Two layers with the same fields, one drawn by risk and one by settlement. Each cell also has its "
            "uncertainty (pl_sd, pl_p90, p_high) and housing-lot rank."
        ),
        cautions=(
            mark(
                "A cell is never of a lower class than a borehole inside it; such cells are outlined. A light hatch "
                "marks cells where the chance of PL over 15 is 25% or more."
            ),
            mark(
                "With a landform field, water is masked, upland is not assessed unless a borehole in the cell shows "
                "that it should be, and lowland is estimated from more distant boreholes too. Without boreholes, the "
                "field alone gives the landform's tendency to liquefy."
            ),
            mark(
                "A cell with no borehole within the maximum distance is drawn as no data. A cell's value is an "
                "estimate for the area, not a survey of any one lot."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(optional=True),
            p.mesh(),
            *shared.scenario_parameters("MESH"),
            *shared.landform_parameters(),
            shared.ponds_parameter(),
            *p.advanced(
                shared.improved_parameter(),
                shared.legend_parameter(),
                p.choice("CLASS_BY", tr("Class the cells by"), (tr("PL value"), tr("90th percentile of PL"))),
                shared.worst_hole_parameter(),
                shared.lot_basis_parameter(),
                *shared.cell_field_parameters(),
                p.vector_input(
                    "TARGET_AREA", tr("Study area: cells outside it are not assessed"), p.POLYGONS, optional=True
                ),
                p.switch("KEEP_SOFT", tr("Outside it, still assess cells whose borehole has a soft surface layer")),
            ),
            *shared.estimation_parameters(),
            *shared.override_parameters(),
            p.layer_output("OUTPUT", tr("Liquefaction risk"), p.POLYGONS),
            p.layer_output("SETTLEMENT", tr("Settlement from liquefaction"), p.POLYGONS, optional=True),
            *p.advanced(
                p.file_output("VARIOGRAM", tr("Plot of the variogram"), "png", optional=True, create_by_default=False),
                p.layer_output(
                    "INFLUENCE",
                    tr("Area of influence of each borehole"),
                    p.TABLE,
                    optional=True,
                    create_by_default=False,
                ),
            ),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.assess_mesh import run

        run(job)
