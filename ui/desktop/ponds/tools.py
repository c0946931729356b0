"""The two ways to draw a pond. Each builds an outline, shows it, and hands it over when the user accepts."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointLocator,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsRubberBand, QgsSnapIndicator
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeyEvent, QKeySequence
from shapely.ops import unary_union

from ....liq_core.errors import InputError
from ....liq_core.geometry.polygons import Polygons
from ....liq_core.ponds.tracing import DEFAULT_TOLERANCE, trace_outline
from ....liq_core.text import tr
from ...layers.crs import is_tokyo_datum
from ...layers.reprojection import Reprojection
from ...layers.writing import multipolygon_from_shapely
from .picture import Picture, PictureRequest

_SNAP_PX = 10


class PondTool(QgsMapTool):
    accepted = pyqtSignal(object)
    """The outline, as `Polygons` in JGD2011 degrees."""
    said = pyqtSignal(str, bool)
    """A message, and whether it is a complaint."""
    undo_asked = pyqtSignal(bool)
    """True for redo."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.source: QgsRasterLayer | None = None
        self.ponds: QgsVectorLayer | None = None
        self.preview = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PolygonGeometry)
        self.preview.setFillColor(QColor(255, 0, 140, 60))
        self.preview.setStrokeColor(QColor(255, 0, 140))
        self.preview.setWidth(2)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def use_layers(self, source: QgsRasterLayer | None, ponds: QgsVectorLayer | None) -> None:
        self.source, self.ponds = source, ponds

    def outline(self) -> Polygons | None:
        raise NotImplementedError

    def clear(self) -> None:
        self.preview.reset(QgsWkbTypes.GeometryType.PolygonGeometry)

    def step_back(self) -> bool:
        """Take back the last click, if there is one."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            outline = self.outline()
        except InputError as error:
            self.said.emit(str(error), True)
            return
        if outline is not None:
            self.accepted.emit(outline)

    def remove(self) -> None:
        self.clear()
        self.use_layers(None, None)
        self.canvas().unsetMapTool(self)
        self.canvas().scene().removeItem(self.preview)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.accept()
        elif event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self.step_back()
        elif event.matches(QKeySequence.StandardKey.Undo):
            if not self.step_back():
                self.undo_asked.emit(False)
        elif event.matches(QKeySequence.StandardKey.Redo) or (
            event.key() == Qt.Key.Key_Y and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            self.undo_asked.emit(True)

    def _canvas_to(self, layer: Any) -> QgsCoordinateTransform:
        return QgsCoordinateTransform(self.canvas().mapSettings().destinationCrs(), layer.crs(), QgsProject.instance())


class VertexTool(PondTool):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.snapping = True
        self._points: list[QgsPointXY] = []
        self._indicator = QgsSnapIndicator(canvas)
        self._locator: QgsPointLocator | None = None

    def use_layers(self, source: QgsRasterLayer | None, ponds: QgsVectorLayer | None) -> None:
        super().use_layers(source, ponds)
        self._indicator.setMatch(QgsPointLocator.Match())
        self._locator = None

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        cursor = self._snapped(event)
        self._show([*self._points, cursor] if self._points else [])

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self.accept()
        elif event.button() == Qt.MouseButton.LeftButton:
            self._points.append(self._snapped(event))
            self._show(self._points)

    def deactivate(self) -> None:
        self._indicator.setMatch(QgsPointLocator.Match())
        super().deactivate()

    def outline(self) -> Polygons | None:
        if not self._points:
            return None
        if len(self._points) < 3:
            raise InputError(tr("A pond needs at least three points."))
        ring, crs = QgsGeometry.fromPolygonXY([self._points]), self.canvas().mapSettings().destinationCrs()
        # What was traced lies where the old map says, even if QGIS draws that map without its datum shift.
        if self.source is not None and is_tokyo_datum(self.source.crs()):
            ring.transform(self._canvas_to(self.source))
            crs = self.source.crs()
        return Polygons.from_wkb([ring.asWkb().data()]).transformed(Reprojection(crs, tr("The project")).to_lonlat)

    def clear(self) -> None:
        self._points = []
        super().clear()

    def step_back(self) -> bool:
        had_any, self._points = bool(self._points), self._points[:-1]
        self._show(self._points)
        return had_any

    def _show(self, points: list[QgsPointXY]) -> None:
        super().clear()
        for point in points:
            self.preview.addPoint(point)

    def _pond_locator(self) -> QgsPointLocator:
        # Our own, because the canvas keeps its locators after their layers are gone.
        crs = self.canvas().mapSettings().destinationCrs()
        if self._locator is None or self._locator.destinationCrs() != crs:
            self._locator = QgsPointLocator(self.ponds, crs, QgsProject.instance().transformContext())
        return self._locator

    def _snapped(self, event: QgsMapMouseEvent) -> QgsPointXY:
        """By the project's snapping, and failing that to the other ponds."""
        point, match = event.originalMapPoint(), QgsPointLocator.Match()
        if self.snapping:
            match = self.canvas().snappingUtils().snapToMap(point)
            if not match.isValid() and self.ponds is not None:
                locator, reach = self._pond_locator(), _SNAP_PX * self.canvas().mapUnitsPerPixel()
                match = locator.nearestVertex(point, reach)
                match = match if match.isValid() else locator.nearestEdge(point, reach)
        self._indicator.setMatch(match)
        return QgsPointXY(match.point() if match.isValid() else point)


