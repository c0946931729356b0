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

HEADER_COLUMN, EXAMPLES_COLUMN, FIELD_COLUMN, UNIT_COLUMN, DATUM_COLUMN = range(5)
_WIDTHS_IN_LETTERS = {FIELD_COLUMN: 12, UNIT_COLUMN: 7, DATUM_COLUMN: 8}
_UNCLEAR_COLOUR = QColor("#ffe3e3")
_CELLS_SAMPLED = 30
_EXAMPLES_SHOWN = 3


class _ComboWithoutWheel(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the table must not change how a column is read.
        event.ignore()


class ColumnsView(QTableWidget):
    """Each row of this view stands for one column of the user's table."""

    corrected = pyqtSignal(str, str)
    """Sent with a column's header, and the header that it is to be read as."""

    def __init__(self) -> None:
        titles = [tr("Header"), tr("First values"), tr("Read as"), tr("Unit"), tr("Datum")]
        super().__init__(0, len(titles))
        self.setHorizontalHeaderLabels(titles)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for view_column, letters in _WIDTHS_IN_LETTERS.items():
            self.horizontalHeader().setSectionResizeMode(view_column, QHeaderView.ResizeMode.Interactive)
            self.setColumnWidth(view_column, letters * self.fontMetrics().horizontalAdvance("あ") + 10)

    def show_reading(self, reading: TableReading | None) -> None:
        scroll_position = self.verticalScrollBar().value()
        self.setRowCount(0)
        if reading is not None:
            self._add_rows(reading)
        self.verticalScrollBar().setValue(scroll_position)

    def _add_rows(self, reading: TableReading) -> None:
        for row, column in enumerate(reading.columns):
            self.insertRow(row)
            texts = [to_label(cell) for cell in column.cells[:_CELLS_SAMPLED]]
            examples = list(dict.fromkeys(text for text in texts if text))[:_EXAMPLES_SHOWN]
            for view_column, text in ((HEADER_COLUMN, column.header), (EXAMPLES_COLUMN, short_list(examples))):
                item = QTableWidgetItem(text)
                if column.meaning.unclear:
                    item.setBackground(_UNCLEAR_COLOUR)
                self.setItem(row, view_column, item)
            if reading.used_meanings:
                meaning = reading.used_meanings.get(column.header, HeaderMeaning())
            else:
                # A table that was refused has no columns in use, but still shows how its headers were understood.
                meaning = column.meaning
            self._add_combos(row, meaning)

    def _add_combos(self, row: int, meaning: HeaderMeaning) -> None:
        field = meaning.field or ""
        if field == "any_id":
            field = "bh_id"
        fields = [name for name in dict.fromkeys([*STANDARD_HEADERS, field]) if name]
        field_options = [("", tr("(not read)")), *((name, _label_without_unit(name)) for name in fields)]
        self._add_combo(row, FIELD_COLUMN, field_options, field)
        units, datums = allowed_units_and_datums(field)
        default_unit, default_datum = default_unit_and_datum(field)
        if units:
            self._add_combo(row, UNIT_COLUMN, _options(units, meaning.unit, default_unit, meaning), meaning.unit)
        if datums:
            self._add_combo(row, DATUM_COLUMN, _options(datums, meaning.datum, default_datum, meaning), meaning.datum)

    def _add_combo(self, row: int, view_column: int, options: Sequence[tuple[str, str]], selected_code: str) -> None:
        combo = narrow_combo(_ComboWithoutWheel())
        combo.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for code, text in options:
            combo.addItem(text, code)
        combo.view().setMinimumWidth(combo.view().sizeHintForColumn(0) + 20)
        combo.setCurrentIndex(max(combo.findData(selected_code), 0))
        combo.currentIndexChanged.connect(partial(self._on_combo_changed, row))
        self.setCellWidget(row, view_column, combo)

    def _selected_code(self, row: int, view_column: int) -> str:
        combo = self.cellWidget(row, view_column)
        return "" if combo is None else str(combo.currentData())

    def _on_combo_changed(self, row: int, _index: int) -> None:
        field = self._selected_code(row, FIELD_COLUMN)
        unit = self._selected_code(row, UNIT_COLUMN)
        datum = self._selected_code(row, DATUM_COLUMN)
        # When the field has just changed, the unit and the datum may not suit it.
        units, datums = allowed_units_and_datums(field)
        read_as = header_for(
            field if field in STANDARD_HEADERS else None,
            unit if unit in units else "",
            datum if datum in datums else "",
        )
        self.corrected.emit(self.item(row, HEADER_COLUMN).text(), read_as)


def _label_without_unit(field: str) -> str:
    """A field's label names the unit of the output, which need not be the column's."""
    return re.sub(r"\s*[(（](m+|%|kN/m³)[)）]", "", tr(FIELD_LABELS[field]))


def _options(codes: Sequence[str], stated: str, default: str, meaning: HeaderMeaning) -> list[tuple[str, str]]:
    """The code and text of each unit or datum to offer. The empty code means that the header states none."""
    default_text = "?" if meaning.unclear else display_name(default) or tr("(by the values)")
    # The default is listed only once: under its own code if the header states it, and otherwise under the empty code.
    options = [(code, display_name(code)) for code in codes if display_name(code) != default_text or code == stated]
    if stated and display_name(stated) == default_text:
        return options
    return [("", default_text), *options]
