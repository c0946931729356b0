"""Layouts into a PDF, and into the project."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QMarginsF, QSizeF
from qgis.PyQt.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from ....liq_core.text import tr
from ...styles.vector import theme_of
from ..formats.pdf import finish_pdf


def export_pdf(layouts: Iterable[core.QgsPrintLayout], path: Path) -> None:
    """A page for each, of its own size. One is drawn before the next is made."""
    writer, painter = QPdfWriter(str(path)), QPainter()
    try:
        for layout in layouts:
            size, context = layout.pageCollection().page(0).pageSize(), layout.renderContext()
            paper = QPageSize(QSizeF(*sorted((size.width(), size.height()))), QPageSize.Unit.Millimeter)
            sides = QPageLayout.Orientation
            writer.setPageLayout(
                QPageLayout(paper, sides.Landscape if size.width() > size.height() else sides.Portrait, QMarginsF())
            )
            if not painter.isActive():
                writer.setResolution(round(context.dpi()))
                writer.setTitle(layout.name())
            if not (writer.newPage() if painter.isActive() else painter.begin(writer)):
                raise OSError(tr("the file is incomplete"))
            context.setTextRenderFormat(_as_text())
            core.QgsLayoutExporter(layout).renderPage(painter, 0)
    finally:
        if painter.isActive():
            painter.end()
        del writer  # Windows cannot move an open file
    finish_pdf(path)


def _as_text() -> object:
    if hasattr(core.Qgis, "TextRenderFormat"):
        return core.Qgis.TextRenderFormat.AlwaysText
    return core.QgsRenderContext.TextRenderFormat.TextFormatAlwaysText


def printable_layer(layer: core.QgsMapLayer, project: core.QgsProject) -> core.QgsMapLayer:
    """The layer itself if it is in the project; otherwise a copy that can outlive the run."""
    if project.mapLayer(layer.id()) is not None:
        return layer
    if layer.providerType() != "memory":
        copy = layer.clone()
        if theme_of(copy) is None:
            copy.loadDefaultStyle()
        return copy
    copy, style = layer.materialize(core.QgsFeatureRequest()), core.QgsMapLayerStyle()
    style.readFromLayer(layer)
    style.writeToLayer(copy)
    return copy


def add_layout_to_project(layout: core.QgsPrintLayout, project: core.QgsProject) -> str:
    for layer in (own for own in layout.referenceMap().layers() if project.mapLayer(own.id()) is None):
        if isinstance(layer, core.QgsVectorLayer):
            project.addMapLayer(layer)
        else:
            project.layerTreeRoot().addLayer(project.addMapLayer(layer, False))
    base, number = layout.name(), 1
    while project.layoutManager().layoutByName(layout.name()) is not None:
        number += 1
        layout.setName(f"{base} ({number})")
    project.layoutManager().addLayout(layout)
    return str(layout.name())
