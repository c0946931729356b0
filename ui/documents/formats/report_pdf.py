"""A report as a PDF.

The page breaks are chosen here. Qt would leave headings alone at the foot of a page, and it loses text when it is told
where to break.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from qgis.PyQt.QtCore import QMarginsF
from qgis.PyQt.QtGui import QImage, QTextDocument

from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from .equations import Equation
from .markup import Html, bordered_table, join, paragraph, tag
from .pdf import PX_PER_POINT, PdfPages
from .report_blocks import Figure, Formula, Heading, Paragraph, Report, Table
from .typesetting import typeset

_PX_PER_MM = PX_PER_POINT * 72 / 25.4
_FONT_SIZE_PT = 10
_CSS = (
    "p{margin:0}"
    "td,th{padding:3px 12px;font-size:32px}"
    ".caption{font-size:35px;margin-top:14px;margin-bottom:8px}"
    ".h1{font-size:60px;font-weight:bold}"
    ".h2{font-size:46px;font-weight:bold}"
    ".formula{margin-left:110px}"
    ".toc{border:0;font-size:40px;padding:6px}"
)
_EQUATION_INDENT_PX = 114
"""The margin of the class "formula", plus the margin of a document."""
_SPACE_ABOVE_PX = {Heading: 50, Paragraph: 12, Formula: 12, Table: 30, Figure: 40}
_JAPANESE_OR_ENGLISH_WORD = re.compile("[ぁ-ヶ一-龥]|[a-z]{4}")
_MAX_ROWS_OF_UNSPLIT_TABLE = 14
_MIN_ROWS_BEFORE_BREAK = 3
_MAX_ROWS_ON_A_PAGE = 70


class _PlacedBlock(NamedTuple):
    """A block, or a part of a long table, at its position on a page."""

    block_index: int
    content: QTextDocument | Equation
    top_px: float


def write_report_pdf(path: Path, report: Report, feedback: Feedback) -> dict[int, int]:
    """Write the PDF, and return the page number of each heading, by its index among the report's blocks."""
    margins_mm = QMarginsF(19.5, 20, 19.5, 14)
    with PdfPages(path, report.cover.title, margins_mm, _FONT_SIZE_PT, _CSS) as pdf:
        paginator = _Paginator(pdf, report)
        for block_index in feedback.each(range(len(report.blocks)), 10):
            paginator.add_block(block_index)
        heading_pages = paginator.heading_pages()
        pdf.add_cover(report.cover)
        pdf.add_document(pdf.new_document(_contents_html(report, heading_pages)))
        for page in paginator.pages:
            pdf.start_page(footer=report.cover.contract.project or report.cover.title)
            for placed in page:
                pdf.draw(placed.content, placed.top_px)
    return heading_pages


