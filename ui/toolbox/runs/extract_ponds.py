"""The work of the algorithm `extractponds`."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsWkbTypes
from qgis.PyQt.QtGui import QColor

from ....liq_core.arrays import Array
from ....liq_core.classes import POND
from ....liq_core.errors import InputError
from ....liq_core.fields import POND_FIELDS
from ....liq_core.geometry.polygons import Polygons
from ....liq_core.ponds.candidates import subtract_present_water
from ....liq_core.ponds.extraction import extract_patches, sample_colour
from ....liq_core.text import tr
from ...layers.base_maps import era_of
from ...layers.crs import jgd2011
from ...layers.rasters import Raster
from ...layers.wkb import wkb_of
from ...layers.writing import Features, multipolygon_from_shapely
from ...styles.legend import Style, Theme
from ..job import Job

_SAMPLE_RADIUS_PX = 4


def run(job: Job) -> None:
    scan, water, least_m2 = (
        job.raster("RASTER"),
        job.optional_layer("WATER", may_be_empty=True),
        job.number("MIN_AREA"),
    )
    height, width = scan.shape

    def placed(shapes: Polygons) -> Polygons:
        return shapes.transformed(lambda pixels: scan.reprojection.to_lonlat(scan.to_map(pixels)))

    pixel_m2 = placed(Polygons.from_bounds(np.array([[0, 0, width, height]]))).areas_m2[0] / (width * height)
    shapes = extract_patches(
        lambda first, end: scan.rgb(0, first, width, end - first),
        scan.shape,
        _colours(job, scan),
        job.number("TOLERANCE") / 100,
        least_m2 / pixel_m2,
        job.feedback.part(0, 0.9),
    )
    ponds = subtract_present_water(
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
    job.outputs.write_layer(
        "OUTPUT",
        Features(
            columns,
            [wkb_of(multipolygon_from_shapely(pond)) for pond in ponds],
            QgsWkbTypes.Type.MultiPolygon,
            jgd2011(),
        ),
        Style(Theme.PONDS),
    )


def _colours(job: Job, scan: Raster) -> Array:
    colour: QColor = job.algorithm.parameterAsColor(job.parameters, "COLOUR", job.context)
    colours = [np.array(colour.getRgb()[:3])] if colour.isValid() and colour.alpha() else []
    for pixel in scan.to_pixels(job.layer("SAMPLES").points) if job.is_given("SAMPLES") else ():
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
