"""A report as OpenDocument text, which Word and LibreOffice edit.

It is written directly, because Qt's own ODF has no heading styles, contents, page size or page numbers.
"""

from __future__ import annotations

import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.etree.ElementTree import Element  # nosec B405

from ....liq_core.files.safe_xml import parse_xml
from ....liq_core.text import tr
from ...paths import RESOURCES
from .markup import escaped
from .report_blocks import TEXT_WIDTH_MM, Block, Figure, Formula, Heading, Paragraph, Report, Table
from .typesetting import typeset

_TYPE = "application/vnd.oasis.opendocument.text"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_NAMESPACES = " ".join(
    [
        *(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "style", "text", "table")),
        f'xmlns:draw="{_ODF}:drawing:1.0" xmlns:fo="{_ODF}:xsl-fo-compatible:1.0" '
        f'xmlns:svg="{_ODF}:svg-compatible:1.0"',
        'xmlns:xlink="http://www.w3.org/1999/xlink" office:version="1.2"',
    ]
)
_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n'
_SPANS = {"sub": "Subscript", "sup": "Superscript"}
_CELL = '<style:table-cell-properties fo:border="0.5pt solid #888888" fo:padding="0.6mm" fo:background-color="{}"/>'


def write_odt(path: Path, report: Report, pages: Mapping[int, int]) -> None:
    """`pages` stand in the contents until the word processor has laid the text out."""
    pictures = {f"Pictures/{at}.png": own.png for at, own in enumerate(report.blocks) if isinstance(own, Figure)}
    kinds = {"/": _TYPE, "content.xml": "text/xml", "styles.xml": "text/xml", **dict.fromkeys(pictures, "image/png")}
    files = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{kind}"/>'
        for name, kind in kinds.items()
    )
    body = [
        *(
            f'<text:p text:style-name="cover{at}">{escaped(own[0])}</text:p>'
            for at, own in enumerate(report.cover.paragraphs())
        ),
        _contents(report, pages),
        *(_block(place, block) for place, block in enumerate(report.blocks)),
    ]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", _TYPE, zipfile.ZIP_STORED)
        archive.writestr(
            "META-INF/manifest.xml",
            f'{_HEAD}<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0" '
            f'manifest:version="1.2">{files}</manifest:manifest>',
        )
        archive.write(RESOURCES / "report_styles.xml", "styles.xml")
        archive.writestr(
            "content.xml",
            f"{_HEAD}<office:document-content {_NAMESPACES}>"
            f"<office:automatic-styles>{''.join(_own_styles(report))}</office:automatic-styles>"
            f"<office:body><office:text>{''.join(body)}</office:text></office:body></office:document-content>",
        )
        for name, png in pictures.items():
            archive.writestr(name, png, zipfile.ZIP_STORED)


def _style(name: str, family: str, properties: str, more: str = "") -> str:
    return f'<style:style style:name="{name}" style:family="{family}" {more}>{properties}</style:style>'


def _own_styles(report: Report) -> Iterator[str]:
    for at, (_, points, above_mm) in enumerate(report.cover.paragraphs()):
        look = (
            f'<style:paragraph-properties fo:text-align="center" fo:margin-top="{above_mm}mm"/>'
            f'<style:text-properties fo:font-size="{points}pt" style:font-size-asian="{points}pt"/>'
        )
        yield _style(f"cover{at}", "paragraph", look, "" if at else 'style:master-page-name="Front"')
    first = 'style:parent-style-name="Heading_20_1" style:master-page-name="Standard"'
    yield _style("opening", "paragraph", '<style:paragraph-properties style:page-number="1"/>', first)
    yield _style("head", "table-cell", _CELL.format("#eeeeee"))
    yield _style("cell", "table-cell", _CELL.format("transparent"))
    yield _style("row", "table-row", '<style:table-row-properties fo:keep-together="always"/>')
    yield _style(
        "grid",
        "table",
        f'<style:table-properties style:width="{TEXT_WIDTH_MM}mm" table:align="center" fo:margin-bottom="4mm"/>',
    )
    for place, table in enumerate(report.blocks):
        for at, share in enumerate(table.widths if isinstance(table, Table) else ()):
            width = f'<style:table-column-properties style:column-width="{share * TEXT_WIDTH_MM:.1f}mm"/>'
            yield _style(f"column{place}.{at}", "table-column", width)


def _contents(report: Report, pages: Mapping[int, int]) -> str:
    entries = (
        f'<text:p text:style-name="Contents_20_{own.level}">{escaped(own.text)}<text:tab/>'
        f'<text:bookmark-ref text:reference-format="page" '
        f'text:ref-name="heading{place}">{pages[place]}</text:bookmark-ref></text:p>'
        for place, own in report.headings.items()
    )
    return (
        f'{_paragraph("Contents_20_Heading", escaped(tr("Contents")))}<text:table-of-content text:name="contents">'
        f'<text:table-of-content-source text:outline-level="2"/><text:index-body>{"".join(entries)}</text:index-body>'
        "</text:table-of-content>"
    )


def _block(place: int, block: Block) -> str:
    if isinstance(block, Heading):
        style = f"Heading_20_{block.level}" if place else "opening"
        mark = f'<text:bookmark text:name="heading{place}"/>'
        return (
            f'<text:h text:style-name="{style}" text:outline-level="{block.level}">{mark}{escaped(block.text)}</text:h>'
        )
    if isinstance(block, Paragraph):
        return _paragraph("Text_20_body", "<br/>".join(block.lines))
    if isinstance(block, Formula):
        return _paragraph("Formula", typeset(block.text))
    if isinstance(block, Table):
        return _paragraph("Table_20_Caption", escaped(block.caption)) + _table(place, block)
    width, height = block.size_mm
    return (
        f'<text:p text:style-name="Figure"><draw:frame draw:name="figure{place}" text:anchor-type="as-char" '
        f'svg:width="{width:.1f}mm" svg:height="{height:.1f}mm"><draw:image xlink:href="Pictures/{place}.png" '
        'xlink:type="simple" xlink:show="embed" xlink:actuate="onLoad"/></draw:frame></text:p>'
    ) + _paragraph("Caption", escaped(block.caption))


def _table(place: int, table: Table) -> str:
    def row(cells: Iterator[tuple[str, str]], look: str) -> str:
        own = (f'<table:table-cell table:style-name="{look}">{_paragraph(*cell)}</table:table-cell>' for cell in cells)
        return f'<table:table-row table:style-name="row">{"".join(own)}</table:table-row>'

    styles = ["Table_20_Contents" if at < table.worded else "Table_20_Figures" for at in range(len(table.header))]
    columns = "".join(f'<table:table-column table:style-name="column{place}.{at}"/>' for at in range(len(styles)))
    head = row((("Table_20_Heading", name) for name in table.header), "head")
    return (
        f'<table:table table:name="table{place}" table:style-name="grid">{columns}'
        f"<table:table-header-rows>{head}</table:table-header-rows>"
        f"{''.join(row(zip(styles, own), 'cell') for own in table.rows)}</table:table>"
    )


def _paragraph(style: str, markup: str) -> str:
    return f'<text:p text:style-name="{style}">{_inline(parse_xml(f"<p>{markup}</p>".encode()))}</text:p>'


def _inline(element: Element) -> str:
    def own(child: Element) -> str:
        return (
            "<text:line-break/>"
            if child.tag == "br"
            else f'<text:span text:style-name="{_SPANS[child.tag]}">{_inline(child)}</text:span>'
        )

    return escaped(element.text or "") + "".join(own(child) + escaped(child.tail or "") for child in element)
