"""Reviewing a study's holes: the list, one hole's form, and its chart under the scenario on show."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np
import pandas as pd
from qgis.core import QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.gui import QgsMapToolEmitPoint, QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QCloseEvent
from qgis.PyQt.QtWidgets import QSplitter, QVBoxLayout, QWidget

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.boreholes.corrections import (
    Correction,
    corrections_in_force,
    find_corrected_hole_id,
    read_history,
    write_history,
)
from ....liq_core.boreholes.surroundings import holes_and_surroundings
from ....liq_core.errors import InputError
from ....liq_core.feedback import SILENT
from ....liq_core.text import tr
from ...layers.crs import jgd2011
from ...layers.engine_inputs import boreholes_of, with_source_files
from ...layers.reading import Layer
from ...layers.reprojection import Reprojection
from .. import widgets
from ..study.workspace import Workspace
from .hole_form import HoleForm
from .hole_list import HoleList, hole_facts
from .hole_view import HoleView
from .panel import point_marks
from .visible_scenario import visible_scenario_at

_CLOSE_UP = 5000


class ReviewWindow(QWidget):
    def __init__(self, iface: Any, workspace: Workspace) -> None:
        super().__init__(iface.mainWindow(), Qt.WindowType.Window)
        self._canvas, self._workspace, self._seen = iface.mapCanvas(), workspace, ""
        self._hole: str | None = None
        self._imported: Boreholes | None = None
        self._is_edited = False
        self.refresh_data()
        self.setWindowTitle(tr("Review and correct holes"))
        self.holes, self.form, self.view = HoleList(), HoleForm(self._start_moving), HoleView(with_controls=False)
        self.about, self.status = widgets.MessageLabel(), widgets.MessageLabel()
        self.save, self.undo, self.zoom = (
            widgets.button(text, action)
            for text, action in (
                (tr("Save the correction"), self._save),
                (tr("Undo the last one"), self._undo),
                (tr("Show on the map"), self._zoom),
            )
        )
        self._ring, self._mover = (
            point_marks(self._canvas, QgsRubberBand.IconType.ICON_BOX, 16),
            QgsMapToolEmitPoint(self._canvas),
        )
        self._editor = widgets.column(
            self.about, self.form, widgets.row(self.zoom, self.undo, self.save), stretch=self.form
        )
        parts = QSplitter()
        for part in (self.holes, self._editor, self.view):
            parts.addWidget(part)
        layout = QVBoxLayout(self)
        layout.addWidget(parts, 1)
        layout.addWidget(self.status)
        self.resize(1220, 500)
        widgets.close_on_escape(self)
        parts.setSizes([370, 500, 350])
        self.holes.chosen.connect(self._choose)
        self.holes.table.doubleClicked.connect(lambda: self._zoom())
        self.form.edited.connect(self._edited)
        self._mover.canvasClicked.connect(self._moved)
        self._list()
        self.holes.table.selectRow(0)

    def shut_down(self) -> None:
        self._is_edited = False
        self.close()
        self._canvas.scene().removeItem(self._ring)
        self.deleteLater()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._is_edited and not self._save():
            self._is_edited = False  # closing again gives the edits up
            event.ignore()
            return
        self._ring.hide()
        self._canvas.unsetMapTool(self._mover)

    def refresh_data(self) -> bool:
        """Whether the study has been recalculated since this was last asked."""
        ledger = self._workspace.freshness
        if ledger is None or "imported" not in ledger.steps or not ledger.steps["imported"].table.path.exists():
            raise InputError(tr("The logs are not imported yet. Press Recalculate."))
        if ledger.results_digest() == self._seen:
            return False
        self._seen, source = ledger.results_digest(), QgsVectorLayer(ledger.steps["imported"].table.source, "", "ogr")
        logs = Layer(source, feedback=SILENT)
        self._imported = with_source_files(logs, boreholes_of(logs, SILENT))
        holes, around = holes_and_surroundings(self._imported.intervals)
        self._facts = hole_facts(ledger, holes.assign(around=around.flags))
        return True

    def refresh(self) -> None:
        with self.status.showing_errors():
            if self.refresh_data():
                self._list()
                if not self._is_edited:
                    self._show(self._hole if self._hole in self._facts.index else self._facts.index[0])

    def _history(self) -> list[Correction]:
        path = self._workspace.study.corrections_path
        return read_history(path) if path.exists() else []

    def _list(self) -> None:
        self.holes.show_holes(self._facts, corrections_in_force(self._history(), self._facts), self._hole)

    def _rows(self) -> pd.DataFrame:
        rows = self._imported.intervals if self._imported else pd.DataFrame(columns=["bh_id"])
        return rows[rows["bh_id"] == self._hole].reset_index(drop=True)

    def _choose(self, hole: str) -> None:
        """Edits are saved on leaving a hole. If they cannot be, it stays."""
        if hole != self._hole and self._is_edited and not self._save():
            self.holes.select(self._hole)
        elif hole != self._hole:
            self.status.show_message("")
            self._show(hole)
            self.holes.select(hole)

    def _show(self, hole: str | None) -> None:
        self._hole, self._is_edited, facts = hole, False, self._facts.loc[hole]
        with self.status.showing_errors():
            own = corrections_in_force(self._history(), self._facts).get(hole or "")
            rows = self._rows() if own is None else own.applied_to(self._rows()).sort_values("bottom_m", kind="stable")
            self.about.show_message(
                "\n".join(text for text in (facts["source"], facts["cause"]) if isinstance(text, str))
            )
            self.form.show_hole(rows, own)
            self.undo.setEnabled(bool(self._own(self._history())))
            self._draw()
        self.save.setEnabled(False)

    def _own(self, history: list[Correction]) -> list[int]:
        return [
            index for index, entry in enumerate(history) if find_corrected_hole_id(entry, self._facts) == self._hole
        ]

    def _edited(self) -> None:
        self._is_edited = True
        self.save.setEnabled(True)
        self.status.show_message("")
        with self.status.showing_errors():
            self._draw()

    def _draw(self) -> None:
        hole = self.form.correction(self._rows()).apply_and_check(self._rows())
        lon, lat = hole.intervals[["lon", "lat"]].iloc[0]
        self._ring.setToGeometry(QgsGeometry.fromPointXY(QgsPointXY(lon, lat)), jgd2011())
        self._ring.show()
        self.view.show_hole(
            hole, int(self._facts["around"][self._hole]), visible_scenario_at(self._canvas.layers(), lon, lat)
        )

    def _save(self) -> bool:
        with self.status.showing_errors():
            correction = self.form.correction(self._rows(), datetime.date.today().isoformat())
            if correction.excluded and not correction.why:
                raise InputError(tr("Give the reason for excluding the hole."))
            correction.apply_and_check(self._rows())
            self._keep([*self._history(), correction], tr("The correction is saved. Recalculate to put it on the map."))
            return True
        return False

    def _undo(self) -> None:
        with self.status.showing_errors():
            history = self._history()
            del history[self._own(history)[-1]]
            self._keep(history, tr("The correction is undone. Recalculate to take it off the map."))

    def _keep(self, history: list[Correction], done: str) -> None:
        write_history(self._workspace.study.corrections_path, history)
        self._show(self._hole)
        self._list()
        self._workspace.refresh()
        self.status.show_message(done)

    def _to_canvas(self) -> Reprojection:
        return Reprojection(self._canvas.mapSettings().destinationCrs(), "")

    def _zoom(self) -> None:
        with self.status.showing_errors():
            lonlat = self.form.correction(self._rows()).applied_to(self._rows())[["lon", "lat"]].to_numpy(float)[:1]
            self._canvas.setCenter(QgsPointXY(*self._to_canvas().from_lonlat(lonlat)[0]))
            self._canvas.zoomScale(min(self._canvas.scale(), _CLOSE_UP))

    def _start_moving(self) -> None:
        self._canvas.setMapTool(self._mover)
        self.status.show_message(tr("Click the hole's true position on the map."))

    def _moved(self, point: QgsPointXY) -> None:
        self._canvas.unsetMapTool(self._mover)
        self.form.move_to(*self._to_canvas().to_lonlat(np.array([[point.x(), point.y()]]))[0])
        self.raise_()
