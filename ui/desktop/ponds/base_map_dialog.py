"""The editor of the list of base maps."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QLabel, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from ....liq_core.errors import InputError
from ....liq_core.text import tr
from ...layers.base_maps import BaseMap, built_in_maps, save_maps, saved_maps

_SPARE_ROWS = 3


class BaseMapDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("List of base maps"))
        self.table = QTableWidget(0, len(BaseMap._fields))
        self.table.setHorizontalHeaderLabels(
            [tr("Name"), tr("Era"), tr("XYZ address"), tr("Least zoom"), tr("Most zoom"), tr("Credit and terms")]
        )
        self.note = QLabel(tr("Type in a blank row to add a map. Clear a row's name and address to remove it."))
        self.note.setTextFormat(Qt.TextFormat.PlainText)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel | kinds.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(kinds.RestoreDefaults).clicked.connect(lambda: self._fill(built_in_maps()))
        layout = QVBoxLayout(self)
        for widget in (self.table, self.note, buttons):
            layout.addWidget(widget)
        self._fill(saved_maps())
        self.resize(1000, 420)

    def accept(self) -> None:
        rows = [
            [self.table.item(row, column).text() for column in range(self.table.columnCount())]
            for row in range(self.table.rowCount())
        ]
        try:
            save_maps([BaseMap.from_row(row) for row in rows if row[0].strip() or row[2].strip()])
        except InputError as error:
            self.note.setText(str(error))
        else:
            super().accept()

    def _fill(self, maps: list[BaseMap]) -> None:
        rows = [*maps, *[BaseMap("", "", "", 0, 18, "")] * _SPARE_ROWS]
        self.table.setRowCount(len(rows))
        for row, base in enumerate(rows):
            for column, value in enumerate(base):
                self.table.setItem(row, column, QTableWidgetItem(str(value)))
        self.table.resizeColumnsToContents()
