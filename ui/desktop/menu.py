"""The plugin's menu, toolbar buttons and panels on the desktop."""

from __future__ import annotations

import html
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis import processing
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QFileDialog, QMenu

from ...liq_core.errors import LiqMapError, cannot_write_error
from ...liq_core.text import tr
from ..paths import RESOURCES, ROOT, icon
from ..study.properties import study_path_in
from ..styles.legend import Theme
from ..styles.vector import has_fields, is_mesh, theme_of
from ..toolbox.algorithms import AssessMesh, BuildingSettlement, CreateMesh, ImportBoreholes, PrintMap
from ..toolbox.desktop_hooks import hooks
from ..toolbox.input_fields import PLATEAU_STOREY_FIELDS
from ..toolbox.libraries import library_error_message
from . import widgets
from .new_layers import NewLayerArranger

if TYPE_CHECKING:
    from .holes.panel import HolePanel
    from .ponds.panel import PondPanel
    from .study.panel import StudyPanel
    from .study.workspace import Workspace


class Menu:
    """The panels need the engine, which takes a second to load. So each is imported only when it is first opened."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._workspace: Workspace | None = None
        self.study_panel: StudyPanel | None = None
        self.pond_panel: PondPanel | None = None
        self.hole_panel: HolePanel | None = None
        self.menu = QMenu(tr("LiqMap"), iface.mainWindow())
        self.menu.setIcon(icon())
        self._toolbar_actions = self._fill_menu()
        iface.pluginMenu().addMenu(self.menu)
        for action in self._toolbar_actions:
            iface.addToolBarIcon(action)
        self._arranger = NewLayerArranger(iface, self.menu)
        QgsProject.instance().readProject.connect(self._resume_study)
        hooks.import_dialog = _import_dialog
        hooks.show_success = self._show_success

    def _fill_menu(self) -> list[QAction]:
        """Add every entry, and return those that also go on the toolbar."""
        study_action = self._add_action(tr("Liquefaction study"), self.show_study, "liqmap")
        self._add_action(tr("Try the sample town"), self.open_sample)
        self.menu.addSeparator()
        pond_action = self._add_action(tr("Trace old ponds"), self.show_ponds, "pond")
        inspect_action = self._add_action(tr("Inspect boreholes and cells"), self.show_holes, "borehole")
        submenu = self.menu.addMenu(tr("Single steps"))
        for algorithm_class in (ImportBoreholes, CreateMesh, AssessMesh, BuildingSettlement, PrintMap):
            action = submenu.addAction(tr(algorithm_class.TITLE) + "…")
            action.triggered.connect(partial(_open_algorithm_dialog, algorithm_class().name()))
        self.menu.addSeparator()
        self._add_action(tr("Get the templates and models…"), self._copy_templates)
        # The guide opens even if a library is missing.
        self.menu.addAction(tr("Guide (Japanese)")).triggered.connect(_open_guide)
        return [study_action, pond_action, inspect_action]

    def _add_action(self, text: str, command: Callable[[], object], icon_name: str | None = None) -> QAction:
        action = self.menu.addAction(text)
        if icon_name is not None:
            action.setIcon(icon(icon_name))
        action.triggered.connect(lambda: self._run_if_libraries_load(command))
        return action

    def _run_if_libraries_load(self, command: Callable[[], object]) -> None:
        message = library_error_message()
        if message:
            widgets.show_warning(self._iface, message)
        else:
            command()

    def remove(self) -> None:
        hooks.import_dialog = None
        hooks.show_success = None
        QgsProject.instance().readProject.disconnect(self._resume_study)
        if self._workspace is not None:
            self._workspace.shut_down()
        for panel in (self.pond_panel, self.hole_panel, self.study_panel):
            if panel is not None:
                panel.shut_down()
                self._iface.removeDockWidget(panel)
                sip.delete(panel)
        for action in self._toolbar_actions:
            self._iface.removeToolBarIcon(action)
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        self._arranger.stop()
        sip.delete(self.menu)

    @property
    def workspace(self) -> Workspace:
        if self._workspace is None:
            from .study.workspace import Workspace

            self._workspace = Workspace(self._iface, self.menu)
            self._workspace.opened.connect(self.show_study)
            self._workspace.message_posted.connect(self._on_study_message)
        return self._workspace

    def _resume_study(self, *_: object) -> None:
        path = study_path_in(QgsProject.instance())
        if path is not None:
            self._run_if_libraries_load(lambda: self.workspace.resume(path))

    def _on_study_message(self, text: str, is_error: bool) -> None:
        """The study panel shows every message. An error also goes to the message bar if the panel is out of sight."""
        if is_error and (self.study_panel is None or self.study_panel.visibleRegion().isEmpty()):
            widgets.show_warning(self._iface, text)

    def _show_success(self, text: str) -> None:
        self._iface.messageBar().pushSuccess("LiqMap", html.escape(text))

    def open_sample(self) -> None:
        from ..study.sample import make_new_folder, sample_study

        try:
            study = sample_study(make_new_folder(Path(QgsApplication.qgisSettingsDirPath()) / "liqmap-sample"))
            self.workspace.open(study.path)
            self.workspace.recalculate()
        except (LiqMapError, OSError) as error:
            widgets.show_warning(self._iface, str(error))
            return
        self._iface.messageBar().pushInfo(
            "LiqMap", tr("This town is synthetic: its boreholes, shaking and old map are all invented.")
        )

    def show_study(self) -> None:
        from .study.panel import StudyPanel

        if self.study_panel is None:
            self.study_panel = StudyPanel(
                self._iface, self.workspace, self.show_ponds, self.show_holes, self.open_sample
            )
            self._dock(self.study_panel)
        if self.pond_panel is not None:
            self.pond_panel.reset_layers()
        self.study_panel.show()
        self.study_panel.raise_()

    def show_ponds(self, pond_layer: QgsVectorLayer | None = None) -> None:
        from .ponds.panel import PondPanel

        if self.pond_panel is None:
            self.pond_panel = PondPanel(self._iface)
            self._dock(self.pond_panel)
        if pond_layer is not None:
            self.pond_panel.pond_layer_picker.setLayer(pond_layer)
        self.pond_panel.choose_default_layers()
        self.pond_panel.show()
        self.pond_panel.raise_()

    def show_holes(self) -> None:
        from .holes.panel import HolePanel

        if self.hole_panel is None:
            self.hole_panel = HolePanel(self._iface)
            self._dock(self.hole_panel)
        self.hole_panel.show()
        self.hole_panel.raise_()
        self.hole_panel.start_picking()

    def _dock(self, panel: QDockWidget) -> None:
        self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, panel, raiseTab=True)

    def _copy_templates(self) -> None:
        """The user gets copies to edit, because an update replaces the plugin's own folder."""
        from ...liq_core.files.lookup_tables import BUILT_IN_FOLDER
        from ..study.sample import make_new_folder

        parent = QFileDialog.getExistingDirectory(self._iface.mainWindow(), tr("Folder for the templates"))
        if not parent:
            return
        try:
            folder = make_new_folder(Path(parent) / "liqmap-templates")
            tables = [BUILT_IN_FOLDER / name for name in ("gamma_cy.csv", "soil_defaults.csv", "landforms.csv")]
            for path in (*(RESOURCES / "templates").iterdir(), *(RESOURCES / "models").iterdir(), *tables):
                copy_for_excel(path, folder / path.name)
        except OSError as error:
            widgets.show_warning(self._iface, str(cannot_write_error(parent, error)))
            return
        _open_with_system(folder)


