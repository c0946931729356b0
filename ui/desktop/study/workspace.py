"""The study that is open in this QGIS: its link to the project, its layers, and its recalculation."""

from __future__ import annotations

from collections.abc import Callable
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
from ...study.properties import PROJECT_KEY, PROJECT_SCOPE
from ...study.recalculation import Recalculation, study_warnings
from ...study.setup import ensure_ponds
from ...study.steps import Step
from ...study.study_file import Study, file_name

_ZOOM_DELAY_MS = 200
_ZOOM_MARGIN_DEGREES = 0.002


def project_file(study: Study) -> Path:
    """The QGIS project in a study's folder, or else the path that a new one should have."""
    existing_files = sorted(study.folder.glob("*.qg[sz]"))
    return existing_files[0] if existing_files else study.folder / f"{file_name(study.name)}.qgz"


def link_to_project(study: Study, project: QgsProject) -> None:
    """Make the project open the study again next time. An unsaved project will be saved in the study's folder."""
    if not project.fileName() and not project_file(study).exists():
        project.setFileName(str(project_file(study)))
    study_path = project.writePath(study.path.as_posix())
    linked_path, _ = project.readEntry(PROJECT_SCOPE, PROJECT_KEY)
    if linked_path != study_path:
        project.writeEntry(PROJECT_SCOPE, PROJECT_KEY, study_path)


def _message_logger(level: Any) -> Callable[[str], None]:
    return lambda text: QgsMessageLog.logMessage(text, "LiqMap", level, notifyUser=False)


