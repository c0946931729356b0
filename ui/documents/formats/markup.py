"""Builds HTML safely: every value is escaped unless it is `Html`. Only tags that Qt can also print are used."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Iterable, Sequence

from ....liq_core import __version__
from ....liq_core.text import mark, tr
from ...styles.fonts import JAPANESE_FONTS

# The class "a" marks an assumed value, "liq" an FL below 1, and "skip" an interval that was not assessed.
TABLE_CSS = "th{background:#eeeeee;font-weight:normal}.a{color:#9c4a00}.liq{background:#fbd9e8}.skip{color:#666666}"
_PAGE_CSS = (
    f"body{{font-family:{','.join(repr(name) for name in JAPANESE_FONTS)},sans-serif;"
    "font-size:10pt;max-width:190mm;margin:auto;padding:8px}"
    "h1{font-size:15pt}"
    "h2{font-size:12pt;break-after:avoid}"
    "table{border-collapse:collapse;margin:6px 0}"
    "th{word-break:keep-all}"
    "td,th{border:1px solid #999;padding:1px 5px}"
    "tr,img,svg{break-inside:avoid}"
    "img,svg{max-width:100%}"
    "section{break-after:page;font-size:7.5pt}"
    "section table{width:100%}"
    "section td,section th{padding:0 2px}"
    "header,nav{break-after:page;margin-bottom:20mm}"
    "nav{font-size:8pt}"
    "section h1{margin:8px 0 0}"
    "section p{margin:2px 0}"
    "@page{size:A4;margin:10mm}" + TABLE_CSS
)
LANGUAGE_CODE = mark("en")
_FORBIDDEN_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Html(str):
    """Text that is already markup."""

    __slots__ = ()


def escape(text: str) -> str:
    """Escape text for HTML or XML, and drop the characters that XML forbids."""
    return html.escape(_FORBIDDEN_IN_XML.sub("", text))


def to_html(content: object) -> Html:
    return join([content])


def join(parts: Iterable[object]) -> Html:
    """Join the parts, and escape those that are not `Html`."""
    return Html("".join(part if isinstance(part, Html) else escape(str(part)) for part in parts))


def tag(name: str, *children: object, **attributes: object) -> Html:
    """An element. The attribute `class_` is written as "class", and `stroke_width` as "stroke-width"."""
    attribute_text = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{html.escape(str(value))}"' for key, value in attributes.items()
    )
    return Html(f"<{name}{attribute_text}>{join(children)}</{name}>")


def paragraph(*lines: object) -> Html:
    return tag("p", Html("<br>".join(map(to_html, lines))))


def format_number(value: float | None, spec: str = ".2f") -> str:
    """A number for a table, or a dash if it is unknown."""
    if value is None or math.isnan(value):
        return "-"
    return format(value, spec)


def number_cell(content: object, **attributes: object) -> Html:
    return tag("td", content, align="right", **attributes)


def header_row(titles: Iterable[object]) -> Html:
    return tag("tr", *(tag("th", title) for title in titles))


def bordered_table(header: Html | None, rows: Iterable[Html], **attributes: object) -> Html:
    """`header` and `rows` are <tr> elements."""
    head = tag("thead", header) if header else ""
    return tag("table", head, *rows, border=1, cellspacing=0, **attributes)


def number_table(titles: Sequence[object], rows: Iterable[Sequence[object]]) -> Html:
    """A table whose first column names each row, and whose other columns hold numbers."""
    body = [tag("tr", tag("td", name), *map(number_cell, numbers)) for name, *numbers in rows]
    return bordered_table(header_row(titles), body)


def page_start(title: str) -> str:
    """What comes before the body of a self-contained web page."""
    head = f'<meta charset="utf-8">{tag("title", title)}<style>{_PAGE_CSS}</style>'
    return f'<!DOCTYPE html>\n<html lang="{tr(LANGUAGE_CODE)}"><head>{head}</head><body>\n'


def page_end() -> str:
    return f"<p>LiqMap {__version__}</p></body></html>\n"


def web_page(title: str, *parts: object) -> str:
    return page_start(title) + tag("h1", title) + join(parts) + page_end()
