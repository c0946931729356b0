"""Calculation sheets as a PDF. Each borehole starts a new page."""

from __future__ import annotations

import re
from pathlib import Path

from qgis.PyQt.QtCore import QMarginsF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QFont, QFontMetricsF, QImage
from qgis.PyQt.QtSvg import QSvgRenderer

from ....liq_core.feedback import Feedback
from ....liq_core.files.safe_xml import parse_xml
from ....liq_core.text import tr
from ..charts.hole_chart import CALCULATION_SHEET_CHART_SIZE
from ..formats.pdf import PdfPages
from .calculation_sheet import CalculationSheet, CalculationSheets

_FONT_SIZE_PT = 6.5
_CSS = "td,th{padding:1px 6px}th{padding:3px 6px}p{margin-top:14px;margin-bottom:8px}h1{margin-bottom:4px}"
_SVG_WIDTH, _SVG_HEIGHT = CALCULATION_SHEET_CHART_SIZE
_SPACE_ABOVE_CHART_PX = 20
_SVG_LABEL = re.compile("<text .*?</text>", re.DOTALL)
_WIDTH_SHARE_LEFT_OF_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def write_sheets_pdf(path: Path, sheets: CalculationSheets, feedback: Feedback) -> None:
    margins_mm = QMarginsF(14, 10, 10, 8)
    with PdfPages(path, tr("Liquefaction calculation sheet"), margins_mm, _FONT_SIZE_PT, _CSS) as pdf:
        if sheets.cover is not None:
            pdf.add_cover(sheets.cover)
            pdf.add_document(pdf.new_document(sheets.index()), footer=tr("Index of the boreholes"))
        for sheet in sheets.sheets(feedback):
            _add_sheet(pdf, sheet)


def _add_sheet(pdf: PdfPages, sheet: CalculationSheet) -> None:
    width = pdf.body_size.width()
    heading = pdf.new_document(sheet.heading)
    heading.setTextWidth(width)
    chart_box = QRectF(0, heading.size().height() + _SPACE_ABOVE_CHART_PX, width, width * _SVG_HEIGHT / _SVG_WIDTH)

    def draw_heading_and_chart() -> None:
        _draw_chart(pdf, sheet.chart, chart_box)
        heading.drawContents(pdf.painter)

    # The body begins with a blank image, which keeps free the space for the heading and the chart.
    blank = QImage(1, 1, QImage.Format.Format_RGB32)
    blank.fill(Qt.GlobalColor.white)
    spacer = f'<img src="blank" width="1" height="{chart_box.bottom():.0f}">'
    body = pdf.new_document(spacer + sheet.body, {"blank": blank})
    pdf.add_document(body, footer=sheet.title, draw_on_first_page=draw_heading_and_chart)


def _draw_chart(pdf: PdfPages, svg: str, box: QRectF) -> None:
    """The labels are drawn separately. Qt would draw them as outlines, which are slow, large and not searchable."""
    svg_without_labels = _SVG_LABEL.sub("", svg)
    QSvgRenderer(svg_without_labels.encode()).render(pdf.painter, box)

    root = parse_xml(svg.encode())
    scale = box.width() / _SVG_WIDTH
    font = QFont(pdf.font)
    font.setPixelSize(round(float(root.attrib["font-size"]) * scale))
    pdf.painter.setFont(font)
    metrics = QFontMetricsF(font)
    for label in root.iter("text"):
        text = label.text or ""
        anchor_offset = metrics.horizontalAdvance(text) * _WIDTH_SHARE_LEFT_OF_ANCHOR[label.attrib["text-anchor"]]
        x = float(label.attrib["x"]) * scale - anchor_offset
        y = float(label.attrib["y"]) * scale
        pdf.painter.drawText(box.topLeft() + QPointF(x, y), text)
