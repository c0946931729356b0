"""A report as a list of headings, paragraphs, formulas, tables and figures. Its PDF and its ODT are made from this."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Union

from ....liq_core.text import tr
from .cover import Cover
from .markup import Html, join, to_html

TEXT_WIDTH_MM = 170
_MAX_FIGURE_HEIGHT_MM = 205
_PNG_SIZE_BYTES = slice(16, 24)


class Heading(NamedTuple):
    level: int
    """1 for a chapter, and 2 for a section."""
    text: str


class Paragraph(NamedTuple):
    lines: Sequence[Html]


class Formula(NamedTuple):
    text: str


class Table(NamedTuple):
    caption: str
    header: Sequence[Html]
    rows: Sequence[Sequence[Html]]
    width_shares: Sequence[float]
    """Each column's share of the width of the text."""
    text_columns: int
    """How many columns, from the left, hold text. The rest hold numbers."""


class Figure(NamedTuple):
    caption: str
    png: bytes

    @property
    def size_mm(self) -> tuple[float, float]:
        """The largest width and height that fit on a page."""
        width_px, height_px = struct.unpack(">II", self.png[_PNG_SIZE_BYTES])
        mm_per_px = min(TEXT_WIDTH_MM / width_px, _MAX_FIGURE_HEIGHT_MM / height_px)
        return width_px * mm_per_px, height_px * mm_per_px


Block = Union[Heading, Paragraph, Formula, Table, Figure]


def caption_with_name(subject: str, name: str) -> str:
    """A caption followed by a name, such as a scenario's. The name may be empty."""
    return f"{subject}　{name}".strip()


class Report:
    """Collects blocks. Sections, tables and figures are numbered within each chapter."""

    def __init__(self, cover: Cover) -> None:
        self.cover = cover
        self.blocks: list[Block] = []
        self._chapter_number = 0
        self._section_number = self._table_number = self._figure_number = 0

    @property
    def headings(self) -> dict[int, Heading]:
        """The headings, by their index in `blocks`."""
        return {index: block for index, block in enumerate(self.blocks) if isinstance(block, Heading)}

    def add_chapter(self, title: str) -> None:
        self._chapter_number += 1
        self._section_number = self._table_number = self._figure_number = 0
        self.blocks.append(Heading(1, f"{self._chapter_number}　{title}"))

    def add_section(self, title: str) -> None:
        self._section_number += 1
        self.blocks.append(Heading(2, f"{self._chapter_number}.{self._section_number}　{title}"))

    def add_paragraph(self, *lines: object) -> None:
        """Lines that are empty or None are left out."""
        self.blocks.append(Paragraph([to_html(line) for line in lines if line]))

    def add_formulas(self, formulas: Iterable[str]) -> None:
        for formula in formulas:
            self.blocks.append(Formula(formula))

    def add_bullets(self, texts: Iterable[object]) -> None:
        for text in texts:
            self.blocks.append(Paragraph([join(["・", text])]))

    def add_table(
        self,
        caption: str,
        header: Sequence[object],
        rows: Iterable[Sequence[object]],
        widths: Sequence[float] = (2,),
        text_columns: int = 1,
    ) -> None:
        """Add a table, unless it has no rows.

        `widths` are the relative widths of the first columns, and every other column has a width of 1. The first
        `text_columns` columns hold text, and the rest hold numbers.
        """
        html_rows = [[to_html(content) for content in row] for row in rows]
        if not html_rows:
            return
        all_widths = list(widths) + [1] * (len(header) - len(widths))
        width_shares = [width / sum(all_widths) for width in all_widths]
        self._table_number += 1
        number = f"{self._chapter_number}-{self._table_number}"
        caption = tr("Table {number}: {caption}", number=number, caption=caption)
        self.blocks.append(Table(caption, [to_html(title) for title in header], html_rows, width_shares, text_columns))

    def add_figure(self, caption: str, png: bytes) -> None:
        self._figure_number += 1
        number = f"{self._chapter_number}-{self._figure_number}"
        self.blocks.append(Figure(tr("Figure {number}: {caption}", number=number, caption=caption), png))