class Workspace(QObject):
    """Holds the open study. `freshness` is None while no study is open, and `running` while none is recalculated."""

    opened = pyqtSignal()
    changed = pyqtSignal()
    progressed = pyqtSignal(int, str)
    """It gives the percentage done, and a description of the running step."""
    message_posted = pyqtSignal(str, bool)
    """It gives a message, and whether that is an error."""

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface = iface
        self._project = QgsProject.instance()
        self.freshness: Freshness | None = None
        self.running: Recalculation | None = None
        self.pending_group_key = ""
        """The scenario or comparison to show as soon as it has been made."""
        self._watched_ponds_id = ""
        self._needs_first_zoom = False
        self._project.cleared.connect(self.close)

    def shut_down(self) -> None:
        self.close()
        self._project.cleared.disconnect(self.close)

    @property
    def study(self) -> Study:
        return self._require_freshness().study

    @property
    def layers(self) -> StudyLayers:
        return StudyLayers(self._require_freshness(), self._project)

    def require_no_mistakes(self) -> None:
        """A form cannot show a value of the wrong type, so the study's file must be corrected first."""
        mistakes = self._require_freshness().mistakes
        if mistakes:
            raise InputError("\n".join(mistakes))

    def _require_freshness(self) -> Freshness:
        if self.freshness is None:
            raise LiqMapError(tr("Make a new study, or open one."))
        return self.freshness

    # Opening and closing

    def open(self, path: Path) -> None:
        """Open a study. If the project is empty, open the study's project too."""
        study = Study.open(path)
        if self.freshness is not None and self.study.folder != study.folder:
            self._leave_current_study(next_study=study)
        if not self._project.mapLayers() and not self._project.fileName() and project_file(study).exists():
            self._iface.addProject(str(project_file(study)))
        self._load(study)

    def resume(self, path: Path) -> None:
        """Open the study that the current project was saved with."""
        try:
            self._load(Study.open(path))
        except LiqMapError as error:
            self.message_posted.emit(str(error), True)

    def close(self) -> None:
        if self.running is not None:
            self.running.step_done.disconnect()
            self.running.ended.disconnect()
            self.running.cancel()
        self.freshness = None
        self.running = None
        self.changed.emit()

    def _leave_current_study(self, next_study: Study) -> None:
        """Leave the study's project too, or saving would write the next study over it."""
        self._save_ponds()
        project_path = Path(self._project.fileName())
        is_studys_project = bool(project_path.name) and project_path.parent.resolve() == self.study.folder
        if is_studys_project and (project_path.exists() or self._project.layoutManager().layouts()):
            # QGIS asks whether to save the project, and the user may cancel.
            if not self._iface.newProject(True):
                raise InputError(
                    tr("{path} was not opened. Open it when you have done with this project.", path=next_study.path)
                )
            return
        self.layers.remove_all()
        if is_studys_project:
            self._project.setFileName("")

    def _load(self, study: Study) -> None:
        self.close()
        project_was_empty = not self._project.mapLayers()
        ensure_ponds(study)
        self.freshness = Freshness(study)
        link_to_project(study, self._project)
        self.layers.update()
        self.refresh()
        self.opened.emit()
        self._needs_first_zoom = project_was_empty or self.layers.holes is None
        self._zoom_to_holes_once()
        warnings = [*self.freshness.mistakes, *study_warnings(self.freshness)]
        self.message_posted.emit("\n".join(warnings), bool(warnings))

    # Following changes

    def save(self) -> None:
        self.study.save()
        self.refresh()

    def refresh(self) -> None:
        """Read the study and its inputs again, because another program may have changed them."""
        if self.freshness is not None and self.running is None:
            earlier_results = self.freshness.results_digest()
            ponds = self.layers.ponds
            has_unsaved_ponds = ponds is not None and ponds.isModified()
            freshness = Freshness(Study.open(self.study.path), has_unsaved_ponds)
            if freshness.mistakes != self.freshness.mistakes:
                self.message_posted.emit("\n".join(freshness.mistakes), True)
            self.freshness = freshness
            self.layers.rename_and_remove_obsolete()
            if freshness.results_digest() != earlier_results:
                self.layers.update(add_missing=False)
            self.layers.mark_stale()
            self._watch_ponds(ponds)
        self.changed.emit()

    def refresh_soon(self) -> None:
        QTimer.singleShot(0, self._refresh_and_post_errors)

    def _refresh_and_post_errors(self) -> None:
        try:
            self.refresh()
        except LiqMapError as error:
            self.message_posted.emit(str(error), True)

    def _watch_ponds(self, ponds: Any) -> None:
        if ponds is not None and ponds.id() != self._watched_ponds_id:
            self._watched_ponds_id = ponds.id()
            ponds.layerModified.connect(self.refresh_soon)
            ponds.editingStopped.connect(self.refresh_soon)

    def _save_ponds(self) -> None:
        ponds = self.layers.ponds
        if ponds is not None:
            save_edits(ponds)

    # Recalculating

    def recalculate(self) -> None:
        """Start to bring the study up to date in the background."""
        if self.running is not None:
            return
        self._save_ponds()
        self.refresh()
        feedback = Feedback(
            info=_message_logger(Qgis.MessageLevel.Info), warn=_message_logger(Qgis.MessageLevel.Warning)
        )
        self.running = Recalculation(self._require_freshness(), feedback, self)
        self.running.progressed.connect(self.progressed)
        self.running.step_done.connect(self._on_step_done)
        self.running.ended.connect(self._on_recalculation_ended)
        self.changed.emit()
        self.running.start_next_step()

    def cancel(self) -> None:
        if self.running is not None:
            self.running.cancel()

    def _on_step_done(self, step: Step) -> None:
        self.layers.update(step.table.path)
        self._zoom_to_holes_once()
        self._show_pending_group()

    def _on_recalculation_ended(self, error_message: str) -> None:
        self.running = None
        self._refresh_and_post_errors()
        warnings = [] if self.freshness is None else study_warnings(self.freshness)
        if error_message:
            self.message_posted.emit(error_message, True)
        else:
            self.message_posted.emit("\n".join([tr("Everything is up to date."), *warnings]), bool(warnings))

    # What the map shows

    def show(self, group_key: str) -> None:
        """Show only one scenario, by its folder, or one comparison, by its key."""
        if self.study.scenario(group_key) and self.study.values["shown"] != group_key:
            self.study.values["shown"] = group_key
            self.study.save()
        self.layers.show_only_group(group_key)

    def show_when_made(self, group_key: str) -> None:
        """Show a scenario or comparison once it has layers. Until then the earlier map stays on the screen."""
        self.pending_group_key = group_key
        self._show_pending_group()

    def _show_pending_group(self) -> None:
        if self.pending_group_key and self.layers.has_group(self.pending_group_key):
            self.show(self.pending_group_key)
            self.pending_group_key = ""
        self.changed.emit()

    def _zoom_to_holes_once(self) -> None:
        """Zoom when the boreholes are first shown. A project with only this study also gets their plane zone."""
        holes = self.layers.holes
        if not self._needs_first_zoom or holes is None:
            return
        self._needs_first_zoom = False
        extent = holes.extent()
        holes_crs = holes.crs()
        has_only_this_study = all(self.layers.owns(layer) for layer in self._project.mapLayers().values())

        def zoom() -> None:
            if has_only_this_study:
                self._project.setCrs(nearest_plane_zone(extent.center().x(), extent.center().y()))
            to_project = QgsCoordinateTransform(holes_crs, self._project.crs(), self._project)
            self._iface.mapCanvas().setExtent(to_project.transformBoundingBox(extent.buffered(_ZOOM_MARGIN_DEGREES)))
            self._iface.mapCanvas().refresh()

        # It must come after QGIS has given a new project the CRS and the extent of its first layer.
        QTimer.singleShot(_ZOOM_DELAY_MS, zoom)
