"""Renders the historic map for tracing, in the background. The picture shows that map alone, and is never faded."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from qgis.core import QgsDataSourceUri, QgsMapRendererParallelJob, QgsMapSettings, QgsRasterLayer, QgsRectangle
from qgis.PyQt.QtCore import QObject, QSize, QTimer
from qgis.PyQt.QtGui import QColor, QImage

from ....liq_core.arrays import Array
from ....liq_core.text import tr

_MIN_SIDE_PX = 16
_MAX_SIDE_PX = 2400
_WORLD_WIDTH_M = 40_075_016.686
_TILE_PX = 256
_running_jobs: set[tuple[QgsMapRendererParallelJob, QgsRasterLayer]] = set()
"""Jobs and their layers are kept alive here until they end, because deleting a running job waits for the network."""


class Picture(NamedTuple):
    """A rendered part of the historic map."""

    rgba: Array
    """Bytes with shape (height, width, 4)."""
    extent: QgsRectangle
    """What the picture covers, in the historic map's CRS."""

    def to_map(self, pixels: Array) -> Array:
        """Convert positions (column, row) with shape (n, 2) to map coordinates."""
        return self._top_left + pixels * self._pixel_size

    def to_pixel(self, x: float, y: float) -> tuple[int, int]:
        """The column and the row of the pixel that holds a point."""
        column, row = np.floor((np.array([x, y]) - self._top_left) / self._pixel_size)
        return int(column), int(row)

    @property
    def _top_left(self) -> Array:
        return np.array([self.extent.xMinimum(), self.extent.yMaximum()])

    @property
    def _pixel_size(self) -> Array:
        """The step in x and y from one pixel to the next. The step in y is negative, because rows run south."""
        height, width = self.rgba.shape[:2]
        return np.array([self.extent.width() / width, -self.extent.height() / height])


class PictureRequest(QObject):
    """Starts rendering at once. It calls `on_ready` with the picture, or `on_error` with a message after a timeout."""

    timeout_ms = 15_000

    def __init__(
        self,
        layer: QgsRasterLayer,
        extent: QgsRectangle,
        canvas_width_px: int,
        on_ready: Callable[[Picture], None],
        on_error: Callable[[str], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._on_ready = on_ready
        self._on_error = on_error
        self._is_pending = True
        opaque_layer = layer.clone()
        opaque_layer.setOpacity(1)
        settings = QgsMapSettings()
        settings.setLayers([opaque_layer])
        settings.setDestinationCrs(layer.crs())
        settings.setBackgroundColor(QColor(0, 0, 0, 0))
        settings.setOutputSize(_picture_size(layer, extent, canvas_width_px))
        settings.setExtent(extent)
        self._job = QgsMapRendererParallelJob(settings)
        job_and_layer = (self._job, opaque_layer)
        _running_jobs.add(job_and_layer)
        self._job.finished.connect(self._on_finished)
        # The job is released a moment later, because it must not be deleted while it sends this signal.
        self._job.finished.connect(lambda: QTimer.singleShot(0, lambda: _running_jobs.discard(job_and_layer)))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._on_timeout)
        self._timer.start(self.timeout_ms)
        self._job.start()

    def cancel(self) -> None:
        self._timer.stop()
        if self._is_pending:
            self._is_pending = False
            self._job.cancelWithoutBlocking()

    def _on_timeout(self) -> None:
        self.cancel()
        self._on_error(tr("The map's server does not answer. Check the network, then click again."))

    def _on_finished(self) -> None:
        self._timer.stop()
        if not self._is_pending:
            return
        self._is_pending = False
        image = self._job.renderedImage().convertToFormat(QImage.Format.Format_RGBA8888)
        image_bytes = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
        rgba = image_bytes.reshape(image.height(), image.width(), 4)
        self._on_ready(Picture(rgba, self._job.mapSettings().visibleExtent()))


def _picture_size(layer: QgsRasterLayer, extent: QgsRectangle, canvas_width_px: int) -> QSize:
    units_per_pixel = _map_units_per_pixel(layer, extent, canvas_width_px)
    width_px = max(round(extent.width() / units_per_pixel), _MIN_SIDE_PX)
    height_px = max(round(extent.height() / units_per_pixel), _MIN_SIDE_PX)
    return QSize(width_px, height_px)


def _map_units_per_pixel(layer: QgsRasterLayer, extent: QgsRectangle, canvas_width_px: int) -> float:
    """Use the map's original resolution where possible, so that its lines are as thin as they were scanned."""
    at_largest_picture = max(extent.width(), extent.height()) / _MAX_SIDE_PX
    if layer.providerType() == "gdal":
        return float(max(layer.rasterUnitsPerPixelX(), at_largest_picture))
    uri = QgsDataSourceUri()
    uri.setEncodedUri(layer.source())
    max_zoom = uri.param("zmax")
    at_max_zoom = _WORLD_WIDTH_M / _TILE_PX / 2 ** int(max_zoom) if max_zoom.isdigit() else 0
    on_screen = extent.width() / canvas_width_px
    return float(max(at_max_zoom, on_screen, at_largest_picture))
