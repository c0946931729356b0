"""A4 pages of text, painted by Qt."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path

from qgis.PyQt.QtCore import QMarginsF, QRectF, QSizeF, Qt, QUrl
from qgis.PyQt.QtGui import QFont, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument

from ....liq_core import __version__
from ....liq_core.text import tr
from ...styles.fonts import japanese_font
from .cover import Cover, cover_html
from .markup import TABLE_CSS
from .pdf_text import make_searchable

PX_PER_POINT = 4
"""Pages are laid out large and printed small, because Qt rounds text and borders to whole pixels."""
_BASE_CSS = (
    f"{TABLE_CSS}"
    "table{border-collapse:collapse;border-color:#888888}"
    "td,th{border:1px solid #888888}"
    # Without this, Qt narrows a full-width space.
    "h1,p,td{white-space:pre-wrap}"
)
_FOOTER_TEXT_WIDTH_SHARE = 0.75


def finish_pdf(path: Path) -> None:
    """Check a PDF that Qt has closed, and make its text searchable. Every PDF passes through here."""
    # Qt reports no error when the disk fills up, so the end of the file is checked.
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 32, 0))
        if b"%%EOF" not in file.read():
            raise OSError(tr("the file is incomplete"))
    make_searchable(path)


class PdfPages:
    """Writes the pages of a PDF, inside a `with` block. Only pages with a footer are counted and numbered.

    `body_size` is the size, in pixels, of the part of a page inside the margins and above the footer.
    """

    def __init__(self, path: Path, title: str, margins_mm: QMarginsF, font_size_pt: float, css: str) -> None:
        self._path = path
        self._css = _BASE_CSS + css
        self._writer = QPdfWriter(str(path))
        self._writer.setResolution(72 * PX_PER_POINT)
        self._writer.setTitle(title)
        paper = QPageSize(QPageSize.PageSizeId.A4)
        self._writer.setPageLayout(
            QPageLayout(paper, QPageLayout.Orientation.Portrait, margins_mm, QPageLayout.Unit.Millimeter)
        )
        self.painter = QPainter()
        self.font = QFont(japanese_font())
        self.font.setPixelSize(round(font_size_pt * PX_PER_POINT))
        # Shaping swaps digits for glyphs that a PDF reader cannot search.
        self.font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
        self._footer_height = 2 * self.font.pixelSize()
        self.body_size = QSizeF(self._writer.width(), self._writer.height() - self._footer_height)
        self._has_pages = False
        self._page_number = 0

    def __enter__(self) -> PdfPages:
        if not self.painter.begin(self._writer):
            raise OSError(tr("the file is incomplete"))
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        self.painter.end()
        if error_type is None:
            finish_pdf(self._path)

    def new_document(self, html: str, images: Mapping[str, QImage] | None = None) -> QTextDocument:
        """A text in the font and style of these pages. `images` are keyed by the `src` of their <img> tags."""
        document = QTextDocument()
        document.setDefaultFont(self.font)
        document.setDocumentMargin(4)
        for name, image in (images or {}).items():
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        document.setDefaultStyleSheet(self._css)
        document.setHtml(f'<div style="color:black">{html}</div>')
        return document

    def add_cover(self, cover: Cover) -> None:
        self.add_document(self.new_document(cover_html(cover, PX_PER_POINT)))

    def add_document(
        self, document: QTextDocument, footer: str | None = None, draw_on_first_page: Callable[[], None] | None = None
    ) -> None:
        """Start a new page, and draw the document on as many pages as it needs."""
        document.setPageSize(self.body_size)
        for page_index in range(document.pageCount()):
            self.start_page(footer)
            self.draw(document, -page_index * self.body_size.height())
            if page_index == 0 and draw_on_first_page is not None:
                draw_on_first_page()

    def start_page(self, footer: str | None) -> None:
        # Qt opens the first page by itself.
        if self._has_pages:
            self._writer.newPage()
        self._has_pages = True
        if footer is not None:
            self._draw_footer(footer)

    def draw(self, document: QTextDocument, top_px: float) -> None:
        """Draw the part of the document that is on the current page when its top lies at `top_px`."""
        visible_part = QRectF(0, -top_px, self.body_size.width() + 10, self.body_size.height())
        self.painter.save()
        self.painter.translate(0, top_px)
        document.drawContents(self.painter, visible_part)
        self.painter.restore()

    def _draw_footer(self, text: str) -> None:
        self._page_number += 1
        self.painter.setFont(self.font)
        box = QRectF(0, self.body_size.height(), self.body_size.width(), self._footer_height)
        text_width = int(_FOOTER_TEXT_WIDTH_SHARE * box.width())
        left_text = self.painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, text_width)
        right_text = f"LiqMap {__version__}    {self._page_number}"
        self.painter.drawText(box, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom, left_text)
        self.painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, right_text)
