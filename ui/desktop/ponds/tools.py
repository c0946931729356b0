"""The two map tools that draw a pond. Each builds an outline, previews it, and emits it when the user accepts it."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsMapLayer,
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

_SNAP_DISTANCE_PX = 10
_JOIN_BUFFER_PX = 4


class PondTool(QgsMapTool):
    """The preview and the keys that both tools share."""

    outline_accepted = pyqtSignal(object)
    """It carries the outline, as `Polygons` in JGD2011 degrees."""
    status_changed = pyqtSignal(str, bool)
    """It carries a message, and whether that is an error."""
    undo_requested = pyqtSignal()
    redo_requested = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.historic_map: QgsRasterLayer | None = None
        self.pond_layer: QgsVectorLayer | None = None
        self.preview = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PolygonGeometry)
        self.preview.setFillColor(QColor(255, 0, 140, 60))
        self.preview.setStrokeColor(QColor(255, 0, 140))
        self.preview.setWidth(2)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def set_layers(self, historic_map: QgsRasterLayer | None, pond_layer: QgsVectorLayer | None) -> None:
        self.historic_map = historic_map
        self.pond_layer = pond_layer

    def outline(self) -> Polygons | None:
        """The outline in JGD2011 degrees, or None if nothing is drawn."""
        raise NotImplementedError

    def clear(self) -> None:
        """Discard the outline that is being drawn."""
        raise NotImplementedError

    def remove_last_click(self) -> bool:
        """Take back the last click, and return whether there was one."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            outline = self.outline()
        except InputError as error:
            self._show_error(str(error))
            return
        if outline is not None:
            self.outline_accepted.emit(outline)

    def remove_from_canvas(self) -> None:
        self.clear()
        self.set_layers(None, None)
        self.canvas().unsetMapTool(self)
        self.canvas().scene().removeItem(self.preview)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_control_y = event.key() == Qt.Key.Key_Y and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.accept()
        elif event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self.remove_last_click()
        elif event.matches(QKeySequence.StandardKey.Undo):
            if not self.remove_last_click():
                self.undo_requested.emit()
        elif event.matches(QKeySequence.StandardKey.Redo) or is_control_y:
            self.redo_requested.emit()

    def _clear_preview(self) -> None:
        self.preview.reset(QgsWkbTypes.GeometryType.PolygonGeometry)

    def _show_hint(self, message: str) -> None:
        self.status_changed.emit(message, False)

    def _show_error(self, message: str) -> None:
        self.status_changed.emit(message, True)

    def _transform_from_canvas(self, layer: QgsMapLayer) -> QgsCoordinateTransform:
        return QgsCoordinateTransform(self.canvas().mapSettings().destinationCrs(), layer.crs(), QgsProject.instance())


