"""A table by mesh code, J-SHIS's layout included, handed to the cells that lie in its squares."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, blanked, objects, take
from ..errors import InputError
from ..feedback import Feedback
from ..files.sheets import Sheet, read_sheets
from ..files.sources import file_source
from ..files.values import compact, is_blank, label, labels, parse_column, tidy
from ..geometry.geodesy import in_japan, jgd_to_tokyo
from ..geometry.mesh import MeshSize, code_numbers
from ..geometry.polygons import Polygons
from ..text import listed, tr

LANDFORMS = [
    "沿岸海域",
    "山地",
    "山麓地",
    "丘陵",
    "火山地",
    "火山山麓地",
    "火山性丘陵",
    "岩石台地",
    "砂礫質台地",
    "火山灰台地",
    "谷底低地",
    "扇状地",
    "自然堤防",
    "後背湿地",
    "旧河道・旧池沼",
    "三角州・海岸低地",
    "砂州・砂礫州",
    "砂丘",
    "砂丘・砂州間低地",
    "干拓地",
    "埋立地",
    "磯・岩礁",
    "河原",
    "河道",
    "湖沼",
]
_CODE_HEADER = re.compile(r"#?(.*(mesh|メッシュ)_?(code|id|no|コード|番号)?|code|コード|key_?code)(\(.*\))?")
_LANDFORM_HEADERS = ("jcode", "微地形コード", "微地形区分コード", "微地形分類コード")
_CODE = re.compile(r"(\d{8,12})(?:\.0+)?(n?)")


@dataclass(frozen=True)
class MeshTable:
    codes: Array
    size: MeshSize
    on_tokyo_datum: bool
    columns: dict[str, Array]


def read_mesh_table(path: str | Path, size: MeshSize | None, code_column: str | None, feedback: Feedback) -> MeshTable:
    """`size` settles a 10-digit code, which may be 250 m or 100 m."""
    source = file_source(Path(path))
    for sheet in read_sheets(source, feedback):
        for start, row in enumerate(sheet.rows[:200]):
            names = [tidy(cell).lstrip("# ") for cell in row]
            found = [at for at, name in enumerate(names) if _is_code_header(name, code_column)]
            if found and sum(map(bool, names)) > 1 and _codes_follow(sheet.rows[start + 1 : start + 6], found):
                return _read_table(sheet, start, names, found, size, feedback)
    raise InputError(
        tr(
            "{file} has no column of mesh codes of 8 to 12 digits. Head it mesh_code or メッシュコード, or give its "
            "name. "
            "If Excel turned the codes into 5.3E+09, export them again as text.",
            file=source.name,
        )
    )


def _is_code_header(name: str, wanted: str | None) -> bool:
    return compact(name) == compact(wanted) if wanted else bool(_CODE_HEADER.fullmatch(compact(name)))


def _code(cell: Any) -> re.Match[str] | None:
    return _CODE.fullmatch(compact(label(cell)).replace("-", "").replace(",", "").lstrip("'"))


def _codes_follow(rows: list[list[Any]], positions: list[int]) -> bool:
    """Whether the first row that is not a remark, blank or a row of units holds a code."""
    filled = [row for row in rows if any(map(label, row)) and not tidy(row[0]).startswith("#")]
    later_header = bool(rows and rows[0] and tidy(rows[0][0]).startswith("#"))
    return not later_header and any(at < len(row) and _code(row[at]) for row in filled[:3] for at in positions)


def _read_table(
    sheet: Sheet, start: int, names: list[str], found: list[int], size: MeshSize | None, feedback: Feedback
) -> MeshTable:
    if len(found) > 1:
        raise InputError(
            tr(
                "The columns {columns} could each be the mesh code. Give the name of one.",
                columns=listed(names[at] for at in found),
            )
        )
    at, rows, digits, kinds, skipped = found[0], [], [], set(), []
    for number, row in enumerate(sheet.rows[start + 1 :], start + 2):
        if number % 20_000 == 0:
            feedback.step(0.3)
        match = _code(row[at]) if at < len(row) else None
        if match and any(map(label, row[len(names) :])) and not sheet.source.endswith("]"):
            raise InputError(tr("Row {row} has more cells than the header. Remove the stray separator.", row=number))
        if match:
            rows.append(row if len(row) >= len(names) else row + [None] * (len(names) - len(row)))
            digits.append(match[1])
            kinds.add((len(match[1]), match[2]))
        elif any(map(label, row)):
            skipped.append(number)
    if skipped:
        feedback.warn(
            tr(
                "{count:,} rows have no mesh code and are left out: rows {rows}",
                count=len(skipped),
                rows=listed(skipped),
            )
        )
    if len(kinds) > 1:
        raise InputError(tr("The mesh codes differ in length or datum. Put each kind in a file of its own."))
    is_jshis = (tidy(sheet.rows[start][0]).startswith("#") and compact(names[at]) == "code") or "JCODE" in names
    columns: dict[str, Array] = {}
    for position, name in enumerate(names):
        feedback.step(0.5)
        if name and position != at:
            if name in columns:
                raise InputError(tr("Two columns are named {name}. Rename one.", name=name))
            columns[name] = _typed(name, objects([row[position] for row in rows]), feedback)
    if is_jshis and {"SI", "AVE_SI"} & set(columns):
        feedback.warn(
            tr("In J-SHIS tables, SI and AVE_SI are the seismic intensity. Choose that unit, not the SI value.")
        )
    table = MeshTable(np.array(digits, dtype=np.int64), _size(digits, size, is_jshis), bool(kinds.pop()[1]), columns)
    _refuse_conflicts(table)
    return table


def _size(digits: list[str], stated: MeshSize | None, is_jshis: bool) -> MeshSize:
    sizes = [size for size in MeshSize if size.digits == len(digits[0])]
    if stated is not None and stated not in sizes:
        raise InputError(
            tr(
                "A {size} code has {digits} digits, but the table's have {found}.",
                size=stated.title,
                digits=stated.digits,
                found=len(digits[0]),
            )
        )
    if stated is not None or len(sizes) == 1:
        return sizes[0] if stated is None else stated
    endings = {code[8:] for code in digits}
    if any(not set(ending) <= set("1234") for ending in endings):
        return MeshSize.M100
    # A 100 m table that held just the sixteen squares 11 to 44 of a kilometre would be a strange one.
    if is_jshis or (len(endings) == 16 and len({code[:8] for code in digits}) > 1):
        return MeshSize.M250
    raise InputError(tr("These 10-digit codes could be 250 m or 100 m squares. Choose the table's mesh size."))


def _typed(name: str, cells: Array, feedback: Feedback) -> Array:
    """Numbers if nearly all are; otherwise text, as also for codes with leading zeros."""
    numbers, unreadable = parse_column(cells)
    distinct = pd.unique(cells)
    padded = compact(name) not in _LANDFORM_HEADERS and any(
        isinstance(cell, str) and re.fullmatch(r"0\d+", cell) for cell in distinct
    )
    words = sum(not str(cell).startswith("#") for cell in cells[unreadable])  # not Excel's errors
    if padded or words > 0.1 * (~np.isnan(numbers)).sum():
        return blanked(labels(cells), pd.Series(cells, dtype=object).isin(list(filter(is_blank, distinct))))
    if unreadable.any():
        feedback.warn(
            tr(
                "{count:,} values of {name} are not numbers and are left empty: {values}",
                count=int(unreadable.sum()),
                name=name,
                values=listed(pd.unique(cells[unreadable])),
            )
        )
    return numbers


def _refuse_conflicts(table: MeshTable) -> None:
    distinct = pd.DataFrame(dict(enumerate([table.codes, *table.columns.values()]))).drop_duplicates()[0]
    if distinct.duplicated().any():
        raise InputError(
            tr(
                "These mesh codes appear twice with different values: {codes}. Keep one row for each.",
                codes=listed(distinct[distinct.duplicated()].unique()),
            )
        )


def join_by_code(cells: Polygons, table: MeshTable, feedback: Feedback) -> dict[str, Array]:
    """Each cell takes the row of the square that holds its centre, so any polygons will do."""
    centres = cells.centres
    if np.nanmedian(cells.areas_m2) > 2 * (1000 / table.size.divisions) ** 2:
        feedback.warn(
            tr(
                "The table's {size} squares are smaller than the cells. Each cell takes the one at its centre.",
                size=table.size.title,
            )
        )
    if table.on_tokyo_datum:
        feedback.warn(tr("The codes end in N, so they are read as squares on the Tokyo datum."))
        centres = jgd_to_tokyo(centres)
    placed = in_japan(*centres.T)
    wanted = np.full(len(cells), -1, dtype=np.int64)
    wanted[placed] = code_numbers(centres[placed], table.size)
    codes, first = np.unique(table.codes, return_index=True)
    position = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
    matched = codes[position] == wanted
    if not matched.any():
        raise InputError(tr("No mesh code in the table falls on the cells. Check that both cover the same area."))
    feedback.info(tr("The table is read as {size} squares.", size=table.size.title))
    (feedback.info if matched.all() else feedback.warn)(
        tr(
            "{matched:,} cells matched, {unmatched:,} did not. {unused:,} codes in the table matched no cell.",
            matched=int(matched.sum()),
            unmatched=int((~matched).sum()),
            unused=len(codes) - len(np.unique(wanted[matched])),
        )
    )
    columns = {name: take(values, np.where(matched, first[position], -1)) for name, values in table.columns.items()}
    return {**columns, **landform_names(columns)}


def landform_names(columns: dict[str, Array]) -> dict[str, Array]:
    """The column `landform`, if one of these holds J-SHIS's codes."""
    for name, values in columns.items():
        if compact(name) in _LANDFORM_HEADERS:
            codes = parse_column(values)[0]
            known = np.isin(codes, np.arange(len(LANDFORMS)))
            return {"landform": take(objects(LANDFORMS), np.where(known, codes, -1).astype(int))}
    return {}
