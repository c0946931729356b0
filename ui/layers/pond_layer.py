"""Create the layer of old ponds, and edit it through QGIS's edit buffer."""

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
    """Return the project's layer for the ponds in a GeoPackage, first adding it at the top if it is not there."""
    if path.suffix.lower() != ".gpkg":
        path = path.with_name(path.name + ".gpkg")
    for open_layer in project.mapLayers().values():
        if open_layer.source() == _pond_source(path):
            return open_layer
    layer = open_or_create_pond_layer(path)
    project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
    return layer


def open_or_create_pond_layer(path: Path) -> QgsVectorLayer:
    """Open the table of ponds in a GeoPackage. A missing table or file is created, and nothing is ever overwritten."""
    with reporting_write_errors(path):
        if _TABLE not in map(str.casefold, user_tables(path)):
            path.parent.mkdir(parents=True, exist_ok=True)
            _create_table(path)
    layer = QgsVectorLayer(_pond_source(path), tr("Old ponds"), "ogr")
    if theme_of(layer) is None:
        _set_up_style_and_form(layer)
    return layer


def _pond_source(path: Path) -> str:
    return f"{path}|layername={_TABLE}"


def _create_table(path: Path) -> None:
    fields = QgsFields()
    for name in POND_FIELDS:
        fields.append(make_field(name, str))
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerName = _TABLE
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    writer = QgsVectorFileWriter.create(
        str(path), fields, QgsWkbTypes.Type.MultiPolygon, jgd2011(), QgsCoordinateTransformContext(), options
    )
    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
        raise cannot_write_error(path, writer.errorMessage())


def _set_up_style_and_form(layer: QgsVectorLayer) -> None:
    apply_style(layer, Style(Theme.PONDS))
    fields = layer.fields()
    layer.setDefaultValueDefinition(fields.lookupField("kind"), QgsDefaultValue(f"'{POND}'"))
    layer.setEditorWidgetSetup(fields.lookupField("fid"), QgsEditorWidgetSetup("Hidden", {}))
    layer.setEditorWidgetSetup(fields.lookupField("note"), QgsEditorWidgetSetup("TextEdit", {"IsMultiline": True}))
    layer.setDisplayExpression('coalesce("name", "fid")')
    Record("ponds").save(layer)
    layer.saveDefaultMetadata()
    save_style(layer)


def add_pond(layer: QgsVectorLayer, outline: Polygons, attributes: Mapping[str, str]) -> list[int]:
    """Add a pond as one step of undo, and return the ids of the new features.

    `outline` holds one polygon in JGD2011 degrees, which is repaired if it is invalid. It becomes several features if
    it has several parts and the layer takes only single polygons.
    """
    to_layer_crs = Reprojection(layer.crs(), layer.name()).from_lonlat
    shape = repair_shape(outline.transformed(to_layer_crs).shape(0))
    if not polygon_parts(shape):
        raise InputError(tr("The outline encloses no area. Draw it again."))
    values_by_index = {
        layer.fields().lookupField(name): value
        for name, value in attributes.items()
        if value and has_fields(layer, name)
    }
    start_editing(layer)
    features = [
        QgsVectorLayerUtils.createFeature(layer, geometry, values_by_index)
        for geometry in multipolygon_from_shapely(shape).coerceToType(layer.wkbType())
    ]
    new_ids: list[int] = []
    layer.featureAdded.connect(new_ids.append)
    layer.beginEditCommand(tr("Add a pond"))
    were_added = layer.addFeatures(features)
    if were_added:
        layer.endEditCommand()
    else:
        layer.destroyEditCommand()
    layer.featureAdded.disconnect(new_ids.append)
    if not were_added:
        raise _not_editable_error(layer)
    layer.triggerRepaint()
    return new_ids


def start_editing(layer: QgsVectorLayer) -> None:
    if not layer.isEditable() and not layer.startEditing():
        raise _not_editable_error(layer)


def _not_editable_error(layer: QgsVectorLayer) -> InputError:
    return InputError(
        tr("{layer} cannot be edited. Save a copy as a GeoPackage, or make a new pond layer.", layer=layer.name())
    )


def save_edits(layer: QgsVectorLayer) -> None:
    """Save the layer's edits. If that fails, an error is raised and they stay in the edit buffer."""
    if layer.isEditable() and not layer.commitChanges():
        raise cannot_write_error(layer.name(), short_list(layer.commitErrors()))
