"""A report as OpenDocument text, which Word and LibreOffice can edit.

The XML is written directly, because Qt's ODF writer has no heading styles, contents, page size or page numbers.
Named styles such as "Text_20_body" are in resources/report_styles.xml. ODF writes a space in a name as "_20_".
"""

from __future__ import annotations

import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element  # nosec B405

from ....liq_core.files.safe_xml import parse_xml
from ....liq_core.text import tr
from ...paths import RESOURCES
from .markup import escape
from .report_blocks import TEXT_WIDTH_MM, Block, Figure, Formula, Heading, Paragraph, Report, Table
from .typesetting import typeset

_MEDIA_TYPE = "application/vnd.oasis.opendocument.text"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_ROOT_ATTRIBUTES = (
    f'xmlns:office="{_ODF}:office:1.0" '
    f'xmlns:style="{_ODF}:style:1.0" '
    f'xmlns:text="{_ODF}:text:1.0" '
    f'xmlns:table="{_ODF}:table:1.0" '
    f'xmlns:draw="{_ODF}:drawing:1.0" '
    f'xmlns:fo="{_ODF}:xsl-fo-compatible:1.0" '
    f'xmlns:svg="{_ODF}:svg-compatible:1.0" '
    'xmlns:xlink="http://www.w3.org/1999/xlink" '
    'office:version="1.2"'
)
_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_STYLE_OF_HTML_TAG = {"sub": "Subscript", "sup": "Superscript"}


def write_odt(path: Path, report: Report, heading_pages: Mapping[int, int]) -> None:
    """`heading_pages` gives the page number of each heading, by its index among the report's blocks.

    The table of contents shows these numbers until the word processor has laid out the text.
    """
    pictures = {
        _picture_path(index): block.png for index, block in enumerate(report.blocks) if isinstance(block, Figure)
    }
    content = _content_xml(report, heading_pages)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", _MEDIA_TYPE, zipfile.ZIP_STORED)
        archive.writestr("META-INF/manifest.xml", _manifest_xml(pictures))
        archive.write(RESOURCES / "report_styles.xml", "styles.xml")
        archive.writestr("content.xml", content)
        for picture_path, png in pictures.items():
            archive.writestr(picture_path, png, zipfile.ZIP_STORED)


def _picture_path(block_index: int) -> str:
    return f"Pictures/{block_index}.png"


def _manifest_xml(picture_paths: Iterable[str]) -> str:
    media_types = {"/": _MEDIA_TYPE, "content.xml": "text/xml", "styles.xml": "text/xml"}
    media_types.update(dict.fromkeys(picture_paths, "image/png"))
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{media_type}"/>'
        for name, media_type in media_types.items()
    )
    return (
        f'{_XML_DECLARATION}<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0" manifest:version="1.2">'
        f"{entries}</manifest:manifest>"
    )


def _content_xml(report: Report, heading_pages: Mapping[int, int]) -> str:
    styles = "".join([*_cover_styles(report), _first_heading_style(), *_table_styles(report)])
    cover = "".join(
        f'<text:p text:style-name="cover{index}">{escape(paragraph.text)}</text:p>'
        for index, paragraph in enumerate(report.cover.paragraphs())
    )
    contents = _table_of_contents(report, heading_pages)
    blocks = "".join(_block(index, block) for index, block in enumerate(report.blocks))
    return (
        f"{_XML_DECLARATION}<office:document-content {_ROOT_ATTRIBUTES}>"
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:text>{cover}{contents}{blocks}</office:text></office:body>"
        "</office:document-content>"
    )


def _style(name: str, family: str, properties: str, attributes: str = "") -> str:
    return f'<style:style style:name="{name}" style:family="{family}" {attributes}>{properties}</style:style>'


def _cover_styles(report: Report) -> Iterator[str]:
    for index, paragraph in enumerate(report.cover.paragraphs()):
        size = f"{paragraph.size_pt}pt"
        properties = (
            f'<style:paragraph-properties fo:text-align="center" fo:margin-top="{paragraph.space_above_mm}mm"/>'
            f'<style:text-properties fo:font-size="{size}" style:font-size-asian="{size}"/>'
        )
        attributes = 'style:master-page-name="Front"' if index == 0 else ""
        yield _style(f"cover{index}", "paragraph", properties, attributes)


def _first_heading_style() -> str:
    """The first heading starts page 1."""
    attributes = 'style:parent-style-name="Heading_20_1" style:master-page-name="Standard"'
    return _style("opening", "paragraph", '<style:paragraph-properties style:page-number="1"/>', attributes)


