"""A result's style and record in QGIS's XML formats, made without opening the result's file."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from qgis.core import QgsMapLayer
from qgis.PyQt.QtXml import QDomDocument

STYLE_NAME = "LiqMap"
"""The name under which a style is stored in a database."""

Styler = Callable[[QgsMapLayer], None]
"""A function that gives a layer its style, and usually its record too."""


class StyleXml(NamedTuple):
    style: str
    """The content of a .qml file."""
    metadata: str
    """The content of a .qmd file, which holds the record."""

    @classmethod
    def of(cls, layer: QgsMapLayer, styler: Styler) -> StyleXml:
        """Apply `styler` to the layer, and export the style and metadata that the layer then has."""
        styler(layer)
        style = QDomDocument()
        layer.exportNamedStyle(style)
        metadata = QDomDocument()
        layer.exportNamedMetadata(metadata, "")
        return cls(style.toString(), metadata.toString())
