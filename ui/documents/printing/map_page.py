"""The print layout of one map on one page."""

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
from ..formats.cover import today_as_text
from . import wording
from .background import MapBackground, style_xml
from .layout_items import LayoutBuilder, escape_label_text
from .legend import fit_legend, new_legend
from .paper import Audience, Orientation, PageDesign, design_page, round_scale_up

# These names are stored in users' projects.
_STALE_IDS_VARIABLE = "liqmap_stale"
_TEXT_SETTINGS_PROPERTY = "liqmap/captions"
_GENERATED_TEXT_PROPERTY = "liqmap/written"
_MAP_ID = "LiqMap map"
_INDEX_MAP_ID = "LiqMap index"
_LEGEND_ID = "LiqMap legend"
_SUBTITLE_ID = "LiqMap facts"
_NOTES_ID = "LiqMap notes"
_STALE_WARNING_ID = "LiqMap stale"

_MAP_MARGIN_SHARE = 0.02
_MIN_MAP_MARGIN_M = 50
_STANDARD_MESH_SIDES_M = (50, 100, 125, 250, 500, 1000)
_MESH_SIDE_TOLERANCE = 0.11
_CELLS_MEASURED = 99
_GRS80_ELLIPSOID = "EPSG:7019"
_EPSG_BEFORE_UTM_NORTH_ZONES = 32600
_MAX_LABELLED_POLYGONS = 1000
"""A layer with more polygons holds buildings or lots, whose names would hide the map."""


@dataclass(frozen=True)
class MapPage:
    """What to print on a map page."""

    result: core.QgsVectorLayer
    over: Sequence[core.QgsVectorLayer] = ()
    """Layers to draw above the result."""
    under: Sequence[core.QgsMapLayer] = ()
    """Layers to draw below the result. They keep their styles, and are not made pale."""
    districts: core.QgsVectorLayer | None = None
    district_field: str | None = None
    paper: str = "A4"
    orientation: Orientation = Orientation.TO_FIT
    reader: Audience = Audience.ENGINEER
    language: int = 0
    """An index into `LANGUAGES`."""
    title: str | None = None
    scenario: str | None = None
    """A name to print in place of the scenario's name in the result's record."""
    credits: str | None = None
    is_stale: bool = False

    @property
    def subject(self) -> str:
        """What the map shows, such as "Liquefaction risk"."""
        theme = theme_of(self.result)
        return str(self.result.name()) if theme is None else tr(THEMES[theme].title)

    @property
    def heading(self) -> str:
        return self.title or tr("{subject} map", subject=self.subject)

    @property
    def crs(self) -> core.QgsCoordinateReferenceSystem:
        """The CRS, in metres, in which the map is printed."""
        result_crs = self.result.crs()
        west, south, east, north = Reprojection(result_crs, self.result.name()).bounds(self.result.extent())
        if is_tokyo_datum(result_crs):
            # PROJ shifts the Tokyo datum to WGS 84 but not to JGD2011, where the result would lie 450 m off.
            utm_zone = int((west + 180) // 6) + 1
            return core.QgsCoordinateReferenceSystem(f"EPSG:{_EPSG_BEFORE_UTM_NORTH_ZONES + utm_zone}")
        return nearest_plane_zone((west + east) / 2, (south + north) / 2)


class AtlasDistrict(NamedTuple):
    """The district on one page of an atlas. Its layers are in the page's CRS."""

    title: str
    outline: core.QgsVectorLayer
    highlight: core.QgsVectorLayer
    """The small index map draws this over `all_districts`."""
    all_districts: core.QgsVectorLayer


class _TextSettings(NamedTuple):
    """What is needed to write a layout's texts again. It is stored in the layout as JSON, so the names must stay."""

    layer: str
    """The id of the result."""
    paper: str
    zoom: float
    reader: str
    """The value of an `Audience`."""
    language: int
    scenario: str | None
    credits: list[str]
    complaints: list[str]
    """Error messages about base maps."""
    legend_room: tuple[float, float]
    """The width and the height that the legend may take, in millimetres on A4."""

    @property
    def is_for_residents(self) -> bool:
        return self.reader == Audience.RESIDENT.value


def is_polygon_layer(layer: Any) -> bool:
    return (
        isinstance(layer, core.QgsVectorLayer) and layer.geometryType() == core.QgsWkbTypes.GeometryType.PolygonGeometry
    )


def build_layout(
    project: core.QgsProject,
    page: MapPage,
    background: MapBackground,
    district: AtlasDistrict | None = None,
    live: bool = False,
) -> core.QgsPrintLayout:
    """Lay out a map of the whole result, or of one district.

    With `live`, tile maps are linked and not downloaded, for a layout that stays in the project.
    """
    area = _area_to_show(project, page, district)
    aspect = area.height() / area.width()
    design = design_page(page.paper, page.orientation, page.reader, aspect, with_index_map=district is not None)
    layout = _empty_layout(project, page.heading, design)
    builder = LayoutBuilder(layout, design.zoom)
    map_item = builder.add_map(design.map, page.crs, area, _MAP_ID)
    map_item.setScale(round_scale_up(map_item.scale()))
    layout.setReferenceMap(map_item)

    blend_with_base_map(page.result)
    rasters = background.layers_for(map_item, live)
    outline_styles = _outline_styles(page, design.zoom)
    layers_above = _layers_above_result(page, district)
    map_item.setLayers([*layers_above, page.result, *page.under, *rasters.layers])
    map_item.setKeepLayerStyles(True)
    map_item.setLayerStyleOverrides({**rasters.style_overrides, **outline_styles})
    builder.add_scale_bar(map_item, design.map)
    builder.add_north_arrow(map_item, design.map)
    builder.add_coordinate_ticks(map_item)

    other_legend_layers = [layer for layer in page.over if layer.id() not in outline_styles]
    legend = new_legend(map_item, page.subject, page.result, other_legend_layers)
    builder.add_item(legend, design.legend, _LEGEND_ID)
    if district is not None:
        _add_index_map(builder, design.index_map, page.crs, district)
    _add_labels(builder, design, page, district)

    settings = _TextSettings(
        layer=page.result.id(),
        paper=page.paper,
        zoom=design.zoom,
        reader=page.reader.value,
        language=page.language,
        scenario=page.scenario,
        credits=_credits(page, layers_above, rasters.credits),
        complaints=rasters.errors,
        legend_room=(design.legend.width(), design.legend.height()),
    )
    layout.setCustomProperty(_TEXT_SETTINGS_PROPERTY, json.dumps(settings._asdict()))
    _write_texts(layout, page.result, settings, page.is_stale)
    if page.reader is Audience.REPORT:
        # A figure ends just below its legend.
        height_mm = legend.sceneBoundingRect().bottom() + 1
        layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(design.size_mm[0], height_mm))
    return layout


