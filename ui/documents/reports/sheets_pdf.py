"""Calculation sheets as a PDF. Each hole starts a page."""

from __future__ import annotations

import re
from pathlib import Path

from qgis.PyQt.QtCore import QMarginsF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QFont, QFontMetricsF, QImage
from qgis.PyQt.QtSvg import QSvgRenderer

from ....liq_core.feedback import Feedback
from ....liq_core.files.safe_xml import parse_xml
from ....liq_core.text import tr
from ..charts.hole_chart import SHEET_SIZE
from ..formats.pdf import Pages
from .calculation_sheet import CalculationSheets, Sheet

_POINTS = 6.5
_SVG_LABEL = re.compile("<text .*?</text>", re.DOTALL)
_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_STYLE = "td,th{padding:1px 6px}th{padding:3px 6px}p{margin-top:14px;margin-bottom:8px}h1{margin-bottom:4px}"


def write_sheets_pdf(path: Path, sheets: CalculationSheets, feedback: Feedback) -> None:
    with Pages(path, tr("Liquefaction calculation sheet"), QMarginsF(14, 10, 10, 8), _POINTS, _STYLE) as pages:
        if sheets.cover is not None:
            pages.add_cover(sheets.cover)
            pages.add(pages.document(sheets.index()), tr("Index of the boreholes"))
        for sheet in sheets.sheets(feedback):
            _add(pages, sheet)


def _add(pages: Pages, sheet: Sheet) -> None:
    heading, width, blank = pages.document(sheet.heading), pages.size.width(), QImage(1, 1, QImage.Format.Format_RGB32)
    heading.setTextWidth(width)
    chart = QRectF(0, heading.size().height() + 20, width, width * SHEET_SIZE[1] / SHEET_SIZE[0])

    def draw_top() -> None:
        _draw_chart(pages, sheet.chart, chart)
        heading.drawContents(pages.painter)

    # The body flows on from a blank picture as tall as the heading and the chart.
    blank.fill(Qt.GlobalColor.white)
    body = pages.document(f'<img src="blank" width="1" height="{chart.bottom():.0f}">{sheet.body}', {"blank": blank})
    pages.add(body, sheet.title, draw_top)


def _draw_chart(pages: Pages, svg: str, box: QRectF) -> None:
    """Qt would draw an SVG's labels as outlines: slow, bulky and not searchable."""
    QSvgRenderer(_SVG_LABEL.sub("", svg).encode()).render(pages.painter, box)
    drawing, scale, font = parse_xml(svg.encode()), box.width() / SHEET_SIZE[0], QFont(pages.font)
    font.setPixelSize(round(float(drawing.attrib["font-size"]) * scale))
    pages.painter.setFont(font)
    metrics = QFontMetricsF(font)
    for label in drawing.iter("text"):
        words, (x, y) = label.text or "", (float(label.attrib[axis]) * scale for axis in "xy")
        x -= metrics.horizontalAdvance(words) * _SHARE_BEFORE_ANCHOR[label.attrib["text-anchor"]]
        pages.painter.drawText(box.topLeft() + QPointF(x, y), words)
