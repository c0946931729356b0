"""The study panel: the stages in order, each with its state, and one button that brings them all up to date."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsProject
from qgis.PyQt.QtCore import QEvent, Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import (
    QApplication,
    QComboBox,
    QDockWidget,
    QFileDialog,
    QLabel,
    QMessageBox,
    QProgressBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ....liq_core.errors import CancelledError
from ....liq_core.text import tr
from ...layers.base_maps import ServerCheck, add_base_map, pale_map
from ...layers.crs import jgd2011
from ...study.freshness import Freshness, State
from ...study.overview import StageStatus, stage_statuses
from ...study.plan import comparison_key, comparison_title
from ...study.steps import Stage
from ...study.study_file import FILE_NAME, Study, Values
from .. import widgets
from ..holes.review import ReviewWindow
from .delivery_dialog import DeliveryDialog
from .forms import StudyDialog
from .input_dialogs import AreaDialog, LandDialog, LogsDialog, SettingsDialog
from .scenario_dialogs import ComparisonDialog, ScenarioDialog
from .workspace import Workspace

_BADGE_COLOURS = {State.DONE: "#d6ecff", State.STALE: "#ffd9a0", State.MISSING: "#e4e4e4"}
_MAX_TILE_LATITUDE = 85
"""Web Mercator has no tiles nearer to the poles."""
_MAX_DELIVERY_WARNINGS = 2


class StudyPanel(QDockWidget):
    """Shows the workspace's study, and opens the dialogs that edit it. It computes nothing itself."""

    def __init__(
        self,
        iface: Any,
        workspace: Workspace,
        trace_ponds: Callable[[Any], None],
        open_inspector: Callable[[], None],
        open_sample: Callable[[], None],
    ) -> None:
        super().__init__(tr("Liquefaction study"), iface.mainWindow())
        self.setObjectName("LiqMapStudy")
        self._iface = iface
        self.workspace = workspace
        self.dialog: StudyDialog | None = None
        """The dialog that was opened last."""
        self.review: ReviewWindow | None = None

        self.buttons: dict[str, QToolButton] = {}
        self.badges = {stage: QLabel() for stage in Stage}
        self.details = {stage: widgets.MessageLabel() for stage in Stage}
        self.title = widgets.MessageLabel()
        self.title.setStyleSheet("font-weight: bold")
        self.status = widgets.MessageLabel()
        self.progress = QProgressBar()
        self.map_combo = widgets.narrow_combo(QComboBox())
        """It lists the scenarios and comparisons. Each entry's data is the key of its group of layers."""
        self.recalculate_button = widgets.button(tr("Recalculate"), self._showing_errors(workspace.recalculate))
        self.recalculate_button.setStyleSheet("font-weight: bold; padding: 6px")
        self.cancel_button = widgets.button(tr("Cancel"), workspace.cancel)
        self._sample_button = widgets.button(tr("Try the sample town"), open_sample)
        self._map_row = widgets.row(
            self.map_combo,
            self._add_button("edit", tr("Edit…"), self._edit_scenario),
            self._add_button("copy", tr("Duplicate…"), self._copy_scenario),
            self._add_button("remove", tr("Remove"), self._remove_selected_map),
        )
        self._stage_list = self._make_stage_list(self._make_stage_buttons(trace_ponds, open_inspector))
        self._lay_out()

        self.map_combo.activated.connect(self._showing_errors(self._show_selected_map))
        workspace.changed.connect(self._show_state)
        workspace.message_posted.connect(self.status.show_message)
        workspace.progressed.connect(self._show_progress)
        QgsProject.instance().layerTreeRoot().visibilityChanged.connect(self._follow_layer_panel)
        iface.mainWindow().installEventFilter(self)
        self._show_state()

    def shut_down(self) -> None:
        self._iface.mainWindow().removeEventFilter(self)
        self._close_review()

    def eventFilter(self, _: object, event: QEvent) -> bool:
        """Refresh when QGIS becomes the active window, because the user may have edited the logs in Excel."""
        if event.type() == QEvent.Type.WindowActivate and QApplication.activeModalWidget() is None:
            self.workspace.refresh_soon()
        return False

    # Building the panel

    def _showing_errors(self, action: Callable[[], object]) -> Callable[..., None]:
        """Wrap an action as a slot that clears the status line, and shows any LiqMapError there."""

        def slot(*_: object) -> None:
            self.status.show_message("")
            with self.status.showing_errors():
                action()

        return slot

    def _add_button(self, name: str, text: str, action: Callable[[], object]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.clicked.connect(self._showing_errors(action))
        self.buttons[name] = button
        return button

    def _make_stage_buttons(
        self, trace_ponds: Callable[[Any], None], open_inspector: Callable[[], None]
    ) -> dict[Stage, list[QToolButton]]:
        return {
            Stage.BOREHOLES: [
                self._add_button("logs", tr("Choose…"), lambda: self._edit_study(LogsDialog)),
                self._add_button("review", tr("Review…"), self._open_review),
            ],
            Stage.MESH: [
                self._add_button("area", tr("Set…"), lambda: self._edit_study(AreaDialog)),
                self._add_button("base_map", tr("Base map"), self._add_pale_map),
            ],
            Stage.LAND: [self._add_button("land", tr("Set…"), lambda: self._edit_study(LandDialog))],
            Stage.PONDS: [self._add_button("ponds", tr("Trace"), lambda: trace_ponds(self._ponds_layer()))],
            Stage.SCENARIOS: [
                self._add_button("add", tr("Add…"), lambda: self._edit_study(ScenarioDialog, {})),
                self._add_button("compare", tr("Compare…"), lambda: self._edit_study(ComparisonDialog)),
            ],
            Stage.RESULTS: [
                self._add_button("settings", tr("Set…"), lambda: self._edit_study(SettingsDialog)),
                self._add_button("inspect", tr("Inspect"), open_inspector),
                self._add_button("warnings", tr("Warnings"), self._show_warnings),
            ],
            Stage.DELIVERY: [
                self._add_button("deliver", tr("Write…"), self._deliver),
                self._add_button("delivered", tr("Folder"), self._open_delivery_folder),
            ],
        }

    def _make_stage_list(self, stage_buttons: dict[Stage, list[QToolButton]]) -> QWidget:
        stage_list = QWidget()
        layout = QVBoxLayout(stage_list)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        for number, stage in enumerate(Stage, 1):
            badge = self.badges[stage]
            badge.setAlignment(Qt.AlignmentFlag.AlignCenter)
            badge.setFixedWidth(badge.fontMetrics().horizontalAdvance(tr(State.STALE.value)) + 8)
            self.details[stage].setIndent(badge.width() + 4)
            heading = widgets.row(badge, QLabel(f"{number}. {tr(stage.value)}"), *stage_buttons[stage])
            heading.layout().setStretch(1, 1)
            heading.layout().setSpacing(3)
            layout.addWidget(heading)
            layout.addWidget(self.details[stage])
            if stage is Stage.SCENARIOS:
                layout.addWidget(self._map_row)
            layout.addSpacing(6)
        return stage_list

    def _lay_out(self) -> None:
        head = widgets.row(
            self.title,
            self._add_button("new", tr("New…"), self._new_study),
            self._add_button("open", tr("Open…"), self._open_study),
        )
        head.layout().setStretch(0, 1)
        body = widgets.scrollable_column(self._stage_list, self._sample_button)
        progress_row = widgets.row(self.progress, self.cancel_button)
        self.setWidget(widgets.column(head, body, self.status, progress_row, self.recalculate_button, stretch=body))

    # Showing the state

    def _show_state(self) -> None:
        freshness = self.workspace.freshness
        is_running = self.workspace.running is not None
        self.progress.setVisible(is_running)
        self.cancel_button.setVisible(is_running)
        self._sample_button.setVisible(freshness is None)
        self._stage_list.setVisible(freshness is not None)
        self.recalculate_button.setEnabled(freshness is not None and not is_running)
        for name, button in self.buttons.items():
            button.setEnabled(not is_running or name == "inspect")
        if freshness is None:
            self._show_no_study()
            return
        self._show_study(freshness)
        if self.review is not None and self.review.isVisible() and not is_running:
            self.review.refresh()

    def _show_no_study(self) -> None:
        self.title.setText(tr("Make a new study, or open one."))
        self.title.setToolTip("")
        self._close_review()
        self.status.show_message("")

    def _show_study(self, freshness: Freshness) -> None:
        self.title.setText(freshness.study.name)
        self.title.setToolTip(widgets.plain_tool_tip(str(freshness.study.folder)))
        for stage, status in stage_statuses(freshness).items():
            self._show_stage(stage, status)
        self._fill_map_combo(freshness.study)
        self._follow_layer_panel()

    def _show_stage(self, stage: Stage, status: StageStatus) -> None:
        # A recalculation does not renew a delivery, so an out-of-date one has a different word.
        is_older_delivery = stage is Stage.DELIVERY and status.state is State.STALE
        badge = self.badges[stage]
        badge.setText(tr("Older") if is_older_delivery else tr(status.state.value))
        badge.setStyleSheet(f"background: {_BADGE_COLOURS[status.state]}; color: black; border-radius: 3px")
        self.details[stage].show_message(status.detail)
        self.details[stage].setVisible(bool(status.detail))

    def _fill_map_combo(self, study: Study) -> None:
        self.map_combo.clear()
        for scenario in study.scenarios:
            self.map_combo.addItem(scenario["name"], scenario["folder"])
        for comparison in study.comparisons:
            self.map_combo.addItem(comparison_title(study, comparison), comparison_key(comparison))
        self._map_row.setVisible(bool(study.scenarios))
        self.map_combo.setCurrentIndex(self.map_combo.findData(study.shown_folder))

    def _follow_layer_panel(self) -> None:
        """Select the map that is visible or about to be, and enable the buttons that apply to it."""
        workspace = self.workspace
        if workspace.freshness is None:
            return
        index = self.map_combo.findData(workspace.pending_group_key or workspace.layers.visible_group_key())
        if index >= 0:
            self.map_combo.setCurrentIndex(index)
        is_scenario = bool(self._selected_scenario())
        for name in ("edit", "copy", "compare"):
            self.buttons[name].setEnabled(is_scenario and workspace.running is None)

    def _show_progress(self, percent: int, step_description: str) -> None:
        self.progress.setValue(percent)
        self.status.show_message(step_description)

    # The buttons' actions

    def _open_dialog(self, dialog: StudyDialog, on_accepted: Callable[[], object]) -> None:
        self.dialog = dialog
        dialog.accepted.connect(self._showing_errors(on_accepted))
        dialog.open()

    def _edit_study(self, dialog_class: Any, *arguments: Any) -> None:
        """Open a dialog on the study, and save the study if the dialog is accepted."""
        self.workspace.refresh()
        self.workspace.require_no_mistakes()
        dialog = dialog_class(self, self.workspace.study, *arguments)

        def save() -> None:
            dialog.study.save()
            self.workspace.refresh()
            if self.workspace.freshness is not None and self.workspace.freshness.next_step() is not None:
                self.status.show_message(tr("Press Recalculate to see it on the map."))
            if isinstance(dialog, ScenarioDialog):
                self.workspace.show_when_made(dialog.study.values["shown"])
            elif isinstance(dialog, ComparisonDialog):
                self.workspace.show_when_made(dialog.stored_key)

        self._open_dialog(dialog, save)

    def _new_study(self) -> None:
        dialog = LogsDialog(self, None)

        def open_and_recalculate() -> None:
            if dialog.study is not None:
                dialog.study.save()
                self.workspace.open(dialog.study.path)
                self.workspace.recalculate()

        self._open_dialog(dialog, open_and_recalculate)

    def _open_study(self) -> None:
        file_filter = f"{tr('Liquefaction study')} ({FILE_NAME} *.liqmap)"
        path, _ = QFileDialog.getOpenFileName(self, tr("Open a study"), "", file_filter)
        if path:
            self.workspace.open(Path(path))

    def _selected_scenario(self) -> Values:
        """It is empty if a comparison is selected."""
        return self.workspace.study.scenario(self.map_combo.currentData()) or {}

    def _show_selected_map(self) -> None:
        self.workspace.show_when_made(self.map_combo.currentData())

    def _edit_scenario(self) -> None:
        self._edit_study(ScenarioDialog, self._selected_scenario())

    def _copy_scenario(self) -> None:
        duplicate = {name: value for name, value in self._selected_scenario().items() if name != "folder"}
        duplicate["name"] = tr("{name} (copy)", name=duplicate["name"])
        self._edit_study(ScenarioDialog, duplicate)

    def _remove_selected_map(self) -> None:
        key = self.map_combo.currentData()
        study = self.workspace.study
        question = tr("Remove “{name}” from the study?", name=self.map_combo.currentText())
        answer = widgets.question_box(self, question, QMessageBox.StandardButton.Cancel).exec()
        if answer != QMessageBox.StandardButton.Ok:
            return
        # The key is that of a scenario or of a comparison, so only one of these two has an effect.
        study.remove_scenario(key)
        study.values["comparisons"] = [other for other in study.comparisons if comparison_key(other) != key]
        self.workspace.save()
        if study.shown_folder is not None:
            self.workspace.show_when_made(study.shown_folder)

    def _ponds_layer(self) -> Any:
        """The layer of old ponds. It is added again if the user has removed it."""
        self.workspace.layers.update(self.workspace.study.ponds_path)
        return self.workspace.layers.ponds

    def _open_review(self) -> None:
        if self.review is None:
            self.review = ReviewWindow(self._iface, self.workspace)
        # It does not follow the study while it is closed.
        self.review.refresh()
        self.review.show()
        self.review.raise_()

    def _close_review(self) -> None:
        if self.review is not None:
            self.review.shut_down()
        self.review = None

    def _add_pale_map(self) -> None:
        """Add GSI's pale map, and report in the status line if its server does not answer."""
        project = QgsProject.instance()
        add_base_map(pale_map(), project)
        to_degrees = QgsCoordinateTransform(project.crs(), jgd2011(), project)
        centre = to_degrees.transform(self._iface.mapCanvas().center())
        if abs(centre.y()) < _MAX_TILE_LATITUDE:
            ServerCheck(
                pale_map(), centre.x(), centre.y(), lambda text: self.status.show_message(text, is_error=True), self
            )

    def _deliver(self) -> None:
        self.workspace.refresh()
        self.workspace.require_no_mistakes()
        dialog = DeliveryDialog(self, self.workspace.study)

        def write() -> None:
            try:
                delivery = dialog.write_delivery()
            except CancelledError:
                self.status.show_message(tr("Cancelled. The earlier results are kept."))
            else:
                message = tr("The deliverables are in {path}", path=delivery.folder.name)
                self.status.show_message("\n".join([message, *delivery.warnings[-_MAX_DELIVERY_WARNINGS:]]))
            finally:
                self.workspace.refresh()
                self.workspace.layers.update()

        self._open_dialog(dialog, write)

    def _open_delivery_folder(self) -> None:
        """Open the last delivery in the file manager, or else the study's folder."""
        freshness = self.workspace.freshness
        folder = None if freshness is None else freshness.last_delivery().folder
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder or self.workspace.study.folder)))

    def _show_warnings(self) -> None:
        freshness = self.workspace.freshness
        paragraphs = []
        if freshness is not None:
            for step in freshness.steps.values():
                warnings = freshness.warnings(step.key)
                if warnings:
                    paragraphs.append("\n".join([f"■ {step.describe()}", *warnings]))
        widgets.show_text_window(self, tr("Warnings"), "\n\n".join(paragraphs) or tr("No problem so far."))