def update_layouts_of(result: core.QgsVectorLayer, project: core.QgsProject) -> None:
    """Rewrite the texts and legends of a result's layouts after a recalculation. Labels that the user edited stay."""
    for layout in project.layoutManager().printLayouts():
        stored_settings = json.loads(layout.customProperty(_TEXT_SETTINGS_PROPERTY) or "{}")
        if stored_settings.get("layer") == result.id():
            _write_texts(layout, result, _TextSettings(**stored_settings), is_stale=False)
            layout.refresh()


def set_stale_layer_ids(ids: Sequence[str], project: core.QgsProject) -> None:
    """Store which layers are out of date in a project variable. Their layouts then show a warning."""
    joined_ids = ",".join(ids)
    if joined_ids != ",".join(stale_layer_ids(project)):
        core.QgsExpressionContextUtils.setProjectVariable(project, _STALE_IDS_VARIABLE, joined_ids)
        for layout in project.layoutManager().printLayouts():
            layout.refresh()


def stale_layer_ids(project: core.QgsProject) -> list[str]:
    joined_ids = core.QgsExpressionContextUtils.projectScope(project).variable(_STALE_IDS_VARIABLE) or ""
    return [layer_id for layer_id in str(joined_ids).split(",") if layer_id]


def describe_mesh_size(result: core.QgsVectorLayer) -> str | None:
    """A text such as "250 m mesh", or None if the layer is not a mesh. A size near a standard one is given as that."""
    if not is_mesh(result):
        return None
    measurer = core.QgsDistanceArea()
    measurer.setSourceCrs(result.crs(), core.QgsCoordinateTransformContext())
    measurer.setEllipsoid(_GRS80_ELLIPSOID)
    areas_m2 = [measurer.measureArea(cell.geometry()) for cell in islice(result.getFeatures(), _CELLS_MEASURED)]
    side_m = math.sqrt(median(areas_m2)) if areas_m2 else 0.0
    nearest_standard_m = min(_STANDARD_MESH_SIDES_M, key=lambda standard_m: abs(standard_m - side_m))
    is_standard = abs(side_m - nearest_standard_m) <= _MESH_SIDE_TOLERANCE * nearest_standard_m
    return tr("{size:,.0f} m mesh", size=nearest_standard_m if is_standard else side_m)


