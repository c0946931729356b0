"""Processing's own dialog for the import, with the preview beside its help."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsMessageLog,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProject,
)
from qgis.PyQt.QtWidgets import QDialog, QSplitter, QTabWidget, QTextBrowser

from ....liq_core.boreholes.positions import Axes
from ....liq_core.text import tr
from ...layers.reprojection import table_crs
from .preview import ImportPreview

_WATCHED_PARAMETERS = ("FOLDER", "FILE", "CRS", "AXES", "COLUMNS")


def dialog_with_preview(algorithm: QgsProcessingAlgorithm, parent: Any) -> Any:
    """The dialog, or None if this QGIS builds its dialogs in an unknown way. QGIS then opens its plain one."""
    dialog_class = _processing_dialog_class()
    if dialog_class is None:
        _log_no_preview()
        return None
    dialog = dialog_class(algorithm.create(), False, parent)
    wrappers = {name: _widget_wrapper(dialog.mainWidget(), name) for name in _WATCHED_PARAMETERS}
    help_text = dialog.findChild(QTextBrowser, "textShortHelp")
    splitter = dialog.findChild(QSplitter, "splitter")
    if help_text is None or splitter is None or None in wrappers.values():
        _log_no_preview()
        return dialog
    dialog.preview = ImportPreview()
    tabs = QTabWidget()
    tabs.addTab(dialog.preview, tr("Preview"))
    tabs.addTab(help_text, tr("Help"))
    splitter.addWidget(tabs)
    splitter.setCollapsible(1, False)
    # From QGIS 4.2 this is a widget inside a dialog or a dock. A dock keeps its size.
    if isinstance(dialog.window(), QDialog):
        dialog.window().resize(1150, 660)
    splitter.setSizes([450, 700])
    _connect(dialog.preview, wrappers)
    return dialog


def _processing_dialog_class() -> Any:
    try:
        from processing.gui.algorithm_widget import AlgorithmWidget
    except ImportError:
        pass  # This QGIS is older than 4.2.
    else:
        return AlgorithmWidget
    try:
        from processing.gui.AlgorithmDialog import AlgorithmDialog
    except ImportError:
        return None
    return AlgorithmDialog


def _widget_wrapper(panel: Any, name: str) -> Any:
    """The object that holds one parameter's widget, or None."""
    # QGIS 4.4 has this method in place of the dictionary.
    if hasattr(panel, "wrapper"):
        return panel.wrapper(name)
    wrappers = getattr(panel, "wrappers", None)
    return wrappers.get(name) if isinstance(wrappers, dict) else None


def _connect(preview: ImportPreview, wrappers: dict[str, Any]) -> None:
    def refresh_preview() -> None:
        values = {name: wrapper.parameterValue() for name, wrapper in wrappers.items()}
        crs = QgsCoordinateReferenceSystem(values["CRS"]) if values["CRS"] else QgsCoordinateReferenceSystem()
        crs_of_table = table_crs(crs, Axes(values["AXES"]), QgsProject.instance().transformContext())
        preview.set_input(values["FILE"] or values["FOLDER"] or "", crs_of_table, values["COLUMNS"] or "")

    for wrapper in wrappers.values():
        wrapper.widgetValueHasChanged.connect(refresh_preview)
    preview.corrected.connect(lambda text: wrappers["COLUMNS"].setParameterValue(text, QgsProcessingContext()))


def _log_no_preview() -> None:
    message = tr("The preview cannot be added to this QGIS's import dialog. The study panel's import has one too.")
    QgsMessageLog.logMessage(message, "LiqMap", Qgis.MessageLevel.Warning)
