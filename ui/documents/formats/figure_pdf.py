"""A matplotlib figure as a PDF, painted by Qt.

The PDFs that matplotlib writes hold Japanese letters as drawings, which cannot be searched or copied.
"""

from __future__ import annotations

import math
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.path import Path as FigurePath
from qgis.PyQt.QtCore import QMarginsF, QRectF, QSizeF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPageSize, QPainter, QPainterPath, QPdfWriter, QPen

from ....liq_core.text import tr
from ...styles.fonts import japanese_font
from .pdf import finish_pdf

_POINTS_PER_INCH = 72
_RASTER_DPI = 300
_HATCH_WIDTH_PT = 1.0
_TEXT_SCALE = 20
"""Text is laid out large and painted small, because Qt rounds a font's size to whole pixels."""
_CAP_STYLES = {
    "butt": Qt.PenCapStyle.FlatCap,
    "projecting": Qt.PenCapStyle.SquareCap,
    "round": Qt.PenCapStyle.RoundCap,
}


def write_figure_pdf(figure: Any, path: Path) -> None:
    width_in, height_in = figure.get_size_inches()
    size_pt = QSizeF(width_in * _POINTS_PER_INCH, height_in * _POINTS_PER_INCH)
    writer = QPdfWriter(str(path))
    writer.setResolution(_POINTS_PER_INCH)
    writer.setPageSize(QPageSize(size_pt, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    painter = QPainter()
    try:
        if not painter.begin(writer):
            raise OSError(tr("the file is incomplete"))
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        # matplotlib counts points upward from the foot of the page.
        painter.translate(0, size_pt.height())
        painter.scale(1, -1)
        figure.set_dpi(_POINTS_PER_INCH)
        figure.draw(MixedModeRenderer(figure, width_in, height_in, _RASTER_DPI, _QtRenderer(painter, size_pt)))
    finally:
        if painter.isActive():
            painter.end()
        del writer  # Windows cannot move an open file.
    finish_pdf(path)


class _QtRenderer(RendererBase):
    """The methods that matplotlib asks of a renderer. `gc` holds the colour, line style, hatch and clipping."""

    def __init__(self, painter: QPainter, size_pt: QSizeF) -> None:
        super().__init__()
        self._painter = painter
        self._size_pt = size_pt
        self._family = japanese_font()

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size_pt.width(), self._size_pt.height()

    def get_image_magnification(self) -> float:
        return _RASTER_DPI / _POINTS_PER_INCH

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        outline = _qt_path(path, transform)
        self._painter.save()
        self._clip(gc)
        if rgbFace is not None:
            face = QColor.fromRgbF(*rgbFace)
            if gc.get_forced_alpha():
                face.setAlphaF(gc.get_alpha())
            self._painter.fillPath(outline, face)
        if gc.get_hatch():
            self._draw_hatch(gc, outline)
        if gc.get_linewidth() > 0:
            self._painter.strokePath(outline, _qt_pen(gc))
        self._painter.restore()

    def draw_image(self, gc: Any, x: float, y: float, im: Any, transform: Any = None) -> None:
        height, width = im.shape[:2]
        pixels = np.ascontiguousarray(im).tobytes()
        image = QImage(pixels, width, height, 4 * width, QImage.Format.Format_RGBA8888)
        scale = self.get_image_magnification()
        self._painter.drawImage(QRectF(x, y, width / scale, height / scale), image)

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        font = QFont(self._family)
        font.setPixelSize(round(prop.get_size_in_points() * _TEXT_SCALE))
        font.setBold(prop.get_weight() == "bold")
        # Shaping swaps digits for glyphs that a PDF reader cannot search.
        font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
        self._painter.save()
        self._clip(gc)
        self._painter.translate(x, y)
        self._painter.rotate(angle)
        self._painter.scale(1 / _TEXT_SCALE, -1 / _TEXT_SCALE)
        self._painter.setFont(font)
        self._painter.setPen(QColor.fromRgbF(*gc.get_rgb()))
        self._painter.drawText(0, 0, s)
        self._painter.restore()

    def _clip(self, gc: Any) -> None:
        box = gc.get_clip_rectangle()
        if box is not None:
            self._painter.setClipRect(QRectF(*box.bounds))
        path, transform = gc.get_clip_path()
        if path is not None:
            self._painter.setClipPath(_qt_path(path, transform), Qt.ClipOperation.IntersectClip)

    def _draw_hatch(self, gc: Any, outline: QPainterPath) -> None:
        """matplotlib gives the pattern as a square that is repeated every inch."""
        marks = _hatch_marks(gc.get_hatch())
        colour = QColor.fromRgbF(*gc.get_hatch_color())
        self._painter.save()
        self._painter.setClipPath(outline, Qt.ClipOperation.IntersectClip)
        self._painter.setPen(QPen(colour, _HATCH_WIDTH_PT))
        self._painter.setBrush(colour)
        box = outline.boundingRect().intersected(QRectF(0, 0, *self.get_canvas_width_height()))
        for left in _inches_over(box.left(), box.right()):
            for foot in _inches_over(box.top(), box.bottom()):
                # Only the marks that show are drawn, or a soil column would make the file megabytes large.
                shown = box.translated(-left, -foot).intersected(QRectF(0, 0, _POINTS_PER_INCH, _POINTS_PER_INCH))
                for mark in marks:
                    if mark.boundingRect().adjusted(-1, -1, 1, 1).intersects(shown):
                        self._painter.drawPath(mark.translated(left, foot))
        self._painter.restore()


def _inches_over(start_pt: float, end_pt: float) -> range:
    """Where each whole inch that overlaps a span begins, in points."""
    return range(int(start_pt // _POINTS_PER_INCH) * _POINTS_PER_INCH, math.ceil(end_pt), _POINTS_PER_INCH)


@cache
def _hatch_marks(hatch: str) -> list[QPainterPath]:
    """The lines and dots in one square inch of a pattern."""
    pattern = FigurePath.hatch(hatch)
    starts = np.flatnonzero(pattern.codes == FigurePath.MOVETO)[1:]
    pieces = zip(np.split(pattern.vertices * _POINTS_PER_INCH, starts), np.split(pattern.codes, starts))
    return [_qt_path(FigurePath(vertices, codes), None) for vertices, codes in pieces]


def _qt_path(path: Any, transform: Any) -> QPainterPath:
    outline = QPainterPath()
    outline.setFillRule(Qt.FillRule.WindingFill)
    steps = {
        FigurePath.MOVETO: outline.moveTo,
        FigurePath.LINETO: outline.lineTo,
        FigurePath.CURVE3: outline.quadTo,
        FigurePath.CURVE4: outline.cubicTo,
    }
    for coordinates, code in path.iter_segments(transform, simplify=False):
        if code == FigurePath.CLOSEPOLY:
            outline.closeSubpath()
        else:
            steps[code](*coordinates.tolist())
    return outline


def _qt_pen(gc: Any) -> QPen:
    width = float(gc.get_linewidth())
    pen = QPen(QColor.fromRgbF(*gc.get_rgb()), width)
    pen.setCapStyle(_CAP_STYLES[gc.get_capstyle()])
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin if gc.get_joinstyle() == "round" else Qt.PenJoinStyle.MiterJoin)
    _, dashes = gc.get_dashes()
    if dashes is not None:
        # Qt measures dashes in line widths.
        pen.setDashPattern([float(length) / width for length in dashes])
    return pen
