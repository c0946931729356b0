"""xlsx files in which text is never a formula.

They are written directly. openpyxl's writer goes through lxml, which shares libxml2 with GDAL and crashes QGIS 3.40.
"""

from __future__ import annotations

import math
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from .markup import escaped

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats"
# Style 0 is plain; style 1 is a bold, wrapped heading.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Yu Gothic"/></font>'
    '<font><b/><sz val="11"/><name val="Yu Gothic"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf xfId="0"/>'
    '<xf xfId="0" fontId="1" applyFont="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)
_FROZEN = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>'
)


class Worksheet(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    width: float = 14


def write_workbook(path: Path, sheets: Sequence[Worksheet]) -> None:
    files = [f"worksheets/sheet{number + 1}.xml" for number in range(len(sheets))]
    kinds = {"workbook.xml": "sheet.main", "styles.xml": "styles", **dict.fromkeys(files, "worksheet")}
    types = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE}-officedocument.spreadsheetml.{kind}+xml"/>'
        for name, kind in kinds.items()
    )
    types = f'<Default Extension="rels" ContentType="{_TYPE}-package.relationships+xml"/>{types}'
    tabs = "".join(
        f'<sheet name="{escaped(sheet.title)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, sheet in enumerate(sheets, 1)
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{types}</Types>',
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": _relations([*(("worksheet", name) for name in files), ("styles", "styles.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets></workbook>",
        "xl/styles.xml": _STYLES,
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, _HEAD + text)
        for name, sheet in zip(files, sheets):
            with archive.open(f"xl/{name}", "w") as stream:
                stream.writelines(piece.encode() for piece in _worksheet(sheet))


def _relations(targets: Sequence[tuple[str, str]]) -> str:
    links = (
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'


def _worksheet(sheet: Worksheet) -> Iterator[str]:
    letters = [_column_letters(index) for index in range(len(sheet.header))]
    widths = [max(sheet.width, 26), *[sheet.width] * (len(letters) - 1)]
    columns = "".join(
        f'<col min="{at}" max="{at}" width="{width}" customWidth="1"/>' for at, width in enumerate(widths, 1)
    )
    yield f"{_HEAD}<worksheet {_MAIN}>{_FROZEN}<cols>{columns}</cols><sheetData>"
    for number, row in enumerate(chain([sheet.header], sheet.rows), 1):
        cells = (_cell(f'r="{letter}{number}" s="{int(number == 1)}"', value) for letter, value in zip(letters, row))
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _cell(attributes: str, value: Any) -> str:
    if isinstance(value, str):
        return f'<c {attributes} t="inlineStr"><is><t xml:space="preserve">{escaped(value)}</t></is></c>'
    return f"<c {attributes}><v>{float(value):.15g}</v></c>" if value is not None and math.isfinite(value) else ""


def _column_letters(index: int) -> str:
    return (_column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
