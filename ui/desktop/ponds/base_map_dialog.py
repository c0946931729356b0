"""The dialog that edits the list of base maps."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QLabel, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from ....liq_core.errors import InputError
from ....liq_core.text import tr
from ...layers.base_maps import BaseMap, built_in_maps, save_maps, saved_maps

_NAME_COLUMN = 0
_URL_COLUMN = 2
_BLANK_MAP = BaseMap("", "", "", 0, 18, "")
_BLANK_ROW_COUNT = 3


class BaseMapDialog(QDialog):
    """A table with a row for each base map, and a column for each field of `BaseMap`."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("List of base maps"))
        self.table = QTableWidget(0, len(BaseMap._fields))
        self.table.setHorizontalHeaderLabels(
            [tr("Name"), tr("Era"), tr("XYZ address"), tr("Minimum zoom"), tr("Maximum zoom"), tr("Credit and terms")]
        )
        self.message = QLabel(tr("Type in a blank row to add a map. Clear a row's name and address to remove it."))
        self.message.setTextFormat(Qt.TextFormat.PlainText)
        Button = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel | Button.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(Button.RestoreDefaults).clicked.connect(lambda: self._fill_table(built_in_maps()))
        layout = QVBoxLayout(self)
        for widget in (self.table, self.message, buttons):
            layout.addWidget(widget)
        self._fill_table(saved_maps())
        self.resize(1000, 420)

    def accept(self) -> None:
        """Save the list and close. If a row is wrong, show why and stay open."""
        rows = [self._texts_in_row(row) for row in range(self.table.rowCount())]
        filled_rows = [texts for texts in rows if texts[_NAME_COLUMN].strip() or texts[_URL_COLUMN].strip()]
        try:
            save_maps([BaseMap.from_row(texts) for texts in filled_rows])
        except InputError as error:
            self.message.setText(str(error))
        else:
            super().accept()

    def _texts_in_row(self, row: int) -> list[str]:
        return [self.table.item(row, column).text() for column in range(self.table.columnCount())]

    def _fill_table(self, base_maps: list[BaseMap]) -> None:
        rows = base_maps + [_BLANK_MAP] * _BLANK_ROW_COUNT
        self.table.setRowCount(len(rows))
        for row, base_map in enumerate(rows):
            for column, value in enumerate(base_map):
                self.table.setItem(row, column, QTableWidgetItem(str(value)))
        self.table.resizeColumnsToContents()
