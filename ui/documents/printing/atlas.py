"""An index page, then a page for each district."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from qgis import core

from ....liq_core.errors import InputError
from ....liq_core.feedback import Feedback
from ....liq_core.files.values import to_labels
from ....liq_core.text import tr
from ...layers.reading import Layer
from ...styles.vector import find_name_field
from .background import MapBackground
from .map_page import MapPage, Part, build_layout


def build_atlas_layouts(
    project: core.QgsProject, sheet: MapPage, backdrop: MapBackground, feedback: Feedback
) -> Iterator[core.QgsPrintLayout]:
    shapes = _districts(project, sheet, feedback)
    numbered = [(f"{number} {name}", shape) for number, (name, shape) in enumerate(shapes.items(), 1)]
    index = _layer(sheet, numbered, {"color": "#f0f0f0", "outline_color": "#777777", "outline_width": "0.1"})
    sheet = replace(sheet, districts=index, district_field="name")
    yield build_layout(project, replace(sheet, title=f"{sheet.heading}　{tr('Index of the sheets')}"), backdrop)
    for own in feedback.each(numbered, 1):
        outline = _layer(sheet, [own], {"style": "no", "outline_color": "black", "outline_width": "0.9"})
        filled = _layer(sheet, [own], {"color": "#333333", "outline_color": "#333333", "outline_width": "0.5"})
        yield build_layout(project, sheet, backdrop, Part(own[0], outline, [filled, index]))


def _districts(project: core.QgsProject, sheet: MapPage, feedback: Feedback) -> dict[str, core.QgsGeometry]:
    """Those that meet the result. Features of one name are one district."""
    field = sheet.districts and (sheet.district_field or find_name_field(sheet.districts))
    if sheet.districts is None or not field:
        raise InputError(tr("An atlas needs districts. Choose their layer, and the field that names them."))
    layer, parts = (
        Layer(sheet.districts, project.transformContext(), feedback.part(0, 0)),
        dict[str, list[core.QgsGeometry]](),
    )
    to_result, to_sheet = (
        core.QgsCoordinateTransform(layer.crs, crs, project) for crs in (sheet.result.crs(), sheet.crs)
    )
    for name, shape in zip(to_labels(layer.values(field)), layer.geometries):
        if shape.isEmpty():
            continue
        request = core.QgsFeatureRequest(to_result.transformBoundingBox(shape.boundingBox())).setLimit(1)
        if next(sheet.result.getFeatures(request), None) is not None:
            shape.transform(to_sheet)
            parts.setdefault(name or tr("(no name)"), []).append(shape.makeValid())
    if not parts:
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    return {name: core.QgsGeometry.unaryUnion(own).buffer(0, 1) for name, own in parts.items()}


def _layer(sheet: MapPage, named: Sequence[tuple[str, core.QgsGeometry]], look: dict[str, str]) -> core.QgsVectorLayer:
    layer = core.QgsVectorLayer("MultiPolygon?crs=EPSG:6668&field=name:string(0)", "", "memory")
    layer.setCrs(sheet.crs)
    for name, shape in named:
        feature = core.QgsFeature(layer.fields())
        feature.setAttributes([name])
        feature.setGeometry(shape)
        layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    layer.renderer().setSymbol(core.QgsFillSymbol.createSimple(look))
    return layer
