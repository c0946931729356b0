"""Run `extractponds`: find the patches of the water's colour on a scanned map."""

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
_COLOUR_BIN_WIDTH = 8
"""Colours whose red, green and blue (0 to 255) fall in the same bins of this width count as one."""
_END_OF_SCANNING = 0.9
"""The share of the calculation's progress that goes to reading the scan."""


def run(job: Job) -> None:
    scan = job.raster("RASTER")
    present_water = job.optional_layer("WATER", may_be_empty=True)
    min_area_m2 = job.number("MIN_AREA")
    patches = _find_patches(job, scan, min_area_m2)
    ponds = subtract_present_water(
        patches, present_water.polygons if present_water else None, min_area_m2, job.feedback.part(_END_OF_SCANNING, 1)
    )
    message = tr(
        "{count:,} candidates were found. If ponds are missed, raise the tolerance or add sample points.",
        count=len(ponds),
    )
    if ponds:
        job.feedback.info(message)
    else:
        job.feedback.warn(message)
    job.outputs.write_layer("OUTPUT", _pond_features(job, scan, ponds), Style(Theme.PONDS))


def _find_patches(job: Job, scan: Raster, min_area_m2: float) -> Polygons:
    """The patches of the water's colour, in longitude and latitude."""
    height_px, width_px = scan.shape
    whole_scan = _pixels_to_lonlat(scan, Polygons.from_bounds(np.array([[0, 0, width_px, height_px]])))
    pixel_area_m2 = whole_scan.areas_m2[0] / (width_px * height_px)

    def read_rows(first_row: int, end_row: int) -> Array:
        return scan.rgb(0, first_row, width_px, end_row - first_row)

    patches = extract_patches(
        read_rows,
        scan.shape,
        _read_water_colours(job, scan),
        job.number("TOLERANCE") / 100,
        min_area_m2 / pixel_area_m2,
        job.feedback.part(0, _END_OF_SCANNING),
    )
    return _pixels_to_lonlat(scan, Polygons.from_shapes(patches))


def _pixels_to_lonlat(scan: Raster, polygons: Polygons) -> Polygons:
    return polygons.transformed(lambda pixels: scan.reprojection.to_lonlat(scan.to_map(pixels)))


def _read_water_colours(job: Job, scan: Raster) -> Array:
    """The chosen colour and the colours at the sample points, with shape (colours, 3)."""
    colours = []
    chosen_colour: QColor = job.algorithm.parameterAsColor(job.parameters, "COLOUR", job.context)
    if chosen_colour.isValid() and chosen_colour.alpha() > 0:
        colours.append(np.array([chosen_colour.red(), chosen_colour.green(), chosen_colour.blue()]))
    if job.is_given("SAMPLES"):
        for pixel in scan.to_pixels(job.layer("SAMPLES").points):
            is_on_scan = pixel[0] >= 0
            if is_on_scan:
                colours.append(_colour_around(scan, pixel))
    if not colours:
        raise InputError(tr("Choose the water's colour, or give points that lie inside ponds on the map."))
    # Nearly identical colours would only cost time.
    colour_by_bin = {tuple(colour // _COLOUR_BIN_WIDTH): colour for colour in colours}
    return np.array(list(colour_by_bin.values()))


def _colour_around(scan: Raster, pixel: Array) -> Array:
    """The typical colour of a small window around a pixel, which is given as column and row."""
    height_px, width_px = scan.shape
    left, top = np.maximum(pixel - _SAMPLE_RADIUS_PX, 0).tolist()
    right, bottom = np.minimum(pixel + _SAMPLE_RADIUS_PX + 1, (width_px, height_px)).tolist()
    return sample_colour(scan.rgb(left, top, right - left, bottom - top))


def _pond_features(job: Job, scan: Raster, ponds: list[Any]) -> Features:
    """Features with the fields of a pond layer. Their low confidence marks them as still to be checked."""
    attributes: dict[str, Any] = {
        "kind": POND,
        "source_map": scan.name,
        "era": job.text("ERA") or era_of(job.map_layer("RASTER")),
        "confidence": "low",
    }
    columns = {name: np.full(len(ponds), attributes.get(name) or None, dtype=object) for name in POND_FIELDS}
    geometries = [wkb_of(multipolygon_from_shapely(pond)) for pond in ponds]
    return Features(columns, geometries, QgsWkbTypes.Type.MultiPolygon, jgd2011())
