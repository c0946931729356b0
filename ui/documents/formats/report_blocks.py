"""A report as numbered headings, paragraphs, tables and figures, which both of its formats are made from."""

from __future__ import annotations

import struct
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Union

from ....liq_core.text import tr
from .cover import Cover
from .markup import Html, join

TEXT_WIDTH_MM, _TALLEST_MM = 170, 205


class Heading(NamedTuple):
    level: int
    text: str


class Paragraph(NamedTuple):
    lines: Sequence[Html]


class Formula(NamedTuple):
    text: str


class Table(NamedTuple):
    caption: str
    header: Sequence[Html]
    rows: Sequence[Sequence[Html]]
    widths: Sequence[float]
    """Shares of the page."""
    worded: int
    """How many columns hold words. The rest hold figures."""


class Figure(NamedTuple):
    caption: str
    png: bytes

    @property
    def size_mm(self) -> tuple[float, float]:
        width, height = struct.unpack(">II", self.png[16:24])
        scale = min(TEXT_WIDTH_MM / width, _TALLEST_MM / height)
        return width * scale, height * scale


Block = Union[Heading, Paragraph, Formula, Table, Figure]


def caption_with_name(subject: str, of: str) -> str:
    return f"{subject}　{of}".strip()


class Report:
    def __init__(self, cover: Cover) -> None:
        self.cover, self.blocks = cover, list[Block]()
        self._chapter, self._counts = 0, Counter[str]()

    @property
    def headings(self) -> dict[int, Heading]:
        """By their places among the blocks."""
        return {place: block for place, block in enumerate(self.blocks) if isinstance(block, Heading)}

    def add_chapter(self, title: str) -> None:
        self._chapter, self._counts = self._chapter + 1, Counter()
        self.blocks.append(Heading(1, f"{self._chapter}　{title}"))

    def add_section(self, title: str) -> None:
        self.blocks.append(Heading(2, f"{self._next('section', '.')}　{title}"))

    def add_paragraph(self, *lines: object) -> None:
        self.blocks.append(Paragraph([join([line]) for line in lines if line]))

    def add_formulas(self, lines: Iterable[str]) -> None:
        self.blocks += map(Formula, lines)

    def add_bullets(self, items: Iterable[object]) -> None:
        self.blocks += [Paragraph([join(["・", item])]) for item in items]

    def add_table(
        self,
        caption: str,
        header: Sequence[object],
        rows: Iterable[Sequence[object]],
        widths: Sequence[float] = (2,),
        worded: int = 1,
    ) -> None:
        """Columns beyond the `widths` have a width of 1."""
        shares = [*widths, *[1] * (len(header) - len(widths))]
        cells = [[join([cell]) for cell in row] for row in (header, *rows)]
        if len(cells) == 1:
            return
        caption = tr("Table {number}: {caption}", number=self._next("table", "-"), caption=caption)
        self.blocks.append(Table(caption, cells[0], cells[1:], [share / sum(shares) for share in shares], worded))

    def add_figure(self, caption: str, png: bytes) -> None:
        self.blocks.append(
            Figure(tr("Figure {number}: {caption}", number=self._next("figure", "-"), caption=caption), png)
        )

    def _next(self, kind: str, joint: str) -> str:
        self._counts[kind] += 1
        return f"{self._chapter}{joint}{self._counts[kind]}"
