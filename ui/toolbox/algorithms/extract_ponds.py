"""The help and parameters of the algorithm `extractponds`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterColor

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class ExtractPonds(Algorithm):
    TITLE = mark("Find pond candidates on a scanned map")
    GROUP = Group.PONDS
    HELP = Help(
        purpose=mark("Finds every patch of the water's colour on a whole scanned map."),
        needs=mark(
            "A georeferenced colour scan, and the water's colour or a few points inside known ponds. Present-day water "
            "can be subtracted."
        ),
        gives=mark("Polygons marked “to be checked”. Review them in the old-pond panel before you apply them."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.raster_input("RASTER", tr("Scanned map")),
            QgsProcessingParameterColor("COLOUR", tr("Colour of the water"), opacityEnabled=False, optional=True),
            p.vector_input("SAMPLES", tr("Or points inside ponds"), p.POINTS, optional=True),
            p.number("TOLERANCE", tr("Tolerance (0 to 100)"), default=50, minimum=0, maximum=100, decimals=0),
            p.number("MIN_AREA", tr("Minimum area (m²)"), default=100.0, minimum=0, maximum=1e9, decimals=1),
            p.vector_input("WATER", tr("Present-day water, to subtract"), p.POLYGONS, optional=True),
            p.text("ERA", tr("Era of the map")),
            p.layer_output("OUTPUT", tr("Pond candidates"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.extract_ponds import run

        run(job)
