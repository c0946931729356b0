"""The help and parameters of the algorithm `section`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterPoint

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class Section(Algorithm):
    TITLE = mark("Cross-section")
    GROUP = Group.GROUND
    HELP = Help(
        purpose=mark(
            "Draws the chance of liquefaction along a line, with the boreholes beside it and the map's PL above."
        ),
        needs=mark(
            "Boreholes, a line layer (a scratch layer will do) or two points picked on the map, and the shaking. With "
            "the assessed map as the mesh, leave the shaking empty to draw that map's scenario."
        ),
        gives=mark("A figure as PNG, SVG or PDF, with the water table, soil columns, N values and a location map."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.vector_input("LINE", tr("Section lines"), p.LINES, optional=True),
            QgsProcessingParameterPoint("START", tr("Or a start point"), optional=True),
            QgsProcessingParameterPoint("END", tr("And an end point"), optional=True),
            p.vector_input("MESH", tr("Mesh: the assessed map, or one with the shaking"), p.POLYGONS, optional=True),
            *shared.scenario_parameters("MESH"),
            p.text("TITLE", tr("Title")),
            p.number("WIDTH", tr("Show boreholes within (m)"), default=100.0, minimum=0, maximum=1e5, decimals=1),
            *p.advanced(
                p.raster_input("VOLUME", tr("3-D ground"), optional=True),
                p.switch("AS_STORED", tr("Draw the 3-D ground's own values, such as the kriged FL")),
                p.raster_input("DEM", tr("Ground height (DEM; empty uses the collar heights)"), optional=True),
                p.max_distance(),
                shared.legend_parameter(),
                p.language(),
            ),
            p.file_output("OUTPUT", tr("Cross-section"), "png", "svg", "pdf"),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.section import run

        run(job)
