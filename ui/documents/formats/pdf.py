"""A4 pages of text, painted by Qt."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path

from qgis.PyQt.QtCore import QMarginsF, QRectF, QSizeF, Qt, QUrl
from qgis.PyQt.QtGui import QFont, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from ....liq_core import __version__
from ....liq_core.text import tr
from ...styles.fonts import japanese_font
from .cover import Cover, cover_markup
from .markup import TABLE_STYLE
from .pdf_text import make_searchable

PX_PER_POINT = 4
"""Pages are laid out large and printed small, because Qt rounds text and borders to whole pixels."""
_STYLE = TABLE_STYLE + "table{border-collapse:collapse;border-color:#888888}td,th{border:1px solid #888888}"
_STYLE += "h1,p,td{white-space:pre-wrap}"  # or Qt narrows a full-width space


def finish_pdf(path: Path) -> None:
    """Check a PDF that Qt has closed, and make its text searchable. Every PDF passes through here."""
    # Qt says nothing when the disk fills up.
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 32, 0))
        if b"%%EOF" not in file.read():
            raise OSError(tr("the file is incomplete"))
    make_searchable(path)


class Pages:
    """Numbered from the one after the cover."""

    def __init__(self, path: Path, title: str, margins_mm: QMarginsF, points: float, style: str) -> None:
        self._path, self._style, self._writer = path, _STYLE + style, QPdfWriter(str(path))
        self._writer.setResolution(72 * PX_PER_POINT)
        self._writer.setTitle(title)
        paper = QPageSize(QPageSize.PageSizeId.A4)
        self._writer.setPageLayout(
            QPageLayout(paper, QPageLayout.Orientation.Portrait, margins_mm, QPageLayout.Unit.Millimeter)
        )
        self.painter, self.font = QPainter(), QFont(japanese_font())
        self.font.setPixelSize(round(points * PX_PER_POINT))
        # Shaping swaps digits for glyphs that a PDF reader cannot search.
        self.font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
        self.size = QSizeF(self._writer.width(), self._writer.height() - 2 * self.font.pixelSize())
        self._is_blank, self._number = True, 0

    def __enter__(self) -> Pages:
        if not self.painter.begin(self._writer):
            raise OSError(tr("the file is incomplete"))
        return self

    def __exit__(self, fault: object, *_: object) -> None:
        self.painter.end()
        if fault is None:
            finish_pdf(self._path)

    def document(self, markup: str, pictures: Mapping[str, QImage] | None = None) -> QTextDocument:
        document = QTextDocument()
        document.setDefaultFont(self.font)
        document.setDocumentMargin(4)
        for name, picture in (pictures or {}).items():
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
        document.setDefaultStyleSheet(self._style)
        document.setHtml(f'<div style="color:black">{markup}</div>')
        return document

    def add_cover(self, cover: Cover) -> None:
        self.add(self.document(cover_markup(cover, PX_PER_POINT)), None)

    def add(self, document: QTextDocument, footer: str | None, over_first_page: Callable[[], object] = bool) -> None:
        """On as many pages as it takes."""
        document.setPageSize(self.size)
        for page in range(document.pageCount()):
            self.start(footer)
            self.draw(document, -page * self.size.height())
            if not page:
                over_first_page()

    def start(self, footer: str | None) -> None:
        if not self._is_blank:
            self._writer.newPage()
        self._is_blank = False
        if footer is not None:
            self._write_footer(footer)

    def draw(self, document: QTextDocument, top: float) -> None:
        self.painter.save()
        self.painter.translate(0, top)
        document.drawContents(self.painter, QRectF(0, -top, self.size.width() + 10, self.size.height()))
        self.painter.restore()

    def _write_footer(self, words: str) -> None:
        self._number += 1
        self.painter.setFont(self.font)
        box, sides = QRectF(0, self.size.height(), self.size.width(), 2 * self.font.pixelSize()), Qt.AlignmentFlag
        words = self.painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, int(0.75 * box.width()))
        for side, own in ((sides.AlignLeft, words), (sides.AlignRight, f"LiqMap {__version__}    {self._number}")):
            self.painter.drawText(box, side | sides.AlignBottom, own)
