"""The window for reviewing a study's boreholes: the list, one borehole's form, and its chart."""

from __future__ import annotations

import datetime
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from qgis.core import QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.gui import QgsMapToolEmitPoint, QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QCloseEvent
from qgis.PyQt.QtWidgets import QSplitter, QVBoxLayout, QWidget

from ....liq_core.boreholes.corrections import Correction, current_corrections, read_history, write_history
from ....liq_core.boreholes.hole_finder import HoleFinder
from ....liq_core.boreholes.surroundings import holes_and_surroundings
from ....liq_core.errors import InputError
from ....liq_core.feedback import SILENT
from ....liq_core.text import tr
from ...layers.crs import jgd2011
from ...layers.engine_inputs import boreholes_of, with_source_files
from ...layers.reading import Layer
from ...layers.reprojection import Reprojection
from ...study.setup import require_corrections
from .. import widgets
from ..study.workspace import Workspace
from .hole_form import HoleForm
from .hole_list import HoleList, holes_for_review
from .hole_view import HoleView
from .panel import point_marks
from .visible_scenario import visible_scenario_at

_CLOSE_UP_SCALE = 5000


class ReviewWindow(QWidget):
    def __init__(self, iface: Any, workspace: Workspace) -> None:
        super().__init__(iface.mainWindow(), Qt.WindowType.Window)
        self._canvas = iface.mapCanvas()
        self._workspace = workspace
        self._loaded_results_digest = ""
        self._hole_id: str | None = None
        self._has_unsaved_edits = False
        require_corrections(workspace.study)
        self._load_if_recalculated()
        self.setWindowTitle(tr("Review and correct boreholes"))
        self.holes = HoleList()
        self.form = HoleForm(self._start_moving)
        self.view = HoleView(with_controls=False)
        self.source_and_problems = widgets.MessageLabel()
        self.status = widgets.MessageLabel()
        self.save = widgets.button(tr("Save the correction"), self._save)
        self.undo = widgets.button(tr("Undo the last one"), self._undo)
        self.zoom = widgets.button(tr("Show on the map"), self._zoom)
        self._mark = point_marks(self._canvas, QgsRubberBand.IconType.ICON_BOX, 16)
        self._move_tool = QgsMapToolEmitPoint(self._canvas)
        self._lay_out()
        self.holes.hole_chosen.connect(self._on_hole_chosen)
        self.holes.table.doubleClicked.connect(lambda: self._zoom())
        self.form.edited.connect(self._on_edited)
        self._move_tool.canvasClicked.connect(self._on_position_clicked)
        self._show_list()
        self.holes.table.selectRow(0)

    def _lay_out(self) -> None:
        buttons = widgets.row(self.zoom, self.undo, self.save)
        editor = widgets.column(self.source_and_problems, self.form, buttons, stretch=self.form)
        splitter = QSplitter()
        for widget in (self.holes, editor, self.view):
            splitter.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.status)
        self.resize(1220, 500)
        widgets.close_on_escape(self)
        splitter.setSizes([370, 500, 350])

    def shut_down(self) -> None:
        self._has_unsaved_edits = False
        self.close()
        self._canvas.scene().removeItem(self._mark)
        self.deleteLater()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._has_unsaved_edits and not self._save():
            # The window stays open to show the error. Closing it again gives up the edits.
            self._has_unsaved_edits = False
            event.ignore()
            return
        self._mark.hide()
        self._canvas.unsetMapTool(self._move_tool)

    def refresh(self) -> None:
        with self.status.showing_errors():
            if not self._load_if_recalculated():
                return
            self._show_list()
            if not self._has_unsaved_edits:
                hole_ids = self._hole_table.index
                self._show_hole(self._hole_id if self._hole_id in hole_ids else hole_ids[0])

    def _load_if_recalculated(self) -> bool:
        """Read the imported logs, unless the study's results are as they were last time. Returns whether it read."""
        freshness = self._workspace.freshness
        if freshness is None or not freshness.steps or not freshness.steps.imported.table.path.exists():
            raise InputError(tr("The logs are not imported yet. Press Recalculate."))
        if freshness.results_digest() == self._loaded_results_digest:
            return False
        self._loaded_results_digest = freshness.results_digest()
        layer = QgsVectorLayer(freshness.steps.imported.table.source, "", "ogr")
        logs = Layer(layer, feedback=SILENT)
        intervals = with_source_files(logs, boreholes_of(logs, SILENT)).intervals
        self._finder = HoleFinder(intervals)
        holes, surroundings = holes_and_surroundings(intervals)
        self._hole_table = holes_for_review(freshness, holes.assign(neighbour_flags=surroundings.flags))
        return True

    def _read_history(self) -> list[Correction]:
        # A new file must not take the place of one that has gone missing.
        require_corrections(self._workspace.study)
        path = self._workspace.study.corrections_path
        return read_history(path) if path.exists() else []

    def _corrections_by_hole(self) -> dict[str, Correction]:
        return current_corrections(self._read_history(), self._finder).by_hole

    def _positions_in_history(self, history: list[Correction]) -> list[int]:
        """Where the current borehole's corrections stand in the history."""
        return [
            position
            for position, correction in enumerate(history)
            if self._finder.find(correction.hole).hole_id == self._hole_id
        ]

    def _imported_intervals(self) -> pd.DataFrame:
        """The current borehole's intervals, before any correction."""
        return self._finder.rows_of(self._hole_id or "").reset_index(drop=True)

    def _show_list(self) -> None:
        self.holes.show_holes(self._hole_table, self._corrections_by_hole(), self._hole_id)

    def _on_hole_chosen(self, hole_id: str) -> None:
        if hole_id == self._hole_id:
            return
        # Edits are saved on leaving a borehole. If they cannot be saved, it stays selected.
        if not self._has_unsaved_edits or self._save():
            self.status.show_message("")
            self._show_hole(hole_id)
        self.holes.select(self._hole_id)

    def _show_hole(self, hole_id: str | None) -> None:
        hole = self._hole_table.loc[hole_id]
        self._hole_id = hole_id
        self._has_unsaved_edits = False
        with self.status.showing_errors():
            correction = self._corrections_by_hole().get(hole_id or "")
            intervals = self._imported_intervals()
            if correction is not None:
                intervals = correction.applied_to(intervals).sort_values("bottom_m", kind="stable")
            self.source_and_problems.show_lines(
                text for text in (hole["source"], hole["cause"]) if isinstance(text, str)
            )
            self.form.show_hole(intervals, correction)
            self.undo.setEnabled(bool(self._positions_in_history(self._read_history())))
            self._draw_chart()
        self.save.setEnabled(False)

    def _on_edited(self) -> None:
        self._has_unsaved_edits = True
        self.save.setEnabled(True)
        self.status.show_message("")
        with self.status.showing_errors():
            self._draw_chart()

    def _draw_chart(self) -> None:
        """Assess the borehole as the form now has it, and mark its position on the map."""
        imported = self._imported_intervals()
        hole = self.form.correction(imported).apply_and_check(imported)
        lon, lat = hole.intervals[["lon", "lat"]].iloc[0]
        self._mark.setToGeometry(QgsGeometry.fromPointXY(QgsPointXY(lon, lat)), jgd2011())
        self._mark.show()
        neighbour_flags = int(self._hole_table["neighbour_flags"][self._hole_id])
        self.view.show_hole(hole, neighbour_flags, visible_scenario_at(self._canvas.layers(), lon, lat))

    def _save(self) -> bool:
        """Returns False, and shows the error, if the correction cannot be saved."""
        with self.status.showing_errors():
            imported = self._imported_intervals()
            correction = self.form.correction(imported, datetime.date.today().isoformat())
            if correction.excluded and not correction.why:
                raise InputError(tr("Give the reason for excluding the borehole."))
            # This raises an error if the corrected log could not be used.
            correction.apply_and_check(imported)
            correction = replace(correction, duplicate_count=self._finder.count_duplicates(correction.hole))
            self._write_history([*self._read_history(), correction])
            self.status.show_message(tr("The correction is saved. Recalculate to put it on the map."))
            return True
        return False

    def _undo(self) -> None:
        with self.status.showing_errors():
            history = self._read_history()
            del history[self._positions_in_history(history)[-1]]
            self._write_history(history)
            self.status.show_message(tr("The correction is undone. Recalculate to take it off the map."))

    def _write_history(self, history: list[Correction]) -> None:
        write_history(self._workspace.study.corrections_path, history)
        self._show_hole(self._hole_id)
        self._show_list()
        self._workspace.refresh()

    def _canvas_reprojection(self) -> Reprojection:
        return Reprojection(self._canvas.mapSettings().destinationCrs(), "")

    def _zoom(self) -> None:
        with self.status.showing_errors():
            imported = self._imported_intervals()
            corrected = self.form.correction(imported).applied_to(imported)
            x, y = self._canvas_reprojection().from_lonlat(corrected[["lon", "lat"]].to_numpy(float)[:1])[0]
            self._canvas.setCenter(QgsPointXY(x, y))
            self._canvas.zoomScale(min(self._canvas.scale(), _CLOSE_UP_SCALE))

    def _start_moving(self) -> None:
        self._canvas.setMapTool(self._move_tool)
        self.status.show_message(tr("Click the borehole's true position on the map."))

    def _on_position_clicked(self, point: QgsPointXY) -> None:
        self._canvas.unsetMapTool(self._move_tool)
        lon, lat = self._canvas_reprojection().to_lonlat(np.array([[point.x(), point.y()]]))[0]
        self.form.move_to(lon, lat)
        self.raise_()
