"""The study panel: the steps in order, each with its state, and one button that brings them all up to date."""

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
from ...study.freshness import State
from ...study.overview import overview
from ...study.plan import Stage, comparison_key, comparison_title
from ...study.recalculation import describe
from ...study.study_file import FILE_NAME
from .. import widgets
from ..holes.review import ReviewWindow
from .delivery_dialog import DeliveryDialog
from .forms import StudyDialog
from .input_dialogs import AreaDialog, LandDialog, LogsDialog, SettingsDialog
from .scenario_dialogs import ComparisonDialog, ScenarioDialog
from .workspace import Workspace

_BADGES = {State.DONE: "#d6ecff", State.STALE: "#ffd9a0", State.MISSING: "#e4e4e4"}


class StudyPanel(QDockWidget):
    """It computes nothing itself."""

    def __init__(
        self,
        iface: Any,
        workspace: Workspace,
        trace: Callable[[Any], None],
        inspect: Callable[[], None],
        try_sample: Callable[[], None],
    ) -> None:
        super().__init__(tr("Liquefaction study"), iface.mainWindow())
        self.setObjectName("LiqMapStudy")
        self._iface, self.workspace = iface, workspace
        self.dialog: StudyDialog | None = None
        self.review: ReviewWindow | None = None
        self.buttons: dict[str, QToolButton] = {}
        self.badges, self.lines = (
            {stage: QLabel() for stage in Stage},
            {stage: widgets.MessageLabel() for stage in Stage},
        )
        self.title, self.status, self.progress, self.shown = (
            widgets.MessageLabel(),
            widgets.MessageLabel(),
            QProgressBar(),
            widgets.narrow_combo(QComboBox()),
        )
        self.title.setStyleSheet("font-weight: bold")
        self.recalculate = widgets.button(tr("Recalculate"), self._guarded(workspace.recalculate))
        self.recalculate.setStyleSheet("font-weight: bold; padding: 6px")
        self.cancel = widgets.button(tr("Cancel"), workspace.cancel)
        self._sample = widgets.button(tr("Try the sample town"), try_sample)
        self._stages = self._stage_rows(
            {
                Stage.BOREHOLES: [
                    ("logs", tr("Choose…"), lambda: self._ask(LogsDialog)),
                    ("review", tr("Review…"), self._review),
                ],
                Stage.MESH: [
                    ("area", tr("Set…"), lambda: self._ask(AreaDialog)),
                    ("base_map", tr("Base map"), self._base_map),
                ],
                Stage.LAND: [("land", tr("Set…"), lambda: self._ask(LandDialog))],
                Stage.PONDS: [("ponds", tr("Trace"), lambda: trace(self._ponds()))],
                Stage.SCENARIOS: [
                    ("add", tr("Add…"), lambda: self._ask(ScenarioDialog, {})),
                    ("compare", tr("Compare…"), self._compare),
                ],
                Stage.RESULTS: [
                    ("settings", tr("Set…"), lambda: self._ask(SettingsDialog)),
                    ("inspect", tr("Inspect"), inspect),
                    ("warnings", tr("Warnings"), self._warnings),
                ],
                Stage.DELIVERY: [
                    ("deliver", tr("Write…"), self._deliver),
                    ("delivered", tr("Folder"), self._open_folder),
                ],
            }
        )
        head = widgets.row(
            self.title, self._button("new", tr("New…"), self._new), self._button("open", tr("Open…"), self._open)
        )
        head.layout().setStretch(0, 1)
        body = widgets.scrollable_column(self._stages, self._sample)
        self.setWidget(
            widgets.column(
                head, body, self.status, widgets.row(self.progress, self.cancel), self.recalculate, stretch=body
            )
        )
        self.shown.activated.connect(self._guarded(lambda: self.workspace.show_when_made(self.shown.currentData())))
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
        """The user may be back from editing the logs in Excel."""
        if event.type() == QEvent.Type.WindowActivate and QApplication.activeModalWidget() is None:
            self.workspace.refresh_soon()
        return False

    def _guarded(self, action: Callable[[], object]) -> Callable[..., None]:
        def act(*_: object) -> None:
            self.status.show_message("")
            with self.status.showing_errors():
                action()

        return act

    def _button(self, name: str, text: str, action: Callable[[], object]) -> QToolButton:
        self.buttons[name] = button = QToolButton()
        button.setText(text)
        button.clicked.connect(self._guarded(action))
        return button

    def _stage_rows(self, actions: dict[Stage, list[tuple[str, str, Callable[[], object]]]]) -> QWidget:
        on_show = (
            ("edit", tr("Edit…"), self._edit),
            ("copy", tr("Duplicate…"), self._copy),
            ("remove", tr("Remove"), self._remove),
        )
        self._on_show = widgets.row(self.shown, *(self._button(*action) for action in on_show))
        layout = QVBoxLayout(holder := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        for number, stage in enumerate(Stage, 1):
            badge, title = self.badges[stage], QLabel(f"{number}. {tr(stage.value)}")
            badge.setAlignment(Qt.AlignmentFlag.AlignCenter)
            badge.setFixedWidth(badge.fontMetrics().horizontalAdvance(tr(State.STALE.value)) + 8)
            self.lines[stage].setIndent(badge.width() + 4)
            head = widgets.row(badge, title, *(self._button(*action) for action in actions[stage]))
            head.layout().setStretch(1, 1)
            head.layout().setSpacing(3)
            for widget in (head, self.lines[stage], *[self._on_show] * (stage is Stage.SCENARIOS)):
                layout.addWidget(widget)
            layout.addSpacing(6)
        return holder

    def _show_state(self) -> None:
        ledger, busy = self.workspace.freshness, self.workspace.running is not None
        self.title.setText(tr("Make a new study, or open one.") if ledger is None else ledger.study.name)
        self.title.setToolTip("" if ledger is None else widgets.plain_tool_tip(str(ledger.study.folder)))
        for widget, is_shown in (
            (self.progress, busy),
            (self.cancel, busy),
            (self._sample, ledger is None),
            (self._stages, ledger is not None),
        ):
            widget.setVisible(is_shown)
        self.recalculate.setEnabled(ledger is not None and not busy)
        for name, button in self.buttons.items():
            button.setEnabled(not busy or name == "inspect")
        if ledger is None:
            self._close_review()
            self.status.show_message("")
            return
        for stage, (state, line) in overview(ledger).items():
            self.badges[stage].setText(
                tr("Older") if (stage, state) == (Stage.DELIVERY, State.STALE) else tr(state.value)
            )
            self.badges[stage].setStyleSheet(f"background: {_BADGES[state]}; color: black; border-radius: 3px")
            self.lines[stage].show_message(line)
            self.lines[stage].setVisible(bool(line))
        study = ledger.study
        self.shown.clear()
        for scenario in study.scenarios:
            self.shown.addItem(scenario["name"], scenario["folder"])
        for comparison in study.values["comparisons"]:
            self.shown.addItem(comparison_title(study, comparison), comparison_key(comparison))
        self._on_show.setVisible(bool(study.scenarios))
        self.shown.setCurrentIndex(self.shown.findData((study.shown_scenario or {}).get("folder")))
        self._follow_layer_panel()
        if self.review is not None and not busy:
            self.review.refresh()

    def _follow_layer_panel(self) -> None:
        if self.workspace.freshness is not None:
            if (index := self.shown.findData(self.workspace.to_show or self.workspace.layers.on_show())) >= 0:
                self.shown.setCurrentIndex(index)
            is_scenario, is_idle = (
                self.workspace.study.scenario(self.shown.currentData()) is not None,
                self.workspace.running is None,
            )
            for name in ("edit", "copy", "compare"):
                self.buttons[name].setEnabled(is_scenario and is_idle)

    def _show_progress(self, percent: int, doing: str) -> None:
        self.progress.setValue(percent)
        self.status.show_message(doing)

    def _offer(self, dialog: StudyDialog, then: Callable[[], object]) -> None:
        self.dialog = dialog
        dialog.accepted.connect(self._guarded(then))
        dialog.open()

    def _ask(self, kind: Any, *values: Any) -> None:
        self.workspace.refresh()
        dialog = kind(self, self.workspace.study, *values)

        def keep() -> None:
            dialog.study.save()
            self.workspace.refresh()
            if self.workspace.freshness is not None and self.workspace.freshness.next_step() is not None:
                self.status.show_message(tr("Press Recalculate to see it on the map."))
            if isinstance(dialog, (ScenarioDialog, ComparisonDialog)):
                self.workspace.show_when_made(getattr(dialog, "key", dialog.study.values["shown"]))

        self._offer(dialog, keep)

    def _new(self) -> None:
        dialog = LogsDialog(self, None)

        def start() -> None:
            if dialog.study is not None:
                dialog.study.save()
                self.workspace.open(dialog.study.path)
                self.workspace.recalculate()

        self._offer(dialog, start)

    def _open(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, tr("Open a study"), "", f"{tr('Liquefaction study')} ({FILE_NAME} *.liqmap)"
        )
        if path:
            self.workspace.open(Path(path))

    def _scenario(self) -> dict[str, Any]:
        return self.workspace.study.scenario(self.shown.currentData()) or {}

    def _edit(self) -> None:
        self._ask(ScenarioDialog, self._scenario())

    def _copy(self) -> None:
        twin = {name: value for name, value in self._scenario().items() if name != "folder"}
        self._ask(ScenarioDialog, {**twin, "name": tr("{name} (copy)", name=twin["name"])})

    def _compare(self) -> None:
        self._ask(ComparisonDialog)

    def _remove(self) -> None:
        key, study = self.shown.currentData(), self.workspace.study
        question = tr("Remove “{name}” from the study?", name=self.shown.currentText())
        if (
            widgets.question_box(self, question, QMessageBox.StandardButton.Cancel).exec()
            == QMessageBox.StandardButton.Ok
        ):
            study.remove_scenario(key)
            study.values["comparisons"] = [own for own in study.values["comparisons"] if comparison_key(own) != key]
            self.workspace.save()
            if study.shown_scenario is not None:
                self.workspace.show_when_made(study.shown_scenario["folder"])

    def _ponds(self) -> Any:
        self.workspace.layers.update(self.workspace.study.ponds_path)
        return self.workspace.layers.layer("ponds")

    def _review(self) -> None:
        self.review = self.review or ReviewWindow(self._iface, self.workspace)
        self.review.show()
        self.review.raise_()

    def _close_review(self) -> None:
        if self.review is not None:
            self.review.shut_down()
        self.review = None

    def _base_map(self) -> None:
        canvas = self._iface.mapCanvas()
        add_base_map(pale_map(), QgsProject.instance())
        centre = QgsCoordinateTransform(QgsProject.instance().crs(), jgd2011(), QgsProject.instance()).transform(
            canvas.center()
        )
        if abs(centre.y()) < 85:
            ServerCheck(pale_map(), centre.x(), centre.y(), lambda text: self.status.show_message(text, True), self)

    def _deliver(self) -> None:
        self.workspace.refresh()
        dialog = DeliveryDialog(self, self.workspace.study)

        def write() -> None:
            try:
                folder, warnings = dialog.write()
            except CancelledError:
                self.status.show_message(tr("Cancelled. The earlier results are kept."))
            else:
                self.status.show_message(
                    "\n".join([tr("The deliverables are in {path}", path=folder.name), *warnings[-2:]])
                )
            finally:
                self.workspace.refresh()
                self.workspace.layers.update()

        self._offer(dialog, write)

    def _open_folder(self) -> None:
        study, name = self.workspace.study, self.workspace.freshness.delivery()[1] if self.workspace.freshness else ""
        last = Path(study.resolved(study.values["delivery"].get("FOLDER", ""))) / name
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(last if last.is_dir() else study.folder)))

    def _warnings(self) -> None:
        ledger = self.workspace.freshness
        steps = ledger.steps.items() if ledger else ()
        said = [
            "\n".join([f"■ {describe(step)}", *own]) for key, step in steps if ledger and (own := ledger.warnings(key))
        ]
        widgets.show_text_window(self, tr("Warnings"), "\n\n".join(said) or tr("No problem so far."))
