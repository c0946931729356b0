from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterColor

from ....liq_core.text import mark, tr
from .. import parameters as p
from ..algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..job import Job


class ExtractPonds(Algorithm):
    TITLE = mark("Find pond candidates on a scanned map")
    GROUP = Group.PONDS
    HELP = (
        mark("Finds every patch of the water's colour on a whole sheet."),
        mark(
            "A georeferenced colour scan, and the water's colour or a few points inside known ponds. Today's water "
            "can be taken away."
        ),
        mark("Polygons marked “to be checked”. Review them in the old-pond panel before you apply them."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.raster("RASTER", tr("Scanned map")),
            QgsProcessingParameterColor("COLOUR", tr("Colour of the water"), opacityEnabled=False, optional=True),
            p.features("SAMPLES", tr("Or points inside ponds"), p.POINTS, optional=True),
            p.number("TOLERANCE", tr("Tolerance (0 to 100)"), 50, 0, 100, 0),
            p.number("MIN_AREA", tr("Minimum area (m²)"), 100.0, 0, 1e9, 1),
            p.features("WATER", tr("Today's water, to take away"), p.POLYGONS, optional=True),
            p.words("ERA", tr("Era of the map")),
            p.sink("OUTPUT", tr("Pond candidates"), p.POLYGONS),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.extract_ponds import run

        run(job)
