from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterColor, QgsWkbTypes
from qgis.PyQt.QtGui import QColor

from ...liq_core.arrays import Array
from ...liq_core.classes import POND
from ...liq_core.errors import InputError
from ...liq_core.fields import POND_FIELDS
from ...liq_core.geometry.polygons import Polygons
from ...liq_core.ponds.candidates import less_water
from ...liq_core.ponds.extraction import extract, sample_colour
from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.crs import jgd2011
from ..layers.rasters import Raster
from ..layers.shapes import wkb_of
from ..layers.writing import Features, geometry_of
from ..ponds.base_maps import era_of
from ..styles.entries import Style, Theme

_SAMPLE_RADIUS_PX = 4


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
        scan, water, least_m2 = (
            job.raster("RASTER"),
            job.optional_layer("WATER", may_be_empty=True),
            job.number("MIN_AREA"),
        )
        height, width = scan.shape

        def placed(shapes: Polygons) -> Polygons:
            return shapes.transformed(lambda pixels: scan.reprojection.to_lonlat(scan.to_map(pixels)))

        pixel_m2 = placed(Polygons.from_bounds(np.array([[0, 0, width, height]]))).areas_m2[0] / (width * height)
        shapes = extract(
            lambda first, end: scan.rgb(0, first, width, end - first),
            scan.shape,
            self._colours(job, scan),
            job.number("TOLERANCE") / 100,
            least_m2 / pixel_m2,
            job.feedback.part(0, 0.9),
        )
        ponds = less_water(
            placed(Polygons.from_shapes(shapes)), water.polygons if water else None, least_m2, job.feedback.part(0.9, 1)
        )
        say = job.feedback.info if ponds else job.feedback.warn
        say(
            tr(
                "{count:,} candidates were found. If ponds are missed, raise the tolerance or add sample points.",
                count=len(ponds),
            )
        )
        known: dict[str, Any] = {
            "kind": POND,
            "source_map": scan.name,
            "era": job.text("ERA") or era_of(job.map_layer("RASTER")),
            "confidence": "low",
        }
        columns = {name: np.full(len(ponds), known.get(name) or None, dtype=object) for name in POND_FIELDS}
        job.outputs.layer(
            "OUTPUT",
            Features(columns, [wkb_of(geometry_of(pond)) for pond in ponds], QgsWkbTypes.Type.MultiPolygon, jgd2011()),
            Style(Theme.PONDS),
        )

    def _colours(self, job: Job, scan: Raster) -> Array:
        colour: QColor = self.parameterAsColor(job.parameters, "COLOUR", job.context)
        colours = [np.array(colour.getRgb()[:3])] if colour.isValid() and colour.alpha() else []
        for pixel in scan.to_pixels(job.layer("SAMPLES").points) if job.given("SAMPLES") else ():
            if pixel[0] >= 0:
                low, high = (
                    np.maximum(pixel - _SAMPLE_RADIUS_PX, 0),
                    np.minimum(pixel + _SAMPLE_RADIUS_PX + 1, scan.shape[::-1]),
                )
                colours.append(sample_colour(scan.rgb(*low.tolist(), *(high - low).tolist())))
        if not colours:
            raise InputError(tr("Choose the water's colour, or give points that lie inside ponds on the map."))
        # Near-identical samples would only cost time.
        return np.array(list({tuple(colour // 8): colour for colour in colours}.values()))
