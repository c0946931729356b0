"""One map on one page."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import median
from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QRectF, QSizeF

from ....liq_core import __version__
from ....liq_core.text import tr, using_translator
from ...layers.crs import is_tokyo_datum, nearest_plane_zone
from ...layers.record import Record
from ...layers.reprojection import Reprojection
from ...styles.legend import Style, Theme
from ...styles.themes import THEMES
from ...styles.vector import apply_style, blend_with_base_map, find_name_field, is_mesh, label_by_field, theme_of
from ...translation import LANGUAGES
from ..formats.cover import written_date
from . import wording
from .background import MapBackground, style_of
from .layout_items import Pen, literal
from .legend import fit_legend, new_legend
from .paper import Audience, Orientation, page_for, round_scale

_STALE_VARIABLE = "liqmap_stale"
"""Of the project: the ids of the layers that are out of date."""
_CAPTIONS, _WRITTEN = "liqmap/captions", "liqmap/written"
_MAP, _LEGEND, _FACTS, _NOTES, _STALE = (f"LiqMap {name}" for name in ("map", "legend", "facts", "notes", "stale"))
_MESH_SIDES_M = (50, 100, 125, 250, 500, 1000)
_UTM_NORTH = 32600
_MOST_NAMED = 1000
"""More polygons than this are buildings or lots, whose names would hide the map."""


@dataclass(frozen=True)
class MapPage:
    result: core.QgsVectorLayer
    over: Sequence[core.QgsVectorLayer] = ()
    under: Sequence[core.QgsMapLayer] = ()
    """In their own styles."""
    districts: core.QgsVectorLayer | None = None
    district_field: str | None = None
    paper: str = "A4"
    orientation: Orientation = Orientation.TO_FIT
    reader: Audience = Audience.ENGINEER
    language: int = 0
    title: str | None = None
    scenario: str | None = None
    credits: str | None = None
    is_stale: bool = False

    @property
    def subject(self) -> str:
        theme = theme_of(self.result)
        return str(self.result.name()) if theme is None else tr(THEMES[theme].title)

    @property
    def heading(self) -> str:
        return self.title or tr("{subject} map", subject=self.subject)

    @property
    def crs(self) -> core.QgsCoordinateReferenceSystem:
        own = self.result.crs()
        west, south, east, north = Reprojection(own, self.result.name()).bounds(self.result.extent())
        if is_tokyo_datum(own):
            # PROJ shifts it to WGS 84 but not to JGD2011, where the hazard would lie 450 m off its streets.
            return core.QgsCoordinateReferenceSystem(f"EPSG:{_UTM_NORTH + int((west + 180) // 6) + 1}")
        return nearest_plane_zone((west + east) / 2, (south + north) / 2)


class Part(NamedTuple):
    """One page of an atlas. Its layers are in the sheet's CRS."""

    title: str
    outline: core.QgsVectorLayer
    locator: Sequence[core.QgsVectorLayer]


class _Captions(NamedTuple):
    """What it takes to write a layout's words again."""

    layer: str
    paper: str
    zoom: float
    reader: str
    language: int
    scenario: str | None
    credits: list[str]
    complaints: list[str]
    legend_room: tuple[float, float]


def is_polygon_layer(layer: Any) -> bool:
    return (
        isinstance(layer, core.QgsVectorLayer) and layer.geometryType() == core.QgsWkbTypes.GeometryType.PolygonGeometry
    )