def copy_for_excel(source: Path, target: Path) -> None:
    """Copy a file. A CSV gets a byte-order mark, without which Excel does not read it as UTF-8."""
    if source.suffix == ".csv":
        target.write_text(source.read_text(encoding="utf-8-sig"), encoding="utf-8-sig")
    else:
        shutil.copyfile(source, target)


def likely_inputs(algorithm_name: str) -> dict[str, Any]:
    """The topmost layers that suit an algorithm, by parameter name, so that its dialog opens ready to run."""
    # Visible layers come before hidden ones.
    nodes = sorted(QgsProject.instance().layerTreeRoot().findLayers(), key=lambda node: not node.isVisible())
    layers = [node.layer() for node in nodes]
    logs = _first_with_theme(layers, Theme.LOGS)
    mesh = _first_with_theme(layers, Theme.MESH, Theme.INTENSITY)
    risk = _first_with_theme(layers, Theme.RISK)
    buildings = next((layer for layer in layers if _looks_like_buildings(layer)), None)
    inputs_by_algorithm = {
        "createmesh": {"AREA": logs},
        "assessmesh": {"BOREHOLES": logs, "MESH": mesh},
        "printmap": {"INPUT": risk},
        "buildingsettlement": {"INPUT": buildings, "BOREHOLES": logs, "MESH": risk if is_mesh(risk) else None},
    }
    inputs = inputs_by_algorithm.get(algorithm_name, {})
    return {name: layer for name, layer in inputs.items() if layer is not None}


def _first_with_theme(layers: list[Any], *themes: Theme) -> Any:
    return next((layer for layer in layers if theme_of(layer) in themes), None)


def _looks_like_buildings(layer: Any) -> bool:
    if not isinstance(layer, QgsVectorLayer) or theme_of(layer) is not None:
        return False
    return any(has_fields(layer, field) for field in ("storeys", *PLATEAU_STOREY_FIELDS))


def _open_algorithm_dialog(algorithm_name: str, *_: object) -> None:
    processing.execAlgorithmDialog(f"liqmap:{algorithm_name}", likely_inputs(algorithm_name))


def _import_dialog(algorithm: Any, parent: Any) -> Any:
    from .importing.dialog import dialog_with_preview

    return dialog_with_preview(algorithm, parent)


def _open_guide(*_: object) -> None:
    _open_with_system(ROOT / "docs" / "guide.ja.html")


def _open_with_system(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
