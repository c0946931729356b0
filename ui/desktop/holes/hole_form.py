"""The form in which one borehole's position, height, water depth and log are corrected."""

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
"""Every other numeric field is read as a plain number."""
_SYMBOLS = {"n": "N", "fc": "FC", "d50": "D50", "ip": "Ip", "gamma": "γt"}
_DECIMALS = 7
"""Seven decimals of a degree are about a centimetre."""


class HoleForm(QWidget):
    edited = pyqtSignal()

    def __init__(self, start_moving: Callable[[], object]) -> None:
        """`start_moving` is called when the user wants to click the borehole's position on the map."""
        super().__init__()
        self.values = {field: QLineEdit() for field in HOLE_FIELDS}
        self.log = QTableWidget(0, len(LOG_FIELDS))
        self.log.setHorizontalHeaderLabels([_short_header(field) for field in LOG_FIELDS])
        self.log.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.log.verticalHeader().hide()
        self.log.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.excluded = QCheckBox(tr("Exclude this borehole"))
        self.reason = QLineEdit()
        self.reason.setPlaceholderText(tr("Reason, for the delivery"))
        self._lay_out(start_moving)
        for line_edit in (*self.values.values(), self.reason):
            line_edit.textEdited.connect(self.edited)
        self.log.itemChanged.connect(self.edited)
        self.excluded.toggled.connect(self.edited)

    def _lay_out(self, start_moving: Callable[[], object]) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        # The four values of the borehole stand two to a row, each after its label.
        for index, (field, line_edit) in enumerate(self.values.items()):
            row, pair = divmod(index, 2)
            grid.addWidget(QLabel(tr(FIELDS[field].label)), row, 2 * pair)
            grid.addWidget(line_edit, row, 2 * pair + 1)
        buttons = widgets.row(
            widgets.button(tr("Move it on the map"), start_moving),
            widgets.button(tr("Add a row"), self._add_row),
            widgets.button(tr("Delete the row"), self._delete_row),
        )
        for row, widget in enumerate((buttons, self.log, widgets.row(self.excluded, self.reason)), start=2):
            grid.addWidget(widget, row, 0, 1, 4)

    def show_hole(self, intervals: pd.DataFrame, correction: Correction | None) -> None:
        """Fill the form from one borehole's intervals, to which `correction` has already been applied."""
        self.blockSignals(True)
        for field, line_edit in self.values.items():
            value = intervals[field].iloc[0]
            line_edit.setText("" if pd.isna(value) else _as_text(round(value, _DECIMALS)))
        self.log.setRowCount(len(intervals))
        for row, interval in enumerate(editable_log_rows(intervals)):
            for column, value in enumerate(interval.values()):
                self.log.setItem(row, column, QTableWidgetItem(_as_text(value)))
        self.excluded.setChecked(correction is not None and correction.excluded)
        self.reason.setText("" if correction is None else correction.why)
        self.blockSignals(False)

    def move_to(self, lon: float, lat: float) -> None:
        self.values["lon"].setText(f"{lon:.{_DECIMALS}f}")
        self.values["lat"].setText(f"{lat:.{_DECIMALS}f}")
        self.edited.emit()

    def correction(self, imported: pd.DataFrame, date: str = "") -> Correction:
        """The difference between the form and the borehole's `imported` intervals."""
        hole_values = {field: _parse(field, line_edit.text()) for field, line_edit in self.values.items()}
        log_rows = [self._log_row(row) for row in range(self.log.rowCount())]
        filled_rows = [row for row in log_rows if any(value is not None for value in row.values())]
        reason = self.reason.text().strip()
        return Correction.from_edit(
            imported, hole_values, filled_rows, why=reason, date=date, excluded=self.excluded.isChecked()
        )

    def _log_row(self, row: int) -> dict[str, Any]:
        values = {}
        for column, field in enumerate(LOG_FIELDS):
            item = self.log.item(row, column)
            values[field] = _parse(field, "" if item is None else item.text())
        return values

    def _add_row(self) -> None:
        current_row = self.log.currentRow()
        self.log.insertRow(current_row + 1 if current_row >= 0 else self.log.rowCount())

    def _delete_row(self) -> None:
        self.log.removeRow(self.log.currentRow())
        self.edited.emit()


def _short_header(field: str) -> str:
    """A field's symbol, or else its label without the unit."""
    return _SYMBOLS.get(field) or tr(FIELDS[field].label).partition(" (")[0]


def _as_text(value: Any) -> str:
    if pd.isna(value):
        return ""
    return value if isinstance(value, str) else f"{value:.10g}"


def _parse(field: str, text: str) -> Any:
    """What the user typed for a field. A blank gives None."""
    if field == "soil":
        return text.strip() or None
    try:
        number = _PARSERS.get(field, parse_number)(text)
    except ValueError:
        raise InputError(
            tr('"{value}" in the column {column} cannot be read.', value=text, column=tr(FIELDS[field].label))
        ) from None
    return None if math.isnan(number) else number
