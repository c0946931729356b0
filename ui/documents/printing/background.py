"""The rasters under a printed map. They are made grey and pale, so that the result keeps its legend's colours."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from osgeo import gdal
from qgis import core
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage

from ....liq_core.arrays import Array
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...layers.base_maps import BaseMap, make_grey
from .tiles import fetch_tiles

_MAX_DARKENING = 14
"""How many grey levels, out of 255, a raster's median tone may darken the result."""
_MIN_OPACITY = 0.2
_SAMPLE_SIDE_PX = 200


class BackgroundLayers(NamedTuple):
    layers: list[core.QgsMapLayer]
    style_overrides: dict[str, str]
    """The XML of each raster's pale style, by layer id."""
    credits: list[str]
    errors: list[str]


class MapBackground:
    """Prepares the rasters for one map after another. Use it in a `with` block, which frees the downloaded tiles.

    `notes` holds the credits and the error messages of the latest map.
    """

    def __init__(self, rasters: Sequence[core.QgsMapLayer], feedback: Feedback) -> None:
        self._rasters = rasters
        self._feedback = feedback
        self.notes: list[str] = []
        self._failed_ids: set[str] = set()
        self._downloaded_layers: list[core.QgsRasterLayer] = []

    def __enter__(self) -> MapBackground:
        return self

    def __exit__(self, *_: object) -> None:
        self._delete_downloads()

    def layers_for(self, map_item: core.QgsLayoutItemMap, live: bool = False) -> BackgroundLayers:
        """The layers to draw under this map.

        Each tile map is replaced by a downloaded picture, which lasts until the next call. With `live`, the tile maps
        themselves are used, for a layout that stays in the project. A tile map that has failed is not tried again.
        """
        self._delete_downloads()
        background = BackgroundLayers(layers=[], style_overrides={}, credits=[], errors=[])
        for raster in self._rasters:
            layer = self._layer_to_draw(raster, map_item, live)
            if layer is None:
                message = tr("The base map “{name}” could not be fetched, and is left out.", name=raster.name())
                background.errors.append(message)
                if raster.id() not in self._failed_ids:
                    self._feedback.warn(message)
                    self._failed_ids.add(raster.id())
                continue
            background.layers.append(layer)
            for source in raster.metadata().rights():
                background.credits.append(tr("Base map: {source}", source=source))
            if isinstance(layer, core.QgsRasterLayer):
                background.style_overrides[layer.id()] = _pale_style(layer, map_item)
        self.notes = [*background.credits, *background.errors]
        return background

    def _layer_to_draw(
        self, raster: core.QgsMapLayer, map_item: core.QgsLayoutItemMap, live: bool
    ) -> core.QgsMapLayer | None:
        if raster.id() in self._failed_ids:
            return None
        base_map = BaseMap.from_layer(raster)
        if base_map is None or live:
            return raster
        return self._download(base_map, map_item)

    def _download(self, base_map: BaseMap, map_item: core.QgsLayoutItemMap) -> core.QgsRasterLayer | None:
        web_mercator = core.QgsCoordinateReferenceSystem("EPSG:3857")
        transform = core.QgsCoordinateTransform(map_item.crs(), web_mercator, map_item.layout().project())
        area = transform.transformBoundingBox(map_item.extent())
        mosaic = fetch_tiles(base_map, area, map_item.rect().width(), self._feedback)
        if mosaic is None:
            return None
        path = f"/vsimem/liqmap-{os.urandom(6).hex()}.tif"
        _write_geotiff(path, _grey_levels(mosaic.image), mosaic.extent, web_mercator)
        layer = core.QgsRasterLayer(path, base_map.name, "gdal")
        self._downloaded_layers.append(layer)
        layer.setCrs(web_mercator)
        layer.setContrastEnhancement(core.QgsContrastEnhancement.ContrastEnhancementAlgorithm.NoEnhancement)
        layer.resampleFilter().setZoomedInResampler(core.QgsBilinearRasterResampler())
        layer.resampleFilter().setZoomedOutResampler(core.QgsBilinearRasterResampler())
        return layer

    def _delete_downloads(self) -> None:
        while self._downloaded_layers:
            gdal.Unlink(self._downloaded_layers.pop().source())


def style_xml(layer: core.QgsMapLayer) -> str:
    style = core.QgsMapLayerStyle()
    style.readFromLayer(layer)
    return str(style.xmlData())


def _write_geotiff(path: str, grey: Array, extent: core.QgsRectangle, crs: core.QgsCoordinateReferenceSystem) -> None:
    """Write the grey levels as three equal bands."""
    height, width = grey.shape
    dataset = gdal.GetDriverByName("GTiff").Create(path, width, height, 3, gdal.GDT_Byte)
    dataset.SetGeoTransform(
        [extent.xMinimum(), extent.width() / width, 0, extent.yMaximum(), 0, -extent.height() / height]
    )
    dataset.SetProjection(crs.toWkt())
    for band in (1, 2, 3):
        dataset.GetRasterBand(band).WriteRaster(0, 0, width, height, grey.tobytes())
    del dataset  # GDAL finishes the file when the dataset is deleted.


def _pale_style(layer: core.QgsRasterLayer, map_item: core.QgsLayoutItemMap) -> str:
    """The XML of a grey style. The darker a raster file is, the more transparent it is made."""
    copy = layer.clone()
    make_grey(copy)
    # Only files are measured, because measuring a web layer would send requests to its server.
    if layer.providerType() == "gdal":
        copy.setOpacity(1)
        opacity = _MAX_DARKENING / max(_median_darkness(copy, map_item), 1)
        copy.setOpacity(min(max(opacity, _MIN_OPACITY), layer.opacity()))
    return style_xml(copy)


def _median_darkness(layer: core.QgsRasterLayer, map_item: core.QgsLayoutItemMap) -> float:
    """How dark the layer is where it covers the map, from 0 for white to 255 for black."""
    # At 25.4 dots per inch, the item's size in millimetres is its size in pixels.
    settings = map_item.mapSettings(map_item.extent(), map_item.rect().size(), 25.4, False)
    settings.setOutputSize(QSize(_SAMPLE_SIDE_PX, _SAMPLE_SIDE_PX))
    settings.setLayers([layer])
    settings.setBackgroundColor(QColor(Qt.GlobalColor.transparent))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    is_covered = _bytes_of(image.convertToFormat(QImage.Format.Format_Alpha8)) == 255
    if not is_covered.any():
        return 0
    return 255 - float(np.median(_grey_levels(image)[is_covered]))


def _grey_levels(image: QImage) -> Array:
    return _bytes_of(image.convertToFormat(QImage.Format.Format_Grayscale8))


def _bytes_of(image: QImage) -> Array:
    """The pixels of an image with one byte for each, with shape (height, width)."""
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    # Qt pads the end of each row.
    return pixels.reshape(image.height(), -1)[:, : image.width()]
