"""A widget that shows an SVG chart, drawn anew for its size."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QPainter, QPaintEvent
from qgis.PyQt.QtSvg import QSvgRenderer
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from ...styles.fonts import japanese_font


class Chart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(320, 250)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.draw: Callable[..., str] | None = None

    def show_drawing(self, draw: Callable[..., str] | None) -> None:
        """`draw` takes the size in pixels and a font family, and returns SVG. None leaves the chart blank."""
        self.draw = draw
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        if self.draw is not None:
            svg = self.draw((self.width(), self.height()), japanese_font())
            QSvgRenderer(svg.encode()).render(painter, QRectF(self.rect()))
        painter.end()
