"""xlsx files in which text is never a formula.

The XML is written directly. openpyxl's writer uses lxml, which shares libxml2 with GDAL and crashes QGIS 3.40.
"""

from __future__ import annotations

import math
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .markup import escape

_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN_NAMESPACE = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONSHIPS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MEDIA_TYPE = "application/vnd.openxmlformats"
_PLAIN_STYLE = 0
_HEADER_STYLE = 1
"""It is bold and wrapped. The two numbers are positions in <cellXfs> below."""
_STYLES_XML = (
    f"<styleSheet {_MAIN_NAMESPACE}>"
    '<fonts count="2"><font><sz val="11"/><name val="Yu Gothic"/></font>'
    '<font><b/><sz val="11"/><name val="Yu Gothic"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="2"><xf xfId="0"/>'
    '<xf xfId="0" fontId="1" applyFont="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
_FROZEN_HEADER_XML = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>'
)
_MIN_FIRST_COLUMN_WIDTH = 26


class Worksheet(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    """Texts and numbers. None, NaN and infinity leave a blank."""
    column_width: float = 14
    """The width is in characters."""


def write_workbook(path: Path, worksheets: Sequence[Worksheet]) -> None:
    worksheet_files = [f"worksheets/sheet{index + 1}.xml" for index in range(len(worksheets))]
    workbook_targets = [("worksheet", name) for name in worksheet_files] + [("styles", "styles.xml")]
    xml_by_file = {
        "[Content_Types].xml": _content_types_xml(worksheet_files),
        "_rels/.rels": _relationships_xml([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": _relationships_xml(workbook_targets),
        "xl/workbook.xml": _workbook_xml(worksheets),
        "xl/styles.xml": _STYLES_XML,
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in xml_by_file.items():
            archive.writestr(name, _XML_DECLARATION + xml)
        for name, worksheet in zip(worksheet_files, worksheets):
            with archive.open(f"xl/{name}", "w") as stream:
                stream.writelines(piece.encode() for piece in _worksheet_xml(worksheet))


def _content_types_xml(worksheet_files: Sequence[str]) -> str:
    kind_by_file = {"workbook.xml": "sheet.main", "styles.xml": "styles", **dict.fromkeys(worksheet_files, "worksheet")}
    default = f'<Default Extension="rels" ContentType="{_MEDIA_TYPE}-package.relationships+xml"/>'
    overrides = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_MEDIA_TYPE}-officedocument.spreadsheetml.{kind}+xml"/>'
        for name, kind in kind_by_file.items()
    )
    return f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{default}{overrides}</Types>'


def _relationships_xml(targets: Sequence[tuple[str, str]]) -> str:
    """Each target is a kind of file and its name."""
    relationships = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONSHIPS}/{kind}" Target="{name}"/>'
        for number, (kind, name) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{relationships}</Relationships>'


def _workbook_xml(worksheets: Sequence[Worksheet]) -> str:
    tabs = "".join(
        f'<sheet name="{escape(worksheet.title)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, worksheet in enumerate(worksheets, 1)
    )
    return (
        f'<workbook {_MAIN_NAMESPACE} xmlns:r="{_RELATIONSHIPS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets></workbook>"
    )


def _worksheet_xml(worksheet: Worksheet) -> Iterator[str]:
    """The XML comes row by row, so that a large table is never all in memory."""
    column_names = [_column_name(index) for index in range(len(worksheet.header))]
    first_width = max(worksheet.column_width, _MIN_FIRST_COLUMN_WIDTH)
    widths = [first_width] + [worksheet.column_width] * (len(column_names) - 1)
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(widths, 1)
    )
    yield f"{_XML_DECLARATION}<worksheet {_MAIN_NAMESPACE}>{_FROZEN_HEADER_XML}<cols>{columns}</cols><sheetData>"
    yield _row_xml(1, worksheet.header, column_names, _HEADER_STYLE)
    for row_number, row in enumerate(worksheet.rows, 2):
        yield _row_xml(row_number, row, column_names, _PLAIN_STYLE)
    yield "</sheetData></worksheet>"


def _row_xml(row_number: int, values: Sequence[Any], column_names: Sequence[str], style: int) -> str:
    cells = "".join(
        _cell_xml(f'r="{column}{row_number}" s="{style}"', value) for column, value in zip(column_names, values)
    )
    return f'<row r="{row_number}">{cells}</row>'


def _cell_xml(attributes: str, value: Any) -> str:
    if isinstance(value, str):
        return f'<c {attributes} t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
    if value is None or not math.isfinite(value):
        return ""
    return f"<c {attributes}><v>{float(value):.15g}</v></c>"


def _column_name(index: int) -> str:
    """0 gives "A", 25 gives "Z" and 26 gives "AA"."""
    last_letter = chr(ord("A") + index % 26)
    if index < 26:
        return last_letter
    return _column_name(index // 26 - 1) + last_letter
