"""The items of a layout, with text that wraps, fits its box and is never evaluated."""

from __future__ import annotations

import re
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ...layers.crs import jgd2011
from ...paths import RESOURCES
from ...styles.fonts import japanese_font

MM_PER_POINT = 25.4 / 72
_NEVER_STARTS_A_LINE = "、。，．）」・ー,.)"
_TICK_SECONDS = (5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600)


def literal(text: str) -> str:
    """Text that a layout label shows as it is."""
    return re.sub(r"\[(?=%)|\$", lambda match: f"[%'{match[0]}'%]", text)


class Pen:
    """Takes sizes as they are on A4."""

    def __init__(self, layout: core.QgsLayout, zoom: float) -> None:
        self._layout, self.zoom, self._family = layout, zoom, japanese_font()

    def font(self, points: float) -> QFont:
        font = QFont(self._family)
        font.setPointSizeF(points * self.zoom)
        font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)  # so that a PDF's digits can be searched
        return font

    def format(self, points: float, colour: str = "black") -> core.QgsTextFormat:
        text = core.QgsTextFormat.fromQFont(self.font(points))
        text.setColor(QColor(colour))
        return text

    def place(self, item: Any, box: QRectF, name: str = "") -> Any:
        self._layout.addLayoutItem(item)
        item.setId(name)
        item.attemptSetSceneRect(QRectF(*(value * self.zoom for value in box.getRect())))
        return item

    def wrapped(self, text: str, points: float, width_mm: float) -> list[str]:
        """QGIS breaks lines only at spaces, which Japanese lacks."""
        probe = self.font(points)
        probe.setPixelSize(100)
        metrics, limit, rows = QFontMetricsF(probe), 100 * (width_mm / MM_PER_POINT / points - 2), []
        for paragraph in text.split("\n"):
            row = ""
            for piece in re.findall(r"[!-~]{1,20} ?|.", paragraph):
                if row and metrics.horizontalAdvance(row + piece) > limit and piece[0] not in _NEVER_STARTS_A_LINE:
                    rows.append(row.rstrip())
                    row = ""
                row += piece
            rows.append(row)
        return rows

    def label(self, box: QRectF, name: str = "") -> core.QgsLayoutItemLabel:
        return self.place(core.QgsLayoutItemLabel(self._layout), box, name)

    def write(self, label: core.QgsLayoutItemLabel, text: str, points: float, colour: str = "black") -> None:
        """In the largest size up to `points` that fits."""
        width, height = label.rect().width() / self.zoom, label.rect().height() / self.zoom
        while len(rows := self.wrapped(text, points, width)) * points * 1.5 * MM_PER_POINT > height and points > 3:
            points *= 0.96
        label.setText(literal("\n".join(rows)))
        if hasattr(label, "setTextFormat"):
            label.setTextFormat(self.format(points, colour))
        else:
            label.setFont(self.font(points))
            label.setFontColor(QColor(colour))

    def map(self, box: QRectF, crs: Any, extent: core.QgsRectangle, name: str) -> core.QgsLayoutItemMap:
        view = self.place(core.QgsLayoutItemMap(self._layout), box, name)
        view.setCrs(crs)
        view.zoomToExtent(extent)
        view.setKeepLayerSet(True)
        view.setFrameEnabled(True)
        return view

    def bearings(self, view: core.QgsLayoutItemMap, frame: QRectF) -> None:
        """The scale bar, the north arrow, and latitude and longitude along the frame."""
        bar = core.QgsLayoutItemScaleBar(self._layout)
        bar.setLinkedMap(view)
        bar.setStyle("Single Box")
        bar.applyDefaultSize(core.QgsUnitTypes.DistanceUnit.DistanceMeters)
        bar.setNumberOfSegmentsLeft(0)
        bar.setNumberOfSegments(2)
        bar.setHeight(1.5 * self.zoom)
        bar.setLabelBarSpace(self.zoom)
        bar.setTextFormat(self.format(7))
        bar.setBackgroundEnabled(True)
        self.place(bar, QRectF(frame.left() + 1, frame.bottom() - 9.5, 1, 1))
        bar.resizeToMinimumWidth()
        arrow = core.QgsLayoutItemPicture(self._layout)
        arrow.setPicturePath(str(RESOURCES / "icons" / "north.svg"))
        arrow.setLinkedMap(view)
        arrow.setBackgroundEnabled(True)
        self.place(arrow, QRectF(frame.right() - 6.5, frame.top() + 1, 5.5, 11))
        self._ticks(view)

    def _ticks(self, view: core.QgsLayoutItemMap) -> None:
        grid, kinds = view.grid(), core.QgsLayoutItemMapGrid
        span_seconds = max(view.extent().width(), view.extent().height()) / 28
        seconds = next((step for step in _TICK_SECONDS if step * 6 >= span_seconds), _TICK_SECONDS[-1])
        grid.setEnabled(True)
        grid.setCrs(jgd2011())
        grid.setIntervalX(seconds / 3600)
        grid.setIntervalY(seconds / 3600)
        grid.setStyle(kinds.GridStyle.FrameAnnotationsOnly)
        grid.setFrameStyle(kinds.FrameStyle.InteriorTicks)
        grid.setFrameWidth(1.5 * self.zoom)
        grid.setAnnotationEnabled(True)
        formats = kinds.AnnotationFormat
        grid.setAnnotationFormat(formats.DegreeMinuteSecondNoSuffix if seconds < 60 else formats.DegreeMinuteNoSuffix)
        grid.setAnnotationPrecision(0)
        grid.setAnnotationTextFormat(self.format(5.5))
        grid.setAnnotationFrameDistance(0.6 * self.zoom)
        sides, shown = kinds.BorderSide, kinds.DisplayMode
        for side, mode in (
            (sides.Left, shown.LatitudeOnly),
            (sides.Bottom, shown.LongitudeOnly),
            (sides.Top, shown.HideAll),
            (sides.Right, shown.HideAll),
        ):
            grid.setAnnotationDisplay(mode, side)
        grid.setAnnotationDirection(kinds.AnnotationDirection.Vertical, sides.Left)
