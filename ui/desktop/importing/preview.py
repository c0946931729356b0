"""A preview of an import: the worksheet, how its columns are read, and the first borehole's log and position."""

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
from ....liq_core.boreholes.tables.sheet import TableReading
from ....liq_core.errors import LiqMapError
from ....liq_core.geometry.datum import datum_name
from ....liq_core.text import tr
from ...documents.charts.hole_chart import log_chart
from ...layers.crs import jgd2011
from ...layers.reprojection import Reprojection
from .. import widgets
from ..holes.chart import Chart
from .columns_view import ColumnsView

_TYPING_PAUSE_MS = 300
_MOST_PROBLEMS = 20


class ImportPreview(QWidget):
    corrected = pyqtSignal(str)
    """Sent with all the column corrections, as the parameter COLUMNS takes them."""

    def __init__(self) -> None:
        super().__init__()
        self.result: Preview | None = None
        self._path = ""
        self._crs: TableCrs | None = None
        self._column_corrections = ""
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._read)
        self.sheets = widgets.narrow_combo(QComboBox())
        self.sheets.currentIndexChanged.connect(self._show_columns)
        self.columns = ColumnsView()
        self.columns.corrected.connect(self._correct_column)
        self.chart = Chart()
        self.chart.setMinimumSize(260, 190)
        self.hole = widgets.MessageLabel()
        self.problems = QPlainTextEdit()
        self.problems.setReadOnly(True)
        self._map_button = widgets.button(tr("Show on the map"), self._show_on_map)
        self._sheet_row = widgets.row(QLabel(tr("Sheet")), self.sheets)
        self._lay_out()
        self._read()

    def _lay_out(self) -> None:
        lower_half = QHBoxLayout()
        lower_half.addWidget(self.chart, 1)
        lower_half.addWidget(widgets.column(self.hole, self._map_button, self.problems, stretch=self.problems), 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._sheet_row)
        layout.addWidget(self.columns, 3)
        layout.addLayout(lower_half, 2)

    def set_input(self, path: str, crs: TableCrs | None, column_corrections: str) -> None:
        """The files are read once the user has stopped typing."""
        self._path = path
        self._crs = crs
        self._column_corrections = column_corrections
        self._timer.start(_TYPING_PAUSE_MS)

    def _read(self) -> None:
        self.result = None
        soils = SoilTable.read()
        self.hole.show_message(tr("Choose a folder or a file to see how it is read."))
        if self._path:
            with self.hole.showing_errors():
                self.result = preview_import(Path(self._path), self._crs, self._column_corrections, soils)
                self._describe_first_hole(self.result)
        intervals = [] if self.result is None else self.result.first_hole.to_dict("records")
        has_log = bool(intervals)
        self.chart.show_drawing(partial(log_chart, intervals, soils) if has_log else None)
        self._map_button.setEnabled(has_log and utils.iface is not None)
        self._show_problems(has_log)
        self._list_sheets()
        # XML logs have no worksheets or columns to show.
        for widget in (self._sheet_row, self.columns):
            widget.setVisible(self.sheets.count() > 0 or not has_log)

    def _describe_first_hole(self, result: Preview) -> None:
        if result.first_hole.empty:
            message = tr("No borehole can be read yet. Correct the columns above, or the file.")
            self.hole.show_message(message, is_error=True)
            return
        hole = result.first_hole.iloc[0]
        name = hole["bh_name"] or hole["bh_id"]
        self.hole.show_lines(
            [
                tr("The first borehole of {count:,} files: {name}", count=result.file_count, name=name),
                tr("{lon:.5f}° E, {lat:.5f}° N ({datum})", datum=datum_name(), lon=hole["lon"], lat=hole["lat"]),
                tr(
                    "Length {end:.2f} m, water depth {water}, collar (T.P.) {height}",
                    end=result.first_hole["bottom_m"].max(),
                    water=_metres_or_unknown(hole["gwl_m"]),
                    height=_metres_or_unknown(hole["elev_m"]),
                ),
            ]
        )

    def _show_problems(self, has_log: bool) -> None:
        lines = []
        if self.result is not None:
            problems = self.result.problems.drop_duplicates("cause").head(_MOST_PROBLEMS)
            lines = [describe_problem(problem) for problem in problems.itertuples()]
        if has_log and not lines:
            lines = [tr("No problem so far.")]
        self.problems.setPlainText("\n".join(lines))

    def _list_sheets(self) -> None:
        selected_sheet = self.sheets.currentText()
        self.sheets.clear()
        if self.result is not None:
            self.sheets.addItems([reading.sheet.source for reading in self.result.readings])
        self.sheets.setCurrentIndex(max(self.sheets.findText(selected_sheet), 0))

    def _show_columns(self, sheet_index: int) -> None:
        if self.result is None or sheet_index < 0:
            self.columns.show_reading(None)
        else:
            self.columns.show_reading(self.result.readings[sheet_index])

    def _correct_column(self, header: str, read_as: str) -> None:
        if self.result is None:
            return
        reading = self.result.readings[self.sheets.currentIndex()]
        # 深度 may mean one thing in the worksheet of tests and another in that of strata, so the worksheet is named.
        is_in_another_table = any(
            header in _headers(other) and _headers(other) != _headers(reading) for other in self.result.readings
        )
        if is_in_another_table and sheet_key(reading.sheet):
            header = f"{sheet_key(reading.sheet)}!{header}"
        try:
            corrections = ColumnCorrections(self._column_corrections).entries
        except LiqMapError:
            corrections = {}
        self.set_input(self._path, self._crs, format_corrections({**corrections, header: read_as}))
        self.corrected.emit(self._column_corrections)

    def _show_on_map(self) -> None:
        if self.result is None:
            return
        canvas = utils.iface.mapCanvas()
        lonlat = self.result.first_hole[["lon", "lat"]].to_numpy(float)[:1]
        crs = canvas.mapSettings().destinationCrs()
        if crs.isValid():
            canvas.setCenter(QgsPointXY(*Reprojection(crs, "").from_lonlat(lonlat)[0]))
            canvas.refresh()
        canvas.flashGeometries([QgsGeometry.fromPointXY(QgsPointXY(*lonlat[0]))], jgd2011())


def _headers(reading: TableReading) -> list[str]:
    return [column.header for column in reading.columns]


def _metres_or_unknown(metres: float) -> str:
    return tr("unknown") if math.isnan(metres) else f"{metres:.2f} m"