def build_layout(
    project: core.QgsProject, sheet: MapPage, backdrop: MapBackground, part: Part | None = None, live: bool = False
) -> core.QgsPrintLayout:
    result, crs = sheet.result, sheet.crs
    whole = core.QgsCoordinateTransform(result.crs(), crs, project).transformBoundingBox(result.extent())
    area = whole if part is None else part.outline.extent()
    area = area.buffered(max(0.02 * max(area.width(), area.height()), 50))
    page = page_for(sheet.paper, sheet.orientation, sheet.reader, area.height() / area.width(), part is not None)
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(sheet.heading)
    layout.renderContext().setDpi(page.dots_per_inch)
    layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(*page.size))
    pen = Pen(layout, page.zoom)
    view = pen.map(page.map, crs, area, _MAP)
    view.setScale(round_scale(view.scale()))
    layout.setReferenceMap(view)

    blend_with_base_map(result)
    laid, outlines = backdrop.under(view, live), _outlines(sheet, page.zoom)
    over = [*([part.outline] if part else []), *filter(None, [sheet.districts]), *sheet.over]
    view.setLayers([*over, result, *sheet.under, *laid.layers])
    view.setKeepLayerStyles(True)
    view.setLayerStyleOverrides({**laid.styles, **outlines})
    pen.bearings(view, page.map)
    legend = pen.place(
        new_legend(view, sheet.subject, result, [own for own in sheet.over if own.id() not in outlines]),
        page.legend,
        _LEGEND,
    )
    if part is not None:
        everything = core.QgsRectangle(part.locator[-1].extent())
        pen.map(page.index, crs, everything.buffered(0.04 * everything.width()), "LiqMap index").setLayers(
            list(part.locator)
        )
    if sheet.reader is not Audience.REPORT:
        pen.write(pen.label(page.title), "　".join([sheet.heading, *([part.title] if part else [])]), 18)
        pen.label(page.facts, _FACTS)
        pen.label(page.notes, _NOTES)
    pen.label(QRectF(page.map.left() + 2, page.map.top() + 1, page.map.width() - 10, 12), _STALE)
    rights = [right for layer in (*over, *sheet.under) for right in layer.metadata().rights()]
    credits = list(dict.fromkeys([*(sheet.credits or "").splitlines(), *rights, *laid.credits]))
    room = (page.legend.width(), page.legend.height())
    captions = _Captions(
        result.id(),
        sheet.paper,
        page.zoom,
        sheet.reader.value,
        sheet.language,
        sheet.scenario,
        credits,
        laid.complaints,
        room,
    )
    layout.setCustomProperty(_CAPTIONS, json.dumps(captions._asdict()))
    _caption(layout, result, captions, sheet.is_stale)
    if sheet.reader is Audience.REPORT:
        layout.pageCollection().page(0).setPageSize(
            core.QgsLayoutSize(page.size[0], legend.sceneBoundingRect().bottom() + 1)
        )
    return layout


def update_layouts_of(result: core.QgsVectorLayer, project: core.QgsProject) -> None:
    """After a recalculation, the words and the legend say what the map now shows. A label that the user wrote stays."""
    for layout in project.layoutManager().printLayouts():
        stored = json.loads(layout.customProperty(_CAPTIONS) or "{}")
        if stored.get("layer") == result.id():
            _caption(layout, result, _Captions(**stored), False)
            layout.refresh()


def set_stale_layer_ids(ids: Sequence[str], project: core.QgsProject) -> None:
    if ",".join(ids) != ",".join(stale_layer_ids(project)):
        core.QgsExpressionContextUtils.setProjectVariable(project, _STALE_VARIABLE, ",".join(ids))
        for layout in project.layoutManager().printLayouts():
            layout.refresh()


def stale_layer_ids(project: core.QgsProject) -> list[str]:
    ids = core.QgsExpressionContextUtils.projectScope(project).variable(_STALE_VARIABLE) or ""
    return list(filter(None, str(ids).split(",")))


def _outlines(sheet: MapPage, zoom: float) -> dict[str, str]:
    """Styles for this sheet alone, in which no polygon that is not ours covers the hazard."""
    styles = {}
    for layer in filter(is_polygon_layer, [*filter(None, [sheet.districts]), *sheet.over]):
        if layer is sheet.districts or theme_of(layer) in (None, Theme.DISTRICTS):
            copy, is_few = layer.clone(), layer.featureCount() <= _MOST_NAMED
            apply_style(copy, Style(Theme.DISTRICTS))
            copy.setScaleBasedVisibility(False)
            if layer is sheet.districts:
                label_by_field(copy, sheet.district_field or find_name_field(layer), 8 * math.sqrt(zoom))
            else:
                label_by_field(copy, find_name_field(layer) if is_few else None, 7 * math.sqrt(zoom))
            styles[layer.id()] = style_of(copy)
    return styles