class _Paginator:
    """Places blocks one below another, and starts a new page when the next one does not fit."""

    def __init__(self, pdf: PdfPages, report: Report) -> None:
        self._pdf = pdf
        self._blocks = report.blocks
        self.pages: list[list[_PlacedBlock]] = [[]]

    def add_block(self, block_index: int) -> None:
        block = self._blocks[block_index]
        if isinstance(block, Table):
            self._add_table(block_index, block)
        elif isinstance(block, Figure):
            self._place(block_index, self._lay_out_figure(block))
        elif isinstance(block, Paragraph):
            self._place(block_index, self._lay_out(paragraph(*block.lines)))
        elif isinstance(block, Formula):
            self._place(block_index, self._lay_out_formula(block))
        else:
            self._place(block_index, self._lay_out(tag("p", block.text, class_=f"h{block.level}")))

    def heading_pages(self) -> dict[int, int]:
        return {
            placed.block_index: page_number
            for page_number, page in enumerate(self.pages, 1)
            for placed in page
            if self._is_heading(placed)
        }

    def _is_heading(self, placed: _PlacedBlock) -> bool:
        return isinstance(self._blocks[placed.block_index], Heading)

    def _add_table(self, block_index: int, table: Table) -> None:
        """A long table is cut where the page ends. Each part repeats the caption and the header."""
        may_split = len(table.rows) > _MAX_ROWS_OF_UNSPLIT_TABLE
        remaining_rows = table.rows
        while remaining_rows:
            first_rows = remaining_rows[:_MIN_ROWS_BEFORE_BREAK] if may_split else remaining_rows
            if not self._fits(block_index, self._lay_out(_table_html(table, first_rows))):
                self._start_page()
            row_count = self._count_rows_that_fit(block_index, table, remaining_rows)
            self._place(block_index, self._lay_out(_table_html(table, remaining_rows[:row_count])))
            remaining_rows = remaining_rows[row_count:]

    def _count_rows_that_fit(self, block_index: int, table: Table, rows: Sequence[Sequence[Html]]) -> int:
        """Find the count by bisection. It is at least 1."""
        low = 1
        high = min(len(rows), _MAX_ROWS_ON_A_PAGE)
        while low < high:
            middle = (low + high + 1) // 2
            if self._fits(block_index, self._lay_out(_table_html(table, rows[:middle]))):
                low = middle
            else:
                high = middle - 1
        return low

    def _lay_out(self, html: str, images: dict[str, QImage] | None = None) -> QTextDocument:
        document = self._pdf.new_document(html, images)
        document.setTextWidth(self._pdf.body_size.width())
        return document

    def _lay_out_figure(self, figure: Figure) -> QTextDocument:
        width_px, height_px = (round(side_mm * _PX_PER_MM) for side_mm in figure.size_mm)
        image = tag("p", Html(f'<img src="figure" width="{width_px}" height="{height_px}">'), align="center")
        return self._lay_out(join([image, _caption_html(figure.caption)]), {"figure": QImage.fromData(figure.png)})

    def _lay_out_formula(self, formula: Formula) -> QTextDocument | Equation:
        """A formula with words in it is laid out as ordinary text."""
        if _JAPANESE_OR_ENGLISH_WORD.search(formula.text):
            return self._lay_out(tag("p", typeset(formula.text), class_="formula"))
        return Equation(formula.text, self._pdf.font, _EQUATION_INDENT_PX)

    def _next_top_px(self, block_index: int) -> float:
        """Where this block would start on the current page."""
        page = self.pages[-1]
        if not page:
            return 0
        previous = page[-1]
        return previous.top_px + previous.content.size().height() + _SPACE_ABOVE_PX[type(self._blocks[block_index])]

    def _fits(self, block_index: int, content: QTextDocument | Equation) -> bool:
        return bool(self._next_top_px(block_index) + content.size().height() <= self._pdf.body_size.height())

    def _place(self, block_index: int, content: QTextDocument | Equation) -> None:
        if not self._fits(block_index, content):
            self._start_page()
        self.pages[-1].append(_PlacedBlock(block_index, content, self._next_top_px(block_index)))

    def _start_page(self) -> None:
        """Start a new page, and move the headings at the foot of the current page onto it."""
        page = self.pages[-1]
        staying_count = len(page)
        while staying_count > 0 and self._is_heading(page[staying_count - 1]):
            staying_count -= 1
        if staying_count == 0:
            return  # The page is empty or has only headings, so a new one would have no more room.
        headings = page[staying_count:]
        self.pages[-1] = page[:staying_count]
        self.pages.append([heading._replace(top_px=heading.top_px - headings[0].top_px) for heading in headings])


def _caption_html(text: str) -> Html:
    return tag("p", text, class_="caption", align="center")


def _table_html(table: Table, rows: Sequence[Sequence[Html]]) -> Html:
    """The table's caption and header, above some of its rows."""
    titles = [tag("th", title, width=f"{share:.1%}") for title, share in zip(table.header, table.width_shares)]
    alignments = ["left" if column < table.text_columns else "right" for column in range(len(table.header))]
    body = []
    for row in rows:
        cells = [tag("td", content, align=alignment) for content, alignment in zip(row, alignments)]
        body.append(tag("tr", *cells))
    return join([_caption_html(table.caption), bordered_table(tag("tr", *titles), body, width="100%")])


def _contents_html(report: Report, heading_pages: dict[int, int]) -> Html:
    rows = []
    for block_index, heading in report.headings.items():
        indent = "　　" * (heading.level - 1)
        title_cell = tag("td", indent + heading.text, class_="toc")
        page_cell = tag("td", heading_pages[block_index], class_="toc", align="right")
        rows.append(tag("tr", title_cell, page_cell))
    return join([tag("p", tr("Contents"), class_="h1"), tag("table", *rows, width="100%")])
