"""The help and parameters of the algorithm `krigevolume`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterRasterDestination

from ....liq_core.text import mark, tr
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class KrigeVolume(Algorithm):
    TITLE = mark("3-D ground (krige FL or N by slice)")
    GROUP = Group.GROUND
    HELP = Help(
        purpose=mark(
            "Shows the shape of the liquefied ground on 1 m slices down to 30 m: the chance that each depth "
            "liquefies, from the same boreholes and weights as the map."
        ),
        needs=mark(
            "A borehole layer, a mesh, and for FL the shaking. Slices by elevation need collar heights. Give the "
            "assessed map as the mesh to keep its water depths, landform and ponds."
        ),
        gives=mark(
            "Cells with the expected liquefied thickness and the base of the strongly liquefied layer; GeoTIFFs of "
            "the chance, the kriged FL or N and its standard error, with a band for each slice; and a report."
        ),
        cautions=(
            mark(
                "The kriged FL or N, and liq_m, follow Yoshida, Miyajima and Kitaura. They suit uniform fill only: in "
                "layered ground, averaging hides the weak layers."
            ),
            mark(
                "Above the ground and beyond the boreholes there is no data, which does not mean safe. A limit N takes "
                "no account of the soil, so it suits only uniform sandy fill."
            ),
        ),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.boreholes(),
            p.mesh(),
            *shared.scenario_parameters("MESH"),
            p.choice("VARIABLE", tr("Value to krige"), (tr("FL"), tr("N value"))),
            p.choice("LEVELS", tr("Slice by"), (tr("Elevation"), tr("Depth"))),
            *p.advanced(
                p.raster_input("DEM", tr("Ground height (DEM; empty uses the collar heights)"), optional=True),
                p.choice("VARIOGRAMS", tr("Variogram"), (tr("One for each slice"), tr("One pooled from all slices"))),
                p.switch("FIT_NUGGET", tr("Fit a nugget (the paper fits none)"), default=True),
                p.switch("WATER_AT_SURFACE", tr("Put the water table at the surface")),
                p.number("FL_LIMIT", tr("Liquefied up to this FL"), default=1.0, minimum=0.02, maximum=1.9),
                p.number("STRONG_FL", tr("Strongly liquefied up to this FL"), default=0.5, minimum=0.01, maximum=1.9),
                p.number("N_LIMIT", tr("Liquefied up to this N"), default=19.0, minimum=1, maximum=49, decimals=1),
                p.max_distance(),
                p.language(),
            ),
            *shared.variogram_parameters(),
            QgsProcessingParameterRasterDestination("OUTPUT", tr("3-D ground")),
            QgsProcessingParameterRasterDestination("ERROR", tr("Standard error of the 3-D ground"), optional=True),
            QgsProcessingParameterRasterDestination("CHANCE", tr("Chance of liquefaction by slice"), optional=True),
            p.layer_output("CELLS", tr("Liquefied thickness"), p.POLYGONS, optional=True),
            p.file_output("REPORT", tr("Report on the 3-D ground"), "html", optional=True),
        ]

    def execute(self, job: Job) -> None:
        from ..runs.krige_volume import run

        run(job)
