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

_JOINED = ("landform", "intensity", "pgv")


def own_fields(names: Iterable[str]) -> list[str]:
    """Without the columns of others' tables. J-SHIS's, for one, may not be passed on."""
    return [name for name in names if name in FIELDS and name not in _JOINED]


def write_layers(folder: Path, layers: Mapping[str, QgsVectorLayer], crs: object, feedback: Feedback) -> None:
    """`layers` are by file name, from the top down."""
    project, has_map = QgsProject(), False
    for name, layer in feedback.each(list(layers.items()), 1):
        table, path = Layer(layer, feedback=feedback.part(0, 0)), folder / f"{name}.gpkg"
        own = own_fields(table.columns) if is_mesh(layer) else None
        write_file(
            path, Features.on_layer(table, {}, keep=own), QgsProcessingContext(), feedback.part(0, 0), "layer", ""
        )
        if (record := Record.of(layer)) is not None:
            record.save(layer)
        with Database(path, update=True) as database:
            database.store_style(None, StyleXml.of(layer, lambda _: None), "")
        added = project.addMapLayer(QgsVectorLayer(str(path), name, "ogr"), False)
        added.setReadOnly(False)
        project.layerTreeRoot().addLayer(added).setItemVisibilityChecked(not (is_mesh(layer) and has_map))
        if is_mesh(layer) and not has_map:
            project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(layer.extent(), layer.crs()))
            has_map = True
    project.setCrs(crs)
    is_written = project.write(str(folder / f"{tr('Liquefaction map')}.qgz"))
    project.clear()  # Windows cannot move an open file
    if not is_written:
        raise OSError(tr("the file is incomplete"))
