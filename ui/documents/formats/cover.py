"""The cover page of a document."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ....liq_core.text import tr
from .markup import Html, join, tag

_BROWSER_PX_PER_POINT = 4 / 3


class ContractDetails(NamedTuple):
    """The name of the job (業務名), the firm that does it, and its client."""

    project: str | None = None
    firm: str | None = None
    client: str | None = None


class CoverParagraph(NamedTuple):
    text: str
    size_pt: float
    space_above_mm: float


class Cover(NamedTuple):
    title: str
    contract: ContractDetails
    subtitles: Sequence[str] = ()

    def paragraphs(self) -> list[CoverParagraph]:
        """The centred paragraphs of the cover, from top to bottom."""
        paragraphs = [
            CoverParagraph(self.contract.project or "", size_pt=15, space_above_mm=55),
            CoverParagraph(self.title, size_pt=24, space_above_mm=10),
        ]
        for index, subtitle in enumerate(self.subtitles):
            paragraphs.append(CoverParagraph(subtitle, size_pt=11, space_above_mm=12 if index == 0 else 2))
        paragraphs.append(CoverParagraph(today_as_text(), size_pt=12, space_above_mm=60))
        for name in (self.contract.client, self.contract.firm):
            if name:
                paragraphs.append(CoverParagraph(name, size_pt=14, space_above_mm=6))
        return paragraphs


def today_as_text() -> str:
    today = date.today()
    return tr("{year}/{month}/{day}", year=today.year, month=today.month, day=today.day)


def cover_html(cover: Cover, px_per_point: float = _BROWSER_PX_PER_POINT) -> Html:
    # Qt ignores the margin of the first paragraph, so a blank one comes first.
    blank = CoverParagraph("", size_pt=9, space_above_mm=0)
    return join(_paragraph_html(paragraph, px_per_point) for paragraph in [blank, *cover.paragraphs()])


def _paragraph_html(paragraph: CoverParagraph, px_per_point: float) -> Html:
    size_px = paragraph.size_pt * px_per_point
    margin_px = paragraph.space_above_mm * 72 / 25.4 * px_per_point
    # Qt drops an empty paragraph.
    text = paragraph.text or "\N{NO-BREAK SPACE}"
    return tag("p", text, align="center", style=f"font-size:{size_px:.0f}px;margin-top:{margin_px:.0f}px")