def _caption(layout: core.QgsPrintLayout, result: core.QgsVectorLayer, captions: _Captions, is_stale: bool) -> None:
    pen, record, is_plain = (
        Pen(layout, captions.zoom),
        Record.of(result) or Record(""),
        captions.reader == Audience.RESIDENT.value,
    )
    record.scenario["name"] = captions.scenario or record.scenario_name
    items = {item.id(): item for item in layout.items() if isinstance(item, core.QgsLayoutItem)}

    def write(name: str, text: str, points: float, colour: str = "black", live: Sequence[str] = ("", "")) -> None:
        """`live` is some words, and the expression that stands in for them."""
        label = items.get(name)
        if label is not None and label.text() == (label.customProperty(_WRITTEN) or ""):
            pen.write(label, text, points, colour)
            label.setText(live[1].join(label.text().rsplit(live[0], 1)) if live[0] else label.text())
            label.setCustomProperty(_WRITTEN, label.text())

    with using_translator(LANGUAGES[captions.language]):
        if _LEGEND in items:
            meanings = wording.meanings(theme_of(result)) if is_plain else {}
            fit_legend(items[_LEGEND], result, pen, QSizeF(*captions.legend_room), meanings)
        write(_NOTES, _notes(result, record, captions), 8)
        if _MAP in items:
            compared = record.scenario_lines()[0] if "compared" in record.scenario else ""
            scale = f"1:{items[_MAP].scale():,.0f}"
            facts = (
                tr("Earthquake: {name}", name=record.scenario_name) if record.scenario_name else compared,
                describe_mesh_size(result),
                tr("Scale {scale} on {paper}", scale=scale, paper=captions.paper),
                tr("Made on {date}", date=written_date()),
            )
            now = f"1:[% format_number(map_get(item_variables('{_MAP}'), 'map_scale'), 0) %]"
            write(_FACTS, "　｜　".join(filter(None, facts)), 9, live=(scale, now))
        warning = tr("Out of date: the study has changed since this was computed.")
        quoted = core.QgsExpression.quotedString
        when = f"[% if(strpos(coalesce(@{_STALE_VARIABLE}, ''), {quoted(result.id())}) > 0, {quoted(warning)}, '') %]"
        is_marked = result.id() in stale_layer_ids(layout.project())
        write(_STALE, warning, 12, "#d00000", ("", "") if is_stale and not is_marked else (literal(warning), when))


def _notes(result: core.QgsVectorLayer, record: Record, captions: _Captions) -> str:
    if captions.reader == Audience.RESIDENT.value:
        opening = [
            (tr("What is liquefaction?"), [tr(wording.WHAT_IT_IS)]),
            (tr("The earthquake assumed"), record.shaking_lines()),
            (tr("What to do next"), [f"{number}. {tr(step)}" for number, step in enumerate(wording.NEXT_STEPS, 1)]),
        ]
    else:
        opening = [(tr("Scenario and method"), record.scenario_lines())]
    notes = (
        *opening,
        (tr("Please note"), [*captions.complaints, wording.caution(result)]),
        (tr("Credits"), [*captions.credits, tr("Made with LiqMap {version} and QGIS", version=__version__)]),
    )
    return "\n".join("\n".join([f"■ {heading}", *body]) for heading, body in notes if body)


def describe_mesh_size(result: core.QgsVectorLayer) -> str | None:
    """The standard size nearest to that of its cells, if there is one."""
    if not is_mesh(result):
        return None
    ruler = core.QgsDistanceArea()
    ruler.setSourceCrs(result.crs(), core.QgsCoordinateTransformContext())
    ruler.setEllipsoid("EPSG:7019")
    side = math.sqrt(median([ruler.measureArea(cell.geometry()) for cell in islice(result.getFeatures(), 99)] or [0]))
    standard = min(_MESH_SIDES_M, key=lambda own: abs(own - side))
    return tr("{size:,.0f} m mesh", size=standard if abs(side - standard) <= 0.11 * standard else side)
