"""The pond layer: making one, and editing it through QGIS's edit buffer."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsFields,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerUtils,
    QgsWkbTypes,
)

from ...liq_core.classes import POND
from ...liq_core.errors import InputError, cannot_write_error, reporting_write_errors
from ...liq_core.fields import POND_FIELDS
from ...liq_core.geometry.overlay import polygon_parts, repair_shape
from ...liq_core.geometry.polygons import Polygons
from ...liq_core.text import short_list, tr
from ..styles.legend import Style, Theme
from ..styles.saving import save_style
from ..styles.vector import apply_style, has_fields, theme_of
from .crs import jgd2011
from .field_names import make_field
from .outputs.databases import user_tables
from .record import Record
from .reprojection import Reprojection
from .writing import multipolygon_from_shapely

_TABLE = "ponds"


def is_pond_layer(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and has_fields(layer, "kind", "source_map")


def add_pond_layer_to_project(path: Path, project: QgsProject) -> QgsVectorLayer:
    """Create the GeoPackage, or open the ponds in one that exists. Nothing is ever overwritten."""
    path = path if path.suffix.lower() == ".gpkg" else path.with_name(path.name + ".gpkg")
    source = f"{path}|layername={_TABLE}"
    layer = next((open_layer for open_layer in project.mapLayers().values() if open_layer.source() == source), None)
    if layer is not None:
        return layer
    layer = open_or_create_pond_layer(path)
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
    return layer


def open_or_create_pond_layer(path: Path) -> QgsVectorLayer:
    with reporting_write_errors(path):
        if _TABLE not in map(str.casefold, user_tables(path)):
            path.parent.mkdir(parents=True, exist_ok=True)
            _create_table(path)
    layer = QgsVectorLayer(f"{path}|layername={_TABLE}", tr("Old ponds"), "ogr")
    if theme_of(layer) is None:
        _set_up_form(layer)
    return layer


def _create_table(path: Path) -> None:
    fields, options = QgsFields(), QgsVectorFileWriter.SaveVectorOptions()
    for name in POND_FIELDS:
        fields.append(make_field(name, str))
    options.driverName, options.layerName = "GPKG", _TABLE
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    writer = QgsVectorFileWriter.create(
        str(path), fields, QgsWkbTypes.Type.MultiPolygon, jgd2011(), QgsCoordinateTransformContext(), options
    )
    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
        raise cannot_write_error(path, writer.errorMessage())


def _set_up_form(layer: QgsVectorLayer) -> None:
    apply_style(layer, Style(Theme.PONDS))
    index = layer.fields().lookupField
    layer.setDefaultValueDefinition(index("kind"), QgsDefaultValue(f"'{POND}'"))
    layer.setEditorWidgetSetup(index("fid"), QgsEditorWidgetSetup("Hidden", {}))
    layer.setEditorWidgetSetup(index("note"), QgsEditorWidgetSetup("TextEdit", {"IsMultiline": True}))
    layer.setDisplayExpression('coalesce("name", "fid")')
    Record("ponds").save(layer)
    layer.saveDefaultMetadata()
    save_style(layer)


def add_pond(layer: QgsVectorLayer, outline: Polygons, attributes: Mapping[str, str]) -> list[int]:
    """Add a valid polygon as one step of undo, and return the new feature ids. `outline` is in JGD2011 degrees."""
    shape = repair_shape(outline.transformed(Reprojection(layer.crs(), layer.name()).from_lonlat).shape(0))
    if not polygon_parts(shape):
        raise InputError(tr("The outline encloses no area. Draw it again."))
    values = {
        layer.fields().lookupField(name): value
        for name, value in attributes.items()
        if value and has_fields(layer, name)
    }
    start_editing(layer)
    features = [
        QgsVectorLayerUtils.createFeature(layer, part, values)
        for part in multipolygon_from_shapely(shape).coerceToType(layer.wkbType())
    ]
    ids: list[int] = []
    layer.featureAdded.connect(ids.append)
    layer.beginEditCommand(tr("Add a pond"))
    added = layer.addFeatures(features)
    (layer.endEditCommand if added else layer.destroyEditCommand)()
    layer.featureAdded.disconnect(ids.append)
    if not added:
        raise _not_editable(layer)
    layer.triggerRepaint()
    return ids


def start_editing(layer: QgsVectorLayer) -> None:
    if not layer.isEditable() and not layer.startEditing():
        raise _not_editable(layer)


def _not_editable(layer: QgsVectorLayer) -> InputError:
    return InputError(
        tr("{layer} cannot be edited. Save a copy as a GeoPackage, or make a new pond layer.", layer=layer.name())
    )


def save_edits(layer: QgsVectorLayer) -> None:
    """If they cannot be saved, they stay in the edit buffer."""
    if layer.isEditable() and not layer.commitChanges():
        raise cannot_write_error(layer.name(), short_list(layer.commitErrors()))
