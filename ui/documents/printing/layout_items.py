"""Makes the items of a layout. Their text wraps, fits its box, and is never evaluated as an expression."""

from __future__ import annotations

import re
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ...layers.crs import jgd2011
from ...paths import RESOURCES
from ...styles.fonts import japanese_font

_MM_PER_POINT = 25.4 / 72
_LINE_SPACING = 1.5
_MIN_FONT_SIZE_PT = 3
_MEASURING_FONT_PX = 100
_NEVER_STARTS_A_LINE = "、。，．）」・ー,.)"
_ASCII_WORD_OR_CHARACTER = re.compile(r"[!-~]{1,20} ?|.")
_TICK_INTERVALS_ARCSEC = (5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600)
_MAX_TICK_INTERVALS = 6
_METRES_PER_ARCSEC = 28
"""This is roughly right in Japan, for both latitude and longitude."""


def escape_label_text(text: str) -> str:
    """Escape "[%" and "$", so that a layout label shows the text as it is."""
    return re.sub(r"\[(?=%)|\$", lambda match: f"[%'{match[0]}'%]", text)


class LayoutBuilder:
    """Adds items to a layout. Boxes (mm) and font sizes (points) are given for A4, and are multiplied by `zoom`."""

    def __init__(self, layout: core.QgsLayout, zoom: float) -> None:
        self._layout = layout
        self.zoom = zoom
        self._font_family = japanese_font()

    def font(self, size_pt: float) -> QFont:
        font = QFont(self._font_family)
        font.setPointSizeF(size_pt * self.zoom)
        # Shaping swaps digits for glyphs that a PDF reader cannot search.
        font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
        return font

    def text_format(self, size_pt: float, colour: str = "black") -> core.QgsTextFormat:
        text_format = core.QgsTextFormat.fromQFont(self.font(size_pt))
        text_format.setColor(QColor(colour))
        return text_format

    def add_item(self, item: Any, box: QRectF, item_id: str = "") -> Any:
        self._layout.addLayoutItem(item)
        item.setId(item_id)
        item.attemptSetSceneRect(QRectF(*(length * self.zoom for length in box.getRect())))
        return item

    def add_label(self, box: QRectF, item_id: str = "") -> core.QgsLayoutItemLabel:
        return self.add_item(core.QgsLayoutItemLabel(self._layout), box, item_id)

    def wrap(self, text: str, size_pt: float, width_mm: float) -> list[str]:
        """Break text into lines. QGIS breaks lines only at spaces, which Japanese does not have."""
        font = self.font(size_pt)
        font.setPixelSize(_MEASURING_FONT_PX)
        metrics = QFontMetricsF(font)
        # Two characters are kept free, for punctuation that may not start the next line.
        characters_in_line = width_mm / _MM_PER_POINT / size_pt - 2
        max_width_px = _MEASURING_FONT_PX * characters_in_line
        lines = []
        for paragraph in text.split("\n"):
            line = ""
            for word in _ASCII_WORD_OR_CHARACTER.findall(paragraph):
                may_break = line != "" and word[0] not in _NEVER_STARTS_A_LINE
                if may_break and metrics.horizontalAdvance(line + word) > max_width_px:
                    lines.append(line.rstrip())
                    line = ""
                line += word
            lines.append(line)
        return lines

    def set_text(self, label: core.QgsLayoutItemLabel, text: str, max_size_pt: float, colour: str = "black") -> None:
        """Write the text in the largest size that fits the label."""
        width_mm = label.rect().width() / self.zoom
        height_mm = label.rect().height() / self.zoom
        size_pt = max_size_pt
        lines = self.wrap(text, size_pt, width_mm)
        while len(lines) * size_pt * _LINE_SPACING * _MM_PER_POINT > height_mm and size_pt > _MIN_FONT_SIZE_PT:
            size_pt *= 0.96
            lines = self.wrap(text, size_pt, width_mm)
        label.setText(escape_label_text("\n".join(lines)))
        if hasattr(label, "setTextFormat"):  # The oldest versions of QGIS lack it.
            label.setTextFormat(self.text_format(size_pt, colour))
        else:
            label.setFont(self.font(size_pt))
            label.setFontColor(QColor(colour))

    def add_map(
        self, box: QRectF, crs: core.QgsCoordinateReferenceSystem, extent: core.QgsRectangle, item_id: str
    ) -> core.QgsLayoutItemMap:
        map_item = self.add_item(core.QgsLayoutItemMap(self._layout), box, item_id)
        map_item.setCrs(crs)
        map_item.zoomToExtent(extent)
        map_item.setKeepLayerSet(True)
        map_item.setFrameEnabled(True)
        return map_item

    def add_scale_bar(self, map_item: core.QgsLayoutItemMap, map_box: QRectF) -> None:
        bar = core.QgsLayoutItemScaleBar(self._layout)
        bar.setLinkedMap(map_item)
        bar.setStyle("Single Box")
        bar.applyDefaultSize(core.QgsUnitTypes.DistanceUnit.DistanceMeters)
        bar.setNumberOfSegmentsLeft(0)
        bar.setNumberOfSegments(2)
        bar.setHeight(1.5 * self.zoom)
        bar.setLabelBarSpace(self.zoom)
        bar.setTextFormat(self.text_format(7))
        bar.setBackgroundEnabled(True)
        self.add_item(bar, QRectF(map_box.left() + 1, map_box.bottom() - 9.5, 1, 1))
        bar.resizeToMinimumWidth()

    def add_north_arrow(self, map_item: core.QgsLayoutItemMap, map_box: QRectF) -> None:
        arrow = core.QgsLayoutItemPicture(self._layout)
        arrow.setPicturePath(str(RESOURCES / "icons" / "north.svg"))
        arrow.setLinkedMap(map_item)
        arrow.setBackgroundEnabled(True)
        self.add_item(arrow, QRectF(map_box.right() - 6.5, map_box.top() + 1, 5.5, 11))

    def add_coordinate_ticks(self, map_item: core.QgsLayoutItemMap) -> None:
        """Mark latitude along the left of the map's frame, and longitude along the bottom."""
        Grid = core.QgsLayoutItemMapGrid
        interval_arcsec = _tick_interval_arcsec(map_item.extent())
        grid = map_item.grid()
        grid.setEnabled(True)
        grid.setCrs(jgd2011())
        grid.setIntervalX(interval_arcsec / 3600)
        grid.setIntervalY(interval_arcsec / 3600)
        grid.setStyle(Grid.GridStyle.FrameAnnotationsOnly)
        grid.setFrameStyle(Grid.FrameStyle.InteriorTicks)
        grid.setFrameWidth(1.5 * self.zoom)
        grid.setAnnotationEnabled(True)
        if interval_arcsec < 60:
            grid.setAnnotationFormat(Grid.AnnotationFormat.DegreeMinuteSecondNoSuffix)
        else:
            grid.setAnnotationFormat(Grid.AnnotationFormat.DegreeMinuteNoSuffix)
        grid.setAnnotationPrecision(0)
        grid.setAnnotationTextFormat(self.text_format(5.5))
        grid.setAnnotationFrameDistance(0.6 * self.zoom)
        grid.setAnnotationDisplay(Grid.DisplayMode.LatitudeOnly, Grid.BorderSide.Left)
        grid.setAnnotationDisplay(Grid.DisplayMode.LongitudeOnly, Grid.BorderSide.Bottom)
        grid.setAnnotationDisplay(Grid.DisplayMode.HideAll, Grid.BorderSide.Top)
        grid.setAnnotationDisplay(Grid.DisplayMode.HideAll, Grid.BorderSide.Right)
        grid.setAnnotationDirection(Grid.AnnotationDirection.Vertical, Grid.BorderSide.Left)


def _tick_interval_arcsec(extent_m: core.QgsRectangle) -> int:
    span_arcsec = max(extent_m.width(), extent_m.height()) / _METRES_PER_ARCSEC
    for interval in _TICK_INTERVALS_ARCSEC:
        if interval * _MAX_TICK_INTERVALS >= span_arcsec:
            return interval
    return _TICK_INTERVALS_ARCSEC[-1]
