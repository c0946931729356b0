"""Whose work a document is, and its first page."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ....liq_core.text import tr
from .markup import Html, join, tag


class ContractDetails(NamedTuple):
    project: str | None = None
    """業務名."""
    firm: str | None = None
    client: str | None = None


class Cover(NamedTuple):
    title: str
    commission: ContractDetails
    lines: Sequence[str] = ()

    def paragraphs(self) -> list[tuple[str, float, float]]:
        """Each with its size in points and the millimetres above it."""
        project, firm, client = self.commission
        return [
            (project or "", 15, 55),
            (self.title, 24, 10),
            *((line, 11, 12 if not number else 2) for number, line in enumerate(self.lines)),
            (written_date(), 12, 60),
            *((name, 14, 6) for name in (client, firm) if name),
        ]


def written_date() -> str:
    today = date.today()
    return tr("{year}/{month}/{day}", year=today.year, month=today.month, day=today.day)


def cover_markup(cover: Cover, px_per_point: float = 4 / 3) -> Html:
    def styled(points: float, above_mm: float) -> str:
        return f"font-size:{points * px_per_point:.0f}px;margin-top:{above_mm * 72 / 25.4 * px_per_point:.0f}px"

    # Qt drops an empty paragraph, and the margin of the first.
    paragraphs = [("", 9, 0), *cover.paragraphs()]
    return join(
        tag("p", text or "\N{NO-BREAK SPACE}", align="center", style=styled(*look)) for text, *look in paragraphs
    )
