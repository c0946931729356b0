"""A study's layers as GeoPackages with their legends, and a project that opens them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProject, QgsReferencedRectangle, QgsVectorLayer

from ....liq_core.feedback import Feedback
from ....liq_core.fields import FIELDS
from ....liq_core.text import tr
from ...layers.outputs.databases import Database
from ...layers.outputs.sinks import write_file
from ...layers.reading import Layer
from ...layers.record import Record
from ...layers.writing import Features
from ...styles.style_xml import StyleXml
from ...styles.vector import is_mesh

_FIELDS_FROM_OUTSIDE_TABLES = ("landform", "intensity", "pgv")


def deliverable_fields(names: Iterable[str]) -> list[str]:
    """Leave out the columns that were joined from outside tables. Some, such as J-SHIS's, may not be passed on."""
    return [name for name in names if name in FIELDS and name not in _FIELDS_FROM_OUTSIDE_TABLES]


def write_gis_data(folder: Path, layers: Mapping[str, QgsVectorLayer], crs: object, feedback: Feedback) -> None:
    """Write the layers and their project. `layers` are by file stem, from the top of the layer panel down."""
    project = QgsProject()
    has_visible_mesh = False
    for stem, layer in feedback.each(list(layers.items()), 1):
        path = folder / f"{stem}.gpkg"
        _write_with_style(layer, path, feedback.part(0, 0))
        copy = project.addMapLayer(QgsVectorLayer(str(path), stem, "ogr"), False)
        copy.setReadOnly(False)
        node = project.layerTreeRoot().addLayer(copy)
        # Only the first mesh is switched on, and the project opens at its extent.
        if is_mesh(layer) and has_visible_mesh:
            node.setItemVisibilityChecked(False)
        elif is_mesh(layer):
            project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(layer.extent(), layer.crs()))
            has_visible_mesh = True
    project.setCrs(crs)
    is_written = project.write(str(folder / f"{tr('Liquefaction map')}.qgz"))
    # Windows cannot move an open file.
    project.clear()
    if not is_written:
        raise OSError(tr("the file is incomplete"))


def _write_with_style(layer: QgsVectorLayer, path: Path, feedback: Feedback) -> None:
    table = Layer(layer, feedback=feedback)
    kept_fields = deliverable_fields(table.columns) if is_mesh(layer) else None
    write_file(path, Features.on_layer(table, {}, keep=kept_fields), QgsProcessingContext(), feedback, "layer", "")
    record = Record.of(layer)
    if record is not None:
        record.save(layer)
    with Database(path, update=True) as database:
        database.store_style(None, StyleXml.of(layer, _keep_present_style), "")


def _keep_present_style(_layer: QgsVectorLayer) -> None:
    """Do nothing, because the layer is styled already."""
