"""An atlas: an index page, and then a map page for each district."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from qgis import core

from ....liq_core.errors import InputError
from ....liq_core.feedback import Feedback
from ....liq_core.files.values import to_labels
from ....liq_core.text import tr
from ...layers.reading import Layer
from ...styles.vector import find_name_field
from .background import MapBackground
from .map_page import AtlasDistrict, MapPage, build_layout

_INDEX_SYMBOL = {"color": "#f0f0f0", "outline_color": "#777777", "outline_width": "0.1"}
_OUTLINE_SYMBOL = {"style": "no", "outline_color": "black", "outline_width": "0.9"}
_HIGHLIGHT_SYMBOL = {"color": "#333333", "outline_color": "#333333", "outline_width": "0.5"}


class _District(NamedTuple):
    title: str
    shape: core.QgsGeometry


def build_atlas_layouts(
    project: core.QgsProject, page: MapPage, background: MapBackground, feedback: Feedback
) -> Iterator[core.QgsPrintLayout]:
    """Yield a layout for each page. Draw it before asking for the next, which frees its temporary layers."""
    shapes = _district_shapes(project, page, feedback)
    districts = [_District(f"{number} {name}", shape) for number, (name, shape) in enumerate(shapes.items(), 1)]
    all_districts = _memory_layer(districts, page.crs, _INDEX_SYMBOL)
    page = replace(page, districts=all_districts, district_field="name")
    index_page = replace(page, title=f"{page.heading}　{tr('Index of the map pages')}")
    yield build_layout(project, index_page, background)
    for district in feedback.each(districts, 1):
        outline = _memory_layer([district], page.crs, _OUTLINE_SYMBOL)
        highlight = _memory_layer([district], page.crs, _HIGHLIGHT_SYMBOL)
        yield build_layout(project, page, background, AtlasDistrict(district.title, outline, highlight, all_districts))


def _district_shapes(project: core.QgsProject, page: MapPage, feedback: Feedback) -> dict[str, core.QgsGeometry]:
    """The districts that overlap the result, by name, in the page's CRS. Features with one name are merged."""
    name_field = None
    if page.districts is not None:
        name_field = page.district_field or find_name_field(page.districts)
    if not name_field:
        raise InputError(tr("An atlas needs districts. Choose their layer, and the field that names them."))
    layer = Layer(page.districts, project.transformContext(), feedback.part(0, 0))
    to_result_crs = core.QgsCoordinateTransform(layer.crs, page.result.crs(), project)
    to_page_crs = core.QgsCoordinateTransform(layer.crs, page.crs, project)
    parts_by_name: dict[str, list[core.QgsGeometry]] = {}
    for name, shape in zip(to_labels(layer.values(name_field)), layer.geometries):
        if shape.isEmpty():
            continue
        if _has_feature_in(page.result, to_result_crs.transformBoundingBox(shape.boundingBox())):
            shape.transform(to_page_crs)
            parts_by_name.setdefault(name or tr("(no name)"), []).append(shape.makeValid())
    if not parts_by_name:
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    return {name: core.QgsGeometry.unaryUnion(parts).buffer(0, 1) for name, parts in parts_by_name.items()}


def _has_feature_in(layer: core.QgsVectorLayer, area: core.QgsRectangle) -> bool:
    request = core.QgsFeatureRequest(area).setLimit(1)
    return bool(list(layer.getFeatures(request)))


def _memory_layer(
    districts: Sequence[_District], crs: core.QgsCoordinateReferenceSystem, symbol_properties: dict[str, str]
) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer("MultiPolygon?crs=EPSG:6668&field=name:string(0)", "", "memory")
    layer.setCrs(crs)
    for district in districts:
        feature = core.QgsFeature(layer.fields())
        feature.setAttributes([district.title])
        feature.setGeometry(district.shape)
        layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    layer.renderer().setSymbol(core.QgsFillSymbol.createSimple(symbol_properties))
    return layer
