"""The print layout of a map."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QFont, QFontMetricsF

from ...liq_core import __version__
from ...liq_core.text import mark, tr
from ..layers.crs import Reprojection, is_tokyo_datum, plane_zone
from ..paths import RESOURCES
from ..styles.themes import THEMES, Theme
from ..styles.vector import is_mesh, theme_of
from .pdf import japanese_font, require_whole_pdf

_LANDSCAPE_MM = {"A3": (420, 297), "A4": (297, 210)}
_DOTS_PER_INCH = 200
"""Hatching repeats every 8 dots, so this keeps it at a legible 1 mm."""
_MM_PER_POINT = 25.4 / 72
_NEVER_STARTS_A_LINE = "、。，．）」・ー,.)"
_CELL_CAUTION = mark(
    "Each cell shows an estimate for its area, made from nearby boreholes under one assumed earthquake. It does not "
    "tell whether any one lot is safe; that takes a survey of the lot. “No data” and “Outside the study area” do not "
    "mean safe."
)
_THEME_CAUTIONS: dict[Theme | None, str] = {
    Theme.TENDENCY: mark(
        "This shows how readily each kind of landform liquefies under strong shaking. It uses no boreholes, and does "
        "not tell whether any one lot is safe. Valley fills on hills can liquefy too."
    ),
    Theme.INTENSITY: mark("This is the median shaking of one assumed earthquake. Many places will shake harder."),
}
_CAUTION = mark(
    "This is a screening estimate under one assumed earthquake. It does not replace a survey of the site. “No data” "
    "does not mean safe."
)


class MapSheet(NamedTuple):
    result: core.QgsVectorLayer
    others: Sequence[core.QgsMapLayer]
    paper: str
    title: str | None
    scenario: Sequence[str]
    credits: str | None


def printable(layer: core.QgsMapLayer, project: core.QgsProject) -> core.QgsMapLayer:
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


def build_layout(project: core.QgsProject, sheet: MapSheet) -> core.QgsPrintLayout:
    width, height = _LANDSCAPE_MM[sheet.paper]
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.renderContext().setDpi(_DOTS_PER_INCH)
    layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(width, height))
    theme = theme_of(sheet.result)
    subject = sheet.result.name() if theme is None else tr(THEMES[theme].title)
    title = sheet.title or tr("{subject} map", subject=subject)
    layout.setName(title)
    # Drawn for A4; A3 is the same, larger.
    pen = _Pen(layout, width / 297)
    pen.label(title, QRectF(10, 7, 277, 12), 18)
    view = pen.map(sheet, QRectF(10, 21, 197, 179))
    bottom = pen.legend(view, sheet, subject, 211, 21)
    pen.scale_and_north(view, QRectF(10, 21, 197, 179))
    rights = [right for layer in sheet.others for right in layer.metadata().rights()]
    notes = (
        (tr("Scenario and method"), sheet.scenario),
        (tr("Please note"), [tr(_THEME_CAUTIONS.get(theme) or (_CELL_CAUTION if is_mesh(sheet.result) else _CAUTION))]),
        (
            tr("Credits"),
            [
                *(sheet.credits or "").splitlines(),
                *rights,
                tr("Made with LiqMap {version} and QGIS", version=__version__),
            ],
        ),
    )
    text = "\n\n".join("\n".join([f"■ {heading}", *body]) for heading, body in notes if body)
    pen.label(text, QRectF(212, bottom + 3, 75, 197 - bottom), 7.5)
    return layout


def export_pdf(layout: core.QgsPrintLayout, path: Path) -> None:
    exporter, settings = core.QgsLayoutExporter(layout), core.QgsLayoutExporter.PdfExportSettings()
    settings.appendGeoreference, settings.exportMetadata = False, False
    if exporter.exportToPdf(str(path), settings) != core.QgsLayoutExporter.ExportResult.Success:
        raise OSError(tr("the file is incomplete"))
    require_whole_pdf(path)


def add_to_project(layout: core.QgsPrintLayout, layers: Sequence[core.QgsMapLayer], project: core.QgsProject) -> str:
    project.addMapLayers([layer for layer in layers if project.mapLayer(layer.id()) is None])
    base, number = layout.name(), 1
    while project.layoutManager().layoutByName(layout.name()) is not None:
        number += 1
        layout.setName(f"{base} ({number})")
    project.layoutManager().addLayout(layout)
    return str(layout.name())


def literal(text: str) -> str:
    """Text that a layout label shows as it is, and does not evaluate."""
    return re.sub(r"\[(?=%)|\$", lambda match: f"[%'{match[0]}'%]", text)


def _wrapped(text: str, font: QFont, width_points: float) -> list[str]:
    """QGIS breaks lines only at spaces, which Japanese lacks."""
    probe = QFont(font)
    probe.setPixelSize(100)
    metrics, limit, rows = QFontMetricsF(probe), width_points / font.pointSizeF() * 100, []
    for paragraph in text.split("\n"):
        row = ""
        for piece in re.findall(r"[!-~]{1,20} ?|.", paragraph):
            if row and metrics.horizontalAdvance(row + piece) > limit and piece[0] not in _NEVER_STARTS_A_LINE:
                rows.append(row.rstrip())
                row = ""
            row += piece
        rows.append(row)
    return rows


class _Pen:
    def __init__(self, layout: core.QgsPrintLayout, scale: float) -> None:
        self._layout, self._scale, self._family = layout, scale, japanese_font()

    def label(self, text: str, box: QRectF, points: float) -> None:
        """In the largest size up to `points` that fits."""
        while True:
            rows = _wrapped(text, self._font(points), (box.width() / _MM_PER_POINT - 2 * points) * self._scale)
            if len(rows) * points * 1.5 * _MM_PER_POINT <= box.height() or points < 3:
                break
            points *= 0.95
        item = core.QgsLayoutItemLabel(self._layout)
        item.setText(literal("\n".join(rows)))
        if hasattr(item, "setTextFormat"):
            item.setTextFormat(self._format(points))
        else:
            item.setFont(self._font(points))
        self._place(item, box)

    def map(self, sheet: MapSheet, box: QRectF) -> core.QgsLayoutItemMap:
        result, view = sheet.result, core.QgsLayoutItemMap(self._layout)
        self._place(view, box)
        west, south, east, north = Reprojection(result.crs(), result.name()).bounds(result.extent())
        crs = (
            result.crs()
            if is_tokyo_datum(result.crs()) and not result.crs().isGeographic()
            else plane_zone((west + east) / 2, (south + north) / 2)
        )
        extent = core.QgsCoordinateTransform(result.crs(), crs, self._layout.project()).transformBoundingBox(
            result.extent()
        )
        view.setCrs(crs)
        view.zoomToExtent(extent.buffered(max(0.02 * max(extent.width(), extent.height()), 50)))
        step = 10 ** (len(str(int(view.scale()))) - 2)
        view.setScale(-(-view.scale() // step) * step)
        vectors = [layer for layer in sheet.others if isinstance(layer, core.QgsVectorLayer)]
        view.setLayers([*vectors, result, *(layer for layer in sheet.others if layer not in vectors)])
        view.setKeepLayerSet(True)
        view.setFrameEnabled(True)
        self._layout.setReferenceMap(view)
        return view

    def legend(self, view: core.QgsLayoutItemMap, sheet: MapSheet, title: str, left: float, top: float) -> float:
        """Returns where it ends."""
        item, parts = core.QgsLayoutItemLegend(self._layout), core.QgsLegendStyle.Style
        item.setLinkedMap(view)
        if hasattr(item, "setSyncMode"):  # QGIS 4
            item.setSyncMode(core.Qgis.LegendSyncMode.Manual)
        else:
            item.setAutoUpdateModel(False)
        root = item.model().rootGroup()
        root.removeAllChildren()
        for layer in (sheet.result, *(layer for layer in sheet.others if isinstance(layer, core.QgsVectorLayer))):
            node = root.addLayer(layer)
            node.setUseLayerName(False)
            # A legend has no way to quote an expression's brackets.
            node.setName((title if layer is sheet.result else layer.name()).replace("[%", "[ %"))
        for part, points in ((parts.Subgroup, 10), (parts.SymbolLabel, 8)):
            if hasattr(item.rstyle(part), "setTextFormat"):
                item.rstyle(part).setTextFormat(self._format(points))
            else:
                item.setStyleFont(part, self._font(points))
        item.setSymbolWidth(8 * self._scale)
        item.setSymbolHeight(4 * self._scale)
        item.rstyle(parts.Symbol).setMargin(core.QgsLegendStyle.Side.Top, 1.4 * self._scale)
        size = core.QgsLegendRenderer(item.model(), item.legendSettings()).minimumSize()
        self._place(item, QRectF(left, top, size.width() / self._scale, size.height() / self._scale))
        return float(top + size.height() / self._scale)

    def scale_and_north(self, view: core.QgsLayoutItemMap, frame: QRectF) -> None:
        bar = core.QgsLayoutItemScaleBar(self._layout)
        bar.setLinkedMap(view)
        bar.setStyle("Single Box")
        bar.applyDefaultSize(core.QgsUnitTypes.DistanceUnit.DistanceMeters)
        bar.setNumberOfSegmentsLeft(0)
        bar.setNumberOfSegments(2)
        bar.setHeight(1.5 * self._scale)
        bar.setLabelBarSpace(self._scale)
        bar.setTextFormat(self._format(7))
        bar.setBackgroundEnabled(True)
        self._place(bar, QRectF(frame.left() + 1.5, frame.bottom() - 11, 1, 1))
        bar.resizeToMinimumWidth()
        arrow = core.QgsLayoutItemPicture(self._layout)
        arrow.setPicturePath(str(RESOURCES / "icons" / "north.svg"))
        arrow.setLinkedMap(view)
        arrow.setBackgroundEnabled(True)
        self._place(arrow, QRectF(frame.right() - 8.5, frame.top() + 1.5, 7, 14))

    def _font(self, points: float) -> QFont:
        font = QFont(self._family)
        font.setPointSizeF(points * self._scale)
        return font

    def _format(self, points: float) -> core.QgsTextFormat:
        return core.QgsTextFormat.fromQFont(self._font(points))

    def _place(self, item: Any, box: QRectF) -> None:
        self._layout.addLayoutItem(item)
        item.attemptSetSceneRect(QRectF(*(value * self._scale for value in box.getRect())))