def _area_to_show(project: core.QgsProject, page: MapPage, district: AtlasDistrict | None) -> core.QgsRectangle:
    """The extent of the result or the district, with a margin, in the page's CRS."""
    if district is None:
        to_page_crs = core.QgsCoordinateTransform(page.result.crs(), page.crs, project)
        extent = to_page_crs.transformBoundingBox(page.result.extent())
    else:
        extent = district.outline.extent()
    margin_m = max(_MAP_MARGIN_SHARE * max(extent.width(), extent.height()), _MIN_MAP_MARGIN_M)
    return extent.buffered(margin_m)


def _empty_layout(project: core.QgsProject, name: str, design: PageDesign) -> core.QgsPrintLayout:
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(name)
    layout.renderContext().setDpi(design.dots_per_inch)
    layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(*design.size_mm))
    return layout


def _layers_above_result(page: MapPage, district: AtlasDistrict | None) -> list[core.QgsVectorLayer]:
    """The top layer comes first."""
    layers = []
    if district is not None:
        layers.append(district.outline)
    if page.districts is not None:
        layers.append(page.districts)
    return [*layers, *page.over]


def _outline_styles(page: MapPage, zoom: float) -> dict[str, str]:
    """Styles for this page alone, as XML by layer id. They draw the user's polygons as outlines with names.

    Filled polygons would hide the result. LiqMap's other layers, such as ponds, keep their styles.
    """
    styles = {}
    for layer in filter(is_polygon_layer, _layers_above_result(page, district=None)):
        is_district_layer = layer is page.districts
        if is_district_layer:
            name_field = page.district_field or find_name_field(layer)
            styles[layer.id()] = _outline_style(layer, name_field, 8 * math.sqrt(zoom))
        elif theme_of(layer) in (None, Theme.DISTRICTS):
            name_field = find_name_field(layer) if layer.featureCount() <= _MAX_LABELLED_POLYGONS else None
            styles[layer.id()] = _outline_style(layer, name_field, 7 * math.sqrt(zoom))
    return styles


def _outline_style(layer: core.QgsVectorLayer, name_field: str | None, font_size_pt: float) -> str:
    copy = layer.clone()
    apply_style(copy, Style(Theme.DISTRICTS))
    copy.setScaleBasedVisibility(False)
    label_by_field(copy, name_field, font_size_pt)
    return style_xml(copy)


def _add_index_map(
    builder: LayoutBuilder, box: QRectF, crs: core.QgsCoordinateReferenceSystem, district: AtlasDistrict
) -> None:
    extent = core.QgsRectangle(district.all_districts.extent())
    index_map = builder.add_map(box, crs, extent.buffered(0.04 * extent.width()), _INDEX_MAP_ID)
    index_map.setLayers([district.highlight, district.all_districts])


def _add_labels(builder: LayoutBuilder, design: PageDesign, page: MapPage, district: AtlasDistrict | None) -> None:
    """Add the title, and the empty labels that `_write_texts` fills."""
    if page.reader is not Audience.REPORT:
        title = page.heading if district is None else f"{page.heading}　{district.title}"
        builder.set_text(builder.add_label(design.title), title, 18)
        builder.add_label(design.subtitle, _SUBTITLE_ID)
        builder.add_label(design.notes, _NOTES_ID)
    top_of_map = QRectF(design.map.left() + 2, design.map.top() + 1, design.map.width() - 10, 12)
    builder.add_label(top_of_map, _STALE_WARNING_ID)


def _credits(page: MapPage, layers_above: Sequence[core.QgsMapLayer], raster_credits: Sequence[str]) -> list[str]:
    """The user's credits and those of the layers, each once."""
    credits = (page.credits or "").splitlines()
    for layer in (*layers_above, *page.under):
        credits += layer.metadata().rights()
    return list(dict.fromkeys([*credits, *raster_credits]))


