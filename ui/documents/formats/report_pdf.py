"""A report as a PDF. It is paged here: Qt would strand headings, and loses text when told where to break."""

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
from .markup import Html, grid, join, tag
from .pdf import PX_PER_POINT, Pages
from .report_blocks import Figure, Formula, Heading, Paragraph, Report, Table
from .typesetting import typeset

_PX_PER_MM = PX_PER_POINT * 72 / 25.4
_STYLE = (
    "p{margin:0}td,th{padding:3px 12px;font-size:32px}.caption{font-size:35px;margin-top:14px;margin-bottom:8px}"
    ".h1{font-size:60px;font-weight:bold}.h2{font-size:46px;font-weight:bold}.set{margin-left:110px}"
    ".toc{border:0;font-size:40px;padding:6px}"
)
_GAPS_PX = {Heading: 50, Paragraph: 12, Formula: 12, Table: 30, Figure: 40}
_WORDS = re.compile("[ぁ-ヶ一-龥]|[a-z]{4}")
_ROWS_KEPT_WHOLE, _FEWEST_ROWS, _MOST_ROWS = 14, 3, 70


class _Placed(NamedTuple):
    block: int
    document: QTextDocument | Equation
    top: float


def write_report_pdf(path: Path, report: Report, feedback: Feedback) -> dict[int, int]:
    """Returns the page of each heading."""
    with Pages(path, report.cover.title, QMarginsF(19.5, 20, 19.5, 14), 10, _STYLE) as pages:
        flow = _Flow(pages, report)
        for place in feedback.each(range(len(report.blocks)), 10):
            flow.add(place)
        found = {own.block: number for number, page in enumerate(flow.pages, 1) for own in page}
        pages.add_cover(report.cover)
        pages.add(pages.document(_contents(report, found)), None)
        for page in flow.pages:
            pages.start(report.cover.commission.project or report.cover.title)
            for own in page:
                pages.draw(own.document, own.top)
    return {place: found[place] for place in report.headings}


class _Flow:
    def __init__(self, pages: Pages, report: Report) -> None:
        self._paper, self._blocks, self._headings = pages, report.blocks, report.headings
        self.pages: list[list[_Placed]] = [[]]

    def add(self, place: int) -> None:
        block = self._blocks[place]
        if isinstance(block, Table):
            self._add_table(place, block)
        elif isinstance(block, Figure):
            width, height = (round(side * _PX_PER_MM) for side in block.size_mm)
            picture = tag("p", Html(f'<img src="it" width="{width}" height="{height}">'), align="center")
            self._put(place, self._set(join([picture, _caption(block.caption)]), QImage.fromData(block.png)))
        elif isinstance(block, Paragraph):
            self._put(place, self._set(tag("p", Html("<br>".join(block.lines)))))
        elif isinstance(block, Formula):
            in_words = self._set(tag("p", typeset(block.text), class_="set"))
            self._put(place, in_words if _WORDS.search(block.text) else Equation(block.text, self._paper.font, 114))
        else:
            self._put(place, self._set(tag("p", block.text, class_=f"h{block.level}")))

    def _add_table(self, place: int, table: Table) -> None:
        """A long one is cut where the page ends, and repeats its caption and header."""
        rows = table.rows
        while rows:
            fewest = len(rows) if len(table.rows) <= _ROWS_KEPT_WHOLE else min(_FEWEST_ROWS, len(rows))
            if not self._fits(place, self._set(_table(table, rows[:fewest]))):
                self._turn()
            low, high = 1, min(len(rows), _MOST_ROWS)
            while low < high:
                middle = (low + high + 1) // 2
                low, high = (
                    (middle, high) if self._fits(place, self._set(_table(table, rows[:middle]))) else (low, middle - 1)
                )
            self._put(place, self._set(_table(table, rows[:low])))
            rows = rows[low:]

    def _set(self, markup: str, picture: QImage | None = None) -> QTextDocument:
        document = self._paper.document(markup, {} if picture is None else {"it": picture})
        document.setTextWidth(self._paper.size.width())
        return document

    def _top(self, place: int) -> float:
        last = self.pages[-1][-1:]
        return last[0].top + last[0].document.size().height() + _GAPS_PX[type(self._blocks[place])] if last else 0

    def _fits(self, place: int, document: QTextDocument | Equation) -> bool:
        return bool(self._top(place) + document.size().height() <= self._paper.size.height())

    def _put(self, place: int, document: QTextDocument | Equation) -> None:
        if not self._fits(place, document):
            self._turn()
        self.pages[-1].append(_Placed(place, document, self._top(place)))

    def _turn(self) -> None:
        """Headings at the foot go over too."""
        page = self.pages[-1]
        kept = max((at + 1 for at, own in enumerate(page) if own.block not in self._headings), default=0)
        if kept:
            self.pages[-1:] = [page[:kept], [own._replace(top=own.top - page[kept].top) for own in page[kept:]]]


def _caption(text: str) -> Html:
    return tag("p", text, class_="caption", align="center")


def _table(table: Table, rows: Sequence[Sequence[Html]]) -> Html:
    head = tag("tr", *(tag("th", name, width=f"{share:.1%}") for name, share in zip(table.header, table.widths)))
    sides = ["left" if at < table.worded else "right" for at in range(len(table.header))]
    body = (tag("tr", *(tag("td", cell, align=side) for cell, side in zip(row, sides))) for row in rows)
    return join([_caption(table.caption), grid(head, body, width="100%")])


def _contents(report: Report, found: dict[int, int]) -> Html:
    rows = (
        tag(
            "tr",
            tag("td", "　　" * (own.level - 1) + own.text, class_="toc"),
            tag("td", found[place], class_="toc", align="right"),
        )
        for place, own in report.headings.items()
    )
    return join([tag("p", tr("Contents"), class_="h1"), tag("table", *rows, width="100%")])
