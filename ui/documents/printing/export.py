"""Writes layouts to a PDF, and adds them to the project."""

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
    """Write each layout as a page of the layout's size. Each is drawn before the next is asked for."""
    writer = QPdfWriter(str(path))
    painter = QPainter()
    try:
        for layout in layouts:
            writer.setPageLayout(_pdf_page_layout(layout))
            if painter.isActive():
                has_started_page = writer.newPage()
            else:
                writer.setResolution(round(layout.renderContext().dpi()))
                writer.setTitle(layout.name())
                has_started_page = painter.begin(writer)
            if not has_started_page:
                raise OSError(tr("the file is incomplete"))
            layout.renderContext().setTextRenderFormat(_searchable_text_format())
            core.QgsLayoutExporter(layout).renderPage(painter, 0)
    finally:
        if painter.isActive():
            painter.end()
        del writer  # Windows cannot move an open file.
    finish_pdf(path)


def _pdf_page_layout(layout: core.QgsPrintLayout) -> QPageLayout:
    size_mm = layout.pageCollection().page(0).pageSize()
    short_side, long_side = sorted((size_mm.width(), size_mm.height()))
    paper = QPageSize(QSizeF(short_side, long_side), QPageSize.Unit.Millimeter)
    if size_mm.width() > size_mm.height():
        return QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF())
    return QPageLayout(paper, QPageLayout.Orientation.Portrait, QMarginsF())


def _searchable_text_format() -> object:
    """The setting that draws text as text and not as outlines. Its name depends on the version of QGIS."""
    if hasattr(core.Qgis, "TextRenderFormat"):
        return core.Qgis.TextRenderFormat.AlwaysText
    return core.QgsRenderContext.TextRenderFormat.TextFormatAlwaysText


def printable_layer(layer: core.QgsMapLayer, project: core.QgsProject) -> core.QgsMapLayer:
    """The layer itself if it is in the project, or else a copy that lasts after the run has ended."""
    if project.mapLayer(layer.id()) is not None:
        return layer
    if layer.providerType() == "memory":
        copy = layer.materialize(core.QgsFeatureRequest())
        style = core.QgsMapLayerStyle()
        style.readFromLayer(layer)
        style.writeToLayer(copy)
        return copy
    copy = layer.clone()
    if theme_of(copy) is None:
        copy.loadDefaultStyle()
    return copy


def add_layout_to_project(layout: core.QgsPrintLayout, project: core.QgsProject) -> str:
    """Add the layout and any of its layers that the project lacks. Return its name, which is made unique."""
    for layer in layout.referenceMap().layers():
        if project.mapLayer(layer.id()) is not None:
            continue
        if isinstance(layer, core.QgsVectorLayer):
            project.addMapLayer(layer)
        else:
            # A raster goes to the bottom of the layer tree, where it hides nothing.
            project.layerTreeRoot().addLayer(project.addMapLayer(layer, False))
    base_name = layout.name()
    number = 1
    while project.layoutManager().layoutByName(layout.name()) is not None:
        number += 1
        layout.setName(f"{base_name} ({number})")
    project.layoutManager().addLayout(layout)
    return str(layout.name())
