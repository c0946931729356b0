"""Keep a layer's legend with its file, so that it is there when the file is reopened."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsVectorLayer

from .style_xml import STYLE_NAME


def save_style(layer: QgsMapLayer) -> bool:
    """Into a GeoPackage, or a .qml beside any other file. A memory layer keeps its own."""
    if layer.providerType() == "memory":
        return True
    if isinstance(layer, QgsVectorLayer) and layer.dataProvider().storageType() == "GPKG":
        count, ids, names = layer.listStylesInDatabase()[:3]
        # Saving over a name that exists would open a question box, even with no screen.
        for style_id, name in list(zip(ids, names))[: max(count, 0)]:
            if name == STYLE_NAME:
                layer.deleteStyleFromDatabase(style_id)
        save = getattr(layer, "saveStyleToDatabaseV2", None) or layer.saveStyleToDatabase  # renamed in 3.44
        save(STYLE_NAME, "", True, "")
        layer.reload()  # the write leaves QGIS 3.22's read-only connection stale
        return bool(layer.listStylesInDatabase()[0] > 0)
    return bool(layer.saveNamedStyle(layer.styleURI())[1])