class TraceTool(PondTool):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._tolerance = DEFAULT_TOLERANCE
        self._clicks: list[QgsPointXY] = []
        self._picture: Picture | None = None
        self._request: PictureRequest | None = None
        self._shape: Polygons | None = None

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self.accept()
        elif event.button() == Qt.MouseButton.LeftButton:
            self._click(event.originalMapPoint(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def use_layers(self, source: QgsRasterLayer | None, ponds: QgsVectorLayer | None) -> None:
        if source is not self.source:
            self.clear()
        super().use_layers(source, ponds)

    def set_tolerance(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._trace()

    def outline(self) -> Polygons | None:
        if self._shape is None or self.source is None:
            return None
        return self._shape.transformed(Reprojection(self.source.crs(), self.source.name()).to_lonlat)

    def clear(self) -> None:
        if self._request is not None:
            self._request.cancel()
            self._request.deleteLater()
        self._clicks, self._picture, self._request, self._shape = [], None, None, None
        super().clear()

    def step_back(self) -> bool:
        had_any, self._clicks = bool(self._clicks), self._clicks[:-1]
        if self._clicks:
            self._trace()
        else:
            self.clear()
        return had_any

    def _click(self, point: QgsPointXY, extend: bool) -> None:
        if self.source is None:
            self.said.emit(tr("Choose the historic map to trace first."), True)
            return
        clicks = self._clicks if extend else []
        self.clear()
        try:
            transform = self._canvas_to(self.source)
            self._clicks, extent = (
                [*clicks, transform.transform(point)],
                transform.transformBoundingBox(self.canvas().extent()),
            )
        except QgsCsException:
            self.said.emit(
                tr("There is no map at that point. Click on the historic map, or check that it has loaded."), True
            )
            return
        if self.source.extent().contains(self._clicks[-1]):
            extent = extent.intersect(self.source.extent())
        self.said.emit(tr("Reading the map…"), False)
        self._request = PictureRequest(
            self.source, extent, self.canvas().width(), self._received, lambda words: self.said.emit(words, True), self
        )

    def _received(self, picture: Picture) -> None:
        self._picture = picture
        self._trace()

    def _trace(self) -> None:
        picture, self._shape = self._picture, None
        super().clear()
        if picture is None or self.source is None:
            return
        try:
            pieces = [
                trace_outline(picture.rgba, *picture.to_pixel(click.x(), click.y()), self._tolerance)
                for click in self._clicks
            ]
        except InputError as error:
            self.said.emit(str(error), True)
            return
        # Pieces on either side of a line become one pond.
        shape = pieces[0] if len(pieces) == 1 else unary_union([piece.buffer(4) for piece in pieces]).buffer(-4)
        self._shape = Polygons.from_shapes([shape]).transformed(picture.to_map)
        self.preview.setToGeometry(multipolygon_from_shapely(self._shape.shape(0)), self.source.crs())
        self.said.emit(
            tr("Enter or right-click adds this pond. Shift-click adds another piece to it; Esc drops it."), False
        )
