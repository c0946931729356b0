"""A picture of the historic map alone, drawn without blocking, whatever is on top of it or however faded it is."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsDataSourceUri, QgsMapRendererParallelJob, QgsMapSettings, QgsRasterLayer, QgsRectangle
from qgis.PyQt.QtCore import QObject, QSize, QTimer
from qgis.PyQt.QtGui import QColor, QImage

from ....liq_core.arrays import Array
from ....liq_core.text import tr

_MOST_PIXELS = 2400
_WORLD_M = 40_075_016.686
_TILE_PX = 256
_unfinished: set[Any] = set()
"""Jobs and their layers, kept alive until they end: deleting a running job waits for the network."""


class Picture(NamedTuple):
    """In the map's own CRS."""

    rgba: Array
    extent: QgsRectangle

    @property
    def _step(self) -> Array:
        return np.array([self.extent.width() / self.rgba.shape[1], -self.extent.height() / self.rgba.shape[0]])

    def to_map(self, pixels: Array) -> Array:
        return np.array([self.extent.xMinimum(), self.extent.yMaximum()]) + pixels * self._step

    def to_pixel(self, x: float, y: float) -> tuple[int, int]:
        column, row = np.floor(np.array([x - self.extent.xMinimum(), y - self.extent.yMaximum()]) / self._step)
        return int(column), int(row)


def _pixel_size(layer: QgsRasterLayer, extent: QgsRectangle, canvas_width: int) -> float:
    """The map's own pixels where possible, so that its ink is as thin as it was scanned."""
    coarsest = max(extent.width(), extent.height()) / _MOST_PIXELS
    if layer.providerType() == "gdal":
        return float(max(layer.rasterUnitsPerPixelX(), coarsest))
    uri = QgsDataSourceUri()
    uri.setEncodedUri(layer.source())
    finest = _WORLD_M / _TILE_PX / 2 ** int(uri.param("zmax")) if uri.param("zmax").isdigit() else 0
    return float(max(finest, extent.width() / canvas_width, coarsest))


class PictureRequest(QObject):
    timeout_ms = 15_000

    def __init__(
        self,
        layer: QgsRasterLayer,
        extent: QgsRectangle,
        canvas_width: int,
        done: Callable[[Picture], None],
        fail: Callable[[str], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._done, self._fail, self._wanted = done, fail, True
        opaque, settings, step = layer.clone(), QgsMapSettings(), _pixel_size(layer, extent, canvas_width)
        opaque.setOpacity(1)
        settings.setLayers([opaque])
        settings.setDestinationCrs(layer.crs())
        settings.setBackgroundColor(QColor(0, 0, 0, 0))
        settings.setOutputSize(QSize(max(round(extent.width() / step), 16), max(round(extent.height() / step), 16)))
        settings.setExtent(extent)
        self._job = QgsMapRendererParallelJob(settings)
        held = (self._job, opaque)
        _unfinished.add(held)
        self._job.finished.connect(self._finished)
        self._job.finished.connect(lambda: QTimer.singleShot(0, lambda: _unfinished.discard(held)))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._timed_out)
        self._timer.start(self.timeout_ms)
        self._job.start()

    def cancel(self) -> None:
        self._timer.stop()
        if self._wanted:
            self._wanted = False
            self._job.cancelWithoutBlocking()

    def _timed_out(self) -> None:
        self.cancel()
        self._fail(tr("The map's server does not answer. Check the network, then click again."))

    def _finished(self) -> None:
        self._timer.stop()
        if not self._wanted:
            return
        self._wanted = False
        image = self._job.renderedImage().convertToFormat(QImage.Format.Format_RGBA8888)
        pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8).reshape(
            image.height(), image.width(), 4
        )
        self._done(Picture(pixels, self._job.mapSettings().visibleExtent()))
