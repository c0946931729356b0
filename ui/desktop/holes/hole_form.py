"""One hole's position, height, water and log, to be corrected beside its chart."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import pandas as pd
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ....liq_core.boreholes.corrections import HOLE_FIELDS, LOG_FIELDS, Correction, editable_log_rows
from ....liq_core.boreholes.log_values import parse_depth, parse_n_value, parse_plasticity_index
from ....liq_core.errors import InputError
from ....liq_core.fields import FIELDS
from ....liq_core.files.values import parse_degrees, parse_number
from ....liq_core.text import tr
from .. import widgets

_PARSERS: dict[str, Callable[[Any], float]] = {
    "lon": parse_degrees,
    "lat": parse_degrees,
    "gwl_m": parse_depth,
    "n": parse_n_value,
    "ip": parse_plasticity_index,
}
_SYMBOLS = {"n": "N", "fc": "FC", "d50": "D50", "ip": "Ip", "gamma": "γt"}


def _text(value: Any) -> str:
    return "" if pd.isna(value) else value if isinstance(value, str) else f"{value:.10g}"


def _value(name: str, text: str) -> Any:
    if name == "soil":
        return text.strip() or None
    try:
        value = _PARSERS.get(name, parse_number)(text)
    except ValueError:
        raise InputError(
            tr('"{value}" in the column {column} cannot be read.', value=text, column=tr(FIELDS[name].label))
        ) from None
    return None if math.isnan(value) else value


class HoleForm(QWidget):
    edited = pyqtSignal()

    def __init__(self, pick: Callable[[], object]) -> None:
        super().__init__()
        self.values = {name: QLineEdit() for name in HOLE_FIELDS}
        self.log, self.excluded, self.reason = (
            QTableWidget(0, len(LOG_FIELDS)),
            QCheckBox(tr("Exclude this hole")),
            QLineEdit(),
        )
        self.reason.setPlaceholderText(tr("Reason, for the deliverables"))
        self.log.setHorizontalHeaderLabels(
            [_SYMBOLS.get(name) or tr(FIELDS[name].label).partition(" (")[0] for name in LOG_FIELDS]
        )
        self.log.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.log.verticalHeader().hide()
        self.log.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.pick = widgets.button(tr("Move it on the map"), pick)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for index, (name, line) in enumerate(self.values.items()):
            grid.addWidget(QLabel(tr(FIELDS[name].label)), index // 2, index % 2 * 2)
            grid.addWidget(line, index // 2, index % 2 * 2 + 1)
            line.textEdited.connect(self.edited)
        rows = widgets.row(
            self.pick,
            widgets.button(tr("Add a row"), self._add_row),
            widgets.button(tr("Delete the row"), self._delete_row),
        )
        for row, widget in enumerate((rows, self.log, widgets.row(self.excluded, self.reason)), 2):
            grid.addWidget(widget, row, 0, 1, 4)
        self.log.itemChanged.connect(self.edited)
        self.excluded.toggled.connect(self.edited)
        self.reason.textEdited.connect(self.edited)

    def show_hole(self, rows: pd.DataFrame, correction: Correction | None) -> None:
        self.blockSignals(True)
        for name, line in self.values.items():
            line.setText(_text(None if pd.isna(value := rows[name].iloc[0]) else round(value, 7)))
        self.log.setRowCount(len(rows))
        for row, values in enumerate(editable_log_rows(rows)):
            for column, value in enumerate(values.values()):
                self.log.setItem(row, column, QTableWidgetItem(_text(value)))
        self.excluded.setChecked(bool(correction and correction.excluded))
        self.reason.setText(correction.why if correction else "")
        self.blockSignals(False)

    def move_to(self, lon: float, lat: float) -> None:
        self.values["lon"].setText(f"{lon:.7f}")
        self.values["lat"].setText(f"{lat:.7f}")
        self.edited.emit()

    def correction(self, imported: pd.DataFrame, date: str = "") -> Correction:
        hole = {name: _value(name, line.text()) for name, line in self.values.items()}
        cells = (
            [self.log.item(row, column) for column in range(len(LOG_FIELDS))] for row in range(self.log.rowCount())
        )
        log = [
            {name: _value(name, item.text() if item else "") for name, item in zip(LOG_FIELDS, row)} for row in cells
        ]
        log = [row for row in log if any(value is not None for value in row.values())]
        return Correction.from_edit(
            imported, hole, log, why=self.reason.text().strip(), date=date, excluded=self.excluded.isChecked()
        )

    def _add_row(self) -> None:
        self.log.insertRow(self.log.currentRow() + 1 if self.log.currentRow() >= 0 else self.log.rowCount())

    def _delete_row(self) -> None:
        self.log.removeRow(self.log.currentRow())
        self.edited.emit()
