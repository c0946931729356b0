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
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QMenu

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
        self.pond_panel: PondPanel | None = None
        self.hole_panel: HolePanel | None = None
        self.menu = QMenu(tr("LiqMap"), iface.mainWindow())
        self.menu.setIcon(icon())
        self._arrivals = NewLayerArranger(iface, self.menu)
        self.study_panel: StudyPanel | None = None
        self._workspace: Workspace | None = None
        QgsProject.instance().readProject.connect(self._resume_study)
        study = self._add(tr("Liquefaction study"), self.show_study, "liqmap")
        self._add(tr("Try the sample town"), self.open_sample)
        self.menu.addSeparator()
        self._on_toolbar = [
            study,
            self._add(tr("Trace old ponds"), self.show_ponds, "pond"),
            self._add(tr("Inspect boreholes and cells"), self.show_holes, "borehole"),
        ]
        steps = self.menu.addMenu(tr("Single steps"))
        for step in (ImportBoreholes, CreateMesh, AssessMesh, BuildingSettlement, PrintMap):
            steps.addAction(tr(step.TITLE) + "…").triggered.connect(partial(_open_dialog, step().name()))
        self.menu.addSeparator()
        self._add(tr("Get the templates and models…"), self._copy_templates)
        self._add(tr("Guide (Japanese)"), lambda: _open(ROOT / "docs" / "guide.ja.html"))
        hooks.import_dialog = _import_dialog
        hooks.show_success = self._show_success
        iface.pluginMenu().addMenu(self.menu)
        for action in self._on_toolbar:
            iface.addToolBarIcon(action)

    @property
    def workspace(self) -> Workspace:
        if self._workspace is None:
            from .study.workspace import Workspace

            self._workspace = Workspace(self._iface, self.menu)
            self._workspace.opened.connect(self.show_study)
            self._workspace.message_posted.connect(self._said)
        return self._workspace

    def _resume_study(self, *_: object) -> None:
        path = study_path_in(QgsProject.instance())
        if path is not None:
            self._run_if_libraries_load(lambda: self.workspace.resume(path))

    def _run_if_libraries_load(self, action: Callable[[], object]) -> None:
        problem = library_error_message()
        if problem:
            widgets.show_warning(self._iface, problem)
        else:
            action()

    def _show_success(self, text: str) -> None:
        self._iface.messageBar().pushSuccess("LiqMap", html.escape(text))

    def remove(self) -> None:
        hooks.import_dialog = None
        hooks.show_success = None
        QgsProject.instance().readProject.disconnect(self._resume_study)
        if self._workspace is not None:
            self._workspace.shut_down()
        for panel in [own for own in (self.pond_panel, self.hole_panel, self.study_panel) if own is not None]:
            panel.shut_down()
            self._iface.removeDockWidget(panel)
            sip.delete(panel)
        for action in self._on_toolbar:
            self._iface.removeToolBarIcon(action)
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        self._arrivals.stop()
        sip.delete(self.menu)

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
            self.study_panel = self._docked(
                StudyPanel(self._iface, self.workspace, self.show_ponds, self.show_holes, self.open_sample)
            )
        if self.pond_panel is not None:
            self.pond_panel.reset_layers()
        self.study_panel.show()
        self.study_panel.raise_()

    def _said(self, text: str, is_complaint: bool) -> None:
        if is_complaint and (self.study_panel is None or self.study_panel.visibleRegion().isEmpty()):
            widgets.show_warning(self._iface, text)

    def show_ponds(self, ponds: Any = None) -> None:
        from .ponds.panel import PondPanel

        self.pond_panel = self.pond_panel or self._docked(PondPanel(self._iface))
        if ponds is not None:
            self.pond_panel.pond_layer_picker.setLayer(ponds)
        self.pond_panel.choose_default_layers()
        self.pond_panel.show()
        self.pond_panel.raise_()

    def show_holes(self) -> None:
        from .holes.panel import HolePanel

        self.hole_panel = self.hole_panel or self._docked(HolePanel(self._iface))
        self.hole_panel.show()
        self.hole_panel.raise_()
        self.hole_panel.start_picking()

    def _docked(self, panel: Any) -> Any:
        self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, panel, raiseTab=True)
        return panel

    def _add(self, text: str, action: Callable[[], object], icon_name: str | None = None) -> QAction:
        entry = self.menu.addAction(icon(icon_name), text) if icon_name else self.menu.addAction(text)
        entry.triggered.connect(lambda: self._run_if_libraries_load(action))
        return entry

    def _copy_templates(self) -> None:
        """Copies, because an update replaces the plugin's own folder."""
        from ...liq_core.files.lookup_tables import BUILT_IN_FOLDER
        from ..study.sample import make_new_folder

        parent = QFileDialog.getExistingDirectory(self._iface.mainWindow(), tr("Folder for the templates"))
        if not parent:
            return
        try:
            folder = make_new_folder(Path(parent) / "liqmap-templates")
            for path in (
                *(RESOURCES / "templates").iterdir(),
                *(RESOURCES / "models").iterdir(),
                BUILT_IN_FOLDER / "gamma_cy.csv",
                BUILT_IN_FOLDER / "soil_defaults.csv",
                BUILT_IN_FOLDER / "landforms.csv",
            ):
                copy_for_excel(path, folder / path.name)
        except OSError as error:
            widgets.show_warning(self._iface, str(cannot_write_error(parent, error)))
            return
        _open(folder)


def _import_dialog(algorithm: Any, parent: Any) -> Any:
    from .importing.dialog import dialog_with_preview

    return dialog_with_preview(algorithm, parent)


def copy_for_excel(source: Path, target: Path) -> None:
    """Excel reads a CSV as UTF-8 only if it starts with a byte-order mark."""
    if source.suffix == ".csv":
        target.write_text(source.read_text(encoding="utf-8-sig"), encoding="utf-8-sig")
    else:
        shutil.copyfile(source, target)


def _open(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


def likely_inputs(algorithm: str) -> dict[str, Any]:
    """The topmost layers that fit, so that the menu's steps open ready to run."""
    nodes = sorted(QgsProject.instance().layerTreeRoot().findLayers(), key=lambda node: not node.isVisible())
    layers = [node.layer() for node in nodes]
    logs, mesh, risk = (
        next((layer for layer in layers if theme_of(layer) in themes), None)
        for themes in ((Theme.LOGS,), (Theme.MESH, Theme.INTENSITY), (Theme.RISK,))
    )
    plain = [layer for layer in layers if isinstance(layer, QgsVectorLayer) and theme_of(layer) is None]
    houses = next(
        (layer for layer in plain for name in ("storeys", *PLATEAU_STOREY_FIELDS) if has_fields(layer, name)), None
    )
    likely = {
        "createmesh": {"AREA": logs},
        "assessmesh": {"BOREHOLES": logs, "MESH": mesh},
        "printmap": {"INPUT": risk},
        "buildingsettlement": {"INPUT": houses, "BOREHOLES": logs, "MESH": risk if is_mesh(risk) else None},
    }.get(algorithm, {})
    return {name: layer for name, layer in likely.items() if layer is not None}


def _open_dialog(name: str, *_: object) -> None:
    processing.execAlgorithmDialog(f"liqmap:{name}", likely_inputs(name))