def _table_styles(report: Report) -> Iterator[str]:
    yield _cell_style("head", "#eeeeee")
    yield _cell_style("cell", "transparent")
    yield _style("row", "table-row", '<style:table-row-properties fo:keep-together="always"/>')
    yield _style(
        "grid",
        "table",
        f'<style:table-properties style:width="{TEXT_WIDTH_MM}mm" table:align="center" fo:margin-bottom="4mm"/>',
    )
    for block_index, block in enumerate(report.blocks):
        if not isinstance(block, Table):
            continue
        for column, share in enumerate(block.width_shares):
            properties = f'<style:table-column-properties style:column-width="{share * TEXT_WIDTH_MM:.1f}mm"/>'
            yield _style(f"column{block_index}.{column}", "table-column", properties)


def _cell_style(name: str, background: str) -> str:
    properties = (
        '<style:table-cell-properties fo:border="0.5pt solid #888888" fo:padding="0.6mm" '
        f'fo:background-color="{background}"/>'
    )
    return _style(name, "table-cell", properties)


def _table_of_contents(report: Report, heading_pages: Mapping[int, int]) -> str:
    title = _paragraph("Contents_20_Heading", escape(tr("Contents")))
    entries = "".join(
        f'<text:p text:style-name="Contents_20_{heading.level}">{escape(heading.text)}<text:tab/>'
        f'<text:bookmark-ref text:reference-format="page" text:ref-name="heading{block_index}">'
        f"{heading_pages[block_index]}</text:bookmark-ref></text:p>"
        for block_index, heading in report.headings.items()
    )
    return (
        f'{title}<text:table-of-content text:name="contents">'
        '<text:table-of-content-source text:outline-level="2"/>'
        f"<text:index-body>{entries}</text:index-body>"
        "</text:table-of-content>"
    )


def _block(block_index: int, block: Block) -> str:
    if isinstance(block, Heading):
        return _heading(block_index, block)
    if isinstance(block, Paragraph):
        return _paragraph("Text_20_body", "<br/>".join(block.lines))
    if isinstance(block, Formula):
        return _paragraph("Formula", typeset(block.text))
    if isinstance(block, Table):
        return _paragraph("Table_20_Caption", escape(block.caption)) + _table(block_index, block)
    return _figure(block_index, block) + _paragraph("Caption", escape(block.caption))


def _heading(block_index: int, heading: Heading) -> str:
    style = "opening" if block_index == 0 else f"Heading_20_{heading.level}"
    return (
        f'<text:h text:style-name="{style}" text:outline-level="{heading.level}">'
        f'<text:bookmark text:name="heading{block_index}"/>{escape(heading.text)}</text:h>'
    )


def _figure(block_index: int, figure: Figure) -> str:
    width_mm, height_mm = figure.size_mm
    return (
        '<text:p text:style-name="Figure">'
        f'<draw:frame draw:name="figure{block_index}" text:anchor-type="as-char" '
        f'svg:width="{width_mm:.1f}mm" svg:height="{height_mm:.1f}mm">'
        f'<draw:image xlink:href="{_picture_path(block_index)}" '
        'xlink:type="simple" xlink:show="embed" xlink:actuate="onLoad"/>'
        "</draw:frame></text:p>"
    )


def _table(block_index: int, table: Table) -> str:
    columns = range(len(table.header))
    declarations = "".join(
        f'<table:table-column table:style-name="column{block_index}.{column}"/>' for column in columns
    )
    header = _table_row(table.header, "head", ["Table_20_Heading" for _ in columns])
    body_styles = ["Table_20_Contents" if column < table.text_columns else "Table_20_Figures" for column in columns]
    body = "".join(_table_row(row, "cell", body_styles) for row in table.rows)
    return (
        f'<table:table table:name="table{block_index}" table:style-name="grid">{declarations}'
        f"<table:table-header-rows>{header}</table:table-header-rows>{body}</table:table>"
    )


def _table_row(contents: Sequence[str], cell_style: str, paragraph_styles: Sequence[str]) -> str:
    cells = "".join(
        f'<table:table-cell table:style-name="{cell_style}">{_paragraph(style, html)}</table:table-cell>'
        for style, html in zip(paragraph_styles, contents)
    )
    return f'<table:table-row table:style-name="row">{cells}</table:table-row>'


def _paragraph(style: str, html: str) -> str:
    """`html` may hold <br/>, <sub> and <sup>."""
    element = parse_xml(f"<p>{html}</p>".encode())
    return f'<text:p text:style-name="{style}">{_html_to_odf(element)}</text:p>'


def _html_to_odf(element: Element) -> str:
    odf = escape(element.text or "")
    for child in element:
        if child.tag == "br":
            odf += "<text:line-break/>"
        else:
            odf += f'<text:span text:style-name="{_STYLE_OF_HTML_TAG[child.tag]}">{_html_to_odf(child)}</text:span>'
        odf += escape(child.tail or "")
    return odf
