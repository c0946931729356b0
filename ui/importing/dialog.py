"""Processing's own dialog for the import, with the preview in the place of its help."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingAlgorithm, QgsProcessingContext, QgsProject
from qgis.PyQt.QtWidgets import QSplitter, QTabWidget, QTextBrowser

from ...liq_core.boreholes.positions import Axes
from ...liq_core.text import tr
from ..layers.crs import table_crs
from .preview import ImportPreview

_WATCHED = ("FOLDER", "FILE", "CRS", "AXES", "COLUMNS")


def dialog_with_preview(algorithm: QgsProcessingAlgorithm, parent: Any) -> Any:
    """None, for the plain dialog, in a QGIS that builds its dialogs another way."""
    try:
        from processing.gui.AlgorithmDialog import AlgorithmDialog
    except ImportError:
        return None
    dialog = AlgorithmDialog(algorithm.create(), False, parent)
    wrappers, guide = dialog.mainWidget().wrappers, dialog.findChild(QTextBrowser, "textShortHelp")
    splitter = dialog.findChild(QSplitter, "splitter")
    if guide is None or splitter is None:
        return dialog
    dialog.preview = preview = ImportPreview()
    tabs = QTabWidget()
    tabs.addTab(preview, tr("Preview"))
    tabs.addTab(guide, tr("Help"))
    splitter.addWidget(tabs)
    splitter.setCollapsible(1, False)
    dialog.resize(1150, 660)
    splitter.setSizes([450, 700])

    def look() -> None:
        folder, file, crs, axes, columns = (wrappers[name].parameterValue() for name in _WATCHED)
        crs = QgsCoordinateReferenceSystem(crs) if crs else QgsCoordinateReferenceSystem()
        preview.look_at(
            file or folder or "", table_crs(crs, Axes(axes), QgsProject.instance().transformContext()), columns or ""
        )

    for name in _WATCHED:
        wrappers[name].widgetValueHasChanged.connect(look)
    preview.corrected.connect(lambda text: wrappers["COLUMNS"].setParameterValue(text, QgsProcessingContext()))
    return dialog
