"""Calculation sheets as an A4 PDF, painted by Qt. Each hole starts a page."""

from __future__ import annotations

import re
from pathlib import Path

from qgis.PyQt.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt, QUrl
from qgis.PyQt.QtGui import (
    QFont,
    QFontInfo,
    QFontMetricsF,
    QImage,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)
from qgis.PyQt.QtSvg import QSvgRenderer

from ...liq_core import __version__
from ...liq_core.feedback import Feedback
from ...liq_core.files.safe_xml import parse_xml
from ...liq_core.files.values import tidy
from ...liq_core.text import tr
from .calculation_sheet import CalculationSheets, Sheet
from .hole_chart import SHEET_SIZE
from .markup import JAPANESE_FONTS, TABLE_STYLE

# Laid out four times too large and printed small, because Qt rounds text and borders to whole pixels.
_DOTS_PER_INCH = 288
_TEXT_PX, _FOOTER_PX = 26, 50
_SVG_LABEL = re.compile("<text .*?</text>", re.DOTALL)
_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_STYLE = (
    TABLE_STYLE + "table{border-collapse:collapse;border-color:#888888}"
    "td,th{padding:1px 6px;border:1px solid #888888}th{padding:3px 6px}p{margin-top:14px}"
)


def japanese_font() -> str:
    """On Japanese Windows, Qt answers with a family's Japanese name."""
    matches = ((QFontInfo(QFont(name)).family(), names) for name, names in JAPANESE_FONTS.items())
    return next((found for found, names in matches if tidy(found) in names), QFont().family())


def write_pdf(path: Path, sheets: CalculationSheets, feedback: Feedback) -> None:
    writer = QPdfWriter(str(path))
    writer.setResolution(_DOTS_PER_INCH)
    writer.setTitle(tr("Liquefaction calculation sheet"))
    writer.setPageLayout(
        QPageLayout(
            QPageSize(QPageSize.PageSizeId.A4),
            QPageLayout.Orientation.Portrait,
            QMarginsF(14, 10, 10, 8),
            QPageLayout.Unit.Millimeter,
        )
    )
    painter, font = QPainter(), QFont(japanese_font())
    font.setPixelSize(_TEXT_PX)
    # Shaping swaps digits for glyphs that a PDF reader cannot search.
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    if not painter.begin(writer):
        raise OSError(tr("the file is incomplete"))
    try:
        pages = _Pages(writer, painter, font)
        for sheet in sheets.sheets(feedback):
            pages.add(sheet)
    finally:
        painter.end()
    require_whole_pdf(path)


def require_whole_pdf(path: Path) -> None:
    """Qt says nothing when the disk fills up."""
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 32, 0))
        if b"%%EOF" not in file.read():
            raise OSError(tr("the file is incomplete"))


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, font: QFont) -> None:
        self._writer, self._painter, self._font, self._count = writer, painter, font, 0
        self._blank = QImage(1, 1, QImage.Format.Format_RGB32)
        self._blank.fill(Qt.GlobalColor.white)
        self._size = QSizeF(writer.width(), writer.height() - _FOOTER_PX)

    def add(self, sheet: Sheet) -> None:
        width, height = self._size.width(), self._size.height()
        heading = self._document(sheet.heading)
        heading.setTextWidth(width)
        chart = QRectF(0, heading.size().height() + 20, width, width * SHEET_SIZE[1] / SHEET_SIZE[0])
        # The body flows on from a blank picture as tall as the heading and the chart.
        body = self._document(f'<img src="blank" width="1" height="{chart.bottom():.0f}">{sheet.body}')
        body.setPageSize(self._size)
        for page in range(body.pageCount()):
            self._start_page(sheet.title)
            if not page:
                self._draw_chart(sheet.chart, chart)
                heading.drawContents(self._painter)
            self._painter.save()
            self._painter.translate(0, -page * height)
            body.drawContents(self._painter, QRectF(0, page * height, width + 10, height))
            self._painter.restore()

    def _draw_chart(self, svg: str, box: QRectF) -> None:
        """Qt would draw an SVG's labels as outlines: slow, bulky and not searchable."""
        QSvgRenderer(_SVG_LABEL.sub("", svg).encode()).render(self._painter, box)
        drawing, scale, font = parse_xml(svg.encode()), box.width() / SHEET_SIZE[0], QFont(self._font)
        font.setPixelSize(round(float(drawing.attrib["font-size"]) * scale))
        self._painter.setFont(font)
        metrics = QFontMetricsF(font)
        for label in drawing.iter("text"):
            words, (x, y) = label.text or "", (float(label.attrib[axis]) * scale for axis in "xy")
            x -= metrics.horizontalAdvance(words) * _SHARE_BEFORE_ANCHOR[label.attrib["text-anchor"]]
            self._painter.drawText(box.topLeft() + QPointF(x, y), words)

    def _document(self, markup: str) -> QTextDocument:
        document = QTextDocument()
        document.setDefaultFont(self._font)
        document.setDocumentMargin(4)
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl("blank"), self._blank)
        document.setDefaultStyleSheet(_STYLE)
        document.setHtml(f'<div style="color:black">{markup}</div>')
        return document

    def _start_page(self, title: str) -> None:
        if self._count:
            self._writer.newPage()
        self._count += 1
        footer = QRectF(0, self._size.height(), self._size.width(), _FOOTER_PX)
        self._painter.setFont(self._font)
        for side, words in (
            (Qt.AlignmentFlag.AlignLeft, title),
            (Qt.AlignmentFlag.AlignRight, f"LiqMap {__version__}    {self._count}"),
        ):
            self._painter.drawText(footer, side | Qt.AlignmentFlag.AlignBottom, words)