def _write_texts(
    layout: core.QgsPrintLayout, result: core.QgsVectorLayer, settings: _TextSettings, is_stale: bool
) -> None:
    """Write the legend, the notes, the subtitle and the warning. The user may have deleted any of these items."""
    builder = LayoutBuilder(layout, settings.zoom)
    record = Record.of(result) or Record("")
    record.scenario["name"] = settings.scenario or record.scenario_name
    items = {item.id(): item for item in layout.items() if isinstance(item, core.QgsLayoutItem)}
    with using_translator(LANGUAGES[settings.language]):
        if _LEGEND_ID in items:
            explanations = wording.legend_explanations(theme_of(result)) if settings.is_for_residents else {}
            fit_legend(items[_LEGEND_ID], result, builder, QSizeF(*settings.legend_room), explanations)
        _write_label(builder, items.get(_NOTES_ID), _notes(result, record, settings), 8)
        if _MAP_ID in items:
            scale = f"1:{items[_MAP_ID].scale():,.0f}"
            current_scale = f"1:[% format_number(map_get(item_variables('{_MAP_ID}'), 'map_scale'), 0) %]"
            subtitle = _subtitle(result, record, scale, settings.paper)
            _write_label(builder, items.get(_SUBTITLE_ID), subtitle, 9, expression=_Expression(scale, current_scale))
        _write_stale_warning(builder, items.get(_STALE_WARNING_ID), result, layout.project(), is_stale)


class _Expression(NamedTuple):
    """A QGIS expression that takes the place of some of a label's text, once that text has been fitted."""

    replaced_text: str
    code: str


def _write_label(
    builder: LayoutBuilder,
    label: core.QgsLayoutItemLabel | None,
    text: str,
    max_size_pt: float,
    colour: str = "black",
    expression: _Expression | None = None,
) -> None:
    """Write the label, unless the user has deleted it or changed its text."""
    if label is None or label.text() != (label.customProperty(_GENERATED_TEXT_PROPERTY) or ""):
        return
    builder.set_text(label, text, max_size_pt, colour)
    if expression is not None:
        # Only the last occurrence is replaced, because the user's name for the scenario may hold the same text.
        label.setText(expression.code.join(label.text().rsplit(expression.replaced_text, 1)))
    label.setCustomProperty(_GENERATED_TEXT_PROPERTY, label.text())


def _write_stale_warning(
    builder: LayoutBuilder,
    label: core.QgsLayoutItemLabel | None,
    result: core.QgsVectorLayer,
    project: core.QgsProject,
    is_stale: bool,
) -> None:
    """Write a warning that shows while the project lists the result as out of date.

    If the result is out of date but the project does not list it, the warning shows always.
    """
    warning = tr("Out of date: the study has changed since this was computed.")
    expression = None
    if not is_stale or result.id() in stale_layer_ids(project):
        quote = core.QgsExpression.quotedString
        is_listed = f"strpos(coalesce(@{_STALE_IDS_VARIABLE}, ''), {quote(result.id())}) > 0"
        expression = _Expression(escape_label_text(warning), f"[% if({is_listed}, {quote(warning)}, '') %]")
    _write_label(builder, label, warning, 12, "#d00000", expression)


def _subtitle(result: core.QgsVectorLayer, record: Record, scale: str, paper: str) -> str:
    scenario = ""
    if record.scenario_name:
        scenario = tr("Scenario: {name}", name=record.scenario_name)
    elif "compared" in record.scenario:
        scenario = record.scenario_lines()[0]
    parts = (
        scenario,
        describe_mesh_size(result),
        tr("Scale {scale} on {paper}", scale=scale, paper=paper),
        tr("Made on {date}", date=today_as_text()),
    )
    return "　｜　".join(part for part in parts if part)


def _notes(result: core.QgsVectorLayer, record: Record, settings: _TextSettings) -> str:
    if settings.is_for_residents:
        next_steps = [f"{number}. {tr(step)}" for number, step in enumerate(wording.NEXT_STEPS, 1)]
        sections = [
            (tr("What is liquefaction?"), [tr(wording.WHAT_LIQUEFACTION_IS)]),
            (tr("The earthquake assumed"), record.shaking_lines()),
            (tr("What to do next"), next_steps),
        ]
    else:
        sections = [(tr("Scenario and method"), record.scenario_lines())]
    sections += [
        (tr("Please note"), [*settings.complaints, wording.caution_for(result)]),
        (tr("Credits"), [*settings.credits, tr("Made with LiqMap {version} and QGIS", version=__version__)]),
    ]
    lines = []
    for heading, body in sections:
        if body:
            lines += [f"■ {heading}", *body]
    return "\n".join(lines)
