"""Save a layer's style with its file, so that the style is there when the file is opened again."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsVectorLayer

from .style_xml import STYLE_NAME


def save_style(layer: QgsMapLayer) -> bool:
    """Save the style inside a GeoPackage, or as a .qml beside any other file. Return whether that succeeded."""
    if layer.providerType() == "memory":
        return True  # It has no file, and keeps its style for as long as it exists.
    if isinstance(layer, QgsVectorLayer) and layer.dataProvider().storageType() == "GPKG":
        return _save_in_geopackage(layer)
    _message, succeeded = layer.saveNamedStyle(layer.styleURI())
    return bool(succeeded)


def _save_in_geopackage(layer: QgsVectorLayer) -> bool:
    # Saving under a name that exists would open a question box, even without a screen.
    for style_id, style_name in _stored_styles(layer):
        if style_name == STYLE_NAME:
            layer.deleteStyleFromDatabase(style_id)
    # QGIS 3.44 renamed this method.
    save_to_database = getattr(layer, "saveStyleToDatabaseV2", None) or layer.saveStyleToDatabase
    save_to_database(STYLE_NAME, "", True, "")
    # In QGIS 3.22 the layer's read-only connection does not see the change until it is reloaded.
    layer.reload()
    return bool(_stored_styles(layer))


def _stored_styles(layer: QgsVectorLayer) -> list[tuple[str, str]]:
    """The id and name of each style that is stored for this layer's table."""
    # QGIS lists this table's styles first and counts only those. The count is -1 after an error.
    count, ids, names, *_ = layer.listStylesInDatabase()
    return list(zip(ids, names))[: max(count, 0)]