class VertexTool(PondTool):
    """The user clicks each vertex of the pond."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.is_snapping = True
        self._vertices: list[QgsPointXY] = []  # They are in the canvas's CRS.
        self._snap_indicator = QgsSnapIndicator(canvas)
        self._locator: QgsPointLocator | None = None

    def set_layers(self, historic_map: QgsRasterLayer | None, pond_layer: QgsVectorLayer | None) -> None:
        super().set_layers(historic_map, pond_layer)
        self._snap_indicator.setMatch(QgsPointLocator.Match())
        self._locator = None

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        cursor = self._snap(event)
        self._show_preview([*self._vertices, cursor] if self._vertices else [])

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self.accept()
        elif event.button() == Qt.MouseButton.LeftButton:
            self._vertices.append(self._snap(event))
            self._show_preview(self._vertices)

    def deactivate(self) -> None:
        self._snap_indicator.setMatch(QgsPointLocator.Match())
        super().deactivate()

    def outline(self) -> Polygons | None:
        if not self._vertices:
            return None
        if len(self._vertices) < 3:
            raise InputError(tr("A pond needs at least three points."))
        polygon = QgsGeometry.fromPolygonXY([self._vertices])
        crs = self.canvas().mapSettings().destinationCrs()
        # QGIS may draw a Tokyo-datum map without its datum shift. Going through that map's CRS gives the true position.
        if self.historic_map is not None and is_tokyo_datum(self.historic_map.crs()):
            polygon.transform(self._transform_from_canvas(self.historic_map))
            crs = self.historic_map.crs()
        return Polygons.from_wkb([polygon.asWkb().data()]).transformed(Reprojection(crs, tr("The project")).to_lonlat)

    def clear(self) -> None:
        self._vertices = []
        self._clear_preview()

    def remove_last_click(self) -> bool:
        had_vertices = bool(self._vertices)
        self._vertices = self._vertices[:-1]
        self._show_preview(self._vertices)
        return had_vertices

    def _show_preview(self, vertices: list[QgsPointXY]) -> None:
        self._clear_preview()
        for vertex in vertices:
            self.preview.addPoint(vertex)

    def _snap(self, event: QgsMapMouseEvent) -> QgsPointXY:
        """The cursor's position, snapped by the project's settings or else to another pond."""
        point = event.originalMapPoint()
        match = QgsPointLocator.Match()
        if self.is_snapping:
            match = self.canvas().snappingUtils().snapToMap(point)
            if not match.isValid() and self.pond_layer is not None:
                match = self._snap_to_ponds(point)
        self._snap_indicator.setMatch(match)
        return QgsPointXY(match.point() if match.isValid() else point)

    def _snap_to_ponds(self, point: QgsPointXY) -> QgsPointLocator.Match:
        # The tool keeps a locator itself, because the canvas keeps its locators after their layers are gone.
        crs = self.canvas().mapSettings().destinationCrs()
        if self._locator is None or self._locator.destinationCrs() != crs:
            self._locator = QgsPointLocator(self.pond_layer, crs, QgsProject.instance().transformContext())
        max_distance = _SNAP_DISTANCE_PX * self.canvas().mapUnitsPerPixel()
        vertex_match = self._locator.nearestVertex(point, max_distance)
        if vertex_match.isValid():
            return vertex_match
        return self._locator.nearestEdge(point, max_distance)


class TraceTool(PondTool):
    """The user clicks inside a pond, and its outline is traced from the historic map. Shift-click adds a piece."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._tolerance = DEFAULT_TOLERANCE
        self._request: PictureRequest | None = None
        self._picture: Picture | None = None
        # These two are in the historic map's CRS.
        self._clicks: list[QgsPointXY] = []
        self._traced_outline: Polygons | None = None

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self.accept()
        elif event.button() == Qt.MouseButton.LeftButton:
            is_shift_held = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._start_tracing(event.originalMapPoint(), keep_earlier_clicks=is_shift_held)

    def set_layers(self, historic_map: QgsRasterLayer | None, pond_layer: QgsVectorLayer | None) -> None:
        if historic_map is not self.historic_map:
            self.clear()
        super().set_layers(historic_map, pond_layer)

    def set_tolerance(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._trace()

    def outline(self) -> Polygons | None:
        if self._traced_outline is None or self.historic_map is None:
            return None
        reprojection = Reprojection(self.historic_map.crs(), self.historic_map.name())
        return self._traced_outline.transformed(reprojection.to_lonlat)

    def clear(self) -> None:
        if self._request is not None:
            self._request.cancel()
            self._request.deleteLater()
        self._request = None
        self._picture = None
        self._clicks = []
        self._traced_outline = None
        self._clear_preview()

    def remove_last_click(self) -> bool:
        had_clicks = bool(self._clicks)
        self._clicks = self._clicks[:-1]
        if self._clicks:
            self._trace()
        else:
            self.clear()
        return had_clicks

    def _start_tracing(self, canvas_point: QgsPointXY, keep_earlier_clicks: bool) -> None:
        """Ask for a picture of the visible part of the historic map. The tracing follows when that is ready."""
        if self.historic_map is None:
            self._show_error(tr("Choose the historic map to trace first."))
            return
        earlier_clicks = self._clicks if keep_earlier_clicks else []
        self.clear()
        try:
            transform = self._transform_from_canvas(self.historic_map)
            click = transform.transform(canvas_point)
            extent = transform.transformBoundingBox(self.canvas().extent())
        except QgsCsException:
            self._show_error(
                tr("There is no map at that point. Click on the historic map, or check that it has loaded.")
            )
            return
        self._clicks = [*earlier_clicks, click]
        if self.historic_map.extent().contains(click):
            extent = extent.intersect(self.historic_map.extent())
        self._show_hint(tr("Reading the map…"))
        self._request = PictureRequest(
            self.historic_map, extent, self.canvas().width(), self._on_picture_ready, self._show_error, self
        )

    def _on_picture_ready(self, picture: Picture) -> None:
        self._picture = picture
        self._trace()

    def _trace(self) -> None:
        self._traced_outline = None
        self._clear_preview()
        picture = self._picture
        if picture is None or self.historic_map is None:
            return
        pixels = [picture.to_pixel(click.x(), click.y()) for click in self._clicks]
        try:
            pieces = [trace_outline(picture.rgba, column, row, self._tolerance) for column, row in pixels]
        except InputError as error:
            self._show_error(str(error))
            return
        if len(pieces) == 1:
            shape = pieces[0]
        else:
            # Growing and then shrinking the pieces joins those that only a printed line separates.
            shape = unary_union([piece.buffer(_JOIN_BUFFER_PX) for piece in pieces]).buffer(-_JOIN_BUFFER_PX)
        self._traced_outline = Polygons.from_shapes([shape]).transformed(picture.to_map)
        self.preview.setToGeometry(multipolygon_from_shapely(self._traced_outline.shape(0)), self.historic_map.crs())
        self._show_hint(tr("Enter or right-click adds this pond. Shift-click adds another piece to it; Esc drops it."))
