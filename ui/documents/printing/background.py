"""The pictures under a map: grey and pale, so that the hazard keeps its legend's colours."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal
from qgis import core
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage

from ....liq_core.arrays import Array
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...layers.base_maps import BaseMap, make_grey
from .tiles import fetch

_TYPICAL_SHADE = 14
"""Of 255: how much a base map's usual tone may darken the hazard."""


class Laid(NamedTuple):
    layers: list[Any]
    styles: dict[str, str]
    """Overrides, by layer id."""
    credits: list[str]
    complaints: list[str]


class MapBackground:
    def __init__(self, rasters: Sequence[core.QgsMapLayer], feedback: Feedback) -> None:
        self._rasters, self._feedback = rasters, feedback
        self.notes: list[str] = []
        """The credits and complaints of the last map."""
        self._failed: set[str] = set()
        self._fetched: list[core.QgsRasterLayer] = []

    def __enter__(self) -> MapBackground:
        return self

    def __exit__(self, *_: object) -> None:
        self._forget()

    def under(self, view: core.QgsLayoutItemMap, live: bool = False) -> Laid:
        """Tile maps come as pictures of this view, good until the next call; or `live`, for a layout that is kept."""
        self._forget()
        laid = Laid([], {}, [], [])
        for raster in self._rasters:
            base = BaseMap.from_layer(raster)
            layer = None if raster.id() in self._failed else self._picture(base, view) if base and not live else raster
            if layer is None:
                complaint = tr("The base map “{name}” could not be fetched, and is left out.", name=raster.name())
                laid.complaints.append(complaint)
                if raster.id() not in self._failed:
                    self._feedback.warn(complaint)
                self._failed.add(raster.id())
                continue
            laid.layers.append(layer)
            laid.credits.extend(tr("Base map: {source}", source=own) for own in raster.metadata().rights())
            if isinstance(layer, core.QgsRasterLayer):
                laid.styles[layer.id()] = _paled(layer, view)
        self.notes = [*laid.credits, *laid.complaints]
        return laid

    def _picture(self, base: BaseMap, view: core.QgsLayoutItemMap) -> core.QgsRasterLayer | None:
        web = core.QgsCoordinateReferenceSystem("EPSG:3857")
        area = core.QgsCoordinateTransform(view.crs(), web, view.layout().project()).transformBoundingBox(view.extent())
        if (fetched := fetch(base, area, view.rect().width(), self._feedback)) is None:
            return None
        grey, extent, path = _dots(fetched[0]), fetched[1], f"/vsimem/liqmap-{os.urandom(6).hex()}.tif"
        rows, columns = grey.shape
        data = gdal.GetDriverByName("GTiff").Create(path, columns, rows, 3, gdal.GDT_Byte)
        data.SetGeoTransform(
            [extent.xMinimum(), extent.width() / columns, 0, extent.yMaximum(), 0, -extent.height() / rows]
        )
        data.SetProjection(web.toWkt())
        for band in range(3):
            data.GetRasterBand(band + 1).WriteRaster(0, 0, columns, rows, grey.tobytes())
        del data
        self._fetched.append(layer := core.QgsRasterLayer(path, base.name, "gdal"))
        layer.setCrs(web)
        layer.setContrastEnhancement(core.QgsContrastEnhancement.ContrastEnhancementAlgorithm.NoEnhancement)
        layer.resampleFilter().setZoomedInResampler(core.QgsBilinearRasterResampler())
        layer.resampleFilter().setZoomedOutResampler(core.QgsBilinearRasterResampler())
        return layer

    def _forget(self) -> None:
        while self._fetched:
            gdal.Unlink(self._fetched.pop().source())


def style_of(layer: core.QgsMapLayer) -> str:
    style = core.QgsMapLayerStyle()
    style.readFromLayer(layer)
    return str(style.xmlData())


def _paled(layer: core.QgsRasterLayer, view: core.QgsLayoutItemMap) -> str:
    copy = layer.clone()
    make_grey(copy)
    # A server is not asked just to be measured.
    if layer.providerType() == "gdal":
        settings = view.mapSettings(view.extent(), view.rect().size(), 25.4, False)
        settings.setOutputSize(QSize(200, 200))
        settings.setLayers([copy])
        settings.setBackgroundColor(QColor(Qt.GlobalColor.transparent))
        copy.setOpacity(1)
        (job := core.QgsMapRendererSequentialJob(settings)).start()
        job.waitForFinished()
        covered = _dots(job.renderedImage(), QImage.Format.Format_Alpha8) == 255
        shade = 255 - float(np.median(_dots(job.renderedImage())[covered])) if covered.any() else 0
        copy.setOpacity(min(max(_TYPICAL_SHADE / max(shade, 1), 0.2), layer.opacity()))
    return style_of(copy)


def _dots(picture: QImage, kind: QImage.Format = QImage.Format.Format_Grayscale8) -> Array:
    plain = picture.convertToFormat(kind)
    dots = np.frombuffer(plain.constBits().asstring(plain.sizeInBytes()), np.uint8)
    return dots.reshape(plain.height(), -1)[:, : plain.width()]
