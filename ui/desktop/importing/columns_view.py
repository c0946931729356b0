"""The columns of one table, each with the field, unit and datum that it is read as."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QWheelEvent
from qgis.PyQt.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from ....liq_core.boreholes.tables.column_corrections import (
    STANDARD_HEADERS,
    allowed_units_and_datums,
    default_unit_and_datum,
    display_name,
    header_for,
)
from ....liq_core.boreholes.tables.column_selection import FIELD_LABELS
from ....liq_core.boreholes.tables.headers import HeaderMeaning
from ....liq_core.boreholes.tables.sheet import TableReading
from ....liq_core.files.values import to_label
from ....liq_core.text import short_list, tr
from ..widgets import narrow_combo

FIELD, UNIT, DATUM = 2, 3, 4
_DOUBTFUL = QColor("#ffe3e3")


def _plain_label(field: str) -> str:
    """Without the unit of the output, which need not be the column's."""
    return re.sub(r"\s*[(（](m+|%|kN/m³)[)）]", "", tr(FIELD_LABELS[field]))


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the table must not change what a column is."""
        event.ignore()


class ColumnsView(QTableWidget):
    corrected = pyqtSignal(str, str)
    """A column, and the header that it is to be read as."""

    def __init__(self) -> None:
        super().__init__(0, 5)
        self.setHorizontalHeaderLabels([tr("Header"), tr("First values"), tr("Read as"), tr("Unit"), tr("Datum")])
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column, letters in ((FIELD, 12), (UNIT, 7), (DATUM, 8)):
            self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Interactive)
            self.setColumnWidth(column, letters * self.fontMetrics().horizontalAdvance("あ") + 10)

    def show_reading(self, reading: TableReading | None) -> None:
        scrolled = self.verticalScrollBar().value()
        self.setRowCount(0)
        for row, column in enumerate(reading.columns if reading else ()):
            self.insertRow(row)
            # A table that was refused has no columns in use, but still shows what its headers were taken for.
            meaning = (
                reading.used_meanings.get(column.header, HeaderMeaning() if reading.used_meanings else column.meaning)
                if reading
                else HeaderMeaning()
            )
            values = short_list(list(dict.fromkeys(filter(None, map(to_label, column.cells[:30]))))[:3])
            for at, text in enumerate((column.header, values)):
                self.setItem(row, at, item := QTableWidgetItem(text))
                if column.meaning.unclear:
                    item.setBackground(_DOUBTFUL)
            self._offer(row, meaning)
        self.verticalScrollBar().setValue(scrolled)

    def _offer(self, row: int, meaning: HeaderMeaning) -> None:
        field = "bh_id" if meaning.field == "any_id" else meaning.field or ""
        units, datums = allowed_units_and_datums(field)
        fields = [
            ("", tr("(not read)")),
            *((name, _plain_label(name)) for name in dict.fromkeys([*STANDARD_HEADERS, field]) if name),
        ]
        self._choice(row, FIELD, fields, field)
        for at, codes, own in zip((UNIT, DATUM), (units, datums), (meaning.unit, meaning.datum)):
            usual = (
                "?"
                if meaning.unclear
                else display_name(default_unit_and_datum(field)[at - UNIT]) or tr("(by the values)")
            )
            if codes:
                others = ((code, display_name(code)) for code in codes if display_name(code) != usual or code == own)
                self._choice(row, at, [*([] if own and display_name(own) == usual else [("", usual)]), *others], own)

    def _choice(self, row: int, column: int, options: Sequence[tuple[str, str]], chosen: str) -> None:
        box = narrow_combo(_Choice())
        box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for code, text in options:
            box.addItem(text, code)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 20)
        box.setCurrentIndex(max(box.findData(chosen), 0))
        box.currentIndexChanged.connect(partial(self._changed, row))
        self.setCellWidget(row, column, box)

    def _changed(self, row: int, _: int) -> None:
        field, unit, datum = (
            box.currentData() if (box := self.cellWidget(row, at)) else "" for at in (FIELD, UNIT, DATUM)
        )
        units, datums = allowed_units_and_datums(field)
        header = header_for(
            field if field in STANDARD_HEADERS else None, unit * (unit in units), datum * (datum in datums)
        )
        self.corrected.emit(self.item(row, 0).text(), header)
