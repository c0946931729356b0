"""What an import will read: the sheet, its columns, the first hole as a log, and where it lies."""

from __future__ import annotations

import math
from functools import partial
from pathlib import Path

from qgis import utils
from qgis.core import QgsGeometry, QgsPointXY
from qgis.PyQt.QtCore import QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QLabel, QPlainTextEdit, QVBoxLayout, QWidget

from ....liq_core.boreholes.positions import TableCrs
from ....liq_core.boreholes.preview import Preview, preview_import
from ....liq_core.boreholes.problems import describe_problem
from ....liq_core.boreholes.soil_table import SoilTable
from ....liq_core.boreholes.tables.column_corrections import ColumnCorrections, format_corrections, sheet_key
from ....liq_core.errors import LiqMapError
from ....liq_core.geometry.datum import datum_name
from ....liq_core.text import tr
from ...documents.charts.hole_chart import log_chart
from ...layers.crs import jgd2011
from ...layers.reprojection import Reprojection
from .. import widgets
from ..holes.chart import Chart
from .columns_view import ColumnsView

_TYPING_MS = 300
_MOST_PROBLEMS = 20


class ImportPreview(QWidget):
    corrected = pyqtSignal(str)
    """All the corrections, as the parameter COLUMNS takes them."""

    def __init__(self) -> None:
        super().__init__()
        self.result: Preview | None = None
        self._path, self._columns = "", ""
        self._crs: TableCrs | None = None
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._read)
        self.sheets, self.columns, self.chart = widgets.narrow_combo(QComboBox()), ColumnsView(), Chart()
        self.hole, self.problems = widgets.MessageLabel(), QPlainTextEdit()
        self._find = widgets.button(tr("Show on the map"), self._show_on_map)
        self.problems.setReadOnly(True)
        self.chart.setMinimumSize(260, 190)
        self.sheets.currentIndexChanged.connect(self._show_columns)
        self.columns.corrected.connect(self._correct)
        self._sheet_row = widgets.row(QLabel(tr("Sheet")), self.sheets)
        below = QHBoxLayout()
        below.addWidget(self.chart, 1)
        below.addWidget(widgets.column(self.hole, self._find, self.problems, stretch=self.problems), 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._sheet_row)
        layout.addWidget(self.columns, 3)
        layout.addLayout(below, 2)
        self._read()

    def set_input(self, path: str, crs: TableCrs | None, columns: str) -> None:
        self._path, self._crs, self._columns = path, crs, columns
        self._timer.start(_TYPING_MS)

    def _read(self) -> None:
        self.result, soils = None, SoilTable.read()
        self.hole.show_message(tr("Choose a folder or a file to see how it is read."))
        if self._path:
            with self.hole.showing_errors():
                self.result = preview_import(Path(self._path), self._crs, self._columns, soils)
                self._describe(self.result)
        rows = self.result.first_hole.to_dict("records") if self.result else []
        self.chart.show_drawing(partial(log_chart, rows, soils) if rows else None)
        self._find.setEnabled(bool(rows) and utils.iface is not None)
        listed = self.result.problems.drop_duplicates("cause").head(_MOST_PROBLEMS).itertuples() if self.result else ()
        self.problems.setPlainText("\n".join(map(describe_problem, listed)) or tr("No problem so far.") * bool(rows))
        chosen = self.sheets.currentText()
        self.sheets.clear()
        self.sheets.addItems([reading.sheet.source for reading in (self.result.readings if self.result else ())])
        self.sheets.setCurrentIndex(max(self.sheets.findText(chosen), 0))
        for widget in (self._sheet_row, self.columns):
            widget.setVisible(self.sheets.count() > 0 or not rows)

    def _describe(self, seen: Preview) -> None:
        if not len(seen.first_hole):
            self.hole.show_message(
                tr("No hole can be read yet. Correct the columns above, or the file."), complaint=True
            )
            return
        hole, end = seen.first_hole.iloc[0], seen.first_hole["bottom_m"].max()
        water, height = (
            tr("unknown") if math.isnan(hole[name]) else f"{hole[name]:.2f} m" for name in ("gwl_m", "elev_m")
        )
        lines = (
            tr(
                "The first hole of {count:,} files: {name}",
                count=seen.file_count,
                name=hole["bh_name"] or hole["bh_id"],
            ),
            tr("{lon:.5f}° E, {lat:.5f}° N ({datum})", datum=datum_name(), lon=hole["lon"], lat=hole["lat"]),
            tr("Length {end:.2f} m, water depth {water}, collar (T.P.) {height}", end=end, water=water, height=height),
        )
        self.hole.show_message("\n".join(lines))

    def _show_columns(self, index: int) -> None:
        self.columns.show_reading(self.result.readings[index] if self.result and index >= 0 else None)

    def _correct(self, column: str, header: str) -> None:
        if self.result is None:
            return
        reading = self.result.readings[self.sheets.currentIndex()]
        own = [column.header for column in reading.columns]
        # 深度 may be one thing in the sheet of tests, and another in that of strata.
        others = [[column.header for column in other.columns] for other in self.result.readings]
        if sheet_key(reading.sheet) and any(column in other and other != own for other in others):
            column = f"{sheet_key(reading.sheet)}!{column}"
        try:
            entries = ColumnCorrections(self._columns).entries
        except LiqMapError:
            entries = {}
        self.set_input(self._path, self._crs, format_corrections({**entries, column: header}))
        self.corrected.emit(self._columns)

    def _show_on_map(self) -> None:
        if self.result is not None:
            canvas, lonlat = utils.iface.mapCanvas(), self.result.first_hole[["lon", "lat"]].to_numpy(float)[:1]
            crs = canvas.mapSettings().destinationCrs()
            if crs.isValid():
                canvas.setCenter(QgsPointXY(*Reprojection(crs, "").from_lonlat(lonlat)[0]))
                canvas.refresh()
            canvas.flashGeometries([QgsGeometry.fromPointXY(QgsPointXY(*lonlat[0]))], jgd2011())
