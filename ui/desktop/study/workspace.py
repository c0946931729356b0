"""The study that is open in this QGIS: its tie to the project, its layers, and its recalculation."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsCoordinateTransform, QgsMessageLog, QgsProject
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ....liq_core.errors import InputError, LiqMapError
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...layers.crs import nearest_plane_zone
from ...layers.pond_layer import save_edits
from ...study.freshness import Freshness
from ...study.layers import StudyLayers
from ...study.plan import Step
from ...study.properties import PROJECT_KEY, PROJECT_SCOPE
from ...study.recalculation import Recalculation, lost_inputs
from ...study.setup import ensure_ponds
from ...study.study_file import Study, file_name

_SETTLE_MS = 200


def project_file(study: Study) -> Path:
    return next(iter(sorted(study.folder.glob("*.qg[sz]"))), study.folder / f"{file_name(study.name)}.qgz")


def link_to_project(study: Study, project: QgsProject) -> None:
    """So that the project opens the study again, and an unsaved one is saved inside it."""
    if not project.fileName() and not project_file(study).exists():
        project.setFileName(str(project_file(study)))
    if project.readEntry(PROJECT_SCOPE, PROJECT_KEY)[0] != (path := project.writePath(study.path.as_posix())):
        project.writeEntry(PROJECT_SCOPE, PROJECT_KEY, path)


def _log(level: Any) -> Any:
    return lambda text: QgsMessageLog.logMessage(text, "LiqMap", level, notifyUser=False)


class Workspace(QObject):
    opened = pyqtSignal()
    changed = pyqtSignal()
    progressed = pyqtSignal(int, str)
    message_posted = pyqtSignal(str, bool)
    """A message, and whether it is a complaint."""

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface, self._project = iface, QgsProject.instance()
        self.freshness: Freshness | None = None
        self.running: Recalculation | None = None
        self._watched, self.to_show, self._wants_view = "", "", False
        self._project.cleared.connect(self.close)

    def shut_down(self) -> None:
        self.close()
        self._project.cleared.disconnect(self.close)

    @property
    def study(self) -> Study:
        if self.freshness is None:
            raise LiqMapError(tr("Make a new study, or open one."))
        return self.freshness.study

    @property
    def layers(self) -> StudyLayers:
        return StudyLayers(self.freshness or Freshness(self.study), self._project)

    def open(self, path: Path) -> None:
        study = Study.open(path)
        self._leave_for(study)
        if not self._project.mapLayers() and not self._project.fileName() and project_file(study).exists():
            self._iface.addProject(str(project_file(study)))
        self._take_up(study)

    def _leave_for(self, study: Study) -> None:
        """Another study's project is closed, or saving would write this study over it."""
        if self.freshness is None or self.study.folder == study.folder:
            return
        self._save_ponds()
        file = Path(self._project.fileName())
        is_its_own = file.parent.resolve() == self.study.folder and file.name
        if is_its_own and (file.exists() or self._project.layoutManager().layouts()):
            if not self._iface.newProject(True):
                raise InputError(
                    tr("{path} was not opened. Open it when you have done with this project.", path=study.path)
                )
            return
        self.layers.remove()
        if is_its_own:
            self._project.setFileName("")

    def _take_up(self, study: Study) -> None:
        self.close()
        was_empty = not self._project.mapLayers()
        ensure_ponds(study)
        self.freshness = Freshness(study)
        link_to_project(study, self._project)
        self.layers.update()
        self.refresh()
        self.opened.emit()
        self._wants_view = was_empty or self.layers.holes is None
        self._settle_view()
        self.message_posted.emit("\n".join(lost := lost_inputs(self.freshness)), bool(lost))

    def close(self) -> None:
        if self.running is not None:
            self.running.step_done.disconnect()
            self.running.ended.disconnect()
            self.running.cancel()
        self.freshness = self.running = None
        self.changed.emit()

    def save(self) -> None:
        """After a change to the study."""
        self.study.save()
        self.refresh()

    def refresh(self) -> None:
        """Read the study and its inputs again: another program may have changed them."""
        if self.freshness is not None and self.running is None:
            before, ledger = self.freshness.results_digest(), Freshness(Study.open(self.study.path))
            ponds = self.layers.layer("ponds")
            ledger.ponds_unsaved = ponds is not None and ponds.isModified()
            ledger.next_step()  # raises if a setting is not known
            self.freshness = ledger
            self.layers.tidy()
            if ledger.results_digest() != before:
                self.layers.update(add=False)
            self.layers.mark_stale()
            self._watch(ponds)
        self.changed.emit()

    def recalculate(self) -> None:
        if self.running is not None:
            return
        self._save_ponds()
        self.refresh()
        ensure_ponds(self.study)
        feedback = Feedback(info=_log(Qgis.MessageLevel.Info), warn=_log(Qgis.MessageLevel.Warning))
        self.running = Recalculation(self.freshness or Freshness(self.study), feedback, self)
        self.running.progressed.connect(self.progressed)
        self.running.step_done.connect(self._step_done)
        self.running.ended.connect(self._ended)
        self.changed.emit()
        self.running.start()

    def cancel(self) -> None:
        if self.running is not None:
            self.running.cancel()

    def show(self, key: str) -> None:
        """A scenario by its folder, or a comparison."""
        if self.study.scenario(key) and self.study.values["shown"] != key:
            self.study.values["shown"] = key
            self.study.save()
        self.layers.show(key)

    def show_when_made(self, key: str) -> None:
        """Until then the earlier map stays, so that the screen is not left empty."""
        self.to_show = key
        self._show_if_made()

    def _show_if_made(self) -> None:
        if self.to_show and self.layers.has(self.to_show):
            self.show(self.to_show)
            self.to_show = ""
        self.changed.emit()

    def _save_ponds(self) -> None:
        if (ponds := self.layers.layer("ponds")) is not None:
            save_edits(ponds)

    def _watch(self, ponds: Any) -> None:
        if ponds is not None and ponds.id() != self._watched:
            self._watched = ponds.id()
            for signal in (ponds.layerModified, ponds.editingStopped):
                signal.connect(self.refresh_soon)

    def refresh_soon(self) -> None:
        QTimer.singleShot(0, self._refresh_quietly)

    def _refresh_quietly(self) -> None:
        try:
            self.refresh()
        except LiqMapError as error:
            self.message_posted.emit(str(error), True)

    def _step_done(self, step: Step) -> None:
        self.layers.update(step.table.path)
        self._settle_view()
        self._show_if_made()

    def _ended(self, complaint: str) -> None:
        self.running = None
        self._refresh_quietly()
        lost = lost_inputs(self.freshness) if self.freshness else []
        self.message_posted.emit(
            complaint or "\n".join([tr("Everything is up to date."), *lost]), bool(complaint or lost)
        )

    def resume(self, path: Path) -> None:
        """Open the study that the current project was saved with."""
        try:
            self._take_up(Study.open(path))
        except LiqMapError as error:
            self.message_posted.emit(str(error), True)

    def _settle_view(self) -> None:
        """Once, when the holes first arrive."""
        holes = self.layers.holes
        if not self._wants_view or holes is None:
            return
        self._wants_view, extent, source = False, holes.extent(), holes.crs()
        is_alone = all(self.layers.owns(layer) for layer in self._project.mapLayers().values())

        def settle() -> None:
            if is_alone:
                self._project.setCrs(nearest_plane_zone(extent.center().x(), extent.center().y()))
            view = QgsCoordinateTransform(source, self._project.crs(), self._project).transformBoundingBox(
                extent.buffered(0.002)
            )
            self._iface.mapCanvas().setExtent(view)
            self._iface.mapCanvas().refresh()

        # After QGIS has given a new project its first layer's CRS and extent.
        QTimer.singleShot(_SETTLE_MS, settle)
