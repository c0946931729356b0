from __future__ import annotations

import json
from collections.abc import Iterable

import numpy as np
import pandas as pd
from qgis.core import QgsProcessingParameterPoint

from ...liq_core.arrays import Array
from ...liq_core.boreholes.surroundings import holes_of
from ...liq_core.errors import InputError
from ...liq_core.evidence.settings import Estimation
from ...liq_core.geometry.traverse import traverse
from ...liq_core.geostatistics.surfaces import Surface
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.crs import Reprojection, jgd2011
from ..reports.section import Cut, SectionStyle, write_sections

_MOST_LINES = 6


class Section(Algorithm):
    TITLE = mark("Cross-section")
    GROUP = Group.GROUND
    HELP = (
        mark("Draws the 3-D ground along a line."),
        mark(
            "The GeoTIFF from the 3-D ground, and a line layer (a scratch layer will do) or two points picked on the "
            "map. Boreholes add the ground surface and their columns."
        ),
        mark("A figure as PNG, SVG or PDF, with the boundaries of the liquefied and strongly liquefied ground."),
    )

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            p.raster("VOLUME", tr("3-D ground")),
            p.boreholes(),
            p.features("LINE", tr("Section lines"), p.LINES, optional=True),
            QgsProcessingParameterPoint("START", tr("Or a start point"), optional=True),
            QgsProcessingParameterPoint("END", tr("And an end point"), optional=True),
            p.number("WIDTH", tr("Show boreholes within (m)"), 100.0, 0, 1e5, 1),
            *p.advanced(
                p.raster("DEM", tr("Ground height (DEM; empty uses the collar heights)"), optional=True), p.language()
            ),
            p.file_output("OUTPUT", tr("Cross-section"), "png", "svg", "pdf"),
        ]

    def execute(self, job: Job) -> None:
        job.outputs.suffix("OUTPUT", "png", "svg", "pdf")
        volume, intervals = job.raster("VOLUME"), job.boreholes().intervals
        if volume.record is None:
            raise InputError(
                tr("{layer} is not the main output of the 3-D ground. Choose that GeoTIFF.", layer=volume.name)
            )
        holes, around = holes_of(intervals)
        collars = Surface(holes[["lon", "lat"]].to_numpy(float), around.ground_level, Estimation.max_distance_m)
        cuts, quiet = [], job.feedback.part(0, 0)
        # A column with a suspect height is drawn from its neighbours' level.
        heights = pd.Series(np.fmax(around.elevation, around.usual_height), holes["bh_id"])
        intervals = intervals.assign(elev_m=intervals["bh_id"].map(heights))
        for route in map(traverse, self._lines(job)):
            values = np.array([volume.sample(route.lonlat, band + 1, quiet) for band in range(volume.band_count)])
            if np.isnan(values).all():
                raise InputError(tr("The section line does not cross the 3-D ground. Draw it inside the mesh."))
            ground = (
                job.raster("DEM").heights(route.lonlat, quiet)
                if job.given("DEM")
                else collars.at(route.lonlat, everywhere=True)
            )
            cuts.append(Cut(route, values, ground))
        facts = json.loads(volume.record)
        style = SectionStyle(
            facts["variable"], facts["by_elevation"], facts["top"], facts["thresholds"], job.number("WIDTH")
        )
        job.document("OUTPUT", lambda path, _: write_sections(path, cuts, intervals, style))

    def _lines(self, job: Job) -> list[Array]:
        if job.one_of("LINE", "START") == "LINE":
            lines = job.layer("LINE").lines
            if not 1 <= len(lines) <= _MOST_LINES:
                raise InputError(
                    tr(
                        "One figure takes 1 to {count} lines. Select some, and tick “Selected features only”.",
                        count=_MOST_LINES,
                    )
                )
            return lines
        ends = []
        for name in ("START", job.one_of("END")):
            point, crs = (
                self.parameterAsPoint(job.parameters, name, job.context),
                self.parameterAsPointCrs(job.parameters, name, job.context),
            )
            ends.append(
                Reprojection(crs if crs.isValid() else jgd2011(), "").to_lonlat(np.array([[point.x(), point.y()]]))
            )
        return [np.vstack(ends)]
