"""HTML in which text stays text: only `Html` passes unescaped. The subset is one that Qt can also print."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Iterable, Sequence

from ....liq_core import __version__
from ....liq_core.text import mark, tr
from ...styles.fonts import JAPANESE_FONTS

TABLE_STYLE = "th{background:#eeeeee;font-weight:normal}.a{color:#9c4a00}.liq{background:#fbd9e8}.skip{color:#666666}"
_PAGE_STYLE = (
    f"body{{font-family:{','.join(repr(name) for name in JAPANESE_FONTS)},sans-serif;"
    "font-size:10pt;max-width:190mm;margin:auto;padding:8px}"
    "h1{font-size:15pt}h2{font-size:12pt;break-after:avoid}table{border-collapse:collapse;margin:6px 0}"
    "th{word-break:keep-all}"
    "td,th{border:1px solid #999;padding:1px 5px}tr,img,svg{break-inside:avoid}img,svg{max-width:100%}"
    "section{break-after:page;font-size:7.5pt}section table{width:100%}section td,section th{padding:0 2px}"
    "header,nav{break-after:page;margin-bottom:20mm}nav{font-size:8pt}"
    "section h1{margin:8px 0 0}section p{margin:2px 0}@page{size:A4;margin:10mm}" + TABLE_STYLE
)
LANGUAGE_CODE = mark("en")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Html(str):
    """Text that is already markup."""

    __slots__ = ()


def escaped(text: str) -> str:
    return html.escape(_NOT_XML.sub("", text))


def join(parts: Iterable[object]) -> Html:
    return Html("".join(part if isinstance(part, Html) else escaped(str(part)) for part in parts))


def tag(name: str, *children: object, **attributes: object) -> Html:
    """An attribute's trailing underscore is dropped, and other underscores become hyphens."""
    pairs = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{html.escape(str(value))}"' for key, value in attributes.items()
    )
    return Html(f"<{name}{pairs}>{join(children)}</{name}>")


def lines(*texts: object) -> Html:
    return tag("p", Html("<br>".join(join([text]) for text in texts)))


def format_number(value: float | None, shape: str = ".2f") -> str:
    """A number for a table; a dash if it is unknown."""
    return "-" if value is None or math.isnan(value) else format(value, shape)


def grid(head: Html | str, rows: Iterable[Html], **attributes: object) -> Html:
    return tag("table", tag("thead", head) if head else "", *rows, border=1, cellspacing=0, **attributes)


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> Html:
    """The first column names each row, and the rest are figures."""
    body = (tag("tr", tag("td", row[0]), *(tag("td", cell, align="right") for cell in row[1:])) for row in rows)
    return grid(tag("tr", *(tag("th", cell) for cell in header)), body)


def page_ends(title: str) -> tuple[str, str]:
    """What goes before and after the body of a self-contained page."""
    head = f'<meta charset="utf-8">{tag("title", title)}<style>{_PAGE_STYLE}</style>'
    return (
        f'<!DOCTYPE html>\n<html lang="{tr(LANGUAGE_CODE)}"><head>{head}</head><body>\n',
        f"<p>LiqMap {__version__}</p></body></html>\n",
    )


def page(title: str, *parts: object) -> str:
    opening, closing = page_ends(title)
    return opening + tag("h1", title) + join(parts) + closing
